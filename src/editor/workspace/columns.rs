//! Adding, renaming, deleting, moving and hiding columns.

use super::Workspace;
use crate::document::Place;
use crate::edits::blocks;

impl Workspace {
    /// To the right of the current one.
    pub(super) fn add_column(&mut self, name: String) {
        let at = self.column() + 1;
        self.apply(blocks::insert_columns(self.document(), at, &[name]));
        self.go_to(Place::column(at));
    }

    pub(in crate::editor) fn add_missing_columns(&mut self) {
        let first = self.names.len();
        self.apply(blocks::add_missing_columns(self.document()));
        self.go_to(Place::column(first));
    }

    pub(in crate::editor) fn delete_columns(&mut self) {
        self.apply(blocks::remove_columns(self.document(), &self.selection().columns));
    }

    /// Moves the current column past the next one shown.
    pub(in crate::editor) fn shift_column(&mut self, step: isize) {
        let neighbour = self.cursor.slot.checked_add_signed(step).and_then(|slot| self.columns.get(slot));
        if let Some(&to) = neighbour {
            self.move_column(self.column(), to);
        }
    }

    pub(super) fn move_column(&mut self, from: usize, to: usize) {
        self.apply(blocks::move_column(self.document(), from, to));
        self.go_to(Place::column(to));
    }

    pub(in crate::editor) fn hide_columns(&mut self) {
        for column in self.selection().columns {
            self.layout.hidden.insert(self.names[column].clone());
        }
    }
}
