//! The parts of a path. Nothing here reads the disk.

use super::text::regex;
use std::path::{Path, PathBuf};

pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn absolute(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match whole.to_str() {
        Some(text) if cfg!(windows) => without_prefix(text).into(),
        _ => whole,
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The extension in lower case, or nothing.
pub fn extension(path: impl AsRef<Path>) -> String {
    path.as_ref().extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// A path as people write it, without the `\\?\` that Windows puts before some.
pub fn without_prefix(path: &str) -> String {
    regex!(r"^\\\\\?\\([A-Za-z]:)|^(\\\\)\?\\UNC\\").replace(path, "$1$2").into_owned()
}
