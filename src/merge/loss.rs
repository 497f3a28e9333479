//! One thing that a replaced file took away.

use super::replacement::Replacement;
use std::sync::Arc;

/// The ways in which text can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LossKind {
    /// A cell with text is now blank.
    Emptied,
    /// A cell went back to what an older version had.
    Reverted,
    /// A cell has other, new text, which is probably somebody's edit.
    Overwritten,
    /// A record is gone.
    Record,
    /// A column with text is gone.
    Column,
}

/// Something that the sheet had before the file was replaced.
#[derive(Clone, Debug)]
pub struct Loss {
    pub record: String,
    pub field: String,
    /// A cell's text, or a summary of a record or a column.
    pub was: String,
    pub now: String,
    pub kind: LossKind,
    /// Whether [`Document::bring_back`](crate::document::Document::bring_back) restores it.
    pub wanted: bool,
    pub(super) lost: Lost,
    pub(super) replacement: Arc<Replacement>,
}

/// What was lost, by its place in the sheet as it was before.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lost {
    Cell(Cell),
    Record(usize),
    Column(usize),
}

/// A place in the sheet as it was before.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub row: usize,
    pub column: usize,
}
