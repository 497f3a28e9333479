//! Drafts a profile from what a sheet already holds.

use super::{DateForm, Draft, Field, Max, Obligation, Profile, Syntax, builtin, dublin_core};
use crate::sheet::Sheet;
use crate::text::regex;
use std::collections::BTreeSet;

const MOST_TERMS: usize = 12;

/// `page_settings` is the site's `config-metadata.csv`, which gives labels and mappings.
pub fn infer(sheet: &Sheet, name: &str, page_settings: Option<&Sheet>) -> Draft {
    let headers: Vec<&str> = sheet.header().cells().collect();
    let mut draft = Draft {
        profile: Profile { name: crate::text::slug(name, "-"), title: name.to_owned(), ..Profile::default() },
        remarks: Vec::new(),
    };
    let mut seen = BTreeSet::new();
    for header in headers.iter().filter(|header| !header.trim().is_empty() && seen.insert(super::headers::key(header)))
    {
        let columns: Vec<usize> = (0..headers.len())
            .filter(|column| super::headers::key(headers[*column]) == super::headers::key(header))
            .collect();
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
        crate::text::count(sheet.records().count(), "record")
    ));
    draft
}

fn infer_field(sheet: &Sheet, name: &str, columns: &[usize], remarks: &mut Vec<String>) -> Field {
    let filled = |row: &crate::sheet::Row| columns.iter().any(|column| !row.cell(*column).trim().is_empty());
    let cells: Vec<&str> = sheet
        .records()
        .flat_map(|(_, row)| columns.iter().map(|column| row.cell(*column).trim()))
        .filter(|cell| !cell.is_empty())
        .collect();
    // A compound parent has no file, and should not make the file's column optional.
    let is_parent = |row: &crate::sheet::Row| row.cells().any(|cell| matches!(cell, "compound_object" | "multiple"));
    let counted: Vec<bool> = sheet
        .records()
        .filter(|(_, row)| filled(row) || !is_parent(row) || !regex!("(?i)file|object_location|image_").is_match(name))
        .map(|(_, row)| filled(row))
        .collect();
    let obligation = match counted.iter().filter(|filled| **filled).count() * 100 / counted.len().max(1) {
        100 => Obligation::Required,
        80.. => Obligation::Recommended,
        _ => Obligation::Optional,
    };
    let mut field = Field { obligation, ..Field::named(name) };
    let is_prose = cells.iter().filter(|cell| cell.split([';', '|']).any(|part| part.split(' ').count() > 12)).count()
        * 4
        > cells.len();
    let is_used = |mark: &&str| {
        cells
            .iter()
            .filter(|cell| {
                cell.contains(*mark) && !cell.contains(['<', '&'])
                    || cell.contains(&format!("{mark} ")) && !cell.contains('<')
            })
            .count()
            * 10
            >= cells.len().max(1)
    };
    let separator = ["||", ";", "|"].into_iter().find(is_used).filter(|_| !is_prose);
    if separator.is_some() || columns.len() > 1 {
        (field.max, field.separator) = (Max(None), separator.filter(|mark| *mark != ";").map(str::to_owned));
    }
    let values: Vec<&str> = cells
        .iter()
        .flat_map(|cell| cell.split(separator.unwrap_or("\0")))
        .map(str::trim)
        .filter(|value| !value.is_empty())
        .collect();
    let mostly = |pattern: &regex::Regex| {
        !values.is_empty() && values.iter().filter(|value| pattern.is_match(value)).count() * 10 >= values.len() * 9
    };
    let distinct: BTreeSet<&str> = values.iter().copied().collect();
    let is_dated =
        regex!("(?i)date|year|created|issued").is_match(name) || values.iter().any(|value| value.contains('-'));
    if mostly(regex!(r"^[12][0-9]{3}(-[01][0-9](-[0-3][0-9])?)?$")) && is_dated {
        let forms = [(4, DateForm::Year), (7, DateForm::Month), (10, DateForm::Day)];
        field.dates = forms.into_iter().filter(|(length, _)| values.iter().any(|value| value.len() == *length)).map(|(_, form)| form).collect();
        field.syntax = Syntax::Date;
    } else if mostly(regex!(r"^https?://\S+$")) {
        field.syntax = Syntax::Url;
    } else if mostly(regex!(r"(?is)^<a\s.*</a>$")) {
        field.syntax = Syntax::Link;
    } else if mostly(regex!(r"^(image|audio|video|text|application)/[\w.+-]+$|^compound_object$")) {
        field.vocabulary = vec!["media-types".into()];
        field.accept = distinct.iter().filter(|value| **value == "audio/mp3").map(|value| (*value).to_owned()).collect();
    } else if mostly(regex!("^[a-z]{3}$")) && regex!("(?i)lang").is_match(name) {
        field.vocabulary = vec!["iso-639-2".into()];
    } else if is_prose {
        field.syntax = Syntax::Prose;
    } else if (2..=MOST_TERMS).contains(&distinct.len()) && values.len() >= distinct.len() * 4 && distinct.iter().all(|value| value.len() < 50 && value.parse::<f64>().is_err() && !value.contains(char::is_control))
        && !regex!("(?i)creator|author|name|contributor|advis|instructor|interview|parent|title|date|term|course|location|place|source|publisher").is_match(name)
    {
        field.terms = distinct.iter().map(|value| (*value).to_owned()).collect();
        remarks.push(format!("“{name}” has only {} different values, so they were made a closed list.", distinct.len()));
    }
    field.unique =
        distinct.len() == counted.len() && values.len() == counted.len() && regex!("(?i)id$|identifier").is_match(name);
    field.examples = cells.iter().find(|cell| cell.len() < 200).map(|cell| (*cell).to_owned()).into_iter().collect();
    field
}
