//! Writing the sheet, never over changes that the user has not seen.

use super::journal::Entry;
use super::{Known, Store, Versions};
use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::{disk, file_names, limits, paths};
use crate::document::digest;
use crate::sheet::{Sheet, Unencodable, workbook};
use std::path::{Path, PathBuf};

/// Where a save goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The sheet's own file, unless something else has changed it.
    Own,
    /// The sheet's own file, whatever it holds. The user has agreed to that.
    OwnRegardless,
    /// A file that the user chose, having been warned of any that is there.
    Other(PathBuf),
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("Placard never overwrites a workbook. Save the sheet as CSV.")]
    NeedsName,
    #[error("The file was changed by something else since it was opened, so it was not overwritten.")]
    ChangedOnDisk,
    #[error("{0}")]
    Unencodable(#[from] Unencodable),
    /// No second try could succeed.
    #[error("{0}")]
    BadName(Failure),
    #[error("{0}")]
    Failed(#[from] Failure),
}

/// A save that has yet to be made.
pub struct Saving {
    pub(super) home: Home,
    pub(super) path: PathBuf,
    pub(super) sheet: Sheet,
    /// The digest of what the file must still hold, if it exists.
    expected: Option<u64>,
}

/// A save that has passed its checks.
pub(super) struct Ready {
    saving: Saving,
    old: Option<Vec<u8>>,
    pub new: Vec<u8>,
}

/// A save that has been made.
pub struct Saved {
    path: PathBuf,
    digest: u64,
}

impl Saving {
    pub fn run(self) -> Result<Saved, SaveError> {
        Ok(self.prepare()?.write()?)
    }

    /// Changes nothing on disk.
    pub(super) fn prepare(self) -> Result<Ready, SaveError> {
        let new = self.sheet.to_bytes()?;
        // A file that cannot be read cannot be kept, and so is not replaced.
        let old = if self.path.is_file() { Some(disk::read(&self.path, limits::SHEET_BYTES)?) } else { None };
        if let (Some(old), Some(expected)) = (&old, self.expected)
            && digest(old) != expected
        {
            return Err(SaveError::ChangedOnDisk);
        }
        Ok(Ready { saving: self, old, new })
    }
}

impl Ready {
    pub fn write(self) -> Result<Saved> {
        let Self { saving: Saving { home, path, .. }, old, new } = self;
        if old.as_ref() != Some(&new) {
            replace_keeping_version(&home, &path, old.as_deref(), &new)?;
        }
        Ok(Saved { path, digest: digest(&new) })
    }
}

fn replace_keeping_version(home: &Home, path: &Path, old: Option<&[u8]>, new: &[u8]) -> Result<()> {
    let versions = Versions::of(home, path);
    // The old state is kept at the last moment, so that a save that fails leaves the versions as they were.
    disk::write_then_replace(path, new, || versions.keep_before_saving(old))?;
    versions.note_saved(new);
    Ok(())
}

pub fn refuse_workbook(path: &Path) -> Result<()> {
    if workbook::is_workbook(path) { Err(Failure(SaveError::NeedsName.to_string())) } else { Ok(()) }
}

/// Writes a sheet that a command has made. What it replaces is kept among the earlier versions.
pub fn write_sheet(home: &Home, path: &Path, bytes: Vec<u8>) -> Result<()> {
    refuse_workbook(path)?;
    // Git hands its merge driver scratch files, and keeps their earlier states itself.
    let is_scratch = paths::file_name(path).starts_with(".merge_file_");
    if !path.is_file() || is_scratch {
        return disk::write(path, &bytes);
    }
    replace_keeping_version(home, &paths::absolute(path), Some(&disk::read(path, limits::SHEET_BYTES)?), &bytes)
}

impl Store {
    /// Saves on this thread.
    pub fn save(&mut self, target: &Target) -> Result<(), SaveError> {
        let saved = self.saving(target)?.run()?;
        self.saved(saved);
        Ok(())
    }

    /// The document must not change until the result has been handed to [`Self::saved`].
    pub(in crate::editor) fn saving(&self, target: &Target) -> Result<Saving, SaveError> {
        let own = self.document.source().zip(self.known.as_ref());
        let (path, expected) = match (target, own) {
            (Target::Own, Some((path, known))) => (path.to_owned(), Some(known.digest)),
            (Target::OwnRegardless, Some((path, _))) => (path.to_owned(), None),
            (Target::Own | Target::OwnRegardless, None) => return Err(SaveError::NeedsName),
            // Choosing the open file again is a plain save, which will not overwrite someone else's changes.
            (Target::Other(other), Some((path, _))) if disk::same_file(path, other) => {
                return self.saving(&Target::Own);
            }
            (Target::Other(other), _) if workbook::is_workbook(other) => return Err(SaveError::NeedsName),
            (Target::Other(other), _) => {
                file_names::check_new(other).map_err(SaveError::BadName)?;
                (paths::absolute(other), None)
            }
        };
        Ok(Saving { home: self.home.clone(), sheet: self.document.sheet().clone(), path, expected })
    }

    pub(in crate::editor) fn saved(&mut self, saved: Saved) {
        self.note_written(&saved.path, saved.digest);
        self.journal.append(Entry::Saved(saved.path));
    }

    pub(super) fn note_written(&mut self, path: &Path, digest: u64) {
        self.document.note_written(path);
        self.known = Some(Known { digest, sheet: self.document.sheet().clone() });
        self.is_gone = false;
    }
}
