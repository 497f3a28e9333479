//! What there is to say about a cell, and the choices that act on it.

use super::counting::Count;
use super::objects::offering::{self, OfferCommand};
use super::sheet::bulk::BulkCommand;
use super::sheet::cells::CellCommand;
use super::vocabularies::VocabularyCommand;
use super::{remedies, spelling};
use crate::base::text::{excerpt, quoted, thousands};
use crate::document::{Document, Doubt, Edit};
use crate::editor::apply::{CHANGING, apply};
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Manner, Run};
use crate::editor::{Choice, Job, Mark, State, Workspace};
use crate::edits::terms;
use crate::offers::{self, Basis, Offer};
use crate::problems::{fixes, misprints};
use crate::rules::{Finding, Remedy};
use crate::sheet::{ColumnId, Row, RowId};
use crate::view::{Query, Slot};
use crate::vocab::spelling::WORD_LIST;

/// Its result is used only for the revision that it was made from. Its button comes last, and so moves no other.
const COUNTING: Job = Job {
    name: "Counting like findings",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtOnce,
};

const MOST_SUGGESTIONS: usize = 6;

/// One thing to say about a cell.
pub struct Advice {
    pub mark: Mark,
    pub text: String,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub enum AdviceCommand {
    /// Presses the nth of the buttons shown for the current cell.
    Take(usize),
    /// Takes the first suggestion of a finding of the current record, in every row shown that has the same.
    FixAlike { column: ColumnId, finding: Box<Finding> },
}

impl Run for AdviceCommand {
    fn run(self, state: &mut State) {
        let Some(work) = state.work().filter(|work| work.shows_cells()) else { return };
        match self {
            Self::Take(nth) => match about(state, work.column()).into_iter().flat_map(|advice| advice.choices).nth(nth)
            {
                Some(choice) => state.run_next(choice.command),
                None => state.say("This cell has no such suggestion."),
            },
            Self::FixAlike { column, mut finding } => {
                finding.column = work.column_of(column);
                fix_alike(state, *finding);
            }
        }
    }

    fn manner(&self, _: &State) -> Manner {
        match self {
            Self::Take(_) => Manner::KeepsDraft,
            Self::FixAlike { .. } => Manner::EndsDraft,
        }
    }
}

/// The findings of the current field that have suggestions, and the sheet that they are counted in.
#[derive(Clone, PartialEq)]
struct Key {
    revision: u64,
    filters: Query,
    row: RowId,
    findings: Vec<Finding>,
}

impl Key {
    /// None while typing, since the findings then change with every letter.
    fn of(work: &Workspace) -> Option<Self> {
        let (document, row) = (work.document(), work.row().filter(|_| !work.is_typing() && work.shows_cells())?.id);
        let columns = &document.schema().bound(work.column()).columns;
        let is_fixable = |finding: &&Finding| {
            !finding.suggestions.is_empty() && finding.column.is_some_and(|column| columns.contains(&column))
        };
        let findings: Vec<Finding> = work.findings(row).iter().filter(is_fixable).cloned().collect();
        (!findings.is_empty()).then(|| Self {
            revision: document.revision(),
            filters: work.view.query.only_filters(),
            row,
            findings,
        })
    }
}

/// For each of those findings, how many cells are like it.
#[derive(Default)]
pub(super) struct Alike(Count<Key, Vec<usize>>);

impl Feature for Alike {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => count_alike(state),
            Event::SheetClosed => *state.feature_mut() = Self::default(),
            Event::Rechecked => {}
        }
    }
}

fn count_alike(state: &mut State) {
    let Some(key) = state.work().filter(|_| !state.is_held()).and_then(Key::of) else { return };
    let is_running = state.jobs.has(COUNTING);
    if !state.feature_mut::<Alike>().0.begin(&key, is_running) {
        return;
    }
    let Some(shown) = state.work().map(|work| work.view.shown()) else { return };
    let count = move |document: &Document| {
        let is_shown = shown.test(document);
        let count = |finding| match document.row(key.row).and_then(|row| misprints::respelling(document, row, finding))
        {
            Some(respelling) => misprints::rows_with(document, &respelling).filter(|index| is_shown(*index)).count(),
            None => fixes::count_like(document, finding, &is_shown),
        };
        key.findings.iter().map(count).collect()
    };
    state.compute(COUNTING, count, |state, counts| _ = state.feature_mut::<Alike>().0.finish(counts));
}

fn alike(state: &State, finding: &Finding) -> Option<usize> {
    let key = Key::of(state.work()?)?;
    let counts = state.feature::<Alike>().0.of(&key)?;
    Some(counts[key.findings.iter().position(|other| other == finding)?])
}

fn fix_alike(state: &mut State, finding: Finding) {
    let Some(work) = state.work() else { return };
    if let Some(respelling) = work.row().and_then(|row| misprints::respelling(work.document(), row, &finding)) {
        return BulkCommand::respell(work, respelling).run(state);
    }
    let shown = work.view.shown();
    let fix = move |document: &Document| {
        Edit::cells("fixing all alike", fixes::fix_all_like(document, &finding, 0, shown.test(document)))
    };
    state.compute(CHANGING, fix, apply);
}

pub(super) fn fix_first_alike(state: &mut State) {
    let Some(work) = state.work() else { return };
    let findings = work.row().map_or(&[][..], |row| work.findings(row.id));
    match findings.iter().find(|finding| finding.column == Some(work.column()) && !finding.suggestions.is_empty()) {
        Some(finding) => fix_alike(state, finding.clone()),
        None => state.say("This cell has no suggestion."),
    }
}

/// For a cell of the current record: findings first, then spelling, then what is offered.
pub fn about(state: &State, column: usize) -> Vec<Advice> {
    let Some((work, row)) = state.work().and_then(|work| Some((work, work.row()?))) else { return Vec::new() };
    let (document, mut advice) = (work.document(), Vec::new());

    // A finding about the whole row is told at its first cell.
    for finding in
        work.findings(row.id).iter().filter(|finding| finding.column.unwrap_or(work.columns[Slot::FIRST]) == column)
    {
        let choices = cell_choices(work, row, column, finding, alike(state, finding).unwrap_or(0));
        advice.push(Advice { mark: work.mark_of(row.id, finding), text: document.checker().message(finding), choices });
    }
    for finding in document.checker().of_sheet.iter().filter(|finding| finding.column == Some(column)) {
        let choices = remedies::for_the_sheet(document, finding);
        advice.push(Advice { mark: finding.severity.into(), text: finding.message.clone(), choices });
    }

    let (text, words) = spelling::misspelt_in(state, column);
    advice.extend(words.into_iter().map(|word| misspelling(state, work.column_id(column), text, word)));
    if !work.is_typing() {
        advice.extend(on_offers(state, work, row, column));
    }
    advice
}

fn put(label: impl Into<String>, column: ColumnId, text: impl Into<String>) -> Choice {
    Choice::new(label, CellCommand::Put { column, text: text.into() })
}

fn cell_choices(work: &Workspace, row: &Row, column: usize, finding: &Finding, alike: usize) -> Vec<Choice> {
    let (document, id) = (work.document(), work.column_id(column));
    let suggestions = finding.suggestions.iter().take(MOST_SUGGESTIONS);
    let mut choices: Vec<Choice> =
        suggestions.map(|suggestion| put(remedies::label_of(suggestion), id, &suggestion.cell)).collect();
    choices.extend(remedies::for_finding(document, finding));

    let terms = terms::terms_in(document.schema(), column, row.cell(column));
    let others: Vec<&str> = terms.clone().values().filter(|term| *term != finding.part).collect();
    if matches!(finding.remedy, Some(Remedy::AddTerm { .. })) && !others.is_empty() && !work.is_typing() {
        choices.push(put("Remove it", id, terms.join(&others)));
    }

    if alike > 1 {
        let fix = AdviceCommand::FixAlike { column: id, finding: finding.clone().into() };
        let place = if document.is_large() { choices.len() } else { 1 };
        choices.insert(place, Choice::new(format!("Fix all {}", thousands(alike)), fix));
    }
    choices
}

fn misspelling(state: &State, column: ColumnId, text: &str, span: std::ops::Range<usize>) -> Advice {
    let word = &text[span.clone()];
    let respell =
        |other: &String| put(format!("Use {other}"), column, [&text[..span.start], other, &text[span.end..]].concat());

    // The buttons come all at once, so that none moves under the pointer.
    let mut choices = Vec::new();
    if let Some(suggestions) = spelling::suggestions(state, word) {
        let adding = VocabularyCommand::AddTerm { list: WORD_LIST.into(), column: None, term: word.to_owned() };
        choices.extend(suggestions.iter().map(respell));
        choices.push(Choice::new("Add to the word list", adding));
    }
    Advice { mark: Mark::Note, text: format!("{} may be misspelt.", quoted(word)), choices }
}

fn on_offers(state: &State, work: &Workspace, row: &Row, column: usize) -> Vec<Advice> {
    let (document, id) = (work.document(), work.column_id(column));
    let offer = |column| offering::offer_for(state, work.index()?, column);
    let mut advice =
        Vec::from_iter(offer(column).map(|offer| on_offer(&offer, id, offers::is_open(document, row, column))));

    // Whoever has just named a place wants to know where it is.
    if let Some(latitude) = document.schema().latitude.filter(|_| document.schema().place() == Some(column)) {
        let located = offer(latitude).filter(|offer| matches!(offer.basis, Basis::Place { .. }));
        advice.extend(located.map(|offer| on_offer(&offer, work.column_id(latitude), true)));
    }

    if let Some(doubt) = document.doubt(row, column) {
        let text = match doubt {
            Doubt::Carried => "This was carried from the record above.".to_owned(),
            Doubt::OfEarlierPlace(place) => format!("This was given for {place}."),
        };
        advice.push(Advice { mark: Mark::Note, text, choices: vec![Choice::new("Keep it", OfferCommand::Keep(id))] });
    }
    advice
}

/// A field that is not open keeps what it has, and gains a term.
fn on_offer(offer: &Offer, column: ColumnId, is_open: bool) -> Advice {
    let choice = |text: &String| match &offer.basis {
        Basis::Place { .. } => Choice::new("Use these coordinates", OfferCommand::Take { column, text: None }),
        _ if is_open => Choice::new(excerpt(text, 60), OfferCommand::Take { column, text: Some(text.clone()) }),
        _ => Choice::new(excerpt(text, 60), CellCommand::AddValue { column, text: text.clone() }),
    };
    Advice { mark: Mark::Note, text: offer.origin(), choices: offer.values.iter().map(choice).collect() }
}
