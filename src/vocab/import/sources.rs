//! Unpacks a download and reads its statements, whatever its format.

use super::join::{Facts, Object};
use crate::progress::Progress;
use crate::sheet::{Charset, ReadOptions, Sheet, encoding};
use crate::text::{regex, squash};
use oxrdf::{NamedOrBlankNode, Term};
use oxrdfio::{RdfFormat, RdfParser};
use serde_json::Value;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

const HEAD_BYTES: u64 = 1 << 20;
const LONGEST_LINE: u64 = 64 << 20;

struct Counted<'a> {
    file: File,
    progress: &'a Progress,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.progress.advance(length as u64).map_err(io::Error::other)?;
        Ok(length)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

pub fn read(file: File, name: &str, progress: &Progress, facts: &mut Facts) -> io::Result<()> {
    let mut input = BufReader::with_capacity(1 << 16, Counted { file, progress });
    if !input.fill_buf()?.starts_with(b"PK\x03\x04") {
        return read_stream(&mut input, name, 0, facts);
    }
    let mut archive = zip::ZipArchive::new(input)?;
    let mut names: Vec<(usize, String)> = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index)?;
        names.extend(
            entry.enclosed_name().filter(|_| entry.is_file()).map(|path| (index, crate::disk::file_name(&path))),
        );
    }
    names.retain(|(_, name)| !regex!(r"(?i)^(\.|readme|licen[cs]e|copying)|\.(pdf|html?|md|docx?)$").is_match(name));
    let is_rdf = |name: &str| regex!(r"(?i)\.(nt|ttl|rdf|xml|jsonld|ndjson)(\.gz)?$").is_match(name);
    let only_rdf = names.iter().any(|(_, name)| is_rdf(name));
    for (index, name) in names.iter().filter(|(_, name)| !only_rdf || is_rdf(name)) {
        read_stream(&mut archive.by_index(*index)?, name, *index, facts)?;
    }
    Ok(())
}

/// `scope` keeps apart the blank nodes of different files in one archive.
fn read_stream(input: &mut dyn Read, name: &str, scope: usize, facts: &mut Facts) -> io::Result<()> {
    let mut head = Vec::new();
    (&mut *input).take(HEAD_BYTES).read_to_end(&mut head)?;
    let body = head.strip_prefix(encoding::UTF8_BOM).unwrap_or(&head);
    let mut whole = BufReader::with_capacity(1 << 16, body.chain(input));
    let name = name.to_lowercase();
    if body.starts_with(b"\x1F\x8B") && scope < usize::MAX / 2 {
        let unpacked = &mut flate2::bufread::MultiGzDecoder::new(whole);
        return read_stream(unpacked, name.trim_end_matches(".gz"), usize::MAX - scope, facts);
    }
    let text = String::from_utf8_lossy(&body[..body.len().min(1 << 16)]);
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
    let extension = crate::disk::extension(&name);
    if first.starts_with('{') {
        read_json_lines(&mut whole, scope, facts)
    } else if regex!(r"^<(\?xml|!|(\w+:)?RDF\b)").is_match(first) {
        read_rdf(whole, RdfFormat::RdfXml, scope, facts)
    } else if extension == "nt" {
        read_rdf(whole, RdfFormat::NTriples, scope, facts)
    } else if extension == "ttl" || regex!(r"^(@prefix|@base|PREFIX |BASE |<\w+:\S*>|_:)").is_match(first) {
        read_rdf(whole, RdfFormat::Turtle, scope, facts)
    } else {
        read_table(whole, &head, matches!(extension.as_str(), "csv" | "tsv"), facts)
    }
}

fn read_rdf(input: impl Read, format: RdfFormat, scope: usize, facts: &mut Facts) -> io::Result<()> {
    // FAST's records use relative addresses, and need some base to be read at all.
    let parser = RdfParser::from_format(format).lenient().with_base_iri("file:///").map_err(io::Error::other)?;
    for quad in parser.for_reader(input) {
        let quad = quad.map_err(|error| io::Error::other(format!("it is not valid {} ({error})", format.name())))?;
        let subject = match quad.subject {
            NamedOrBlankNode::NamedNode(node) => node.into_string(),
            NamedOrBlankNode::BlankNode(node) => format!("_:{scope}{node}"),
        };
        let predicate = quad.predicate.as_str();
        match &quad.object {
            Term::NamedNode(node) => facts.statement(&subject, predicate, Object::Node(node.as_str())),
            Term::BlankNode(node) => facts.statement(&subject, predicate, Object::Node(&format!("_:{scope}{node}"))),
            Term::Literal(literal) => {
                let language = literal.language().unwrap_or("");
                facts.statement(&subject, predicate, Object::Text { text: literal.value(), language })
            }
        }?;
    }
    Ok(())
}

/// The Library of Congress writes one record a line, with its neighbours' labels beside its own.
fn read_json_lines(input: &mut dyn BufRead, scope: usize, facts: &mut Facts) -> io::Result<()> {
    let mut line = String::new();
    for number in 1.. {
        line.clear();
        if input.take(LONGEST_LINE).read_line(&mut line)? == 0 {
            break;
        }
        if line.trim().is_empty() {
            continue;
        }
        let record: Value = serde_json::from_str(&line)
            .map_err(|error| io::Error::other(format!("line {number} is not one whole JSON-LD record ({error})")))?;
        let own = record["@id"].as_str().or(record["@context"]["about"].as_str()).unwrap_or("");
        let scoped = |id: &str| if id.starts_with("_:") { format!("_:{scope}.{number}{id}") } else { id.to_owned() };
        for node in record["@graph"].as_array().map_or(std::slice::from_ref(&record), Vec::as_slice) {
            let Some(id) = node["@id"].as_str().filter(|id| id.starts_with("_:") || id.ends_with(own)) else {
                continue;
            };
            let subject = scoped(id);
            for (predicate, values) in node.as_object().into_iter().flatten() {
                for value in values.as_array().map_or(std::slice::from_ref(values), Vec::as_slice) {
                    let language = value["@language"].as_str().unwrap_or("");
                    match (value["@id"].as_str(), value["@value"].as_str().or(value.as_str())) {
                        (Some(node), _) => facts.statement(&subject, predicate, Object::Node(&scoped(node)))?,
                        (_, Some(class)) if predicate == "@type" => {
                            facts.statement(&subject, "type", Object::Node(class))?
                        }
                        (_, Some(text)) => facts.statement(&subject, predicate, Object::Text { text, language })?,
                        _ => {}
                    }
                }
            }
        }
    }
    Ok(())
}

/// A plain list has one term a line. A table has a column of terms, and perhaps columns of variants.
fn read_table(mut input: impl BufRead, head: &[u8], is_table: bool, facts: &mut Facts) -> io::Result<()> {
    if head.is_empty() {
        return Ok(());
    }
    let whole_lines =
        if head.len() as u64 == HEAD_BYTES { memchr::memrchr(b'\n', head).map_or(0, |at| at + 1) } else { head.len() };
    let sample = Sheet::parse(head[..whole_lines].to_vec(), &ReadOptions::default());
    let charset = sample.as_ref().map_or(Charset::Utf8, |sample| sample.form().charset);
    if matches!(charset, Charset::Utf16 { .. }) || head.starts_with(b"\xFF\xFE") || head.starts_with(b"\xFE\xFF") {
        let mut bytes = Vec::new();
        input.take(crate::limits::PROFILE_BYTES * 10).read_to_end(&mut bytes)?;
        let text = encoding::decode_text(bytes).map_err(io::Error::other)?.replace('\0', "").into_bytes();
        return read_table(
            Box::new(&text[..]) as Box<dyn BufRead>,
            &text[..text.len().min(HEAD_BYTES as usize)],
            is_table,
            facts,
        );
    }
    let sample = sample.map_err(|_| io::Error::other("it is not RDF, a list of terms or a CSV file"))?;
    let names: Vec<String> = sample.header().cells().map(squash).collect();
    let term_names = [
        "preflabel",
        "preferredlabel",
        "preferredterm",
        "term",
        "terms",
        "label",
        "heading",
        "subject",
        "name",
        "value",
    ];
    let named = term_names.iter().find_map(|wanted| names.iter().position(|name| name == wanted)).filter(|_| is_table);
    let is_variants = |column: &usize| regex!("^(alt|variant|synonym|usefor|usedfor)").is_match(&names[*column]);
    let variants: Vec<usize> = (0..names.len()).filter(|column| named.is_some() && is_variants(column)).collect();
    let is_words = |cell: &str| cell.contains(char::is_alphabetic) && !cell.contains("://");
    let last = sample.rows().last().filter(|_| is_table);
    let column = named.or_else(|| last?.cells().position(is_words)).unwrap_or(0);
    let mut reader = csv::ReaderBuilder::new();
    reader.flexible(true).has_headers(named.is_some()).quoting(is_table);
    reader.delimiter(if is_table { sample.form().dialect.delimiter } else { b'\t' });
    // An unquoted comma in a list of one column is part of the term.
    let one_column = is_table && names.len() == 1;
    for record in reader.from_reader(&mut input).byte_records() {
        let record = record?;
        let cell = |column: usize| charset.decode(record.get(column).unwrap_or_default());
        let term =
            if one_column { (0..record.len()).map(cell).collect::<Vec<_>>().join(",").into() } else { cell(column) };
        let others: Vec<_> = variants.iter().map(|column| cell(*column)).collect();
        if !term.starts_with("# ") {
            facts.term(&term, others.iter().flat_map(|cell| cell.split(['|', ';'])))?;
        }
    }
    Ok(())
}
