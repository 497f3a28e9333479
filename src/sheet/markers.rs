//! The conflict markers that git leaves in a file when it cannot finish a merge.
//!
//! Git marks lines and knows nothing of cells, so a marker counts even in the middle of a quoted cell. Only a whole
//! set counts: a lone `=======` is text.

use super::encoding::{self, UTF8_BOM, to_utf16};
use super::{Charset, LineEnd, Row, Sheet, Snapshot, Unencodable};
use memchr::memmem::Finder;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// Git's own length. Its `conflict-marker-size` setting makes markers longer.
pub(super) const SHORTEST_MARKER: usize = 7;
/// Past this, the rest of two very different files is taken for one difference.
pub(super) const PATIENCE: Duration = Duration::from_secs(2);
/// Fewer rows than this are searched sooner than they are handed to another thread.
const BATCH: usize = 4096;
/// UTF-16 shows itself this early, by the zero byte that it puts in each comma and line end.
const HEAD_BYTES: usize = 400;

static OPENING: LazyLock<Finder> = LazyLock::new(|| Finder::new(&[b'<'; SHORTEST_MARKER]));

/// The whole files that a file with conflict markers holds. Each has all that git merged by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sides {
    pub ours: Vec<u8>,
    pub theirs: Vec<u8>,
    /// Only the `diff3` and `zdiff3` styles give one. `zdiff3` moves a change that both sides made out of the markers,
    /// so there the base can hold a line both as it was and as it became.
    pub base: Option<Vec<u8>>,
}

/// How much of a merge is left to do in a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unfinished {
    pub conflicts: usize,
    /// The line of the file that has the first marker, counting from one.
    pub first_line: usize,
}

/// One conflict, as ranges of the file's lines.
struct Hunk {
    /// From the opening marker to the closing one.
    whole: Range<usize>,
    ours: Range<usize>,
    base: Option<Range<usize>>,
    theirs: Range<usize>,
}

/// Takes a file apart at its conflict markers. None for a file that has no whole conflict.
pub fn split(bytes: &[u8]) -> Option<Sides> {
    if bytes.iter().take(HEAD_BYTES).any(|byte| *byte == 0)
        && let Ok(decoded) = encoding::prepare(bytes.to_vec(), None)
        && let Charset::Utf16 { big_endian } = decoded.charset
    {
        let Sides { ours, theirs, base } = split_text(&decoded.bytes)?;
        let encode = |side: Vec<u8>| to_utf16(&side, big_endian);
        return Some(Sides { ours: encode(ours), theirs: encode(theirs), base: base.map(encode) });
    }
    split_text(bytes)
}

fn split_text(bytes: &[u8]) -> Option<Sides> {
    OPENING.find(bytes)?;
    let has_bom = bytes.starts_with(UTF8_BOM);
    let lines = lines_of(bytes.strip_prefix(UTF8_BOM).unwrap_or(bytes));
    let hunks = hunks_in(&lines);
    if hunks.is_empty() {
        return None;
    }

    let side = |part_of: fn(&Hunk) -> Option<Range<usize>>| {
        let mut file = Vec::with_capacity(bytes.len());
        let mut next = 0;
        for hunk in &hunks {
            file.extend(lines[next..hunk.whole.start].concat());
            file.extend(lines[part_of(hunk)?].concat());
            next = hunk.whole.end;
        }
        file.extend(lines[next..].concat());

        // Where the markers are round the header, each side may have brought its own mark.
        if has_bom && !file.starts_with(UTF8_BOM) {
            file = [UTF8_BOM, &file].concat();
        }
        Some(file)
    };
    Some(Sides {
        ours: side(|hunk| Some(hunk.ours.clone()))?,
        theirs: side(|hunk| Some(hunk.theirs.clone()))?,
        base: side(|hunk| hunk.base.clone()),
    })
}

/// One file that holds two versions of a sheet, with markers round the rows in which they differ.
pub fn join(ours: &Sheet, theirs: &Sheet) -> Result<Vec<u8>, Unencodable> {
    // Git, and `split`, end a line only at a line feed.
    let ending = if ours.form().line_end == LineEnd::CrLf { LineEnd::CrLf } else { LineEnd::Lf };
    let (our_lines, their_lines) = (lines_for(ours, ending)?, lines_for(theirs, ending)?);
    let marker = |text: &str| [text.as_bytes(), ending.bytes()].concat();

    let mut file = if ours.form().bom { UTF8_BOM.to_vec() } else { Vec::new() };
    let deadline = Some(Instant::now() + PATIENCE);
    for step in similar::capture_diff_slices_deadline(similar::Algorithm::Myers, &our_lines, &their_lines, deadline) {
        let (ours, theirs) = (our_lines[step.old_range()].concat(), their_lines[step.new_range()].concat());
        match step.tag() {
            similar::DiffTag::Equal => file.extend(ours),
            _ => file
                .extend([marker("<<<<<<< ours"), ours, marker("======="), theirs, marker(">>>>>>> theirs")].concat()),
        }
    }
    Ok(match ours.form().charset {
        Charset::Utf16 { big_endian } => to_utf16(&file, big_endian),
        _ => file,
    })
}

/// Each row's bytes as the file would hold them.
fn lines_for(sheet: &Sheet, usual_ending: LineEnd) -> Result<Vec<Vec<u8>>, Unencodable> {
    let written = Snapshot::of(sheet).read(sheet.to_bytes()?).unwrap_or_else(|_| sheet.clone());
    let ending = |row: &Row| if row.ending == LineEnd::Cr { usual_ending } else { row.ending };
    Ok(written.rows().iter().map(|row| [row.bytes(), ending(row).bytes()].concat()).collect())
}

/// Whether any of the rows could begin a conflict. It is quick enough to ask of every sheet.
pub fn may_open_conflict(rows: &[Row]) -> bool {
    rows.par_iter().with_min_len(BATCH).any(|row| OPENING.find(row.bytes()).is_some())
}

/// The conflicts that are marked in a sheet as it stands.
pub fn unfinished(sheet: &Sheet) -> Option<Unfinished> {
    if !may_open_conflict(sheet.rows()) {
        return None;
    }
    let mut bytes = Vec::new();
    for row in sheet.rows() {
        bytes.extend_from_slice(row.bytes());
        bytes.extend_from_slice(row.ending.bytes());
    }

    let hunks = hunks_in(&lines_of(&bytes));
    Some(Unfinished { conflicts: hunks.len(), first_line: hunks.first()?.whole.start + 1 })
}

/// Git ends a line only at a line feed.
pub(super) fn lines_of(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|byte| *byte == b'\n').collect()
}

/// The length of the marker that a line is, if it is one made of `sign`.
pub(super) fn marker_length(line: &[u8], sign: u8) -> Option<usize> {
    let length = line.iter().take_while(|byte| **byte == sign).count();
    let rest = &line[length..];
    // A spreadsheet that saves the file pads each marker out to a full row.
    let is_bare = rest.iter().all(|byte| b",;\t\r\n".contains(byte));
    let is_labelled = sign != b'=' && rest.starts_with(b" ");
    (length >= SHORTEST_MARKER && (is_bare || is_labelled)).then_some(length)
}

fn hunks_in(lines: &[&[u8]]) -> Vec<Hunk> {
    let mut hunks = Vec::new();
    // Whether our side of the file is inside a quoted cell.
    let mut in_cell = false;
    let mut at = 0;
    while at < lines.len() {
        if let Some(hunk) = hunk_at(lines, at, in_cell) {
            in_cell ^= has_odd_quotes(&lines[hunk.ours.clone()]);
            at = hunk.whole.end;
            hunks.push(hunk);
        } else {
            in_cell ^= has_odd_quotes(&lines[at..=at]);
            at += 1;
        }
    }
    hunks
}

/// The conflict that opens on this line. Markers of another length are text, as those of a conflict in the base are.
fn hunk_at(lines: &[&[u8]], opening: usize, mut in_cell: bool) -> Option<Hunk> {
    let length = marker_length(lines[opening], b'<')?;
    let is_marker = |at: usize, sign: u8| marker_length(lines[at], sign) == Some(length);
    let closing = (opening + 1..lines.len()).find(|at| is_marker(*at, b'>') || is_marker(*at, b'<'))?;
    if !is_marker(closing, b'>') {
        return None;
    }

    let last_divider = (opening + 1..closing).rfind(|at| is_marker(*at, b'='))?;
    let base_marker = (opening + 1..last_divider).find(|at| is_marker(*at, b'|'));

    // A cell's own `=======` looks like the divider, so one that is outside any cell is preferred.
    let mut first_divider = None;
    let mut outside_cell = None;
    for at in base_marker.unwrap_or(opening) + 1..=last_divider {
        if is_marker(at, b'=') {
            first_divider.get_or_insert(at);
            if !in_cell {
                outside_cell = Some(at);
                break;
            }
        }
        in_cell ^= has_odd_quotes(&lines[at..=at]);
    }
    let divider = outside_cell.or(first_divider)?;

    Some(Hunk {
        whole: opening..closing + 1,
        ours: opening + 1..base_marker.unwrap_or(divider),
        base: base_marker.map(|marker| marker + 1..divider),
        theirs: divider + 1..closing,
    })
}

fn has_odd_quotes(lines: &[&[u8]]) -> bool {
    let quotes: usize = lines.iter().map(|line| memchr::memchr_iter(b'"', line).count()).sum();
    quotes % 2 == 1
}
