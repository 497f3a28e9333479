//! Makes the index of the shipped subject headings from their list, which takes half the room in the crate.

use std::io::{self, Write};
use std::path::PathBuf;

/// `vocabularies/list_index.rs` writes it, and says how it is laid out.
const LIST: &str = "vocabularies/lcsh.list.br";
/// Follows each member.
const END: u8 = 0xFF;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={LIST}");
    let mut list = Vec::new();
    brotli_decompressor::BrotliDecompress(&mut std::fs::File::open(LIST)?, &mut list)?;
    let first_line = list.iter().position(|byte| *byte == b'\n').ok_or("the list has no first line")?;
    let (version, mut rest) = list.split_at(first_line + 1);

    let path = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo gave no OUT_DIR")?).join("lcsh.fst");
    let mut file = io::BufWriter::new(std::fs::File::create(path)?);
    file.write_all(version)?;

    let mut index = fst::SetBuilder::new(file)?;
    let mut member = Vec::new();
    while let [shared, after @ ..] = rest {
        let end = after.iter().position(|byte| *byte == END).ok_or("the list is cut short")?;
        member.truncate(usize::from(*shared));
        member.extend_from_slice(&after[..end]);
        index.insert(&member)?;
        rest = &after[end + 1..];
    }
    Ok(index.into_inner()?.flush()?)
}
