//! Reading with a limit, and writing so that a file is always wholly old or wholly new.

use super::failure::{Doing, Result, fail, is_in_use};
use super::paths::{absolute, extension, file_name, parent};
use super::{file_names, text};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Virus scanners and indexers hold a file for a moment. These pauses, in milliseconds, outlast them.
const PAUSES: [u64; 6] = [10, 20, 40, 80, 150, 300];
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

/// Most of the time to read a large file goes on filling fresh memory, which two cores can share.
#[cfg_attr(not(unix), allow(unused_variables))]
fn read_in_halves(path: &Path, length: usize) -> io::Result<Vec<u8>> {
    #[cfg(unix)]
    if length > 1 << 22 {
        use std::os::unix::fs::FileExt;
        let (file, mut bytes) = (File::open(path)?, vec![0; length]);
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
    file_names::check_new(path)?;
    replace(&link_target(path), fill, || {}).doing("save", path)
}

/// Like [`write`], and calls `before_replacing` once the new file is whole and the old one is still there.
pub fn write_then_replace(path: &Path, bytes: &[u8], before_replacing: impl FnOnce()) -> Result<()> {
    file_names::check_new(path)?;
    replace(&link_target(path), |out| out.write_all(bytes), before_replacing).doing("save", path)
}

fn replace(
    target: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    before_replacing: impl FnOnce(),
) -> io::Result<()> {
    let existing = fs::metadata(target).ok();
    match &existing {
        Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        // A rename would succeed on a read-only file, against its owner's wish.
        Some(old) if old.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        Some(_) => patiently(|| check_free(target))?,
        None => {}
    }
    let folder = parent(target);
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let draft = tempfile::Builder::new().prefix(".placard-").suffix(".tmp").make_in(folder, create)?;
    if let Some(old) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only some users may give a file away; the save matters more than its owner.
            let _ = std::os::unix::fs::fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, draft.as_file());
    fill(&mut out)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
    let mut draft = draft.into_temp_path();
    before_replacing();
    move_over(&draft, target)?;
    draft.disable_cleanup(true);
    // Not every system can open or sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Tries again for a while if something else has the file open.
fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in PAUSES {
        match attempt() {
            Err(error) if is_in_use(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    attempt()
}

/// Fails if another program has the file open in a way that stops it being replaced, as only Windows allows.
#[cfg_attr(not(windows), allow(unused_variables))]
fn check_free(path: &Path) -> io::Result<()> {
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        const RIGHT_TO_DELETE: u32 = 0x0001_0000;
        if let Err(error) = File::options().access_mode(RIGHT_TO_DELETE).open(path)
            && is_in_use(&error)
        {
            return Err(error);
        }
    }
    Ok(())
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

/// Where a chain of symlinks ends, whether or not that file exists.
fn link_target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let Ok(next) = fs::read_link(&path) else { break };
        path = parent(&path).join(next);
    }
    path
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
