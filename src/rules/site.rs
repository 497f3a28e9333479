//! What breaks a CollectionBuilder site although the profile may not mention it.

use super::record::Record;
use super::{Finding, Schema};
use crate::profile::{FileKind, Kin, Rule, Severity, Site};
use crate::sheet::Sheet;
use crate::text::{listed, quoted, slug};

const LAYOUTS: [&str; 9] =
    ["image", "pdf", "video", "audio", "panorama", "record", "item", "compound_object", "multiple"];

/// The templates look these columns up by their exact names.
pub const EXACT_HEADERS: [&str; 26] = [
    "objectid",
    "parentid",
    "filename",
    "youtubeid",
    "vimeoid",
    "title",
    "creator",
    "date",
    "description",
    "subject",
    "location",
    "latitude",
    "longitude",
    "source",
    "identifier",
    "type",
    "format",
    "language",
    "rights",
    "rightsstatement",
    "display_template",
    "object_location",
    "image_small",
    "image_thumb",
    "image_alt_text",
    "object_transcript",
];

/// Jekyll gives every page these properties of its own.
pub const RESERVED_HEADERS: [&str; 12] = [
    "content",
    "dir",
    "excerpt",
    "name",
    "path",
    "url",
    "layout",
    "permalink",
    "base_filename",
    "index_number",
    "next_item",
    "previous_item",
];

pub fn check_record(record: &mut Record) {
    let schema = record.schema;
    let Some(site) = schema.profile().site else { return };
    if let Some(column) = schema.id {
        check_identifier(record.text(Some(column)), site)
            .into_iter()
            .for_each(|finding| record.report(column, finding));
    }
    for (column, _) in schema.files.iter().filter(|(_, kind)| site == Site::Gh && *kind == FileKind::Name) {
        if record.text(Some(*column)).contains('"') {
            record.report(
                *column,
                Finding::new(Rule::SiteValue, "A quotation mark in a file name stops every item page from loading."),
            );
        }
    }
    if let (Some(latitude), Some(longitude)) = (schema.latitude, schema.longitude) {
        for (blank, filled) in [(latitude, longitude), (longitude, latitude)] {
            if record.text(Some(blank)).is_empty()
                && !record.text(Some(filled)).is_empty()
                && !record.has(blank, Severity::Warning)
                && !record.has(filled, Severity::Error)
            {
                record.report(blank, Finding::new(Rule::Pairing, "The map needs both a latitude and a longitude."));
            }
        }
    }
    if site == Site::Csv {
        check_layout(record);
    }
}

fn check_identifier(id: &str, site: Site) -> Option<Finding> {
    // The GH template puts the identifier in a query, where fewer characters do harm.
    let harmful = |c: char| site == Site::Csv || " &#?+%\"\\/".contains(c);
    let odd = id.chars().filter(|c| !c.is_alphanumeric() && !"_-".contains(*c)).max_by_key(|c| harmful(*c));
    let (rule, breaks, cause) = match odd {
        Some(' ') => (Rule::Identifier, true, "has a space".to_owned()),
        Some(letter) => {
            (Rule::Identifier, harmful(letter), format!("has a “{}”", crate::text::excerpt(&letter.to_string(), 4)))
        }
        None if id.contains(char::is_uppercase) => (Rule::IdentifierCase, site == Site::Csv, "has capitals".to_owned()),
        None => return None,
    };
    let effect = if breaks { ", which will break links to its page" } else { "" };
    let message = format!("{} {cause}{effect}. Use small letters, digits, _ and -.", quoted(id));
    let mended = if odd.is_some() { slug(id, "_") } else { id.to_lowercase() };
    Some(Finding::new(rule, message).graded(if breaks { Severity::Error } else { Severity::Warning }).suggest([mended]))
}

fn check_layout(record: &mut Record) {
    let schema = record.schema;
    let Some(column) = schema.layout.filter(|column| !record.has(*column, Severity::Warning)) else { return };
    let layout = record.text(Some(column));
    let known = || LAYOUTS.into_iter().chain(schema.collection().config.custom_layouts.iter().map(String::as_str));
    if !layout.is_empty() && known().all(|known| known != layout) {
        let by_extension = crate::collection::media_type::of_name(&format!(".{layout}"))
            .and_then(crate::collection::media_type::family);
        let meant = known()
            .find(|known| known.eq_ignore_ascii_case(layout))
            .or(by_extension)
            .or_else(|| crate::text::nearest(layout, known()));
        let message = format!(
            "The site has no layout called {}, and will use a plain page. It has {}.",
            quoted(layout),
            listed(&LAYOUTS[..6], "and")
        );
        let safe = meant.is_some_and(|meant| meant.eq_ignore_ascii_case(layout));
        record.report(column, Finding::new(Rule::Layout, message).suggest(meant).safe_if(safe));
    }
    let small = schema.files.iter().find(|(_, kind)| *kind == FileKind::Small).map(|(column, _)| *column);
    if let Some(small) =
        small.filter(|small| layout == "image" && record.kin != Kin::Parent && record.text(Some(*small)).is_empty())
    {
        let finding =
            Finding::new(Rule::SiteValue, "The image layout shows the small image, so this page will have no picture.");
        record.report(small, finding.graded(Severity::Warning).remedy(super::Remedy::Derive));
    }
}

pub fn check_config(schema: &Schema, sheet: &Sheet) -> Vec<Finding> {
    let (collection, mut found) = (schema.collection(), Vec::new());
    let config = &collection.config;
    let mut report = |severity, message: String| found.push(Finding::new(Rule::SiteConfig, message).graded(severity));
    if let Some(fault) = &config.fault {
        report(Severity::Error, format!("_config.yml cannot be read, so the site will not build: {fault}."));
    }
    if let Some(right_key) = collection.misnamed_sheet() {
        let advice = right_key
            .map_or("Give the sheet's name without .csv.".to_owned(), |key| format!("Write “metadata: {key}”."));
        let key = config.metadata.as_deref().unwrap_or("");
        report(
            Severity::Error,
            format!(
                "_config.yml says “metadata: {key}”, but _data has no such sheet, so the site will have no items. {advice}"
            ),
        );
    }
    if config.url.ends_with('/') {
        report(Severity::Warning, "In _config.yml, url should not end with a slash.".into());
    }
    if !config.baseurl.is_empty() && (!config.baseurl.starts_with('/') || config.baseurl.ends_with('/')) {
        report(Severity::Warning, "In _config.yml, baseurl should begin with a slash and not end with one.".into());
    }
    for (file, fields) in &config.shown_fields {
        let absent: Vec<String> = fields
            .iter()
            .filter(|field| sheet.header().cells().all(|header| header != *field))
            .map(|field| quoted(field))
            .collect();
        if !absent.is_empty() {
            report(
                Severity::Note,
                format!("{file} names {}, which the sheet has no column for.", listed(&absent, "and")),
            );
        }
    }
    for file in &config.shouted_flags {
        report(Severity::Note, format!("{file} has a flag written TRUE. The site takes only a lower-case true as on."));
    }
    let banner = &config.featured_image;
    if !banner.is_empty()
        && !banner.contains(['/', '.'])
        && schema.id.is_some()
        && sheet.records().all(|(_, row)| schema.text(row, schema.id) != banner)
    {
        report(
            Severity::Warning,
            format!("theme.yml takes its banner from {}, but no record has that identifier.", quoted(banner)),
        );
    }
    found
}
