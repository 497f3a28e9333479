//! Feeds each parser that Placard has written seeded mutations of good input.
//!
//! A run is short. `FUZZ_SECONDS=600 cargo test fuzz:: -- --include-ignored` keeps each going for ten minutes.

mod files;
mod templates;
mod text;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

const PIECES: [&str; 34] = [
    "\"",
    "'",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " ",
    "|",
    "<",
    ">",
    "/",
    "=",
    "&",
    "é",
    "漢",
    "İ",
    "”",
    "\u{301}",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "{",
    "}",
    "(",
    ")",
    "0",
    "99999999999999999999",
    "-",
    ".",
    ":",
    "<a href=",
    "</a>",
    "٣",
];

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// Changes some bytes, perhaps with a part of another seed.
type Mutation = fn(&mut Vec<u8>, &[u8], &mut Dice);

fn splice(bytes: &mut Vec<u8>, other: &[u8], dice: &mut Dice) {
    let start = dice.below(bytes.len() + 1);
    let end = (start + dice.below(3) * dice.below(6)).min(bytes.len());
    let new = match dice.below(8) {
        0 => vec![dice.below(256) as u8],
        1 => other.iter().skip(dice.below(other.len())).take(dice.below(30)).copied().collect(),
        2 => Vec::new(),
        _ => PIECES[dice.below(PIECES.len())].into(),
    };
    bytes.splice(start..end, new);
}

/// Keeps the length, for a format whose parts are found by their offsets.
const OVERWRITE: Mutation = |bytes, _, dice| {
    let at = dice.below(bytes.len());
    bytes[at] = [0, 1, 0xFF, bytes[at].wrapping_add(1), dice.below(256) as u8][dice.below(5)];
};

/// `accepts` checks what must hold, and says whether the parser took the input.
fn fuzz(seeds: &[&[u8]], runs: usize, accepts: impl FnMut(&[u8]) -> bool) {
    fuzz_by(splice, seeds, runs, accepts);
}

fn fuzz_by(mutate: Mutation, seeds: &[&[u8]], runs: usize, mut accepts: impl FnMut(&[u8]) -> bool) {
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (mut dice, started, mut accepted, mut run) = (Dice(1 + seconds), Instant::now(), 0, 0);
    while run < runs || started.elapsed().as_secs() < seconds {
        let mut bytes = seeds[run % seeds.len()].to_vec();
        for _ in 0..=dice.below(6) {
            mutate(&mut bytes, seeds[dice.below(seeds.len())], &mut dice);
        }
        accepted += usize::from(
            catch_unwind(AssertUnwindSafe(|| accepts(&bytes)))
                .unwrap_or_else(|_| panic!("failed on b\"{}\"", bytes.escape_ascii())),
        );
        run += 1;
    }
    println!("{}: {run} inputs, {accepted} accepted", std::thread::current().name().unwrap_or(""));
    assert!(accepted > 0, "every input was refused, so little was tried");
}
