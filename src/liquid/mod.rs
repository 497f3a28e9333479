//! The Liquid template language, as lax as Jekyll's. It knows nothing of Placard, and touches no file.
//!
//! A source is cut into tokens, parsed into nodes, and rendered within limits. All else comes from a [`Host`].

mod error;
mod filters;
mod limits;
mod markup;
mod number;
mod parser;
mod render;
mod syntax;
mod tokens;
mod value;

pub use error::{Error, Place};
pub use limits::Limits;
pub use render::{Host, Include, render};
pub use syntax::Template;
pub use value::{Map, Object, Value};
