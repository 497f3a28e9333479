//! Reading with a limit, and writing so that a file is always wholly old or wholly new.

use super::failure::{Doing, Result, fail};
use super::moving::patiently;
use super::paths::{absolute, extension, file_name, parent};
use super::staged_file::{StagedFile, link_target};
use super::{file_names, leftovers, text};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use super::moving::move_over;

/// Ends the name of a file that could not be deleted yet.
const DISCARDED: &str = "discarded";

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let metadata = fs::metadata(path).doing("read", path)?;
    // Reading a pipe or a device could wait for ever.
    if !metadata.is_file() {
        fail!("Could not read {}: it is not an ordinary file.", path.display());
    }
    if metadata.len() > limit {
        let (size, limit) = (text::file_size(metadata.len()), text::file_size(limit));
        fail!("{} is {size}, and Placard opens such files up to {limit}.", path.display());
    }
    patiently(|| read_in_halves(path, metadata.len() as usize)).doing("read", path)
}

/// None if there is no file. One that is there and cannot be read is a failure, so that it is not taken for absent.
pub fn read_if_there(path: &Path, limit: u64) -> Result<Option<Vec<u8>>> {
    path.is_file().then(|| read(path, limit)).transpose()
}

/// Most of the time to read a large file goes on filling fresh memory, which two cores can share.
#[cfg_attr(not(unix), allow(unused_variables))]
fn read_in_halves(path: &Path, length: usize) -> io::Result<Vec<u8>> {
    #[cfg(unix)]
    if length > 1 << 22 {
        use std::os::unix::fs::FileExt;
        let (file, mut bytes) = (fs::File::open(path)?, vec![0; length]);
        let (front, back) = bytes.split_at_mut(length / 2);
        let read = rayon::join(|| file.read_exact_at(front, 0), || file.read_exact_at(back, length as u64 / 2));
        // A file that changed size meanwhile is read again in the plain way.
        if read.0.and(read.1).is_ok() && file.metadata()?.len() == length as u64 {
            return Ok(bytes);
        }
    }
    fs::read(path)
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |out| out.write_all(bytes))
}

/// Replaces `path` by renaming a finished file over it. Keeps permissions and follows a symlink.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    stage(path, fill)?.replace()
}

/// The first half of [`write_with`]: the new file is whole, and the old one is still there.
pub fn stage(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<StagedFile> {
    file_names::check_new(path)?;
    StagedFile::write(path, fill)
}

/// Removes what a killed Placard left in the folder where this file would be staged.
pub fn clear_leftovers_beside(path: &Path) {
    leftovers::clear(parent(&link_target(path)));
}

/// Like [`move_over`], where some Placard may have `to` mapped into memory. Windows lets such a file only be renamed.
pub fn move_over_mapped(from: &Path, to: &Path) -> io::Result<()> {
    if fs::rename(from, to).is_err() {
        let aside = if to.exists() { Some(set_aside(to)?) } else { None };
        if let Err(error) = move_over(from, to) {
            aside.map_or(Ok(()), |aside| move_over(&aside, to))?;
            return Err(error);
        }
    }
    sweep(parent(to));
    Ok(())
}

/// Frees the name of a file that may be mapped into memory. Its bytes go now, or at a later [`sweep`].
pub fn remove_mapped(path: &Path) -> io::Result<()> {
    set_aside(path)?;
    sweep(parent(path));
    Ok(())
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let aside = path.with_added_extension(format!("{}.{DISCARDED}", jiff::Timestamp::now().as_nanosecond()));
    move_over(path, &aside).map(|()| aside)
}

/// Deletes what was set aside in a folder, and is no longer mapped.
pub fn sweep(folder: &Path) {
    for path in entries(folder).into_iter().filter(|path| extension(path) == DISCARDED) {
        let _ = fs::remove_file(path);
    }
}

/// Makes a folder and any above it, unless one of their names could not be had on every system.
pub fn create_folder(path: &Path) -> Result<()> {
    file_names::check_new(path)?;
    fs::create_dir_all(path).doing("create the folder", path)
}

/// The folder itself, or the closest above it that exists.
pub fn nearest_folder(folder: &Path) -> &Path {
    folder.ancestors().find(|place| place.is_dir()).unwrap_or(Path::new("."))
}

pub fn same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// Whether `path`, which need not exist yet, lies within `folder` once symlinks are followed.
pub fn is_within(path: &Path, folder: &Path) -> bool {
    let path = absolute(&link_target(path));
    let Some(existing) = path.ancestors().find(|ancestor| ancestor.exists()) else { return false };
    let climbs = path.strip_prefix(existing).is_ok_and(|rest| rest.iter().any(|part| part == ".."));
    !climbs && matches!((existing.canonicalize(), folder.canonicalize()), (Ok(a), Ok(b)) if a.starts_with(&b))
}

/// The entries of a folder in name order; none if it cannot be read.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// A file's length, and when it was last written.
pub type Stamp = (u64, std::time::SystemTime);

/// Changes whenever the file or folder does, as far as the system records it.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// Renames a file, but never over another.
pub fn rename(from: &Path, to: &Path) -> Result<()> {
    // On a disk that ignores case, the new spelling seems taken by the file itself.
    let is_respelling = file_name(from).to_lowercase() == file_name(to).to_lowercase();
    let is_listed = || entries(parent(to)).iter().any(|path| path == to);
    let is_taken = match is_respelling {
        true => is_listed(),
        false => to.symlink_metadata().is_ok(),
    };
    if is_taken {
        fail!("There is already a file called {}, so nothing was renamed.", to.display());
    }
    move_over(from, to).doing("rename", from)?;

    // Some such disks report success and keep the old spelling, unless the file goes by way of another name.
    let detour = to.with_added_extension("renaming");
    if is_respelling && !is_listed() {
        rename(from, &detour)?;
        return rename(&detour, to).or_else(|failure| rename(&detour, from).and(Err(failure)));
    }
    Ok(())
}

/// Deletes the oldest files of a folder until it holds at most `most_files` and `most_bytes`. The newest stays.
pub fn trim_folder(folder: &Path, most_files: usize, most_bytes: u64) {
    let mut files: Vec<_> =
        entries(folder).into_iter().filter_map(|path| stamp(&path).map(|(size, time)| (time, path, size))).collect();
    files.sort();
    let mut bytes = 0;
    for (age, (_, path, size)) in files.iter().rev().enumerate() {
        bytes += size;
        if age > 0 && (age >= most_files || bytes > most_bytes) {
            // Whatever cannot be deleted now is tried again next time.
            let _ = fs::remove_file(path);
        }
    }
}
