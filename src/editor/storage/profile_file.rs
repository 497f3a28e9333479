//! Writing a profile that was edited in the window.

use crate::base::failure::Result;
use crate::base::{disk, limits};
use crate::profile::ProfileText;
use std::path::{Path, PathBuf};

/// Whether the file holds something other than the text that the editing began with.
pub fn holds_another_profile(path: &Path, began_with: Option<&str>) -> bool {
    let on_disk = std::fs::read_to_string(path).ok().and_then(|text| Some(ProfileText::parse(&text).ok()?.to_string()));
    path.exists() && (on_disk.is_none() || on_disk.as_deref() != began_with)
}

/// With `keep_old`, what the file holds is first copied beside it. Returns where.
pub fn write_profile(path: &Path, text: &str, keep_old: bool) -> Result<Option<PathBuf>> {
    let copy = if keep_old { keep_old_profile(path, text.as_bytes())? } else { None };
    disk::write(path, text.as_bytes())?;
    Ok(copy)
}

/// Copies a profile that `new` is about to replace, unless nothing would be lost. Returns where.
pub fn keep_old_profile(path: &Path, new: &[u8]) -> Result<Option<PathBuf>> {
    let old = disk::read(path, limits::PROFILE_BYTES)?;
    let mut names = (1..).map(|nth| path.with_extension(format!("toml.old{nth}")));
    let copy = names.find(|name| !name.exists()).filter(|_| !old.is_empty() && old != new);
    if let Some(copy) = &copy {
        disk::write(copy, &old)?;
    }
    Ok(copy)
}
