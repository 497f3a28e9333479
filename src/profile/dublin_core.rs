//! The Dublin Core terms, each with the one of the fifteen elements that it refines.

use crate::base::text::{self, squash};

pub const ELEMENTS: [&str; 15] = [
    "title",
    "creator",
    "subject",
    "description",
    "publisher",
    "contributor",
    "date",
    "type",
    "format",
    "identifier",
    "source",
    "language",
    "relation",
    "coverage",
    "rights",
];

const REFINEMENTS: [(&str, &[&str]); 9] = [
    ("title", &["alternative"]),
    ("description", &["abstract", "tableOfContents"]),
    (
        "date",
        &["created", "valid", "available", "issued", "modified", "dateAccepted", "dateCopyrighted", "dateSubmitted"],
    ),
    ("format", &["extent", "medium"]),
    ("identifier", &["bibliographicCitation"]),
    (
        "relation",
        &[
            "isVersionOf",
            "hasVersion",
            "isReplacedBy",
            "replaces",
            "isRequiredBy",
            "requires",
            "isPartOf",
            "hasPart",
            "isReferencedBy",
            "references",
            "isFormatOf",
            "hasFormat",
            "conformsTo",
        ],
    ),
    ("coverage", &["spatial", "temporal"]),
    ("rights", &["accessRights", "license"]),
    (
        "",
        &[
            "audience",
            "accrualMethod",
            "accrualPeriodicity",
            "accrualPolicy",
            "instructionalMethod",
            "provenance",
            "rightsHolder",
            "mediator",
            "educationLevel",
        ],
    ),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    ELEMENTS.into_iter().chain(REFINEMENTS.iter().flat_map(|(_, terms)| terms.iter().copied()))
}

/// The term that a mapping means: `abstract` for `dc:description.abstract`, `identifier` for `identifier.uri`.
pub fn term(mapping: &str) -> Option<&'static str> {
    let name = without_prefix(mapping);
    let named = |name: &str| {
        let wanted = squash(name);
        names().find(|term| term.eq_ignore_ascii_case(&wanted))
    };
    match name.split_once('.') {
        Some((element, qualifier)) => {
            let refined = named(qualifier).or_else(|| named(&format!("{element}{qualifier}")));
            refined.filter(|term| !ELEMENTS.contains(term)).or_else(|| named(element))
        }
        None => named(name),
    }
}

/// What follows the element, whether or not it is a term: `advisor` in `dc.contributor.advisor`.
pub fn qualifier(mapping: &str) -> Option<&str> {
    without_prefix(mapping).split_once('.').map(|(_, qualifier)| qualifier)
}

fn without_prefix(mapping: &str) -> &str {
    let mapping = mapping.trim();
    let prefix = text::regex!(r"^(?i:dc|dct|dcterms|dc:terms|dc11)[:.]").find(mapping);
    &mapping[prefix.map_or(0, |prefix| prefix.end())..]
}

/// None for the few terms, such as `audience`, that refine no element.
pub fn element(term: &str) -> Option<&'static str> {
    let refined = REFINEMENTS.iter().find(|(_, terms)| terms.contains(&term)).map(|(element, _)| *element);
    refined.or_else(|| ELEMENTS.into_iter().find(|element| *element == term)).filter(|element| !element.is_empty())
}
