//! Keeps the findings of one very long cell few.
//!
//! Each suggestion holds the whole cell and is checked as one, and a report prints the cell beside each finding. With a
//! finding for every value, that work would grow with the square of the cell.

use super::Finding;
use crate::base::limits;
use crate::base::text::thousands;

/// Enough to show what is wrong, however long the cell.
const FEWEST_LISTED: usize = 3;

/// How many findings of one rule and severity a cell may have.
pub fn most_listed(cell: &str) -> usize {
    (limits::LISTED_BYTES / cell.len().max(1)).max(FEWEST_LISTED)
}

/// Counts a cell's findings by rule and severity, so that many slight ones never hide a grave one.
#[derive(Default)]
pub struct Crowd(Vec<Kind>);

struct Kind {
    /// Where the last that was listed is among the findings.
    last: usize,
    listed: usize,
    left_out: usize,
}

impl Crowd {
    /// Adds a finding about `part` of a cell to `found`, if there is room for it.
    pub fn add(&mut self, finding: Finding, cell: &str, part: std::ops::Range<usize>, found: &mut Vec<Finding>) {
        let is_alike =
            |kind: &&mut Kind| (found[kind.last].rule, found[kind.last].severity) == (finding.rule, finding.severity);
        match self.0.iter_mut().find(is_alike) {
            Some(kind) if kind.listed >= most_listed(cell) => return kind.left_out += 1,
            Some(kind) => (kind.last, kind.listed) = (found.len(), kind.listed + 1),
            None => self.0.push(Kind { last: found.len(), listed: 1, left_out: 0 }),
        }
        found.push(finding.within(cell, part));
    }

    /// Has the last finding of each kind say how many were left out.
    pub fn tell(self, found: &mut [Finding]) {
        for kind in self.0.iter().filter(|kind| kind.left_out > 0) {
            found[kind.last].message += &format!(" The cell has {} more like this.", thousands(kind.left_out));
        }
    }
}
