//! Clearing, filling and pasting over the selection.

use super::Workspace;
use crate::base::failure::{Result, fail};
use crate::base::text::count;
use crate::document::Edit;
use crate::editor::command::Spot;
use crate::edits::{blocks, records};

impl Workspace {
    pub(in crate::editor) fn clear(&mut self) {
        self.apply(blocks::clear(self.document(), &self.selection()));
        self.reveal = Some(self.cursor);
    }

    /// With one row selected, the row above is the source, as in a spreadsheet.
    pub(in crate::editor) fn fill_down(&mut self) {
        let mut block = self.selection();
        if block.rows.len() <= 1 {
            block = self.block(self.cursor.line.saturating_sub(1)..=self.cursor.line, self.slots());
        }
        self.apply(blocks::fill_down(self.document(), &block));
        self.reveal = Some(self.reach);
    }

    pub(super) fn paste(&mut self, text: &str) -> Result<()> {
        if !self.shows_cells() {
            return Ok(());
        }
        let values = crate::sheet::parse_block(text);
        let from = Spot { line: *self.lines().start(), slot: *self.slots().start() };
        let height = values.len().max(self.selected_line_count());
        let width = width_of(&values).max(self.slots().count());
        let is_scattered = !self.picked.is_empty();
        let (old_rows, old_columns) = (self.document().sheet().rows().len(), self.names.len());

        self.apply(self.pasting(&values, from)?);
        match (self.document().sheet().rows().len() - old_rows, self.names.len() - old_columns) {
            (0, 0) => {}
            (rows, 0) => self.say(format!("Added {} to make room.", count(rows, "row"))),
            (_, columns) => self.say(format!("Added {} at the right to make room.", count(columns, "unnamed column"))),
        }

        if !is_scattered {
            self.select(from, Spot { line: from.line + height - 1, slot: from.slot + width - 1 });
        }
        self.reveal = Some(self.cursor);
        Ok(())
    }

    fn pasting(&self, values: &[Vec<String>], from: Spot) -> Result<Edit> {
        let mut selection = self.block(self.selected_lines(), self.slots());
        let end = self.view.len().min(from.line + values.len().max(selection.rows.len()));
        let mut room = self.block(from.line..end, from.slot..self.columns.len());

        if !self.picked.is_empty() {
            if values.len() > selection.rows.len() {
                let (copied, selected) = (count(values.len(), "row"), count(selection.rows.len(), "row"));
                fail!("The {copied} copied do not fit the {selected} selected.");
            }
            room.rows.clone_from(&selection.rows);
        }
        // Whole rows were copied with their hidden cells, and each must land in its own column.
        if from.slot == 0 && width_of(values) == self.names.len() && self.hidden_columns() > 0 {
            room.columns = (0..self.names.len()).collect();
            selection.columns.clone_from(&room.columns);
        }

        match (values, &selection.rows[..], &selection.columns[..]) {
            ([line], [row], [column]) if line.len() == 1 => {
                Ok(records::type_in(self.document(), *row, *column, &line[0]).labelled("paste"))
            }
            _ => blocks::paste(self.document(), values, &selection, &room),
        }
    }
}

fn width_of(values: &[Vec<String>]) -> usize {
    values.iter().map(Vec::len).max().unwrap_or(1)
}
