//! Reads the profile, the folder of objects and the vocabularies again, and checks the sheet against them.

use crate::base::sync::drop_in_background;
use crate::document::{Document, Refreshed};
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature};
use crate::editor::{Alert, Effect, Job, State};
use std::path::Path;

const HOLDING: Job = Job::holding("Checking the sheet again");
/// Its result is used only if the document has not changed meanwhile. Otherwise it is begun again.
const QUIET: Job = Job {
    name: HOLDING.name,
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};

/// A check of a large sheet that nobody is waiting for.
#[derive(Default)]
pub(super) struct Rechecking {
    is_due: bool,
}

impl Feature for Rechecking {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => begin_quietly(state),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

pub(super) fn recheck(state: &mut State) {
    match state.document() {
        Some(document) if document.is_large() && !state.is_awaited() => recheck_quietly(state),
        _ => recheck_then(state, |_| {}),
    }
}

/// A large sheet is held meanwhile, so that nothing comes between the check and `then`.
pub(super) fn recheck_then(state: &mut State, then: impl FnOnce(&mut State) + 'static) {
    let Some(document) = state.document() else { return };
    let (refresh, is_large) = (document.refresher(), document.is_large());
    let take_in = |state: &mut State, refreshed| {
        take_refreshed(state, refreshed);
        then(state);
    };

    if is_large {
        state.spawn(HOLDING, |_| refresh(), take_in);
    } else {
        take_in(state, refresh());
    }
}

/// Like [`recheck`], but never keeps the user waiting.
pub(super) fn recheck_quietly(state: &mut State) {
    state.feature_mut::<Rechecking>().is_due = true;
}

fn begin_quietly(state: &mut State) {
    if state.is_held() || state.jobs.has(QUIET) || !std::mem::take(&mut state.feature_mut::<Rechecking>().is_due) {
        return;
    }
    let Some(document) = state.document() else { return };
    let (refresh, revision, source) =
        (document.refresher(), document.revision(), document.source().map(Path::to_owned));

    state.spawn(
        QUIET,
        |_| refresh(),
        move |state, refreshed| {
            let is_as_it_was =
                |document: &Document| document.revision() == revision && document.source() == source.as_deref();
            if state.feature::<Rechecking>().is_due || !state.document().is_some_and(is_as_it_was) {
                drop_in_background(refreshed);
                return recheck_quietly(state);
            }
            take_refreshed(state, refreshed);
        },
    );
}

fn take_refreshed(state: &mut State, refreshed: Refreshed) {
    let Some(work) = &mut state.work else { return };
    let fault = work.store.take_refreshed(refreshed).err();
    work.alerts.retain(|alert| !matches!(alert, Alert::FaultyProfile { .. }));
    work.alerts.extend(fault.map(|cause| Alert::FaultyProfile { cause, is_first: false }));
    work.sync();

    state.watcher.watch_surroundings(work.document());
    state.effects.push(Effect::FilesChanged);
    state.tell_features(Event::Rechecked);
}
