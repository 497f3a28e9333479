//! From keys to commands.

pub mod accents;
pub mod focus;
mod hands;
mod keys;
mod layouts;
pub mod pacing;
mod shortcuts;

pub use keys::{Holder, Keys, Stride};
pub use shortcuts::{keys_of, named_with_keys, selects_columns, shortcut_of, with_key_names, written};

pub use hands::HandWatch;
