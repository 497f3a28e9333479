//! Tells text from the ornaments and specks that the model reads as letters.

use super::recognise::Reading;
use crate::base::text;
use crate::media::words::Word;
use crate::vocab::spelling::ENGLISH;
use unicode_normalization::UnicodeNormalization;

/// The least confidence for a line, and for one so short that chance could have made it.
const LEAST: f32 = 0.75;
const LEAST_IF_SHORT: f32 = 0.92;
const SHORT: usize = 3;

pub fn is_scrap(reading: &Reading) -> bool {
    let letters = reading.letters.iter().filter(|letter| letter.text.contains(char::is_alphanumeric)).count();
    letters < 2 || reading.confidence() < if letters <= SHORT { LEAST_IF_SHORT } else { LEAST }
}

fn is_latin(letter: char) -> bool {
    letter < '\u{250}' || ('\u{1e00}'..='\u{1eff}').contains(&letter)
}

/// `known` are the page's other words, which are certain.
pub fn tidy(words: &mut Vec<Word>, known: &[Word]) {
    let page: String = words.iter().chain(known).flat_map(|word| [&word.text, " "]).collect();
    let letters = || page.chars().filter(|letter| letter.is_alphabetic());
    let is_latin_page = letters().filter(|letter| !is_latin(*letter)).count() * 10 < letters().count();
    let speaks_of_ai = text::regex!(r"\bAI\b|(?i:artificial intell|\bLLM|chatgpt)").is_match(&page);

    for word in words.iter_mut() {
        // The model was trained on Chinese too, and sometimes gives its wide punctuation.
        word.text =
            word.text.chars().flat_map(|c| if c >= '\u{ff01}' { c.nfkc().collect() } else { vec![c] }).nfc().collect();
        if is_latin_page {
            drop_ornament(&mut word.text);
        }
        // In most type, `I` and `l` are one shape.
        if speaks_of_ai || word.text.starts_with("Al-") && word.text[3..].starts_with(char::is_lowercase) {
            word.text = text::regex!(r"\bAl\b").replace_all(&word.text, "AI").into_owned();
        }
    }
    words.retain(|word| word.text.contains(|c: char| c.is_alphanumeric() || "&+-–—:|/©@#?!%=•·".contains(c)));
}

/// Among Latin letters, one from another script is a drawing, however often it is repeated.
fn drop_ornament(text: &mut String) {
    let is_foreign = |letter: char| letter.is_alphabetic() && !is_latin(letter);
    let foreign: foldhash::HashSet<char> = text.chars().filter(|letter| is_foreign(*letter)).collect();
    if foreign.len() == 1 {
        text.retain(|letter| !is_foreign(letter));
    }
}

/// Tesseract finds letters in any picture, and is often sure of them.
pub fn doubt_non_words(words: &mut Vec<Word>) {
    let is_word = |word: &Word| text::words_in(&word.text).any(|part| part.len() > 2 && ENGLISH.knows(part));
    words.retain(|word| !word.is_doubtful || is_word(word));
    words.iter_mut().for_each(|word| word.is_doubtful |= !is_word(word));
}
