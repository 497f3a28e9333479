//! Beginning a draft, changing it, and the keys that end it. The editor itself commits it.

use super::navigation::{Motion, SelectCommand};
use super::rows;
use crate::document::Edit;
use crate::editor::apply::apply;
use crate::editor::state::{Manner, Run};
use crate::editor::{Command, Draft, Mode, Part, State, Workspace, draft};

/// Works on the draft: the text being typed into the current cell.
#[derive(Clone, Debug)]
pub enum TypingCommand {
    /// Begins with nothing, to replace the cell.
    Replace,
    Begin(Part),
    BeginInBar {
        caret: usize,
    },
    /// What the text box holds now.
    Text(Typed),
    /// Whether the arrow keys leave the cell, rather than move within it.
    LeaveByArrows(bool),
    /// Takes the completion that is picked, commits, and moves on.
    Finish(Finish),
    /// Commits, and stays in the cell.
    Commit,
    Cancel,
    /// Puts the text in every cell that was selected when typing began.
    FillRange,
    /// Opens the whole list of what the field can hold.
    OpenPicker,
    PickCompletion(isize),
    TakeCompletion(usize),
    CloseCompletions,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed {
    /// Which draft the box was showing. Text meant for one that has ended goes nowhere else.
    pub draft: u64,
    pub text: String,
    /// In bytes.
    pub caret: usize,
    /// An input method has not finished a letter.
    pub composing: bool,
}

/// The keys that end a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Enter { backwards: bool },
    Tab { backwards: bool },
}

impl Run for TypingCommand {
    fn run(self, state: &mut State) {
        let Some(work) = state.work.as_mut().filter(|work| work.shows_cells()) else { return };
        match self {
            Self::Replace => begin_replacing(state),
            Self::Begin(part) => begin(work, part),
            Self::BeginInBar { caret } => begin_in_bar(work, caret),
            Self::Text(typed) => take_text(work, typed),
            Self::LeaveByArrows(leaves) => {
                if let Some(draft) = &mut work.draft {
                    draft.leaves_by_arrows = leaves && work.mode == Mode::Grid;
                }
            }
            Self::Finish(key) => finish(state, key),
            Self::Commit | Self::Cancel => discard(work),
            Self::FillRange => fill_range(state),
            Self::OpenPicker => open_picker(state),
            Self::PickCompletion(step) => pick_completion(work, step),
            Self::TakeCompletion(completion) => {
                if let Some(draft) = &mut work.draft {
                    draft.accept(completion);
                }
                state.run_next(Self::Commit);
            }
            Self::CloseCompletions => {
                if let Some(draft) = &mut work.draft {
                    draft.completions.clear();
                    draft.picked = None;
                }
            }
        }
    }

    fn manner(&self, _: &State) -> Manner {
        match self {
            Self::Replace | Self::Begin(_) | Self::BeginInBar { .. } | Self::Commit => Manner::EndsDraft,
            Self::Text(_)
            | Self::LeaveByArrows(_)
            | Self::Finish(_)
            | Self::Cancel
            | Self::FillRange
            | Self::OpenPicker
            | Self::PickCompletion(_)
            | Self::TakeCompletion(_)
            | Self::CloseCompletions => Manner::KeepsDraft,
        }
    }
}

/// Starts on the current cell, keeping its text. Any earlier draft must have been committed.
pub(super) fn begin(work: &mut Workspace, part: Part) {
    let Some(index) = work.index() else { return };
    let mut draft = Draft::of(work.document(), index, work.column(), part);
    if work.selection.is_several() && work.mode == Mode::Grid {
        let corner = work.address_at(work.selection.reach);
        draft.range = Some(draft::Range { corner, picked: std::mem::take(&mut work.selection.picked) });
    }
    work.draft = Some(draft);
    work.selection.reach = work.cursor();
    work.reveal_cursor();
}

/// For the user's own Escape, or a change of theirs that already holds the text.
pub(super) fn discard(work: &mut Workspace) {
    work.draft = None;
}

pub(super) fn rewrite(work: &mut Workspace, rewrite: impl FnOnce(&mut Draft)) {
    if let Some(draft) = &mut work.draft {
        rewrite(draft);
        draft.check(work.store.document());
    }
}

fn begin_replacing(state: &mut State) {
    if state.work().is_some_and(|work| work.view.is_empty() && !work.view.query.filters()) {
        rows::add_record(state);
    }
    state.on_sheet(|work| {
        begin(work, Part::Whole);
        rewrite(work, |draft| {
            draft.leaves_by_arrows = true;
            draft.set_text(String::new());
        });
    });
}

fn begin_in_bar(work: &mut Workspace, caret: usize) {
    begin(work, Part::Whole);
    if let Some(draft) = &mut work.draft {
        draft.in_bar = true;
        draft.place_caret(caret);
    }
}

fn take_text(work: &mut Workspace, typed: Typed) {
    let Some(draft) = work.draft.as_mut().filter(|draft| draft.serial == typed.draft) else { return };
    draft.caret = typed.caret;
    draft.composing = typed.composing;
    if draft.text != typed.text {
        rewrite(work, |draft| draft.text = typed.text);
    }
}

fn finish(state: &mut State, key: Finish) {
    let Some(Workspace { draft: Some(draft), mode, .. }) = &mut state.work else { return };
    let had_text = !draft.text.is_empty() || draft.picked.is_some();
    draft.accept_picked();

    let (Finish::Enter { backwards } | Finish::Tab { backwards }) = key;
    let step = if backwards { -1 } else { 1 };
    let next: Command = match (draft.part, key) {
        (Part::Value(_), Finish::Enter { .. }) if had_text => return state.run_next(TypingCommand::Commit),
        (Part::LinkText, _) if !backwards => TypingCommand::Begin(Part::LinkAddress).into(),
        (Part::LinkAddress, _) if backwards => TypingCommand::Begin(Part::LinkText).into(),
        _ if *mode == Mode::Form => SelectCommand::Move(Motion::Fields(step)).into(),
        (_, Finish::Enter { .. }) => SelectCommand::Move(Motion::Entry(step)).into(),
        (_, Finish::Tab { .. }) => SelectCommand::Move(Motion::Cells(step)).into(),
    };
    state.run_next(move |state: &mut State| {
        next.run(state);
        // Only the form has a draft by now. As in any form, typing replaces what the box holds.
        if let Some(Workspace { draft: Some(draft), .. }) = &mut state.work {
            draft.select_text();
        }
    });
}

fn fill_range(state: &mut State) {
    let Some(work) = &mut state.work else { return };
    let Some(mut draft) = work.draft.take_if(|draft| draft.is_over_a_range()) else { return };
    draft.accept_picked();
    let Some(draft::Range { corner, picked }) = draft.range else { return };
    work.select(work.cursor(), work.position_of(corner));
    work.selection.picked = picked;

    let block = work.selected_block();
    apply(state, Edit::cells("filling", block.cells().map(|(row, column)| (row, column, draft.text.clone()))));
}

/// Going up from the first completion leaves the list.
fn pick_completion(work: &mut Workspace, step: isize) {
    let Some(draft) = work.draft.as_mut().filter(|draft| !draft.completions.is_empty()) else { return };
    let next = match draft.picked {
        Some(picked) => picked.checked_add_signed(step),
        None => Some(0),
    };
    draft.picked = next.map(|next| next.min(draft.completions.len() - 1));
}

fn open_picker(state: &mut State) {
    let Some(work) = &mut state.work else { return };
    if work.draft.is_none() {
        begin(work, Part::Whole);
    }
    let (Some(index), Some(draft)) = (work.index(), &mut work.draft) else { return };
    let document = work.store.document();
    draft.complete(document, index, true);

    if draft.completions.is_empty() {
        state.say("This field has no list to pick from.");
    } else if !draft.is_changed() && !document.schema().field(draft.column).repeats() {
        draft.select_text();
    }
}
