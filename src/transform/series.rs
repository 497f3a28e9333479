//! Numbering rows in the order shown.

use super::fill::FILLED;
use super::plan::Planner;
use crate::base::failure::{Result, fail};
use crate::base::text::{quoted, regex};
use crate::edits::records::Numbering;
use foldhash::HashSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Series {
    /// Such as `item_###`, where each `#` is a digit.
    pub form: String,
    /// As typed.
    pub first: String,
    pub replaces: bool,
}

pub(super) fn plan(planner: &mut Planner, series: &Series) -> Result<()> {
    let column = planner.only_column()?;
    let has_one_number = regex!("^[^#]*#+[^#]*$").is_match(&series.form);
    let Some(numbering) = Numbering::of(&series.form).filter(|_| has_one_number) else {
        fail!("Write a # for each digit, all in one place: item_### gives item_001.");
    };
    let Ok(first) = series.first.trim().parse::<u64>() else {
        fail!("{} is not a whole number. Start at one such as 1.", quoted(&series.first));
    };

    // A number that another record keeps is passed over.
    let replaced: HashSet<usize> = planner.block.rows.iter().copied().filter(|_| series.replaces).collect();
    let kept = planner.sheet.records().filter(|(index, _)| !replaced.contains(index));
    let taken: HashSet<String> = kept.map(|(_, row)| row.cell(column).trim().to_lowercase()).collect();
    let numbers = (u128::from(first)..).map(|number| numbering.write(number));
    let mut free = numbers.filter(|text| !taken.contains(&text.to_lowercase()));

    planner.each_cell(|_, _, cell| {
        if !series.replaces && !cell.trim().is_empty() {
            return Err(FILLED);
        }
        free.next().ok_or("The numbers ran out")
    });
    Ok(())
}
