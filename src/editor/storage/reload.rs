//! Takes in a file that something else has changed, and finds out what it took away.

use super::journal::Entry;
use super::{Incoming, Known, RenameLog, Store, Version, Versions};
use crate::document::{Checked, Document, Edit, Fork, Move, digest};
use crate::merge::{self, Identity, Loss, Merge};
use crate::sheet::Sheet;

/// A cell that goes back to what one of this many earlier versions had was probably replaced by a stale copy.
const VERSIONS_COMPARED: usize = 6;
/// Comparing more of them than this would take longer than the reload.
const BYTES_COMPARED: u64 = 50_000_000;

/// A reload that has yet to be worked out. The document must not change until the store has its result.
pub struct Reloading {
    fork: Fork,
    base: Sheet,
    identity: Identity,
    versions: Versions,
    log: RenameLog,
}

pub struct Reloaded {
    checked: Checked,
    known: Known,
    /// Nothing is left to save.
    matches_file: bool,
    pub is_as_written: bool,
    pub losses: Vec<Loss>,
    /// The cells of the new file that named a file as it was before Placard renamed it.
    pub followed: usize,
}

impl Reloading {
    /// How the unsaved work is carried over, and what the user must decide.
    pub fn merge(&self, incoming: &Incoming) -> Merge {
        Merge::new(&self.base, self.fork.sheet(), &incoming.sheet, &self.identity)
    }

    pub fn run(mut self, merge: &Merge, incoming: &Incoming) -> Reloaded {
        let before = self.fork.sheet().clone();
        let mut changes = merge.changes().into_iter();
        if let Some(taking_in) = changes.next() {
            self.fork.add(taking_in);
        }
        let known = Known { digest: incoming.digest, sheet: self.fork.sheet().clone() };

        let has_own_work = changes.len() > 0;
        changes.for_each(|change| self.fork.add(change));
        let following = self.log.follow(self.fork.sheet(), Some(&before));
        let followed = following.len();
        self.fork.add(crate::sheet::Change::Set(following));

        let losses = merge::losses(&merge.mine_as_settled(), self.fork.sheet(), &older(&self.versions), &self.identity);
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
pub fn overwritten_save(store: &Store) -> Vec<Loss> {
    let document = store.document();
    let Some((path, known)) = document.source().zip(store.known.as_ref()) else { return Vec::new() };
    let versions = Versions::of(&store.home, path);
    if versions.last_save().is_none_or(|saved| digest(&saved) == known.digest) {
        return unanswered_offer(store);
    }
    versions.note_overwritten();
    lost_from_overwritten(document, &versions)
}

/// What was being offered back when the sheet was last open. Other text in a cell may by now be the user's own.
pub fn unanswered_offer(store: &Store) -> Vec<Loss> {
    let versions = store.document.source().map(|path| Versions::of(&store.home, path));
    let Some(versions) = versions.filter(Versions::has_unanswered_offer) else { return Vec::new() };
    let mut losses = lost_from_overwritten(&store.document, &versions);
    losses.retain(|loss| loss.wanted);
    losses
}

fn lost_from_overwritten(document: &Document, versions: &Versions) -> Vec<Loss> {
    let newest = versions.list().into_iter().find(Version::was_overwritten);
    let saved = newest.and_then(|version| version.read_as(&document.options().read).ok());
    saved.map(|saved| merge::losses_since(document, &saved, &older(versions))).unwrap_or_default()
}

impl Store {
    /// An offer of lost work that is still open when the sheet is closed is made again when it is next opened.
    pub(in crate::editor) fn note_offer(&mut self, is_open: bool) {
        if self.has_open_offer.replace(is_open) != Some(is_open)
            && let Some(path) = self.document.source()
        {
            Versions::of(&self.home, path).note_offer(is_open);
        }
    }

    /// None if there is no file to reload.
    pub(in crate::editor) fn reloading(&self) -> Option<Reloading> {
        Some(Reloading {
            fork: self.document.fork(Move::Apply(Edit::new("the changes from the file", []))),
            base: self.known.as_ref()?.sheet.clone(),
            identity: merge::identity(&self.document),
            versions: Versions::of(&self.home, self.document.source()?),
            log: self.rename_log(),
        })
    }

    /// The reload becomes one step of the history, on top of all that came before.
    pub(in crate::editor) fn reloaded(&mut self, reloaded: Reloaded) {
        let Reloaded { checked, known, matches_file, .. } = reloaded;
        let Some(Move::Apply(edit)) = self.document.catch_up(checked) else { return };
        self.journal.append(Entry::Reloaded { edit, digest: known.digest, matches_file });
        self.document.set_saved(matches_file);
        self.known = Some(known);
        self.is_gone = false;
    }
}
