//! DPLA's JSON-LD. Each record carries its own context, so it can be read offline.

use super::address::type_at;
use super::crosswalk::{Crosswalk, Record, Statement};
use super::format::{Definition, Exporter, Written};
use super::sources::{BySource, Source, term_of};
use crate::base::text;
use crate::collection::media_type;
use crate::profile::{Field, dublin_core};
use crate::rules::{dates, edtf};
use foldhash::HashSetExt;
use serde::Serialize;
use serde_json::json;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The properties of a source resource, each with its namespace's prefix.
const PROPERTIES: [(&str, &str); 18] = [
    ("alternative", "dcterms"),
    ("contributor", "dcterms"),
    ("creator", "dcterms"),
    ("date", "dc"),
    ("description", "dcterms"),
    ("extent", "dcterms"),
    ("format", "dc"),
    ("identifier", "dc"),
    ("language", "dcterms"),
    ("publisher", "dcterms"),
    ("relation", "dc"),
    ("rights", "dc"),
    ("rightsHolder", "dcterms"),
    ("spatial", "dcterms"),
    ("subject", "dcterms"),
    ("temporal", "dcterms"),
    ("title", "dcterms"),
    ("type", "dcterms"),
];
const OF_AGGREGATION: [&str; 4] = ["isShownAt", "preview", "object", "dataProvider"];

/// How every record begins: a brace, and the context.
static BEGINNING: LazyLock<String> = LazyLock::new(|| {
    let mut context = json!({
        "dc": "http://purl.org/dc/elements/1.1/", "dcterms": "http://purl.org/dc/terms/", "dpla": "http://dp.la/about/map/",
        "edm": "http://www.europeana.eu/schemas/edm/", "ore": "http://www.openarchives.org/ore/terms/",
        "sourceResource": "edm:aggregatedCHO", "dataProvider": "edm:dataProvider", "provider": "edm:provider",
        "hasView": "edm:hasView", "collection": "dcterms:isPartOf", "begin": "edm:begin", "end": "edm:end",
        "name": "http://www.w3.org/2004/02/skos/core#prefLabel", "displayDate": "dpla:providedLabel",
        "iso639_3": "http://www.w3.org/2004/02/skos/core#notation", "coordinates": "http://www.w3.org/2003/01/geo/wgs84_pos#lat_long",
    });
    PROPERTIES.iter().for_each(|(name, prefix)| context[name] = format!("{prefix}:{name}").into());
    for (name, property) in
        [("isShownAt", "isShownAt"), ("preview", "preview"), ("object", "object"), ("rightsStatement", "rights")]
    {
        context[name] = json!({"@id": format!("edm:{property}"), "@type": "@id"});
    }
    format!("{:#}", json!({"@context": context})).replace("\n}", ",")
});

pub const FORMAT: Definition = Definition {
    name: Some("dpla"),
    label: "DPLA JSON-LD",
    extension: Some("json"),
    is_crosswalk: true,
    exporter: |document| Box::new(Dpla(BySource::new(document, places_of))),
};

/// The properties that each source's values go to.
struct Dpla(BySource<Vec<&'static str>>);

fn places_of(source: &Source) -> Vec<&'static str> {
    let wanted = targets_as(source.field(), source.term);
    all_targets().into_iter().filter(|target| wanted.contains(target)).collect()
}

/// A record, but for its context. Members are in alphabetical order, here and in each [`Value`].
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Aggregation<'a> {
    #[serde(rename = "@type")]
    kind: &'static str,
    data_provider: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    has_view: Option<Value<'a>>,
    is_shown_at: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    object: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    preview: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    provider: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rights_statement: Option<String>,
    source_resource: Resource<'a>,
}

#[derive(Serialize)]
struct Resource<'a> {
    #[serde(rename = "@type")]
    kind: &'static str,
    #[serde(flatten)]
    properties: BTreeMap<&'static str, Vec<Value<'a>>>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Value<'a> {
    Text(Cow<'a, str>),
    Named {
        name: &'a str,
    },
    Language {
        #[serde(rename = "iso639_3")]
        code: &'a str,
        name: &'a str,
    },
    Point {
        coordinates: &'a str,
    },
    Date {
        #[serde(skip_serializing_if = "Option::is_none")]
        begin: Option<Cow<'a, str>>,
        display_date: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        end: Option<Cow<'a, str>>,
    },
    Collection {
        #[serde(skip_serializing_if = "Option::is_none")]
        description: Option<&'a str>,
        title: &'a str,
    },
    File {
        #[serde(rename = "@id")]
        address: String,
    },
}

impl Exporter for Dpla {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        write(self, &crosswalk.record(index), crosswalk)
    }

    fn opening(&self) -> String {
        "[\n".to_owned()
    }

    fn separator(&self) -> &'static str {
        ",\n"
    }

    fn closing(&self) -> &'static str {
        "\n]\n"
    }

    /// The context is the same in every record, and would fill the preview.
    fn preview(&self, record: String) -> String {
        let Ok(serde_json::Value::Object(mut members)) = serde_json::from_str(&record) else { return record };
        members.retain(|key, _| key != "@context");
        format!("{:#}", serde_json::Value::Object(members))
    }

    fn maps(&self, field: &Field) -> bool {
        !targets(field).is_empty()
    }

    fn unknown_target<'a>(&self, field: &'a Field) -> Option<&'a str> {
        targets(field).into_iter().find(|target| !all_targets().contains(target))
    }

    fn gives_object_address(&self) -> bool {
        true
    }
}

pub fn all_targets() -> Vec<&'static str> {
    PROPERTIES.map(|(property, _)| property).into_iter().chain(OF_AGGREGATION).collect()
}

fn targets(field: &Field) -> Vec<&str> {
    targets_as(field, term_of(field))
}

fn address_for(record: &Record, property: &str) -> Option<String> {
    // Only a field that names the property can have it, which spares the search in most records.
    let named = record.statements.iter().filter(|statement| statement.field.mappings.dpla.is_some());
    named
        .filter(|statement| targets(statement.field).contains(&property))
        .find_map(|statement| statement.address.clone())
}

/// The address of the item's own page.
pub fn page(record: &Record) -> Option<String> {
    address_for(record, "isShownAt").or_else(|| record.page.clone())
}

/// What the profile names as the preview, unless that is a picture that browsers do not show.
pub fn preview(record: &Record) -> Option<String> {
    let is_hidden = |kind: &str| kind.starts_with("image/") && !media_type::browsers_show(kind);
    let named = address_for(record, "preview").filter(|address| !type_at(address).is_some_and(is_hidden));
    named.or_else(|| record.thumbnail.clone())
}

fn targets_as<'a>(field: &'a Field, term: Option<&'static str>) -> Vec<&'a str> {
    let from_term = |term: &'static str| match term {
        // The day of deposit would put the work in the wrong place on DPLA's timeline.
        "available" => None,
        "coverage" | "bibliographicCitation" => Some("description"),
        _ if PROPERTIES.iter().any(|(property, _)| *property == term) => Some(term),
        _ => dublin_core::element(term).map(|element| if element == "source" { "relation" } else { element }),
    };
    match field.mappings.dpla.as_deref() {
        Some(named) => named.split(',').map(str::trim).filter(|name| *name != "none").collect(),
        None => term.and_then(from_term).into_iter().collect(),
    }
}

/// ISO 639-3 keeps the terminological code where ISO 639-2 has two.
fn language_code(code: &str) -> &str {
    const PAIRS: &str = "alb:sqi arm:hye baq:eus bur:mya chi:zho cze:ces dut:nld fre:fra geo:kat ger:deu gre:ell ice:isl mac:mkd mao:mri may:msa per:fas rum:ron slo:slk tib:bod wel:cym";
    PAIRS.split(' ').find_map(|pair| pair.strip_prefix(code)?.strip_prefix(':')).unwrap_or(code)
}

fn value_of<'a>(property: &str, statement: &'a Statement) -> Value<'a> {
    let text = &*statement.text;
    match property {
        "date" | "temporal" => match dates::span(text) {
            Some((begin, end)) => Value::Date { begin: Some(begin.into()), display_date: text, end: Some(end.into()) },
            None => {
                let bounds = edtf::read(text).unwrap_or_default();
                Value::Date { begin: bounds.begin.map(Cow::from), display_date: text, end: bounds.end.map(Cow::from) }
            }
        },
        "spatial" if statement.is_point => Value::Point { coordinates: text },
        "language" if statement.authority == "iso-639-2" => {
            let term =
                statement.spec.lists().filter(|list| list.name == statement.authority).find_map(|list| list.get(text));
            Value::Language { code: language_code(text), name: term.map_or(text, |term| &term.label) }
        }
        "subject" | "spatial" | "language" => Value::Named { name: text },
        "type" => Value::Text(dcmi_type(text).into()),
        "rights" => Value::Text(text.into()),
        _ => Value::Text(statement.value().into()),
    }
}

/// DPLA writes DCMI's types in lower case, and a still image as an image.
fn dcmi_type(text: &str) -> String {
    match text::squash(text).as_str() {
        "stillimage" => "image".into(),
        "movingimage" => "moving image".into(),
        "physicalobject" => "physical object".into(),
        "interactiveresource" => "interactive resource".into(),
        _ => text.to_lowercase(),
    }
}

fn write(dpla: &Dpla, record: &Record, crosswalk: &Crosswalk) -> Written {
    let mut properties = BTreeMap::<_, Vec<Value>>::new();
    if let Some(kind) = record.kind_unless(|statement| dpla.0.of(statement).contains(&"type")) {
        properties.insert("type", vec![Value::Text(dcmi_type(kind).into())]);
    }
    let mut seen = foldhash::HashSet::with_capacity(record.statements.len());
    for statement in &record.statements {
        for property in dpla.0.of(statement).iter().filter(|property| !OF_AGGREGATION.contains(property)) {
            let (values, value) = (properties.entry(*property).or_default(), value_of(property, statement));
            if seen.insert((*property, value.clone())) {
                values.push(value);
            }
        }
    }

    let of = |property: &'static str| {
        record.statements.iter().filter(move |statement| dpla.0.of(statement).contains(&property))
    };
    let (shown_at, preview) = (page(record), preview(record));
    let provider = of("dataProvider").next().map(|statement| &*statement.text).or(crosswalk.data_provider());
    let needs = [
        (properties.contains_key("title"), "a title"),
        (properties.contains_key("rights"), "a statement of rights"),
        (shown_at.is_some(), "the web address of the item's page"),
        (provider.is_some(), "a data provider"),
        (crosswalk.collection_title().is_some(), "a collection title"),
    ];
    if needs.iter().any(|(met, _)| !met) {
        return Err(needs.iter().filter(|(met, _)| !met).map(|(_, need)| *need).collect());
    }

    let title = crosswalk.collection_title().unwrap_or_default();
    properties.insert("collection", vec![Value::Collection { description: crosswalk.collection_description(), title }]);
    // DPLA takes one such address, and prefers a rights statement to a licence.
    let rights =
        of("rights").filter_map(Statement::rights_address).min_by_key(|address| !address.contains("rightsstatements"));
    Ok(with_context(&Aggregation {
        kind: "ore:Aggregation",
        data_provider: provider.unwrap_or_default(),
        has_view: address_for(record, "object")
            .or_else(|| record.object.clone())
            .map(|address| Value::File { address }),
        is_shown_at: shown_at.as_deref().unwrap_or_default(),
        object: preview.as_deref(),
        preview: preview.as_deref(),
        provider: crosswalk.schema().profile().export.provider.as_deref().map(|name| Value::Named { name }),
        rights_statement: rights,
        source_resource: Resource { kind: "dpla:SourceResource", properties },
    }))
}

/// The context is half of a record and the same in each, so it is made into text only once.
fn with_context(aggregation: &Aggregation) -> String {
    let mut members = Vec::with_capacity(BEGINNING.len() * 2);
    serde_json::to_writer_pretty(&mut members, aggregation).expect("text can always be written to memory");
    let after_brace = str::from_utf8(&members[1..]).expect("JSON is UTF-8");
    [&BEGINNING, after_brace].concat()
}
