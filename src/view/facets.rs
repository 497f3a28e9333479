//! How many records have each term of a field, and which fields are worth browsing by.

use super::query::{Facet, Query};
use crate::base::text::{fold, natural_key};
use crate::document::Document;
use crate::edits::terms::term_counts;
use crate::profile::{Severity, Syntax};
use crate::sheet::ColumnId;
use foldhash::HashSet;
use rayon::prelude::*;
use std::borrow::Cow;

/// With fewer records than this, it is too soon to tell which values repeat.
pub const FEWEST_RECORDS: usize = 4;
/// Enough of the sheet to judge a field by.
const ROWS_SAMPLED: usize = 300;
const COLUMNS_SAMPLED: usize = 100;
const FIELDS_SUGGESTED: usize = 3;
/// A longer value is a sentence rather than a term.
const LONGEST_TERM: usize = 50;
const MOST_TERMS: usize = 300;

/// Which terms are listed, and in what order. It hides no record.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Browsing {
    pub search: String,
    /// The columns whose terms go by name, rather than commonest first.
    pub by_name: HashSet<ColumnId>,
}

/// A facet, and how many records it would let through.
pub struct Counted {
    pub facet: Facet,
    pub records: usize,
}

#[derive(Default)]
pub struct FacetCounts {
    /// Having errors, and having warnings.
    pub states: Vec<Counted>,
    pub fields: Vec<FieldCounts>,
}

pub struct FieldCounts {
    pub column: ColumnId,
    /// Being blank, and then the first terms. Any that is chosen is among them.
    pub facets: Vec<Counted>,
    pub terms_listed: usize,
    pub terms_in_all: usize,
}

impl Counted {
    pub fn of(document: &Document, facet: Facet, rows: &[usize]) -> Self {
        let holds = |row: &&usize| facet.holds(document, &document.sheet().rows()[**row]);
        Self { records: rows.par_iter().with_min_len(2000).filter(holds).count(), facet }
    }
}

/// Each group is counted within the records that the other groups let through.
pub fn count(document: &Document, query: &Query, columns: &[ColumnId], browsing: &Browsing) -> FacetCounts {
    let under_all = query.matching(document, None);
    let rows_for = |group: Option<ColumnId>| match query.facets.iter().any(|facet| facet.group() == group) {
        true => Cow::from(query.matching(document, Some(group))),
        false => Cow::from(&under_all),
    };

    let rows = rows_for(None);
    let states =
        [Severity::Error, Severity::Warning].map(|severity| Counted::of(document, Facet::Has(severity), &rows));
    let fields = columns.iter().filter_map(|id| count_field(document, query, *id, &rows_for(Some(*id)), browsing));
    FacetCounts { states: states.into(), fields: fields.collect() }
}

fn count_field(
    document: &Document,
    query: &Query,
    column: ColumnId,
    rows: &[usize],
    browsing: &Browsing,
) -> Option<FieldCounts> {
    let mut terms = term_counts(document, document.sheet().column(column)?, rows);
    let search = fold(browsing.search.trim());
    if !search.is_empty() {
        terms.retain(|(term, _)| {
            let term = fold(term);
            search.split_whitespace().all(|word| term.contains(word))
        });
    }
    if browsing.by_name.contains(&column) {
        terms.par_sort_by_cached_key(|(term, _)| natural_key(term));
    }

    let blank = search.is_empty().then(|| Counted::of(document, Facet::Blank(column), rows));
    let mut facets = Vec::from_iter(blank.filter(|blank| blank.records > 0));
    for (term, records) in terms.iter().take(MOST_TERMS) {
        facets.push(Counted { facet: Facet::Term(column, (*term).to_owned()), records: *records });
    }
    for chosen in query.facets.iter().filter(|facet| facet.group() == Some(column)) {
        if facets.iter().all(|listed| listed.facet != *chosen) {
            facets.push(Counted::of(document, chosen.clone(), rows));
        }
    }
    Some(FieldCounts { column, facets, terms_listed: terms.len().min(MOST_TERMS), terms_in_all: terms.len() })
}

/// A few columns to begin with. Subjects, dates and types come first.
pub fn worth_browsing(document: &Document) -> Vec<usize> {
    let schema = document.schema();
    let rows: Vec<usize> = document.sheet().records().map(|(index, _)| index).take(ROWS_SAMPLED).collect();
    let mut columns: Vec<usize> = (0..schema.width().min(COLUMNS_SAMPLED)).collect();
    columns.retain(|column| schema.is_first(*column) && holds_repeated_terms(document, *column, &rows));

    let is_about = |column| matches!(schema.field(column).mappings.dc.as_deref(), Some("subject" | "date" | "type"));
    columns.sort_by_key(|column| !is_about(*column));
    columns.truncate(FIELDS_SUGGESTED);
    columns
}

/// Whether a field holds short terms, each used one and a half times on average.
fn holds_repeated_terms(document: &Document, column: usize, rows: &[usize]) -> bool {
    use Syntax::{Latitude, Link, Longitude, Prose, Url};
    let schema = document.schema();
    let field = schema.field(column);
    let holds_terms = field.file.is_none() && !matches!(field.syntax, Prose | Link | Url | Latitude | Longitude);
    if !holds_terms || Some(column) == schema.parent {
        return false;
    }

    let counts = term_counts(document, column, rows);
    let uses: usize = counts.iter().map(|(_, times)| times).sum();
    counts.len() > 1 && counts[0].0.len() < LONGEST_TERM && uses * 2 >= counts.len() * 3
}
