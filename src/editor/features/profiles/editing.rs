//! Opening, changing, saving and closing the profile that is being edited. The sheet is checked against it meanwhile.

use super::{EditedProfile, ProfilePage};
use crate::base::failure::Result;
use crate::base::{disk, paths};
use crate::document::{ProfileChoice, SheetPosition};
use crate::editor::features::files::saving::{self, AfterSaving, SaveCommand};
use crate::editor::features::recheck;
use crate::editor::features::sheet::navigation;
use crate::editor::state::{Event, Feature, Run};
use crate::editor::storage::{Target, holds_another_profile, write_profile};
use crate::editor::{Command, Effect, Question, State, settings};
use crate::profile::{self, builtin};
use std::path::Path;

const NOT_SAVED: &str = "The profile was not saved";

/// Where a variant holds a command, that is run once it has succeeded.
#[derive(Clone)]
pub enum EditProfileCommand {
    /// Opens the editor on a profile that has no file yet.
    Draft {
        text: String,
        remarks: Vec<String>,
        sources: Vec<profile::Source>,
    },
    TurnTo(ProfilePage),
    /// What the page's controls show now.
    Set(toml::Table),
    AddField,
    MoveField(isize),
    RemoveField,
    Save(Option<Command>),
    /// Saves over a profile that something else has changed, keeping a copy of that.
    SaveRegardless(Option<Command>),
    /// Closes the editor once its changes have been saved or let go.
    Close(Option<Command>),
    Abandon(Option<Command>),
}

#[derive(Default)]
pub(in crate::editor) struct Editing(Option<EditedProfile>);

impl Feature for Editing {
    fn on(state: &mut State, event: Event) {
        if event == Event::SheetClosed {
            *state.feature_mut() = Self::default();
        }
    }
}

impl Run for EditProfileCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Draft { .. } if edited(state).is_some() => close(state, Some(self.into())),
            Self::Draft { text, remarks, sources } => {
                let mut profile = parse(state, &text, remarks);
                if let Ok(profile) = &mut profile {
                    profile.sources = sources;
                }
                begin(state, profile);
            }
            Self::TurnTo(page) => turn_to(state, page),
            Self::Set(table) => change(state, |profile| profile.set(table)),
            Self::AddField => {
                let Some(header) = state.document().map(|document| document.sheet().header().clone()) else { return };
                change(state, |profile| profile.add_field(header.cells()));
                state.effects.push(Effect::FocusFieldName);
            }
            Self::MoveField(step) => change(state, |profile| profile.move_field(step)),
            Self::RemoveField => change(state, EditedProfile::remove_field),
            Self::Save(then) => save(state, false, then),
            Self::SaveRegardless(then) => save(state, true, then),
            Self::Close(then) => close(state, then),
            Self::Abandon(then) => abandon(state, then),
        }
    }
}

pub fn edited(state: &State) -> Option<&EditedProfile> {
    state.feature::<Editing>().0.as_ref()
}

pub(in crate::editor) fn is_unsaved(state: &State) -> bool {
    edited(state).is_some_and(EditedProfile::is_modified)
}

/// The sheet, and then any profile that is being edited.
pub(in crate::editor) fn save_with_the_sheet(state: &mut State) {
    let after =
        if is_unsaved(state) { AfterSaving::Run(EditProfileCommand::Save(None).into()) } else { AfterSaving::Stay };
    SaveCommand::To(Target::Own, after).run(state);
}

/// The text of a profile with no fields.
fn blank() -> String {
    format!("version = {}\nname = \"my-profile\"\ntitle = \"My profile\"\n", profile::VERSION)
}

pub(in crate::editor) fn start_from_nothing(state: &mut State) {
    EditProfileCommand::Draft { text: blank(), remarks: Vec::new(), sources: Vec::new() }.run(state);
}

pub(in crate::editor) fn edit_the_one_in_use(state: &mut State) {
    if edited(state).is_some() {
        return state.effects.push(Effect::FocusProfile);
    }
    let Some(current) = state.document().map(|document| document.schema().profile()) else { return };
    let text = match builtin::source(&current.name) {
        _ if current.name == builtin::STRUCTURE => blank(),
        Some(source) if source == current.source => current.extending(),
        _ => current.source.clone(),
    };
    let mut profile = parse(state, &text, Vec::new());
    if let Ok(profile) = &mut profile {
        profile.saved = Some(profile.text());
    }
    begin(state, profile);
}

fn parse(state: &State, text: &str, remarks: Vec<String>) -> Result<EditedProfile> {
    let header = state.work().map_or("", |work| work.document().sheet().header().cell(work.column()));
    EditedProfile::new(text, remarks, header)
}

pub(in crate::editor) fn begin(state: &mut State, profile: Result<EditedProfile>) {
    let Some(work) = &mut state.work else { return };
    match profile {
        Ok(profile) => {
            work.object_fills_window = false;
            state.feature_mut::<Editing>().0 = Some(profile);
            try_on_the_sheet(state);
            journal(state);
            state.effects.push(Effect::FocusProfile);
        }
        Err(failure) => state.tell("The profile could not be edited", failure.0),
    }
}

fn try_on_the_sheet(state: &mut State) {
    let profile = edited(state).map(|edited| edited.profile.clone());
    let Some(work) = &mut state.work else { return };
    work.store.set_trial(profile);
    if work.document().is_large() {
        recheck::recheck_quietly(state);
    } else {
        work.store.check_trial();
    }
}

fn journal(state: &mut State) {
    let unsaved = edited(state).and_then(EditedProfile::unsaved_work);
    state.on_sheet(|work| work.store.note_profile(unsaved));
}

fn change(state: &mut State, change: impl FnOnce(&mut EditedProfile)) {
    let Some(profile) = &mut state.feature_mut::<Editing>().0 else { return };
    change(profile);
    if profile.fault.is_none() {
        try_on_the_sheet(state);
    }
    journal(state);
}

fn turn_to(state: &mut State, page: ProfilePage) {
    let Some(profile) = &mut state.feature_mut::<Editing>().0 else { return };
    profile.turn_to(page);
    let name = profile.field().map(|field| field.name.clone());
    state.on_sheet(|work| {
        let column = name.and_then(|name| work.document().schema().column(&name));
        navigation::go_to_position(work, SheetPosition { row: None, column });
    });
    journal(state);
}

fn close(state: &mut State, then: Option<Command>) {
    if is_unsaved(state) {
        let save = EditProfileCommand::Save(Some(EditProfileCommand::Close(then.clone()).into()));
        state.ask(Question::whether_to_save("the profile", save, EditProfileCommand::Abandon(then)));
    } else {
        abandon(state, then);
    }
}

fn abandon(state: &mut State, then: Option<Command>) {
    if state.feature_mut::<Editing>().0.take().is_some() {
        journal(state);
        state.on_sheet(|work| work.store.set_trial(None));
        recheck::recheck(state);
    }
    if let Some(command) = then {
        state.run_next(command);
    }
}

/// With `regardless`, the user has agreed to replace a profile that they did not begin with.
fn save(state: &mut State, regardless: bool, then: Option<Command>) {
    let Some((document, profile)) = state.document().zip(edited(state)) else { return };
    let Some(root) = document.schema().collection().folder() else {
        let reason = "The profile is kept beside the sheet, as placard.toml.";
        return saving::ask_to_save_first(state, reason, EditProfileCommand::Save(then));
    };

    // A profile that was chosen from another file is saved back to it; a new one becomes the collection's own.
    let own = root.join(profile::FILE_NAME);
    let path = match document.profile_choice() {
        ProfileChoice::File(path) if profile.saved.is_some() => path,
        ProfileChoice::File(_) | ProfileChoice::BuiltIn(_) => own.clone(),
    };
    if path == own && !disk::is_within(&own, root) {
        let cause = "placard.toml is a link that leads outside the collection, so Placard will not write there.";
        return state.tell(NOT_SAVED, cause);
    }
    let replaces_another = holds_another_profile(&path, profile.saved.as_deref());
    if replaces_another && !regardless {
        let text = "The file holds a different profile from the one that you began with. \
            Saving replaces it, and keeps a copy of it in the same folder.";
        let question = Question::new("Replace the profile on disk?", text);
        return state.ask(question.answer("Replace", EditProfileCommand::SaveRegardless(then)));
    }

    let choice = (path != own).then(|| settings::key(&path));
    match (write(state, &path, choice, replaces_another), then) {
        (Ok(()), Some(command)) => state.run_next(command),
        (Ok(()), None) => {}
        (Err(failure), _) => state.tell(NOT_SAVED, failure.0),
    }
}

fn write(state: &mut State, path: &Path, choice: Option<String>, keep_old: bool) -> Result<()> {
    let Some(profile) = &mut state.feature_mut::<Editing>().0 else { return Ok(()) };
    let copy = write_profile(path, profile.text().as_bytes(), profile.saved.as_deref(), keep_old)?;
    profile.saved = Some(profile.text());
    if let Some(work) = &mut state.work {
        work.store.set_profile(choice)?;
    }
    journal(state);
    recheck::recheck(state);

    let mut notice = format!("Saved the profile as {}.", paths::file_name(path));
    if let Some(copy) = copy {
        notice += &format!(" The one that was there is now {}.", paths::file_name(&copy));
    }
    state.say(notice);
    Ok(())
}
