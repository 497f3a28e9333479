//! The columns that tell one record from another.

use crate::base::text::{excerpt, squash};
use crate::document::Document;
use crate::sheet::Sheet;

/// What these columns are usually called, squashed, for a sheet whose profile does not say. The likeliest come first.
const USUAL_IDS: &[&str] = &["objectid", "id", "identifier", "dcidentifier", "dctermsidentifier"];
const USUAL_FILES: &[&str] = &["filename", "file", "files", "objectlocation"];
const USUAL_TITLES: &[&str] = &["title", "dctitle", "dctermstitle", "name"];

/// Enough of a title to know it by, leaving room for the identifier on the same line.
const TITLE_LENGTH: usize = 60;

/// The headers that tell records apart. Where one is not given, or a sheet lacks it, the usual names are tried.
#[derive(Clone, Debug, Default)]
pub struct Identity {
    id: Option<String>,
    file: Option<String>,
    title: Option<String>,
}

pub fn identity(document: &Document) -> Identity {
    Identity::of(document.schema(), document.sheet())
}

/// Where one sheet has the columns of an [`Identity`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub id: Option<usize>,
    pub file: Option<usize>,
    pub title: Option<usize>,
}

impl Identity {
    pub fn of(schema: &crate::rules::Schema, sheet: &Sheet) -> Self {
        let header = |column: Option<usize>| column.map(|column| sheet.header().cell(column).to_owned());
        let file = schema.files.first().map(|(column, _)| *column);
        Self { id: header(schema.id), file: header(file), title: header(schema.title) }
    }

    pub(super) fn marks(&self, sheet: &Sheet) -> Marks {
        // DSpace puts a language after a name: `dc.title[en]`.
        let plain = |header: &str| squash(header.split('[').next().unwrap_or(header));
        let headers: Vec<String> = sheet.header().cells().map(plain).collect();
        let position = |name: &str| headers.iter().position(|header| header == name);

        let find = |given: &Option<String>, usual: &[&str]| {
            let exact = given.as_ref().and_then(|given| sheet.header().cells().position(|header| header == given));
            exact.or_else(|| position(&plain(given.as_ref()?))).or_else(|| usual.iter().copied().find_map(position))
        };
        Marks {
            id: find(&self.id, USUAL_IDS),
            file: find(&self.file, USUAL_FILES),
            title: find(&self.title, USUAL_TITLES),
        }
    }
}

/// A cell without the space at its edges; empty if there is no such column.
pub(super) fn text(sheet: &Sheet, row: usize, column: Option<usize>) -> &str {
    column.map_or("", |column| sheet.cell(row, column).trim())
}

/// What one record has in the columns of an [`Identity`].
#[derive(Clone, Copy)]
pub(super) struct KnownBy<'a> {
    pub id: &'a str,
    pub file: &'a str,
    pub title: &'a str,
}

impl Marks {
    pub fn known_by<'a>(&self, sheet: &'a Sheet, row: usize) -> KnownBy<'a> {
        let text = |column| text(sheet, row, column);
        KnownBy { id: text(self.id), file: text(self.file), title: text(self.title) }
    }

    /// A record as a person would know it: `Mill fire (coll002)`.
    pub fn describe(&self, sheet: &Sheet, row: usize) -> String {
        let KnownBy { id, file, title } = self.known_by(sheet, row);
        let title = excerpt(title, TITLE_LENGTH);
        match [id, file].into_iter().find(|label| !label.is_empty()) {
            Some(label) if title.is_empty() => label.to_owned(),
            Some(label) => format!("{title} ({label})"),
            None if title.is_empty() => format!("Row {}", row + 1),
            None => format!("{title} (row {})", row + 1),
        }
    }
}
