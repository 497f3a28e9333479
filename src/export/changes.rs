//! The differences between two sheets, written for a terminal, a script or a student.

use crate::base::text::{changed_words, count, escape_markup, excerpt, listed};
use crate::merge::diff::{Diff, Entry, Kind};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Html,
}

/// `names` are those of the old sheet and the new.
pub fn write(diff: &Diff, names: [&str; 2], format: Format, out: &mut dyn Write) -> io::Result<()> {
    let entries: Vec<Entry> = diff.differences.iter().map(|difference| diff.entry(*difference)).collect();
    match format {
        Format::Text => text(&entries, out),
        Format::Html => page(&entries, names, out),
        Format::Json => {
            let changes: Vec<Value> = entries.iter().flat_map(as_json).collect();
            serde_json::to_writer_pretty(&mut *out, &json!({ "changes": changes }))?;
            writeln!(out)
        }
    }
}

/// Such as "2 cells changed and 1 record added."
pub fn summary(kinds: impl Iterator<Item = Kind> + Clone) -> String {
    let wording = [
        (Kind::Changed, "cell", "changed"),
        (Kind::Added, "record", "added"),
        (Kind::Removed, "record", "removed"),
        (Kind::ColumnAdded, "column", "added"),
        (Kind::ColumnRemoved, "column", "removed"),
        (Kind::ColumnRenamed, "column", "renamed"),
    ];
    let part = |(kind, noun, verb): (Kind, &str, &str)| {
        let number = kinds.clone().filter(|other| *other == kind).count();
        (number > 0).then(|| format!("{} {verb}", count(number, noun)))
    };
    let parts: Vec<String> = wording.into_iter().filter_map(part).collect();
    if parts.is_empty() { "No differences.".into() } else { format!("{}.", listed(&parts, "and")) }
}

fn as_json(entry: &Entry) -> Vec<Value> {
    let id = Some(&entry.id).filter(|id| !id.is_empty());
    let change = |kind: &str, field: Option<&String>, texts: Option<(&String, &String)>| {
        let (old, new) = texts.unzip();
        json!({ "kind": kind, "id": id, "field": field, "old": old, "new": new })
    };
    match entry.kind {
        Kind::Changed => vec![change("changed", Some(&entry.field), Some((&entry.old, &entry.new)))],
        Kind::Added => vec![change("added", None, None)],
        Kind::Removed => vec![change("removed", None, None)],
        Kind::ColumnAdded => vec![change("column-added", Some(&entry.field), None)],
        Kind::ColumnRemoved => vec![change("column-removed", Some(&entry.field), None)],
        Kind::ColumnRenamed => {
            vec![change("column-removed", Some(&entry.old), None), change("column-added", Some(&entry.new), None)]
        }
    }
}

fn text(entries: &[Entry], out: &mut dyn Write) -> io::Result<()> {
    for Entry { kind, record, field, old, new, .. } in entries {
        let (record, field) = (excerpt(record, 120), excerpt(field, 60));
        match kind {
            Kind::Changed => writeln!(out, "{record}, {field}:\n- {old:?}\n+ {new:?}")?,
            Kind::Added | Kind::Removed => writeln!(out, "{}: {record}", kind.label())?,
            Kind::ColumnAdded | Kind::ColumnRemoved => writeln!(out, "{}: {field}, with {old}{new}", kind.label())?,
            Kind::ColumnRenamed => writeln!(out, "{}: {old:?} to {new:?}", kind.label())?,
        }
    }
    writeln!(out, "{}", summary(entries.iter().map(|entry| entry.kind)))
}

fn page(entries: &[Entry], names: [&str; 2], out: &mut dyn Write) -> io::Result<()> {
    let [old, new] = names.map(escape_markup);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
    writeln!(out, "<title>Changes to {old}</title><style>\n{}</style></head><body>", include_str!("report/page.css"))?;
    let summary = summary(entries.iter().map(|entry| entry.kind));
    writeln!(out, "<h1>Changes</h1><p class=\"faint\">From {old} to {new}: {summary}</p>")?;

    for of_record in entries.chunk_by(|a, b| a.record == b.record) {
        let heading = Some(of_record[0].record.as_str()).filter(|record| !record.is_empty()).unwrap_or("Columns");
        writeln!(out, "<h2>{}</h2><table class=\"changes\"><tr><th>What<th>Before<th>After", escape_markup(heading))?;
        for Entry { kind, field, old, new, .. } in of_record {
            let what = if *kind == Kind::Changed { field.clone() } else { format!("{} {field}", kind.label()) };
            let [gone, come] = changed_words(old, new);
            writeln!(
                out,
                "<tr><td>{}<td>{}<td>{}",
                escape_markup(&what),
                marked(old, &gone, "del"),
                marked(new, &come, "ins")
            )?;
        }
        writeln!(out, "</table>")?;
    }
    writeln!(out, "</body></html>")
}

fn marked(text: &str, parts: &[Range<usize>], tag: &str) -> String {
    let (mut html, mut done) = (String::new(), 0);
    for part in parts {
        html +=
            &format!("{}<{tag}>{}</{tag}>", escape_markup(&text[done..part.start]), escape_markup(&text[part.clone()]));
        done = part.end;
    }
    html + &escape_markup(&text[done..])
}
