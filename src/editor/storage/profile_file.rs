//! Writing a profile, never at the cost of one that the user has not seen.

use crate::base::failure::{Result, fail};
use crate::base::staged_file::{Displaced, StagedFile, free_name_beside};
use crate::base::{disk, limits};
use crate::profile::ProfileText;
use std::path::{Path, PathBuf};

/// Whether the file holds something other than the text that the editing began with.
pub fn holds_another_profile(path: &Path, began_with: Option<&str>) -> bool {
    path.exists() && disk::read(path, limits::PROFILE_BYTES).map_or(true, |bytes| is_another(&bytes, began_with))
}

fn is_another(bytes: &[u8], began_with: Option<&str>) -> bool {
    let parsed = std::str::from_utf8(bytes).ok().and_then(|text| Some(ProfileText::parse(text).ok()?.to_string()));
    parsed.is_none() || parsed.as_deref() != began_with
}

/// Another profile than the one that the editing began with is replaced only with `may_replace_another`, and is then
/// kept beside the file, as is one that is written during the swap. Returns where.
pub fn write_profile(
    path: &Path,
    new: &[u8],
    began_with: Option<&str>,
    may_replace_another: bool,
) -> Result<Option<PathBuf>> {
    let staged = disk::stage(path, |out| out.write_all(new))?;
    let old = disk::read_if_there(path, limits::PROFILE_BYTES)?;

    let mut kept = None;
    if let Some(old) = old.as_deref().filter(|old| !old.is_empty() && *old != new && is_another(old, began_with)) {
        if !may_replace_another {
            fail!("{} has just been changed by something else, so it was not overwritten.", path.display());
        }
        let copy = free_name_beside(path);
        StagedFile::write(&copy, |out| out.write_all(old))?.create()?;
        kept = Some(copy);
    }
    Ok(staged.swap(old.as_deref())?.map(Displaced::keep_beside).or(kept))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_that_changed_after_it_was_looked_at_is_refused_or_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (path, began, theirs) = (folder.path().join("placard.toml"), "version = 1\n", "version = 1\n# Theirs\n");
        std::fs::write(&path, theirs).unwrap();

        assert!(write_profile(&path, b"mine", Some(began), false).unwrap_err().0.contains("not overwritten"));
        assert_eq!(disk::entries(folder.path()), [path.as_path()]);

        let kept = write_profile(&path, b"mine", Some(began), true).unwrap().unwrap();
        assert_eq!([kept, path].map(|file| std::fs::read_to_string(file).unwrap()), [theirs, "mine"]);
    }
}
