//! A sheet with its profile, findings and history. Cells change here and nowhere else.

pub mod complete;
mod edit;
pub mod edits;
pub mod fixes;
mod fork;
mod history;
pub mod merge;
pub mod misprints;
pub mod objects;
pub mod offers;
mod open;
pub mod problems;
pub mod records;
mod salvage;
pub mod tidy;
pub mod transform;
mod unconfirmed;
mod values;
pub mod view;

pub use edit::{Edit, Place, Rename, as_unicode};
pub use fork::{Checked, Fork, Move};
pub use history::{Direction, Done};
pub use open::{Opened, Options, ProfileChoice, Refreshed, Workbook, digest, read_sheet, schema_of};
pub use salvage::{Remark, Salvage};
pub use unconfirmed::Doubt;

use crate::base::{paths, text};
use crate::profile::Rule;
use crate::rules::{Checker, Finding, Schema, Tally};
use crate::sheet::{Row, RowId, Sheet};
use history::History;
use open::Origin;
use std::path::Path;

const MANY_ROWS: usize = 3000;

pub struct Document {
    sheet: Sheet,
    checker: Checker,
    history: History,
    origin: Origin,
    pub workbook: Option<Workbook>,
    tally: Tally,
    /// Rises whenever cells or findings may have changed.
    revision: u64,
    /// Records begun since opening: their blanks are still to do, and their templates still follow.
    fresh: foldhash::HashSet<RowId>,
    unconfirmed: unconfirmed::Unconfirmed,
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
        &self.origin.options
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Whether checking all of it, or freeing its findings, takes several frames.
    pub fn is_large(&self) -> bool {
        self.sheet.rows().len() >= MANY_ROWS
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn source(&self) -> Option<&Path> {
        self.origin.source.as_deref()
    }

    pub fn name(&self) -> String {
        self.source().map_or_else(|| "Untitled".to_owned(), paths::file_name)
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

    /// The tally without what is still to do, and how many required or recommended fields that leaves.
    pub fn tally_apart_from_to_do(&self) -> (Tally, usize) {
        let (mut tally, mut to_do) = (self.tally, Tally::default());
        for id in &self.fresh {
            let findings = self.checker.of_row(*id);
            findings.iter().filter(|finding| self.is_to_do(*id, finding)).for_each(|finding| to_do.count(finding));
            let was_counted = !findings.iter().any(|finding| self.checker.leaves_incomplete(finding));
            tally.complete -= usize::from(was_counted && self.first_gap(*id).is_some());
        }
        (tally.errors, tally.warnings, tally.notes) =
            (tally.errors - to_do.errors, tally.warnings - to_do.warnings, tally.notes - to_do.notes);
        (tally, to_do.errors + to_do.warnings)
    }

    /// The first finding that keeps a record from being complete.
    pub fn first_gap(&self, id: RowId) -> Option<&Finding> {
        let is_awaited = |finding: &Finding| finding.rule == Rule::Recommended && self.is_fresh(id);
        self.checker.of_row(id).iter().find(|finding| self.checker.leaves_incomplete(finding) || is_awaited(finding))
    }

    /// A record's title, or else whatever else names it.
    pub fn title_of(&self, row: &Row) -> String {
        let schema = self.schema();
        let texts = [schema.title, schema.id, Some(0)].map(|column| schema.text(row, column));
        let title = texts.into_iter().find(|text| !text.is_empty()).unwrap_or("New record");
        text::excerpt(title, 200).into_owned()
    }

    fn changed(&mut self) {
        self.tally = self.checker.tally();
        self.revision += 1;
    }
}
