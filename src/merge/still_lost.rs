//! How much of a loss is left, in the sheet as it is by now.

use super::loss::{Cell, Loss, Lost};
use super::replacement::Replacement;
use super::whereabouts::Whereabouts;
use crate::document::Document;
use crate::merge;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Those of the losses that are neither back nor typed over since.
pub fn still_lost(document: &Document, losses: &[Loss]) -> Vec<Loss> {
    let identity = merge::identity(document);
    let find = |replacement| Whereabouts::find(replacement, document.sheet(), &identity);
    let whereabouts: Vec<Whereabouts> = replacements(losses).into_iter().map(find).collect();

    let is_lost = |loss: &&Loss| {
        let mut missing = Missing::default();
        for found in whereabouts.iter().filter(|found| loss.came_with(found.replacement)) {
            missing.add(loss, found);
        }
        !missing.is_empty()
    };
    losses.iter().filter(is_lost).cloned().collect()
}

impl Loss {
    pub(super) fn came_with(&self, replacement: &Replacement) -> bool {
        std::ptr::eq(Arc::as_ptr(&self.replacement), replacement)
    }
}

/// The replacements that caused some losses, in the order of the list.
pub(super) fn replacements(losses: &[Loss]) -> Vec<&Replacement> {
    let mut replacements: Vec<&Replacement> = Vec::new();
    for loss in losses {
        if !replacements.iter().any(|known| loss.came_with(known)) {
            replacements.push(&loss.replacement);
        }
    }
    replacements
}

/// What has yet to come back, by its place in the sheet as it was before.
#[derive(Default)]
pub(super) struct Missing {
    pub records: BTreeSet<usize>,
    pub columns: BTreeSet<usize>,
    /// Only those of records that the sheet has.
    pub cells: Vec<Cell>,
}

impl Missing {
    fn is_empty(&self) -> bool {
        self.records.is_empty() && self.columns.is_empty() && self.cells.is_empty()
    }

    pub fn add(&mut self, loss: &Loss, found: &Whereabouts) {
        match loss.lost {
            Lost::Cell(cell) => self.add_cell(cell, loss, found),
            Lost::Record(row) => self.add_record(row, found),
            Lost::Column(column) => self.add_column(column, found),
        }
    }

    /// A cell that has gone blank since, or whose record or column has gone, was not typed over.
    fn add_cell(&mut self, cell: Cell, loss: &Loss, found: &Whereabouts) {
        if found.text(cell.row, cell.column) != loss.now && !is_gap(cell, found) {
            return;
        }
        if found.rows[cell.row].is_none() {
            self.records.insert(cell.row);
            return;
        }

        self.columns.extend(found.columns[cell.column].is_none().then_some(cell.column));
        self.cells.push(cell);
    }

    /// A record that came back with another file may lack some of the text that it had.
    fn add_record(&mut self, row: usize, found: &Whereabouts) {
        if found.rows[row].is_none() {
            self.records.insert(row);
        } else if !found.has_own_row(row) {
            let columns = (0..found.columns.len()).filter(|column| found.columns[*column].is_some());
            self.cells.extend(columns.map(|column| Cell { row, column }).filter(|cell| is_gap(*cell, found)));
        }
    }

    fn add_column(&mut self, column: usize, found: &Whereabouts) {
        self.columns.extend(found.columns[column].is_none().then_some(column));

        let rows = found.replacement.before.body().filter(|row| found.rows[*row].is_some());
        self.cells.extend(rows.map(|row| Cell { row, column }).filter(|cell| is_gap(*cell, found)));
    }
}

/// Whether a cell had text and has none.
fn is_gap(Cell { row, column }: Cell, found: &Whereabouts) -> bool {
    found.text(row, column).trim().is_empty() && !found.replacement.before.cell(row, column).trim().is_empty()
}
