//! Searching, filtering and sorting records.

use crate::base::text::{fold, natural_key};
use crate::document::Document;
use crate::edits::terms::terms_of;
use crate::profile::Severity;
use crate::rules::dates;
use crate::sheet::{ColumnId, Row, RowId, Sheet};
use foldhash::HashSet;
use rayon::prelude::*;

/// One way to narrow the records shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Facet {
    Term(ColumnId, String),
    Blank(ColumnId),
    Has(Severity),
    /// A field has an error or a warning.
    Faulty(ColumnId),
}

impl Facet {
    /// Facets of one group widen the choice; facets of different groups narrow it.
    pub fn group(&self) -> Option<ColumnId> {
        match self {
            Self::Term(column, _) | Self::Blank(column) | Self::Faulty(column) => Some(*column),
            Self::Has(_) => None,
        }
    }

    /// No record has a term, a blank or a fault in a column that has gone.
    pub fn holds(&self, document: &Document, row: &Row) -> bool {
        let (schema, mut findings) = (document.schema(), document.checker().of_row(row.id).iter());
        match (self, self.group().and_then(|id| document.sheet().column(id))) {
            (Self::Has(severity), _) => {
                findings.any(|finding| finding.severity == *severity && !document.is_to_do(row.id, finding))
            }
            (_, None) => false,
            (Self::Term(_, term), Some(column)) => terms_of(schema, column, row).any(|other| other == term),
            (Self::Blank(_), Some(column)) => !row.is_blank() && terms_of(schema, column, row).next().is_none(),
            (Self::Faulty(_), Some(column)) => findings.any(|finding| {
                finding.severity > Severity::Note
                    && finding.column.is_some_and(|at| schema.bound(column).columns.contains(&at))
            }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    pub column: ColumnId,
    pub descending: bool,
}

/// What the user has asked to see.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub search: String,
    pub search_column: Option<ColumnId>,
    pub facets: Vec<Facet>,
    pub sort: Vec<Sort>,
    /// Parents whose children are hidden.
    pub folded: HashSet<RowId>,
}

impl Query {
    pub fn filters(&self) -> bool {
        !self.search.trim().is_empty() || !self.facets.is_empty()
    }

    /// What decides which records pass, without how they are laid out.
    pub fn only_filters(&self) -> Self {
        Self {
            search: self.search.clone(),
            search_column: self.search_column,
            facets: self.facets.clone(),
            ..Self::default()
        }
    }

    pub fn clear_filters(&mut self) {
        *self = Self { sort: std::mem::take(&mut self.sort), ..Self::default() };
    }

    pub fn toggle(&mut self, facet: Facet) {
        match self.facets.iter().position(|other| *other == facet) {
            Some(at) => {
                self.facets.remove(at);
            }
            None => self.facets.push(facet),
        }
    }

    pub fn searched_column(&self, document: &Document) -> Option<usize> {
        document.sheet().column(self.search_column?)
    }

    /// Lets go of the columns that the sheet no longer has.
    pub(super) fn keep_to(&mut self, sheet: &Sheet) {
        let is_there = |id: ColumnId| sheet.column(id).is_some();
        self.facets.retain(|facet| facet.group().is_none_or(is_there));
        self.sort.retain(|sort| is_there(sort.column));
        self.search_column = self.search_column.filter(|id| is_there(*id));
    }

    /// Whether this cell holds one of the words searched for.
    pub fn finds(&self, document: &Document, row: &Row, column: usize) -> bool {
        let in_scope = |field: usize| document.schema().bound(field).columns.contains(&column);
        !self.search.is_empty() && self.searched_column(document).is_none_or(in_scope) && {
            let text = fold(row.cell(column));
            fold(&self.search).split_whitespace().any(|word| text.contains(word))
        }
    }

    /// The indexes of the rows that pass, in file order, leaving out one group's facets if asked.
    pub fn matching(&self, document: &Document, ignoring: Option<Option<ColumnId>>) -> Vec<usize> {
        let search = fold(&self.search);
        let words: Vec<_> = search.split_whitespace().map(memchr::memmem::Finder::new).collect();
        let facets: Vec<&Facet> = self.facets.iter().filter(|facet| Some(facet.group()) != ignoring).collect();
        let columns = self.searched_column(document).map(|column| &document.schema().bound(column).columns);
        let has_words = |row: &Row| {
            let texts: Vec<&str> = columns.map_or_else(
                || row.cells().collect(),
                |columns| columns.iter().map(|column| row.cell(*column)).collect(),
            );
            let text = fold(&texts.join("\n"));
            words.iter().all(|word| word.find(text.as_bytes()).is_some())
        };
        let passes = |index: &usize| {
            let row = &document.sheet().rows()[*index];
            let group_holds = |facet: &&Facet| {
                facets.iter().any(|other| other.group() == facet.group() && other.holds(document, row))
            };
            facets.iter().all(group_holds) && (words.is_empty() || has_words(row))
        };
        document.sheet().body().into_par_iter().with_min_len(1000).filter(passes).collect()
    }

    pub(super) fn ordered(&self, document: &Document) -> Vec<usize> {
        let mut rows = self.matching(document, None);
        for sort in self.sort.iter().rev() {
            let Some(column) = document.sheet().column(sort.column) else { continue };
            let key = |index: &usize| {
                (sort_key(terms_of(document.schema(), column, &document.sheet().rows()[*index]).next()), *index)
            };
            let mut keyed: Vec<_> = rows.par_iter().with_min_len(1000).map(key).collect();
            // Blanks come last in either direction.
            keyed.par_sort_by(|(a, _), (b, _)| {
                a.is_none().cmp(&b.is_none()).then_with(|| if sort.descending { b.cmp(a) } else { a.cmp(b) })
            });
            rows = keyed.into_iter().map(|(_, index)| index).collect();
        }
        rows
    }
}

/// Numbers and dates on one scale, so that `1997` sorts beside `July 1997`; then text.
fn sort_key(text: Option<&str>) -> Option<(bool, i64, Vec<u8>)> {
    let text = text?;
    let ordered = |number: f64| number.to_bits() as i64 ^ ((number.to_bits() as i64 >> 63) as u64 >> 1) as i64;
    if let Some(number) = text.parse::<f64>().ok().filter(|number| number.is_finite()) {
        return Some((false, ordered(number), Vec::new()));
    }
    let could_be_date = text.len() < 30 && text.bytes().filter(|byte| matches!(byte, b'0'..=b'9' | b'X')).count() >= 4;
    let date = could_be_date.then(|| dates::earliest(text)).flatten();
    Some(match date.and_then(|date| Some((date.get(..4)?.parse::<f64>().ok()?, date))) {
        Some((year, date)) => (false, ordered(year), date.into_bytes()),
        None => (true, 0, natural_key(text)),
    })
}
