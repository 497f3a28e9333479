//! What every other part builds on: files, failures, limits and text.

pub(crate) mod batch;
pub(crate) mod byte_scan;
pub(crate) mod contents;
pub(crate) mod disk;
pub mod failure;
pub mod file_names;
pub mod home;
pub(crate) mod leftovers;
pub(crate) mod limits;
pub mod log;
mod moving;
pub mod paths;
pub(crate) mod programs;
pub mod progress;
pub(crate) mod staged_file;
pub(crate) mod staging;
pub(crate) mod sync;
pub(crate) mod text;
pub(crate) mod yaml;
