//! Columns that either side added, deleted or moved.

use super::Planner;
use crate::merge::columns::{pair_by_name, reversed};
use crate::merge::plan::Slot;
use crate::merge::questions::Conflict;

impl Planner<'_> {
    /// `base_rows` gives, for each of my rows, the one that it was.
    pub(super) fn place_my_columns(&mut self, base_rows: &[Option<usize>]) {
        let (mine, theirs) = (self.mine.sheet, self.theirs.sheet);
        let their_base_columns = reversed(&self.to_theirs.columns, theirs.width());
        let mut order = Vec::new();

        for (column, namesake) in pair_by_name(mine, theirs).into_iter().enumerate() {
            let in_base = self.base_columns[column];
            let in_theirs = match in_base {
                Some(in_base) => self.to_theirs.columns[in_base],
                None => namesake.filter(|namesake| their_base_columns[*namesake].is_none()),
            };
            let slot = in_theirs.map_or(Slot::Mine(column), Slot::Theirs);
            self.plan.my_columns.push(slot);

            let they_deleted = in_base.is_some() && in_theirs.is_none();
            if they_deleted {
                if !mine.body().any(|row| self.i_changed(row, base_rows[row], column)) {
                    continue;
                }
                let question = self.ask(Conflict::column_they_deleted(&self.mine.names[column]));
                self.plan.columns.disputed.insert(column, question);
            }
            order.push(slot);
        }

        let i_moved = !self.base_columns.iter().flatten().is_sorted();
        self.plan.columns.arrange(0..theirs.width(), &order, i_moved);
    }

    pub(super) fn delete_columns(&mut self) {
        for column in 0..self.to_mine.columns.len() {
            if let (None, Some(in_theirs)) = (self.to_mine.columns[column], self.to_theirs.columns[column]) {
                let is_edited = self.they_wrote_in(column, in_theirs);
                let question = is_edited.then(|| self.ask(Conflict::column_i_deleted(&self.theirs.names[in_theirs])));
                self.plan.columns.deleted.insert(in_theirs, question);
            }
        }
    }

    /// Whether their column holds any text that the same record did not have there before.
    fn they_wrote_in(&self, in_base: usize, in_theirs: usize) -> bool {
        let (base, theirs) = (self.base.sheet, self.theirs.sheet);
        let mut before = vec![""; theirs.rows().len()];
        for (row, pair) in self.to_theirs.rows.iter().enumerate() {
            if let Some(pair) = pair {
                before[pair.row] = base.cell(row, in_base);
            }
        }
        theirs.body().any(|row| !["", before[row]].contains(&theirs.cell(row, in_theirs)))
    }
}
