//! Works out a file's delimiter and which row is its header.

use super::lexer::Dialect;
use crate::base::text::regex;

const SAMPLE_ROWS: usize = 40;

type Sample = Vec<Vec<String>>;

pub struct Layout {
    pub dialect: Dialect,
    pub header: usize,
    pub width: usize,
}

pub fn detect(bytes: &[u8], chosen: Option<u8>) -> Layout {
    // Excel reads, and some programs write, a first line that names the delimiter.
    let declared = match bytes {
        [b's', b'e', b'p', b'=', delimiter @ (b',' | b';' | b'\t'), b'\r' | b'\n', ..] => Some(*delimiter),
        _ => None,
    };
    let candidates = chosen.or(declared).map_or(vec![b'\t', b';', b','], |only| vec![only]);
    let readings = candidates.into_iter().map(|delimiter| read_as(bytes, delimiter, usize::from(declared.is_some())));
    readings.max_by_key(|(score, _)| *score).map(|(_, layout)| layout).expect("there is always a candidate")
}

fn read_as(bytes: &[u8], delimiter: u8, skip: usize) -> ((bool, bool, usize, bool, usize), Layout) {
    let mut dialect = Dialect { delimiter, spaced: false };
    let mut rows = sample(bytes, dialect);
    let header = find_header(&rows, skip);
    let names = rows.get(header).cloned().unwrap_or_default();
    if names.len() > 2 && !names[0].starts_with(' ') && names[1..].iter().all(|name| name.starts_with(' ')) {
        dialect.spaced = true;
        rows = sample(bytes, dialect);
    }
    let width = rows.get(header).map_or(1, Vec::len);
    let body: Vec<_> = rows.iter().skip(header).filter(|row| filled(row) > 0).collect();
    let even = body.iter().filter(|row| row.len() == width).count() * 4 / body.len().max(1);
    let at_top = rows.iter().skip(skip).position(|row| filled(row) > 0) == header.checked_sub(skip);
    let score = if width > 1 {
        (true, at_top && width > 2 || names_an_id(&names), even, at_top, width)
    } else {
        Default::default()
    };
    (score, Layout { dialect, header, width })
}

fn sample(bytes: &[u8], dialect: Dialect) -> Sample {
    let (mut rows, mut tokens, mut at) = (Vec::new(), Vec::new(), 0);
    let bytes = &bytes[..bytes.len().min(4_000_000)];
    while at < bytes.len() && rows.len() < SAMPLE_ROWS {
        at = dialect.row(bytes, at, 0, &mut tokens).next();
        rows.push(tokens.iter().map(|token| String::from_utf8_lossy(&token.content(bytes)).into_owned()).collect());
    }
    rows
}

fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !cell.trim().is_empty()).count()
}

fn names_an_id(row: &[String]) -> bool {
    row.iter().any(|cell| cell.trim().eq_ignore_ascii_case("objectid"))
}

/// The first row with text, unless it is plainly a title or a note above a fuller row of names.
fn find_header(rows: &Sample, skip: usize) -> usize {
    let Some(first) = (skip..rows.len()).find(|index| filled(&rows[*index]) > 0) else { return 0 };
    let fullest = rows.iter().map(|row| filled(row)).max().unwrap_or(0);
    let is_full = |row: &[String]| filled(row) * 2 > fullest;
    if names_an_id(&rows[first]) {
        return first;
    }
    let named = (first..rows.len().min(first + 12)).find(|index| names_an_id(&rows[*index]) && is_full(&rows[*index]));
    let Some(found) = named.or_else(|| (first..rows.len()).find(|index| is_full(&rows[*index]))) else { return first };
    let names = &rows[found];
    let is_name = |cell: &String| cell.len() <= 80 && !cell.starts_with(' ') && cell.trim().parse::<f64>().is_err();
    let set_apart = found > first && (filled(&rows[found - 1]) == 0 || rows[first].len() == names.len());
    let followed = rows.get(found + 1).is_none_or(|next| next.len() == names.len());
    let plausible = names.iter().all(is_name) && (set_apart || names.len() > 2 && followed);
    if named.is_some() || plausible { found } else { first }
}

/// Whether a row under the header gives each column's mapping (`dc:title`) and so is no record.
pub fn is_mapping_row(row: &super::Row) -> bool {
    let mapping =
        regex!(r"^(?i-u:dc|dcterms|dct|mods|thesis|etdms|etd-ms|edm|schema|vra|datacite)[:.][<A-Za-z][!-~]*$");
    let mappings = row.cells().filter(|cell| cell.contains([':', '.']) && mapping.is_match(cell.trim())).count();
    mappings >= 2 && mappings * 3 >= row.filled() * 2
}
