//! The one way that a change reaches the open document.

use super::jobs::Job;
use super::state::State;
use super::storage::Update;
use super::workspace::Workspace;
use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::document::{Fork, Transaction};

pub const CHANGING: Job = Job::holding("Changing the sheet");

/// A slow transaction becomes a job, so whatever needs its result belongs in [`apply_then`].
pub fn apply(state: &mut State, update: impl Into<Update>) {
    apply_then(state, update, |_| {});
}

/// [`apply_then`], for a sequel that needs only the workspace.
pub fn apply_and(state: &mut State, update: impl Into<Update>, then: impl FnOnce(&mut Workspace) + 'static) {
    apply_then(state, update, |state| state.on_sheet(then));
}

/// Changes the document, and then calls `then`. No command runs in between.
pub fn apply_then(state: &mut State, update: impl Into<Update>, then: impl FnOnce(&mut State) + 'static) {
    match update.into() {
        Update::Direct(transaction) if state.document().is_some_and(|document| document.is_slow(&transaction)) => {
            prepare(state, transaction, "Nothing was changed", |_, _| Ok(()), |state, ()| then(state));
        }
        update => {
            apply_now(state, update);
            then(state);
        }
    }
}

/// Like [`apply_then`], for a change that is slow to work out. `work` adds to the transaction on a fork.
pub fn prepare<T: Send + 'static>(
    state: &mut State,
    transaction: impl Into<Transaction>,
    not_done: &'static str,
    work: impl FnOnce(&mut Fork, &Progress) -> Result<T> + Send + 'static,
    then: impl FnOnce(&mut State, T) + 'static,
) {
    let Some(fork) = state.document().map(|document| document.fork(transaction.into())) else { return };
    let work = move |progress: &Progress| {
        let mut fork = fork.run();
        let value = work(&mut fork, progress)?;
        Ok((fork.check(), value))
    };
    state.attempt(CHANGING, not_done, work, |state, (checked, value)| {
        apply_now(state, Update::Checked(checked.into()));
        then(state, value);
    });
}

fn apply_now(state: &mut State, update: Update) {
    let is_awaited = state.is_awaited();
    let Some(work) = &mut state.work else { return };
    debug_assert!(!work.is_typing(), "only the user ends a draft");

    // What the user did not ask for, or has stopped waiting for, leaves them where they were.
    let selection = (!is_awaited).then(|| work.selected_addresses());
    if matches!(update, Update::Reloaded(_)) {
        work.view.forget();
        // Closing the window can lead to a save, and so to a reload, while another dialog is open.
        state.prompts.retain(|asked| asked.prompt.outlasts_a_reload());
    }
    work.store.apply(update);
    work.sync();
    if let Some(selection) = selection {
        work.reselect(selection);
    }
}
