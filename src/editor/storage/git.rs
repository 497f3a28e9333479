//! A sheet as git last committed it.

use crate::base::failure::{Doing, Result, fail};
use crate::base::{paths, programs};
use std::path::Path;

/// Whether git is installed, and the file is in one of its folders.
pub fn may_have_commit(sheet: &Path) -> bool {
    sheet.ancestors().any(|folder| folder.join(".git").exists()) && programs::find("git").is_some()
}

pub fn last_commit(sheet: &Path) -> Result<Vec<u8>> {
    let Some(mut git) = programs::find("git") else { fail!("Git is not installed.") };
    let name = paths::file_name(sheet);
    // This gives the bytes as committed, with no conversion that a repository's settings may ask for.
    git.current_dir(paths::parent(sheet)).args(["cat-file", "blob"]).arg(format!("HEAD:./{name}"));
    let output = git.output().doing("start", Path::new("git"))?;
    if !output.status.success() {
        fail!("Git has no commit of {name}: {}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(output.stdout)
}
