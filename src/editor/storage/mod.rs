//! Everything that touches the user's files. Before any state is replaced, it is kept.
//!
//! A [`Store`] ties a document to its file and its journal. Slow work is described by a job that owns all that it
//! needs, so it can run on any thread; its result is then handed back to the store.
//!
//! | To | Job | Result |
//! |---|---|---|
//! | Save | [`Saving`] | [`Store::saved`] |
//! | See what the file holds | [`Looking`] | [`OnDisk`] |
//! | Take in a changed file | [`reload::Reloading`] | [`Store::reloaded`] |
//! | Rename files and save | [`renames::Renaming`] | [`Store::renamed`] |

mod bringing;
mod copier;
mod copying;
pub(super) mod git;
mod journal;
mod leftovers;
mod look;
mod profile_file;
mod reload;
mod rename_log;
mod renames;
mod save;
mod versions;
mod watcher;

pub(crate) use bringing::{bring_in, newcomers};
pub use copier::Added;
pub use copying::{copy_in, copy_one};
pub use journal::{ProfileWork, Recoverable};
pub use leftovers::{clear_home_leftovers, clear_leftovers};
pub use look::{Incoming, Looking, OnDisk, Sides, Timing};
pub(super) use profile_file::holds_another_profile;
pub(crate) use profile_file::write_profile;
pub(super) use reload::{Reloaded, overwritten_save, unanswered_offer};
pub use rename_log::{RenameLog, finish_interrupted_renames};
pub use renames::Renamed;
pub use save::{SaveError, Saved, Saving, Target};
pub(crate) use save::{refuse_workbook, write_sheet};
pub(super) use versions::replacement_by;
pub use versions::{Version, Versions};
pub(super) use watcher::Watcher;

use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::document::{Checked, Direction, Document, Edit, Move, Opened, Options, read_sheet};
use crate::profile::Profile;
use crate::sheet::Sheet;
use journal::{Entry, Journal};
use std::path::{Path, PathBuf};

/// What the file held when it was last read or written.
#[derive(Clone)]
struct Known {
    digest: u64,
    /// Its rows have the ids of the same records in the document.
    sheet: Sheet,
}

/// A document with its file and its journal. Every change to the document passes through here.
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
    pub(super) fn despite_profile(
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
        let known = digest.map(|digest| Known { digest, sheet: document.sheet().clone() });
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

    /// Why work is not reaching the journal at present, if it is not.
    pub fn journal_fault(&self) -> Option<Failure> {
        self.journal.fault()
    }

    /// Returns whether anything changed. An edit that renames files goes through [`renames::Renaming`] instead.
    pub fn apply(&mut self, edit: Edit) -> bool {
        let changed = self.document.apply(&edit);
        if changed {
            self.journal.append(Entry::Do(edit));
        }
        changed
    }

    /// Undoes or redoes an edit that renamed no file. Returns whether there was one.
    pub fn cross(&mut self, direction: Direction) -> bool {
        let changed = self.document.cross(direction);
        if changed {
            self.journal.append(Move::Cross(direction).into());
        }
        changed
    }

    /// Takes a move that was made on a fork of the document.
    pub(super) fn catch_up(&mut self, checked: Checked) {
        if let Some(made) = self.document.catch_up(checked) {
            self.journal.append(made.into());
        }
    }

    /// Journals what committing the text being typed would do.
    pub(super) fn note_typing(&mut self, edit: Option<&Edit>) {
        self.journal.note_typing(edit);
    }

    pub(super) fn note_profile(&mut self, work: Option<ProfileWork>) {
        self.journal.append(Entry::Profile(work));
    }

    /// Calls `wake` from another thread whenever [`Self::journal_fault`] changes.
    pub(super) fn on_journal_fault(&self, wake: impl Fn() + Send + 'static) {
        self.journal.on_fault(Box::new(wake));
    }

    /// Deletes the journal. Call it when the work is saved or the user has let it go.
    pub fn close(mut self) {
        self.journal.discard();
    }
}

/// What changes the findings but no cell.
impl Store {
    pub(super) fn take_refreshed(&mut self, refreshed: crate::document::Refreshed) -> Result<()> {
        self.document.take_refreshed(refreshed)
    }

    pub(super) fn set_profile(&mut self, profile: Option<String>) -> Result<()> {
        self.document.set_profile(profile)?;
        self.journal.append(Entry::choices_of(&self.document));
        Ok(())
    }

    pub(super) fn confirm(&mut self, id: crate::sheet::RowId, column: usize) {
        self.document.confirm(id, column);
    }

    pub(super) fn note_printed(&mut self, texts: Vec<(PathBuf, Option<std::sync::Arc<crate::rules::PrintedText>>)>) {
        self.document.note_printed(texts);
    }

    pub(super) fn try_profile(&mut self, profile: Profile) {
        self.document.try_profile(profile);
    }

    pub(super) fn set_objects(&mut self, folder: PathBuf) {
        self.document.set_objects(folder);
        self.journal.append(Entry::choices_of(&self.document));
    }
}
