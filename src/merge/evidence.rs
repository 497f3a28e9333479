//! What the values of two sheets say about which row is which.
//!
//! Only a value that one row alone holds in each sheet says anything. What many rows share counts for nothing.

use super::likeness::{Says, Testimony};
use super::sides::{Role, Sides, stem};
use super::titles::alike;
use super::traces::Traces;
use foldhash::HashMap;
use rayon::prelude::*;

// What a shared value weighs when values point to different rows. Identifiers weigh least, because they get renumbered,
// and the file most, because it is the object. A file named after its identifier gets renumbered with it.
const ID_WEIGHT: usize = 1;
const FILE_WEIGHT: usize = 4;
const FILE_NAMED_AFTER_ID_WEIGHT: usize = 1;
const TITLE_WEIGHT: usize = 3;
const LONG_VALUE_WEIGHT: usize = 2;
const SHORT_VALUE_WEIGHT: usize = 1;

/// A shorter value, such as a year or a running number, can be the same by chance.
const LONG_VALUE: usize = 8;
/// In fewer records than this, even boilerplate looks rare.
const FEWEST_FOR_RARITY: usize = 3;

/// A row of the new sheet that an old row's values lead to, and how much they weigh together.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub new: usize,
    pub weight: usize,
}

/// Every value of two sheets, traced from one to the other.
pub(super) struct Evidence<'a> {
    sides: &'a Sides<'a>,
    columns: Vec<Traces>,
    /// Of each row's values together, which can be rare though each is common.
    combinations: Traces,
    can_tell_rarity: bool,
}

impl<'a> Evidence<'a> {
    pub fn gather(sides: &'a Sides<'a>) -> Self {
        let trace =
            |shared| Traces::of(sides, |side, row| Some(side.value(row, shared)).filter(|value| !value.is_empty()));
        Self {
            sides,
            columns: (0..sides.roles.len()).into_par_iter().map(trace).collect(),
            combinations: Traces::of(sides, |side, row| Some(side.apart_from_id(row))),
            can_tell_rarity: sides.old.sheet.records().nth(FEWEST_FOR_RARITY - 1).is_some(),
        }
    }

    /// Whether a column that is no identifier, file or title can still tell records apart.
    fn is_telling(&self, shared: usize) -> bool {
        self.can_tell_rarity && self.columns[shared].is_varied
    }

    /// The rows that an old row might have become, the weightiest first.
    pub fn leads(&self, old: usize) -> Vec<Lead> {
        let mut weights = HashMap::<usize, usize>::default();
        for (shared, traces) in self.columns.iter().enumerate() {
            if let Some(new) = traces.leads_to(old)
                && let Some(weight) = self.weight(shared, old, new)
            {
                *weights.entry(new).or_default() += weight;
            }
        }
        if let Some(new) = self.combinations.leads_to(old).filter(|_| self.can_tell_rarity) {
            weights.entry(new).or_insert(SHORT_VALUE_WEIGHT);
        }

        let mut leads: Vec<Lead> = weights.into_iter().map(|(new, weight)| Lead { new, weight }).collect();
        leads.sort_by_key(|lead| (std::cmp::Reverse(lead.weight), lead.new));
        leads
    }

    /// What a value that two rows alone share is worth, if anything.
    fn weight(&self, shared: usize, old: usize, new: usize) -> Option<usize> {
        let value = self.sides.old.value(old, shared);
        let repeats_id = self.sides.old.id(old) == self.sides.new.id(new) && self.sides.old.repeats_id(old, value);
        match self.sides.roles[shared] {
            Role::Id => Some(ID_WEIGHT),
            Role::File if repeats_id => Some(FILE_NAMED_AFTER_ID_WEIGHT),
            Role::File => Some(FILE_WEIGHT),
            Role::Title | Role::Other if repeats_id => None,
            Role::Title => Some(TITLE_WEIGHT),
            Role::Other if !self.is_telling(shared) => None,
            Role::Other if value.len() < LONG_VALUE => Some(SHORT_VALUE_WEIGHT),
            Role::Other => Some(LONG_VALUE_WEIGHT),
        }
    }

    /// What speaks for and against two rows being one record.
    pub fn testimony(&self, old: usize, new: usize) -> Testimony {
        let Sides { old: before, new: after, roles } = self.sides;
        let same_id = before.id(old) == after.id(new);
        let mut testimony = Testimony::default();

        for (shared, role) in roles.iter().enumerate() {
            let (was, now) = (before.value(old, shared), after.value(new, shared));
            let follows_id = before.repeats_id(old, was) && after.repeats_id(new, now);
            let says = self.says(shared, old, new);
            match role {
                Role::Id => testimony.id = says,
                Role::File => {
                    testimony.file_follows_id = follows_id;
                    testimony.file = if follows_id && !same_id { Says::Nothing } else { says };
                }
                _ if follows_id && (was == now || !same_id) => {}
                Role::Title => testimony.title = says,
                Role::Other if !self.is_telling(shared) => {}
                Role::Other if says == Says::Same => testimony.rare_kept += 1,
                Role::Other => {
                    let was_rare = self.columns[shared].was_rare(old);
                    testimony.rare_changed += usize::from(was_rare && was != now && !now.is_empty());
                }
            }
        }

        let same_combination = self.can_tell_rarity && self.combinations.leads_to(old) == Some(new);
        if same_combination && testimony.rests_on_id() {
            testimony.rare_kept = 1;
        }
        testimony
    }

    fn says(&self, shared: usize, old: usize, new: usize) -> Says {
        let (was, now) = (self.sides.old.value(old, shared), self.sides.new.value(new, shared));
        let traces = &self.columns[shared];
        if was == now {
            return if traces.leads_to(old) == Some(new) { Says::Same } else { Says::Nothing };
        }
        if traces.leads_anywhere(old, new) {
            return Says::Elsewhere;
        }
        if was.is_empty() || now.is_empty() {
            return Says::Nothing;
        }

        let is_corrected = match self.sides.roles[shared] {
            Role::Id => was.eq_ignore_ascii_case(now),
            Role::File => stem(was).eq_ignore_ascii_case(stem(now)),
            Role::Title => alike(was, now),
            Role::Other => false,
        };
        match is_corrected {
            true if !traces.was_rare(old) => Says::Nothing,
            true => Says::Same,
            false => Says::Differs,
        }
    }
}
