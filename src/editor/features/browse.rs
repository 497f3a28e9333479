//! The Browse panel: which fields the sheet is browsed by, and the counts of their terms.

use super::counting::Count;
use crate::base::text::{count, quoted};
use crate::document::Document;
use crate::editor::apply::apply_and;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Manner, Run};
use crate::editor::{Job, State, Workspace};
use crate::edits::terms;
use crate::sheet::ColumnId;
use crate::view::facets::{self, Browsing, Counted, FacetCounts};
use crate::view::{Facet, Query};

/// It names columns by id, so a count that is a little behind the sheet can still be shown and clicked.
const COUNTING: Job = Job {
    name: "Counting terms",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::WhenPointerRests,
};

#[derive(Clone, Debug)]
pub enum BrowseCommand {
    By(ColumnId),
    Stop(ColumnId),
    /// Lists only the terms that hold these words.
    Find(String),
    ToggleByName(ColumnId),
    /// Renames a term in just the records that its facet counts. If it is chosen, it stays chosen.
    Rename {
        column: ColumnId,
        old: String,
        new: String,
    },
}

/// All that the counts depend on.
#[derive(Clone, PartialEq)]
struct Key {
    revision: u64,
    filters: Query,
    columns: Vec<ColumnId>,
    browsing: Browsing,
}

#[derive(Default)]
pub(super) struct Browse {
    browsing: Browsing,
    counts: Count<Key, FacetCounts>,
}

impl Feature for Browse {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => recount(state),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

impl Run for BrowseCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::By(column) => state.on_sheet(|work| browse_by(work, column)),
            Self::Stop(column) => state.on_sheet(|work| stop(work, column)),
            Self::Find(words) => state.feature_mut::<Browse>().browsing.search = words,
            Self::ToggleByName(column) => {
                let by_name = &mut state.feature_mut::<Browse>().browsing.by_name;
                if !by_name.remove(&column) {
                    by_name.insert(column);
                }
            }
            Self::Rename { column, old, new } => rename(state, column, old, new.trim()),
        }
    }

    fn manner(&self, _: &State) -> Manner {
        match self {
            Self::By(_) | Self::Find(_) | Self::ToggleByName(_) => Manner::KeepsDraft,
            Self::Stop(_) | Self::Rename { .. } => Manner::EndsDraft,
        }
    }
}

/// None until the first count is in.
pub fn counts(state: &State) -> Option<&FacetCounts> {
    state.feature::<Browse>().counts.latest()
}

pub fn browsing(state: &State) -> &Browsing {
    &state.feature::<Browse>().browsing
}

pub fn browsed_columns(work: &Workspace) -> Vec<ColumnId> {
    let names = work.layout.facets.iter().flatten();
    names.filter_map(|name| Some(work.column_id(work.names.iter().position(|other| other == name)?))).collect()
}

pub(super) fn by_current_column(state: &mut State) {
    state.on_sheet(|work| browse_by(work, work.column_id(work.column())));
    state.settings.browse.open = true;
}

fn recount(state: &mut State) {
    let Some(work) = &mut state.work else { return };
    if work.layout.facets.is_none() && work.document().tally().records >= facets::FEWEST_RECORDS {
        work.layout.facets = Some(suggested(work));
    }
    let Some(work) = state.work().filter(|_| state.settings.browse.open && !state.is_held()) else { return };

    let key = Key {
        revision: work.document().revision(),
        filters: work.view.query.only_filters(),
        columns: browsed_columns(work),
        browsing: browsing(state).clone(),
    };
    let is_running = state.jobs.has(COUNTING);
    if state.feature_mut::<Browse>().counts.begin(&key, is_running) {
        let count = move |document: &Document| facets::count(document, &key.filters, &key.columns, &key.browsing);
        state.compute(COUNTING, count, |state, counts| _ = state.feature_mut::<Browse>().counts.finish(counts));
    }
}

fn suggested(work: &Workspace) -> Vec<String> {
    facets::worth_browsing(work.document()).into_iter().map(|column| work.names[column].clone()).collect()
}

fn browse_by(work: &mut Workspace, column: ColumnId) {
    let Some(column) = work.column_of(column) else { return };
    let name = work.names[work.document().schema().bound(column).columns[0]].clone();
    let mut names = work.layout.facets.take().unwrap_or_else(|| suggested(work));
    names.retain(|other| *other != name);
    names.insert(0, name);
    work.layout.facets = Some(names);
}

fn stop(work: &mut Workspace, id: ColumnId) {
    if let (Some(column), Some(names)) = (work.column_of(id), &mut work.layout.facets) {
        names.retain(|name| *name != work.names[column]);
    }
    work.view.query.facets.retain(|facet| facet.group() != Some(id));
}

fn rename(state: &mut State, id: ColumnId, old: String, new: &str) {
    let Some(work) = state.work().filter(|_| !new.is_empty() && new != old) else { return };
    let Some(column) = work.column_of(id) else { return };
    let (document, facet, renamed) = (work.document(), Facet::Term(id, old.clone()), Facet::Term(id, new.to_owned()));

    let rows = work.view.query.matching(document, Some(Some(id)));
    let records = count(Counted::of(document, facet.clone(), &rows).records, "record");
    let notice = format!("Renamed {} to {} in {records}.", quoted(&old), quoted(new));
    let edit = terms::rename_terms(document, column, &rows, &[(old, new.to_owned())].into_iter().collect());

    state.say(notice);
    apply_and(state, edit, move |work| {
        let chosen = &mut work.view.query.facets;
        if chosen.contains(&facet) {
            chosen.retain(|other| *other != facet && *other != renamed);
            chosen.push(renamed);
        }
    });
}
