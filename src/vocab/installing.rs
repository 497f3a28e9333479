//! Puts an authority on this computer, from a file or a download, and takes it off again.

use super::import::{Imported, import};
use super::{Authority, Library, Offer, check_name};
use crate::base::failure::{Doing, Result, fail};
use crate::base::home::Home;
use crate::base::progress::Progress;
use crate::base::staging::Staging;
use crate::base::text::{count, thousands};
use crate::base::{disk, leftovers, paths};
use crate::net::Resumable;
use std::path::{Path, PathBuf};

/// A vocabulary with fewer labels is quickly imported again.
const LARGE: usize = 1000;
/// No new release of a vocabulary is this many times smaller than the last.
const FAR_SMALLER: usize = 4;

/// Where a vocabulary is to come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    Download(Offer),
}

/// A vocabulary that the user has asked to have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Installation {
    pub name: String,
    pub origin: Origin,
    /// The user has agreed that it may replace a far larger one.
    pub may_shrink: bool,
}

pub enum Installed {
    Done(Imported),
    /// Nothing has changed, since it would replace a far larger one. `warning` gives both sizes.
    NeedsConsent {
        warning: String,
    },
}

impl Installation {
    pub fn new(name: &str, origin: Origin) -> Self {
        Self { name: name.to_lowercase(), origin, may_shrink: false }
    }

    pub fn run(&self, home: &Home, progress: &Progress) -> Result<Installed> {
        let library = Library::new(home, None);
        let target = library.import_target(&self.name)?;
        let old_labels = library.get(&self.name).labels();
        drop(library);

        let folder = paths::parent(&target);
        leftovers::clear(folder);
        let mut staging = Staging::within(folder).doing("write in", folder)?;
        let draft = staging.new_path();
        let imported = self.index(home, &draft, progress)?;

        let labels = Authority::open(&self.name, &draft)?.labels();
        let shrinks = is_far_smaller(labels, old_labels);
        if shrinks && !self.may_shrink {
            let warning = format!(
                "This file has {}, and would take the place of the {} that “{}” has now. Removing it brings those back.",
                count(labels, "label"),
                thousands(old_labels),
                self.name
            );
            return Ok(Installed::NeedsConsent { warning });
        }

        let earlier = earlier_path(&target);
        if shrinks && target.is_file() {
            disk::move_over_mapped(&target, &earlier).doing("keep", &target)?;
        }
        disk::move_over_mapped(&draft, &target).doing("save", &target)?;

        let is_outgrown = Authority::open(&self.name, &earlier).is_ok_and(|old| !is_far_smaller(labels, old.labels()));
        if is_outgrown {
            disk::remove_mapped(&earlier).doing("remove", &earlier)?;
        }
        Ok(Installed::Done(imported))
    }

    fn index(&self, home: &Home, draft: &Path, progress: &Progress) -> Result<Imported> {
        let offer = match &self.origin {
            Origin::File(source) => return import(source, draft, progress),
            Origin::Download(offer) => offer,
        };
        let folder = home.folder(&download_folder(offer.name))?;
        let file = folder.join(offer.file_name);
        Resumable { address: &offer.address, target: &file }.fetch(progress)?;

        let imported = import(&file, draft, progress);
        // After Cancel the download is kept, so that it need not be fetched again.
        if imported.is_ok() || !progress.is_cancelled() {
            std::fs::remove_dir_all(&folder).doing("remove", &folder)?;
        }
        imported
    }
}

fn is_far_smaller(labels: usize, old_labels: usize) -> bool {
    old_labels >= LARGE && labels * FAR_SMALLER < old_labels
}

/// Where an index waits while a far smaller one has its place.
fn earlier_path(index: &Path) -> PathBuf {
    index.with_extension("earlier")
}

fn download_folder(name: &str) -> String {
    format!("downloads/{name}")
}

/// Removes an imported vocabulary and any unfinished download of it, and says what is left.
pub fn remove(home: &Home, name: &str) -> Result<String> {
    check_name(name)?;
    let name = name.to_lowercase();
    let library = Library::new(home, None);
    let (index, download) = (library.imported_path(&name), home.path(&download_folder(&name)));

    let had_download = download.is_dir();
    if had_download {
        std::fs::remove_dir_all(&download).doing("remove", &download)?;
    }

    let earlier = earlier_path(&index);
    if earlier.is_file() {
        disk::move_over_mapped(&earlier, &index).doing("restore", &earlier)?;
        return Ok(format!("Removed “{name}”. The larger one that it replaced is back."));
    }
    if index.is_file() {
        disk::remove_mapped(&index).doing("remove", &index)?;
        let left = if library.get(&name).labels() > 0 { " The one that comes with Placard is back." } else { "" };
        return Ok(format!("Removed “{name}”.{left}"));
    }

    if had_download {
        return Ok(format!("Removed the unfinished download of “{name}”."));
    }
    if library.get(&name).labels() > 0 {
        fail!("“{name}” comes with Placard, and cannot be removed.");
    }
    fail!("No vocabulary has been imported as “{name}”. “placard vocab list” shows those that have.")
}
