//! Notices when the sheet, the profile or the folders of objects change on disk.
//!
//! It looks at intervals rather than asking the system to tell it, which network and synced folders often fail to do.

use crate::base::disk::{self, Stamp};
use crate::base::sync::lock;
use crate::document::{Document, ProfileChoice};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

/// Some files and folders as they were when last seen, and whether any has changed since that was last asked.
#[derive(Clone, Default, PartialEq)]
struct Watched {
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    has_changed: bool,
}

impl Watched {
    fn as_they_are(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let stamped = |path: PathBuf| {
            let stamp = disk::stamp(&path);
            (path, stamp)
        };
        Self { stamps: paths.into_iter().map(stamped).collect(), has_changed: false }
    }
}

pub struct Watcher {
    sheet: Arc<Mutex<Watched>>,
    surroundings: Arc<Mutex<Watched>>,
}

impl Watcher {
    pub fn new(interval: Option<Duration>, wake: impl Fn() + Send + 'static) -> Self {
        let watcher = Self { sheet: Arc::default(), surroundings: Arc::default() };
        let groups = [&watcher.sheet, &watcher.surroundings].map(Arc::downgrade);
        if let Some(interval) = interval {
            std::thread::spawn(move || keep_watch(&groups, interval, wake));
        }
        watcher
    }

    /// The file may have changed since it was read, so it is looked at once more in any case.
    pub fn watch_sheet(&self, document: &Document) {
        let unseen = document.source().map(|path| (path.to_owned(), None));
        *lock(&self.sheet) = Watched { stamps: unseen.into_iter().collect(), has_changed: false };
    }

    /// Takes the profile and the folders as they now are.
    pub fn watch_surroundings(&self, document: &Document) {
        let around = &document.schema().around;
        let mut paths = around.collection.watched();
        if let Some(root) = around.collection.folder() {
            paths.push(root.join(crate::profile::FILE_NAME));
            paths.extend(crate::collection::config::files(root));
            paths.extend(around.collection.data_faults().iter().map(|fault| root.join(&fault.file)));
        }
        if let ProfileChoice::File(path) = document.profile_choice() {
            paths.push(path);
        }
        if let Some(folder) = around.library.own_folder() {
            paths.extend(disk::entries(&folder));
            paths.push(folder);
        }
        *lock(&self.surroundings) = Watched::as_they_are(paths);
    }

    /// True once for each change.
    pub fn sheet_has_changed(&self) -> bool {
        std::mem::take(&mut lock(&self.sheet).has_changed)
    }

    /// True once for each change.
    pub fn surroundings_have_changed(&self) -> bool {
        std::mem::take(&mut lock(&self.surroundings).has_changed)
    }
}

/// Ends when the watcher has been dropped.
fn keep_watch(groups: &[Weak<Mutex<Watched>>], interval: Duration, wake: impl Fn()) {
    loop {
        for group in groups {
            let Some(group) = group.upgrade() else { return };
            // The lock is not held over the disk, which may be slow.
            let before = lock(&group).stamps.clone();
            let now = Watched::as_they_are(before.iter().map(|(path, _)| path.clone()));

            let mut watched = lock(&group);
            if now.stamps != before && watched.stamps == before {
                *watched = Watched { has_changed: true, ..now };
                wake();
            }
        }
        std::thread::sleep(interval);
    }
}
