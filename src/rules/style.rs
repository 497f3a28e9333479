//! Capital letters and length. All of it is lenient: style is not worth a false alarm.

use super::Finding;
use super::catalogue::{Entry, Section};
use super::names::PARTICLES;
use crate::base::text::{capitalise, count, quoted, regex, words_in};
use crate::profile::{Capitals, Field, Rule, Severity};
use crate::vocab::spelling::ENGLISH;
use foldhash::HashSet;
use std::sync::LazyLock;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Capitals,
        severity: Severity::Warning,
        title: "Capital letters",
        section: Section::Value,
        example: "`Night bus` in a title-case field",
    },
    Entry {
        rule: Rule::Sentences,
        severity: Severity::Warning,
        title: "Number of sentences",
        section: Section::Value,
        example: "Four sentences where the profile asks for up to three",
    },
    Entry {
        rule: Rule::Length,
        severity: Severity::Warning,
        title: "Too long or too short",
        section: Section::Value,
        example: "Too many or too few words or characters",
    },
];

const MINOR_WORDS: &str = "a about above across after against along amid among an and around as at be before behind below \
    beneath beside between beyond but by down during et for from if in inside into is it its like near nor of off on onto \
    or our out outside over past per so than that the through to toward towards under until up upon using versus via vs \
    with within without x yet";

const ABBREVIATIONS: &str = "approx ave ca capt co col corp dept dr e.g ed etc fig ft gen gov i.e img inc jr lt ltd mr mrs \
    ms mt no pp prof rd rev sen sgt sr st vol vs";

/// An acronym of up to this many letters often spells a word by chance.
const LONGEST_ACRONYM: usize = 3;
/// No title is a longer run of acronyms than this.
const MOST_ACRONYMS: usize = 3;

/// All in lower case, so not an acronym, a brand such as `iPhone`, or an address.
fn is_plain_lower(word: &str) -> bool {
    word.starts_with(char::is_lowercase)
        && !word.trim_end_matches('.').contains(|c: char| c.is_uppercase() || c.is_ascii_digit() || "./@".contains(c))
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
        && word.chars().count() > 1
        && word.chars().skip(1).all(|c| !c.is_uppercase() && !c.is_ascii_digit())
}

/// Ordinary words in capitals. One word alone, or a few that no dictionary has, may be acronyms or a brand.
fn is_all_capitals(text: &str) -> bool {
    if text.contains(char::is_lowercase) {
        return false;
    }
    let words: Vec<&str> = text.split(' ').filter(|word| regex!(r"\p{Lu}{2}").is_match(word)).collect();
    let is_ordinary = |word: &str| word.len() > LONGEST_ACRONYM && ENGLISH.is_common(word);
    words.len() > MOST_ACRONYMS || words.len() > 1 && words_in(text).any(is_ordinary)
}

pub fn check_capitals(text: &str, style: Capitals) -> Option<Finding> {
    if is_all_capitals(text) {
        let finding = Finding::new(Rule::Capitals, format!("{} should not be all in capitals.", quoted(text)));
        return Some(finding.suggest([in_capitals(text, Some(style))]));
    }
    if style == Capitals::Sentence {
        let lower = text.split(' ').next().is_some_and(is_plain_lower);
        return lower.then(|| {
            Finding::new(Rule::Capitals, "This should begin with a capital letter.")
                .offer("Capitalise it", capitalise(text))
        });
    }
    let words: Vec<&str> = text.split(' ').collect();
    let wrong = |at: usize| match style {
        // A capitalised word before a plain one is likely a brand or a place: `Zerkall Ingres paper`.
        Capitals::Lower => {
            is_capitalised(words[at])
                && (words.iter().all(|word| !is_plain_lower(word))
                    || at == 0 && words.get(1).is_some_and(|next| is_plain_lower(next)))
        }
        _ if !is_plain_lower(words[at]) => false,
        _ => {
            let bare = words[at].trim_end_matches(|c: char| !c.is_alphabetic());
            !PARTICLES.contains(&bare) && (at == 0 || !is_minor(bare))
        }
    };
    (0..words.len()).find(|at| wrong(*at))?;
    let mend = |(at, word): (usize, &&str)| match style {
        _ if !wrong(at) => (*word).to_owned(),
        Capitals::Lower => word.to_lowercase(),
        _ => capitalise(word),
    };
    let wanted = match style {
        Capitals::Lower => "should have no capitals, unless it is a proper name",
        Capitals::Title => "should be in title case, with a capital for each major word",
        _ => "should have a capital for each word",
    };
    let mended = words.iter().enumerate().map(mend).collect::<Vec<_>>().join(" ");
    Some(Finding::new(Rule::Capitals, format!("{} {wanted}.", quoted(text))).suggest([mended]))
}

/// Printed text as a field wants it. Text that was set in capitals alone takes title case unless the field says otherwise.
pub fn in_capitals(printed: &str, style: Option<Capitals>) -> String {
    let is_shouted = !printed.contains(char::is_lowercase) && printed.chars().filter(|c| c.is_alphabetic()).count() > 3;
    let style = style.or(is_shouted.then_some(Capitals::Title));
    let is_acronym =
        |word: &str| regex!(r"^\W*([B-DF-HJ-NP-TV-XZ]{2,5}|AI|UX|UI|USA|[IVX]{1,4}|(\p{Lu}\.){2,})\W*$").is_match(word);
    let lower = |word: &str| if is_shouted && !is_acronym(word) { word.to_lowercase() } else { word.to_owned() };
    let mut words: Vec<String> = printed.split(' ').map(lower).collect();

    for at in 0..words.len() {
        let opens = at == 0 || words[at - 1].ends_with([':', '?', '!']);
        let is_wanted = match style {
            Some(Capitals::Lower) => false,
            Some(Capitals::Title | Capitals::Words) => opens || words[at].len() > 4 || !is_minor(&words[at]),
            Some(Capitals::Sentence) | None => at == 0,
        };
        if is_wanted && is_plain_lower(&words[at]) {
            words[at] = capitalise(&words[at]);
        }
    }
    words.join(" ")
}

pub fn is_minor(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| MINOR_WORDS.split(' ').chain(PARTICLES).collect());
    WORDS.contains(word.trim_end_matches(|c: char| !c.is_alphabetic()))
}

/// Where each sentence but the last ends, in bytes.
pub fn sentence_ends(text: &str) -> impl Iterator<Item = usize> {
    let ends = regex!(r#"[.!?]["”’)]*\s+["“‘(]*[\p{Lu}0-9]"#).find_iter(text).filter(move |end| {
        let word = text[..end.start()].rsplit([' ', '(']).next().unwrap_or("");
        let is_initial = word.rsplit('.').next().is_some_and(|last| last.chars().count() == 1);
        !end.as_str().starts_with('.')
            || !is_initial && !ABBREVIATIONS.split(' ').any(|short| short.eq_ignore_ascii_case(word))
    });
    ends.map(|end| end.start() + end.as_str().find(char::is_whitespace).unwrap_or(0))
}

pub fn check_length(text: &str, field: &Field) -> Option<Finding> {
    field.characters.or(field.sentences).or(field.words)?;
    let outside = |rule, range: Option<[usize; 2]>, noun: &str, measure: &dyn Fn() -> usize| {
        let [least, most] = range?;
        let found = measure();
        let wanted = match least {
            _ if least == most => count(most, noun),
            _ if found > most && least <= 1 => format!("at most {most}"),
            _ if most >= 1_000_000 => format!("at least {least}"),
            _ => format!("{least} to {most}"),
        };
        (found < least || found > most)
            .then(|| Finding::new(rule, format!("This has {}; the profile asks for {wanted}.", count(found, noun))))
    };
    let words = || text.split(|c: char| c.is_whitespace() || c == '_').filter(|word| !word.is_empty()).count();
    let characters = outside(Rule::Length, field.characters, "character", &|| text.chars().count());
    characters
        .map(|finding| finding.graded(Severity::Error))
        .or_else(|| outside(Rule::Sentences, field.sentences, "sentence", &|| sentence_ends(text).count() + 1))
        .or_else(|| outside(Rule::Length, field.words, "word", &words))
}
