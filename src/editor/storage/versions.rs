//! Earlier states of each sheet, kept as plain copies in Placard's home.
//!
//! A copy of the last save is kept too, so that it outlives being replaced while Placard is not running.
//! A save goes ahead even where a copy cannot be made: the user's present work matters more.

use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::{contents, disk, limits, paths, text};
use crate::document::{digest, read_sheet};
use crate::sheet::{Change, ReadOptions, Sheet, Snapshot};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const LAST_SAVE: &str = "last-save";
/// An empty file, there while the user has yet to take or dismiss the offer of an overwritten save.
const UNANSWERED: &str = "unanswered";
/// For each kind of version, so that a large sheet does not fill the disk. The newest always stays.
const MOST_BYTES: u64 = 1_000_000_000;

/// How a state came to be replaced. Each kind is counted apart, so that frequent saving pushes out only its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Placard wrote it, and then saved again.
    Superseded,
    /// Placard wrote it, and something else replaced it.
    Overwritten,
    /// Something else wrote it.
    Foreign,
}

impl Kind {
    fn ending(self) -> &'static str {
        match self {
            Self::Superseded => ".csv",
            Self::Overwritten => ".overwritten.csv",
            Self::Foreign => ".foreign.csv",
        }
    }

    fn of(name: &str) -> Option<Self> {
        [Self::Overwritten, Self::Foreign, Self::Superseded].into_iter().find(|kind| name.ends_with(kind.ending()))
    }

    fn most(self) -> usize {
        match self {
            Self::Superseded | Self::Foreign => 10,
            // Nobody chose to replace these, and it may be long before they are missed.
            Self::Overwritten => 50,
        }
    }
}

/// One earlier state of a sheet.
#[derive(Clone, Debug)]
pub struct Version {
    path: PathBuf,
    kind: Kind,
    pub replaced: SystemTime,
    pub bytes: u64,
}

impl Version {
    pub fn label(&self) -> String {
        format!("As it was until {}", text::when(self.replaced))
    }

    /// Whether this is a save that something other than Placard replaced.
    pub fn was_overwritten(&self) -> bool {
        self.kind == Kind::Overwritten
    }

    pub fn read(&self) -> Result<Sheet> {
        self.read_as(&ReadOptions::default())
    }

    pub(super) fn read_as(&self, options: &ReadOptions) -> Result<Sheet> {
        Ok(read_sheet(&self.path, options)?.sheet)
    }

    /// A change like any other: it can be undone, and the file changes only on saving.
    pub fn restoration(&self) -> Result<Change> {
        replacement_by(&self.read()?)
    }
}

/// The change that makes any sheet this one.
pub fn replacement_by(sheet: &Sheet) -> Result<Change> {
    let bytes = sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
    Ok(Change::Restore(Snapshot::of(sheet), bytes))
}

/// The earlier states of one sheet.
pub struct Versions {
    folder: PathBuf,
}

impl Versions {
    pub fn of(home: &Home, sheet: &Path) -> Self {
        // A sheet that has been deleted is still known by its folder.
        let in_folder = || Some(paths::parent(sheet).canonicalize().ok()?.join(sheet.file_name()?));
        let whole = sheet.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| paths::absolute(sheet));
        let key = text::stable_hash(whole.as_os_str().as_encoded_bytes());
        Self { folder: home.path(&format!("versions/1/{key:016x}")) }
    }

    /// Newest first.
    pub fn list(&self) -> Vec<Version> {
        let version = |path: PathBuf| {
            let kind = Kind::of(&paths::file_name(&path))?;
            let (bytes, replaced) = disk::stamp(&path)?;
            Some(Version { path, kind, replaced, bytes })
        };
        disk::entries(&self.folder).into_iter().rev().filter_map(version).collect()
    }

    /// What Placard last wrote to the sheet, unless that is known to have been replaced.
    pub(super) fn last_save(&self) -> Option<Vec<u8>> {
        disk::read(&self.folder.join(LAST_SAVE), limits::SHEET_BYTES).ok()
    }

    /// Whether a file with this digest is what some Placard last wrote to the sheet.
    pub(super) fn is_last_save(&self, of_file: u64) -> bool {
        self.last_save().is_some_and(|saved| digest(&saved) == of_file)
    }

    pub(super) fn note_saved(&self, bytes: &[u8]) {
        let _ = self.write(LAST_SAVE, bytes);
    }

    pub(super) fn has_unanswered_offer(&self) -> bool {
        self.folder.join(UNANSWERED).exists()
    }

    /// If this fails, the offer is made once too seldom or too often, and the version is there in any case.
    pub(super) fn note_offer(&self, is_unanswered: bool) {
        let marker = self.folder.join(UNANSWERED);
        let _ = if is_unanswered { std::fs::write(marker, "") } else { std::fs::remove_file(marker) };
    }

    /// Keeps what the file holds, before a save replaces it.
    pub(super) fn keep_before_saving(&self, old: Option<&[u8]>) {
        if old.is_some() && self.last_save().as_deref() == old {
            return self.retire_last_save(Kind::Superseded);
        }
        self.note_overwritten();
        if let Some(old) = old {
            self.keep(old, Kind::Foreign);
        }
    }

    /// Undoes what [`Self::keep_before_saving`] did to the last save, because the file was not replaced after all.
    pub(super) fn restore_last_save(&self, old: &[u8]) {
        if let Some(newest) = self.list().first().filter(|newest| newest.kind == Kind::Superseded)
            && contents::holds(&newest.path, old)
        {
            let _ = std::fs::rename(&newest.path, self.folder.join(LAST_SAVE));
        }
    }

    /// Keeps a copy of what something else wrote during a save. Returns where.
    pub(super) fn keep_displaced(&self, file: &Path) -> Result<PathBuf> {
        let name = new_name(Kind::Foreign);
        self.write(&name, &disk::read(file, limits::SHEET_BYTES)?)?;
        self.trim(Kind::Foreign);
        Ok(self.folder.join(name))
    }

    /// Keeps what the file held, now that something else has replaced or deleted it.
    pub(super) fn keep_replaced(&self, old: &[u8]) {
        self.note_overwritten();
        self.keep(old, Kind::Foreign);
    }

    /// Makes the last save an earlier version, because the file no longer holds it.
    pub(super) fn note_overwritten(&self) {
        self.retire_last_save(Kind::Overwritten);
    }

    fn retire_last_save(&self, kind: Kind) {
        let path = self.folder.join(new_name(kind));
        if std::fs::rename(self.folder.join(LAST_SAVE), &path).is_ok() {
            // The list shows when each version was replaced; failing that, when it was written.
            let _ = std::fs::File::options().write(true).open(&path).map(|file| file.set_modified(SystemTime::now()));
            self.trim(kind);
        }
    }

    fn keep(&self, bytes: &[u8], kind: Kind) {
        let is_same = |newest: &Version| std::fs::read(&newest.path).is_ok_and(|kept| kept == bytes);
        if !self.list().first().is_some_and(is_same) && self.write(&new_name(kind), bytes).is_ok() {
            self.trim(kind);
        }
    }

    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        std::fs::create_dir_all(&self.folder).map_err(|error| Failure::io("create", &self.folder, &error))?;
        disk::write(&self.folder.join(name), bytes)
    }

    fn trim(&self, kind: Kind) {
        let mut bytes = 0;
        for (age, version) in self.list().iter().filter(|version| version.kind == kind).enumerate() {
            bytes += version.bytes;
            if age > 0 && (age >= kind.most() || bytes > MOST_BYTES) {
                // Whatever cannot be deleted now is tried again next time.
                let _ = std::fs::remove_file(&version.path);
            }
        }
    }
}

fn new_name(kind: Kind) -> String {
    format!("{}{}", sortable_time(), kind.ending())
}

/// The present moment as a part of a file's name, which sorts in order of time.
pub(super) fn sortable_time() -> String {
    jiff::Timestamp::now().strftime("%Y-%m-%dT%H-%M-%S%.6f").to_string()
}
