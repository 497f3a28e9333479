//! Bytes to cells and back, keeping every byte that an edit does not touch.

mod change;
mod columns;
pub mod encoding;
mod extent;
mod layout;
mod lexer;
pub mod line_merge;
mod lines;
pub mod markers;
mod read;
mod reload;
mod row;
mod swallowed;
pub mod workbook;
mod write;

pub use change::{Change, Step};
pub use columns::ColumnId;
pub use encoding::Charset;
pub use lexer::{Dialect, LineEnd};
pub use read::{ReadOptions, Snapshot, parse_block, parse_delimiter};
pub use reload::{Origin, Reload, ReturningRow};
pub use row::{Oddity, Row, RowId};
pub use write::{Unencodable, write_line};

use columns::ColumnIds;
use std::ops::Range;
use std::sync::Arc;

/// How a file is written, apart from its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub charset: Charset,
    pub bom: bool,
    pub dialect: Dialect,
    /// The ending that new rows get.
    pub line_end: LineEnd,
    pub final_newline: bool,
}

impl Form {
    pub const PLAIN: Self = Self {
        charset: Charset::Utf8,
        bom: false,
        dialect: Dialect { delimiter: b',', spaced: false },
        line_end: LineEnd::Lf,
        final_newline: true,
    };

    pub fn delimiter_name(&self) -> &'static str {
        match self.dialect.delimiter {
            b';' => "semicolon",
            b'\t' => "tab",
            _ => "comma",
        }
    }

    pub fn describe(&self) -> String {
        let mark = if self.bom && self.charset == Charset::Utf8 { " with BOM" } else { "" };
        format!("{}{mark}, {}", self.charset.label(), self.delimiter_name())
    }
}

/// Every row of a file, titles and blank lines included. A row's index is its spreadsheet number less one.
#[derive(Clone, Debug)]
pub struct Sheet {
    form: Form,
    /// Shared between copies until one is changed, so that a job can be given a copy within a frame.
    rows: Arc<Vec<Row>>,
    columns: ColumnIds,
    header: usize,
    /// One, or two when a row of mappings follows the names.
    header_rows: usize,
    width: usize,
    next_id: u32,
}

impl Sheet {
    /// A plain UTF-8 sheet whose first row is the header.
    pub fn from_rows<Cells: AsRef<[Text]>, Text: AsRef<str>>(rows: impl IntoIterator<Item = Cells>) -> Self {
        let mut sheet = Self {
            form: Form::PLAIN,
            rows: Arc::default(),
            columns: ColumnIds::default(),
            header: 0,
            header_rows: 1,
            width: 1,
            next_id: 0,
        };
        for cells in rows {
            let row = sheet.new_row(cells.as_ref());
            Arc::make_mut(&mut sheet.rows).push(row);
        }
        if sheet.rows.is_empty() {
            return Self::from_rows([[""]]);
        }
        sheet.measure();
        sheet
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(crate) fn has_same_cells(&self, other: &Self) -> bool {
        let are_alike = || self.rows.iter().zip(other.rows()).all(|(a, b)| a.cells().eq(b.cells()));
        self.body() == other.body() && (Arc::ptr_eq(&self.rows, &other.rows) || are_alike())
    }

    pub fn header(&self) -> &Row {
        &self.rows[self.header]
    }

    pub fn header_index(&self) -> usize {
        self.header
    }

    /// The indexes of the header and of any row of mappings under it.
    pub fn header_rows(&self) -> Range<usize> {
        self.header..self.header + self.header_rows
    }

    /// The indexes of the rows under the header.
    pub fn body(&self) -> Range<usize> {
        self.header + self.header_rows..self.rows.len()
    }

    /// The rows under the header that hold any text, with their indexes.
    pub fn records(&self) -> impl Iterator<Item = (usize, &Row)> {
        self.body().map(|index| (index, &self.rows[index])).filter(|(_, row)| !row.is_blank())
    }

    /// The header's width, or more where a long row has text beyond it.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn column_ids(&self) -> &[ColumnId] {
        &self.columns.in_order()[..self.width]
    }

    /// Where a column now is, unless it has gone.
    pub fn column(&self, id: ColumnId) -> Option<usize> {
        self.column_ids().iter().position(|other| *other == id)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).map_or("", |row| row.cell(column))
    }

    /// The index of each row, by its id.
    pub(crate) fn positions(&self) -> foldhash::HashMap<RowId, usize> {
        self.rows.iter().map(|row| row.id).zip(0..).collect()
    }

    /// One more than the highest row id ever given out.
    pub fn id_limit(&self) -> usize {
        self.next_id as usize
    }

    /// The headers as the file spells them, with ` (2)`, ` (3)` after a repeated one.
    pub fn column_names(&self) -> Vec<String> {
        let headers: Vec<&str> = (0..self.width).map(|column| self.header().cell(column)).collect();
        let mut taken: foldhash::HashSet<String> = headers.iter().map(|header| header.to_string()).collect();
        let mut seen = foldhash::HashMap::<&str, usize>::default();
        let name = |header| {
            let times = seen.entry(header).or_default();
            loop {
                *times += 1;
                let name = if *times == 1 { header.to_owned() } else { format!("{header} ({times})") };
                if *times == 1 || taken.insert(name.clone()) {
                    return name;
                }
            }
        };
        headers.iter().copied().map(name).collect()
    }

    /// Whether a column has neither a name nor any text, as a trailing comma leaves.
    pub fn is_vacant(&self, column: usize) -> bool {
        self.rows[self.header..].iter().all(|row| row.is_blank() || row.cell(column).trim().is_empty())
    }

    /// The columns that are not vacant, found in one pass.
    pub fn used_columns(&self) -> Vec<usize> {
        let mut vacant: Vec<usize> = (0..self.width).collect();
        for row in self.rows[self.header..].iter().filter(|row| !row.is_blank()) {
            vacant.retain(|column| row.cell(*column).trim().is_empty());
            if vacant.is_empty() {
                break;
            }
        }
        (0..self.width).filter(|column| vacant.binary_search(column).is_err()).collect()
    }

    pub fn has_mixed_line_ends(&self) -> bool {
        self.rows.iter().any(|row| row.ending != self.form.line_end)
    }

    fn new_row(&mut self, cells: &[impl AsRef<str>]) -> Row {
        let mut cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
        cells.resize(cells.len().max(1), "");
        self.next_id += 1;
        Row::new(RowId(self.next_id - 1), self.form.line_end, self.form.dialect, self.form.charset, &cells)
    }

    fn measure(&mut self) {
        let named = self.header().width();
        let reach = |row: &Row| (named..row.width()).rfind(|column| !row.cell(*column).is_empty()).map(|last| last + 1);
        self.width = self.rows[self.header..].iter().filter_map(reach).fold(named, usize::max);
        self.columns.cover(self.width);
    }
}
