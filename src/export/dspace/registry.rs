//! The descriptive fields that DSpace has when it is installed, and which of them a profile's field goes to.

use crate::base::text::regex;
use crate::export::sources::term_of;
use crate::profile::{Field, dublin_core};

/// The qualifiers of each element of the `dc` schema. Every element but `coverage` is also a field by itself.
const QUALIFIERS: [(&str, &str); 12] = [
    ("contributor", "advisor author editor illustrator other"),
    ("coverage", "spatial temporal"),
    ("date", "accessioned available copyright created issued submitted updated"),
    ("description", "abstract provenance sponsorship statementofresponsibility tableofcontents uri version"),
    ("format", "extent medium mimetype"),
    ("identifier", "citation doi govdoc isbn ismn issn other pmid scopus sici slug uri"),
    ("language", "iso rfc3066"),
    (
        "relation",
        "haspart hasversion isbasedon isformatof ispartof ispartofseries isreferencedby isreplacedby isversionof \
         replaces requires uri",
    ),
    ("rights", "holder license uri"),
    ("source", "uri"),
    ("subject", "classification ddc lcc lcsh mesh other"),
    ("title", "alternative"),
];

/// Whether every DSpace has this field. It has others too, which no profile is mapped to unless it says so.
pub fn has(name: &str) -> bool {
    match name.split('.').collect::<Vec<_>>()[..] {
        ["dc", element] => element != "coverage" && dublin_core::ELEMENTS.contains(&element),
        ["dc", element, qualifier] => QUALIFIERS
            .iter()
            .any(|(other, qualifiers)| *other == element && qualifiers.split(' ').any(|known| known == qualifier)),
        ["dcterms", term] => dublin_core::names().any(|known| known == term),
        ["dspace", "entity", "type"] => true,
        // DSpace does not look for links between items in its registry.
        ["relation", link, ..] => regex!(r"^is\w+Of\w+$").is_match(link),
        _ => false,
    }
}

/// The field's name in DSpace.
pub fn target(field: &Field) -> Option<String> {
    if let Some(name) = &field.mappings.dspace {
        return Some(name.clone()).filter(|name| name != "none");
    }
    // The registry has no place for a degree, and repositories of theses add these fields to it.
    if let Some(part) = field.mappings.etdms.as_deref().and_then(|target| target.strip_prefix("degree/")) {
        return Some(format!("thesis.degree.{part}"));
    }

    let term = term_of(field)?;
    let element = dublin_core::element(term).unwrap_or(term);
    let qualified = |qualifier: &str| format!("dc.{element}.{}", qualifier.to_lowercase());
    let as_written = field.mappings.dc.as_deref().and_then(dublin_core::qualifier).map(qualified);
    let usual = match term {
        "creator" => "dc.contributor.author".to_owned(),
        "bibliographicCitation" => qualified("citation"),
        "dateCopyrighted" => qualified("copyright"),
        _ if element == term => format!("dc.{term}"),
        _ => qualified(term),
    };
    let registered = as_written.into_iter().chain([usual]).find(|name| has(name));
    Some(registered.unwrap_or_else(|| format!("dcterms.{term}")))
}
