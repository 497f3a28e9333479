//! Changes to one field of the current record, made by a button rather than by typing.

use super::typing;
use crate::editor::apply::{apply, apply_and};
use crate::editor::state::{Manner, Run};
use crate::editor::{Address, Part, State};
use crate::edits::{records, values};
use crate::sheet::ColumnId;
use crate::vocab::gazetteer::Point;

#[derive(Clone, Debug)]
pub enum CellCommand {
    /// Replaces a cell with a suggestion, which already includes anything being typed there.
    Put { column: ColumnId, text: String },
    /// Adds to a field that holds several values or prose, and replaces any other.
    AddValue { column: ColumnId, text: String },
    /// `position` is where the user saw the value.
    RemoveValue { column: ColumnId, position: usize, value: String },
    /// Sets both coordinates, to so many decimal places.
    Locate { point: Point, decimals: usize },
}

impl Run for CellCommand {
    fn run(self, state: &mut State) {
        let Some(work) = &mut state.work else { return };
        let Some(index) = work.index() else { return };
        match self {
            Self::Put { column, text } => {
                let Some(column) = work.column_of(column) else { return };
                typing::discard(work);
                let edit = records::type_in(work.document(), index, column, &text);
                apply(state, edit.labelled("a suggestion"));
            }
            Self::AddValue { column, text } => {
                let Some(column) = work.column_of(column) else { return };
                let edit = values::add_value(work.document(), index, column, &text);
                apply(state, edit);
            }
            Self::RemoveValue { column, position, value } => remove_value(state, index, column, position, &value),
            Self::Locate { point, decimals } => {
                let Some(latitude) = work.document().schema().latitude else { return };
                let pair = format!("{:.decimals$}, {:.decimals$}", point.north, point.east);
                let edit = records::type_in(work.document(), index, latitude, &pair);
                apply(state, edit.labelled("placing on the map"));
                state.say(format!("Placed row {} at {pair}.", index + 1));
            }
        }
    }

    fn manner(&self, state: &State) -> Manner {
        let typed_in = state.work().and_then(|work| work.draft.as_ref()?.address().column);
        match self {
            Self::Put { column, .. } if typed_in == Some(*column) => Manner::KeepsDraft,
            Self::Put { .. } | Self::AddValue { .. } | Self::RemoveValue { .. } | Self::Locate { .. } => {
                Manner::EndsDraft
            }
        }
    }
}

/// Committing a draft may have moved the value from where the user saw it.
fn remove_value(state: &mut State, index: usize, id: ColumnId, position: usize, value: &str) {
    let Some((document, column)) = state.work().and_then(|work| Some((work.document(), work.column_of(id)?))) else {
        return;
    };
    let values = values::of_field(document, index, column);
    let as_seen = Some(position).filter(|at| values.get(*at).is_some_and(|other| other == value));
    let Some(at) = as_seen.or_else(|| values.iter().position(|other| other == value)) else { return };

    apply_and(state, values::replace_value(document, index, column, at, Vec::new()), move |work| {
        // What is typed next fills the gap that a role leaves.
        if values::of_field(work.document(), index, column).get(at).is_some_and(String::is_empty) {
            work.move_to(work.position_of(Address::column(id)));
            typing::begin(work, Part::Value(at));
        }
    });
}
