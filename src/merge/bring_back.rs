//! Restores what a replaced file took away, into the sheet as it is by then.

use super::columns::arranged;
use super::loss::{Cell, Loss, Lost};
use super::still_lost::{Missing, replacements};
use super::whereabouts::Whereabouts;
use crate::document::{Document, Edit};
use crate::merge;
use crate::sheet::{Change, ReturningRow};

/// The edit that restores the wanted losses, as far as they are [still lost](Document::still_lost).
pub fn bring_back(document: &Document, losses: &[Loss]) -> Edit {
    let identity = merge::identity(document);
    let mut sheet = document.sheet().clone();
    let mut changes = Vec::new();

    // The latest first, as in undoing: a cell lost earlier may belong to a record lost later.
    for replacement in replacements(losses).into_iter().rev() {
        let its_losses: Vec<&Loss> = losses.iter().filter(|loss| loss.came_with(replacement)).collect();
        let found = Whereabouts::find(replacement, &sheet, &identity);
        for change in Restoring::new(&found, &its_losses).changes() {
            sheet.change(&change);
            changes.push(change);
        }
    }
    Edit::new("bringing back what the file lost", changes)
}

/// The losses of one replacement, on their way back.
struct Restoring<'a> {
    found: &'a Whereabouts<'a>,
    missing: Missing,
    /// The sheet's columns once the missing ones are back, each by its present index if it has one.
    layout: Vec<Option<usize>>,
    /// Where each of the old columns is in `layout`.
    places: Vec<Option<usize>>,
}

impl<'a> Restoring<'a> {
    fn new(found: &'a Whereabouts<'a>, losses: &[&Loss]) -> Self {
        let mut missing = Missing::default();
        for loss in losses.iter().filter(|loss| loss.wanted) {
            missing.add(loss, found);
        }

        let layout = (0..found.sheet.width()).map(Some).collect();
        let mut restoring = Self { found, missing, layout, places: found.columns.clone() };
        restoring.keep_records_whole(losses);
        restoring.make_room_for_columns();
        restoring
    }

    /// A record brings with it the columns that it has text in, unless the user has let them go.
    fn keep_records_whole(&mut self, losses: &[&Loss]) {
        let before = &self.found.replacement.before;
        for column in (0..before.width()).filter(|column| self.found.columns[*column].is_none()) {
            let is_declined = |loss: &&Loss| !loss.wanted && matches!(loss.lost, Lost::Column(lost) if lost == column);
            let has_text = |row: &usize| !before.cell(*row, column).trim().is_empty();
            if self.missing.records.iter().any(has_text) && !losses.iter().any(is_declined) {
                self.missing.columns.insert(column);
            }
        }
    }

    /// Each column goes after the nearest of its old neighbours on the left.
    fn make_room_for_columns(&mut self) {
        for column in &self.missing.columns {
            let at = self.places[..*column].iter().flatten().next_back().map_or(0, |neighbour| neighbour + 1);
            for place in self.places.iter_mut().flatten().filter(|place| **place >= at) {
                *place += 1;
            }
            self.layout.insert(at, None);
            self.places[*column] = Some(at);
        }
    }

    fn changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        if !self.missing.columns.is_empty() {
            changes.push(Change::Columns(self.layout.clone()));
            changes.push(Change::Set(self.headers()));
        }
        if !self.missing.cells.is_empty() {
            changes.push(Change::Set(self.cells()));
        }
        if !self.missing.records.is_empty() {
            changes.push(Change::ReturnRows(self.records()));
        }
        changes
    }

    fn headers(&self) -> Vec<(usize, usize, String)> {
        let before = &self.found.replacement.before;
        let mut headers = Vec::new();
        for (old_row, row) in before.header_rows().zip(self.found.sheet.header_rows()) {
            for column in &self.missing.columns {
                headers.extend(self.places[*column].map(|place| (row, place, before.cell(old_row, *column).into())));
            }
        }
        headers
    }

    fn cells(&self) -> Vec<(usize, usize, String)> {
        let restore = |&Cell { row, column }| {
            let text = self.found.replacement.before.cell(row, column);
            Some((self.found.rows[row]?, self.places[column]?, text.to_owned()))
        };
        self.missing.cells.iter().filter_map(restore).collect()
    }

    /// Each record goes under the nearest of its old neighbours above.
    fn records(&self) -> Vec<ReturningRow> {
        let replacement = self.found.replacement;
        let mut returning = Vec::new();
        let mut at = self.found.sheet.body().start;
        for row in replacement.before.body() {
            if let Some(neighbour) = self.found.rows[row] {
                at = neighbour + 1;
            } else if self.missing.records.contains(&row) {
                returning.push(ReturningRow { at, id: replacement.ids_of(row).next(), cells: self.cells_of(row) });
            }
        }

        // Each is pushed down by those that return above it.
        returning.sort_by_key(|row| row.at);
        for (above, row) in returning.iter_mut().enumerate() {
            row.at += above;
        }
        returning
    }

    fn cells_of(&self, row: usize) -> Vec<String> {
        arranged(&self.found.replacement.before.rows()[row], &self.places, self.layout.len())
    }
}
