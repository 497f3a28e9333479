//! Towns, counties, states and countries, unpacked the first time a place is looked up.

use super::{Term, match_rank};
use crate::base::text::{fold, slips, squash, words_in};
use foldhash::{HashMap, HashSet};
use std::io::Read;
use std::sync::{LazyLock, OnceLock};

/// Thousands of people. A hamlet that the gazetteer lacks is often one letter from another hamlet.
const WELL_KNOWN: u32 = 5;

/// Kilometres. A town's outskirts lie within this of its middle.
const NEAR_TOWN: f64 = 80.0;
/// Kilometres. A county, or a province that has its chief town's name, lies within this of a town that is listed.
const NEAR_REGION: f64 = 500.0;
/// Thousands of people. In a whole country, a smaller town may well share its name with a village that is not listed.
const ONLY_ONE_MEANT: u32 = 100;

/// States' names in other languages that differ from the English by one inner letter.
const STATES_ABROAD: [&str; 4] = ["aljaska", "floryda", "luisiana", "virginija"];

static TEXT: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    let packed: &[u8] = include_bytes!("../../vocabularies/gazetteer.tsv.br");
    brotli_decompressor::Decompressor::new(packed, 1 << 16)
        .read_to_string(&mut text)
        .expect("the shipped gazetteer is whole");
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
        Region {
            code,
            name,
            keys: names.split('|').map(squash).collect(),
            lines,
            towns: OnceLock::new(),
            well_known: OnceLock::new(),
        }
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
    well_known: OnceLock<Vec<(String, Town)>>,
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
    fn is_state(&self) -> bool {
        self.code.contains('.')
    }

    /// Whether this is a slip of the finger, and not the name in another language, as `Brasil` and `Floride` are.
    fn is_mistyped_as(&self, written: &str) -> bool {
        let (typed, own) = (squash(written), &self.keys[0]);
        if !written.is_ascii() || typed.len() <= 5 || slips(&typed, own, 1).is_none() {
            return false;
        }
        // Two swapped letters take two steps to undo, one letter at a time.
        let is_swap = strsim::levenshtein(&typed, own) == 2;
        let ends = |name: &str| (name.chars().next(), name.chars().next_back());
        is_swap || self.is_state() && ends(&typed) == ends(own) && !STATES_ABROAD.contains(&typed.as_str())
    }

    /// The towns that a slip may be taken for, each with the key of its own name.
    fn well_known(&self) -> &[(String, Town)] {
        self.well_known.get_or_init(|| {
            let is_wanted =
                |(spelling, town): &(&String, &Town)| town.thousands >= WELL_KNOWN && **spelling == key(town.name);
            self.towns().iter().filter(is_wanted).map(|(spelling, town)| (spelling.clone(), *town)).collect()
        })
    }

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
    let folded = fold(name);
    // Each word that is shortened ends in a t, and another word follows it.
    if !folded.contains("t ") && !folded.contains("t-") {
        return squash(&folded);
    }
    squash(&folded.replace('-', " ").replace("saint ", "st ").replace("mount ", "mt ").replace("fort ", "ft "))
}

fn regions_named(name: &str) -> Vec<&'static Region> {
    static BY_KEY: LazyLock<HashMap<&str, Vec<&Region>>> = LazyLock::new(|| {
        let mut by_key = HashMap::<&str, Vec<&Region>>::default();
        for region in REGIONS.iter() {
            for key in region.keys.iter().filter(|key| !key.is_empty()).collect::<HashSet<_>>() {
                by_key.entry(key).or_default().push(region);
            }
        }
        by_key
    });
    BY_KEY.get(&*squash(name)).cloned().unwrap_or_default()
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
        let has_town = |other: &&Region| other.towns().get(&wanted).is_some_and(|town| key(town.name) == wanted);
        let meant = REGIONS.iter().filter(|other| other.is_mistyped_as(region)).find(has_town)?;
        return Some(format!("{town}, {}", meant.name));
    }
    if wanted.len() < 5 || is_region(town) || regions.iter().any(|region| region.towns().contains_key(&wanted)) {
        return None;
    }
    let most = if wanted.len() > 11 { 2 } else { 1 };
    let candidates = regions.iter().flat_map(|region| region.well_known());
    let close = candidates
        .filter_map(|(spelling, town)| Some((slips(&wanted, spelling, most)?, u32::MAX - town.thousands, town.name)));
    let (.., name) = close.min()?;
    (!is_another_place(town, name)).then(|| place.replacen(town, name, 1))
}

/// Whether a name that is close to a town's is likelier to be a place of its own than a slip.
fn is_another_place(written: &str, town: &str) -> bool {
    let (folded, town) = (fold(written), fold(town));
    let (words, own): (Vec<&str>, Vec<&str>) = (words_in(&folded).collect(), words_in(&town).collect());

    // `Washington Co.`, `Ft. Leavenworth`
    let adds_a_word = own.iter().all(|word| words.contains(word));
    // `South Reading` beside `North Reading`
    let is_quarter = |word: &&str| ["north", "south", "east", "west"].contains(word) && !town.starts_with(word);
    // `Bedford` beside `Redford`
    let only_rhymes = || folded.chars().next() != town.chars().next() && is_town(written);
    adds_a_word || words.first().is_some_and(is_quarter) || only_rhymes()
}

/// The state's name in full, if `place` ends in its abbreviation.
pub fn with_state_in_full(place: &str) -> Option<String> {
    let (town, state) = place.rsplit_once(',')?;
    let region = regions_named(state).into_iter().find(|region| region.is_state())?;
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

/// Degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub north: f64,
    pub east: f64,
}

impl Point {
    pub fn kilometres_to(self, other: Self) -> f64 {
        const EARTH_RADIUS: f64 = 6371.0;
        let (own, theirs) = (self.north.to_radians(), other.north.to_radians());
        let cosine = own.sin() * theirs.sin() + own.cos() * theirs.cos() * (self.east - other.east).to_radians().cos();
        EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos()
    }
}

/// A town as a map shows it.
#[derive(Clone, Copy)]
pub struct Landmark {
    pub name: &'static str,
    pub point: Point,
}

/// Every town that has a point, the largest first.
pub struct Landmarks(Vec<Landmark>);

impl Landmarks {
    /// Takes several frames.
    pub fn read() -> Self {
        let mut towns: Vec<Town> = TEXT.lines().filter(|line| line.starts_with('T')).map(Town::read).collect();
        towns.sort_by_key(|town| std::cmp::Reverse(town.thousands));
        let landmark =
            |town: &Town| town.point.map(|(north, east)| Landmark { name: town.name, point: Point { north, east } });
        Self(towns.iter().filter_map(landmark).collect())
    }

    /// The largest first.
    pub fn between(&self, south_west: Point, north_east: Point) -> impl Iterator<Item = Landmark> {
        self.0.iter().copied().filter(move |town| {
            (south_west.north..=north_east.north).contains(&town.point.north)
                && (south_west.east..=north_east.east).contains(&town.point.east)
        })
    }

    /// The nearest first.
    pub fn nearest(&self, point: Point, most: usize) -> Vec<Landmark> {
        // A flat earth ranks near towns well enough, and needs no trigonometry for each.
        let narrowing = point.north.to_radians().cos();
        let remoteness = |town: &Landmark| {
            let east = (town.point.east - point.east).abs();
            (town.point.north - point.north).powi(2) + (east.min(360.0 - east) * narrowing).powi(2)
        };
        let mut nearest: Vec<(f64, Landmark)> = Vec::new();
        for town in &self.0 {
            let own = remoteness(town);
            if nearest.len() < most || nearest.last().is_some_and(|(worst, _)| own < *worst) {
                nearest.insert(nearest.partition_point(|(other, _)| *other <= own), (own, *town));
                nearest.truncate(most);
            }
        }
        nearest.into_iter().map(|(_, town)| town).collect()
    }
}

/// Where a place is, and how far that is from a point.
pub struct FarOff {
    pub place: Point,
    pub kilometres: f64,
}

/// Only if the place names its state or country, and the point is far from everything there that it could mean.
pub fn far_from(place: &str, within: Option<&str>, point: Point) -> Option<FarOff> {
    let (name, regions) = parts(place, within);
    // `Georgia` is two regions, and `New York, USA` may be the state.
    let [region] = regions[..] else { return None };
    let town = region.towns().get(&key(name)).filter(|_| !is_region(name))?;
    let is_county = town.point.is_none() || place.ends_with("(county)");
    let is_sure = region.is_state() || town.thousands >= ONLY_ONE_MEANT;
    if !is_sure || !is_county && place.contains('(') && !is_settlement(place) {
        return None;
    }

    let near = if region.is_state() && !is_county { NEAR_TOWN } else { NEAR_REGION };
    let measure = |town: &Town| {
        let place = town.point.map(|(north, east)| Point { north, east })?;
        Some(FarOff { place, kilometres: place.kilometres_to(point) })
    };
    if measure(town).is_some_and(|largest| largest.kilometres <= near) {
        return None;
    }
    // The gazetteer does not say where in its state a county is, so any town there may be in it.
    let lines = region.lines.iter().filter(|line| is_county || line.contains(town.name));
    let candidates = lines.map(|line| Town::read(line)).filter(|other| is_county || other.name == town.name);
    let nearest = candidates.filter_map(|town| measure(&town)).min_by(|a, b| a.kilometres.total_cmp(&b.kilometres))?;
    (nearest.kilometres > near).then_some(nearest)
}

/// Whether its type says that this is a town, and not a river or a county of the same name.
fn is_settlement(place: &str) -> bool {
    ["(inhabited place)", "(city)", "(town)", "(village)"].iter().any(|kind| place.ends_with(kind))
}

/// A state or a country.
pub fn is_region(name: &str) -> bool {
    !regions_named(name).is_empty()
}

/// Whether a town or county anywhere has exactly this name.
pub fn is_town(name: &str) -> bool {
    static NAMES: LazyLock<HashSet<&str>> =
        LazyLock::new(|| TEXT.lines().filter_map(|line| line.split('\t').nth(2)).collect());
    NAMES.contains(name)
}

pub fn knows(place: &str) -> bool {
    is_region(place) || locate(place, None).is_some()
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
