//! Saving, and what to ask when it cannot be done as it is.

use crate::editor::command::{Filing, ProfileCommand, Save, Then, then};
use crate::editor::storage::{SaveError, Saved, Target};
use crate::editor::tasks::{Job, Outcome};
use crate::editor::{Editor, News, Prompt, Question, settings};
use crate::edits::blocks;

impl Editor {
    /// The sheet, and then any profile that is being edited.
    pub(in crate::editor) fn save_everything(&mut self) {
        let then = if self.has_unsaved_profile() { then(ProfileCommand::Save(None)) } else { None };
        self.save(Save { target: Target::Own, then });
    }

    pub(super) fn save(&mut self, save: Save) {
        let Some(work) = &self.work else { return };
        // The save takes its own look at the file, and what an earlier look found would then be out of date.
        self.tasks.cancel(&Job::Watching);
        match work.store.saving(&save.target) {
            Ok(saving) => self.tasks.spawn(Job::Saving, move |_| Outcome::Saved { saved: saving.run(), save }),
            Err(error) => self.not_saved(error, save),
        }
    }

    pub(super) fn convert_and_save(&mut self, save: Save) {
        self.on_sheet(|work| work.apply(blocks::make_plain(work.document())));
        self.save(save);
    }

    pub(in crate::editor) fn saved(&mut self, saved: Result<Saved, SaveError>, save: Save) {
        let Some(work) = &mut self.work else { return };
        let saved = match saved {
            Ok(saved) => saved,
            Err(error) => return self.not_saved(error, save),
        };

        let workbook = work.document().workbook.as_ref().and(work.document().source()).map(settings::key);
        work.store.saved(saved);
        work.layout.saved_as = None;
        if let Some(workbook) = workbook {
            self.settings.sheets.entry(workbook).or_default().saved_as = work.document().source().map(settings::key);
        }
        self.note_file_written();
        self.carry_on(save.then);
    }

    pub(super) fn note_file_written(&mut self) {
        let Some(work) = &mut self.work else { return };
        work.news.retain_mut(News::outlasts_a_save);
        if let Some(path) = work.document().source() {
            self.settings.note_opened(path);
        }
        self.watcher.watch_sheet(work.document());
        self.watcher.watch_surroundings(work.document());
        // Saving elsewhere reads the profile again.
        self.try_draft_profile();
    }

    fn not_saved(&mut self, error: SaveError, save: Save) {
        let cause = error.to_string();
        match error {
            SaveError::NeedsName if !matches!(save.target, Target::Other(_)) => {
                self.carry_out(Filing::SaveAs(save.then))
            }
            SaveError::ChangedOnDisk => self.look_at_disk(Some(save)),
            SaveError::Unencodable(_) => self.ask(Prompt::Question(Question::ConvertToUtf8 { cause, save })),
            SaveError::NeedsName | SaveError::BadName(_) => self.ask_about_failure(cause, None, save.then),
            SaveError::Failed(_) => {
                // Leave to replace the file was given for what it held then, and another program may yet write it.
                let again = if save.target == Target::OwnRegardless { Target::Own } else { save.target };
                self.ask_about_failure(cause, Some(again), save.then);
            }
        }
    }

    fn ask_about_failure(&mut self, cause: String, again: Option<Target>, then: Then) {
        self.ask(Prompt::Question(Question::NotSaved { cause, again, then }));
        // The file may have changed too, and a look at it was cancelled for this save.
        self.document().inspect(|document| self.watcher.watch_sheet(document));
    }
}
