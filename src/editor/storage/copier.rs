//! Finds each object a name in its new folder and copies it there, as one act that can be taken back.

use crate::base::batch::{Batch, IfTaken, Made};
use crate::base::failure::Result;
use crate::base::file_names::{self, Names};
use crate::base::progress::Progress;
use crate::base::{contents, paths};
use foldhash::HashMap;
use std::path::{Path, PathBuf};

/// Objects that are now in the collection. Dropping it without [`Self::keep`] removes the files and folders that were
/// made for them, and no others.
#[derive(Debug)]
#[must_use = "dropping it removes the copies"]
pub struct Added {
    paths: Vec<PathBuf>,
    made: Made,
}

impl Added {
    /// Where each object is, in the order that they were given, whether it was copied or was there already.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Does not touch the disk.
    pub fn keep(self) -> Vec<PathBuf> {
        self.made.keep();
        self.paths
    }
}

/// The files that have one name or its numbered forms: `scan.jpg`, `scan_2.jpg` and so on.
#[derive(Default)]
struct Namesakes {
    /// How many of those names, from the first, are known to be taken.
    taken: usize,
    /// So that a newcomer is compared only with those that it is nearly sure to equal.
    by_sample: HashMap<u64, Vec<PathBuf>>,
}

/// Copies that are being made. Nothing is ever replaced.
pub(super) struct Copier<'a> {
    progress: &'a Progress,
    batch: Batch<'a>,
    names: Names,
    /// By the first of their names.
    namesakes: HashMap<PathBuf, Namesakes>,
    /// The source of each copy, which is not in its place until the end.
    sources: HashMap<PathBuf, PathBuf>,
    paths: Vec<PathBuf>,
}

impl<'a> Copier<'a> {
    /// Progress is counted in the bytes of `sources`.
    pub fn begin<'s>(stage: &'static str, sources: impl Iterator<Item = &'s Path>, progress: &'a Progress) -> Self {
        progress.begin(stage, sources.map(contents::size).sum());
        Self {
            progress,
            batch: Batch::new(progress),
            names: Names::default(),
            namesakes: HashMap::default(),
            sources: HashMap::default(),
            paths: Vec::new(),
        }
    }

    /// Gives the copy the file's own name as far as every system allows it, or a numbered one where another has that.
    pub fn copy_into(&mut self, source: &Path, folder: &Path) -> Result<()> {
        self.progress.advance(0)?;
        if paths::parent(source) == folder && source.is_file() {
            self.found_at(source);
            return self.progress.advance(contents::size(source));
        }

        let first = folder.join(file_names::portable(&paths::file_name(source)));
        let free = self.first_free_name(&first)?;
        match self.same_namesake(source, &first)? {
            Some(same) => self.found_at(&same),
            None => self.copy_as(source, &free)?,
        }
        Ok(())
    }

    pub fn copy_as(&mut self, source: &Path, target: &Path) -> Result<()> {
        self.names.claim(target)?;
        self.batch.copy(source, target, IfTaken::Fail)?;
        self.sources.insert(target.to_owned(), source.to_owned());
        self.paths.push(target.to_owned());
        Ok(())
    }

    /// Counts an object that needs no copy.
    pub fn found_at(&mut self, path: &Path) {
        self.paths.push(path.to_owned());
    }

    pub fn finish(self) -> Result<Added> {
        Ok(Added { made: self.batch.commit()?, paths: self.paths })
    }

    /// Notes each namesake that it passes.
    fn first_free_name(&mut self, first: &Path) -> Result<PathBuf> {
        let namesakes = self.namesakes.entry(first.to_owned()).or_default();
        loop {
            self.progress.advance(0)?;
            let place = numbered(first, namesakes.taken + 1);
            let spellings = self.names.spellings(&place);
            if spellings.is_empty() && place.symlink_metadata().is_err() {
                return Ok(place);
            }
            for namesake in spellings.iter().map(|name| place.with_file_name(name)) {
                if let Some(sample) = contents::sample(self.sources.get(&namesake).unwrap_or(&namesake)) {
                    namesakes.by_sample.entry(sample).or_default().push(namesake);
                }
            }
            namesakes.taken += 1;
        }
    }

    fn same_namesake(&self, source: &Path, first: &Path) -> Result<Option<PathBuf>> {
        let known = self.namesakes.get(first).filter(|namesakes| !namesakes.by_sample.is_empty());
        let alike = known.and_then(|namesakes| namesakes.by_sample.get(&contents::sample(source)?));
        for namesake in alike.into_iter().flatten() {
            if contents::are_same(source, self.sources.get(namesake).unwrap_or(namesake), self.progress)? {
                return Ok(Some(namesake.clone()));
            }
        }
        Ok(None)
    }
}

/// The first has no number.
fn numbered(first: &Path, number: usize) -> PathBuf {
    if number == 1 {
        return first.to_owned();
    }
    let name = paths::file_name(first);
    let (stem, extension) = name.split_at(first.file_stem().unwrap_or_default().len());
    first.with_file_name(format!("{stem}_{number}{extension}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_goes_before_the_last_extension() {
        for (name, number, expected) in [("a.jpg", 1, "a.jpg"), ("a.b.jpg", 2, "a.b_2.jpg"), ("a", 10, "a_10")] {
            assert_eq!(numbered(Path::new(name), number), Path::new(expected));
        }
    }
}
