//! Removes what a killed Placard was writing. Whatever cannot be removed now is tried again next time.

use super::staging::{self, GITIGNORE, LOCK};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A search ends after this many names, in case the folder is a whole disk. Listing them takes well under a second.
const MOST_ENTRIES: usize = 200_000;
/// As deep as objects are looked for.
const DEEPEST_FOLDER: usize = 5;
/// Where no lock can tell, nothing that has gone unwritten for this long is still being written.
const STALE_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// Clears one folder.
pub fn clear(folder: &Path) {
    clear_to_depth(folder, 1);
}

/// Clears a folder and those within it, the shallowest first. It enters no hidden folder and no link.
pub fn clear_tree(folder: &Path) {
    clear_to_depth(folder, DEEPEST_FOLDER);
}

fn clear_to_depth(folder: &Path, depth: usize) {
    let (mut level, mut seen) = (vec![folder.to_owned()], 0);
    for _ in 0..depth {
        let mut next_level: Vec<PathBuf> = Vec::new();
        for entry in level.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten() {
            seen += 1;
            if seen > MOST_ENTRIES {
                return;
            }
            let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
            let name = name.to_string_lossy();
            if staging::is_its_name(&name) && kind.is_dir() {
                remove_abandoned_staging(&entry.path());
            } else if staging::is_its_name(&name) {
                remove_unless_locked(&entry.path());
            } else if kind.is_dir() && !name.starts_with('.') {
                next_level.push(entry.path());
            }
        }
        level = next_level;
    }
}

fn remove_abandoned_staging(folder: &Path) {
    let Some(lock) = open_plain_file(&folder.join(LOCK)) else {
        // Only an empty one can go.
        if is_stale(folder) {
            let _ = fs::remove_dir(folder);
        }
        return;
    };
    // Until the `.gitignore` is there, its maker may be about to take the lock.
    if !folder.join(GITIGNORE).exists() && !is_stale(folder) {
        return;
    }
    let is_abandoned = match lock.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_stale(folder),
    };
    if is_abandoned {
        staging::remove(folder, Some(lock));
    }
}

/// Removes an ordinary file that no running Placard holds.
pub fn remove_unless_locked(path: &Path) {
    let is_abandoned = open_plain_file(path).is_some_and(|file| match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_stale(path),
    });
    if is_abandoned {
        let _ = fs::remove_file(path);
    }
}

/// Opened for writing, which a lock on a network disk needs.
fn open_plain_file(path: &Path) -> Option<File> {
    path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    File::options().read(true).write(true).open(path).ok()
}

/// Whether a file, or a folder and all that is directly in it, was last written long ago.
pub fn is_stale(path: &Path) -> bool {
    let is_old = |path: &Path| {
        let written = path.symlink_metadata().and_then(|metadata| metadata.modified());
        written.is_ok_and(|written| written.elapsed().is_ok_and(|age| age > STALE_AFTER))
    };
    is_old(path) && fs::read_dir(path).into_iter().flatten().flatten().all(|entry| is_old(&entry.path()))
}
