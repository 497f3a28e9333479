//! What a worksheet holds that a sheet of text cannot, and the words to say so.

use super::place::column_letters;
use super::{Area, Cell, Worksheet};
use crate::base::text::{listed, thousands};
use std::collections::BTreeMap;
use std::ops::Range;

/// A remark names this many places, and counts the rest.
const MOST_NAMED: usize = 4;

/// All that is in a worksheet besides the text of its cells.
#[derive(Default)]
pub struct Extras {
    pub merged: Vec<Area>,
    /// The addresses that each cell links to and does not show.
    pub links: BTreeMap<Cell, Vec<String>>,
    /// Links whose address comes from a formula that Placard cannot work out.
    pub(super) computed_links: Vec<Cell>,
    pub(super) without_result: Vec<Cell>,
    pub(super) comments: Vec<Cell>,
    pub(super) in_full: Vec<Cell>,
    pub(super) rounded: Vec<Cell>,
    pub(super) unformatted: Vec<Cell>,
    pub(super) hidden_rows: Vec<Range<usize>>,
    pub(super) hidden_columns: Vec<Range<usize>>,
}

impl Extras {
    /// `merged` holds those areas that are worth a word.
    pub fn remark_on_merged(merged: &[Area]) -> String {
        format!("The workbook has merged cells ({}). Their text is only in the first cell of each.", some_of(merged))
    }

    pub fn remark_on_links(&self) -> String {
        format!(
            "The workbook has links ({}). Their text was read, but not their addresses.",
            some_of(self.links.keys())
        )
    }

    /// Everything else that there is to say, for which only the spreadsheet program has a cure.
    pub fn remarks(&self) -> Vec<String> {
        let about_cells = [
            (
                &self.without_result,
                "formulas with no stored result",
                "They are blank or 0 here. Recalculate and save the workbook in a spreadsheet program, then open it again.",
            ),
            (&self.computed_links, "links made by a formula", "Their addresses could not be read."),
            (&self.in_full, "numbers with more digits than it shows", "They were read in full."),
            (&self.rounded, "numbers that it shows rounded", "They were read as shown."),
            (&self.unformatted, "number formats that Placard does not know", "Those cells were read as plain numbers."),
            (&self.comments, "comments", "They were left out."),
        ];
        let mut remarks = Vec::new();
        for (cells, what, outcome) in about_cells {
            if !cells.is_empty() {
                remarks.push(format!("The workbook has {what} ({}). {outcome}", some_of(cells)));
            }
        }

        let rows = lines_named("row", &self.hidden_rows, |row| (row + 1).to_string());
        let columns = lines_named("column", &self.hidden_columns, column_letters);
        let hidden: Vec<String> = rows.into_iter().chain(columns).collect();
        if !hidden.is_empty() {
            remarks.push(format!("The workbook hides {}. What it hides was read too.", listed(&hidden, "and")));
        }
        remarks
    }
}

impl Worksheet {
    /// Drops what hides no text, and so is not worth a remark.
    pub(super) fn forget_idle_extras(&mut self) {
        let mut extras = std::mem::take(&mut self.extras);
        extras.merged.retain(|area| area.first != area.last && !self.text(area.first).is_empty());
        extras.merged.sort_by_key(|area| area.first);

        let mut is_filled = Vec::new();
        for cell in self.rows.iter().flatten() {
            is_filled.resize(is_filled.len().max(cell.column + 1), false);
            is_filled[cell.column] = true;
        }
        extras.hidden_columns = runs_with_text(&extras.hidden_columns, &is_filled);
        let is_filled: Vec<bool> = self.rows.iter().map(|row| !row.is_empty()).collect();
        extras.hidden_rows = runs_with_text(&extras.hidden_rows, &is_filled);
        self.extras = extras;
    }
}

/// The hidden rows or columns that are filled, with neighbours joined into one run.
fn runs_with_text(hidden: &[Range<usize>], is_filled: &[bool]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for range in hidden {
        let start = range.start.max(runs.last().map_or(0, |run| run.end));
        for at in (start..range.end.min(is_filled.len())).filter(|at| is_filled[*at]) {
            match runs.last_mut() {
                Some(run) if run.end == at => run.end += 1,
                _ => runs.push(at..at + 1),
            }
        }
    }
    runs
}

/// `row 5`, or `columns B and D–F`.
fn lines_named(noun: &str, runs: &[Range<usize>], name: impl Fn(usize) -> String) -> Option<String> {
    let plural = if runs.first()?.len() > 1 || runs.len() > 1 { "s" } else { "" };
    let ends = |run: &Range<usize>| match run.len() {
        1 => name(run.start),
        _ => format!("{}–{}", name(run.start), name(run.end - 1)),
    };
    Some(format!("{noun}{plural} {}", some_of(runs.iter().map(ends))))
}

/// `C2, C3, C4, C5 and 12 more`.
fn some_of(places: impl IntoIterator<Item = impl ToString>) -> String {
    let mut places = places.into_iter();
    let mut names: Vec<String> = places.by_ref().take(MOST_NAMED).map(|place| place.to_string()).collect();
    let rest = places.count();
    if rest > 0 {
        names.push(format!("{} more", thousands(rest)));
    }
    listed(&names, "and")
}
