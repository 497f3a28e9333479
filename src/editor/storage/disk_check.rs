//! Finds out what the sheet's file holds now, without being fooled by one that is half written.

use super::versions::Versions;
use crate::base::failure::{Failure, Result};
use crate::base::progress::Progress;
use crate::base::{disk, limits};
use crate::document::digest;
use crate::sheet::{ReadOptions, Sheet, markers};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

/// A file that never stops changing is given up on, until the next look.
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const STEP: Duration = Duration::from_millis(50);

/// How long the disk is given.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// Between looks at the sheet and its folders. With none, they are looked at only when asked.
    pub watch: Option<Duration>,
    /// A changed file must stay as it is for this long before it is believed.
    pub stable: Duration,
    /// The same, for a file that may have more to come.
    pub stable_if_short: Duration,
}

impl Timing {
    pub const USUAL: Self = Self {
        watch: Some(Duration::from_secs(1)),
        stable: Duration::from_millis(300),
        stable_if_short: Duration::from_secs(4),
    };
}

/// How the file compares with what was last read from it or written to it.
pub enum OnDisk {
    Same,
    Gone,
    Changed(Incoming),
    /// It stops in the middle of a row.
    CutOff(Incoming),
    /// It holds git's conflict markers.
    UnfinishedMerge {
        sides: Box<Sides>,
        digest: u64,
    },
    Unreadable(Failure),
}

impl OnDisk {
    /// Of a file that holds something new.
    pub fn digest(&self) -> Option<u64> {
        match self {
            Self::Changed(incoming) | Self::CutOff(incoming) => Some(incoming.digest),
            Self::UnfinishedMerge { digest, .. } => Some(*digest),
            Self::Same | Self::Gone | Self::Unreadable(_) => None,
        }
    }
}

/// A sheet that something else has written.
#[derive(Clone)]
pub struct Incoming {
    pub sheet: Sheet,
    pub digest: u64,
    /// False where the sheet is the user's resolution of a file that still holds conflict markers.
    pub is_as_written: bool,
}

/// The sheets that a file with git's conflict markers stands for.
pub struct Sides {
    pub ours: Sheet,
    pub theirs: Sheet,
    pub base: Option<Sheet>,
}

impl Sides {
    /// None if there are no markers.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Option<Result<Self>> {
        let split = markers::split(bytes)?;
        let parse = |bytes| Sheet::parse(bytes, options);
        // Git leaves the common ancestor empty where each side added the file.
        let base = split.base.and_then(|base| parse(base).ok());
        Some(parse(split.ours).and_then(|ours| Ok(Self { ours, theirs: parse(split.theirs)?, base })))
    }
}

/// What the file held when it was last read or written.
#[derive(Clone)]
pub(super) struct Known {
    pub digest: u64,
    /// Its rows have the ids of the same records in the document.
    pub sheet: Sheet,
    pub since: SystemTime,
}

impl Known {
    pub fn now(digest: u64, sheet: &Sheet) -> Self {
        Self { digest, sheet: sheet.clone(), since: SystemTime::now() }
    }
}

/// A check of the file that has yet to be made.
pub struct DiskCheck {
    pub(super) path: PathBuf,
    pub(super) options: ReadOptions,
    pub(super) known: Known,
    pub(super) versions: Versions,
}

impl DiskCheck {
    pub fn run(self, timing: Timing, progress: &Progress) -> OnDisk {
        let started = Instant::now();
        while started.elapsed() < LONGEST_WAIT && !progress.is_cancelled() {
            let stamp = disk::stamp(&self.path);
            let found = self.read();
            let patience = match &found {
                OnDisk::Same => return found,
                OnDisk::Changed(incoming) if !self.ends_early(&incoming.sheet) => timing.stable,
                OnDisk::Gone | OnDisk::UnfinishedMerge { .. } => timing.stable,
                OnDisk::Changed(_) | OnDisk::CutOff(_) | OnDisk::Unreadable(_) => timing.stable_if_short,
            };
            if self.stays_as(stamp, patience, progress) {
                self.keep_what_was_replaced(&found);
                return found;
            }
        }
        OnDisk::Unreadable(Failure("Something else is still writing it.".into()))
    }

    fn read(&self) -> OnDisk {
        if !self.path.exists() {
            return OnDisk::Gone;
        }
        let bytes = match disk::read(&self.path, limits::SHEET_BYTES) {
            Ok(bytes) => bytes,
            Err(failure) => return OnDisk::Unreadable(failure),
        };
        let digest = digest(&bytes);
        if digest == self.known.digest {
            return OnDisk::Same;
        }
        if let Some(sides) = Sides::read(&bytes, &self.options) {
            return sides
                .map_or_else(OnDisk::Unreadable, |sides| OnDisk::UnfinishedMerge { sides: sides.into(), digest });
        }

        let is_beginning = self.known.sheet.to_bytes().is_ok_and(|known| known.starts_with(&bytes));
        match Sheet::parse(bytes, &self.options) {
            Ok(sheet) if self.is_cut_off(&sheet, is_beginning) => {
                OnDisk::CutOff(Incoming { sheet, digest, is_as_written: true })
            }
            Ok(sheet) => OnDisk::Changed(Incoming { sheet, digest, is_as_written: true }),
            Err(failure) => OnDisk::Unreadable(failure),
        }
    }

    /// `is_beginning` says that its bytes are the first of those that the file held before.
    fn is_cut_off(&self, sheet: &Sheet, is_beginning: bool) -> bool {
        let rows = sheet.rows();
        let Some(last) = rows.last().filter(|_| !sheet.form().final_newline) else { return false };
        let stops_within_a_row = is_beginning
            && self.known.sheet.rows().get(rows.len() - 1).is_some_and(|whole| !whole.cells().eq(last.cells()));
        let is_the_only_short_row = |width| {
            last.width() < width && rows[sheet.header_index()..rows.len() - 1].iter().all(|row| row.width() >= width)
        };
        stops_within_a_row || is_the_only_short_row(sheet.header().width())
    }

    /// Rows were deleted from its end, or else they have yet to be written.
    fn ends_early(&self, sheet: &Sheet) -> bool {
        let (known, now) = (self.known.sheet.rows(), sheet.rows());
        now.len() < known.len()
            && now.last().zip(known.last()).is_none_or(|(now, known)| !now.cells().eq(known.cells()))
    }

    fn stays_as(&self, stamp: Option<disk::Stamp>, patience: Duration, progress: &Progress) -> bool {
        let started = Instant::now();
        while disk::stamp(&self.path) == stamp && !progress.is_cancelled() {
            if started.elapsed() >= patience {
                return true;
            }
            std::thread::sleep(STEP);
        }
        false
    }

    /// A save from another window has kept it already.
    fn keep_what_was_replaced(&self, found: &OnDisk) {
        if !found.digest().is_some_and(|digest| self.versions.is_last_save(digest))
            && let Ok(bytes) = self.known.sheet.to_bytes()
        {
            self.versions.keep_replaced(&bytes);
        }
    }
}
