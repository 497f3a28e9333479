//! Changes to many cells at once. Each touches only the rows shown, or the rows selected.

use super::Workspace;
use crate::base::failure::Result;
use crate::base::text::count;
use crate::document::Edit;
use crate::editor::command::{Mode, Scope};
use crate::edits::blocks::{self, Block, Search};
use crate::edits::terms;
use crate::problems::fixes::{self, SafeFixes};
use crate::problems::misprints::{self, Respelling};
use crate::rules::Finding;
use foldhash::HashSet;
use std::rc::Rc;

/// What a find and replace would do.
pub struct Replacement {
    pub edit: Edit,
    pub matches: usize,
    pub cells: usize,
}

/// The revision, the number of lines shown, and the findings whose like are counted.
pub(super) type AlikeKey = (u64, usize, Vec<Finding>);

impl Workspace {
    pub fn replacement(&self, search: &Search, scope: Scope) -> Result<Replacement> {
        let block = match scope {
            _ if search.find.is_empty() => Block::default(),
            Scope::Selection => self.selection(),
            Scope::Column => Block { rows: self.rows_shown(), columns: vec![self.column()] },
            Scope::Everything => Block { rows: self.rows_shown(), columns: self.columns.clone() },
        };
        let (edit, matches, cells) = blocks::replace(self.document(), search, &block)?;
        Ok(Replacement { edit, matches, cells })
    }

    pub(super) fn replace(&mut self, search: &Search, scope: Scope) -> Result<()> {
        let Replacement { edit, cells, .. } = self.replacement(search, scope)?;
        self.apply(edit);
        self.say(format!("Replaced in {}.", count(cells, "cell")));
        Ok(())
    }

    pub(in crate::editor) fn safe_fixes(&self) -> SafeFixes {
        let rows = self.document().sheet().rows();
        let shown: HashSet<_> = self.rows_shown().into_iter().map(|index| rows[index].id).collect();
        fixes::safe_fixes(self.document(), |id| shown.contains(&id))
    }

    /// The cells that the finding's first suggestion would mend in the same way.
    fn alike(&self, finding: &Finding) -> Vec<(usize, usize, String)> {
        fixes::fix_all_like(self.document(), finding, 0, self.passes_filter())
    }

    fn passes_filter(&self) -> impl Fn(usize) -> bool + Sync + use<> {
        let shown: Option<HashSet<usize>> = self.view.query.filters().then(|| self.rows_shown().into_iter().collect());
        move |row| shown.as_ref().is_none_or(|shown| shown.contains(&row))
    }

    /// For each finding, how many cells are like it. Counting reads the whole sheet, so it is not done while typing.
    pub(in crate::editor) fn count_alike(&self, findings: &[Finding]) -> Rc<Vec<usize>> {
        if self.is_typing() || findings.iter().all(|finding| finding.suggestions.is_empty()) {
            return Rc::new(vec![0; findings.len()]);
        }
        let number =
            |finding: &Finding| match self.row().and_then(|row| misprints::respelling(self.document(), row, finding)) {
                Some(respelling) => self.rows_to_respell(&respelling).len(),
                None if finding.suggestions.is_empty() => 0,
                None => fixes::count_like(self.document(), finding, self.passes_filter()),
            };
        let key = (self.document().revision(), self.view.len(), findings.to_vec());
        self.alike.get(key, || findings.iter().map(number).collect())
    }

    pub(super) fn fix_alike(&mut self, finding: &Finding) {
        match self.row().and_then(|row| misprints::respelling(self.document(), row, finding)) {
            Some(Respelling { column, typed, printed }) => self.rename_terms(column, vec![(typed, printed)]),
            None => self.apply(Edit::cells("fixing all alike", self.alike(finding))),
        }
    }

    pub(in crate::editor) fn fix_first_alike(&mut self) {
        let findings = self.row().map_or(&[][..], |row| self.findings(row.id));
        let is_fixable = |finding: &&Finding| finding.column == Some(self.column()) && !finding.suggestions.is_empty();
        match findings.iter().find(is_fixable).cloned() {
            Some(finding) => self.fix_alike(&finding),
            None => self.say("This cell has no suggestion."),
        }
    }

    /// The rows shown that have the mistyped value, whether or not their own objects have been read.
    pub fn rows_to_respell(&self, Respelling { column, typed, .. }: &Respelling) -> Vec<usize> {
        let (schema, rows) = (self.document().schema(), self.document().sheet().rows());
        let has_it = |index: &usize| terms::terms_of(schema, *column, &rows[*index]).any(|term| term == typed);
        self.rows_shown().into_iter().filter(has_it).collect()
    }

    pub(super) fn rename_terms(&mut self, column: usize, renames: Vec<(String, String)>) {
        let changed = renames.iter().filter(|(old, new)| old != new).count();
        self.apply(terms::rename_terms(self.document(), column, &self.rows_shown(), &renames.into_iter().collect()));
        self.say(format!("Respelt {} in {}.", count(changed, "term"), self.names[column]));
    }

    /// The first column of the field that the user most likely wants to add a term to.
    pub fn likely_term_column(&self) -> usize {
        let schema = self.document().schema();
        let repeating = self.columns.iter().copied().filter(|column| schema.field(*column).repeats());
        let likeliest = repeating.min_by_key(|column| schema.field(*column).mappings.dc.as_deref() != Some("subject"));

        // With whole rows or pictures selected, the cursor's column is chance.
        let is_chance = self.as_rows || self.mode == Mode::Gallery;
        schema.bound(likeliest.filter(|_| is_chance).unwrap_or(self.column())).columns[0]
    }

    pub(super) fn add_term(&mut self, column: usize, term: &str) {
        self.apply(terms::add_term(self.document(), column, &self.selection().rows, term));
    }

    pub(super) fn remove_term(&mut self, column: usize, term: String) {
        let to_nothing = [(term, String::new())].into_iter().collect();
        self.apply(
            terms::rename_terms(self.document(), column, &self.selection().rows, &to_nothing)
                .labelled("removing a term"),
        );
    }
}
