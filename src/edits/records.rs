//! Edits that know what a record is: new ones filled from the profile, typed values, parents and children.

use super::{blocks, objects};
use crate::base::failure::{Result, fail};
use crate::base::text::{self, count, fold};
use crate::document::{Document, Edit, carrying};
use crate::profile::{Field, Kin};
use crate::rules::{Bound, coordinate_pair};
use crate::sheet::{Change, Row, Sheet};

/// Builds a row that is not in the sheet, for templates to be filled from.
pub(crate) fn scratch_row(cells: &[String]) -> Row {
    Sheet::from_rows([cells]).header().clone()
}

/// The form of a generated identifier, such as `img_##`: a number with text round it.
pub(crate) struct Numbering<'a> {
    prefix: &'a str,
    /// The fewest digits that the number is written with.
    digits: usize,
    suffix: &'a str,
}

impl<'a> Numbering<'a> {
    pub fn of(form: &'a str) -> Option<Self> {
        let (prefix, _) = form.split_once('#')?;
        let (_, suffix) = form.rsplit_once('#')?;
        Some(Self { prefix, digits: form.matches('#').count(), suffix })
    }

    fn digits_in<'v>(&self, value: &'v str) -> Option<&'v str> {
        let digits = value.strip_prefix(self.prefix)?.strip_suffix(self.suffix)?;
        digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(digits)
    }

    pub fn write(&self, number: u128) -> String {
        format!("{}{number:0width$}{}", self.prefix, self.suffix, width = self.digits)
    }
}

/// A longer number is no count of records, and counting on from it could overflow.
const MOST_DIGITS: usize = 30;
/// An end to the search, should a profile give every identifier the same file.
const MOST_TRIED: usize = 100_000;

/// The `skip + 1`th free identifier after the highest of a field's form.
fn next_identifier(document: &Document, column: usize, skip: usize) -> Option<String> {
    let (schema, field) = (document.schema(), document.schema().field(column));
    let form = field.generate.as_ref()?;
    // Identifiers that differ only in case count as the same one.
    let small_form = form.to_lowercase();
    let small = Numbering::of(&small_form)?;

    let mut highest = 0;
    let mut mistyped = foldhash::HashSet::default();
    // People's identifiers of one form are one series, whichever field holds them.
    let is_for_people = |other: &Field| other.identifies.is_some() && other.generate == field.generate;
    let in_series =
        |bound: &&Bound| bound.columns.contains(&column) || is_for_people(field) && is_for_people(&bound.base.field);
    let series = schema.fields.iter().filter(in_series);
    for value in series.flat_map(|bound| document.sheet().records().flat_map(move |(_, row)| schema.values(bound, row)))
    {
        let small_value = value.to_lowercase();
        let Some(digits) = small.digits_in(&small_value) else { continue };
        let Ok(number) = digits.parse::<u128>() else { continue };
        // Counting on from a slip of the finger would make every later identifier wrong too.
        let breaks_pattern = || field.pattern.as_ref().is_some_and(|pattern| !pattern.regex.whole.is_match(value));
        if digits.len() > MOST_DIGITS || digits.len() > small.digits && breaks_pattern() {
            mistyped.insert(number);
        } else {
            highest = highest.max(number);
        }
    }

    // A file of that name is some other object's.
    let numbering = Numbering::of(form)?;
    let unused = (highest + 1..).filter(|number| !mistyped.contains(number)).map(|number| numbering.write(number));
    unused.take(MOST_TRIED + skip).filter(|id| objects::file_implied_by(document, column, id).is_none()).nth(skip)
}

pub(crate) fn is_generated_form(document: &Document, column: usize, value: &str) -> bool {
    let numbering = document.schema().field(column).generate.as_deref().and_then(Numbering::of);
    numbering.is_some_and(|numbering| numbering.digits_in(value).is_some_and(|digits| digits.len() == numbering.digits))
}

/// Whether each record has a number of its own in this column, rather than one that goes with a name.
fn numbers_records(document: &Document, column: usize) -> bool {
    document.schema().is_first(column) && document.schema().field(column).identifies.is_none()
}

/// The cells of new records, each begun with some given ones. No two get the same identifier.
pub(super) fn new_records(
    document: &Document,
    at: usize,
    given: impl Iterator<Item = Vec<(usize, String)>>,
) -> Vec<Vec<String>> {
    let mut records = Vec::new();
    for cells in given {
        records.push(new_record(document, at, &records, &cells));
    }
    records
}

/// A new record's cells: `given` ones, carried values, defaults, a generated identifier, and what templates make of those.
fn new_record(document: &Document, at: usize, earlier: &[Vec<String>], given: &[(usize, String)]) -> Vec<String> {
    let (schema, previous) = (document.schema(), carrying::record_above(document.sheet(), document.schema(), at));
    let start = |column: usize| {
        let (field, is_first) = (schema.field(column), schema.is_first(column));
        let carried = previous
            .filter(|_| carrying::carries(document.schema(), column))
            .map(|row| row.cell(column).trim())
            .filter(|text| !text.is_empty());
        let generated =
            numbers_records(document, column).then(|| next_identifier(document, column, earlier.len())).flatten();
        generated
            .or(carried.map(str::to_owned))
            .unwrap_or_else(|| if is_first { field.default.clone() } else { String::new() })
    };
    let mut cells: Vec<String> = (0..document.sheet().width()).map(start).collect();
    given.iter().for_each(|(column, text)| cells[*column].clone_from(text));
    for (column, text) in followers(document, &scratch_row(&[]), &scratch_row(&cells), earlier) {
        cells[column] = text;
    }
    cells
}

pub fn insert_records(document: &Document, at: usize, number: usize) -> Edit {
    let rows = new_records(document, at, std::iter::repeat_n(Vec::new(), number));
    Edit::new(format!("adding {}", count(number, "record")), [Change::InsertRows { at, rows }])
}

/// Copies go under the last of the rows. A generated identifier is generated afresh.
pub fn duplicate(document: &Document, rows: &[usize]) -> Edit {
    let copy = |(nth, row): (usize, &usize)| {
        let is_own = |column: usize| Some(column) == document.schema().id || numbers_records(document, column);
        let fresh = |column: usize| is_own(column).then(|| next_identifier(document, column, nth)).flatten();
        (0..document.sheet().width())
            .map(|column| fresh(column).unwrap_or_else(|| document.sheet().cell(*row, column).to_owned()))
            .collect()
    };
    let at = rows.iter().max().map_or(0, |last| last + 1);
    Edit::new(
        format!("duplicating {}", count(rows.len(), "row")),
        [Change::InsertRows { at, rows: rows.iter().enumerate().map(copy).collect() }],
    )
}

/// The cells that follow from others and that the user has not overridden, as they should now be.
/// `earlier` are the records being added with this one, which are not yet in the sheet.
fn followers(document: &Document, before: &Row, after: &Row, earlier: &[Vec<String>]) -> Vec<(usize, String)> {
    let (schema, mut row, mut changed) = (document.schema(), after.clone(), Vec::new());
    // Twice, since one template may build on another.
    for bound in schema.fields.iter().chain(&schema.fields).filter(|bound| !bound.columns.is_empty()) {
        let column = bound.columns[0];
        let made_from = |row: &Row| {
            let field = &schema.spec(bound, row).field;
            let made = made_value(document, field, column, row)?;
            let is_identifier = Some(column) == schema.id || field.unique && field.file.is_none();
            let is_numbered = is_identifier && field.identifies.is_none();
            Some(if is_numbered { unlike_others(document, made, column, row, earlier) } else { made })
        };
        let untouched = after.cell(column) == before.cell(column)
            && (after.cell(column).is_empty() || made_from(before).as_deref() == Some(before.cell(column)));
        if let Some(text) = untouched.then(|| made_from(&row)).flatten().filter(|text| text != row.cell(column)) {
            row = row.with(column, &text);
            changed.push((column, text));
        }
    }
    changed
}

/// The identifier, with `_2`, `_3` and so on after it if another record has it in any case.
fn unlike_others(document: &Document, id: String, column: usize, own: &Row, earlier: &[Vec<String>]) -> String {
    let others = document.sheet().records().filter(|(_, row)| row.id != own.id).map(|(_, row)| row.cell(column));
    let others = others.chain(earlier.iter().map(|cells| cells[column].as_str())).map(str::trim);
    let small = id.to_lowercase();
    let begins_alike = |other: &&str| {
        let mut letters = other.chars().flat_map(char::to_lowercase);
        small.chars().all(|letter| letters.next() == Some(letter))
    };
    let taken: foldhash::HashSet<String> = others.filter(begins_alike).map(str::to_lowercase).collect();

    let mut free = id.clone();
    for number in 2.. {
        if !taken.contains(&free.to_lowercase()) {
            break;
        }
        free = format!("{id}_{number}");
    }
    free
}

fn made_value(document: &Document, field: &Field, column: usize, row: &Row) -> Option<String> {
    let schema = document.schema();
    let Some(names) =
        field.identifies.as_ref().filter(|_| field.generate.is_some()).and_then(|name| schema.named(name))
    else {
        return schema.fill(field.template.as_ref()?, row);
    };
    let bound = schema.bound(column);
    let known = |name: &str| {
        let in_row = |(_, other): (usize, &Row)| {
            let mut pairs = schema.slots(names, other).into_iter().zip(schema.slots(bound, other));
            pairs
                .find(|((_, other), (_, id))| fold(other) == fold(name) && !id.is_empty())
                .map(|(_, (_, id))| id.to_owned())
        };
        document.sheet().records().find_map(in_row)
    };
    let mut unknown = 0..;
    let ids: Vec<String> = schema
        .values(names, row)
        .filter_map(|name| known(name).or_else(|| next_identifier(document, column, unknown.next()?)))
        .collect();
    (!ids.is_empty()).then(|| schema.items(bound, "").join(&ids))
}

/// A typed value, with what follows from it: a new record's templates, children's parent, the other coordinate.
pub fn type_in(document: &Document, index: usize, column: usize, text: &str) -> Edit {
    let (schema, before) = (document.schema(), &document.sheet().rows()[index]);
    let mut cells = vec![(index, column, text.to_owned())];
    if let Some((columns, pair)) = schema
        .latitude
        .zip(schema.longitude)
        .filter(|both| column == both.0 || column == both.1)
        .zip(coordinate_pair(text))
    {
        cells = vec![(index, columns.0, pair.0.to_owned()), (index, columns.1, pair.1.to_owned())];
    }
    if document.is_fresh(before.id) || before.is_blank() || schema.is_unused(before) {
        cells.extend(
            followers(document, before, &before.with(column, text), &[])
                .into_iter()
                .map(|(column, text)| (index, column, text)),
        );
    }
    let old_id = schema.text(before, schema.id);
    let new_id = cells
        .iter()
        .rfind(|(row, column, _)| *row == index && Some(*column) == schema.id)
        .map(|(.., id)| id.trim().to_owned());
    // If another record has either identifier, the two records' children could not be told apart.
    let is_only =
        |id: &str| document.checker().naming(document.sheet(), schema.id, id).iter().all(|holder| *holder == index);
    if let Some((parent, new_id)) = schema
        .parent
        .zip(new_id)
        .filter(|(_, new_id)| !old_id.is_empty() && !new_id.is_empty() && is_only(old_id) && is_only(new_id))
    {
        let children = document.checker().naming(document.sheet(), schema.parent, old_id).into_iter();
        cells.extend(children.map(|child| (child, parent, new_id.clone())));
    }
    Edit::cells("typing", cells)
}

/// Adds a compound parent above the rows, with the values that they all share.
pub fn group(document: &Document, rows: &[usize], id: &str, title: &str) -> Result<Edit> {
    let (schema, id) = (document.schema(), id.trim());
    let (id_column, first) =
        (can_group(document, rows)?, rows.iter().min().copied().unwrap_or(document.sheet().body().start));
    if id.is_empty() || document.sheet().records().any(|(_, row)| schema.text(row, schema.id).eq_ignore_ascii_case(id))
    {
        fail!("The parent needs an identifier that no other record has.");
    }
    let parent_column = schema.parent.unwrap_or(document.sheet().width());
    let value = |column: usize| match Some(column) {
        at if at == schema.id => id,
        at if at == schema.title => title,
        at if at == schema.format || at == schema.layout => "compound_object",
        at if at == schema.parent => "",
        _ => match schema.field(column).file {
            // The first child's pictures stand for the group.
            Some(kind) => {
                if kind.is_derivative() {
                    document.sheet().cell(first, column)
                } else {
                    ""
                }
            }
            None => Some(document.sheet().cell(first, column))
                .filter(|text| rows.iter().all(|row| document.sheet().cell(*row, column) == *text))
                .unwrap_or(""),
        },
    };
    let mut changes = if schema.parent.is_none() {
        blocks::insert_columns(document, parent_column, &["parentid".into()]).changes
    } else {
        Vec::new()
    };
    changes.push(Change::Set(rows.iter().map(|row| (*row, parent_column, id.to_owned())).collect()));
    changes.push(Change::InsertRows {
        at: first,
        rows: vec![(0..document.sheet().width().max(id_column)).map(|column| value(column).to_owned()).collect()],
    });
    Ok(Edit::new("grouping", changes))
}

/// Gives the identifier column, or why these rows can have no parent.
pub fn can_group(document: &Document, rows: &[usize]) -> Result<usize> {
    let Some(id) = document.schema().id else {
        fail!("The sheet needs an identifier column to have compound objects.")
    };
    if let Some(row) = rows.iter().find(|row| document.schema().kin(&document.sheet().rows()[**row]) == Kin::Parent) {
        let name = text::quoted(document.sheet().cell(*row, id));
        fail!("Row {}, {name}, is a compound object, and cannot be part of another.", row + 1);
    }
    Ok(id)
}

/// The indexes of a record's children.
pub fn children(document: &Document, row: &Row) -> Vec<usize> {
    let (schema, id) = (document.schema(), document.schema().text(row, document.schema().id));
    let mut children = document.checker().naming(document.sheet(), schema.parent, id);
    children.retain(|child| document.sheet().rows()[*child].id != row.id);
    children
}
