//! What any spreadsheet does: moving about, typing, and changing rows, columns and cells.
//!
//! Each module uses only those above it here.

pub mod navigation;

pub mod bulk;
pub mod columns;
pub mod rows;
pub mod salvage;
pub mod viewing;

pub mod typing;

pub mod cells;
pub mod links;
