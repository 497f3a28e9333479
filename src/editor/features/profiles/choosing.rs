//! Choosing another profile, or having one drafted from a document or from the sheet.

use super::editing::{self, EditProfileCommand};
use crate::base::failure::Result;
use crate::base::paths;
use crate::base::progress::Progress;
use crate::collection::config;
use crate::document::Options;
use crate::editor::features::files::arriving;
use crate::editor::features::recheck;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::Run;
use crate::editor::storage::Store;
use crate::editor::{Choice, Item, Job, State, Wanted, settings};
use crate::media::{Cancelled, Decoder};
use crate::profile::{self, builtin};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A draft speaks of no cell, so later edits do not outdate it.
const IMPORTING: Job = Job {
    name: "Reading the profile",
    is_shown: true,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};
const INFERRING: Job = Job { name: "Drafting a profile", reads: Reads::Snapshot, ..IMPORTING };

const WRITTEN_PROFILES: &[&str] = &["pdf", "docx", "md", "html", "htm", "txt", "csv", "tsv", "xlsx", "ods"];

#[derive(Clone)]
pub enum ProfileCommand {
    /// A built-in name or a file; none leaves the choice to the collection.
    Use(Option<String>),
    Import(PathBuf),
    Infer,
}

impl Run for ProfileCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Use(_) if editing::edited(state).is_some() => EditProfileCommand::Close(Some(self.into())).run(state),
            Self::Use(name) => match state.work.as_mut().map(|work| work.store.set_profile(name)) {
                Some(Ok(())) => recheck::recheck(state),
                Some(Err(failure)) => state.tell("The profile could not be used", failure.0),
                None => {}
            },
            Self::Import(path) => {
                let decoder = state.decoder.clone();
                let import = move |progress: &Progress| import_profile(&path, &decoder, &|| progress.is_cancelled());
                state.attempt(IMPORTING, "No profile could be drafted", import, drafted);
            }
            Self::Infer => {
                let Some(document) = state.document() else { return };
                let (sheet, name) = (document.sheet().clone(), document.stem());
                let root = document.schema().collection().root.clone();
                let infer = move |_: &Progress| {
                    profile::infer::infer(&sheet, &name, config::page_settings(&root, "config-metadata.csv").as_ref())
                };
                state.spawn(INFERRING, infer, drafted);
            }
        }
    }
}

/// Drafts a profile from a file of any kind. A PDF is opened by the decoder.
pub fn import_profile(path: &Path, decoder: &Decoder, cancelled: Cancelled) -> Result<profile::Draft> {
    if paths::extension(path) == "pdf" {
        return profile::import::import_printed(path, &decoder.layout(path, cancelled)?);
    }
    profile::import::import(path)
}

pub(in crate::editor) fn offer_profiles(state: &mut State) {
    let Some(document) = state.document() else { return };
    let item = |title: &str, name: Option<&str>| {
        let aside = if document.options().profile.as_deref() == name { "in use" } else { "" };
        Item::new(title, aside, ProfileCommand::Use(name.map(str::to_owned)))
    };
    let has_own = document.schema().collection().folder().is_some_and(|root| root.join(profile::FILE_NAME).is_file());
    let from_a_file = |state: &mut State| {
        let choose = |path: PathBuf| ProfileCommand::Use(Some(settings::key(&path)));
        state.ask_for_file("Choose a profile", Wanted::File(&["toml"]), choose);
    };

    let mut items =
        vec![item(if has_own { "The collection's own (placard.toml)" } else { "Whichever fits the columns" }, None)];
    items.extend(builtin::outlines().iter().map(|outline| item(&outline.title, Some(outline.name))));
    items.push(item("Structure checks only", Some(builtin::STRUCTURE)));
    items.push(Item::new("From a file…", "", from_a_file));
    state.choose_from("Switch profile", items);
}

pub(in crate::editor) fn ask_for_written_profile(state: &mut State) {
    state.ask_for_file(
        "Choose a written profile or a DCTAP file",
        Wanted::File(WRITTEN_PROFILES),
        ProfileCommand::Import,
    );
}

fn drafted(state: &mut State, draft: profile::Draft) {
    let draft = Rc::new(draft);
    state.hand_over(
        "A profile has been drafted",
        Choice::new("Review it", move |state: &mut State| review(state, &draft)),
    );
}

/// With no sheet open, the draft gets an empty one with its columns to be tried on.
fn review(state: &mut State, draft: &profile::Draft) {
    if state.work.is_none() {
        match Store::untitled(&draft.profile, Options::default(), &state.home) {
            Ok(store) => arriving::arrive(state, store.journalled(), Vec::new()),
            Err(failure) => return state.tell("The profile could not be tried", failure.0),
        }
    }
    if let Some(doubt) = &draft.doubt {
        let advice = format!("{doubt} Compare each field with the document before you save.");
        state.notify("This draft may be far from the document", advice, Vec::new());
    }
    let remarks = draft.doubt.iter().chain(&draft.remarks).cloned().collect();
    state.run_next(EditProfileCommand::Draft { text: draft.text(), remarks, sources: draft.sources.clone() });
}
