//! Which columns and records of another sheet are ones that mine has.

use super::{Key, Source};
use crate::base::failure::{Result, fail};
use crate::base::text::{fold, quoted, squash};
use crate::merge::columns::pair_by_name;
use crate::merge::identity::Identity;
use crate::merge::records::pair_all;
use crate::merge::sides::{Role, Sides};
use crate::merge::titles::alike;
use crate::profile::Profile;
use crate::sheet::Sheet;
use foldhash::{HashMap, HashSet};

/// With another title or file and this many other cells at odds, one identifier has been given to two things.
const MANY_DISAGREEMENTS: usize = 2;

/// What one of their records is, by its row and mine.
#[derive(Clone, Copy)]
pub enum Match {
    Same {
        mine: usize,
        theirs: usize,
    },
    /// It has the identifier of mine, and seems to be another thing.
    Clash {
        mine: usize,
        theirs: usize,
    },
    New {
        theirs: usize,
    },
    Unmatched {
        theirs: usize,
    },
}

impl Match {
    pub fn their_row(self) -> usize {
        match self {
            Self::Same { theirs, .. }
            | Self::Clash { theirs, .. }
            | Self::New { theirs }
            | Self::Unmatched { theirs } => theirs,
        }
    }
}

/// For each of their columns, mine of the same name, or for the same field of the profile.
pub fn columns(mine: &Sheet, theirs: &Sheet, profile: &Profile) -> Vec<Option<usize>> {
    let mut places = pair_by_name(theirs, mine);
    let field_of = |header: &str| {
        let by_label = || {
            profile.fields.iter().position(|field| !field.label.is_empty() && squash(&field.label) == squash(header))
        };
        profile.field_for(header).or_else(by_label)
    };
    for column in 0..places.len() {
        let header = theirs.header().cell(column);
        if header.trim().is_empty() {
            places[column] = None;
        } else if let (None, Some(field)) = (places[column], field_of(header)) {
            let is_for_it =
                |own: &usize| !places.contains(&Some(*own)) && field_of(mine.header().cell(*own)) == Some(field);
            places[column] = (0..mine.width()).find(is_for_it);
        }
    }
    places
}

pub fn by_identity(mine: &Sheet, theirs: &Sheet, places: &[Option<usize>], identity: &Identity) -> Vec<Match> {
    let sides = Sides::new(theirs, mine, places, identity);
    let pairs = pair_all(&sides);
    let with_ids = mine.body().rev().filter(|row| !sides.new.id(*row).is_empty());
    let by_id: HashMap<&str, usize> = with_ids.map(|row| (sides.new.id(row), row)).collect();

    let mut taken = HashSet::default();
    let mut judge = |their_row: usize| {
        let id = sides.old.id(their_row);
        // Two people who each describe a "Main Street" under their own identifiers have made two records.
        let is_one = |row: &usize| {
            let (other_id, agreement) = (sides.new.id(*row), Agreement::of(&sides, their_row, *row));
            id == other_id
                || agreement.has_same_file && !agreement.has_other_title
                || (id.is_empty() || other_id.is_empty()) && !agreement.is_another_thing()
        };
        let followed =
            pairs[their_row].filter(|pair| pair.likeness.is_same_record()).map(|pair| pair.row).filter(is_one);
        match followed
            .filter(|row| taken.insert(*row))
            .map(|row| (row, true))
            .or_else(|| Some((*by_id.get(id)?, false)))
        {
            Some((mine, true)) => Match::Same { mine, theirs: their_row },
            Some((mine, false)) if !Agreement::of(&sides, their_row, mine).is_another_thing() && taken.insert(mine) => {
                Match::Same { mine, theirs: their_row }
            }
            Some((mine, false)) => Match::Clash { mine, theirs: their_row },
            None => Match::New { theirs: their_row },
        }
    };
    theirs.records().map(|(row, _)| judge(row)).collect()
}

/// How two rows compare in the cells that both have filled.
#[derive(Default)]
struct Agreement {
    has_same_file: bool,
    has_other_file: bool,
    has_other_title: bool,
    other_disagreements: usize,
}

impl Agreement {
    fn of(sides: &Sides, theirs: usize, mine: usize) -> Self {
        let mut agreement = Self::default();
        for (shared, role) in sides.roles.iter().enumerate() {
            let (a, b) = (sides.old.value(theirs, shared), sides.new.value(mine, shared));
            match role {
                _ if a.is_empty() || b.is_empty() => {}
                // A file that is named after the identifier says no more than that does.
                Role::File if a == b => agreement.has_same_file = !sides.old.repeats_id(theirs, a),
                Role::File => agreement.has_other_file = true,
                Role::Title => agreement.has_other_title = a != b && !alike(a, b),
                Role::Other => agreement.other_disagreements += usize::from(a != b),
                Role::Id => {}
            }
        }
        agreement
    }

    fn is_another_thing(&self) -> bool {
        let is_at_odds = self.other_disagreements >= MANY_DISAGREEMENTS;
        let is_renamed = self.has_other_title || self.has_other_file;
        !self.has_same_file && (self.has_other_title && self.has_other_file || is_renamed && is_at_odds)
    }
}

/// Every record of mine looks up its key, whatever its capitals and accents.
pub fn by_key(mine: &Sheet, source: &Source, key: &Key) -> Result<Vec<Match>> {
    let column_in = |sheet: &Sheet, name: &str| sheet.column_names().iter().position(|other| other == name);
    let (Some(my_column), Some(their_column)) = (column_in(mine, &key.mine), column_in(&source.sheet, &key.theirs))
    else {
        fail!(
            "To look records up, this sheet needs a column {} and {} a column {}.",
            quoted(&key.mine),
            source.name,
            quoted(&key.theirs)
        );
    };

    let mut holders = HashMap::<String, Vec<usize>>::default();
    for (index, row) in mine.records().filter(|(_, row)| !row.cell(my_column).trim().is_empty()) {
        holders.entry(fold(row.cell(my_column).trim())).or_default().push(index);
    }
    // Where they have a key twice, the second row finds nothing left, and is counted as unmatched.
    let mut matches = Vec::new();
    for (theirs, row) in source.sheet.records() {
        match holders.remove(&fold(row.cell(their_column).trim())) {
            Some(rows) => matches.extend(rows.into_iter().map(|mine| Match::Same { mine, theirs })),
            None => matches.push(Match::Unmatched { theirs }),
        }
    }
    Ok(matches)
}
