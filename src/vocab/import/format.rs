//! Tells what a file is from how it begins, so that nothing else is taken for a list of terms.

use super::json;
use crate::base::text::regex;
use std::io;

/// Enough lines to tell N-Triples from Turtle.
const SAMPLE_LINES: usize = 50;

pub enum Format {
    JsonLines,
    Json,
    RdfXml,
    NTriples,
    Turtle,
    /// CSV or TSV.
    Table,
    List,
}

/// `extension` is in small letters.
pub fn recognise(head: &[u8], extension: &str) -> io::Result<Format> {
    let is_utf16 = head.starts_with(b"\xFF\xFE") || head.starts_with(b"\xFE\xFF");
    let text = match is_utf16 {
        true => encoding_rs::UTF_16LE.decode(head).0,
        false => String::from_utf8_lossy(head),
    };
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<&str> = lines.take(SAMPLE_LINES).collect();

    let refuse = |what: &str| {
        Err(io::Error::other(format!("it is {what}. Placard reads SKOS or MADS as RDF, a plain list or a CSV file")))
    };
    if let Some(what) = unreadable(&text, lines.first().unwrap_or(&"")) {
        return refuse(what);
    }
    match structured(&text, &lines, extension) {
        Some(_) if is_utf16 => refuse("RDF or JSON saved as UTF-16, and must be UTF-8"),
        Some(format) => Ok(format),
        None if matches!(extension, "csv" | "tsv") => Ok(Format::Table),
        None if regex!(r"^<[\w:-]+(\s+[\w:-]+=|>\s*<|/>)").is_match(text.trim_start()) => refuse("XML, but not RDF"),
        None if matches!(extension, "xml" | "yml" | "yaml" | "toml" | "sql" | "obo") => refuse("not RDF"),
        None => Ok(Format::List),
    }
}

/// Names a kind of file that people have in place of a vocabulary.
fn unreadable(text: &str, first: &str) -> Option<&'static str> {
    let kinds = [
        (regex!(r"(?i)^(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body)\b"), "a web page"),
        (regex!(r"^%PDF-"), "a PDF"),
        (regex!(r"^\{\\rtf"), "a word processor's document"),
        (regex!(r"^(=LDR |\d{5}[a-z]{2}.{3}22\d{5})"), "a MARC file"),
        (regex!(r"^(BZh\d1AY|.7zXZ|7z..'|Rar!)"), "packed in another way than zip or gzip"),
    ];
    if let Some((_, what)) = kinds.iter().find(|(start, _)| start.is_match(first) || start.is_match(text)) {
        return Some(what);
    }
    if regex!(r#"<(\w+:)?(collection|record)\s[^>]*loc\.gov/MARC21/slim"#).is_match(text) && !text.contains("RDF") {
        return Some("a MARC file");
    }
    None
}

fn structured(text: &str, lines: &[&str], extension: &str) -> Option<Format> {
    let first = *lines.first()?;
    let is_triple = |line: &&&str| regex!(r"^(<\w+:\S*>|_:\S+)\s+<\S+>\s.*\.$").is_match(line);
    let mostly_triples = lines.iter().filter(is_triple).count() * 2 > lines.len()
        && !lines.iter().any(|line| line.ends_with([';', ',']));

    if json::is_one_record_a_line(text) || matches!(extension, "ndjson" | "jsonl") {
        Some(Format::JsonLines)
    } else if regex!(r#"^(\{\s*["}]|\[\s*[\[\]{"])"#).is_match(text.trim_start()) {
        Some(Format::Json)
    } else if regex!(r"^<(\?xml|!|(\w+:)?RDF\b)").is_match(first) {
        Some(Format::RdfXml)
    } else if regex!(r"^(@prefix|@base|(?i:prefix\s+\S*:|base)\s*<)").is_match(first) {
        Some(Format::Turtle)
    } else if extension == "nt" || mostly_triples && extension != "ttl" {
        Some(Format::NTriples)
    } else if matches!(extension, "ttl" | "n3") || regex!(r"^(<\w+://\S*>|<urn:|_:)").is_match(first) {
        Some(Format::Turtle)
    } else {
        match extension {
            "json" | "jsonld" => Some(Format::Json),
            "rdf" | "owl" => Some(Format::RdfXml),
            _ => None,
        }
    }
}
