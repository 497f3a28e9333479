//! Placard's internals, public only so that its own tests and benchmarks can reach them.
//!
//! **Not an interface.** Anything here may change in any release; use the commands and their JSON.
#![doc(hidden)]

pub mod base;
pub mod cli;
pub mod collection;
pub mod document;
pub mod editor;
pub mod export;
pub mod media;
pub mod net;
pub mod profile;
pub mod rules;
pub mod sheet;
#[cfg(feature = "gui")]
pub mod ui;
pub mod vocab;
