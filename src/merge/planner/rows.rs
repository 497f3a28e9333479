//! Decides what becomes of each record: joined with theirs, kept apart, deleted, or asked about.

use super::Planner;
use super::cells::Rows;
use crate::merge::likeness::Likeness;
use crate::merge::plan::Slot;
use crate::merge::questions::Conflict;
use crate::merge::records::Pair;
use crate::sheet::Origin;
use foldhash::HashMap;

impl Planner<'_> {
    /// Their row for a record of the starting point, unless it is gone or in doubt.
    fn in_theirs(&self, base_row: usize) -> Option<Pair> {
        self.to_theirs.rows[base_row].filter(|pair| pair.likeness.is_same_record())
    }

    pub(super) fn place_my_rows(&mut self, base_rows: &[Option<usize>]) {
        let their_additions = self.their_additions();
        let twins = self.find_twins(&their_additions, base_rows);
        let by_id: HashMap<&str, usize> =
            their_additions.iter().map(|row| (self.theirs.known_by(*row).id, *row)).collect();

        let mut order = Vec::new();
        for row in self.mine.sheet.body() {
            let base = base_rows[row];
            if let Some((base, pair)) = base.and_then(|base| Some((base, self.in_theirs(base)?))) {
                self.join(base, row, pair);
                order.push(Slot::Theirs(pair.row));
            } else if let Some(twin) = twins[row] {
                self.carry_cells(Rows { base, mine: row, theirs: twin }, None);
                order.push(Slot::Theirs(twin));
            } else if self.keep_apart(row, base, &by_id) {
                order.push(Slot::Mine(row));
            }
        }

        let i_moved = !base_rows.iter().flatten().is_sorted();
        self.plan.rows.arrange(self.theirs.sheet.body(), &order, i_moved);
    }

    /// Carries my edits to a record that both sides still have, asking first if it was hard to follow.
    fn join(&mut self, base: usize, row: usize, theirs: Pair) {
        let mut edits = self.my_edits(row, Some(base));
        edits.retain(|column| self.mine.sheet.cell(row, *column) != self.their_cell(theirs.row, *column));

        let mine_moved = self.to_mine.rows[base].is_some_and(|mine| mine.likeness == Likeness::Likely);
        let is_in_doubt = theirs.likeness == Likeness::Likely || mine_moved && self.they_edited(base, theirs.row);
        let question = (is_in_doubt && !edits.is_empty()).then(|| {
            let (record, found) = (self.mine.describe(row), self.theirs.describe(theirs.row));
            self.ask(Conflict::record_moved(&record, &found, &self.describe_edits(row, &edits)))
        });
        self.carry_cells(Rows { base: Some(base), mine: row, theirs: theirs.row }, question);
    }

    /// Whether a row that only I have may stay. One that I did not touch goes the way of the file.
    fn keep_apart(&mut self, row: usize, base: Option<usize>, their_additions: &HashMap<&str, usize>) -> bool {
        let record = self.mine.describe(row);
        let conflict = if let Some(base) = base {
            let edits = self.my_edits(row, Some(base));
            if edits.is_empty() {
                return false;
            }
            let edits = self.describe_edits(row, &edits);
            match self.to_theirs.rows[base] {
                Some(nearest) => Conflict::record_in_doubt(&record, &self.theirs.describe(nearest.row), &edits),
                None => Conflict::record_they_deleted(&record, &edits),
            }
        } else {
            let id = self.mine.known_by(row).id;
            let Some(other) = their_additions.get(id).filter(|_| !id.is_empty()) else { return true };
            Conflict::one_id_for_two(&record, &self.theirs.describe(*other))
        };

        let question = self.ask(conflict);
        self.plan.rows.disputed.insert(row, question);
        true
    }

    /// Whether they changed a record, in an old column or a new one.
    pub(super) fn they_edited(&self, base: usize, their_row: usize) -> bool {
        let their_row = &self.theirs.sheet.rows()[their_row];
        let in_old_columns = self.to_theirs.columns.iter().flatten();
        let filled_in_old = in_old_columns.filter(|column| !their_row.cell(**column).trim().is_empty()).count();
        their_row.filled() > filled_in_old
            || !self.to_theirs.changed_columns(self.base.sheet, self.theirs.sheet, base).is_empty()
    }

    /// Deletes from theirs the records that I deleted.
    pub(super) fn delete_rows(&mut self) {
        for row in 0..self.to_mine.rows.len() {
            let (None, Some(theirs)) = (self.to_mine.rows[row], self.to_theirs.rows[row]) else { continue };
            if self.plan.origins[theirs.row] != Origin::New {
                continue;
            }
            if theirs.likeness.is_same_record() {
                self.plan.origins[theirs.row] = Origin::Deleted(self.base.sheet.rows()[row].id);
            }

            let record = self.base.describe(row);
            let conflict = if theirs.likeness == Likeness::Sure {
                self.they_edited(row, theirs.row).then(|| Conflict::record_i_deleted(&record))
            } else {
                Some(Conflict::deletion_in_doubt(&record, &self.theirs.describe(theirs.row)))
            };
            let question = conflict.map(|conflict| self.ask(conflict));
            self.plan.rows.deleted.insert(theirs.row, question);
        }
    }
}
