//! Writes an export that is one file.

use super::protect::protect;
use crate::base::disk;
use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::document::Document;
use std::io::{self, Write};
use std::path::Path;

/// Replaces none of the collection's own files, and nothing at all if `fill` fails or the job is cancelled.
pub fn write_file(
    document: &Document,
    path: &Path,
    progress: &Progress,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    protect(document, path)?;
    disk::clear_leftovers_beside(path);
    let staged = disk::stage(path, |out| fill(&mut UntilCancelled { out, progress }))?;
    progress.advance(0)?;
    staged.replace()
}

/// A writer that fails once its job has been cancelled.
struct UntilCancelled<'a> {
    out: &'a mut dyn Write,
    progress: &'a Progress,
}

impl Write for UntilCancelled<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.progress.advance(0).map_err(io::Error::other)?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
