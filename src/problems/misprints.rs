//! Gathers the cells that nearly match their objects by cause: one mistyped name, however many rows it is in.

use crate::document::Document;
use crate::edits::terms;
use crate::media::Region;
use crate::profile::Rule;
use crate::rules::Finding;
use crate::sheet::Row;
use std::path::PathBuf;

/// A value, and what it would be with one word as the object prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Respelling {
    pub column: usize,
    pub typed: String,
    pub printed: String,
}

pub struct Misprint {
    pub respelling: Respelling,
    pub message: String,
    /// The rows whose own objects show it.
    pub rows: Vec<usize>,
    /// Where the first of those objects prints the word.
    pub seen: Option<(PathBuf, Region)>,
}

/// For a finding of the rule `object-text`.
pub fn respelling(document: &Document, row: &Row, finding: &Finding) -> Option<Respelling> {
    let column = finding.column.filter(|_| finding.rule == Rule::ObjectText)?;
    let terms = |cell| terms::terms_in(document.schema(), column, cell).values();
    let mut pairs = terms(row.cell(column)).zip(terms(&finding.suggestions.first()?.cell));
    let (typed, printed) = pairs.find(|(typed, printed)| typed != printed)?;
    Some(Respelling { column, typed: typed.to_owned(), printed: printed.to_owned() })
}

/// The commonest first.
pub fn list(document: &Document) -> Vec<Misprint> {
    let mut causes: Vec<Misprint> = Vec::new();
    for (index, finding) in document.findings().filter_map(|(index, finding)| Some((index?, finding))) {
        let row = &document.sheet().rows()[index];
        let Some(respelling) = respelling(document, row, finding) else { continue };
        match causes.iter_mut().find(|cause| cause.respelling == respelling) {
            Some(cause) => cause.rows.push(index),
            None => causes.push(Misprint {
                seen: where_printed(document, row, row.cell(respelling.column), finding),
                message: finding.message.clone(),
                rows: vec![index],
                respelling,
            }),
        }
    }
    causes.sort_by_key(|cause| std::cmp::Reverse(cause.rows.len()));
    causes
}

fn where_printed(document: &Document, row: &Row, cell: &str, finding: &Finding) -> Option<(PathBuf, Region)> {
    let object = document.object_of(row)?;
    let region = document.schema().around.printed.get(&object)?.place_of(cell, finding)?;
    Some((object, region))
}

/// The rows that have the mistyped value, whether or not their own objects have been read.
pub fn rows_with(document: &Document, Respelling { column, typed, .. }: &Respelling) -> impl Iterator<Item = usize> {
    let has_it = move |row: &Row| terms::terms_of(document.schema(), *column, row).any(|term| term == typed);
    document.sheet().records().filter(move |(_, row)| has_it(row)).map(|(index, _)| index)
}
