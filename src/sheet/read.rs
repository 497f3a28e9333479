//! From a file's bytes to a sheet.

use super::row::{Bytes, Source};
use super::{Charset, Dialect, Form, Row, Sheet, encoding, extent, layout, lines, markers};
use crate::base::failure::{Result, fail};
use crate::base::limits;
use crate::base::text::{listed, quoted, thousands};

/// What the user said about a file, in place of detection.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub charset: Option<Charset>,
    pub delimiter: Option<u8>,
    /// Which sheet of a workbook.
    pub worksheet: Option<String>,
    /// Gives every record under a workbook's merged cell its text.
    pub fill_merged: bool,
    /// Puts the addresses of a workbook's links in columns of their own.
    pub keep_links: bool,
}

/// How a sheet's bytes were read, so that any later release reads them as the same rows.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Snapshot {
    encoding: String,
    delimiter: u8,
    spaced: bool,
    header: usize,
    width: usize,
}

impl Snapshot {
    pub fn of(sheet: &Sheet) -> Self {
        let Dialect { delimiter, spaced } = sheet.form.dialect;
        Self {
            encoding: sheet.form.charset.name(),
            delimiter,
            spaced,
            header: sheet.header,
            width: sheet.header().width(),
        }
    }

    pub fn read(&self, bytes: Vec<u8>) -> Result<Sheet> {
        let dialect =
            Dialect { delimiter: parse_delimiter(&char::from(self.delimiter).to_string())?, spaced: self.spaced };
        let decoded = encoding::prepare(bytes, Some(Charset::named(&self.encoding)?))?;
        Sheet::parse_as(decoded, &layout::Layout { dialect, header: self.header, width: self.width })
    }
}

pub fn parse_delimiter(name: &str) -> Result<u8> {
    Ok(match name.to_lowercase().as_str() {
        "," | "comma" => b',',
        ";" | "semicolon" => b';',
        "\t" | "\\t" | "tab" => b'\t',
        _ => fail!("“{name}” is not a delimiter that Placard reads. Use comma, semicolon or tab."),
    })
}

impl Sheet {
    pub fn parse(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        refuse_other_formats(&bytes)?;
        let decoded = encoding::prepare(bytes, options.charset)?;
        let text = &decoded.bytes[decoded.start..];
        if text.iter().all(u8::is_ascii_whitespace) {
            fail!("The file is empty: it has no header row.");
        }
        let head = &text[..text.len().min(4096)];
        if head.iter().filter(|byte| **byte < 9).count() > head.len() / 50 + 4 {
            fail!("The file is not text, so it cannot be a CSV sheet.");
        }
        let layout = layout::detect(text, options.delimiter);
        if extent::has_more_rows(text, &layout, limits::ROWS) {
            return Err(extent::too_many_rows());
        }
        let sheet = Self::parse_as(decoded, &layout)?;
        extent::refuse_gaps(&sheet)?;
        Ok(sheet)
    }

    pub(super) fn parse_as(decoded: encoding::Decoded, layout: &layout::Layout) -> Result<Self> {
        let encoding::Decoded { bytes, start, charset } = decoded;
        let bytes = Bytes::new(bytes, charset);
        let source = Source { bytes: &bytes, dialect: layout.dialect, charset };
        let (rows, final_newline) = lines::read(&source, layout, start)?;
        let line_end = rows[0].ending;
        let form = Form { charset, bom: start > 0, dialect: layout.dialect, line_end, final_newline };
        let header = layout.header.min(rows.len() - 1);
        let header_rows = 1 + usize::from(rows.get(header + 1).is_some_and(layout::is_mapping_row));
        let mut sheet = Self {
            form,
            next_id: rows.len() as u32,
            rows: rows.into(),
            columns: Default::default(),
            header,
            header_rows,
            width: 0,
        };
        sheet.measure();
        Ok(sheet)
    }

    /// What a reader should be told about a file that could have been read in another way.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.form.charset.is_guess() {
            let words = self.rows.iter().flat_map(Row::cells).flat_map(|cell| cell.split([' ', '\n', ';', ',']));
            let examples: Vec<_> = words.filter(|word| !word.is_ascii()).take(3).map(quoted).collect();
            let shown =
                if examples.is_empty() { String::new() } else { format!(", giving {}", listed(&examples, "and")) };
            remarks.push(format!(
                "The file is not UTF-8; it was read as {}{shown}. If letters look wrong, choose another encoding.",
                self.form.charset.label()
            ));
        }
        let about_encoding = remarks.len();
        if self.rows[..self.header].iter().any(|row| !row.is_blank()) {
            remarks
                .push(format!("Row {} was taken as the header; the text above it is not a record.", self.header + 1));
        }
        let named = self.header().width();
        let mut remark_on = |what: &str, test: &dyn Fn(&Row) -> bool| {
            let mut found = self.records().filter(|(_, row)| test(row) && self.swallowed_by(row).is_none());
            if let Some((index, _)) = found.next() {
                let others = match found.count() {
                    0 => String::new(),
                    more => format!(" ({} more like it)", thousands(more)),
                };
                remarks.push(format!("Row {} has {what}{others}.", index + 1));
            }
        };
        remark_on("a stray quotation mark, which was kept as text", &Row::has_stray_quote);
        remark_on("more cells than the header", &|row| (named..row.width()).any(|column| !row.cell(column).is_empty()));
        remark_on("fewer cells than the header", &|row| row.width() < named);
        // Conflict markers make odd rows, and have a finding of their own.
        if remarks.len() > about_encoding && markers::unfinished(self).is_some() {
            remarks.truncate(about_encoding);
        }
        remarks
    }
}

fn refuse_other_formats(bytes: &[u8]) -> Result<()> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(64)]).trim_start().to_lowercase();
    let kind = match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive or a workbook; a workbook's name must end in .xlsx or .ods",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old Excel or Word file; an old workbook's name must end in .xls",
        [0x1F, 0x8B, ..] => "compressed; unpack it first",
        [0xFF, 0xD8, 0xFF, ..] | [0x89, b'P', b'N', b'G', ..] => "an image",
        _ if start.starts_with("%pdf-") => "a PDF",
        _ if start.starts_with("<!doctype html") || start.starts_with("<html") => {
            "a web page; download the sheet as CSV"
        }
        _ if start.starts_with("version https://git-lfs") => "a Git LFS pointer; fetch it with git lfs pull",
        _ => return Ok(()),
    };
    fail!("This is not a CSV sheet: the file is {kind}.")
}

/// The cells of a block copied from a spreadsheet: tabs between cells, quotes round line breaks.
pub fn parse_block(text: &str) -> Vec<Vec<String>> {
    let (bytes, dialect) = (text.as_bytes(), Dialect { delimiter: b'\t', spaced: false });
    let (mut rows, mut tokens, mut at) = (Vec::new(), Vec::new(), 0);
    while at < bytes.len() || rows.is_empty() {
        at = dialect.row(bytes, at, 0, &mut tokens).next();
        let cell = |token: &super::lexer::Token| {
            let content = String::from_utf8_lossy(&token.content(bytes)).into_owned();
            // Spreadsheets quote only what needs it, so quotes round plain text are the user's own.
            if content.contains(['\t', '\n', '\r', '"']) { content } else { text[token.span.clone()].to_owned() }
        };
        rows.push(tokens.iter().map(cell).collect());
    }
    rows
}
