//! DSpace's two ways in, and the fields and values that they share.

pub mod archive;
pub mod batch;
mod registry;

use super::crosswalk::Record;
use super::sources::{BySource, Source};
use crate::base::text::{listed, regex};
use crate::document::Document;
use crate::profile::{Field, Mappings};
use crate::rules::Schema;

const ID: &str = "id";
const COLLECTION: &str = "collection";
const TYPE: &str = "dc.type";
/// Between the values in one cell.
const SEPARATOR: &str = "||";

/// Whether a column tells DSpace what to do with an item, rather than describing it.
fn is_instruction(header: &str) -> bool {
    matches!(header, ID | COLLECTION | "action" | "rowName")
}

/// The name of a field, taken apart: `dc.title.alternative[fr]`.
struct FieldName<'a> {
    /// Without its language, as the registry has it.
    whole: &'a str,
    schema: &'a str,
    element: &'a str,
    qualifier: Option<&'a str>,
    language: &'a str,
}

impl<'a> FieldName<'a> {
    fn read(name: &'a str) -> Option<Self> {
        // An authority may come first, as in `ORCID:dc.contributor.author`.
        let parts = regex!(r"^(?:[A-Z]+:)?(([A-Za-z]\w*)\.([\w-]+)(?:\.([\w-]+))?)(?:\[(.*)\])?$").captures(name)?;
        let part = |index| parts.get(index).map(|found| found.as_str());
        Some(Self {
            whole: part(1)?,
            schema: part(2)?,
            element: part(3)?,
            qualifier: part(4),
            language: part(5).unwrap_or(""),
        })
    }
}

/// One value, under the name that DSpace has for its column.
#[derive(PartialEq)]
struct Value<'a> {
    text: &'a str,
    name: &'a str,
}

/// What DSpace calls one of the sheet's columns.
struct Column {
    index: usize,
    header: String,
    name: String,
    /// Its header is already DSpace's, so its cells are kept as they are.
    is_own: bool,
    /// The mappings that give it this name. A field may have others for some kinds of record.
    mappings: Mappings,
}

/// The columns of a sheet that DSpace has a name for.
struct Columns {
    all: Vec<Column>,
    /// The name that a source's values take, unless its cells are kept as they are.
    mapped: BySource<Option<String>>,
}

impl Columns {
    fn of(document: &Document, is_wanted: fn(&Column) -> bool) -> Self {
        let (schema, sheet) = (document.schema(), document.sheet());
        let header = |index: usize| sheet.header().cell(index).trim();
        let used = sheet.used_columns();
        let could_be_own = |index: &usize| is_instruction(header(*index)) || FieldName::read(header(*index)).is_some();
        let is_dublin_core =
            |index: &usize| header(*index).starts_with("dc.") || header(*index).starts_with("dcterms.");
        let from_dspace = used.iter().any(is_dublin_core) || used.iter().all(could_be_own);

        let mut columns = Vec::new();
        for index in used {
            let is_own = from_dspace && could_be_own(&index);
            let base = schema.field(index);
            let cases =
                base.when.iter().map(|case| &*case.then).filter(|case| !is_own && case.mappings != base.mappings);
            for field in [base].into_iter().chain(cases) {
                let header = header(index).to_owned();
                let name = if is_own { Some(header.clone()) } else { registry::target(field) };
                if let Some(name) = name {
                    columns.push(Column { index, header, name, is_own, mappings: field.mappings.clone() });
                }
            }
        }
        columns.retain(is_wanted);

        let mapped = |source: &Source| {
            let is_source = |column: &&Column| {
                !column.is_own && column.header == source.header.trim() && column.mappings == source.field().mappings
            };
            columns.iter().find(is_source).map(|column| column.name.clone())
        };
        Self { mapped: BySource::new(document, mapped), all: columns }
    }

    /// The sheet's column that has this one of DSpace's headers.
    fn own(&self, name: &str) -> Option<usize> {
        self.all.iter().find(|column| column.is_own && column.name == name).map(|column| column.index)
    }

    /// The sheet's column that has this header, or is mapped to it.
    fn named(&self, name: &str) -> Option<usize> {
        self.all.iter().find(|column| column.name == name).map(|column| column.index)
    }

    /// Each name once, in the sheet's order.
    fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for column in &self.all {
            add_once(&mut names, column.name.clone());
        }
        names
    }

    /// The same, with the field for the profile's type if it gives one.
    fn names_for_new_items(&self, schema: &Schema) -> Vec<String> {
        let mut names = self.names();
        if schema.profile().export.kind.is_some() {
            add_once(&mut names, TYPE.to_owned());
        }
        names
    }

    fn values<'a>(&'a self, record: &'a Record) -> Vec<Value<'a>> {
        let mut values = Vec::with_capacity(record.statements.len() + 4);
        for column in self.all.iter().filter(|column| column.is_own) {
            let texts = record.row.cell(column.index).split(SEPARATOR).filter(|text| !text.is_empty());
            values.extend(texts.map(|text| Value { name: &column.name, text }));
        }
        let mut seen: foldhash::HashSet<_> = values.iter().map(|value| (value.name, value.text)).collect();
        seen.reserve(record.statements.len());
        for statement in &record.statements {
            if let Some(name) = self.mapped.of(statement)
                && seen.insert((name, statement.value()))
            {
                values.push(Value { name, text: statement.value() });
            }
        }
        values
    }

    /// The same, with the profile's type if the record has none.
    fn values_of_new_item<'a>(&'a self, record: &'a Record) -> Vec<Value<'a>> {
        let mut values = self.values(record);
        if !has(&values, TYPE) {
            values.extend(record.kind().map(|text| Value { name: TYPE, text }));
        }
        values
    }
}

fn add_once<Item: PartialEq>(items: &mut Vec<Item>, item: Item) {
    if !items.contains(&item) {
        items.push(item);
    }
}

/// Whether a field has a value in any language.
fn has(values: &[Value], field: &str) -> bool {
    let is_named = |name: &str| name.strip_prefix(field).is_some_and(|rest| rest.is_empty() || rest.starts_with('['));
    values.iter().any(|value| is_named(value.name) && !value.text.trim().is_empty())
}

fn has_title(values: &[Value]) -> bool {
    has(values, "dc.title") || has(values, "dcterms.title")
}

/// Names the fields that DSpace may not have.
fn to_register(names: &[String]) -> Option<String> {
    let mut unknown = Vec::new();
    for name in names.iter().filter(|name| !is_instruction(name)) {
        let field = FieldName::read(name).map_or(name.as_str(), |name| name.whole);
        if !registry::has(field) {
            add_once(&mut unknown, field);
        }
    }
    (!unknown.is_empty()).then(|| {
        let fields = listed(&unknown, "and");
        let them = if unknown.len() == 1 { "it" } else { "them" };
        format!(
            "DSpace refuses a whole import for one field outside its metadata registry. \
             Register {fields} first, if yours does not have {them}."
        )
    })
}

/// The profile's mapping for a field, if it is not a name that DSpace could have.
fn malformed_target(field: &Field) -> Option<&str> {
    field
        .mappings
        .dspace
        .as_deref()
        .filter(|name| *name != "none" && !is_instruction(name) && FieldName::read(name).is_none())
}
