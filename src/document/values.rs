//! A field's several values, whether in one cell or in repeated columns, kept in step with those they pair with.

use super::{Document, Edit};
use crate::sheet::Change;

fn drop_last_gaps(values: &mut Vec<String>) {
    values.truncate(values.iter().rposition(|value| !value.is_empty()).map_or(0, |last| last + 1));
}

impl Document {
    /// Gaps are kept where position pairs the values with another field's.
    pub fn values(&self, index: usize, column: usize) -> Vec<String> {
        let (schema, bound) = (self.schema(), self.schema().bound(column));
        let mut values: Vec<String> =
            schema.slots(bound, &self.sheet.rows()[index]).into_iter().map(|(_, value)| value.to_owned()).collect();
        drop_last_gaps(&mut values);
        let is_paired = bound.base.field.leaders().next().is_some() || !bound.dependants.is_empty();
        values.retain(|value| !value.is_empty() || is_paired);
        values
    }

    /// Puts some values, or none, in the place of one. A removed name takes its role; a removed role leaves a gap.
    pub fn replace_value(&self, index: usize, column: usize, position: usize, mut new: Vec<String>) -> Edit {
        let mut values = self.values(index, column);
        let dependants = &self.schema().bound(column).dependants;
        let (exists, mut partners) = (position < values.len(), Vec::new());
        if new.is_empty()
            && position + 1 < values.len()
            && self.schema().field(column).leaders().next().is_some()
            && dependants.is_empty()
        {
            new.push(String::new());
        }
        for &dependant in dependants.iter().filter(|_| exists && new.len() != 1) {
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

    /// The cells of a paired field, and of its dependants, once each value is what `rename` makes of it.
    /// As in [`Self::replace_value`], a name renamed to nothing takes its role, and a role leaves a gap.
    pub(super) fn rename_paired<'a>(
        &self,
        index: usize,
        column: usize,
        rename: impl Fn(&str) -> Option<&'a str>,
    ) -> Vec<(usize, usize, String)> {
        let (schema, mut values, mut removed) = (self.schema(), self.values(index, column), Vec::new());
        let dependants = &schema.bound(column).dependants;
        for (position, value) in values.iter_mut().enumerate() {
            let Some(new) = rename(value) else { continue };
            removed.extend((new.is_empty() && !dependants.is_empty()).then_some(position));
            new.clone_into(value);
        }
        let theirs =
            dependants.iter().filter(|_| !removed.is_empty()).map(|other| (*other, self.values(index, *other)));
        let cells = |(column, values): (usize, Vec<String>)| {
            let kept = values.into_iter().enumerate().filter(|(position, _)| !removed.contains(position));
            let mut kept: Vec<String> = kept.map(|(_, value)| value).collect();
            drop_last_gaps(&mut kept);
            self.spread(index, column, &kept, &schema.bound(column).columns)
        };
        std::iter::once((column, values)).chain(theirs).flat_map(cells).collect()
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
        let leaders = bound.base.field.leaders().filter_map(|name| schema.column(name));
        let partners = bound.dependants.iter().copied().chain(leaders).map(|partner| &schema.bound(partner).columns);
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
