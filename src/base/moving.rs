//! The ways to give a file another name: over what is there, never over it, or in exchange for it.

use super::failure::is_in_use;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::Duration;

/// Virus scanners and indexers hold a file for a moment. These pauses, in milliseconds, outlast them.
const PAUSES: [u64; 6] = [10, 20, 40, 80, 150, 300];

/// Tries again for a while if something else has the file open.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in PAUSES {
        match attempt() {
            Err(error) if is_in_use(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    attempt()
}

/// Renames a file or folder, over any file that has the new name.
pub fn move_over(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| match fs::rename(from, to) {
        // Windows says only "access denied" of a target that is open, or a folder with an open file in it.
        Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied => {
            let is_ours = File::options().write(true).open(to).map_or_else(|error| is_in_use(&error), |_| true);
            Err(if is_ours || from.is_dir() { io::ErrorKind::ResourceBusy.into() } else { error })
        }
        outcome => outcome,
    })
}

/// Moves a staged file to a name that must be free, or fails with `AlreadyExists`. It may keep its old name too.
pub fn move_to_free_name(from: &Path, to: &Path) -> io::Result<()> {
    // Each of these refuses a name that is taken, in the same step as it takes one that is not.
    if rename_specially(from, to, Rename::NeverOver) || fs::hard_link(from, to).is_ok() {
        return Ok(());
    }
    if to.symlink_metadata().is_ok() {
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, "another file has taken its name meanwhile"));
    }
    move_over(from, to)
}

/// Gives two files each other's names in one step. False if nothing happened, as where the system or disk cannot.
pub fn exchange(a: &Path, b: &Path) -> bool {
    rename_specially(a, b, Rename::Exchange)
}

/// Makes the names in a folder outlast a power cut. Not every system can open or sync a folder.
pub fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

enum Rename {
    NeverOver,
    Exchange,
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn rename_specially(from: &Path, to: &Path, how: Rename) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    let flags = match how {
        Rename::NeverOver => RenameFlags::NOREPLACE,
        Rename::Exchange => RenameFlags::EXCHANGE,
    };
    renameat_with(CWD, from, CWD, to, flags).is_ok()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn rename_specially(_: &Path, _: &Path, _: Rename) -> bool {
    false
}
