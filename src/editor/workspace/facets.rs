//! Which fields the sheet is browsed by, and how many records have each of their terms.

use super::Workspace;
use crate::base::text::{count, fold, natural_key, quoted};
use crate::edits::terms;
use crate::profile::{Severity, Syntax};
use crate::view::Facet;
use foldhash::HashSet;
use rayon::prelude::*;
use std::borrow::Cow;

/// With fewer records than this, it is too soon to tell which values repeat.
const FEWEST_RECORDS: usize = 4;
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
    pub by_name: HashSet<usize>,
}

/// A facet, and how many records it would let through.
pub struct Counted {
    pub facet: Facet,
    pub records: usize,
}

pub struct FacetCounts {
    /// Having errors, and having warnings.
    pub states: Vec<Counted>,
    pub fields: Vec<FieldCounts>,
}

pub struct FieldCounts {
    pub column: usize,
    /// Being blank, and then the first terms. Any that is chosen is among them.
    pub facets: Vec<Counted>,
    pub terms_listed: usize,
    pub terms_in_all: usize,
}

impl Workspace {
    pub fn browsed_columns(&self) -> Vec<usize> {
        let names = self.layout.facets.iter().flatten();
        names.filter_map(|name| self.names.iter().position(|other| other == name)).collect()
    }

    pub(super) fn choose_first_facets(&mut self) {
        if self.layout.facets.is_none() && self.document().tally().records >= FEWEST_RECORDS {
            self.layout.facets = Some(self.suggested_facets());
        }
    }

    pub(in crate::editor) fn browse_by(&mut self, column: usize) {
        let name = self.names[self.document().schema().bound(column).columns[0]].clone();
        let mut names = self.layout.facets.take().unwrap_or_else(|| self.suggested_facets());
        names.retain(|other| *other != name);
        names.insert(0, name);
        self.layout.facets = Some(names);
    }

    pub(super) fn stop_browsing_by(&mut self, column: usize) {
        if let Some(names) = &mut self.layout.facets {
            names.retain(|name| *name != self.names[column]);
        }
        self.view.query.facets.retain(|facet| facet.group() != Some(column));
    }

    /// Subjects, dates and types come first.
    fn suggested_facets(&self) -> Vec<String> {
        let (document, schema) = (self.document(), self.document().schema());
        let rows: Vec<usize> = document.sheet().records().map(|(index, _)| index).take(ROWS_SAMPLED).collect();
        let mut columns: Vec<usize> = (0..schema.width().min(COLUMNS_SAMPLED)).collect();
        columns.retain(|column| schema.is_first(*column) && self.is_worth_browsing(*column, &rows));

        let is_about =
            |column| matches!(schema.field(column).mappings.dc.as_deref(), Some("subject" | "date" | "type"));
        columns.sort_by_key(|column| !is_about(*column));
        columns.into_iter().take(FIELDS_SUGGESTED).map(|column| self.names[column].clone()).collect()
    }

    /// Whether a field holds short terms, each used one and a half times on average.
    fn is_worth_browsing(&self, column: usize, rows: &[usize]) -> bool {
        use Syntax::{Latitude, Link, Longitude, Prose, Url};
        let schema = self.document().schema();
        let field = schema.field(column);
        let holds_terms = field.file.is_none() && !matches!(field.syntax, Prose | Link | Url | Latitude | Longitude);
        if !holds_terms || Some(column) == schema.parent {
            return false;
        }

        let counts = terms::term_counts(self.document(), column, rows);
        let uses: usize = counts.iter().map(|(_, times)| times).sum();
        counts.len() > 1 && counts[0].0.len() < LONGEST_TERM && uses * 2 >= counts.len() * 3
    }

    /// Each group is counted within the records that the other groups let through.
    pub fn count_facets(&self, browsing: &Browsing) -> FacetCounts {
        let (document, query) = (self.document(), &self.view.query);
        let under_all = query.matching(document, None);
        let rows_for = |group: Option<usize>| match query.facets.iter().any(|facet| facet.group() == group) {
            true => Cow::from(query.matching(document, Some(group))),
            false => Cow::from(&under_all),
        };

        let rows = rows_for(None);
        let states = [Severity::Error, Severity::Warning].map(|severity| self.count(Facet::Has(severity), &rows));
        let fields = self
            .browsed_columns()
            .into_iter()
            .map(|column| self.count_field(column, &rows_for(Some(column)), browsing));
        FacetCounts { states: states.into(), fields: fields.collect() }
    }

    fn count(&self, facet: Facet, rows: &[usize]) -> Counted {
        let document = self.document();
        let holds = |row: &&usize| facet.holds(document, &document.sheet().rows()[**row]);
        Counted { records: rows.par_iter().with_min_len(2000).filter(holds).count(), facet }
    }

    fn count_field(&self, column: usize, rows: &[usize], browsing: &Browsing) -> FieldCounts {
        let mut terms = terms::term_counts(self.document(), column, rows);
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

        let blank = search.is_empty().then(|| self.count(Facet::Blank(column), rows));
        let mut facets = Vec::from_iter(blank.filter(|blank| blank.records > 0));
        for (term, records) in terms.iter().take(MOST_TERMS) {
            facets.push(Counted { facet: Facet::Term(column, (*term).to_owned()), records: *records });
        }
        for chosen in self.view.query.facets.iter().filter(|facet| facet.group() == Some(column)) {
            if facets.iter().all(|listed| listed.facet != *chosen) {
                facets.push(self.count(chosen.clone(), rows));
            }
        }
        FieldCounts { column, facets, terms_listed: terms.len().min(MOST_TERMS), terms_in_all: terms.len() }
    }

    /// Renames a term in just the records that its facet counts. If it is chosen, it stays chosen.
    pub(super) fn rename_facet(&mut self, column: usize, old: String, new: &str) {
        if new.is_empty() || new == old {
            return;
        }
        let (document, facet) = (self.document(), Facet::Term(column, old.clone()));
        let rows = self.view.query.matching(document, Some(Some(column)));
        let records = count(self.count(facet.clone(), &rows).records, "record");
        let notice = format!("Renamed {} to {} in {records}.", quoted(&old), quoted(new));
        let edit = terms::rename_terms(document, column, &rows, &[(old, new.to_owned())].into_iter().collect());

        if self.view.query.facets.contains(&facet) {
            // The new filter must find the new name at once, so this cannot be left to the background.
            self.store.apply(edit);
            let renamed = Facet::Term(column, new.to_owned());
            self.view.query.facets.retain(|other| *other != facet && *other != renamed);
            self.view.query.facets.push(renamed);
        } else {
            self.apply(edit);
        }
        self.say(notice);
    }
}
