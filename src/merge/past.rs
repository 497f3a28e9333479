//! Tells text that has come back from an older version from text that is new.

use super::identity::Identity;
use super::links::Links;
use crate::sheet::Sheet;
use std::cell::OnceCell;

/// The older versions of a file, tied to the present sheet when first needed.
pub(super) struct Past<'a> {
    now: &'a Sheet,
    older: &'a [Sheet],
    identity: &'a Identity,
    links: OnceCell<Vec<Links>>,
}

impl<'a> Past<'a> {
    pub fn new(now: &'a Sheet, older: &'a [Sheet], identity: &'a Identity) -> Self {
        Self { now, older, identity, links: OnceCell::new() }
    }

    /// Whether some older version had this record just as it now is.
    pub fn had_record(&self, row: usize) -> bool {
        self.had(row, 0..self.now.width())
    }

    /// Whether some older version had, for this record, the text that the cell now has.
    pub fn had_cell(&self, row: usize, column: usize) -> bool {
        self.had(row, column..column + 1)
    }

    fn had(&self, row: usize, columns: std::ops::Range<usize>) -> bool {
        let link = |older| Links::by_content(self.now, older, self.identity);
        let links = self.links.get_or_init(|| self.older.iter().map(link).collect());

        self.older.iter().zip(links).any(|(older, links)| {
            let Some(old_row) = links.same_record(row) else { return false };
            let then = |column: usize| links.columns[column].map_or("", |column| older.cell(old_row, column));
            columns.clone().all(|column| then(column) == self.now.cell(row, column))
        })
    }
}
