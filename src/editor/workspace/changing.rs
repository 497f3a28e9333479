//! The way from a command to an edit, and the edits of single cells.

use super::Workspace;
use crate::base::failure::Result;
use crate::document::Edit;
use crate::editor::command::{Changing, Part, Spot};
use crate::edits::{blocks, records, terms, values};
use crate::profile::Syntax;
use crate::sheet::Change;
use crate::vocab::gazetteer::Point;

/// Setting and rechecking this many cells takes several frames.
const MANY_CELLS: usize = 15_000;
/// New columns have the whole sheet checked again, so fewer cells take as long.
const MANY_CELLS_WITH_NEW_COLUMNS: usize = 2000;

impl Workspace {
    pub(in crate::editor) fn change(&mut self, changing: Changing) -> Result<()> {
        if !matches!(changing, Changing::Put { .. }) {
            self.commit();
        }
        match changing {
            Changing::Paste(text) => self.paste(&text)?,
            Changing::Put { column, text } => self.put(column, &text),
            Changing::AddValue { column, text } => self.add_value_here(column, &text),
            Changing::Locate { point, decimals } => self.locate(point, decimals),
            Changing::RemoveValue { slot, position, value } => self.remove_value(slot, position, &value),
            Changing::FixAlike(finding) => self.fix_alike(&finding),
            Changing::Reviewed { edit, notice } => {
                self.apply(edit);
                self.say(notice);
            }
            Changing::Replace { search, scope } => self.replace(&search, scope)?,
            Changing::RenameTerms { column, renames } => self.rename_terms(column, renames),
            Changing::RenameFacet { column, old, new } => self.rename_facet(column, old, new.trim()),
            Changing::AddTerm { column, term } => self.add_term(column, &term),
            Changing::RemoveTerm { column, term } => self.remove_term(column, term),
            Changing::Group { id, title } => self.group(&id, &title)?,
            Changing::AddColumn(name) => self.add_column(name),
            Changing::RenameColumn { column, name } => {
                self.apply(blocks::rename_column(self.document(), column, &name))
            }
            Changing::MoveColumn { from, to } => self.move_column(from, to),
            Changing::Salvage(salvage) => self.salvage(&salvage),
            Changing::MakePlain => self.apply(blocks::make_plain(self.document())),
            Changing::RemoveTitle => self.apply(Edit::new("deleting the title", [Change::RemoveRowsAboveHeader])),
        }
        Ok(())
    }

    /// Any draft must have been committed before the edit was worked out.
    ///
    /// An edit that only sets very many cells, in new columns or old, is left for the editor to make in the background.
    pub(in crate::editor) fn apply(&mut self, edit: Edit) {
        self.draft = None;
        if let Some(earlier) = self.large_edit.take() {
            self.store.apply(earlier);
        }

        let is_large = match &edit.changes[..] {
            [Change::Set(cells)] => cells.len() >= MANY_CELLS,
            [Change::Columns(_), Change::Set(cells)] => cells.len() >= MANY_CELLS_WITH_NEW_COLUMNS,
            _ => false,
        };
        if is_large {
            self.large_edit = Some(edit);
        } else {
            self.store.apply(edit);
            self.sync();
        }
    }

    /// Puts a whole new text in a cell of the current record. Suggestions already include what was being typed there.
    pub(super) fn put(&mut self, column: usize, text: &str) {
        self.draft.take_if(|draft| draft.column == column);
        self.commit();
        if let Some(index) = self.index() {
            self.apply(records::type_in(self.document(), index, column, text).labelled("a suggestion"));
        }
    }

    fn locate(&mut self, point: Point, decimals: usize) {
        let (Some(index), Some(latitude)) = (self.index(), self.document().schema().latitude) else { return };
        let pair = format!("{:.decimals$}, {:.decimals$}", point.north, point.east);
        self.apply(records::type_in(self.document(), index, latitude, &pair).labelled("placing on the map"));
        self.say(format!("Placed row {} at {pair}.", index + 1));
    }

    fn add_value_here(&mut self, column: usize, text: &str) {
        if let Some(index) = self.index() {
            self.add_value(index, column, text);
        }
    }

    /// Adds to a field that holds several values or prose, and replaces any other.
    pub(in crate::editor) fn add_value(&mut self, index: usize, column: usize, text: &str) {
        let (document, field) = (self.document(), self.document().schema().field(column));
        let present = document.sheet().cell(index, column).trim_end();
        let is_unconfirmed = document.doubt(&document.sheet().rows()[index], column).is_some();

        let edit = if is_unconfirmed {
            records::type_in(document, index, column, text)
        } else if field.syntax == Syntax::Prose && !present.is_empty() {
            records::type_in(document, index, column, &format!("{present} {text}"))
        } else if field.repeats() {
            let mut values = values::of_field(document, index, column);
            for value in terms::terms_in(document.schema(), column, text).values() {
                if !values.iter().any(|other| other == value) {
                    values.push(value.to_owned());
                }
            }
            values::set_values(document, index, column, &values)
        } else {
            records::type_in(document, index, column, text)
        };
        self.apply(edit.labelled("text from the object"));
    }

    /// Committing a draft may have moved the value from where the user saw it.
    fn remove_value(&mut self, slot: usize, position: usize, value: &str) {
        let (Some(index), Some(&column)) = (self.index(), self.columns.get(slot)) else { return };
        let values = values::of_field(self.document(), index, column);
        let as_seen = Some(position).filter(|at| values.get(*at).is_some_and(|other| other == value));
        let Some(at) = as_seen.or_else(|| values.iter().position(|other| other == value)) else { return };
        self.apply(values::replace_value(self.document(), index, column, at, Vec::new()));

        // What is typed next fills the gap that a role leaves.
        if values::of_field(self.document(), index, column).get(at).is_some_and(String::is_empty) {
            self.move_to(Spot { slot, ..self.cursor }, false);
            self.begin(Part::Value(at));
        }
    }
}
