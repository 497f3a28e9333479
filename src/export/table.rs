//! The sheet as JSON records, or as CSV that CollectionBuilder reads.

use crate::document::Document;
use crate::sheet::{Sheet, write_line};
use serde::Serializer;
use std::io::{self, Write};

/// One object a record, header to cell, both exactly as in the file.
pub fn json(sheet: &Sheet, rows: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let columns: Vec<_> =
        sheet.column_names().into_iter().enumerate().filter(|(column, _)| !sheet.is_vacant(*column)).collect();
    out.write_all(b"[")?;
    for (nth, row) in rows.iter().enumerate() {
        out.write_all(if nth == 0 { b"\n" } else { b",\n" })?;
        serde_json::Serializer::new(&mut *out)
            .collect_map(columns.iter().map(|(column, name)| (name, sheet.cell(*row, *column))))?;
    }
    out.write_all(b"\n]\n")
}

/// Repeated columns are joined, since the site reads only the first of them.
pub fn csv(document: &Document, rows: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let (sheet, schema) = (document.sheet(), document.schema());
    let firsts: Vec<usize> = (0..sheet.width())
        .filter(|column| schema.bound(*column).columns[0] == *column && !sheet.is_vacant(*column))
        .collect();
    let mut line = Vec::new();
    write_line(firsts.iter().map(|column| sheet.header().cell(*column).trim()), b',', &mut line);
    for row in rows.iter().map(|row| &sheet.rows()[*row]) {
        out.write_all(&std::mem::take(&mut line))?;
        let joined = |column: &usize| {
            let bound = schema.bound(*column);
            let mut cells: Vec<&str> = bound.columns.iter().map(|column| row.cell(*column)).collect();
            while cells.len() > 1 && cells.last().is_some_and(|cell| cell.trim().is_empty()) {
                cells.pop();
            }
            // A gap keeps a role beside its name.
            cells.retain(|cell| bound.columns.len() == 1 || !cell.trim().is_empty() || schema.is_paired(bound, row));
            cells.join("; ")
        };
        write_line(firsts.iter().map(joined), b',', &mut line);
    }
    out.write_all(&line)
}
