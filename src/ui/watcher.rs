//! Notices when the sheet, the profile or the folders of objects change on disk.
//!
//! It looks once a second rather than asking the system to tell it, which network and synced folders often fail to do.

use super::tasks::Waker;
use crate::disk;
use crate::document::{Document, ProfileChoice};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Changes {
    pub sheet: bool,
    pub surroundings: bool,
}

#[derive(Default)]
struct Watched {
    /// The sheet comes first.
    stamps: Vec<(PathBuf, Option<(u64, SystemTime)>)>,
    changes: Changes,
}

pub struct Watcher(Arc<Mutex<Watched>>);

impl Watcher {
    pub fn new(waker: Waker) -> Self {
        let watched = Arc::new(Mutex::new(Watched::default()));
        let shared = Arc::downgrade(&watched);
        std::thread::spawn(move || {
            while let Some(watched) = shared.upgrade() {
                let before = crate::lock(&watched).stamps.clone();
                let now: Vec<_> = before.iter().map(|(path, _)| (path.clone(), disk::stamp(path))).collect();
                let mut current = crate::lock(&watched);
                if now != before && current.stamps == before {
                    current.changes.sheet |= now[0] != before[0];
                    current.changes.surroundings |= now[1..] != before[1..];
                    current.stamps = now;
                    waker.wake();
                }
                drop(current);
                std::thread::sleep(Duration::from_secs(1));
            }
        });
        Self(watched)
    }

    /// Takes the folders as they now are. The sheet's own stamp is taken afresh only if `sheet_too`.
    pub fn watch(&self, document: &Document, sheet_too: bool) {
        let (around, collection) = (&document.schema().around, document.schema().collection());
        let own = collection.folder().into_iter().flat_map(|root| {
            [crate::profile::FILE_NAME, crate::collection::config::FILE_NAME].map(|name| root.join(name))
        });
        let profile = if let ProfileChoice::File(path) = document.profile_choice() { Some(path) } else { None };
        let lists = around
            .library
            .own_folder()
            .into_iter()
            .flat_map(|folder| disk::entries(&folder).into_iter().chain([folder]));
        let paths = std::iter::once(document.source().unwrap_or("".as_ref()).to_owned())
            .chain(own)
            .chain(profile)
            .chain(lists)
            .chain(collection.watched());
        let mut stamps: Vec<_> =
            paths.map(|path| (disk::stamp(&path), path)).map(|(stamp, path)| (path, stamp)).collect();
        let mut watched = crate::lock(&self.0);
        if let Some(old) = watched.stamps.first().filter(|_| !sheet_too) {
            stamps[0] = old.clone();
        }
        watched.stamps = stamps;
    }

    pub fn take(&self) -> Changes {
        std::mem::take(&mut crate::lock(&self.0).changes)
    }
}
