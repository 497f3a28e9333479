//! Drafts a profile from one written for people: a web page, Markdown or a spreadsheet.

mod entries;
mod page;
mod tables;
mod topics;
mod values;
mod wording;

use super::{Draft, Field, Max, Obligation, builtin, dctap};
use crate::disk;
use crate::failure::{Result, fail};
use crate::sheet::{ReadOptions, Sheet, encoding, workbook};
use crate::text::{listed, quoted, regex};
use entries::Entry;
use page::Block;
use std::path::Path;
use topics::Topic;

pub fn import(path: &Path) -> Result<Draft> {
    let bytes = || disk::read(path, crate::limits::PROFILE_BYTES);
    let sheets = match disk::extension(path).as_str() {
        _ if workbook::is_workbook(path) => {
            workbook::read(path)?.iter().map(workbook::Worksheet::to_sheet).collect::<Result<_>>()?
        }
        "csv" | "tsv" => vec![Sheet::parse(bytes()?, &ReadOptions::default())?],
        "pdf" | "doc" | "docx" | "odt" | "xls" => fail!(
            "Placard cannot read a profile from {}. Save it as a web page, plain text or CSV first.",
            disk::file_name(path)
        ),
        _ => Vec::new(),
    };
    let as_table = |sheet: &Sheet| {
        Block::Table(sheet.rows().iter().map(|row| row.cells().map(|cell| cell.trim().to_owned()).collect()).collect())
    };
    let mut draft = match sheets.iter().find(|sheet| dctap::is_dctap(sheet)) {
        Some(sheet) => dctap::read(sheet)?,
        None if sheets.is_empty() => {
            from_blocks(&page::blocks(&encoding::decode_text(bytes()?)?, disk::extension(path).starts_with("htm")))
        }
        None => from_blocks(&sheets.iter().map(as_table).collect::<Vec<_>>()),
    };
    if draft.profile.fields.is_empty() {
        fail!(
            "No fields were found in {}. Placard looks for a table, or a heading for each field, that says whether it is required or repeatable.",
            path.display()
        );
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    draft.profile.name = format!("{}-draft", crate::text::slug(&stem, "-"));
    if draft.profile.title.is_empty() {
        draft.profile.title = stem.into_owned();
    }
    Ok(draft)
}

fn from_blocks(blocks: &[Block]) -> Draft {
    let mut draft = Draft::default();
    let entries = entries::find(blocks);
    let (mut seen, mut remarks) = (Vec::new(), Vec::new());
    for entry in entries.iter().filter(|entry| entry.is_field) {
        if !seen.iter().any(|other| entry.is_about_same(other)) {
            let about: Vec<&Entry> = entries.iter().filter(|other| other.is_about_same(entry)).collect();
            draft.profile.fields.push(field_from(entry, &about, &mut remarks));
            seen.push(entry.clone());
        }
    }
    draft.remarks = remarks.iter().map(|(text, names)| format!("{}: {text}", listed(names, "and"))).collect();
    if let Some(Block::Heading(title, _)) =
        blocks.first().filter(|_| !entries.first().is_some_and(|entry| entry.is_field))
    {
        draft.profile.title = title.chars().take(100).collect();
    }
    let is_among_fields = |entry: &Entry| {
        let (fields, others): (Vec<_>, Vec<_>) =
            entries.iter().filter(|other| other.place == entry.place).partition(|other| other.is_field);
        entry.place.is_some() && fields.len() > others.len()
    };
    let unread: Vec<String> = entries
        .iter()
        .filter(|entry| {
            !entry.said.is_empty()
                && !seen.iter().any(|field| entry.is_about_same(field))
                && (entry.looks_like_field() || is_among_fields(entry))
        })
        .map(|entry| quoted(&entry.name))
        .take(12)
        .collect();
    draft.remarks.extend((!unread.is_empty()).then(|| {
        format!("The draft has no field for {}, because no obligation or count could be read.", listed(&unread, "and"))
    }));
    builtin::borrow_site_rules(&mut draft.profile);
    draft.remarks.push(
        "Rules given in sentences were kept as guidance only. Add patterns and other rules in the profile editor."
            .into(),
    );
    draft
}

/// Where the document says two things, the first is taken and the other is reported.
/// Each remark is kept once, with the fields that it is about.
fn field_from(entry: &Entry, about: &[&Entry], remarks: &mut Vec<(String, Vec<String>)>) -> Field {
    let said = |topic: Topic| {
        about
            .iter()
            .flat_map(|entry| &entry.said)
            .filter(move |(other, text)| *other == topic && !text.is_empty())
            .map(|(_, text)| text.as_str())
    };
    let mut remark = |text: String| match remarks.iter_mut().find(|(other, _)| *other == text) {
        Some((_, names)) => names.push(quoted(&entry.name)),
        None => remarks.push((text, vec![quoted(&entry.name)])),
    };
    let mut field = Field {
        label: said(Topic::Label).find(|label| !wording::is_nothing(label)).unwrap_or(&entry.label).to_owned(),
        ..Field::named(&entry.name)
    };
    if field.label == field.name {
        field.label.clear();
    }
    field.guidance = as_sentences(said(Topic::Guidance));
    field.examples = said(Topic::Example)
        .flat_map(str::lines)
        .map(|line| regex!(r#"^["“]([^"“”]*)["”]$"#).replace(line.trim(), "$1").into_owned())
        .filter(|line| !wording::is_nothing(line) && !line.ends_with(':'))
        .take(5)
        .collect();

    let counts: Vec<(&str, wording::Count)> = said(Topic::Count)
        .chain(said(Topic::Repeatable))
        .chain(said(Topic::Summary))
        .chain(said(Topic::Obligation))
        .filter_map(|text| {
            let topic = |topic| said(topic).any(|other| std::ptr::eq(other, text));
            Some((
                text,
                if topic(Topic::Repeatable) {
                    wording::repeatable(text)
                } else {
                    wording::count(text, topic(Topic::Count))
                }?,
            ))
        })
        .collect();
    let in_order = |text: &str| {
        about.iter().flat_map(|entry| &entry.said).position(|(_, other)| std::ptr::eq(other.as_str(), text))
    };
    let counts = {
        let mut counts = counts;
        counts.sort_by_key(|(text, _)| in_order(text));
        counts
    };
    let stated =
        said(Topic::Obligation).chain(said(Topic::Summary)).filter_map(|text| Some((text, wording::obligation(text)?)));
    let implied = counts.iter().filter_map(|(text, count)| {
        Some((*text, if count.least? > 0 { Obligation::Required } else { Obligation::Optional }))
    });
    let obligations: Vec<_> = stated.chain(implied).collect();
    match obligations.first() {
        Some((first, obligation)) => {
            field.obligation = *obligation;
            if let Some((other, _)) = obligations
                .iter()
                .find(|(_, other)| (*other == Obligation::Required) != (*obligation == Obligation::Required))
            {
                remark(format!(
                    "the document says both {} and {}. It was drafted as {}.",
                    quoted(first),
                    quoted(other),
                    obligation.word()
                ));
            }
        }
        None => remark(format!(
            "no obligation could be read{}, so the draft says optional.",
            said(Topic::Obligation).next().map(|text| format!(" from {}", quoted(text))).unwrap_or_default()
        )),
    }
    let hinted = wording::count_in_guidance(&field.guidance);
    // "Repeatable: yes" and "Maximum: 3" add to each other.
    let best = counts.first().map(|first| {
        counts
            .iter()
            .find(|(_, other)| first.1.max == Max(None) && other.max.0.is_some_and(|most| most > 1))
            .unwrap_or(first)
    });
    field.max = best.map(|(_, count)| count.max).or(hinted).unwrap_or_default();
    let rival = counts.iter().find(|(_, count)| (count.max == Max(Some(1))) == field.repeats());
    match (best, rival) {
        (Some((first, _)), Some((other, _))) => remark(format!(
            "the document says both {} and {}. It was drafted with {}.",
            quoted(first),
            quoted(other),
            field.count_in_words()
        )),
        (Some((first, _)), _) if hinted.is_some() && !field.repeats() => remark(format!(
            "its count is {}, but its guidance speaks of several values. It was drafted with one.",
            quoted(first)
        )),
        (None, _) if hinted.is_none() => remark("the document gives no count, so the draft allows one value.".into()),
        _ => {}
    }
    let everything = [Topic::Separator, Topic::Count, Topic::Repeatable, Topic::Guidance]
        .into_iter()
        .flat_map(said)
        .collect::<Vec<_>>()
        .join(" ");
    field.separator = said(Topic::Separator)
        .find(|mark| mark.chars().count() <= 2)
        .or_else(|| wording::separator(&everything))
        .filter(|mark| field.repeats() && *mark != ";")
        .map(str::to_owned);
    field.mappings.dc = said(Topic::Mapping)
        .find_map(wording::dublin_core_term)
        .or_else(|| said(Topic::Mapping).next().is_none().then(|| super::dublin_core::term(&field.name)).flatten())
        .map(str::to_owned);
    if let Some(mapping) =
        said(Topic::Mapping).find(|mapping| field.mappings.dc.is_none() && !wording::is_nothing(mapping))
    {
        remark(format!("the mapping {} is not a Dublin Core term, so it was left out.", quoted(mapping)));
    }
    if let Some(mapping) = said(Topic::Mods).find(|mapping| !wording::is_nothing(mapping)) {
        field.mappings.mods = wording::mods_target(mapping).map(str::to_owned);
        if field.mappings.mods.is_none() {
            remark(format!("the MODS mapping {} was not recognised, so it was left out.", quoted(mapping)));
        }
    }
    field.default = said(Topic::Default)
        .find(|text| !regex!(r"(?i)^\W*(n/?a|none|blank)?\W*$").is_match(text))
        .unwrap_or("")
        .to_owned();
    let lines = |topic| {
        said(topic).filter(|text| topic == Topic::Terms || !wording::is_nothing(text)).collect::<Vec<_>>().join("\n")
    };
    read_values(&mut field, &lines(Topic::Vocabulary), &lines(Topic::Terms)).into_iter().for_each(remark);
    field
}

/// Returns a remark if the scheme was unknown or had to be guessed at.
fn read_values(field: &mut Field, scheme: &str, terms: &str) -> Option<String> {
    let named = scheme.replace('\n', " ");
    values::recognise_scheme(field, &named);
    values::recognise_phrases(field);
    field.terms = values::terms(terms);
    if !field.terms.is_empty() {
        field.vocabulary.clear();
    } else if regex!(r"^[\w-]*#{2,9}$").is_match(scheme) {
        field.generate = Some(named);
    } else if field.vocabulary.is_empty() && field.syntax == super::Syntax::Text && !wording::is_nothing(&named) {
        field.terms = values::terms_in_place_of_scheme(scheme);
        return Some(match field.terms.len() {
            0 => format!("the vocabulary {} was not recognised. Add its terms in the profile editor.", quoted(&named)),
            terms => format!("{} was read as a closed list of {terms} terms.", quoted(&named)),
        });
    }
    None
}

/// Cells and bullets run together, with the full stops that they did not need apart.
fn as_sentences<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for part in parts {
        let needs_stop = text.ends_with(char::is_lowercase) && part.starts_with(char::is_uppercase);
        text += if needs_stop { ". " } else { " " };
        text += part;
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
