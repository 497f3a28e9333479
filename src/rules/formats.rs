//! What kind of file an object is, against what its record says and what browsers can show.

use super::catalogue::{Entry, Section};
use super::files::FileCell;
use super::record::Record;
use super::{Finding, Remedy, Schema};
use crate::base::paths;
use crate::base::text::quoted;
use crate::collection::{Damage, is_remote, media_type};
use crate::media::site_copy;
use crate::profile::{FileKind, Rule, Severity, Site};
use std::path::Path;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::FileFormat,
        severity: Severity::Warning,
        title: "Format does not match the file",
        section: Section::Site,
        example: "`image/jpeg` for a file that holds a PNG",
    },
    Entry {
        rule: Rule::Unshowable,
        severity: Severity::Warning,
        title: "Picture that browsers cannot show",
        section: Section::Site,
        example: "A TIFF as an item's picture, or a PDF as its thumbnail",
    },
    Entry {
        rule: Rule::FileDamaged,
        severity: Severity::Warning,
        title: "Empty or cut-off file",
        section: Section::Site,
        example: "A JPEG, PNG, PDF or WAV whose end is missing",
    },
];

/// Whether the site puts this file of the record into a page, rather than only a link to it.
pub fn is_embedded(record: &Record, kind: FileKind) -> bool {
    let schema = record.schema;
    match schema.profile().site {
        _ if kind.is_derivative() => true,
        Some(Site::Csv) => matches!(record.text(schema.layout), "image" | "audio" | "video" | "panorama"),
        Some(Site::Gh) => {
            ["image", "pdf", "audio", "video"].iter().any(|word| record.text(schema.format).contains(word))
        }
        None => false,
    }
}

/// By the file's content where it is on this computer, and otherwise by its name.
fn actual_type(record: &Record, cell: FileCell, path: Option<&Path>) -> Option<&'static str> {
    path.and_then(|path| record.schema.collection().content_type(path)).or_else(|| media_type::of_name(cell.text))
}

pub fn check_damage(schema: &Schema, path: &Path) -> Option<Finding> {
    let name = Some(paths::file_name(path)).filter(|name| media_type::is_media(name))?;
    let (fault, advice) = match schema.collection().damage(path)? {
        Damage::Empty => ("is empty", "Copy it in again."),
        Damage::CutOff => ("is cut off before its end", "Copy it in again."),
        Damage::LfsPointer => ("is only a Git LFS pointer", "Fetch the real one with “git lfs pull”."),
        Damage::WebPage => ("holds a web page", "Download the file itself again."),
    };
    Some(Finding::new(Rule::FileDamaged, format!("The file {} {fault}. {advice}", quoted(&name))))
}

pub fn check_object(record: &mut Record, cell: FileCell, path: Option<&Path>) {
    let schema = record.schema;
    let Some(actual) = actual_type(record, cell, path) else { return };
    if actual.starts_with("image/") && is_embedded(record, cell.kind) && schema.profile().site.is_some() {
        check_showable(record, cell, actual, path);
    }
    if is_remote(cell.text) {
        return;
    }

    let stated = record.text(schema.format).to_ascii_lowercase();
    let family = media_type::family(actual);
    if let Some(column) = schema.format.filter(|_| stated.contains('/') && !stated.contains(';') && family.is_some())
        && media_type::registered(&stated) != actual
        && !record.has(column, Severity::Warning)
    {
        let is_same_family = media_type::family(&stated) == family;
        let finding = Finding::new(Rule::FileFormat, format!("The format says {stated}, but the file is {actual}."))
            .suggest([actual]);
        // CollectionBuilder-GH picks its viewer by the format. An image may stand in for any object, though.
        let breaks = !is_same_family && schema.profile().site == Some(Site::Gh);
        record.report(column, if breaks { finding.graded(Severity::Error) } else { finding });
    }

    let layout = record.text(schema.layout);
    if let Some((column, family)) = schema.layout.zip(family)
        && ["image", "pdf", "audio", "video"].contains(&layout)
        && layout != family
    {
        let message = format!("The layout is {layout}, but the file is {actual}.");
        record.report(column, Finding::new(Rule::Layout, message).suggest([family]));
    }
}

/// A small image or a thumbnail.
pub fn check_picture(record: &mut Record, cell: FileCell, path: Option<&Path>) {
    // A server may send a picture of a file under the file's own name, as IIIF does.
    let is_converted = is_remote(cell.text) && cell.text.contains('?');
    if let Some(actual) = actual_type(record, cell, path).filter(|_| !is_converted) {
        check_showable(record, cell, actual, None);
    }
}

/// `master` is the file, if a copy of it would serve.
fn check_showable(record: &mut Record, cell: FileCell, actual: &str, master: Option<&Path>) {
    if media_type::browsers_show(actual) || record.has(cell.column, Severity::Warning) {
        return;
    }
    // The CSV template's page shows the small image, and the object only when that is enlarged.
    let is_only_enlarged = record.schema.profile().site == Some(Site::Csv) && !cell.kind.is_derivative();
    let effect = if is_only_enlarged { "it will not open at full size" } else { "the picture will be broken" };
    let message = format!("Most browsers cannot show {actual} as a picture, so {effect}. Give the site a JPEG copy.");
    let mut finding = Finding::new(Rule::Unshowable, message);
    if let Some(master) = master.filter(|master| site_copy::is_needed_for(master)) {
        let collection = record.schema.collection();
        let copy = collection.file_in(paths::parent(master), &paths::file_name(&site_copy::path_for(master)));
        finding = match copy.and_then(|copy| collection.cell_for(&copy, cell.kind)) {
            Some(cell) => finding.suggest([cell]),
            None => finding.remedy(Remedy::CopyForSite),
        };
    }
    record.report(cell.column, finding);
}
