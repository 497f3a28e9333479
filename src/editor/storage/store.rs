//! A document with its file and its journal.

use super::disk_check::{DiskCheck, Known};
use super::journal::{Entry, Journal, ProfileWork, Recoverable, Replay};
use super::reload::{self, Reloaded, Reloading};
use super::rename_log::RenameLog;
use super::renames::{Renamed, Renaming};
use super::save::{SaveError, Saved, Saving, Target};
use super::versions::Versions;
use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::{contents, disk, file_names, paths};
use crate::document::{
    Checked, Direction, Document, Edit, Opened, Options, Refreshed, Rename, Transaction, digest, read_sheet,
};
use crate::merge::{self, Loss};
use crate::profile::Profile;
use crate::rules::PrintedText;
use crate::sheet::{RowId, Sheet, workbook};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A transaction on its way to the document: still to be made, or made already on a fork.
pub enum Update {
    Direct(Transaction),
    Checked(Box<Checked>),
    /// It becomes one step of the history, on top of all that came before.
    Reloaded(Box<Reloaded>),
    /// Its files have been renamed, and the sheet saved.
    Renamed(Box<Renamed>),
}

impl<T: Into<Transaction>> From<T> for Update {
    fn from(transaction: T) -> Self {
        Self::Direct(transaction.into())
    }
}

/// Every change to the document passes through here, and so reaches the journal.
pub struct Store {
    document: Document,
    home: Home,
    /// None for a workbook, and for a sheet that was never saved.
    known: Option<Known>,
    is_gone: bool,
    /// As last noted among the versions.
    has_open_offer: Option<bool>,
    journal: Journal,
}

impl Store {
    pub fn open(path: &Path, options: Options, home: &Home) -> Result<Self> {
        Self::of(read_sheet(path, &options.read)?, Some(path), options, home)
    }

    pub fn of(opened: Opened, source: Option<&Path>, options: Options, home: &Home) -> Result<Self> {
        let digest = opened.digest;
        Ok(Self::holding(Document::new(opened, source, options, home)?, digest, home))
    }

    /// An empty sheet with a profile's columns, which has no file yet.
    pub fn untitled(columns_of: &Profile, options: Options, home: &Home) -> Result<Self> {
        let header: Vec<&String> = columns_of.fields.iter().map(|field| &field.name).collect();
        Self::of(Opened::unsaved(Sheet::from_rows([header])), None, options, home)
    }

    /// A faulty profile is returned beside the store, rather than keeping the user from their sheet.
    pub fn despite_profile(
        opened: Opened,
        source: Option<&Path>,
        options: Options,
        home: &Home,
    ) -> Result<(Self, Option<Failure>)> {
        let digest = opened.digest;
        let (document, fault) = Document::despite_profile(opened, source, options, home)?;
        Ok((Self::holding(document, digest, home), fault))
    }

    fn holding(document: Document, digest: Option<u64>, home: &Home) -> Self {
        let known = digest.map(|digest| Known::now(digest, document.sheet()));
        Self { document, home: home.clone(), known, is_gone: false, has_open_offer: None, journal: Journal::default() }
    }

    /// Keeps every change from now on where a crash cannot reach it. Call it before the first change.
    pub fn journalled(mut self) -> Self {
        self.journal = Journal::begin(&self.document, &self.home);
        self
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Whether closing now would lose anything.
    pub fn is_modified(&self) -> bool {
        self.document.is_modified() || self.is_gone
    }

    /// Whether a plain save has a file to write to.
    pub fn has_file(&self) -> bool {
        self.known.is_some()
    }

    /// Returns whether anything changed.
    pub fn apply(&mut self, update: impl Into<Update>) -> bool {
        let entry = match update.into() {
            Update::Direct(Transaction::Edit(edit)) => self.document.apply(&edit).then_some(Entry::Do(edit)),
            Update::Direct(Transaction::History(direction)) => {
                self.document.undo_or_redo(direction).then(|| Transaction::History(direction).into())
            }
            Update::Checked(checked) => self.document.catch_up(*checked).map(Entry::from),
            Update::Reloaded(reloaded) => self.take_reloaded(*reloaded),
            Update::Renamed(renamed) => {
                let has_changed = self.apply(Update::Checked(renamed.checked.into()));
                self.saved(renamed.saved);
                return has_changed;
            }
        };
        entry.map(|entry| self.journal.append(entry)).is_some()
    }

    fn take_reloaded(&mut self, Reloaded { checked, known, matches_file, .. }: Reloaded) -> Option<Entry> {
        let Transaction::Edit(edit) = self.document.catch_up(checked)? else { return None };
        let entry = Entry::Reloaded { edit, digest: known.digest, matches_file };
        self.document.set_saved(matches_file);
        self.known = Some(known);
        self.is_gone = false;
        Some(entry)
    }

    /// Deletes the journal. Call it when the work is saved or the user has let it go.
    pub fn close(mut self) {
        self.journal.discard();
    }
}

/// The file. The document must not change between handing out a save, a reload or a rename and taking its result.
impl Store {
    /// Saves on this thread. Returns as [`Saved::displaced`] does.
    pub fn save(&mut self, target: &Target) -> Result<Option<PathBuf>, SaveError> {
        let saved = self.saving(target)?.run()?;
        let displaced = saved.displaced.clone();
        if self.saved(saved) {
            self.refresh_if_possible();
        }
        Ok(displaced)
    }

    pub fn saving(&self, target: &Target) -> Result<Saving, SaveError> {
        let own = self.document.source().zip(self.known.as_ref());
        let (path, expected) = match (target, own) {
            (Target::Own, Some((path, known))) => (path.to_owned(), Some(known.digest)),
            (Target::OwnRegardless, Some((path, _))) => (path.to_owned(), None),
            (Target::Own | Target::OwnRegardless, None) => return Err(SaveError::NeedsName),
            // Choosing the open file again is a plain save, which will not overwrite someone else's changes.
            (Target::Other(other), Some((path, _))) if disk::same_file(path, other) => {
                return self.saving(&Target::Own);
            }
            (Target::Other(other), _) if workbook::is_workbook(other) => return Err(SaveError::NeedsName),
            (Target::Other(other), _) => {
                file_names::check_new(other).map_err(SaveError::BadName)?;
                (paths::absolute(other), None)
            }
        };
        Ok(Saving { home: self.home.clone(), sheet: self.document.sheet().clone(), path, expected })
    }

    /// Returns whether the sheet is in a new place, which calls for a refresh.
    pub fn saved(&mut self, saved: Saved) -> bool {
        let has_moved = self.note_written(&saved.path, saved.digest);
        self.journal.append(Entry::Saved(saved.path));
        has_moved
    }

    fn note_written(&mut self, path: &Path, digest: u64) -> bool {
        self.known = Some(Known::now(digest, self.document.sheet()));
        self.is_gone = false;
        self.document.note_written(path)
    }

    /// None if there is no file to check.
    pub fn disk_check(&self) -> Option<DiskCheck> {
        Some(DiskCheck {
            path: self.document.source()?.to_owned(),
            options: self.document.options().read.clone(),
            known: self.known.clone()?,
            versions: self.versions()?,
        })
    }

    /// While the file is gone or spoilt, the sheet is unsaved work however little has been typed.
    pub fn set_gone(&mut self, is_gone: bool) {
        self.is_gone = is_gone;
    }

    /// None if there is no file to reload.
    pub fn reloading(&self) -> Option<Reloading> {
        Some(Reloading {
            fork: self.document.fork(Edit::new("the changes from the file", []).into()),
            base: self.known.clone()?,
            identity: merge::identity(&self.document),
            versions: self.versions()?,
            log: self.rename_log(),
        })
    }

    /// The files that a transaction would rename. One that has gone is left out, or it could never be undone.
    pub fn renames_of(&self, transaction: &Transaction) -> Vec<Rename> {
        let renames = match transaction {
            Transaction::Edit(edit) => &edit.renames[..],
            Transaction::History(direction) => self.document.next(*direction).map_or(&[][..], |done| &done.renames),
        };
        renames.iter().filter(|rename| rename.from.symlink_metadata().is_ok()).cloned().collect()
    }

    pub fn renaming(&self, transaction: Transaction) -> Result<Renaming, SaveError> {
        Ok(Renaming {
            saving: self.saving(&Target::Own)?,
            renames: self.renames_of(&transaction),
            names_are_new: matches!(transaction, Transaction::Edit(_)),
            fork: self.document.fork(transaction),
        })
    }

    pub fn rename_log(&self) -> RenameLog {
        RenameLog::of(&self.document, &self.home)
    }

    pub fn versions(&self) -> Option<Versions> {
        Some(Versions::of(&self.home, self.document.source()?))
    }

    /// What a sheet that has just been opened lacks, of what Placard last saved to it.
    pub fn overwritten_save(&self) -> Vec<Loss> {
        let Some((versions, known)) = self.versions().zip(self.known.as_ref()) else { return Vec::new() };
        reload::overwritten_save(&self.document, known.digest, &versions)
    }

    /// What was being offered back when the sheet was last open.
    pub fn unanswered_offer(&self) -> Vec<Loss> {
        self.versions().map(|versions| reload::unanswered_offer(&self.document, &versions)).unwrap_or_default()
    }

    /// An offer of lost work that is still open when the sheet is closed is made again when it is next opened.
    pub fn note_offer(&mut self, is_open: bool) {
        if self.has_open_offer.replace(is_open) != Some(is_open)
            && let Some(versions) = self.versions()
        {
            versions.note_offer(is_open);
        }
    }
}

/// The journal.
impl Store {
    /// The document as it was, history included, and any unsaved profile. Its file may have changed since.
    pub fn recover(work: &Recoverable, home: &Home) -> Result<(Self, Option<ProfileWork>)> {
        let Replay { opened, source, options, entries, typing, profile, journal } = work.read_back(home)?;
        let (mut store, _) = Self::despite_profile(opened, source.as_deref(), options, home)?;
        let has_reloaded = entries.iter().any(|entry| matches!(entry, Entry::Reloaded { .. }));
        for entry in entries {
            store.replay(entry);
        }
        if has_reloaded {
            store.renew_digest();
        }

        store.journal = journal;
        if let Some(edit) = typing {
            store.apply(edit);
        }
        Ok((store, profile))
    }

    /// Touches no file: each rename and save in a journal had been made before it was entered.
    fn replay(&mut self, entry: Entry) {
        match entry {
            Entry::Do(edit) => _ = self.document.apply(&edit),
            Entry::Undo => _ = self.document.undo_or_redo(Direction::Undo),
            Entry::Redo => _ = self.document.undo_or_redo(Direction::Redo),
            Entry::Saved(path) => {
                if self.note_written(&path, digest(&self.document.sheet().to_bytes().unwrap_or_default())) {
                    self.refresh_if_possible();
                }
            }
            Entry::Reloaded { edit, digest, matches_file } => self.replay_reload(&edit, digest, matches_file),
            Entry::Chose { profile, objects } => {
                if let Some(objects) = objects {
                    self.document.set_objects(objects);
                }
                // A profile that has since gone leaves the one before it in use.
                let _ = self.document.set_profile(profile);
                self.refresh_if_possible();
            }
            Entry::Typing(_) | Entry::Profile(_) => {}
        }
    }

    /// The digest that a reload stored may be from another build, and would then make an unchanged file seem changed.
    fn renew_digest(&mut self) {
        if let (Some(known), Some(path)) = (&mut self.known, self.document.source())
            && let Ok(bytes) = known.sheet.to_bytes()
            && contents::holds(path, &bytes)
        {
            known.digest = digest(&bytes);
        }
    }

    fn replay_reload(&mut self, edit: &Edit, digest: u64, matches_file: bool) {
        let Some((taking_in, own_work)) = edit.changes.split_first() else { return };
        let mut fork = self.document.fork(Edit::new(&edit.label, [taking_in.clone()]).into()).run();
        self.known = Some(Known::now(digest, fork.sheet()));

        own_work.iter().for_each(|change| fork.add(change.clone()));
        self.document.catch_up(fork.check());
        self.document.set_saved(matches_file);
    }

    /// Journals what committing the text being typed would do.
    pub fn note_typing(&mut self, edit: Option<&Edit>) {
        self.journal.note_typing(edit);
    }

    pub fn note_profile(&mut self, work: Option<ProfileWork>) {
        self.journal.append(Entry::Profile(work));
    }

    /// Why work is not reaching the journal at present, if it is not.
    pub fn journal_fault(&self) -> Option<Failure> {
        self.journal.fault()
    }

    /// Calls `wake` from another thread whenever [`Self::journal_fault`] changes.
    pub fn on_journal_fault(&self, wake: impl Fn() + Send + 'static) {
        self.journal.on_fault(Box::new(wake));
    }
}

/// What changes the findings but no cell.
impl Store {
    pub fn take_refreshed(&mut self, refreshed: Refreshed) -> Result<()> {
        self.document.take_refreshed(refreshed)
    }

    /// A faulty profile only leaves the old one in use.
    fn refresh_if_possible(&mut self) {
        let _ = self.document.refresh();
    }

    pub fn set_profile(&mut self, profile: Option<String>) -> Result<()> {
        self.document.set_profile(profile)?;
        self.journal.append(Entry::choices_of(&self.document));
        Ok(())
    }

    pub fn set_objects(&mut self, folder: PathBuf) {
        self.document.set_objects(folder);
        self.journal.append(Entry::choices_of(&self.document));
    }

    pub fn set_trial(&mut self, profile: Option<Profile>) {
        self.document.set_trial(profile);
    }

    pub fn check_trial(&mut self) {
        self.document.check_trial();
    }

    pub fn confirm(&mut self, id: RowId, column: usize) {
        self.document.confirm(id, column);
    }

    pub fn note_printed(&mut self, texts: Vec<(PathBuf, Option<Arc<PrintedText>>)>) {
        self.document.note_printed(texts);
    }
}
