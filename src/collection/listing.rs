//! Folder listings, each read once, so that checking a cell does not wait for the disk.

use super::{Damage, media_type};
use crate::base::{disk, paths, text};
use foldhash::HashMap;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use unicode_normalization::UnicodeNormalization;

/// Comparing a missing name with more files than this would make a large check crawl.
const MOST_FILES_TO_COMPARE: usize = 2000;
/// A walk through a folder ends at these, in case the folder is a whole disk or links to itself.
const DEEPEST_FOLDER: usize = 5;
const MOST_ENTRIES: usize = 30_000;

#[derive(Default)]
pub struct Listing {
    pub exists: bool,
    pub has_media: bool,
    /// In name order.
    pub files: Vec<String>,
    folders: Vec<String>,
    by_loose_name: HashMap<String, String>,
}

pub enum Search {
    Exact(PathBuf),
    OtherCase(String, PathBuf),
    Near(String),
    Absent,
}

#[derive(Default)]
pub struct Listings {
    folders: RwLock<HashMap<PathBuf, Arc<Listing>>>,
    content_types: RwLock<HashMap<PathBuf, Option<&'static str>>>,
    damage: RwLock<HashMap<PathBuf, Option<Damage>>>,
    front_matter: RwLock<HashMap<PathBuf, bool>>,
}

/// A name without the differences that are hard to see: capitals, kinds of space, and how accents are stored.
pub fn loose_name(name: &str) -> String {
    if name.is_ascii() {
        return name.trim().to_ascii_lowercase();
    }
    name.trim().nfc().map(|letter| if letter.is_whitespace() { ' ' } else { letter }).collect::<String>().to_lowercase()
}

/// The files in a folder and the folders within it, the shallowest first. Hidden ones are left out.
pub fn files_under(folder: &Path, enters: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let (mut files, mut level, mut seen) = (Vec::new(), vec![folder.to_owned()], 0);
    for _ in 0..DEEPEST_FOLDER {
        let mut next_level = Vec::new();
        for path in level.iter().flat_map(|folder| disk::entries(folder)).take(MOST_ENTRIES - seen) {
            seen += 1;
            match paths::file_name(&path) {
                name if name.starts_with('.') => {}
                _ if path.is_file() => files.push(path),
                name => next_level.extend(enters(&name).then_some(path)),
            }
        }
        level = next_level;
    }
    files
}

fn remembered<T: Clone>(cache: &RwLock<HashMap<PathBuf, T>>, path: &Path, read: impl FnOnce() -> T) -> T {
    if let Some(known) = cache.read().unwrap_or_else(PoisonError::into_inner).get(path) {
        return known.clone();
    }
    let value = read();
    cache.write().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned(), value.clone());
    value
}

impl Listing {
    fn read(folder: &Path) -> Self {
        let mut listing = Self { exists: folder.is_dir(), ..Self::default() };
        for path in disk::entries(folder) {
            let name = paths::file_name(&path);
            listing.by_loose_name.entry(loose_name(&name)).or_insert_with(|| name.clone());
            if path.is_file() { listing.files.push(name) } else { listing.folders.push(name) }
        }
        listing.files.sort_unstable();
        listing.has_media = listing.files.iter().any(|name| media_type::is_media(name));
        listing
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        let files = || self.files.iter().map(String::as_str).take(MOST_FILES_TO_COMPARE);
        let stem = |name: &str| name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
        let digits = |name: &str| {
            name.matches(|c: char| c.is_ascii_digit()).skip_while(|digit| *digit == "0").collect::<String>()
        };
        let (whole, wanted, number) = (name.to_lowercase(), stem(name), digits(&stem(name)));
        let same_stem =
            files().find(|file| file.len().abs_diff(name.len()) <= 5 && [&wanted, &whole].contains(&&stem(file)));
        // `scan_12.jpg` is another object, not a misspelling of `scan_13.jpg`.
        let alike = files().filter(|file| file.len().abs_diff(name.len()) <= 2 && digits(&stem(file)) == number);
        same_stem.or_else(|| text::nearest(name, alike))
    }
}

impl Listings {
    pub fn of(&self, folder: &Path) -> Arc<Listing> {
        remembered(&self.folders, folder, || Arc::new(Listing::read(folder)))
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.folders.read().unwrap_or_else(PoisonError::into_inner).keys().cloned().collect()
    }

    pub fn content_type(&self, path: &Path) -> Option<&'static str> {
        remembered(&self.content_types, path, || media_type::of_content(path))
    }

    pub fn damage(&self, path: &Path) -> Option<Damage> {
        remembered(&self.damage, path, || super::damage::of(path))
    }

    pub fn has_front_matter(&self, path: &Path) -> bool {
        remembered(&self.front_matter, path, || {
            let first_line =
                std::fs::File::open(path).ok().and_then(|file| BufReader::new(file.take(100)).lines().next());
            first_line.is_some_and(|line| line.is_ok_and(|line| line.trim_end() == "---"))
        })
    }

    /// Walks down through listed names only, so no cell can lead out of `folder` by `..` or a drive letter.
    pub fn search(&self, folder: &Path, relative: &str, suggest: bool) -> Search {
        let (mut path, mut actual) = (folder.to_owned(), Vec::new());
        let parts: Vec<&str> = relative.split('/').collect();
        for (depth, part) in parts.iter().enumerate() {
            let listing = self.of(&path);
            let is_last = depth + 1 == parts.len();
            let has = |name: &str| match is_last {
                true => listing.files.binary_search_by(|file| file.as_str().cmp(name)).is_ok(),
                false => listing.folders.iter().any(|folder| folder == name),
            };
            // A browser reads `%20` in an address as a space.
            let decoded = percent_encoding::percent_decode_str(part).decode_utf8_lossy();
            let found = [part, &*decoded].into_iter().find(|name| has(name)).map(|name| (name, *part));
            let other_case = || {
                listing
                    .by_loose_name
                    .get(&loose_name(part))
                    .filter(|name| has(name))
                    .map(|name| (name.as_str(), name.as_str()))
            };
            match found.or_else(other_case) {
                Some((name, spelling)) => {
                    path.push(name);
                    actual.push(spelling.to_owned());
                }
                None => {
                    let Some(near) = (suggest && is_last).then(|| listing.nearest(part)).flatten() else {
                        return Search::Absent;
                    };
                    actual.push(near.to_owned());
                    return Search::Near(actual.join("/"));
                }
            }
        }
        if actual == parts { Search::Exact(path) } else { Search::OtherCase(actual.join("/"), path) }
    }
}
