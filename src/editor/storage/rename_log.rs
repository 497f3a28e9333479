//! A record of every rename, written before it is made.
//!
//! Each act is one JSON file in `renames/1`. It ends in `.intent` until both the files and the sheet have changed,
//! and then in `.json`. So a start after a kill can put the files back, and a copy of the sheet from before a rename
//! can be led to the new names.

use super::versions::sortable_time;
use crate::base::failure::{Doing, Failure, Result};
use crate::base::home::Home;
use crate::base::text::stable_hash;
use crate::base::{disk, limits, paths};
use crate::document::{Document, Rename, as_unicode};
use crate::sheet::{Row, Sheet};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

const FOLDER: &str = "renames/1";
const INTENDED: &str = "intent";
const DONE: &str = "json";

/// Some renames, and the save that goes with them.
#[derive(Serialize, Deserialize)]
struct Act {
    #[serde(serialize_with = "as_unicode")]
    sheet: PathBuf,
    /// Of the sheet's bytes once it names the new files.
    hash: u64,
    renames: Vec<Rename>,
}

/// An act that has been declared and not finished. Its lock tells other windows that it is still under way.
pub(super) struct Intent {
    file: File,
    path: PathBuf,
}

impl Intent {
    pub fn declare(home: &Home, sheet: &Path, bytes: &[u8], renames: &[Rename]) -> Result<Self> {
        let act = Act { sheet: sheet.to_owned(), hash: stable_hash(bytes), renames: renames.to_vec() };
        let path = home.folder(FOLDER)?.join(format!("{}.{INTENDED}", sortable_time()));
        let write = || {
            let mut file = File::create_new(&path)?;
            // Where the disk has no locks, only a window started in this very moment could be misled.
            let _ = file.try_lock();
            file.write_all(&serde_json::to_vec(&act)?)?;
            file.sync_all()?;
            Ok(file)
        };
        Ok(Self { file: write().doing("record the old names in", &path)?, path })
    }

    /// One that cannot be marked is found to be fulfilled at the next start.
    pub fn fulfil(self) {
        drop(self.file);
        let _ = std::fs::rename(&self.path, self.path.with_extension(DONE));
    }

    /// One that cannot be deleted is found to need nothing at the next start.
    pub fn withdraw(self) {
        drop(self.file);
        let _ = std::fs::remove_file(self.path);
    }

    /// An intent that no running Placard holds.
    fn abandoned(path: PathBuf) -> Option<(Self, Act)> {
        let mut file = File::options().read(true).write(true).open(&path).ok()?;
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return None;
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).ok()?;
        let intent = Self { file, path };
        match serde_json::from_slice(&bytes) {
            Ok(act) => Some((intent, act)),
            // It was cut short, so no file had been touched.
            Err(_) => {
                intent.withdraw();
                None
            }
        }
    }
}

/// Gives files their old names back wherever a kill came before their sheet was saved. Returns what it could not.
pub fn finish_interrupted_renames(home: &Home) -> Vec<Failure> {
    let mut failures = Vec::new();
    let intents = disk::entries(&home.path(FOLDER)).into_iter().filter(|path| paths::extension(path) == INTENDED);
    for (intent, act) in intents.filter_map(Intent::abandoned) {
        // The sheet may be on a drive that is not plugged in today.
        let Ok(bytes) = disk::read(&act.sheet, limits::SHEET_BYTES) else { continue };
        if stable_hash(&bytes) == act.hash {
            intent.fulfil();
            continue;
        }

        let mut made = act.renames.iter().rev().filter(|rename| is_there(&rename.to) && !is_there(&rename.from));
        match made.try_for_each(|rename| disk::rename(&rename.to, &rename.from)) {
            Ok(()) => intent.withdraw(),
            Err(failure) => failures.push(failure),
        }
    }
    failures
}

/// In exactly this spelling, even on a disk that ignores case.
fn is_there(path: &Path) -> bool {
    path.symlink_metadata().is_ok() && disk::entries(paths::parent(path)).iter().any(|other| other == path)
}

/// The renames that have been made among one collection's objects.
pub struct RenameLog {
    folder: PathBuf,
    objects: Option<PathBuf>,
    /// The header of the identifiers, which may look like names of files but never follow them.
    identifier: Option<String>,
}

/// For each name that has been given up, where the files that had it are now, earliest first.
type Successors = HashMap<String, Vec<PathBuf>>;

impl RenameLog {
    pub fn of(document: &Document, home: &Home) -> Self {
        let (schema, header) = (document.schema(), document.sheet().header());
        Self {
            folder: home.path(FOLDER),
            objects: schema.collection().objects().map(Path::to_owned),
            identifier: schema.id.map(|column| header.cell(column).to_owned()),
        }
    }

    /// The cells that name a file by an old name, each with the new one in its place.
    ///
    /// An old name may since have been given to another file. Such a cell follows only if the sheet from `before`
    /// shows that the same record had the new name.
    pub fn follow(&self, sheet: &Sheet, before: Option<&Sheet>) -> Vec<(usize, usize, String)> {
        let successors = self.successors();
        if successors.is_empty() {
            return Vec::new();
        }
        let earlier: HashMap<_, &Row> = before.iter().flat_map(|sheet| sheet.rows()).map(|row| (row.id, row)).collect();

        let mut cells = Vec::new();
        for (index, row) in sheet.records() {
            for (column, cell) in row.cells().enumerate() {
                let (folder, name) = split_name(cell.trim());
                let Some(paths) = successors.get(name) else { continue };
                if self.identifier.as_deref() == Some(sheet.header().cell(column)) {
                    continue;
                }
                if let Some(new) = present_name(name, paths, earlier.get(&row.id).copied()) {
                    cells.push((index, column, format!("{folder}{new}")));
                }
            }
        }
        cells
    }

    fn successors(&self) -> Successors {
        let Some(objects) = &self.objects else { return Successors::default() };
        let acts = disk::entries(&self.folder).into_iter().filter(|path| paths::extension(path) == DONE);
        let acts = acts.filter_map(|path| serde_json::from_slice::<Act>(&std::fs::read(path).ok()?).ok());

        // Each file's paths from first to last.
        let mut lives: Vec<Vec<PathBuf>> = Vec::new();
        for Rename { from, to } in acts.flat_map(|act| act.renames).filter(|rename| rename.from.starts_with(objects)) {
            match lives.iter_mut().find(|life| life.last() == Some(&from)) {
                Some(life) => life.push(to),
                None => lives.push(vec![from, to]),
            }
        }

        let mut successors = Successors::default();
        for life in &lives {
            let Some((last, earlier)) = life.split_last() else { continue };
            for path in earlier.iter().filter(|path| *path != last) {
                successors.entry(paths::file_name(path)).or_default().push(last.clone());
            }
        }
        successors
    }
}

/// What the file that was called `old` is called now, out of the files that have had that name.
fn present_name(old: &str, paths: &[PathBuf], earlier: Option<&Row>) -> Option<String> {
    let named = |name: &str| earlier.is_some_and(|row| row.cells().any(|cell| split_name(cell.trim()).1 == name));
    let mut present = paths.iter().filter(|path| path.exists());
    if let Some(own) = present.clone().find(|path| named(&paths::file_name(path))) {
        return Some(paths::file_name(own));
    }
    present.find(|path| !path.with_file_name(old).exists()).map(|path| paths::file_name(path))
}

/// A cell's folders with their last slash, and the name after them. A web address names no file of ours.
fn split_name(cell: &str) -> (&str, &str) {
    if crate::collection::is_remote(cell) {
        return (cell, "");
    }
    cell.split_at(cell.rfind('/').map_or(0, |slash| slash + 1))
}
