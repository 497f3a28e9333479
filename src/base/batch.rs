//! Many files written as one act: all of them reach their places, or none does and nothing is replaced.

use super::disk::{self, Stamp};
use super::failure::{Doing, Failure, Result};
use super::moving::{exchange, move_over, move_to_free_name, sync_folder};
use super::progress::Progress;
use super::staging::Staging;
use super::{contents, leftovers, paths};
use foldhash::{HashMap, HashSet};
use std::collections::hash_map::Entry;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Files and folders that were not there before. Dropping it without [`Self::keep`] removes them again.
#[derive(Debug, Default)]
#[must_use]
pub struct Made {
    /// Each as it was when it was made.
    files: Vec<(PathBuf, Option<Stamp>)>,
    /// Each after the one that holds it.
    folders: Vec<PathBuf>,
}

impl Made {
    /// Makes a folder, and any above it.
    pub fn create_folder(&mut self, folder: &Path) -> Result<()> {
        let is_missing = |place: &&Path| !place.as_os_str().is_empty() && !place.is_dir();
        let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
        for place in missing.into_iter().rev() {
            match fs::create_dir(place) {
                Ok(()) => self.folders.push(place.to_owned()),
                Err(_) if place.is_dir() => {}
                Err(error) => return Err(Failure::io("create the folder", place, &error)),
            }
        }
        Ok(())
    }

    pub fn keep(mut self) {
        self.files.clear();
        self.folders.clear();
    }
}

impl Drop for Made {
    /// A file that has changed since, and a folder that has gained one, are now someone else's.
    fn drop(&mut self) {
        for (file, stamp) in &self.files {
            if disk::stamp(file) == *stamp {
                let _ = fs::remove_file(file);
            }
        }
        for folder in self.folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

/// What to do if a file is already in a new one's place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfTaken {
    Fail,
    Replace,
}

enum Step {
    CreateFolder(PathBuf),
    Add { staged: PathBuf, target: PathBuf },
    Replace { staged: PathBuf, target: PathBuf, aside: PathBuf },
    Remove { target: PathBuf, aside: PathBuf },
}

/// A file that has left its place, and waits in a staging folder in case it must go back.
struct SetAside {
    aside: PathBuf,
    target: PathBuf,
}

/// Files that are being staged. Nothing but a staging folder is touched before [`Self::commit`].
///
/// Their names are the caller's to check.
pub struct Batch<'a> {
    progress: &'a Progress,
    /// One for each disk, since a file cannot be renamed from one to another.
    stagings: HashMap<Disk, Staging>,
    steps: Vec<Step>,
    /// The folders that copies go to. Text is not synced, since it is soon made again and there may be very many files.
    to_sync: HashSet<PathBuf>,
}

impl<'a> Batch<'a> {
    pub fn new(progress: &'a Progress) -> Self {
        Self { progress, stagings: HashMap::default(), steps: Vec::new(), to_sync: HashSet::default() }
    }

    /// Has a folder made even if it gets no file. Asked for first, it is also where the files within it are staged.
    pub fn create_folder(&mut self, folder: &Path) -> Result<()> {
        self.staging_for(folder)?;
        self.steps.push(Step::CreateFolder(folder.to_owned()));
        Ok(())
    }

    pub fn write(&mut self, target: &Path, bytes: &[u8], if_taken: IfTaken) -> Result<()> {
        let staged = self.plan(target, if_taken)?;
        fs::write(staged, bytes).doing("write", target)
    }

    /// Counts the file's bytes as it goes.
    pub fn copy(&mut self, source: &Path, target: &Path, if_taken: IfTaken) -> Result<()> {
        let staged = self.plan(target, if_taken)?;
        self.to_sync.insert(paths::parent(target).to_owned());
        contents::copy(source, &staged, target, self.progress)
    }

    pub fn remove(&mut self, target: &Path) -> Result<()> {
        let aside = self.staging_for(paths::parent(target))?.new_path();
        self.steps.push(Step::Remove { target: target.to_owned(), aside });
        Ok(())
    }

    /// Returns where the file is to be staged.
    fn plan(&mut self, target: &Path, if_taken: IfTaken) -> Result<PathBuf> {
        self.progress.advance(0)?;
        let staging = self.staging_for(paths::parent(target))?;
        let (staged, target) = (staging.new_path(), target.to_owned());
        let step = if if_taken == IfTaken::Replace && target.symlink_metadata().is_ok() {
            Step::Replace { staged: staged.clone(), target, aside: staging.new_path() }
        } else {
            Step::Add { staged: staged.clone(), target }
        };
        self.steps.push(step);
        Ok(staged)
    }

    fn staging_for(&mut self, folder: &Path) -> Result<&mut Staging> {
        let existing = disk::nearest_folder(folder);
        Ok(match self.stagings.entry(disk_of(existing)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                // What an earlier try left may be taking the room that this one needs.
                leftovers::clear(existing);
                entry.insert(Staging::within(existing).doing("write in", folder)?)
            }
        })
    }

    /// Puts every file in its place. If one cannot be, or the job is cancelled, all that was done is undone.
    pub fn commit(self) -> Result<Made> {
        let (mut made, mut set_aside) = (Made::default(), Vec::new());
        let outcome = self.steps.iter().try_for_each(|step| {
            self.progress.advance(0)?;
            step.take(&mut made, &mut set_aside)
        });
        let Err(failure) = outcome else {
            self.to_sync.iter().for_each(|folder| sync_folder(folder));
            return Ok(made);
        };

        // First, since on a disk that ignores case a new file may have the name that an old one needs back.
        drop(made);
        set_aside.retain(|old| move_over(&old.aside, &old.target).is_err());
        let Some(stranded) = set_aside.first() else { return Err(failure) };
        let (name, aside) = (stranded.target.display(), stranded.aside.display());
        let message = format!("{failure} The earlier {name} could not be put back, and is now {aside}.");
        self.stagings.into_values().for_each(Staging::leave);
        Err(Failure(message))
    }
}

impl Step {
    fn take(&self, made: &mut Made, set_aside: &mut Vec<SetAside>) -> Result<()> {
        match self {
            Self::CreateFolder(folder) => made.create_folder(folder),
            Self::Add { staged, target } => add(staged, target, made),
            Self::Replace { staged, target, .. } if target.symlink_metadata().is_err() => add(staged, target, made),
            Self::Replace { staged, target, aside } => {
                refuse_folder(target)?;
                if exchange(staged, target) {
                    set_aside.push(SetAside { aside: staged.clone(), target: target.clone() });
                    return Ok(());
                }
                move_aside(target, aside, set_aside)?;
                move_over(staged, target).doing("write", target)
            }
            Self::Remove { target, aside } => {
                refuse_folder(target)?;
                move_aside(target, aside, set_aside)
            }
        }
    }
}

fn add(staged: &Path, target: &Path, made: &mut Made) -> Result<()> {
    made.create_folder(paths::parent(target))?;
    move_to_free_name(staged, target).doing("write", target)?;
    made.files.push((target.to_owned(), disk::stamp(target)));
    Ok(())
}

fn move_aside(target: &Path, aside: &Path, set_aside: &mut Vec<SetAside>) -> Result<()> {
    move_over(target, aside).doing("replace", target)?;
    set_aside.push(SetAside { aside: aside.to_owned(), target: target.to_owned() });
    Ok(())
}

/// What is set aside is deleted in the end, which a folder of the user's must never be.
fn refuse_folder(target: &Path) -> Result<()> {
    match target.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => Err(Failure::io("replace", target, &io::ErrorKind::IsADirectory.into())),
        _ => Ok(()),
    }
}

#[cfg(unix)]
type Disk = Option<u64>;
#[cfg(not(unix))]
type Disk = Option<PathBuf>;

#[cfg(unix)]
fn disk_of(folder: &Path) -> Disk {
    fs::metadata(folder).ok().map(|metadata| std::os::unix::fs::MetadataExt::dev(&metadata))
}

#[cfg(not(unix))]
fn disk_of(folder: &Path) -> Disk {
    folder.canonicalize().ok()?.ancestors().last().map(Path::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_commit_that_fails_at_its_last_step_undoes_every_other() {
        let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::default());
        let path = |name: &str| folder.path().join(name);
        for name in ["replaced", "removed"] {
            fs::write(path(name), name).unwrap();
        }

        let mut batch = Batch::new(&progress);
        batch.write(&path("replaced"), b"new", IfTaken::Replace).unwrap();
        batch.remove(&path("removed")).unwrap();
        batch.write(&path("a/b/added"), b"new", IfTaken::Fail).unwrap();
        batch.write(&path("taken"), b"new", IfTaken::Fail).unwrap();
        fs::write(path("taken"), "taken").unwrap();

        assert!(batch.commit().unwrap_err().0.contains("taken its name"));
        assert_eq!(disk::entries(folder.path()), ["removed", "replaced", "taken"].map(path));
        for name in ["removed", "replaced", "taken"] {
            assert_eq!(fs::read_to_string(path(name)).unwrap(), name);
        }
    }
}
