//! Spreadsheet edits on blocks, rows and columns. Rows are given by their indexes in the sheet.

use crate::base::failure::{Failure, Result, fail};
use crate::base::limits;
use crate::base::text::{self, count};
use crate::document::{Document, Edit};
use crate::sheet::{Change, write_line};
use rayon::prelude::*;

/// Some rows and some columns, in the order shown; neither need be next to each other in the sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Block {
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.iter().flat_map(|row| self.columns.iter().map(|column| (*row, *column)))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    pub find: String,
    pub replacement: String,
    pub match_case: bool,
    pub whole_cell: bool,
    pub is_pattern: bool,
}

impl Search {
    pub fn compile(&self) -> Result<regex::Regex> {
        let pattern = if self.is_pattern { self.find.clone() } else { regex::escape(&self.find) };
        let build = |pattern: &str| regex::RegexBuilder::new(pattern).case_insensitive(!self.match_case).build();
        let built = build(&pattern)
            .and_then(|loose| if self.whole_cell { build(&format!("^(?:{pattern})$")) } else { Ok(loose) });
        built.map_err(|error| {
            Failure(format!(
                "The pattern cannot be read: {}.",
                error.to_string().lines().last().unwrap_or("").trim_start_matches("error: ")
            ))
        })
    }
}

/// Tab-separated text that other spreadsheets paste as a block.
pub fn copy(document: &Document, block: &Block) -> String {
    let mut bytes = Vec::new();
    for row in &block.rows {
        write_line(block.columns.iter().map(|column| document.sheet().cell(*row, *column)), b'\t', &mut bytes);
    }
    // Without its line end, a last row that is blank would not be pasted.
    if !bytes.ends_with(b"\n\n") && bytes.len() > 1 {
        bytes.pop();
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn clear(document: &Document, block: &Block) -> Edit {
    Edit::cells(
        "clearing",
        block
            .cells()
            .filter(|(row, column)| !document.sheet().cell(*row, *column).is_empty())
            .map(|(row, column)| (row, column, String::new())),
    )
}

pub fn fill_down(document: &Document, block: &Block) -> Edit {
    let below = block.cells().skip(block.columns.len());
    Edit::cells(
        "fill down",
        below.map(|(row, column)| (row, column, document.sheet().cell(block.rows[0], column).to_owned())),
    )
}

/// Repeats the text over a selection that is a multiple of its size. Otherwise it goes at the
/// start of `room`, the rows and columns shown from the selection on, and the sheet grows to fit.
pub fn paste(document: &Document, values: &[Vec<String>], selection: &Block, room: &Block) -> Result<Edit> {
    let (height, width) = (values.len(), values.iter().map(Vec::len).max().unwrap_or(1));
    let tiles = selection.rows.len().is_multiple_of(height)
        && selection.columns.len().is_multiple_of(width)
        && !selection.rows.is_empty();
    let (height, width) = if tiles { (selection.rows.len(), selection.columns.len()) } else { (height, width) };
    let (end, edge) = (document.sheet().rows().len(), document.sheet().width());
    let (new_rows, new_columns) = (height.saturating_sub(room.rows.len()), width.saturating_sub(room.columns.len()));
    if edge + new_columns > limits::COLUMNS || values.iter().flatten().any(|value| value.len() > limits::CELL_BYTES / 2)
    {
        fail!("That is more than a sheet can hold, so nothing was pasted.");
    }
    let rows = room.rows.iter().copied().chain(end..).take(height);
    let columns: Vec<usize> = room.columns.iter().copied().chain(edge..).take(width).collect();
    let line = |(row, line): (usize, &Vec<String>)| {
        let texts = line.iter().cycle().take(if tiles { width } else { line.len() });
        columns.iter().zip(texts).map(move |(column, text)| (row, *column, text.clone())).collect::<Vec<_>>()
    };
    let cells = Change::Set(rows.zip(values.iter().cycle()).flat_map(line).collect());
    let widen = (new_columns > 0).then(|| insert_columns(document, edge, &vec![String::new(); new_columns]).changes);
    let lengthen = (new_rows > 0).then(|| Change::InsertRows { at: end, rows: vec![Vec::new(); new_rows] });
    Ok(Edit::new("paste", widen.into_iter().flatten().chain(lengthen).chain([cells])))
}

/// The edit, and how many matches it replaces in how many cells.
pub fn replace(document: &Document, search: &Search, block: &Block) -> Result<(Edit, usize, usize)> {
    let pattern = search.compile()?;
    let in_row = |row: &usize| {
        let in_cell = |column: &usize| {
            let text = document.sheet().cell(*row, *column);
            let matches = pattern.find_iter(text).count();
            let replaced = || match search.is_pattern {
                true => pattern
                    .replace_all(text, text::regex!(r"\$(\d+)").replace_all(&search.replacement, "$${$1}").as_ref()),
                false => pattern.replace_all(text, regex::NoExpand(&search.replacement)),
            };
            (matches > 0).then(|| (matches, (*row, *column, replaced().into_owned())))
        };
        block.columns.iter().filter_map(in_cell).collect::<Vec<_>>()
    };
    let found: Vec<_> = block.rows.par_iter().flat_map_iter(in_row).collect();
    let (matches, cells) = (found.iter().map(|(matches, _)| matches).sum(), found.len());
    Ok((Edit::cells("replace", found.into_iter().map(|(_, cell)| cell)), matches, cells))
}

pub fn remove_rows(rows: &[usize]) -> Edit {
    Edit::new(format!("deleting {}", count(rows.len(), "row")), [Change::RemoveRows(rows.to_vec())])
}

/// Moves rows to just before the row that now has the index `before`.
pub fn move_rows(document: &Document, rows: &[usize], before: usize) -> Edit {
    let moving: foldhash::HashSet<&usize> = rows.iter().collect();
    let (above, below): (Vec<usize>, Vec<usize>) =
        document.sheet().body().filter(|row| !moving.contains(row)).partition(|row| *row < before);
    Edit::new("moving rows", [Change::OrderRows([&above, rows, &below].concat())])
}

pub fn insert_columns(document: &Document, at: usize, names: &[String]) -> Edit {
    let layout = (0..at).map(Some).chain(names.iter().map(|_| None)).chain((at..document.sheet().width()).map(Some));
    let headers = (at..).zip(names).map(|(column, name)| (document.sheet().header_index(), column, name.clone()));
    Edit::new(
        format!("adding {}", count(names.len(), "column")),
        [Change::Columns(layout.collect()), Change::Set(headers.collect())],
    )
}

pub fn remove_columns(document: &Document, columns: &[usize]) -> Edit {
    let layout = (0..document.sheet().width()).filter(|column| !columns.contains(column)).map(Some);
    Edit::new(format!("deleting {}", count(columns.len(), "column")), [Change::Columns(layout.collect())])
}

pub fn move_column(document: &Document, from: usize, to: usize) -> Edit {
    let mut layout: Vec<_> = (0..document.sheet().width()).filter(|column| *column != from).map(Some).collect();
    layout.insert(to.min(layout.len()), Some(from));
    Edit::new("moving a column", [Change::Columns(layout)])
}

pub fn rename_column(document: &Document, column: usize, name: &str) -> Edit {
    Edit::cells("renaming a column", [(document.sheet().header_index(), column, name.to_owned())])
}

/// The edit that converts the file to plain UTF-8 CSV.
pub fn make_plain(document: &Document) -> Edit {
    let delimiter = if document.schema().around.tab_separated { b'\t' } else { b',' };
    Edit::new("conversion to plain UTF-8", [Change::MakePlain { delimiter }])
}

pub fn missing_columns(document: &Document) -> Vec<String> {
    document
        .schema()
        .fields
        .iter()
        .filter(|bound| bound.columns.is_empty())
        .map(|bound| bound.base.field.name.clone())
        .collect()
}

pub fn add_missing_columns(document: &Document) -> Edit {
    insert_columns(document, document.sheet().width(), &missing_columns(document))
}
