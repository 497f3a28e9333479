//! What each record tells the others, so that an edit rechecks only the records it can affect.

use crate::sheet::RowId;
use foldhash::{HashMap, HashSet};
use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::RangeInclusive;

const HASHING: foldhash::quality::FixedState = foldhash::quality::FixedState::with_seed(1);

pub fn hash(value: impl Hash) -> u64 {
    HASHING.hash_one(value)
}

pub fn hasher() -> impl Hasher {
    HASHING.build_hasher()
}

/// Records with the same `topic` depend on each other; `stance` is what this one says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub topic: u64,
    pub stance: u64,
    pub row: RowId,
}

/// The stance of a record that needs another to state the same topic.
pub const ASKS: u64 = 0;
pub const ANSWERS: RangeInclusive<u64> = 1..=u64::MAX;
pub const ANY_STANCE: RangeInclusive<u64> = 0..=u64::MAX;

#[derive(Default)]
pub struct Index {
    pub facts: BTreeSet<Fact>,
    pub spellings: Spellings,
}

impl Index {
    pub fn about(&self, topic: u64, stances: RangeInclusive<u64>) -> impl DoubleEndedIterator<Item = &Fact> {
        let bound = |stance: &u64, row| Fact { topic, stance: *stance, row: RowId(row) };
        self.facts.range(bound(stances.start(), 0)..=bound(stances.end(), u32::MAX))
    }
}

/// The little that records disagree about. Gathered before checking many, to spare most of them a search of the index.
pub struct Disputes<'a> {
    /// Topics that more than one fact speaks of.
    pub topics: HashSet<u64>,
    /// By row id, whether the row speaks of one of those.
    rows: Vec<bool>,
    /// Spellings of terms that have several.
    pub spellings: HashSet<&'a str>,
}

impl<'a> Disputes<'a> {
    pub fn of(index: &'a Index, id_limit: usize) -> Self {
        let (mut topics, mut rows) = (HashSet::default(), vec![false; id_limit]);
        for (fact, next) in index.facts.iter().zip(index.facts.iter().skip(1)) {
            if fact.topic == next.topic {
                topics.insert(fact.topic);
                rows[fact.row.0 as usize] = true;
                rows[next.row.0 as usize] = true;
            }
        }
        let rivals = index.spellings.terms.values().filter(|spellings| spellings.len() > 1);
        Self { topics, rows, spellings: rivals.flatten().map(|(spelling, _)| &**spelling).collect() }
    }

    pub fn involve(&self, row: RowId) -> bool {
        self.rows[row.0 as usize]
    }
}

/// How often each spelling of each term is used.
#[derive(Default)]
pub struct Spellings {
    terms: HashMap<u64, Vec<(Box<str>, usize)>>,
}

impl Spellings {
    pub fn add(&mut self, term: u64, spelling: &str, times: usize) {
        // Few terms have a second spelling.
        let spellings = self.terms.entry(term).or_insert_with(|| Vec::with_capacity(1));
        match spellings.iter_mut().find(|(known, _)| **known == *spelling) {
            Some((_, count)) => *count += times,
            None => spellings.push((spelling.into(), times)),
        }
    }

    pub fn remove(&mut self, term: u64, spelling: &str) {
        let Some(spellings) = self.terms.get_mut(&term) else { return };
        spellings.iter_mut().filter(|(known, _)| **known == *spelling).for_each(|(_, count)| *count -= 1);
        spellings.retain(|(_, count)| *count > 0);
    }

    pub fn of(&self, term: u64) -> &[(Box<str>, usize)] {
        self.terms.get(&term).map_or(&[], Vec::as_slice)
    }

    /// The commonest spelling; among equals, the one with accents, then with a first capital, then with fewer others.
    pub fn usual(&self, term: u64) -> Option<&str> {
        let best = self.of(term).iter().max_by_key(|(spelling, count)| {
            (*count, !spelling.is_ascii(), spelling.starts_with(char::is_uppercase), spelling)
        });
        best.map(|(spelling, _)| &**spelling)
    }
}
