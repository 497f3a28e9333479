//! Indexes a publisher's download in bounded memory: read facts, sort them, join them, write the index.

mod entities;
mod format;
mod join;
mod json;
mod lines;
mod sorter;
mod sources;

use crate::base::failure::{Doing, Failure, Result, fail};
use crate::base::progress::Progress;
use crate::base::{disk, paths};
use std::path::Path;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imported {
    pub headings: usize,
    pub variants: usize,
    pub skipped: lines::Skipped,
}

pub fn import(source: &Path, target: &Path, progress: &Progress) -> Result<Imported> {
    let file = std::fs::File::open(source).doing("read", source)?;
    let metadata = file.metadata().doing("read", source)?;
    if !metadata.is_file() {
        fail!("Could not import {}: it is not a file.", source.display());
    }
    let scratch = paths::parent(target);
    let explain = |error: std::io::Error| match progress.advance(0) {
        Err(cancelled) => cancelled,
        Ok(()) => Failure::io("import", source, &error),
    };
    progress.begin("Reading", metadata.len());
    let mut facts = join::Facts::new(scratch);
    sources::read(file, &paths::file_name(source), progress, &mut facts).map_err(explain)?;
    let (members, imported) = facts.join(progress).map_err(explain)?;
    if imported.headings + imported.variants == 0 {
        fail!("No terms were found in {}. Placard reads SKOS and MADS labels, plain lists and CSV.", source.display());
    }
    progress.begin("Writing the index", members.count);
    let written = disk::write_with(target, |out| {
        out.write_all(super::authority::MAGIC)?;
        let mut set = fst::SetBuilder::new(out).map_err(std::io::Error::other)?;
        members.drain(|member| {
            progress.advance(1).map_err(std::io::Error::other)?;
            set.insert(member).map_err(std::io::Error::other)
        })?;
        set.finish().map_err(std::io::Error::other)
    });
    written.map_err(|failure| progress.advance(0).err().unwrap_or(failure))?;
    Ok(imported)
}
