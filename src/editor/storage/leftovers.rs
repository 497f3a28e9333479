//! Knows the folders in which Placard writes, and clears what a kill left in them.

use crate::base::home::Home;
use crate::base::{disk, leftovers, paths};
use crate::collection::Collection;
use std::path::{Path, PathBuf};

/// The folders of a collection that hold its sheets and its own term lists.
const DATA_FOLDERS: [&str; 2] = ["_data", "_vocabularies"];
/// Where small images go, within a folder of objects.
const IMAGE_FOLDERS: [&str; 2] = ["small", "thumbs"];

/// Removes what no running Placard is writing, from a collection and from some other folders.
pub fn clear_leftovers(collection: &Collection, other_folders: &[PathBuf]) {
    // An export to a folder that is not there yet is staged in the one above it.
    let mut folders: Vec<PathBuf> =
        other_folders.iter().map(|folder| disk::nearest_folder(folder).to_owned()).collect();
    if let Some(root) = collection.folder() {
        folders.push(root.to_owned());
        folders.extend(real_folders(root, &DATA_FOLDERS));
    }

    if let Some(objects) = collection.objects().filter(|objects| !objects.is_symlink()) {
        // Pictures beside a lone sheet do not make all that lies below them, such as a home folder, a collection.
        if collection.folder() == Some(objects) {
            folders.extend(real_folders(objects, &IMAGE_FOLDERS));
        } else {
            leftovers::clear_tree(objects);
        }
    }

    folders.sort();
    folders.dedup();
    folders.iter().for_each(|folder| leftovers::clear(folder));
}

fn real_folders(parent: &Path, names: &[&str]) -> Vec<PathBuf> {
    names.iter().map(|name| parent.join(name)).filter(|folder| !folder.is_symlink()).collect()
}

/// Removes what no running Placard is writing from its home. Journals and downloads that can be resumed stay.
pub fn clear_home_leftovers(home: &Home) {
    leftovers::clear(&home.path(""));
    for folder in real_folders(&home.path(""), &["versions", "vocabularies", "reader", "downloads", "sample"]) {
        leftovers::clear_tree(&folder);
    }

    for path in disk::entries(&home.path("recovery")) {
        // An empty one may be about to be locked.
        let is_begun = || disk::stamp(&path).is_some_and(|(bytes, _)| bytes > 0) || leftovers::is_stale(&path);
        if paths::extension(&path) == "unfinished" && is_begun() {
            leftovers::remove_unless_locked(&path);
        }
    }

    // Earlier releases installed vocabularies and the reader by way of these, and locked nothing.
    for path in ["vocabularies", "reader"].iter().flat_map(|name| disk::entries(&home.path(name))) {
        if paths::file_name(&path).starts_with(".tmp") && !path.is_symlink() && leftovers::is_stale(&path) {
            let _ = std::fs::remove_dir_all(path);
        }
    }
}
