//! A template is a stranger's program, so its work, depth, memory and time are capped.

use super::error::Fallible;
use super::value::Value;
use std::time::{Duration, Instant};

/// How deep tags, includes and brackets may nest. The stack of an ordinary thread holds this with room to spare.
pub const DEEPEST: usize = 100;

/// Reading the clock costs more than most steps do.
const STEPS_BETWEEN_CLOCKS: u64 = 1024;
/// A filter that handles this many bytes has done about as much as a tag.
const BYTES_IN_A_STEP: usize = 256;

/// What one rendering may take.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Tags run and turns of loops, and as much again for the data that filters handle.
    pub steps: u64,
    /// For the output, for any one value, and for all the variables together.
    pub bytes: usize,
    pub time: Duration,
}

impl Default for Limits {
    /// Enough for a page that lists every field of 100,000 records.
    fn default() -> Self {
        Self { steps: 200_000_000, bytes: 256 << 20, time: Duration::from_secs(60) }
    }
}

/// What has been taken so far.
pub struct Budget {
    limits: Limits,
    began: Instant,
    steps: u64,
    next_clock: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, began: Instant::now(), steps: 0, next_clock: 0 }
    }

    pub fn spend(&mut self, steps: u64) -> Fallible<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.limits.steps {
            return Err(format!("This takes more than {} steps. A loop may be far too long.", self.limits.steps));
        }
        if self.steps >= self.next_clock {
            self.next_clock = self.steps + STEPS_BETWEEN_CLOCKS;
            if self.began.elapsed() >= self.limits.time {
                return Err(format!("This takes more than {} seconds.", self.limits.time.as_secs()));
            }
        }
        Ok(())
    }

    pub fn spend_on(&mut self, value: &Value) -> Fallible<()> {
        let bytes = value.bytes();
        self.room_for(bytes)?;
        self.spend((bytes / BYTES_IN_A_STEP) as u64)
    }

    /// Ask before making anything that could be much larger than what it is made from.
    pub fn room_for(&self, bytes: usize) -> Fallible<()> {
        if bytes > self.limits.bytes {
            return Err(format!("This makes more than {} bytes of text or lists.", self.limits.bytes));
        }
        Ok(())
    }

    pub fn room_for_items(&self, count: usize) -> Fallible<()> {
        self.room_for(count.saturating_mul(size_of::<Value>()))
    }
}
