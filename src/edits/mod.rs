//! The everyday edits. Each function reads a document and returns an edit, and changes nothing itself.

pub mod blocks;
pub mod objects;
pub mod records;
pub mod terms;
pub mod values;
