//! Values shared between threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic on another thread leaves Placard's shared values usable, so poisoning is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frees a value on another thread. A large sheet or its findings take longer than a frame to free.
pub fn drop_in_background(value: impl Send + 'static) {
    std::thread::spawn(move || drop(value));
}
