//! The thread that writes a journal.
//!
//! It remembers all that it has written. After any failure it says so, and writes the whole journal afresh as soon as
//! the disk lets it: a file that a write or a sync has failed on cannot be trusted.

use super::format::{EXTENSION, Entry, FOLDER, Heading, VERSION};
use crate::base::failure::{Doing, Failure, Result};
use crate::base::home::Home;
use crate::base::sync::lock;
use crate::sheet::Sheet;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Typing is written this long after a keystroke at the latest, rather than once for each.
const TYPING_DELAY: Duration = Duration::from_millis(300);
const RETRY_DELAY: Duration = Duration::from_secs(1);

pub enum Message {
    Append(Entry),
    SyncFailed(Failure),
    /// Write what is waiting, and end.
    Leave,
    /// Delete the file, and end.
    Discard,
}

/// Whether the journal is being kept, and whom to tell when that changes.
#[derive(Default)]
pub struct Health {
    fault: Mutex<Option<Failure>>,
    wake: Mutex<Option<Box<dyn Fn() + Send>>>,
}

impl Health {
    pub fn fault(&self) -> Option<Failure> {
        lock(&self.fault).clone()
    }

    pub fn on_change(&self, wake: Box<dyn Fn() + Send>) {
        *lock(&self.wake) = Some(wake);
    }

    fn set(&self, fault: Option<Failure>) {
        let before = std::mem::replace(&mut *lock(&self.fault), fault.clone());
        if before != fault {
            lock(&self.wake).iter().for_each(|wake| wake());
        }
    }
}

pub struct Writer {
    home: Home,
    heading: Heading,
    sheet: Sheet,
    /// Every entry that moved or saved the sheet.
    log: Vec<u8>,
    /// Only the latest of each of these matters.
    typing: Option<Entry>,
    profile: Option<Entry>,
    has_work: bool,
    file: Option<JournalFile>,
    /// Whether the file holds all of `log`, and can be added to.
    is_sound: bool,
    /// When `typing` and `profile` must be written, or a failure tried again.
    due: Option<Instant>,
    health: Arc<Health>,
    sender: mpsc::Sender<Message>,
    messages: mpsc::Receiver<Message>,
}

impl Writer {
    pub fn new(home: &Home, heading: Heading, sheet: Sheet) -> Self {
        let (sender, messages) = mpsc::channel();
        Self {
            home: home.clone(),
            log: Vec::new(),
            typing: None,
            profile: None,
            has_work: false,
            file: None,
            is_sound: false,
            due: None,
            health: Arc::default(),
            heading,
            sheet,
            sender,
            messages,
        }
    }

    /// Carries on from a journal that was left. It is written afresh, since its end may be torn.
    pub fn resuming(mut self, file: File, path: PathBuf, entries: Vec<Entry>) -> Self {
        for entry in entries {
            self.remember(entry);
        }
        self.file = Some(JournalFile::over(file, path, self.sender()));
        self.due = Some(Instant::now());
        self
    }

    pub fn sender(&self) -> mpsc::Sender<Message> {
        self.sender.clone()
    }

    pub fn health(&self) -> Arc<Health> {
        self.health.clone()
    }

    pub fn run(mut self) {
        loop {
            let patience = self.due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
            match self.messages.recv_timeout(patience) {
                Ok(Message::Append(entry)) => self.append(entry),
                Ok(Message::SyncFailed(failure)) => self.fail(failure),
                Ok(Message::Discard) => return self.file.into_iter().for_each(JournalFile::delete),
                Ok(Message::Leave) | Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.due.is_some_and(|due| due <= Instant::now()) {
                self.catch_up();
            }
        }
        if self.due.is_some() {
            self.catch_up();
        }
        self.file.into_iter().for_each(|file| drop(file.close()));
    }

    /// Returns the entry's line, if it is one for the log.
    fn remember(&mut self, entry: Entry) -> Option<Vec<u8>> {
        self.has_work |= entry.is_work();
        if entry.moves_the_sheet() {
            self.typing = None;
        }
        match entry {
            Entry::Typing(_) => self.typing = Some(entry),
            Entry::Profile(_) => self.profile = Some(entry),
            Entry::Do(_)
            | Entry::Undo
            | Entry::Redo
            | Entry::Saved(_)
            | Entry::Reloaded { .. }
            | Entry::Chose { .. } => {
                let line = entry.line();
                self.log.extend(&line);
                return Some(line);
            }
        }
        None
    }

    fn append(&mut self, entry: Entry) {
        match self.remember(entry) {
            Some(line) if self.is_sound => self.write(&line),
            Some(_) if self.health.fault().is_none() => self.due = Some(Instant::now()),
            Some(_) | None => self.due = self.due.or(Some(Instant::now() + TYPING_DELAY)),
        }
    }

    fn catch_up(&mut self) {
        self.due = None;
        if self.is_sound {
            self.write(&self.latest());
        } else if self.has_work {
            match self.rewrite() {
                Ok(()) => {
                    self.is_sound = true;
                    self.health.set(None);
                }
                Err(failure) => self.fail(failure),
            }
        }
    }

    fn latest(&self) -> Vec<u8> {
        self.profile.iter().chain(&self.typing).flat_map(Entry::line).collect()
    }

    fn write(&mut self, lines: &[u8]) {
        if let Some(Err(failure)) = self.file.as_mut().map(|file| file.append(lines)) {
            self.fail(failure);
        }
    }

    fn fail(&mut self, failure: Failure) {
        self.is_sound = false;
        self.due = Some(Instant::now() + RETRY_DELAY);
        self.health.set(Some(failure));
    }

    /// The old file goes only once the new one is whole, so that the work is never without a journal.
    fn rewrite(&mut self) -> Result<()> {
        let bytes = self.sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
        let heading = Heading { version: VERSION, length: bytes.len() as u64, ..self.heading.clone() };
        let folder = self.home.folder(FOLDER)?;
        let write = || -> io::Result<(File, PathBuf)> {
            let mut draft = tempfile::Builder::new().prefix("sheet-").suffix(".unfinished").tempfile_in(&folder)?;
            // Where the disk has no locks, a second window may offer this work back; nothing is lost by that.
            let _ = draft.as_file().try_lock();
            for part in [&serde_json::to_vec(&heading)?, &b"\n"[..], &bytes, b"\n", &self.log, &self.latest()] {
                draft.write_all(part)?;
            }
            if self.file.is_some() {
                draft.as_file().sync_data()?;
            }
            let path = draft.path().with_extension(EXTENSION);
            Ok((draft.persist(&path)?, path))
        };
        let (file, path) = write().doing("write a recovery journal in", &folder)?;

        let new = JournalFile::over(file, path, self.sender());
        new.ask_for_sync();
        self.file.replace(new).into_iter().for_each(JournalFile::delete);
        Ok(())
    }
}

/// A write survives a killed process at once. Surviving a power cut takes longer, so another thread waits for that.
struct JournalFile {
    file: Arc<File>,
    path: PathBuf,
    syncs: mpsc::SyncSender<()>,
    syncer: JoinHandle<()>,
}

impl JournalFile {
    fn over(file: File, path: PathBuf, writer: mpsc::Sender<Message>) -> Self {
        let (file, (syncs, asked)) = (Arc::new(file), mpsc::sync_channel(1));
        let (shared, named) = (file.clone(), path.clone());
        let syncer = std::thread::spawn(move || {
            for () in asked {
                if let Err(failure) = sync(&shared, &named) {
                    let _ = writer.send(Message::SyncFailed(failure));
                }
            }
        });
        Self { file, path, syncs, syncer }
    }

    fn append(&mut self, lines: &[u8]) -> Result<()> {
        self.file.write_all(lines).doing("write the recovery journal", &self.path)?;
        self.ask_for_sync();
        Ok(())
    }

    fn ask_for_sync(&self) {
        // A full channel means that a sync is already due.
        let _ = self.syncs.try_send(());
    }

    /// Lets go of the file and its lock.
    fn close(self) -> PathBuf {
        drop(self.syncs);
        let _ = self.syncer.join();
        self.path
    }

    fn delete(self) {
        // One that stays is found to hold nothing new, or is offered again.
        let _ = std::fs::remove_file(self.close());
    }
}

/// A journal that something has deleted can still be written to, and keeps nothing.
fn sync(file: &File, path: &Path) -> Result<()> {
    file.sync_data().and_then(|()| path.metadata().map(drop)).doing("keep the recovery journal", path)
}
