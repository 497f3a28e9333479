//! Leaving one sheet for another, once any unsaved work has been saved or let go.

use super::files::outside::ReloadCommand;
use super::files::saving::{AfterSaving, SaveCommand};
use super::files::{arriving, quitting};
use super::objects::adding::AddCommand;
use super::profiles::EditedProfile;
use super::profiles::choosing::ProfileCommand;
use super::profiles::editing::{self, EditProfileCommand};
use super::spelling;
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::progress::Progress;
use crate::base::{disk, paths};
use crate::collection::{self, Located, NewCollection, media_type};
use crate::document::{Options, read_sheet};
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Manner, Run};
use crate::editor::storage::{ProfileWork, Recoverable, Store, Target, finish_interrupted_renames};
use crate::editor::{
    Alert, Choice, Command, Item, Job, Prompt, Question, Settings, State, Task, Wanted, Workspace, settings,
};
use crate::profile::{Profile, Site, builtin};
use crate::sheet::ReadOptions;
use std::path::{Path, PathBuf};

const OPENING: Job = Job::holding("Opening");
const FINDING_UNSAVED_WORK: Job = Job {
    name: "Finding unsaved work",
    is_shown: false,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};

/// Where the user is going when they leave the open sheet.
#[derive(Clone, Debug)]
pub enum Destination {
    Welcome,
    Quit,
    Sheet { path: PathBuf, options: Options },
    NewSheet { profile: String },
    Recovered(Recoverable),
}

impl Destination {
    pub fn sheet(path: PathBuf) -> Self {
        Self::Sheet { path, options: Options::default() }
    }
}

#[derive(Clone)]
pub enum OpenCommand {
    /// Goes once any unsaved work has been saved or let go.
    Leave(Destination),
    /// Goes, letting go of any unsaved work.
    Abandon(Destination),
    /// The window's own close button.
    CloseRequested,
    Reopen(ReadOptions),
    NewCollection {
        collection: NewCollection,
        profile: String,
    },
    Dropped(Vec<PathBuf>),
    ForgetRecoverable(Recoverable),
}

impl Run for OpenCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Leave(destination) => leave(state, destination),
            Self::Abandon(destination) => go(state, destination),
            Self::CloseRequested if is_asking_to_save(state) => {}
            Self::CloseRequested => leave(state, Destination::Quit),
            Self::Reopen(read) => reopen(state, read),
            Self::NewCollection { collection, profile } => {
                match Profile::find(&profile).and_then(|found| collection.create(&found)) {
                    Ok(()) => leave(state, Destination::sheet(collection.folder)),
                    Err(failure) => state.open(Prompt::NewCollection { collection, profile, fault: Some(failure.0) }),
                }
            }
            Self::Dropped(paths) => take_dropped(state, paths),
            Self::ForgetRecoverable(work) => work.discard(),
        }
    }

    fn manner(&self, state: &State) -> Manner {
        match self {
            Self::Dropped(_) if !state.prompts.is_empty() => Manner::KeepsDraft,
            Self::Leave(_) | Self::CloseRequested | Self::Reopen(_) | Self::NewCollection { .. } | Self::Dropped(_) => {
                Manner::Concludes
            }
            Self::Abandon(_) | Self::ForgetRecoverable(_) => Manner::EndsDraft,
        }
    }
}

/// Whether closing now would lose anything, in the sheet or in the profile.
pub fn has_unsaved_work(state: &State) -> bool {
    state.work().is_some_and(Workspace::is_modified) || editing::is_unsaved(state)
}

/// The sheet that is being opened, if one is.
pub fn under_way(state: &State) -> Option<&Task> {
    state.tasks().find(|task| task.job == OPENING)
}

pub(in crate::editor) fn start(state: &mut State, path: Option<PathBuf>, options: Options) {
    // Before the window is up, and before any sheet is checked against its files.
    for failure in finish_interrupted_renames(&state.home) {
        state.tell("A file could not be given its old name back", failure.0);
    }
    if let Some(path) = path {
        open(state, path, options);
    }

    let home = state.home.clone();
    state.spawn(
        FINDING_UNSAVED_WORK,
        move |_| Recoverable::list(&home),
        |state, found| {
            if !found.is_empty() {
                let offer = move |state: &mut State| {
                    found.iter().rev().for_each(|work| state.open(Prompt::Recovery(work.clone())))
                };
                state.hand_over(
                    "Placard did not close properly, and has kept your unsaved work",
                    Choice::new("See it…", offer),
                );
            }
        },
    );
    spelling::load_dictionary(state);
}

pub(super) fn ask_what_to_open(state: &mut State, title: &'static str, wanted: Wanted) {
    state.ask_for_file(title, wanted, |path| OpenCommand::Leave(Destination::sheet(path)));
}

/// Each answer that saves comes back here, so nothing is left behind however long that takes.
pub(super) fn leave(state: &mut State, destination: Destination) {
    let again = Command::from(OpenCommand::Leave(destination.clone()));
    if editing::is_unsaved(state) {
        return EditProfileCommand::Close(Some(again)).run(state);
    }
    match state.work().filter(|work| work.is_modified()).map(|work| work.document().name()) {
        Some(name) => {
            let save = SaveCommand::To(Target::Own, AfterSaving::Leave(again));
            state.ask(Question::whether_to_save(&name, save, OpenCommand::Abandon(destination)));
        }
        None => go(state, destination),
    }
}

fn is_asking_to_save(state: &State) -> bool {
    state.prompts.iter().any(|asked| matches!(&asked.prompt, Prompt::Question(question) if question.is_before_leaving))
}

/// What is open stays open, with its work, if the destination cannot be reached.
fn go(state: &mut State, destination: Destination) {
    match destination {
        Destination::Welcome => arriving::close(state),
        Destination::Quit => quitting::quit(state),
        Destination::Sheet { path, options } => open(state, path, options),
        Destination::NewSheet { profile } => {
            let options = Options { profile: Some(profile.clone()), ..Options::default() };
            match Profile::find(&profile).and_then(|profile| Store::untitled(&profile, options, &state.home)) {
                Ok(store) => arriving::arrive(state, store.journalled(), Vec::new()),
                Err(failure) => state.tell("The sheet could not be made", failure.0),
            }
        }
        Destination::Recovered(work) => recover(state, work),
    }
}

/// What a path turned out to be.
enum Found {
    Sheet(Box<Store>, Vec<Alert>),
    Several(Vec<PathBuf>),
}

fn open(state: &mut State, path: PathBuf, asked: Options) {
    let (home, settings, name) = (state.home.clone(), state.settings.clone(), paths::file_name(&path));
    let find = move |_: &Progress| match collection::locate(&path)? {
        Located::Sheet(path) => read(&path, asked, &settings, &home),
        Located::Choice(sheets) if sheets.len() == 1 => read(&sheets[0], asked, &settings, &home),
        Located::Choice(sheets) => Ok(Found::Several(sheets)),
    };
    state.attempt(OPENING, "This could not be opened", find, opened).subject = name;
}

fn opened(state: &mut State, found: Found) {
    match found {
        Found::Sheet(store, alerts) => {
            let document = store.document();
            let has_choice = document.workbook.as_ref().is_some_and(|book| book.sheets.len() > 1);
            let asks_which = has_choice && document.options().read.worksheet.is_none();
            arriving::arrive(state, *store, alerts);
            if asks_which {
                ask_how_to_read(state);
            }
        }
        Found::Several(sheets) => {
            // The user has let go of the work that they had then, but not of any that they have done since.
            let go = if state.is_awaited() { OpenCommand::Abandon } else { OpenCommand::Leave };
            let item = |path: PathBuf| {
                let (name, folder) = (paths::file_name(&path), paths::file_name(paths::parent(&path)));
                Item::new(name, folder, go(Destination::sheet(path)))
            };
            state.choose_from("Which sheet?", sheets.into_iter().map(item));
        }
    }
}

fn read(path: &Path, asked: Options, settings: &Settings, home: &Home) -> Result<Found> {
    let options = settings.options_for(path, asked);
    let opened = read_sheet(path, &options.read)?;
    let mut alerts: Vec<Alert> = opened.remarks().into_iter().map(Alert::Reading).collect();
    let (store, fault) = Store::despite_profile(opened, Some(path), options, home)?;
    alerts.extend(fault.map(|cause| Alert::FaultyProfile { cause, is_first: true }));

    let document = store.document();
    if document.workbook.is_some() {
        alerts.extend(newer_csv(path, settings));
    }
    if document.checker().unfinished_merge().is_some() {
        alerts.push(Alert::UnfinishedMerge);
    } else {
        alerts.extend(Some(store.overwritten_save()).filter(|losses| !losses.is_empty()).map(Alert::TookAway));
    }
    let old_names = store.rename_log().follow(document.sheet(), None).len();
    alerts.extend((old_names > 0).then_some(Alert::OldFileNames(old_names)));
    Ok(Found::Sheet(store.journalled().into(), alerts))
}

/// The file that the workbook was last saved as, or else one of the same name beside it.
fn newer_csv(workbook: &Path, settings: &Settings) -> Option<Alert> {
    let saved_as = settings.sheets.get(&settings::key(workbook)).and_then(|sheet| sheet.saved_as.as_ref());
    let (_, written) = disk::stamp(workbook)?;
    saved_as.map(PathBuf::from).into_iter().chain([workbook.with_extension("csv")]).find_map(|path| {
        let (_, saved) = disk::stamp(&path)?;
        (saved >= written).then_some(Alert::NewerCsv { path, saved })
    })
}

fn recover(state: &mut State, work: Recoverable) {
    let (home, name) = (state.home.clone(), work.source.as_deref().map_or("Untitled".into(), paths::file_name));
    state.prompts.retain(|asked| !matches!(asked.prompt, Prompt::Recovery(_)));
    let recover = move |_: &Progress| {
        let (store, profile) = Store::recover(&work, &home)?;
        let offer = Some(store.unanswered_offer()).filter(|losses| !losses.is_empty()).map(Alert::TookAway);
        Ok((store, Vec::from_iter(offer), profile))
    };
    let arrive = |state: &mut State, (store, alerts, profile): (Store, _, Option<ProfileWork>)| {
        arriving::arrive(state, store, alerts);
        if let Some(profile) = profile {
            editing::begin(state, EditedProfile::resume(profile));
        }
        state.say("Your unsaved work is back. Save it when you are ready.");
        ReloadCommand::CheckDisk.run(state);
    };
    state.attempt(OPENING, "The work could not be restored", recover, arrive).subject = name;
}

pub(super) fn open_sample(state: &mut State) {
    match collection::sample(&state.home) {
        Ok(folder) => leave(state, Destination::sheet(folder)),
        Err(failure) => state.tell("The sample could not be opened", failure.0),
    }
}

pub(super) fn ask_for_new_collection(state: &mut State) {
    let profile = builtin::generic(Site::Csv);
    state.open(Prompt::NewCollection { collection: NewCollection::default(), profile, fault: None });
}

/// For a workbook, which of its sheets; for any other file, its encoding and separator.
pub(super) fn ask_how_to_read(state: &mut State) {
    let Some(book) = state.document().and_then(|document| document.workbook.clone()) else {
        return state.open(Prompt::FileForm);
    };
    let item = |name: &String| {
        let read = ReadOptions { worksheet: Some(name.clone()), ..ReadOptions::default() };
        Item::new(name, if *name == book.sheet { "open now" } else { "" }, OpenCommand::Reopen(read))
    };
    state.choose_from("Which sheet of the workbook?", book.sheets.iter().map(item));
}

fn reopen(state: &mut State, read: ReadOptions) {
    let Some(document) = state.document() else { return };
    let is_open = document.workbook.as_ref().is_some_and(|book| Some(&book.sheet) == read.worksheet.as_ref());
    if let Some(path) = document.source().filter(|_| !is_open) {
        let options = Options { read, ..document.options().clone() };
        leave(state, Destination::Sheet { path: path.to_owned(), options });
    }
}

fn take_dropped(state: &mut State, paths: Vec<PathBuf>) {
    let Some(first) = paths.first().filter(|_| state.prompts.is_empty()) else { return };
    let holds_objects = || disk::entries(first).iter().any(|path| media_type::is_media(&paths::file_name(path)));
    let is_collection = first.is_dir() && (first.join(collection::config::FILE_NAME).exists() || !holds_objects());

    if state.work.is_none() || collection::is_sheet(first) || is_collection {
        leave(state, Destination::sheet(first.clone()));
    } else if paths::extension(first) == "toml" {
        ProfileCommand::Use(Some(settings::key(first))).run(state);
    } else {
        AddCommand::Copy(paths).run(state);
    }
}
