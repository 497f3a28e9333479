//! The file's form, and the shape of its rows.

use super::catalogue::{Entry, Section};
use super::index::Index;
use super::per_row::PerRow;
use super::record::Record;
use super::tally::Summary;
use super::{Finding, Remedy, Schema, folder, headers, site_config, terms};
use crate::base::text::{count, listed};
use crate::profile::{Rule, Severity};
use crate::sheet::{Charset, LineEnd, Oddity, Sheet};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Encoding,
        severity: Severity::Error,
        title: "Not UTF-8",
        section: Section::File,
        example: "Saved as Windows-1252 or UTF-16, which the site cannot read",
    },
    Entry {
        rule: Rule::ByteOrderMark,
        severity: Severity::Error,
        title: "Hidden mark at the start",
        section: Section::File,
        example: "Excel's “CSV UTF-8”, whose first three bytes hide the first header",
    },
    Entry {
        rule: Rule::Delimiter,
        severity: Severity::Error,
        title: "Not separated by commas",
        section: Section::File,
        example: "`objectid;title`",
    },
    Entry {
        rule: Rule::LineEnds,
        severity: Severity::Error,
        title: "Mixed line ends",
        section: Section::File,
        example: "Some lines end in CRLF and others in LF",
    },
    Entry {
        rule: Rule::StrayQuote,
        severity: Severity::Error,
        title: "Stray quotation mark",
        section: Section::File,
        example: "`5\"` in an unquoted cell",
    },
    Entry {
        rule: Rule::QuotedBlank,
        severity: Severity::Warning,
        title: "Blank written as quotes",
        section: Section::File,
        example: "`\"\"`, which the site takes for a value",
    },
    Entry {
        rule: Rule::TitleRow,
        severity: Severity::Error,
        title: "Text above the header",
        section: Section::File,
        example: "A heading above the header row. Removing it is offered, and is not a safe fix",
    },
    Entry {
        rule: Rule::RowLength,
        severity: Severity::Warning,
        title: "Row of the wrong length",
        section: Section::File,
        example: "A value beyond the last header",
    },
    Entry {
        rule: Rule::UnusedRow,
        severity: Severity::Note,
        title: "Unused rows",
        section: Section::File,
        example: "A row that holds only a pre-assigned identifier",
    },
];

/// A fault in the file's form: an error with a safe fix under a site, and otherwise only worth knowing.
fn form_fault(schema: &Schema, rule: Rule, fact: &str, effect: &str) -> Finding {
    let finding = match schema.profile().site {
        Some(_) => Finding::new(rule, format!("{fact}, {effect}.")).safely(),
        None => Finding::new(rule, format!("{fact}.")).graded(if rule == Rule::StrayQuote {
            Severity::Warning
        } else {
            Severity::Note
        }),
    };
    finding.remedy(Remedy::MakePlain)
}

const STOPS_BUILD: &str = "which stops CollectionBuilder from building the site";
const RUNS_TOGETHER: &str = "which makes the site run cells or rows together";

pub fn check_row(record: &mut Record) {
    let (schema, row) = (record.schema, record.row);
    let (mut found, in_browser) = (Vec::new(), || schema.collection().is_parsed_in_browser());
    for &(column, oddity) in row.oddities() {
        let tested_for_nil = [schema.parent, schema.latitude, schema.longitude].contains(&Some(column));
        let finding = match oddity {
            Oddity::QuotedBlank if in_browser() => continue,
            // That parser takes a quotation mark for text, unless it opens the cell.
            Oddity::StrayQuote if in_browser() && !row.is_misquoted(column) => continue,
            Oddity::StrayQuote if in_browser() => {
                form_fault(schema, Rule::StrayQuote, "The file has a stray quotation mark in this cell", RUNS_TOGETHER)
            }
            Oddity::StrayQuote => {
                form_fault(schema, Rule::StrayQuote, "The file has a stray quotation mark in this cell", STOPS_BUILD)
            }
            Oddity::QuotedBlank if tested_for_nil && schema.profile().site.is_some() => {
                let effect = if schema.parent == Some(column) {
                    "so the site will give this item no page"
                } else {
                    "which breaks the site's map"
                };
                form_fault(schema, Rule::QuotedBlank, "This blank is written \"\" in the file", effect)
                    .graded(Severity::Error)
            }
            Oddity::QuotedBlank => continue,
        };
        found.push(finding.at(column.min(schema.width() - 1)));
    }
    let named = record.sheet.header().width();
    if let Some(column) =
        (named..row.width()).find(|column| !row.cell(*column).is_empty()).filter(|_| !row.has_stray_quote())
    {
        let message = format!(
            "This row has more cells than the header's {named}. An unquoted {} may have pushed them along.",
            record.sheet.form().delimiter_name()
        );
        found.push(Finding::new(Rule::RowLength, message).at(column.min(schema.width() - 1)));
    } else if row.width() < named {
        let message =
            format!("This row has {} and the header {named}. The rest are taken as blank.", count(row.width(), "cell"));
        found.push(Finding::new(Rule::RowLength, message).graded(Severity::Note));
    }
    record.found.extend(found.into_iter().filter_map(|finding| schema.settle(finding, None)));
}

/// The findings about whole columns and the whole file.
pub fn check_sheet(
    schema: &Schema,
    sheet: &Sheet,
    index: &Index,
    total: Summary,
    of_rows: &PerRow<Vec<Finding>>,
) -> Vec<Finding> {
    let mut found = match schema.around.from_workbook {
        true => Vec::new(),
        false if schema.collection().is_parsed_in_browser() => check_form_for_browser(schema, sheet),
        false => check_form(schema, sheet),
    };
    if sheet.header_index() > 0 {
        let titled =
            sheet.rows()[..sheet.header_index()].iter().any(|row| !row.is_blank() && !row.declares_separator());
        let fact = format!("The column names are in row {}, not the first", sheet.header_index() + 1);
        let finding = form_fault(schema, Rule::TitleRow, &fact, "so CollectionBuilder will not find them");
        found.push(if titled { finding.remedy(Remedy::RemoveTitle).safe_if(false) } else { finding });
    }
    found.extend(headers::check(schema, sheet, of_rows));
    let placed = schema.fields.iter().filter(|bound| !bound.columns.is_empty() && bound.base.is_controlled());
    found.extend(placed.filter_map(|bound| Some(terms::not_installed(&bound.base)?.at(bound.columns[0]))));
    let unused = total.unused as usize;
    if unused > 0 {
        found.push(Finding::new(
            Rule::UnusedRow,
            format!("{} with only an identifier: not checked, and left out of exports.", count(unused, "row")),
        ));
    }
    found.extend(folder::check(schema, index, total.lacks));
    found.extend(site_config::check(schema, sheet));
    found
        .into_iter()
        .filter_map(|finding| {
            let field = finding.column.map(|column| schema.field(column));
            schema.settle(finding, field)
        })
        .collect()
}

/// The Sheets template's parser skips a byte-order mark, finds the delimiter, and takes `""` for blank.
fn check_form_for_browser(schema: &Schema, sheet: &Sheet) -> Vec<Finding> {
    let (form, mut found) = (sheet.form(), Vec::new());
    let mut report = |rule, fact: &str, effect| found.push(form_fault(schema, rule, fact, effect));
    if form.charset != Charset::Utf8 {
        let fact = format!("The file is in {} rather than UTF-8", form.charset.label());
        report(Rule::Encoding, &fact, "so the site will garble its letters");
    }
    if form.dialect.spaced {
        report(Rule::Delimiter, "A space follows each separator", "which hides the columns from CollectionBuilder");
    }
    if sheet.has_mixed_line_ends() {
        report(Rule::LineEnds, "The file mixes two kinds of line end", RUNS_TOGETHER);
    }
    found
}

fn check_form(schema: &Schema, sheet: &Sheet) -> Vec<Finding> {
    let (form, mut found) = (sheet.form(), Vec::new());
    let mut report = |rule, fact: &str, effect| found.push(form_fault(schema, rule, fact, effect));
    let under_site = schema.profile().site.is_some();
    if form.charset != Charset::Utf8 && (under_site || form.charset.is_guess()) {
        report(Rule::Encoding, &format!("The file is in {} rather than UTF-8", form.charset.label()), STOPS_BUILD);
    } else if form.bom && under_site {
        report(
            Rule::ByteOrderMark,
            "The file begins with a byte-order mark (BOM)",
            "which hides the first column from CollectionBuilder",
        );
    }
    if under_site && form.dialect.delimiter != if schema.around.tab_separated { b'\t' } else { b',' } {
        report(
            Rule::Delimiter,
            &format!("The columns are separated by {}s", form.delimiter_name()),
            "which CollectionBuilder will not read",
        );
    } else if under_site && form.dialect.spaced {
        report(Rule::Delimiter, "A space follows each separator", "which hides the columns from CollectionBuilder");
    }
    if under_site && sheet.has_mixed_line_ends() {
        let kinds = [(LineEnd::CrLf, "Windows"), (LineEnd::Lf, "Unix"), (LineEnd::Cr, "old Mac")];
        let used: Vec<_> = kinds
            .iter()
            .filter(|(kind, _)| sheet.rows().iter().any(|row| row.ending == *kind))
            .map(|(_, name)| name)
            .collect();
        report(Rule::LineEnds, &format!("The file mixes {} line ends", listed(&used, "and")), STOPS_BUILD);
    }
    if sheet.rows()[..sheet.body().start].iter().any(|row| row.has_stray_quote()) {
        report(Rule::StrayQuote, "The header has a stray quotation mark", STOPS_BUILD);
    }
    let elsewhere = |(column, oddity): &(usize, Oddity)| {
        *oddity == Oddity::QuotedBlank && ![schema.parent, schema.latitude, schema.longitude].contains(&Some(*column))
    };
    if under_site && sheet.records().any(|(_, row)| row.oddities().iter().any(elsewhere)) {
        report(
            Rule::QuotedBlank,
            "Blank cells are written \"\" in the file",
            "so the site will show them as empty fields",
        );
    }
    found
}
