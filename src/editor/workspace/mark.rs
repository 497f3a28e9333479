//! What is wrong with a cell or a row, as the user is shown it.

use crate::document::Document;
use crate::profile::{Rule, Severity};
use crate::rules::Finding;
use crate::sheet::RowId;

/// What a cell or a row is marked with, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Fine,
    Note,
    ToDo,
    Warning,
    Error,
}

impl From<Severity> for Mark {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Note => Self::Note,
            Severity::Warning => Self::Warning,
            Severity::Error => Self::Error,
        }
    }
}

impl Mark {
    pub fn of(document: &Document, id: RowId, finding: &Finding) -> Self {
        match document.is_to_do(id, finding) {
            true if finding.rule != Rule::IfAvailable => Self::ToDo,
            true => Self::Note,
            false => finding.severity.into(),
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Fine => "fine",
            Self::Note => "note",
            Self::ToDo => "to do",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}
