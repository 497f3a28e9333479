//! The columns that a split or a join writes to, which may be new or in the sheet already.

use super::plan::{Planner, TableRow};
use crate::base::failure::{Result, fail};
use crate::base::limits;
use crate::base::text::quoted;

/// Some columns whose text goes to others.
pub(super) struct Transfer {
    sources: Vec<usize>,
    destinations: Vec<Destination>,
}

struct Destination {
    /// None for a new column.
    present: Option<usize>,
    /// Where it is once the new columns are in.
    column: usize,
}

impl Transfer {
    /// A name that no column has makes a new column, after the last of the sources.
    pub fn new(planner: &mut Planner, sources: Vec<usize>, names: &[String]) -> Result<Self> {
        let names: Vec<&str> = names.iter().map(|name| name.trim()).collect();
        let is_same = |one: &str, other: &str| one.trim().to_lowercase() == other.to_lowercase();
        for (nth, name) in names.iter().enumerate() {
            if name.is_empty() {
                fail!("Name each column that is to be filled.");
            }
            if names[..nth].iter().any(|earlier| is_same(earlier, name)) {
                fail!("{} is named twice. Give each part a column of its own.", quoted(name));
            }
        }

        let find = |name: &&str| {
            let exact = planner.names.iter().position(|other| other == name);
            exact.or_else(|| planner.names.iter().position(|other| is_same(other, name)))
        };
        let found: Vec<Option<usize>> = names.iter().map(find).collect();
        let added = found.iter().filter(|present| present.is_none()).count();
        if planner.sheet.width() + added > limits::COLUMNS {
            fail!("The sheet has no room for more columns.");
        }

        let at = sources.iter().max().map_or(0, |last| last + 1);
        let mut destinations = Vec::new();
        for (name, present) in names.iter().zip(found) {
            let column = match present {
                Some(column) if column < at => column,
                Some(column) => column + added,
                None => {
                    planner.plan.new_columns.push((*name).to_owned());
                    at + planner.plan.new_columns.len() - 1
                }
            };
            destinations.push(Destination { present, column });
        }
        planner.new_columns_at = at;
        let source_names = sources.iter().map(|column| planner.names[*column].clone());
        planner.plan.table.headings = source_names.chain(names.iter().map(|name| format!("→ {name}"))).collect();
        Ok(Self { sources, destinations })
    }

    pub fn overwrites_a_source(&self) -> bool {
        self.destinations.iter().filter_map(|to| to.present).any(|column| self.sources.contains(&column))
    }

    /// Writes one text to each destination, unless that would put out text which is not being moved.
    pub fn write(&self, planner: &mut Planner, row: usize, texts: &[&str]) {
        let sheet = planner.sheet;
        let mut writes = Vec::new();
        for (nth, to) in self.destinations.iter().enumerate() {
            let text = texts.get(nth).copied().unwrap_or("");
            let held = to.present.map_or("", |column| sheet.cell(row, column)).trim();
            match to.present {
                _ if held == text => {}
                Some(column) if !held.is_empty() && !self.sources.contains(&column) => {
                    return planner.leave(row, column, "Already holds other text");
                }
                _ => writes.push((row, to.column, text.to_owned())),
            }
        }

        if !writes.is_empty() {
            let before = self.sources.iter().map(|column| sheet.cell(row, *column));
            let cells = before.chain(texts.iter().copied()).map(str::to_owned).collect();
            planner.plan.table.rows.push(TableRow { row: row + 1, cells });
            planner.writes.extend(writes);
        }
    }
}
