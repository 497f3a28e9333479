//! A quotation mark that was left open, and took the rows below it into its cell.

use super::catalogue::{Entry, Section};
use super::record::Record;
use super::{Finding, Remedy};
use crate::base::text::count;
use crate::profile::{Rule, Severity};

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::SwallowedRows,
    severity: Severity::Error,
    title: "Rows swallowed by a quotation mark",
    section: Section::File,
    example: "`\"Heron` in one row and `8 x 10\"` in a later one, which makes one cell of all between. The window splits them",
}];

/// Such a row is several run together, so this finding stands in for its others.
pub fn check(record: &Record) -> Option<Finding> {
    let swallowed = record.sheet.swallowed_by(record.row)?;
    let message = format!(
        "A quotation mark opens this cell and is not closed on its line, so the cell has swallowed {} below it.",
        count(swallowed.rows.len() - 1, "row")
    );
    let column = swallowed.column.min(record.schema.width() - 1);
    record.schema.settle(Finding::new(Rule::SwallowedRows, message).at(column).remedy(Remedy::SplitRows), None)
}
