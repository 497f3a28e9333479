//! The findings that an edit would clear, and those that it would bring.

use super::Trial;
use crate::document::Edit;
use crate::profile::{Rule, Severity};
use crate::rules::{Checker, Finding, Tally};
use crate::sheet::Sheet;
use foldhash::HashMap;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct FindingsChange {
    pub cleared: Tally,
    pub gained: Tally,
    /// The first of the worst that are gained, with its row.
    pub example: Option<String>,
}

/// What makes a finding the same one after its cell has been reworded, or its column has moved.
#[derive(PartialEq, Eq, Hash)]
struct Identity<'a> {
    row: Option<usize>,
    header: Option<&'a str>,
    rule: Rule,
    severity: Severity,
}

impl<'a> Identity<'a> {
    fn of(finding: &Finding, row: Option<usize>, sheet: &'a Sheet) -> Self {
        let header = finding.column.map(|column| sheet.header().cell(column));
        Self { row, header, rule: finding.rule, severity: finding.severity }
    }
}

impl Trial {
    /// Checks the whole sheet twice. The edit must leave every row in its place.
    pub fn findings_change(&self, edit: &Edit) -> FindingsChange {
        let mut changed = self.sheet.clone();
        edit.changes.iter().for_each(|change| changed.change(change));
        let (before, after) =
            (Checker::new(&self.sheet, self.around.clone()), Checker::new(&changed, self.around.clone()));

        let mut unmatched = HashMap::<Identity, Vec<&Finding>>::default();
        for (row, finding) in before.all(&self.sheet) {
            unmatched.entry(Identity::of(finding, row, &self.sheet)).or_default().push(finding);
        }

        let (mut change, mut worst) = (FindingsChange::default(), None);
        for (row, finding) in after.all(&changed) {
            if unmatched.get_mut(&Identity::of(finding, row, &changed)).and_then(Vec::pop).is_some() {
                continue;
            }
            change.gained.count(finding);
            if Some(finding.severity) > worst {
                worst = Some(finding.severity);
                let place = row.map(|index| format!("Row {}: ", index + 1)).unwrap_or_default();
                change.example = Some(place + &after.message(finding));
            }
        }
        unmatched.values().flatten().for_each(|finding| change.cleared.count(finding));
        change
    }
}
