//! An open document as the window shows it: the view, the columns and the cursor.

use super::draft::Draft;
use super::settings::Remembered;
use super::widgets::Mark;
use crate::document::view::{Line, Query, View};
use crate::document::{Document, Edit, Place};
use crate::rules::Finding;
use crate::sheet::{Row, RowId};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Grid,
    Form,
    Gallery,
    Overview,
}

/// A place in the grid: a line of the view, and a position among the columns shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub line: usize,
    pub slot: usize,
}

/// A value worked out from the document, kept until its key changes.
pub struct Memo<Key, Value>(Option<(Key, Rc<Value>)>);

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Memo<Key, Value> {
    pub fn get(&mut self, key: Key, make: impl FnOnce() -> Value) -> Rc<Value> {
        if self.0.as_ref().is_none_or(|(known, _)| *known != key) {
            self.0 = Some((key, Rc::new(make())));
        }
        self.0.as_ref().map(|(_, value)| value.clone()).expect("it was just made")
    }
}

pub struct Workspace {
    pub document: Document,
    pub view: View,
    pub layout: Remembered,
    pub mode: Mode,
    /// Every column's name, told apart where it repeats.
    pub names: Vec<String>,
    /// The sheet's columns that are not hidden.
    pub columns: Vec<usize>,
    pub cursor: Spot,
    /// The corner of the selection opposite the cursor.
    pub reach: Spot,
    /// The selection was made as rows, so it takes in their hidden cells too.
    pub as_rows: bool,
    /// Rows selected besides those from the cursor to `reach`.
    pub picked: foldhash::HashSet<RowId>,
    pub draft: Option<Draft>,
    /// A spot to scroll into view at the next frame.
    pub reveal: Option<Spot>,
    pub shows_problems: bool,
    /// What the reader of the file wants the user to know, until it is dismissed.
    pub remarks: Vec<String>,
    /// For the status bar, which takes it at the end of the frame.
    pub notice: Option<String>,
    /// The control that stands for the current cell, while it has the keyboard.
    pub focus: Option<egui::Id>,
    pub page_lines: usize,
    pub gallery_columns: usize,
    pub grid: super::grid::State,
    pub memos: super::panels::Memos,
    /// Waits for the end of the frame, to be made off the drawing thread.
    pub large_edit: Option<Edit>,
    /// The revision that `names` were taken from.
    synced: Option<u64>,
}

impl Workspace {
    pub fn new(document: Document, layout: Remembered, remarks: Vec<String>) -> Self {
        let mut work = Self {
            document,
            layout,
            remarks,
            view: View::default(),
            mode: Mode::Grid,
            names: Vec::new(),
            columns: Vec::new(),
            cursor: Spot::default(),
            reach: Spot::default(),
            as_rows: false,
            picked: Default::default(),
            draft: None,
            reveal: Some(Spot::default()),
            shows_problems: false,
            notice: None,
            focus: None,
            page_lines: 10,
            gallery_columns: 1,
            grid: Default::default(),
            memos: Default::default(),
            large_edit: None,
            synced: None,
        };
        work.sync();
        let first = work.document.sheet().records().next().map(|(index, _)| index);
        work.go_to(Place { row: first, column: None });
        work
    }

    pub fn remembered(&self) -> Remembered {
        let options = self.document.options();
        let whole = |name: &String| {
            if std::path::Path::new(name).is_file() { super::settings::key(name.as_ref()) } else { name.clone() }
        };
        Remembered {
            objects: options.objects.as_deref().map(super::settings::key),
            profile: options.profile.as_ref().map(|name| if name.contains('.') { whole(name) } else { name.clone() }),
            encoding: options.read.charset.map(|charset| charset.name()),
            delimiter: options.read.delimiter,
            ..self.layout.clone()
        }
    }

    /// Follows the document and the query, keeping the cursor on its record and its column.
    pub fn sync(&mut self) {
        let (id, column, lines) =
            (self.view.id(Line(self.cursor.line)), self.columns.get(self.cursor.slot).copied(), self.view.len());
        if self.synced.replace(self.document.revision()) != Some(self.document.revision()) {
            let before = std::mem::replace(&mut self.names, self.document.sheet().column_names());
            self.follow_columns(&before);
        }
        self.view.update(&self.document);
        self.columns =
            (0..self.names.len()).filter(|column| !self.layout.hidden.contains(&self.names[*column])).collect();
        if self.columns.is_empty() {
            self.columns.push(0);
        }
        let last = Spot { line: self.view.len().saturating_sub(1), slot: self.columns.len() - 1 };
        let line = id.and_then(|id| self.view.line(id)).map_or(self.cursor.line.min(last.line), |line| line.0);
        let slot = column.map_or(0, |column| self.columns.partition_point(|other| *other < column).min(last.slot));
        if (Spot { line, slot }) != self.cursor || lines != self.view.len() {
            self.cursor = Spot { line, slot };
            (self.reach, self.reveal, self.as_rows) = (self.cursor, Some(self.cursor), false);
            self.picked.clear();
        }
        self.reach = Spot { line: self.reach.line.min(last.line), slot: self.reach.slot.min(last.slot) };
        self.sync_draft();
    }

    /// A query names columns by position, so it must follow them when they move.
    fn follow_columns(&mut self, before: &[String]) {
        if before == self.names {
            return;
        }
        let renamed_in_place = |column: usize| (before.len() == self.names.len()).then_some(column);
        let now = |column: usize| {
            self.names.iter().position(|name| Some(name) == before.get(column)).or_else(|| renamed_in_place(column))
        };
        self.view.follow_columns(now);
    }

    pub fn has_keyboard(&self, ctx: &egui::Context) -> bool {
        ctx.memory(|memory| memory.focused())
            .is_none_or(|focused| Some(focused) == self.focus || focused == super::editor::id())
    }

    pub fn is_modified(&self) -> bool {
        self.document.is_modified() || self.draft.as_ref().is_some_and(Draft::is_changed)
    }

    pub fn column(&self) -> usize {
        self.columns[self.cursor.slot]
    }

    pub fn index_at(&self, line: usize) -> Option<usize> {
        self.document.checker().position(self.view.id(Line(line))?)
    }

    pub fn index(&self) -> Option<usize> {
        self.index_at(self.cursor.line)
    }

    pub fn row(&self) -> Option<&Row> {
        self.document.row(self.view.id(Line(self.cursor.line))?)
    }

    /// A row's findings, with the cell being typed taken as it stands.
    pub fn findings(&self, id: RowId) -> &[Finding] {
        self.draft
            .as_ref()
            .filter(|draft| draft.id == id && draft.is_changed())
            .map_or_else(|| self.document.checker().of_row(id), |draft| &draft.findings)
    }

    pub fn mark_of(&self, id: RowId, finding: &Finding) -> Mark {
        match self.document.is_to_do(id, finding) {
            true if finding.rule == crate::profile::Rule::Required => Mark::ToDo,
            true => Mark::Note,
            false => finding.severity.into(),
        }
    }

    /// The worst mark of a row, or of one of its cells.
    pub fn mark(&self, id: RowId, column: Option<usize>) -> Mark {
        let findings = self.findings(id).iter().filter(|finding| column.is_none() || finding.column == column);
        findings.map(|finding| self.mark_of(id, finding)).max().unwrap_or(Mark::Fine)
    }

    /// What a screen reader says for a cell.
    pub fn spoken(&self, index: usize, column: usize) -> String {
        let row = &self.document.sheet().rows()[index];
        let findings = self.findings(row.id).iter().filter(|finding| finding.column == Some(column));
        let findings = findings.map(|finding| {
            format!(". {}: {}", crate::text::capitalise(self.mark_of(row.id, finding).word()), finding.message)
        });
        let value = Some(crate::text::excerpt(row.cell(column), 300))
            .filter(|value| !value.is_empty())
            .unwrap_or("blank".into());
        format!("Row {}, {}: {value}{}", index + 1, self.names[column], findings.collect::<String>())
    }

    pub fn hidden_columns(&self) -> usize {
        self.names.len().saturating_sub(self.columns.len())
    }

    /// Shows a place in the sheet, lifting whatever filter, fold or hidden column is in the way.
    pub fn go_to(&mut self, place: Place) {
        self.commit();
        let (sheet, body) = (self.document.sheet(), self.document.sheet().body());
        let id = place
            .row
            .filter(|row| *row >= body.start && !body.is_empty())
            .map(|row| sheet.rows()[row.min(body.end - 1)].id);
        let column = place.column.map(|column| column.min(self.names.len() - 1));
        column.into_iter().for_each(|column| {
            self.layout.hidden.remove(&self.names[column]);
        });
        let lifts: [fn(&mut Query); 2] =
            [|query| query.folded.clear(), |query| *query = Query { sort: query.sort.clone(), ..Query::default() }];
        for lift in lifts {
            self.sync();
            if id.is_some_and(|id| self.view.line(id).is_none()) {
                lift(&mut self.view.query);
            }
        }
        self.sync();
        let line = id.and_then(|id| self.view.line(id)).map_or(self.cursor.line, |line| line.0);
        self.move_to(
            Spot {
                line,
                slot: column.and_then(|column| self.columns.binary_search(&column).ok()).unwrap_or(self.cursor.slot),
            },
            false,
        );
    }

    /// The caller has committed any draft before working out the edit.
    pub fn apply(&mut self, edit: Edit) -> bool {
        self.draft = None;
        if let Some(earlier) = self.large_edit.take() {
            self.document.apply(earlier);
        }
        if super::large_edit::cells_in(&edit).is_some() {
            self.large_edit = Some(edit);
            return true;
        }
        let changed = self.document.apply(edit);
        self.sync();
        changed
    }

    /// Commits what is being typed, and then applies an edit worked out from the result.
    pub fn change(&mut self, make: impl FnOnce(&Self) -> Edit) -> bool {
        self.commit();
        self.apply(make(self))
    }

    /// Goes to the next or previous cell with an error or a warning, round the rows shown.
    pub fn go_to_problem(&mut self, forward: bool) -> bool {
        self.commit();
        let (count, here) = (self.view.len(), (self.cursor.line, self.column()));
        let in_line = |step: usize| {
            let line = if forward { here.0 + step } else { here.0 + count * 2 - step } % count.max(1);
            let findings = self
                .findings(self.view.id(Line(line))?)
                .iter()
                .filter(|finding| finding.severity > crate::profile::Severity::Note);
            let columns = findings
                .map(|finding| finding.column.unwrap_or(0))
                .filter(|column| step > 0 || if forward { *column > here.1 } else { *column < here.1 });
            Some(Place { column: Some(if forward { columns.min() } else { columns.max() }?), row: self.index_at(line) })
        };
        (0..=count).find_map(in_line).map(|place| self.go_to(place)).is_some()
    }
}
