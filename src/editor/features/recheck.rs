//! Reads the profile, the folder of objects and the vocabularies again, and checks the sheet against them.

use crate::document::{Document, Refreshed};
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature};
use crate::editor::{Alert, Effect, Job, State};
use std::path::Path;

const AWAITED: Job = Job::holding("Checking the sheet again");
/// Its result is used only if the document has not changed meanwhile. Otherwise it is begun again.
const ASIDE: Job = Job {
    name: AWAITED.name,
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};

type Then = Box<dyn FnOnce(&mut State)>;

/// A check of a large sheet that nobody is waiting for.
#[derive(Default)]
pub(super) struct Rechecking {
    is_due: bool,
    then: Vec<Then>,
}

impl Feature for Rechecking {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => begin_aside(state),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

pub(super) fn recheck(state: &mut State) {
    match state.document() {
        Some(document) if document.is_large() && !state.is_awaited() => recheck_aside(state),
        _ => recheck_then(state, |_| {}),
    }
}

/// `then` is not called if no sheet is open.
pub(super) fn recheck_then(state: &mut State, then: impl FnOnce(&mut State) + 'static) {
    let Some(document) = state.document() else { return };
    if document.is_large() && !state.is_awaited() {
        state.feature_mut::<Rechecking>().then.push(Box::new(then));
        return recheck_aside(state);
    }

    let (refresh, is_large) = (document.refresher(), document.is_large());
    let take_in = |state: &mut State, refreshed| {
        take_refreshed(state, refreshed);
        then(state);
    };

    if is_large {
        state.spawn(AWAITED, |_| refresh(), take_in);
    } else {
        take_in(state, refresh());
    }
}

/// Like [`recheck`], but never keeps the user waiting.
pub(super) fn recheck_aside(state: &mut State) {
    state.feature_mut::<Rechecking>().is_due = true;
}

fn begin_aside(state: &mut State) {
    if state.is_held() || state.jobs.has(ASIDE) || !std::mem::take(&mut state.feature_mut::<Rechecking>().is_due) {
        return;
    }
    let Some(document) = state.document() else { return };
    let (refresh, revision, source) =
        (document.refresher(), document.revision(), document.source().map(Path::to_owned));

    state.spawn(
        ASIDE,
        |_| refresh(),
        move |state, refreshed| {
            let is_as_it_was =
                |document: &Document| document.revision() == revision && document.source() == source.as_deref();
            if state.feature::<Rechecking>().is_due || !state.document().is_some_and(is_as_it_was) {
                // Freeing a large sheet's findings takes longer than a frame.
                std::thread::spawn(move || drop(refreshed));
                return recheck_aside(state);
            }
            take_refreshed(state, refreshed);
            take_next_step(state);
        },
    );
}

/// One at a time, since a step may hold the document or outdate the check. Any others wait for another check.
fn take_next_step(state: &mut State) {
    let rechecking = state.feature_mut::<Rechecking>();
    if !rechecking.then.is_empty() {
        let then = rechecking.then.remove(0);
        rechecking.is_due = !rechecking.then.is_empty();
        then(state);
    }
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
