//! Compares both sides with their starting point, to find what to carry over and what to ask.

mod cells;
mod columns;
mod rows;
mod settle;
mod twins;

use super::Merge;
use super::columns::reversed;
use super::identity::{Identity, KnownBy, Marks};
use super::links::Links;
use super::plan::Plan;
use super::questions::{Conflict, Question};
use crate::sheet::{Change, Charset, Origin, Sheet};

/// One of the three sheets, with what is needed to speak of it.
struct Version<'a> {
    sheet: &'a Sheet,
    marks: Marks,
    names: Vec<String>,
}

impl<'a> Version<'a> {
    fn new(sheet: &'a Sheet, identity: &Identity) -> Self {
        Self { sheet, marks: identity.marks(sheet), names: sheet.column_names() }
    }

    fn known_by(&self, row: usize) -> KnownBy<'a> {
        self.marks.known_by(self.sheet, row)
    }

    fn describe(&self, row: usize) -> String {
        if row < self.sheet.body().start { "The header".into() } else { self.marks.describe(self.sheet, row) }
    }
}

/// A merge being worked out.
pub(super) struct Planner<'a> {
    /// With no starting point this is my sheet, and nothing is linked to it.
    base: Version<'a>,
    has_base: bool,
    mine: Version<'a>,
    theirs: Version<'a>,
    identity: &'a Identity,
    to_mine: Links,
    to_theirs: Links,
    /// For each of my columns, the one that it was.
    base_columns: Vec<Option<usize>>,
    plan: Plan,
    conflicts: Vec<Conflict>,
}

impl<'a> Planner<'a> {
    pub fn new(
        base: Option<&'a Sheet>,
        mine: &'a Sheet,
        theirs: &'a Sheet,
        identity: &'a Identity,
        to_mine: Links,
        to_theirs: Links,
    ) -> Self {
        Self {
            base: Version::new(base.unwrap_or(mine), identity),
            has_base: base.is_some(),
            mine: Version::new(mine, identity),
            theirs: Version::new(theirs, identity),
            identity,
            base_columns: reversed(&to_mine.columns, mine.width()),
            to_mine,
            to_theirs,
            plan: Plan { origins: vec![Origin::New; theirs.rows().len()], ..Plan::default() },
            conflicts: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Merge {
        self.settle_links();
        let base_rows = self.base_rows();

        self.place_my_columns(&base_rows);
        self.carry_headers();
        self.place_my_rows(&base_rows);
        self.delete_rows();
        self.delete_columns();
        self.carry_form();

        let (mine, theirs) = (self.mine.sheet.clone(), self.theirs.sheet.clone());
        Merge { conflicts: self.conflicts, mine, theirs, plan: self.plan, mine_is_a_file: false }
    }

    fn ask(&mut self, conflict: Conflict) -> Question {
        self.conflicts.push(conflict);
        Question(self.conflicts.len() - 1)
    }

    /// If I converted the file to plain UTF-8 or removed the rows above its header, theirs gets the same.
    fn carry_form(&mut self) {
        let (base, mine, theirs) = (self.base.sheet, self.mine.sheet, self.theirs.sheet);
        let delimiter = mine.form().dialect.delimiter;
        let is_plain = |sheet: &Sheet| {
            let form = sheet.form();
            let is_utf8 = form.charset == Charset::Utf8 && !form.bom;
            is_utf8 && form.dialect.delimiter == delimiter && !form.dialect.spaced && !sheet.has_mixed_line_ends()
        };

        if is_plain(mine) && !is_plain(base) && !is_plain(theirs) {
            self.plan.form.push(Change::MakePlain { delimiter });
        }
        if mine.header_index() == 0 && base.header_index() > 0 && theirs.header_index() > 0 {
            self.plan.form.push(Change::RemoveRowsAboveHeader);
        }
    }
}
