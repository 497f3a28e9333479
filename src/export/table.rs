//! The sheet as JSON records, or as CSV that CollectionBuilder reads.

use crate::document::Document;
use crate::sheet::{Sheet, write_line};
use crate::text::squash;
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

/// Columns of one name are joined, since the site reads only the first of them.
pub fn csv(document: &Document, rows: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let (sheet, schema) = (document.sheet(), document.schema());
    // One field may hold `dc.title[en]` and `dc.title[fr]`, whose names say something that joining would lose.
    let namesakes = |column: usize| {
        let name = |column: usize| squash(sheet.header().cell(column));
        schema.bound(column).columns.iter().copied().filter(|other| name(*other) == name(column)).collect::<Vec<_>>()
    };
    let groups: Vec<Vec<usize>> = (0..sheet.width())
        .filter(|column| !sheet.is_vacant(*column))
        .filter_map(|column| Some(namesakes(column)).filter(|group| group[0] == column))
        .collect();
    let mut line = Vec::new();
    write_line(groups.iter().map(|group| sheet.header().cell(group[0]).trim()), b',', &mut line);
    for row in rows.iter().map(|row| &sheet.rows()[*row]) {
        out.write_all(&std::mem::take(&mut line))?;
        let joined = |group: &Vec<usize>| {
            let bound = schema.bound(group[0]);
            let cells = group.iter().map(|column| row.cell(*column));
            let mut parts: Vec<&str> = match group.len() {
                1 => cells.collect(),
                // A gap keeps a role beside its name.
                _ if schema.is_paired(bound, row) => {
                    let slots = schema.slots(bound, row).into_iter();
                    slots.filter(|(column, _)| group.contains(column)).map(|(_, value)| value).collect()
                }
                _ => cells.filter(|cell| !cell.trim().is_empty()).collect(),
            };
            while parts.pop_if(|last| last.is_empty()).is_some() {}
            schema.items(bound, "").join(&parts)
        };
        write_line(groups.iter().map(joined), b',', &mut line);
    }
    out.write_all(&line)
}
