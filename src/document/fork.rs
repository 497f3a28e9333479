//! A change worked out on a copy of the sheet, so that another thread can do it while the original is drawn.
//!
//! `Document::fork` and `Document::catch_up` are quick. The document must not change between them.

use super::edit::Edit;
use super::history::Direction;
use super::origin::Origin;
use crate::rules::{Checker, Surroundings};
use crate::sheet::{Change, Sheet, Step};

/// One step that a document takes, which is one line of its journal.
#[derive(Clone, Debug)]
pub enum Transaction {
    Edit(Edit),
    /// An undo or a redo.
    History(Direction),
}

impl From<Edit> for Transaction {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

impl From<Direction> for Transaction {
    fn from(direction: Direction) -> Self {
        Self::History(direction)
    }
}

/// A copy of a sheet that is making one transaction.
pub struct Fork {
    sheet: Sheet,
    around: Surroundings,
    origin: Origin,
    transaction: Transaction,
    /// For an undo or a redo, the steps to take, last first.
    steps: Vec<Step>,
    inverses: Vec<Step>,
}

/// A transaction that has been made and checked.
pub struct Checked {
    pub(super) sheet: Sheet,
    pub(super) checker: Checker,
    pub(super) made: Transaction,
    pub(super) inverses: Vec<Step>,
}

impl Checked {
    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }
}

impl Fork {
    pub(super) fn new(
        sheet: Sheet,
        around: Surroundings,
        origin: Origin,
        transaction: Transaction,
        steps: Vec<Step>,
    ) -> Self {
        Self { sheet, around, origin, transaction, steps, inverses: Vec::new() }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// Makes the transaction.
    pub fn run(mut self) -> Self {
        while let Some(step) = self.steps.pop() {
            self.inverses.push(self.sheet.apply(step));
        }
        if let Transaction::Edit(edit) = &mut self.transaction {
            for change in std::mem::take(&mut edit.changes) {
                self.add(change);
            }
        }
        self
    }

    /// Makes one more change, as a part of the same edit.
    pub fn add(&mut self, change: Change) {
        let Transaction::Edit(edit) = &mut self.transaction else { return };
        if let Some(step) = self.sheet.plan(&change) {
            self.inverses.push(self.sheet.apply(step));
            edit.changes.push(change);
        }
    }

    /// Lists the folders again, after files in them were renamed.
    pub fn reread_folders(&mut self) {
        self.around = self.origin.surroundings(self.around.profile.clone());
    }

    pub fn check(self) -> Checked {
        let checker = Checker::new(&self.sheet, self.around);
        Checked { sheet: self.sheet, checker, made: self.transaction, inverses: self.inverses }
    }
}
