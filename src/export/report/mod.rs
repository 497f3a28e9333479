//! The findings as a summary, text, JSON, CSV, GitHub annotations or a web page.

mod page;
mod summary;

use crate::base::text::{capitalise, count, excerpt};
use crate::document::Document;
use crate::profile::{Obligation, Rule, Severity};
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Summary,
    Text,
    Json,
    Csv,
    Html,
    Github,
}

#[derive(Serialize)]
struct Line<'a> {
    row: Option<usize>,
    field: Option<&'a str>,
    severity: Severity,
    rule: Rule,
    value: Option<&'a str>,
    message: Cow<'a, str>,
    suggestions: Vec<&'a str>,
    /// Whether `placard fix` puts it right.
    fixable: bool,
}

fn lines(document: &Document) -> impl Iterator<Item = Line<'_>> {
    let sheet = document.sheet();
    document.findings().map(move |(row, finding)| Line {
        row: row.map(|index| index + 1),
        field: finding
            .column
            .map(|column| sheet.header().cell(column))
            .or((finding.rule == Rule::MissingColumn).then_some(&finding.part)),
        severity: finding.severity,
        rule: finding.rule,
        value: row.zip(finding.column).map(|(row, column)| sheet.cell(row, column)),
        message: match finding.other {
            Some(_) => document.checker().message(finding).into(),
            None => finding.message.as_str().into(),
        },
        suggestions: finding.suggestions.iter().map(|suggestion| suggestion.cell.as_str()).collect(),
        fixable: finding.safe,
    })
}

impl Line<'_> {
    fn place(&self) -> String {
        match (self.row, self.field.map(|field| if field.is_empty() { "(no name)".into() } else { excerpt(field, 60) }))
        {
            (Some(row), Some(field)) => format!("row {row}, {field}"),
            (Some(row), None) => format!("row {row}"),
            (None, Some(field)) => format!("column {field}"),
            (None, None) => "file".to_owned(),
        }
    }
}

/// How many records have a value in a field, and how many have something wrong with it.
pub struct Completeness {
    pub column: usize,
    pub obligation: Obligation,
    pub filled: usize,
    pub faulty: usize,
}

pub fn completeness(document: &Document) -> Vec<Completeness> {
    let (schema, sheet) = (document.schema(), document.sheet());
    let firsts = (0..sheet.width()).filter(|column| schema.is_first(*column));
    let mut fields: Vec<_> = firsts
        .map(|column| Completeness { column, obligation: schema.field(column).obligation, filled: 0, faulty: 0 })
        .collect();
    for (_, row) in sheet.records() {
        let findings = document.checker().of_row(row.id);
        for field in &mut fields {
            let columns = &schema.bound(field.column).columns;
            field.filled += usize::from(columns.iter().any(|column| !row.cell(*column).trim_start().is_empty()));
            field.faulty += usize::from(findings.iter().any(|finding| {
                finding.severity > Severity::Note && finding.column.is_some_and(|at| columns.contains(&at))
            }));
        }
    }
    fields
}

fn totals(document: &Document) -> String {
    let tally = document.tally();
    let counts = Severity::WORST_FIRST.map(|severity| count(tally.of(severity), severity.name()));
    format!(
        "{} checked against {}: {}.",
        count(tally.records, "record"),
        excerpt(&document.schema().profile().name, 80),
        counts.join(", ")
    )
}

/// `shown_path` is how the reader knows the sheet.
pub fn write(document: &Document, format: Format, shown_path: &str, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Summary => summary::write(document, out),
        Format::Text => text(document, out),
        Format::Json => json(document, out),
        Format::Csv => csv(document, out),
        Format::Html => page::write(document, out),
        Format::Github => github(document, shown_path, out),
    }
}

fn text(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let mut fixable = 0;
    for line in lines(document) {
        fixable += usize::from(line.fixable);
        let unsaid = line
            .suggestions
            .first()
            .filter(|text| !line.fixable && text.len() < 70 && !text.is_empty() && !line.message.contains(**text));
        let hint = unsaid.map(|text| format!(" Suggestion: {}", excerpt(text, 70))).unwrap_or_default();
        writeln!(
            out,
            "{}: {}: {}{hint} [{}]",
            line.place(),
            line.severity.name(),
            excerpt(&line.message, 1000),
            line.rule.name()
        )?;
    }
    writeln!(out, "{}", totals(document))?;
    if fixable > 0 {
        writeln!(out, "“placard fix” can safely mend {}.", count(fixable, "finding"))?;
    }
    Ok(())
}

fn json(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let profile = serde_json::Value::from(document.schema().profile().name.as_str());
    write!(out, "{{\"profile\": {profile}, \"records\": {}, \"findings\": [", document.tally().records)?;
    for (nth, line) in lines(document).enumerate() {
        out.write_all(if nth == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &line)?;
    }
    out.write_all(b"\n]}\n")
}

fn csv(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    // This report is opened in spreadsheets, which would run a cell that looks like a formula.
    let inert = |text: &str| {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err()
            || text.starts_with(['\t', '\r']);
        format!("{}{text}", if is_formula { "'" } else { "" })
    };
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["row", "field", "severity", "rule", "value", "message", "suggestions"])?;
    for line in lines(document) {
        let row = line.row.map(|row| row.to_string()).unwrap_or_default();
        let (field, value) = (line.field.unwrap_or(""), line.value.unwrap_or(""));
        writer.write_record(
            [&row, field, line.severity.name(), line.rule.name(), value, &line.message, &line.suggestions.join(" | ")]
                .map(inert),
        )?;
    }
    writer.flush()
}

fn github(document: &Document, path: &str, out: &mut dyn Write) -> io::Result<()> {
    let data = |text: &str| {
        excerpt(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"), 4000).replace("##[", "## [")
    };
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    // An annotation counts lines of the file, and a cell may span several.
    let starts = document.sheet().rows().iter().scan(1, |line, row| {
        Some(std::mem::replace(line, *line + 1 + row.cells().flat_map(|cell| cell.matches('\n')).count()))
    });
    let starts: Vec<usize> = starts.collect();
    for line in lines(document) {
        let level = if line.severity == Severity::Note { "notice" } else { line.severity.name() };
        let title = property(&format!("{} ({})", line.place(), line.rule.name()));
        // The log and the list of annotations show the message without its title.
        let message = match (line.row, line.field) {
            (None, None) => line.message.to_string(),
            _ => format!("{}: {}", capitalise(&line.place()), line.message),
        };
        writeln!(
            out,
            "::{level} file={},line={},title={title}::{}",
            property(path),
            line.row.map_or(1, |row| starts[row - 1]),
            data(&message)
        )?;
    }
    writeln!(out, "{}", data(&totals(document)))
}
