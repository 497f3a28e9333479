//! The sizes past which Placard refuses a file. `docs/limits.md` lists them.

use std::time::Duration;

pub const SHEET_BYTES: u64 = 2_000_000_000;
pub const ROWS: usize = 10_000_000;
pub const COLUMNS: usize = 16_384;
pub const CELL_BYTES: usize = 10_000_000;
pub const WORKBOOK_CELLS: usize = 100_000_000;
pub const PROFILE_BYTES: u64 = 20_000_000;
pub const PROFILE_PAGES: usize = 500;
pub const OBJECT_BYTES: u64 = 4_000_000_000;
pub const PIXELS: u64 = 600_000_000;
pub const DECODER_MEMORY: u64 = 8_000_000_000;
pub const DECODER_TIME: Duration = Duration::from_secs(60);
/// Reading a page of small print takes far longer than drawing it.
pub const READER_TIME: Duration = Duration::from_secs(300);
