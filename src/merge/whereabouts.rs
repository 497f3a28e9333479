//! Finds the rows and columns from before a replacement in the sheet as it is by now.

use super::columns::{pair_by_name, pair_columns};
use super::identity::Identity;
use super::likeness::Likeness;
use super::records::{Pair, pair_records};
use super::replacement::Replacement;
use super::sides::Sides;
use crate::sheet::Sheet;

/// Where the sheet has what it had before a replacement.
pub(super) struct Whereabouts<'a> {
    pub replacement: &'a Replacement,
    pub sheet: &'a Sheet,
    pub rows: Vec<Option<usize>>,
    pub columns: Vec<Option<usize>>,
}

impl<'a> Whereabouts<'a> {
    pub fn find(replacement: &'a Replacement, sheet: &'a Sheet, identity: &Identity) -> Self {
        let positions = sheet.positions();
        let by_id = |row| replacement.ids_of(row).find_map(|id| positions.get(&id).copied());
        let rows = (0..replacement.before.rows().len()).map(by_id).collect();

        let mut found = Self { replacement, sheet, rows, columns: find_columns(replacement, sheet) };
        found.search_later_rows(identity);
        found
    }

    /// A record can come back under a new row id: with another file, an earlier version, or from a save read apart.
    fn search_later_rows(&mut self, identity: &Identity) {
        let Replacement { before, after, .. } = self.replacement;
        let missing = before.records().map(|(row, _)| row).filter(|row| self.rows[*row].is_none()).collect();
        let later = self.sheet.records().filter(|(_, row)| row.id.0 as usize >= after.id_limit());

        let sides = Sides::new(before, self.sheet, &self.columns, identity);
        let pairs = pair_records(&sides, missing, later.map(|(row, _)| row).collect());
        for (row, pair) in pairs.into_iter().enumerate() {
            if let Some(pair) = pair.filter(is_beyond_doubt) {
                self.rows[row] = Some(pair.row);
            }
        }
    }

    /// Whether a record is in the very row that it had, rather than in one that came later.
    pub fn has_own_row(&self, row: usize) -> bool {
        self.rows[row].is_some_and(|found| self.replacement.ids_of(row).any(|id| id == self.sheet.rows()[found].id))
    }

    /// What an old cell now holds; nothing if its row or column is gone.
    pub fn text(&self, row: usize, column: usize) -> &'a str {
        self.rows[row].zip(self.columns[column]).map_or("", |(row, column)| self.sheet.cell(row, column))
    }
}

/// A row that the user adds is often given a lost record's identifier, as the next free one, so that is not enough.
fn is_beyond_doubt(pair: &Pair) -> bool {
    match pair.testimony {
        Some(testimony) => pair.likeness == Likeness::Sure && testimony.is_more_than_chance(),
        None => pair.likeness.is_same_record(),
    }
}

/// A column that stayed is followed through any renaming. One that went is back if a new one has its name.
fn find_columns(replacement: &Replacement, sheet: &Sheet) -> Vec<Option<usize>> {
    let since = pair_columns(&replacement.after, sheet);
    let mut columns: Vec<Option<usize>> = replacement.columns.iter().map(|column| since[(*column)?]).collect();

    for (column, namesake) in pair_by_name(&replacement.before, sheet).into_iter().enumerate() {
        if columns[column].is_none() && !columns.contains(&namesake) {
            columns[column] = namesake;
        }
    }
    columns
}
