//! Turns findings' suggestions into edits.

use crate::document::{Document, Edit, apply_step};
use crate::edits::blocks;
use crate::profile::Severity;
use crate::rules::{Checker, Finding, Remedy};
use crate::sheet::{Change, RowId, Sheet};
use foldhash::HashSet;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// One fix can uncover another in the same cell, but never this many.
const MOST_ROUNDS: usize = 50;

/// A cell as it is and as it would be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub row: usize,
    pub field: String,
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, Default)]
pub struct SafeFixes {
    pub edit: Edit,
    /// Whether the file becomes plain UTF-8 CSV.
    pub converts: bool,
    pub cells: Vec<Difference>,
}

impl SafeFixes {
    pub fn is_empty(&self) -> bool {
        !self.converts && self.cells.is_empty()
    }
}

/// The first suggestion that `choose` picks in each cell.
fn one_a_cell<'a>(
    sheet: &'a Sheet,
    checker: &'a Checker,
    choose: impl Fn(usize, &'a Finding) -> Option<&'a str>,
) -> Vec<(usize, usize, String)> {
    let mut cells = BTreeMap::new();
    for (row, finding) in checker.all(sheet) {
        // A finding about a whole column suggests a new header.
        let row = row.unwrap_or(sheet.header_index());
        if let Some((column, text)) =
            finding.column.zip(choose(row, finding)).filter(|(column, text)| sheet.cell(row, *column) != *text)
        {
            cells.entry((row, column)).or_insert(text);
        }
    }
    cells.into_iter().map(|((row, column), text)| (row, column, text.to_owned())).collect()
}

/// The cells whose findings are like this one, with the same suggestion taken in each.
pub fn fix_all_like(
    document: &Document,
    finding: &Finding,
    suggestion: usize,
    shown: impl Fn(usize) -> bool,
) -> Vec<(usize, usize, String)> {
    let choose = |row, other| {
        (finding.is_like(other) && shown(row)).then(|| Some(other.suggestions.get(suggestion)?.cell.as_str())).flatten()
    };
    one_a_cell(document.sheet(), document.checker(), choose)
}

/// How many cells [`fix_all_like`] would change by the first suggestion.
pub fn count_like(document: &Document, finding: &Finding, shown: impl Fn(usize) -> bool + Sync) -> usize {
    let Some(column) = finding.column else { return 0 };
    let (sheet, checker) = (document.sheet(), document.checker());
    let would_change = |row: usize, findings: &[Finding]| {
        let changes = |other: &Finding| finding.is_like(other) && other.suggestions[0].cell != sheet.cell(row, column);
        findings.iter().any(changes) && shown(row)
    };
    let rows = sheet.body().into_par_iter().with_min_len(2000);
    let records = rows.filter(|row| would_change(*row, checker.of_row(sheet.rows()[*row].id))).count();
    records + usize::from(would_change(sheet.header_index(), &checker.of_sheet))
}

/// Every safe fix to the rows that `shown` allows, leaving alone any row that they would give a new error.
pub fn safe_fixes(document: &Document, shown: impl Fn(RowId) -> bool) -> SafeFixes {
    if !document.findings().any(|(_, finding)| finding.safe) {
        return SafeFixes { edit: Edit::new("safe fixes", []), ..SafeFixes::default() };
    }
    let mut spared = HashSet::default();
    loop {
        let (fixes, harmed) = try_safe_fixes(document, |row| shown(row) && !spared.contains(&row));
        let spared_before = spared.len();
        spared.extend(harmed);
        if spared.len() == spared_before {
            return fixes;
        }
    }
}

/// Makes safe fixes on a copy until none is left. Also gives the rows in which a cell gained an error.
fn try_safe_fixes(document: &Document, shown: impl Fn(RowId) -> bool) -> (SafeFixes, Vec<RowId>) {
    let mut fixes = SafeFixes { edit: Edit::new("safe fixes", []), ..SafeFixes::default() };
    let mut sheet = document.sheet().clone();
    let mut checker = Checker::new(&sheet, document.schema().around.clone());
    for _ in 0..MOST_ROUNDS {
        let convert = !fixes.converts
            && checker.all(&sheet).any(|(_, finding)| finding.safe && finding.remedy == Some(Remedy::MakePlain));
        let allowed = |row: usize| row == sheet.header_index() || shown(sheet.rows()[row].id);
        let cells = one_a_cell(&sheet, &checker, |row, finding| {
            Some(finding.suggestions.first().filter(|_| finding.safe && allowed(row))?.cell.as_str())
        });
        let change = if convert { blocks::make_plain(document).changes.remove(0) } else { Change::Set(cells) };
        let Some(step) = sheet.plan(&change) else { break };
        apply_step(&mut sheet, &mut checker, step);
        fixes.converts |= convert;
        fixes.edit.changes.push(change);
    }
    for (index, before) in document.sheet().rows().iter().enumerate() {
        let Some(after) = checker.position(before.id).map(|position| &sheet.rows()[position]) else { continue };
        fixes.cells.extend(
            (0..document.sheet().width()).filter(|column| before.cell(*column) != after.cell(*column)).map(|column| {
                Difference {
                    row: index + 1,
                    field: document.sheet().header().cell(column).to_owned(),
                    before: before.cell(column).to_owned(),
                    after: after.cell(column).to_owned(),
                }
            }),
        );
    }
    let ids = document.sheet().rows().iter().map(|row| row.id);
    (fixes, ids.filter(|row| gains_error(document.checker().of_row(*row), checker.of_row(*row))).collect())
}

fn gains_error(before: &[Finding], after: &[Finding]) -> bool {
    let is_error = |finding: &&Finding| finding.severity == Severity::Error;
    after.iter().filter(is_error).any(|new| before.iter().filter(is_error).all(|old| old.column != new.column))
}
