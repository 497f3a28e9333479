//! The order of questions and steps around the sheet's file. The steps themselves are in `storage`.
//!
//! Each module uses only those above it here.

pub mod arriving;
pub mod restoring;

pub mod outside;
pub mod quitting;

pub mod saving;

pub mod renaming;
