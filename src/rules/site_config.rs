//! A site's own settings and data files, and whether they fit the sheet.

use super::catalogue::{Entry, Section};
use super::{Finding, Schema, files};
use crate::base::text::{listed, quoted};
use crate::collection::{Collection, DataFaultKind, Resolved, Standing, is_remote};
use crate::profile::{Rule, Severity, Site};
use crate::sheet::Sheet;

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::SiteConfig,
    severity: Severity::Error,
    title: "Site configuration",
    section: Section::Site,
    example: "`metadata: items.csv` in `_config.yml`, for `metadata: items`; any file in `_data` that Jekyll cannot parse",
}];

fn finding(severity: Severity, message: impl Into<String>) -> Finding {
    Finding::new(Rule::SiteConfig, message).graded(severity)
}

pub fn check(schema: &Schema, sheet: &Sheet) -> Vec<Finding> {
    let collection = schema.collection();
    let mut found = unreadable_files(collection);
    found.extend(check_standing(collection));
    found.extend(check_address(collection));
    found.extend(check_labels(collection));

    // The rest are about the sheet that the site reads, and would be idle for any other.
    if !matches!(collection.standing(), Standing::Other(_)) {
        found.extend(check_page_sets(collection, sheet));
        found.extend(check_shown_columns(collection, sheet));
        found.extend(check_banner(schema, sheet));
    }
    found
}

fn unreadable_files(collection: &Collection) -> Vec<Finding> {
    let in_config = collection.config.fault.iter().map(|kind| ("_config.yml", kind));
    let in_data = collection.data_faults().iter().map(|fault| (fault.file.as_str(), &fault.kind));
    let mut found = Vec::new();
    for (file, kind) in in_config.chain(in_data) {
        found.push(match kind {
            DataFaultKind::Unreadable(cause) => {
                let message = format!("{file} cannot be read, so the site will not build: {cause}.");
                finding(Severity::Error, message).about(file)
            }
            DataFaultKind::BeyondLimit(cause) => {
                let message = format!("{file} was not read in full: {cause}, which is Placard's limit.");
                finding(Severity::Warning, message).about(file)
            }
            DataFaultKind::ByteOrderMark => {
                let message = format!(
                    "{file} begins with a byte-order mark (BOM), which hides its first column from the site. \
                     Save it as UTF-8 without one."
                );
                Finding::new(Rule::ByteOrderMark, message).about(file)
            }
            DataFaultKind::Semicolons => {
                let message = format!("{file} is separated by semicolons, so the site will ignore it. Use commas.");
                finding(Severity::Error, message).about(file)
            }
        });
    }
    found
}

fn check_standing(collection: &Collection) -> Option<Finding> {
    let (line, own_name) = (collection.config.metadata_line(), collection.sheet_name());
    Some(match collection.standing() {
        Standing::Read => return None,
        Standing::Sample { own } => finding(
            Severity::Warning,
            format!(
                "The site still reads the template's sample, {own_name}, which is what was checked. \
                 To show {own} instead, name it in _config.yml in place of “{line}”."
            ),
        ),
        Standing::Other(named) => finding(
            Severity::Warning,
            format!(
                "The site reads {named}, not {own_name}, because _config.yml says “{line}”. It will not show these records."
            ),
        ),
        Standing::Remote => finding(
            Severity::Warning,
            format!(
                "The site reads a remote sheet (“{line}”), and Placard checked {own_name} instead. \
                 Unless that is a fresh copy, download the sheet as CSV and check that file."
            ),
        ),
        Standing::Misnamed(_) if collection.config.is_sheets => finding(
            Severity::Error,
            format!("_config.yml says “{line}”, but there is no such file, so the site will have no items."),
        ),
        Standing::Misnamed(right_key) => {
            let advice = match right_key {
                Some(key) => format!("Write “metadata: {key}”."),
                None => "Give the sheet's name without .csv.".to_owned(),
            };
            let message = format!(
                "_config.yml says “{line}”, but _data has no such sheet, so the site will have no items. {advice}"
            );
            finding(Severity::Error, message)
        }
    })
}

fn check_address(collection: &Collection) -> Vec<Finding> {
    let (config, mut found) = (&collection.config, Vec::new());
    if config.url.ends_with('/') {
        found.push(finding(Severity::Warning, "In _config.yml, url should not end with a slash."));
    }
    if !config.baseurl.is_empty() && (!config.baseurl.starts_with('/') || config.baseurl.ends_with('/')) {
        found.push(finding(
            Severity::Warning,
            "In _config.yml, baseurl should begin with a slash and not end with one.",
        ));
    }
    found
}

/// The GH template writes the labels into a script, between apostrophes.
fn check_labels(collection: &Collection) -> Option<Finding> {
    let config = &collection.config;
    let label = config.pages.item_labels.iter().find(|label| label.replace("\\'", "").contains('\''))?;
    let message = format!(
        "The apostrophe in {} in config-metadata.csv stops every item page from loading. Write {}.",
        quoted(label),
        quoted(&label.replace('\'', "’"))
    );
    (config.site == Some(Site::Gh) && !config.is_sheets).then(|| finding(Severity::Error, message))
}

fn has_column(sheet: &Sheet, name: &str) -> bool {
    sheet.header().cells().any(|header| header == name)
}

fn check_page_sets(collection: &Collection, sheet: &Sheet) -> Vec<Finding> {
    let own_key = collection.data_key();
    let own_sets = collection.config.page_sets.iter().filter(|set| Some(&set.data) == own_key.as_ref());
    let absent = own_sets.flat_map(|set| &set.needs).filter(|name| !has_column(sheet, name));
    let no_pages = |name: &String| {
        let message = format!(
            "“page_gen” in _config.yml needs a column {}, which the sheet lacks, so the items will have no pages.",
            quoted(name)
        );
        finding(Severity::Error, message)
    };
    absent.map(no_pages).collect()
}

fn check_shown_columns(collection: &Collection, sheet: &Sheet) -> Vec<Finding> {
    let (pages, mut found) = (&collection.config.pages, Vec::new());
    for shown in &pages.shown {
        let absent: Vec<String> =
            shown.columns.iter().filter(|name| !has_column(sheet, name)).map(|name| quoted(name)).collect();
        if !absent.is_empty() {
            let message =
                format!("{} names {}, which the sheet has no column for.", shown.file, listed(&absent, "and"));
            found.push(finding(Severity::Note, message));
        }
    }
    for file in &pages.shouted_flags {
        let message = format!("{file} has a flag written TRUE. The site takes only a lower-case true as on.");
        found.push(finding(Severity::Note, message));
    }
    found
}

/// The banner is given by an address, a path in the site, or a record's identifier.
fn check_banner(schema: &Schema, sheet: &Sheet) -> Option<Finding> {
    let collection = schema.collection();
    let banner = &collection.config.pages.featured_image;
    if banner.is_empty() || is_remote(banner) {
        return None;
    }
    let fault = if banner.contains('/') {
        match collection.resolve_in_site(banner) {
            _ if !files::looks_at_files(schema) => return None,
            Resolved::Found(path) if collection.withholds(&path).is_none() => return None,
            Resolved::Found(_) => "Jekyll leaves that file out of the site".to_owned(),
            Resolved::WrongCase { cell, .. } => format!("the file is spelt {}", quoted(&cell)),
            _ => "there is no such file".to_owned(),
        }
    } else if schema.id.is_some() && sheet.records().all(|(_, row)| schema.text(row, schema.id) != banner) {
        "no record has that identifier".to_owned()
    } else {
        return None;
    };
    Some(finding(Severity::Warning, format!("theme.yml takes its banner from {}, but {fault}.", quoted(banner))))
}
