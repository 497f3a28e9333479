//! Simple (`oai_dc`) and qualified Dublin Core.

use super::crosswalk::{Crosswalk, Record, Statement};
use super::format::{Definition, Exporter, Written};
use super::sources::term_of;
use super::xml::{XSI, Xml};
use crate::profile::{Field, dublin_core};
use foldhash::HashSetExt;
use std::borrow::Cow;

const DC: (&str, &str) = ("xmlns:dc", "http://purl.org/dc/elements/1.1/");

pub const SIMPLE: Definition = Definition {
    name: Some("oai-dc"),
    label: "Dublin Core (oai_dc)",
    extension: None,
    is_crosswalk: true,
    exporter: |_| Box::new(Simple),
};

pub const QUALIFIED: Definition = Definition {
    name: Some("qdc"),
    label: "Qualified Dublin Core",
    extension: None,
    is_crosswalk: true,
    exporter: |_| Box::new(Qualified),
};

/// Only the fifteen elements.
struct Simple;

impl Exporter for Simple {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        Ok(simple(&crosswalk.record(index)))
    }

    fn maps(&self, field: &Field) -> bool {
        term_of(field).and_then(dublin_core::element).is_some()
    }

    fn can_lack(&self) -> bool {
        false
    }
}

/// Every term, with encoding schemes.
struct Qualified;

impl Exporter for Qualified {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        Ok(qualified(&crosswalk.record(index)))
    }

    fn maps(&self, field: &Field) -> bool {
        term_of(field).is_some()
    }

    fn can_lack(&self) -> bool {
        false
    }
}

/// A point is written in DCMI's own notation.
pub fn text_of<'a>(statement: &'a Statement) -> Cow<'a, str> {
    match statement.is_point.then(|| statement.text.split_once(", ")).flatten() {
        Some((north, east)) => format!("east={east}; north={north}").into(),
        None => statement.value().into(),
    }
}

/// Each term with its text and its encoding scheme, none of them twice.
fn values<'a>(record: &'a Record) -> Vec<(&'static str, Cow<'a, str>, &'static str)> {
    let mut values: Vec<(&str, Cow<str>, &str)> = Vec::with_capacity(record.statements.len() + 2);
    let mut seen = foldhash::HashSet::with_capacity(values.capacity());
    for (statement, term) in record.statements.iter().filter_map(|statement| Some((statement, statement.term?))) {
        let scheme = match statement.authority {
            _ if statement.is_point => "dcterms:Point",
            "lcsh" => "dcterms:LCSH",
            "tgn" => "dcterms:TGN",
            "iso-639-2" => "dcterms:ISO639-2",
            "media-types" => "dcterms:IMT",
            _ if statement.address.as_deref() == Some(statement.value()) => "dcterms:URI",
            _ => "",
        };
        // A source's name says more than its address alone.
        let name =
            (term == "source" && statement.value() != statement.text).then(|| (term, statement.text.clone(), ""));
        for value in name.into_iter().chain([(term, text_of(statement), scheme)]) {
            values.extend(seen.insert((value.0, value.1.clone())).then_some(value));
        }
    }
    // A harvester links to the first address among the identifiers.
    if let Some(page) = super::dpla::page(record) {
        values.retain(|(term, text, _)| !(*term == "identifier" && *text == page));
        let first = values.iter().position(|(term, _, scheme)| *term == "identifier" && *scheme == "dcterms:URI");
        values.insert(first.unwrap_or(values.len()), ("identifier", page.into(), "dcterms:URI"));
    }
    values.extend(record.kind().map(|kind| ("type", kind.into(), "")));
    values
}

fn simple(record: &Record) -> String {
    let namespace = "http://www.openarchives.org/OAI/2.0/oai_dc/";
    let location = format!("{namespace} http://www.openarchives.org/OAI/2.0/oai_dc.xsd");
    Xml::document("oai_dc:dc", &[("xmlns:oai_dc", namespace), DC, XSI, ("xsi:schemaLocation", &location)], |xml| {
        for (element, text) in
            values(record).iter().filter_map(|(term, text, _)| Some((dublin_core::element(term)?, text)))
        {
            xml.leaf(&["dc:", element].concat(), &[], text);
        }
    })
}

fn qualified(record: &Record) -> String {
    Xml::document("qualifieddc", &[DC, ("xmlns:dcterms", "http://purl.org/dc/terms/"), XSI], |xml| {
        for (term, text, scheme) in values(record) {
            let prefix = if dublin_core::ELEMENTS.contains(&term) { "dc" } else { "dcterms" };
            xml.leaf(&[prefix, ":", term].concat(), &[("xsi:type", scheme)], &text);
        }
    })
}
