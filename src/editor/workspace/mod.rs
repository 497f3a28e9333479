//! An open sheet as the user has it before them: the view, the columns, the selection and what is being typed.

mod mark;
mod selection;

pub use mark::Mark;
pub use selection::{GridPosition, Selection};

use super::address::Address;
use super::alert::Alert;
use super::draft::{Draft, first_part};
use super::settings::Remembered;
use super::storage::Store;
use crate::base::failure::Failure;
use crate::document::{Document, SheetPosition};
use crate::edits::blocks::Block;
use crate::rules::Finding;
use crate::sheet::{ColumnId, Row, RowId};
use crate::view::{Line, ShownColumns, Slot, View};

/// The views of the records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Grid,
    Form,
    Gallery,
    Overview,
}

pub struct Workspace {
    pub(super) store: Store,
    pub alerts: Vec<Alert>,
    pub view: View,
    pub layout: Remembered,
    pub mode: Mode,
    pub shows_problems: bool,
    pub object_fills_window: bool,

    /// Every column's name, told apart where it repeats.
    pub names: Vec<String>,
    ids: Vec<ColumnId>,
    pub columns: ShownColumns,
    /// The revision that `names` and `ids` were taken from.
    synced: Option<u64>,

    pub selection: Selection,
    pub draft: Option<Draft>,
    /// What to scroll into view. The front end takes it.
    pub(super) reveal: Option<Address>,
}

/// A selection in a form that outlasts an edit.
pub struct SelectedAddresses {
    reach: Address,
    as_rows: bool,
    rows: Vec<RowId>,
    reveal: Option<Address>,
}

/// Reading.
impl Workspace {
    pub fn document(&self) -> &Document {
        self.store.document()
    }

    pub fn is_modified(&self) -> bool {
        self.store.is_modified() || self.is_typing()
    }

    /// Whether a plain save has a file to write to.
    pub fn has_file(&self) -> bool {
        self.store.has_file()
    }

    /// Why unsaved work would not survive a crash, if it would not.
    pub fn journal_fault(&self) -> Option<Failure> {
        self.store.journal_fault()
    }

    /// Whether there is text that has been typed and not committed.
    pub fn is_typing(&self) -> bool {
        self.draft.as_ref().is_some_and(Draft::is_changed)
    }

    /// Whether the user has a cell open. The form always has one, which counts only once it is being used.
    pub fn is_editing(&self) -> bool {
        let is_in_use = |draft: &Draft| draft.is_changed() || !draft.completions.is_empty();
        self.draft.as_ref().is_some_and(|draft| self.mode != Mode::Form || is_in_use(draft))
    }

    /// Whether the user can see which cell is the current one.
    pub fn shows_cells(&self) -> bool {
        matches!(self.mode, Mode::Grid | Mode::Form) && !self.object_fills_window
    }

    pub fn cursor(&self) -> GridPosition {
        self.selection.cursor
    }

    /// The current column.
    pub fn column(&self) -> usize {
        self.columns[self.cursor().slot]
    }

    /// The index of the current row.
    pub fn index(&self) -> Option<usize> {
        self.index_at(self.cursor().line)
    }

    pub fn row(&self) -> Option<&Row> {
        self.document().row(self.view.id(self.cursor().line)?)
    }

    pub fn hidden_columns(&self) -> usize {
        self.names.len().saturating_sub(self.columns.count())
    }

    /// The indexes of the rows that the filter lets through.
    pub fn rows_shown(&self) -> Vec<usize> {
        self.view.passing(self.document())
    }

    pub fn block(&self, lines: impl IntoIterator<Item = Line>, slots: impl IntoIterator<Item = Slot>) -> Block {
        Block {
            rows: self.view.indexes(self.document(), lines),
            columns: slots.into_iter().map(|slot| self.columns[slot]).collect(),
        }
    }

    pub fn selected_block(&self) -> Block {
        let mut block = self.block(self.selection.all_lines(&self.view), self.selection.slots());
        if self.selection.as_rows && block.columns.len() == self.columns.count() {
            block.columns = (0..self.names.len()).collect();
        }
        block
    }

    /// A row's findings, with the cell being typed taken as it stands.
    pub fn findings(&self, id: RowId) -> &[Finding] {
        match &self.draft {
            Some(draft) if draft.id == id && draft.is_changed() => &draft.findings,
            _ => self.document().checker().of_row(id),
        }
    }

    pub fn mark_of(&self, id: RowId, finding: &Finding) -> Mark {
        Mark::of(self.document(), id, finding)
    }

    /// The worst mark of a row, or of one of its cells.
    pub fn mark(&self, id: RowId, column: Option<usize>) -> Mark {
        let findings = self.findings(id).iter().filter(|finding| column.is_none() || finding.column == column);
        findings.map(|finding| self.mark_of(id, finding)).max().unwrap_or(Mark::Fine)
    }
}

/// Between positions and ids.
impl Workspace {
    /// The index in the sheet of the row on a line.
    pub fn index_at(&self, line: Line) -> Option<usize> {
        self.document().checker().position(self.view.id(line)?)
    }

    pub fn column_id(&self, column: usize) -> ColumnId {
        self.ids[column]
    }

    /// Where a column now is, unless it has gone.
    pub fn column_of(&self, id: ColumnId) -> Option<usize> {
        self.document().sheet().column(id)
    }

    pub fn last_position(&self) -> GridPosition {
        GridPosition { line: Line(self.view.len().saturating_sub(1)), slot: self.columns.slots().last }
    }

    pub fn address_at(&self, position: GridPosition) -> Address {
        let GridPosition { line, slot } = position.within(self.last_position());
        Address { row: self.view.id(line), column: Some(self.ids[self.columns[slot]]) }
    }

    pub fn address_of(&self, position: SheetPosition) -> Address {
        Address::of(self.document().sheet(), position)
    }

    /// The cursor stands in for a part that is left open, or is not shown.
    pub fn position_of(&self, address: Address) -> GridPosition {
        let line = address.row.and_then(|id| self.view.line(id));
        let column = address.column.and_then(|id| self.column_of(id));
        let slot = column.and_then(|column| self.columns.slot_of(column));
        GridPosition { line: line.unwrap_or(self.cursor().line), slot: slot.unwrap_or(self.cursor().slot) }
    }
}

/// Keeping in step.
impl Workspace {
    pub(super) fn new(store: Store, layout: Remembered, alerts: Vec<Alert>) -> Self {
        let mut work = Self {
            store,
            layout,
            alerts,
            view: View::default(),
            mode: Mode::Grid,
            shows_problems: false,
            object_fills_window: false,
            names: Vec::new(),
            ids: Vec::new(),
            columns: ShownColumns::default(),
            synced: None,
            selection: Selection::default(),
            draft: None,
            reveal: None,
        };
        work.sync();
        work
    }

    /// Moves the cursor, and selects only its cell.
    pub(super) fn move_to(&mut self, position: GridPosition) {
        self.selection = Selection::only(position.within(self.last_position()));
        self.reveal_cursor();
        self.sync_draft();
    }

    /// Moves the far corner of the selection.
    pub(super) fn extend_to(&mut self, position: GridPosition) {
        self.selection.reach = position.within(self.last_position());
        self.reveal = Some(self.address_at(position));
    }

    /// Scrolls nowhere.
    pub(super) fn select(&mut self, from: GridPosition, to: GridPosition) {
        self.move_to(from);
        self.extend_to(to);
        self.reveal = None;
    }

    pub(super) fn reveal_cursor(&mut self) {
        self.reveal = Some(self.address_at(self.cursor()));
    }

    pub(super) fn selected_addresses(&self) -> SelectedAddresses {
        let rows = self.selection.all_lines(&self.view).into_iter().filter_map(|line| self.view.id(line));
        SelectedAddresses {
            reach: self.address_at(self.selection.reach),
            as_rows: self.selection.as_rows,
            rows: rows.collect(),
            reveal: self.reveal,
        }
    }

    /// Selects the same records again, and none that has come between them.
    pub(super) fn reselect(&mut self, SelectedAddresses { reach, as_rows, rows, reveal }: SelectedAddresses) {
        let (rows, reach) = (foldhash::HashSet::from_iter(rows), self.position_of(reach));
        self.selection = Selection { reach, as_rows, ..Selection::only(self.cursor()) };

        let is_old = |line| self.view.id(line).is_some_and(|id| rows.contains(&id));
        let still_shown = rows.iter().filter(|id| self.view.line(**id).is_some()).count();
        if still_shown > 0
            && (self.selection.lines().count() != still_shown || !self.selection.lines().into_iter().all(is_old))
        {
            self.selection.reach.line = self.cursor().line;
            self.selection.picked = rows;
        }
        self.reveal = reveal;
    }

    /// Follows the document and the query, keeping the cursor on its record and its column.
    pub(super) fn sync(&mut self) {
        let (before, lines) = (self.cursor(), self.view.len());
        let row = self.view.id(before.line);
        let column = self.sync_columns();
        self.view.update(self.store.document());
        self.object_fills_window &= !self.view.is_empty();

        let line = row.and_then(|id| self.view.line(id)).unwrap_or(before.line);
        let slot = self.columns.slot_near(column);
        let cursor = GridPosition { line, slot }.within(self.last_position());
        if cursor != before || lines != self.view.len() {
            self.selection = Selection::only(cursor);
            self.reveal_cursor();
        }
        self.selection.reach = self.selection.reach.within(self.last_position());
        self.sync_draft();
    }

    /// Returns where the current column now is, or else the one that has taken its place.
    fn sync_columns(&mut self) -> usize {
        let mut current = self.columns.get(self.cursor().slot).unwrap_or(0);
        let document = self.store.document();
        if self.synced.replace(document.revision()) != Some(document.revision()) {
            let names = document.sheet().column_names();
            let by_id = self.ids.get(current).and_then(|id| document.sheet().column(*id));
            // A reload makes a column that was not saved yet afresh.
            let by_name = || names.iter().position(|name| Some(name) == self.names.get(current));
            current = by_id.or_else(by_name).unwrap_or(current);
            self.names = names;
            self.ids = document.sheet().column_ids().to_vec();
        }

        let is_shown = |column: &usize| !self.layout.hidden.contains(&self.names[*column]);
        self.columns = ShownColumns::new((0..self.names.len()).filter(is_shown).collect());
        current
    }

    /// The form always has a draft of its current field. An untouched one lasts until its own field changes.
    fn sync_draft(&mut self) {
        let (current, document) = (self.address_at(self.cursor()), self.store.document());
        self.draft.take_if(|draft| !draft.follow(document, current));

        if let Some(index) = self.index().filter(|_| self.mode == Mode::Form && self.draft.is_none()) {
            let column = self.column();
            self.draft = Some(Draft::of(document, index, column, first_part(document, index, column)));
        }
    }
}
