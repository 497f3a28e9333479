//! Counting, grouping, renaming, adding and removing the terms of a field.

use super::values;
use crate::base::text::{fold, natural_key};
use crate::document::{Document, Edit};
use crate::profile::Syntax;
use crate::rules::{Items, Schema};
use crate::sheet::{Row, RowId};
use foldhash::HashMap;
use rayon::prelude::*;

/// A cell's terms. Where no profile says how a column is split, semicolons split it.
pub fn terms_in<'a>(schema: &'a Schema, column: usize, cell: &'a str) -> Items<'a> {
    let bound = schema.bound(column);
    if bound.known || cell.contains("||") { schema.items(bound, cell) } else { Items::split(cell, Some(";")) }
}

/// A field's terms in a record, from all of its columns.
pub fn terms_of<'a>(schema: &'a Schema, column: usize, row: &'a Row) -> impl Iterator<Item = &'a str> {
    schema.bound(column).columns.iter().flat_map(move |column| terms_in(schema, *column, row.cell(*column)).values())
}

/// Spellings that are probably one term, the commonest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cluster {
    pub spellings: Vec<(String, usize)>,
}

/// Each term with the number of these rows that have it, the commonest first.
pub fn term_counts<'a>(document: &'a Document, column: usize, rows: &[usize]) -> Vec<(&'a str, usize)> {
    let (schema, columns) = (document.schema(), &document.schema().bound(column).columns);
    let count = |rows: &[usize]| {
        // Records mostly repeat each other's cells, so only the first of each kind is split into terms.
        let mut kinds = HashMap::<_, (&Row, usize)>::default();
        for row in rows.iter().map(|index| &document.sheet().rows()[*index]) {
            let others: Vec<&str> = columns[1..].iter().map(|column| row.cell(*column)).collect();
            kinds.entry((row.cell(columns[0]), others)).or_insert((row, 0)).1 += 1;
        }

        let mut counts = HashMap::<&str, (usize, Option<RowId>)>::default();
        for (row, records) in kinds.into_values() {
            for term in terms_of(schema, column, row) {
                let (times, last_row) = counts.entry(term).or_default();
                if last_row.replace(row.id) != Some(row.id) {
                    *times += records;
                }
            }
        }
        counts
    };
    let all = rows.par_chunks(rows.len() / 2 + 2000).map(count).reduce_with(|mut all, part| {
        part.into_iter().for_each(|(term, (times, _))| all.entry(term).or_default().0 += times);
        all
    });
    let mut counts: Vec<_> = all.into_iter().flatten().map(|(term, (times, _))| (term, times)).collect();
    counts.par_sort_by_cached_key(|(term, times)| (std::cmp::Reverse(*times), natural_key(term), *term));
    counts
}

/// Terms that differ only in case, accents, punctuation, word order, a doubled letter or one other slip.
pub fn clusters(document: &Document, column: usize, rows: &[usize]) -> Vec<Cluster> {
    let counts = term_counts(document, column, rows);
    let is_prose = document.schema().field(column).syntax == Syntax::Prose;
    let (mut leaders, mut clusters) = (HashMap::<String, usize>::default(), Vec::<Cluster>::new());
    for (term, times) in counts {
        let folded = fold(term);
        let mut words: Vec<&str> =
            folded.split(|c: char| !c.is_alphanumeric() && !"+#".contains(c)).filter(|word| !word.is_empty()).collect();
        let joined = words.concat();
        let numbered = joined.contains(|c: char| c.is_ascii_digit());
        let mut keys = vec![if numbered { words.join(" ") } else { joined.clone() }];
        if !numbered && joined.chars().count() > 4 {
            let mut letters: Vec<char> = joined.chars().collect();
            letters.dedup();
            words.sort_unstable();
            keys.extend([letters.into_iter().collect(), words.join(" ")]);
        }
        // Two long terms one slip apart have a key in common once a letter is dropped from each.
        if !numbered && !is_prose && (9..60).contains(&joined.chars().count()) {
            keys.extend(
                joined
                    .char_indices()
                    .skip(1)
                    .map(|(at, letter)| [&joined[..at], &joined[at + letter.len_utf8()..]].concat()),
            );
        }
        let found = keys.iter().filter(|key| !key.is_empty()).find_map(|key| leaders.get(key).copied());
        let index = found.unwrap_or(clusters.len());
        if found.is_none() {
            leaders.extend(keys.into_iter().map(|key| (key, index)));
            clusters.push(Cluster { spellings: Vec::new() });
        }
        clusters[index].spellings.push((term.to_owned(), times));
    }
    clusters.retain(|cluster| cluster.spellings.len() > 1);
    clusters
}

/// Replaces whole terms in a field; a term renamed to nothing is removed.
pub fn rename_terms(document: &Document, column: usize, rows: &[usize], renames: &HashMap<String, String>) -> Edit {
    let schema = document.schema();
    let rename = |(row, column): (usize, usize)| {
        let items = terms_in(schema, column, document.sheet().cell(row, column));
        items.clone().values().find(|term| renames.get(*term).is_some_and(|new| new != term))?;
        let mut terms: Vec<&str> = Vec::new();
        for term in items.clone().values().map(|term| renames.get(term).map_or(term, |new| new.trim())) {
            let is_repeat = terms.contains(&term) && renames.values().any(|new| new.trim() == term);
            terms.extend((!term.is_empty() && !is_repeat).then_some(term));
        }
        Some((row, column, items.join(&terms)))
    };
    let in_row = |index: &usize| {
        let (bound, row) = (schema.bound(column), &document.sheet().rows()[*index]);
        let new_name = |term: &str| renames.get(term).map(|new| new.trim()).filter(|new| *new != term);
        if schema.is_paired(bound, row) && schema.values(bound, row).any(|term| new_name(term).is_some()) {
            return values::rename_paired(document, *index, column, new_name);
        }
        bound.columns.iter().filter_map(|column| rename((*index, *column))).collect()
    };
    Edit::cells("renaming terms", rows.iter().flat_map(in_row))
}

/// The rows that lack a term and may be given it: a field that takes one value must be blank.
pub fn rows_to_add_to(document: &Document, column: usize, rows: &[usize], term: &str) -> Vec<usize> {
    let (schema, term) = (document.schema(), term.trim());
    let takes_one = schema.bound(column).takes_one_value();
    let has_room = |index: &usize| {
        terms_of(schema, column, &document.sheet().rows()[*index]).all(|other| other != term && !takes_one)
    };
    rows.iter().copied().filter(has_room).collect()
}

pub fn add_term(document: &Document, column: usize, rows: &[usize], term: &str) -> Edit {
    let (schema, bound, term) = (document.schema(), document.schema().bound(column), term.trim());
    let (mut cells, mut overflowing) = (Vec::new(), Vec::new());
    for index in rows_to_add_to(document, column, rows, term).into_iter().filter(|_| !term.is_empty()) {
        let row = &document.sheet().rows()[index];
        let blank = bound.columns.iter().copied().find(|column| row.cell(*column).trim().is_empty());
        if blank.is_none() && bound.columns.len() > 1 {
            overflowing.push((
                index,
                column,
                [values::of_field(document, index, column), vec![term.to_owned()]].concat(),
            ));
            continue;
        }
        let (column, keeps_gaps) = (blank.unwrap_or(column), schema.is_paired(bound, row));
        let items = terms_in(schema, column, row.cell(column));
        let mut terms: Vec<&str> =
            items.clone().map(|(_, term)| term).filter(|term| keeps_gaps || !term.is_empty()).collect();
        terms.pop_if(|last| last.is_empty());
        terms.push(term);
        cells.push((index, column, items.join(&terms)));
    }
    let mut edit = Edit::cells("adding a term", cells);
    values::lay_out(document, overflowing, &mut edit);
    edit
}
