//! The problems as a person reads them at a terminal.

use super::totals;
use crate::base::text::{count, excerpt, thousands};
use crate::document::Document;
use crate::problems::{self, Fix, Member, Problem, Rank, rows_in_words};
use crate::rules::Remedy;
use std::cmp::Reverse;
use std::io::{self, Write};

/// Enough runs of rows to find the first few, on one line.
pub(super) const MOST_RUNS: usize = 4;

/// How many different messages an entry spells out.
fn most_messages(rank: Rank) -> usize {
    match rank {
        Rank::BreaksSite | Rank::Error => 4,
        Rank::Warning => 3,
        Rank::Note => 1,
    }
}

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let problems = problems::list(document);
    let mut is_abridged = false;
    for alike in problems.chunk_by(|one, next| one.kind.rank == next.kind.rank) {
        let rank = alike[0].kind.rank;
        let findings = alike.iter().map(|problem| problem.members.len()).sum();
        writeln!(out, "{} ({})\n", rank.heading().to_uppercase(), count(findings, rank.severity().name()))?;
        for problem in alike {
            is_abridged |= entry(document, problem, out)?;
        }
    }

    // The end is what stays in sight at a terminal.
    let rest = if is_abridged { " “--format text” lists every one." } else { "" };
    writeln!(out, "{}{rest}", totals(document))?;
    writeln!(out, "{}", excerpt(&problems::verdict(document, &problems).line(), 1000))
}

/// Returns whether any message was left out.
fn entry(document: &Document, problem: &Problem, out: &mut dyn Write) -> io::Result<bool> {
    writeln!(out, "  {}{} [{}]", problem.title(document), times(problem), problem.kind.rule.name())?;

    let sayings = sayings(document, problem);
    let most = most_messages(problem.kind.rank);
    // A line that counts one message more would take as much room as that message.
    let shown = if sayings.len() == most + 1 { sayings.len() } else { most.min(sayings.len()) };
    for Saying { message, members } in &sayings[..shown] {
        let rows = rows_in_words(members, MOST_RUNS);
        writeln!(out, "    {rows}{}{}", if rows.is_empty() { "" } else { ": " }, excerpt(message, 1000))?;
    }

    let mut rest: Vec<Member> = sayings[shown..].iter().flat_map(|saying| saying.members.iter().copied()).collect();
    rest.sort_by_key(|member| member.row);
    if !rest.is_empty() {
        let rows = rows_in_words(&rest, MOST_RUNS);
        writeln!(out, "    and {} more{}{rows}", thousands(rest.len()), if rows.is_empty() { "" } else { ", in " })?;
    }
    if let Some(advice) = advice(document, problem) {
        writeln!(out, "    Fix: {advice}")?;
    }
    writeln!(out)?;
    Ok(!rest.is_empty())
}

/// ` (12)`, or nothing for a problem of one finding.
pub(super) fn times(problem: &Problem) -> String {
    match problem.members.len() {
        1 => String::new(),
        findings => format!(" ({})", thousands(findings)),
    }
}

/// The members of a problem that have one message.
pub(super) struct Saying {
    pub message: String,
    pub members: Vec<Member>,
}

/// The commonest first.
pub(super) fn sayings(document: &Document, problem: &Problem) -> Vec<Saying> {
    let (mut sayings, mut places) = (Vec::new(), foldhash::HashMap::default());
    for member in &problem.members {
        let finding = member.finding(document);
        // Where cells of several columns are folded together, a row's number alone would not find one.
        let column =
            finding.column.filter(|_| problem.spans_columns() && (member.row.is_some() || finding.remedy.is_some()));
        let place = *places.entry((&finding.message, finding.other, column)).or_insert_with(|| {
            let header = column.map(|column| format!(" ({})", excerpt(document.sheet().header().cell(column), 40)));
            let message = document.checker().message(finding) + &header.unwrap_or_default();
            sayings.push(Saying { message, members: Vec::new() });
            sayings.len() - 1
        });
        sayings[place].members.push(*member);
    }
    sayings.sort_by_key(|saying| Reverse(saying.members.len()));
    sayings
}

/// How to put a problem right, where its messages do not say all there is to say.
pub(super) fn advice(document: &Document, problem: &Problem) -> Option<String> {
    let share = |findings| match problem.members.len() {
        1 => "this".to_owned(),
        all if findings == all => "these".to_owned(),
        _ => format!("{} of these", thousands(findings)),
    };
    let finding = match problem.fix(document) {
        Fix::Cells { findings, is_safe: true, .. } => return Some(format!("“placard fix” mends {}.", share(findings))),
        Fix::Cells { same: Some(suggestion), .. } if suggestion.is_value => {
            return Some(format!("use “{}”.", excerpt(&suggestion.shown, 200)));
        }
        Fix::Cells { findings, .. } => {
            return Some(format!("the window has a suggestion for {}.", share(findings)));
        }
        Fix::Remedy(finding) => finding,
        Fix::ByHand => return None,
    };

    let advice = match finding.remedy.as_ref()? {
        Remedy::MakePlain if finding.safe => {
            return Some(format!("“placard fix” mends {}.", share(problem.members.len())));
        }
        Remedy::MakePlain => "the window can convert the file to plain UTF-8.",
        Remedy::SplitRows => "the window can split the rows again.",
        Remedy::RemoveTitle => "delete the rows above the header.",
        Remedy::AddColumns => "the window can add what is missing.",
        Remedy::AddTerm { .. } => "choose a term from the list, or add this one to it in the window.",
        Remedy::Derive => "run “placard derive”.",
        Remedy::CopyForSite => "run “placard derive --jpeg-copies”, which keeps the masters.",
        Remedy::AddRecords => "the window can add a record for each file.",
        Remedy::FinishMerge => "open the sheet in the window, which merges the two sides.",
        // Their messages give the command.
        Remedy::ImportVocabulary { .. } | Remedy::ChooseObjects => return None,
    };
    Some(advice.to_owned())
}
