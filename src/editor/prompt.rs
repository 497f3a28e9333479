//! What the editor asks of the user, and what it tells them. `C` is the command that an answer runs.

use super::storage::{Comparison, Recoverable, Resolution};
use crate::base::paths;
use crate::collection::NewCollection;
use crate::document::{Rename, Transaction};
use crate::edits::terms::Cluster;
use crate::merge::Loss;
use crate::merge::combine::Combining;
use crate::offers::Proposal;
use crate::problems::Mending;
use crate::problems::fixes::SafeFixes;
use crate::vocab;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A prompt that is waiting for its answer.
pub struct Asked<C> {
    /// Never used twice, so that the window can tell a new prompt from one that it is showing.
    pub number: u64,
    pub prompt: Prompt<C>,
    /// A job opened it, and the user may not have looked up. If they type, it is set aside rather than take their text.
    pub gives_way: bool,
}

/// A dialog. No result lands on the sheet while one is open, and a reload closes it, so it may hold positions.
pub enum Prompt<C> {
    /// Needs only to be read.
    Message {
        title: String,
        text: String,
    },
    Question(Question<C>),
    List(List<C>),
    File(FileRequest<C>),

    Recovery(Recoverable),
    Conflicts(Box<Resolution>),
    Losses(Vec<Loss>),
    Changes(Comparison),
    Combine(Box<Combining>),
    Renames {
        transaction: Transaction,
        renames: Vec<Rename>,
        notice: String,
    },
    FileForm,
    NewSheet,
    /// `fault` says why what was asked for could not be made.
    NewCollection {
        collection: NewCollection,
        profile: String,
        fault: Option<String>,
    },

    FileName,
    UnusedFiles(Vec<PathBuf>),
    Derive,
    Reader,
    Offers(Vec<Proposal>),
    /// `unread` objects could not be compared.
    Misprints {
        unread: usize,
    },
    Export,
    Vocabularies {
        entries: Vec<vocab::Entry>,
        name: String,
    },

    SafeFixes(SafeFixes),
    Mending(Mending),
    Replace,
    Transform,
    Clusters(Vec<Cluster>),
    RenameTerm {
        term: String,
        records: usize,
    },
    AddOrRemoveTerm,
    Row,
    ColumnName {
        is_new: bool,
    },
    Group,
    Link,

    Palette,
    Shortcuts,
}

impl<C> Prompt<C> {
    /// Whether it is still true after the sheet has been replaced under it.
    pub(super) fn outlasts_a_reload(&self) -> bool {
        matches!(self, Self::Message { .. } | Self::Question(_) | Self::List(_) | Self::File(_) | Self::Recovery(_))
    }
}

/// What a job has to say. It waits in a strip until the user turns to it, and never takes the keyboard.
pub struct Notification<C> {
    /// From the same series as prompts.
    pub number: u64,
    pub title: String,
    pub text: String,
    pub choices: Vec<Choice<C>>,
    pub(super) outlives_the_sheet: bool,
}

/// A button, and what pressing it does.
#[derive(Clone)]
pub struct Choice<C> {
    pub label: String,
    pub command: C,
}

impl<C> Choice<C> {
    pub fn new(label: impl Into<String>, command: impl Into<C>) -> Self {
        Self { label: label.into(), command: command.into() }
    }
}

/// A question with a few set answers, besides Cancel.
#[derive(Clone)]
pub struct Question<C> {
    pub title: String,
    pub text: String,
    /// Enter gives the first.
    pub answers: Vec<Choice<C>>,
    /// It stands between the user and closing their work.
    pub is_before_leaving: bool,
}

impl<C> Question<C> {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), is_before_leaving: false }
    }

    pub fn answer(mut self, label: &str, command: impl Into<C>) -> Self {
        self.answers.push(Choice::new(label, command));
        self
    }

    /// Whether to save before something is closed.
    pub fn whether_to_save(what: &str, save: impl Into<C>, discard: impl Into<C>) -> Self {
        let question = Self::new(format!("Save your changes to {what}?"), "If you do not, they will be lost.");
        Self { is_before_leaving: true, ..question.answer("Save", save).answer("Don't save", discard) }
    }
}

/// Lines to pick one from.
#[derive(Clone)]
pub struct List<C> {
    pub title: String,
    pub items: Vec<Item<C>>,
}

#[derive(Clone)]
pub struct Item<C> {
    pub label: String,
    /// A few faint words at the right.
    pub aside: String,
    pub command: C,
}

impl<C> Item<C> {
    pub fn new(label: impl Into<String>, aside: impl Into<String>, command: impl Into<C>) -> Self {
        Self { label: label.into(), aside: aside.into(), command: command.into() }
    }
}

/// What kind of path is wanted.
#[derive(Clone, Debug)]
pub enum Wanted {
    /// With these extensions, or any if there are none.
    File(&'static [&'static str]),
    Files,
    Folder,
    /// A file or a folder, which no system's dialog offers.
    Any,
    /// With this name to begin with.
    NewFile(String),
}

impl Wanted {
    pub const SHEET: Self = Self::File(&["csv", "tsv", "txt", "xlsx", "xls", "ods"]);

    /// Beside the sheet, except that a site's `_data` is no place for anything but sheets.
    pub(super) fn starting_folder(&self, sheet: Option<&Path>) -> PathBuf {
        let Some(beside) = sheet.map(paths::parent).filter(|folder| folder.is_dir()) else {
            return std::env::current_dir().unwrap_or_default();
        };
        let root = paths::parent(beside);
        match self {
            _ if !beside.ends_with("_data") => beside.to_owned(),
            Self::NewFile(name) if name.ends_with(".csv") => beside.to_owned(),
            Self::NewFile(name) if name.ends_with(".md") && root.join("pages").is_dir() => root.join("pages"),
            _ => root.to_owned(),
        }
    }
}

#[derive(Clone)]
pub struct FileRequest<C> {
    pub title: &'static str,
    pub wanted: Wanted,
    /// Where to begin looking.
    pub folder: PathBuf,
    pub(super) then: Rc<dyn Fn(Vec<PathBuf>) -> C>,
}

impl<C> FileRequest<C> {
    /// What to do with the paths that were chosen, unless there are none.
    pub fn answer(&self, paths: Vec<PathBuf>) -> Option<C> {
        (!paths.is_empty()).then(|| (self.then)(paths))
    }
}
