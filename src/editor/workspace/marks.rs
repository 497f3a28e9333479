//! What is wrong with a cell or a row, as the user is shown it.

use super::{Workspace, with_links_as_text};
use crate::base::text::{capitalise, excerpt};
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

impl Workspace {
    /// A row's findings, with the cell being typed taken as it stands.
    pub fn findings(&self, id: RowId) -> &[Finding] {
        match &self.draft {
            Some(draft) if draft.id == id && draft.is_changed() => &draft.findings,
            _ => self.document().checker().of_row(id),
        }
    }

    pub fn mark_of(&self, id: RowId, finding: &Finding) -> Mark {
        match self.document().is_to_do(id, finding) {
            true if finding.rule != Rule::IfAvailable => Mark::ToDo,
            true => Mark::Note,
            false => finding.severity.into(),
        }
    }

    /// The worst mark of a row, or of one of its cells.
    pub fn mark(&self, id: RowId, column: Option<usize>) -> Mark {
        let findings = self.findings(id).iter().filter(|finding| column.is_none() || finding.column == column);
        findings.map(|finding| self.mark_of(id, finding)).max().unwrap_or(Mark::Fine)
    }

    /// What a screen reader says for a cell.
    pub fn spoken(&self, index: usize, column: usize) -> String {
        let row = &self.document().sheet().rows()[index];
        let text = with_links_as_text(row.cell(column), "link ");
        let value = if text.is_empty() { "blank".into() } else { excerpt(&text, 300) };

        let mut words = format!("Row {}, {}: {value}", index + 1, self.names[column]);
        for finding in self.findings(row.id).iter().filter(|finding| finding.column == Some(column)) {
            words += &format!(". {}: {}", capitalise(self.mark_of(row.id, finding).word()), finding.message);
        }
        words
    }
}
