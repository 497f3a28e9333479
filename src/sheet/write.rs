//! From a sheet to a file's bytes.

use super::encoding::{Decoded, UTF8_BOM, to_utf16};
use super::{Charset, Dialect, Row, Sheet, layout::Layout};

/// A letter that the file's encoding has no way to hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Row {row} holds “{letter}”, which a {charset} file cannot store.")]
pub struct Unencodable {
    pub row: usize,
    pub letter: char,
    pub charset: String,
}

impl From<Unencodable> for crate::base::failure::Failure {
    fn from(error: Unencodable) -> Self {
        Self(error.to_string())
    }
}

impl Sheet {
    pub fn to_bytes(&self) -> Result<Vec<u8>, Unencodable> {
        let mut bytes = self.join(false)?;
        // An unclosed quote can pair with a quote written later and swallow the cells between.
        if self.rows.iter().any(Row::has_stray_quote) && !self.reads_back_from(&bytes) {
            bytes = self.join(true)?;
        }
        Ok(match self.form.charset {
            Charset::Utf16 { big_endian } => to_utf16(&bytes, big_endian),
            _ => bytes,
        })
    }

    fn join(&self, mend_quotes: bool) -> Result<Vec<u8>, Unencodable> {
        let charset = self.form.charset;
        let mut bytes = Vec::with_capacity(self.rows.iter().map(|row| row.bytes().len() + 2).sum::<usize>() + 3);
        if self.form.bom {
            bytes.extend_from_slice(UTF8_BOM);
        }
        for (index, row) in self.rows.iter().enumerate() {
            // Unquoted, a first cell that begins with the mark would lose it on reading.
            let looks_marked = bytes.is_empty() && row.bytes().starts_with(UTF8_BOM);
            if row.charset() != charset || looks_marked || mend_quotes && row.has_stray_quote() {
                if let Some(letter) =
                    row.cells().flat_map(str::chars).find(|c| charset.encode(c.encode_utf8(&mut [0; 4])).is_none())
                {
                    return Err(Unencodable { row: index + 1, letter, charset: charset.label() });
                }
                bytes.extend_from_slice(row.recoded(charset).bytes());
            } else {
                bytes.extend_from_slice(row.bytes());
            }
            // A lone CR before an empty row's LF would read as one ending, and the row would vanish.
            if row.bytes().is_empty() && bytes.ends_with(b"\r") && row.ending == super::LineEnd::Lf {
                bytes.push(b'\r');
            }
            if index + 1 < self.rows.len() || self.form.final_newline {
                bytes.extend_from_slice(row.ending.bytes());
            }
        }
        Ok(bytes)
    }

    fn reads_back_from(&self, bytes: &[u8]) -> bool {
        let start = if self.form.bom { UTF8_BOM.len() } else { 0 };
        let decoded = Decoded { bytes: bytes.to_vec(), start, charset: self.form.charset };
        let layout = Layout { dialect: self.form.dialect, header: self.header, width: self.header().width() };
        Self::parse_as(decoded, &layout).is_ok_and(|again| {
            let same = |(index, row): (usize, &Row)| match again.rows.get(index) {
                Some(other) => row.cells().eq(other.cells()),
                None => row.is_blank(),
            };
            again.rows.len() <= self.rows.len() && self.rows.iter().enumerate().all(same)
        })
    }
}

/// Appends one UTF-8 row, quoted only where it must be, and a line feed.
pub fn write_line<Text: AsRef<str>>(cells: impl IntoIterator<Item = Text>, delimiter: u8, out: &mut Vec<u8>) {
    for (column, cell) in cells.into_iter().enumerate() {
        out.extend((column > 0).then_some(delimiter));
        Dialect { delimiter, spaced: false }.write(cell.as_ref().as_bytes(), false, out);
    }
    out.push(b'\n');
}
