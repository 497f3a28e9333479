//! Unpacks a download and reads its statements, whatever its format.

use super::format::{Format, recognise};
use super::join::{Facts, Object, lasting_uri};
use super::json;
use super::lines::{Tally, each_line};
use crate::base::progress::Progress;
use crate::base::text::{regex, squash};
use crate::base::{limits, paths};
use crate::sheet::{Charset, ReadOptions, Sheet, encoding};
use crate::vocab::member::Concept;
use oxrdf::{NamedOrBlankNode, Quad, Term};
use oxrdfio::{RdfFormat, RdfParseError, RdfParser};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

const HEAD_BYTES: u64 = 1 << 20;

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
    if archive.index_for_name("[Content_Types].xml").or(archive.index_for_name("mimetype")).is_some() {
        return Err(io::Error::other("it is a workbook or a document. Save its terms as CSV, and import that"));
    }
    let mut names: Vec<(usize, String)> = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index)?;
        names.extend(entry.enclosed_name().filter(|_| entry.is_file()).map(|path| (index, paths::file_name(&path))));
    }
    names.retain(|(_, name)| !regex!(r"(?i)^(\.|readme|licen[cs]e|copying)|\.(pdf|html?|md|docx?)$").is_match(name));
    let is_rdf = |name: &str| regex!(r"(?i)\.(nt|ttl|rdf|xml|json|jsonld|ndjson)(\.gz)?$").is_match(name);
    let only_rdf = names.iter().any(|(_, name)| is_rdf(name));
    for (index, name) in names.iter().filter(|(_, name)| !only_rdf || is_rdf(name)) {
        facts.skipped().member = Some(name.clone());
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
    match recognise(body, &paths::extension(&name))? {
        Format::JsonLines => json::read_lines(&mut whole, scope, facts),
        Format::Json => json::read_document(&mut whole, scope, facts),
        Format::RdfXml => read_rdf(super::entities::Guard::new(whole), RdfFormat::RdfXml, scope, facts),
        Format::Turtle => read_rdf(whole, RdfFormat::Turtle, scope, facts),
        Format::NTriples => read_triples(&mut whole, scope, facts),
        Format::Table => read_table(whole, &head, true, facts),
        Format::List => read_table(whole, &head, false, facts),
    }
}

/// Each line is parsed alone, so that an unclosed quotation cannot swallow the next.
fn read_triples(input: &mut dyn BufRead, scope: usize, facts: &mut Facts) -> io::Result<()> {
    each_line(input, "N-Triples", facts, |line, _, facts| {
        let parser = RdfParser::from_format(RdfFormat::NTriples).lenient();
        let Ok(quads) = parser.for_slice(line).collect::<Result<Vec<_>, _>>() else { return Ok(false) };
        quads.into_iter().try_for_each(|quad| take_quad(quad, scope, facts))?;
        Ok(true)
    })
}

fn read_rdf(input: impl Read, format: RdfFormat, scope: usize, facts: &mut Facts) -> io::Result<()> {
    // FAST's records use relative addresses, and need some base to be read at all.
    let parser = RdfParser::from_format(format).lenient().with_base_iri("file:///").map_err(io::Error::other)?;
    let mut tally = Tally::default();
    for quad in parser.for_reader(input) {
        match quad {
            Ok(quad) => {
                tally.good += 1;
                take_quad(quad, scope, facts)?;
            }
            Err(RdfParseError::Io(error)) => return Err(error),
            // Turtle can be taken up again at the next statement, and XML cannot.
            Err(RdfParseError::Syntax(error)) => match error.location().filter(|_| format == RdfFormat::Turtle) {
                Some(place) => tally.skip(place.start.line as usize + 1, facts.skipped()),
                None => return Err(io::Error::other(format!("it is not valid {} ({error})", format.name()))),
            },
        }
    }
    tally.finish(format.name())
}

fn take_quad(quad: Quad, scope: usize, facts: &mut Facts) -> io::Result<()> {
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
    }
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
        input.take(limits::PROFILE_BYTES * 10).read_to_end(&mut bytes)?;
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
    let uris = names.iter().position(|name| name == "uri").filter(|_| named.is_some());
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
            let uri = uris.map(|column| lasting_uri(cell(column).trim())).unwrap_or_default();
            let concept = Concept { uri, ..Concept::default() };
            facts.term(&term, others.iter().flat_map(|cell| cell.split(['|', ';'])), &concept)?;
        }
    }
    Ok(())
}
