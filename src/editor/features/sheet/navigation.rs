//! Moving the cursor and the selection.

use crate::document::SheetPosition;
use crate::editor::state::{Event, Feature, Run};
use crate::editor::{Address, GridPosition, Item, Mode, State, Workspace};
use crate::profile::{Obligation, Severity};
use crate::sheet::ColumnId;
use crate::view::{Line, Slot, Span};

#[derive(Clone, Copy, Debug)]
pub enum SelectCommand {
    Cell(Address),
    /// Moves the corner opposite the cursor.
    ExtendTo(Address),
    Rows {
        from: Address,
        to: Address,
    },
    Columns {
        from: ColumnId,
        to: ColumnId,
    },
    WholeRows,
    WholeColumns,
    /// Adds a row in the columns already selected, or takes it out.
    ToggleLine(Address),
    ToggleRow(Address),
    ToggleCell(Address),
    Move(Motion),
    Extend(Motion),
    /// Lifts whatever filter, fold or hidden column is in the way.
    GoTo(Address),
    /// The first cell of the current record that the search finds.
    Match,
}

/// A step from where the cursor is. A negative number is up, or to the left.
#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Lines(isize),
    /// Like `Lines`, but going down after a run of `Cells` returns to the column where the run began.
    Entry(isize),
    Slots(isize),
    /// Like `Slots`, but carries on into the next line or the one before.
    Cells(isize),
    /// To the edge of a run of filled cells, or to the next one.
    EdgeOfColumn(isize),
    EdgeOfRow(isize),
    /// By whole fields, of which each may have several columns.
    Fields(isize),
    StartOfRow,
    EndOfRow,
    First,
    Last,
}

/// Tabs pressed one after another along a row.
#[derive(Clone, Copy)]
struct TabRun {
    first: Address,
    /// Where the last of them led. The run is over once the cursor is anywhere else.
    end: Address,
}

#[derive(Default)]
pub(in crate::editor) struct Tabbing(Option<TabRun>);

impl Feature for Tabbing {
    fn on(state: &mut State, event: Event) {
        if event == Event::SheetClosed {
            *state.feature_mut() = Self::default();
        }
    }
}

impl Run for SelectCommand {
    fn run(self, state: &mut State) {
        let run = state.feature_mut::<Tabbing>().0.take();
        let Some(work) = &mut state.work else { return };
        let (cursor, reach, last) = (work.cursor(), work.selection.reach, work.last_position());
        let run = run.filter(|run| run.end == work.address_at(cursor));
        let first_slot = run.map_or(cursor.slot, |run| work.position_of(run.first).slot);

        match self {
            Self::Cell(address) => work.move_to(work.position_of(address)),
            Self::ExtendTo(address) => work.extend_to(work.position_of(address)),
            Self::Rows { from, to } => {
                work.select(work.position_of(from), work.position_of(to));
                work.selection.widen_to_rows(last.slot);
            }
            Self::Columns { from, to } => {
                let [from, to] = [from, to].map(|id| work.position_of(Address::column(id)));
                work.select(GridPosition { line: Line::FIRST, ..from }, GridPosition { line: last.line, ..to });
            }
            Self::WholeRows => work.selection.widen_to_rows(last.slot),
            Self::WholeColumns => {
                work.select(GridPosition { line: Line::FIRST, ..cursor }, GridPosition { line: last.line, ..reach })
            }
            Self::ToggleCell(address) if !work.selection.slots().contains(work.position_of(address).slot) => {
                state.say("More rows can be selected only in the columns already selected.");
            }
            Self::ToggleLine(address) | Self::ToggleCell(address) => toggle_line(work, address),
            Self::ToggleRow(address) => {
                toggle_line(work, address);
                work.selection.widen_to_rows(last.slot);
            }
            Self::Move(Motion::Cells(step)) => state.feature_mut::<Tabbing>().0 = tab(work, step, first_slot),
            Self::Move(Motion::Entry(1)) => work.move_to(GridPosition { line: cursor.line + 1, slot: first_slot }),
            Self::Move(motion) => work.move_to(after(work, motion, cursor)),
            Self::Extend(motion) => work.extend_to(after(work, motion, reach)),
            Self::GoTo(address) => go_to(work, address),
            Self::Match => go_to_match(work),
        }
    }
}

fn toggle_line(work: &mut Workspace, address: Address) {
    let line = work.position_of(address).line;
    work.selection.toggle_line(&work.view, line);
}

fn tab(work: &mut Workspace, step: isize, first_slot: Slot) -> Option<TabRun> {
    let from = work.cursor();
    work.move_to(after(work, Motion::Cells(step), from));
    let first = GridPosition { slot: first_slot.min(work.cursor().slot), ..from };
    (work.cursor().line == from.line)
        .then(|| TabRun { first: work.address_at(first), end: work.address_at(work.cursor()) })
}

fn after(work: &Workspace, motion: Motion, from: GridPosition) -> GridPosition {
    let (GridPosition { line, slot }, last) = (from, work.last_position());
    let is_filled = |line, slot: Slot| {
        work.index_at(line).is_some_and(|index| !work.document().sheet().cell(index, work.columns[slot]).is_empty())
    };
    let (line, slot) = match motion {
        Motion::Lines(step) | Motion::Entry(step) => (line.moved(step), slot),
        Motion::Cells(1) if slot == last.slot && line < last.line => (line + 1, Slot::FIRST),
        Motion::Cells(-1) if slot == Slot::FIRST && line > Line::FIRST => (line.moved(-1), last.slot),
        Motion::Slots(step) | Motion::Cells(step) => (line, slot.moved(step)),
        Motion::EdgeOfColumn(step) => (Line(edge(line.0, last.line.0, step, |at| is_filled(Line(at), slot))), slot),
        Motion::EdgeOfRow(step) => (line, Slot(edge(slot.0, last.slot.0, step, |at| is_filled(line, Slot(at))))),
        Motion::Fields(step) => (line, slot_of_field(work, step)),
        Motion::StartOfRow => (line, Slot::FIRST),
        Motion::EndOfRow => (line, last.slot),
        Motion::First => (Line::FIRST, Slot::FIRST),
        Motion::Last => (last.line, last.slot),
    };
    GridPosition { line, slot }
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

/// The slot of each field's first shown column. Repeated columns are one field.
pub fn field_slots(work: &Workspace) -> Vec<Slot> {
    let is_first = |slot: &Slot| {
        let column = work.columns[*slot];
        let kindred = &work.document().schema().bound(column).columns;
        kindred.iter().find(|other| work.columns.slot_of(**other).is_some()) == Some(&column)
    };
    work.columns.slots().into_iter().filter(is_first).collect()
}

/// Whether the cursor is in any column of the field that has this slot.
pub fn is_current_field(work: &Workspace, slot: Slot) -> bool {
    work.document().schema().bound(work.columns[slot]).columns.contains(&work.column())
}

fn slot_of_field(work: &Workspace, step: isize) -> Slot {
    let slots = field_slots(work);
    let here = slots.iter().position(|slot| is_current_field(work, *slot)).unwrap_or(0);
    slots[here.saturating_add_signed(step).min(slots.len() - 1)]
}

/// Shows a place in the sheet, lifting whatever filter, fold or hidden column is in the way.
pub(in crate::editor) fn go_to(work: &mut Workspace, address: Address) {
    let position = address.position(work.document());
    if let Some(column) = position.column {
        work.layout.hidden.remove(&work.names[column]);
    }
    work.sync();

    let is_covered = |work: &Workspace| position.row.and(address.row).is_some_and(|id| work.view.line(id).is_none());
    if is_covered(work) {
        work.view.query.folded.clear();
        work.sync();
    }
    if is_covered(work) {
        work.view.query.clear_filters();
        work.sync();
    }
    work.move_to(work.position_of(address));
}

pub(in crate::editor) fn go_to_position(work: &mut Workspace, position: SheetPosition) {
    go_to(work, work.address_of(position));
}

/// Like [`go_to`], but leaves the one view that shows no records.
pub(super) fn show_record(work: &mut Workspace, position: SheetPosition) {
    if work.mode == Mode::Overview {
        work.mode = Mode::Grid;
    }
    go_to_position(work, position);
}

/// Goes to the record's title, or an earlier required field that will not fill itself.
pub(in crate::editor) fn go_to_new_record(work: &mut Workspace, index: usize) {
    let document = work.document();
    let needs_typing = |column: &usize| {
        let field = document.schema().field(*column);
        let fills_itself = field.template.is_some() || field.generate.is_some();
        (field.obligation == Obligation::Required || Some(*column) == document.schema().title)
            && !fills_itself
            && document.sheet().cell(index, *column).is_empty()
    };
    let column = work.columns.iter().copied().find(needs_typing).unwrap_or(work.columns[Slot::FIRST]);
    show_record(work, SheetPosition { row: Some(index), column: Some(column) });
}

/// Goes to a cell that changed, unless it is selected: the user may want the same cells for another try.
pub(in crate::editor) fn show_change(work: &mut Workspace, position: SheetPosition) {
    let address = work.address_of(position);
    let shown = work.position_of(address);
    if work.address_at(shown) == address && work.selection.has_cell(&work.view, shown) {
        work.reveal = Some(address);
    } else {
        go_to(work, address);
    }
}

fn go_to_match(work: &mut Workspace) {
    let Some(row) = work.row() else { return };
    let is_found = |slot: &Slot| work.view.query.finds(work.document(), row, work.columns[*slot]);
    if let Some(slot) = work.columns.slots().into_iter().find(is_found) {
        work.move_to(GridPosition { slot, ..work.cursor() });
    }
}

pub(in crate::editor) fn go_to_incomplete(state: &mut State) {
    let Some(work) = &mut state.work else { return };
    let first_gap = |line| {
        let gap = work.document().first_gap(work.view.id(line)?)?;
        Some(SheetPosition { row: work.index_at(line), column: gap.column })
    };
    let here = work.cursor().line;
    match work.view.lines_from(here + 1).chain(Span::between(Line::FIRST, here)).find_map(first_gap) {
        Some(position) => go_to_position(work, position),
        None => state.say("Every record shown is complete."),
    }
}

/// Goes to the next or previous cell with an error or a warning, round the rows shown.
pub(in crate::editor) fn go_to_problem(state: &mut State, forward: bool) {
    let Some(work) = &mut state.work else { return };
    let (lines, Line(here)) = (work.view.len(), work.cursor().line);
    let is_ahead = |column: usize| if forward { column > work.column() } else { column < work.column() };
    let problem_after = |steps: usize| {
        let line = Line(if forward { here + steps } else { here + lines - steps } % lines.max(1));
        let findings = work.findings(work.view.id(line)?).iter();
        let problems = findings.filter(|finding| finding.severity > Severity::Note);
        let columns =
            problems.map(|finding| finding.column.unwrap_or(0)).filter(|column| steps > 0 || is_ahead(*column));
        let column = if forward { columns.min() } else { columns.max() }?;
        Some(SheetPosition { row: work.index_at(line), column: Some(column) })
    };
    match (0..=lines).find_map(problem_after) {
        Some(position) => go_to_position(work, position),
        None => state.say("The records shown have no errors or warnings."),
    }
}

pub(in crate::editor) fn offer_fields(state: &mut State) {
    let Some(work) = state.work() else { return };
    let item = |(column, name): (usize, &String)| {
        let obligation = work.document().schema().field(column).obligation;
        Item::new(name, obligation.label(), SelectCommand::GoTo(Address::column(work.column_id(column))))
    };
    let items: Vec<Item> = work.names.iter().enumerate().map(item).collect();
    state.choose_from("Go to field", items);
}

#[cfg(test)]
mod tests {
    use super::edge;

    #[test]
    fn ctrl_and_an_arrow_stop_at_the_edges_of_filled_runs() {
        let is_filled = |at: usize| b"xxx  xx "[at] == b'x';
        assert_eq!([0, 2, 5, 6].map(|from| edge(from, 7, 1, is_filled)), [2, 5, 6, 7]);
        assert_eq!([7, 5, 0].map(|from| edge(from, 7, -1, is_filled)), [6, 2, 0]);
    }
}
