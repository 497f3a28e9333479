//! Commands about the sheet's own file.

use super::Then;
use crate::collection::NewCollection;
use crate::document::{Move, Options};
use crate::editor::storage::{Incoming, Recoverable, Target, Version};
use crate::merge::{Loss, Merge};
use crate::sheet::ReadOptions;
use std::path::PathBuf;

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
pub struct Save {
    pub target: Target,
    pub then: Then,
}

/// A merge, and what it is for.
#[derive(Clone)]
pub struct Resolution {
    pub merge: Merge,
    pub of: Merging,
    /// A save that is waiting for it.
    pub waiting: Option<Save>,
}

#[derive(Clone)]
pub enum Merging {
    /// Unsaved work, with a file that has changed.
    ChangedFile(Incoming),
    /// The two sides of git's conflict markers, in the file with this digest.
    MarkersOnDisk(u64),
    /// The same, in the open sheet.
    MarkersInSheet,
}

/// Opens, saves and closes, and answers what the disk does.
#[derive(Clone)]
pub enum Filing {
    /// Goes once any unsaved work has been saved or let go.
    Leave(Destination),
    /// Goes, letting go of any unsaved work.
    Abandon(Destination),
    Reopen(ReadOptions),
    NewCollection {
        collection: NewCollection,
        profile: String,
    },
    Dropped(Vec<PathBuf>),
    Save(Save),
    /// Asks where.
    SaveAs(Then),
    ConvertAndSave(Save),
    /// Takes in whatever something else has done to the file.
    LookAtDisk,
    /// Takes in a file that looks cut off, since the user says that it is whole.
    TakeIn(Incoming),
    FinishGitMerge,
    Resolve(Box<Resolution>),
    ReviewLosses,
    BringBack(Vec<Loss>),
    Restore(Version),
    /// Gives cells the new names of files that Placard has renamed.
    FollowRenames,
    /// Makes a move whose renames the user has seen, and saves.
    RenameAndSave {
        making: Move,
        notice: String,
    },
    ForgetRecoverable(Recoverable),
}
