//! How far a long job has got, and whether the user still wants it.

use super::failure::{Result, fail};
use super::sync::lock;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

#[derive(Debug, Default)]
pub struct Progress {
    stage: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn begin(&self, stage: &'static str, total: u64) {
        *lock(&self.stage) = stage;
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    /// Counts work done, and fails once the job has been cancelled.
    pub fn advance(&self, amount: u64) -> Result<()> {
        self.done.fetch_add(amount, Relaxed);
        if self.is_cancelled() {
            fail!("Cancelled.");
        }
        Ok(())
    }

    /// Counts work that [`Self::begin`] could not foresee.
    pub fn add_work(&self, amount: u64) {
        self.total.fetch_add(amount, Relaxed);
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn stage(&self) -> &'static str {
        *lock(&self.stage)
    }

    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }
}
