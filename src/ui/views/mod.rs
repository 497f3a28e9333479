//! What fills the middle of the window: the four views of the records, and what stands in when there are none.

pub mod form;
pub mod gallery;
mod grid;
pub mod nothing_shown;
mod overview;
pub mod welcome;

pub use grid::Grid;
pub use overview::Overview;

/// The start of a cell at rest, where a link is a sign and its text.
fn as_shown(cell: &str) -> std::borrow::Cow<'_, str> {
    const MOST_BYTES: usize = 4000;
    let sign = format!("{} ", super::style::icons::LINK);
    crate::editor::features::sheet::links::with_links_as_text(&cell[..cell.floor_char_boundary(MOST_BYTES)], &sign)
}

/// winit hears of no dropped files under Wayland, which it prefers wherever there is one.
fn takes_drops() -> bool {
    !cfg!(target_os = "linux") || std::env::var_os("WAYLAND_DISPLAY").is_none_or(|display| display.is_empty())
}
