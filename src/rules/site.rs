//! What breaks a CollectionBuilder site although the profile may not mention it.

use super::Finding;
use super::catalogue::{Entry, Section};
use super::record::Record;
use crate::base::text::{self, listed, quoted, regex, slug};
use crate::collection::{is_remote, media_type};
use crate::media::derive;
use crate::profile::{FileKind, Kin, Rule, Severity, Site};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Identifier,
        severity: Severity::Error,
        title: "Identifier the site cannot use",
        section: Section::Site,
        example: "`a/b` as an `objectid`",
    },
    Entry {
        rule: Rule::IdentifierCase,
        severity: Severity::Error,
        title: "Capitals in an identifier",
        section: Section::Site,
        example: "`Demo_001` as an `objectid`",
    },
    Entry {
        rule: Rule::Layout,
        severity: Severity::Warning,
        title: "Item layout",
        section: Section::Site,
        example: "`jpg` as a `display_template`",
    },
    Entry {
        rule: Rule::SiteValue,
        severity: Severity::Error,
        title: "Value that breaks the site",
        section: Section::Site,
        example: "`\"`, `#` or `?` in a file name; the longitude `-077.03`",
    },
];

const LAYOUTS: [&str; 9] =
    ["image", "pdf", "video", "audio", "panorama", "record", "item", "compound_object", "multiple"];

pub fn check_record(record: &mut Record) {
    let schema = record.schema;
    let Some(site) = schema.profile().site else { return };
    if let Some(column) = schema.id {
        check_identifier(record.text(Some(column)), site)
            .into_iter()
            .for_each(|finding| record.report(column, finding));
    }
    for (column, kind) in &schema.files {
        check_file_name(record.text(Some(*column)), *kind, site)
            .into_iter()
            .for_each(|finding| record.report(*column, finding));
    }
    for column in [schema.latitude, schema.longitude].into_iter().flatten() {
        let finding = check_leading_zero(record.text(Some(column))).filter(|_| !record.has(column, Severity::Error));
        let cell = record.row.cell(column);
        let start = cell.len() - cell.trim_start().len();
        finding
            .into_iter()
            .for_each(|finding| record.report(column, finding.within(cell, start..start + cell.trim().len())));
    }
    if let (Some(latitude), Some(longitude)) = (schema.latitude, schema.longitude) {
        for (blank, filled) in [(latitude, longitude), (longitude, latitude)] {
            if record.text(Some(blank)).is_empty()
                && !record.text(Some(filled)).is_empty()
                && !record.has(blank, Severity::Warning)
                && !record.has(filled, Severity::Error)
            {
                record.report(blank, lone_coordinate(site, filled == latitude));
            }
        }
    }
    if site == Site::Csv {
        check_layout(record);
    }
}

/// The GH template maps every record that has a latitude, and its map stops at one with no longitude.
fn lone_coordinate(site: Site, is_latitude: bool) -> Finding {
    if site == Site::Gh && is_latitude {
        let message = "A latitude without a longitude stops the site's whole map from loading.";
        return Finding::new(Rule::Pairing, message).graded(Severity::Error);
    }
    Finding::new(Rule::Pairing, "The map needs both a latitude and a longitude.")
}

fn check_file_name(cell: &str, kind: FileKind, site: Site) -> Option<Finding> {
    if site == Site::Gh && kind == FileKind::Name && cell.contains('"') {
        return Some(Finding::new(
            Rule::SiteValue,
            "A quotation mark in a file name stops every item page from loading.",
        ));
    }
    let is_local_file = |_: &usize| !is_remote(cell) && media_type::of_name(cell).is_some();
    let mark = char::from(cell.as_bytes()[memchr::memchr2(b'#', b'?', cell.as_bytes()).filter(is_local_file)?]);
    Some(Finding::new(
        Rule::SiteValue,
        format!("A browser reads a file's name only as far as “{mark}”. Rename the file without it."),
    ))
}

/// The map's script holds coordinates as bare numbers, and JavaScript takes `077.03` for a broken octal one.
fn check_leading_zero(degrees: &str) -> Option<Finding> {
    degrees.trim_start_matches(['-', '+']).strip_prefix('0')?;
    let parts = regex!(r"^([-+]?)0+([0-9]+(?:\.[0-9]*)?)$").captures(degrees)?;
    let message = format!("The leading zero in {} stops the site's map from loading.", quoted(degrees));
    Some(Finding::new(Rule::SiteValue, message).suggest([format!("{}{}", &parts[1], &parts[2])]).safely())
}

fn check_identifier(id: &str, site: Site) -> Option<Finding> {
    if id.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')) {
        return None;
    }
    let harmful = |c: char| match site {
        // Jekyll keeps these in a page's name, and turns the rest into hyphens that the links to it lack.
        Site::Csv => !".~!$()+,;=@".contains(c),
        // The identifier goes into a query.
        Site::Gh => " &#?+%\"\\/".contains(c),
    };
    let odd = id.chars().filter(|c| !c.is_alphanumeric() && !matches!(c, '_' | '-')).max_by_key(|c| harmful(*c));
    let has_capitals = id.contains(char::is_uppercase);
    // Jekyll drops these hyphens from the page's name, but not from the links to it.
    let loses_hyphen = site == Site::Csv && !id.is_empty() && id.split('-').any(str::is_empty);
    let has = |letter: char| format!("has a “{}”", text::excerpt(&letter.to_string(), 4));
    let (rule, breaks, cause) = match odd {
        Some(' ') => (Rule::Identifier, true, "has a space".to_owned()),
        Some(letter) if harmful(letter) => (Rule::Identifier, true, has(letter)),
        _ if has_capitals => (Rule::IdentifierCase, site == Site::Csv, "has capitals".to_owned()),
        _ if loses_hyphen => (Rule::Identifier, true, "has a doubled or outer hyphen".to_owned()),
        Some(letter) => (Rule::Identifier, false, has(letter)),
        None => return None,
    };
    let effect = if breaks { ", which will break links to its page" } else { "" };
    let message = format!("{} {cause}{effect}. Use small letters, digits, _ and -.", quoted(id));
    let lowered = if odd.is_some() { slug(id, "_") } else { id.to_lowercase() };
    let mended = regex!("--+").replace_all(lowered.trim_matches('-'), "-").into_owned();
    let severity = if breaks { Severity::Error } else { Severity::Warning };
    Some(Finding::new(rule, message).graded(severity).harmless_if(!breaks).suggest([mended]))
}

fn check_layout(record: &mut Record) {
    let schema = record.schema;
    let Some(column) = schema.layout.filter(|column| !record.has(*column, Severity::Warning)) else { return };
    let layout = record.text(Some(column));
    let known = || LAYOUTS.into_iter().chain(schema.collection().config.custom_layouts.iter().map(String::as_str));
    if !layout.is_empty() && known().all(|known| known != layout) {
        let by_extension = media_type::of_name(&format!(".{layout}")).and_then(media_type::family);
        let meant = known()
            .find(|known| known.eq_ignore_ascii_case(layout))
            .or(by_extension)
            .or_else(|| text::nearest(layout, known()));
        let message = format!(
            "The site has no layout called {}, and will use a plain page. It has {}.",
            quoted(layout),
            listed(&LAYOUTS[..6], "and")
        );
        // The plain page shows the object, which the image layout cannot without a small image.
        let loses_picture = meant == Some("image") && record.text(small_column(record)).is_empty();
        let safe = meant.is_some_and(|meant| meant.eq_ignore_ascii_case(layout)) && !loses_picture;
        record.report(column, Finding::new(Rule::Layout, message).suggest(meant).safe_if(safe));
    }
    if layout == "image" && record.kin != Kin::Parent {
        want_small_image(record, "The image layout shows the small image, so this page will have no picture.");
    }
}

fn small_column(record: &Record) -> Option<usize> {
    record.schema.files.iter().find(|(_, kind)| *kind == FileKind::Small).map(|(column, _)| *column)
}

pub fn want_small_image(record: &mut Record, message: &str) {
    let Some(small) = small_column(record) else {
        record.lacks.pictureless = 1;
        return;
    };
    if record.text(Some(small)).is_empty() {
        let collection = record.schema.collection();
        let object = record.schema.object_of(record.row).filter(|object| derive::can_make_from(object));
        let usual =
            object.and_then(|object| collection.cell_for(&derive::path_for(&object, FileKind::Small), FileKind::Small));
        record.report(small, Finding::new(Rule::SiteValue, message).graded(Severity::Warning).suggest(usual));
    }
}
