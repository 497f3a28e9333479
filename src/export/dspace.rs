//! DSpace's batch metadata CSV.

use super::Written;
use super::crosswalk::{Record, term_of};
use crate::document::Document;
use crate::profile::{Field, dublin_core};
use crate::sheet::write_line;

/// The field's name in DSpace's default registry.
pub fn target(field: &Field) -> Option<String> {
    if let Some(name) = &field.mappings.dspace {
        return Some(name.clone()).filter(|name| name != "none");
    }
    if let Some(part) = field.mappings.etdms.as_deref().and_then(|target| target.strip_prefix("degree/")) {
        return Some(format!("thesis.degree.{part}"));
    }
    let (term, written) = (term_of(field)?, field.mappings.dc.as_deref()?);
    let qualified = ["identifier.uri", "language.iso", "format.mimetype", "date.submitted"]
        .into_iter()
        .find(|name| written.ends_with(name));
    Some(match (term, qualified, dublin_core::element(term)) {
        (_, Some(name), _) => format!("dc.{name}"),
        ("creator", ..) => "dc.contributor.author".into(),
        ("bibliographicCitation", ..) => "dc.identifier.citation".into(),
        ("dateCopyrighted", ..) => "dc.date.copyright".into(),
        (
            "accessRights" | "valid" | "modified" | "dateAccepted" | "dateSubmitted" | "references" | "isRequiredBy"
            | "hasFormat" | "conformsTo",
            ..,
        )
        | (.., None) => format!("dcterms.{term}"),
        (.., Some(element)) if element == term => format!("dc.{term}"),
        (.., Some(element)) => format!("dc.{element}.{}", term.to_lowercase()),
    })
}

/// A sheet that came from DSpace keeps these as they are.
pub fn is_own_column(header: &str) -> bool {
    matches!(header, "id" | "collection") || crate::text::regex!(r"^[a-z]+(\.\w+){1,2}(\[.*\])?$").is_match(header)
}

pub struct Columns {
    names: Vec<String>,
    /// The sheet's columns that are already DSpace's own.
    own: Vec<(String, usize)>,
    collection: String,
}

impl Columns {
    pub fn new(document: &Document) -> Self {
        let (schema, headers) = (document.schema(), document.sheet().header().cells().zip(0..));
        let from_dspace = document.sheet().header().cells().any(|header| header.starts_with("dc."));
        let own: Vec<_> = headers
            .filter(|(header, _)| from_dspace && is_own_column(header))
            .map(|(header, column)| (header.to_owned(), column))
            .collect();
        let name = |column: usize| {
            own.iter()
                .find(|(_, other)| *other == column)
                .map(|(name, _)| name.clone())
                .or_else(|| target(schema.field(column)))
        };
        let mut names = vec!["id".to_owned(), "collection".to_owned()];
        for name in (0..schema.width())
            .filter_map(name)
            .chain(schema.profile().export.kind.iter().map(|_| "dc.type".to_owned()))
        {
            names.extend((!names.contains(&name)).then_some(name));
        }
        Self { names, own, collection: schema.profile().export.dspace_collection.clone().unwrap_or_default() }
    }

    pub fn lacks_collection(&self) -> bool {
        self.collection.is_empty() && self.own.iter().all(|(name, _)| name != "collection")
    }

    pub fn header(&self) -> String {
        line(&self.names)
    }

    pub fn write(&self, record: &Record) -> Written {
        let mapped =
            record.statements.iter().filter(|statement| self.own.iter().all(|(name, _)| name != statement.header));
        let mapped: Vec<(String, &str)> = mapped
            .filter_map(|statement| Some((target(statement.field)?, statement.value())))
            .chain(record.kind().map(|kind| ("dc.type".to_owned(), kind)))
            .collect();
        let cell = |name: &String| {
            let mut values: Vec<&str> = self
                .own
                .iter()
                .filter(|(own, _)| own == name)
                .map(|(_, column)| record.row.cell(*column))
                .filter(|cell| !cell.is_empty())
                .collect();
            for (_, value) in mapped.iter().filter(|(target, _)| target == name) {
                values.extend((!values.contains(value)).then_some(value));
            }
            match name.as_str() {
                // A plus sign asks DSpace for a new item.
                "id" if values.is_empty() => "+".to_owned(),
                "collection" if values.is_empty() => self.collection.clone(),
                _ => values.join("||"),
            }
        };
        let cells: Vec<String> = self.names.iter().map(cell).collect();
        let has_title =
            self.names.iter().zip(&cells).any(|(name, cell)| name.starts_with("dc.title") && !cell.is_empty());
        let needs = [
            (has_title, "a title"),
            (mapped.iter().all(|(_, value)| !value.contains("||")), "values without “||” in them"),
        ];
        match needs.iter().filter(|(met, _)| !met).map(|(_, need)| *need).collect::<Vec<_>>() {
            lacks if lacks.is_empty() => Ok(line(&cells)),
            lacks => Err(lacks),
        }
    }
}

fn line(cells: &[String]) -> String {
    let mut bytes = Vec::new();
    write_line(cells, b',', &mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
