//! The edits that can be undone and redone, and how the findings follow each step.

use super::edit::{Edit, Rename, SheetPosition};
use crate::rules::Checker;
use crate::sheet::{Row, Sheet, Step};

/// Which way to go through the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Undo => Self::Redo,
            Self::Redo => Self::Undo,
        }
    }
}

/// An edit in the history, which may be in force or undone.
pub struct UndoStep {
    pub label: String,
    pub place: SheetPosition,
    pub brought_in_a_file: bool,
    /// Applied last to first, these undo the edit, or redo it if it is undone.
    pub(super) steps: Vec<Step>,
    /// What those steps do to files.
    pub renames: Vec<Rename>,
    serial: u64,
}

#[derive(Default)]
pub(super) struct History {
    undo: Vec<UndoStep>,
    redo: Vec<UndoStep>,
    serials: u64,
    saved: Saved,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Saved {
    /// The file is as this edit left the sheet. Zero stands for the sheet as it was opened.
    At(u64),
    /// No amount of undoing gives what the file holds.
    Nowhere,
}

impl Default for Saved {
    fn default() -> Self {
        Self::At(0)
    }
}

impl History {
    fn current(&self) -> Saved {
        Saved::At(self.undo.last().map_or(0, |done| done.serial))
    }

    pub fn is_modified(&self) -> bool {
        self.current() != self.saved
    }

    pub fn set_saved(&mut self, is_saved: bool) {
        self.saved = if is_saved { self.current() } else { Saved::Nowhere };
    }

    pub fn next(&self, direction: Direction) -> Option<&UndoStep> {
        match direction {
            Direction::Undo => self.undo.last(),
            Direction::Redo => self.redo.last(),
        }
    }

    /// Enters an edit that has been made to a sheet of this width, with the steps that reverse it.
    pub fn enter(&mut self, edit: &Edit, width: usize, steps: Vec<Step>) {
        self.serials += 1;
        self.redo.clear();
        self.undo.push(UndoStep {
            label: edit.label.clone(),
            place: edit.place(width),
            brought_in_a_file: edit.brings_in_a_file(),
            renames: reversed(&edit.renames),
            serial: self.serials,
            steps,
        });
    }

    /// Moves the next edit to the other side, with the steps that would bring it back.
    pub fn turn(&mut self, direction: Direction, steps: Vec<Step>) {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undo, &mut self.redo),
            Direction::Redo => (&mut self.redo, &mut self.undo),
        };
        if let Some(done) = from.pop() {
            to.push(UndoStep { steps, renames: reversed(&done.renames), ..done });
        }
    }
}

fn reversed(renames: &[Rename]) -> Vec<Rename> {
    renames.iter().map(Rename::reversed).collect()
}

/// The rows that a step puts into the sheet; none if it replaces the whole.
fn rows_in(step: &Step) -> Option<Vec<Row>> {
    match step {
        Step::Replace(rows) | Step::Insert(rows) => Some(rows.iter().map(|(_, row)| row.clone()).collect()),
        Step::Remove(_) => Some(Vec::new()),
        Step::Whole(_) => None,
    }
}

/// Applies a step, brings the findings up to date, and returns the step's inverse.
pub(crate) fn apply_step(sheet: &mut Sheet, checker: &mut Checker, step: Step) -> Step {
    let body = sheet.body();
    let touches_header = matches!(&step, Step::Replace(rows) if rows.iter().any(|(index, _)| *index < body.start));
    let added = rows_in(&step);
    let inverse = sheet.apply(step);

    let same_columns = !touches_header && sheet.width() == checker.schema.width();
    match (added, rows_in(&inverse)) {
        (Some(added), Some(removed)) if same_columns => checker.update(sheet, &removed, &added),
        _ => *checker = Checker::new(sheet, checker.schema.around.clone()),
    }
    inverse
}
