//! Which files a record has to show.

use crate::document::Document;
use crate::edits::objects::{self, Attachment};
use crate::edits::records;
use crate::profile::{FileKind, Kin};
use crate::sheet::{Row, RowId};
use std::path::PathBuf;

pub struct Subject {
    pub files: Vec<Attachment>,
    /// The record that names them.
    pub owner: RowId,
    /// The indexes of the parts of the compound object that the record is, or belongs to.
    pub family: Vec<usize>,
}

pub fn path_of(file: &Attachment) -> Option<PathBuf> {
    file.resolved.clone().path()
}

pub fn subject_of(document: &Document, row: &Row) -> Subject {
    let (schema, rows) = (document.schema(), document.sheet().rows());
    let parent = match schema.kin(row) {
        Kin::Parent => Some(row),
        Kin::Child => document
            .checker()
            .naming(document.sheet(), schema.id, schema.text(row, schema.parent))
            .first()
            .map(|at| &rows[*at]),
        Kin::Single => None,
    };
    let family = parent.map(|parent| records::children(document, parent)).unwrap_or_default();
    let mut owner = row;
    // A parent has no object of its own, so its first child's stands for it.
    if let Some(first) = family.first().filter(|_| schema.kin(row) == Kin::Parent && document.object_of(row).is_none())
    {
        owner = &rows[*first];
    }
    let mut files = objects::attachments(document, owner);
    files.retain(|file| file.kind != FileKind::Thumb && (file.kind != FileKind::Small || path_of(file).is_some()));
    Subject { files, owner: owner.id, family }
}
