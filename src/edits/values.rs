//! A field's several values, whether in one cell or in repeated columns, kept in step with those they pair with.

use super::{blocks, records, terms};
use crate::document::{Document, Edit};
use crate::profile::Syntax;
use crate::rules::Bound;
use crate::sheet::Change;

/// A row, any column of a field, and the values that the field is to have there.
pub(super) type List = (usize, usize, Vec<String>);

fn drop_last_gaps(values: &mut Vec<String>) {
    values.truncate(values.iter().rposition(|value| !value.is_empty()).map_or(0, |last| last + 1));
}

/// Gaps are kept where position pairs the values with another field's.
pub fn of_field(document: &Document, index: usize, column: usize) -> Vec<String> {
    let (schema, bound) = (document.schema(), document.schema().bound(column));
    let mut values: Vec<String> =
        schema.slots(bound, &document.sheet().rows()[index]).into_iter().map(|(_, value)| value.to_owned()).collect();
    drop_last_gaps(&mut values);
    let is_paired = bound.base.field.leaders().next().is_some() || !bound.dependants.is_empty();
    values.retain(|value| !value.is_empty() || is_paired);
    values
}

/// Puts some values, or none, in the place of one. A removed name takes its role; a removed role leaves a gap.
pub fn replace_value(document: &Document, index: usize, column: usize, position: usize, mut new: Vec<String>) -> Edit {
    let mut values = of_field(document, index, column);
    let dependants = &document.schema().bound(column).dependants;
    let (exists, mut partners) = (position < values.len(), Vec::new());
    if new.is_empty()
        && position + 1 < values.len()
        && document.schema().field(column).leaders().next().is_some()
        && dependants.is_empty()
    {
        new.push(String::new());
    }
    for &dependant in dependants.iter().filter(|_| exists && new.len() != 1) {
        let mut theirs = of_field(document, index, dependant);
        let Some(own) = theirs.get(position).cloned() else { continue };
        theirs
            .splice(position..=position, std::iter::once(own).chain(std::iter::repeat(String::new())).take(new.len()));
        partners.push((index, dependant, theirs));
    }
    values.splice(position.min(values.len())..(position + 1).min(values.len()), new);
    set_with_partners(document, (index, column, values), partners)
}

/// The cells of a paired field, and of its dependants, once each value is what `rename` makes of it.
/// As in [`replace_value`], a name renamed to nothing takes its role, and a role leaves a gap.
pub(super) fn rename_paired<'a>(
    document: &Document,
    index: usize,
    column: usize,
    rename: impl Fn(&str) -> Option<&'a str>,
) -> Vec<(usize, usize, String)> {
    let (schema, mut values, mut removed) = (document.schema(), of_field(document, index, column), Vec::new());
    let dependants = &schema.bound(column).dependants;
    for (position, value) in values.iter_mut().enumerate() {
        let Some(new) = rename(value) else { continue };
        removed.extend((new.is_empty() && !dependants.is_empty()).then_some(position));
        new.clone_into(value);
    }
    let theirs =
        dependants.iter().filter(|_| !removed.is_empty()).map(|other| (*other, of_field(document, index, *other)));
    let kept = |(column, values): (usize, Vec<String>)| {
        let kept = values.into_iter().enumerate().filter(|(position, _)| !removed.contains(position));
        (index, column, kept.map(|(_, value)| value).collect())
    };
    let lists = in_step(document, std::iter::once((column, values)).chain(theirs).map(kept).collect());
    lists
        .iter()
        .flat_map(|(_, field, values)| spread(document, index, *field, values, &schema.bound(*field).columns))
        .collect()
}

/// Adds the partners that must be rewritten too, because a cell with several values is about to be spread out.
fn in_step(document: &Document, mut lists: Vec<List>) -> Vec<List> {
    let schema = document.schema();
    let mut listed: foldhash::HashSet<_> =
        lists.iter().map(|(index, column, _)| (*index, schema.bound(*column).columns[0])).collect();
    for nth in 0..lists.len() {
        let (index, bound) = (lists[nth].0, schema.bound(lists[nth].1));
        let is_crowded = |field: &Bound| {
            let mut earlier = field.columns.iter().rev().skip(1);
            earlier.any(|column| schema.items(field, document.sheet().cell(index, *column)).count() > 1)
        };
        if schema.partners(bound).chain([bound]).any(is_crowded) {
            let repeated = schema.partners(bound).filter(|partner| partner.columns.len() > 1);
            let unlisted = repeated.map(|partner| partner.columns[0]).filter(|first| listed.insert((index, *first)));
            lists.extend(unlisted.map(|first| (index, first, of_field(document, index, first))));
        }
    }
    lists.iter_mut().for_each(|(.., values)| drop_last_gaps(values));
    lists
}

/// One value for each of `columns`. Any more share the last.
fn spread(
    document: &Document,
    index: usize,
    field: usize,
    values: &[String],
    columns: &[usize],
) -> Vec<(usize, usize, String)> {
    let items = document.schema().items(document.schema().bound(field), document.sheet().cell(index, field));
    let text = |nth: usize| match nth + 1 == columns.len() {
        true => items.join(values.get(nth..).unwrap_or(&[])),
        false => values.get(nth).cloned().unwrap_or_default(),
    };
    columns.iter().enumerate().map(|(nth, column)| (index, *column, text(nth))).collect()
}

pub fn set_values(document: &Document, index: usize, column: usize, values: &[String]) -> Edit {
    set_with_partners(document, (index, column, values.to_vec()), Vec::new())
}

fn set_with_partners(document: &Document, (index, column, values): List, mut partners: Vec<List>) -> Edit {
    let (schema, bound) = (document.schema(), document.schema().bound(column));
    let mut edit = Edit::new("typing", []);
    match bound.columns.len() {
        1 => {
            edit = records::type_in(
                document,
                index,
                column,
                &schema.items(bound, document.sheet().cell(index, column)).join(&values),
            )
        }
        _ => partners.push((index, column, values)),
    }
    lay_out(document, partners, &mut edit);
    edit
}

/// Adds these lists to an edit. A field in repeated columns has a value in each, and gains columns if it needs them.
pub(super) fn lay_out(document: &Document, lists: Vec<List>, edit: &mut Edit) {
    let (schema, lists) = (document.schema(), in_step(document, lists));
    let first_of = |column: usize| schema.bound(column).columns[0];
    // Each new column as its place among its field's, and that field: in this order name, role, name, role carries on.
    let mut new = std::collections::BTreeSet::new();
    for (_, column, values) in lists.iter().filter(|(_, column, _)| schema.bound(*column).columns.len() > 1) {
        let bound = schema.bound(*column);
        let most = bound.base.field.max.0.filter(|_| bound.known).unwrap_or(usize::MAX);
        new.extend((bound.columns.len()..most.min(values.len())).map(|nth| (nth, bound.columns[0])));
    }
    let growing = new.iter().map(|(_, first)| schema.bound(*first));
    let repeated =
        growing.flat_map(|bound| schema.partners(bound).chain([bound])).filter(|bound| bound.columns.len() > 1);
    let at = repeated.flat_map(|bound| &bound.columns).max().map_or(document.sheet().width(), |last| last + 1);
    let placed = || (at..).zip(new.iter().map(|(_, first)| *first));
    let mut cells = Vec::new();
    for (index, column, values) in &lists {
        let old = schema.bound(*column).columns.iter().map(|old| if *old < at { *old } else { old + new.len() });
        let added = placed().filter(|(_, first)| *first == first_of(*column)).map(|(column, _)| column);
        cells.extend(spread(document, *index, first_of(*column), values, &old.chain(added).collect::<Vec<_>>()));
    }
    // A mapping row under the header repeats with its column.
    for row in document.sheet().header_index() + 1..document.sheet().body().start {
        let last_of = |first: usize| schema.bound(first).columns.last().copied().unwrap_or(first);
        cells.extend(
            placed().map(|(column, first)| (row, column, document.sheet().cell(row, last_of(first)).to_owned())),
        );
    }
    if !new.is_empty() {
        let names: Vec<_> = placed().map(|(_, first)| document.sheet().header().cell(first).to_owned()).collect();
        edit.changes.extend(blocks::insert_columns(document, at, &names).changes);
    }
    match &mut edit.changes[..] {
        [Change::Set(earlier)] => earlier.extend(cells),
        _ => edit.changes.push(Change::Set(cells)),
    }
}

/// Adds to a field that holds several values or prose, and replaces any other.
pub fn add_value(document: &Document, index: usize, column: usize, text: &str) -> Edit {
    let (field, present) = (document.schema().field(column), document.sheet().cell(index, column).trim_end());
    let is_unconfirmed = document.doubt(&document.sheet().rows()[index], column).is_some();

    let edit = if is_unconfirmed {
        records::type_in(document, index, column, text)
    } else if field.syntax == Syntax::Prose && !present.is_empty() {
        records::type_in(document, index, column, &format!("{present} {text}"))
    } else if field.repeats() {
        let mut values = of_field(document, index, column);
        for value in terms::terms_in(document.schema(), column, text).values() {
            if !values.iter().any(|other| other == value) {
                values.push(value.to_owned());
            }
        }
        set_values(document, index, column, &values)
    } else {
        records::type_in(document, index, column, text)
    };
    edit.labelled("text from the object")
}
