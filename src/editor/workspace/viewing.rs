//! Changing what is shown: the view, the search, the filters and the order.

use super::Workspace;
use crate::document::Place;
use crate::editor::command::{Mode, Spot, Viewing};
use crate::view::{Facet, Query, Sort};

impl Workspace {
    pub(in crate::editor) fn look(&mut self, viewing: Viewing) {
        match viewing {
            Viewing::Show(mode) => self.show_as(mode),
            Viewing::Search(words) => self.new_query().search = words,
            Viewing::SearchIn(column) => self.new_query().search_column = column,
            Viewing::ToggleFacet(facet) => self.new_query().toggle(facet),
            Viewing::BrowseBy(column) => self.browse_by(column),
            Viewing::StopBrowsingBy(column) => {
                self.commit();
                self.stop_browsing_by(column);
            }
            Viewing::Only { facet, column } => self.show_only(facet, column),
            Viewing::ToggleFold { line } => {
                self.commit();
                self.toggle_fold(line);
            }
            Viewing::ColumnWidth { column, width } => _ = self.layout.widths.insert(self.names[column].clone(), width),
            Viewing::ShowProblems(shows) => self.shows_problems = shows,
            Viewing::ScrollTo(spot) => self.reveal = Some(spot),
            Viewing::DismissNews => self.news.clear(),
        }
    }

    /// The query, to be changed. That may hide the record being typed in, so its text is committed first.
    fn new_query(&mut self) -> &mut Query {
        self.commit();
        &mut self.view.query
    }

    pub(in crate::editor) fn show_as(&mut self, mode: Mode) {
        self.commit();
        self.mode = mode;
        // Nothing stays selected where it cannot be seen.
        if matches!(mode, Mode::Form | Mode::Overview) {
            self.select_only(self.cursor);
        }
        self.reveal = Some(self.cursor);
        self.shows_problems &= mode == Mode::Grid;
        self.object_fills_window = false;
    }

    pub(in crate::editor) fn toggle_form(&mut self) {
        self.show_as(if self.mode == Mode::Form { Mode::Grid } else { Mode::Form });
    }

    /// Shows a cell with its advice.
    pub(in crate::editor) fn visit(&mut self, place: Place) {
        if !self.shows_cells() {
            self.show_as(Mode::Grid);
        }
        self.go_to(place);
        self.shows_problems = false;
    }

    fn show_only(&mut self, facet: Option<Facet>, column: usize) {
        *self.new_query() = Query { facets: Vec::from_iter(facet), ..Query::default() };
        self.show_as(Mode::Grid);
        self.go_to(Place::column(column));
    }

    pub(in crate::editor) fn clear_filters(&mut self) {
        self.view.query = Query { sort: std::mem::take(&mut self.view.query.sort), ..Query::default() };
    }

    /// By the current column alone.
    pub(in crate::editor) fn sort(&mut self, descending: bool) {
        self.view.query.sort.clear();
        self.then_sort(descending);
    }

    pub(in crate::editor) fn then_sort(&mut self, descending: bool) {
        let (column, slot) = (self.column(), self.cursor.slot);
        self.view.query.sort.retain(|sort| sort.column != column);
        self.view.query.sort.push(Sort { column, descending });
        self.view.forget();
        self.sync();
        self.move_to(Spot { line: 0, slot }, false);
    }
}
