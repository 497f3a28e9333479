//! Finds the journals of Placards that did not close, and reads one back.

use super::format::{EXTENSION, Entry, FOLDER, Heading, ProfileWork, VERSION};
use super::handle::Journal;
use super::writer::Writer;
use crate::base::failure::{Doing, Result, fail};
use crate::base::home::Home;
use crate::base::{disk, paths};
use crate::document::{Edit, Opened, Options, digest};
use crate::sheet::workbook::is_workbook;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Unsaved work left by a Placard that did not close.
#[derive(Clone, Debug)]
pub struct Recoverable {
    path: PathBuf,
    pub source: Option<PathBuf>,
    /// Changes to the sheet since it was last saved, counting any that was still being typed.
    pub edits: usize,
    pub has_profile: bool,
    pub when: SystemTime,
}

/// All that is needed to bring a document back as it was.
pub struct Replay {
    pub opened: Opened,
    pub source: Option<PathBuf>,
    pub options: Options,
    pub entries: Vec<Entry>,
    /// What committing the text that was being typed would have done.
    pub typing: Option<Edit>,
    pub profile: Option<ProfileWork>,
    /// It carries on from the entries.
    pub journal: Journal,
}

/// A journal as far as its last whole entry.
struct Contents {
    file: File,
    heading: Heading,
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

impl Contents {
    fn read(path: &Path) -> Result<Self> {
        let file = File::options().read(true).write(true).open(path).doing("read", path)?;
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            fail!("This work is open in another Placard window.");
        }

        let (mut reader, mut line) = (BufReader::new(&file), Vec::new());
        reader.read_until(b'\n', &mut line).doing("read", path)?;
        let heading = serde_json::from_slice::<Heading>(&line).ok();
        let Some(heading) = heading.filter(|heading| (1..=VERSION).contains(&heading.version)) else {
            fail!("{} is damaged, or was written by a newer Placard.", path.display());
        };

        let mut bytes = Vec::new();
        reader.by_ref().take(heading.length.saturating_add(1)).read_to_end(&mut bytes).doing("read", path)?;
        bytes.truncate(heading.length as usize);

        let mut entries = Vec::new();
        loop {
            line.clear();
            reader.read_until(b'\n', &mut line).doing("read", path)?;
            match serde_json::from_slice(&line) {
                Ok(entry) if line.ends_with(b"\n") => entries.push(entry),
                _ => return Ok(Self { file, heading, bytes, entries }),
            }
        }
    }
}

/// Where a journal's entries leave things, apart from the sheet itself.
#[derive(Default)]
struct Ending {
    saved_to: Option<PathBuf>,
    unsaved_moves: usize,
    typing: Option<Edit>,
    profile: Option<ProfileWork>,
}

impl Ending {
    fn of(entries: &[Entry]) -> Self {
        let mut ending = Self::default();
        for entry in entries {
            if entry.moves_the_sheet() {
                ending.typing = None;
            }
            match entry {
                Entry::Do(_) | Entry::Undo | Entry::Redo => ending.unsaved_moves += 1,
                Entry::Reloaded { matches_file: true, .. } => ending.unsaved_moves = 0,
                Entry::Reloaded { matches_file: false, .. } => ending.unsaved_moves = ending.unsaved_moves.max(1),
                Entry::Saved(path) => {
                    ending.saved_to = Some(path.clone());
                    ending.unsaved_moves = 0;
                }
                Entry::Chose { .. } => {}
                Entry::Typing(edit) => ending.typing.clone_from(edit),
                Entry::Profile(work) => ending.profile.clone_from(work),
            }
        }
        ending
    }
}

impl Recoverable {
    /// Newest first. Journals that hold nothing unsaved are deleted on the way.
    pub fn list(home: &Home) -> Vec<Self> {
        let journals = disk::entries(&home.path(FOLDER)).into_iter().filter(|path| paths::extension(path) == EXTENSION);
        let mut found = Vec::new();
        for work in journals.filter_map(Self::summarise) {
            if work.edits > 0 || work.has_profile { found.push(work) } else { work.discard() }
        }
        found.sort_by_key(|work| std::cmp::Reverse(work.when));
        found
    }

    fn summarise(path: PathBuf) -> Option<Self> {
        let Contents { heading, entries, .. } = Contents::read(&path).ok()?;
        let (ending, (_, when)) = (Ending::of(&entries), disk::stamp(&path)?);
        Some(Self {
            source: ending.saved_to.or(heading.source),
            edits: ending.unsaved_moves + usize::from(ending.typing.is_some()),
            has_profile: ending.profile.is_some(),
            path,
            when,
        })
    }

    pub fn discard(&self) {
        // One that stays is offered again.
        let _ = std::fs::remove_file(&self.path);
    }

    pub(in crate::editor::storage) fn read_back(&self, home: &Home) -> Result<Replay> {
        let Contents { file, heading, bytes, entries } = Contents::read(&self.path)?;
        let source = heading.source.clone();
        let digest = source.as_deref().filter(|path| !is_workbook(path)).map(|_| digest(&bytes));
        let sheet = heading.snapshot.read(bytes)?;
        let options =
            Options { profile: heading.profile.clone(), objects: heading.objects.clone(), ..Options::default() };
        let opened = Opened { sheet: sheet.clone(), workbook: None, digest };

        let Ending { typing, profile, .. } = Ending::of(&entries);
        let writer = Writer::new(home, heading, sheet).resuming(file, self.path.clone(), entries.clone());
        Ok(Replay { opened, source, options, entries, typing, profile, journal: Journal::run(writer) })
    }
}
