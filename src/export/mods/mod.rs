//! MODS 3.8.

mod placing;
mod roles;

use super::address::address;
use super::crosswalk::{Crosswalk, Record, Statement};
use super::format::{Definition, Exporter, Written};
use super::sources::BySource;
use super::xml::Xml;
use crate::base::text::{self, squash};
use crate::profile::mods::all_targets;
use crate::profile::{Field, Syntax};
use crate::rules::dates;
use foldhash::HashSetExt;
use placing::{Placing, target};
use roles::{Relator, relator};
use std::borrow::Cow;

const OPENING: &str = concat!(
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<modsCollection xmlns=\"http://www.loc.gov/mods/v3\" ",
    "xmlns:xlink=\"http://www.w3.org/1999/xlink\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" ",
    "xsi:schemaLocation=\"http://www.loc.gov/mods/v3 http://www.loc.gov/standards/mods/v3/mods-3-8.xsd\">\n"
);

const MARC_RELATOR: (&str, &str) = ("authority", "marcrelator");

pub const FORMAT: Definition = Definition {
    name: Some("mods"),
    label: "MODS 3.8",
    extension: Some("xml"),
    is_crosswalk: true,
    exporter: |document| Box::new(Mods(BySource::new(document, Placing::of))),
};

struct Mods(BySource<Option<Placing>>);

impl Mods {
    fn placing(&self, statement: &Statement) -> Option<&Placing> {
        self.0.of(statement).as_ref()
    }

    fn goes_to(&self, statement: &Statement, target: &str) -> bool {
        self.placing(statement).is_some_and(|placing| placing.target == target)
    }
}

impl Exporter for Mods {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        write(self, &crosswalk.record(index), crosswalk)
    }

    fn opening(&self) -> String {
        OPENING.to_owned()
    }

    fn closing(&self) -> &'static str {
        "</modsCollection>\n"
    }

    fn maps(&self, field: &Field) -> bool {
        target(field).is_some()
    }

    fn unknown_target<'a>(&self, field: &'a Field) -> Option<&'a str> {
        field.mappings.mods.as_deref().filter(|target| *target != "none" && !all_targets().contains(target))
    }

    fn gives_object_address(&self) -> bool {
        true
    }

    fn nests_children(&self) -> bool {
        true
    }

    fn refusal(&self, rows: &[usize]) -> Option<&'static str> {
        rows.is_empty().then_some("There are no records to export, and a MODS collection needs at least one.")
    }
}

fn write(mods: &Mods, record: &Record, crosswalk: &Crosswalk) -> Written {
    let mut xml = Xml::at_depth(1);
    if record.statements.iter().all(|statement| mods.placing(statement).is_none()) {
        return Err(vec!["at least one value"]);
    }
    xml.parent("mods", &[("version", "3.8")], |xml| {
        describe(mods, xml, record, false);
        if let Some(title) = crosswalk.collection_title() {
            xml.parent("relatedItem", &[("type", "host"), ("displayLabel", "Collection")], |xml| {
                xml.path("titleInfo/title", &[], &[], title);
                crosswalk.collection_description().into_iter().for_each(|text| xml.leaf("abstract", &[], text));
                crosswalk
                    .site()
                    .and_then(address)
                    .into_iter()
                    .for_each(|site| xml.path("location/url", &[], &[], &site));
            });
        }
        crosswalk.data_provider().into_iter().for_each(|provider| xml.leaf("note", &[("type", "ownership")], provider));
        for child in crosswalk.children(record.index) {
            xml.parent("relatedItem", &[("type", "constituent")], |xml| {
                describe(mods, xml, &crosswalk.record(*child), true)
            });
        }
    });
    Ok(xml.text)
}

/// The statements in the order of their elements, none of them twice.
fn placed<'a>(mods: &'a Mods, record: &'a Record, is_nested: bool) -> Vec<(&'a Placing, &'a Statement<'a>)> {
    let wanted = record.statements.iter().filter(|statement| !(is_nested && statement.names_parent));
    let mut all = Vec::with_capacity(record.statements.len());
    all.extend(wanted.filter_map(|statement| Some((mods.placing(statement)?, statement))));
    all.sort_by_key(|(placing, _)| placing.rank);

    let mut seen = foldhash::HashSet::with_capacity(all.len());
    all.retain(|&(placing, statement)| {
        // Under another label, the same words say something else.
        let label =
            matches!(placing.target, "note" | "relatedItem" | "originInfo/dateOther").then(|| statement.label());
        placing.target.starts_with("name/")
            || seen.insert((placing.rank, &statement.text, &statement.address, label, statement.is_deposit_date()))
    });
    all
}

fn describe(mods: &Mods, xml: &mut Xml, record: &Record, is_nested: bool) {
    record.kind().into_iter().for_each(|kind| resource_type(xml, kind));
    let mut has_key_date = false;
    for group in placed(mods, record, is_nested).chunk_by(|(one, _), (next, _)| one.wrapper == next.wrapper) {
        let mut write = |xml: &mut Xml| {
            for (placing, statement) in group {
                element(mods, xml, placing.element, statement, record, &mut has_key_date);
            }
        };
        match group[0].0.wrapper {
            Some(name) => xml.parent(name, &[], write),
            None => write(xml),
        }
    }
    let addresses = [
        ("object in context", super::dpla::page(record)),
        ("raw object", record.object.clone()),
        ("preview", super::dpla::preview(record)),
    ];
    if addresses.iter().any(|(_, address)| address.is_some()) {
        xml.parent("location", &[], |xml| {
            for (access, address) in addresses.iter().filter_map(|(access, address)| Some((*access, address.as_ref()?)))
            {
                xml.leaf(
                    "url",
                    &[
                        ("usage", if access == "object in context" { "primary display" } else { "" }),
                        ("access", access),
                    ],
                    address,
                );
            }
        });
    }
}

fn resource_type(xml: &mut Xml, text: &str) {
    let known = match squash(text).as_str() {
        "text" => "text",
        "image" | "stillimage" => "still image",
        "movingimage" => "moving image",
        "sound" => "sound recording",
        "physicalobject" => "three dimensional object",
        "software" | "dataset" | "interactiveresource" => "software, multimedia",
        _ => return xml.leaf("genre", &[], text),
    };
    let element = format!(">{known}</typeOfResource>\n");
    if !xml.text.ends_with(&element) {
        xml.leaf("typeOfResource", &[], known);
    }
}

/// The vocabulary that a controlled term comes from, and the term's address there. Either may be empty.
fn authority_of<'a>(statement: &'a Statement) -> (&'a str, Cow<'a, str>) {
    let authority = match statement.authority {
        "lcnaf" => "naf",
        "tgm" => "lctgm",
        name @ ("lcsh" | "aat" | "tgn" | "fast") => name,
        _ => "",
    };
    let of_heading = || {
        let mut vocabularies = statement.spec.vocabularies().iter();
        let named = vocabularies.clone().find(|vocabulary| vocabulary.name() == statement.authority);
        match named {
            Some(vocabulary) => vocabulary.uri(&statement.text),
            None => vocabularies.find_map(|vocabulary| vocabulary.uri(&statement.text)),
        }
    };
    (authority, statement.address.as_deref().map_or_else(|| of_heading().unwrap_or_default().into(), Cow::from))
}

fn element(mods: &Mods, xml: &mut Xml, target: &str, statement: &Statement, record: &Record, has_key_date: &mut bool) {
    let (text, label, term) =
        (&*statement.text, ("displayLabel", statement.field.label()), statement.term.unwrap_or(""));
    let (authority, address) = authority_of(statement);
    let controlled = [("authority", authority), ("valueURI", &*address)];
    match target {
        "titleInfo/title" => xml.path(target, &[("type", if term == "alternative" { term } else { "" })], &[], text),
        "name/namePart" => name(mods, xml, statement, record, controlled),
        // These are written with their names; one that has no name becomes a note.
        "name/nameIdentifier" | "name/role" => {
            if !record.has_owner(statement, |other| mods.goes_to(other, "name/namePart")) {
                xml.leaf("note", &[label], text);
            }
        }
        "typeOfResource" => resource_type(xml, text),
        "dateOther" => date(xml, target, text, ("type", statement.label())),
        "dateCreated" | "dateIssued" | "copyrightDate" if !*has_key_date && !statement.is_deposit_date() => {
            *has_key_date = true;
            date(xml, target, text, ("keyDate", "yes"));
        }
        _ if target.starts_with("date") || target == "copyrightDate" => date(xml, target, text, ("", "")),
        "place/placeTerm" => xml.path(target, &[], &[&[("type", "text")], &controlled[..]].concat(), text),
        "language/languageTerm" => language(xml, statement),
        "form" if statement.authority == "media-types" || text::regex!(r"^[a-z]+/[\w.+-]+$").is_match(text) => {
            xml.leaf("internetMediaType", &[], text)
        }
        _ if statement.is_point => xml.path("subject/cartographics/coordinates", &[], &[], text),
        _ if target.starts_with("subject/") => xml.path(target, &controlled, &[], text),
        "genre" | "form" => xml.leaf(target, &controlled, text),
        "relatedItem" => related_item(xml, statement),
        "identifier" if statement.address.is_some() => xml.leaf(target, &[("type", "uri")], statement.value()),
        "identifier" => {
            xml.leaf(target, &[("type", if statement.field.syntax == Syntax::Isbn { "isbn" } else { "local" })], text)
        }
        "location/url" => match &statement.address {
            Some(address) => xml.path(target, &[], &[label], address),
            None => xml.leaf("note", &[label], text),
        },
        "accessCondition" => {
            let address = statement.rights_address().or(statement.address.clone()).unwrap_or_default();
            let kind = if term == "accessRights" { "restriction on access" } else { "use and reproduction" };
            xml.leaf(target, &[("type", kind), ("xlink:href", &address)], text);
        }
        "note/content" => xml.leaf("note", &[("type", "content")], text),
        "note" | "abstract" => xml.leaf(target, &[label], text),
        _ => xml.path(target, &[], &[], text),
    }
}

fn language(xml: &mut Xml, statement: &Statement) {
    let (path, text) = ("language/languageTerm", &*statement.text);
    if statement.authority != "iso-639-2" {
        return xml.path(path, &[], &[("type", "text")], text);
    }

    // The codes that have two forms are bibliographic in one list and terminological in the other.
    let terminological =
        "bod ces cym deu ell eus fas fra hye isl kat mkd mri msa mya nld ron slk sqi zho".contains(text);
    let authority = if terminological { "iso639-3" } else { "iso639-2b" };
    xml.path(path, &[], &[("type", "code"), ("authority", authority)], text);
}

fn related_item(xml: &mut Xml, statement: &Statement) {
    let kind = match statement.term.unwrap_or("") {
        "source" => "original",
        "isPartOf" => "host",
        "hasPart" => "constituent",
        "replaces" => "preceding",
        "isReplacedBy" => "succeeding",
        "isVersionOf" | "hasVersion" => "otherVersion",
        "isFormatOf" | "hasFormat" => "otherFormat",
        term @ ("isReferencedBy" | "references") => term,
        _ => "",
    };
    let is_identifier = statement.names_parent || statement.field.file.is_some();

    xml.parent("relatedItem", &[("type", kind), ("displayLabel", statement.field.label())], |xml| {
        if statement.address.as_deref() != Some(&statement.text) {
            xml.path(if is_identifier { "identifier" } else { "titleInfo/title" }, &[], &[], &statement.text);
        }
        if let Some(address) = &statement.address {
            xml.path("location/url", &[], &[], address);
        }
    });
}

fn name(mods: &Mods, xml: &mut Xml, statement: &Statement, record: &Record, [authority, address]: [(&str, &str); 2]) {
    let partners = |wanted: &'static str| record.partners(statement, move |other| mods.goes_to(other, wanted));
    let is_person = matches!(statement.spec.field.syntax, Syntax::Name | Syntax::InvertedName);
    let kind = ("type", if is_person { "personal" } else { "" });

    xml.parent("name", &[kind, authority, address], |xml| {
        xml.leaf("namePart", &[], &statement.text);
        for id in partners("name/nameIdentifier") {
            xml.leaf("nameIdentifier", &[("type", "local")], id);
        }

        let mut relators = Vec::from_iter(mods.placing(statement).and_then(|placing| placing.relator));
        for role in partners("name/role") {
            let known = relator(role);
            if known.is_none_or(|known| known.term != role) {
                xml.path("role/roleTerm", &[], &[("type", "text")], role);
            }
            relators.extend(known.filter(|known| !relators.contains(known)));
        }
        for Relator { code, term } in relators {
            xml.parent("role", &[], |xml| {
                xml.leaf("roleTerm", &[("type", "text"), MARC_RELATOR], term);
                xml.leaf("roleTerm", &[("type", "code"), MARC_RELATOR], code);
            });
        }

        // Aggregators sort names by these two roles alone.
        if let Some(general @ ("creator" | "contributor")) = statement.term {
            xml.path("role/roleTerm", &[], &[("type", "text"), MARC_RELATOR], general);
        }
    });
}

fn date(xml: &mut Xml, name: &str, text: &str, attribute: (&str, &str)) {
    let encoding = ("encoding", "w3cdtf");
    match dates::span(text) {
        Some((start, end)) if text.contains('/') => {
            xml.leaf(name, &[encoding, attribute, ("point", "start")], start);
            // Only one date may be the key date.
            xml.leaf(
                name,
                &[encoding, if attribute.0 == "keyDate" { ("", "") } else { attribute }, ("point", "end")],
                end,
            );
        }
        Some(_) => xml.leaf(name, &[encoding, attribute], text),
        None => {
            let qualifier = if text.ends_with('?') {
                "questionable"
            } else if text::regex!(r"(?i)\b(circa|ca?\.)|[~%]").is_match(text) {
                "approximate"
            } else {
                ""
            };
            let encoding = if crate::rules::edtf::read(text).is_some() { "edtf" } else { "" };
            xml.leaf(name, &[("encoding", encoding), attribute, ("qualifier", qualifier)], text);
        }
    }
}
