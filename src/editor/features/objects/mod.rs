//! The files that records describe, and what is read from them. Each module uses only those above it here.

pub mod adding;
pub mod deriving;
pub mod reading;

pub mod lifting;
pub mod offering;

pub mod proofreading;
