//! Takes in a file that something else has changed, and finds out what it took away.

use super::disk_check::{Incoming, Known};
use super::rename_log::RenameLog;
use super::versions::{Version, Versions};
use crate::document::{Checked, Document, Fork, digest};
use crate::merge::{self, Identity, Loss, Merge};
use crate::sheet::Sheet;

/// A cell that goes back to what one of this many earlier versions had was probably replaced by a stale copy.
const VERSIONS_COMPARED: usize = 6;
/// Comparing more of them than this would take longer than the reload.
const BYTES_COMPARED: u64 = 50_000_000;

/// A reload that has yet to be worked out. The document must not change until the store has its result.
pub struct Reloading {
    pub(super) fork: Fork,
    pub(super) base: Known,
    pub(super) identity: Identity,
    pub(super) versions: Versions,
    pub(super) log: RenameLog,
}

/// A merge, and what it is of.
#[derive(Clone)]
pub struct Resolution {
    pub merge: Merge,
    pub of: Merging,
}

#[derive(Clone)]
pub enum Merging {
    /// Unsaved work, with a file that has changed.
    ChangedFile(Incoming),
    /// The two sides of git's conflict markers, in the file with this digest.
    MarkersOnDisk(u64),
    /// The same, in the open sheet.
    MarkersInSheet,
}

/// A reload that has been worked out.
pub struct Reloaded {
    pub(super) checked: Checked,
    pub(super) known: Known,
    /// Nothing is left to save.
    pub(super) matches_file: bool,
    pub is_as_written: bool,
    pub losses: Vec<Loss>,
    /// The cells of the new file that named a file as it was before Placard renamed it.
    pub followed: usize,
}

impl Reloaded {
    pub fn sheet(&self) -> &Sheet {
        self.checked.sheet()
    }
}

impl Reloading {
    /// How the unsaved work is carried over, and what the user must decide.
    pub fn merge(&self, incoming: &Incoming) -> Merge {
        Merge::new(&self.base.sheet, self.fork.sheet(), &incoming.sheet, &self.identity)
    }

    pub fn run(mut self, merge: &Merge, incoming: &Incoming) -> Reloaded {
        let before = self.fork.sheet().clone();
        let mut changes = merge.changes().into_iter();
        if let Some(taking_in) = changes.next() {
            self.fork.add(taking_in);
        }
        let known = Known::now(incoming.digest, self.fork.sheet());

        let has_own_work = changes.len() > 0;
        changes.for_each(|change| self.fork.add(change));
        let following = self.log.follow(self.fork.sheet(), Some(&before));
        let followed = following.len();
        self.fork.add(crate::sheet::Change::Set(following));

        let losses = match self.builds_on_ours(incoming) {
            true => Vec::new(),
            false => merge::losses(&merge.mine_as_settled(), self.fork.sheet(), &older(&self.versions), &self.identity),
        };
        let matches_file = incoming.is_as_written && !has_own_work && followed == 0;
        Reloaded {
            checked: self.fork.check(),
            known,
            is_as_written: incoming.is_as_written,
            matches_file,
            losses,
            followed,
        }
    }

    /// Whether the file has had only Placard's own saves since we knew it. Each of those had seen the one before, so
    /// whatever it lacks was taken out on purpose.
    fn builds_on_ours(&self, incoming: &Incoming) -> bool {
        let is_a_later_loss = |version: &Version| version.was_overwritten() && version.replaced > self.base.since;
        self.versions.is_last_save(incoming.digest) && !self.versions.list().iter().any(is_a_later_loss)
    }
}

fn older(versions: &Versions) -> Vec<Sheet> {
    let (mut sheets, mut bytes) = (Vec::new(), 0);
    for version in versions.list().iter().take(VERSIONS_COMPARED) {
        bytes += version.bytes;
        if bytes > BYTES_COMPARED {
            break;
        }
        sheets.extend(version.read());
    }
    sheets
}

/// What a sheet that has just been opened lacks, of what Placard last saved to it. That save becomes a version.
pub(super) fn overwritten_save(document: &Document, of_file: u64, versions: &Versions) -> Vec<Loss> {
    if versions.last_save().is_none_or(|saved| digest(&saved) == of_file) {
        return unanswered_offer(document, versions);
    }
    versions.note_overwritten();
    lost_from_overwritten(document, versions)
}

/// What was being offered back when the sheet was last open. Other text in a cell may by now be the user's own.
pub(super) fn unanswered_offer(document: &Document, versions: &Versions) -> Vec<Loss> {
    if !versions.has_unanswered_offer() {
        return Vec::new();
    }
    let mut losses = lost_from_overwritten(document, versions);
    losses.retain(|loss| loss.wanted);
    losses
}

fn lost_from_overwritten(document: &Document, versions: &Versions) -> Vec<Loss> {
    let newest = versions.list().into_iter().find(Version::was_overwritten);
    let saved = newest.and_then(|version| version.read_as(&document.options().read).ok());
    saved.map(|saved| merge::losses_since(document, &saved, &older(versions))).unwrap_or_default()
}
