//! Taking in what something else has done to the file: look, merge, ask about conflicts, reload, and say what changed.

use crate::base::failure::Failure;
use crate::document::{Edit, Move, Refreshed};
use crate::editor::command::{Command, Filing, Merging, Resolution, Save};
use crate::editor::news::CUT_OFF;
use crate::editor::storage::{Incoming, OnDisk, Reloaded, Sides, replacement_by};
use crate::editor::tasks::{After, Job, Outcome};
use crate::editor::{Editor, Effect, News, Prompt, Question, Workspace};
use crate::merge::{self, Merge};

impl Editor {
    /// Returns whether the watcher has seen anything.
    pub(in crate::editor) fn notice_changes_on_disk(&mut self) -> bool {
        let moment = self.moment();
        if moment.is_held || self.work.is_none() {
            return false;
        }

        let sheet = self.watcher.sheet_has_changed();
        if sheet {
            self.watch_the_file();
        }
        let surroundings = !moment.is_asking && !moment.is_typing && self.watcher.surroundings_have_changed();
        if surroundings {
            self.refresh_unasked();
            self.settle();
        }
        sheet || surroundings
    }

    /// Looks at the file while the user carries on.
    fn watch_the_file(&mut self) {
        let Some(looking) = self.work().and_then(|work| work.store.looking()) else { return };
        let timing = self.timing;
        self.tasks.cancel(&Job::Watching);
        self.tasks.spawn(Job::Watching, move |progress| Outcome::Looked {
            found: looking.run(timing, progress),
            waiting: None,
        });
    }

    /// The digest of the file that the user is being asked about.
    pub(in crate::editor) fn file_in_question(&self) -> Option<u64> {
        let Prompt::Conflicts(resolution) = &self.prompts.last()?.prompt else { return None };
        match &resolution.of {
            Merging::ChangedFile(incoming) => Some(incoming.digest),
            Merging::MarkersOnDisk(digest) => Some(*digest),
            Merging::MarkersInSheet => None,
        }
    }

    /// Looks at the file while the user waits, perhaps to save.
    pub(super) fn look_at_disk(&mut self, waiting: Option<Save>) {
        let Some(looking) = self.work().and_then(|work| work.store.looking()) else { return };
        let timing = self.timing;
        self.tasks.cancel(&Job::Watching);
        self.tasks
            .spawn(Job::Checking, move |progress| Outcome::Looked { found: looking.run(timing, progress), waiting });
    }

    pub(in crate::editor) fn looked(&mut self, found: OnDisk, waiting: Option<Save>) {
        match self.file_in_question() {
            Some(digest) if found.digest() == Some(digest) => return,
            // The question is about what the file no longer holds. It may have been only half written.
            Some(_) => drop(self.prompts.pop()),
            None => {}
        }
        let Some(work) = &mut self.work else { return };
        work.news.retain(|news| !news.is_a_difference());
        work.store.set_gone(matches!(found, OnDisk::Gone | OnDisk::CutOff(_) | OnDisk::Unreadable(_)));

        match (found, waiting) {
            (OnDisk::Same, None) => {}
            (OnDisk::Same | OnDisk::Gone, Some(save)) => self.save(save),
            (OnDisk::Gone, None) => work.news.push(News::Gone),
            (OnDisk::Changed(incoming), waiting) => self.take_in(incoming, waiting),
            (OnDisk::UnfinishedMerge { sides, digest }, waiting) => {
                self.merge_sides(move || Ok(*sides), Merging::MarkersOnDisk(digest), waiting);
            }
            (OnDisk::CutOff(incoming), waiting) => self.spoilt(News::CutOff(incoming.into()), CUT_OFF.into(), waiting),
            (OnDisk::Unreadable(cause), waiting) => self.spoilt(News::Unreadable(cause.clone()), cause.0, waiting),
        }
    }

    fn spoilt(&mut self, news: News, cause: String, waiting: Option<Save>) {
        self.on_sheet(|work| work.news.push(news));
        if let Some(save) = waiting {
            self.ask(Prompt::Question(Question::FileIsSpoilt { cause, then: save.then }));
        }
    }

    pub(super) fn take_in(&mut self, incoming: Incoming, waiting: Option<Save>) {
        let Some(reloading) = self.work().and_then(|work| work.store.reloading()) else { return };
        self.tasks.spawn(Job::Merging, move |_| {
            let merge = reloading.merge(&incoming);
            Outcome::Merged(Resolution { merge, of: Merging::ChangedFile(incoming), waiting }.into())
        });
    }

    pub(super) fn finish_git_merge(&mut self) {
        let Some(document) = self.document() else { return };
        let (sheet, options) = (document.sheet().clone(), document.options().read.clone());
        let read = move || {
            let bytes = sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
            Sides::read(&bytes, &options).unwrap_or_else(|| Err(Failure("The sheet has no conflict markers.".into())))
        };
        self.merge_sides(read, Merging::MarkersInSheet, None);
    }

    fn merge_sides(
        &mut self,
        read: impl FnOnce() -> crate::base::failure::Result<Sides> + Send + 'static,
        of: Merging,
        waiting: Option<Save>,
    ) {
        let Some(identity) = self.document().map(merge::identity) else { return };
        self.tasks.spawn(Job::Merging, move |_| {
            Outcome::unless_failed("The merge could not be read", || {
                let Sides { ours, theirs, base } = read()?;
                let merge = Merge::between(&ours, &theirs, base.as_ref(), &identity);
                Ok(Outcome::Merged(Resolution { merge, of, waiting }.into()))
            })
        });
    }

    pub(in crate::editor) fn merged(&mut self, resolution: Box<Resolution>) {
        if resolution.merge.conflicts.is_empty() {
            return self.resolve(*resolution);
        }
        if !matches!(resolution.of, Merging::MarkersInSheet) {
            // This stays if the user cancels.
            self.on_sheet(|work| work.news.push(News::NotMerged));
        }
        self.ask(Prompt::Conflicts(resolution));
    }

    pub(super) fn resolve(&mut self, Resolution { merge, of, waiting }: Resolution) {
        let Some(work) = &mut self.work else { return };
        work.news.retain(|news| !matches!(news, News::NotMerged | News::UnfinishedMerge));
        match (of, work.store.reloading()) {
            (Merging::ChangedFile(incoming), Some(reloading)) => self.tasks.spawn(Job::Merging, move |_| {
                Outcome::Reloaded { reloaded: reloading.run(&merge, &incoming).into(), waiting }
            }),
            (Merging::MarkersOnDisk(digest), Some(reloading)) => self.tasks.spawn(Job::Merging, move |_| {
                let incoming = Incoming { sheet: merge.merged(), digest, is_as_written: false };
                let merge = reloading.merge(&incoming);
                Outcome::Merged(Resolution { merge, of: Merging::ChangedFile(incoming), waiting }.into())
            }),
            (Merging::ChangedFile(_) | Merging::MarkersOnDisk(_), None) => {}
            (Merging::MarkersInSheet, _) => {
                let making = Move::Apply(Edit::new("finishing the merge", []));
                self.change_in_background(making, After::News(News::GitMergeResolved), move |fork| {
                    replacement_by(&merge.merged()).into_iter().for_each(|change| fork.add(change));
                });
            }
        }
    }

    pub(in crate::editor) fn reloaded(&mut self, mut reloaded: Reloaded, waiting: Option<Save>) {
        let Some(work) = &mut self.work else { return };
        let news = match reloaded.is_as_written {
            true => News::Reloaded {
                with_own_work: work.document().is_modified(),
                followed: reloaded.followed,
                before_saving: waiting.is_some(),
            },
            false => News::GitMergeResolved,
        };
        let losses = std::mem::take(&mut reloaded.losses);

        work.keeping_the_field(|work| work.store.reloaded(reloaded));
        work.news.retain(|news| !news.is_about_the_disk());
        work.news.push(news);
        let has_lost_work = losses.iter().any(|loss| loss.wanted);
        work.note_losses(losses);
        if let Some(save) = waiting {
            // Closing now would carry off the offer before it was seen.
            self.save(Save {
                then: save.then.filter(|then| !has_lost_work || !matches!(**then, Command::File(Filing::Leave(_)))),
                ..save
            });
        }
    }

    /// Reads the profile, the objects and the vocabularies again.
    pub(in crate::editor) fn refresh(&mut self) {
        self.on_sheet(Workspace::commit);
        if let Some(refresher) = self.document().map(|document| document.refresher()) {
            self.refreshed(refresher());
        }
    }

    /// Nothing waits for this one, so a large sheet is checked in the background.
    fn refresh_unasked(&mut self) {
        self.on_sheet(Workspace::commit);
        match self.document().filter(|document| document.is_large()).map(|document| document.refresher()) {
            Some(refresher) => self.tasks.spawn(Job::Refreshing, move |_| Outcome::Refreshed(refresher().into())),
            None => self.refresh(),
        }
    }

    pub(in crate::editor) fn refreshed(&mut self, refreshed: Refreshed) {
        let Some(work) = &mut self.work else { return };
        let refreshed = work.store.take_refreshed(refreshed);
        work.news.retain(|news| !matches!(news, News::FaultyProfile { .. }));
        work.news.extend(refreshed.err().map(|cause| News::FaultyProfile { cause, is_first: false }));
        self.watcher.watch_surroundings(work.document());

        self.try_draft_profile();
        self.on_sheet(Workspace::sync);
        self.speller.forget();
        self.forget_changed_objects();
        self.effects.push(Effect::FilesChanged);
    }
}
