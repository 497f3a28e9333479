//! Turns an authority's index, on standard input, into the list from which `build.rs` makes it again.
//!
//! The list begins with the index's first line. Each member follows in order: one byte for how much of its start it
//! shares with the one before, the rest of it, and [`END`].

use fst::Streamer;
use std::io::{self, Read, Write};

/// No UTF-8 text holds this byte.
const END: u8 = 0xFF;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    let first_line = file.iter().position(|byte| *byte == b'\n').ok_or("this is not an index")?;
    let (version, index) = file.split_at(first_line + 1);
    let index = fst::Set::new(index)?;

    let mut list = version.to_vec();
    let (mut members, mut previous) = (index.stream(), Vec::new());
    while let Some(member) = members.next() {
        if member.contains(&END) {
            return Err(format!("{:?} cannot be listed", String::from_utf8_lossy(member)).into());
        }
        let shared = member.iter().zip(&previous).take(u8::MAX.into()).take_while(|(a, b)| a == b).count();
        list.push(shared as u8);
        list.extend_from_slice(&member[shared..]);
        list.push(END);
        previous = member.to_vec();
    }
    Ok(io::stdout().write_all(&list)?)
}
