//! Findings as users read them: like ones folded into one problem, and the worst problems first.

pub mod fixes;
mod mending;
pub mod misprints;
mod rank;
mod verdict;

pub use mending::{Mending, mend};
pub use rank::Rank;
pub use verdict::{Verdict, verdict};

use crate::base::text::{excerpt, listed, thousands};
use crate::document::Document;
use crate::profile::Rule;
use crate::rules::catalogue::Section;
use crate::rules::{Finding, Remedy, Suggestion};
use crate::sheet::ColumnId;
use rank::section;
use std::cmp::Reverse;

/// A title names this many columns, and counts them if there are more.
const MOST_COLUMNS_NAMED: usize = 3;

/// What the findings of one problem have in common. It still names that problem after the sheet has changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    pub rank: Rank,
    pub rule: Rule,
    scope: Scope,
}

/// How far a problem reaches.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Scope {
    /// One fault of the file or the site's settings, which has nothing to share but its rule. This is its message.
    Alone(String),
    /// Headers, or files that no record names.
    Sheet,
    /// A stray space is the same slip in any column.
    AnyColumn,
    Column(ColumnId),
}

impl Kind {
    fn of(document: &Document, row: Option<usize>, finding: &Finding) -> Self {
        let is_typing_slip = || section(finding.rule) == Section::Hygiene && finding.rule != Rule::SpellingVariant;
        let is_one_of_many = matches!(finding.rule, Rule::MissingColumn | Rule::UnusedFile);
        let scope = match (row, finding.column) {
            (None, None) if !is_one_of_many => Scope::Alone(finding.message.clone()),
            (None, _) => Scope::Sheet,
            (Some(_), None) => Scope::AnyColumn,
            _ if section(finding.rule) == Section::File => Scope::AnyColumn,
            _ if is_typing_slip() => Scope::AnyColumn,
            (Some(_), Some(column)) => Scope::Column(document.sheet().column_ids()[column]),
        };
        Self { rank: Rank::of(document.schema(), finding), rule: finding.rule, scope }
    }
}

/// A finding, by its row's index and its place among that row's findings. It holds for one revision.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub row: Option<usize>,
    position: usize,
}

impl Member {
    pub fn finding(self, document: &Document) -> &Finding {
        match self.row {
            Some(index) => &document.checker().of_row(document.sheet().rows()[index].id)[self.position],
            None => &document.checker().of_sheet[self.position],
        }
    }
}

/// Like findings, in the order of their rows.
pub struct Problem {
    pub kind: Kind,
    pub members: Vec<Member>,
    columns: Vec<usize>,
    /// How many members have a safe fix, and how many others have a suggestion that needs no choosing.
    safe: usize,
    suggested: usize,
    /// Whether every member is about the same value and has the same first suggestion.
    is_uniform: bool,
    /// The first member that has a remedy.
    remedied: Option<Member>,
}

/// The best way to put a problem right.
#[derive(Clone, Copy, Debug)]
pub enum Fix<'a> {
    /// Suggestions can be taken for so many of its findings. `same` is the suggestion, if one serves them all.
    Cells {
        findings: usize,
        is_safe: bool,
        same: Option<&'a Suggestion>,
    },
    /// This finding's remedy.
    Remedy(&'a Finding),
    ByHand,
}

/// The suggestion that can be taken without choosing between several.
pub fn plain_suggestion(finding: &Finding) -> Option<&Suggestion> {
    finding.suggestions.first().filter(|_| finding.column.is_some() && (finding.safe || finding.suggestions.len() == 1))
}

impl Problem {
    fn new(kind: Kind) -> Self {
        Self { kind, members: Vec::new(), columns: Vec::new(), safe: 0, suggested: 0, is_uniform: true, remedied: None }
    }

    fn add(&mut self, member: Member, finding: &Finding, first: &Finding) {
        self.members.push(member);
        if let Some(column) = finding.column.filter(|column| !self.columns.contains(column)) {
            self.columns.push(column);
        }
        if finding.remedy.is_some() {
            self.remedied.get_or_insert(member);
        }

        match plain_suggestion(finding) {
            Some(_) if finding.safe => self.safe += 1,
            Some(_) => self.suggested += 1,
            None => {}
        }
        let is_same = |(ours, theirs): (&Suggestion, &Suggestion)| {
            ours.shown == theirs.shown && finding.safe == first.safe && (finding.safe || finding.part == first.part)
        };
        self.is_uniform &= plain_suggestion(finding).zip(plain_suggestion(first)).is_some_and(is_same);
    }

    /// Such as `language: Not in the list`.
    pub fn title(&self, document: &Document) -> String {
        let name = |column: &usize| match document.sheet().header().cell(*column).trim() {
            "" => format!("column {}", column + 1),
            header => excerpt(header, 40).into_owned(),
        };
        let title = self.kind.rule.title();
        match self.columns.len() {
            0 => title.to_owned(),
            1..=MOST_COLUMNS_NAMED => format!("{}: {title}", Vec::from_iter(self.columns.iter().map(name)).join(", ")),
            columns => format!("{} columns: {title}", thousands(columns)),
        }
    }

    pub fn spans_columns(&self) -> bool {
        self.columns.len() > 1
    }

    pub fn fix<'a>(&self, document: &'a Document) -> Fix<'a> {
        let same = plain_suggestion(self.members[0].finding(document)).filter(|_| self.is_uniform);
        let remedied = self.remedied.map(|member| member.finding(document));
        // Adding a term to a list mends only the findings about that term.
        let serves_all = |finding: &&Finding| {
            !matches!(finding.remedy, Some(Remedy::AddTerm { .. }))
                || self.members.iter().all(|member| member.finding(document).part == finding.part)
        };

        if self.safe > 0 {
            Fix::Cells { findings: self.safe, is_safe: true, same }
        } else if self.suggested > 0 {
            Fix::Cells { findings: self.suggested, is_safe: false, same }
        } else {
            remedied.filter(serves_all).map_or(Fix::ByHand, Fix::Remedy)
        }
    }
}

/// Such as `rows 2–5, 9 and 31 more`, with at most `most_runs` runs spelt out. Empty if no member has a row.
pub fn rows_in_words(members: &[Member], most_runs: usize) -> String {
    let mut numbers: Vec<usize> = members.iter().filter_map(|member| Some(member.row? + 1)).collect();
    numbers.dedup();

    let (mut parts, mut left) = (Vec::new(), numbers.len());
    for run in numbers.chunk_by(|number, next| number + 1 == *next).take(most_runs) {
        match run {
            [first, _, .., last] => parts.push(format!("{first}–{last}")),
            _ => parts.extend(run.iter().map(usize::to_string)),
        }
        left -= run.len();
    }
    if left > 0 {
        parts.push(format!("{} more", thousands(left)));
    }

    match numbers.len() {
        0 => String::new(),
        1 => format!("row {}", numbers[0]),
        _ => format!("rows {}", listed(&parts, "and")),
    }
}

/// Worst first; then what is about the whole file; then the commonest. What is still to do is left out.
pub fn list(document: &Document) -> Vec<Problem> {
    let mut problems = foldhash::HashMap::<Kind, (Problem, &Finding)>::default();
    for (member, finding) in members(document) {
        let kind = Kind::of(document, member.row, finding);
        let (problem, first) = problems.entry(kind).or_insert_with_key(|kind| (Problem::new(kind.clone()), finding));
        problem.add(member, finding, first);
    }

    let mut problems: Vec<Problem> = problems.into_values().map(|(problem, _)| problem).collect();
    problems.iter_mut().for_each(|problem| problem.columns.sort_unstable());
    problems.sort_by_key(|Problem { kind, members, .. }| {
        let first = members[0];
        let size = first.row.map(|_| Reverse(members.len()));
        (kind.rank, size, first.row, first.position)
    });
    problems
}

fn members(document: &Document) -> impl Iterator<Item = (Member, &Finding)> {
    let of_sheet = document.checker().of_sheet.iter().enumerate();
    let of_rows = document.sheet().body().flat_map(move |index| {
        let id = document.sheet().rows()[index].id;
        let findings = document.checker().of_row(id).iter().enumerate();
        findings
            .filter(move |(_, finding)| !document.is_to_do(id, finding))
            .map(move |(position, finding)| (Member { row: Some(index), position }, finding))
    });
    of_sheet.map(|(position, finding)| (Member { row: None, position }, finding)).chain(of_rows)
}
