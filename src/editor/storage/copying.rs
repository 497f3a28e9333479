//! Brings objects into a collection.

use super::copier::{Added, Copier};
use crate::base::failure::{Result, fail};
use crate::base::progress::Progress;
use crate::base::{contents, disk, file_names, paths};
use crate::collection::media_type;
use std::path::{Component, Path, PathBuf};

/// Copies files, and the files in folders, into the folder of objects: all of them, or none. Nothing is ever replaced.
pub fn copy_in(sources: &[PathBuf], objects: &Path, progress: &Progress) -> Result<Added> {
    let files: Vec<PathBuf> = sources.iter().flat_map(|source| files_in(source)).collect();
    if files.is_empty() {
        fail!("There are no pictures, PDFs, sounds or films there to add.");
    }

    let mut copier = Copier::begin("Copying objects", files.iter().map(PathBuf::as_path), progress);
    for source in &files {
        copier.copy_into(source, objects)?;
    }
    copier.finish()
}

/// Copies one file in, unless it is there already. `required` is the path by which the profile will look for it.
pub fn copy_one(source: &Path, objects: &Path, required: Option<&str>, progress: &Progress) -> Result<Added> {
    if !source.is_file() {
        fail!("There is no file at {}.", source.display());
    }

    let mut copier = Copier::begin("Copying the file", std::iter::once(source), progress);
    if let Some(required) = required {
        let target = required_place(source, objects, required)?;
        if target.symlink_metadata().is_err() {
            copier.copy_as(source, &target)?;
        } else if contents::are_same(source, &target, progress)? {
            copier.found_at(&target);
        } else {
            fail!("There is already another file called “{required}”.");
        }
    } else if source.starts_with(objects) && disk::is_within(source, objects) {
        copier.found_at(source);
    } else {
        copier.copy_into(source, objects)?;
    }
    copier.finish()
}

fn required_place(source: &Path, objects: &Path, required: &str) -> Result<PathBuf> {
    let relative = Path::new(required.trim_start_matches('/'));
    let relative = relative.strip_prefix("objects").unwrap_or(relative);
    if !relative.components().all(|part| matches!(part, Component::Normal(_))) {
        fail!("The record looks for “{required}”, which is outside the folder of objects.");
    }
    let target = objects.join(relative);
    file_names::check_new(&target)?;
    if media_type::of_name(&paths::file_name(source)) != media_type::of_name(required) {
        fail!("The record looks for “{required}”, and “{}” is another kind of file.", paths::file_name(source));
    }
    Ok(target)
}

fn files_in(source: &Path) -> Vec<PathBuf> {
    if !source.is_dir() {
        return vec![source.to_owned()];
    }
    let is_object = |path: &PathBuf| {
        let name = paths::file_name(path);
        path.is_file() && !name.starts_with('.') && media_type::is_object(&name)
    };
    disk::entries(source).into_iter().filter(is_object).collect()
}
