//! Finds each column of one sheet in another, though it was moved or renamed.

use crate::base::text::squash;
use crate::sheet::{Row, Sheet};
use foldhash::{HashMap, HashSet};

/// For each column of `old`, its counterpart in `new`.
pub(super) fn pair_columns(old: &Sheet, new: &Sheet) -> Vec<Option<usize>> {
    let mut pairs = pair_by_name(old, new);
    pair_by_values(old, new, &mut pairs);
    pairs
}

/// As [`pair_columns`], going by the headers alone: first as they are spelt, then without case or punctuation.
pub(super) fn pair_by_name(old: &Sheet, new: &Sheet) -> Vec<Option<usize>> {
    let (old_names, new_names) = (old.column_names(), new.column_names());
    let mut pairs = vec![None; old.width()];

    for spelling in [str::to_owned, squash] {
        let mut free: HashMap<String, usize> =
            unpaired(&pairs, new).into_iter().rev().map(|column| (spelling(&new_names[column]), column)).collect();
        for (pair, name) in pairs.iter_mut().zip(&old_names) {
            if pair.is_none() {
                *pair = free.remove(&spelling(name));
            }
        }
    }
    pairs
}

/// A column under a new name is the old one if they share at least half of their values, in whatever order.
/// An empty column has nothing to be known by.
fn pair_by_values(old: &Sheet, new: &Sheet, pairs: &mut [Option<usize>]) {
    if pairs.iter().all(Option::is_some) {
        return;
    }

    let mut holders = HashMap::<&str, Vec<usize>>::default();
    let mut free_sizes = HashMap::default();
    for column in unpaired(pairs, new) {
        let values = values(new, column);
        free_sizes.insert(column, values.len());
        for value in values {
            holders.entry(value).or_default().push(column);
        }
    }

    for (column, pair) in pairs.iter_mut().enumerate().filter(|(_, pair)| pair.is_none()) {
        let values = values(old, column);
        let mut shared = HashMap::<usize, usize>::default();
        for holder in values.iter().filter_map(|value| holders.get(value)).flatten() {
            *shared.entry(*holder).or_default() += 1;
        }

        shared.retain(|other, shared| free_sizes.get(other).is_some_and(|size| *shared * 2 >= values.len().max(*size)));
        let nearness = |other: usize| std::cmp::Reverse((other.abs_diff(column), other));
        if let Some((best, _)) = shared.into_iter().max_by_key(|(other, shared)| (*shared, nearness(*other))) {
            free_sizes.remove(&best);
            *pair = Some(best);
        }
    }
}

fn values(sheet: &Sheet, column: usize) -> HashSet<&str> {
    sheet.records().map(|(_, row)| row.cell(column).trim()).filter(|value| !value.is_empty()).collect()
}

fn unpaired(pairs: &[Option<usize>], new: &Sheet) -> Vec<usize> {
    let taken: HashSet<usize> = pairs.iter().flatten().copied().collect();
    (0..new.width()).filter(|column| !taken.contains(column)).collect()
}

/// For each of `width` columns on the far side of `pairs`, its counterpart on the near side.
pub(super) fn reversed(pairs: &[Option<usize>], width: usize) -> Vec<Option<usize>> {
    let mut reversed = vec![None; width];
    for (old, new) in pairs.iter().enumerate() {
        if let Some(new) = new {
            reversed[*new] = Some(old);
        }
    }
    reversed
}

/// A row's cells, each at the place given for its column, in a row of `width` cells.
pub(super) fn arranged(row: &Row, places: &[Option<usize>], width: usize) -> Vec<String> {
    let mut cells = vec![String::new(); width];
    for (cell, place) in row.cells().zip(places) {
        if let Some(place) = place {
            cells[*place] = cell.to_owned();
        }
    }
    cells
}
