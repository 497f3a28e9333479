//! Places on screen. They have types of their own, so that none is taken for a row's or a column's place in the file.

use std::ops::{Add, Index, RangeInclusive};

/// A row's place on screen, from the first one shown. Sorting and filtering change it, while its id stays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line(pub usize);

/// A column's place on screen, from the first one shown. Hiding a column changes it, while its id stays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub usize);

/// The lines or slots from one to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<Place> {
    pub first: Place,
    pub last: Place,
}

impl<Place: Copy + Ord> Span<Place> {
    pub fn between(one: Place, other: Place) -> Self {
        Self { first: one.min(other), last: one.max(other) }
    }

    pub fn contains(self, place: Place) -> bool {
        self.first <= place && place <= self.last
    }
}

macro_rules! counting {
    ($Place:ident) => {
        impl $Place {
            pub const FIRST: Self = Self(0);

            /// Stops at the first.
            pub fn moved(self, step: isize) -> Self {
                Self(self.0.saturating_add_signed(step))
            }
        }

        impl Add<usize> for $Place {
            type Output = Self;

            fn add(self, step: usize) -> Self {
                Self(self.0 + step)
            }
        }

        impl Span<$Place> {
            pub fn count(self) -> usize {
                self.last.0 - self.first.0 + 1
            }
        }

        impl IntoIterator for Span<$Place> {
            type Item = $Place;
            type IntoIter = std::iter::Map<RangeInclusive<usize>, fn(usize) -> $Place>;

            fn into_iter(self) -> Self::IntoIter {
                (self.first.0..=self.last.0).map($Place)
            }
        }
    };
}
counting!(Line);
counting!(Slot);

/// The sheet's columns that are not hidden, in order. Indexing by a slot gives the column.
#[derive(Default)]
pub struct ShownColumns(Vec<usize>);

impl ShownColumns {
    /// The first column stands in if all are hidden, so that the cursor always has a slot.
    pub fn new(columns: Vec<usize>) -> Self {
        Self(if columns.is_empty() { vec![0] } else { columns })
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, usize> {
        self.0.iter()
    }

    pub fn slots(&self) -> Span<Slot> {
        Span::between(Slot::FIRST, Slot(self.0.len().saturating_sub(1)))
    }

    pub fn get(&self, slot: Slot) -> Option<usize> {
        self.0.get(slot.0).copied()
    }

    /// None if the column is hidden.
    pub fn slot_of(&self, column: usize) -> Option<Slot> {
        self.0.binary_search(&column).ok().map(Slot)
    }

    /// The column's slot, or the one that it would have.
    pub fn slot_near(&self, column: usize) -> Slot {
        Slot(self.0.partition_point(|other| *other < column))
    }
}

impl Index<Slot> for ShownColumns {
    type Output = usize;

    fn index(&self, slot: Slot) -> &usize {
        &self.0[slot.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_is_the_same_from_either_end() {
        let span = Span::between(Line(4), Line(2));
        assert_eq!(Vec::from_iter(span), [Line(2), Line(3), Line(4)]);
        assert_eq!((span.count(), span.contains(Line(4)), span.contains(Line(5))), (3, true, false));
    }

    #[test]
    fn a_hidden_column_has_no_slot_but_is_near_the_next() {
        let shown = ShownColumns::new(vec![0, 2, 3]);
        assert_eq!((shown[Slot(1)], shown.slot_of(2)), (2, Some(Slot(1))));
        assert_eq!((shown.slot_of(1), shown.slot_near(1)), (None, Slot(1)));
    }
}
