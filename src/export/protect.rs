//! The files that an export must never replace.

use crate::base::failure::{Result, fail};
use crate::base::{disk, paths};
use crate::document::Document;
use crate::edits::objects;
use foldhash::HashSet;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// Refuses a target that is the sheet, an object, or the collection's settings.
pub fn protect(document: &Document, target: &Path) -> Result<()> {
    Protected::of(document).check(target)
}

/// Does what [`protect`] does for many targets, going through the records only once.
pub(super) struct Protected<'a> {
    document: &'a Document,
    objects: OnceCell<HashSet<PathBuf>>,
}

impl<'a> Protected<'a> {
    pub fn of(document: &'a Document) -> Self {
        Self { document, objects: OnceCell::new() }
    }

    /// The real paths of the records' objects.
    pub fn objects(&self) -> &HashSet<PathBuf> {
        let real = |object: &PathBuf| object.canonicalize().ok();
        self.objects.get_or_init(|| objects::named_objects(self.document).iter().filter_map(real).collect())
    }

    pub fn check(&self, target: &Path) -> Result<()> {
        let document = self.document;
        let collection = document.schema().collection();
        if document.source().is_some_and(|sheet| disk::same_file(sheet, target)) {
            fail!("{} is the sheet itself, which an export never overwrites. Choose another name.", target.display());
        }
        let settings =
            [crate::profile::FILE_NAME, crate::collection::config::FILE_NAME].map(|name| collection.root.join(name));
        let beside_sheet = |folder: &Path| document.source().is_some_and(|sheet| paths::parent(sheet) == folder);
        let is_object = || {
            let in_objects =
                collection.objects().is_some_and(|folder| disk::is_within(target, folder) && !beside_sheet(folder));
            in_objects
                || target.canonicalize().is_ok_and(|real| {
                    crate::collection::media_type::is_media(&paths::file_name(&real)) || self.objects().contains(&real)
                })
        };
        if target.exists() && (settings.iter().any(|file| disk::same_file(file, target)) || is_object()) {
            fail!(
                "{} belongs to the collection, and an export never overwrites that. Choose another name.",
                target.display()
            );
        }
        Ok(())
    }
}
