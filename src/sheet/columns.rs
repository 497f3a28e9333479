//! Each column's identity, which no file holds.

use foldhash::HashMap;

/// A column's identity, which stays with it when it is moved or renamed, and when its file is read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ColumnId(u32);

/// The ids of a sheet's columns, in order.
///
/// The list may outrun the sheet: a column that only a stray cell made is the same one when that cell comes back.
#[derive(Clone, Debug, Default)]
pub(super) struct ColumnIds {
    in_order: Vec<ColumnId>,
    next: u32,
}

impl ColumnIds {
    pub fn in_order(&self) -> &[ColumnId] {
        &self.in_order
    }

    /// Gives an id to each of so many columns that lacks one.
    pub fn cover(&mut self, width: usize) {
        while self.in_order.len() < width {
            self.push(None);
        }
    }

    /// `layout` gives each column's present index, or none for a new one.
    pub fn rearranged(&self, layout: &[Option<usize>]) -> Self {
        let mut ids = Self { in_order: Vec::new(), next: self.next };
        for from in layout {
            ids.push(from.and_then(|from| self.in_order.get(from).copied()));
        }
        ids
    }

    /// The ids for another version of the file. A column is known by its name, or else was renamed where it stands.
    pub fn passed_on(&self, old_names: &[String], new_names: &[String]) -> Self {
        let mut unclaimed: HashMap<&String, usize> = old_names.iter().zip(0..).collect();
        let mut layout: Vec<Option<usize>> = new_names.iter().map(|name| unclaimed.remove(name)).collect();
        if old_names.len() == new_names.len() {
            for (column, from) in layout.iter_mut().enumerate() {
                *from = from.or_else(|| unclaimed.remove(&old_names[column]));
            }
        }
        self.rearranged(&layout)
    }

    /// No id that `other` has given out will be given again.
    pub fn avoid(&mut self, other: &Self) {
        self.next = self.next.max(other.next);
    }

    fn push(&mut self, known: Option<ColumnId>) {
        self.in_order.push(known.unwrap_or(ColumnId(self.next)));
        self.next += u32::from(known.is_none());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids_after(old: &str, new: &str) -> Vec<u32> {
        let names = |header: &str| header.split(',').map(String::from).collect::<Vec<_>>();
        let mut ids = ColumnIds::default();
        ids.cover(names(old).len());
        ids.passed_on(&names(old), &names(new)).in_order.iter().map(|id| id.0).collect()
    }

    #[test]
    fn a_column_is_followed_by_its_name() {
        assert_eq!(ids_after("a,b,c", "c,new,a,b"), [2, 3, 0, 1]);
    }

    #[test]
    fn a_column_renamed_where_it_stands_is_the_same() {
        assert_eq!(ids_after("a,b,c", "a,x,c"), [0, 1, 2]);
    }

    #[test]
    fn no_two_columns_share_an_id() {
        assert_eq!(ids_after("a,b", "x,a"), [2, 0]);
    }
}
