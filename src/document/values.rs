//! A field's several values, whether in one cell or in repeated columns, kept in step with those they pair with.

use super::{Document, Edit};
use crate::sheet::Change;

impl Document {
    /// The first column of each field whose values go with this one's, as roles go with names.
    fn dependants(&self, column: usize) -> impl Iterator<Item = usize> {
        let (schema, name) = (self.schema(), &self.schema().field(column).name);
        let paired = schema.fields.iter().filter(move |bound| bound.base.field.pairs_with.as_ref() == Some(name));
        paired.filter_map(|bound| bound.columns.first().copied())
    }

    /// Gaps are kept where position pairs the values with another field's.
    pub fn values(&self, index: usize, column: usize) -> Vec<String> {
        let (schema, bound) = (self.schema(), self.schema().bound(column));
        let mut values: Vec<String> =
            schema.slots(bound, &self.sheet.rows()[index]).into_iter().map(|(_, value)| value.to_owned()).collect();
        values.truncate(values.iter().rposition(|value| !value.is_empty()).map_or(0, |last| last + 1));
        let is_paired = bound.base.field.pairs_with.is_some() || self.dependants(column).next().is_some();
        values.retain(|value| !value.is_empty() || is_paired);
        values
    }

    /// Puts some values, or none, in the place of one. A removed name takes its role; a removed role leaves a gap.
    pub fn replace_value(&self, index: usize, column: usize, position: usize, mut new: Vec<String>) -> Edit {
        let mut values = self.values(index, column);
        let (exists, mut partners) = (position < values.len(), Vec::new());
        if new.is_empty() && position + 1 < values.len() && self.schema().field(column).pairs_with.is_some() {
            new.push(String::new());
        }
        for dependant in self.dependants(column).filter(|_| exists && new.len() != 1) {
            let mut theirs = self.values(index, dependant);
            let Some(own) = theirs.get(position).cloned() else { continue };
            theirs.splice(
                position..=position,
                std::iter::once(own).chain(std::iter::repeat(String::new())).take(new.len()),
            );
            partners.extend(self.spread(index, dependant, &theirs, &self.schema().bound(dependant).columns));
        }
        values.splice(position.min(values.len())..(position + 1).min(values.len()), new);
        let mut edit = self.set_values(index, column, &values);
        match &mut edit.changes[..] {
            [Change::Set(cells)] => cells.extend(partners),
            _ => edit.changes.insert(0, Change::Set(partners)),
        }
        edit
    }

    /// One value for each of `columns`. Any more share the last.
    fn spread(&self, index: usize, field: usize, values: &[String], columns: &[usize]) -> Vec<(usize, usize, String)> {
        let items = self.schema().items(self.schema().bound(field), self.sheet.cell(index, field));
        let text = |nth: usize| match nth + 1 == columns.len() {
            true => items.join(values.get(nth..).unwrap_or(&[])),
            false => values.get(nth).cloned().unwrap_or_default(),
        };
        columns.iter().enumerate().map(|(nth, column)| (index, *column, text(nth))).collect()
    }

    /// Gives a field these values. A field in repeated columns has one in each, and gains a column if it needs one.
    pub fn set_values(&self, index: usize, column: usize, values: &[String]) -> Edit {
        let (schema, bound) = (self.schema(), self.schema().bound(column));
        let [first, .., last] = bound.columns[..] else {
            return self.type_in(index, column, &schema.items(bound, self.sheet.cell(index, column)).join(values));
        };
        let most = bound.base.field.max.0.filter(|_| bound.known).unwrap_or(usize::MAX);
        let added = most.min(values.len()).saturating_sub(bound.columns.len());
        // New columns go after the last of any paired with them, so that name, role, name, role carries on.
        let leader = bound.base.field.pairs_with.as_ref().and_then(|name| schema.column(name));
        let partners = self.dependants(column).chain(leader).map(|partner| &schema.bound(partner).columns);
        let at = 1 + partners.filter(|columns| columns.len() > 1).flatten().fold(last, |last, other| last.max(*other));
        let names = vec![self.sheet.header().cell(first).to_owned(); added];
        let mut edit = if added == 0 { Edit::default() } else { self.insert_columns(at, &names) };
        // A mapping row under the header repeats with its column.
        let mappings = (self.sheet.header_index() + 1..self.sheet.body().start)
            .flat_map(|row| (at..at + added).map(move |column| (row, column, self.sheet.cell(row, last).to_owned())));
        let columns: Vec<usize> = bound.columns.iter().copied().chain(at..at + added).collect();
        edit.changes
            .push(Change::Set(self.spread(index, first, values, &columns).into_iter().chain(mappings).collect()));
        Edit { label: "typing".into(), ..edit }
    }
}
