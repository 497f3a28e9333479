//! A record's files: finding them, making records for new ones, and renaming them.

use super::records;
use crate::base::failure::{Result, fail};
use crate::base::text::count;
use crate::base::{disk, file_names, paths};
use crate::collection::{Resolved, media_type};
use crate::document::{Document, Edit, Rename};
use crate::media::{derive, site_copy};
use crate::profile::{FileKind, Site, Syntax};
use crate::sheet::{Change, Row};
use std::path::{Path, PathBuf};

/// A file that a record names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attachment {
    pub label: String,
    pub cell: String,
    pub kind: FileKind,
    pub resolved: Resolved,
}

/// The record's own object first, each file once.
pub fn attachments(document: &Document, row: &Row) -> Vec<Attachment> {
    let schema = document.schema();
    let implied = implied_file(document, row).map(|path| ("Document", path, FileKind::Path));
    let named = schema
        .files
        .iter()
        .map(|(column, kind)| (schema.field(*column).label(), row.cell(*column).trim().to_owned(), *kind));
    let undeclared = (0..document.sheet().width())
        .filter(|column| schema.files.iter().all(|(other, _)| other != column) && Some(*column) != schema.id);
    let undeclared = undeclared.map(|column| (schema.field(column), row.cell(column).trim()));
    let undeclared = undeclared
        .filter(|(field, cell)| cell.len() < 200 && field.syntax != Syntax::Url && media_type::is_object(cell));
    let others = undeclared.map(|(field, cell)| (field.label(), cell.to_owned(), FileKind::going_by(cell)));
    let mut found: Vec<Attachment> = Vec::new();
    for (label, cell, kind) in implied.into_iter().chain(named).chain(others).filter(|(_, cell, _)| !cell.is_empty()) {
        let resolved = schema.collection().resolve(&cell, kind, !kind.is_derivative());
        let file_name = |cell: &str| cell.rsplit('/').next().unwrap_or("").to_owned();
        let is_repeat = |other: &Attachment| match resolved.clone().path() {
            Some(path) => other.resolved.clone().path() == Some(path),
            None => file_name(&other.cell) == file_name(&cell),
        };
        if !found.iter().any(is_repeat) {
            found.push(Attachment {
                label: if found.is_empty() && kind <= FileKind::Path { "Object" } else { label }.to_owned(),
                cell,
                kind,
                resolved,
            });
        }
    }
    found
}

/// The path of the record's object, where the profile finds it by the record's values.
pub fn implied_file(document: &Document, row: &Row) -> Option<String> {
    document.schema().fill(document.schema().profile().object.as_ref()?, row)
}

/// Makes a record name this file in place of one that is missing, or of none.
pub fn attach(document: &Document, index: usize, missing: Option<&str>, path: &Path) -> Edit {
    let (schema, row) = (document.schema(), &document.sheet().rows()[index]);
    let name_in = |cell: &str| cell.trim().rsplit('/').next().unwrap_or("").to_owned();
    let kind_of = |column: usize| schema.files.iter().find(|(other, _)| *other == column).map(|(_, kind)| *kind);
    let is_lost = |column: usize, kind| {
        matches!(schema.collection().resolve(row.cell(column).trim(), kind, false), Resolved::Missing { .. })
    };

    let mut cells = Vec::new();
    let mut is_the_object = missing.is_none();
    for (column, cell) in row.cells().enumerate().filter(|(column, _)| Some(*column) != schema.id) {
        let kind = kind_of(column).unwrap_or(FileKind::going_by(cell));
        let names_it = |missing: &str| match kind_of(column) {
            Some(_) => name_in(cell) == name_in(missing),
            None => cell.trim() == missing && Some(column) != schema.title,
        };
        if missing.is_some_and(names_it) && is_lost(column, kind) {
            is_the_object |= kind_of(column).is_some_and(|kind| kind <= FileKind::Path);
            cells.extend(schema.collection().cell_for(path, kind).map(|cell| (index, column, cell)));
        }
    }

    // What describes the object follows it, where it is blank or was true only of the missing one.
    let is_another_kind =
        missing.is_some_and(|missing| media_type::of_name(missing) != media_type::of_name(&paths::file_name(path)));
    for (column, text) in cells_for(document, path).into_iter().filter(|_| is_the_object) {
        let is_blank = row.cell(column).trim().is_empty();
        let follows = match kind_of(column) {
            Some(kind) if missing.is_some() => kind.is_derivative() && !is_blank && is_lost(column, kind),
            Some(_) => is_blank,
            None => Some(column) != schema.id && (is_blank || is_another_kind),
        };
        if follows {
            cells.push((index, column, text));
        }
    }
    Edit::cells("attaching a file", cells)
}

/// The quickest picture of a record to read: its thumbnail or small image, or else the object itself.
pub fn picture_of(document: &Document, row: &Row, kind: FileKind) -> Option<PathBuf> {
    let schema = document.schema();
    let column = schema.files.iter().find(|(_, other)| *other == kind);
    column
        .and_then(|(column, _)| schema.collection().resolve(row.cell(*column).trim(), kind, false).path())
        .or_else(|| document.object_of(row))
}

pub fn named_objects(document: &Document) -> Vec<PathBuf> {
    document.sheet().records().filter_map(|(_, row)| document.object_of(row)).collect()
}

/// The small images and thumbnails that cells name, and that could be made.
pub fn named_images(document: &Document) -> Vec<derive::Wanted> {
    let (schema, mut images) = (document.schema(), Vec::new());
    for (_, row) in document.sheet().records() {
        let object = document.object_of(row);
        for &(column, kind) in schema.files.iter().filter(|(_, kind)| kind.is_derivative()) {
            images.extend(derive::Wanted::by_cell(
                schema.collection(),
                row.cell(column).trim(),
                kind,
                object.as_deref(),
            ));
        }
    }
    images
}

/// Makes the records of these masters name their JPEG copies instead.
pub fn use_site_copies(document: &Document, masters: &[PathBuf]) -> Edit {
    let (schema, mut cells) = (document.schema(), Vec::new());
    let masters: foldhash::HashSet<&PathBuf> = masters.iter().collect();
    for (index, row) in document.sheet().records() {
        let Some(master) = document.object_of(row).filter(|object| masters.contains(object)) else { continue };
        for &(column, kind) in &schema.files {
            if schema.collection().resolve(row.cell(column).trim(), kind, false).path().as_ref() == Some(&master) {
                let copy = schema.collection().cell_for(&site_copy::path_for(&master), kind);
                cells.extend(copy.map(|copy| (index, column, copy)));
            }
        }
        let is_renamed = cells.last().is_some_and(|(last, ..)| *last == index);
        let format = schema.format.filter(|column| is_renamed && row.cell(*column).trim().starts_with("image/"));
        cells.extend(format.map(|column| (index, column, "image/jpeg".to_owned())));
    }
    Edit::cells("using JPEG copies", cells)
}

/// The cells that describe a file in the folder of objects.
fn cells_for(document: &Document, path: &Path) -> Vec<(usize, String)> {
    let (schema, name) = (document.schema(), paths::file_name(path));
    let media = schema.collection().content_type(path).or(media_type::of_name(&name));
    let family = media.and_then(media_type::family);
    let file_cell = |(column, kind): &(usize, FileKind)| {
        let path = match kind {
            FileKind::Name | FileKind::Path => path.to_owned(),
            FileKind::Small | FileKind::Thumb if matches!(family, Some("image" | "pdf")) => {
                derive::path_for(path, *kind)
            }
            _ => return None,
        };
        Some((*column, schema.collection().cell_for(&path, *kind)?))
    };
    // The profile may prescribe another spelling of the type, as in `audio/mp3`.
    let format = schema.format.zip(media).map(|(column, media)| {
        let prescribed = schema.field(column).accept.iter().find(|word| media_type::registered(word) == media);
        (column, prescribed.map_or(media, String::as_str).to_owned())
    });
    let layout = schema
        .layout
        .zip(family)
        .filter(|_| schema.profile().site != Some(Site::Gh))
        .map(|(column, family)| (column, family.to_owned()));
    schema.files.iter().filter_map(file_cell).chain(format).chain(layout).chain(identifier_in(document, path)).collect()
}

/// The file that a record would have for this value alone, where the profile finds files by a field.
pub(super) fn file_implied_by(document: &Document, column: usize, value: &str) -> Option<PathBuf> {
    let (schema, row) = (document.schema(), records::scratch_row(&[]).with(column, value));
    let path = schema.fill(schema.profile().object.as_ref()?, &row)?;
    schema.collection().resolve(&path, FileKind::Path, false).path()
}

/// A file that is already named as a generated identifier keeps that one.
fn identifier_in(document: &Document, path: &Path) -> Option<(usize, String)> {
    let (column, stem) = (document.schema().id?, path.file_stem()?.to_str()?);
    let is_own = records::is_generated_form(document, column, stem)
        && file_implied_by(document, column, stem).as_deref() == Some(path);
    is_own.then(|| (column, stem.to_owned()))
}

/// A record at the end of the sheet for each file, which must already be in the folder of objects.
pub fn add_objects(document: &Document, paths: &[PathBuf]) -> Edit {
    let (schema, at) = (document.schema(), document.sheet().rows().len());
    let mut edit = Edit::new(
        format!("adding {}", count(paths.len(), "object")),
        [Change::InsertRows {
            at,
            rows: records::new_records(document, at, paths.iter().map(|path| cells_for(document, path))),
        }],
    );
    // Where a file is known by its record's identifier, it takes that name.
    if let (Some(template), Change::InsertRows { rows, .. }) = (&schema.profile().object, &edit.changes[0]) {
        let target = |(path, cells): (&PathBuf, &Vec<String>)| {
            let name = schema.fill(template, crate::sheet::Sheet::from_rows([cells]).header())?;
            let to = path.with_file_name(Path::new(&name).file_name()?);
            (*path != to && paths::extension(path) == paths::extension(&to)).then(|| Rename { from: path.clone(), to })
        };
        edit.renames = paths.iter().zip(rows).filter_map(target).collect();
    }
    edit
}

/// The name that the profile's convention gives a record's file; without a convention, its identifier.
pub fn conventional_name(document: &Document, row: &Row) -> Option<String> {
    let schema = document.schema();
    let template =
        schema.files.iter().find_map(|(column, _)| schema.spec(schema.bound(*column), row).field.rename_to.as_ref());
    let stem = match template {
        Some(template) => schema.fill(template, row)?,
        None => Some(schema.text(row, schema.id)).filter(|id| !id.is_empty())?.to_owned(),
    };
    Some(format!("{stem}.{}", paths::extension(&document.object_of(row)?)))
}

/// Renames a record's file and its derivatives, and rewrites every cell that names any of them.
pub fn rename_object(document: &Document, row: &Row, name: &str) -> Result<Edit> {
    let (schema, name) = (document.schema(), name.trim());
    let Some(object) = document.object_of(row) else { fail!("This record has no file on this computer to rename.") };
    if name.is_empty() || name.starts_with('.') {
        fail!("“{name}” cannot be a file's name. It may not be blank or begin with a dot.");
    }
    file_names::check(name)?;
    if !schema.collection().objects().is_some_and(|objects| disk::is_within(paths::parent(&object), objects)) {
        fail!("The file is outside the folder of objects, so Placard will not rename it.");
    }
    let target = object.with_file_name(name);
    let derivatives = [FileKind::Small, FileKind::Thumb]
        .map(|kind| (derive::path_for(&object, kind), derive::path_for(&target, kind)));
    let moves: Vec<_> =
        std::iter::once((object.clone(), target)).chain(derivatives).filter(|(from, to)| from != to).collect();
    let rewritten = |column: usize, cell: &str| {
        let (from, to) =
            moves.iter().find(|(from, _)| cell.to_lowercase().ends_with(&paths::file_name(from).to_lowercase()))?;
        let kind =
            schema.files.iter().find(|(other, _)| *other == column).map_or(FileKind::going_by(cell), |(_, kind)| *kind);
        // A derivative that is not made yet can be known only by its name.
        let names_it = schema
            .collection()
            .resolve(cell, kind, false)
            .path()
            .map_or_else(|| schema.collection().cell_for(from, kind).as_deref() == Some(cell), |path| path == *from);
        names_it.then(|| format!("{}{}", &cell[..cell.rfind('/').map_or(0, |at| at + 1)], paths::file_name(to)))
    };
    let every_cell = document
        .sheet()
        .records()
        .flat_map(|(index, row)| row.cells().enumerate().map(move |(column, cell)| (index, column, cell.trim())));
    let cells = every_cell.filter(|(_, column, cell)| {
        cell.len() < 400 && Some(*column) != schema.id && media_type::of_name(cell).is_some()
    });
    let mut edit = Edit::cells(
        "renaming a file",
        cells.filter_map(|(index, column, cell)| Some((index, column, rewritten(column, cell)?))),
    );
    edit.renames = moves
        .iter()
        .filter(|(from, _)| from.exists() && disk::is_within(paths::parent(from), paths::parent(&object)))
        .map(|(from, to)| Rename { from: from.clone(), to: to.clone() })
        .collect();
    if edit.changes == [Change::Set(Vec::new())] {
        fail!(
            "No cell names this file: the profile finds it by the record's own values. Under another name it would be lost."
        );
    }
    Ok(edit)
}
