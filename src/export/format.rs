//! What a format must say about itself, and how it writes a record.

use super::crosswalk::Crosswalk;
use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::document::Document;
use crate::profile::Field;
use std::path::PathBuf;

/// A record as its format writes it, or what it lacks.
pub type Written = std::result::Result<String, Vec<&'static str>>;

/// A file in a record's own folder.
pub struct Part {
    pub name: String,
    pub content: Content,
}

/// What a [`Part`] holds.
pub enum Content {
    Text(String),
    CopyOf(PathBuf),
}

/// What is known of a format before there is a sheet to export.
pub struct Definition {
    /// What follows `--to`. None for a variant that another option chooses.
    pub name: Option<&'static str>,
    pub label: &'static str,
    /// None for a format that writes a folder, with an XML file or a smaller folder for each record.
    pub extension: Option<&'static str>,
    /// It is written from the profile's mappings, rather than from the cells as they are.
    pub is_crosswalk: bool,
    pub exporter: fn(&Document) -> Box<dyn Exporter>,
}

/// Writes one sheet in one format. A file is its opening, its records with a separator between them, and its closing.
pub trait Exporter: Sync {
    /// The record in the row at `index`. It is called on every core at once.
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written;

    fn opening(&self) -> String {
        String::new()
    }

    fn separator(&self) -> &'static str {
        ""
    }

    fn closing(&self) -> &'static str {
        ""
    }

    /// Refuses a cell that the format cannot hold, before anything is written.
    fn check_cells(&self, _document: &Document, _rows: &[usize]) -> Result<()> {
        Ok(())
    }

    /// The whole file, for a format that is not text. Its records are then written only to be previewed.
    fn binary(&self, _document: &Document, _rows: &[usize], _progress: &Progress) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    /// The files of a record that has a folder to itself. The record is then written only to be checked and previewed.
    fn parts(&self, _crosswalk: &Crosswalk, _index: usize) -> Vec<Part> {
        Vec::new()
    }

    /// A written record as the export dialog shows it.
    fn preview(&self, record: String) -> String {
        record
    }

    /// Whether the format has a place for a field.
    fn maps(&self, _field: &Field) -> bool {
        true
    }

    /// A place that the profile names for a field, and that the format does not have.
    fn unknown_target<'a>(&self, _field: &'a Field) -> Option<&'a str> {
        None
    }

    /// Whether a column with this name is written although it has no mapping.
    fn passes_on(&self, _name: &str) -> bool {
        false
    }

    /// Whether the object's address is written although its field has no mapping.
    fn gives_object_address(&self) -> bool {
        false
    }

    /// Whether a child is written inside its parent, rather than as a record of its own.
    fn nests_children(&self) -> bool {
        false
    }

    /// False spares the search for records that would be left out.
    fn can_lack(&self) -> bool {
        true
    }

    /// Why the format cannot hold these rows, if it cannot.
    fn refusal(&self, _rows: &[usize]) -> Option<&'static str> {
        None
    }

    /// What the receiver will refuse or miss, although the records are written. It may read every row, and the disk.
    fn warnings(&self, _crosswalk: &Crosswalk, _rows: &[usize]) -> Vec<String> {
        Vec::new()
    }

    /// Something that the user should know about this export.
    fn remark(&self) -> Option<&'static str> {
        None
    }
}
