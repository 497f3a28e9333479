//! Takes all of one problem's suggestions as one edit.

use super::fixes::Difference;
use super::{Fix, Kind, plain_suggestion};
use crate::document::{Document, Edit};
use crate::edits::records;
use crate::problems;
use crate::profile::Severity;
use crate::rules::Finding;
use crate::sheet::Change;
use std::collections::BTreeMap;

/// One suggestion can uncover another in the same cell, but never this many.
const MOST_ROUNDS: usize = 50;
/// Trying more cells than this for new errors would hold up the window, so they are shown to the user instead.
const MOST_TRIED: usize = 1000;

/// New texts, by row and column.
type Cells = BTreeMap<(usize, usize), String>;

/// The suggestions of one problem, taken.
#[derive(Clone, Debug)]
pub struct Mending {
    pub title: String,
    pub edit: Edit,
    pub cells: Vec<Difference>,
    /// Why the user should see it before it is made, if they should.
    pub caution: Option<&'static str>,
}

/// Takes a problem's safe suggestions, or else its plain ones, as one edit.
pub fn mend(document: &Document, kind: &Kind) -> Option<Mending> {
    let problem = problems::list(document).into_iter().find(|problem| problem.kind == *kind)?;
    let Fix::Cells { is_safe, same, .. } = problem.fix(document) else { return None };

    let mut cells = Cells::new();
    for member in &problem.members {
        let finding = member.finding(document);
        let Some((column, suggestion)) = finding.column.zip(plain_suggestion(finding)) else { continue };
        if finding.safe != is_safe {
            continue;
        }
        // A finding about a whole column suggests a new header.
        let row = member.row.unwrap_or(document.sheet().header_index());
        cells
            .entry((row, column))
            .and_modify(|text| mend_rest_of_cell(document, kind, is_safe, row, column, text))
            .or_insert_with(|| suggestion.cell.clone());
    }

    // As when it is typed, a parent's new identifier goes to its children too.
    let identifiers = cells
        .iter()
        .filter(|((row, column), _)| Some(*column) == document.schema().id && *row != document.sheet().header_index());
    let typed: Vec<Edit> =
        identifiers.map(|((row, column), text)| records::type_in(document, *row, *column, text)).collect();
    for change in typed.into_iter().flat_map(|edit| edit.changes) {
        if let Change::Set(following) = change {
            cells.extend(following.into_iter().map(|(row, column, text)| ((row, column), text)));
        }
    }
    cells.retain(|(row, column), text| document.sheet().cell(*row, *column) != text);

    let difference = |((row, column), text): (&(usize, usize), &String)| Difference {
        row: row + 1,
        field: document.sheet().header().cell(*column).to_owned(),
        before: document.sheet().cell(*row, *column).to_owned(),
        after: text.clone(),
    };
    let caution = if !is_safe && same.is_none() {
        Some("These are guesses, so read them first.")
    } else if cells.len() > MOST_TRIED {
        Some("This changes many cells.")
    } else {
        would_gain_error(document, &cells).then_some("This would give a record an error that it does not have now.")
    };
    Some(Mending {
        title: problem.title(document),
        cells: cells.iter().map(difference).collect(),
        edit: Edit::cells("fixing a problem", cells.into_iter().map(|((row, column), text)| (row, column, text))),
        caution,
    })
}

/// As when a trimmed identifier becomes the same as another record's.
fn would_gain_error(document: &Document, cells: &Cells) -> bool {
    let is_error = |finding: &&Finding| finding.severity == Severity::Error;
    let gains_error = |((row, column), text): (&(usize, usize), &String)| {
        let before = &document.sheet().rows()[*row];
        let (old, new) = (
            document.checker().of_row(before.id),
            document.checker().check_draft(document.sheet(), &before.with(*column, text)),
        );
        let is_old =
            |new: &Finding| old.iter().filter(is_error).any(|old| (old.column, old.rule) == (new.column, new.rule));
        !new.iter().filter(is_error).all(is_old)
    };
    // A parent and its children change together, so one cannot be judged without the others.
    let moves_family = cells.keys().any(|(_, column)| Some(*column) == document.schema().id);
    let can_be_judged = |(row, column): &(usize, usize)| {
        document.sheet().body().contains(row) && !(moves_family && Some(*column) == document.schema().parent)
    };
    cells.iter().filter(|(place, _)| can_be_judged(place)).any(gains_error)
}

/// Each suggestion is for the cell as it stood, so a cell with several like findings is checked between them.
fn mend_rest_of_cell(document: &Document, kind: &Kind, is_safe: bool, row: usize, column: usize, text: &mut String) {
    for _ in 0..MOST_ROUNDS {
        let findings =
            document.checker().check_draft(document.sheet(), &document.sheet().rows()[row].with(column, text));
        let is_like = |finding: &&Finding| {
            finding.column == Some(column) && finding.safe == is_safe && Kind::of(document, Some(row), finding) == *kind
        };
        match findings.iter().filter(is_like).find_map(plain_suggestion) {
            Some(suggestion) if suggestion.cell != *text => text.clone_from(&suggestion.cell),
            _ => return,
        }
    }
}
