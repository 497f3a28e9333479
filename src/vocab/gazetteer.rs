//! Towns, counties, states and countries, unpacked the first time a place is looked up.

use super::{Term, match_rank};
use crate::text::{fold, slips, squash};
use foldhash::HashMap;
use std::io::Read;
use std::sync::{LazyLock, OnceLock};

/// Thousands of people. A hamlet that the gazetteer lacks is often one letter from another hamlet.
const WELL_KNOWN: u32 = 5;

static TEXT: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    let packed: &[u8] = include_bytes!("../../vocabularies/gazetteer.tsv.gz");
    flate2::read::GzDecoder::new(packed).read_to_string(&mut text).expect("the shipped gazetteer is whole");
    text
});

static REGIONS: LazyLock<Vec<Region>> = LazyLock::new(|| {
    let mut lines = HashMap::<&str, Vec<&str>>::default();
    let mut named = Vec::new();
    for line in TEXT.lines() {
        let Some((code, rest)) = line[2..].split_once('\t') else { continue };
        if line.starts_with('R') { named.push((code, rest)) } else { lines.entry(code).or_default().push(line) }
    }
    let region = |(code, names): (&'static str, &'static str)| {
        let within = lines.iter().filter(|(other, _)| **other == code || other.split('.').next() == Some(code));
        let mut lines: Vec<_> = within.flat_map(|(_, lines)| lines.iter().copied()).collect();
        lines.sort_unstable();
        let name = names.split('|').next().unwrap_or(names);
        Region { code, name, keys: names.split('|').map(squash).collect(), lines, towns: OnceLock::new() }
    };
    named.into_iter().map(region).collect()
});

struct Region {
    code: &'static str,
    name: &'static str,
    keys: Vec<String>,
    lines: Vec<&'static str>,
    /// By every spelling; the larger town wins a shared name.
    towns: OnceLock<HashMap<String, Town>>,
}

#[derive(Clone, Copy, Debug)]
struct Town {
    region: &'static str,
    name: &'static str,
    point: Option<(f64, f64)>,
    thousands: u32,
    others: &'static str,
}

impl Town {
    fn read(line: &'static str) -> Self {
        let mut parts = line.split('\t').skip(1);
        let mut next = || parts.next().unwrap_or("");
        let (region, name, point) = (next(), next(), next().parse().ok().zip(next().parse().ok()));
        Self { region, name, point, thousands: next().parse().unwrap_or(0), others: next() }
    }

    fn full_name(&self) -> String {
        let named = |code: &str| REGIONS.iter().find(|region| region.code == code);
        let region = named(self.region).or_else(|| named(self.region.get(..2)?));
        region.map_or_else(|| self.name.to_owned(), |region| format!("{}, {}", self.name, region.name))
    }
}

impl Region {
    fn towns(&self) -> &HashMap<String, Town> {
        self.towns.get_or_init(|| {
            let mut towns: Vec<Town> = self.lines.iter().map(|line| Town::read(line)).collect();
            towns.sort_by_key(|town| town.thousands);
            let others = towns.iter().flat_map(|town| town.others.split('|').map(|name| (name, *town)));
            let own =
                towns.iter().flat_map(|town| [(town.name.trim_end_matches(" County"), *town), (town.name, *town)]);
            others.chain(own).filter(|(name, _)| !name.is_empty()).map(|(name, town)| (key(name), town)).collect()
        })
    }
}

fn key(name: &str) -> String {
    squash(&fold(name).replace("saint ", "st ").replace("mount ", "mt ").replace("fort ", "ft "))
}

fn regions_named(name: &str) -> Vec<&'static Region> {
    let key = squash(name);
    REGIONS.iter().filter(|region| !key.is_empty() && region.keys.contains(&key)).collect()
}

/// The town in `Town, State` or `Town (place type)`, and the regions it may lie in.
fn parts<'a>(place: &'a str, within: Option<&'a str>) -> (&'a str, Vec<&'static Region>) {
    let mut parts = place.split(" (").next().unwrap_or(place).split(',').map(str::trim);
    let town = parts.next().unwrap_or("");
    let named = parts.chain(within).map(regions_named).find(|regions| !regions.is_empty());
    (town, named.unwrap_or_default())
}

/// A corrected place, only if it is unknown and close to a known one in the same state or country.
pub fn misspelling(place: &str, within: Option<&str>) -> Option<String> {
    let (town, regions) = parts(place, within);
    let wanted = key(town);
    if regions.is_empty() {
        let region = place.split_once(',')?.1.trim();
        let close = |other: &&Region| region.len() > 5 && slips(&squash(region), &other.keys[0], 1).is_some();
        let meant = REGIONS.iter().filter(close).find(|other| other.towns().contains_key(&wanted))?;
        return Some(format!("{town}, {}", meant.name));
    }
    if wanted.len() < 5
        || !regions_named(town).is_empty()
        || regions.iter().any(|region| region.towns().contains_key(&wanted))
    {
        return None;
    }
    let most = if wanted.len() > 11 { 2 } else { 1 };
    let is_own_name = |(spelling, town): &(&String, &Town)| {
        town.thousands >= WELL_KNOWN && spelling.len().abs_diff(wanted.len()) <= most && **spelling == key(town.name)
    };
    let candidates = regions.iter().flat_map(|region| region.towns()).filter(is_own_name);
    let close = candidates
        .filter_map(|(spelling, town)| Some((slips(&wanted, spelling, most)?, u32::MAX - town.thousands, town.name)));
    close.min().map(|(.., name)| place.replacen(town, name, 1))
}

/// The state's name in full, if `place` ends in its abbreviation.
pub fn with_state_in_full(place: &str) -> Option<String> {
    let (town, state) = place.rsplit_once(',')?;
    let region = regions_named(state).into_iter().find(|region| region.code.contains('.'))?;
    (squash(state) != region.keys[0]).then(|| format!("{town}, {}", region.name))
}

/// The place's full name, latitude and longitude. A bare name means the largest town that has it.
pub fn locate(place: &str, within: Option<&str>) -> Option<(String, (f64, f64))> {
    let (town, regions) = parts(place, within);
    let found = if regions.is_empty() && !place.contains(',') {
        let needle = format!("\t{town}\t");
        let lines = TEXT.lines().filter(|line| line.contains(&needle));
        lines.map(Town::read).filter(|found| found.name == town).max_by_key(|town| town.thousands)
    } else {
        regions.iter().find_map(|region| region.towns().get(&key(town)).copied())
    }?;
    Some((found.full_name(), found.point?))
}

pub fn knows(place: &str) -> bool {
    !regions_named(place).is_empty() || locate(place, None).is_some()
}

pub fn size() -> usize {
    TEXT.lines().count()
}

pub fn complete(typed: &str, most: usize) -> Vec<Term> {
    static LARGER_TOWNS: LazyLock<Vec<(String, Town)>> = LazyLock::new(|| {
        let towns = TEXT.lines().filter(|line| line.starts_with('T')).map(Town::read);
        let mut towns: Vec<_> = towns.filter(|town| town.thousands >= 2).map(|town| (fold(town.name), town)).collect();
        towns.sort_by(|a, b| a.0.cmp(&b.0));
        towns
    });
    let typed = fold(typed);
    let name = typed.split(',').next().unwrap_or("").trim();
    let Some(start) = name.char_indices().nth(2).map(|(at, letter)| &name[..at + letter.len_utf8()]) else {
        return Vec::new();
    };
    let first = LARGER_TOWNS.partition_point(|(other, _)| other.as_str() < start);
    let alike = LARGER_TOWNS[first..].iter().take_while(|(other, _)| other.starts_with(start));
    let mut ranked: Vec<_> = alike.filter_map(|(other, town)| Some((match_rank(name, other)?.max(1), town))).collect();
    ranked.sort_by_key(|(rank, town)| (*rank, u32::MAX - town.thousands));
    let places = ranked.into_iter().map(|(_, town)| town.full_name());
    let places = places.filter(|place| !typed.contains(',') || match_rank(&typed, &fold(place)).is_some());
    places.take(most).map(|text| Term { text, label: String::new() }).collect()
}

/// Unpacks the gazetteer, so that the first keystroke in a place field need not wait for it.
pub fn warm() {
    complete("warm", 1);
    LazyLock::force(&REGIONS);
}
