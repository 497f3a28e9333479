//! Tables of fields: a row for each, a column for each, or a table for each.

use super::entries::Entry;
use super::topics::{Topic, topic};
use super::{keys, wording};
use crate::base::text::regex;

/// `has_twin` says that the next thing on the page is a table that begins in the same way.
pub fn read(rows: &[Vec<String>], has_twin: bool, entries: &mut Vec<Entry>) {
    // A key to the document's own terms: `M`, `Mandatory if applicable`, and what each means.
    let is_code = |text: &String| wording::obligation(text).is_some() && (text.len() <= 3 || wording::is_summary(text));
    let codes = rows.iter().filter(|row| row.first().is_some_and(is_code)).count();
    // An element's own attributes are no columns of the sheet.
    let is_about_parts = |text: &str| regex!("(?i)^(attribute|sub-?element)s?$").is_match(text);
    let is_within_field =
        entries.iter().rfind(|entry| !is_about_parts(&entry.name)).is_some_and(|entry| entry.is_field)
            && rows.first().is_some_and(|header| header.len() > 2 && is_about_parts(&header[0]));
    if codes >= 2 && codes * 2 >= rows.len() || is_within_field {
        return;
    }
    let is_header = |row: &Vec<String>| {
        let topics: Vec<Topic> = row.iter().filter_map(|cell| topic(cell)).collect();
        topics.len() >= 2
            && topics.iter().any(|topic| {
                matches!(topic, Topic::Obligation | Topic::Count | Topic::Values | Topic::Repeatable | Topic::Summary)
            })
            && (row.len() > 2
                || row.get(1).is_some_and(|second| !wording::is_summary(second))
                || topics[0] == Topic::Name)
    };
    let keys_down_the_side = rows
        .iter()
        .filter(|row| {
            topic(&cell(row, 0))
                .is_some_and(|topic| matches!(topic, Topic::Obligation | Topic::Count | Topic::Repeatable))
        })
        .count();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let keys: Vec<Topic> = rows.iter().filter_map(|row| topic(&cell(row, 0))).collect();
    let describes_one =
        keys.len() * 2 >= rows.len() && keys.iter().any(|key| matches!(key, Topic::Mapping | Topic::Example));
    if (keys_down_the_side > 0 || describes_one) && width <= 2 {
        return keys::read(rows, has_twin, entries);
    }
    let turned: Vec<Vec<String>>;
    let rows = match rows.iter().take(6).position(is_header) {
        None if keys_down_the_side > 0 => {
            turned = (0..width).map(|column| rows.iter().map(|row| cell(row, column)).collect()).collect();
            &turned[..]
        }
        found => &rows[found.unwrap_or(0)..],
    };
    let Some((header, body)) = rows.split_first() else { return };
    let named: Vec<Option<Topic>> = header.iter().map(|cell| topic(cell)).collect();
    let guessed = guess_columns(rows);
    let is_dictionary = named.first() == Some(&Some(Topic::Name))
        && !header[0].to_lowercase().starts_with("term")
        && named.iter().any(|topic| matches!(topic, Some(Topic::Guidance | Topic::Example | Topic::Mapping)))
        && entries.last().is_none_or(|entry| !entry.is_field);
    if is_header(header) {
        let has_names = named.iter().any(|topic| matches!(topic, Some(Topic::Name | Topic::Label)));
        let repeats_header = |row: &Vec<String>| row == header || row.first() == header.first() && is_header(row);
        let found = read_rows(named, body.iter().filter(|row| !repeats_header(row)), header);
        if has_names || found.iter().any(|entry| entry.is_field) {
            entries.extend(found.into_iter().map(|entry| Entry { is_field: true, ..entry }));
        }
    } else if !guessed.is_empty() {
        let body = rows.iter().filter(|row| !row.iter().any(|cell| cell.eq_ignore_ascii_case("obligation")));
        entries.extend(read_rows(guessed, body, &[]).into_iter().map(|entry| Entry { is_field: true, ..entry }));
    } else if is_dictionary {
        entries
            .extend(read_rows(named, body.iter(), header).into_iter().map(|entry| Entry { is_listed: true, ..entry }));
    }
    entries.push(Entry::default());
}

fn read_rows<'a>(
    mut topics: Vec<Option<Topic>>,
    rows: impl Iterator<Item = &'a Vec<String>> + Clone,
    header: &[String],
) -> Vec<Entry> {
    // Beside labels, a column of terms such as `dc:title` gives the mappings.
    if topics.contains(&Some(Topic::Label)) {
        for (column, topic) in topics.iter_mut().enumerate().filter(|(_, topic)| **topic == Some(Topic::Name)) {
            let terms = rows.clone().filter(|row| wording::is_prefixed_term(&cell(row, column))).count();
            if terms * 2 > rows.clone().count() {
                *topic = Some(Topic::Mapping);
            }
        }
    }
    let column_of = |wanted| topics.iter().position(|topic| *topic == Some(wanted));
    let name_column = column_of(Topic::Name).or(column_of(Topic::Label)).unwrap_or(0);
    let obligations = topics.iter().filter(|topic| **topic == Some(Topic::Obligation)).count();
    for (column, topic) in topics.iter_mut().enumerate() {
        *topic = match *topic {
            _ if column == name_column => Some(Topic::Name),
            Some(Topic::Name) => None,
            Some(Topic::Obligation) if obligations > 1 && regex!("(?i)^us(ag)?e$").is_match(&cell(header, column)) => {
                Some(Topic::Guidance)
            }
            other => other,
        };
    }
    let read = |row: &Vec<String>| {
        let mut entry = Entry::default();
        for (column, (topic, text)) in topics.iter().zip(row).enumerate() {
            if let Some(topic) = topic {
                entry.hear(&cell(header, column), *topic, text);
            }
        }
        Entry { label: entry.name.clone(), heading: cell(row, name_column), ..entry }
    };
    rows.filter(|row| row.iter().filter(|cell| !cell.is_empty()).count() > 1).map(read).collect()
}

pub fn cell(row: &[String], column: usize) -> String {
    row.get(column).cloned().unwrap_or_default()
}

/// For a table with no header, or one in unknown words: the column of obligations gives it away.
fn guess_columns(rows: &[Vec<String>]) -> Vec<Option<Topic>> {
    let width = rows.first().map_or(0, Vec::len);
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let mostly =
        |column, test: &dyn Fn(&str) -> bool| cells(column).filter(|cell| test(cell)).count() * 3 >= rows.len() * 2;
    let Some(obligations) = (1..width).find(|column| {
        mostly(*column, &|cell| {
            cell.len() < 40 && cell.len() > 3 && wording::is_summary(cell) && wording::obligation(cell).is_some()
        })
    }) else {
        return Vec::new();
    };
    let longest = (obligations + 1..width).max_by_key(|column| cells(*column).map(String::len).sum::<usize>());
    let topic = |column| match column {
        0 => Some(Topic::Name),
        _ if column == obligations => Some(Topic::Obligation),
        _ if mostly(column, &|cell| cell.len() < 25 && wording::count(cell, true).is_some()) => Some(Topic::Count),
        1 => Some(Topic::Label),
        _ => (Some(column) == longest).then_some(Topic::Guidance),
    };
    (0..width).map(topic).collect()
}
