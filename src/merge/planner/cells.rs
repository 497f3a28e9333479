//! Carries my cells into a row of theirs.

use super::Planner;
use crate::base::text::{count, listed, quoted};
use crate::merge::plan::{CarriedCell, Slot};
use crate::merge::questions::{Conflict, Question};
use crate::sheet::Origin;

/// How many of my edits a question spells out, to stay on a line or two.
const EDITS_SHOWN: usize = 2;

/// One record's row in each sheet.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    /// None if both sides added it.
    pub base: Option<usize>,
    pub mine: usize,
    pub theirs: usize,
}

impl<'a> Planner<'a> {
    /// What one of my cells held at the start.
    fn was(&self, base_row: Option<usize>, my_column: usize) -> &'a str {
        base_row.zip(self.base_columns[my_column]).map_or("", |(row, column)| self.base.sheet.cell(row, column))
    }

    pub(super) fn i_changed(&self, my_row: usize, base_row: Option<usize>, my_column: usize) -> bool {
        self.mine.sheet.cell(my_row, my_column) != self.was(base_row, my_column)
    }

    /// My columns in which I changed a record.
    pub(super) fn my_edits(&self, my_row: usize, base_row: Option<usize>) -> Vec<usize> {
        (0..self.mine.sheet.width()).filter(|column| self.i_changed(my_row, base_row, *column)).collect()
    }

    pub(super) fn their_cell(&self, their_row: usize, my_column: usize) -> &'a str {
        self.plan.my_columns[my_column].theirs().map_or("", |column| self.theirs.sheet.cell(their_row, column))
    }

    /// Completes "with your …".
    pub(super) fn describe_edits(&self, my_row: usize, columns: &[usize]) -> String {
        let describe = |column: &usize| match self.mine.sheet.cell(my_row, *column) {
            "" => format!("emptied {}", self.mine.names[*column]),
            text => format!("{} {}", self.mine.names[*column], quoted(text)),
        };
        let mut edits: Vec<String> = columns.iter().take(EDITS_SHOWN).map(describe).collect();
        if columns.len() > EDITS_SHOWN {
            edits.push(count(columns.len() - EDITS_SHOWN, "other change"));
        }
        listed(&edits, "and")
    }

    /// The names of the columns, and the row of mappings under them where both sides have one.
    pub(super) fn carry_headers(&mut self) {
        let mut in_base = self.base.sheet.header_rows();
        for (mine, theirs) in self.mine.sheet.header_rows().zip(self.theirs.sheet.header_rows()) {
            self.carry_cells(Rows { base: in_base.next(), mine, theirs }, None);
        }
    }

    /// Takes two rows as one record. Nothing is written unless `record_question`, if any, is answered for my side.
    pub(super) fn carry_cells(&mut self, rows: Rows, record_question: Option<Question>) {
        self.plan.origins[rows.theirs] = Origin::Row(rows.mine);

        for column in 0..self.mine.sheet.width() {
            let (was, mine) = (self.was(rows.base, column), self.mine.sheet.cell(rows.mine, column));
            let theirs = self.their_cell(rows.theirs, column);
            let is_shared = matches!(self.plan.my_columns[column], Slot::Theirs(_));
            if mine == theirs || is_shared && self.has_base && mine == was {
                continue;
            }

            let is_conflict = is_shared && (!self.has_base || theirs != was);
            let cell_question = is_conflict.then(|| {
                self.ask(Conflict::new(&self.mine.describe(rows.mine), &self.mine.names[column], mine, theirs))
            });
            self.plan.cells.push(CarriedCell {
                my_row: rows.mine,
                my_column: column,
                their_row: rows.theirs,
                record_question,
                cell_question,
            });
        }
    }
}
