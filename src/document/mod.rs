//! A sheet with its profile, findings and history. Cells change here and nowhere else.

pub(crate) mod carrying;
mod cost;
mod edit;
mod file;
mod fork;
mod history;
mod origin;
mod salvage;
mod unconfirmed;

pub use edit::{Edit, Rename, SheetPosition, as_unicode};
pub use file::{Opened, Workbook, digest, read_sheet};
pub use fork::{Checked, Fork, Transaction};
pub(crate) use history::apply_step;
pub use history::{Direction, UndoStep};
pub use origin::{Options, ProfileChoice, Refreshed, schema_of};
pub use salvage::{Remark, Salvage};
pub use unconfirmed::Doubt;

use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::sync::drop_in_background;
use crate::base::{paths, text};
use crate::profile::{Profile, Rule, builtin};
use crate::rules::{Checker, Finding, PrintedText, Schema, Surroundings, Tally};
use crate::sheet::{Row, RowId, Sheet, Step};
use history::History;
use origin::Origin;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An open sheet, with what is wrong with it and how it came to be as it is.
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

/// Reading.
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
        self.sheet.rows().len() >= cost::MANY_ROWS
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

    /// The name without its extension.
    pub fn stem(&self) -> String {
        Path::new(&self.name()).file_stem().unwrap_or_default().to_string_lossy().into_owned()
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

    pub fn object_of(&self, row: &Row) -> Option<PathBuf> {
        self.schema().object_of(row)
    }

    /// Why a cell's value may be wrong, if nobody has vouched for it.
    pub fn doubt(&self, row: &Row, column: usize) -> Option<&Doubt> {
        self.unconfirmed.doubt(self.schema(), row, column)
    }
}

/// Changing cells.
impl Document {
    /// Returns whether anything changed.
    pub fn apply(&mut self, edit: &Edit) -> bool {
        let width = self.sheet.width();
        let mut inverses = Vec::new();
        for change in &edit.changes {
            let first_new = self.sheet.id_limit();
            let Some(step) = self.sheet.plan(change) else { continue };
            let inverse = apply_step(&mut self.sheet, &mut self.checker, step);
            self.note_begun_records(&inverse, first_new);
            inverses.push(inverse);
        }
        if inverses.is_empty() {
            return false;
        }

        self.history.enter(edit, width, inverses);
        self.changed();
        true
    }

    /// The edit that would be undone or redone next.
    pub fn next(&self, direction: Direction) -> Option<&UndoStep> {
        self.history.next(direction)
    }

    /// Undoes or redoes the cells of one edit, leaving files alone. Returns whether there was one.
    pub fn undo_or_redo(&mut self, direction: Direction) -> bool {
        let Some(steps) = self.next(direction).map(|done| done.steps.clone()) else { return false };
        let inverses =
            steps.into_iter().rev().map(|step| apply_step(&mut self.sheet, &mut self.checker, step)).collect();
        self.history.turn(direction, inverses);
        self.changed();
        true
    }

    pub fn is_modified(&self) -> bool {
        self.history.is_modified()
    }

    /// Says whether the file now holds exactly this state, or one that the history does not have.
    pub fn set_saved(&mut self, is_saved: bool) {
        self.history.set_saved(is_saved);
    }

    /// A record is begun when its row is added, or when a blank row is first written in.
    fn note_begun_records(&mut self, inverse: &Step, first_new: usize) {
        self.unconfirmed.note(&self.sheet, &self.checker.schema, inverse);
        match inverse {
            Step::Replace(rows) => {
                let begun = rows.iter().filter(|(_, row)| row.is_blank() || self.checker.schema.is_unused(row));
                self.fresh.extend(begun.map(|(_, row)| row.id));
            }
            Step::Remove(_) => self.fresh.extend((first_new..self.sheet.id_limit()).map(|id| RowId(id as u32))),
            Step::Insert(_) | Step::Whole(_) => {}
        }
    }

    /// Whether making it, and checking what it touches, would take several frames.
    pub fn is_slow(&self, transaction: &Transaction) -> bool {
        let rows: usize = match transaction {
            Transaction::Edit(edit) => edit.changes.iter().map(|change| cost::of_change(&self.sheet, change)).sum(),
            Transaction::History(direction) => {
                let steps = self.next(*direction).into_iter().flat_map(|done| &done.steps);
                steps.map(|step| cost::of_step(&self.sheet, step)).sum()
            }
        };
        rows >= cost::MANY_ROWS
    }

    pub fn fork(&self, transaction: Transaction) -> Fork {
        let steps = match &transaction {
            Transaction::History(direction) => self.next(*direction).map(|done| done.steps.clone()).unwrap_or_default(),
            Transaction::Edit(_) => Vec::new(),
        };
        Fork::new(self.sheet.clone(), self.schema().around.clone(), self.origin.clone(), transaction, steps)
    }

    /// Takes the result of a fork as if its transaction had been made here. Returns that, unless it changed nothing.
    pub fn catch_up(&mut self, checked: Checked) -> Option<Transaction> {
        let Checked { sheet, checker, made, inverses } = checked;
        if inverses.is_empty() {
            return None;
        }

        let old_sheet = std::mem::replace(&mut self.sheet, sheet);
        let old_checker = std::mem::replace(&mut self.checker, checker);
        match &made {
            Transaction::Edit(edit) => {
                if !edit.brings_in_records() {
                    inverses.iter().for_each(|inverse| self.note_begun_records(inverse, old_sheet.id_limit()));
                }
                self.history.enter(edit, old_sheet.width(), inverses);
            }
            Transaction::History(direction) => self.history.turn(*direction, inverses),
        }
        self.changed();

        drop_in_background((old_sheet, old_checker));
        Some(made)
    }

    pub fn confirm(&mut self, id: RowId, column: usize) {
        self.unconfirmed.confirm(&self.checker.schema, id, column);
        self.revision += 1;
    }

    pub(crate) fn mark_fresh(&mut self, records: impl Iterator<Item = RowId>) {
        self.fresh.extend(records);
    }
}

/// Opening, and checking again.
impl Document {
    pub fn open(path: &Path, options: Options, home: &Home) -> Result<Self> {
        Self::new(read_sheet(path, &options.read)?, Some(path), options, home)
    }

    pub fn new(opened: Opened, source: Option<&Path>, options: Options, home: &Home) -> Result<Self> {
        let origin = Origin::new(source, options, home);
        let around = origin.surroundings(origin.profile_for(&opened.sheet)?);
        Ok(Self::assemble(opened, origin, around))
    }

    /// Like [`Self::new`], but a faulty profile is returned beside the document rather than keeping the user from it.
    pub fn despite_profile(
        opened: Opened,
        source: Option<&Path>,
        options: Options,
        home: &Home,
    ) -> Result<(Self, Option<Failure>)> {
        let origin = Origin::new(source, options, home);
        let (profile, fault) = match origin.profile_for(&opened.sheet) {
            Ok(profile) => (profile, None),
            Err(fault) => (Arc::new(Profile::find(builtin::STRUCTURE)?), Some(fault)),
        };
        let around = origin.surroundings(profile);
        Ok((Self::assemble(opened, origin, around), fault))
    }

    fn assemble(opened: Opened, origin: Origin, around: Surroundings) -> Self {
        let checker = Checker::new(&opened.sheet, around);
        Self {
            tally: checker.tally(),
            history: History::default(),
            revision: 0,
            fresh: Default::default(),
            unconfirmed: Default::default(),
            sheet: opened.sheet,
            workbook: opened.workbook,
            checker,
            origin,
        }
    }

    /// A copy with no history, for another thread to read. It shares all that is large, and so is quick to make.
    pub fn snapshot(&self) -> Self {
        Self {
            sheet: self.sheet.clone(),
            checker: self.checker.snapshot(),
            history: History::default(),
            origin: self.origin.clone(),
            workbook: None,
            fresh: self.fresh.clone(),
            unconfirmed: self.unconfirmed.clone(),
            ..*self
        }
    }

    pub fn profile_choice(&self) -> ProfileChoice {
        ProfileChoice::of(&self.sheet, self.schema().collection(), self.options())
    }

    /// Reads the profile, the folder and the vocabularies again. A faulty profile leaves the old one in use.
    pub fn refresh(&mut self) -> Result<()> {
        self.take_refreshed(self.refresher()())
    }

    /// The work of [`Self::refresh`], for any thread to do. The document must not change until it takes the result.
    pub fn refresher(&self) -> impl FnOnce() -> Refreshed + Send + use<> {
        let (sheet, origin, old) = (self.sheet.clone(), self.origin.clone(), self.schema().around.profile.clone());
        move || {
            let read = origin.profile_for(&sheet);
            let around = origin.surroundings(read.clone().unwrap_or(old));
            Refreshed { checker: Checker::new(&sheet, around), profile_read: read.map(drop) }
        }
    }

    pub fn take_refreshed(&mut self, refreshed: Refreshed) -> Result<()> {
        self.take_checker(refreshed.checker);
        refreshed.profile_read
    }

    /// Takes effect at the next refresh. A profile that cannot be read is refused.
    pub fn set_profile(&mut self, profile: Option<String>) -> Result<()> {
        let options = Options { profile, ..self.options().clone() };
        ProfileChoice::of(&self.sheet, self.schema().collection(), &options).load()?;
        self.origin.options = options;
        Ok(())
    }

    /// Takes effect at the next refresh.
    pub fn set_objects(&mut self, folder: PathBuf) {
        self.origin.options.objects = Some(folder);
    }

    /// Uses a profile that is still being written in place of the chosen one, from the next refresh.
    pub fn set_trial(&mut self, profile: Option<Profile>) {
        self.origin.trial = profile.map(Arc::new);
    }

    /// Checks the sheet against the profile on trial, without reading the folder again.
    pub fn check_trial(&mut self) {
        if let Some(profile) = self.origin.trial.clone() {
            self.take_checker(Checker::new(&self.sheet, Surroundings { profile, ..self.schema().around.clone() }));
        }
    }

    /// Takes account of the sheet having been written to `path`. Returns whether that is a new place, which calls for
    /// a refresh.
    pub fn note_written(&mut self, path: &Path) -> bool {
        self.set_saved(true);

        // A choice made for the old form of the file may be wrong for the new one.
        let (form, read) = (self.sheet.form(), &mut self.origin.options.read);
        read.charset = read.charset.and(Some(form.charset));
        read.delimiter = read.delimiter.and(Some(form.dialect.delimiter));

        let has_moved = self.source() != Some(path);
        if has_moved {
            self.origin.move_to(path, &self.sheet, self.checker.schema.collection());
            self.workbook = None;
        }
        has_moved
    }

    fn take_checker(&mut self, checker: Checker) {
        let old = std::mem::replace(&mut self.checker, checker);
        self.changed();
        // A small sheet's vocabularies are let go at once, so that their files can be replaced.
        if self.is_large() {
            drop_in_background(old);
        }
    }

    /// Takes in the text of objects, to check their records against. None forgets it.
    pub fn note_printed(&mut self, texts: impl IntoIterator<Item = (PathBuf, Option<Arc<PrintedText>>)>) {
        let mut objects = Vec::new();
        for (object, text) in texts {
            self.schema().around.printed.set(object.clone(), text);
            objects.push(object);
        }
        if !objects.is_empty() {
            self.checker.note_printed(&self.sheet, &objects);
            self.changed();
        }
    }
}
