//! What every other part builds on: files, failures, limits and text.

pub(crate) mod byte_scan;
pub(crate) mod disk;
pub mod failure;
pub mod file_names;
pub mod home;
pub(crate) mod limits;
pub mod paths;
pub(crate) mod programs;
pub mod progress;
pub(crate) mod sync;
pub(crate) mod text;
pub(crate) mod yaml;
