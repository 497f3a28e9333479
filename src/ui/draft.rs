//! The text being typed. It lives here rather than in a widget, which would lose it on scrolling away.

use super::workspace::{Mode, Spot, Workspace};
use crate::document::complete::{Completer, Offer};
use crate::document::{Document, Edit};
use crate::profile::Syntax;
use crate::rules::{Finding, links};
use crate::sheet::{Change, RowId};
use crate::text::{count, quoted};

/// Which part of a field is being typed. The grid always takes a whole cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// One of a field's values; one past the last is a new one.
    Value(usize),
    LinkText,
    LinkAddress,
}

pub struct Draft {
    pub id: RowId,
    pub column: usize,
    pub part: Part,
    pub text: String,
    original: String,
    /// A whole link picked from a list, which stands in for both of its parts until more is typed.
    picked_link: Option<(String, String)>,
    /// Typing replaced the cell, so arrow keys leave it rather than move within it.
    pub replaces: bool,
    /// The far corner and the picked rows of what was selected when typing began.
    range: Option<(Spot, foldhash::HashSet<RowId>)>,
    pub in_bar: bool,
    /// In bytes.
    pub caret: usize,
    /// The editor must move its own caret to `caret`.
    pub place_caret: bool,
    /// With `place_caret`: everything before the caret is selected, so that typing replaces it.
    pub select: bool,
    pub composing: bool,
    /// The whole row's findings, as they would be if this were committed.
    pub findings: Vec<Finding>,
    pub offers: Vec<Offer>,
    pub picked: Option<usize>,
    completer: Option<Completer>,
    checked: String,
    revision: u64,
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
        _ if bound.columns.len() > 1 => Part::Value(document.values(index, column).len()),
        Syntax::Link if link_parts(document.sheet().cell(index, column)).is_some() => Part::LinkText,
        Syntax::Prose | Syntax::Link => Part::Whole,
        _ if bound.base.field.repeats() => Part::Value(document.values(index, column).len()),
        _ => Part::Whole,
    }
}

impl Draft {
    pub fn is_changed(&self) -> bool {
        self.text != self.original || self.picked_link.is_some()
    }

    pub fn is_over_a_range(&self) -> bool {
        self.range.is_some()
    }

    pub fn set_text(&mut self, text: String, caret: usize) {
        (self.text, self.caret, self.place_caret) = (text, caret, true);
    }

    pub fn insert(&mut self, text: &str) {
        let at = self.text.floor_char_boundary(self.caret);
        self.set_text([&self.text[..at], text, &self.text[at..]].concat(), at + text.len());
    }

    pub fn accept(&mut self, offer: usize) {
        let Some(Offer { text, .. }) = self.offers.get(offer).cloned() else { return };
        let link = link_parts(&text).filter(|_| matches!(self.part, Part::LinkText | Part::LinkAddress));
        let shown = link.map(|(text, address)| if self.part == Part::LinkText { text } else { address });
        self.picked_link = shown.clone().map(|shown| (shown, text.clone()));
        let text = shown.unwrap_or(text);
        self.set_text(text.clone(), text.len());
    }

    fn edit(&self, document: &Document, index: usize) -> Edit {
        let (cell, field) = (document.sheet().cell(index, self.column), document.schema().field(self.column));
        let link = |text: &str, address: &str| match self.picked_link.as_ref().filter(|(shown, _)| *shown == self.text)
        {
            Some((_, whole)) => whole.clone(),
            None if text.is_empty() && address.is_empty() => String::new(),
            None => links::write(address.trim(), text, field.single_quoted_links),
        };
        let (text, address) = link_parts(cell).unwrap_or_default();
        match self.part {
            Part::Whole => document.type_in(index, self.column, &self.text),
            Part::LinkText => document.type_in(index, self.column, &link(&self.text, &address)),
            Part::LinkAddress => document.type_in(index, self.column, &link(&text, &self.text)),
            Part::Value(position) => {
                let typed = document
                    .schema()
                    .items(document.schema().bound(self.column), &self.text)
                    .values()
                    .map(str::to_owned);
                document.replace_value(index, self.column, position, typed.collect())
            }
        }
    }

    fn offer(&mut self, document: &Document, index: usize, everything: bool) {
        let completer = self.completer.get_or_insert_with(|| Completer::new(document, index, self.column));
        let row = &document.sheet().rows()[index];
        // In the form a value is typed alone, but which rules apply depends on those before it.
        let before = if let Part::Value(position) = self.part {
            document.values(index, self.column).into_iter().take(position).collect()
        } else {
            Vec::new()
        };
        let separator = document.schema().items(document.schema().bound(self.column), "").separator;
        let prefix: String = before.iter().filter_map(|value| Some(format!("{value}{} ", separator?))).collect();
        self.offers = completer.offers(
            document,
            row,
            self.column,
            &format!("{prefix}{}", self.text),
            prefix.len() + self.caret,
            everything,
        );
        self.offers
            .iter_mut()
            .for_each(|offer| offer.text = offer.text.strip_prefix(&prefix).unwrap_or(&offer.text).to_owned());
        self.picked = (everything && !self.offers.is_empty())
            .then(|| self.offers.iter().position(|offer| offer.text == self.text).unwrap_or(0));
    }
}

impl Workspace {
    /// Starts on the current cell, keeping its text unless `typed` replaces it.
    pub fn begin(&mut self, part: Part, typed: Option<&str>) {
        self.commit();
        let Some(index) = self.index() else { return };
        let (column, cell) = (self.column(), self.document.sheet().cell(index, self.column()));
        let original = match (part, link_parts(cell).unwrap_or_default()) {
            (Part::Whole, _) => cell.to_owned(),
            (Part::Value(position), _) => {
                self.document.values(index, column).into_iter().nth(position).unwrap_or_default()
            }
            (Part::LinkText, (text, _)) | (Part::LinkAddress, (_, text)) => text,
        };
        let text = typed.map_or_else(|| original.clone(), str::to_owned);
        self.draft = Some(Draft {
            id: self.document.sheet().rows()[index].id,
            caret: text.len(),
            checked: original.clone(),
            replaces: typed.is_some(),
            revision: self.document.revision(),
            picked_link: None,
            range: (self.selects_several() && self.mode == Mode::Grid)
                .then(|| (self.reach, std::mem::take(&mut self.picked))),
            in_bar: false,
            place_caret: true,
            select: false,
            composing: false,
            findings: Vec::new(),
            offers: Vec::new(),
            picked: None,
            completer: None,
            column,
            part,
            text,
            original,
        });
        (self.reach, self.reveal) = (self.cursor, Some(self.cursor));
        self.check_draft();
    }

    pub fn commit(&mut self) {
        let Some(draft) = self.draft.take().filter(Draft::is_changed) else { return };
        if let Some(index) = self.document.checker().position(draft.id) {
            let (width, name) =
                (self.document.sheet().width(), self.document.schema().field(draft.column).name.clone());
            self.document.apply(draft.edit(&self.document, index));
            let added = self.document.sheet().width().saturating_sub(width);
            if added > 0 {
                self.notice = Some(format!("Added {} for {} to the sheet.", count(added, "column"), quoted(&name)));
            }
            self.sync();
            self.draft = None;
        }
    }

    /// Puts what is being typed in every cell that was selected.
    pub fn fill_range(&mut self) {
        let Some(Draft { range: Some((corner, picked)), text, .. }) =
            self.draft.take_if(|draft| draft.is_over_a_range())
        else {
            return;
        };
        self.select(self.cursor, corner);
        self.picked = picked;
        let cells: Vec<_> = self.selection().cells().map(|(row, column)| (row, column, text.clone())).collect();
        self.apply(Edit::cells("filling", cells));
    }

    /// Adds a link to what is being typed, or to the end of the cell. The form's link boxes hold only one.
    pub fn insert_link(&mut self, link: &str) {
        match self.draft.as_mut() {
            Some(draft) if matches!(draft.part, Part::LinkText | Part::LinkAddress) => self.put(self.column(), link),
            Some(draft) => draft.insert(link),
            None => {
                self.begin(Part::Whole, None);
                let schema = self.document.schema();
                let Some(draft) = self.draft.as_mut() else { return };
                let separator = schema.items(schema.bound(draft.column), &draft.text).separator.unwrap_or("");
                let gap = if draft.text.is_empty() { String::new() } else { format!("{separator} ") };
                draft.insert(&(gap + link));
            }
        }
    }

    /// The form always has a draft of its current field. An untouched one is dropped when the sheet changes under it.
    pub(super) fn sync_draft(&mut self) {
        self.draft.take_if(|draft| !draft.is_changed() && draft.revision != self.document.revision());
        if let Some(index) = self.index().filter(|_| self.mode == Mode::Form && self.draft.is_none()) {
            let (reveal, reach) = (self.reveal, self.reach);
            self.begin(first_part(&self.document, index, self.column()), None);
            (self.reveal, self.reach) = (reveal, reach);
        }
    }

    /// Checks what has been typed since the last call, and finds what to offer. Returns whether there was any.
    pub fn check_draft(&mut self) -> bool {
        let Some(draft) = self.draft.as_mut().filter(|draft| draft.text != draft.checked) else { return false };
        let Some(index) = self.document.checker().position(draft.id) else { return false };
        draft.checked.clone_from(&draft.text);
        let (sheet, mut row) = (self.document.sheet(), self.document.sheet().rows()[index].clone());
        match &draft.edit(&self.document, index).changes[..] {
            [Change::Set(cells)] => {
                cells.iter().filter(|(at, ..)| *at == index).for_each(|(_, column, text)| row = row.with(*column, text))
            }
            // The value needs a column that is not there yet; it is judged as if it shared the field's first.
            _ => row = row.with(draft.column, &format!("{}; {}", row.cell(draft.column), draft.text)),
        }
        draft.findings = self.document.checker().check_draft(sheet, &row);
        draft.offer(&self.document, index, false);
        true
    }

    /// Opens the whole list of what the field can hold.
    pub fn open_picker(&mut self) -> bool {
        if self.draft.is_none() {
            self.begin(Part::Whole, None);
        }
        let Some((draft, index)) = self.index().and_then(|index| Some((self.draft.as_mut()?, index))) else {
            return false;
        };
        draft.offer(&self.document, index, true);
        if !draft.is_changed() && !draft.offers.is_empty() && !self.document.schema().field(draft.column).repeats() {
            (draft.caret, draft.place_caret, draft.select) = (draft.text.len(), true, true);
        }
        !draft.offers.is_empty()
    }

    /// Puts a whole new text in a cell of the current record. Suggestions already include what was being typed there.
    pub fn put(&mut self, column: usize, text: &str) {
        self.draft.take_if(|draft| draft.column == column);
        self.commit();
        if let Some(index) = self.index() {
            self.apply(Edit { label: "a suggestion".into(), ..self.document.type_in(index, column, text) });
        }
    }
}
