//! Brings two versions of a sheet together, record by record and cell by cell.
//!
//! - What corresponds in two sheets: `columns` and `records`. The latter sets them side by side (`sides`), follows
//!   their values (`traces`), weighs those (`evidence`, `titles`) and judges each pair (`likeness`).
//! - Merging: `links` ties each side to the starting point, `planner` works out what to keep and what to ask
//!   (`questions`), and `plan` turns the answers into changes.
//! - `diff` lists what differs, and `combine` joins sheets that have no common past.
//! - What a replaced file took away: `losses` lists it from the `replacement` and the `past`. Later, `whereabouts`
//!   finds its place in the sheet for `still_lost` and `bring_back`.

mod bring_back;
mod columns;
pub mod combine;
pub mod diff;
mod evidence;
mod identity;
mod likeness;
mod links;
mod loss;
mod losses;
mod past;
mod plan;
mod planner;
mod questions;
mod records;
mod replacement;
mod sides;
mod still_lost;
mod titles;
mod traces;
mod whereabouts;

pub use bring_back::bring_back;
pub use identity::{Identity, identity};
pub use loss::{Loss, LossKind};
pub use losses::{losses, losses_since};
pub use questions::Conflict;
pub use still_lost::still_lost;

use crate::sheet::{Change, Origin, Reload, Sheet, Step};
use foldhash::HashMap;
use links::Links;
use plan::Plan;
use planner::Planner;

/// My sheet and theirs, with the questions that decide how they come together.
#[derive(Clone, Debug)]
pub struct Merge {
    /// Only `keep_mine` is the caller's to change. As they start, the answers lose none of my text.
    pub conflicts: Vec<Conflict>,
    mine: Sheet,
    theirs: Sheet,
    plan: Plan,
    /// Both sheets were read from files, so the bytes of my rows are worth keeping too.
    mine_is_a_file: bool,
}

impl Merge {
    /// Carries unsaved work over to a file that changed on disk. `mine` descends from `base`, and shares its row ids.
    pub fn new(base: &Sheet, mine: &Sheet, theirs: &Sheet, identity: &Identity) -> Self {
        // The file already holds all of my work, as after a save that was cut short.
        let base = if mine.has_same_cells(theirs) && mine.form() == theirs.form() { mine } else { base };

        let to_mine = Links::by_descent(base, mine, identity);
        let to_theirs = Links::by_content(base, theirs, identity);
        Planner::new(Some(base), mine, theirs, identity, to_mine, to_theirs).finish()
    }

    /// Merges sheets that were read apart from one another, such as the sides of a conflict in git.
    /// With no `base` nothing tells who changed a cell, so every cell that differs is asked about, and a record or
    /// column that only one side has is kept.
    pub fn between(ours: &Sheet, theirs: &Sheet, base: Option<&Sheet>, identity: &Identity) -> Self {
        let link = |side| base.map(|base| Links::by_content(base, side, identity)).unwrap_or_default();
        let merge = Planner::new(base, ours, theirs, identity, link(ours), link(theirs)).finish();
        Self { mine_is_a_file: true, ..merge }
    }

    /// The changes that turn my sheet into the merged one, by the present answers. The first replaces it with theirs,
    /// byte for byte. The others put my work back, and there are none if theirs already holds it.
    pub fn changes(&self) -> Vec<Change> {
        let mut changes = vec![Change::Reload(Reload::new(&self.theirs, self.plan.origins.clone()))];
        changes.extend(self.plan.changes(&self.mine, &self.theirs, &self.conflicts));
        changes
    }

    /// The merged sheet, by the present answers.
    pub fn merged(&self) -> Sheet {
        let mut merged = self.mine.pass_ids_to(self.theirs.clone(), &self.plan.origins);
        for change in self.plan.changes(&self.mine, &self.theirs, &self.conflicts) {
            merged.change(&change);
        }
        if self.mine_is_a_file {
            self.keep_my_bytes(&mut merged);
        }
        merged
    }

    /// My sheet without what the present answers give up, which the user has let go and not lost.
    pub fn mine_as_settled(&self) -> Sheet {
        let mut mine = self.mine.clone();
        for change in self.plan.concessions(&self.theirs, &self.conflicts) {
            mine.change(&change);
        }
        mine
    }

    /// Rows that only my side added or changed are written as my file had them.
    fn keep_my_bytes(&self, merged: &mut Sheet) {
        let (form, my_form) = (*merged.form(), self.mine.form());
        if (form.dialect, form.charset) != (my_form.dialect, my_form.charset) {
            return;
        }

        let mut my_rows: HashMap<_, _> = self.mine.records().map(|(_, row)| (row.id, row)).collect();
        for (their_row, origin) in self.theirs.rows().iter().zip(&self.plan.origins) {
            if let Origin::Row(row) = origin
                && their_row.cells().eq(self.mine.rows()[*row].cells())
            {
                my_rows.remove(&self.mine.rows()[*row].id);
            }
        }

        let mut replacements = Vec::new();
        for (index, row) in merged.records() {
            if let Some(mine) = my_rows.get(&row.id).filter(|mine| mine.cells().eq(row.cells())) {
                let mut mine = (*mine).clone();
                mine.ending = row.ending;
                replacements.push((index, mine));
            }
        }
        merged.apply(Step::Replace(replacements));
    }
}
