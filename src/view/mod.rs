//! Which records are shown and in what order. Nothing here changes the sheet.

pub mod facets;
mod places;
mod query;

pub use places::{Line, ShownColumns, Slot, Span};
pub use query::{Facet, Query, Sort};

use crate::document::Document;
use crate::sheet::{Row, RowId};
use foldhash::{HashMap, HashSet};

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

/// The rows that a filter lets through, folded children included, in a form that another thread can take.
pub struct Shown(Option<Vec<RowId>>);

impl Shown {
    /// Tells, by its index, whether a row is among them.
    pub fn test(&self, document: &Document) -> impl Fn(usize) -> bool + Sync + use<> {
        let indexes = |ids: &Vec<RowId>| ids.iter().filter_map(|id| document.checker().position(*id)).collect();
        let shown: Option<HashSet<usize>> = self.0.as_ref().map(indexes);
        move |index| shown.as_ref().is_none_or(|shown| shown.contains(&index))
    }
}

/// The records that a query lets through, each on its line.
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
        self.query.keep_to(document.sheet());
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

    /// The lines from this one to the end.
    pub fn lines_from(&self, first: Line) -> impl Iterator<Item = Line> + use<> {
        (first.0..self.len()).map(Line)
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
    pub fn indexes(&self, document: &Document, lines: impl IntoIterator<Item = Line>) -> Vec<usize> {
        lines.into_iter().filter_map(|line| document.checker().position(self.id(line)?)).collect()
    }

    pub fn shown(&self) -> Shown {
        Shown(self.query.filters().then(|| self.passed.clone()))
    }

    pub fn passing_count(&self) -> usize {
        self.passed.len()
    }

    /// The rows that the filter lets through, folded children included.
    pub fn passing(&self, document: &Document) -> Vec<usize> {
        self.passed.iter().filter_map(|id| document.checker().position(*id)).collect()
    }
}
