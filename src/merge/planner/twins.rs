//! Finds the records that both sides added.

use super::Planner;
use crate::merge::likeness::Likeness;
use crate::merge::records::{Pair, pair_records};
use crate::merge::sides::Sides;
use foldhash::HashSet;

impl Planner<'_> {
    /// Their rows that are no record of the starting point, as far as can be told.
    pub(super) fn their_additions(&self) -> Vec<usize> {
        let known: HashSet<usize> =
            (0..self.to_theirs.rows.len()).filter_map(|row| self.to_theirs.same_record(row)).collect();
        self.theirs.sheet.body().filter(|row| !known.contains(row)).collect()
    }

    /// Looks among their additions for the rows that I added or edited and that have no counterpart yet.
    pub(super) fn find_twins(&self, their_additions: &[usize], base_rows: &[Option<usize>]) -> Vec<Option<usize>> {
        let is_loose = |row: &usize| {
            base_rows[*row].is_none_or(|base| {
                self.to_theirs.same_record(base).is_none() && !self.my_edits(*row, Some(base)).is_empty()
            })
        };
        let columns: Vec<Option<usize>> = self.plan.my_columns.iter().map(|slot| slot.theirs()).collect();
        let sides = Sides::new(self.mine.sheet, self.theirs.sheet, &columns, self.identity);
        let pairs = pair_records(&sides, self.mine.sheet.body().filter(is_loose).collect(), their_additions.to_vec());

        let twin = |(row, pair): (usize, Option<Pair>)| {
            let pair = pair?;
            // An old record that could not be followed is only found again in a row that is just as I made it.
            let may_be_twin = base_rows[row].is_none() || pair.testimony.is_none();
            (may_be_twin && self.is_twin(row, &pair)).then_some(pair.row)
        };
        pairs.into_iter().enumerate().map(twin).collect()
    }

    /// Whether a row of mine and one of theirs, with no common past, are one record.
    fn is_twin(&self, row: usize, twin: &Pair) -> bool {
        if self.has_base {
            // Nobody corrected a title that did not exist, so here a likeness between titles counts for nothing.
            let (mine, theirs) = (self.mine.known_by(row).title, self.theirs.known_by(twin.row).title);
            let titles_agree = mine == theirs || mine.is_empty() || theirs.is_empty();
            let is_one = twin.testimony.is_none_or(|testimony| testimony.is_one_addition());
            return twin.likeness.is_same_record() && titles_agree && is_one;
        }

        // Every differing cell will be asked about, so it takes less.
        let differs = |column: &usize| {
            let is_shared = self.plan.my_columns[*column].theirs().is_some();
            is_shared && self.mine.sheet.cell(row, *column) != self.their_cell(twin.row, *column)
        };
        let differences = (0..self.mine.sheet.width()).filter(differs).count();
        twin.likeness.is_same_record() || differences == 0 || twin.likeness == Likeness::SameIdOnly && differences == 1
    }
}
