//! Taking in what something else has done to the file: check, merge, ask about conflicts, reload, and say what changed.

use super::restoring;
use crate::base::failure::{Failure, Result};
use crate::base::progress::Progress;
use crate::base::sync::drop_in_background;
use crate::document::{Edit, Fork};
use crate::editor::alert::CUT_OFF;
use crate::editor::apply::{apply_then, prepare};
use crate::editor::features::recheck;
use crate::editor::features::sheet::navigation;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Run};
use crate::editor::storage::{Incoming, Merging, OnDisk, Reloaded, Resolution, Sides, Update, replacement_by};
use crate::editor::{Alert, Job, Prompt, State, Workspace};
use crate::merge::{self, Merge};
use crate::sheet::Sheet;

/// It reads only the file. What it finds is merged with the sheet as that is by then.
const WATCHING: Job = Job {
    name: "Watching the file",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};
/// The same, while the user is being asked about conflicts that the file may no longer have.
const WATCHING_IN_QUESTION: Job = Job { lands: Lands::WhenPointerRests, ..WATCHING };
const CHECKING: Job = Job::holding("Looking at the file");
const MERGING: Job = Job::holding("Taking in the file's changes");

#[derive(Clone)]
pub enum ReloadCommand {
    /// Takes in whatever something else has done to the file.
    CheckDisk,
    /// Takes in a file that looks cut off, since the user says that it is whole.
    TakeIn(Incoming),
    FinishGitMerge,
    Resolve(Box<Resolution>),
}

/// How taking in the file ended, for a save that is waiting.
pub(super) enum Outcome {
    UpToDate { has_lost_work: bool },
    Spoilt { cause: String },
}

/// It is never called if the user leaves a conflict unanswered.
type Then = Option<Box<dyn FnOnce(&mut State, Outcome)>>;

/// What is to follow the conflicts that were last shown.
#[derive(Default)]
pub(in crate::editor) struct WaitingForAnswers(Then);

impl Feature for WaitingForAnswers {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => state.on_sheet(|work| work.store.note_offer(work.alerts.iter().any(Alert::is_an_offer))),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

impl Run for ReloadCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::CheckDisk => check_disk(state, None),
            Self::TakeIn(incoming) => take_in(state, incoming, None),
            Self::FinishGitMerge => finish_git_merge(state),
            Self::Resolve(resolution) => {
                let then = state.feature_mut::<WaitingForAnswers>().0.take();
                resolve(state, *resolution, then);
            }
        }
    }
}

/// Returns whether the watcher has seen anything.
pub(in crate::editor) fn notice_changes(state: &mut State) -> bool {
    if state.is_held() || state.work.is_none() {
        return false;
    }

    let sheet = state.watcher.sheet_has_changed();
    if sheet {
        watch(state);
    }
    let surroundings = state.openness() == Lands::AtPause && state.watcher.surroundings_have_changed();
    if surroundings {
        recheck::recheck(state);
    }
    sheet || surroundings
}

/// For work that makes its own check of the file, which would outdate an earlier one.
pub(super) fn stop_watching(state: &mut State) {
    state.jobs.cancel(WATCHING);
    state.jobs.cancel(WATCHING_IN_QUESTION);
}

/// Has the file checked again soon, changed or not.
pub(super) fn watch_again(state: &mut State) {
    state.document().inspect(|document| state.watcher.watch_sheet(document));
}

/// Checks the file while the user carries on.
fn watch(state: &mut State) {
    let Some(check) = state.work().and_then(|work| work.store.disk_check()) else { return };
    let (timing, in_question) = (state.timing, file_in_question(state));
    let check = move |progress: &Progress| check.run(timing, progress);
    stop_watching(state);
    if in_question.is_none() {
        state.spawn(WATCHING, check, |state, found| checked(state, found, None));
        return;
    }

    state.spawn(WATCHING_IN_QUESTION, check, move |state, found| {
        // Keys that were meant for the dialog must not reach the grid.
        if file_in_question(state) != in_question || state.attention.hands.are_typing {
            watch_again(state);
        } else if found.digest() != in_question {
            // The question is about what the file no longer holds. The user is here for whatever takes its place.
            state.prompts.pop();
            if state.feature_mut::<WaitingForAnswers>().0.take().is_some() {
                state.say("The file changed again, so the sheet has not been saved yet.");
            }
            state.attention.cause = state.attention.user();
            checked(state, found, None);
        }
    });
}

/// The digest of the file that the user is being asked about.
fn file_in_question(state: &State) -> Option<u64> {
    let Prompt::Conflicts(resolution) = &state.prompts.last()?.prompt else { return None };
    match &resolution.of {
        Merging::ChangedFile(incoming) => Some(incoming.digest),
        Merging::MarkersOnDisk(digest) => Some(*digest),
        Merging::MarkersInSheet => None,
    }
}

/// Checks the file while the user waits, perhaps to save.
pub(super) fn check_disk(state: &mut State, then: Then) {
    let Some(check) = state.work().and_then(|work| work.store.disk_check()) else { return };
    let timing = state.timing;
    stop_watching(state);
    state.prompts.retain(|asked| !matches!(asked.prompt, Prompt::Conflicts(_)));
    state.spawn(CHECKING, move |progress| check.run(timing, progress), |state, found| checked(state, found, then));
}

fn checked(state: &mut State, found: OnDisk, then: Then) {
    let Some(work) = &mut state.work else { return };
    work.alerts.retain(|alert| !alert.is_a_difference());
    work.store.set_gone(matches!(found, OnDisk::Gone | OnDisk::CutOff(_) | OnDisk::Unreadable(_)));

    let outcome = match found {
        OnDisk::Changed(incoming) => return take_in(state, incoming, then),
        OnDisk::UnfinishedMerge { sides, digest } => {
            return merge_sides(state, move || Ok(*sides), Merging::MarkersOnDisk(digest), then);
        }
        OnDisk::Same => Outcome::UpToDate { has_lost_work: false },
        OnDisk::Gone => {
            work.alerts.extend(then.is_none().then_some(Alert::Gone));
            Outcome::UpToDate { has_lost_work: false }
        }
        OnDisk::CutOff(incoming) => {
            work.alerts.push(Alert::CutOff(incoming.into()));
            Outcome::Spoilt { cause: CUT_OFF.into() }
        }
        OnDisk::Unreadable(cause) => {
            work.alerts.push(Alert::Unreadable(cause.clone()));
            Outcome::Spoilt { cause: cause.0 }
        }
    };
    if let Some(then) = then {
        then(state, outcome);
    }
}

fn take_in(state: &mut State, incoming: Incoming, then: Then) {
    let Some(reloading) = state.work().and_then(|work| work.store.reloading()) else { return };
    let merge =
        move |_: &Progress| Resolution { merge: reloading.merge(&incoming), of: Merging::ChangedFile(incoming) };
    state.spawn(MERGING, merge, |state, resolution| merged(state, resolution, then));
}

fn finish_git_merge(state: &mut State) {
    let Some(document) = state.document() else { return };
    let (sheet, options) = (document.sheet().clone(), document.options().read.clone());
    let read = move || {
        let bytes = sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
        Sides::read(&bytes, &options).unwrap_or_else(|| Err(Failure("The sheet has no conflict markers.".into())))
    };
    merge_sides(state, read, Merging::MarkersInSheet, None);
}

fn merge_sides(state: &mut State, read: impl FnOnce() -> Result<Sides> + Send + 'static, of: Merging, then: Then) {
    let Some(identity) = state.document().map(merge::identity) else { return };
    let merge = move |_: &Progress| {
        let Sides { ours, theirs, base } = read()?;
        Ok(Resolution { merge: Merge::between(&ours, &theirs, base.as_ref(), &identity), of })
    };
    state.attempt(MERGING, "The merge could not be read", merge, |state, resolution| merged(state, resolution, then));
}

fn merged(state: &mut State, resolution: Resolution, then: Then) {
    if resolution.merge.conflicts.is_empty() {
        return resolve(state, resolution, then);
    }
    // This stays if the user cancels, and is all that they get if they have moved on.
    if !matches!(resolution.of, Merging::MarkersInSheet) {
        state.on_sheet(|work| work.alerts.push(Alert::NotMerged));
    }
    if state.is_awaited() {
        state.open(Prompt::Conflicts(resolution.into()));
        if let Some(asked) = state.prompts.last_mut() {
            // The user asked for a save, and does not expect this.
            asked.gives_way = then.is_some();
        }
        state.feature_mut::<WaitingForAnswers>().0 = then;
    } else if then.is_some() {
        state.say("The sheet was not saved, since the file's changes must be merged first.");
    }
}

fn resolve(state: &mut State, Resolution { merge, of }: Resolution, then: Then) {
    let Some(work) = &mut state.work else { return };
    work.alerts.retain(|alert| !matches!(alert, Alert::NotMerged | Alert::UnfinishedMerge));
    match (of, work.store.reloading()) {
        (Merging::ChangedFile(incoming), Some(reloading)) => {
            let reload = move |_: &Progress| reloading.run(&merge, &incoming);
            state.spawn(MERGING, reload, |state, result| reloaded(state, result, then));
        }
        (Merging::MarkersOnDisk(digest), Some(_)) => {
            let resolved = move |_: &Progress| Incoming { sheet: merge.merged(), digest, is_as_written: false };
            state.spawn(MERGING, resolved, |state, incoming| take_in(state, incoming, then));
        }
        (Merging::ChangedFile(_) | Merging::MarkersOnDisk(_), None) => {}
        (Merging::MarkersInSheet, _) => {
            let replace =
                move |fork: &mut Fork, _: &Progress| replacement_by(&merge.merged()).map(|change| fork.add(change));
            prepare(state, Edit::new("finishing the merge", []), "The merge was not finished", replace, |state, ()| {
                state.on_sheet(|work| work.alerts.push(Alert::GitMergeResolved));
            });
        }
    }
}

fn reloaded(state: &mut State, mut reloaded: Reloaded, then: Then) {
    let Some(work) = state.work() else { return };
    if !state.is_awaited() && then.is_none() && !keeps_the_current_cell(work, reloaded.sheet()) {
        // What is typed next would replace whichever cell took its place.
        drop_in_background(reloaded);
        return state.on_sheet(|work| work.alerts.push(Alert::CurrentCellGone));
    }

    let alert = match reloaded.is_as_written {
        true => Alert::Reloaded {
            with_own_work: work.document().is_modified(),
            followed: reloaded.followed,
            before_saving: then.is_some(),
        },
        false => Alert::GitMergeResolved,
    };
    let (losses, current) = (std::mem::take(&mut reloaded.losses), work.address_at(work.cursor()));

    apply_then(state, Update::Reloaded(reloaded.into()), move |state| {
        let Some(work) = &mut state.work else { return };
        // The filter may no longer let the current record through, and what is typed next is meant for it.
        if current.cell(work.document()).is_some() && work.address_at(work.cursor()) != current {
            navigation::go_to(work, current);
        }
        work.alerts.retain(|alert| !alert.is_about_the_disk());
        work.alerts.push(alert);

        let has_lost_work = losses.iter().any(|loss| loss.wanted);
        restoring::note_losses(work, losses);
        if let Some(then) = then {
            then(state, Outcome::UpToDate { has_lost_work });
        }
    });
}

fn keeps_the_current_cell(work: &Workspace, sheet: &Sheet) -> bool {
    let Some(current) = work.row() else { return true };
    let has_column = sheet.column(work.column_id(work.column())).is_some()
        || sheet.column_names().contains(&work.names[work.column()]);
    has_column && (sheet.rows().iter().any(|row| row.id == current.id) || has_its_namesake_there(work, sheet))
}

/// A merge may take a retitled record for a new one. To the user it is the same, in the same place.
fn has_its_namesake_there(work: &Workspace, sheet: &Sheet) -> bool {
    let (Some(index), Some(column)) = (work.index(), work.document().schema().id) else { return false };
    let identifier = work.document().sheet().cell(index, column);
    !identifier.is_empty() && sheet.rows().get(index).is_some_and(|row| row.cell(column) == identifier)
}
