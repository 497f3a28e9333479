//! The folder that an export fills, with a file or a smaller folder for each record.

use super::dspace::archive::{DESCRIPTION, is_read_by_dspace};
use super::format::{Content, Part};
use super::protect::Protected;
use crate::base::batch::{Batch, IfTaken};
use crate::base::failure::{Result, fail};
use crate::base::file_names::Names;
use crate::base::progress::Progress;
use crate::base::text::{count, regex};
use crate::base::{contents, disk, paths, staging};
use crate::document::Document;
use foldhash::HashSet;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// Letters of an identifier kept in a file's name, well within what any disk allows.
const LONGEST_NAME: usize = 100;

/// An object that goes into an item.
struct ObjectCopy {
    original: PathBuf,
    target: PathBuf,
}

/// A folder that is being written. It stays as it was until [`Self::finish`] succeeds.
pub struct Folder<'a> {
    document: &'a Document,
    path: &'a Path,
    progress: &'a Progress,
    batch: Batch<'a>,
    /// Left to the end, when it is known how many bytes they come to and that no record is refused.
    copies: Vec<ObjectCopy>,
    /// The records', in lower case, since some disks ignore it.
    names: HashSet<String>,
    on_disk: Names,
    has_items: bool,
    protected: Protected<'a>,
    /// The real folders that hold the sheet and its objects.
    in_use: OnceCell<HashSet<PathBuf>>,
}

impl<'a> Folder<'a> {
    pub fn begin(document: &'a Document, path: &'a Path, progress: &'a Progress) -> Result<Self> {
        let (mut batch, mut on_disk) = (Batch::new(progress), Names::default());
        on_disk.claim(path)?;
        if path.exists() && !path.is_dir() {
            fail!("Could not create the folder {}: there is a file of that name.", path.display());
        }
        batch.create_folder(path)?;
        Ok(Self {
            document,
            path,
            progress,
            batch,
            copies: Vec::new(),
            names: HashSet::default(),
            on_disk,
            has_items: false,
            protected: Protected::of(document),
            in_use: OnceCell::new(),
        })
    }

    /// Where a name goes, unless it would lie beside one that differs only in capitals.
    fn place_for(&mut self, name: &str) -> Result<PathBuf> {
        let place = self.path.join(name);
        if !self.on_disk.spellings(&place).is_empty() {
            self.on_disk.claim(&place)?;
        }
        Ok(place)
    }

    /// A record's identifier where that makes a safe name that is not yet taken; otherwise its row's number is added.
    pub fn name_for(&mut self, id: &str, index: usize) -> String {
        let safe = |letter: char| if letter.is_ascii_alphanumeric() || letter == '-' { letter } else { '_' };
        let mut name: String = id.chars().take(LONGEST_NAME).map(safe).collect();

        // Windows reserves a few names.
        let is_reserved = regex!(r"(?i)^(_*|con|prn|aux|nul|com\d|lpt\d|.*row-\d+)$").is_match(&name);
        if is_reserved || self.names.contains(&name.to_lowercase()) {
            let dash = if name.is_empty() { "" } else { "-" };
            name = format!("{name}{dash}row-{}", index + 1);
        }
        self.names.insert(name.to_lowercase());
        name
    }

    pub fn write_file(&mut self, name: &str, text: &str) -> Result<()> {
        let file = self.place_for(name)?;
        if file.symlink_metadata().is_ok() {
            self.protected.check(&file)?;
        }
        self.batch.write(&file, text.as_bytes(), IfTaken::Replace)
    }

    /// Writes a record's own folder, over that of an earlier export if there is one.
    pub fn write_item(&mut self, name: &str, parts: &[Part]) -> Result<()> {
        let item = self.place_for(name)?;
        self.has_items = true;
        if !disk::entries(&item).is_empty() {
            self.clear_item(&item, parts)?;
        }

        for part in parts {
            let target = item.join(&part.name);
            match &part.content {
                Content::Text(text) => self.batch.write(&target, text.as_bytes(), IfTaken::Replace)?,
                Content::CopyOf(original) => self.copies.push(ObjectCopy { original: original.clone(), target }),
            }
        }
        Ok(())
    }

    /// Copies the objects, and puts everything in its place. Returns a warning of anything else in the folder.
    pub fn finish(mut self) -> Result<Option<String>> {
        if !self.copies.is_empty() {
            let bytes = self.copies.iter().map(|copy| contents::size(&copy.original)).sum();
            self.progress.begin("Copying objects", bytes);
        }
        for ObjectCopy { original, target } in &self.copies {
            self.batch.copy(original, target, IfTaken::Replace)?;
        }

        let strays = self.strays();
        self.batch.commit()?.keep();
        Ok(strays)
    }

    /// Removes the parts of an earlier export's description that will not be written again.
    fn clear_item(&mut self, item: &Path, parts: &[Part]) -> Result<()> {
        let holds_original =
            |part: &Part| matches!(&part.content, Content::CopyOf(original) if disk::is_within(original, item));
        let is_in_use = item.canonicalize().is_ok_and(|real| self.in_use().contains(&real));
        if is_in_use || parts.iter().any(holds_original) {
            fail!(
                "{} belongs to the collection, and an export never overwrites that. Choose another folder.",
                item.display()
            );
        }
        if !item.join(DESCRIPTION).is_file() {
            fail!("{} has files in it, and is not from an earlier export. Choose an empty folder.", item.display());
        }

        for file in disk::entries(item) {
            let name = paths::file_name(&file);
            if is_read_by_dspace(&name) && !parts.iter().any(|part| part.name == name) {
                self.batch.remove(&file)?;
            }
        }
        Ok(())
    }

    fn in_use(&self) -> &HashSet<PathBuf> {
        self.in_use.get_or_init(|| {
            let sheet = self.document.source().and_then(|sheet| sheet.canonicalize().ok());
            self.protected.objects().iter().chain(&sheet).filter_map(|file| Some(file.parent()?.to_owned())).collect()
        })
    }

    /// Warns of items left by an earlier export, which would be deposited along with these.
    fn strays(&self) -> Option<String> {
        let is_stray = |path: &PathBuf| {
            let name = paths::file_name(path);
            path.is_dir() && !self.names.contains(&name.to_lowercase()) && !staging::is_its_name(&name)
        };
        let strays: Vec<PathBuf> =
            disk::entries(self.path).into_iter().filter(|path| self.has_items && is_stray(path)).collect();
        let first = paths::file_name(strays.first()?);
        let (folder, others) = (paths::file_name(self.path), count(strays.len(), "other folder"));
        Some(format!("{folder} also holds {others}, beginning with “{first}”. DSpace takes each for an item."))
    }
}
