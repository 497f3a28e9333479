//! The recovery journal: the sheet as it was opened, and every edit since.
//!
//! One file: a line of JSON (the [`Heading`]), the sheet's bytes, a line feed, and one [`Entry`] a line.
//! The process that writes it holds a lock on it, which is how a dead one's journal is told apart.

use super::Document;
use super::history::Edit;
use super::open::{Opened, Options};
use super::save::Stored;
use crate::disk;
use crate::failure::{Doing, Failure, Result, fail};
use crate::home::Home;
use crate::sheet::Snapshot;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::SystemTime;

const VERSION: u32 = 1;
const FOLDER: &str = "recovery";

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Heading {
    version: u32,
    source: Option<PathBuf>,
    profile: Option<String>,
    objects: Option<PathBuf>,
    snapshot: Snapshot,
    length: u64,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Entry {
    Do(Edit),
    Undo,
    Redo,
    Saved(PathBuf),
}

/// JSON holds only Unicode. The rare path that is not comes back altered, and its work can be saved elsewhere.
pub fn storable(path: &Path) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

#[derive(Default)]
pub struct Journal {
    open: Option<(File, PathBuf, mpsc::SyncSender<()>)>,
    pub fault: Option<String>,
}

impl Journal {
    pub fn is_begun(&self) -> bool {
        self.open.is_some() || self.fault.is_some()
    }

    /// A write survives a killed process at once. Surviving a power cut takes longer, so another thread waits for that.
    fn over(file: File, path: PathBuf) -> Self {
        let (wake, woken) = mpsc::sync_channel(1);
        let to_sync = path.clone();
        std::thread::spawn(move || {
            woken
                .iter()
                .for_each(|()| _ = File::options().append(true).open(&to_sync).and_then(|file| file.sync_data()))
        });
        Self { open: Some((file, path, wake)), fault: None }
    }

    pub fn append(&mut self, entry: &Entry) {
        let Some((file, path, wake)) = self.open.as_mut().filter(|_| self.fault.is_none()) else { return };
        let mut line = serde_json::to_vec(entry).unwrap_or_default();
        line.push(b'\n');
        self.fault = file.write_all(&line).doing("write the recovery journal", path).err().map(|failure| failure.0);
        // A full channel means that a sync is already due.
        let _ = wake.try_send(());
    }

    pub fn discard(&mut self) {
        if let Some((file, path, _)) = std::mem::take(self).open {
            drop(file);
            // One that stays is found to hold nothing new, or is offered again.
            let _ = std::fs::remove_file(path);
        }
    }
}

impl Document {
    pub(super) fn begin_journal(&mut self) {
        let begin = || -> Result<Journal> {
            let bytes = self.sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
            let heading = Heading {
                version: VERSION,
                source: self.source().map(storable),
                profile: self.options.profile.clone(),
                objects: self.options.objects.as_deref().map(storable),
                snapshot: Snapshot::of(&self.sheet),
                length: bytes.len() as u64,
            };
            let folder = self.home.folder(FOLDER)?;
            let create = || {
                let (mut file, path) =
                    tempfile::Builder::new().prefix("sheet-").suffix(".journal").tempfile_in(&folder)?.keep()?;
                // Where the disk has no locks, a second window may offer this work back; nothing is lost by that.
                let _ = file.try_lock();
                [&serde_json::to_vec(&heading)?, &b"\n"[..], &bytes, b"\n"]
                    .into_iter()
                    .try_for_each(|part| file.write_all(part))?;
                Ok(Journal::over(file, path))
            };
            create().doing("write a recovery journal in", &folder)
        };
        self.journal = begin().unwrap_or_else(|failure| Journal { open: None, fault: Some(failure.0) });
    }
}

/// Unsaved work left by a Placard that did not close.
#[derive(Clone, Debug)]
pub struct Recoverable {
    path: PathBuf,
    pub source: Option<PathBuf>,
    pub edits: usize,
    pub when: SystemTime,
}

struct Contents {
    file: File,
    heading: Heading,
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// Where the last whole entry ends.
    sound_length: u64,
}

fn read(path: &Path) -> Result<Contents> {
    let file = File::options().read(true).write(true).open(path).doing("read", path)?;
    if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
        fail!("This work is open in another Placard window.");
    }
    let (mut reader, mut line) = (BufReader::new(&file), Vec::new());
    let mut sound_length = reader.read_until(b'\n', &mut line).doing("read", path)? as u64;
    let Some(heading) = serde_json::from_slice::<Heading>(&line).ok().filter(|heading| heading.version == VERSION)
    else {
        fail!("{} is damaged, or was written by a newer Placard.", path.display());
    };
    let mut bytes = Vec::new();
    sound_length +=
        reader.by_ref().take(heading.length.saturating_add(1)).read_to_end(&mut bytes).doing("read", path)? as u64;
    bytes.truncate(heading.length as usize);
    let mut entries = Vec::new();
    loop {
        line.clear();
        reader.read_until(b'\n', &mut line).doing("read", path)?;
        let Some(entry) = serde_json::from_slice(&line).ok().filter(|_| line.ends_with(b"\n")) else { break };
        sound_length += line.len() as u64;
        entries.push(entry);
    }
    Ok(Contents { file, heading, bytes, entries, sound_length })
}

impl Recoverable {
    /// Newest first. Journals that hold nothing unsaved are deleted on the way.
    pub fn list(home: &Home) -> Vec<Self> {
        let summarise = |path: PathBuf| {
            let Contents { heading, entries, .. } = read(&path).ok()?;
            let saved_to = entries
                .iter()
                .rev()
                .find_map(|entry| if let Entry::Saved(path) = entry { Some(path.clone()) } else { None });
            let edits = entries.iter().rev().take_while(|entry| !matches!(entry, Entry::Saved(_))).count();
            Some(Self { source: saved_to.or(heading.source), edits, when: disk::stamp(&path)?.1, path })
        };
        let journals = disk::entries(&home.path(FOLDER)).into_iter().filter(|path| disk::extension(path) == "journal");
        let (mut work, spent): (Vec<_>, Vec<_>) = journals.filter_map(summarise).partition(|work| work.edits > 0);
        spent.iter().for_each(Self::discard);
        work.sort_by_key(|work| std::cmp::Reverse(work.when));
        work
    }

    pub fn discard(&self) {
        // One that stays is offered again.
        let _ = std::fs::remove_file(&self.path);
    }

    /// The document as it was, history included. Its file may have changed since, as [`Document::on_disk`] tells.
    pub fn restore(&self, home: &Home) -> Result<Document> {
        let Contents { mut file, heading, bytes, entries, sound_length } = read(&self.path)?;
        let digest = super::save::digest(&bytes);
        let sheet = heading.snapshot.read(bytes)?;
        let source = heading.source.as_deref();
        let stored = source
            .filter(|path| !crate::sheet::workbook::is_workbook(path))
            .map(|_| Stored { digest, base: sheet.clone() });
        let options = Options { profile: heading.profile, objects: heading.objects, ..Options::default() };
        let (mut document, _) =
            Document::despite_profile(Opened { sheet, workbook: None, stored }, source, options, home)?;
        for entry in entries {
            match entry {
                Entry::Do(edit) => {
                    document.apply(edit);
                }
                Entry::Undo | Entry::Redo => {
                    document.cross(matches!(entry, Entry::Undo));
                }
                Entry::Saved(path) => {
                    document.mark_saved(&path, super::save::digest(&document.sheet.to_bytes().unwrap_or_default()))
                }
            }
        }
        // The sheet may have been saved into another folder since. A faulty profile is reported at the next refresh.
        let _ = document.refresh();
        file.set_len(sound_length).and_then(|()| file.seek(SeekFrom::End(0))).doing("read", &self.path)?;
        (document.journal, document.options.journal) = (Journal::over(file, self.path.clone()), true);
        Ok(document)
    }
}
