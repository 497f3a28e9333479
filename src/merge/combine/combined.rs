//! A combination as the user's answers leave it.

use super::{Brought, Clash, Combination, Over, names_file};
use crate::sheet::{Change, Sheet};

/// A combination whose questions are answered, and whose files may yet need other names.
pub struct Combined {
    pub sheet: Sheet,
    pub files: Vec<Brought>,
    changes: Vec<Change>,
    /// Rows that turned out to be records that I have. They go last, so that no index moves before.
    leaving: Vec<usize>,
}

impl Combined {
    pub fn set(&mut self, cells: Vec<(usize, usize, String)>) {
        self.changes.push(Change::Set(cells));
        self.sheet.change(&self.changes[self.changes.len() - 1]);
    }

    /// The changes that make my sheet into the combined one.
    pub fn into_changes(mut self) -> Vec<Change> {
        self.changes.push(Change::RemoveRows(self.leaving));
        self.changes
    }
}

impl Combination {
    /// What to do to my sheet, by the present answers.
    pub fn combined(&self) -> Combined {
        let mut combined = Combined {
            changes: self.changes.clone(),
            sheet: self.sheet.clone(),
            files: self.files.clone(),
            leaving: Vec::new(),
        };
        let mut cells = Vec::new();
        for dispute in &self.disputes {
            let mut take = |column: usize, text: &str| {
                combined.files.retain(|file| (file.row, file.column) != (dispute.row, column));
                combined.files.extend(names_file(text).then_some(Brought {
                    row: dispute.row,
                    column,
                    source: dispute.source_number,
                }));
                cells.push((dispute.row, column, text.to_owned()));
            };
            match &dispute.over {
                Over::Cell { takes_theirs: false, .. } | Over::Identifier { answer: Clash::KeepBoth, .. } => {}
                Over::Cell { column, takes_theirs: true } => take(*column, &dispute.theirs),
                Over::Identifier { their_row, new_id, answer } => {
                    for (column, text) in self.sheet.rows()[*their_row].cells().enumerate() {
                        let is_wanted =
                            *answer == Clash::KeepTheirs || self.sheet.cell(dispute.row, column).trim().is_empty();
                        if is_wanted && !text.trim().is_empty() && Some(column) != self.marks.id {
                            take(column, text);
                        }
                    }
                    cells.extend(self.children_of(new_id, dispute.row));
                    combined.leaving.push(*their_row);
                }
            }
        }
        combined.files.retain(|file| !combined.leaving.contains(&file.row));
        combined.set(cells);
        combined
    }

    /// The cells that give the children of `id` back to the record in `row`.
    fn children_of(&self, id: &str, row: usize) -> Vec<(usize, usize, String)> {
        let own_id = self.marks.known_by(&self.sheet, row).id;
        let cells = self
            .sheet
            .records()
            .flat_map(|(row, cells)| cells.cells().enumerate().map(move |(column, cell)| (row, column, cell)));
        let naming = cells.filter(|(_, column, cell)| *cell == id && Some(*column) != self.marks.id);
        naming.map(|(row, column, _)| (row, column, own_id.to_owned())).collect()
    }
}
