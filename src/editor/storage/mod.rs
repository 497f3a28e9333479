//! Every sequence that changes the user's sheet, profile or objects. Before any state is replaced, it is kept.
//!
//! What only makes new files from them, such as an export or a thumbnail, is written by its own part of Placard.
//!
//! A [`Store`] ties a document to its file and its journal. It hands out slow work as a value that owns all that it
//! needs, so that any thread can run it. Nothing here asks a question.

mod baseline;
mod bringing;
mod copier;
mod copying;
mod disk_check;
pub(super) mod git;
mod journal;
mod leftovers;
mod profile_file;
mod reload;
mod rename_log;
mod renames;
mod save;
mod store;
mod versions;
mod watcher;

pub use baseline::{Baseline, Comparison, read_source};
pub(crate) use bringing::{bring_in, newcomers};
pub use copier::Added;
pub use copying::{copy_in, copy_one};
pub use disk_check::{Incoming, OnDisk, Sides, Timing};
pub use journal::{ProfileWork, Recoverable};
pub use leftovers::{clear_home_leftovers, clear_leftovers};
pub(crate) use profile_file::{holds_another_profile, write_profile};
pub use reload::{Merging, Reloaded, Resolution};
pub use rename_log::{RenameLog, finish_interrupted_renames};
pub use renames::Renamed;
pub use save::{SaveError, Saved, Target};
pub(crate) use save::{refuse_workbook, write_sheet};
pub use store::{Store, Update};
pub(super) use versions::replacement_by;
pub use versions::{Version, Versions};
pub(super) use watcher::Watcher;
