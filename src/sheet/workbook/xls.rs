//! Reads an `.xls` workbook: its values through calamine, and its formats, links and hidden parts from its records.
//!
//! The records are those of Microsoft's specification MS-XLS, and links are laid out as in MS-OSHARED.

use super::dates::Calendar;
use super::excel::Format;
use super::{Area, Budget, Cell, Worksheet, damaged};
use crate::base::failure::{Result, fail};
use calamine::{Reader, SheetType, SheetVisible, Xls, XlsError};
use foldhash::HashMap;
use std::io::{Cursor, Read};

const FORMULA: usize = 0x0006;
const END: usize = 0x000A;
const COMMENT: usize = 0x001C;
const LAST_WRITER: usize = 0x005C;
const COLUMNS: usize = 0x007D;
const SHEET: usize = 0x0085;
const SHORT_NUMBERS: usize = 0x00BD;
const STYLE: usize = 0x00E0;
const SHARED_TEXT: usize = 0x00FD;
const LINK: usize = 0x01B8;
const NUMBER: usize = 0x0203;
const TEXT: usize = 0x0204;
const ROW: usize = 0x0208;
const SHORT_NUMBER: usize = 0x027E;
const FORMAT: usize = 0x041E;
const BEGINNING: usize = 0x0809;

/// The version that Excel 97 and later write, which has Unicode text.
const EXCEL_97: usize = 0x0600;

pub fn read(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Worksheet>> {
    let stream = workbook_stream(bytes)?;
    let mut book = match Xls::new(Cursor::new(bytes)) {
        Err(XlsError::Password) => fail!("it is protected by a password"),
        other => other.map_err(damaged)?,
    };
    let globals = Globals::of(&stream);
    let calendar = Calendar { from_1904: book.has_1904_epoch(), by_libreoffice: globals.by_libreoffice };

    let mut sheets = Vec::new();
    for (about, start) in book.sheets_metadata().to_vec().into_iter().zip(&globals.sheet_starts) {
        if about.typ != SheetType::WorkSheet || about.visible != SheetVisible::Visible {
            continue;
        }
        let mut sheet = Worksheet::named(about.name);
        let mut layout = Layout::default();
        for (kind, fields) in records(stream.get(*start..).unwrap_or_default()) {
            layout.note(kind, fields, &mut sheet);
        }

        let values = book.worksheet_range(&sheet.name).map_err(damaged)?;
        for (at, value) in placed(&values) {
            let format = layout.styles.get(&at).and_then(|style| globals.formats.get(*style));
            sheet.put(at, format.unwrap_or(&Format::General).show(value, calendar), budget)?;
        }
        for (area, address) in layout.links {
            sheet.link_area(area, &address, budget)?;
        }
        for (at, formula) in placed(&book.worksheet_formula(&sheet.name).map_err(damaged)?) {
            sheet.link_by_formula(at, formula, budget)?;
        }
        for merged in book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)? {
            sheet.extras.merged.push(Area { first: merged.start.into(), last: merged.end.into() });
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn placed<Value: calamine::CellType>(range: &calamine::Range<Value>) -> impl Iterator<Item = (Cell, &Value)> {
    let first = Cell::from(range.start().unwrap_or_default());
    range
        .used_cells()
        .map(move |(down, across, value)| (Cell { row: first.row + down, column: first.column + across }, value))
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        fail!("it is protected by a password");
    }
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        fail!("it is not a workbook");
    };
    let mut stream = Vec::new();
    file.open_stream(name)
        .and_then(|content| content.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(damaged)?;
    Ok(stream)
}

/// The kind and fields of each record in the section that `stream` begins with, leaving out any chart within it.
fn records(stream: &[u8]) -> Vec<(usize, Fields<'_>)> {
    let (mut rest, mut depth, mut records) = (Fields(stream), 0, Vec::new());
    while let Some((kind, body)) = rest.short().zip(rest.short().and_then(|length| rest.take(length))) {
        depth += i32::from(kind == BEGINNING) - i32::from(kind == END);
        match depth {
            ..=0 => break,
            1 => records.push((kind, Fields(body))),
            _ => {}
        }
    }
    records
}

/// What holds for every sheet.
#[derive(Default)]
struct Globals {
    has_unicode: bool,
    by_libreoffice: bool,
    sheet_starts: Vec<usize>,
    codes: HashMap<usize, String>,
    /// By the number of the cell's style.
    formats: Vec<Format>,
}

impl Globals {
    fn of(stream: &[u8]) -> Self {
        let mut globals = Self::default();
        for (kind, fields) in records(stream) {
            globals.note(kind, fields);
        }
        globals
    }

    /// None if the record is cut short.
    fn note(&mut self, kind: usize, mut fields: Fields) -> Option<()> {
        match kind {
            BEGINNING => self.has_unicode = fields.short()? >= EXCEL_97,
            LAST_WRITER => self.by_libreoffice = fields.text()?.trim() == "Calc",
            SHEET => self.sheet_starts.push(fields.long()?),
            FORMAT if self.has_unicode => _ = self.codes.insert(fields.short()?, fields.text()?),
            FORMAT => _ = self.codes.insert(fields.short()?, latin(fields.skip(1)?.0)),
            STYLE => {
                let id = fields.skip(2)?.short()?;
                self.formats.push(Format::new(id as u32, self.codes.get(&id).map(String::as_str)));
            }
            _ => {}
        }
        Some(())
    }
}

/// What must be known of a sheet before its cells are shown, or can be noted only after.
#[derive(Default)]
struct Layout {
    styles: HashMap<Cell, usize>,
    links: Vec<(Area, String)>,
}

impl Layout {
    /// None if the record is cut short.
    fn note(&mut self, kind: usize, mut fields: Fields, sheet: &mut Worksheet) -> Option<()> {
        const HIDDEN_ROW: usize = 0x20;
        const HIDDEN_COLUMN: usize = 0x01;

        match kind {
            NUMBER | SHORT_NUMBER | FORMULA | TEXT | SHARED_TEXT => {
                _ = self.styles.insert(fields.cell()?, fields.short()?)
            }
            SHORT_NUMBERS => {
                let mut at = fields.cell()?;
                while let Some((style, _value)) = fields.short().zip(fields.long()) {
                    self.styles.insert(at, style);
                    at.column += 1;
                }
            }
            ROW => {
                let (row, flags) = (fields.short()?, fields.skip(10)?.short()?);
                sheet.extras.hidden_rows.extend((flags & HIDDEN_ROW != 0).then_some(row..row + 1));
            }
            COLUMNS => {
                let (first, last, flags) = (fields.short()?, fields.short()?, fields.skip(4)?.short()?);
                sheet.extras.hidden_columns.extend((flags & HIDDEN_COLUMN != 0).then_some(first..last + 1));
            }
            COMMENT => sheet.extras.comments.push(fields.cell()?),
            LINK => {
                let (top, bottom, left, right) = (fields.short()?, fields.short()?, fields.short()?, fields.short()?);
                let area = Area { first: Cell { row: top, column: left }, last: Cell { row: bottom, column: right } };
                self.links.push((area, address(fields)?));
            }
            _ => {}
        }
        Some(())
    }
}

/// Where a link leads. None for one that stays within the workbook.
fn address(mut fields: Fields) -> Option<String> {
    const HAS_TARGET: usize = 0x01;
    const HAS_FRAGMENT: usize = 0x08;
    const HAS_LABEL: usize = 0x10;
    const HAS_FRAME: usize = 0x80;
    const TARGET_IS_TEXT: usize = 0x100;
    /// How the class id of a web address begins; any other target is a file.
    const WEB: &[u8] = &[0xE0, 0xC9, 0xEA, 0x79];

    let flags = fields.skip(20)?.long().filter(|flags| flags & HAS_TARGET != 0)?;
    for unwanted in [HAS_LABEL, HAS_FRAME] {
        if flags & unwanted != 0 {
            fields.wide_text()?;
        }
    }

    let target = if flags & TARGET_IS_TEXT != 0 {
        fields.wide_text()?
    } else if fields.take(16)?.starts_with(WEB) {
        utf16(fields.sized()?)
    } else {
        let (folders_up, short_path) = (fields.short()?, latin(fields.sized()?));
        let mut unicode = Fields(fields.skip(24)?.sized()?);
        "../".repeat(folders_up) + &unicode.skip(6).map_or(short_path, |path| utf16(path.0))
    };
    Some(if flags & HAS_FRAGMENT != 0 { format!("{target}#{}", fields.wide_text()?) } else { target })
}

/// The part of a record that is still to be read. Numbers are little-endian.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn skip(&mut self, length: usize) -> Option<&mut Self> {
        self.take(length)?;
        Some(self)
    }

    fn short(&mut self) -> Option<usize> {
        Some(u16::from_le_bytes(self.take(2)?.try_into().ok()?).into())
    }

    fn long(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.take(4)?.try_into().ok()?) as usize)
    }

    fn cell(&mut self) -> Option<Cell> {
        Some(Cell { row: self.short()?, column: self.short()? })
    }

    /// Bytes that follow their own count.
    fn sized(&mut self) -> Option<&'a [u8]> {
        let length = self.long()?;
        self.take(length)
    }

    /// Text that says whether it takes one byte a letter or two.
    fn text(&mut self) -> Option<String> {
        let (letters, is_wide) = (self.short()?, self.take(1)?[0] & 1 == 1);
        if is_wide { self.take(letters * 2).map(utf16) } else { self.take(letters).map(latin) }
    }

    fn wide_text(&mut self) -> Option<String> {
        let letters = self.long()?;
        self.take(letters.checked_mul(2)?).map(utf16)
    }
}

fn latin(bytes: &[u8]) -> String {
    bytes.iter().take_while(|byte| **byte != 0).map(|byte| char::from(*byte)).collect()
}

fn utf16(bytes: &[u8]) -> String {
    let units = bytes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair));
    String::from_utf16_lossy(&units.take_while(|unit| *unit != 0).collect::<Vec<_>>())
}
