//! The differences between two sheets, by record and cell.

mod revert;

use super::columns::{arranged, pair_columns, reversed};
use super::identity::{Identity, Marks};
use super::records::{Pair, pair_all};
use super::sides::Sides;
use crate::base::text;
use crate::sheet::Sheet;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// One difference. Each pair of indexes is into the old sheet and then the new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    Changed { rows: [usize; 2], columns: [usize; 2] },
    Added { row: usize },
    Removed { row: usize },
    ColumnAdded { column: usize },
    ColumnRemoved { column: usize },
    ColumnRenamed { columns: [usize; 2] },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Changed,
    Added,
    Removed,
    ColumnAdded,
    ColumnRemoved,
    ColumnRenamed,
}

/// A difference in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub kind: Kind,
    /// As a person would know it. Empty for a column.
    pub record: String,
    pub id: String,
    /// Empty for a whole record.
    pub field: String,
    /// For a whole record or column, its values in brief.
    pub old: String,
    pub new: String,
}

impl Kind {
    pub fn reversed(self) -> Self {
        match self {
            Self::Added => Self::Removed,
            Self::Removed => Self::Added,
            Self::ColumnAdded => Self::ColumnRemoved,
            Self::ColumnRemoved => Self::ColumnAdded,
            Self::Changed | Self::ColumnRenamed => self,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Changed => "Changed",
            Self::Added => "Record added",
            Self::Removed => "Record removed",
            Self::ColumnAdded => "Column added",
            Self::ColumnRemoved => "Column removed",
            Self::ColumnRenamed => "Column renamed",
        }
    }
}

impl Difference {
    pub fn kind(self) -> Kind {
        match self {
            Self::Changed { .. } => Kind::Changed,
            Self::Added { .. } => Kind::Added,
            Self::Removed { .. } => Kind::Removed,
            Self::ColumnAdded { .. } => Kind::ColumnAdded,
            Self::ColumnRemoved { .. } => Kind::ColumnRemoved,
            Self::ColumnRenamed { .. } => Kind::ColumnRenamed,
        }
    }
}

impl Entry {
    /// As seen from the new sheet, going to the old.
    pub fn reversed(self) -> Self {
        Self { kind: self.kind.reversed(), old: self.new, new: self.old, ..self }
    }
}

/// The order of rows and columns, and how the file is written, make no difference.
#[derive(Debug)]
pub struct Diff {
    pub old: Sheet,
    pub new: Sheet,
    /// Those of columns, and then those of records in the new sheet's order, and then the records removed.
    pub differences: Vec<Difference>,
    /// What each row and column of the old sheet has become.
    rows: Vec<Option<usize>>,
    columns: Vec<Option<usize>>,
    marks: [Marks; 2],
    names: [Vec<String>; 2],
}

impl Diff {
    pub fn new(old: Sheet, new: Sheet, identity: &Identity) -> Self {
        let columns = pair_columns(&old, &new);
        let sides = Sides::new(&old, &new, &columns, identity);
        let mut rows = settle(&sides, &pair_all(&sides));
        for (in_old, in_new) in old.header_rows().zip(new.header_rows()).skip(1) {
            rows[in_old] = Some(in_new);
        }

        let (marks, names) = ([&old, &new].map(|sheet| identity.marks(sheet)), [&old, &new].map(Sheet::column_names));
        let mut diff = Self { old, new, differences: Vec::new(), rows, columns, marks, names };
        diff.differences = [diff.of_columns(), diff.of_records()].concat();
        diff
    }

    fn of_columns(&self) -> Vec<Difference> {
        let is_padding = |sheet: &Sheet, column| sheet.header().cell(column).is_empty() && sheet.is_vacant(column);
        let mut found = Vec::new();
        for (column, was) in reversed(&self.columns, self.new.width()).into_iter().enumerate() {
            match was {
                None if !is_padding(&self.new, column) => found.push(Difference::ColumnAdded { column }),
                Some(was) if self.old.header().cell(was) != self.new.header().cell(column) => {
                    found.push(Difference::ColumnRenamed { columns: [was, column] })
                }
                _ => {}
            }
        }
        let gone =
            (0..self.old.width()).filter(|column| self.columns[*column].is_none() && !is_padding(&self.old, *column));
        found.extend(gone.map(|column| Difference::ColumnRemoved { column }));
        found
    }

    fn of_records(&self) -> Vec<Difference> {
        let in_old = reversed(&self.rows, self.new.rows().len());
        let mut shared: Vec<[usize; 2]> =
            self.columns.iter().enumerate().filter_map(|(old, new)| Some([old, (*new)?])).collect();
        shared.sort_by_key(|[_, new]| *new);

        let of_row = |row: usize| match in_old[row] {
            Some(was) => {
                let changed = shared.iter().filter(|[old, new]| self.old.cell(was, *old) != self.new.cell(row, *new));
                changed.map(|columns| Difference::Changed { rows: [was, row], columns: *columns }).collect()
            }
            None if row < self.new.body().start || self.new.rows()[row].is_blank() => Vec::new(),
            None => vec![Difference::Added { row }],
        };
        let mut found: Vec<Difference> = (0..in_old.len()).into_par_iter().flat_map_iter(of_row).collect();
        let gone = self.old.records().filter(|(row, _)| self.rows[*row].is_none());
        found.extend(gone.map(|(row, _)| Difference::Removed { row }));
        found
    }

    pub fn entry(&self, difference: Difference) -> Entry {
        let (old, new) = (0, 1);
        let sheet = |side: usize| [&self.old, &self.new][side];
        let blank = |kind| Entry {
            kind,
            record: String::new(),
            id: String::new(),
            field: String::new(),
            old: String::new(),
            new: String::new(),
        };
        let of_record = |kind, side: usize, row| Entry {
            record: self.marks[side].describe(sheet(side), row),
            id: self.marks[side].known_by(sheet(side), row).id.to_owned(),
            ..blank(kind)
        };
        let of_column =
            |kind, side: usize, column: usize| Entry { field: self.names[side][column].clone(), ..blank(kind) };
        let record_text = |side: usize, row: usize| {
            let cells =
                self.names[side].iter().zip(sheet(side).rows()[row].cells()).filter(|(_, cell)| !cell.is_empty());
            cells.map(|(name, cell)| format!("{name}: {cell}")).collect::<Vec<_>>().join("\n")
        };
        let column_text = |side: usize, column: usize| {
            let filled = sheet(side).records().filter(|(_, row)| !row.cell(column).is_empty()).count();
            text::count(filled, "value")
        };

        match difference {
            Difference::Changed { rows, columns } => Entry {
                field: self.names[new][columns[new]].clone(),
                old: self.old.cell(rows[old], columns[old]).to_owned(),
                new: self.new.cell(rows[new], columns[new]).to_owned(),
                ..of_record(Kind::Changed, new, rows[new])
            },
            Difference::Added { row } => Entry { new: record_text(new, row), ..of_record(Kind::Added, new, row) },
            Difference::Removed { row } => Entry { old: record_text(old, row), ..of_record(Kind::Removed, old, row) },
            Difference::ColumnAdded { column } => {
                Entry { new: column_text(new, column), ..of_column(Kind::ColumnAdded, new, column) }
            }
            Difference::ColumnRemoved { column } => {
                Entry { old: column_text(old, column), ..of_column(Kind::ColumnRemoved, old, column) }
            }
            Difference::ColumnRenamed { columns } => Entry {
                old: self.names[old][columns[old]].clone(),
                new: self.names[new][columns[new]].clone(),
                ..of_column(Kind::ColumnRenamed, new, columns[new])
            },
        }
    }

    /// A record that only the old sheet has, laid out in the new one's columns.
    pub fn as_new_row(&self, old_row: usize) -> Vec<String> {
        arranged(&self.old.rows()[old_row], &self.columns, self.new.width())
    }
}

/// A merge asks about a doubtful pair. Nothing is written by a comparison, so here the likelier reading is shown.
fn settle(sides: &Sides, pairs: &[Option<Pair>]) -> Vec<Option<usize>> {
    let (old, new) = (sides.old.sheet, sides.new.sheet);
    let is_record = |was: usize, pair: &Pair| !old.rows()[was].is_blank() && !new.rows()[pair.row].is_blank();
    let sure = |(was, pair): (usize, &Option<Pair>)| {
        pair.filter(|pair| pair.likeness.is_same_record() && is_record(was, pair))
    };
    let mut rows: Vec<Option<usize>> = pairs.iter().enumerate().map(|pair| Some(sure(pair)?.row)).collect();
    let mut taken: HashSet<usize> = rows.iter().flatten().copied().collect();

    let free = new.body().rev().filter(|row| !taken.contains(row) && !sides.new.id(*row).is_empty());
    let mut by_id: HashMap<&str, usize> = free.map(|row| (sides.new.id(row), row)).collect();
    for was in old.body() {
        if rows[was].is_none() {
            rows[was] = by_id.remove(sides.old.id(was));
            taken.extend(rows[was]);
        }
    }

    for (was, pair) in pairs.iter().enumerate() {
        let Some(pair) = pair.filter(|pair| rows[was].is_none() && is_record(was, pair)) else { continue };
        let values =
            (0..sides.roles.len()).map(|shared| (sides.old.value(was, shared), sides.new.value(pair.row, shared)));
        let (same, other): (Vec<_>, Vec<_>) =
            values.filter(|(a, b)| !a.is_empty() || !b.is_empty()).partition(|(a, b)| a == b);
        let has_own_id = !sides.old.id(was).is_empty() && !sides.new.id(pair.row).is_empty();
        if !has_own_id && same.len() >= other.len() && taken.insert(pair.row) {
            rows[was] = Some(pair.row);
        }
    }
    rows
}
