//! Capital and small letters.

use super::plan::{Planner, Rewritten};
use crate::base::text::{capitalise, regex};
use crate::profile::{Capitals, Field};
use crate::rules::{in_capitals, sentence_ends};
use crate::vocab::spelling::ENGLISH;

/// Every style writes these small within a title. Other words keep their capital, as in `Our Lady` and `Van Buren`.
const SMALL_WORDS: [&str; 15] =
    ["an", "and", "as", "at", "but", "by", "for", "from", "in", "nor", "of", "on", "or", "the", "to"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Title,
    Sentence,
    Lower,
    Upper,
}

impl Case {
    pub const ALL: [Self; 4] = [Self::Title, Self::Sentence, Self::Lower, Self::Upper];

    pub fn label(self) -> &'static str {
        match self {
            Self::Title => "Title Case",
            Self::Sentence => "Sentence case",
            Self::Lower => "lower case",
            Self::Upper => "UPPER CASE",
        }
    }

    pub fn asked_by(field: &Field) -> Option<Self> {
        Some(match field.capitals? {
            Capitals::Title | Capitals::Words => Self::Title,
            Capitals::Sentence => Self::Sentence,
            Capitals::Lower => Self::Lower,
        })
    }
}

pub(super) fn plan(planner: &mut Planner, case: Case) {
    planner.each_value(|value, _| recased(value, case));
}

fn recased(value: &str, case: Case) -> Rewritten {
    let after = match case {
        Case::Title => title_case(value),
        Case::Sentence => sentence_case(value),
        Case::Lower => value.to_lowercase(),
        Case::Upper => value.to_uppercase(),
    };
    let may_be_acronym = || regex!(r"^\p{Lu}{2,}$").is_match(value) && !ENGLISH.is_common(value);
    if after != value && matches!(case, Case::Title | Case::Sentence) && may_be_acronym() {
        return Err("May be an acronym");
    }
    let mut fragile = regex!(r"(?i)(?:\w+://|www\.)\S+|<[a-z][^>]*>|&\w+;").find_iter(value);
    if fragile.any(|found| !after.contains(found.as_str())) {
        return Err("That would alter a web address or HTML");
    }
    Ok(after)
}

/// A capital and then small letters, so not `I`, an acronym or `McLean`.
fn is_capitalised(word: &str) -> bool {
    regex!(r"^\W*\p{Lu}\p{Ll}[^\p{Lu}]*$").is_match(word)
}

fn title_case(value: &str) -> String {
    let titled = in_capitals(value, Some(Capitals::Title));
    let mut words: Vec<String> = titled.split(' ').map(str::to_owned).collect();
    for at in 1..words.len().saturating_sub(1) {
        let small = words[at].to_lowercase();
        let runs_on = words[at - 1].ends_with(|last: char| last.is_alphanumeric() || last == ',');
        if runs_on && SMALL_WORDS.contains(&small.as_str()) && is_capitalised(&words[at]) {
            words[at] = small;
        }
    }
    words.join(" ")
}

/// A word that the dictionary has only as a name, or not at all, keeps its capital.
fn sentence_case(value: &str) -> String {
    let is_shouted = !value.contains(char::is_lowercase);
    let text = if is_shouted { in_capitals(value, Some(Capitals::Title)) } else { value.to_owned() };
    let ends: Vec<usize> = sentence_ends(&text).collect();

    let (mut after, mut at, mut opens) = (String::new(), 0, true);
    for word in text.split_inclusive(char::is_whitespace) {
        let bare = word.trim_matches(|letter: char| !letter.is_alphabetic());
        let is_ordinary = || is_capitalised(bare) && ENGLISH.is_common(bare) || bare == "A" && !word.contains('.');
        if opens && !word.contains(char::is_uppercase) {
            after += &capitalise(word);
        } else if !opens && is_ordinary() {
            after += &word.to_lowercase();
        } else {
            after += word;
        }
        if !word.trim().is_empty() {
            opens = ends.contains(&(at + word.trim_end().len()));
        }
        at += word.len();
    }
    after
}
