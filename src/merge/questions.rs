//! What a merge can ask, in the words that the user sees.

pub(super) const WHOLE_RECORD: &str = "The whole record";
pub(super) const EVERY_RECORD: &str = "Every record";

/// A choice between my side and theirs that only the user can make.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub record: String,
    pub field: String,
    pub mine: String,
    pub theirs: String,
    /// Starts true, except where my side would delete a record that may not be the one I deleted.
    pub keep_mine: bool,
}

/// A conflict, by its place in the list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Question(pub usize);

impl Conflict {
    /// Both sides changed one cell.
    pub(super) fn new(record: &str, field: &str, mine: impl Into<String>, theirs: impl Into<String>) -> Self {
        Self { record: record.into(), field: field.into(), mine: mine.into(), theirs: theirs.into(), keep_mine: true }
    }

    pub(super) fn column_they_deleted(name: &str) -> Self {
        Self::new(EVERY_RECORD, name, "Keep the column, which you edited", "The column was deleted")
    }

    pub(super) fn column_i_deleted(name: &str) -> Self {
        Self::new(EVERY_RECORD, name, "Delete the column", "Keep the column, which was edited")
    }

    /// `edits` says what I changed, here and below.
    pub(super) fn record_they_deleted(record: &str, edits: &str) -> Self {
        let mine = format!("Keep the record, with your {edits}");
        Self::new(record, WHOLE_RECORD, mine, "The record is no longer in the file. Let it go, with your changes")
    }

    pub(super) fn record_i_deleted(record: &str) -> Self {
        Self::new(record, WHOLE_RECORD, "Delete the record", "Keep the record, which was edited")
    }

    /// The evidence leads to `found`, though not all of it.
    pub(super) fn record_moved(record: &str, found: &str, edits: &str) -> Self {
        let mine = format!("The file seems to have this record as {found}. Give that your {edits}");
        Self::new(record, WHOLE_RECORD, mine, format!("Leave {found} as it is, without your changes"))
    }

    /// Neither answer puts my text on `nearest`, which may be another object's record.
    pub(super) fn record_in_doubt(record: &str, nearest: &str, edits: &str) -> Self {
        let mine = format!("Keep it as a record of its own, with your {edits}");
        let theirs =
            format!("The file has {nearest}, which may be another record. Keep only that, without your changes");
        Self::new(record, WHOLE_RECORD, mine, theirs)
    }

    pub(super) fn deletion_in_doubt(record: &str, nearest: &str) -> Self {
        let mine = format!("You deleted this record. Delete {nearest} as the same one");
        let theirs = format!("Keep {nearest}, which may be another record");
        Self { keep_mine: false, ..Self::new(record, WHOLE_RECORD, mine, theirs) }
    }

    pub(super) fn one_id_for_two(record: &str, other: &str) -> Self {
        let mine = format!("Keep both this and {other}. One of them will need a new identifier");
        Self::new(record, WHOLE_RECORD, mine, format!("Keep only {other}, which has the same identifier"))
    }
}
