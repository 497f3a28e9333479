//! Values shared between threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic on another thread leaves Placard's shared values usable, so poisoning is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
