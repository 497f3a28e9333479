//! Finds each record of one sheet in another, by its text alone. The time taken grows with the number of cells.

use super::evidence::{Evidence, Lead};
use super::likeness::{Likeness, Says, Testimony};
use super::sides::{Side, Sides};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use std::hash::Hash;

/// The row that a record has become, or may have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub row: usize,
    pub likeness: Likeness,
    /// None where the rows have the same text, or were paired by their ids.
    pub testimony: Option<Testimony>,
}

impl Pair {
    pub fn new(row: usize, likeness: Likeness) -> Self {
        Self { row, likeness, testimony: None }
    }
}

/// For each row of the old sheet, its counterpart in the new.
pub(super) fn pair_all(sides: &Sides) -> Vec<Option<Pair>> {
    pair_records(sides, sides.old.sheet.body().collect(), sides.new.sheet.body().collect())
}

/// As [`pair_all`], among the given rows only. What is rare is still judged from the whole sheets.
pub(super) fn pair_records(sides: &Sides, old: Vec<usize>, new: Vec<usize>) -> Vec<Option<Pair>> {
    let mut pairing = Pairing::new(sides, old, new);
    pairing.pair_identical();
    if pairing.is_finished() {
        return pairing.pairs;
    }

    let evidence = Evidence::gather(sides);
    pairing.pair_by_weight(&evidence);
    pairing.pair_by_key(&evidence, |side, row| Some(side.apart_from_id(row)));
    pairing.pair_by_key(&evidence, |side, row| Some(side.title(row)).filter(|title| !title.is_empty()));
    pairing.pair_by_key(&evidence, |side, row| Some(side.id(row)).filter(|id| !id.is_empty()));
    if pairing.ids_moved {
        pairing.distrust_ids(&evidence);
    }
    pairing.pairs
}

/// As [`pair_records`], for rows with the same text only.
pub(super) fn pair_identical(sides: &Sides, old: Vec<usize>, new: Vec<usize>) -> Vec<Option<Pair>> {
    let mut pairing = Pairing::new(sides, old, new);
    pairing.pair_identical();
    pairing.pairs
}

/// The rows of each sheet that have something in common.
#[derive(Default)]
struct Group {
    old: Vec<usize>,
    new: Vec<usize>,
}

/// The pairs so far, and the rows still without one.
struct Pairing<'a> {
    sides: &'a Sides<'a>,
    pairs: Vec<Option<Pair>>,
    free: Group,
    /// Some identifier has passed from one record to another.
    ids_moved: bool,
    /// And a file's name has gone with it.
    files_moved: bool,
}

impl<'a> Pairing<'a> {
    fn new(sides: &'a Sides<'a>, old: Vec<usize>, new: Vec<usize>) -> Self {
        let pairs = vec![None; sides.old.sheet.rows().len()];
        Self { sides, pairs, free: Group { old, new }, ids_moved: false, files_moved: false }
    }

    fn is_finished(&self) -> bool {
        self.free.old.is_empty() || self.free.new.is_empty()
    }

    fn forget_paired(&mut self) {
        let taken: HashSet<usize> = self.free.old.iter().filter_map(|old| Some(self.pairs[*old]?.row)).collect();
        self.free.old.retain(|old| self.pairs[*old].is_none());
        self.free.new.retain(|new| !taken.contains(new));
    }

    fn groups<Key: Hash + Eq>(&self, key: impl Fn(&Side<'a>, usize) -> Option<Key>) -> Vec<Group> {
        let mut groups = HashMap::<Key, Group>::default();
        for old in &self.free.old {
            if let Some(key) = key(&self.sides.old, *old) {
                groups.entry(key).or_default().old.push(*old);
            }
        }
        for new in &self.free.new {
            if let Some(group) = key(&self.sides.new, *new).and_then(|key| groups.get_mut(&key)) {
                group.new.push(*new);
            }
        }
        groups.into_values().collect()
    }

    /// Rows with the same text are paired in their order.
    fn pair_identical(&mut self) {
        if self.is_finished() {
            return;
        }

        let rows = self.sides.old.sheet.rows();
        for Group { old, new } in self.groups(|side, row| side.whole(row)) {
            let first = &rows[old[0]];
            let likeness = if first.is_blank() {
                Likeness::Sure
            } else if old[1..].iter().any(|other| rows[*other].cells().ne(first.cells())) {
                // What told them apart is in a column that has gone.
                Likeness::Unsure
            } else if new.len() < old.len() {
                Likeness::Likely
            } else {
                Likeness::Sure
            };
            for (old, new) in old.into_iter().zip(new) {
                self.pairs[old] = Some(Pair::new(new, likeness));
            }
        }
        self.forget_paired();
    }

    /// Pairs rows whose values lead to each other more weightily than to any other row.
    fn pair_by_weight(&mut self, evidence: &Evidence) {
        let leads: Vec<Vec<Lead>> = self.free.old.par_iter().map(|old| evidence.leads(*old)).collect();
        let mut claims: HashMap<usize, Claims> = self.free.new.iter().map(|new| (*new, Claims::default())).collect();
        for lead in leads.iter().flatten() {
            if let Some(claims) = claims.get_mut(&lead.new) {
                claims.add(lead.weight);
            }
        }

        for (old, leads) in self.free.old.clone().into_iter().zip(leads) {
            let Some(best) = leads.chunk_by(|a, b| a.weight == b.weight).next() else { continue };
            for lead in best {
                let testimony = evidence.testimony(old, lead.new);
                self.note_moves(&testimony);

                let is_unrivalled =
                    best.len() == 1 && claims.get(&lead.new).is_some_and(|all| all.goes_to(lead.weight));
                if is_unrivalled {
                    let likeness = testimony.likeness();
                    self.pairs[old] = Some(Pair { row: lead.new, likeness, testimony: Some(testimony) });
                }
            }
        }
        self.forget_paired();
    }

    /// Gives leftover rows their nearest thing, so that a question about them can name it.
    fn pair_by_key<Key: Hash + Eq>(&mut self, evidence: &Evidence, key: impl Fn(&Side<'a>, usize) -> Option<Key>) {
        for group in self.groups(key) {
            for (old, new) in group.old.into_iter().zip(group.new) {
                let testimony = evidence.testimony(old, new);
                self.note_moves(&testimony);
                self.pairs[old] = Some(Pair { row: new, likeness: Likeness::Unsure, testimony: Some(testimony) });
            }
        }
        self.forget_paired();
    }

    fn note_moves(&mut self, testimony: &Testimony) {
        if testimony.id == Says::Elsewhere {
            self.ids_moved = true;
            self.files_moved |= testimony.file_follows_id;
        }
    }

    /// Once identifiers have moved, an identifier alone proves nothing, even between rows with the same text.
    fn distrust_ids(&mut self, evidence: &Evidence) {
        for (old, pair) in self.pairs.iter_mut().enumerate() {
            let Some(pair) = pair else { continue };
            let testimony = pair.testimony.unwrap_or_else(|| evidence.testimony(old, pair.row));
            let file_vouches = testimony.file == Says::Same && !self.files_moved;
            if testimony.id == Says::Same && testimony.rests_on_id() && !file_vouches {
                pair.likeness = Likeness::Unsure;
            }
        }
    }
}

/// The two weightiest leads to one row.
#[derive(Default)]
struct Claims {
    first: usize,
    second: usize,
}

impl Claims {
    fn add(&mut self, weight: usize) {
        self.second = self.second.max(weight.min(self.first));
        self.first = self.first.max(weight);
    }

    /// Whether a lead of this weight beats every other.
    fn goes_to(&self, weight: usize) -> bool {
        weight > self.second
    }
}
