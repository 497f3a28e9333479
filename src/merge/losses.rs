//! Lists what a replaced file took away.

use super::identity::{Identity, Marks};
use super::loss::{Cell, Loss, LossKind, Lost};
use super::past::Past;
use super::questions::{EVERY_RECORD, WHOLE_RECORD};
use super::replacement::{Fate, Replacement};
use crate::base::text::{count, excerpt};
use crate::document::Document;
use crate::merge;
use crate::sheet::Sheet;
use std::sync::Arc;

/// Enough of a lost record's text to know it by.
const SUMMARY_LENGTH: usize = 200;

/// What `before` has and `now` lacks. These two share row ids. `older` are earlier versions of the file, read apart.
pub fn losses(before: &Sheet, now: &Sheet, older: &[Sheet], identity: &Identity) -> Vec<Loss> {
    let past = Past::new(now, older, identity);
    let replacement = Replacement::by_descent(before, now, &past, identity);
    Listing::new(replacement, past, identity).losses()
}

/// As [`losses`], for an earlier save that was read apart from this document.
pub fn losses_since(document: &Document, saved: &Sheet, older: &[Sheet]) -> Vec<Loss> {
    let identity = merge::identity(document);
    let past = Past::new(document.sheet(), older, &identity);
    let replacement = Replacement::by_content(saved, document.sheet(), &past, &identity);
    Listing::new(replacement, past, &identity).losses()
}

/// A replacement, with what is needed to speak of it.
struct Listing<'a> {
    replacement: Arc<Replacement>,
    past: Past<'a>,
    marks: Marks,
    /// What each of the old columns is now called.
    names: Vec<String>,
}

impl<'a> Listing<'a> {
    fn new(replacement: Replacement, past: Past<'a>, identity: &Identity) -> Self {
        let (mut names, new_names) = (replacement.before.column_names(), replacement.after.column_names());
        for (name, column) in names.iter_mut().zip(&replacement.columns) {
            if let Some(column) = column {
                name.clone_from(&new_names[*column]);
            }
        }
        Self { marks: identity.marks(&replacement.before), replacement: Arc::new(replacement), past, names }
    }

    fn losses(&self) -> Vec<Loss> {
        let before = &self.replacement.before;
        let columns = 0..before.width();
        let mut losses: Vec<Loss> = columns.clone().filter_map(|column| self.lost_column(column)).collect();

        for (row, _) in before.records() {
            match self.replacement.fates[row] {
                Fate::At(_) => losses.extend(columns.clone().filter_map(|column| self.lost_cell(Cell { row, column }))),
                Fate::StoodInFor => {}
                Fate::Gone => losses.push(self.lost_record(row)),
            }
        }
        losses
    }

    fn lost_column(&self, column: usize) -> Option<Loss> {
        let Replacement { before, columns, .. } = &*self.replacement;
        if columns[column].is_some() {
            return None;
        }

        let filled = before.records().filter(|(_, row)| !row.cell(column).trim().is_empty()).count();
        let was = format!("Text in {}", count(filled, "record"));
        (filled > 0).then(|| self.loss(Lost::Column(column), LossKind::Column, was, ""))
    }

    fn lost_record(&self, row: usize) -> Loss {
        let cells = self.replacement.before.rows()[row].cells();
        let filled: Vec<&str> = cells.map(str::trim).filter(|cell| !cell.is_empty()).collect();
        self.loss(Lost::Record(row), LossKind::Record, excerpt(&filled.join(", "), SUMMARY_LENGTH).into_owned(), "")
    }

    fn lost_cell(&self, cell: Cell) -> Option<Loss> {
        let Replacement { before, after, columns, .. } = &*self.replacement;
        let (row, column) = (self.replacement.row_after(cell.row)?, columns[cell.column]?);
        let (was, now) = (before.cell(cell.row, cell.column), after.cell(row, column));
        if was == now || was.trim().is_empty() && now.trim().is_empty() {
            return None;
        }

        let kind = if now.trim().is_empty() {
            LossKind::Emptied
        } else if self.past.had_cell(row, column) {
            LossKind::Reverted
        } else if was.trim().is_empty() {
            return None;
        } else {
            LossKind::Overwritten
        };
        Some(self.loss(Lost::Cell(cell), kind, was.to_owned(), now))
    }

    fn loss(&self, lost: Lost, kind: LossKind, was: String, now: &str) -> Loss {
        let describe = |row| self.marks.describe(&self.replacement.before, row);
        let (record, field) = match lost {
            Lost::Cell(Cell { row, column }) => (describe(row), self.names[column].clone()),
            Lost::Record(row) => (describe(row), WHOLE_RECORD.to_owned()),
            Lost::Column(column) => (EVERY_RECORD.to_owned(), self.names[column].clone()),
        };
        let wanted = kind != LossKind::Overwritten;
        Loss { record, field, was, now: now.to_owned(), kind, wanted, lost, replacement: self.replacement.clone() }
    }
}
