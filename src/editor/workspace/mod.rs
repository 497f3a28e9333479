//! An open sheet as the user has it before them: the view, the columns, the cursor and what is being typed.

mod bulk;
mod changing;
mod clipboard;
mod columns;
mod draft;
mod facets;
mod linking;
mod marks;
mod moving;
mod rows;
mod salvaging;
mod selection;
mod transforms;
mod typing;
mod viewing;

pub use bulk::Replacement;
pub use draft::{Draft, first_part, link_parts};
pub use facets::{Browsing, Counted, FacetCounts, FieldCounts};
pub use linking::{LinksAtHand, with_links_as_text};
pub use marks::Mark;

use super::command::{Mode, Spot};
use super::settings::{self, Remembered};
use super::storage::Store;
use super::{Action, Memo, Needs, News};
use crate::base::failure::Failure;
use crate::document::{Direction, Document, Edit, Place, Remark};
use crate::edits::blocks;
use crate::sheet::{Row, RowId};
use crate::view::{Line, View};
use std::path::Path;

pub struct Workspace {
    pub(super) store: Store,
    pub news: Vec<News>,
    /// News whose offer has been taken up. It is told again if that is undone.
    salvaged: Vec<Remark>,
    pub view: View,
    pub layout: Remembered,
    pub mode: Mode,
    pub shows_problems: bool,
    pub object_fills_window: bool,

    /// Every column's name, told apart where it repeats.
    pub names: Vec<String>,
    /// The sheet's columns that are not hidden.
    pub columns: Vec<usize>,
    /// The revision that `names` were taken from.
    synced: Option<u64>,

    pub cursor: Spot,
    /// The corner of the selection opposite the cursor.
    reach: Spot,
    /// The selection was made as rows, so it takes in their hidden cells too.
    as_rows: bool,
    /// Rows selected besides those from the cursor to `reach`.
    picked: foldhash::HashSet<RowId>,
    tab_run: Option<moving::TabRun>,
    pub draft: Option<Draft>,

    /// The editor takes each of these three after every command.
    pub(super) reveal: Option<Spot>,
    pub(super) notice: Option<String>,
    pub(super) large_edit: Option<Edit>,

    alike: Memo<bulk::AlikeKey, Vec<usize>>,
}

impl Workspace {
    pub(super) fn new(store: Store, layout: Remembered, news: Vec<News>) -> Self {
        let mut work = Self {
            store,
            layout,
            news,
            salvaged: Vec::new(),
            view: View::default(),
            mode: Mode::Grid,
            shows_problems: false,
            object_fills_window: false,
            names: Vec::new(),
            columns: Vec::new(),
            synced: None,
            cursor: Spot::default(),
            reach: Spot::default(),
            as_rows: false,
            picked: Default::default(),
            tab_run: None,
            draft: None,
            reveal: None,
            notice: None,
            large_edit: None,
            alike: Memo::default(),
        };
        work.sync();
        let first = work.document().sheet().records().next().map(|(index, _)| index);
        work.go_to(Place { row: first, column: None });
        work
    }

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

    /// The current column.
    pub fn column(&self) -> usize {
        self.columns[self.cursor.slot]
    }

    /// The index in the sheet of the row on a line.
    pub fn index_at(&self, line: usize) -> Option<usize> {
        self.document().checker().position(self.view.id(Line(line))?)
    }

    /// The index of the current row.
    pub fn index(&self) -> Option<usize> {
        self.index_at(self.cursor.line)
    }

    pub fn row(&self) -> Option<&Row> {
        self.document().row(self.view.id(Line(self.cursor.line))?)
    }

    pub fn hidden_columns(&self) -> usize {
        self.names.len().saturating_sub(self.columns.len())
    }

    pub fn last_spot(&self) -> Spot {
        Spot { line: self.view.len().saturating_sub(1), slot: self.columns.len() - 1 }
    }

    /// The indexes of the rows that the filter lets through.
    pub fn rows_shown(&self) -> Vec<usize> {
        self.view.passing(self.document())
    }

    /// Whether the user can see which cell is the current one.
    pub fn shows_cells(&self) -> bool {
        matches!(self.mode, Mode::Grid | Mode::Form) && !self.object_fills_window
    }

    pub fn can(&self, action: Action) -> bool {
        let (document, query) = (self.document(), &self.view.query);
        match action {
            _ if action.needs() == Needs::Record && self.view.is_empty() => false,
            _ if action.needs_cells_shown() && !self.shows_cells() => false,
            _ if action.changes_the_sheet_at_once() && self.object_fills_window => false,
            Action::SelectAll => matches!(self.mode, Mode::Grid | Mode::Gallery),
            Action::Undo => document.next(Direction::Undo).is_some() || self.is_typing(),
            Action::Redo => document.next(Direction::Redo).is_some(),
            Action::Unsort | Action::KeepOrder | Action::ThenUp | Action::ThenDown => !query.sort.is_empty(),
            Action::MoveUp | Action::MoveDown => query.sort.is_empty() && self.picked.is_empty(),
            Action::ShowColumns => self.hidden_columns() > 0,
            Action::HideColumns | Action::DeleteColumns => self.slots().count() < self.columns.len(),
            Action::Unfreeze => self.layout.frozen != Some(0),
            Action::ClearFilters => query.filters(),
            Action::AddMissingColumns => !blocks::missing_columns(document).is_empty(),
            Action::PublishProfile => !document.schema().profile().fields.is_empty(),
            Action::Versions | Action::FileForm => document.source().is_some(),
            _ => true,
        }
    }

    /// The choices to make again when this sheet is next opened.
    pub(super) fn remembered(&self) -> Remembered {
        let options = self.document().options();
        let whole = |name: &String| {
            let is_file = name.contains('.') && Path::new(name).is_file();
            if is_file { settings::key(name.as_ref()) } else { name.clone() }
        };
        Remembered {
            objects: options.objects.as_deref().map(settings::key),
            profile: options.profile.as_ref().map(whole),
            encoding: options.read.charset.map(|charset| charset.name()),
            delimiter: options.read.delimiter,
            ..self.layout.clone()
        }
    }

    /// Follows the document and the query, keeping the cursor on its record and its column.
    pub(super) fn sync(&mut self) {
        let id = self.view.id(Line(self.cursor.line));
        let column = self.columns.get(self.cursor.slot).copied();
        let lines = self.view.len();

        self.sync_columns();
        self.view.update(self.store.document());
        self.choose_first_facets();
        self.object_fills_window &= !self.view.is_empty();

        let last = self.last_spot();
        let line = id.and_then(|id| self.view.line(id)).map_or(self.cursor.line, |line| line.0);
        let slot = column.map_or(0, |column| self.columns.partition_point(|other| *other < column));
        let cursor = Spot { line, slot }.within(last);
        if cursor != self.cursor || lines != self.view.len() {
            self.select_only(cursor);
            self.reveal = Some(cursor);
        }
        self.reach = self.reach.within(last);
        self.sync_draft();
    }

    fn sync_columns(&mut self) {
        let revision = self.document().revision();
        if self.synced.replace(revision) != Some(revision) {
            let names = self.document().sheet().column_names();
            let before = std::mem::replace(&mut self.names, names);
            self.follow_columns(&before);
        }

        let is_shown = |column: &usize| !self.layout.hidden.contains(&self.names[*column]);
        self.columns = (0..self.names.len()).filter(is_shown).collect();
        if self.columns.is_empty() {
            self.columns.push(0);
        }
    }

    /// A query names columns by position, so it must follow them when they move.
    fn follow_columns(&mut self, before: &[String]) {
        if before == self.names {
            return;
        }
        let moved = |column: usize| self.names.iter().position(|name| Some(name) == before.get(column));
        let renamed_in_place = |column: usize| (before.len() == self.names.len()).then_some(column);
        self.view.follow_columns(|column| moved(column).or_else(|| renamed_in_place(column)));
    }

    fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }
}
