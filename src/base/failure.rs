//! The error type for anything that ends in a sentence shown to the user.

use std::io::{self, ErrorKind};
use std::path::Path;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{0}")]
pub struct Failure(pub String);

pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// Returns early with a formatted [`Failure`].
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::base::failure::Failure(format!($($message)*)).into()) };
}
pub(crate) use fail;

impl Failure {
    /// Like [`Self::io`], unless the error only carries a failure, such as a cancellation, out of a writer.
    pub fn within_or_io(action: &str, path: &Path, error: &io::Error) -> Self {
        let within = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>());
        within.cloned().unwrap_or_else(|| Self::io(action, path, error))
    }

    /// `action` completes "Could not …", as in "read" or "save".
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            _ if is_in_use(error) => {
                let is_sheet =
                    matches!(crate::base::paths::extension(path).as_str(), "csv" | "tsv" | "xlsx" | "xls" | "ods");
                let example = if is_sheet { ", such as Excel" } else { "" };
                format!("it is open in another program{example}. Close it there, and try again")
            }
            ErrorKind::NotFound if action == "read" => "there is no such file or folder".to_owned(),
            ErrorKind::NotFound => "its folder no longer exists".to_owned(),
            ErrorKind::PermissionDenied => "it is read-only, or you do not have permission".to_owned(),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full".to_owned(),
            ErrorKind::ReadOnlyFilesystem => "the disk is read-only".to_owned(),
            ErrorKind::IsADirectory => "it is a folder".to_owned(),
            _ => error.to_string(),
        };
        Self(format!("Could not {action} {}: {cause}.", crate::base::paths::without_prefix(&path.to_string_lossy())))
    }
}

/// Whether another program has the file open, and does not share it.
pub(crate) fn is_in_use(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    error.kind() == ErrorKind::ResourceBusy
        || cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

/// Names the action and the file in an I/O error.
pub(crate) trait Doing<T> {
    fn doing(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> Doing<T> for io::Result<T> {
    fn doing(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Failure::io(action, path, &error))
    }
}
