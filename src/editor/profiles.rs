//! Choosing a profile, drafting one, and opening, saving and closing the one being edited.

use super::command::{FilePurpose, ProfileCommand, ProfilePage, Then, WindowCommand, then};
use super::storage::{ProfileWork, Store, holds_another_profile, write_profile};
use super::tasks::{Arrival, Job, Outcome};
use super::{Editor, Effect, Item, ProfileDraft, Prompt, Question, Workspace, settings};
use crate::base::failure::Result;
use crate::base::{disk, paths};
use crate::collection::config;
use crate::document::{Options, Place, ProfileChoice};
use crate::media::{Cancelled, Decoder};
use crate::profile::{self, builtin};
use std::path::{Path, PathBuf};

const NOT_SAVED: &str = "The profile was not saved";

/// The text of a profile with no fields.
pub(super) fn blank() -> String {
    format!("version = {}\nname = \"my-profile\"\ntitle = \"My profile\"\n", profile::VERSION)
}

/// Drafts a profile from a file of any kind. A PDF is opened by the decoder.
pub fn import_profile(path: &Path, decoder: &Decoder, cancelled: Cancelled) -> Result<profile::Draft> {
    if paths::extension(path) == "pdf" {
        return profile::import::import_printed(path, &decoder.layout(path, cancelled)?);
    }
    profile::import::import(path)
}

impl Editor {
    pub(super) fn has_unsaved_profile(&self) -> bool {
        self.profile_draft.as_ref().is_some_and(ProfileDraft::is_modified)
    }

    pub(super) fn with_profile(&mut self, command: ProfileCommand) {
        self.on_sheet(Workspace::commit);
        match command {
            ProfileCommand::Use(_) | ProfileCommand::Draft { .. } if self.profile_draft.is_some() => {
                self.close_profile(then(command));
            }
            ProfileCommand::Use(name) => self.use_profile(name),
            ProfileCommand::Import(path) => self.import_profile(path),
            ProfileCommand::Draft { text, remarks, sources } => {
                let draft = self.new_draft(&text, remarks).map(|mut draft| {
                    draft.sources = sources;
                    draft
                });
                self.begin_editing(draft);
            }
            ProfileCommand::TurnTo(page) => self.turn_profile_to(page),
            ProfileCommand::Set(table) => self.change_profile(|draft, _| draft.set(table)),
            ProfileCommand::AddField => {
                self.change_profile(|draft, work| draft.add_field(work.document().sheet().header().cells()));
                self.effects.push(Effect::FocusFieldName);
            }
            ProfileCommand::MoveField(step) => self.change_profile(|draft, _| draft.move_field(step)),
            ProfileCommand::RemoveField => self.change_profile(|draft, _| draft.remove_field()),
            ProfileCommand::Save(then) => self.save_profile(false, then),
            ProfileCommand::SaveRegardless(then) => self.save_profile(true, then),
            ProfileCommand::Close(then) => self.close_profile(then),
            ProfileCommand::Abandon(then) => self.abandon_profile(then),
        }
    }

    pub(super) fn offer_profiles(&mut self) {
        let Some(document) = self.document() else { return };
        let item = |title: &str, name: Option<&str>| {
            let aside = if document.options().profile.as_deref() == name { "in use" } else { "" };
            Item::new(title, aside, ProfileCommand::Use(name.map(str::to_owned)))
        };
        let has_own =
            document.schema().collection().folder().is_some_and(|root| root.join(profile::FILE_NAME).is_file());

        let mut items = vec![item(
            if has_own { "The collection's own (placard.toml)" } else { "Whichever fits the columns" },
            None,
        )];
        items.extend(builtin::outlines().iter().map(|outline| item(&outline.title, Some(outline.name))));
        items.push(item("Structure checks only", Some(builtin::STRUCTURE)));
        items.push(Item::new("From a file…", "", WindowCommand::AskForFile(FilePurpose::Profile)));
        self.offer("Switch profile", items);
    }

    fn use_profile(&mut self, name: Option<String>) {
        match self.work.as_mut().map(|work| work.store.set_profile(name)) {
            Some(Ok(())) => self.refresh(),
            Some(Err(failure)) => self.tell("The profile could not be used", failure.0),
            None => {}
        }
    }

    fn import_profile(&mut self, path: PathBuf) {
        let decoder = self.decoder.clone();
        self.tasks.spawn(Job::ImportingProfile, move |progress| {
            Outcome::unless_failed("No profile could be drafted", || {
                Ok(Outcome::Drafted(import_profile(&path, &decoder, &|| progress.is_cancelled())?.into()))
            })
        });
    }

    pub(super) fn infer_profile(&mut self) {
        let Some(document) = self.document() else { return };
        let (sheet, name) = (document.sheet().clone(), super::exporting::stem(document));
        let root = document.schema().collection().root.clone();
        self.tasks.spawn(Job::Drafting, move |_| {
            let settings = config::page_settings(&root, "config-metadata.csv");
            Outcome::Drafted(profile::infer::infer(&sheet, &name, settings.as_ref()).into())
        });
    }

    /// With no sheet open, the draft gets an empty one with its columns to be tried on.
    pub(super) fn review_draft(&mut self, draft: &profile::Draft) {
        if self.work.is_none() {
            match Store::untitled(&draft.profile, Options::default(), &self.home) {
                Ok(store) => self.arrive(Arrival { store: store.journalled(), news: Vec::new(), profile: None }),
                Err(failure) => return self.tell("The profile could not be tried", failure.0),
            }
        }
        let remarks = draft.doubt.iter().chain(&draft.remarks).cloned().collect();
        self.carry_out(ProfileCommand::Draft { text: draft.text(), remarks, sources: draft.sources.clone() });
        // A question about unsaved changes comes first, and the review opens with the same words.
        if let Some(doubt) = draft.doubt.as_ref().filter(|_| self.prompts().is_empty()) {
            self.tell(
                "This draft may be far from the document",
                format!("{doubt} Compare each field with the document before you save."),
            );
        }
    }

    pub(super) fn edit_profile(&mut self) {
        if self.profile_draft.is_some() {
            return self.effects.push(Effect::FocusProfile);
        }
        let Some(current) = self.document().map(|document| document.schema().profile()) else { return };
        let text = match builtin::source(&current.name) {
            _ if current.name == builtin::STRUCTURE => blank(),
            Some(source) if source == current.source => current.extending(),
            _ => current.source.clone(),
        };
        let draft = self.new_draft(&text, Vec::new()).map(|mut draft| {
            draft.saved = Some(draft.text());
            draft
        });
        self.begin_editing(draft);
    }

    pub(super) fn resume_profile(&mut self, work: ProfileWork) {
        self.begin_editing(ProfileDraft::resume(work));
    }

    fn new_draft(&self, text: &str, remarks: Vec<String>) -> Result<ProfileDraft> {
        let header = self.work().map_or("", |work| work.document().sheet().header().cell(work.column()));
        ProfileDraft::new(text, remarks, header)
    }

    fn begin_editing(&mut self, draft: Result<ProfileDraft>) {
        let Some(work) = &mut self.work else { return };
        match draft {
            Ok(draft) => {
                work.object_fills_window = false;
                self.profile_draft = Some(draft);
                self.try_draft_profile();
                self.journal_profile();
                self.effects.push(Effect::FocusProfile);
            }
            Err(failure) => self.tell("The profile could not be edited", failure.0),
        }
    }

    /// Checks the sheet against the profile being edited, if there is one.
    pub(super) fn try_draft_profile(&mut self) {
        if let (Some(draft), Some(work)) = (&self.profile_draft, &mut self.work) {
            work.store.try_profile(draft.profile.clone());
        }
    }

    fn journal_profile(&mut self) {
        let unsaved = self.profile_draft.as_ref().and_then(ProfileDraft::unsaved_work);
        self.on_sheet(|work| work.store.note_profile(unsaved));
    }

    fn change_profile(&mut self, change: impl FnOnce(&mut ProfileDraft, &Workspace)) {
        let (Some(draft), Some(work)) = (&mut self.profile_draft, &self.work) else { return };
        change(draft, work);
        if draft.fault.is_none() {
            self.try_draft_profile();
        }
        self.journal_profile();
    }

    fn turn_profile_to(&mut self, page: ProfilePage) {
        let (Some(draft), Some(work)) = (&mut self.profile_draft, &mut self.work) else { return };
        draft.turn_to(page);
        let column = draft.field().and_then(|field| work.document().schema().column(&field.name));
        work.go_to(Place { row: None, column });
        self.journal_profile();
    }

    fn close_profile(&mut self, then: Then) {
        if self.has_unsaved_profile() {
            self.ask(Prompt::Question(Question::SaveProfileChanges(then)));
        } else {
            self.abandon_profile(then);
        }
    }

    fn abandon_profile(&mut self, then: Then) {
        if self.profile_draft.take().is_some() {
            self.journal_profile();
            self.refresh();
        }
        self.carry_on(then);
    }

    /// With `regardless`, the user has agreed to replace a profile that they did not begin with.
    fn save_profile(&mut self, regardless: bool, next: Then) {
        let Some((document, draft)) = self.document().zip(self.profile_draft.as_ref()) else { return };
        let Some(root) = document.schema().collection().folder() else {
            let reason = "The profile is kept beside the sheet, as placard.toml.";
            return self
                .ask(Prompt::Question(Question::SaveSheetFirst { reason, then: then(ProfileCommand::Save(next)) }));
        };

        // A profile that was chosen from another file is saved back to it; a new one becomes the collection's own.
        let own = root.join(profile::FILE_NAME);
        let path = match document.profile_choice() {
            ProfileChoice::File(path) if draft.saved.is_some() => path,
            ProfileChoice::File(_) | ProfileChoice::BuiltIn(_) => own.clone(),
        };
        if path == own && !disk::is_within(&own, root) {
            let cause = "placard.toml is a link that leads outside the collection, so Placard will not write there.";
            return self.tell(NOT_SAVED, cause);
        }
        let replaces_another = holds_another_profile(&path, draft.saved.as_deref());
        if replaces_another && !regardless {
            return self.ask(Prompt::Question(Question::ReplaceProfile(next)));
        }

        let choice = (path != own).then(|| settings::key(&path));
        match self.write_profile(path, choice, replaces_another) {
            Ok(()) => self.carry_on(next),
            Err(failure) => self.tell(NOT_SAVED, failure.0),
        }
    }

    fn write_profile(&mut self, path: PathBuf, choice: Option<String>, keep_old: bool) -> Result<()> {
        let (Some(draft), Some(work)) = (&mut self.profile_draft, &mut self.work) else { return Ok(()) };
        let copy = write_profile(&path, draft.text().as_bytes(), draft.saved.as_deref(), keep_old)?;
        draft.saved = Some(draft.text());
        work.store.set_profile(choice)?;
        self.journal_profile();
        self.refresh();

        self.notice = format!("Saved the profile as {}.", paths::file_name(&path));
        if let Some(copy) = copy {
            self.notice += &format!(" The one that was there is now {}.", paths::file_name(&copy));
        }
        Ok(())
    }
}
