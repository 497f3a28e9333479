//! Placard's internals, public only so that its own tests and benchmarks can reach them.
//!
//! **Not an interface.** Anything here may change in any release; use the commands and their JSON.
#![doc(hidden)]

pub mod base;
pub mod cli;
pub mod collection;
pub mod document;
pub mod editor;
pub mod edits;
pub mod export;
pub mod liquid;
pub mod media;
pub mod merge;
pub mod net;
pub mod offers;
pub mod problems;
pub mod profile;
pub mod rules;
pub mod sheet;
pub mod transform;
#[cfg(feature = "gui")]
pub mod ui;
pub mod view;
pub mod vocab;
