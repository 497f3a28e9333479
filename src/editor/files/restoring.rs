//! Getting back what was there before: an earlier version, or what a changed file took away.

use crate::base::text::file_size;
use crate::document::{Edit, Fork, Move};
use crate::editor::command::Filing;
use crate::editor::storage::{RenameLog, Version, Versions};
use crate::editor::tasks::{After, Job, Outcome};
use crate::editor::{Editor, Item, News, Prompt, Workspace};
use crate::merge::{self, Loss};
use crate::sheet::Change;

const NOTHING_LEFT: &str = "All of it is back, or has been typed over since.";

impl Workspace {
    /// Losses add up until the user deals with them, apart from any that a later file has made good.
    pub(in crate::editor) fn note_losses(&mut self, new: Vec<Loss>) {
        let mut losses = merge::still_lost(self.document(), self.losses());
        losses.extend(new);
        self.forget_losses();
        if !losses.is_empty() {
            self.news.push(News::TookAway(losses));
        }
    }

    fn losses(&self) -> &[Loss] {
        let listed =
            self.news.iter().find_map(|news| if let News::TookAway(losses) = news { Some(losses) } else { None });
        listed.map_or(&[], Vec::as_slice)
    }

    fn forget_losses(&mut self) {
        self.news.retain(|news| !matches!(news, News::TookAway(_)));
    }
}

impl Editor {
    pub(super) fn review_losses(&mut self) {
        let Some(work) = &self.work else { return };
        let losses = merge::still_lost(work.document(), work.losses());
        if losses.is_empty() {
            self.on_sheet(Workspace::forget_losses);
            self.notice = NOTHING_LEFT.into();
        } else {
            self.ask(Prompt::Losses(losses));
        }
    }

    pub(super) fn bring_back(&mut self, losses: Vec<Loss>) {
        let Some(work) = &mut self.work else { return };
        work.forget_losses();
        work.news.retain(|news| !matches!(news, News::Reloaded { .. }));

        let (copy, log) = (work.document().copier(), work.store.rename_log());
        let mut fork = work.document().fork(Move::Apply(Edit::new("bringing back what the file lost", [])));
        self.tasks.spawn(Job::Changing, move |_| {
            let changes = merge::bring_back(&copy(), &losses).changes;
            let notice = if changes.is_empty() { NOTHING_LEFT } else { "It is back. Save to keep it." };
            changes.into_iter().for_each(|change| fork.add(change));
            follow(&log, &mut fork);
            Outcome::Changed { checked: fork.check().into(), after: After::Notice(notice) }
        });
    }

    pub(in crate::editor) fn offer_versions(&mut self) {
        let Some(path) = self.document().and_then(|document| document.source()) else { return };
        let kept = Versions::of(&self.home, path).list();
        if kept.is_empty() {
            let text = "Placard keeps the sheet as it was each time that you save, or that something else replaces it. \
                Those versions can be restored here.";
            return self.tell("No earlier versions yet", text);
        }

        let item = |version: Version| {
            let size = file_size(version.bytes);
            let aside = if version.was_overwritten() { format!("your save, overwritten · {size}") } else { size };
            Item::new(version.label(), aside, Filing::Restore(version))
        };
        self.offer("Restore an earlier version", kept.into_iter().map(item));
    }

    pub(super) fn restore(&mut self, version: Version) {
        let Some(work) = &self.work else { return };
        let mut fork = work.document().fork(Move::Apply(Edit::new("restoring an earlier version", [])));
        let log = work.store.rename_log();
        self.tasks.spawn(Job::Changing, move |_| {
            Outcome::unless_failed("That version could not be restored", || {
                fork.add(version.restoration()?);
                follow(&log, &mut fork);
                let after = After::Notice("The earlier version is open. Save to keep it, or undo to go back.");
                Ok(Outcome::Changed { checked: fork.check().into(), after })
            })
        });
    }

    pub(super) fn follow_renames(&mut self) {
        let Some(work) = &mut self.work else { return };
        work.news.retain(|news| !matches!(news, News::OldFileNames(_)));
        let (log, making) = (work.store.rename_log(), Move::Apply(Edit::new("using the new names of files", [])));
        self.change_in_background(making, After::Notice("The cells have the new names."), move |fork| {
            follow(&log, fork)
        });
    }
}

/// Text from the past may name files as they were then.
fn follow(log: &RenameLog, fork: &mut Fork) {
    fork.add(Change::Set(log.follow(fork.sheet(), None)));
}
