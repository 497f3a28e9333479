//! What can be told about a term that an authority lacks.

use super::names::{PARTICLES, is_body};
use super::places::is_place_type;
use crate::base::text::{capitalise, fold, regex, words_in};
use crate::vocab::gazetteer;
use crate::vocab::spelling::ENGLISH;

/// Whether taking `near` would replace a rightly spelt word with another, as `Stowage` would `storage`.
pub fn changes_a_word(value: &str, near: &str) -> bool {
    let near = fold(near);
    let is_kept =
        |word: &str| words_in(&near).any(|other| other == word || is_plural(other, word) || is_plural(word, other));
    words_in(value).any(|word| !is_kept(&fold(word)) && ENGLISH.knows(word))
}

fn is_plural(plural: &str, singular: &str) -> bool {
    match plural.strip_prefix(singular) {
        Some("s") => true,
        Some("es") => singular.ends_with(['s', 'x', 'z', 'h', 'o']),
        _ => plural.strip_suffix("ies").is_some_and(|stem| Some(stem) == singular.strip_suffix('y')),
    }
}

fn main_heading(heading: &str) -> &str {
    heading.split("--").next().unwrap_or(heading).split('—').next().unwrap_or(heading).trim()
}

/// `Indiana--History`, `Paoli, Indiana` or `Paoli (Ind.)`, but not `Homestead`, which is also a word.
pub fn is_place(heading: &str) -> bool {
    let heading = main_heading(heading);
    let name = heading.split([',', '(']).next().unwrap_or(heading).trim();
    let words: Vec<String> = name.split(' ').map(capitalise).collect();
    let is_only_a_word = name == heading && words.len() == 1 && ENGLISH.is_common(name);
    gazetteer::is_region(name) || !is_only_a_word && gazetteer::is_town(&words.join(" "))
}

/// `Wren, Ada, 1901-1980`, `Ada Wren`, `Goshen College` or `Ohio River`.
pub fn is_name(heading: &str) -> bool {
    let heading = main_heading(heading);
    let is_joiner = |word: &&str| PARTICLES.contains(word) || matches!(*word, "of" | "the" | "and" | "for" | "s");
    let words: Vec<&str> = words_in(heading).filter(|word| !is_joiner(word)).collect();
    if words.iter().any(|word| word.starts_with(char::is_lowercase)) {
        return false;
    }
    match words[..] {
        [] => false,
        [only] => ENGLISH.knows(only) && !ENGLISH.is_common(only),
        [.., last] => {
            regex!(r"^[^,]+, \p{Lu}").is_match(heading)
                || is_body(heading)
                || is_place_type(last)
                || words.iter().any(|word| !ENGLISH.is_common(word))
        }
    }
}
