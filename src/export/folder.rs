//! The folder that an export fills, with a file or a smaller folder for each record.

use super::dspace::archive::{DESCRIPTION, is_read_by_dspace};
use super::format::{Content, Part};
use super::protect;
use crate::base::failure::{Doing, Result, fail};
use crate::base::text::{count, regex};
use crate::base::{disk, file_names, paths};
use crate::document::Document;
use crate::edits::objects;
use foldhash::HashSet;
use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};

/// Letters of an identifier kept in a file's name, well within what any disk allows.
const LONGEST_NAME: usize = 100;

/// A folder that is being written.
pub struct Folder<'a> {
    document: &'a Document,
    path: &'a Path,
    /// In lower case, since some disks ignore it.
    names: HashSet<String>,
    /// The same, of what the folder held before.
    earlier: HashSet<String>,
    has_items: bool,
    /// The real folders that hold the sheet and its objects.
    in_use: OnceCell<HashSet<PathBuf>>,
}

impl<'a> Folder<'a> {
    pub fn create(document: &'a Document, path: &'a Path) -> Result<Self> {
        disk::create_folder(path)?;
        let earlier = disk::entries(path).iter().map(|entry| paths::file_name(entry).to_lowercase()).collect();
        Ok(Self { document, path, names: HashSet::default(), earlier, has_items: false, in_use: OnceCell::new() })
    }

    /// Where a name goes, unless it would lie beside one that differs only in capitals.
    fn place_for(&self, name: &str) -> Result<PathBuf> {
        let place = self.path.join(name);
        if self.earlier.contains(&name.to_lowercase()) {
            file_names::check_new(&place)?;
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

    pub fn write_file(&self, name: &str, text: &str) -> Result<()> {
        let file = self.place_for(name)?;
        if file.symlink_metadata().is_ok() {
            protect(self.document, &file)?;
            fs::remove_file(&file).doing("replace", &file)?;
        }
        fs::write(&file, text).doing("write", &file)
    }

    /// Writes a record's own folder, over that of an earlier export if there is one.
    pub fn write_item(&mut self, name: &str, parts: &[Part]) -> Result<()> {
        let item = self.place_for(name)?;
        self.has_items = true;
        if !disk::entries(&item).is_empty() {
            self.clear_item(&item, parts)?;
        }
        fs::create_dir_all(&item).doing("create the folder", &item)?;

        for part in parts {
            let file = item.join(&part.name);
            match &part.content {
                Content::Text(text) => fs::write(&file, text).doing("write", &file)?,
                Content::CopyOf(original) => {
                    // Unlike `fs::copy`, this does not make the copy of a read-only master read-only.
                    let mut original = fs::File::open(original).doing("read", original)?;
                    let copied =
                        fs::File::create_new(&file).and_then(|mut copy| std::io::copy(&mut original, &mut copy));
                    copied.doing("write", &file)?;
                }
            }
        }
        Ok(())
    }

    /// Removes an earlier export's description, and the files that are about to be written again.
    fn clear_item(&self, item: &Path, parts: &[Part]) -> Result<()> {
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
            if is_read_by_dspace(&name) || parts.iter().any(|part| part.name == name) {
                fs::remove_file(&file).doing("replace", &file)?;
            }
        }
        Ok(())
    }

    fn in_use(&self) -> &HashSet<PathBuf> {
        self.in_use.get_or_init(|| {
            let mut files = objects::named_objects(self.document);
            files.extend(self.document.source().map(Path::to_owned));
            files.iter().filter_map(|file| Some(file.canonicalize().ok()?.parent()?.to_owned())).collect()
        })
    }

    /// Warns of items left by an earlier export, which would be deposited along with these.
    pub fn strays(&self) -> Option<String> {
        let is_stray = |path: &PathBuf| path.is_dir() && !self.names.contains(&paths::file_name(path).to_lowercase());
        let strays: Vec<PathBuf> =
            disk::entries(self.path).into_iter().filter(|path| self.has_items && is_stray(path)).collect();
        let first = paths::file_name(strays.first()?);
        let (folder, others) = (paths::file_name(self.path), count(strays.len(), "other folder"));
        Some(format!("{folder} also holds {others}, beginning with “{first}”. DSpace takes each for an item."))
    }
}
