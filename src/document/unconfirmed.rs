//! Cells that hold a value which nobody has vouched for. The mark is not saved, and goes when the cell is changed.

use super::carrying::{carries, record_above};
use crate::rules::Schema;
use crate::sheet::{Row, RowId, Sheet, Step};
use foldhash::HashMap;

/// Why a cell's value may be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It came from the record above.
    Carried,
    /// The coordinate was given when the record named this place.
    OfEarlierPlace(String),
}

/// By record and field, with the text that is in doubt.
#[derive(Clone, Default)]
pub(super) struct Unconfirmed(HashMap<RowId, HashMap<String, (String, Doubt)>>);

impl Unconfirmed {
    pub fn doubt(&self, schema: &Schema, row: &Row, column: usize) -> Option<&Doubt> {
        let (text, doubt) = self.0.get(&row.id)?.get(&schema.field(column).name)?;
        let still_holds = match doubt {
            Doubt::Carried => true,
            Doubt::OfEarlierPlace(place) => place != schema.text(row, schema.place()),
        };
        (still_holds && text == row.cell(column)).then_some(doubt)
    }

    /// A pair of coordinates is confirmed as one.
    pub fn confirm(&mut self, schema: &Schema, id: RowId, column: usize) {
        let pair = [schema.latitude, schema.longitude];
        let columns = if pair.contains(&Some(column)) { pair } else { [Some(column), None] };
        if let Some(fields) = self.0.get_mut(&id) {
            columns.into_iter().flatten().for_each(|column| _ = fields.remove(&schema.field(column).name));
        }
    }

    /// `inverse` undoes a step that has just been made.
    pub fn note(&mut self, sheet: &Sheet, schema: &Schema, inverse: &Step) {
        match inverse {
            Step::Remove(added) => self.note_carried(sheet, schema, added),
            Step::Replace(before) => self.note_changed_places(sheet, schema, before),
            Step::Insert(_) | Step::Whole(_) => {}
        }
    }

    fn note_carried(&mut self, sheet: &Sheet, schema: &Schema, added: &[usize]) {
        // A later step of the same edit may have taken rows away.
        let added: Vec<usize> = added.iter().copied().filter(|index| sheet.body().contains(index)).collect();
        let Some(source) = added.iter().min().and_then(|first| record_above(sheet, schema, *first)).cloned() else {
            return;
        };
        for column in 0..schema.width() {
            let (field, text) = (schema.field(column), source.cell(column).trim());
            // What the profile itself prescribes is not the other record's doing.
            if !carries(schema, column) || text.is_empty() || text == field.default {
                continue;
            }
            for index in &added {
                if sheet.cell(*index, column) == text {
                    self.mark(sheet, schema, *index, column, Doubt::Carried);
                }
            }
        }
    }

    fn note_changed_places(&mut self, sheet: &Sheet, schema: &Schema, before: &[(usize, Row)]) {
        let Some((place, (latitude, longitude))) = schema.place().zip(schema.latitude.zip(schema.longitude)) else {
            return;
        };
        for (index, was) in before {
            let Some(now) = sheet.rows().get(*index).filter(|now| now.id == was.id).cloned() else { continue };
            let is_unchanged = |column: usize| now.cell(column) == was.cell(column);
            if is_unchanged(place) || was.cell(place).trim().is_empty() {
                continue;
            }
            for column in [latitude, longitude] {
                let is_marked = matches!(self.doubt(schema, was, column), Some(Doubt::OfEarlierPlace(_)));
                if is_unchanged(column) && !now.cell(column).is_empty() && !is_marked {
                    self.mark(sheet, schema, *index, column, Doubt::OfEarlierPlace(was.cell(place).trim().to_owned()));
                }
            }
        }
    }

    fn mark(&mut self, sheet: &Sheet, schema: &Schema, index: usize, column: usize, doubt: Doubt) {
        let (row, name) = (&sheet.rows()[index], schema.field(column).name.clone());
        self.0.entry(row.id).or_default().insert(name, (row.cell(column).to_owned(), doubt));
    }
}
