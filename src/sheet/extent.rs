//! Refuses a sheet that has too many rows, or that is nearly all gaps, before either has cost much.

use super::layout::Layout;
use super::{Row, Sheet};
use crate::base::failure::{Failure, Result, fail};
use crate::base::limits;
use crate::base::text::thousands;
use memchr::{memchr, memchr_iter, memmem, memrchr2};
use rayon::prelude::*;

/// Small enough to stay in the processor's cache from one count to the next.
const CHUNK_BYTES: usize = 1 << 17;

pub fn too_many_rows() -> Failure {
    Failure(format!("The sheet has more than {} rows, which is Placard's limit.", thousands(limits::ROWS)))
}

/// Whether `text` has more than `most` rows. It builds none, and lexes only those that hold a quotation mark.
pub fn has_more_rows(text: &[u8], layout: &Layout, most: usize) -> bool {
    let breaks = |chunk: &[u8]| memchr_iter(b'\n', chunk).count() + memchr_iter(b'\r', chunk).count();
    if text.len() <= most || text.par_chunks(CHUNK_BYTES).map(breaks).sum::<usize>() < most {
        return false;
    }

    let (mut rows, mut at, mut tokens) = (0, 0, Vec::new());
    while at < text.len() && rows <= most {
        let rest = &text[at..];
        let unquoted = &rest[..memchr(b'"', rest).unwrap_or(rest.len())];
        if let Some(last) = memrchr2(b'\n', b'\r', unquoted) {
            let lines = &rest[..=last];
            rows += breaks(lines) - memmem::find_iter(lines, b"\r\n").count();
            at += lines.len();
        } else {
            let line = layout.dialect.row(text, at, layout.width, &mut tokens);
            rows += 1;
            // Either the file has ended, or this row has too many columns and is refused for that.
            at = if line.ending.is_some() { line.next() } else { text.len() };
        }
    }
    rows > most
}

/// Checks and exports visit every column of every row, so one very wide row makes all the others as costly.
pub fn is_mostly_gaps(span: usize, stored: impl FnOnce() -> usize) -> bool {
    span > limits::SPARSE_CELLS && span / limits::SPAN_PER_CELL > stored()
}

pub fn refuse_gaps(sheet: &Sheet) -> Result<()> {
    let rows = &sheet.rows()[sheet.header_index()..];
    if !is_mostly_gaps(rows.len().saturating_mul(sheet.width()), || rows.iter().map(Row::width).sum()) {
        return Ok(());
    }
    let widest = rows.iter().position(|row| row.width() >= sheet.width()).unwrap_or(0) + sheet.header_index();
    fail!(
        "Row {} has {} cells, far more than the other rows. That spreads the sheet over more than {} cells, nearly all \
         of them missing, which is Placard's limit. Look in that row for lost line breaks or a stray value.",
        widest + 1,
        thousands(sheet.width()),
        thousands(limits::SPARSE_CELLS)
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::{ReadOptions, layout};

    proptest::proptest! {
        #[test]
        fn rows_are_counted_as_they_are_read(body in "[a,\"\r\n]{0,40}") {
            let text = format!("objectid,title\n{body}").into_bytes();
            let options = ReadOptions { delimiter: Some(b','), ..ReadOptions::default() };
            let rows = Sheet::parse(text.clone(), &options).unwrap().rows().len();
            let layout = layout::detect(&text, options.delimiter);
            assert!(has_more_rows(&text, &layout, rows - 1) && !has_more_rows(&text, &layout, rows));
        }
    }
}
