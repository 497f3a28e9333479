//! Decides which entries are fields, once all of them are known.

use super::entries::Entry;
use super::page::MINOR;
use super::topics::Topic;
use super::wording;
use crate::base::text::{regex, squash};
use foldhash::{HashMap, HashSet};

/// A heading of more words than this names no field, unless it is followed by a table of rules.
const MOST_WORDS_IN_NAME: usize = 7;
/// Nor does one of more words than this, if nothing but its place speaks for it.
const MOST_WORDS_IN_BARE_NAME: usize = 4;
/// Two spellings of a name, such as "Alternate title" and "Alternative title", are at least this alike.
const SAME_NAME: f64 = 0.75;

pub fn settle(mut entries: Vec<Entry>) -> Vec<Entry> {
    for entry in &mut entries {
        // An obligation line outranks a remark in the heading.
        if entry.said.iter().any(|(topic, text)| *topic == Topic::Obligation && wording::obligation(text).is_some()) {
            entry.said.retain(|(topic, text)| *topic != Topic::Summary || wording::count(text, false).is_some());
        }
    }
    entries.retain(could_be_field);

    // On a cover, "Creator:" is the document's own.
    let first_field = entries.iter().position(|entry| entry.is_field).unwrap_or(0);
    for entry in &mut entries[..first_field] {
        if entry.place.is_none_or(|(level, _)| level == MINOR) && entry.heading.contains(':') && !entry.has_keys {
            entry.said.clear();
        }
    }
    pass_over_title(&mut entries);
    match_details_to_summary(&mut entries);
    admit_siblings(&mut entries);
    if !entries.iter().any(|entry| entry.is_field) {
        for entry in &mut entries {
            entry.is_field = entry.is_listed;
        }
    }
    entries.into_iter().flat_map(Entry::apart).collect()
}

fn could_be_field(entry: &Entry) -> bool {
    let is_confirmed = entry.has_keys && entry.is_field && entry.place.is_some();
    let is_specimen = regex!(r"(?i)^\W*(field|element|property) (name|label)\W*$").is_match(&entry.name);
    !squash(&entry.name).is_empty()
        && (entry.name.split(' ').count() <= MOST_WORDS_IN_NAME || is_confirmed)
        && !entry.is_legend
        && !is_specimen
        && !regex!(r"(?i)^(required|mandatory|recommended|optional|yes|no)$").is_match(&entry.name)
}

/// A first heading that outranks every other is the document's title, whatever follows it.
fn pass_over_title(entries: &mut [Entry]) {
    let Some((first, rest)) = entries.split_first_mut() else { return };
    let Some((level, _)) = first.place else { return };
    let outranks_all = rest.iter().filter_map(|entry| entry.place).all(|(other, _)| other > level);
    if outranks_all && !first.has_keys && rest.iter().filter(|entry| entry.is_field).count() > 1 {
        first.is_field = false;
    }
}

/// A table of all the fields is often followed by a section on each, under a name that differs a little.
fn match_details_to_summary(entries: &mut [Entry]) {
    let is_row = |entry: &Entry| entry.is_field && entry.place.is_none() && !entry.has_keys;
    let rows: Vec<String> = entries.iter().filter(|entry| is_row(entry)).map(|entry| entry.name.clone()).collect();
    let detailed: HashSet<String> =
        entries.iter().filter(|entry| !is_row(entry)).map(|entry| squash(&entry.name)).collect();
    let listed: HashSet<String> = rows.iter().map(|name| squash(name)).collect();

    for entry in entries.iter_mut().filter(|entry| entry.has_keys && !listed.contains(&squash(&entry.name))) {
        let likeness = |row: &String| {
            let alike = |name: &str| strsim::normalized_levenshtein(&squash(name), &squash(row));
            alike(&entry.name).max(alike(&entry.heading))
        };
        let free = rows.iter().filter(|row| !detailed.contains(&squash(row)) && likeness(row) >= SAME_NAME);
        if let Some(row) = free.max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
            entry.name = row.clone();
            entry.label = row.clone();
        }
    }
}

/// The headings of one level under one parent.
#[derive(Default)]
struct Family {
    likely: usize,
    all: usize,
}

/// Many documents mark only the required fields. A heading among fields is a field too, unless it reads as a section's.
fn admit_siblings(entries: &mut [Entry]) {
    let is_short = |entry: &Entry| entry.name.split(' ').count() <= MOST_WORDS_IN_BARE_NAME;
    let is_likely = |entry: &Entry| {
        let is_column_name = regex!(r"^[a-z]+(_[a-z0-9]+)+$").is_match(&entry.name);
        entry.is_field || is_column_name || is_short(entry) && (entry.has(Topic::Example) || entry.has(Topic::Mapping))
    };
    let mut families = HashMap::<_, Family>::default();
    for entry in entries.iter() {
        let family = families.entry(entry.place).or_default();
        family.likely += usize::from(is_likely(entry));
        family.all += 1;
    }

    let known: Vec<Entry> = entries.iter().filter(|entry| entry.is_field).cloned().collect();
    let section = regex!(
        r"(?i)\b(fields|elements|properties|metadata|profile|guidelines|introduction|overview|about|background|appendix|contents|glossary|references|resources|acknowledg\w+|history|changes|revisions?|examples?|legend|key|general|purpose|scope|conclusion|questions|how|vocabularies|standards|conventions|practices)\b"
    );
    for entry in
        entries.iter_mut().filter(|entry| !known.iter().any(|field| field.is_about_same(entry))).collect::<Vec<_>>()
    {
        let Some((level, _)) = entry.place else {
            // A table of keys that names its own field needs no obligation.
            entry.is_field |= entry.has_keys && entry.looks_like_field();
            continue;
        };
        let Family { likely, all } = families[&entry.place];
        let is_bare_name = level < MINOR && is_short(entry) && !section.is_match(&entry.name);
        let is_level_of_fields = known.iter().any(|field| field.place.is_some_and(|(other, _)| other == level));
        entry.is_field |= is_likely(entry) && likely >= 3 && likely * 2 >= all
            || is_bare_name && likely >= 2 && likely * 3 >= all * 2
            || is_bare_name && entry.is_under_fields && is_level_of_fields;
    }
}
