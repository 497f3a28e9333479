//! Drafts a profile from one written for people: a PDF, a Word file, a web page, Markdown or a spreadsheet.

mod docx;
mod doubt;
mod entries;
mod field;
mod keys;
mod outline;
mod page;
pub mod printed;
mod settle;
mod tables;
mod topics;
mod values;
mod wording;

use super::{Draft, Source, builtin, dctap};
use crate::base::failure::{Result, fail};
use crate::base::text::{self, listed, quoted};
use crate::base::{disk, limits, paths};
use crate::sheet::{ReadOptions, Sheet, encoding, workbook};
use entries::Entry;
use field::{field_from, words_behind};
use page::Block;
use std::path::Path;

/// The most headings that a remark names.
const MOST_NAMED: usize = 12;

/// From the pages of the PDF at `path`, which only a decoder may open.
pub fn import_printed(path: &Path, pages: &[printed::Page]) -> Result<Draft> {
    if pages.iter().all(|page| page.words.is_empty()) {
        fail!(
            "{} has no text, only pictures of pages. Ask for the original, or have its text recognised (OCR) first.",
            paths::file_name(path)
        );
    }
    finish(from_blocks(&printed::blocks(pages)), path)
}

/// From any kind of file but a PDF.
pub fn import(path: &Path) -> Result<Draft> {
    let bytes = || disk::read(path, limits::PROFILE_BYTES);
    let sheets = match paths::extension(path).as_str() {
        _ if workbook::is_workbook(path) => {
            workbook::read(path)?.iter().map(workbook::Worksheet::to_sheet).collect::<Result<_>>()?
        }
        "csv" | "tsv" => vec![Sheet::parse(bytes()?, &ReadOptions::default())?],
        "docx" => return finish(from_blocks(&docx::blocks(&bytes()?)?), path),
        "doc" | "odt" | "rtf" | "pages" | "xls" => {
            fail!(
                "Placard cannot read a profile from {}. Save it as .docx, .xlsx or PDF first.",
                paths::file_name(path)
            )
        }
        _ => Vec::new(),
    };
    let as_table = |sheet: &Sheet| {
        Block::Table(sheet.rows().iter().map(|row| row.cells().map(|cell| cell.trim().to_owned()).collect()).collect())
    };
    let draft = match sheets.iter().find(|sheet| dctap::is_dctap(sheet)) {
        Some(sheet) => dctap::read(sheet)?,
        None if sheets.is_empty() => {
            from_blocks(&page::blocks(&encoding::decode_text(bytes()?)?, paths::extension(path).starts_with("htm")))
        }
        None => from_blocks(&sheets.iter().map(as_table).collect::<Vec<_>>()),
    };
    finish(draft, path)
}

/// Names the draft after its file, unless it is empty.
fn finish(mut draft: Draft, path: &Path) -> Result<Draft> {
    if draft.profile.fields.is_empty() {
        fail!(
            "No fields were found in {}. Placard looks for a table, or a heading for each field, that says whether it is required or repeatable.",
            path.display()
        );
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    draft.profile.name = format!("{}-draft", text::slug(&stem, "-"));
    if draft.profile.title.is_empty() {
        draft.profile.title = stem.into_owned();
    }
    Ok(draft)
}

fn from_blocks(blocks: &[Block]) -> Draft {
    let mut draft = Draft::default();
    let entries = outline::find(blocks);
    let (mut seen, mut fields) = (Vec::new(), Vec::new());
    // Each remark is kept once, with the fields that it is about.
    let mut remarks: Vec<(String, Vec<String>)> = Vec::new();
    for entry in entries.iter().filter(|entry| entry.is_field) {
        if !seen.iter().any(|other| entry.is_about_same(other)) {
            let about: Vec<&Entry> = entries.iter().filter(|other| other.is_about_same(entry)).collect();
            let drafted = field_from(entry, &about);
            draft.sources.push(Source { field: drafted.field.name.clone(), words: words_behind(&about) });
            fields.push(about);
            draft.profile.fields.push(drafted.field);
            for remark in drafted.remarks {
                match remarks.iter_mut().find(|(other, _)| *other == remark) {
                    Some((_, names)) => names.push(quoted(&entry.name)),
                    None => remarks.push((remark, vec![quoted(&entry.name)])),
                }
            }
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
        .collect();
    draft.doubt = doubt::cause(blocks, &fields, unread.len())
        .map(|cause| format!("Placard understood little of this document: {cause}."));
    let unread = &unread[..unread.len().min(MOST_NAMED)];
    draft.remarks.extend((!unread.is_empty()).then(|| {
        format!("The draft has no field for {}, because no obligation or count could be read.", listed(unread, "and"))
    }));
    builtin::borrow_site_rules(&mut draft.profile);
    // The site may spell a field's name in its own way.
    for source in &mut draft.sources {
        if let Some(position) = draft.profile.field_for(&source.field) {
            source.field.clone_from(&draft.profile.fields[position].name);
        }
    }
    draft.remarks.push(
        "Rules given in sentences were kept as guidance only. Add patterns and other rules in the profile editor."
            .into(),
    );
    draft
}
