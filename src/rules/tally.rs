//! Counts of records and findings.

use super::folder::Lacks;
use super::{Finding, Schema};
use crate::profile::{Rule, Severity};
use crate::sheet::Row;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub records: usize,
    /// Records with no error, and with a title where one is asked for.
    pub complete: usize,
    pub errors: usize,
    pub warnings: usize,
    pub notes: usize,
}

impl Tally {
    pub fn of(&self, severity: Severity) -> usize {
        match severity {
            Severity::Error => self.errors,
            Severity::Warning => self.warnings,
            Severity::Note => self.notes,
        }
    }

    pub fn count(&mut self, finding: &Finding) {
        *match finding.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Note => &mut self.notes,
        } += 1;
    }
}

pub fn leaves_incomplete(schema: &Schema, finding: &Finding) -> bool {
    finding.severity == Severity::Error || finding.rule == Rule::Recommended && finding.column == schema.title
}

/// What one row, or several, add to the sheet's totals. Adding these up is far quicker than visiting the rows.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub tally: Tally,
    pub lacks: Lacks,
    /// Rows that hold only an identifier given in advance.
    pub unused: u32,
}

impl Summary {
    pub fn of(schema: &Schema, row: &Row, findings: &[Finding], lacks: Lacks) -> Self {
        if row.is_blank() {
            return Self::default();
        }
        let is_unused = schema.is_unused(row);
        let is_complete = !is_unused && !findings.iter().any(|finding| leaves_incomplete(schema, finding));
        let mut tally = Tally { records: 1, complete: is_complete.into(), ..Tally::default() };
        findings.iter().for_each(|finding| tally.count(finding));
        Self { tally, lacks, unused: is_unused.into() }
    }

    pub fn total(each: &[Self]) -> Self {
        let mut total = Self::default();
        for Self { tally, lacks, unused } in each {
            total.tally.records += tally.records;
            total.tally.complete += tally.complete;
            total.tally.errors += tally.errors;
            total.tally.warnings += tally.warnings;
            total.tally.notes += tally.notes;
            total.lacks.unhoused += lacks.unhoused;
            total.lacks.unmade += lacks.unmade;
            total.lacks.pictureless += lacks.pictureless;
            total.unused += unused;
        }
        total
    }
}
