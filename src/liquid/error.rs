//! What went wrong in a template, and where.

use std::fmt;

/// A fault whose place is added by whoever knows which tag was being worked on.
pub type Fallible<T> = Result<T, String>;

/// The start of a tag. Lines and columns count from 1, and columns in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub(super) fn of(file: &str, source: &str, offset: usize) -> Self {
        let before = &source[..offset];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Self {
            file: file.to_owned(),
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    pub place: Place,
    /// The includes that led there, innermost first.
    pub included_from: Vec<Place>,
}

impl Error {
    pub(super) fn new(message: impl Into<String>, place: Place) -> Self {
        Self { message: message.into(), place, included_from: Vec::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, line {}: {}", self.place.file, self.place.line, self.message)
    }
}

impl std::error::Error for Error {}
