//! ETD-MS, the NDLTD's format for theses and dissertations.

use super::crosswalk::{Crosswalk, Record, Statement};
use super::format::{Definition, Exporter, Written};
use super::sources::{BySource, term_of};
use super::xml::{XSI, Xml};
use crate::document::Document;
use crate::profile::{Field, dublin_core};

/// In the order that the schema fixes, each with how to ask for it if it is required.
const ELEMENTS: [(&str, Option<&str>); 14] = [
    ("title", Some("a title")),
    ("alternativeTitle", None),
    ("creator", Some("a creator")),
    ("subject", Some("a subject")),
    ("description", None),
    ("publisher", None),
    ("contributor", None),
    ("date", Some("a date written as YYYY, YYYY-MM or YYYY-MM-DD")),
    ("type", Some("a type")),
    ("format", None),
    ("identifier", Some("an identifier")),
    ("language", None),
    ("coverage", None),
    ("rights", None),
];
const DEGREE: [&str; 4] = ["degree/name", "degree/level", "degree/discipline", "degree/grantor"];
const ROLE: &str = "contributor/role";

pub const VERSION_1_0: Definition = Definition {
    name: Some("etdms"),
    label: "ETD-MS 1.0",
    extension: None,
    is_crosswalk: true,
    exporter: |document| Box::new(Etdms::new(document, Version::V10)),
};

/// Chosen by `--etdms-version`.
pub const VERSION_1_1: Definition = Definition {
    name: None,
    label: "ETD-MS 1.1",
    extension: None,
    is_crosswalk: true,
    exporter: |document| Box::new(Etdms::new(document, Version::V11)),
};

const ROOT_1_0: [(&str, &str); 1] = [("xmlns", "http://www.ndltd.org/standards/metadata/etdms/1.0/")];
const ROOT_1_1: [(&str, &str); 5] = [
    ("xmlns", "http://www.ndltd.org/standards/metadata/etdms/1.1/"),
    ("xmlns:dc", "http://purl.org/dc/elements/1.1/"),
    ("xmlns:dcterms", "http://purl.org/dc/terms/"),
    XSI,
    // The NDLTD has its own schemas for Dublin Core, which allow a role and a scheme.
    (
        "xsi:schemaLocation",
        "http://www.ndltd.org/standards/metadata/etdms/1.1/ http://www.ndltd.org/standards/metadata/etdms/1.1/etdms11.xsd \
         http://purl.org/dc/elements/1.1/ http://www.ndltd.org/standards/metadata/etdms/1.1/etdmsdc.xsd \
         http://purl.org/dc/terms/ http://www.ndltd.org/standards/metadata/etdms/1.1/etdmsdcterms.xsd",
    ),
];

/// Version 1.0 has every element in its own namespace. Version 1.1 keeps only the degree there.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    V10,
    V11,
}

impl Version {
    /// How this version writes one of [`ELEMENTS`].
    fn tag(self, element: &str) -> String {
        match (self, element) {
            (Self::V10, _) => element.to_owned(),
            (Self::V11, "alternativeTitle") => "dcterms:alternative".to_owned(),
            (Self::V11, _) => format!("dc:{element}"),
        }
    }
}

struct Etdms {
    version: Version,
    targets: BySource<Option<&'static str>>,
}

impl Etdms {
    fn new(document: &Document, version: Version) -> Self {
        let known = |wanted: Option<&str>| all_targets().into_iter().find(|target| Some(*target) == wanted);
        Self { version, targets: BySource::new(document, |source| known(target(source.field()))) }
    }
}

impl Exporter for Etdms {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        write(&crosswalk.record(index), self)
    }

    fn maps(&self, field: &Field) -> bool {
        target(field).is_some()
    }

    fn unknown_target<'a>(&self, field: &'a Field) -> Option<&'a str> {
        field.mappings.etdms.as_deref().filter(|target| *target != "none" && !all_targets().contains(target))
    }

    fn remark(&self) -> Option<&'static str> {
        (self.version == Version::V11).then_some("ETD-MS 1.1 output has not been checked against a schema.")
    }
}

pub fn all_targets() -> Vec<&'static str> {
    ELEMENTS.map(|(element, _)| element).into_iter().chain(DEGREE).chain([ROLE]).collect()
}

fn target(field: &Field) -> Option<&str> {
    let from_term = || {
        if term_of(field)? == "alternative" { Some("alternativeTitle") } else { dublin_core::element(term_of(field)?) }
    };
    field.mappings.etdms.as_deref().or_else(from_term).filter(|name| !matches!(*name, "none" | "source" | "relation"))
}

fn write(record: &Record, etdms: &Etdms) -> Written {
    let (version, target) = (etdms.version, |statement: &Statement| *etdms.targets.of(statement));
    let of = |name: &'static str| {
        let mut seen = foldhash::HashSet::default();
        let is_new = move |statement: &&Statement| {
            seen.insert((statement.text.to_string(), statement.is_deposit_date())) || name == "contributor"
        };
        record.statements.iter().filter(move |statement| target(statement) == Some(name)).filter(is_new)
    };
    let dates_of_work = || of("date").filter(|date| !date.is_deposit_date());
    let exact_date = dates_of_work().find(|date| crate::rules::dates::is_iso(&date.text));
    // An EDTF range or estimate gives its beginning, and is kept whole in a note.
    let beginning = || dates_of_work().find_map(|date| crate::rules::edtf::read(&date.text)?.begin);
    let date = exact_date.map(|date| date.text.to_string()).or_else(beginning);
    let kind = record.kind_unless(|statement| target(statement) == Some("type"));
    let has = |name| match name {
        "date" => date.is_some(),
        _ => of(name).next().is_some() || name == "type" && kind.is_some(),
    };
    let lacks: Vec<&str> = ELEMENTS.iter().filter(|(name, _)| !has(*name)).filter_map(|(_, needed)| *needed).collect();
    if !lacks.is_empty() {
        return Err(lacks);
    }
    Ok(Xml::document("thesis", if version == Version::V11 { &ROOT_1_1 } else { &ROOT_1_0 }, |xml| {
        for (name, _) in ELEMENTS {
            let tag = version.tag(name);
            if let Some(date) = date.as_ref().filter(|_| name == "date") {
                xml.leaf(&tag, &[], date);
                continue;
            }
            for statement in of(name) {
                let roles: Vec<&str> = record.partners(statement, |other| target(other) == Some(ROLE)).collect();
                let roles = roles.join(", ");
                let attribute = match name {
                    "contributor" => ("role", roles.as_str()),
                    "subject" if statement.authority == "lcsh" => ("scheme", "LCSH"),
                    "description" if statement.term == Some("tableOfContents") => ("role", "note"),
                    "description" if statement.term == Some("abstract") && version == Version::V11 => {
                        ("role", "abstract")
                    }
                    _ => ("", ""),
                };
                xml.leaf(&tag, &[attribute], &super::dublin_core::text_of(statement));
            }
            // The schema has room for one date, and for a role only on a contributor, so the rest become notes.
            let other_dates = of("date").filter(|other| exact_date.is_none_or(|date| !std::ptr::eq(date, *other)));
            let lone_roles = record.statements.iter().filter(|role| {
                target(role) == Some(ROLE) && !record.has_owner(role, |other| target(other) == Some("contributor"))
            });
            for other in other_dates.chain(lone_roles).take(if name == "description" { usize::MAX } else { 0 }) {
                xml.leaf(&tag, &[("role", "note")], &format!("{}: {}", other.label(), other.text));
            }
            kind.filter(|_| name == "type").into_iter().for_each(|kind| xml.leaf(&tag, &[], kind));
        }
        if DEGREE.iter().any(|part| has(part)) {
            xml.parent("degree", &[], |xml| {
                DEGREE.iter().for_each(|part| of(part).for_each(|statement| xml.leaf(&part[7..], &[], &statement.text)))
            });
        }
    }))
}
