//! A merge that git left unfinished.

use super::catalogue::{Entry, Section};
use super::{Finding, Remedy, Schema};
use crate::base::text::count;
use crate::profile::{Rule, Severity};
use crate::sheet::{Sheet, markers};

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::UnfinishedMerge,
    severity: Severity::Error,
    title: "Unfinished merge",
    section: Section::File,
    example: "Git's `<<<<<<<` markers. It is then the only finding; `fix` and `export` refuse the file",
}];

/// Such a file is two sheets run together, so this finding stands in for every other.
pub fn check(schema: &Schema, sheet: &Sheet) -> Option<Finding> {
    if schema.around.from_workbook {
        return None;
    }
    let unfinished = markers::unfinished(sheet)?;
    let message = format!(
        "Git left a merge unfinished in this file: it marks {}, starting on line {}. \
         Placard's window resolves it cell by cell. Nothing else is checked until then.",
        count(unfinished.conflicts, "conflict"),
        unfinished.first_line
    );
    schema.settle(Finding::new(Rule::UnfinishedMerge, message).remedy(Remedy::FinishMerge), None)
}
