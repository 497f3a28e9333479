//! Ties one side of a merge to the sheet that both sides started from.

use super::columns::pair_columns;
use super::identity::Identity;
use super::likeness::Likeness;
use super::records::{Pair, pair_all, pair_identical, pair_records};
use super::sides::Sides;
use crate::sheet::Sheet;

/// What each row and column of the starting point has become on one side.
#[derive(Default)]
pub(super) struct Links {
    pub rows: Vec<Option<Pair>>,
    pub columns: Vec<Option<usize>>,
}

impl Links {
    /// For a sheet that was read apart from `base`.
    pub fn by_content(base: &Sheet, side: &Sheet, identity: &Identity) -> Self {
        let columns = pair_columns(base, side);
        Self { rows: pair_all(&Sides::new(base, side, &columns, identity)), columns }
    }

    /// For a sheet that was made from `base` by changes, so that a row id in both is one record.
    pub fn by_descent(base: &Sheet, side: &Sheet, identity: &Identity) -> Self {
        let columns = pair_columns(base, side);
        let (in_base, in_side) = (base.positions(), side.positions());
        let missing = base.body().filter(|row| !in_side.contains_key(&base.rows()[*row].id)).collect();
        let unknown = side.body().filter(|row| !in_base.contains_key(&side.rows()[*row].id)).collect();

        // Restoring a version gives every row a new id, the header too. Otherwise an unknown row was added by hand, and
        // is not a deleted record however much it resembles one, unless it is the very same.
        let was_replaced = base.header().id != side.header().id;
        let pair = if was_replaced { pair_records } else { pair_identical };
        let mut rows = pair(&Sides::new(base, side, &columns, identity), missing, unknown);
        for row in base.body() {
            if let Some(found) = in_side.get(&base.rows()[row].id) {
                rows[row] = Some(Pair::new(*found, Likeness::Sure));
            }
        }
        Self { rows, columns }
    }

    /// The row that a record has become, unless it is gone or in doubt.
    pub fn same_record(&self, row: usize) -> Option<usize> {
        self.rows[row].filter(|pair| pair.likeness.is_same_record()).map(|pair| pair.row)
    }

    /// The columns of `base` in which a row's counterpart has other text.
    pub fn changed_columns(&self, base: &Sheet, side: &Sheet, row: usize) -> Vec<usize> {
        let Some(pair) = self.rows[row] else { return Vec::new() };
        let differs = |column: &usize| {
            self.columns[*column].is_some_and(|new| side.cell(pair.row, new) != base.cell(row, *column))
        };
        (0..self.columns.len()).filter(differs).collect()
    }
}
