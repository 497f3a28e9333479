//! Moving the cursor.

use super::Workspace;
use crate::document::Place;
use crate::editor::command::{Mode, Motion, Selecting, Spot};
use crate::profile::{Obligation, Severity};
use crate::sheet::RowId;
use crate::view::Line;

/// Tabs pressed one after another along a row.
#[derive(Clone, Copy)]
pub(super) struct TabRun {
    first_slot: usize,
    /// Where the last of them led. The run is over once the cursor is anywhere else.
    end: Spot,
}

impl Workspace {
    pub(in crate::editor) fn go(&mut self, selecting: Selecting) {
        let run = self.tab_run.take().filter(|run| run.end == self.cursor);
        self.commit();
        match selecting {
            Selecting::Cell(spot) => self.move_to(spot, false),
            Selecting::ExtendTo(spot) => self.move_to(spot, true),
            Selecting::Range(from, to) => self.select(from, to),
            Selecting::Rows { from, to } => self.select_rows(from, to),
            Selecting::WholeRows => self.widen_to_rows(),
            Selecting::WholeColumns => {
                self.select(Spot { line: 0, ..self.cursor }, Spot { line: usize::MAX, ..self.reach })
            }
            Selecting::ToggleLine(line) => self.toggle_line(line),
            Selecting::ToggleRow(line) => self.toggle_row(line),
            Selecting::ToggleCell(spot) => self.toggle_cell(spot),
            Selecting::Move(Motion::Cells(step)) => self.tab(step, run),
            Selecting::Move(Motion::Entry(1)) => {
                let slot = run.map_or(self.cursor.slot, |run| run.first_slot);
                self.move_to(Spot { line: self.cursor.line + 1, slot }, false);
            }
            Selecting::Move(motion) => self.move_to(self.after(motion, self.cursor), false),
            Selecting::Extend(motion) => self.move_to(self.after(motion, self.reach), true),
            Selecting::Place(place) => self.go_to(place),
            Selecting::Match => self.go_to_match(),
        }
    }

    fn tab(&mut self, step: isize, run: Option<TabRun>) {
        let from = self.cursor;
        self.move_to(self.after(Motion::Cells(step), from), false);
        if self.cursor.line == from.line {
            let first_slot = run.map_or(from.slot, |run| run.first_slot).min(self.cursor.slot);
            self.tab_run = Some(TabRun { first_slot, end: self.cursor });
        }
    }

    fn after(&self, motion: Motion, from: Spot) -> Spot {
        let (Spot { line, slot }, last) = (from, self.last_spot());
        let is_filled = |line, slot: usize| {
            self.index_at(line).is_some_and(|index| !self.document().sheet().cell(index, self.columns[slot]).is_empty())
        };
        match motion {
            Motion::Lines(step) | Motion::Entry(step) => Spot { line: line.saturating_add_signed(step), slot },
            Motion::Cells(1) if slot == last.slot && line < last.line => Spot { line: line + 1, slot: 0 },
            Motion::Cells(-1) if slot == 0 && line > 0 => Spot { line: line - 1, slot: last.slot },
            Motion::Slots(step) | Motion::Cells(step) => Spot { line, slot: slot.saturating_add_signed(step) },
            Motion::EdgeOfColumn(step) => {
                Spot { line: edge(line, last.line, step, |line| is_filled(line, slot)), slot }
            }
            Motion::EdgeOfRow(step) => Spot { line, slot: edge(slot, last.slot, step, |slot| is_filled(line, slot)) },
            Motion::Fields(step) => Spot { line, slot: self.slot_of_field(step) },
            Motion::StartOfRow => Spot { line, slot: 0 },
            Motion::EndOfRow => Spot { line, slot: last.slot },
            Motion::First => Spot::default(),
            Motion::Last => last,
        }
    }

    /// The slot of each field's first shown column. Repeated columns are one field.
    pub fn field_slots(&self) -> Vec<usize> {
        let is_first = |slot: &usize| {
            let column = self.columns[*slot];
            let kindred = &self.document().schema().bound(column).columns;
            kindred.iter().find(|other| self.columns.contains(other)) == Some(&column)
        };
        (0..self.columns.len()).filter(is_first).collect()
    }

    /// Whether the cursor is in any column of the field that has this slot.
    pub fn is_current_field(&self, slot: usize) -> bool {
        self.document().schema().bound(self.columns[slot]).columns.contains(&self.column())
    }

    fn slot_of_field(&self, step: isize) -> usize {
        let slots = self.field_slots();
        let here = slots.iter().position(|slot| self.is_current_field(*slot)).unwrap_or(0);
        slots[here.saturating_add_signed(step).min(slots.len() - 1)]
    }

    /// Shows a place in the sheet, lifting whatever filter, fold or hidden column is in the way.
    pub(in crate::editor) fn go_to(&mut self, place: Place) {
        self.commit();
        self.sync();
        let (sheet, body) = (self.document().sheet(), self.document().sheet().body());
        let row = place.row.filter(|row| *row >= body.start && !body.is_empty());
        let id = row.map(|row| sheet.rows()[row.min(body.end - 1)].id);
        let column = place.column.map(|column| column.min(self.names.len() - 1));

        if let Some(column) = column {
            self.layout.hidden.remove(&self.names[column]);
            self.sync();
        }
        if let Some(id) = id {
            self.uncover(id);
        }

        let line = id.and_then(|id| self.view.line(id)).map_or(self.cursor.line, |line| line.0);
        let slot = column.and_then(|column| self.columns.binary_search(&column).ok()).unwrap_or(self.cursor.slot);
        self.move_to(Spot { line, slot }, false);
    }

    fn uncover(&mut self, id: RowId) {
        if self.view.line(id).is_none() {
            self.view.query.folded.clear();
            self.sync();
        }
        if self.view.line(id).is_none() {
            self.clear_filters();
            self.sync();
        }
    }

    /// Replaces the whole sheet, so that the next thing typed goes to the same record and field, wherever they then are.
    pub(in crate::editor) fn keeping_the_field(&mut self, replace: impl FnOnce(&mut Self)) {
        let (id, index) = (self.row().map(|row| row.id), self.index());
        let field = self.names[self.column()].clone();

        self.draft = None;
        replace(self);
        self.view.forget();
        self.sync();

        let row = id.and_then(|id| self.document().checker().position(id)).or(index);
        self.go_to(Place { row, column: self.names.iter().position(|name| *name == field) });
    }

    /// Goes to the record's title, or an earlier required field that will not fill itself.
    pub(in crate::editor) fn go_to_new_record(&mut self, index: usize) {
        self.sync();
        let document = self.document();
        let needs_typing = |column: &usize| {
            let field = document.schema().field(*column);
            let fills_itself = field.template.is_some() || field.generate.is_some();
            (field.obligation == Obligation::Required || Some(*column) == document.schema().title)
                && !fills_itself
                && document.sheet().cell(index, *column).is_empty()
        };
        let column = self.columns.iter().copied().find(needs_typing).unwrap_or(self.columns[0]);
        self.show_record(Place { row: Some(index), column: Some(column) });
    }

    /// Like [`Self::go_to`], but leaves the one view that shows no records.
    pub(super) fn show_record(&mut self, place: Place) {
        if self.mode == Mode::Overview {
            self.mode = Mode::Grid;
        }
        self.go_to(place);
    }

    fn go_to_match(&mut self) {
        let Some(row) = self.row() else { return };
        let is_found = |column: &usize| self.view.query.finds(self.document(), row, *column);
        if let Some(slot) = self.columns.iter().position(is_found) {
            self.move_to(Spot { slot, ..self.cursor }, false);
        }
    }

    pub(in crate::editor) fn go_to_incomplete(&mut self) {
        let first_gap = |line| {
            let gap = self.document().first_gap(self.view.id(Line(line))?)?;
            Some(Place { row: self.index_at(line), column: gap.column })
        };
        let here = self.cursor.line;
        match (here + 1..self.view.len()).chain(0..=here).find_map(first_gap) {
            Some(place) => self.go_to(place),
            None => self.say("Every record shown is complete."),
        }
    }

    /// Goes to the next or previous cell with an error or a warning, round the rows shown.
    pub(in crate::editor) fn go_to_problem(&mut self, forward: bool) {
        let (lines, here) = (self.view.len(), self.cursor.line);
        let is_ahead = |column: usize| if forward { column > self.column() } else { column < self.column() };
        let problem_after = |steps: usize| {
            let line = if forward { here + steps } else { here + lines - steps } % lines.max(1);
            let findings = self.findings(self.view.id(Line(line))?).iter();
            let problems = findings.filter(|finding| finding.severity > Severity::Note);
            let columns =
                problems.map(|finding| finding.column.unwrap_or(0)).filter(|column| steps > 0 || is_ahead(*column));
            let column = if forward { columns.min() } else { columns.max() }?;
            Some(Place { row: self.index_at(line), column: Some(column) })
        };
        match (0..=lines).find_map(problem_after) {
            Some(place) => self.go_to(place),
            None => self.say("The records shown have no errors or warnings."),
        }
    }
}

/// Where Ctrl and an arrow stop: at the edge of a run of filled cells, or at the next one.
fn edge(from: usize, last: usize, step: isize, is_filled: impl Fn(usize) -> bool) -> usize {
    let next = |at: usize| at.checked_add_signed(step).filter(|next| *next <= last);
    let in_run = is_filled(from) && next(from).is_some_and(&is_filled);
    let mut at = from;
    while let Some(ahead) = next(at).filter(|ahead| !in_run || is_filled(*ahead)) {
        at = ahead;
        if !in_run && is_filled(at) {
            break;
        }
    }
    at
}
