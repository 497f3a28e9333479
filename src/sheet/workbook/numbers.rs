//! Chooses between what a number's cell shows and what it holds.

use super::Shown;
use crate::base::text::regex;

/// Every digit that a spreadsheet keeps, which is fifteen; the rest is binary noise.
pub fn plain(number: f64) -> String {
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

/// What the cell shows, unless that is a bare number cut short: a coordinate or an ISBN needs all its digits.
pub fn reconcile(shown: &str, number: f64) -> Shown {
    // Formats pad with spaces to line a column up.
    let shown = shown.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let exact = plain(number);
    if shown.chars().all(|letter| letter == '#') {
        return Shown::Faithful(exact);
    }
    if regex!(r"^-?[0-9.,]+[Ee][+-][0-9]+$").is_match(&shown) {
        return Shown::InFull(exact);
    }

    let (held, seen) = (digits(&exact), digits(&shown));
    let is_word_or_fraction = seen.is_empty() || shown.contains('/');
    if is_word_or_fraction || seen.contains(held.trim_matches('0')) {
        Shown::Faithful(shown)
    } else if regex!(r"^-?(0|[1-9][0-9]*)([.,][0-9]+)?$").is_match(&shown) {
        Shown::InFull(exact)
    } else {
        Shown::Rounded(shown)
    }
}

fn digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_digit).collect()
}
