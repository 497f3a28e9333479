//! The list of problems: its entries, the button on each, and what the buttons do.

use super::counting::Count;
use super::remedies;
use super::sheet::bulk::BulkCommand;
use super::sheet::{navigation, viewing};
use crate::base::sync::drop_in_background;
use crate::base::text::thousands;
use crate::document::{Document, Edit, SheetPosition};
use crate::editor::apply::apply;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Run};
use crate::editor::{Address, Choice, Job, Mode, Prompt, State};
use crate::edits::records;
use crate::problems::{self, Fix, Kind, Member, Problem, Verdict, fixes, plain_suggestion, rows_in_words};
use crate::rules::Finding;

/// It keeps the snapshot that it was made from, and its buttons hold ids, so it can be shown while the next is made.
const LISTING: Job = Job {
    name: "Listing the problems",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::WhenPointerRests,
};
const FINDING_FIXES: Job = Job::holding("Finding the fixes");

/// The list is of the whole sheet, so a filter does not narrow its buttons.
#[derive(Clone, Debug)]
pub enum ProblemCommand {
    /// Takes the problem's suggestions as one step, showing them first if they need judgement.
    Mend(Kind),
    /// Takes one finding's suggestion, if its cell still has that finding.
    MendOne { cell: Address, finding: Box<Finding> },
    /// Shows every safe fix to the rows shown.
    OfferSafeFixes,
    /// Goes to a cell or a column, and shows its advice in place of the list.
    Visit(Address),
    /// Shows the whole message of a finding that has no place in the sheet.
    Explain(Box<Finding>),
}

impl Run for ProblemCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Mend(kind) => mend(state, kind),
            Self::MendOne { cell, finding } => {
                if let Some(edit) = state.document().and_then(|document| taking(document, cell, *finding)) {
                    apply(state, edit);
                }
            }
            Self::OfferSafeFixes => offer_safe_fixes(state),
            Self::Visit(address) => state.on_sheet(|work| {
                if !work.shows_cells() {
                    viewing::show_as(work, Mode::Grid);
                }
                navigation::go_to(work, address);
                work.shows_problems = false;
            }),
            Self::Explain(finding) => state.tell(finding.rule.title(), finding.message),
        }
    }
}

/// All that the list shows of one revision.
pub struct Listing {
    /// The members of the entries are findings of this.
    pub document: Document,
    pub names: Vec<String>,
    pub verdict: Verdict,
    pub entries: Vec<ListedProblem>,
}

/// A problem, with its words and its button.
pub struct ListedProblem {
    pub problem: Problem,
    pub title: String,
    pub rows: String,
    button: Button,
}

/// A choice, in a form that can be worked out on another thread.
enum Button {
    Mend(String),
    RemedyOf(Box<Finding>),
    GoToTheFirst,
}

impl Listing {
    pub fn of(document: &Document) -> Self {
        let problems = problems::list(document);
        let entry = |problem: Problem| ListedProblem {
            title: problem.title(document),
            rows: rows_in_words(&problem.members, 2),
            button: button_for(document, &problem),
            problem,
        };
        Self {
            document: document.snapshot(),
            names: document.sheet().column_names(),
            verdict: problems::verdict(document, &problems),
            entries: problems.into_iter().map(entry).collect(),
        }
    }

    pub fn address_of(&self, member: Member) -> Address {
        Address::of(
            self.document.sheet(),
            SheetPosition { row: member.row, column: member.finding(&self.document).column },
        )
    }

    pub fn choice_for_all(&self, entry: &ListedProblem) -> Choice {
        let first = entry.problem.members[0];
        match &entry.button {
            Button::Mend(label) => Choice::new(label, ProblemCommand::Mend(entry.problem.kind.clone())),
            Button::RemedyOf(finding) => {
                remedies::for_finding(&self.document, finding).unwrap_or_else(|| self.way_to(first))
            }
            Button::GoToTheFirst => self.way_to(first),
        }
    }

    /// The button for one finding of a problem.
    pub fn choice_for(&self, member: Member) -> Choice {
        let finding = member.finding(&self.document);
        let choice = match (member.row, plain_suggestion(finding)) {
            (Some(_), Some(suggestion)) => {
                let mend = ProblemCommand::MendOne { cell: self.address_of(member), finding: finding.clone().into() };
                Some(Choice::new(remedies::label_of(suggestion), mend))
            }
            (None, Some(_)) => remedies::for_the_sheet(&self.document, finding).into_iter().next(),
            (_, None) => remedies::for_finding(&self.document, finding),
        };
        choice.unwrap_or_else(|| self.way_to(member))
    }

    fn way_to(&self, member: Member) -> Choice {
        let (finding, visit) = (member.finding(&self.document), ProblemCommand::Visit(self.address_of(member)));
        match (member.row, finding.column) {
            (Some(index), _) => Choice::new(format!("Go to row {}", index + 1), visit),
            (None, Some(_)) => Choice::new("Go to the column", visit),
            (None, None) => Choice::new("Read it…", ProblemCommand::Explain(finding.clone().into())),
        }
    }
}

fn button_for(document: &Document, problem: &Problem) -> Button {
    let all = problem.members.len();
    Button::Mend(match problem.fix(document) {
        Fix::Cells { same: Some(suggestion), .. } if all == 1 => remedies::label_of(suggestion),
        Fix::Cells { same: Some(suggestion), is_safe: false, .. } => remedies::label_of(suggestion),
        Fix::Cells { findings, is_safe: true, .. } if findings == all => format!("Fix all {}", thousands(all)),
        Fix::Cells { findings, is_safe: true, .. } => format!("Fix {} of {}", thousands(findings), thousands(all)),
        Fix::Cells { findings, .. } => format!("Review {}…", thousands(findings)),
        Fix::Remedy(finding) => return Button::RemedyOf(finding.clone().into()),
        Fix::ByHand => return Button::GoToTheFirst,
    })
}

/// By revision.
#[derive(Default)]
pub(super) struct Problems(Count<u64, Listing>);

impl Feature for Problems {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => relist(state),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

/// None until the first has been made.
pub fn listing(state: &State) -> Option<&Listing> {
    state.feature::<Problems>().0.latest()
}

fn relist(state: &mut State) {
    let Some(work) = state.work().filter(|work| work.shows_problems && state.settings.details.open) else {
        // A snapshot keeps vocabularies open, and would be long out of date when the list was next shown.
        state.jobs.cancel(LISTING);
        return discard(std::mem::take(state.feature_mut::<Problems>()).0.into_latest());
    };
    let (revision, is_busy) = (work.document().revision(), state.jobs.has(LISTING) || state.is_held());
    if state.feature_mut::<Problems>().0.begin(&revision, is_busy) {
        state
            .compute(LISTING, Listing::of, |state, listing| discard(state.feature_mut::<Problems>().0.finish(listing)));
    }
}

fn discard(listing: Option<Listing>) {
    if let Some(listing) = listing.filter(|listing| listing.document.is_large()) {
        drop_in_background(listing);
    }
}

pub(super) fn toggle(state: &mut State) {
    let was_open = std::mem::replace(&mut state.settings.details.open, true);
    state.on_sheet(|work| work.shows_problems = !(work.shows_problems && was_open));
}

fn mend(state: &mut State, kind: Kind) {
    // No row changes unseen behind a filter.
    let hides_rows = state.work().is_some_and(|work| work.view.query.filters());
    let again = ProblemCommand::Mend(kind.clone());
    state.compute(
        FINDING_FIXES,
        move |document| problems::mend(document, &kind),
        move |state, mending| match mending {
            Some(mending) if mending.caution.is_some() || hides_rows => review(state, Prompt::Mending(mending), again),
            Some(mending) => BulkCommand::mend(mending).run(state),
            None => state.say("That problem has no suggestion any more."),
        },
    );
}

fn offer_safe_fixes(state: &mut State) {
    let Some(shown) = state.work().map(|work| work.view.shown()) else { return };
    let find = move |document: &Document| {
        let is_shown = shown.test(document);
        fixes::safe_fixes(document, |id| document.checker().position(id).is_some_and(&is_shown))
    };
    state.compute(FINDING_FIXES, find, |state, fixes| {
        if fixes.is_empty() {
            state.say("Nothing can be fixed without a decision from you.");
        } else {
            review(state, Prompt::SafeFixes(fixes), ProblemCommand::OfferSafeFixes);
        }
    });
}

/// Fixes speak of cells by position, so a user who has moved on has them worked out again.
fn review(state: &mut State, prompt: Prompt, again: ProblemCommand) {
    if state.is_awaited() {
        state.open(prompt);
    } else {
        state.notify("There are fixes to review", "", vec![Choice::new("Review them…", again)]);
    }
}

/// The edit that takes a finding's suggestion, unless its record has changed since.
fn taking(document: &Document, cell: Address, mut finding: Finding) -> Option<Edit> {
    let (index, column) = cell.cell(document)?;
    finding.column = Some(column);
    let suggestion = plain_suggestion(&finding)
        .filter(|_| cell.row.is_some_and(|id| document.checker().of_row(id).contains(&finding)))?;
    Some(records::type_in(document, index, column, &suggestion.cell).labelled("a suggestion"))
}
