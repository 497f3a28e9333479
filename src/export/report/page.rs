//! The report as a web page: the verdict, each problem with its findings folded beneath it, and completeness.

use super::summary::{MOST_RUNS, advice, sayings, times};
use super::{Completeness, completeness, totals};
use crate::base::text::{capitalise, count, escape_markup, excerpt};
use crate::document::Document;
use crate::problems::{self, Problem, rows_in_words};
use crate::profile::Severity;
use std::io::{self, Write};

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let (name, tally) = (escape_markup(&document.name()), document.tally());
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
    writeln!(out, "<title>{name}: Placard report</title><style>\n{}</style></head><body>", include_str!("page.css"))?;
    writeln!(
        out,
        "<h1>{name}</h1><p class=\"faint\">{} {} of {} have no errors.</p>",
        escape_markup(&totals(document)),
        tally.complete,
        tally.records
    )?;

    let problems = problems::list(document);
    let verdict = problems::verdict(document, &problems);
    writeln!(
        out,
        "<p class=\"verdict has-{}\"><strong>{}</strong> {}</p>",
        verdict.concern.map_or("nothing", Severity::name),
        escape_markup(&verdict.answer),
        escape_markup(&verdict.unchecked)
    )?;

    for alike in problems.chunk_by(|one, next| one.kind.rank == next.kind.rank) {
        heading(alike, out)?;
        alike.iter().try_for_each(|problem| entry(document, problem, out))?;
    }
    fields(document, out)?;
    writeln!(out, "</body></html>")
}

/// `problems` are all of one rank.
fn heading(problems: &[Problem], out: &mut dyn Write) -> io::Result<()> {
    let rank = problems[0].kind.rank;
    let mark = match rank.severity() {
        Severity::Error => "●",
        Severity::Warning => "▲",
        Severity::Note => "○",
    };
    let severity = rank.severity().name();
    let findings = count(problems.iter().map(|problem| problem.members.len()).sum(), severity);
    write!(out, "<h2><span class=\"{severity}\">{mark}</span> {}", rank.heading())?;
    writeln!(out, " <span class=\"faint\">{findings}</span></h2>")
}

fn entry(document: &Document, problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        "<details><summary><strong>{}</strong>{} <span class=\"faint\">{}</span>",
        escape_markup(&problem.title(document)),
        times(problem),
        rows_in_words(&problem.members, MOST_RUNS)
    )?;
    let sayings = sayings(document, problem);
    let lead = if sayings.len() > 1 { "For example: " } else { "" };
    write!(out, "<span class=\"line\">{lead}{}</span>", escape_markup(&sayings[0].message))?;
    if let Some(advice) = advice(document, problem) {
        write!(out, "<span class=\"line faint\">{}</span>", escape_markup(&capitalise(&advice)))?;
    }

    writeln!(out, "</summary>\n<table><tr><th>Row<th>Field<th>Finding<th>Value")?;
    let sheet = document.sheet();
    for member in &problem.members {
        let finding = member.finding(document);
        let row = member.row.map(|index| (index + 1).to_string()).unwrap_or_default();
        let field = finding.column.map_or("", |column| sheet.header().cell(column));
        let value = member.row.zip(finding.column).map_or("", |(row, column)| sheet.cell(row, column));
        let [field, message, value] =
            [field, &document.checker().message(finding), &excerpt(value, 200)].map(escape_markup);
        writeln!(out, "<tr><td>{row}<td>{field}<td>{message}<td class=\"value\">{value}")?;
    }
    writeln!(out, "</table></details>")
}

fn fields(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let records = document.tally().records;
    writeln!(out, "<h2>Completeness</h2><table><tr><th>Field<th>Obligation<th>Filled in<th>With problems")?;
    for Completeness { column, obligation, filled, faulty } in completeness(document) {
        let (header, percent) = (escape_markup(document.sheet().header().cell(column)), filled * 100 / records.max(1));
        write!(
            out,
            "<tr><td>{header}<td>{}<td><progress max=\"100\" value=\"{percent}\"></progress>",
            obligation.label()
        )?;
        writeln!(out, "{percent}% <span class=\"faint\">({filled} of {records})</span><td>{faulty}")?;
    }
    writeln!(out, "</table>")
}
