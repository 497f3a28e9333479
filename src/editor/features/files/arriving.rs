//! Putting one sheet away, and setting out another.

use crate::base::paths;
use crate::base::progress::Progress;
use crate::document::{Document, SheetPosition};
use crate::editor::features::sheet::navigation;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::Event;
use crate::editor::storage::{self, Store};
use crate::editor::{Alert, Effect, Job, Prompt, State, Task, Workspace, settings};
use crate::profile::Syntax;
use crate::vocab::gazetteer;
use std::path::PathBuf;

/// It removes only what a Placard that was killed left half written, so it can stop anywhere.
const CLEARING: Job = Job {
    name: "Clearing leftovers",
    is_shown: false,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtOnce,
};

/// Lets go of the open sheet, and of any unsaved work in it.
pub(in crate::editor) fn close(state: &mut State) {
    let is_stopped = |task: &&Task| task.job.on_leaving == OnLeaving::RollBack && task.job.reads != Reads::Files;
    let stopped = state.jobs.pending().filter(is_stopped).find_map(Task::label);
    if let Some(label) = stopped {
        state.say(format!("{label} was stopped."));
    }
    state.jobs.leave_the_sheet();
    if let Some(work) = state.work.take() {
        work.store.close();
    }

    // Any other prompt, and any button, is about the sheet that has gone.
    state.prompts.retain(|asked| matches!(asked.prompt, Prompt::Recovery(_) | Prompt::Message { .. }));
    state.notifications.retain(|notification| notification.outlives_the_sheet);
    state.effects.push(Effect::SheetChanged);
    state.tell_features(Event::SheetClosed);
}

pub(in crate::editor) fn arrive(state: &mut State, store: Store, alerts: Vec<Alert>) {
    close(state);
    let document = store.document();
    let layout = document.source().and_then(|path| state.settings.sheets.get(&settings::key(path))).cloned();
    if let Some(path) = document.source() {
        state.settings.note_opened(path);
    }
    state.watcher.watch_sheet(document);
    state.watcher.watch_surroundings(document);
    clear_leftovers(state, document);

    let fields = &document.schema().profile().fields;
    if fields.iter().any(|field| matches!(field.syntax, Syntax::Place | Syntax::TownAndState)) {
        std::thread::spawn(gazetteer::warm);
    }
    let wake = state.waker.clone();
    store.on_journal_fault(move || wake());

    let first = SheetPosition { row: document.sheet().records().next().map(|(index, _)| index), column: None };
    let work = state.work.insert(Workspace::new(store, layout.unwrap_or_default(), alerts));
    navigation::go_to_position(work, first);
}

fn clear_leftovers(state: &mut State, document: &Document) {
    let (collection, home) = (document.schema().around.collection.clone(), state.home.clone());
    let mut folders: Vec<PathBuf> = state.settings.exported_to.iter().map(PathBuf::from).collect();
    folders.extend(document.source().map(|path| paths::parent(path).to_owned()));
    let clear = move |_: &Progress| {
        storage::clear_leftovers(&collection, &folders);
        storage::clear_home_leftovers(&home);
    };
    state.spawn(CLEARING, clear, |_, ()| {});
}
