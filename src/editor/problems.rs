//! The list of problems: its entries, the button on each, and what the buttons do.

use super::command::{Choice, ProblemCommand};
use super::suggestions::{label_of, remedy, sheet_choices};
use super::{Editor, Prompt, Workspace};
use crate::base::text::thousands;
use crate::document::{Document, Edit, Place};
use crate::edits::records;
use crate::problems::{self, Fix, Kind, Member, Problem, Verdict, plain_suggestion, rows_in_words};
use crate::rules::Finding;
use crate::sheet::RowId;

/// All that the list shows of one revision. Making it reads every finding, so it is worth keeping.
pub struct Listing {
    pub verdict: Verdict,
    pub entries: Vec<Entry>,
}

/// A problem, with its words and its button.
pub struct Entry {
    pub problem: Problem,
    pub title: String,
    pub rows: String,
    pub choice: Choice,
}

impl Listing {
    pub fn of(document: &Document) -> Self {
        let problems = problems::list(document);
        let entry = |problem: Problem| Entry {
            title: problem.title(document),
            rows: rows_in_words(&problem.members, 2),
            choice: choice_for_all(document, &problem),
            problem,
        };
        Self { verdict: problems::verdict(document, &problems), entries: problems.into_iter().map(entry).collect() }
    }
}

fn choice_for_all(document: &Document, problem: &Problem) -> Choice {
    let (all, first) = (problem.members.len(), problem.members[0]);
    let label = match problem.fix(document) {
        Fix::Cells { same: Some(suggestion), .. } if all == 1 => label_of(suggestion),
        Fix::Cells { same: Some(suggestion), is_safe: false, .. } => label_of(suggestion),
        Fix::Cells { findings, is_safe: true, .. } if findings == all => format!("Fix all {}", thousands(all)),
        Fix::Cells { findings, is_safe: true, .. } => format!("Fix {} of {}", thousands(findings), thousands(all)),
        Fix::Cells { findings, .. } => format!("Review {}…", thousands(findings)),
        Fix::Remedy(finding) => return remedy(finding).unwrap_or_else(|| way_to(first, finding)),
        Fix::ByHand => return way_to(first, first.finding(document)),
    };
    Choice::new(label, ProblemCommand::Mend(problem.kind.clone()))
}

/// The button for one finding of a problem.
pub fn choice_for(document: &Document, member: Member) -> Choice {
    let finding = member.finding(document);
    let choice = match (member.row, plain_suggestion(finding)) {
        (Some(index), Some(suggestion)) => {
            let id = document.sheet().rows()[index].id;
            Some(Choice::new(label_of(suggestion), ProblemCommand::MendOne { id, finding: finding.clone().into() }))
        }
        (None, Some(_)) => sheet_choices(finding).into_iter().next(),
        (_, None) => remedy(finding),
    };
    choice.unwrap_or_else(|| way_to(member, finding))
}

fn way_to(member: Member, finding: &Finding) -> Choice {
    let visit = ProblemCommand::Visit(Place { row: member.row, column: finding.column });
    match (member.row, finding.column) {
        (Some(index), _) => Choice::new(format!("Go to row {}", index + 1), visit),
        (None, Some(_)) => Choice::new("Go to the column", visit),
        (None, None) => Choice::new("Read it…", ProblemCommand::Explain(finding.clone().into())),
    }
}

impl Editor {
    pub(super) fn with_problems(&mut self, command: ProblemCommand) {
        self.on_sheet(Workspace::commit);
        match command {
            ProblemCommand::Mend(kind) => self.mend(&kind),
            ProblemCommand::MendOne { id, finding } => {
                if let Some(edit) = self.document().and_then(|document| taking(document, id, &finding)) {
                    self.on_sheet(|work| work.apply(edit));
                }
            }
            ProblemCommand::Visit(place) => self.on_sheet(|work| work.visit(place)),
            ProblemCommand::Explain(finding) => self.tell(finding.rule.title(), finding.message),
        }
    }

    fn mend(&mut self, kind: &Kind) {
        let Some(work) = self.work() else { return };
        // No row changes unseen behind a filter.
        let hides_rows = work.view.query.filters();
        match problems::mend(work.document(), kind) {
            Some(mending) if mending.caution.is_some() || hides_rows => self.ask(Prompt::Mending(mending)),
            Some(mending) => self.carry_out(mending),
            None => self.notice = "That problem has no suggestion any more.".into(),
        }
    }
}

/// The edit that takes a finding's suggestion, unless its record has changed since.
fn taking(document: &Document, id: RowId, finding: &Finding) -> Option<Edit> {
    let index = document.checker().position(id).filter(|_| document.checker().of_row(id).contains(finding))?;
    Some(records::type_in(document, index, finding.column?, &plain_suggestion(finding)?.cell).labelled("a suggestion"))
}
