//! Getting back what was there before: an earlier version, or what a changed file took away.

use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::base::text::file_size;
use crate::document::{Document, Edit, Fork};
use crate::editor::apply::prepare;
use crate::editor::state::Run;
use crate::editor::storage::Version;
use crate::editor::{Alert, Item, Prompt, State, Workspace};
use crate::merge::{self, Loss};
use crate::sheet::Change;

const NOTHING_LEFT: &str = "All of it is back, or has been typed over since.";

#[derive(Clone)]
pub enum RestoreCommand {
    Version(Version),
    ReviewLosses,
    BringBack(Vec<Loss>),
    /// Gives cells the new names of files that Placard has renamed.
    FollowRenames,
}

impl Run for RestoreCommand {
    fn run(self, state: &mut State) {
        let Some(work) = &mut state.work else { return };
        match self {
            Self::Version(version) => {
                let notice = "The earlier version is open. Save to keep it, or undo to go back.";
                let changes = move |_: &Document| Ok((vec![version.restoration()?], notice));
                restore(state, "restoring an earlier version", "That version could not be restored", changes);
            }
            Self::ReviewLosses => {
                let losses = merge::still_lost(work.document(), losses(work));
                if losses.is_empty() {
                    forget_losses(work);
                    state.say(NOTHING_LEFT);
                } else {
                    state.open(Prompt::Losses(losses));
                }
            }
            Self::BringBack(losses) => {
                forget_losses(work);
                work.alerts.retain(|alert| !matches!(alert, Alert::Reloaded { .. }));
                restore(state, "bringing back what the file lost", "Nothing was brought back", move |document| {
                    let changes = merge::bring_back(document, &losses).changes;
                    let notice = if changes.is_empty() { NOTHING_LEFT } else { "It is back. Save to keep it." };
                    Ok((changes, notice))
                });
            }
            Self::FollowRenames => {
                work.alerts.retain(|alert| !matches!(alert, Alert::OldFileNames(_)));
                let only_names = |_: &Document| Ok((Vec::new(), "The cells have the new names."));
                restore(state, "using the new names of files", "Nothing was changed", only_names);
            }
        }
    }
}

/// Makes the changes that `plan` gives, and says its notice. Text from the past may name files as they were then.
fn restore(
    state: &mut State,
    label: &str,
    not_done: &'static str,
    plan: impl FnOnce(&Document) -> Result<(Vec<Change>, &'static str)> + Send + 'static,
) {
    let Some(work) = state.work() else { return };
    let (document, log) = (work.document().snapshot(), work.store.rename_log());
    let restore = move |fork: &mut Fork, _: &Progress| {
        let (changes, notice) = plan(&document)?;
        changes.into_iter().for_each(|change| fork.add(change));
        fork.add(Change::Set(log.follow(fork.sheet(), None)));
        Ok(notice)
    };
    prepare(state, Edit::new(label, []), not_done, restore, |state, notice| state.say(notice));
}

pub(in crate::editor) fn offer_versions(state: &mut State) {
    let Some(kept) = state.work().and_then(|work| Some(work.store.versions()?.list())) else { return };
    if kept.is_empty() {
        let text = "Placard keeps the sheet as it was each time that you save, or that something else replaces it. \
            Those versions can be restored here.";
        return state.tell("No earlier versions yet", text);
    }

    let item = |version: Version| {
        let size = file_size(version.bytes);
        let aside = if version.was_overwritten() { format!("your save, overwritten · {size}") } else { size };
        Item::new(version.label(), aside, RestoreCommand::Version(version))
    };
    state.choose_from("Restore an earlier version", kept.into_iter().map(item));
}

/// Losses add up until the user deals with them, apart from any that a later file has made good.
pub(in crate::editor) fn note_losses(work: &mut Workspace, new: Vec<Loss>) {
    let mut losses = merge::still_lost(work.document(), losses(work));
    losses.extend(new);
    forget_losses(work);
    if !losses.is_empty() {
        work.alerts.push(Alert::TookAway(losses));
    }
}

fn losses(work: &Workspace) -> &[Loss] {
    let listed =
        work.alerts.iter().find_map(|alert| if let Alert::TookAway(losses) = alert { Some(losses) } else { None });
    listed.map_or(&[], Vec::as_slice)
}

fn forget_losses(work: &mut Workspace) {
    work.alerts.retain(|alert| !matches!(alert, Alert::TookAway(_)));
}
