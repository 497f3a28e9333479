//! Which records are shown and in what order. Nothing here changes the sheet.

use crate::base::text::{fold, natural_key};
use crate::document::Document;
use crate::edits::terms::terms_of;
use crate::profile::Severity;
use crate::rules::dates;
use crate::sheet::{Row, RowId};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// A place on screen, counted from the first row shown. Sorting and filtering change it; a [`RowId`] stays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Facet {
    Term(usize, String),
    Blank(usize),
    Has(Severity),
    /// A field has an error or a warning.
    Faulty(usize),
}

impl Facet {
    /// Facets of one group widen the choice; facets of different groups narrow it.
    pub fn group(&self) -> Option<usize> {
        match self {
            Self::Term(column, _) | Self::Blank(column) | Self::Faulty(column) => Some(*column),
            Self::Has(_) => None,
        }
    }

    pub fn holds(&self, document: &Document, row: &Row) -> bool {
        let (schema, findings) = (document.schema(), || document.checker().of_row(row.id).iter());
        match self {
            Self::Term(column, term) => terms_of(schema, *column, row).any(|other| other == term),
            Self::Blank(column) => !row.is_blank() && terms_of(schema, *column, row).next().is_none(),
            Self::Has(severity) => {
                findings().any(|finding| finding.severity == *severity && !document.is_to_do(row.id, finding))
            }
            Self::Faulty(column) => findings().any(|finding| {
                finding.severity > Severity::Note
                    && finding.column.is_some_and(|at| schema.bound(*column).columns.contains(&at))
            }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub search: String,
    pub search_column: Option<usize>,
    pub facets: Vec<Facet>,
    pub sort: Vec<Sort>,
    /// Parents whose children are hidden.
    pub folded: HashSet<RowId>,
}

impl Query {
    pub fn filters(&self) -> bool {
        !self.search.trim().is_empty() || !self.facets.is_empty()
    }

    pub fn toggle(&mut self, facet: Facet) {
        match self.facets.iter().position(|other| *other == facet) {
            Some(at) => {
                self.facets.remove(at);
            }
            None => self.facets.push(facet),
        }
    }

    /// Whether this cell holds one of the words searched for.
    pub fn finds(&self, document: &Document, row: &Row, column: usize) -> bool {
        let in_scope = |field: usize| document.schema().bound(field).columns.contains(&column);
        !self.search.is_empty() && self.search_column.is_none_or(in_scope) && {
            let text = fold(row.cell(column));
            fold(&self.search).split_whitespace().any(|word| text.contains(word))
        }
    }

    /// The indexes of the rows that pass, in file order, leaving out one group's facets if asked.
    pub fn matching(&self, document: &Document, ignoring: Option<Option<usize>>) -> Vec<usize> {
        let search = fold(&self.search);
        let words: Vec<_> = search.split_whitespace().map(memchr::memmem::Finder::new).collect();
        let facets: Vec<&Facet> = self.facets.iter().filter(|facet| Some(facet.group()) != ignoring).collect();
        let columns = self.search_column.map(|column| &document.schema().bound(column).columns);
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

    fn ordered(&self, document: &Document) -> Vec<usize> {
        let mut rows = self.matching(document, None);
        for sort in self.sort.iter().rev() {
            let key = |index: &usize| {
                (sort_key(terms_of(document.schema(), sort.column, &document.sheet().rows()[*index]).next()), *index)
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

/// How a shown row stands to the one above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Nesting {
    #[default]
    Plain,
    Parent {
        children: usize,
    },
    Child,
}

#[derive(Default)]
pub struct View {
    pub query: Query,
    applied: Option<(Query, u64)>,
    outline: u64,
    lines: Vec<(RowId, Nesting)>,
    /// The rows that passed, before children were put under their parents.
    passed: Vec<RowId>,
    /// The order of the sheet when the view last looked.
    seen: Vec<RowId>,
    /// By row id.
    line_of: Vec<Option<Line>>,
    /// Rises whenever the lines may have changed.
    pub revision: u64,
}

impl View {
    /// Follows the query and the document. An edit never moves or hides a row; only a new query does.
    pub fn update(&mut self, document: &Document) {
        let same_query = match &self.applied {
            Some((query, revision)) if *query == self.query && *revision == document.revision() => return,
            Some((query, _)) => Query { folded: self.query.folded.clone(), ..query.clone() } == self.query,
            None => false,
        };
        let (sheet, outline) = (document.sheet(), document.checker().outline);
        if let Some((query, revision)) = &mut self.applied
            && *query == self.query
            && self.outline == outline
        {
            (*revision, self.revision) = (document.revision(), self.revision + 1);
            return;
        }
        self.outline = outline;
        let ids = |indexes: Vec<usize>| indexes.into_iter().map(|index| sheet.rows()[index].id).collect::<Vec<_>>();
        let order = ids(sheet.body().collect());
        if !same_query || !self.query.filters() && self.query.sort.is_empty() {
            self.passed = ids(self.query.ordered(document));
        } else if order != self.seen {
            self.keep_up(document, &order);
        }
        (self.seen, self.applied) = (order, Some((self.query.clone(), document.revision())));
        let lines = self.nest(document);
        if lines != self.lines {
            self.line_of.clear();
            self.line_of.resize(sheet.id_limit(), None);
            for (line, (id, _)) in lines.iter().enumerate() {
                self.line_of[id.0 as usize] = Some(Line(line));
            }
            self.lines = lines;
        }
        self.revision += 1;
    }

    /// Keeps the query on the same fields after columns have moved, without applying it afresh.
    pub fn follow_columns(&mut self, now: impl Fn(usize) -> Option<usize>) {
        let before = (self.query.facets.len(), self.query.sort.len());
        for query in std::iter::once(&mut self.query).chain(self.applied.as_mut().map(|(query, _)| query)) {
            let follow = |column: &mut usize| now(*column).map(|moved| *column = moved).is_some();
            query.facets.retain_mut(|facet| match facet {
                Facet::Term(column, _) | Facet::Blank(column) | Facet::Faulty(column) => follow(column),
                Facet::Has(_) => true,
            });
            query.sort.retain_mut(|sort| follow(&mut sort.column));
            query.search_column = query.search_column.and_then(&now);
        }
        if before != (self.query.facets.len(), self.query.sort.len()) {
            self.forget();
        }
    }

    /// Applies the query afresh, as after the whole sheet has been replaced.
    pub fn forget(&mut self) {
        self.applied = None;
    }

    /// Drops deleted rows, and shows new ones under the shown row that precedes them in the file.
    fn keep_up(&mut self, document: &Document, order: &[RowId]) {
        let (seen, shown): (HashSet<_>, HashSet<_>) =
            (self.seen.iter().collect(), self.passed.iter().copied().collect());
        if self.query.sort.is_empty() {
            return self.passed = order.iter().filter(|id| shown.contains(id) || !seen.contains(id)).copied().collect();
        }
        let (mut after, mut anchor) = (HashMap::<Option<RowId>, Vec<RowId>>::default(), None);
        for id in order {
            if shown.contains(id) {
                anchor = Some(*id);
            } else if !seen.contains(id) {
                after.entry(anchor).or_default().push(*id);
            }
        }
        let anchors =
            std::iter::once(None).chain(self.passed.iter().copied().filter(|id| document.row(*id).is_some()).map(Some));
        self.passed =
            anchors.flat_map(|anchor| anchor.into_iter().chain(after.remove(&anchor).unwrap_or_default())).collect();
    }

    fn nest(&self, document: &Document) -> Vec<(RowId, Nesting)> {
        let (schema, checker) = (document.schema(), document.checker());
        let passed_of = |wanted: &HashSet<RowId>| -> Vec<&Row> {
            self.passed.iter().filter(|id| wanted.contains(id)).filter_map(|id| document.row(*id)).collect()
        };
        let mut children = HashMap::<&str, Vec<RowId>>::default();
        for row in passed_of(checker.children()) {
            children.entry(schema.text(row, schema.parent)).or_default().push(row.id);
        }
        if children.is_empty() {
            return self.passed.iter().map(|id| (*id, Nesting::Plain)).collect();
        }

        let named = children.keys().flat_map(|id| checker.holders_of(document.sheet(), id));
        let tops = passed_of(&named.filter(|id| !checker.children().contains(id)).collect()).into_iter();
        let families: HashMap<RowId, Vec<RowId>> =
            tops.filter_map(|row| Some((row.id, children.remove(schema.text(row, schema.id))?))).collect();
        let nested: HashSet<&RowId> = families.values().flatten().collect();
        let mut lines = Vec::with_capacity(self.passed.len());
        for id in self.passed.iter().filter(|id| !nested.contains(id)) {
            let family = families.get(id);
            lines.push((*id, family.map_or(Nesting::Plain, |family| Nesting::Parent { children: family.len() })));
            lines.extend(
                family
                    .into_iter()
                    .flatten()
                    .filter(|_| !self.query.folded.contains(id))
                    .map(|child| (*child, Nesting::Child)),
            );
        }
        lines
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn id(&self, line: Line) -> Option<RowId> {
        self.lines.get(line.0).map(|(id, _)| *id)
    }

    pub fn nesting(&self, line: Line) -> Nesting {
        self.lines.get(line.0).map(|(_, nesting)| *nesting).unwrap_or_default()
    }

    pub fn line(&self, id: RowId) -> Option<Line> {
        *self.line_of.get(id.0 as usize)?
    }

    /// The sheet's indexes of the rows on these lines.
    pub fn indexes(&self, document: &Document, lines: impl IntoIterator<Item = usize>) -> Vec<usize> {
        lines.into_iter().filter_map(|line| document.checker().position(self.id(Line(line))?)).collect()
    }

    pub fn passing_count(&self) -> usize {
        self.passed.len()
    }

    /// The rows that the filter lets through, folded children included.
    pub fn passing(&self, document: &Document) -> Vec<usize> {
        self.passed.iter().filter_map(|id| document.checker().position(*id)).collect()
    }
}
