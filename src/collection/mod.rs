//! The folder around a sheet: its site configuration, and the files that cells name.

pub mod config;
mod create;
mod damage;
mod data_files;
mod listing;
mod locate;
pub mod media_type;
mod site;
mod templates;

pub use create::{NewCollection, sample};
pub use damage::Damage;
pub use data_files::DataFaultKind;
pub use listing::loose_name;
pub use locate::{Located, is_sheet, locate, wrong_key};
pub use site::Standing;

use crate::base::paths;
use crate::profile::FileKind;
use config::Config;
use listing::{Listings, Search};
use std::path::{Path, PathBuf};

pub struct Collection {
    /// The site's folder, or else the folder of the sheet.
    pub root: PathBuf,
    pub config: Config,
    pub is_site: bool,
    /// Where objects may be, in the order that they are looked for.
    folders: Vec<PathBuf>,
    chosen: bool,
    listings: Listings,
    sheet: Option<PathBuf>,
    survey: site::Survey,
}

/// What a cell that names a file leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resolved {
    Found(PathBuf),
    Remote,
    /// The file is there under this spelling of the cell.
    WrongCase {
        cell: String,
        path: PathBuf,
    },
    /// The file is there, but not where the site would look.
    Misplaced {
        cell: String,
        path: PathBuf,
    },
    /// With the cell as it would be for the nearest name, when one was asked for.
    Missing {
        nearest: Option<String>,
    },
}

impl Resolved {
    pub fn path(self) -> Option<PathBuf> {
        match self {
            Self::Found(path) | Self::WrongCase { path, .. } | Self::Misplaced { path, .. } => Some(path),
            _ => None,
        }
    }
}

pub fn is_remote(cell: &str) -> bool {
    let scheme = cell.bytes().take_while(u8::is_ascii_alphabetic).count();
    cell.starts_with("//") || cell[scheme..].starts_with("://")
}

/// The rest of a path that leads through a folder called `objects`.
pub fn within_objects(cell: &str) -> Option<&str> {
    let (before, rest) = cell.split_once("objects/")?;
    (before.is_empty() || before.ends_with('/')).then_some(rest)
}

fn slashed(relative: &Path) -> String {
    relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Collection {
    pub fn around(sheet: &Path, objects: Option<&Path>) -> Self {
        let sheet = paths::absolute(sheet);
        let beside = paths::parent(&sheet);
        let root = locate::root_of(&sheet).to_owned();
        let mut folders = match objects {
            Some(objects) => vec![paths::absolute(objects)],
            None => vec![root.join("objects"), beside.join("objects"), beside.to_owned()],
        };
        folders.dedup();
        let is_site = root.join(config::FILE_NAME).is_file();
        Self {
            config: Config::read(&root),
            is_site,
            root,
            folders,
            chosen: objects.is_some(),
            listings: Listings::default(),
            survey: site::Survey::default(),
            sheet: Some(sheet),
        }
    }

    /// For a sheet that has never been saved.
    pub fn nowhere(objects: Option<&Path>) -> Self {
        let folders = objects.into_iter().map(paths::absolute).collect();
        Self {
            root: PathBuf::new(),
            config: Config::default(),
            is_site: false,
            folders,
            chosen: true,
            sheet: None,
            survey: site::Survey::default(),
            listings: Listings::default(),
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        Some(self.root.as_path()).filter(|root| !root.as_os_str().is_empty())
    }

    /// The folder that holds the objects, if there are any to be found.
    pub fn objects(&self) -> Option<&Path> {
        let holds_objects = |folder: &&PathBuf| {
            let listing = self.listings.of(folder);
            if self.chosen || folder.ends_with("objects") { listing.exists } else { listing.has_media }
        };
        self.folders.iter().find(holds_objects).map(PathBuf::as_path)
    }

    /// Where new objects go.
    pub fn objects_or_default(&self) -> Option<PathBuf> {
        self.objects().or(self.folders.first().map(PathBuf::as_path)).map(Path::to_owned)
    }

    /// The folders whose contents the findings depend on.
    pub fn watched(&self) -> Vec<PathBuf> {
        self.listings.folders()
    }

    /// The files directly in the folder of objects that could be a record's object.
    pub fn object_files(&self) -> Vec<PathBuf> {
        let Some(folder) = self.objects() else { return Vec::new() };
        let listing = self.listings.of(folder);
        let is_object = |name: &&String| !name.starts_with('.') && media_type::is_object(name);
        listing.files.iter().filter(is_object).map(|name| folder.join(name)).collect()
    }

    pub fn sheet_name(&self) -> String {
        self.sheet.as_deref().map(paths::file_name).unwrap_or_default()
    }

    /// Whether a cell leads into the folder of objects, and there is no such folder.
    pub fn lacks_folder_for(&self, cell: &str, kind: FileKind) -> bool {
        let is_inside = kind == FileKind::Name && !cell.contains('/') || within_objects(cell).is_some();
        is_inside && self.objects().is_none()
    }

    /// Whether Jekyll takes a text file for a page.
    pub fn has_front_matter(&self, path: &Path) -> bool {
        self.listings.has_front_matter(path)
    }

    /// The file in `folder` that has this name, whatever its capitals.
    pub fn file_in(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        match self.listings.search(folder, name, false) {
            Search::Exact(path) | Search::OtherCase(_, path) => Some(path),
            Search::Near(_) | Search::Absent => None,
        }
    }

    /// Finds a file by its path from the site's folder, wherever the objects are kept.
    pub fn resolve_in_site(&self, path: &str) -> Resolved {
        match self.listings.search(&self.root, path.trim_start_matches('/'), false) {
            Search::Exact(path) => Resolved::Found(path),
            Search::OtherCase(cell, path) => Resolved::WrongCase { cell, path },
            Search::Near(_) | Search::Absent if self.chosen => self.resolve(path, FileKind::Path, false),
            Search::Near(_) | Search::Absent => Resolved::Missing { nearest: None },
        }
    }

    pub fn content_type(&self, path: &Path) -> Option<&'static str> {
        self.listings.content_type(path)
    }

    pub fn damage(&self, path: &Path) -> Option<Damage> {
        self.listings.damage(path)
    }

    /// Finds the file that a cell names, in exact case on every system.
    pub fn resolve(&self, cell: &str, kind: FileKind, suggest: bool) -> Resolved {
        if is_remote(cell) {
            return Resolved::Remote;
        }
        let outcome = self.resolve_as_written(cell, kind, suggest);
        if !suggest || !matches!(outcome, Resolved::Missing { .. }) || !cell.contains('\\') {
            return outcome;
        }
        // A path copied from Windows has backslashes, which a site cannot follow.
        let slashed = cell.replace('\\', "/");
        match self.resolve_as_written(&slashed, kind, false) {
            Resolved::Found(_) => Resolved::Missing { nearest: Some(slashed) },
            Resolved::WrongCase { cell, .. } | Resolved::Misplaced { cell, .. } => {
                Resolved::Missing { nearest: Some(cell) }
            }
            Resolved::Remote | Resolved::Missing { .. } => outcome,
        }
    }

    fn resolve_as_written(&self, cell: &str, kind: FileKind, suggest: bool) -> Resolved {
        let baseurl = self.config.baseurl.trim_end_matches('/');
        let under_baseurl = cell.strip_prefix(baseurl).filter(|rest| !baseurl.is_empty() && rest.starts_with('/'));
        let from_root = under_baseurl.unwrap_or(cell).trim_start_matches("./").trim_start_matches('/');
        let in_objects = within_objects(cell).unwrap_or(from_root);
        let root = (!self.chosen).then_some((self.root.as_path(), from_root, true));
        let bare = kind == FileKind::Name && !cell.contains('/');
        let places = root
            .filter(|_| !bare)
            .into_iter()
            .chain(self.folders.iter().map(|folder| (folder.as_path(), in_objects, false)));
        let mut outcome = Resolved::Missing { nearest: None };
        for (folder, relative, at_root) in places {
            let respelt = |actual: &str| format!("{}{actual}", &cell[..cell.len() - relative.len()]);
            let (actual, path) =
                match self.listings.search(folder, relative, suggest && outcome == Resolved::Missing { nearest: None })
                {
                    Search::Exact(path) => (relative.to_owned(), path),
                    Search::OtherCase(actual, path) => (actual, path),
                    Search::Near(actual) => {
                        outcome = Resolved::Missing { nearest: Some(respelt(&actual)) };
                        continue;
                    }
                    Search::Absent => continue,
                };
            let misplaced = match kind {
                _ if !self.is_site || self.chosen || bare => false,
                FileKind::SitePath => !at_root || !baseurl.is_empty() && under_baseurl.is_none(),
                FileKind::Name => !at_root || cell.starts_with('/') && !baseurl.is_empty() && under_baseurl.is_none(),
                _ => !at_root || under_baseurl.is_some(),
            };
            return match self.cell_for(&path, kind).filter(|_| misplaced) {
                Some(cell) => Resolved::Misplaced { cell, path },
                None if actual != relative => Resolved::WrongCase { cell: respelt(&actual), path },
                None => Resolved::Found(path),
            };
        }
        outcome
    }

    /// How a cell of this kind names a file of the collection.
    pub fn cell_for(&self, path: &Path, kind: FileKind) -> Option<String> {
        match self.objects_or_default().and_then(|objects| path.strip_prefix(objects).ok().map(slashed)) {
            Some(relative) => Some(self.cell_for_object(&relative, kind)),
            None => Some(self.cell_for_path(&self.path_in_site(path)?, kind)),
        }
    }

    /// The same, for a path within the folder of objects.
    pub fn cell_for_object(&self, relative: &str, kind: FileKind) -> String {
        if kind == FileKind::Name && !relative.contains('/') {
            return relative.to_owned();
        }
        self.cell_for_path(&format!("objects/{relative}"), kind)
    }

    fn cell_for_path(&self, from_root: &str, kind: FileKind) -> String {
        match kind {
            FileKind::Name => from_root.to_owned(),
            FileKind::SitePath => format!("{}/{from_root}", self.config.baseurl.trim_end_matches('/')),
            _ => format!("/{from_root}"),
        }
    }
}
