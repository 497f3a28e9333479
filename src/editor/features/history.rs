//! Undo and redo.

use super::files::{renaming, restoring};
use super::sheet::{navigation, salvage};
use crate::document::Direction;
use crate::editor::apply::apply_then;
use crate::editor::{Alert, State};

pub(super) fn step(state: &mut State, direction: Direction) {
    let Some(work) = state.work() else { return };
    let Some(step) = work.document().next(direction) else { return };
    let (label, position, is_of_a_reload) = (step.label.clone(), step.place, step.brought_in_a_file);
    let notice = match direction {
        Direction::Undo => format!("Undid {label}."),
        Direction::Redo => format!("Redid {label}."),
    };
    if !work.store.renames_of(&direction.into()).is_empty() {
        return renaming::ask_to_confirm(state, direction.into(), notice);
    }

    apply_then(state, direction, move |state| {
        salvage::follow_history(state, &label, direction);
        state.say(notice);
        let Some(work) = &mut state.work else { return };
        if is_of_a_reload {
            work.alerts.retain(|alert| !matches!(alert, Alert::Reloaded { .. } | Alert::ReloadUndone));
            work.alerts.extend((direction == Direction::Undo).then_some(Alert::ReloadUndone));
            restoring::note_losses(work, Vec::new());
            work.view.forget();
            work.sync();
        }
        navigation::show_change(work, position);
    });
}
