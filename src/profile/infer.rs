//! Drafts a profile from what a sheet already holds.

use super::{DateForm, Draft, Field, Max, Obligation, Profile, Syntax, builtin, dublin_core};
use crate::base::text::{self, regex};
use crate::sheet::{Row, Sheet};
use std::collections::BTreeSet;

/// A column with more different values than this is not taken for a closed list.
const MOST_TERMS: usize = 12;
/// Nor is one whose values come fewer times than this each, on average.
const LEAST_USES: usize = 4;
/// Nor one with a value of this many bytes or more.
const LONGEST_TERM: usize = 50;
/// Nor one whose name holds one of these words: its next record may well bring a new value.
const OPEN_ENDED: &str = include_str!("../../assets/open-ended-columns.txt");
/// A value of more words than this is prose.
const MOST_WORDS_IN_TERM: usize = 12;

/// `page_settings` is the site's `config-metadata.csv`, which gives labels and mappings.
pub fn infer(sheet: &Sheet, name: &str, page_settings: Option<&Sheet>) -> Draft {
    let headers: Vec<&str> = sheet.header().cells().collect();
    let mut draft = Draft {
        profile: Profile { name: text::slug(name, "-"), title: name.to_owned(), ..Profile::default() },
        ..Draft::default()
    };
    let mut namesakes = foldhash::HashMap::<_, Vec<usize>>::default();
    for (column, header) in headers.iter().enumerate() {
        namesakes.entry(super::headers::key(header)).or_default().push(column);
    }
    for header in headers.iter().filter(|header| !header.trim().is_empty()) {
        let Some(columns) = namesakes.remove(&super::headers::key(header)) else { continue };
        let mut field = infer_field(sheet, header.trim(), &columns, &mut draft.remarks);
        let settings = page_settings
            .and_then(|settings| Some((settings, settings.records().find(|(_, row)| row.cell(0) == *header)?.1)));
        let setting = |name: &str| {
            settings.and_then(|(settings, row)| {
                Some(row.cell(settings.header().cells().position(|other| other == name)?).trim())
            })
        };
        field.label = setting("display_name").unwrap_or("").to_owned();
        field.mappings.dc =
            setting("dc_map").and_then(dublin_core::term).or_else(|| dublin_core::term(header)).map(str::to_owned);
        draft.profile.fields.push(field);
    }
    builtin::borrow_site_rules(&mut draft.profile);
    draft.remarks.push(format!(
        "Drafted from {}. It describes what they hold, which may include their mistakes.",
        text::count(sheet.records().count(), "record")
    ));
    draft
}

fn infer_field(sheet: &Sheet, name: &str, columns: &[usize], remarks: &mut Vec<String>) -> Field {
    let cells: Vec<&str> = sheet
        .records()
        .flat_map(|(_, row)| columns.iter().map(|column| row.cell(*column).trim()))
        .filter(|cell| !cell.is_empty())
        .collect();
    let filled = filled_in_each_record(sheet, name, columns);
    let obligation = match filled.iter().filter(|filled| **filled).count() * 100 / filled.len().max(1) {
        100 => Obligation::Required,
        80.. => Obligation::Recommended,
        _ => Obligation::Optional,
    };
    let mut field = Field { obligation, ..Field::named(name) };

    let is_prose = is_prose(&cells);
    let separator = if is_prose { None } else { separator_in(&cells) };
    if separator.is_some() || columns.len() > 1 {
        field.max = Max(None);
        field.separator = separator.filter(|mark| *mark != ";").map(str::to_owned);
    }

    let values: Vec<&str> = cells
        .iter()
        .flat_map(|cell| cell.split(separator.unwrap_or("\0")))
        .map(str::trim)
        .filter(|value| !value.is_empty())
        .collect();
    let distinct: BTreeSet<&str> = values.iter().copied().collect();
    if !recognise_form(&mut field, &values) {
        if is_prose {
            field.syntax = Syntax::Prose;
        } else if is_closed_list(name, &distinct, values.len()) {
            field.terms = distinct.iter().map(|value| (*value).to_owned()).collect();
            remarks.push(format!(
                "“{name}” has only {} different values, so they were made a closed list.",
                distinct.len()
            ));
        }
    }

    field.unique =
        distinct.len() == filled.len() && values.len() == filled.len() && regex!("(?i)id$|identifier").is_match(name);
    field.examples = cells.iter().find(|cell| cell.len() < 200).map(|cell| (*cell).to_owned()).into_iter().collect();
    field
}

/// For each record that could have a value in these columns, whether it has one.
fn filled_in_each_record(sheet: &Sheet, name: &str, columns: &[usize]) -> Vec<bool> {
    let names_file = regex!("(?i)file|object_location|image_").is_match(name);
    let is_parent = |row: &Row| row.cells().any(|cell| matches!(cell, "compound_object" | "multiple"));
    let mut filled = Vec::new();
    for (_, row) in sheet.records() {
        let has_value = columns.iter().any(|column| !row.cell(*column).trim().is_empty());
        // A compound parent has no file, and should not make the file's column optional.
        if has_value || !(names_file && is_parent(row)) {
            filled.push(has_value);
        }
    }
    filled
}

/// Whether over a quarter of the cells hold sentences.
fn is_prose(cells: &[&str]) -> bool {
    let is_long = |part: &str| part.split(' ').count() > MOST_WORDS_IN_TERM;
    cells.iter().filter(|cell| cell.split([';', '|']).any(is_long)).count() * 4 > cells.len()
}

/// The mark that separates values in at least a tenth of the cells.
fn separator_in(cells: &[&str]) -> Option<&'static str> {
    // Markup and entities such as `&amp;` have semicolons of their own.
    let separates = |mark: &str, cell: &str| {
        !cell.contains('<') && (cell.contains(mark) && !cell.contains('&') || cell.contains(&format!("{mark} ")))
    };
    let is_used = |mark: &&str| cells.iter().filter(|cell| separates(mark, cell)).count() * 10 >= cells.len().max(1);
    ["||", ";", "|"].into_iter().find(is_used)
}

/// Gives the field the syntax or vocabulary that nine in ten of its values have. Returns whether there is one.
fn recognise_form(field: &mut Field, values: &[&str]) -> bool {
    let mostly = |pattern: &regex::Regex| {
        !values.is_empty() && values.iter().filter(|value| pattern.is_match(value)).count() * 10 >= values.len() * 9
    };
    let is_dated =
        regex!("(?i)date|year|created|issued").is_match(&field.name) || values.iter().any(|value| value.contains('-'));

    if mostly(regex!(r"^[12][0-9]{3}(-[01][0-9](-[0-3][0-9])?)?$")) && is_dated {
        field.syntax = Syntax::Date;
        let forms = [("YYYY", DateForm::Year), ("YYYY-MM", DateForm::Month), ("YYYY-MM-DD", DateForm::Day)];
        let used = forms.into_iter().filter(|(shape, _)| values.iter().any(|value| value.len() == shape.len()));
        field.dates = used.map(|(_, form)| form).collect();
    } else if mostly(regex!(r"^https?://\S+$")) {
        field.syntax = Syntax::Url;
    } else if mostly(regex!(r"(?is)^<a\s.*</a>$")) {
        field.syntax = Syntax::Link;
    } else if mostly(regex!(r"^(image|audio|video|text|application)/[\w.+-]+$|^compound_object$")) {
        field.vocabulary = vec!["media-types".into()];
        // CollectionBuilder asks for this type, which is not a registered one.
        if values.contains(&"audio/mp3") {
            field.accept = vec!["audio/mp3".into()];
        }
    } else if mostly(regex!("^[a-z]{3}$")) && regex!("(?i)lang").is_match(&field.name) {
        field.vocabulary = vec!["iso-639-2".into()];
    } else {
        return false;
    }
    true
}

fn is_closed_list(name: &str, distinct: &BTreeSet<&str>, uses: usize) -> bool {
    let is_term =
        |value: &&str| value.len() < LONGEST_TERM && value.parse::<f64>().is_err() && !value.contains(char::is_control);
    let name = name.to_lowercase();
    (2..=MOST_TERMS).contains(&distinct.len())
        && uses >= distinct.len() * LEAST_USES
        && distinct.iter().all(is_term)
        && !OPEN_ENDED.lines().any(|word| name.contains(word))
}
