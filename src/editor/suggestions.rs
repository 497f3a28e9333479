//! What there is to say about a cell, and the choices that act on it.

use super::command::{Changing, Choice, Filing, Part, WordCommand};
use super::tasks::Outcome;
use super::{Action, Editor, Job, Mark, Workspace};
use crate::base::text::{excerpt, quoted, thousands};
use crate::document::Salvage;
use crate::edits::terms;
use crate::rules::{Finding, Remedy, Suggestion};
use crate::sheet::Row;
use crate::vocab::spelling;
use std::ops::Range;

const MOST_SUGGESTIONS: usize = 6;
const MOST_MISSPELLINGS: usize = 4;

/// One thing to say about a cell.
pub struct Advice {
    pub mark: Mark,
    pub text: String,
    pub choices: Vec<Choice>,
}

pub(super) fn label_of(suggestion: &Suggestion) -> String {
    if suggestion.is_value { format!("Use {}", excerpt(&suggestion.shown, 60)) } else { suggestion.shown.clone() }
}

fn put(label: impl Into<String>, column: usize, text: impl Into<String>) -> Choice {
    Choice::new(label, Changing::Put { column, text: text.into() })
}

pub(super) fn remedy(finding: &Finding) -> Option<Choice> {
    Some(match finding.remedy.clone()? {
        Remedy::MakePlain => Choice::new("Convert to plain UTF-8", Changing::MakePlain),
        Remedy::RemoveTitle => Choice::new("Delete the rows above", Changing::RemoveTitle),
        Remedy::SplitRows => super::news::offer_to(Salvage::SplitRows),
        Remedy::AddColumns => Choice::new("Add missing columns", Action::AddMissingColumns),
        Remedy::ChooseObjects => Choice::new("Choose the folder…", Action::ChooseObjects),
        Remedy::Derive => Choice::new("Make the images…", Action::Derive),
        Remedy::CopyForSite => Choice::new("Make JPEG copies", Action::CopyForSite),
        Remedy::AddRecords => Choice::new("Add records…", Action::AddUnused),
        Remedy::FinishMerge => Choice::new("Finish the merge…", Filing::FinishGitMerge),
        Remedy::ImportVocabulary { name } if crate::vocab::can_get(&name) => {
            Choice::new("Get it…", WordCommand::AskToGet(name))
        }
        Remedy::ImportVocabulary { name } => Choice::new("Import it…", WordCommand::Offer(name)),
        Remedy::AddTerm { list } => {
            let label = format!("Add {} to the list", quoted(&excerpt(&finding.part, 30)));
            Choice::new(label, WordCommand::AddTerm { list, column: Some(finding.column?), term: finding.part.clone() })
        }
    })
}

/// The choices for a finding about a whole column or the whole file.
pub(super) fn sheet_choices(finding: &Finding) -> Vec<Choice> {
    let rename = |suggestion: &Suggestion| {
        let renaming = Changing::RenameColumn { column: finding.column?, name: suggestion.cell.clone() };
        Some(Choice::new(label_of(suggestion), renaming))
    };
    finding.suggestions.iter().filter_map(rename).chain(remedy(finding)).collect()
}

impl Editor {
    /// For a cell of the current record: findings first, then spelling, then what is offered.
    pub fn advice(&self, column: usize) -> Vec<Advice> {
        let Some((work, row)) = self.work().and_then(|work| Some((work, work.row()?))) else { return Vec::new() };
        let mut advice = about_cell(work, row, column);
        advice.extend(about_column(work, column));
        let (text, words) = self.misspelt_in(work, row, column);
        advice.extend(words.into_iter().map(|word| self.misspelling(column, text, word)));
        if !work.is_typing() {
            advice.extend(self.advice_on_offers(work, row, column));
        }
        advice
    }

    /// Takes the nth of the choices shown for the current cell.
    pub(super) fn take_suggestion(&mut self, nth: usize) {
        let Some(work) = self.work().filter(|work| work.shows_cells()) else { return };
        match self.advice(work.column()).into_iter().flat_map(|advice| advice.choices).nth(nth) {
            Some(choice) => self.carry_out(choice.command),
            None => self.notice = "This cell has no such suggestion.".into(),
        }
    }

    /// Starts on the first misspelt word of the current field that has no suggestions yet.
    pub(super) fn look_for_respellings(&mut self) {
        let Some((work, row)) = self.work().and_then(|work| Some((work, work.row()?))) else { return };
        if self.tasks.has(&Job::Respelling) {
            return;
        }

        let columns = work.document().schema().bound(work.column()).columns.iter();
        let mut words = columns.flat_map(|column| {
            let (text, spans) = self.misspelt_in(work, row, *column);
            spans.into_iter().map(move |span| &text[span])
        });
        if let Some(word) = words.find(|word| self.speller.suggestions(word).is_none()) {
            let suggest = self.speller.suggester(word.to_owned());
            self.tasks.spawn(Job::Respelling, move |_| Outcome::Respelt(suggest()));
        }
    }

    /// A cell's text as it is being typed, and where its first few misspelt words are.
    fn misspelt_in<'a>(&self, work: &'a Workspace, row: &'a Row, column: usize) -> (&'a str, Vec<Range<usize>>) {
        let draft = work
            .draft
            .as_ref()
            .filter(|draft| draft.column == column && draft.part == Part::Whole && draft.is_changed());
        let text = draft.map_or(row.cell(column), |draft| &draft.text);
        let mut words = self.speller.misspelt(work.document(), column, text);
        // The word being typed is not wrong yet.
        words.retain(|word| draft.is_none() || word.end < text.len());
        words.truncate(MOST_MISSPELLINGS);
        (text, words)
    }

    fn misspelling(&self, column: usize, text: &str, span: Range<usize>) -> Advice {
        let word = &text[span.clone()];
        let respell = |other: &String| {
            put(format!("Use {other}"), column, [&text[..span.start], other, &text[span.end..]].concat())
        };

        // The buttons come all at once, so that none moves under the pointer.
        let mut choices = Vec::new();
        if let Some(suggestions) = self.speller.suggestions(word) {
            let adding = WordCommand::AddTerm { list: spelling::WORD_LIST.into(), column: None, term: word.to_owned() };
            choices.extend(suggestions.iter().map(respell));
            choices.push(Choice::new("Add to the word list", adding));
        }
        Advice { mark: Mark::Note, text: format!("{} may be misspelt.", quoted(word)), choices }
    }
}

/// A finding about the whole row is told at its first cell.
fn about_cell(work: &Workspace, row: &Row, column: usize) -> Vec<Advice> {
    let is_here = |finding: &&Finding| finding.column.unwrap_or(work.columns[0]) == column;
    let findings: Vec<Finding> = work.findings(row.id).iter().filter(is_here).cloned().collect();
    let advise = |(finding, alike): (&Finding, &usize)| Advice {
        mark: work.mark_of(row.id, finding),
        text: work.document().checker().message(finding),
        choices: cell_choices(work, row, column, finding, *alike),
    };
    findings.iter().zip(work.count_alike(&findings).iter()).map(advise).collect()
}

fn cell_choices(work: &Workspace, row: &Row, column: usize, finding: &Finding, alike: usize) -> Vec<Choice> {
    let suggestions = finding.suggestions.iter().take(MOST_SUGGESTIONS);
    let mut choices: Vec<Choice> =
        suggestions.map(|suggestion| put(label_of(suggestion), column, &suggestion.cell)).collect();
    if alike > 1 {
        let all = Choice::new(format!("Fix all {}", thousands(alike)), Changing::FixAlike(finding.clone().into()));
        choices.insert(1, all);
    }
    choices.extend(remedy(finding));

    let terms = terms::terms_in(work.document().schema(), column, row.cell(column));
    let others: Vec<&str> = terms.clone().values().filter(|term| *term != finding.part).collect();
    if matches!(finding.remedy, Some(Remedy::AddTerm { .. })) && !others.is_empty() && !work.is_typing() {
        choices.push(put("Remove it", column, terms.join(&others)));
    }
    choices
}

fn about_column(work: &Workspace, column: usize) -> impl Iterator<Item = Advice> {
    let findings = work.document().checker().of_sheet.iter().filter(move |finding| finding.column == Some(column));
    findings.map(|finding| Advice {
        mark: finding.severity.into(),
        text: finding.message.clone(),
        choices: sheet_choices(finding),
    })
}
