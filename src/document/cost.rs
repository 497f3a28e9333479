//! Whether a transaction can be made between two frames.

use crate::sheet::{Change, Sheet, Step};

/// Checking this many rows again takes several frames.
pub const MANY_ROWS: usize = 2000;

/// How many rows must be checked again after a change.
pub fn of_change(sheet: &Sheet, change: &Change) -> usize {
    // A new name or a new width binds the profile to the columns afresh.
    let is_in_the_body =
        |(row, column, _): &(usize, usize, String)| *row >= sheet.body().start && *column < sheet.header().width();
    match change {
        Change::Set(cells) if cells.iter().all(is_in_the_body) => cells.len(),
        Change::Set(cells) => cells.len().max(sheet.rows().len()),
        Change::InsertRows { rows, .. } => rows.len(),
        Change::ReturnRows(rows) => rows.len(),
        Change::RemoveRows(rows) => rows.len(),
        Change::OrderRows(_)
        | Change::Columns(_)
        | Change::MakePlain { .. }
        | Change::RemoveRowsAboveHeader
        | Change::Restore(..)
        | Change::Reload(_) => sheet.rows().len(),
    }
}

/// The same, for a step of an undo or a redo.
pub fn of_step(sheet: &Sheet, step: &Step) -> usize {
    match step {
        Step::Replace(rows) if rows.iter().any(|(index, _)| *index < sheet.body().start) => sheet.rows().len(),
        Step::Replace(rows) | Step::Insert(rows) => rows.len(),
        Step::Remove(indexes) => indexes.len(),
        Step::Whole(other) => other.rows().len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_or_a_stray_cell_costs_the_whole_sheet() {
        let sheet = Sheet::from_rows([["a", "b"], ["1", "2"], ["3", "4"]]);
        let cost = |row, column| of_change(&sheet, &Change::cell(row, column, "x"));
        assert_eq!([cost(1, 1), cost(0, 1), cost(1, 2)], [1, 3, 3]);
    }
}
