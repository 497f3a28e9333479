//! What the editor asks of the user. The window draws a prompt, and its answer comes back as a command.

use super::command::{
    Choice, Command, Destination, ExportChoice, Exporting, FilePurpose, Filing, ProfileCommand, Resolution, Save, Then,
    WordCommand, then,
};
use super::storage::{Recoverable, Target};
use crate::base::paths;
use crate::collection::NewCollection;
use crate::document::{Move, Rename};
use crate::edits::terms::Cluster;
use crate::merge::Loss;
use crate::problems::Mending;
use crate::problems::fixes::SafeFixes;
use crate::vocab::Offer;
use crate::vocab::installing::{Installation, Origin};
use std::path::PathBuf;

/// A prompt that is waiting for its answer.
pub struct Asked {
    /// Never used twice, so that the window can tell a new prompt from one that it is showing.
    pub number: u64,
    pub prompt: Prompt,
}

pub enum Prompt {
    /// Needs only to be read.
    Message {
        title: String,
        text: String,
    },
    Question(Question),
    List(List),
    File(FileRequest),

    Recovery(Recoverable),
    Conflicts(Box<Resolution>),
    Losses(Vec<Loss>),
    Changes(super::Comparison),
    Combine(Box<super::Combining>),
    Renames {
        making: Move,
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
    Offers(Vec<super::Proposal>),
    /// `unread` objects could not be compared.
    Misprints {
        unread: usize,
    },
    Export,
    Vocabularies {
        entries: Vec<crate::vocab::Entry>,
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

/// Lines to pick one from.
#[derive(Clone)]
pub struct List {
    pub title: String,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub struct Item {
    pub label: String,
    /// A few faint words at the right.
    pub aside: String,
    pub command: Command,
}

impl Item {
    pub fn new(label: impl Into<String>, aside: impl Into<String>, command: impl Into<Command>) -> Self {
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

#[derive(Clone)]
pub struct FileRequest {
    pub title: &'static str,
    pub wanted: Wanted,
    /// Where to begin looking.
    pub folder: PathBuf,
    pub purpose: FilePurpose,
}

/// A question with a few set answers, besides Cancel.
#[derive(Clone)]
pub enum Question {
    SaveChanges {
        name: String,
        destination: Destination,
    },
    SaveProfileChanges(Then),
    ConvertToUtf8 {
        cause: String,
        save: Save,
    },
    NotSaved {
        cause: String,
        /// Where a second try would go, if one could succeed.
        again: Option<Target>,
        then: Then,
    },
    NotRenamed {
        cause: String,
        again: Box<Filing>,
    },
    /// The file has changed into something that cannot be merged.
    FileIsSpoilt {
        cause: String,
        then: Then,
    },
    SaveSheetFirst {
        reason: &'static str,
        then: Then,
    },
    GetVocabulary(Offer),
    ShrinkVocabulary {
        installation: Installation,
        warning: String,
    },
    RemoveVocabulary(String),
    PastedHeaders(String),
    ReplaceProfile(Then),
    ReplaceExport {
        choice: ExportChoice,
        folder: PathBuf,
    },
}

impl Question {
    pub fn title(&self) -> String {
        match self {
            Self::SaveChanges { name, .. } => format!("Save your changes to {name}?"),
            Self::SaveProfileChanges(_) => "Save your changes to the profile?".into(),
            Self::ConvertToUtf8 { .. } => "Convert the file to UTF-8?".into(),
            Self::NotSaved { .. } => "The sheet was not saved".into(),
            Self::NotRenamed { .. } => "Nothing was renamed".into(),
            Self::FileIsSpoilt { .. } => "The file has changed, and cannot be merged".into(),
            Self::SaveSheetFirst { .. } => "Save the sheet first".into(),
            Self::GetVocabulary(offer) => format!("Get {}?", offer.title),
            Self::ShrinkVocabulary { installation, .. } => {
                format!("Replace “{}” with a far smaller one?", installation.name)
            }
            Self::RemoveVocabulary(name) => format!("Remove “{name}” from this computer?"),
            Self::PastedHeaders(_) => "The pasted block begins with column names".into(),
            Self::ReplaceProfile(_) => "Replace the profile on disk?".into(),
            Self::ReplaceExport { .. } => "Replace the earlier export?".into(),
        }
    }

    pub fn text(&self) -> String {
        const STILL_OPEN: &str = "Your work is still open, and the file on disk has not been touched.";
        match self {
            Self::SaveChanges { .. } | Self::SaveProfileChanges(_) => "If you do not, they will be lost.".into(),
            Self::ConvertToUtf8 { cause, .. } => {
                format!("{cause} Converting the file to UTF-8 keeps every letter, and is what CollectionBuilder needs.")
            }
            Self::NotSaved { cause, .. } => format!("{cause}\n\n{STILL_OPEN}"),
            Self::NotRenamed { cause, .. } => format!("{cause}\n\nThe sheet and its files are as they were."),
            Self::FileIsSpoilt { cause, .. } => {
                format!("{cause}\n\n{STILL_OPEN} If you replace it, it is kept in Earlier versions.")
            }
            Self::SaveSheetFirst { reason, .. } => (*reason).into(),
            Self::GetVocabulary(offer) => format!(
                "{}\n\nYou can work while it arrives. If it is stopped, getting it again takes up where it left off.",
                offer.terms()
            ),
            Self::ShrinkVocabulary { warning, .. } => warning.clone(),
            Self::RemoveVocabulary(_) => "Your records stay as they are. If it took the place of a larger vocabulary, \
                or of one that comes with Placard, that one comes back."
                .into(),
            Self::PastedHeaders(_) => {
                "Placard can put each value in the column of its name, and join records that the \
                sheet already has. You will see the result first."
                    .into()
            }
            Self::ReplaceProfile(_) => "The file holds a different profile from the one that you began with. \
                Saving replaces it, and keeps a copy of it in the same folder."
                .into(),
            Self::ReplaceExport { folder, .. } => format!(
                "{} has files in it. Those named after these records will be replaced.",
                paths::file_name(folder)
            ),
        }
    }

    /// Enter gives the first.
    pub fn answers(&self) -> Vec<Choice> {
        let save = |target, then| Filing::Save(Save { target, then });
        match self.clone() {
            Self::SaveChanges { destination, .. } => vec![
                Choice::new("Save", save(Target::Own, then(Filing::Leave(destination.clone())))),
                Choice::new("Don't save", Filing::Abandon(destination)),
            ],
            Self::SaveProfileChanges(next) => vec![
                Choice::new("Save", ProfileCommand::Save(then(ProfileCommand::Close(next.clone())))),
                Choice::new("Don't save", ProfileCommand::Abandon(next)),
            ],
            Self::ConvertToUtf8 { save, .. } => vec![Choice::new("Convert and save", Filing::ConvertAndSave(save))],
            Self::NotSaved { again, then, .. } => {
                let again = again.map(|target| Choice::new("Try again", save(target, then.clone())));
                again.into_iter().chain([Choice::new("Save as…", Filing::SaveAs(then))]).collect()
            }
            Self::NotRenamed { again, .. } => vec![Choice::new("Try again", *again)],
            Self::FileIsSpoilt { then, .. } => vec![
                Choice::new("Save as…", Filing::SaveAs(then.clone())),
                Choice::new("Replace it", save(Target::OwnRegardless, then)),
            ],
            Self::SaveSheetFirst { then, .. } => vec![Choice::new("Save the sheet…", Filing::SaveAs(then))],
            Self::GetVocabulary(offer) => {
                let installation = Installation::new(offer.name, Origin::Download(offer));
                vec![Choice::new("Download", WordCommand::Install(installation))]
            }
            Self::ShrinkVocabulary { installation, .. } => {
                vec![Choice::new("Replace", WordCommand::Install(Installation { may_shrink: true, ..installation }))]
            }
            Self::RemoveVocabulary(name) => vec![Choice::new("Remove", WordCommand::Remove(name))],
            Self::PastedHeaders(text) => vec![
                Choice::new("Combine…", super::Comparing::CombineText(text.clone())),
                Choice::new("Paste as it is", super::Comparing::PasteAsItIs(text)),
            ],
            Self::ReplaceProfile(then) => vec![Choice::new("Replace", ProfileCommand::SaveRegardless(then))],
            Self::ReplaceExport { choice, folder } => {
                vec![Choice::new("Replace", Exporting::Records { choice, path: folder })]
            }
        }
    }
}
