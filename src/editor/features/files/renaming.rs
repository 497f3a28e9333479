//! Any transaction that renames files is shown first, and is then made together with a save.

use super::outside;
use super::saving::{self, AfterSaving};
use crate::document::{Document, SheetPosition, Transaction};
use crate::editor::apply::apply_then;
use crate::editor::features::comparing;
use crate::editor::features::sheet::navigation;
use crate::editor::state::Run;
use crate::editor::storage::{Renamed, SaveError, Target, Update};
use crate::editor::{Effect, Job, Prompt, Question, State, Workspace};
use crate::sheet::{Change, Sheet};
use std::path::Path;

const RENAMING: Job = Job::holding("Renaming");
const NOTHING_RENAMED: &str = "Nothing was renamed";

/// Makes a transaction whose renames the user has seen. `notice` is said once it has been done.
#[derive(Clone)]
pub struct RenameAndSave {
    transaction: Transaction,
    notice: String,
    /// The transaction holds positions in this, and may wait long behind a failed save.
    made_for: Sheet,
}

impl RenameAndSave {
    pub fn new(document: &Document, transaction: impl Into<Transaction>, notice: String) -> Self {
        Self { transaction: transaction.into(), notice, made_for: document.sheet().clone() }
    }
}

impl Run for RenameAndSave {
    fn run(self, state: &mut State) {
        if !comparing::is_as_shown(state, &self.made_for) {
            return;
        }
        let Some(renaming) = state.work().map(|work| work.store.renaming(self.transaction.clone())) else { return };
        outside::stop_watching(state);
        match renaming {
            Ok(renaming) => {
                state.spawn(
                    RENAMING,
                    |_| renaming.run(),
                    |state, result| match result {
                        Ok(result) => renamed(state, result, self),
                        Err(error) => not_renamed(state, error, self),
                    },
                );
            }
            Err(error) => not_renamed(state, error, self),
        }
    }
}

pub(in crate::editor) fn ask_to_confirm(state: &mut State, transaction: Transaction, notice: String) {
    if let Some(renames) = state.work().map(|work| work.store.renames_of(&transaction)) {
        state.open(Prompt::Renames { transaction, renames, notice });
    }
}

pub(in crate::editor) fn ask_for_name(state: &mut State) {
    if state.work().is_some_and(|work| work.row().and_then(|row| work.document().object_of(row)).is_some()) {
        state.open(Prompt::FileName);
    } else {
        state.say("This record has no file on this computer to rename.");
    }
}

fn renamed(state: &mut State, renamed: Renamed, RenameAndSave { transaction, notice, .. }: RenameAndSave) {
    let displaced = renamed.displaced().map(Path::to_owned);
    apply_then(state, Update::Renamed(renamed.into()), move |state| {
        if state.is_awaited() {
            state.on_sheet(|work| show_change(work, &transaction));
        }
        saving::note_written(state, displaced);
        state.effects.push(Effect::FilesChanged);
        state.say(notice);
    });
}

fn show_change(work: &mut Workspace, transaction: &Transaction) {
    match transaction {
        Transaction::Edit(edit) => {
            if let Some(Change::InsertRows { at, .. }) = edit.changes.first() {
                navigation::go_to_new_record(work, *at);
            }
        }
        Transaction::History(direction) => {
            let step = work.document().next(direction.opposite());
            navigation::show_change(work, step.map_or(SheetPosition::default(), |step| step.place));
        }
    }
}

fn not_renamed(state: &mut State, error: SaveError, again: RenameAndSave) {
    let cause = error.to_string();
    let text = format!("{cause}\n\nThe sheet and its files are as they were.");
    match error {
        SaveError::NeedsName => {
            let reason = "Files are renamed only together with a save, so that the two always agree. \
                This sheet has no CSV file yet.";
            saving::ask_to_save_first(state, reason, again);
        }
        SaveError::Unencodable(_) => {
            saving::ask_to_convert(state, &format!("{NOTHING_RENAMED}. {cause}"), Target::Own, AfterSaving::Stay);
        }
        SaveError::ChangedOnDisk => {
            state.tell(
                NOTHING_RENAMED,
                "Something else has just changed the sheet. Try again once those changes are here.",
            );
        }
        SaveError::Failed(_) => state.ask(Question::new(NOTHING_RENAMED, text).answer("Try again", again)),
        SaveError::BadName(_) => state.tell(NOTHING_RENAMED, text),
    }
    outside::watch_again(state);
}
