//! What goes into a combination, and what is said of it.

use crate::base::text::{count, thousands};
use crate::sheet::Sheet;
use foldhash::HashSet;
use std::path::PathBuf;

/// A sheet to bring in.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    /// None for pasted text.
    pub path: Option<PathBuf>,
    pub sheet: Sheet,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Method {
    /// With a key, records are looked up by it alone, and none is added.
    pub key: Option<Key>,
    /// The sources' columns that are not wanted.
    pub left_out: Vec<String>,
}

/// A column on each side that holds the same values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub mine: String,
    pub theirs: String,
}

impl Method {
    /// Looks records up by the two columns that share the most values.
    pub fn by_likely_key(mine: &Sheet, theirs: &Sheet) -> Self {
        // Enough to tell, and quick enough to ask between two frames.
        const ROWS_SAMPLED: usize = 500;
        let values = |sheet: &Sheet, column: usize| -> HashSet<String> {
            let cells = sheet.records().take(ROWS_SAMPLED).map(|(_, row)| row.cell(column).trim());
            cells.filter(|cell| !cell.is_empty()).map(str::to_lowercase).collect()
        };
        let their_values: Vec<_> = (0..theirs.width()).map(|column| values(theirs, column)).collect();
        let mut best = (0, 0, 0);
        for my_column in 0..mine.width() {
            let my_values = values(mine, my_column);
            for (their_column, their_values) in their_values.iter().enumerate() {
                let shared = my_values.intersection(their_values).count();
                if shared > best.0 {
                    best = (shared, my_column, their_column);
                }
            }
        }
        let key =
            Key { mine: mine.column_names().swap_remove(best.1), theirs: theirs.column_names().swap_remove(best.2) };
        Self { key: Some(key), left_out: Vec::new() }
    }
}

/// Something that only the user can decide.
#[derive(Clone, Debug)]
pub struct Dispute {
    pub record: String,
    pub field: String,
    pub source: String,
    pub mine: String,
    pub theirs: String,
    pub over: Over,
    /// In the combined sheet.
    pub(super) row: usize,
    pub(super) source_number: usize,
}

/// What a dispute is over, with its answer so far.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Over {
    Cell {
        column: usize,
        takes_theirs: bool,
    },
    /// One identifier for what seem to be two things. Theirs is in `their_row`, under `new_id`.
    Identifier {
        their_row: usize,
        new_id: String,
        answer: Clash,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    KeepBoth,
    /// They are one record: mine stands, and theirs fills its blanks.
    KeepMine,
    /// They are one record: theirs stands, and mine fills its blanks.
    KeepTheirs,
}

/// What one source adds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contribution {
    pub added: usize,
    pub joined: usize,
    pub filled: usize,
    /// Its records that no key led to.
    pub unmatched: usize,
    pub new_columns: Vec<String>,
    /// Its columns that go into one of another name: theirs, and then mine.
    pub aliases: Vec<(String, String)>,
}

impl Contribution {
    pub fn summary(&self) -> String {
        let mut parts =
            vec![format!("{} added", count(self.added, "record")), format!("{} joined", thousands(self.joined))];
        if self.filled > 0 {
            parts.push(format!("{} filled", count(self.filled, "blank cell")));
        }
        if !self.new_columns.is_empty() {
            parts.push(count(self.new_columns.len(), "new column"));
        }
        if self.unmatched > 0 {
            parts.push(format!(
                "{} left out, with a key that is repeated or not in this sheet",
                count(self.unmatched, "row")
            ));
        }
        format!("{}.", parts.join(", "))
    }
}

/// A cell of the combined sheet, and the source that it came from.
#[derive(Clone, Copy, Debug)]
pub struct Brought {
    pub row: usize,
    pub column: usize,
    pub source: usize,
}
