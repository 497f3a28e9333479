//! Taking differences back.

use super::{Diff, Difference};
use crate::merge::columns::arranged;
use crate::sheet::{Change, ReturningRow};
use foldhash::HashSet;

impl Diff {
    /// The changes that make the new sheet like the old in these respects, and leave it as it is in all others.
    pub fn revert(&self, chosen: &[Difference]) -> Vec<Change> {
        let layout = self.layout_for(chosen);
        let place_of = |slot: Slot| layout.iter().position(|other| *other == slot);
        let place_of_old = |column: usize| place_of(self.columns[column].map_or(Slot::Old(column), Slot::New));
        let places: Vec<Option<usize>> = (0..self.old.width()).map(place_of_old).collect();

        let (header, mut cells) = (self.new.header_index(), Vec::new());
        let mut put =
            |row, old_column: usize, text: &str| cells.extend(places[old_column].map(|at| (row, at, text.to_owned())));
        let (mut leaving, mut returning) = (Vec::new(), Vec::new());
        for difference in chosen {
            match *difference {
                Difference::Changed { rows: [was, row], columns: [column, _] } => {
                    put(row, column, self.old.cell(was, column))
                }
                Difference::ColumnRenamed { columns: [column, _] } => {
                    put(header, column, self.old.header().cell(column))
                }
                Difference::ColumnRemoved { column } => {
                    let paired = self.rows.iter().enumerate().filter_map(|(was, row)| Some((was, (*row)?)));
                    paired.for_each(|(was, row)| put(row, column, self.old.cell(was, column)));
                }
                Difference::Added { row } => leaving.push(row),
                Difference::Removed { row } => returning.push(row),
                Difference::ColumnAdded { .. } => {}
            }
        }
        for slot in &layout {
            if let Slot::Old(column) = *slot {
                put(header, column, self.old.header().cell(column));
            }
        }

        leaving.sort_unstable();
        let returning = self.placed(returning, &leaving).map(|(row, at)| ReturningRow {
            at,
            id: None,
            cells: arranged(&self.old.rows()[row], &places, layout.len()),
        });
        let columns = layout.iter().map(|slot| if let Slot::New(column) = slot { Some(*column) } else { None });
        let returning = returning.collect();
        vec![
            Change::Columns(columns.collect()),
            Change::Set(cells),
            Change::RemoveRows(leaving),
            Change::ReturnRows(returning),
        ]
    }

    /// The columns once these differences are taken back. A record that returns brings any column that it needs.
    fn layout_for(&self, chosen: &[Difference]) -> Vec<Slot> {
        let mut layout: Vec<Slot> = (0..self.new.width()).map(Slot::New).collect();
        let mut returning = HashSet::default();
        for difference in chosen {
            match *difference {
                Difference::ColumnAdded { column } => layout.retain(|slot| *slot != Slot::New(column)),
                Difference::ColumnRemoved { column } => returning.extend([column]),
                Difference::Removed { row } => {
                    returning.extend((0..self.old.width()).filter(|column| !self.old.cell(row, *column).is_empty()))
                }
                _ => {}
            }
        }

        let mut next = 0;
        for (column, became) in self.columns.iter().enumerate() {
            if let Some(became) = became {
                next = layout.iter().position(|slot| *slot == Slot::New(*became)).map_or(next, |at| at + 1);
            } else if returning.contains(&column) {
                layout.insert(next, Slot::Old(column));
                next += 1;
            }
        }
        layout
    }

    /// Each returning row with its index once all are back: after the record that it followed before.
    fn placed(&self, returning: Vec<usize>, leaving: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        let (returning, mut gaps): (HashSet<usize>, _) = (returning.into_iter().collect(), Vec::new());
        let mut gap = self.new.body().start;
        for row in self.old.body() {
            match self.rows[row] {
                Some(became) => gap = became + 1 - leaving.partition_point(|gone| *gone < became),
                None if returning.contains(&row) => gaps.push((gap, row)),
                None => {}
            }
        }
        gaps.sort_unstable();
        gaps.into_iter().enumerate().map(|(earlier, (gap, row))| (row, gap + earlier))
    }
}

/// A column of the new sheet, or one that only the old has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    New(usize),
    Old(usize),
}
