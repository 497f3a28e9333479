//! The title and year in a file's name, where a person gave the file a name that means something.

use crate::base::text::{capitalise, regex};
use crate::vocab::spelling::ENGLISH;
use std::path::Path;

/// What cameras, scanners and hurried people call files.
const EMPTY_WORDS: &str = "audio back copy cover dcim doc document draft dsc dscf dscn edit edited export file final front \
    image img item master new object page photo pic picture poster pxl recording scan scanned screen screenshot shot \
    small test thumb track untitled version vid video web whatsapp";
/// One word alone must be this long.
const SHORTEST_ALONE: usize = 5;

pub fn title_in(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_str()?;
    let spaced = regex!(r"(\p{Ll})(\p{Lu})").replace_all(stem, "$1 $2");
    let spaced = regex!(r"(\p{L}{2})(\d)").replace_all(&spaced, "$1 $2");
    let mut words: Vec<&str> = spaced.split(['_', '-', ' ', '.', '+']).filter(|word| !word.is_empty()).collect();

    let is_empty = |word: &str| EMPTY_WORDS.split(' ').any(|empty| empty.eq_ignore_ascii_case(word));
    let has_digit = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let is_year = |word: &str| regex!(r"^(1[5-9]|20)\d\ds?$").is_match(word);
    // `scan 12` and `poster 2024` begin a numbering, and whatever follows is a code or an owner.
    if words.windows(2).any(|pair| is_empty(pair[0]) && has_digit(pair[1])) {
        return None;
    }
    let is_numbered = words.iter().any(|word| has_digit(word) && !is_year(word));
    words.retain(|word| !has_digit(word) || is_year(word));
    while words.pop_if(|word| is_empty(word) || word.len() == 1).is_some() {}

    let lettered: Vec<&str> = words.iter().copied().filter(|word| !is_year(word) && !is_empty(word)).collect();
    let known = lettered.iter().filter(|word| word.len() > 2 && ENGLISH.knows(word)).count();
    let means_something = match lettered[..] {
        [] => false,
        [word] => known == 1 && word.len() >= SHORTEST_ALONE && !is_numbered,
        _ => known * 2 >= lettered.len(),
    };
    means_something.then(|| capitalise(&words.join(" ")))
}

/// A number at the very end is more likely a camera's count, as in `IMG_2019`.
pub fn year_in(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_str()?;
    let year = regex!(r"(?:^|[_ -])(1[89]\d\d|20[0-3]\d)(?:[_ -]\p{L}{2}|$)").captures(stem)?;
    (!stem.ends_with(&year[1]) || title_in(path).is_some_and(|title| title.contains(' '))).then(|| year[1].to_owned())
}
