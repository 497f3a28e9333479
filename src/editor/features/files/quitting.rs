//! Ending, once every job that writes has finished or rolled back.

use super::arriving;
use crate::editor::features::window;
use crate::editor::state::{Event, Feature};
use crate::editor::{Effect, State};

/// Whether the window is waiting for such jobs.
#[derive(Default)]
pub(in crate::editor) struct Quitting(bool);

impl Feature for Quitting {
    fn on(state: &mut State, event: Event) {
        if event == Event::Updated {
            end_if_ready(state);
        }
    }
}

pub(in crate::editor) fn quit(state: &mut State) {
    arriving::close(state);
    state.jobs.leave_everything();
    state.notifications.clear();
    state.feature_mut::<Quitting>().0 = true;
}

fn end_if_ready(state: &mut State) {
    if !state.feature::<Quitting>().0 {
        return;
    }
    // The user has gone back to work, or a job has something to say that they must see first.
    if state.work.is_some() || !state.prompts.is_empty() || !state.notifications.is_empty() {
        state.feature_mut::<Quitting>().0 = false;
        return;
    }
    if state.tasks().chain(state.jobs.pending()).any(|task| task.job.is_shown) {
        return state.say("Placard will close as soon as this is done.");
    }

    state.feature_mut::<Quitting>().0 = false;
    state.jobs.stop_all();
    window::store_settings(state);
    state.jobs.stop_all();
    state.effects.push(Effect::Quit);
}
