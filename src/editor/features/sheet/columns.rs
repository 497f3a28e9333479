//! Adding, renaming, deleting, moving and hiding columns.

use super::navigation;
use crate::document::{Edit, SheetPosition};
use crate::editor::apply::apply_then;
use crate::editor::state::Run;
use crate::editor::{Effect, State, Workspace};
use crate::edits::blocks;
use crate::sheet::ColumnId;
use crate::view::Slot;

#[derive(Clone, Debug)]
pub enum ColumnCommand {
    /// To the right of the current one.
    Add(String),
    AddMissing,
    Rename {
        column: ColumnId,
        name: String,
    },
    Move {
        column: ColumnId,
        to: ColumnId,
    },
    /// Moves the current column past the next one shown.
    Shift(isize),
    DeleteSelected,
}

impl Run for ColumnCommand {
    fn run(self, state: &mut State) {
        let Some((edit, show)) = state.work().and_then(|work| self.plan(work)) else { return };
        apply_then(state, edit, move |state| {
            if let Some(column) = show {
                state.on_sheet(|work| navigation::go_to_position(work, SheetPosition::column(column)));
            }
        });
    }
}

impl ColumnCommand {
    /// The edit, and the column to show after it. None if its columns have gone.
    fn plan(self, work: &Workspace) -> Option<(Edit, Option<usize>)> {
        let document = work.document();
        let moving = |from, to| (blocks::move_column(document, from, to), Some(to));
        Some(match self {
            Self::Add(name) => (blocks::insert_columns(document, work.column() + 1, &[name]), Some(work.column() + 1)),
            Self::AddMissing => (blocks::add_missing_columns(document), Some(work.names.len())),
            Self::Rename { column, name } => (blocks::rename_column(document, work.column_of(column)?, &name), None),
            Self::Move { column, to } => moving(work.column_of(column)?, work.column_of(to)?),
            Self::Shift(step) => {
                let neighbour = Slot(work.cursor().slot.0.checked_add_signed(step)?);
                moving(work.column(), work.columns.get(neighbour)?)
            }
            Self::DeleteSelected => (blocks::remove_columns(document, &work.selected_block().columns), None),
        })
    }
}

pub(in crate::editor) fn hide(work: &mut Workspace) {
    for column in work.selected_block().columns {
        work.layout.hidden.insert(work.names[column].clone());
    }
}

pub(in crate::editor) fn fit(state: &mut State) {
    if let Some(work) = &state.work {
        let columns = work.selected_block().columns.into_iter().map(|column| work.column_id(column));
        state.effects.push(Effect::FitColumns(columns.collect()));
    }
}
