//! Copies the objects of records that come from other sheets.

use super::copier::{Added, Copier};
use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::base::{disk, paths};
use crate::collection::{Collection, within_objects};
use crate::merge::combine::{Combined, Source};
use crate::profile::FileKind;
use std::path::PathBuf;

/// A file that a cell names in its own collection, and that this one may lack.
pub struct Newcomer {
    row: usize,
    column: usize,
    from: PathBuf,
    to: PathBuf,
}

/// The files that would be copied in.
pub fn newcomers(combined: &Combined, sources: &[Source], collection: &Collection) -> Vec<Newcomer> {
    let Some(objects) = collection.objects_or_default() else { return Vec::new() };
    let homes: Vec<_> = sources.iter().map(|source| Some(Collection::around(source.path.as_ref()?, None))).collect();
    let mut found = Vec::new();
    for file in &combined.files {
        let cell = combined.sheet.cell(file.row, file.column).trim();
        let kind = FileKind::going_by(cell);
        let Some(from) = homes[file.source].as_ref().and_then(|home| home.resolve(cell, kind, false).path()) else {
            continue;
        };
        if collection.resolve(cell, kind, false).path().is_some_and(|own| disk::same_file(&own, &from)) {
            continue;
        }
        // The cell has been found by listing folders, so none of its parts leads upwards.
        let folders =
            within_objects(cell).and_then(|relative| relative.rsplit_once('/')).map_or("", |(folders, _)| folders);
        found.push(Newcomer {
            row: file.row,
            column: file.column,
            to: objects.join(folders).join(paths::file_name(&from)),
            from,
        });
    }
    found
}

/// No file is replaced. Where another has the name, the copy is numbered and its cell says so.
pub fn bring_in(
    combined: &mut Combined,
    newcomers: &[Newcomer],
    collection: &Collection,
    progress: &Progress,
) -> Result<Added> {
    let mut copier = Copier::begin("Copying objects", newcomers.iter().map(|file| file.from.as_path()), progress);
    for Newcomer { from, to, .. } in newcomers {
        copier.copy_into(from, paths::parent(to))?;
    }
    let added = copier.finish()?;

    let mut cells = Vec::new();
    for (Newcomer { row, column, to, .. }, copy) in newcomers.iter().zip(added.paths()) {
        let cell = combined.sheet.cell(*row, *column).trim();
        if copy != to || cell.contains('/') && within_objects(cell).is_none() {
            let kind = FileKind::going_by(cell);
            let renumbered = within_objects(cell)
                .map(|_| format!("{}{}", &cell[..=cell.rfind('/').unwrap_or(0)], paths::file_name(copy)));
            cells.extend(renumbered.or_else(|| collection.cell_for(copy, kind)).map(|cell| (*row, *column, cell)));
        }
    }
    combined.set(cells);
    Ok(added)
}
