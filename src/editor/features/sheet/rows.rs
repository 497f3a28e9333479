//! Adding, deleting, moving and grouping rows.

use super::navigation;
use crate::base::text::count;
use crate::document::{Edit, SheetPosition};
use crate::editor::apply::apply_and;
use crate::editor::state::Run;
use crate::editor::{Prompt, State, Workspace};
use crate::edits::{blocks, records};
use crate::sheet::Change;
use crate::view::{Line, Nesting};

/// Makes the selected rows the children of a new record.
#[derive(Clone, Debug)]
pub struct GroupRows {
    pub id: String,
    pub title: String,
}

impl Run for GroupRows {
    fn run(self, state: &mut State) {
        let Some(work) = state.work() else { return };
        let rows = work.selected_block().rows;
        let parent = SheetPosition { row: rows.iter().copied().min(), column: None };
        match records::group(work.document(), &rows, &self.id, &self.title) {
            Ok(edit) => apply_and(state, edit, move |work| navigation::go_to_position(work, parent)),
            Err(failure) => state.tell("Nothing was changed", failure.0),
        }
    }
}

pub(in crate::editor) fn ask_to_group(state: &mut State) {
    let Some(work) = state.work() else { return };
    match records::can_group(work.document(), &work.selected_block().rows) {
        Ok(_) => state.open(Prompt::Group),
        Err(failure) => state.tell("These rows cannot be grouped", failure.0),
    }
}

/// The index just under the selection, or the end of a sheet that shows nothing.
fn under_selection(work: &Workspace) -> usize {
    let last = work.selected_block().rows.into_iter().max();
    last.map_or(work.document().sheet().rows().len(), |last| last + 1)
}

pub(in crate::editor) fn add_record(state: &mut State) {
    if let Some(work) = state.work() {
        insert(state, under_selection(work), 1);
    }
}

pub(in crate::editor) fn insert_above(state: &mut State) {
    let rows = state.work().map(|work| work.selected_block().rows).unwrap_or_default();
    if let Some(&at) = rows.first() {
        insert(state, at, rows.len());
    }
}

fn insert(state: &mut State, at: usize, number: usize) {
    if let Some(edit) = state.document().map(|document| records::insert_records(document, at, number)) {
        apply_and(state, edit, move |work| navigation::go_to_new_record(work, at));
    }
}

pub(in crate::editor) fn duplicate(state: &mut State) {
    let Some(work) = state.work() else { return };
    let (edit, first) = (records::duplicate(work.document(), &work.selected_block().rows), under_selection(work));
    apply_and(state, edit, move |work| navigation::show_record(work, SheetPosition::row(first)));
}

pub(in crate::editor) fn delete(state: &mut State) {
    let Some(work) = state.work() else { return };
    let rows = work.selected_block().rows;
    let orphans = families(work, work.selection.all_lines(&work.view)).len() - rows.len();
    apply_and(state, blocks::remove_rows(&rows), Workspace::reveal_cursor);

    let mut deleted = count(rows.len(), "row");
    if orphans > 0 {
        deleted += &format!(", which leaves {} without a parent", count(orphans, "part"));
    }
    state.say(format!("Deleted {deleted}. Undo brings {} back.", if rows.len() == 1 { "it" } else { "them" }));
}

/// The rows on these lines with their children, folded or not, in file order.
fn families(work: &Workspace, lines: impl IntoIterator<Item = Line>) -> Vec<usize> {
    let mut rows = Vec::new();
    for line in lines {
        let Some(index) = work.index_at(line) else { continue };
        rows.push(index);
        if matches!(work.view.nesting(line), Nesting::Parent { .. }) {
            rows.extend(records::children(work.document(), &work.document().sheet().rows()[index]));
        }
    }
    rows.sort_unstable();
    rows.dedup();
    rows
}

/// A family moves, and is passed, as one. Children move only among themselves.
pub(in crate::editor) fn shift(state: &mut State, step: isize) {
    let Some(work) = state.work() else { return };
    let is_child = |line| work.view.nesting(line) == Nesting::Child;
    let lines = work.selection.lines();
    let among_children = is_child(lines.first);
    let is_peer = |line: &Line| among_children || !is_child(*line);
    let neighbour = match step {
        ..0 => (0..lines.first.0).map(Line).rfind(is_peer),
        0.. => work.view.lines_from(lines.last + 1).find(is_peer),
    };
    let passed = families(work, neighbour.filter(|line| is_child(*line) == among_children));
    let (Some(first), Some(last)) = (passed.first(), passed.last()) else { return };
    let before = if step < 0 { *first } else { last + 1 };

    let reach = work.address_at(work.selection.reach);
    let edit = blocks::move_rows(work.document(), &families(work, lines), before);
    apply_and(state, edit, move |work| work.extend_to(work.position_of(reach)));
}

/// Rows that the filter hides keep their places.
pub(in crate::editor) fn keep_order(state: &mut State) {
    let Some(work) = state.work() else { return };
    let mut sorted = work.rows_shown().into_iter();
    let shown: foldhash::HashSet<usize> = sorted.clone().collect();
    let body = work.document().sheet().body();
    let order = body.filter_map(|row| if shown.contains(&row) { sorted.next() } else { Some(row) }).collect();

    apply_and(state, Edit::new("reordering the file", [Change::OrderRows(order)]), |work| work.view.query.sort.clear());
}
