//! The files that cells name: present in exact case, where the site will find and publish them.

use super::catalogue::{Entry, Section};
use super::record::Record;
use super::{Finding, Schema, addresses, formats};
use crate::base::paths;
use crate::base::text::quoted;
use crate::collection::config::Withheld;
use crate::collection::{Resolved, is_remote, media_type};
use crate::media::derive;
use crate::profile::{FileKind, Rule, Severity, Site};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::FileMissing,
        severity: Severity::Error,
        title: "File not found",
        section: Section::Site,
        example: "`A.png` where the file is `a.png`. The nearest name is suggested",
    },
    Entry {
        rule: Rule::Unpublished,
        severity: Severity::Error,
        title: "File that the site leaves out",
        section: Section::Site,
        example: "`_DSC0001.jpg`, or a file that `exclude` in `_config.yml` covers",
    },
];

/// A cell that names a file.
#[derive(Clone, Copy)]
pub struct FileCell<'a> {
    pub column: usize,
    pub kind: FileKind,
    pub text: &'a str,
}

impl FileCell<'_> {
    fn name(&self) -> &str {
        self.text.rsplit('/').next().unwrap_or(self.text)
    }
}

pub fn looks_at_files(schema: &Schema) -> bool {
    schema.around.check_files && schema.has_objects
}

/// Whether the cell names a file letter for letter, with whatever odd spaces it has.
pub fn names_exactly(schema: &Schema, cell: &str, kind: FileKind) -> bool {
    matches!(schema.collection().resolve(cell, kind, false), Resolved::Found(_))
}

fn file_cells<'a>(record: &Record<'a>, derivative: bool) -> Vec<FileCell<'a>> {
    let mut cells = Vec::new();
    for &(column, kind) in &record.schema.files {
        let (whole, trimmed) = (record.row.cell(column), record.text(Some(column)));
        if kind.is_derivative() == derivative && record.schema.bound(column).known && !trimmed.is_empty() {
            let is_spaced_name = whole != trimmed && names_exactly(record.schema, whole, kind);
            cells.push(FileCell { column, kind, text: if is_spaced_name { whole } else { trimmed } });
        }
    }
    cells
}

/// Gives the record's own object, if it is on this computer.
pub fn check_objects(record: &mut Record) -> Option<PathBuf> {
    let (mut object, mut missing) = (None, Vec::new());
    let cells = file_cells(record, false);
    for cell in &cells {
        // A record that links to somewhere else may hold anything, and a missing file is one fault.
        let is_link = record.text(record.schema.layout.or(record.schema.format)) == "record";
        if missing.contains(&cell.name()) || is_link && media_type::of_name(cell.name()).is_none() {
            continue;
        }
        match locate(record, *cell, None) {
            Some(path) if cell.column == cells[0].column => object = Some(path),
            None if record.has(cell.column, Severity::Error) => missing.push(cell.name()),
            _ => {}
        }
    }
    if let Some(cell) = cells.first().filter(|cell| cell.kind != FileKind::SitePath && missing.is_empty()) {
        formats::check_object(record, *cell, object.as_deref());
    }
    check_implied(record);
    object
}

/// The file of a profile that finds it by the record's own values.
fn check_implied(record: &mut Record) {
    let schema = record.schema;
    let implied = schema.profile().object.as_ref().and_then(|template| schema.fill(template, record.row));
    let Some((column, path)) = schema.id.zip(implied).filter(|_| schema.around.check_files) else { return };
    if !schema.has_objects {
        record.lacks.unhoused += 1;
    } else if schema.collection().resolve(&path, FileKind::Path, false).path().is_none() {
        let finding = Finding::new(Rule::FileMissing, format!("There is no {path} to show."));
        record.report(column, finding.graded(Severity::Note));
    }
}

pub fn check_derivatives(record: &mut Record, object: Option<&Path>) {
    for cell in file_cells(record, true) {
        let path = locate(record, cell, object);
        formats::check_picture(record, cell, path.as_deref());
    }
}

/// A transcript is its own text, unless it begins with a slash.
pub fn check_transcript(record: &mut Record) {
    let schema = record.schema;
    let Some(column) = schema.transcript.filter(|_| schema.profile().site == Some(Site::Csv)) else { return };
    let text = record.text(Some(column));
    if text.contains('\n') || !text.starts_with('/') && !matches!(paths::extension(text).as_str(), "txt" | "md") {
        return;
    }
    if !text.starts_with('/') {
        if !text.contains(' ') && !is_remote(text) {
            let message = "The site will print this name as the transcript. A file's path must begin with a slash.";
            let path = if text.contains('/') { format!("/{text}") } else { format!("/objects/{text}") };
            record.report(column, Finding::new(Rule::SiteValue, message).graded(Severity::Warning).suggest([path]));
        }
        return;
    }

    let Some(path) = locate(record, FileCell { column, kind: FileKind::Path, text }, None) else { return };
    if !schema.collection().has_front_matter(&path) {
        let message = format!(
            "The site will not show the text of {} unless it begins with front matter: two lines, each of three hyphens.",
            quoted(&paths::file_name(&path))
        );
        record.report(column, Finding::new(Rule::SiteValue, message));
    }
}

/// Reports what is wrong with where a cell leads. `object` is what a derivative could be made from.
fn locate(record: &mut Record, cell: FileCell, object: Option<&Path>) -> Option<PathBuf> {
    let schema = record.schema;
    if let Some(finding) = schema.profile().site.and_then(|_| addresses::check_local(schema, cell.text, cell.kind)) {
        report_above_style(record, cell.column, finding);
        return None;
    }
    if is_remote(cell.text) {
        if let Some(finding) = addresses::check_remote(cell.text, formats::is_embedded(record, cell.kind)) {
            record.report(cell.column, finding);
        }
        return None;
    }
    if !looks_at_files(schema) {
        record.lacks.unhoused += u32::from(schema.around.check_files);
        return None;
    }

    let resolved = schema.collection().resolve(cell.text, cell.kind, !cell.kind.is_derivative());
    let finding = match &resolved {
        Resolved::Remote => None,
        Resolved::Found(path) => unpublished(schema, path).or_else(|| formats::check_damage(schema, path)),
        Resolved::WrongCase { cell: spelling, path } => {
            Some(misspelt(cell.name(), &paths::file_name(path)).suggest([spelling]).safely())
        }
        Resolved::Misplaced { cell: spelling, .. } => {
            let message = format!("The site will not find the file by this path. Write {}.", quoted(spelling));
            Some(Finding::new(Rule::FileMissing, message).suggest([spelling]))
        }
        Resolved::Missing { .. } if schema.collection().lacks_folder_for(cell.text, cell.kind) => {
            record.lacks.unhoused += 1;
            None
        }
        Resolved::Missing { .. } if cell.kind.is_derivative() => missing_derivative(record, cell, object),
        Resolved::Missing { nearest } => Some(missing(schema, cell, nearest.as_deref())),
    };
    if let Some(finding) = finding {
        report_above_style(record, cell.column, finding);
    }
    resolved.path()
}

/// A file that is not there matters more than how it is named.
fn report_above_style(record: &mut Record, column: usize, finding: Finding) {
    record.found.retain(|other| other.column != Some(column) || other.rule != Rule::Convention);
    record.report(column, finding);
}

/// Names that look alike on the screen need to be told apart in words.
fn misspelt(written: &str, actual: &str) -> Finding {
    let spaced = |name: &str| name.split_whitespace().collect::<Vec<_>>().join(" ");
    let message = if written == actual {
        "A folder's name has other capitals than in this path, and the site needs it exactly so.".to_owned()
    } else if written.nfc().eq(actual.nfc()) {
        format!("The accent in {} is stored differently in the file's name, so the site will miss it.", quoted(actual))
    } else if spaced(written) == spaced(actual) {
        format!(
            "The name of the file {} has a space of another kind, or one more, so the site will miss it.",
            quoted(actual)
        )
    } else {
        format!("The file is spelt {}, and the site needs it exactly so.", quoted(actual))
    };
    Finding::new(Rule::FileMissing, message)
}

fn missing(schema: &Schema, cell: FileCell, nearest: Option<&str>) -> Finding {
    let collection = schema.collection();
    let Some((path, place)) =
        collection.elsewhere(cell.name()).and_then(|path| Some((path, collection.path_in_site(path)?)))
    else {
        let hint = nearest.map(|near| format!(" Did you mean {}?", quoted(near))).unwrap_or_default();
        return Finding::new(Rule::FileMissing, format!("There is no file {}.{hint}", quoted(cell.text)))
            .suggest(nearest);
    };

    let folder = place.rsplit_once('/').map_or("the site's top folder".to_owned(), |(folder, _)| quoted(folder));
    let spelling = collection
        .cell_for(path, cell.kind)
        .filter(|spelling| names_exactly(schema, spelling, cell.kind) && collection.withholds(path).is_none());
    let other_way = spelling.as_ref().map(|spelling| format!(", or write {}", quoted(spelling))).unwrap_or_default();
    let message = format!(
        "The file {} is in {folder}, which is not where the site will look. Move it{other_way}.",
        quoted(&paths::file_name(path))
    );
    Finding::new(Rule::FileMissing, message).suggest(spelling)
}

fn missing_derivative(record: &mut Record, cell: FileCell, object: Option<&Path>) -> Option<Finding> {
    let (schema, collection) = (record.schema, record.schema.collection());
    if derive::Wanted::by_cell(collection, cell.text, cell.kind, object).is_some() {
        record.lacks.unmade += 1;
        return None;
    }
    // Mending the object's own cell comes first, and may be all that is needed.
    let is_object_missing = |finding: &Finding| {
        finding.severity == Severity::Error
            && schema.files.iter().any(|(column, kind)| finding.column == Some(*column) && !kind.is_derivative())
    };
    if object.is_none() && record.found.iter().any(is_object_missing) {
        return None;
    }

    let mut finding = missing(schema, cell, None);
    if collection.elsewhere(cell.name()).is_none() {
        let usual = object
            .filter(|object| derive::can_make_from(object))
            .and_then(|object| collection.cell_for(&derive::path_for(object, cell.kind), cell.kind));
        finding.message += &match &usual {
            Some(usual) => format!(" Placard can make it as {}.", quoted(usual)),
            None => " The record has no picture or PDF here that Placard could make it from.".to_owned(),
        };
        finding = finding.suggest(usual);
    }
    Some(finding)
}

fn unpublished(schema: &Schema, path: &Path) -> Option<Finding> {
    let message = match schema.profile().site.and_then(|_| schema.collection().withholds(path))? {
        Withheld::Name(name) => format!(
            "Jekyll leaves {} out of the site, as it does any name that begins with _ . # or ~. \
             Rename it, or list it under “include” in _config.yml.",
            quoted(&name)
        ),
        Withheld::Excluded(entry) => {
            format!("The site will not have this file, because _config.yml lists {} under “exclude”.", quoted(&entry))
        }
    };
    Some(Finding::new(Rule::Unpublished, message))
}
