//! Tables with a key and its value on each row, for one field or for one after another.

use super::entries::Entry;
use super::tables::cell;
use super::topics::{Topic, topic};
use super::wording;
use crate::base::text::{regex, squash};

/// `has_twin` says that the next thing on the page is a table that begins in the same way.
pub fn read(rows: &[Vec<String>], has_twin: bool, entries: &mut Vec<Entry>) {
    let is_header = |row: &&Vec<String>| regex!("(?i)^(element|value|details?)$").is_match(&cell(row, 1));
    let rows: Vec<&Vec<String>> = rows.iter().filter(|row| !is_header(row)).collect();
    let records = records(&rows);
    for (index, record) in records.iter().enumerate() {
        read_record(record, index > 0 || has_twin || records.len() > 1 && naming_row(record).is_some(), entries);
    }
}

/// Parts the rows where the table's way of naming a field comes round again.
fn records<'a>(rows: &'a [&'a Vec<String>]) -> Vec<&'a [&'a Vec<String>]> {
    let opening = rows.first().map(|row| cell(row, 0)).filter(|_| naming_row(rows).is_some_and(|at| at < 2));
    rows.chunk_by(|_, row| opening.as_ref().is_none_or(|key| !key.eq_ignore_ascii_case(&cell(row, 0)))).collect()
}

/// The row that gives the field's name. A label does so at the top, or where the name is a schema's term.
fn naming_row(record: &[&Vec<String>]) -> Option<usize> {
    let row_of =
        |wanted| record.iter().position(|row| topic(&cell(row, 0)) == Some(wanted) && !cell(row, 1).is_empty());
    let is_term = |at: usize| wording::is_prefixed_term(&cell(record[at], 1));
    match (row_of(Topic::Name), row_of(Topic::Label)) {
        (Some(name), Some(label)) if is_term(name) => Some(label),
        (Some(name), _) => Some(name),
        (None, label) => label.filter(|at| *at == 0 || *at == 1 && is_term(0)),
    }
}

fn read_record(record: &[&Vec<String>], is_one_of_many: bool, entries: &mut Vec<Entry>) {
    let naming = naming_row(record);
    if let Some((at, current)) = naming.zip(entries.last_mut()) {
        let (key, name) = (cell(record[at], 0), cell(record[at], 1));
        let is_same = squash(&current.name) == squash(&name);
        let is_taken = current.has_keys || current.name.is_empty() || current.is_field && at == 0;
        if !is_same && (is_one_of_many || is_taken) {
            entries.push(Entry::named(&name));
        } else if topic(&key) == Some(Topic::Name) {
            current.hear(&key, Topic::Name, &name);
        }
    }

    for (index, row) in record.iter().enumerate() {
        let (key, value, current) = (cell(row, 0), cell(row, 1), entries.len() - 1);
        let next_starts_over = || {
            let next = record.get(index + 1).and_then(|next| topic(&cell(next, 0)));
            next.is_some_and(|next| entries[current].has(next))
        };
        let is_banner = value.is_empty() && !wording::is_nothing(&key) && (row.len() == 1 || key.starts_with('#'));
        match topic(&key) {
            // A banner such as "Description" names a field, unless it only divides the rows of one.
            Some(Topic::Guidance | Topic::Vocabulary) if is_banner && (index == 0 || next_starts_over()) => {
                entries.push(Entry::headed(key.trim_start_matches(['#', ' '])));
                continue;
            }
            Some(Topic::Name) if wording::is_prefixed_term(&value) => {
                entries[current].hear(&key, Topic::Mapping, &value)
            }
            // After `Element`, a row such as `Attributes` does not name the field again.
            Some(Topic::Name) => {}
            Some(topic) => entries[current].hear(&key, topic, &value),
            None if naming.is_none_or(|at| at > index)
                && (is_banner || value.is_empty() && !key.is_empty() && (index == 0 || next_starts_over())) =>
            {
                if naming.is_none() {
                    entries.push(Entry::headed(key.trim_start_matches(['#', ' '])));
                }
                continue;
            }
            None => {}
        }
        entries[current].has_keys = true;
    }
}
