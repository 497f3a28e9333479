//! The sizes past which Placard refuses a file. `docs/limits.md` lists them.

use std::time::Duration;

pub const SHEET_BYTES: u64 = 2_000_000_000;
pub const ROWS: usize = 10_000_000;
pub const COLUMNS: usize = 16_384;
pub const CELL_BYTES: usize = 10_000_000;
/// A cell's length, times the findings of one kind that are listed for it.
pub const LISTED_BYTES: usize = 1_000_000;
/// A sheet may span more cells than this, its rows times its columns, only if it is dense enough:
pub const SPARSE_CELLS: usize = 10_000_000;
/// it must then store one in this many. Writers that drop a row's empty last cells stay far within that.
pub const SPAN_PER_CELL: usize = 100;
pub const WORKBOOK_CELLS: usize = 100_000_000;
/// Each open element takes memory, and a workbook packs millions into a few kilobytes.
pub const XML_LEVELS: usize = 1000;
pub const PROFILE_BYTES: u64 = 20_000_000;
pub const PROFILE_PAGES: usize = 500;
/// Settings go a few levels deep, and this many fit on the smallest thread's stack.
pub const YAML_LEVELS: usize = 100;
/// Aliases can multiply a small file into gigabytes.
pub const YAML_COPIES: usize = 1_000_000;
/// An XML entity in a vocabulary is short for an address.
pub const ENTITY_BYTES: usize = 4000;
pub const OBJECT_BYTES: u64 = 4_000_000_000;
pub const PIXELS: u64 = 600_000_000;
pub const DECODER_MEMORY: u64 = 8_000_000_000;
pub const DECODER_TIME: Duration = Duration::from_secs(60);
/// Reading a page of small print takes far longer than drawing it.
pub const READER_TIME: Duration = Duration::from_secs(300);
