//! What became of each row and column when a file was replaced.

use super::columns::pair_columns;
use super::identity::Identity;
use super::links::Links;
use super::past::Past;
use super::records::pair_records;
use super::sides::Sides;
use crate::sheet::{RowId, Sheet};
use foldhash::HashSet;

/// What became of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    At(usize),
    /// It cannot be told from its look-alikes, one of which stands in its place, so no text went with it.
    StoodInFor,
    Gone,
}

/// A sheet before and after its file was replaced.
pub(super) struct Replacement {
    pub before: Sheet,
    pub after: Sheet,
    /// For each row of `before`.
    pub fates: Vec<Fate>,
    /// For each column of `before`, its counterpart in `after`.
    pub columns: Vec<Option<usize>>,
    shares_ids: bool,
}

impl Replacement {
    /// For two states of one document, in which a row id is one record.
    pub fn by_descent(before: &Sheet, after: &Sheet, past: &Past, identity: &Identity) -> Self {
        let positions = after.positions();
        let fate = |id| positions.get(id).copied().map_or(Fate::Gone, Fate::At);
        let fates = before.rows().iter().map(|row| fate(&row.id)).collect();
        let columns = pair_columns(before, after);

        Self { before: before.clone(), after: after.clone(), fates, columns, shares_ids: true }
            .follow_strays(past, identity)
    }

    /// For a `before` that was read apart, whose row ids mean nothing.
    pub fn by_content(before: &Sheet, after: &Sheet, past: &Past, identity: &Identity) -> Self {
        let links = Links::by_content(before, after, identity);
        let fates = (0..before.rows().len()).map(|row| links.same_record(row).map_or(Fate::Gone, Fate::At)).collect();

        Self { before: before.clone(), after: after.clone(), fates, columns: links.columns, shares_ids: false }
            .follow_strays(past, identity)
    }

    /// Looks among the rows that arrived for the records that a merge could not be sure of.
    fn follow_strays(mut self, past: &Past, identity: &Identity) -> Self {
        let followed: HashSet<usize> = (0..self.fates.len()).filter_map(|row| self.row_after(row)).collect();
        let gone = self.before.records().map(|(row, _)| row).filter(|row| self.fates[*row] == Fate::Gone).collect();
        let arrived = self.after.body().filter(|row| !followed.contains(row)).collect();

        let sides = Sides::new(&self.before, &self.after, &self.columns, identity);
        for (row, pair) in pair_records(&sides, gone, arrived).into_iter().enumerate() {
            if let Some(pair) = pair {
                self.fates[row] = self.fate_of_stray(&sides, past, row, pair.row);
            }
        }
        self
    }

    /// An old row that has the record's identifier, or all the rest of its text, is that record as it used to be.
    fn fate_of_stray(&self, sides: &Sides, past: &Past, row: usize, nearest: usize) -> Fate {
        let is_kept = |column: usize| self.columns[column].is_some() || self.before.cell(row, column).is_empty();
        let same_id = !sides.old.id(row).is_empty() && sides.old.id(row) == sides.new.id(nearest);
        let same_text =
            sides.old.apart_from_id(row) == sides.new.apart_from_id(nearest) && (0..self.before.width()).all(is_kept);

        if same_id != same_text && past.had_record(nearest) {
            Fate::At(nearest)
        } else if same_text {
            Fate::StoodInFor
        } else {
            Fate::Gone
        }
    }

    pub fn row_after(&self, row: usize) -> Option<usize> {
        if let Fate::At(after) = self.fates[row] { Some(after) } else { None }
    }

    /// The ids that a row of `before` has had in the document, the latest first.
    pub fn ids_of(&self, row: usize) -> impl Iterator<Item = RowId> {
        let after = self.row_after(row).map(|after| self.after.rows()[after].id);
        after.into_iter().chain(self.shares_ids.then(|| self.before.rows()[row].id))
    }
}

/// Every loss refers to one of these, so the sheets are left out.
impl std::fmt::Debug for Replacement {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Replacement").finish_non_exhaustive()
    }
}
