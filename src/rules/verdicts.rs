//! Lets a value that repeats from row to row, as most do, be judged once.

use super::Finding;

/// Enough for the values that a sheet repeats, and few enough to stay in a core's cache.
const MOST_SLOTS: usize = 1 << 12;
/// A row has about this many fields.
const SLOTS_A_ROW: usize = 16;

/// The findings for fields already judged, by a hash of all that they depend on. A newer one may push out an older.
pub struct Verdicts(Vec<(u64, Box<[Finding]>)>);

impl Verdicts {
    pub fn for_rows(rows: usize) -> Self {
        Self(vec![Default::default(); (rows * SLOTS_A_ROW).clamp(1, MOST_SLOTS).next_power_of_two()])
    }

    fn slot(&self, key: u64) -> usize {
        key as usize & (self.0.len() - 1)
    }

    pub fn get(&self, key: u64) -> Option<&[Finding]> {
        let (known, findings) = &self.0[self.slot(key)];
        (*known == key).then_some(findings)
    }

    pub fn set(&mut self, key: u64, findings: &[Finding]) {
        let slot = self.slot(key);
        self.0[slot] = (key, findings.into());
    }
}
