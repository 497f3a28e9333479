//! Changes to many cells at once. Each touches only the rows shown, or the rows selected.

use crate::base::failure::Result;
use crate::base::text::count;
use crate::document::Edit;
use crate::editor::apply::apply;
use crate::editor::state::Run;
use crate::editor::{Item, Mode, Prompt, State, Workspace};
use crate::edits::blocks::{self, Block, Search};
use crate::edits::terms;
use crate::problems::Mending;
use crate::problems::misprints::Respelling;
use crate::sheet::ColumnId;

/// A longer list could not be drawn quickly, or read.
const MOST_CLUSTERS: usize = 500;
const MOST_TERMS: usize = 3000;

#[derive(Clone, Debug)]
pub enum BulkCommand {
    /// An edit that a prompt has worked out and shown.
    Reviewed {
        edit: Edit,
        notice: String,
    },
    Replace {
        search: Search,
        scope: Scope,
    },
    /// Asks for a new spelling of a term of the current column.
    AskToRename {
        term: String,
        records: usize,
    },
    /// In the rows shown. Each pair is an old term and its new spelling.
    RenameTerms {
        column: ColumnId,
        renames: Vec<(String, String)>,
    },
    /// In the rows selected.
    AddTerm {
        column: ColumnId,
        term: String,
    },
    RemoveTerm {
        column: ColumnId,
        term: String,
    },
}

/// Where a replacement looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Selection,
    Column,
    Everything,
}

/// What a find and replace would do.
pub struct Replacement {
    pub edit: Edit,
    pub matches: usize,
    pub cells: usize,
}

impl Run for BulkCommand {
    fn run(self, state: &mut State) {
        let Some(work) = state.work() else { return };
        match self {
            Self::Reviewed { edit, notice } => {
                apply(state, edit);
                state.say(notice);
            }
            Self::Replace { search, scope } => match replacement(work, &search, scope) {
                Ok(Replacement { edit, cells, .. }) => {
                    Self::Reviewed { edit, notice: format!("Replaced in {}.", count(cells, "cell")) }.run(state);
                }
                Err(failure) => state.tell("Nothing was changed", failure.0),
            },
            Self::AskToRename { term, records } => state.open(Prompt::RenameTerm { term, records }),
            Self::RenameTerms { column, renames } => {
                let Some(column) = work.column_of(column) else { return };
                let changed = renames.iter().filter(|(old, new)| old != new).count();
                let notice = format!("Respelt {} in {}.", count(changed, "term"), work.names[column]);
                let edit =
                    terms::rename_terms(work.document(), column, &work.rows_shown(), &renames.into_iter().collect());
                Self::Reviewed { edit, notice }.run(state);
            }
            Self::AddTerm { column, term } => {
                let Some(column) = work.column_of(column) else { return };
                apply(state, terms::add_term(work.document(), column, &work.selected_block().rows, &term));
            }
            Self::RemoveTerm { column, term } => {
                let Some(column) = work.column_of(column) else { return };
                let to_nothing = [(term, String::new())].into_iter().collect();
                let edit = terms::rename_terms(work.document(), column, &work.selected_block().rows, &to_nothing);
                apply(state, edit.labelled("removing a term"));
            }
        }
    }
}

impl BulkCommand {
    /// In every row shown that has the mistyped value.
    pub fn respell(work: &Workspace, Respelling { column, typed, printed }: Respelling) -> Self {
        Self::RenameTerms { column: work.column_id(column), renames: vec![(typed, printed)] }
    }

    pub fn mend(Mending { edit, cells, .. }: Mending) -> Self {
        Self::Reviewed { edit, notice: format!("Fixed {}.", count(cells.len(), "cell")) }
    }
}

pub fn replacement(work: &Workspace, search: &Search, scope: Scope) -> Result<Replacement> {
    let block = match scope {
        _ if search.find.is_empty() => Block::default(),
        Scope::Selection => work.selected_block(),
        Scope::Column => Block { rows: work.rows_shown(), columns: vec![work.column()] },
        Scope::Everything => Block { rows: work.rows_shown(), columns: work.columns.iter().copied().collect() },
    };
    let (edit, matches, cells) = blocks::replace(work.document(), search, &block)?;
    Ok(Replacement { edit, matches, cells })
}

/// The first column of the field that the user most likely wants to add a term to.
pub fn likely_term_column(work: &Workspace) -> usize {
    let schema = work.document().schema();
    let repeating = work.columns.iter().copied().filter(|column| schema.field(*column).repeats());
    let likeliest = repeating.min_by_key(|column| schema.field(*column).mappings.dc.as_deref() != Some("subject"));

    // With whole rows or pictures selected, the cursor's column is chance.
    let is_chance = work.selection.as_rows || work.mode == Mode::Gallery;
    schema.bound(likeliest.filter(|_| is_chance).unwrap_or(work.column())).columns[0]
}

pub(in crate::editor) fn offer_clusters(state: &mut State) {
    let Some(work) = state.work() else { return };
    let mut clusters = terms::clusters(work.document(), work.column(), &work.rows_shown());
    clusters.truncate(MOST_CLUSTERS);
    if clusters.is_empty() {
        state.say(format!("No values in {} look like spellings of one another.", work.names[work.column()]));
    } else {
        state.open(Prompt::Clusters(clusters));
    }
}

/// The current record's own terms come first.
pub(in crate::editor) fn offer_terms(state: &mut State) {
    let Some(work) = state.work() else { return };
    let (document, column) = (work.document(), work.column());
    let own: Vec<&str> =
        work.row().into_iter().flat_map(|row| terms::terms_of(document.schema(), column, row)).collect();
    let mut counts = terms::term_counts(document, column, &work.rows_shown());
    counts.sort_by_key(|(term, _)| !own.contains(term));

    let item = |(term, records): (&str, usize)| {
        Item::new(term, count(records, "record"), BulkCommand::AskToRename { term: term.to_owned(), records })
    };
    let items: Vec<Item> = counts.into_iter().take(MOST_TERMS).map(item).collect();
    state.choose_from(format!("Rename which term in {}?", work.names[column]), items);
}
