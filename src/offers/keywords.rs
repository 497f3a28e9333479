//! The terms that an object's text supports: from a list, from an authority, or its own recurring phrases.

use super::clues::{Clues, spaced};
use super::titles::is_section_heading;
use crate::base::text::{fold, regex, words_in};
use crate::media::words::Paragraph;
use crate::rules::Spec;
use crate::vocab::Vocabulary;
use crate::vocab::spelling::ENGLISH;
use foldhash::HashMap;

const MOST_OFFERED: usize = 4;
const MOST_PHRASES: usize = 80;
const LONGEST_PHRASE: usize = 3;
/// A longer list is of codes, which no object prints.
const LONGEST_LIST: usize = 400;
/// A mention in type this much larger than the body counts twice.
const LARGE: f32 = 1.4;
/// The mentions that a phrase needs, and that one word alone does.
const ENOUGH: usize = 2;
const ENOUGH_FOR_A_WORD: usize = 4;

/// Words that begin or end no subject.
const EMPTY_WORDS: &str = "a about after all also an and any are as at be because been before being between both but by \
    can could did do does during each even every for from get had has have he help her here his how i if in into is it \
    its just key like ll make many may me might more most my need new no not now of on one only or other our out over re \
    s same see she should so some such t than that the their them then there these they this those through to too two \
    under up us use used using ve very want was way we well were what when where which while who why will with without \
    would you your";
/// Words that any object may be full of, whatever it is about.
const VAGUE_WORDS: &str = "activities data design experience group groups information life participants people person \
    problems project space state states study system test time user users work world year years";

/// Some words that recur, or are set large.
pub struct Phrase {
    text: String,
    mentions: usize,
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

/// The weightiest first.
pub fn phrases(paragraphs: &[Paragraph], body_size: f32) -> Vec<Phrase> {
    let mut mentions = HashMap::<String, usize>::default();
    for paragraph in paragraphs {
        let text = paragraph.text();
        // Credits and imprints say who made the object, and not what it is about.
        if is_section_heading(&text) || regex!(r"@|©|^\p{L}+( \p{L}+){0,3}s ?:").is_match(&text) {
            continue;
        }
        let weight = if paragraph.size() > body_size * LARGE { 2 } else { 1 };
        for clause in text.to_lowercase().split(|c: char| ".,;:!?()|•/\"“”".contains(c)) {
            let words: Vec<&str> = clause.split_whitespace().collect();
            for run in (1..=LONGEST_PHRASE).flat_map(|length| words.windows(length)).filter(|run| is_phrase(run)) {
                *mentions.entry(run.join(" ")).or_default() += weight;
            }
        }
    }

    let is_enough =
        |phrase: &Phrase| phrase.mentions >= if phrase.text.contains(' ') { ENOUGH } else { ENOUGH_FOR_A_WORD };
    let mut found: Vec<Phrase> =
        mentions.into_iter().map(|(text, mentions)| Phrase { text, mentions }).filter(is_enough).collect();
    let weight = |phrase: &Phrase| phrase.mentions * if phrase.text.contains(' ') { 3 } else { 1 };
    found.sort_by(|a, b| {
        weight(b).cmp(&weight(a)).then_with(|| b.text.len().cmp(&a.text.len())).then(a.text.cmp(&b.text))
    });
    found.truncate(MOST_PHRASES);
    found
}

fn is_phrase(words: &[&str]) -> bool {
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_alphabetic() || c == '-');
    let is_vague = |word: &&str| is_among(VAGUE_WORDS, word) || is_section_heading(word);
    words.iter().all(|word| is_word(word) && !is_among(EMPTY_WORDS, word)) && !words.iter().all(is_vague)
}

/// `used` are the terms that other records have in this field, and `gist` is the object's title and description.
/// Where the field has no vocabulary, the headings of `nouns` tell a subject from any other phrase.
pub fn offers(clues: &Clues, spec: &Spec, used: &[String], gist: &str, nouns: &Vocabulary) -> Vec<String> {
    let gist = spaced(gist);
    let listed = spec.lists().filter(|list| list.terms.len() < LONGEST_LIST).flat_map(|list| &list.terms);
    let candidates = listed.map(|term| &term.text).chain(used.iter().filter(|_| !spec.is_closed()));
    let mut supported: Vec<(usize, &String)> = candidates.map(|term| (support(clues, term, &gist), term)).collect();
    supported.retain(|(support, _)| *support >= ENOUGH_FOR_A_WORD);
    supported.sort_by_key(|(support, term)| std::cmp::Reverse((term.contains(' '), *support)));
    let mut found: Vec<String> = supported.into_iter().map(|(_, term)| term.clone()).collect();

    // One word has too many senses, unless the object's own summary has it.
    let telling =
        || clues.phrases.iter().filter(|phrase| phrase.text.contains(' ') || gist.contains(&spaced(&phrase.text)));
    let vocabularies = spec.completing();
    for vocabulary in &vocabularies {
        if let Vocabulary::Authority(authority) = &**vocabulary {
            found.extend(telling().filter_map(|phrase| authority.heading(&phrase.text)));
        }
    }
    if let Vocabulary::Authority(nouns) = nouns
        && vocabularies.is_empty()
    {
        let ends_in_a_noun = |phrase: &Phrase| {
            let last = phrase.text.rsplit(' ').next().unwrap_or("");
            nouns.heading(last).is_some() || !phrase.text.contains(' ') && !ENGLISH.knows(last)
        };
        let is_key = |phrase: &&Phrase| {
            let (is_in_gist, times) = (gist.contains(&spaced(&phrase.text)), clues.times_printed(&phrase.text));
            match phrase.text.contains(' ') {
                true => {
                    times > 1 && is_in_gist
                        || nouns.heading(&phrase.text).is_some()
                        || times > 2 && ends_in_a_noun(phrase)
                }
                false => times >= ENOUGH_FOR_A_WORD && ends_in_a_noun(phrase),
            }
        };
        found.extend(telling().filter(is_key).map(|phrase| phrase.text.clone()));
    }
    distinct(found, spec.is_closed())
}

fn support(clues: &Clues, term: &str, gist: &str) -> usize {
    let (name, short) =
        term.split_once(" (").map_or((term, ""), |(name, rest)| (name, rest.split(')').next().unwrap_or("")));
    let is_acronym = short.len() > 1 && !short.contains(char::is_lowercase);
    let forms = [name, name.trim_end_matches('s'), if is_acronym { short } else { "" }];

    let of_form = |form: &str| {
        let weight = if words_in(form).count() > 1 { ENOUGH_FOR_A_WORD } else { 1 };
        clues.times_printed(form) * weight + usize::from(gist.contains(&spaced(form))) * ENOUGH_FOR_A_WORD
    };
    let is_telling = |form: &&str| form.len() > 1 && !is_among(VAGUE_WORDS, &fold(form));
    forms.into_iter().filter(is_telling).map(of_form).max().unwrap_or(0)
}

/// Of two phrases that share a word, the weightier says it all. A closed list keeps any term that adds a word.
fn distinct(terms: Vec<String>, is_closed: bool) -> Vec<String> {
    let stems =
        |term: &str| -> Vec<String> { words_in(&fold(term)).map(|word| word.trim_end_matches('s').into()).collect() };
    let mut kept: Vec<String> = Vec::new();
    for term in terms {
        let own = stems(&term);
        let overlaps = |other: &String| match is_closed {
            true => own.iter().all(|stem| stems(other).contains(stem)),
            false => own.iter().any(|stem| stems(other).contains(stem)),
        };
        if kept.len() < MOST_OFFERED && !kept.iter().any(overlaps) {
            kept.push(term);
        }
    }
    kept
}
