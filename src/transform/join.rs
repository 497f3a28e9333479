//! Several columns into one.

use super::destination::Transfer;
use super::plan::Planner;
use super::separator::as_meant;
use crate::base::failure::{Result, fail};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Join {
    /// The columns that follow those being transformed.
    pub with: Vec<usize>,
    pub between: String,
    /// A new column's name, or a present one's.
    pub into: String,
}

pub(super) fn plan(planner: &mut Planner, join: &Join) -> Result<()> {
    let mut sources = planner.block.columns.clone();
    for column in &join.with {
        if !sources.contains(column) && *column < planner.sheet.width() {
            sources.push(*column);
        }
    }
    if sources.len() < 2 {
        fail!("Choose another column to join to this one.");
    }

    let transfer = Transfer::new(planner, sources.clone(), std::slice::from_ref(&join.into))?;
    let between = as_meant(&join.between);
    for row in planner.block.rows.clone() {
        let cells = sources.iter().map(|column| planner.sheet.cell(row, *column).trim());
        let joined = cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(&between);
        if !joined.is_empty() {
            transfer.write(planner, row, &[&joined]);
        }
    }
    Ok(())
}
