//! One change to a sheet, as a value that can be applied, undone and journalled.

use crate::sheet::Change;
use serde::{Deserialize, Serialize, Serializer};
use std::path::{Path, PathBuf};

/// One undo step: a keystroke's cell, a paste, a fix of every row.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// Completes "Undo …".
    pub label: String,
    /// Each speaks of the sheet as the one before leaves it.
    pub changes: Vec<Change>,
    /// The files that must be renamed for the changed cells to find them. A document only remembers these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub renames: Vec<Rename>,
}

/// A file and its new name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rename {
    #[serde(serialize_with = "as_unicode")]
    pub from: PathBuf,
    #[serde(serialize_with = "as_unicode")]
    pub to: PathBuf,
}

/// A row and a column by their indexes, either of which may be left open. It holds only until the next edit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SheetPosition {
    pub row: Option<usize>,
    pub column: Option<usize>,
}

/// JSON holds only Unicode. The rare path that is not comes back altered, rather than spoiling all around it.
pub fn as_unicode<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

impl Rename {
    pub fn reversed(&self) -> Self {
        Self { from: self.to.clone(), to: self.from.clone() }
    }
}

impl SheetPosition {
    pub fn row(row: usize) -> Self {
        Self { row: Some(row), column: None }
    }

    pub fn column(column: usize) -> Self {
        Self { row: None, column: Some(column) }
    }
}

impl Edit {
    pub fn new(label: impl Into<String>, changes: impl IntoIterator<Item = Change>) -> Self {
        Self { label: label.into(), changes: changes.into_iter().collect(), renames: Vec::new() }
    }

    pub fn cells(label: impl Into<String>, cells: impl IntoIterator<Item = (usize, usize, String)>) -> Self {
        Self::new(label, [Change::Set(cells.into_iter().collect())])
    }

    pub fn labelled(self, label: &str) -> Self {
        Self { label: label.to_owned(), ..self }
    }

    /// The first place that it changes, in a sheet of this width.
    pub(super) fn place(&self, width: usize) -> SheetPosition {
        if self.brings_in_a_file() {
            return SheetPosition::default();
        }
        self.changes.iter().find_map(|change| place_of(change, width)).unwrap_or_default()
    }

    /// Whether the rows that it adds were written elsewhere or earlier, rather than being begun now.
    pub(super) fn brings_in_records(&self) -> bool {
        self.changes.iter().any(|change| matches!(change, Change::Reload(_) | Change::ReturnRows(_)))
    }

    /// Whether it takes in a file that something else has written.
    pub fn brings_in_a_file(&self) -> bool {
        matches!(self.changes.first(), Some(Change::Reload(_)))
    }
}

fn place_of(change: &Change, width: usize) -> Option<SheetPosition> {
    match change {
        Change::Set(cells) => {
            cells.first().map(|(row, column, _)| SheetPosition { row: Some(*row), column: Some(*column) })
        }
        Change::InsertRows { at, .. } => Some(SheetPosition::row(*at)),
        Change::RemoveRows(rows) => rows.iter().min().copied().map(SheetPosition::row),
        Change::OrderRows(order) => {
            let first = order.iter().min()?;
            (*first..).zip(order).find(|(to, from)| to != *from).map(|(to, _)| SheetPosition::row(to))
        }
        Change::Columns(layout) => {
            (0..=width).find(|at| layout.get(*at) != Some(&Some(*at))).map(SheetPosition::column)
        }
        _ => None,
    }
}
