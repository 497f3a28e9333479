//! Choosing a profile, drafting one, and editing it. Each module uses only those above it here.

mod edited;

pub mod editing;

pub mod choosing;

pub use edited::{EditedProfile, ProfilePage};
