//! Cuts a file into rows on all cores.
//!
//! Each stretch of the file is read from a line break, which may turn out to lie inside a quoted cell. A stretch is
//! kept only if it starts where the one before it ended, so the rows are those that one pass would give.

use super::layout::Layout;
use super::lexer::{Line, Token};
use super::row::Source;
use super::{LineEnd, Row, RowId, extent};
use crate::base::failure::{Result, fail};
use crate::base::limits;
use crate::base::text::{file_size, thousands};
use rayon::prelude::*;
use std::ops::Range;

const STRETCH_BYTES: usize = 1 << 18;

/// The rows that start within one range of bytes.
struct Stretch {
    rows: Vec<Row>,
    bytes: Range<usize>,
    ends_in_newline: bool,
    /// The limit that the row after these goes beyond.
    excess: Option<String>,
}

/// At least one row, and whether the last ends in a line break.
pub fn read(source: &Source, layout: &Layout, start: usize) -> Result<(Vec<Row>, bool)> {
    let bytes = &source.bytes[..];
    let (mut rows, mut at, mut final_newline) = (Vec::new(), start, false);
    let mut keep = |stretch: Stretch| -> Result<usize> {
        for mut row in stretch.rows {
            row.id = RowId(rows.len() as u32);
            rows.push(row);
        }
        if rows.len() > limits::ROWS {
            return Err(extent::too_many_rows());
        } else if let Some(excess) = stretch.excess {
            fail!("Row {} {excess}, which is Placard's limit.", rows.len() + 1);
        }
        final_newline = stretch.ends_in_newline;
        Ok(stretch.bytes.end)
    };
    // Rows down to the header are read as detection read them, without a width to aim at.
    for _ in 0..=layout.header {
        at = keep(stretch(source, 0, at..at + 1))?;
        if at >= bytes.len() {
            break;
        }
    }
    // A few stretches at a time, so that a file beyond the limits is refused before it fills the memory.
    while at < bytes.len() {
        let next = |range: &Range<usize>| (range.end < bytes.len()).then(|| range_from(bytes, range.end));
        let ranges: Vec<_> = std::iter::successors(Some(range_from(bytes, at)), next).take(16).collect();
        let guesses: Vec<_> = ranges.par_iter().map(|range| stretch(source, layout.width, range.clone())).collect();
        for (range, guess) in ranges.into_iter().zip(guesses) {
            if at == range.start {
                at = keep(guess)?;
            } else if at < range.end {
                at = keep(stretch(source, layout.width, at..range.end))?;
            }
        }
    }
    if !final_newline && let [first, .., last] = &mut rows[..] {
        last.ending = first.ending;
    }
    Ok((rows, final_newline))
}

/// From `start` to just after the first line break that is a stretch away.
fn range_from(bytes: &[u8], start: usize) -> Range<usize> {
    let from = bytes.len().min(start + STRETCH_BYTES);
    let Some(found) = memchr::memchr2(b'\n', b'\r', &bytes[from..]) else { return start..bytes.len() };
    start..from + found + 1 + usize::from(bytes[from + found..].starts_with(b"\r\n"))
}

fn stretch(source: &Source, width: usize, range: Range<usize>) -> Stretch {
    let mut read = Stretch { rows: Vec::new(), bytes: range.start..range.start, ends_in_newline: false, excess: None };
    let mut tokens = Vec::new();
    while read.bytes.end < range.end {
        let line = source.dialect.row(source.bytes, read.bytes.end, width, &mut tokens);
        read.excess = excess(&line, &tokens);
        if read.excess.is_some() {
            break;
        }
        (read.bytes.end, read.ends_in_newline) = (line.next(), line.ending.is_some());
        read.rows.push(Row::read(RowId(0), line.ending.unwrap_or(LineEnd::Lf), source, line.span, &tokens));
        if line.ending.is_none() {
            break;
        }
    }
    read
}

fn excess(line: &Line, tokens: &[Token]) -> Option<String> {
    if tokens.len() > limits::COLUMNS {
        Some(format!("has more than {} columns", thousands(limits::COLUMNS)))
    } else if tokens.iter().any(|token| token.span.len() > limits::CELL_BYTES + 2) {
        Some(format!("has a cell longer than {}", file_size(limits::CELL_BYTES as u64)))
    } else {
        (line.span.len() > 1_000_000_000).then(|| "is longer than 1 GB".to_owned())
    }
}
