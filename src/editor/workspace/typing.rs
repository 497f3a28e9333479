//! Beginning, changing and ending a draft.

use super::Workspace;
use super::draft::{Draft, Range, first_part};
use crate::base::text::{count, quoted};
use crate::document::Edit;
use crate::editor::command::{Finish, Mode, Motion, Part, Selecting, Typed, Typing};

impl Workspace {
    /// Whether there is text that has been typed and not committed.
    pub fn is_typing(&self) -> bool {
        self.draft.as_ref().is_some_and(Draft::is_changed)
    }

    pub(in crate::editor) fn type_in(&mut self, typing: Typing) {
        if !self.shows_cells() {
            return;
        }
        match typing {
            Typing::Replace => self.begin_replacing(),
            Typing::Begin(part) => self.begin(part),
            Typing::BeginInBar { caret } => self.begin_in_bar(caret),
            Typing::Text(typed) => self.take_text(typed),
            Typing::LeaveByArrows(leaves) => self.leave_by_arrows(leaves),
            Typing::Finish(finish) => self.finish(finish),
            Typing::Cancel => self.draft = None,
            Typing::FillRange => self.fill_range(),
            Typing::PickCompletion(step) => self.pick_completion(step),
            Typing::TakeCompletion(completion) => self.take_completion(completion),
            Typing::CloseCompletions => self.close_completions(),
            Typing::InsertLink { link, replacing } => self.insert_link(&link, replacing),
        }
    }

    /// Starts on the current cell, keeping its text.
    pub(super) fn begin(&mut self, part: Part) {
        self.commit();
        let Some(index) = self.index() else { return };
        let mut draft = Draft::of(self.document(), index, self.column(), part);
        if self.selects_several() && self.mode == Mode::Grid {
            draft.range = Some(Range { corner: self.reach, picked: std::mem::take(&mut self.picked) });
        }
        self.draft = Some(draft);
        self.reach = self.cursor;
        self.reveal = Some(self.cursor);
    }

    fn begin_replacing(&mut self) {
        if self.view.is_empty() && !self.view.query.filters() {
            self.add_record();
        }
        self.begin(Part::Whole);
        self.rewrite_draft(|draft| {
            draft.leaves_by_arrows = true;
            draft.set_text(String::new());
        });
    }

    fn begin_in_bar(&mut self, caret: usize) {
        self.begin(Part::Whole);
        if let Some(draft) = &mut self.draft {
            draft.in_bar = true;
            draft.place_caret(caret);
        }
    }

    fn leave_by_arrows(&mut self, leaves: bool) {
        if let Some(draft) = &mut self.draft {
            draft.leaves_by_arrows = leaves && self.mode == Mode::Grid;
        }
    }

    fn take_text(&mut self, typed: Typed) {
        let Some(draft) = self.draft.as_mut().filter(|draft| draft.serial == typed.draft) else { return };
        draft.caret = typed.caret;
        draft.composing = typed.composing;
        if draft.text != typed.text {
            self.rewrite_draft(|draft| draft.text = typed.text);
        }
    }

    pub(super) fn rewrite_draft(&mut self, rewrite: impl FnOnce(&mut Draft)) {
        if let Some(draft) = &mut self.draft {
            rewrite(draft);
            draft.check(self.store.document());
        }
    }

    pub(in crate::editor) fn commit(&mut self) {
        let Some(draft) = self.draft.take().filter(Draft::is_changed) else { return };
        let document = self.document();
        let Some(index) = document.checker().position(draft.id) else { return };
        let (width, name) = (document.sheet().width(), quoted(&document.schema().field(draft.column).name));

        self.store.apply(draft.edit(document, index));
        let added = self.document().sheet().width().saturating_sub(width);
        if added > 0 {
            self.say(format!("Added {} for {name} to the sheet.", count(added, "column")));
        }
        self.sync();
        self.draft = None;
    }

    pub(in crate::editor) fn journal_typing(&mut self) {
        self.store.note_typing(self.draft.as_ref().and_then(|draft| draft.pending.as_ref()));
    }

    fn finish(&mut self, finish: Finish) {
        let Some(draft) = &mut self.draft else { return };
        let had_text = !draft.text.is_empty() || draft.picked.is_some();
        draft.accept_picked();

        let (Finish::Enter { backwards } | Finish::Tab { backwards }) = finish;
        let step = if backwards { -1 } else { 1 };
        match (draft.part, finish) {
            (Part::Value(_), Finish::Enter { .. }) if had_text => return self.commit(),
            (Part::LinkText, _) if !backwards => self.begin(Part::LinkAddress),
            (Part::LinkAddress, _) if backwards => self.begin(Part::LinkText),
            _ if self.mode == Mode::Form => self.go(Selecting::Move(Motion::Fields(step))),
            (_, Finish::Enter { .. }) => self.go(Selecting::Move(Motion::Entry(step))),
            (_, Finish::Tab { .. }) => self.go(Selecting::Move(Motion::Cells(step))),
        }

        // Only the form has a draft by now. As in any form, typing replaces what the box holds.
        if let Some(draft) = &mut self.draft {
            draft.select_text();
        }
    }

    fn fill_range(&mut self) {
        let Some(mut draft) = self.draft.take_if(|draft| draft.is_over_a_range()) else { return };
        draft.accept_picked();
        let Some(Range { corner, picked }) = draft.range else { return };
        self.select(self.cursor, corner);
        self.picked = picked;
        let selection = self.selection();
        self.apply(Edit::cells("filling", selection.cells().map(|(row, column)| (row, column, draft.text.clone()))));
    }

    /// Going up from the first completion leaves the list.
    fn pick_completion(&mut self, step: isize) {
        let Some(draft) = self.draft.as_mut().filter(|draft| !draft.completions.is_empty()) else { return };
        let next = match draft.picked {
            Some(picked) => picked.checked_add_signed(step),
            None => Some(0),
        };
        draft.picked = next.map(|next| next.min(draft.completions.len() - 1));
    }

    fn take_completion(&mut self, completion: usize) {
        if let Some(draft) = &mut self.draft {
            draft.accept(completion);
        }
        self.commit();
    }

    fn close_completions(&mut self) {
        if let Some(draft) = &mut self.draft {
            draft.completions.clear();
            draft.picked = None;
        }
    }

    /// Opens the whole list of what the field can hold.
    pub(in crate::editor) fn open_picker(&mut self) {
        if self.draft.is_none() {
            self.begin(Part::Whole);
        }
        let (Some(index), Some(draft)) = (self.index(), &mut self.draft) else { return };
        let document = self.store.document();
        draft.complete(document, index, true);

        if draft.completions.is_empty() {
            self.say("This field has no list to pick from.");
        } else if !draft.is_changed() && !document.schema().field(draft.column).repeats() {
            draft.select_text();
        }
    }

    /// The form always has a draft of its current field. An untouched one is dropped when the sheet changes under it.
    pub(super) fn sync_draft(&mut self) {
        let revision = self.document().revision();
        self.draft.take_if(|draft| !draft.is_changed() && draft.revision != revision);

        if let Some(index) = self.index().filter(|_| self.mode == Mode::Form && self.draft.is_none()) {
            let (document, column) = (self.document(), self.column());
            self.draft = Some(Draft::of(document, index, column, first_part(document, index, column)));
        }
    }
}
