//! DSpace's Simple Archive Format: a folder for each item, with its description and copies of its files.

use super::{COLLECTION, Columns, FieldName, Value, add_once, has_title, malformed_target, registry, to_register};
use crate::base::text::{excerpt, regex};
use crate::base::{file_names, paths};
use crate::collection::Resolved;
use crate::document::Document;
use crate::export::crosswalk::{Crosswalk, Linked};
use crate::export::format::{Content, Definition, Exporter, Part, Written};
use crate::export::xml::Xml;
use crate::profile::{Field, FileKind};
use crate::rules::Schema;
use crate::sheet::Row;
use std::path::{Path, PathBuf};

/// Every item's folder has this.
pub const DESCRIPTION: &str = "dublin_core.xml";

pub const FORMAT: Definition = Definition {
    name: Some("dspace-saf"),
    label: "DSpace Simple Archive",
    extension: None,
    is_crosswalk: true,
    exporter: |document| Box::new(Archive::new(document)),
};

/// Whether DSpace reads a file of this name as part of an item's description.
pub fn is_read_by_dspace(name: &str) -> bool {
    regex!(r"(?i)^(contents|collections|handle|relationships|dublin_core\.xml|metadata_.*)$").is_match(name)
}

struct Archive {
    columns: Columns,
    /// The names of the fields whose files are copied.
    file_fields: Vec<String>,
}

/// The files that a record names.
#[derive(Default)]
struct Files {
    found: Vec<PathBuf>,
    /// As the sheet names them.
    absent: Vec<String>,
}

impl Files {
    fn of(schema: &Schema, row: &Row) -> Self {
        let mut files = Self::default();
        for (column, kind) in originals(schema) {
            let names = schema.values(schema.bound(column), row).flat_map(|value| value.split(super::SEPARATOR));
            for name in
                names.map(str::trim).filter(|name| !name.is_empty() && !schema.field(column).is_placeholder(name))
            {
                files.add(schema.collection().resolve(name, kind, false), name);
            }
        }
        if let Some(implied) = schema.profile().object.as_ref().and_then(|template| schema.fill(template, row)) {
            files.add(schema.collection().resolve(&implied, FileKind::Path, false), &implied);
        }
        files
    }

    fn add(&mut self, resolved: Resolved, name: &str) {
        match resolved.path().filter(|path| path.is_file()) {
            Some(path) => add_once(&mut self.found, path),
            None => add_once(&mut self.absent, name.to_owned()),
        }
    }
}

/// The columns that name files to deposit. DSpace makes its own thumbnails.
fn originals(schema: &Schema) -> impl Iterator<Item = (usize, FileKind)> {
    schema.files.iter().copied().filter(|(_, kind)| !kind.is_derivative())
}

impl Archive {
    fn new(document: &Document) -> Self {
        let schema = document.schema();
        // These change or link items that are already there, which only the batch CSV does.
        let columns = Columns::of(document, |column| {
            column.name == COLLECTION || FieldName::read(&column.name).is_some_and(|name| name.schema != "relation")
        });
        Self { columns, file_fields: originals(schema).map(|(column, _)| schema.field(column).name.clone()).collect() }
    }
}

impl Exporter for Archive {
    /// The item's text files, each under its name.
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        if !has_title(&self.columns.values(&crosswalk.record(index))) {
            return Err(vec!["a title"]);
        }
        let mut shown = String::new();
        for part in self.parts(crosswalk, index) {
            if let Content::Text(text) = part.content {
                shown += &format!("{}:\n{text}\n", part.name);
            }
        }
        Ok(shown)
    }

    fn parts(&self, crosswalk: &Crosswalk, index: usize) -> Vec<Part> {
        let (schema, record) = (crosswalk.schema(), crosswalk.record(index));
        let values = self.columns.values_of_new_item(&record);

        let mut copies: Vec<Part> = Vec::new();
        for path in Files::of(schema, record.row).found {
            copies.push(Part { name: name_of_copy(&path, &copies), content: Content::CopyOf(path) });
        }
        let mut parts = vec![list("contents", copies.iter().map(|copy| copy.name.as_str()))];
        parts.extend(descriptions(&values));

        let mut handles: Vec<&str> =
            values.iter().filter(|value| value.name == COLLECTION).map(|value| value.text.trim()).collect();
        if handles.is_empty() {
            handles.extend(schema.profile().export.dspace_collection.as_deref());
        }
        if !handles.is_empty() {
            parts.push(list("collections", handles.into_iter()));
        }

        parts.extend(copies);
        parts
    }

    fn maps(&self, field: &Field) -> bool {
        registry::target(field).is_some()
    }

    fn unknown_target<'a>(&self, field: &'a Field) -> Option<&'a str> {
        malformed_target(field)
    }

    fn passes_on(&self, name: &str) -> bool {
        self.columns.own(name.trim()).is_some() || self.file_fields.iter().any(|field| field == name)
    }

    fn warnings(&self, crosswalk: &Crosswalk, rows: &[usize]) -> Vec<String> {
        let mut warnings = Vec::from_iter(to_register(&self.columns.names()));
        for &index in rows {
            for name in Files::of(crosswalk.schema(), crosswalk.row(index)).absent {
                let (record, name) = (crosswalk.name(index), excerpt(&name, 80));
                warnings.push(format!("{record} goes without “{name}”, which is not among the collection's files."));
            }
        }
        warnings
    }
}

fn list<'a>(name: &str, lines: impl Iterator<Item = &'a str>) -> Part {
    Part { name: name.to_owned(), content: Content::Text(lines.flat_map(|line| [line, "\n"]).collect()) }
}

/// The file's own name, unless another has it or DSpace would misread it.
fn name_of_copy(path: &Path, earlier: &[Part]) -> String {
    // In `contents`, a tab begins an option, and so does a dash at the start of a line.
    let own = file_names::portable(paths::file_name(path).trim());
    let is_free = |name: &str| {
        let is_taken = earlier.iter().any(|part| part.name.to_lowercase() == name.to_lowercase());
        !is_taken && !is_read_by_dspace(name) && !name.starts_with('-')
    };

    let (mut name, mut number) = (own.clone(), 1);
    while !is_free(&name) {
        number += 1;
        name = format!("{number}-{own}");
    }
    name
}

/// One file for each schema that has a value, and always one for `dc`.
fn descriptions(values: &[Value]) -> Vec<Part> {
    let named: Vec<(FieldName, &str)> =
        values.iter().filter_map(|value| Some((FieldName::read(value.name)?, value.text.trim()))).collect();
    let mut schemas = vec!["dc"];
    for (name, _) in &named {
        add_once(&mut schemas, name.schema);
    }

    let describe = |schema: &str| {
        let text = Xml::document("dublin_core", &[("schema", schema)], |xml| {
            for (name, text) in named.iter().filter(|(name, _)| name.schema == schema) {
                let value = Linked::read(text).unwrap_or(Linked { text, key: "", confidence: "" });
                let attributes = [
                    ("element", name.element),
                    ("qualifier", name.qualifier.unwrap_or("none")),
                    ("language", name.language),
                    ("authority", value.key),
                    ("confidence", value.confidence),
                ];
                xml.leaf("dcvalue", &attributes, value.text);
            }
        });
        let name = if schema == "dc" { DESCRIPTION.to_owned() } else { format!("metadata_{schema}.xml") };
        Part { name, content: Content::Text(text) }
    };
    schemas.into_iter().map(describe).collect()
}
