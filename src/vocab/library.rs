//! Finds a vocabulary by name: the collection's own copy, then an imported one, then a shipped one.

use super::publishers::{AUTHORITIES, published};
use super::{Authority, TermList, Vocabulary};
use crate::base::failure::{Result, fail};
use crate::base::home::Home;
use crate::base::staged_file::Displaced;
use crate::base::sync::lock;
use crate::base::{disk, file_names, limits, paths, text};
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

static LISTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/vocabularies/lists");
/// Made by `build.rs`.
static LCSH: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/lcsh.fst"));

/// Jekyll leaves a folder that begins with `_` out of the site.
const OWN_FOLDER: &str = "_vocabularies";
/// A list that changes while a term is being added is read again. More changes than this are no coincidence.
const TRIES_TO_ADD: usize = 3;

pub(super) fn authority_title(name: &str) -> String {
    published(name).map_or_else(|| format!("the vocabulary “{name}”"), |known| known.title.to_owned())
}

pub fn shipped_names() -> Vec<&'static str> {
    let lists = LISTS.files().filter_map(|file| file.path().file_stem()?.to_str());
    lists.chain(AUTHORITIES.iter().map(|known| known.name)).chain(["places"]).collect()
}

/// A name becomes a file name, so it may not hold a path.
pub fn check_name(name: &str) -> Result<()> {
    if !text::regex!("^[A-Za-z0-9][A-Za-z0-9_-]{0,79}$").is_match(name) {
        fail!("“{name}” cannot name a vocabulary. Use letters, digits and hyphens, as in local-subjects.");
    }
    Ok(())
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Entry {
    pub name: String,
    pub title: String,
    pub source: &'static str,
    pub labels: usize,
}

impl Entry {
    pub fn can_be_removed(&self) -> bool {
        matches!(self.source, "imported" | "damaged")
    }
}

/// A term that is now in one of the collection's own lists.
#[derive(Debug)]
pub struct TermAdded {
    pub path: PathBuf,
    /// Where a change was kept that something else made to the list too late to be noticed.
    pub displaced: Option<PathBuf>,
}

pub struct Library {
    home: Home,
    collection: Option<PathBuf>,
    opened: Mutex<foldhash::HashMap<String, Arc<Vocabulary>>>,
}

impl Library {
    pub fn new(home: &Home, collection: Option<&Path>) -> Self {
        Self { home: home.clone(), collection: collection.map(Path::to_owned), opened: Mutex::default() }
    }

    pub(super) fn imported_path(&self, name: &str) -> PathBuf {
        self.home.path("vocabularies").join(format!("{name}.fst"))
    }

    pub fn own_folder(&self) -> Option<PathBuf> {
        Some(self.collection.as_ref()?.join(OWN_FOLDER))
    }

    fn own_path(&self, name: &str) -> Option<PathBuf> {
        Some(self.own_folder()?.join(format!("{name}.txt")))
    }

    pub fn own_copy(&self, name: &str) -> Option<TermList> {
        let bytes = disk::read(&self.own_path(name)?, limits::PROFILE_BYTES).ok()?;
        Some(TermList::parse(name, &crate::sheet::encoding::decode_text(bytes).ok()?))
    }

    pub fn get(&self, name: &str) -> Arc<Vocabulary> {
        lock(&self.opened).entry(name.to_owned()).or_insert_with(|| Arc::new(self.open(name))).clone()
    }

    fn open(&self, name: &str) -> Vocabulary {
        let name = &name.to_lowercase();
        let missing = |cause| Vocabulary::Missing { name: name.clone(), cause };
        if check_name(name).is_err() {
            return missing(None);
        }
        if let Some(list) = self.own_copy(name) {
            return Vocabulary::List(list);
        }
        let imported = self.imported_path(name);
        let authority = match LISTS.get_file(format!("{name}.txt")).and_then(|file| file.contents_utf8()) {
            Some(source) => return Vocabulary::List(TermList::parse(name, source)),
            None if imported.is_file() => Authority::open(name, &imported),
            None if name == "lcsh" => Authority::shipped(name, LCSH),
            None if name == "places" => return Vocabulary::Places,
            None => return missing(None),
        };
        authority.map_or_else(|failure| missing(Some(failure.0)), Vocabulary::Authority)
    }

    /// The names of the collection's own lists, and of the imported vocabularies.
    fn added(&self) -> (Vec<String>, Vec<String>) {
        let stems = |folder: Option<PathBuf>, extension: &str| {
            let files = folder
                .iter()
                .flat_map(|folder| disk::entries(folder))
                .filter(|path| paths::extension(path) == extension);
            files.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()
        };
        (stems(self.own_folder(), "txt"), stems(Some(self.home.path("vocabularies")), "fst"))
    }

    pub fn names(&self) -> std::collections::BTreeSet<String> {
        let (own, imported) = self.added();
        shipped_names().into_iter().map(str::to_owned).chain(own).chain(imported).collect()
    }

    pub fn entries(&self) -> Vec<Entry> {
        // An index that was replaced while in use can go by now.
        disk::sweep(&self.home.path("vocabularies"));
        let (own, imported) = self.added();
        let describe = |name: String| {
            let vocabulary = self.get(&name);
            let source = match &*vocabulary {
                Vocabulary::List(_) if own.contains(&name) => "collection",
                Vocabulary::Authority(_) if imported.contains(&name) => "imported",
                Vocabulary::Missing { cause: Some(_), .. } => "damaged",
                Vocabulary::Missing { cause: None, .. } => "not installed",
                _ => "shipped",
            };
            Entry { title: text::capitalise(&vocabulary.title()), name, source, labels: vocabulary.labels() }
        };
        self.names().into_iter().map(describe).collect()
    }

    /// Where an import of this name is stored.
    pub(super) fn import_target(&self, name: &str) -> Result<PathBuf> {
        check_name(name)?;
        let name = name.to_lowercase();
        if LISTS.get_file(format!("{name}.txt")).is_some() {
            fail!("“{name}” is the name of a list that comes with Placard. Choose another name.");
        }
        let target = self.imported_path(&name);
        if file_names::check(&name).is_err() && !disk::entries(paths::parent(&target)).contains(&target) {
            fail!("“{name}” cannot name a vocabulary, because Windows keeps it for its own use. Choose another name.");
        }
        self.home.folder("vocabularies")?;
        Ok(target)
    }

    /// Adds a term to the collection's own copy of a list, making that copy if there is none.
    pub fn add_term(&self, list: &TermList, term: &str) -> Result<TermAdded> {
        check_name(&list.name)?;
        let (Some(root), Some(path)) = (&self.collection, self.own_path(&list.name)) else {
            fail!("Save the sheet first, so that the list has a folder to live in.");
        };
        if !disk::is_within(&path, root) {
            fail!("{} leads outside the collection, so Placard will not write there.", path.display());
        }
        disk::create_folder(paths::parent(&path))?;

        for _ in 0..TRIES_TO_ADD {
            // A list that cannot be read is not replaced.
            let old = disk::read_if_there(&path, limits::PROFILE_BYTES)?;
            let text = old.clone().map(crate::sheet::encoding::decode_text).transpose()?;
            let own = text.map(|text| TermList::parse(&list.name, &text));
            let new = own.as_ref().unwrap_or(list).source_with(term);

            let staged = disk::stage(&path, |out| out.write_all(new.as_bytes()))?;
            if disk::read_if_there(&path, limits::PROFILE_BYTES)? == old {
                let displaced = staged.swap(old.as_deref())?.map(Displaced::keep_beside);
                return Ok(TermAdded { path, displaced });
            }
        }
        fail!("Something else keeps changing {}, so it was not overwritten. Try again.", path.display())
    }
}
