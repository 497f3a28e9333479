//! The sentences in which an object says what it is about.

use super::clues::Clues;
use super::titles::Headline;
use crate::base::text::{capitalise, regex, words_in};
use crate::media::words::Paragraph;
use crate::profile::Field;
use crate::rules::sentence_ends;

const MOST_OFFERED: usize = 3;
/// A line beside the title may be this short. One anywhere else needs twice as many.
const FEWEST_WORDS: usize = 5;
/// The score of ordinary body text is one, and is never enough.
const LEAST_SCORE: f32 = 1.45;

pub fn offers(clues: &Clues, title: Option<&Headline>, field: &Field) -> Vec<String> {
    let only_labelled = field.dublin_core() == Some("abstract");
    let mut scored = Vec::new();
    for (nth, paragraph) in clues.paragraphs.iter().enumerate() {
        let text = paragraph.text();
        let heading = nth.checked_sub(1).map(|before| clues.paragraphs[before].text()).unwrap_or_default();
        let (is_labelled, text) = after_label(&heading, &text, field);
        let is_by_title = title.is_some_and(|title| adjoins(&clues.paragraphs[title.paragraph], paragraph));

        let fewest = if is_by_title { FEWEST_WORDS } else { 2 * FEWEST_WORDS };
        let is_title = title.is_some_and(|title| title.paragraph == nth);
        if is_title || only_labelled && !is_labelled || !is_prose(text, fewest) {
            continue;
        }
        let signs = [
            (is_labelled || states_its_aim(text), 1.8),
            (is_by_title, 2.0),
            (paragraph.region.y < 0.2, 1.15),
            (is_quotation(text), 0.7),
        ];
        let weight: f32 = signs.iter().filter(|(is_there, _)| *is_there).map(|(_, weight)| weight).product();
        // Lower down, only a paragraph that begins like a sentence is more than a piece of one.
        if is_by_title || !text.starts_with(char::is_lowercase) {
            scored.push(((paragraph.size() / clues.body_size).clamp(0.9, 2.0) * weight, shortened(text, field)));
        }
    }
    scored.retain(|(score, _)| *score >= LEAST_SCORE);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().take(MOST_OFFERED).map(|(_, text)| text).collect()
}

/// Whether a heading above it or at its start says that it sums the object up, and the text without that heading.
fn after_label<'a>(heading: &str, text: &'a str, field: &Field) -> (bool, &'a str) {
    let usual = regex!(r"^(?:(?i:the|project) )?(?i:abstract|summary|overview|about|goal|purpose|description)\b:?\s*");
    let is_own = field.printed_labels.iter().any(|label| label.eq_ignore_ascii_case(heading.trim_end_matches(':')));
    match usual.find(text).filter(|label| text[label.end()..].starts_with(char::is_uppercase)) {
        Some(label) => (true, &text[label.end()..]),
        None => (is_own || usual.find(heading).is_some_and(|label| label.len() == heading.len()), text),
    }
}

/// Just under the title or just over it, or on a level with it.
fn adjoins(title: &Paragraph, other: &Paragraph) -> bool {
    let (own, place, size) = (title.upright, other.upright, title.size());
    let gap = (place.y - own.bottom()).max(own.y - place.bottom());
    title.turns() == other.turns() && (gap < 0.0 || gap < size && own.shared_width(place) > 0.3)
}

fn states_its_aim(text: &str) -> bool {
    regex!(r"(?i)^(how (might|can) we|(in )?this (project|study|paper|thesis|poster|report)|the (goal|aim|purpose) of)")
        .is_match(text)
}

fn is_quotation(text: &str) -> bool {
    text.starts_with(['"', '“'])
}

/// Not a figure with its caption, a list of names or an imprint.
fn is_prose(text: &str, fewest_words: usize) -> bool {
    let has_linking_word = regex!(r"(?i)\b(a|an|and|for|from|in|is|on|that|through|to|with|de|en|et|que|und|y)\b");
    words_in(text).count() >= fewest_words
        && has_linking_word.is_match(text)
        && !regex!(
            r"^\W*\d|@|©|^\p{L}+( \p{L}+)?s? ?:.*,.*,|^(?i:by) \p{Lu}|(?i:photo|sketch|image|illustration)s? by "
        )
        .is_match(text)
}

/// At most as many sentences as the field takes.
fn shortened(text: &str, field: &Field) -> String {
    let end = field.sentences.and_then(|[_, most]| sentence_ends(text).nth(most.saturating_sub(1)));
    capitalise(&text[..end.unwrap_or(text.len())])
}
