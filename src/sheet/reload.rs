//! The changes that bring rows in from outside the sheet and let records keep their ids.

use super::{RowId, Sheet, Snapshot, Step};
use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Where a row of a reloaded file gets its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// The sheet has never held this record.
    New,
    /// It is the record now at this index.
    Row(usize),
    /// It is a record that has been deleted from the sheet.
    Deleted(RowId),
}

/// A whole file, and which record each of its rows is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reload {
    snapshot: Snapshot,
    contents: Contents,
    origins: Vec<Origin>,
}

/// A file's bytes. As a list of numbers they take over three times the room in a journal, so text is kept as text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Contents {
    Text(String),
    Bytes(Vec<u8>),
}

/// A row to put back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReturningRow {
    /// The index that it will have once all are back.
    pub at: usize,
    /// None if this sheet never held it.
    pub id: Option<RowId>,
    pub cells: Vec<String>,
}

impl Reload {
    /// `origins` has an entry for each row of `file`.
    pub fn new(file: &Sheet, origins: Vec<Origin>) -> Self {
        let Ok(bytes) = file.to_bytes() else {
            // Only a sheet edited since it was read can hold a letter that its encoding cannot.
            let mut plain = file.clone();
            plain.form.charset = super::Charset::Utf8;
            return Self::new(&plain, origins);
        };
        let contents =
            String::from_utf8(bytes).map_or_else(|error| Contents::Bytes(error.into_bytes()), Contents::Text);
        Self { snapshot: Snapshot::of(file), contents, origins }
    }
}

impl Sheet {
    pub(super) fn plan_reload(&self, reload: &Reload) -> Option<Step> {
        let bytes = match &reload.contents {
            Contents::Text(text) => text.clone().into_bytes(),
            Contents::Bytes(bytes) => bytes.clone(),
        };
        let file = reload.snapshot.read(bytes).ok()?;
        Some(Step::Whole(Box::new(self.pass_ids_to(file, &reload.origins))))
    }

    /// `file` with the ids that its rows have as this sheet's successor. No id is given twice, whatever `origins` says.
    pub(crate) fn pass_ids_to(&self, mut file: Sheet, origins: &[Origin]) -> Sheet {
        let present = self.ids();
        let mut given = HashSet::default();
        file.next_id = self.next_id;
        file.columns = self.columns.passed_on(&self.column_names(), &file.column_names());

        for (index, row) in Arc::make_mut(&mut file.rows).iter_mut().enumerate() {
            let inherited = match origins.get(index) {
                Some(Origin::Row(index)) => self.rows.get(*index).map(|row| row.id),
                Some(Origin::Deleted(id)) if id.0 < self.next_id && !present.contains(id) => Some(*id),
                _ => None,
            };
            if let Some(id) = inherited.filter(|id| given.insert(*id)) {
                row.id = id;
            } else {
                row.id = RowId(file.next_id);
                file.next_id += 1;
            }
        }
        file
    }

    pub(super) fn plan_return(&mut self, rows: &[ReturningRow]) -> Option<Step> {
        let body = self.body();
        let fits = |(earlier, row): (usize, &ReturningRow)| (body.start..=body.end + earlier).contains(&row.at);
        if rows.is_empty() || !rows.is_sorted_by(|a, b| a.at < b.at) || !rows.iter().enumerate().all(fits) {
            return None;
        }

        let (mut taken, limit) = (self.ids(), self.next_id);
        let mut placed = Vec::new();
        for returning in rows {
            let mut cells = returning.cells.clone();
            cells.resize(cells.len().max(self.header().width()), String::new());
            let mut row = self.new_row(&cells);
            if let Some(id) = returning.id.filter(|id| id.0 < limit && taken.insert(*id)) {
                // The id that the row was just given goes unused.
                row.id = id;
                self.next_id -= 1;
            }
            placed.push((returning.at, row));
        }
        Some(Step::Insert(placed))
    }

    /// The ids of the rows that the sheet now has.
    fn ids(&self) -> HashSet<RowId> {
        self.rows.iter().map(|row| row.id).collect()
    }
}
