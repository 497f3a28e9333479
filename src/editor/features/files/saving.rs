//! Saving, and what to ask when it cannot be done as it is.

use super::outside::{self, Outcome};
use crate::base::log;
use crate::editor::apply::apply_then;
use crate::editor::features::comparing::CompareCommand;
use crate::editor::features::recheck;
use crate::editor::state::Run;
use crate::editor::storage::{Baseline, SaveError, Saved, Target};
use crate::editor::{Alert, Choice, Command, Job, Question, State, Wanted, settings};
use crate::edits::blocks;
use std::path::{Path, PathBuf};

const SAVING: Job = Job::holding("Saving");
const NOT_SAVED: &str = "The sheet was not saved";
const CONVERT: &str = "Convert the file to UTF-8?";
const SPOILT: &str = "The file has changed, and cannot be merged";
const STILL_OPEN: &str = "Your work is still open, and the file on disk has not been touched.";

#[derive(Clone)]
pub enum SaveCommand {
    To(Target, AfterSaving),
    /// Asks where.
    As(AfterSaving),
    AsUtf8(Target, AfterSaving),
}

/// What to do once a save has succeeded.
#[derive(Clone)]
pub enum AfterSaving {
    Stay,
    Run(Command),
    /// Like `Run`, unless the save has brought up something that the user must see first.
    Leave(Command),
}

impl AfterSaving {
    fn without_leaving(self) -> Self {
        if matches!(self, Self::Leave(_)) { Self::Stay } else { self }
    }
}

impl Run for SaveCommand {
    fn run(self, state: &mut State) {
        let Some(document) = state.document() else { return };
        match self {
            Self::To(target, after) => save(state, target, after),
            Self::As(after) => {
                let extension = if document.schema().around.tab_separated { "tsv" } else { "csv" };
                let wanted = Wanted::NewFile(format!("{}.{extension}", document.stem()));
                state.ask_for_file("Save the sheet as", wanted, move |path| {
                    Self::To(Target::Other(path), after.clone())
                });
            }
            Self::AsUtf8(target, after) => {
                apply_then(state, blocks::make_plain(document), |state| save(state, target, after));
            }
        }
    }
}

pub(in crate::editor) fn ask_to_save_first(state: &mut State, reason: &str, then: impl Into<Command>) {
    let save = SaveCommand::As(AfterSaving::Run(then.into()));
    state.ask(Question::new("Save the sheet first", reason).answer("Save the sheet…", save));
}

pub(super) fn ask_to_convert(state: &mut State, cause: &str, target: Target, after: AfterSaving) {
    let text = format!("{cause} Converting the file to UTF-8 keeps every letter, and is what CollectionBuilder needs.");
    let question = Question::new(CONVERT, text);
    state.ask(question.answer("Convert and save", SaveCommand::AsUtf8(target, after)));
}

fn save(state: &mut State, target: Target, after: AfterSaving) {
    let Some(saving) = state.work().map(|work| work.store.saving(&target)) else { return };
    for title in [NOT_SAVED, CONVERT, SPOILT] {
        state.withdraw(title);
    }
    outside::stop_watching(state);
    match saving {
        Ok(saving) => {
            state.spawn(
                SAVING,
                |_| saving.run(),
                |state, result| match result {
                    Ok(result) => saved(state, result, after),
                    Err(error) => not_saved(state, error, target, after),
                },
            );
        }
        Err(error) => not_saved(state, error, target, after),
    }
}

fn saved(state: &mut State, saved: Saved, after: AfterSaving) {
    let Some(work) = &mut state.work else { return };
    let workbook = work.document().workbook.as_ref().and(work.document().source()).map(settings::key);
    let displaced = saved.displaced().map(Path::to_owned);
    let has_moved = work.store.saved(saved);
    work.layout.saved_as = None;
    if let Some(workbook) = workbook {
        state.settings.sheets.entry(workbook).or_default().saved_as = work.document().source().map(settings::key);
    }

    let after = if displaced.is_some() { after.without_leaving() } else { after };
    note_written(state, displaced);
    if has_moved {
        recheck::recheck(state);
    }
    match after {
        AfterSaving::Stay => {}
        AfterSaving::Run(command) | AfterSaving::Leave(command) => state.run_next(command),
    }
}

/// `displaced` is where the save kept a change that something else made to the file in that very moment.
pub(super) fn note_written(state: &mut State, displaced: Option<PathBuf>) {
    let Some(work) = &mut state.work else { return };
    work.alerts.retain_mut(Alert::outlasts_a_save);
    if let Some(path) = work.document().source() {
        state.settings.note_opened(path);
    }
    state.watcher.watch_sheet(work.document());
    state.watcher.watch_surroundings(work.document());

    if let Some(path) = displaced {
        let text = format!("Your save is in the file, and the other version is kept as {}", path.display());
        let compare = Choice::new("See how it differs…", CompareCommand::With(Baseline::File(path)));
        state.notify("Something else changed the file just as it was saved", text, vec![compare]);
    }
}

fn not_saved(state: &mut State, error: SaveError, target: Target, after: AfterSaving) {
    let cause = error.to_string();
    let question = Question::new(NOT_SAVED, format!("{cause}\n\n{STILL_OPEN}"));
    let question = match error {
        SaveError::NeedsName if !matches!(target, Target::Other(_)) => {
            return state.hand_over(NOT_SAVED, Choice::new("Save as…", SaveCommand::As(after)));
        }
        SaveError::ChangedOnDisk => {
            return outside::check_disk(state, Some(Box::new(|state, outcome| merged(state, outcome, target, after))));
        }
        SaveError::Unencodable(_) => return ask_to_convert(state, &cause, target, after),
        SaveError::NeedsName | SaveError::BadName(_) => question,
        SaveError::Failed(_) => {
            // Leave to replace the file was given for what it held then, and another program may yet write it.
            let again = if target == Target::OwnRegardless { Target::Own } else { target };
            question.answer("Try again", SaveCommand::To(again, after.clone()))
        }
    };
    log::note(format_args!("Failed: {}", SAVING.name));
    state.ask(question.answer("Save as…", SaveCommand::As(after)));
    outside::watch_again(state);
}

fn merged(state: &mut State, outcome: Outcome, target: Target, after: AfterSaving) {
    match outcome {
        // Closing now would carry off the offer before it was seen.
        Outcome::UpToDate { has_lost_work: true } => save(state, target, after.without_leaving()),
        Outcome::UpToDate { has_lost_work: false } => save(state, target, after),
        Outcome::Spoilt { cause } => {
            let text = format!("{cause}\n\n{STILL_OPEN} If you replace it, it is kept in Earlier versions.");
            let question = Question::new(SPOILT, text)
                .answer("Save as…", SaveCommand::As(after.clone()))
                .answer("Replace it", SaveCommand::To(Target::OwnRegardless, after));
            state.ask(question);
        }
    }
}
