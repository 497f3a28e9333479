//! JSON-LD, as one document or one record a line. Only a property's local name matters, so no context is fetched.

use super::join::{Facts, Object};
use super::lines::each_line;
use crate::base::text;
use serde_json::Value;
use std::io::{self, BufRead, Read};

/// A document is held in memory whole, at several times its size.
const LARGEST_DOCUMENT: u64 = 128 << 20;

/// Whether the start of a file has whole records on lines of their own. The first may be damaged.
pub fn is_one_record_a_line(head: &str) -> bool {
    let is_record = |line: &str| line.starts_with('{') && serde_json::from_str::<Value>(line).is_ok();
    !head.trim_start().starts_with('[') && head.lines().filter(|line| !line.trim().is_empty()).take(3).any(is_record)
}

pub fn read_lines(input: &mut dyn BufRead, scope: usize, facts: &mut Facts) -> io::Result<()> {
    each_line(input, "JSON-LD", facts, |line, number, facts| {
        let Ok(record) = serde_json::from_slice(line) else { return Ok(false) };
        read_record(&record, format!("_:{scope}.{number}"), facts)?;
        Ok(true)
    })
}

pub fn read_document(input: &mut dyn BufRead, scope: usize, facts: &mut Facts) -> io::Result<()> {
    let mut bytes = Vec::new();
    if input.take(LARGEST_DOCUMENT).read_to_end(&mut bytes)? as u64 == LARGEST_DOCUMENT {
        return Err(io::Error::other("it is too large for one JSON document. Use its N-Triples or Turtle form"));
    }

    for document in serde_json::Deserializer::from_slice(&bytes).into_iter::<Value>() {
        let document = document.map_err(|error| io::Error::other(format!("it is not valid JSON ({error})")))?;
        for record in each(&document) {
            match record.as_str() {
                Some(term) => facts.term(term, std::iter::empty(), &Default::default())?,
                None => read_record(record, format!("_:{scope}"), facts)?,
            }
        }
    }
    Ok(())
}

/// JSON-LD may write one value with or without brackets.
fn each(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn id_of(node: &Value) -> Option<&str> {
    ["@id", "id", "uri"].iter().find_map(|key| node[key].as_str())
}

fn read_record(record: &Value, blank_prefix: String, facts: &mut Facts) -> io::Result<()> {
    let graph = record.get("@graph").or(record.get("graph"));
    let nodes = each(graph.unwrap_or(record));

    // The Library of Congress puts its neighbours' labels beside a record's own.
    let about = record["@id"].as_str().or(record["@context"]["about"].as_str());
    let is_about = |own: &&str| graph.is_some() && nodes.iter().filter_map(id_of).any(|id| id.ends_with(own));
    let mut reader = Record { own: about.filter(is_about).unwrap_or(""), blank_prefix, facts };
    nodes.iter().try_for_each(|node| reader.node(node))
}

/// One record as it is read.
struct Record<'a> {
    /// How the address of the only concept wanted ends. Empty if all are wanted.
    own: &'a str,
    /// Keeps its blank nodes apart from those of other records.
    blank_prefix: String,
    facts: &'a mut Facts,
}

impl Record<'_> {
    fn scoped(&self, id: &str) -> String {
        if id.starts_with("_:") { format!("{}{id}", self.blank_prefix) } else { id.to_owned() }
    }

    fn node(&mut self, node: &Value) -> io::Result<()> {
        let Some(id) = id_of(node).filter(|id| id.starts_with("_:") || id.ends_with(self.own)) else { return Ok(()) };
        let subject = self.scoped(id);
        for (predicate, values) in node.as_object().into_iter().flatten().filter(|(key, _)| *key != "@context") {
            for value in each(values) {
                self.property(&subject, predicate, value)?;
            }
        }
        Ok(())
    }

    fn property(&mut self, subject: &str, predicate: &str, value: &Value) -> io::Result<()> {
        if let Some(id) = id_of(value) {
            let object = self.scoped(id);
            self.facts.statement(subject, predicate, Object::Node(&object))?;
            return self.node(value);
        }

        if let Some(text) = value["@value"].as_str().or(value["value"].as_str()).or(value.as_str()) {
            let language = value["@language"].as_str().or(value["lang"].as_str()).unwrap_or("");
            return match predicate {
                "@type" | "type" => self.facts.statement(subject, "type", Object::Node(text)),
                _ => self.facts.statement(subject, predicate, Object::Text { text, language }),
            };
        }

        // Labels may be keyed by their language.
        let is_language = |key: &str| text::regex!("^[a-z]{2,3}(-|$)").is_match(key);
        for (language, texts) in value.as_object().into_iter().flatten().filter(|(key, _)| is_language(key)) {
            for text in each(texts).iter().filter_map(Value::as_str) {
                self.facts.statement(subject, predicate, Object::Text { text, language })?;
            }
        }
        Ok(())
    }
}
