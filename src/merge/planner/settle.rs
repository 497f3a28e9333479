//! Decides which of my rows are still the records that they were.

use super::Planner;
use crate::merge::likeness::Likeness;
use crate::merge::titles::alike;

impl Planner<'_> {
    /// Leaves my rows linked only to records that they can be taken for. The others count as deleted and added.
    pub(super) fn settle_links(&mut self) {
        for row in 0..self.to_mine.rows.len() {
            let Some(mine) = self.to_mine.rows[row] else { continue };
            if self.is_dispute_over_one_cell(row) {
                for pair in [&mut self.to_mine.rows[row], &mut self.to_theirs.rows[row]].into_iter().flatten() {
                    pair.likeness = Likeness::Sure;
                }
            } else if !mine.likeness.is_same_record()
                || self.was_begun_afresh(row, mine.row)
                || self.was_typed_over_while_edited(row, mine.row)
            {
                self.to_mine.rows[row] = None;
            } else if self.was_filled_in_twice(row, mine.row) {
                (self.to_mine.rows[row], self.to_theirs.rows[row]) = (None, None);
            }
        }
    }

    /// Both sides changed the same single cell. Whether or not it is still one record, the
    /// choice of that cell is the choice between their whole row and mine, so nothing can be mixed.
    fn is_dispute_over_one_cell(&self, row: usize) -> bool {
        let (Some(mine), Some(theirs)) = (self.to_mine.rows[row], self.to_theirs.rows[row]) else { return false };
        let both = [mine.likeness, theirs.likeness];
        if both == [Likeness::Sure; 2] || both.contains(&Likeness::Unsure) {
            return false;
        }
        let [column] = self.my_edits(mine.row, Some(row))[..] else { return false };
        let their_edits = self.to_theirs.changed_columns(self.base.sheet, self.theirs.sheet, row);
        self.base_columns[column].is_some_and(|column| their_edits == [column])
    }

    /// What is typed into a blank row is a new record.
    fn was_begun_afresh(&self, row: usize, my_row: usize) -> bool {
        self.base.sheet.rows()[row].is_blank() && !self.mine.sheet.rows()[my_row].is_blank()
    }

    /// I may have put another object in a row, as a paste does, so what they wrote in it might not belong there.
    fn was_typed_over_while_edited(&self, row: usize, my_row: usize) -> bool {
        let Some(their_row) = self.to_theirs.same_record(row) else { return false };
        let (was, mine, theirs) =
            (self.base.known_by(row), self.mine.known_by(my_row), self.theirs.known_by(their_row));

        let is_new = |was, mine, theirs| disagree(was, mine) && disagree(theirs, mine);
        // A file is often renamed along with its identifier, so the title must be among them.
        let is_retitled = is_new(was.title, mine.title, theirs.title);
        is_retitled
            && (is_new(was.id, mine.id, theirs.id) || is_new(was.file, mine.file, theirs.file))
            && self.they_edited(row, their_row)
    }

    /// A row that stood ready with no title or file, and that each side filled in for a different object.
    fn was_filled_in_twice(&self, row: usize, my_row: usize) -> bool {
        let Some(their_row) = self.to_theirs.rows[row].map(|pair| pair.row) else { return false };
        let (was, mine, theirs) =
            (self.base.known_by(row), self.mine.known_by(my_row), self.theirs.known_by(their_row));

        let stood_ready = was.title.is_empty() && was.file.is_empty();
        stood_ready && (disagree(mine.title, theirs.title) || disagree(mine.file, theirs.file))
    }

    /// For each of my rows, the one that it was.
    pub(super) fn base_rows(&self) -> Vec<Option<usize>> {
        let mut base_rows = vec![None; self.mine.sheet.rows().len()];
        for (row, pair) in self.to_mine.rows.iter().enumerate() {
            if let Some(pair) = pair {
                base_rows[pair.row] = Some(row);
            }
        }
        base_rows
    }
}

/// Whether both say something, and one is not merely the other corrected.
fn disagree(a: &str, b: &str) -> bool {
    !a.is_empty() && !b.is_empty() && a != b && !alike(a, b)
}
