//! The last few versions of each sheet that a save replaced, kept as plain copies in Placard's home.

use super::Edit;
use crate::disk;
use crate::failure::{Failure, Result};
use crate::home::Home;
use crate::sheet::{Change, ReadOptions, Snapshot};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const MOST_VERSIONS: usize = 10;
const MOST_BYTES: u64 = 1_000_000_000;

#[derive(Clone, Debug)]
pub struct Version {
    pub path: PathBuf,
    pub replaced: SystemTime,
    pub bytes: u64,
}

fn folder_name(sheet: &Path) -> String {
    let whole = sheet.canonicalize().unwrap_or_else(|_| disk::absolute(sheet));
    format!("versions/1/{:016x}", crate::text::stable_hash(whole.as_os_str().as_encoded_bytes()))
}

/// A save goes ahead even if the old version cannot be kept: the user's present work matters more.
pub(super) fn keep(home: &Home, sheet: &Path, old: &[u8]) {
    let Ok(folder) = home.folder(&folder_name(sheet)) else { return };
    let name = format!("{}.csv", jiff::Timestamp::now().strftime("%Y-%m-%dT%H-%M-%S%.6f"));
    if disk::write(&folder.join(name), old).is_ok() {
        disk::trim_folder(&folder, MOST_VERSIONS, MOST_BYTES);
    }
}

/// Newest first.
pub fn list(home: &Home, sheet: &Path) -> Vec<Version> {
    let copies =
        disk::entries(&home.path(&folder_name(sheet))).into_iter().rev().filter(|path| disk::extension(path) == "csv");
    copies.filter_map(|path| disk::stamp(&path).map(|(bytes, replaced)| Version { path, replaced, bytes })).collect()
}

impl Version {
    /// An edit like any other: it can be undone, and the file changes only on saving.
    pub fn restore(&self) -> Result<Edit> {
        let sheet = super::read_sheet(&self.path, &ReadOptions::default())?.sheet;
        let bytes = sheet.to_bytes().map_err(|error| Failure(error.to_string()))?;
        Ok(Edit::new("restoring an earlier version", [Change::Restore(Snapshot::of(&sheet), bytes)]))
    }
}
