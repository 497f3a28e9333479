//! Bringing objects into the collection, and giving them records.

use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{count, quoted};
use crate::collection::media_type;
use crate::document::Document;
use crate::editor::apply::apply_then;
use crate::editor::features::files::renaming;
use crate::editor::features::recheck;
use crate::editor::features::sheet::navigation;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Run};
use crate::editor::storage::{copy_in, copy_one};
use crate::editor::{Choice, Job, Prompt, State, Wanted};
use crate::edits::objects;
use crate::sheet::RowId;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// Its result is a list of files, whose records are made from the sheet as it is by then.
const COPYING: Job = Job {
    name: "Copying objects",
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::RollBack,
    lands: Lands::AtPause,
};

/// A record's place for a file that it lacks.
#[derive(Clone, Debug)]
pub struct Vacancy {
    pub id: RowId,
    /// The name that finds no file. None if the record names no file at all.
    pub named: Option<String>,
}

#[derive(Clone, Debug)]
pub enum AddCommand {
    /// Copies files and folders in, and gives each file a record.
    Copy(Vec<PathBuf>),
    RecordsFor(Vec<PathBuf>),
    AskForAttachment(Vacancy),
    /// Copies a file in for a record that lacks it.
    Attach {
        to: Vacancy,
        source: PathBuf,
    },
    UseFolder(PathBuf),
}

/// One copy runs at a time, since a second could reuse a file that the first then takes back.
#[derive(Default)]
pub(in crate::editor) struct WaitingCopies(VecDeque<AddCommand>);

impl Feature for WaitingCopies {
    fn on(state: &mut State, event: Event) {
        if event == Event::SheetClosed {
            *state.feature_mut() = Self::default();
        } else if !is_copying(state)
            && let Some(next) = state.feature_mut::<Self>().0.pop_front()
        {
            next.run(state);
        }
    }
}

fn is_copying(state: &State) -> bool {
    state.jobs.has(COPYING) || state.tasks().any(|task| task.job == COPYING)
}

impl Run for AddCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Copy(_) | Self::Attach { .. } if is_copying(state) => {
                state.feature_mut::<WaitingCopies>().0.push_back(self);
                state.say("That will be copied next.");
            }
            Self::Copy(sources) => copy(state, sources),
            Self::RecordsFor(paths) => recheck::recheck_then(state, |state| add_records(state, paths)),
            Self::AskForAttachment(to) => {
                let attach = move |source| Self::Attach { to: to.clone(), source };
                state.ask_for_file("Choose the record's file", Wanted::File(&[]), attach);
            }
            Self::Attach { to, source } => attach(state, to, source),
            Self::UseFolder(folder) => {
                state.on_sheet(|work| work.store.set_objects(folder));
                recheck::recheck(state);
            }
        }
    }
}

pub(in crate::editor) fn ask_for_objects(state: &mut State, wanted: Wanted) {
    state.ask_for_files("Add objects", wanted, AddCommand::Copy);
}

pub(in crate::editor) fn ask_for_folder_of_objects(state: &mut State) {
    state.ask_for_file("Choose the folder of objects", Wanted::Folder, AddCommand::UseFolder);
}

pub(in crate::editor) fn offer_unused_files(state: &mut State) {
    let Some(files) = state.document().map(unused_files) else { return };
    if files.is_empty() {
        state.say("Every file in the folder of objects has a record.");
    } else {
        state.open(Prompt::UnusedFiles(files));
    }
}

fn unused_files(document: &Document) -> Vec<PathBuf> {
    document.checker().unused_files(document.sheet())
}

/// Tells the user why, if there is none.
fn folder_for_copies(state: &mut State) -> Option<PathBuf> {
    let folder = state.document()?.schema().collection().objects_or_default();
    if folder.is_none() {
        let reason = "Objects are copied into a folder beside the sheet, so it needs a place on disk.";
        state.tell("Save the sheet first", reason);
    }
    folder
}

fn copy(state: &mut State, sources: Vec<PathBuf>) {
    let Some(schema) = state.document().map(Document::schema) else { return };
    if schema.files.is_empty() && schema.profile().object.is_none() {
        let advice = "Add a column called filename, or choose a profile that has one, and then add the objects again.";
        return state.tell("The sheet has no column for files", advice);
    }
    let Some(folder) = folder_for_copies(state) else { return };
    let copy = move |progress: &Progress| copy_in(&sources, &folder, progress);
    state.attempt(COPYING, "The objects were not added", copy, |state, added| {
        AddCommand::RecordsFor(added.keep()).run(state);
    });
}

fn add_records(state: &mut State, mut paths: Vec<PathBuf>) {
    let Some(document) = state.document() else { return };
    let (mut unused, offered) = (foldhash::HashSet::from_iter(unused_files(document)), paths.len());
    unused.extend(paths.iter().filter(|path| !media_type::is_object(&paths::file_name(path))).cloned());
    paths.retain(|path| unused.remove(path));

    let added = format!("Added {}", count(paths.len(), "record"));
    let mut notice = format!("{added}.");
    if paths.len() < offered {
        notice += &format!(" {} already had one.", offered - paths.len());
    }

    let way = if paths.len() == 1 { "Go to it" } else { "Go to the first" };
    let (edit, first) = (objects::add_objects(document, &paths), document.sheet().rows().len());
    if paths.is_empty() {
        state.say(notice);
    } else if edit.renames.is_empty() {
        state.say(notice);
        apply_then(state, edit, move |state| {
            let Some(id) = state.document().and_then(|document| Some(document.sheet().rows().get(first)?.id)) else {
                return;
            };
            state.hand_over(added, Choice::new(way, move |state: &mut State| go_to_record(state, id)));
        });
    } else if state.is_awaited() {
        renaming::ask_to_confirm(state, edit.into(), notice);
    } else {
        let title = format!("Copied {}", count(paths.len(), "object"));
        let choice = Choice::new("Add their records…", AddCommand::RecordsFor(paths));
        state.notify(title, "Under this profile, a file is renamed when it is given a record.", vec![choice]);
    }
}

fn go_to_record(state: &mut State, id: RowId) {
    state.on_sheet(|work| {
        if let Some(index) = work.document().checker().position(id) {
            navigation::go_to_new_record(work, index);
        }
    });
}

fn attach(state: &mut State, to: Vacancy, source: PathBuf) {
    let Some(folder) = folder_for_copies(state) else { return };
    let implied = state.document().and_then(|document| objects::implied_file(document, document.row(to.id)?));
    let name = implied.filter(|implied| to.named.as_ref() == Some(implied));
    let copy = move |progress: &Progress| copy_one(&source, &folder, name.as_deref(), progress);
    state.attempt(COPYING, "The file was not attached", copy, |state, added| {
        if state.document().and_then(|document| document.row(to.id)).is_none() {
            return state.tell("The file was not attached", "Its record was deleted while it was being copied.");
        }
        let Some(path) = added.keep().pop() else { return };
        recheck::recheck_then(state, move |state| attached(state, &to, &path));
    });
}

/// It changes only the cells that are still blank, or still name the missing file.
fn attached(state: &mut State, to: &Vacancy, path: &Path) {
    let Some(document) = state.document() else { return };
    let Some(index) = document.checker().position(to.id) else { return };
    let (id, path) = (to.id, path.to_owned());
    apply_then(state, objects::attach(document, index, to.named.as_deref(), &path), move |state| {
        let Some((document, row)) = state.document().and_then(|document| Some((document, document.row(id)?))) else {
            return;
        };
        let name = quoted(&paths::file_name(&path));
        if objects::attachments(document, row).into_iter().any(|file| file.resolved.path().as_ref() == Some(&path)) {
            state.say(format!("Attached {name}."));
        } else {
            let text =
                format!("Row {} names another file. {name} is in the folder of objects, with no record.", index + 1);
            state.tell("The file was not attached", text);
        }
    });
}
