//! Any move that renames files is shown first, and is then made together with a save.

use crate::document::{Move, Place};
use crate::editor::command::{Filing, Save, then};
use crate::editor::storage::{Renamed, SaveError, Target};
use crate::editor::tasks::{Job, Outcome};
use crate::editor::{Editor, Effect, Prompt, Question};
use crate::sheet::Change;

const NOTHING_RENAMED: &str = "Nothing was renamed";

impl Editor {
    /// `notice` is said once it has been done.
    pub(in crate::editor) fn ask_to_rename(&mut self, making: Move, notice: String) {
        if let Some(renames) = self.work().map(|work| work.store.renames_of(&making)) {
            self.ask(Prompt::Renames { making, renames, notice });
        }
    }

    pub(in crate::editor) fn ask_for_file_name(&mut self) {
        let has_file =
            self.work().is_some_and(|work| work.row().and_then(|row| work.document().object_of(row)).is_some());
        if has_file {
            self.ask(Prompt::FileName);
        } else {
            self.notice = "This record has no file on this computer to rename.".into();
        }
    }

    pub(super) fn rename_and_save(&mut self, making: Move, notice: String) {
        let Some(work) = &self.work else { return };
        self.tasks.cancel(&Job::Watching);
        match work.store.renaming(making.clone()) {
            Ok(renaming) => self.tasks.spawn(Job::Renaming, move |_| Outcome::Renamed {
                renamed: renaming.run().map(Box::new),
                making,
                notice,
            }),
            Err(error) => self.not_renamed(error, making, notice),
        }
    }

    pub(in crate::editor) fn renamed(
        &mut self,
        renamed: Result<Box<Renamed>, SaveError>,
        making: Move,
        notice: String,
    ) {
        let Some(work) = &mut self.work else { return };
        match renamed {
            Ok(renamed) => work.store.renamed(*renamed),
            Err(error) => return self.not_renamed(error, making, notice),
        }

        work.sync();
        match &making {
            Move::Apply(edit) => {
                if let Some(Change::InsertRows { at, .. }) = edit.changes.first() {
                    work.go_to_new_record(*at);
                }
            }
            Move::Cross(direction) => {
                let crossed = work.document().next(direction.opposite());
                work.show_change(crossed.map_or(Place::default(), |done| done.place));
            }
        }
        self.note_file_written();
        self.effects.push(Effect::FilesChanged);
        self.notice = notice;
    }

    fn not_renamed(&mut self, error: SaveError, making: Move, notice: String) {
        let cause = error.to_string();
        match error {
            SaveError::NeedsName => {
                let reason = "Files are renamed only together with a save, so that the two always agree. \
                    This sheet has no CSV file yet.";
                let then = then(Filing::RenameAndSave { making, notice });
                self.ask(Prompt::Question(Question::SaveSheetFirst { reason, then }));
            }
            SaveError::Unencodable(_) => {
                let save = Save { target: Target::Own, then: None };
                self.ask(Prompt::Question(Question::ConvertToUtf8 {
                    cause: format!("{NOTHING_RENAMED}. {cause}"),
                    save,
                }));
            }
            SaveError::ChangedOnDisk => {
                let text = "Something else has just changed the sheet. Try again once those changes are here.";
                self.tell(NOTHING_RENAMED, text);
            }
            SaveError::Failed(_) => {
                let again = Box::new(Filing::RenameAndSave { making, notice });
                self.ask(Prompt::Question(Question::NotRenamed { cause, again }));
            }
            SaveError::BadName(_) => {
                self.tell(NOTHING_RENAMED, format!("{cause}\n\nThe sheet and its files are as they were."))
            }
        }
        // A look at the file was cancelled for this.
        self.document().inspect(|document| self.watcher.watch_sheet(document));
    }
}
