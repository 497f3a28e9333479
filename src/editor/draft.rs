//! The text being typed. It lives here rather than in a text box, which would lose it on scrolling away.

use super::address::Address;
use crate::base::text::{count, quoted};
use crate::document::{Document, Edit};
use crate::edits::{records, values};
use crate::offers::complete::{Completer, Completion};
use crate::profile::Syntax;
use crate::rules::{Finding, links};
use crate::sheet::{Change, ColumnId, RowId};
use std::sync::atomic::{AtomicU64, Ordering};

/// Which part of a field is being typed. The grid always takes a whole cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// One of a field's values; one past the last is a new one.
    Value(usize),
    LinkText,
    LinkAddress,
}

/// The text in the current cell's box, with what it would do to the record.
pub struct Draft {
    /// No other draft has the same.
    pub serial: u64,
    pub id: RowId,
    column_id: ColumnId,
    /// Where that column now is.
    pub column: usize,
    pub part: Part,
    pub text: String,
    original: String,
    field: Original,
    picked_link: Option<PickedLink>,

    /// Typing replaced the cell, so arrow keys leave it rather than move within it.
    pub leaves_by_arrows: bool,
    pub in_bar: bool,
    pub(super) range: Option<Range>,

    /// In bytes.
    pub caret: usize,
    /// Changes whenever the text box must move its own caret to `caret`.
    pub caret_serial: u64,
    /// When it does, everything before the caret is selected, so that typing replaces it.
    pub selects_all: bool,
    pub composing: bool,

    /// What committing would do, if anything.
    pending: Option<Edit>,
    /// The whole row's findings, as they would then be.
    pub(super) findings: Vec<Finding>,
    pub completions: Vec<Completion>,
    pub picked: Option<usize>,
    completer: Option<Completer>,
    /// The document's, when the draft last looked at it.
    revision: u64,
}

/// What was selected when typing began, besides the cell itself.
pub(super) struct Range {
    pub corner: Address,
    pub picked: foldhash::HashSet<RowId>,
}

/// How a record's field stood when a draft of it began.
#[derive(PartialEq)]
struct Original {
    cells: Vec<String>,
    first_part: Part,
}

impl Original {
    fn of(document: &Document, index: usize, column: usize) -> Self {
        let columns = document.schema().bound(column).columns.iter();
        Self {
            cells: columns.map(|column| document.sheet().cell(index, *column).to_owned()).collect(),
            first_part: first_part(document, index, column),
        }
    }
}

/// What a draft comes to.
pub(super) struct Commit {
    pub edit: Edit,
    pub notice: Option<String>,
}

/// A whole link picked from a list, which stands in for both of its parts until more is typed.
struct PickedLink {
    shown: String,
    whole: String,
}

fn next_serial() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

/// A link field's text and address, unless the cell holds something that two boxes cannot show.
pub fn link_parts(cell: &str) -> Option<(String, String)> {
    match links::find(cell.trim()).as_slice() {
        [] if cell.trim().is_empty() => Some(Default::default()),
        [link] if link.span.len() == cell.trim().len() && !link.text.contains('<') => {
            Some((links::unescape(link.text).into_owned(), link.address.to_owned()))
        }
        _ => None,
    }
}

/// The part of a field where typing begins in the form.
pub fn first_part(document: &Document, index: usize, column: usize) -> Part {
    let bound = document.schema().bound(column);
    match bound.base.field.syntax {
        _ if bound.columns.len() > 1 => Part::Value(values::of_field(document, index, column).len()),
        Syntax::Link if link_parts(document.sheet().cell(index, column)).is_some() => Part::LinkText,
        Syntax::Prose | Syntax::Link => Part::Whole,
        _ if bound.base.field.repeats() => Part::Value(values::of_field(document, index, column).len()),
        _ => Part::Whole,
    }
}

impl Draft {
    /// Begins with what that part of the cell holds.
    pub(super) fn of(document: &Document, index: usize, column: usize, part: Part) -> Self {
        let cell = document.sheet().cell(index, column);
        let original = match part {
            Part::Whole => cell.to_owned(),
            Part::Value(position) => {
                values::of_field(document, index, column).into_iter().nth(position).unwrap_or_default()
            }
            Part::LinkText => link_parts(cell).unwrap_or_default().0,
            Part::LinkAddress => link_parts(cell).unwrap_or_default().1,
        };
        Self {
            serial: next_serial(),
            id: document.sheet().rows()[index].id,
            column_id: document.sheet().column_ids()[column],
            field: Original::of(document, index, column),
            text: original.clone(),
            picked_link: None,
            leaves_by_arrows: false,
            in_bar: false,
            range: None,
            caret: original.len(),
            caret_serial: next_serial(),
            selects_all: false,
            composing: false,
            pending: None,
            findings: Vec::new(),
            completions: Vec::new(),
            picked: None,
            completer: None,
            revision: document.revision(),
            column,
            part,
            original,
        }
    }

    pub fn is_changed(&self) -> bool {
        self.text != self.original || self.picked_link.is_some()
    }

    pub(super) fn address(&self) -> Address {
        Address { row: Some(self.id), column: Some(self.column_id) }
    }

    /// What committing would do, if anything.
    pub(super) fn pending(&self) -> Option<&Edit> {
        self.pending.as_ref()
    }

    /// Takes account of changes to the document. Returns false for an untouched draft that they have outdated.
    pub(super) fn follow(&mut self, document: &Document, cursor: Address) -> bool {
        let is_new_revision = std::mem::replace(&mut self.revision, document.revision()) != document.revision();
        let Some((index, column)) = self.address().cell(document) else { return self.is_changed() };
        self.column = column;
        self.is_changed()
            || self.address() == cursor && (!is_new_revision || self.field == Original::of(document, index, column))
    }

    /// None if nothing was typed.
    pub(super) fn commit(self, document: &Document) -> Option<Commit> {
        let (index, column) = self.address().cell(document).filter(|_| self.is_changed())?;
        let edit = self.edit(document, index);

        let new_columns = |change: &Change| match change {
            Change::Columns(layout) => layout.iter().filter(|from| from.is_none()).count(),
            _ => 0,
        };
        let (added, name) = (edit.changes.iter().map(new_columns).sum(), &document.schema().field(column).name);
        let notice =
            (added > 0).then(|| format!("Added {} for {} to the sheet.", count(added, "column"), quoted(name)));
        Some(Commit { edit, notice })
    }

    pub fn is_over_a_range(&self) -> bool {
        self.range.is_some()
    }

    pub(super) fn is_in_a_link(&self) -> bool {
        matches!(self.part, Part::LinkText | Part::LinkAddress)
    }

    pub(super) fn place_caret(&mut self, caret: usize) {
        self.caret = caret;
        self.caret_serial = next_serial();
        self.selects_all = false;
    }

    pub(super) fn select_text(&mut self) {
        self.place_caret(self.text.len());
        self.selects_all = true;
    }

    pub(super) fn set_text(&mut self, text: String) {
        self.place_caret(text.len());
        self.text = text;
    }

    pub(super) fn insert(&mut self, text: &str) {
        let at = self.text.floor_char_boundary(self.caret);
        self.text.insert_str(at, text);
        self.place_caret(at + text.len());
    }

    pub(super) fn accept_picked(&mut self) {
        if let Some(picked) = self.picked {
            self.accept(picked);
        }
    }

    pub(super) fn accept(&mut self, completion: usize) {
        let Some(whole) = self.completions.get(completion).map(|completion| completion.text.clone()) else { return };
        self.picked_link = None;
        let Some((text, address)) = link_parts(&whole).filter(|_| self.is_in_a_link()) else {
            return self.set_text(whole);
        };
        let shown = if self.part == Part::LinkText { text } else { address };
        self.set_text(shown.clone());
        self.picked_link = Some(PickedLink { shown, whole });
    }

    fn edit(&self, document: &Document, index: usize) -> Edit {
        let (schema, column) = (document.schema(), self.column);
        match self.part {
            Part::Whole => records::type_in(document, index, column, &self.text),
            Part::LinkText | Part::LinkAddress => {
                records::type_in(document, index, column, &self.link(document, index))
            }
            Part::Value(position) => {
                let typed = schema.items(schema.bound(column), &self.text).values().map(str::to_owned);
                values::replace_value(document, index, column, position, typed.collect())
            }
        }
    }

    /// The cell's link, with this text as one of its parts.
    pub(super) fn link(&self, document: &Document, index: usize) -> String {
        if let Some(picked) = self.picked_link.as_ref().filter(|picked| picked.shown == self.text) {
            return picked.whole.clone();
        }
        let (old_text, old_address) = link_parts(document.sheet().cell(index, self.column)).unwrap_or_default();
        let (text, address) =
            if self.part == Part::LinkText { (&self.text, &old_address) } else { (&old_text, &self.text) };
        if text.is_empty() && address.is_empty() {
            return String::new();
        }
        links::write(address.trim(), text, document.schema().field(self.column).single_quoted_links)
    }

    /// Judges the text as it now stands, and finds what to offer for it.
    pub(super) fn check(&mut self, document: &Document) {
        let Some(index) = document.checker().position(self.id) else { return };
        let edit = self.edit(document, index);

        let mut row = document.sheet().rows()[index].clone();
        if let [Change::Set(cells)] = &edit.changes[..] {
            for (_, column, text) in cells.iter().filter(|(at, ..)| *at == index) {
                row = row.with(*column, text);
            }
        } else {
            // The value needs a column that is not there yet; it is judged as if it shared the field's first.
            row = row.with(self.column, &format!("{}; {}", row.cell(self.column), self.text));
        }

        self.findings = document.checker().check_draft(document.sheet(), &row);
        self.pending = self.is_changed().then_some(edit);
        self.complete(document, index, false);
    }

    /// With `everything`, the whole list, whatever has been typed.
    pub(super) fn complete(&mut self, document: &Document, index: usize, everything: bool) {
        let prefix = self.earlier_values(document, index);
        let (text, caret) = (format!("{prefix}{}", self.text), prefix.len() + self.caret);
        let completer = self.completer.get_or_insert_with(|| Completer::new(document, index, self.column));
        let row = &document.sheet().rows()[index];

        self.completions = completer.completions(document, row, self.column, &text, caret, everything);
        for completion in &mut self.completions {
            if completion.text.starts_with(&prefix) {
                completion.text.drain(..prefix.len());
            }
        }
        let present = self.completions.iter().position(|completion| completion.text == self.text);
        self.picked = if everything && !self.completions.is_empty() {
            present.or(Some(0))
        } else {
            self.completions.iter().position(|completion| completion.is_meant && self.is_changed())
        };
    }

    /// In the form a value is typed alone, but which rules apply depends on those before it.
    fn earlier_values(&self, document: &Document, index: usize) -> String {
        let schema = document.schema();
        let separator = schema.items(schema.bound(self.column), "").separator;
        let (Part::Value(position), Some(separator)) = (self.part, separator) else { return String::new() };
        values::of_field(document, index, self.column)
            .iter()
            .take(position)
            .map(|value| format!("{value}{separator} "))
            .collect()
    }
}
