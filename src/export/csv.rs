//! The sheet as CSV that CollectionBuilder reads.

use super::crosswalk::Crosswalk;
use super::format::{Definition, Exporter, Written};
use crate::base::text::{slug, squash};
use crate::collection::media_type;
use crate::document::Document;
use crate::profile::FileKind;
use crate::rules::Schema;
use crate::sheet::{Row, write_line};
use foldhash::HashMap;
use std::borrow::Cow;

/// The site makes a page only for a record that has a value under exactly this header.
const OBJECT_ID: &str = "objectid";

pub const FORMAT: Definition = Definition {
    name: Some("csv"),
    label: "CSV for CollectionBuilder",
    extension: Some("csv"),
    is_crosswalk: false,
    exporter: |document| Box::new(Csv::for_site(document)),
};

/// Columns of one name are joined, since the site reads only the first of them.
pub struct Csv {
    /// The sheet's columns that make up each written one.
    groups: Vec<Vec<usize>>,
    headers: Vec<String>,
    /// Written before the sheet's own.
    made: Vec<Made>,
}

/// A column that the site needs, made from others for a sheet that was not meant for a site.
#[derive(Clone, Copy, PartialEq)]
enum Made {
    Id,
    Title,
    Format,
    Layout,
    Location,
}

impl Made {
    const ALL: [Self; 5] = [Self::Id, Self::Title, Self::Format, Self::Layout, Self::Location];

    fn header(self) -> &'static str {
        match self {
            Self::Id => OBJECT_ID,
            Self::Title => "title",
            Self::Format => "format",
            Self::Layout => "display_template",
            Self::Location => "object_location",
        }
    }

    fn has_source(self, schema: &Schema) -> bool {
        match self {
            Self::Id => schema.id.is_some(),
            Self::Title => schema.title.is_some(),
            Self::Format => schema.format.is_some(),
            Self::Layout | Self::Location => schema.profile().object.is_some() || !schema.files.is_empty(),
        }
    }

    fn cell(self, schema: &Schema, row: &Row) -> String {
        let cell = match self {
            // Without an identifier, the site passes over it.
            _ if schema.is_unused(row) => None,
            Self::Id => Some(slug(schema.text(row, schema.id), "_")),
            Self::Title => Some(schema.text(row, schema.title).to_owned()),
            Self::Format => Some(schema.text(row, schema.format).to_owned()),
            Self::Layout => {
                let kind = location(schema, row).and_then(|location| media_type::of_name(&location));
                Some(kind.and_then(media_type::family).unwrap_or("record").to_owned())
            }
            Self::Location => location(schema, row),
        };
        cell.unwrap_or_default()
    }
}

/// Where the site will look for a record's object.
fn location(schema: &Schema, row: &Row) -> Option<String> {
    let mut named = schema.files.iter().map(|(column, _)| row.cell(*column).trim());
    match schema.object_of(row) {
        Some(path) => schema.collection().cell_for(&path, FileKind::Path),
        None => named.find(|cell| crate::collection::is_remote(cell)).map(str::to_owned),
    }
}

impl Csv {
    pub fn new(document: &Document) -> Self {
        let (sheet, schema) = (document.sheet(), document.schema());
        let name = |column: usize| squash(sheet.header().cell(column));
        // One field may hold `dc.title[en]` and `dc.title[fr]`, whose names say something that joining would lose.
        let mut namesakes = foldhash::HashMap::<_, Vec<usize>>::default();
        for column in 0..sheet.width() {
            namesakes.entry((schema.bound(column).columns[0], name(column))).or_default().push(column);
        }
        let used = sheet.used_columns();
        let mut groups: Vec<_> =
            namesakes.into_values().filter(|group| used.binary_search(&group[0]).is_ok()).collect();
        groups.sort();

        let headers = groups.iter().map(|group| sheet.header().cell(group[0]).trim().to_owned()).collect();
        Self { groups, headers, made: Vec::new() }
    }

    /// With the headers that the site reads spelt as it reads them, and those that are missing made if they can be.
    fn for_site(document: &Document) -> Self {
        let (schema, mut csv) = (document.schema(), Self::new(document));
        let has_id = csv.headers.iter().any(|header| squash(header) == OBJECT_ID);
        if !has_id && schema.id.is_none() {
            return csv;
        }

        for made in Made::ALL {
            if csv.has(made) {
                continue;
            }
            match csv.headers.iter_mut().find(|header| squash(header) == squash(made.header())) {
                Some(header) => *header = made.header().to_owned(),
                None if !has_id && made.has_source(schema) => csv.made.push(made),
                None => {}
            }
        }
        csv
    }

    fn has(&self, made: Made) -> bool {
        self.made.contains(&made) || self.headers.iter().any(|header| header == made.header())
    }

    fn object_id(&self, schema: &Schema, row: &Row) -> String {
        match self.headers.iter().position(|header| header == OBJECT_ID) {
            Some(at) => row.cell(self.groups[at][0]).trim().to_owned(),
            None => Made::Id.cell(schema, row),
        }
    }
}

impl Exporter for Csv {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        let (schema, row) = (crosswalk.schema(), crosswalk.row(index));
        let made = self.made.iter().map(|made| made.cell(schema, row).into());
        Ok(line(made.chain(self.groups.iter().map(|group| joined(schema, row, group)))))
    }

    fn opening(&self) -> String {
        line(self.made.iter().map(|made| made.header()).chain(self.headers.iter().map(String::as_str)))
    }

    fn remark(&self) -> Option<&'static str> {
        let added = "The sheet has no objectid, so the first columns are made for the site from its own.";
        (!self.made.is_empty()).then_some(added)
    }

    fn warnings(&self, crosswalk: &Crosswalk, rows: &[usize]) -> Vec<String> {
        if !self.has(Made::Id) {
            return vec![
                "The sheet has no objectid column, so a CollectionBuilder site would show none of its records.".into(),
            ];
        }
        let mut warnings = Vec::new();
        if !self.has(Made::Title) {
            warnings.push("The sheet has no title column, so the site's pages would have no headings.".to_owned());
        }

        let (schema, mut first_rows) = (crosswalk.schema(), HashMap::default());
        for &index in rows.iter().filter(|index| !schema.is_unused(crosswalk.row(**index))) {
            let id = self.object_id(schema, crosswalk.row(index));
            let first = *first_rows.entry(id.to_lowercase()).or_insert(index);
            if id.is_empty() {
                warnings.push(format!("{} has no objectid, so the site would leave it out.", crosswalk.name(index)));
            } else if first != index {
                let (record, other) = (crosswalk.name(index), first + 1);
                warnings.push(format!(
                    "{record} has the objectid of row {other}, so the site would show only one of them."
                ));
            }
        }
        warnings
    }

    fn preview(&self, record: String) -> String {
        unfolded(&(self.opening() + &record))
    }

    fn can_lack(&self) -> bool {
        false
    }
}

fn joined<'a>(schema: &Schema, row: &'a Row, group: &[usize]) -> Cow<'a, str> {
    if let [column] = group {
        return row.cell(*column).into();
    }
    let bound = schema.bound(group[0]);
    let cells = group.iter().map(|column| row.cell(*column));
    let mut parts: Vec<&str> = if schema.is_paired(bound, row) {
        // A gap keeps a role beside its name.
        schema.each_slot(bound, row).filter(|(column, _)| group.contains(column)).map(|(_, value)| value).collect()
    } else {
        cells.filter(|cell| !cell.trim().is_empty()).collect()
    };
    while parts.pop_if(|last| last.is_empty()).is_some() {}
    schema.items(bound, "").join(&parts).into()
}

/// One row of CSV, with its line feed.
pub fn line<Text: AsRef<str>>(cells: impl IntoIterator<Item = Text>) -> String {
    let mut bytes = Vec::with_capacity(1024);
    write_line(cells, b',', &mut bytes);
    String::from_utf8(bytes).expect("the cells were text")
}

/// A long line broken between its quoted values, to be read in a preview.
pub fn unfolded(text: &str) -> String {
    text.replace("\",\"", "\",\n \"")
}
