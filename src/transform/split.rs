//! One column into several.

use super::destination::Transfer;
use super::plan::Planner;
use super::separator::as_meant;
use crate::base::failure::{Result, fail};
use crate::base::text::count;
use crate::edits::blocks::Search;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Split {
    pub at: String,
    /// `at` is a regular expression. If it has bracketed groups they are the parts, and otherwise it lies between them.
    pub is_pattern: bool,
    /// A column's name for each part. The last takes all that remains.
    pub into: Vec<String>,
}

pub(super) fn plan(planner: &mut Planner, split: &Split) -> Result<()> {
    let column = planner.only_column()?;
    if split.at.is_empty() {
        fail!("Type what separates the parts, such as a comma.");
    }
    let find = if split.is_pattern { split.at.clone() } else { as_meant(&split.at) };
    let pattern = Search { find, is_pattern: split.is_pattern, match_case: true, ..Search::default() }.compile()?;
    let transfer = Transfer::new(planner, vec![column], &split.into)?;

    let groups = pattern.captures_len() - 1;
    if groups > 0 && groups != split.into.len() {
        fail!("The pattern has {}, so name {}.", count(groups, "bracketed part"), count(groups, "column"));
    }
    if split.is_pattern && transfer.overwrites_a_source() {
        fail!("A pattern may pass over text, so the column that is split must stay. Name another for that part.");
    }

    for row in planner.block.rows.clone() {
        let cell = planner.sheet.cell(row, column).trim();
        if cell.is_empty() {
            continue;
        }
        let parts: Vec<&str> = match pattern.captures(cell) {
            None if split.is_pattern => {
                planner.leave(row, column, "Does not fit the pattern");
                continue;
            }
            Some(found) if groups > 0 => {
                found.iter().skip(1).map(|group| group.map_or("", |group| group.as_str().trim())).collect()
            }
            _ => pattern.splitn(cell, split.into.len()).map(str::trim).collect(),
        };
        transfer.write(planner, row, &parts);
    }
    Ok(())
}
