//! Follows the values of one column from one sheet to the other.

use super::sides::{Side, Sides};
use foldhash::HashMap;
use std::hash::Hash;

/// Where a row's value in one column leads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trace {
    /// It is blank, or other rows have it too.
    Common,
    /// It is this row's alone, but no single row of the other sheet has it.
    Lost,
    /// To this row of the other sheet, and only there.
    Found(u32),
}

/// The traces of one column, by row.
pub(super) struct Traces {
    old: Vec<Trace>,
    new: Vec<Trace>,
    /// Whether most of the column's values differ. If not, the odd one out is a kind of record rather than a record.
    pub is_varied: bool,
}

/// The rows of one sheet that hold a value.
#[derive(Clone, Copy, Default)]
struct Holders {
    count: u32,
    last: u32,
}

impl Traces {
    /// `value` gives what a row holds, if anything.
    pub fn of<'a, Value: Hash + Eq>(sides: &Sides<'a>, value: impl Fn(&Side<'a>, usize) -> Option<Value>) -> Self {
        let mut holders = HashMap::<Value, [Holders; 2]>::default();
        for (which, side) in [&sides.old, &sides.new].into_iter().enumerate() {
            for (row, _) in side.sheet.records() {
                if let Some(value) = value(side, row) {
                    let holders = &mut holders.entry(value).or_default()[which];
                    *holders = Holders { count: holders.count + 1, last: row as u32 };
                }
            }
        }

        let untraced = |side: &Side| vec![Trace::Common; side.sheet.rows().len()];
        let (mut old, mut new) = (untraced(&sides.old), untraced(&sides.new));
        let (mut filled, mut distinct) = (0, 0);
        for [in_old, in_new] in holders.into_values() {
            filled += in_old.count;
            distinct += in_old.count.min(1);
            for (traces, here, there) in [(&mut old, in_old, in_new), (&mut new, in_new, in_old)] {
                if here.count == 1 {
                    traces[here.last as usize] = if there.count == 1 { Trace::Found(there.last) } else { Trace::Lost };
                }
            }
        }
        Self { old, new, is_varied: distinct * 2 > filled }
    }

    /// Whether an old row had a value that no other had.
    pub fn was_rare(&self, old: usize) -> bool {
        self.old[old] != Trace::Common
    }

    pub fn leads_to(&self, old: usize) -> Option<usize> {
        if let Trace::Found(new) = self.old[old] { Some(new as usize) } else { None }
    }

    pub fn leads_anywhere(&self, old: usize, new: usize) -> bool {
        matches!(self.old[old], Trace::Found(_)) || matches!(self.new[new], Trace::Found(_))
    }
}
