//! A value for each row, in pages that copies share until one of them writes.

use crate::sheet::RowId;
use std::sync::Arc;

/// Small enough that an edit copies little, and large enough that a copy of the whole is a few hundred pointers.
const PAGE: usize = 256;

#[derive(Clone, Default)]
pub struct PerRow<T> {
    pages: Vec<Arc<Vec<T>>>,
}

impl<T: Clone + Default> PerRow<T> {
    /// Makes room for every id below `limit`.
    pub fn cover(&mut self, limit: usize) {
        if self.pages.len() * PAGE < limit {
            self.pages.resize_with(limit.div_ceil(PAGE), || Arc::new(vec![T::default(); PAGE]));
        }
    }

    pub fn get(&self, id: RowId) -> Option<&T> {
        self.pages.get(id.0 as usize / PAGE)?.get(id.0 as usize % PAGE)
    }

    pub fn set(&mut self, id: RowId, value: T) {
        Arc::make_mut(&mut self.pages[id.0 as usize / PAGE])[id.0 as usize % PAGE] = value;
    }

    pub fn pages(&self) -> impl Iterator<Item = &[T]> {
        self.pages.iter().map(|page| &page[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_does_not_see_later_writes() {
        let (mut values, id) = (PerRow::<u8>::default(), RowId(PAGE as u32));
        values.cover(PAGE + 1);
        let copy = values.clone();
        values.set(id, 7);
        assert_eq!((values.get(id), copy.get(id)), (Some(&7), Some(&0)));
    }
}
