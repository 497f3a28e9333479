//! The bars and panels around the records.

mod browse;
mod details;
mod field;
pub mod messages;
mod problems;
pub mod query_bar;
pub mod status_bar;
pub mod top_bar;

pub use browse::Browse;
pub use details::Details;
