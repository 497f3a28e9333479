//! Changing what is shown of the sheet, and never the sheet: the view, the search, the filters and the order.

use super::navigation;
use crate::editor::state::{Manner, Run};
use crate::editor::{Address, GridPosition, Mode, State, Workspace};
use crate::sheet::{ColumnId, RowId};
use crate::view::{Facet, Line, Nesting, Query, Sort, Span};

#[derive(Clone, Debug)]
pub enum ViewCommand {
    Show(Mode),
    Search(String),
    SearchIn(Option<ColumnId>),
    ToggleFacet(Facet),
    /// Opens the grid at a column, with only the records that a facet lets through.
    Only {
        facet: Option<Facet>,
        column: ColumnId,
    },
    ToggleFold(RowId),
    ColumnWidth {
        column: ColumnId,
        width: f32,
    },
    ShowProblems(bool),
    ScrollTo(Address),
}

impl Run for ViewCommand {
    fn run(self, state: &mut State) {
        let Some(work) = &mut state.work else { return };
        match self {
            Self::Show(mode) => show_as(work, mode),
            Self::Search(words) => work.view.query.search = words,
            Self::SearchIn(column) => work.view.query.search_column = column,
            Self::ToggleFacet(facet) => work.view.query.toggle(facet),
            Self::Only { facet, column } => {
                work.view.query = Query { facets: Vec::from_iter(facet), ..Query::default() };
                show_as(work, Mode::Grid);
                navigation::go_to(work, Address::column(column));
            }
            Self::ToggleFold(parent) => toggle_fold(work, parent),
            Self::ColumnWidth { column, width } => {
                if let Some(column) = work.column_of(column) {
                    work.layout.widths.insert(work.names[column].clone(), width);
                }
            }
            Self::ShowProblems(shows) => work.shows_problems = shows,
            Self::ScrollTo(address) => work.reveal = Some(address),
        }
    }

    fn manner(&self, _: &State) -> Manner {
        match self {
            // These may hide the record being typed in.
            Self::Show(_)
            | Self::Search(_)
            | Self::SearchIn(_)
            | Self::ToggleFacet(_)
            | Self::Only { .. }
            | Self::ToggleFold(_) => Manner::EndsDraft,
            Self::ColumnWidth { .. } | Self::ShowProblems(_) | Self::ScrollTo(_) => Manner::KeepsDraft,
        }
    }
}

pub(in crate::editor) fn show_as(work: &mut Workspace, mode: Mode) {
    work.mode = mode;
    // Nothing stays selected where it cannot be seen.
    if matches!(mode, Mode::Form | Mode::Overview) {
        work.move_to(work.cursor());
    }
    work.reveal_cursor();
    work.shows_problems &= mode == Mode::Grid;
    work.object_fills_window = false;
}

pub(in crate::editor) fn toggle_form(work: &mut Workspace) {
    show_as(work, if work.mode == Mode::Form { Mode::Grid } else { Mode::Form });
}

/// By the current column alone.
pub(in crate::editor) fn sort(work: &mut Workspace, descending: bool) {
    work.view.query.sort.clear();
    then_sort(work, descending);
}

pub(in crate::editor) fn then_sort(work: &mut Workspace, descending: bool) {
    let column = work.column_id(work.column());
    work.view.query.sort.retain(|sort| sort.column != column);
    work.view.query.sort.push(Sort { column, descending });
    work.view.forget();
    work.sync();
    work.move_to(GridPosition { line: Line::FIRST, ..work.cursor() });
}

pub(in crate::editor) fn fold_family(work: &mut Workspace) {
    let mut above = Span::between(Line::FIRST, work.cursor().line).into_iter();
    let line = above.rfind(|line| work.view.nesting(*line) != Nesting::Child).unwrap_or(Line::FIRST);
    work.move_to(GridPosition { line, ..work.cursor() });
    if let Some(parent) = work.view.id(line) {
        toggle_fold(work, parent);
    }
}

fn toggle_fold(work: &mut Workspace, parent: RowId) {
    let is_a_parent =
        work.view.line(parent).is_some_and(|line| matches!(work.view.nesting(line), Nesting::Parent { .. }));
    if is_a_parent && !work.view.query.folded.remove(&parent) {
        work.view.query.folded.insert(parent);
    }
}
