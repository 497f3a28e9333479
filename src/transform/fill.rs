//! Filling cells from other cells: the record's own, those above, or the parent's.

use super::plan::Planner;
use crate::base::failure::{Failure, Result, fail};
use crate::base::text::{did_you_mean, quoted};
use crate::profile::{BASEURL, Template};
use foldhash::HashMap;

pub(super) const FILLED: &str = "Already filled";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FromTemplate {
    /// Written as in a profile.
    pub template: String,
    pub replaces: bool,
}

pub(super) fn from_template(planner: &mut Planner, filling: &FromTemplate) -> Result<()> {
    planner.only_column()?;
    if filling.template.trim().is_empty() {
        fail!("Type the text to fill in, with the names of columns in braces.");
    }
    let (sheet, schema) = (planner.sheet, planner.schema);
    let template = Template::try_from(filling.template.clone()).map_err(Failure)?;

    let mut columns = HashMap::default();
    for name in template.inputs() {
        let by_header = planner.names.iter().position(|header| header.trim() == name);
        let Some(column) = by_header.or_else(|| schema.column(name)) else {
            let nearest = did_you_mean(name, planner.names.iter().map(String::as_str));
            fail!("No column is called {}.{nearest}", quoted(name));
        };
        columns.insert(name, column);
    }

    let baseurl = schema.collection().config.baseurl.trim_end_matches('/');
    planner.each_cell(|row, _, cell| {
        let value_of = |name: &str| if name == BASEURL { baseurl } else { sheet.cell(row, columns[name]) };
        match template.fill(value_of) {
            Some(filled) if filling.replaces || cell.trim().is_empty() || filled == cell => Ok(filled),
            Some(_) => Err(FILLED),
            None => Err("A column that the template names is blank"),
        }
    });
    Ok(())
}

/// Each blank takes the nearest text above it, among the rows being transformed.
pub(super) fn down(planner: &mut Planner) {
    let mut above = HashMap::<usize, &str>::default();
    planner.each_cell(|_, column, cell| {
        if !cell.trim().is_empty() {
            above.insert(column, cell);
        }
        above.get(&column).map(|text| (*text).to_owned()).ok_or("Nothing is above it")
    });
}

pub(super) fn from_parent(planner: &mut Planner) -> Result<()> {
    let (sheet, schema) = (planner.sheet, planner.schema);
    if schema.id.is_none() || schema.parent.is_none() {
        fail!("No record has a parent, because the sheet lacks a column for identifiers or for parents.");
    }
    // None where records share an identifier.
    let mut by_id = HashMap::<&str, Option<usize>>::default();
    for (index, row) in sheet.records() {
        by_id.entry(schema.text(row, schema.id)).and_modify(|found| *found = None).or_insert(Some(index));
    }

    planner.each_cell(|row, column, cell| {
        let parent = schema.text(&sheet.rows()[row], schema.parent);
        if parent.is_empty() || !cell.trim().is_empty() {
            return Ok(cell.to_owned());
        }
        match by_id.get(parent) {
            _ if Some(column) == schema.id => Err("A child needs an identifier of its own"),
            None => Err("Its parent is not in the sheet"),
            Some(None) => Err("Several records have its parent's identifier"),
            Some(Some(parent)) if sheet.cell(*parent, column).trim().is_empty() => Err("Its parent's is blank too"),
            Some(Some(parent)) => Ok(sheet.cell(*parent, column).to_owned()),
        }
    });
    Ok(())
}
