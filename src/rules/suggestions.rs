//! Holds every suggested value to its field's own rules, so that taking one does not trade a fault for another.

use super::cell::{self, Setting};
use super::record::Record;
use super::{Finding, Suggestion};
use crate::profile::{Kin, Severity};

/// A suggested list may need its capitals changed in several values, but not in more than this.
const MOST_MENDS: usize = 10;

pub fn vet(record: &Record, finding: &mut Finding) {
    let Some(column) = finding.column else { return };
    let mut is_first = true;
    finding.suggestions.retain_mut(|suggestion| {
        let fits = !suggestion.is_value || make_fit(record, column, suggestion);
        // It was the first suggestion that was safe.
        finding.safe &= fits || !is_first;
        is_first = false;
        fits
    });
}

/// Gives the value the capitals that its field wants. False if it would still be at fault.
fn make_fit(record: &Record, column: usize, suggestion: &mut Suggestion) -> bool {
    // A file's real name is worth suggesting even if it is badly chosen.
    let names_file = record.schema.field(column).file.is_some();

    for _ in 0..MOST_MENDS {
        let faults = faults(record, column, suggestion);
        if !names_file && let Some(recased) = faults.iter().find_map(|fault| recased(suggestion, fault)) {
            *suggestion = recased;
            continue;
        }
        // A warning about just one value of a suggested list was already true of that value.
        let spoils =
            |fault: &Finding| fault.severity == Severity::Error || !names_file && fault.part == suggestion.shown;
        return !faults.iter().any(spoils) && suggestion.cell != record.row.cell(column);
    }
    false
}

/// The warnings and errors that the suggested value would draw, leaving out those of the cell's other values.
fn faults(record: &Record, column: usize, suggestion: &Suggestion) -> Vec<Finding> {
    let (schema, bound) = (record.schema, record.schema.bound(column));
    let spec = schema.spec(bound, record.row);
    let declares_kin = [schema.format, schema.layout].contains(&Some(column));
    let setting = Setting {
        spec,
        is_parent: record.kin == Kin::Parent || declares_kin && record.kin == Kin::Single,
        paired: schema.is_paired(bound, record.row),
        exact: false,
        is_key: false,
        names_file: &|_| false,
        separator: schema.items(bound, "").separator.filter(|separator| *separator == "||"),
        keep: &|finding| schema.settle(finding, Some(&spec.field)),
    };
    let mut found = cell::check(&suggestion.cell, &setting);
    found.retain(|fault| {
        fault.severity > Severity::Note && !fault.part.is_empty() && suggestion.shown.contains(&fault.part)
    });
    found
}

/// The suggestion with this fault mended, if only its capitals have to change.
fn recased(suggestion: &Suggestion, fault: &Finding) -> Option<Suggestion> {
    let mend = fault.suggestions.first()?;
    let start = suggestion.cell.find(&suggestion.shown)?;
    let (before, after) = (&suggestion.cell[..start], &suggestion.cell[start + suggestion.shown.len()..]);
    let shown = mend.cell.strip_prefix(before)?.strip_suffix(after)?;
    let is_recased = shown != suggestion.shown && shown.to_lowercase() == suggestion.shown.to_lowercase();
    is_recased.then(|| Suggestion { shown: shown.to_owned(), is_value: true, cell: mend.cell.clone() })
}
