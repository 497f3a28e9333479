//! Reads the sheets of an `.xlsx`, `.xls` or `.ods` workbook as their user saw them.

mod dates;
mod excel;
mod extras;
mod links;
mod numbers;
mod ods;
mod place;
mod xls;
mod xlsx;
mod xml;

pub use extras::Extras;
pub use place::{Area, Cell};

use super::{ReadOptions, Sheet, extent, write_line};
use crate::base::failure::{Failure, Result, fail};
use crate::base::text::{file_size, listed, thousands};
use crate::base::{disk, limits, paths};
use std::io::Cursor;
use std::path::Path;

/// How an `.xls` file begins, and also any newer workbook that has a password.
const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];
/// Text of this length takes as much memory as one more cell.
const BYTES_A_CELL: usize = 24;
/// Empty rows get their commas up to this many cells. The rest, as above one stray value, are empty lines.
const MOST_PADDING: usize = 100_000;

pub fn is_workbook(path: &Path) -> bool {
    matches!(paths::extension(path).as_str(), "xlsx" | "xlsm" | "xls" | "ods")
}

/// One sheet of a workbook: its text, and what it holds that text cannot.
#[derive(Default)]
pub struct Worksheet {
    pub name: String,
    pub extras: Extras,
    /// Only the cells that hold text, from left to right, so that a far one costs no more than a near one.
    rows: Vec<Vec<Filled>>,
}

struct Filled {
    column: usize,
    text: String,
}

/// How many columns a row reaches across.
fn reach(row: &[Filled]) -> usize {
    row.last().map_or(0, |last| last.column + 1)
}

fn text_in(row: &[Filled], column: usize) -> &str {
    row.binary_search_by_key(&column, |cell| cell.column).map_or("", |at| &row[at].text)
}

/// How many more cells a workbook may take up, so that a small file cannot fill the memory.
struct Budget(usize);

impl Budget {
    fn cost(cells: usize, text: &str) -> usize {
        cells.saturating_add(text.len() / BYTES_A_CELL)
    }

    fn spend(&mut self, at: Cell, cells: usize, text: &str) -> Result<()> {
        let cost = Self::cost(cells, text);
        self.allow(at, cost)?;
        self.0 -= cost;
        Ok(())
    }

    /// Fails if cells that reach `at` and cost this much would be too many.
    fn allow(&self, at: Cell, cost: usize) -> Result<()> {
        if at.row >= limits::ROWS || at.column >= limits::COLUMNS || cost > self.0 {
            let most = thousands(limits::WORKBOOK_CELLS);
            fail!("it has more than {most} cells, or more rows or columns than Placard's limits");
        }
        Ok(())
    }
}

/// A cell's text, and how that stands to the number behind it.
#[derive(Clone)]
enum Shown {
    Faithful(String),
    /// With digits that the cell did not show.
    InFull(String),
    /// As the cell showed it, though it holds more digits.
    Rounded(String),
    /// Without its number format, which was not understood.
    Unformatted(String),
}

impl Shown {
    fn text(&self) -> &str {
        let (Self::Faithful(text) | Self::InFull(text) | Self::Rounded(text) | Self::Unformatted(text)) = self;
        text
    }
}

impl Worksheet {
    fn named(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    fn text(&self, at: Cell) -> &str {
        self.rows.get(at.row).map_or("", |row| text_in(row, at.column))
    }

    fn put(&mut self, at: Cell, shown: Shown, budget: &mut Budget) -> Result<()> {
        let (text, noted_in) = match shown {
            Shown::Faithful(text) => (text, None),
            Shown::InFull(text) => (text, Some(&mut self.extras.in_full)),
            Shown::Rounded(text) => (text, Some(&mut self.extras.rounded)),
            Shown::Unformatted(text) => (text, Some(&mut self.extras.unformatted)),
        };
        if text.is_empty() {
            return Ok(());
        }

        let known = self.rows.get(at.row).map_or(0, |row| reach(row));
        budget.spend(at, at.column.saturating_add(1).saturating_sub(known), &text)?;
        if let Some(cells) = noted_in {
            cells.push(at);
        }
        self.rows.resize_with(self.rows.len().max(at.row + 1), Vec::new);
        let row = &mut self.rows[at.row];
        match row.binary_search_by_key(&at.column, |cell| cell.column) {
            Ok(place) => row[place].text = text,
            Err(place) => row.insert(place, Filled { column: at.column, text }),
        }
        Ok(())
    }

    /// Goes by way of CSV, so that a title above the header is found as in any other file.
    pub fn to_sheet(&self) -> Result<Sheet> {
        let width = self.rows.iter().map(|row| reach(row)).max().unwrap_or(0);
        if width.saturating_mul(self.rows.len()) > limits::WORKBOOK_CELLS {
            fail!("The sheet spans more than {} cells, which is Placard's limit.", thousands(limits::WORKBOOK_CELLS));
        }
        let stored = || self.rows.iter().map(|row| row.len().max(1)).sum();
        if extent::is_mostly_gaps(width * self.rows.len(), stored) {
            let row = self.rows.iter().position(|row| reach(row) == width).unwrap_or(0);
            fail!(
                "The value in {} spreads the sheet over more than {} cells, nearly all of them empty, which is \
                 Placard's limit. Delete it if it is a stray.",
                Cell { row, column: width - 1 },
                thousands(limits::SPARSE_CELLS)
            );
        }

        let (mut bytes, mut padding) = (Vec::new(), 0);
        for row in &self.rows {
            if row.is_empty() {
                padding += width;
            }
            let width = if row.is_empty() && padding > MOST_PADDING { 0 } else { width };
            write_line((0..width).map(|column| text_in(row, column)), b',', &mut bytes);
        }
        Sheet::parse(bytes, &ReadOptions { delimiter: Some(b','), ..ReadOptions::default() })
    }
}

/// The sheets that are in view and hold any text, in order.
pub fn read(path: &Path) -> Result<Vec<Worksheet>> {
    let bytes = disk::read(path, limits::SHEET_BYTES)?;
    if paths::extension(path) == "xls" && !bytes.starts_with(COMPOUND_FILE) && !bytes.starts_with(b"PK") {
        return read_text(bytes, path).map_err(|cause| Failure(format!("{}: {cause}", path.display())));
    }

    let outcome = std::panic::catch_unwind(|| parse(&bytes)).unwrap_or_else(|_| Err(Failure("it is damaged".into())));
    let mut sheets = outcome.map_err(|cause| Failure(format!("Could not read {}: {cause}.", path.display())))?;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    if sheets.is_empty() {
        fail!("{} is empty: none of its sheets holds any text.", path.display());
    }
    for sheet in &mut sheets {
        sheet.forget_idle_extras();
    }
    Ok(sheets)
}

fn parse(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let budget = &mut Budget(limits::WORKBOOK_CELLS);
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes, budget);
    }

    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        fail!("it is damaged, protected by a password, or not a workbook");
    };
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::SHEET_BYTES) * 2) {
        fail!("it unpacks to more than {}", file_size(limits::SHEET_BYTES * 2));
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::read(content, budget);
    }
    xlsx::read(bytes, &mut archive, budget)
}

/// Many catalogues export tab-separated text under a name that ends in `.xls`.
fn read_text(bytes: Vec<u8>, path: &Path) -> Result<Vec<Worksheet>> {
    let sheet = Sheet::parse(bytes, &ReadOptions::default())?;
    let filled = |(column, text): (usize, &str)| Filled { column, text: text.to_owned() };
    let rows = sheet.rows().iter().map(|row| row.cells().enumerate().map(filled).collect()).collect();
    Ok(vec![Worksheet { rows, ..Worksheet::named(paths::file_name(path)) }])
}

pub fn choose<'a>(sheets: &'a [Worksheet], name: Option<&str>) -> Result<&'a Worksheet> {
    let names: Vec<_> = sheets.iter().map(|sheet| format!("“{}”", sheet.name)).collect();
    let found = sheets.iter().find(|sheet| name.is_none_or(|name| sheet.name.to_lowercase() == name.to_lowercase()));
    found.ok_or_else(|| {
        Failure(format!("The workbook has no sheet “{}”. It has {}.", name.unwrap_or(""), listed(&names, "and")))
    })
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure(format!("it is damaged ({error})"))
}
