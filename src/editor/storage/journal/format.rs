//! What a journal holds. Users have these on disk, so a meaning once released is fixed for good.

use crate::document::{Direction, Document, Edit, Transaction, as_unicode};
use crate::sheet::Snapshot;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// Version 2 adds entries for reloads, choices, typing and the profile. A journal of version 1 is a valid one of version 2.
pub const VERSION: u32 = 2;
pub const FOLDER: &str = "recovery";
pub const EXTENSION: &str = "journal";

/// The first line: how the sheet was opened.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Heading {
    pub version: u32,
    pub source: Option<PathBuf>,
    pub profile: Option<String>,
    pub objects: Option<PathBuf>,
    pub snapshot: Snapshot,
    /// Of the sheet's bytes, which follow.
    pub length: u64,
}

impl Heading {
    pub fn of(document: &Document) -> Self {
        let storable = |path: &Path| PathBuf::from(path.to_string_lossy().into_owned());
        Self {
            version: VERSION,
            source: document.source().map(storable),
            profile: document.options().profile.clone(),
            objects: document.options().objects.as_deref().map(storable),
            snapshot: Snapshot::of(document.sheet()),
            length: 0,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Entry {
    Do(Edit),
    Undo,
    Redo,
    Saved(#[serde(serialize_with = "as_unicode")] PathBuf),
    /// The edit's first change gives what the file held, and the rest put unsaved work back on top.
    Reloaded {
        edit: Edit,
        digest: u64,
        matches_file: bool,
    },
    /// The user chose another profile or folder of objects than the heading has.
    Chose {
        profile: Option<String>,
        objects: Option<PathBuf>,
    },
    /// What committing the text being typed would do. It holds until the sheet next moves.
    Typing(Option<Edit>),
    /// The profile being edited, while it has unsaved changes.
    Profile(Option<ProfileWork>),
}

/// Unsaved changes to a profile.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProfileWork {
    pub text: String,
    /// The text as it is on disk; none for a draft.
    pub saved: Option<String>,
    pub remarks: Vec<String>,
    /// The field whose page is open, if it is a field's.
    pub field: Option<String>,
    /// That page's controls as TOML, if they hold something that the text cannot take yet.
    pub unfinished: Option<String>,
}

impl Entry {
    pub fn choices_of(document: &Document) -> Self {
        let Heading { profile, objects, .. } = Heading::of(document);
        Self::Chose { profile, objects }
    }

    pub fn moves_the_sheet(&self) -> bool {
        match self {
            Self::Do(_) | Self::Undo | Self::Redo | Self::Reloaded { .. } => true,
            Self::Saved(_) | Self::Chose { .. } | Self::Typing(_) | Self::Profile(_) => false,
        }
    }

    /// Whether it leaves something that the user's files do not hold.
    pub fn is_work(&self) -> bool {
        match self {
            Self::Do(_) | Self::Undo | Self::Redo | Self::Typing(Some(_)) | Self::Profile(Some(_)) => true,
            Self::Reloaded { matches_file, .. } => !matches_file,
            Self::Saved(_) | Self::Chose { .. } | Self::Typing(None) | Self::Profile(None) => false,
        }
    }

    pub fn line(&self) -> Vec<u8> {
        let mut line = serde_json::to_vec(self).expect("an entry holds only Unicode text and numbers");
        line.push(b'\n');
        line
    }
}

impl From<Transaction> for Entry {
    fn from(made: Transaction) -> Self {
        match made {
            Transaction::Edit(edit) => Self::Do(edit),
            Transaction::History(Direction::Undo) => Self::Undo,
            Transaction::History(Direction::Redo) => Self::Redo,
        }
    }
}
