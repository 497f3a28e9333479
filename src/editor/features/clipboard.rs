//! Copying, clearing, filling and pasting over the selection.

use super::combining::CombineCommand;
use crate::base::failure::{Result, fail};
use crate::base::text::count;
use crate::document::Edit;
use crate::editor::apply::{apply_and, apply_then};
use crate::editor::state::Run;
use crate::editor::{Effect, GridPosition, Question, State, Workspace};
use crate::edits::{blocks, records};
use crate::merge::combine;
use crate::sheet::parse_block;
use crate::view::{Slot, Span};

#[derive(Clone, Debug)]
pub enum ClipboardCommand {
    /// Asks first whether a block that begins with headers is to be combined.
    Paste(String),
    PasteAsItIs(String),
}

impl Run for ClipboardCommand {
    fn run(self, state: &mut State) {
        let Some(document) = state.document() else { return };
        match self {
            Self::Paste(text)
                if combine::begins_with_headers(document.sheet(), &parse_block(&text), document.schema().profile()) =>
            {
                let explanation = "Placard can put each value in the column of its name, and join records that the \
                    sheet already has. You will see the result first.";
                let question = Question::new("The pasted block begins with column names", explanation)
                    .answer("Combine…", CombineCommand::Text(text.clone()))
                    .answer("Paste as it is", Self::PasteAsItIs(text));
                state.ask(question);
            }
            Self::Paste(text) | Self::PasteAsItIs(text) => paste(state, &parse_block(&text)),
        }
    }
}

pub(super) fn copy(state: &mut State) {
    if let Some(work) = &state.work {
        state.effects.push(Effect::Copy(blocks::copy(work.document(), &work.selected_block())));
    }
}

pub(super) fn cut(state: &mut State) {
    copy(state);
    clear(state);
}

pub(super) fn clear(state: &mut State) {
    if let Some(work) = state.work() {
        apply_and(state, blocks::clear(work.document(), &work.selected_block()), Workspace::reveal_cursor);
    }
}

/// With one row selected, the row above is the source, as in a spreadsheet.
pub(super) fn fill_down(state: &mut State) {
    let Some(work) = state.work() else { return };
    let (mut block, line) = (work.selected_block(), work.cursor().line);
    if block.rows.len() <= 1 {
        block = work.block(Span::between(line.moved(-1), line), work.selection.slots());
    }
    apply_and(state, blocks::fill_down(work.document(), &block), |work| work.extend_to(work.selection.reach));
}

fn paste(state: &mut State, values: &[Vec<String>]) {
    let Some(work) = state.work().filter(|work| work.shows_cells()) else { return };
    let selection = &work.selection;
    let from = GridPosition { line: selection.lines().first, slot: selection.slots().first };
    let to = GridPosition {
        line: from.line + (values.len().max(selection.line_count(&work.view)) - 1),
        slot: from.slot + (width_of(values).max(selection.slots().count()) - 1),
    };
    let is_scattered = !selection.picked.is_empty();
    let (old_rows, old_columns) = (work.document().sheet().rows().len(), work.names.len());

    let edit = match pasting(work, values, from) {
        Ok(edit) => edit,
        Err(failure) => return state.tell("Nothing was pasted", failure.0),
    };
    apply_then(state, edit, move |state| {
        let Some(work) = &mut state.work else { return };
        if !is_scattered {
            work.select(from, to);
        }
        work.reveal_cursor();

        // A blank pasted over a stray cell takes its column away.
        match (work.document().sheet().rows().len() - old_rows, work.names.len().saturating_sub(old_columns)) {
            (0, 0) => {}
            (rows, 0) => state.say(format!("Added {} to make room.", count(rows, "row"))),
            (_, columns) => state.say(format!("Added {} at the right to make room.", count(columns, "unnamed column"))),
        }
    });
}

fn pasting(work: &Workspace, values: &[Vec<String>], from: GridPosition) -> Result<Edit> {
    let mut selection = work.block(work.selection.all_lines(&work.view), work.selection.slots());
    let lines = work.view.lines_from(from.line).take(values.len().max(selection.rows.len()));
    let mut room = work.block(lines, Span::between(from.slot, work.columns.slots().last));

    if !work.selection.picked.is_empty() {
        if values.len() > selection.rows.len() {
            let (copied, selected) = (count(values.len(), "row"), count(selection.rows.len(), "row"));
            fail!("The {copied} copied do not fit the {selected} selected.");
        }
        room.rows.clone_from(&selection.rows);
    }
    // Whole rows were copied with their hidden cells, and each must land in its own column.
    if from.slot == Slot::FIRST && width_of(values) == work.names.len() && work.hidden_columns() > 0 {
        room.columns = (0..work.names.len()).collect();
        selection.columns.clone_from(&room.columns);
    }

    match (values, &selection.rows[..], &selection.columns[..]) {
        ([line], [row], [column]) if line.len() == 1 => {
            Ok(records::type_in(work.document(), *row, *column, &line[0]).labelled("paste"))
        }
        _ => blocks::paste(work.document(), values, &selection, &room),
    }
}

fn width_of(values: &[Vec<String>]) -> usize {
    values.iter().map(Vec::len).max().unwrap_or(1)
}
