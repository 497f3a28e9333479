//! Adding, deleting, moving and grouping rows.

use super::Workspace;
use crate::base::failure::Result;
use crate::base::text::count;
use crate::document::{Edit, Place};
use crate::editor::command::Spot;
use crate::edits::{blocks, records};
use crate::sheet::Change;
use crate::view::{Line, Nesting};

impl Workspace {
    /// The index just under the selection, or the end of a sheet that shows nothing.
    fn under_selection(&self) -> usize {
        let last = self.selection().rows.into_iter().max();
        last.map_or(self.document().sheet().rows().len(), |last| last + 1)
    }

    pub(in crate::editor) fn add_record(&mut self) {
        let at = self.under_selection();
        self.apply(records::insert_records(self.document(), at, 1));
        self.go_to_new_record(at);
    }

    pub(in crate::editor) fn insert_above(&mut self) {
        let rows = self.selection().rows;
        let Some(&at) = rows.first() else { return };
        self.apply(records::insert_records(self.document(), at, rows.len()));
        self.go_to_new_record(at);
    }

    pub(in crate::editor) fn duplicate(&mut self) {
        let at = self.under_selection();
        self.apply(records::duplicate(self.document(), &self.selection().rows));
        self.show_record(Place::row(at));
    }

    pub(in crate::editor) fn delete_rows(&mut self) {
        let rows = self.selection().rows;
        let orphans = self.families(self.selected_lines()).len() - rows.len();
        self.apply(blocks::remove_rows(&rows));
        self.reveal = Some(self.cursor);

        let mut deleted = count(rows.len(), "row");
        if orphans > 0 {
            deleted += &format!(", which leaves {} without a parent", count(orphans, "part"));
        }
        self.say(format!("Deleted {deleted}. Undo brings {} back.", if rows.len() == 1 { "it" } else { "them" }));
    }

    /// The rows on these lines with their children, folded or not, in file order.
    fn families(&self, lines: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut rows = Vec::new();
        for line in lines {
            let Some(index) = self.index_at(line) else { continue };
            rows.push(index);
            if matches!(self.view.nesting(Line(line)), Nesting::Parent { .. }) {
                rows.extend(records::children(self.document(), &self.document().sheet().rows()[index]));
            }
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    fn is_child(&self, line: usize) -> bool {
        self.view.nesting(Line(line)) == Nesting::Child
    }

    /// A family moves, and is passed, as one. Children move only among themselves.
    pub(in crate::editor) fn move_rows(&mut self, step: isize) {
        let lines = self.lines();
        let among_children = self.is_child(*lines.start());
        let is_peer = |line: &usize| among_children || !self.is_child(*line);
        let neighbour = match step {
            ..0 => (0..*lines.start()).rfind(is_peer),
            0.. => (lines.end() + 1..self.view.len()).find(is_peer),
        };
        let passed = self.families(neighbour.filter(|line| self.is_child(*line) == among_children));
        let (Some(first), Some(last)) = (passed.first(), passed.last()) else { return };
        let before = if step < 0 { *first } else { last + 1 };

        let (height, slot) = (self.reach.line as isize - self.cursor.line as isize, self.reach.slot);
        self.apply(blocks::move_rows(self.document(), &self.families(lines), before));
        self.move_to(Spot { line: self.cursor.line.saturating_add_signed(height), slot }, true);
    }

    /// Rows that the filter hides keep their places.
    pub(in crate::editor) fn keep_order(&mut self) {
        let mut sorted = self.rows_shown().into_iter();
        let shown: foldhash::HashSet<usize> = sorted.clone().collect();
        let body = self.document().sheet().body();
        let order = body.filter_map(|row| if shown.contains(&row) { sorted.next() } else { Some(row) }).collect();

        self.view.query.sort.clear();
        self.apply(Edit::new("reordering the file", [Change::OrderRows(order)]));
    }

    pub(super) fn group(&mut self, id: &str, title: &str) -> Result<()> {
        let rows = self.selection().rows;
        self.apply(records::group(self.document(), &rows, id, title)?);
        self.go_to(Place { row: rows.into_iter().min(), column: None });
        Ok(())
    }

    pub(in crate::editor) fn fold_family(&mut self) {
        let parent = (0..=self.cursor.line).rfind(|line| !self.is_child(*line)).unwrap_or(0);
        self.move_to(Spot { line: parent, ..self.cursor }, false);
        self.toggle_fold(parent);
    }

    pub(super) fn toggle_fold(&mut self, line: usize) {
        if let (Some(id), Nesting::Parent { .. }) = (self.view.id(Line(line)), self.view.nesting(Line(line)))
            && !self.view.query.folded.remove(&id)
        {
            self.view.query.folded.insert(id);
        }
    }
}
