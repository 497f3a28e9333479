//! Changing what stands between the values in a cell.

use super::plan::Planner;
use crate::base::failure::{Result, fail};
use crate::rules::Items;

/// These are seldom part of a value, so a cell that has one already is a list written in two ways.
const ONLY_SEPARATE: [&str; 3] = [";", "|", "||"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NewSeparator {
    pub from: String,
    /// With any space that is wanted after it.
    pub to: String,
}

/// A one-line box cannot take a line break or a tab, so they are typed as `\n` and `\t`.
pub(super) fn as_meant(typed: &str) -> String {
    typed.replace("\\n", "\n").replace("\\t", "\t")
}

/// A mark without the spaces round it. A word such as ` and ` needs them, and so does a space.
fn bare(separator: &str) -> &str {
    let mark = separator.trim_matches(' ');
    if mark.is_empty() || mark.contains(char::is_alphanumeric) { separator } else { mark }
}

pub(super) fn plan(planner: &mut Planner, change: &NewSeparator) -> Result<()> {
    if change.from.is_empty() || change.to.is_empty() {
        fail!("Type the separator that the cells have now, and the one that they should have.");
    }
    let (from, to) = (as_meant(&change.from), as_meant(&change.to));
    let (old, new) = (bare(&from), bare(&to));

    planner.each_cell(|_, _, cell| {
        // Gaps stay, since position may pair these values with another field's.
        let mut values: Vec<&str> = Items::split(cell, Some(old)).map(|(_, value)| value).collect();
        if old.trim().is_empty() {
            values.retain(|value| !value.is_empty());
        }
        if values.len() < 2 {
            return Ok(cell.to_owned());
        }
        if old != new && !ONLY_SEPARATE.contains(&new) && values.iter().any(|value| value.contains(new)) {
            return Err("A value has the new separator in it");
        }
        Ok(values.join(&to).trim_end().to_owned())
    });
    Ok(())
}
