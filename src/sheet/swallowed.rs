//! Finds rows that an open quotation mark has folded into one cell.
//!
//! Such a file is sound CSV, since some later mark, often one that means inches, closes the quote. What gives it away
//! is that the cell's lines are as wide as rows.

use super::{Dialect, Row, Sheet};

/// With fewer columns, an address or a list of names has the look of rows.
const FEWEST_COLUMNS: usize = 3;

/// A cell that holds rows.
pub struct Swallowed {
    pub column: usize,
    /// The row that it is in and those that it swallowed, as they would be if both quotation marks were text.
    pub rows: Vec<Vec<String>>,
}

impl Sheet {
    pub fn swallowed_by(&self, row: &Row) -> Option<Swallowed> {
        if !row.spans_lines() {
            return None;
        }
        let width = self.header().width();
        if width < FEWEST_COLUMNS && row.width() == width {
            return None;
        }

        // The file may have been converted to commas since the rows were swallowed.
        let others = [b'\t', b';'].map(|delimiter| Dialect { delimiter, spaced: false });
        let dialects = [self.form.dialect].into_iter().chain(others.into_iter().filter(|it| *it != self.form.dialect));
        for column in (0..row.width()).filter(|column| row.cell(*column).contains(['\n', '\r'])) {
            for dialect in dialects.clone() {
                // Spaces say nothing where every delimiter has one, or where there is no delimiter.
                let spaces_tell = !dialect.spaced && row.cell(column).contains(char::from(dialect.delimiter));
                if reads_as_prose(row.cell(column), dialect) && (spaces_tell || row.width() == width) {
                    continue;
                }
                let rows = unfolded(row, column, dialect);
                if are_records(&rows, width) {
                    return Some(Swallowed { column, rows });
                }
            }
        }
        None
    }
}

/// In a sentence, a space follows each comma and semicolon, and a tab only indents.
fn reads_as_prose(text: &str, dialect: Dialect) -> bool {
    let delimiter = char::from(dialect.delimiter);
    let parts_cells = |line: &str| match delimiter {
        '\t' => line.trim_start().contains(delimiter),
        _ => line.split(delimiter).skip(1).any(|next| !next.is_empty() && !next.starts_with(' ')),
    };
    !text.split(['\n', '\r']).any(parts_cells)
}

/// At least two are as wide as the header, and three in four, since an export may have some ragged rows.
fn are_records(rows: &[Vec<String>], width: usize) -> bool {
    let full = rows.iter().filter(|cells| cells.len() == width).count();
    full >= 2 && full * 4 >= rows.len() * 3
}

fn unfolded(row: &Row, column: usize, dialect: Dialect) -> Vec<Vec<String>> {
    // Within a well-quoted cell, each mark was two in the file.
    let cell = row.cell(column);
    let inside = if row.is_misquoted(column) { cell.to_owned() } else { cell.replace('"', "\"\"") };
    let text = format!("{inside}\"");

    let lines = text.split(['\n', '\r']).enumerate().filter(|(nth, line)| *nth == 0 || !line.is_empty());
    let mut rows: Vec<Vec<String>> = lines.map(|(_, line)| cells_of(line, dialect)).collect();
    rows[0][0].insert(0, '"');
    rows[0].splice(..0, row.cells().take(column).map(str::to_owned));
    let last = rows.len() - 1;
    rows[last].extend(row.cells().skip(column + 1).map(str::to_owned));
    rows
}

fn cells_of(line: &str, dialect: Dialect) -> Vec<String> {
    let mut tokens = Vec::new();
    dialect.row(line.as_bytes(), 0, 0, &mut tokens);
    tokens.iter().map(|token| String::from_utf8_lossy(&token.content(line.as_bytes())).into_owned()).collect()
}
