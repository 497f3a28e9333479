//! A place in the sheet that is still the same place after any edit.

use crate::document::{Document, SheetPosition};
use crate::sheet::{ColumnId, RowId, Sheet};

/// A cell by its record's and its column's ids. With one of them left open, it is a whole column or record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub row: Option<RowId>,
    pub column: Option<ColumnId>,
}

impl Address {
    /// A position beyond the sheet stands for the nearest within it, and a row above the records for none.
    pub fn of(sheet: &Sheet, position: SheetPosition) -> Self {
        let (body, columns) = (sheet.body(), sheet.column_ids());
        let row = position.row.filter(|row| *row >= body.start && !body.is_empty());
        Self {
            row: row.map(|row| sheet.rows()[row.min(body.end - 1)].id),
            column: position.column.map(|column| columns[column.min(columns.len() - 1)]),
        }
    }

    pub fn row(id: RowId) -> Self {
        Self { row: Some(id), column: None }
    }

    pub fn column(id: ColumnId) -> Self {
        Self { row: None, column: Some(id) }
    }

    /// Where it is now. A part that has gone is left open.
    pub fn position(self, document: &Document) -> SheetPosition {
        SheetPosition {
            row: self.row.and_then(|id| document.checker().position(id)),
            column: self.column.and_then(|id| document.sheet().column(id)),
        }
    }

    /// The indexes of its row and its column, if it is a cell that is still there.
    pub fn cell(self, document: &Document) -> Option<(usize, usize)> {
        let position = self.position(document);
        position.row.zip(position.column)
    }
}
