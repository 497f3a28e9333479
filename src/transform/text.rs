//! Spaces taken off a text, and words put round it.

use super::plan::Planner;
use crate::base::failure::{Result, fail};
use crate::base::text::regex;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affixes {
    pub prefix: String,
    pub suffix: String,
    /// Round each value of a list, rather than round the whole cell.
    pub each_value: bool,
}

/// Line breaks within a cell stay.
pub(super) fn trim(planner: &mut Planner) {
    planner.each_cell(|_, _, cell| Ok(regex!(r"[\t\p{Zs}]{2,}").replace_all(cell.trim(), " ").into_owned()));
}

/// A blank cell stays blank.
pub(super) fn add_affixes(planner: &mut Planner, Affixes { prefix, suffix, each_value }: &Affixes) -> Result<()> {
    if prefix.is_empty() && suffix.is_empty() {
        fail!("Type a prefix, a suffix or both.");
    }
    let wrapped = |text: &str| if text.trim().is_empty() { text.to_owned() } else { format!("{prefix}{text}{suffix}") };
    if *each_value {
        planner.each_value(|value, _| Ok(wrapped(value)));
    } else {
        planner.each_cell(|_, _, cell| Ok(wrapped(cell)));
    }
    Ok(())
}
