//! The recovery journal: the sheet as it was opened, and everything done to it since.
//!
//! One file: a line of JSON (the heading), the sheet's bytes, a line feed, and one [`Entry`] a line.
//! The process that writes it holds a lock on it, which is how a dead one's journal is told apart.

mod format;
mod handle;
mod recovery;
mod writer;

pub(super) use format::Entry;
pub use format::ProfileWork;
pub(super) use handle::Journal;
pub use recovery::Recoverable;
pub(super) use recovery::Replay;
