//! One file, written whole in a staging folder and then put in its place in a single step.

use super::contents;
use super::failure::{Doing, Failure, Result};
use super::moving::{exchange, move_over, move_to_free_name, patiently, sync_folder};
use super::paths::parent;
use super::staging::Staging;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A whole file that is not yet in its place. Dropping it leaves everything as it was.
pub struct StagedFile {
    staging: Staging,
    staged: PathBuf,
    /// As it was asked for, and as messages give it.
    path: PathBuf,
    /// Where that leads.
    target: PathBuf,
}

/// What something else wrote just before a swap. It is lost when this is dropped.
#[must_use]
pub struct Displaced {
    staging: Staging,
    file: PathBuf,
    target: PathBuf,
}

impl StagedFile {
    /// Keeps the permissions of any file at `path`, and follows a symlink. The name is the caller's to check.
    pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let target = link_target(path);
        let stage = || {
            let existing = replaceable(&target)?;
            let mut staging = Staging::within(parent(&target))?;
            let staged = staging.new_path();
            write_like(&staged, existing, fill)?;
            Ok((staging, staged))
        };
        let (staging, staged) = stage().map_err(|error| Failure::within_or_io("save", path, &error))?;
        Ok(Self { staging, staged, path: path.to_owned(), target })
    }

    /// Puts it over whatever is there.
    pub fn replace(self) -> Result<()> {
        move_over(&self.staged, &self.target).doing("save", &self.path)?;
        sync_folder(parent(&self.target));
        Ok(())
    }

    /// Fails if any file has the name.
    pub fn create(self) -> Result<()> {
        move_to_free_name(&self.staged, &self.target).doing("save", &self.path)?;
        sync_folder(parent(&self.target));
        Ok(())
    }

    /// Puts it over whatever is there, and hands that back unless it is what was `expected`.
    pub fn swap(self, expected: Option<&[u8]>) -> Result<Option<Displaced>> {
        self.swap_with(exchange, expected)
    }

    fn swap_with(mut self, exchange: fn(&Path, &Path) -> bool, expected: Option<&[u8]>) -> Result<Option<Displaced>> {
        let old = self.take_place(exchange).doing("save", &self.path)?;
        sync_folder(parent(&self.target));
        let unexpected = old.filter(|old| !expected.is_some_and(|bytes| contents::holds(old, bytes)));
        Ok(unexpected.map(|file| Displaced { staging: self.staging, file, target: self.target }))
    }

    /// Returns where the old file now is, if there was one and the disk has a way to hold on to it.
    fn take_place(&mut self, exchange: fn(&Path, &Path) -> bool) -> io::Result<Option<PathBuf>> {
        if self.target.symlink_metadata().is_err() {
            match move_to_free_name(&self.staged, &self.target) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                outcome => return outcome.map(|()| None),
            }
        }
        // An exchange, unlike a rename, would take the place of a folder.
        if self.target.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if exchange(&self.staged, &self.target) {
            return Ok(Some(self.staged.clone()));
        }

        // Moving the old file aside would leave a moment with no file at all, so it gets a second name instead.
        let second_name = self.staging.new_path();
        let is_held = fs::hard_link(&self.target, &second_name).is_ok();
        move_over(&self.staged, &self.target)?;
        Ok(is_held.then_some(second_name))
    }
}

impl Displaced {
    pub fn path(&self) -> &Path {
        &self.file
    }

    /// Puts it beside the file that took its place, which needs no room on the disk. Returns where it is.
    pub fn keep_beside(self) -> PathBuf {
        let beside = free_name_beside(&self.target);
        if move_to_free_name(&self.file, &beside).is_ok() {
            return beside;
        }
        self.staging.leave();
        self.file
    }
}

/// A name for an earlier state of a file, such as `placard.toml.old1`. Neither Jekyll nor Placard reads such a file.
pub fn free_name_beside(path: &Path) -> PathBuf {
    let mut number = 1;
    loop {
        let name = path.with_added_extension(format!("old{number}"));
        if name.symlink_metadata().is_err() {
            return name;
        }
        number += 1;
    }
}

/// Where a chain of symlinks ends, whether or not that file exists.
pub fn link_target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        path = parent(&path).join(next);
    }
    path
}

/// What is known of the file at `target`, if there is one. Fails if it may not be replaced.
fn replaceable(target: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::metadata(target) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        // A rename would succeed on a read-only file, against its owner's wish.
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(old) => patiently(|| check_free(target)).map(|()| Some(old)),
        Err(_) => Ok(None),
    }
}

/// Fails if another program has the file open in a way that stops it being replaced, as only Windows allows.
#[cfg_attr(not(windows), allow(unused_variables))]
fn check_free(path: &Path) -> io::Result<()> {
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        const RIGHT_TO_DELETE: u32 = 0x0001_0000;
        if let Err(error) = File::options().access_mode(RIGHT_TO_DELETE).open(path)
            && super::failure::is_in_use(&error)
        {
            return Err(error);
        }
    }
    Ok(())
}

/// Writes a new file with the owner and permissions of an `old` one.
fn write_like(
    path: &Path,
    old: Option<fs::Metadata>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let file = File::create_new(path)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only some users may give a file away; the save matters more than its owner.
            let _ = std::os::unix::fs::fchown(&file, Some(old.uid()), Some(old.gid()));
        }
        file.set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, file);
    fill(&mut out)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_hands_back_only_what_was_not_expected_with_or_without_an_exchange() {
        for exchange in [exchange, |_: &Path, _: &Path| false] {
            for (expected, there, displaced) in [
                (Some("old"), Some("old"), None),
                (Some("old"), Some("theirs"), Some("theirs")),
                (Some("old"), None, None),
                (None, Some("theirs"), Some("theirs")),
            ] {
                let folder = tempfile::tempdir().unwrap();
                let path = folder.path().join("s.csv");
                let staged = StagedFile::write(&path, |out| out.write_all(b"new")).unwrap();
                there.inspect(|text| fs::write(&path, text).unwrap());

                let kept = staged.swap_with(exchange, expected.map(str::as_bytes)).unwrap().map(Displaced::keep_beside);
                assert_eq!(kept.map(|kept| fs::read_to_string(kept).unwrap()).as_deref(), displaced);
                assert_eq!(fs::read_to_string(&path).unwrap(), "new");
                assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1 + usize::from(displaced.is_some()));
            }
        }
    }

    #[test]
    fn creating_never_replaces_a_file_that_came_meanwhile() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.jpg");
        let staged = StagedFile::write(&path, |out| out.write_all(b"new")).unwrap();
        fs::write(&path, "theirs").unwrap();
        assert!(staged.create().unwrap_err().0.contains("taken its name"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    }
}
