//! Writing the sheet, never over changes that the user has not seen.

use super::versions::Versions;
use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::staged_file::Displaced;
use crate::base::{contents, disk, limits, paths};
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
    pub(super) expected: Option<u64>,
}

/// A save that has passed its checks.
pub(super) struct Ready {
    saving: Saving,
    old: Option<Vec<u8>>,
    pub new: Vec<u8>,
}

/// A save that has been made.
pub struct Saved {
    pub(super) path: PathBuf,
    pub(super) digest: u64,
    pub(super) displaced: Option<PathBuf>,
}

impl Saved {
    /// Where a change was kept that something else made too late for the save to notice, and that the sheet lacks.
    pub fn displaced(&self) -> Option<&Path> {
        self.displaced.as_deref()
    }
}

impl Saving {
    pub fn run(self) -> Result<Saved, SaveError> {
        self.prepare()?.write()
    }

    /// Changes nothing on disk.
    pub(super) fn prepare(self) -> Result<Ready, SaveError> {
        let new = self.sheet.to_bytes()?;
        let old = read_expected(&self.path, self.expected)?;
        Ok(Ready { saving: self, old, new })
    }
}

impl Ready {
    pub fn write(self) -> Result<Saved, SaveError> {
        let Self { saving: Saving { home, path, expected, .. }, old, new } = self;
        let is_written = old.as_ref() == Some(&new) && contents::holds(&path, &new);
        let displaced = if is_written { None } else { replace(&home, &path, old, &new, expected.is_some())? };
        Ok(Saved { path, digest: digest(&new), displaced })
    }
}

/// A file that cannot be read cannot be kept, and so is not replaced.
fn read_expected(path: &Path, expected: Option<u64>) -> Result<Option<Vec<u8>>, SaveError> {
    let old = disk::read_if_there(path, limits::SHEET_BYTES)?;
    if let (Some(old), Some(expected)) = (&old, expected)
        && digest(old) != expected
    {
        return Err(SaveError::ChangedOnDisk);
    }
    Ok(old)
}

/// Replaces a file that held `old`, keeping that as a version. Returns where anything else that it held was kept.
fn replace(
    home: &Home,
    path: &Path,
    mut old: Option<Vec<u8>>,
    new: &[u8],
    must_be_unchanged: bool,
) -> Result<Option<PathBuf>, SaveError> {
    let staged = disk::stage(path, |out| out.write_all(new))?;

    // Writing and syncing took time, in which the file may have changed.
    let stamp = disk::stamp(path);
    if stamp.is_some() && !old.as_ref().is_some_and(|old| contents::holds(path, old)) {
        if must_be_unchanged {
            return Err(SaveError::ChangedOnDisk);
        }
        old = disk::read_if_there(path, limits::SHEET_BYTES)?;
    }

    // The old state is kept this late so that a save that fails leaves the versions as they were.
    let versions = Versions::of(home, path);
    versions.keep_before_saving(old.as_deref());
    let swapped = if must_be_unchanged && disk::stamp(path) != stamp {
        Err(SaveError::ChangedOnDisk)
    } else {
        staged.swap(old.as_deref()).map_err(SaveError::Failed)
    };
    if let (Err(_), Some(old)) = (&swapped, &old) {
        versions.restore_last_save(old);
    }

    let kept = swapped?.map(|displaced| keep(&versions, displaced));
    versions.note_saved(new);
    Ok(kept)
}

fn keep(versions: &Versions, displaced: Displaced) -> PathBuf {
    versions.keep_displaced(displaced.path()).unwrap_or_else(|_| displaced.keep_beside())
}

pub fn refuse_workbook(path: &Path) -> Result<()> {
    if workbook::is_workbook(path) { Err(Failure(SaveError::NeedsName.to_string())) } else { Ok(()) }
}

/// Writes a sheet that a command has made. What it replaces is kept among the earlier versions.
///
/// `expected` is the digest that the file had, if the sheet was made from it. Returns as [`Saved::displaced`] does.
pub fn write_sheet(home: &Home, path: &Path, bytes: &[u8], expected: Option<u64>) -> Result<Option<PathBuf>> {
    refuse_workbook(path)?;
    disk::clear_leftovers_beside(path);
    // Git hands its merge driver scratch files, and keeps their earlier states itself.
    if paths::file_name(path).starts_with(".merge_file_") {
        return disk::write(path, bytes).map(|()| None);
    }
    if !path.is_file() {
        let displaced = disk::stage(path, |out| out.write_all(bytes))?.swap(None)?;
        return Ok(displaced.map(|displaced| keep(&Versions::of(home, path), displaced)));
    }
    read_expected(path, expected)
        .and_then(|old| replace(home, &paths::absolute(path), old, bytes, expected.is_some()))
        .map_err(|error| Failure(error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    const OLD: &str = "title\nDock\n";
    const THEIRS: &str = "title\nMill\n";

    /// A save that has passed its first check, after which something else writes the file.
    fn overtaken(folder: &Path, title: &str, expected: Option<u64>) -> (Ready, PathBuf, Versions) {
        let (home, path) = (Home::at(&folder.join("home")), folder.join("s.csv"));
        fs::write(&path, OLD).unwrap();
        let sheet = Sheet::parse(format!("title\n{title}\n").into_bytes(), &Default::default()).unwrap();
        let versions = Versions::of(&home, &path);
        let ready = Saving { home, path: path.clone(), sheet, expected }.prepare().unwrap();
        fs::write(&path, THEIRS).unwrap();
        (ready, path, versions)
    }

    #[test]
    fn a_change_after_the_first_check_is_not_overwritten() {
        for title in ["Quay", "Dock"] {
            let folder = tempfile::tempdir().unwrap();
            let (ready, path, _) = overtaken(folder.path(), title, Some(digest(OLD.as_bytes())));
            assert!(matches!(ready.write(), Err(SaveError::ChangedOnDisk)));
            assert_eq!(fs::read_to_string(&path).unwrap(), THEIRS);
            assert_eq!(disk::entries(folder.path()), [path]);
        }
    }

    #[test]
    fn a_save_that_may_replace_anything_keeps_what_was_there_last() {
        let folder = tempfile::tempdir().unwrap();
        let (ready, _, versions) = overtaken(folder.path(), "Quay", None);
        ready.write().unwrap();
        assert_eq!(versions.list()[0].read().unwrap().cell(1, 0), "Mill");
    }

    #[test]
    fn what_a_swap_displaces_is_a_version_or_else_lies_beside_the_sheet() {
        for has_home in [true, false] {
            let folder = tempfile::tempdir().unwrap();
            let (_, path, versions) = overtaken(folder.path(), "Quay", None);
            if !has_home {
                fs::write(folder.path().join("home"), "not a folder").unwrap();
            }
            let staged = disk::stage(&path, |out| out.write_all(b"mine")).unwrap();
            let kept = keep(&versions, staged.swap(Some(OLD.as_bytes())).unwrap().unwrap());

            assert_eq!(fs::read_to_string(&kept).unwrap(), THEIRS);
            assert_eq!(versions.list().len(), usize::from(has_home));
            assert_eq!(kept == folder.path().join("s.csv.old1"), !has_home);
        }
    }
}
