//! The other sheets that the open one can be compared with.

use super::git;
use super::versions::Version;
use crate::base::failure::{Result, fail};
use crate::base::paths;
use crate::base::text::when;
use crate::collection;
use crate::document::read_sheet;
use crate::merge::combine::Source;
use crate::merge::diff::Diff;
use crate::sheet::{ReadOptions, Sheet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the open sheet is compared with.
#[derive(Clone, Debug)]
pub enum Baseline {
    Saved,
    Version(Version),
    Commit,
    File(PathBuf),
}

/// The baseline is the old sheet, and the open one the new.
#[derive(Clone)]
pub struct Comparison {
    pub baseline: Baseline,
    pub diff: Arc<Diff>,
}

impl Baseline {
    pub fn title(&self) -> String {
        match self {
            Self::Saved => "Unsaved changes".into(),
            Self::Version(version) => format!("Changes since {}", when(version.replaced)),
            Self::Commit => "Changes since the last commit".into(),
            Self::File(path) => format!("How {} differs", paths::file_name(path)),
        }
    }

    /// Another file's differences are offered to take. Those from the past are this sheet's own, to revert.
    pub fn is_incoming(&self) -> bool {
        matches!(self, Self::File(_))
    }

    pub fn read(&self, own: Option<&Path>, options: &ReadOptions) -> Result<Sheet> {
        match (self, own) {
            (Self::Version(version), _) => version.read(),
            (Self::File(path), _) => Ok(read_source(path)?.sheet),
            (Self::Saved, Some(path)) => Ok(read_sheet(path, options)?.sheet),
            (Self::Commit, Some(path)) => Sheet::parse(git::last_commit(path)?, options),
            (Self::Saved | Self::Commit, None) => fail!("The sheet has not been saved yet."),
        }
    }
}

/// A sheet, or the one that a collection's folder names.
pub fn read_source(path: &Path) -> Result<Source> {
    let collection::Located::Sheet(path) = collection::locate(path)? else {
        fail!("{} holds no one sheet. Choose the file itself.", path.display())
    };
    let sheet = read_sheet(&path, &ReadOptions::default())?.sheet;
    Ok(Source { name: paths::file_name(&path), path: Some(path), sheet })
}
