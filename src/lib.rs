//! Placard's internals, public only so that its own tests and benchmarks can reach them.
//!
//! **Not an interface.** Anything here may change in any release; use the commands and their JSON.
#![doc(hidden)]

pub mod cli;
pub mod collection;
mod disk;
pub mod document;
pub mod download;
pub mod editor;
pub mod export;
pub mod failure;
pub mod file_names;
pub mod home;
mod lanes;
mod limits;
pub mod media;
pub mod profile;
mod programs;
pub mod progress;
pub mod rules;
pub mod sheet;
mod text;
#[cfg(feature = "gui")]
pub mod ui;
pub mod vocab;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic on another thread leaves Placard's shared values usable, so poisoning is ignored.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
