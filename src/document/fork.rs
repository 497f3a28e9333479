//! A change worked out on a copy of the sheet, so that another thread can do it while the original is drawn.
//!
//! `Document::fork` and `Document::catch_up` are quick. The document must not change between them.

use super::edit::Edit;
use super::history::Direction;
use super::origin::Origin;
use crate::rules::{Checker, Surroundings};
use crate::sheet::{Change, Sheet, Step};

/// One move in a document's history.
#[derive(Clone, Debug)]
pub enum Move {
    Apply(Edit),
    Cross(Direction),
}

/// A copy of a sheet that is making one move.
pub struct Fork {
    sheet: Sheet,
    around: Surroundings,
    origin: Origin,
    making: Move,
    /// For an undo or a redo, the steps to take, last first.
    crossing: Vec<Step>,
    inverses: Vec<Step>,
}

/// A move that has been made and checked.
pub struct Checked {
    pub(super) sheet: Sheet,
    pub(super) checker: Checker,
    pub(super) made: Move,
    pub(super) inverses: Vec<Step>,
}

impl Fork {
    pub(super) fn new(sheet: Sheet, around: Surroundings, origin: Origin, making: Move, crossing: Vec<Step>) -> Self {
        Self { sheet, around, origin, making, crossing, inverses: Vec::new() }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// Makes the move.
    pub fn run(mut self) -> Self {
        while let Some(step) = self.crossing.pop() {
            self.inverses.push(self.sheet.apply(step));
        }
        if let Move::Apply(edit) = &mut self.making {
            for change in std::mem::take(&mut edit.changes) {
                self.add(change);
            }
        }
        self
    }

    /// Makes one more change, as a part of the same edit.
    pub fn add(&mut self, change: Change) {
        let Move::Apply(edit) = &mut self.making else { return };
        if let Some(step) = self.sheet.plan(&change) {
            self.inverses.push(self.sheet.apply(step));
            edit.changes.push(change);
        }
    }

    /// Lists the folders again, after files in them were renamed.
    pub fn look_around(&mut self) {
        self.around = self.origin.surroundings(self.around.profile.clone());
    }

    pub fn check(self) -> Checked {
        let checker = Checker::new(&self.sheet, self.around);
        Checked { sheet: self.sheet, checker, made: self.making, inverses: self.inverses }
    }
}
