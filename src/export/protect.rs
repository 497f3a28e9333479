//! The files that an export must never replace.

use crate::base::failure::{Result, fail};
use crate::base::{disk, paths};
use crate::document::Document;
use crate::edits::objects;
use std::path::Path;

/// Refuses a target that is the sheet, an object, or the collection's settings.
pub fn protect(document: &Document, target: &Path) -> Result<()> {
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
                crate::collection::media_type::is_media(&paths::file_name(&real))
                    || objects::named_objects(document).iter().any(|object| disk::same_file(object, &real))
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
