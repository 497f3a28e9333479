//! A sheet with its profile, findings, history and journal. Cells change here and nowhere else.

pub mod clues;
pub mod complete;
pub mod edits;
pub mod fixes;
mod history;
mod journal;
pub mod merge;
pub mod objects;
mod open;
pub mod records;
mod save;
pub mod tidy;
mod values;
pub mod versions;
pub mod view;

pub use history::{Edit, Place};
pub use journal::Recoverable;
pub use open::{Opened, Options, ProfileChoice, Workbook, read_sheet};
pub use save::{OnDisk, SaveError};

use crate::home::Home;
use crate::profile::Rule;
use crate::rules::{Checker, Finding, Schema, Tally};
use crate::sheet::{Row, RowId, Sheet};
use history::History;
use journal::{Entry, Journal};
use std::path::{Path, PathBuf};

pub struct Document {
    sheet: Sheet,
    checker: Checker,
    history: History,
    journal: Journal,
    home: Home,
    options: Options,
    /// The file that was opened, which may be a workbook. None for a sheet that was never saved.
    source: Option<PathBuf>,
    stored: Option<save::Stored>,
    pub workbook: Option<Workbook>,
    tally: Tally,
    /// Rises whenever cells or findings may have changed.
    revision: u64,
    /// Records begun since opening: their blanks are still to do, and their templates still follow.
    fresh: foldhash::HashSet<RowId>,
}

impl Document {
    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    pub fn checker(&self) -> &Checker {
        &self.checker
    }

    pub fn schema(&self) -> &Schema {
        &self.checker.schema
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn source(&self) -> Option<&Path> {
        self.source.as_deref()
    }

    pub fn name(&self) -> String {
        self.source().map_or_else(|| "Untitled".to_owned(), crate::disk::file_name)
    }

    pub fn row(&self, id: RowId) -> Option<&Row> {
        Some(&self.sheet.rows()[self.checker.position(id)?])
    }

    pub fn findings(&self) -> impl Iterator<Item = (Option<usize>, &Finding)> {
        self.checker.all(&self.sheet)
    }

    pub fn is_fresh(&self, id: RowId) -> bool {
        self.fresh.contains(&id)
    }

    /// A blank that a record begun since opening has not reached yet. It is shown as work to do, not as a fault.
    pub fn is_to_do(&self, id: RowId, finding: &Finding) -> bool {
        matches!(finding.rule, Rule::Required | Rule::Recommended | Rule::IfAvailable) && self.is_fresh(id)
    }

    /// The tally without what is still to do, and how many required fields that leaves.
    pub fn tally_apart_from_to_do(&self) -> (Tally, usize) {
        let (mut tally, mut to_do) = (self.tally, Tally::default());
        for id in &self.fresh {
            self.checker
                .of_row(*id)
                .iter()
                .filter(|finding| self.is_to_do(*id, finding))
                .for_each(|finding| to_do.count(finding));
        }
        (tally.errors, tally.warnings, tally.notes) =
            (tally.errors - to_do.errors, tally.warnings - to_do.warnings, tally.notes - to_do.notes);
        (tally, to_do.errors)
    }

    pub fn is_modified(&self) -> bool {
        self.history.is_modified()
    }

    /// Why edits are not reaching the recovery journal, if they are not.
    pub fn journal_fault(&self) -> Option<&str> {
        self.journal.fault.as_deref()
    }

    /// Deletes the recovery journal. Call it when the work is saved or the user has let it go.
    pub fn close(&mut self) {
        self.journal.discard();
    }

    fn log(&mut self, entry: &Entry) {
        self.journal.append(entry);
    }

    fn changed(&mut self) {
        self.tally = self.checker.tally(&self.sheet);
        self.revision += 1;
    }
}
