//! Brings objects into a collection.

use crate::base::failure::{Doing, Result, fail};
use crate::base::progress::Progress;
use crate::base::{disk, file_names, paths};
use crate::collection::media_type;
use std::path::{Component, Path, PathBuf};

/// Copies files, and the files in folders, into the folder of objects. Nothing there is ever replaced.
pub fn copy_in(sources: &[PathBuf], objects: &Path, progress: &Progress) -> Result<Vec<PathBuf>> {
    let files: Vec<PathBuf> = sources.iter().flat_map(|source| files_in(source)).collect();
    if files.is_empty() {
        fail!("There are no pictures, PDFs, sounds or films there to add.");
    }

    progress.begin("Copying objects", files.len() as u64);
    let mut copies = Vec::new();
    for source in &files {
        progress.advance(1)?;
        copies.push(copy_to(source, objects)?);
    }
    Ok(copies)
}

pub(super) fn copy_to(source: &Path, folder: &Path) -> Result<PathBuf> {
    disk::create_folder(folder)?;
    let target = place_for(source, folder);
    if !target.exists() {
        copy(source, &target)?;
    }
    Ok(target)
}

/// Copies one file in, unless it is there already. `required` is the path by which the profile will look for it.
pub fn copy_one(source: &Path, objects: &Path, required: Option<&str>, progress: &Progress) -> Result<PathBuf> {
    if !source.is_file() {
        fail!("There is no file at {}.", source.display());
    }
    let target = match required {
        Some(required) => required_place(source, objects, required)?,
        None if source.starts_with(objects) && disk::is_within(source, objects) => return Ok(source.to_owned()),
        None => place_for(source, objects),
    };

    progress.begin("Copying the file", 1);
    if !target.exists() {
        disk::create_folder(paths::parent(&target))?;
        copy(source, &target)?;
    }
    Ok(target)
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
    if target.symlink_metadata().is_ok() && !has_same_bytes(source, &target) {
        fail!("There is already another file called “{required}”.");
    }
    Ok(target)
}

fn copy(source: &Path, target: &Path) -> Result<()> {
    let mut input = std::fs::File::open(source).doing("read", source)?;
    disk::write_with(target, |out| std::io::copy(&mut input, out).map(drop))?;
    Ok(())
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

/// The file's own name as far as every system allows it, or a numbered one where another file has that.
fn place_for(source: &Path, objects: &Path) -> PathBuf {
    if paths::parent(source) == objects {
        return source.to_owned();
    }
    let name = file_names::portable(&paths::file_name(source));
    let (stem, extension) = name.split_at(Path::new(&name).file_stem().unwrap_or_default().len());
    let mut target = objects.join(&name);
    for number in 2.. {
        let namesakes: Vec<PathBuf> = file_names::spellings(&target).map(|name| objects.join(name)).collect();
        if let Some(same) = namesakes.iter().find(|namesake| has_same_bytes(source, namesake)) {
            return same.clone();
        } else if namesakes.is_empty() && target.symlink_metadata().is_err() {
            break;
        }
        target = objects.join(format!("{stem}_{number}{extension}"));
    }
    target
}

fn has_same_bytes(a: &Path, b: &Path) -> bool {
    let size = |path| disk::stamp(path).map(|(size, _)| size);
    size(a) == size(b) && std::fs::read(a).ok() == std::fs::read(b).ok()
}
