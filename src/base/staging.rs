//! The hidden folder in which files are written until they are whole.
//!
//! It holds a `.gitignore`, so that git never publishes what a kill leaves, and a lock that tells whether its maker
//! is still running. It lies on the disk that the files are for, so that they reach their places by being renamed.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const PREFIX: &str = ".placard-";
const SUFFIX: &str = ".tmp";
const RANDOM_LETTERS: usize = 6;
/// A file of its own, because on Windows git could not read a `.gitignore` that was locked.
pub const LOCK: &str = "lock";
/// Written once the lock is held, so a folder that has it and is not locked has been abandoned.
pub const GITIGNORE: &str = ".gitignore";

/// Removed, with all that it holds, when it is dropped.
#[derive(Debug)]
pub struct Staging {
    folder: PathBuf,
    lock: Option<File>,
    names_given: usize,
}

impl Staging {
    pub fn within(parent: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).suffix(SUFFIX).rand_bytes(RANDOM_LETTERS).disable_cleanup(true);
        let folder = builder.make_in(parent, |path| fs::create_dir(path))?.path().to_owned();
        let mut staging = Self { folder, lock: None, names_given: 0 };

        let lock = staging.lock.insert(File::create_new(staging.folder.join(LOCK))?);
        // Where the disk has no locks, leftovers are told by their age.
        let _ = lock.try_lock();
        fs::write(staging.folder.join(GITIGNORE), "*\n")?;
        Ok(staging)
    }

    /// A path that is not yet used. It is a bare number, so that nothing takes part of a file for the file.
    pub fn new_path(&mut self) -> PathBuf {
        self.names_given += 1;
        self.folder.join(self.names_given.to_string())
    }

    /// Leaves the folder for good, because it holds something of the user's that has nowhere else to go.
    pub fn leave(mut self) {
        self.lock = None;
        // Without its lock, it is never taken for a leftover.
        let _ = fs::remove_file(self.folder.join(LOCK));
        self.folder.clear();
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if !self.folder.as_os_str().is_empty() {
            remove(&self.folder, self.lock.take());
        }
    }
}

/// Whether a staging folder could have this name. Earlier releases gave such names to single files.
pub fn is_its_name(name: &str) -> bool {
    let middle = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    middle.is_some_and(|middle| middle.len() == RANDOM_LETTERS && middle.bytes().all(|b| b.is_ascii_alphanumeric()))
}

/// The lock and the `.gitignore` go last, so that whatever cannot be removed now stays ignored and is found again.
pub fn remove(folder: &Path, lock: Option<File>) {
    let mut is_emptied = true;
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name() != LOCK && entry.file_name() != GITIGNORE {
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let removed = if is_folder { fs::remove_dir_all(entry.path()) } else { fs::remove_file(entry.path()) };
            is_emptied &= removed.is_ok();
        }
    }
    drop(lock);
    if is_emptied {
        let _ = fs::remove_dir_all(folder);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_its_own_names_are_recognised() {
        assert!(is_its_name(".placard-aB3xY9.tmp"));
        for name in [".placard-notes.tmp", ".placard-my own.tmp", "placard-aB3xY9.tmp", ".placard-aB3xY9.tmp.jpg"] {
            assert!(!is_its_name(name), "{name}");
        }
    }
}
