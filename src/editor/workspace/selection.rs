//! The selection: a rectangle from the cursor, and any other rows picked in the same columns.

use super::Workspace;
use crate::document::Place;
use crate::editor::command::Spot;
use crate::edits::blocks::Block;
use crate::view::Line;
use std::ops::RangeInclusive;

impl Workspace {
    /// The lines of the rectangle alone.
    pub fn lines(&self) -> RangeInclusive<usize> {
        self.cursor.line.min(self.reach.line)..=self.cursor.line.max(self.reach.line)
    }

    /// The picked lines that lie outside the rectangle, in no order.
    fn other_lines(&self) -> impl Iterator<Item = usize> {
        let picked = self.picked.iter().filter_map(|id| self.view.line(*id)).map(|line| line.0);
        picked.filter(|line| !self.lines().contains(line))
    }

    pub fn selected_lines(&self) -> Vec<usize> {
        let mut lines: Vec<usize> = self.lines().chain(self.other_lines()).collect();
        lines.sort_unstable();
        lines
    }

    /// Asked in every frame, so it lists nothing.
    pub fn selected_line_count(&self) -> usize {
        self.lines().count() + self.other_lines().count()
    }

    pub fn is_selected(&self, line: usize) -> bool {
        self.lines().contains(&line) || self.view.id(Line(line)).is_some_and(|id| self.picked.contains(&id))
    }

    pub fn is_cell_selected(&self, spot: Spot) -> bool {
        self.is_selected(spot.line) && self.slots().contains(&spot.slot)
    }

    pub fn selects_several(&self) -> bool {
        self.cursor != self.reach || !self.picked.is_empty()
    }

    pub fn slots(&self) -> RangeInclusive<usize> {
        self.cursor.slot.min(self.reach.slot)..=self.cursor.slot.max(self.reach.slot)
    }

    pub fn block(&self, lines: impl IntoIterator<Item = usize>, slots: impl IntoIterator<Item = usize>) -> Block {
        Block {
            rows: self.view.indexes(self.document(), lines),
            columns: slots.into_iter().map(|slot| self.columns[slot]).collect(),
        }
    }

    pub fn selection(&self) -> Block {
        let mut block = self.block(self.selected_lines(), self.slots());
        if self.as_rows && block.columns.len() == self.columns.len() {
            block.columns = (0..self.names.len()).collect();
        }
        block
    }

    /// Moves the cursor, or with `extend` the far corner of the selection.
    pub(super) fn move_to(&mut self, spot: Spot, extend: bool) {
        self.commit();
        self.reach = spot.within(self.last_spot());
        if !extend {
            self.select_only(self.reach);
        }
        self.reveal = Some(self.reach);
        self.sync_draft();
    }

    pub(super) fn select_only(&mut self, spot: Spot) {
        self.cursor = spot;
        self.reach = spot;
        self.as_rows = false;
        self.picked.clear();
    }

    pub(in crate::editor) fn select_all(&mut self) {
        self.select(Spot::default(), self.last_spot());
    }

    pub(super) fn select(&mut self, from: Spot, to: Spot) {
        self.move_to(from, false);
        self.move_to(to, true);
        self.reveal = None;
    }

    pub(super) fn select_rows(&mut self, from: usize, to: usize) {
        self.select(Spot { line: from, slot: 0 }, Spot { line: to, slot: usize::MAX });
        self.as_rows = true;
    }

    /// Goes to a cell that changed, unless it is selected: the user may want the same cells for another try.
    pub(in crate::editor) fn show_change(&mut self, place: Place) {
        let line = place.row.and_then(|row| self.view.line(self.document().sheet().rows().get(row)?.id));
        let slot = place.column.and_then(|column| self.columns.binary_search(&column).ok());
        match line.zip(slot).map(|(Line(line), slot)| Spot { line, slot }) {
            Some(spot) if self.is_cell_selected(spot) => self.reveal = Some(spot),
            _ => self.go_to(place),
        }
    }

    /// Adds a row to the selection, or takes it out unless it is the only one.
    pub(super) fn toggle_line(&mut self, line: usize) {
        self.commit();
        let mut lines = self.selected_lines();
        match lines.binary_search(&line) {
            Ok(at) if lines.len() > 1 => drop(lines.remove(at)),
            Ok(_) => {}
            Err(at) => lines.insert(at, line),
        }
        let nearest = lines.iter().copied().min_by_key(|other| other.abs_diff(line)).unwrap_or(line);
        (self.cursor.line, self.reach.line) = (nearest, nearest);
        self.picked =
            lines.into_iter().filter(|line| *line != nearest).filter_map(|line| self.view.id(Line(line))).collect();
    }

    pub(super) fn toggle_row(&mut self, line: usize) {
        self.toggle_line(line);
        self.widen_to_rows();
    }

    pub(super) fn widen_to_rows(&mut self) {
        (self.cursor.slot, self.reach.slot, self.as_rows) = (0, self.columns.len() - 1, true);
    }

    pub(super) fn toggle_cell(&mut self, spot: Spot) {
        match self.slots().contains(&spot.slot) {
            true => self.toggle_line(spot.line),
            false => self.say("More rows can be selected only in the columns already selected."),
        }
    }
}
