//! Tells a title that was corrected from another title.

use crate::base::text::{fold, slips, tolerance};

/// Shorter words that differ at all are different words: `Side A` and `Side B`, `II` and `III`.
const CORRECTABLE_WORD: usize = 4;

/// Whether one title is the other corrected or filled out: every word of the shorter is in the longer, in order.
pub(super) fn alike(a: &str, b: &str) -> bool {
    let (a, b) = (fold(a), fold(b));
    let (a, b) = (words(&a), words(&b));
    let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };

    let mut rest = longer.into_iter();
    !shorter.is_empty() && shorter.into_iter().all(|word| rest.any(|other| is_same_word(word, other)))
}

fn words(text: &str) -> Vec<&str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

fn is_same_word(a: &str, b: &str) -> bool {
    let is_correctable = |word: &str| word.chars().count() >= CORRECTABLE_WORD && !word.contains(char::is_numeric);
    if !is_correctable(a) || !is_correctable(b) {
        return a == b;
    }
    a.contains(b) || b.contains(a) || slips(a, b, tolerance(a)).is_some()
}
