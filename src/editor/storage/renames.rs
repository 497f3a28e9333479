//! Renames files and saves the sheet that names them, as one act: both happen, or neither.
//!
//! Because a rename is never left unsaved, discarding work or losing it cannot part a record from its file.

use super::rename_log::Intent;
use super::save::{SaveError, Saved, Saving};
use crate::base::disk;
use crate::base::failure::Result;
use crate::base::file_names::Names;
use crate::document::{Checked, Fork, Rename};
use std::path::Path;

/// A transaction that renames files, which has yet to be made.
pub struct Renaming {
    pub(super) fork: Fork,
    pub(super) renames: Vec<Rename>,
    /// Undo may give back any name that a file had; only new ones are judged.
    pub(super) names_are_new: bool,
    pub(super) saving: Saving,
}

pub struct Renamed {
    pub(super) checked: Checked,
    pub(super) saved: Saved,
}

impl Renamed {
    /// See [`Saved::displaced`].
    pub fn displaced(&self) -> Option<&Path> {
        self.saved.displaced()
    }
}

impl Renaming {
    pub fn run(self) -> Result<Renamed, SaveError> {
        let Self { fork, renames, names_are_new, mut saving } = self;
        let mut fork = fork.run();
        saving.sheet = fork.sheet().clone();
        let (home, path) = (saving.home.clone(), saving.path.clone());
        let ready = saving.prepare()?;

        let intent = Intent::declare(&home, &path, &ready.new, &renames)?;
        let mut done = 0;
        let outcome = rename_each(&renames, names_are_new, &mut done).and_then(|()| ready.write());
        let saved = match outcome {
            Ok(saved) => saved,
            Err(error) => {
                // If even this fails, the intent stays, and the next start tries again.
                rename_back(&renames[..done])?;
                intent.withdraw();
                return Err(error);
            }
        };
        intent.fulfil();

        fork.reread_folders();
        Ok(Renamed { checked: fork.check(), saved })
    }
}

fn rename_each(renames: &[Rename], names_are_new: bool, done: &mut usize) -> Result<(), SaveError> {
    let mut names = Names::default();
    for rename in renames {
        if names_are_new {
            names.claim_instead(&rename.from, &rename.to).map_err(SaveError::BadName)?;
        }
        disk::rename(&rename.from, &rename.to)?;
        *done += 1;
    }
    Ok(())
}

fn rename_back(renames: &[Rename]) -> Result<()> {
    renames.iter().rev().try_for_each(|rename| disk::rename(&rename.to, &rename.from))
}
