//! The folder of objects as a whole: whether it is there, what is yet to be made, and what no record uses.

use super::catalogue::{Entry, Section};
use super::index::{ANY_STANCE, Index};
use super::{Finding, Remedy, Schema, across};
use crate::base::paths;
use crate::base::text::{count, quoted};
use crate::media::site_copy;
use crate::profile::{Rule, Severity};
use std::path::{Path, PathBuf};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::DerivativeMissing,
        severity: Severity::Warning,
        title: "Small images not made yet",
        section: Section::Site,
        example: "Cells name images that `derive` has yet to make. One finding counts them all",
    },
    Entry {
        rule: Rule::UnusedFile,
        severity: Severity::Note,
        title: "File without a record",
        section: Section::Site,
        example: "A file in `objects/` that no record names",
    },
    Entry {
        rule: Rule::NoObjects,
        severity: Severity::Note,
        title: "No folder of objects",
        section: Section::Site,
        example: "A lone sheet whose objects are nowhere near it. For a site, this is an error",
    },
];

/// What records lack for a cause that they all share. It is counted, and reported once for the sheet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lacks {
    /// Files in a folder of objects that is not there.
    pub unhoused: u32,
    /// Images that `derive` would make.
    pub unmade: u32,
    /// Pages that show a small image, in a sheet with no column for one.
    pub pictureless: u32,
}

/// The objects that no record names.
pub fn unused(schema: &Schema, index: &Index) -> Vec<PathBuf> {
    let banner = across::file_topic(&schema.collection().config.pages.featured_image);
    let mut files = schema.collection().object_files();
    files.retain(|path| {
        let is_used = |path: &Path| {
            let topic = across::file_topic(&paths::file_name(path));
            topic == banner || index.about(topic, ANY_STANCE).next().is_some()
        };
        // A master is accounted for by the record of its copy.
        !(is_used(path) || site_copy::is_needed_for(path) && is_used(&site_copy::path_for(path)))
    });
    files
}

pub fn check(schema: &Schema, index: &Index, lacks: Lacks) -> Vec<Finding> {
    let mut found = Vec::new();
    if lacks.pictureless > 0 {
        let message = format!(
            "There is no “image_small” column, so the site will show no picture for {}.",
            count(lacks.pictureless as usize, "image")
        );
        let finding = Finding::new(Rule::MissingColumn, message).graded(Severity::Warning);
        found.push(finding.about("image_small").remedy(Remedy::AddColumns));
    }
    if lacks.unhoused > 0 {
        found.push(no_objects(schema, lacks.unhoused as usize).remedy(Remedy::ChooseObjects));
    }
    if lacks.unmade > 0 {
        let message = format!(
            "The sheet names {} not made yet, which the site will show as broken. Placard can make them (placard derive).",
            count(lacks.unmade as usize, "small image")
        );
        found.push(Finding::new(Rule::DerivativeMissing, message).remedy(Remedy::Derive));
    }

    let has_files =
        schema.files.iter().any(|(column, _)| schema.bound(*column).known) || schema.profile().object.is_some();
    if schema.around.check_files && has_files {
        for name in unused(schema, index).iter().map(|path| paths::file_name(path)) {
            let finding = Finding::new(Rule::UnusedFile, format!("No record uses the file {}.", quoted(&name)));
            found.push(finding.about(&name).remedy(Remedy::AddRecords));
        }
    }
    found
}

fn no_objects(schema: &Schema, files: usize) -> Finding {
    if !schema.collection().is_site || schema.profile().site.is_none() {
        let message = "No folder of objects was found, so files were not checked. Choose the folder (--objects DIR).";
        return Finding::new(Rule::NoObjects, message);
    }
    let message = format!(
        "The site has no objects folder, so it will lack {} that the sheet names. \
         If they are kept elsewhere, choose that folder (--objects DIR), or check without them (--no-files).",
        count(files, "file")
    );
    Finding::new(Rule::NoObjects, message).graded(Severity::Error)
}
