//! Which of an object's lines are likely to be its title.

use super::clues::Clues;
use crate::base::text::{regex, slips, squash, words_in};
use crate::media::words::{Line, Paragraph};
use crate::profile::Capitals;
use crate::rules::in_capitals;
use crate::vocab::spelling::ENGLISH;

const MOST_OFFERED: usize = 3;
const MOST_KEPT: usize = 8;
const MOST_WORDS: usize = 30;
/// With fewer words than this an object is a cover or a sign, whose title may be anywhere and in any size.
const SPARSE: usize = 60;
/// On a full page, type must be this much larger than the body to be a heading at all.
const STANDS_OUT: f32 = 1.2;
/// A rival to the likeliest title must score this share of it.
const RIVAL: f32 = 0.55;
/// What is left of the score of a line that one other object has too. With more, it is a masthead.
const RECURRING: f32 = 0.2;
/// The same for one that only begins as several others do.
const SISTER: f32 = 0.5;

/// The headings that posters, papers and slides have in common.
const SECTIONS: &str = "abstract acknowledgements acknowledgments aims analysis approach background casestudy conclusion \
    conclusions contact contents context discussion findings futurework goal goals insights introduction method \
    methodology methods objective objectives opportunity outcome overview problem problemspace problemstatement process purpose \
    references research researchinsights results solution statistics summary tableofcontents";

/// Type that stands out, with its lines joined.
pub struct Headline {
    pub text: String,
    /// Its place among the object's paragraphs.
    pub paragraph: usize,
    score: f32,
}

pub fn is_section_heading(text: &str) -> bool {
    let key = squash(text);
    SECTIONS.split(' ').any(|section| key.strip_prefix("the").unwrap_or(&key) == section)
}

/// A number with at most a unit, such as `81%`, `4/6` or `10 cts.`
fn is_figure(text: &str) -> bool {
    let words = words_in(text).filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 3).count();
    regex!(r"^\W*\d").is_match(text) && (words == 0 || text.contains('%'))
}

pub fn headlines(paragraphs: &[Paragraph], body_size: f32, words: usize) -> Vec<Headline> {
    let is_sparse = words < SPARSE;
    let mut found = Vec::new();
    for (nth, paragraph) in paragraphs.iter().enumerate() {
        let text = with_initial(&tidied(&paragraph.text()), paragraphs);
        let is_heading = is_sparse || paragraph.size() >= body_size * STANDS_OUT;
        if is_heading && could_be_title(&text) {
            let place = if is_sparse { 1.0 } else { weight_of_place(paragraph) };
            let score = paragraph.size() * place * weight_of_wording(&text, paragraph, paragraphs);
            found.push(Headline { text, paragraph: nth, score });
        }
    }
    found.retain(|headline| headline.score > 0.0);
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    found.truncate(MOST_KEPT);
    found
}

/// Without the rules, bullets and stray marks at its ends.
fn tidied(text: &str) -> String {
    let is_stray = |c: char| c.is_whitespace() || "|•·*_=/–—-".contains(c);
    let text = text.trim_matches(is_stray);
    let is_abbreviation = regex!(r"(\b\p{L}\.|\.\.)$").is_match(text);
    if is_abbreviation { text } else { text.trim_end_matches(['.', ',']) }.to_owned()
}

/// A logo's first letter is often a drawing. The page may have the whole word elsewhere, or only one letter may fit.
fn with_initial(text: &str, paragraphs: &[Paragraph]) -> String {
    if text.contains(' ') || text.len() < 3 || !text.starts_with(char::is_lowercase) || ENGLISH.knows(text) {
        return text.to_owned();
    }
    let words = paragraphs.iter().flat_map(|paragraph| &paragraph.lines).flat_map(|line| &line.words);
    let printed: Vec<String> = words.map(|word| word.text.to_lowercase()).collect();
    let wholes: Vec<String> =
        ('a'..='z').map(|first| format!("{first}{text}")).filter(|word| ENGLISH.is_common(word)).collect();
    let only = wholes.first().filter(|_| wholes.len() == 1);
    wholes.iter().find(|whole| printed.contains(whole)).or(only).map_or(text, String::as_str).to_owned()
}

fn could_be_title(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let is_address = regex!(r"(?i)@|https?:|www\.|\.(com|org|edu|gov)\b|©").is_match(text);
    let is_cut_off = regex!(r"(?i)\b(of|the|and|for|by|por|de|la):?$").is_match(text);
    let is_byline = regex!(r"^(?i:by|por|par|von) \p{Lu}").is_match(text);
    letters >= 3
        && words_in(text).count() <= MOST_WORDS
        && !(is_address || is_cut_off || is_byline || is_figure(text) || is_section_heading(text))
}

/// A title is near the top of a full page, unless it runs up the side.
fn weight_of_place(paragraph: &Paragraph) -> f32 {
    match paragraph.region.y {
        _ if paragraph.turns() % 2 == 1 => 0.8,
        ..0.1 => 1.0,
        ..0.2 => 0.7,
        ..0.35 => 0.55,
        _ => 0.45,
    }
}

fn weight_of_wording(text: &str, paragraph: &Paragraph, page: &[Paragraph]) -> f32 {
    let words: Vec<_> = paragraph.lines.iter().flat_map(|line: &Line| &line.words).collect();
    let is_alike = |other: &&Paragraph| (other.size() / paragraph.size() - 1.0).abs() < 0.08;
    let is_unsure = words.iter().all(|word| word.is_doubtful) && !words_in(text).all(|word| ENGLISH.knows(word));

    let signs = [
        (is_unsure && paragraph.region.y > 0.1, 0.0),
        (text.starts_with(char::is_lowercase) && words.len() > 1, if words.len() > 5 { 0.5 } else { 0.8 }),
        (text.starts_with(['"', '“']), 0.5),
        (text.chars().count() < 4, 0.5),
        (words.len() > 16, 0.6),
        // Many lines in one size are the headings of sections.
        (words.len() < 5 && page.len() > 12 && page.iter().filter(is_alike).count() > 3, 0.6),
    ];
    signs.into_iter().filter(|(is_there, _)| *is_there).map(|(_, weight)| weight).product()
}

/// The object's headlines that are its own, the likeliest first. `others` are the collection's other objects.
pub fn ranked<'a>(clues: &'a Clues, others: &[&Clues]) -> Vec<&'a Headline> {
    let mut scored = Vec::new();
    for headline in &clues.headlines {
        let key = squash(&headline.text);
        let is_same = |other: &Headline| slips(&key, &squash(&other.text), key.len() / 8).is_some();
        // Sister series begin alike, as `The Weekly Novel` and `The Weekly Play` do.
        let is_sister = |other: &&&Clues| {
            other.headlines.first().is_some_and(|first| opening(&first.text) == opening(&headline.text))
        };
        match others.iter().filter(|other| other.headlines.iter().any(is_same)).take(2).count() {
            0 if others.iter().filter(is_sister).count() > 1 => scored.push((headline.score * SISTER, headline)),
            0 => scored.push((headline.score, headline)),
            1 => scored.push((headline.score * RECURRING, headline)),
            _ => {}
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = scored.first().map_or(0.0, |(best, _)| best * RIVAL);
    scored.into_iter().filter(|(score, _)| *score >= least).map(|(_, headline)| headline).collect()
}

fn opening(text: &str) -> Vec<String> {
    words_in(text).take(2).map(squash).collect()
}

/// Each way to give the headlines, in the field's capitals.
pub fn offers(clues: &Clues, ranked: &[&Headline], style: Option<Capitals>) -> Vec<String> {
    let mut forms = Vec::new();
    for (nth, headline) in ranked.iter().enumerate() {
        let main = headline.text.trim_end_matches(':');
        match (main.split_once(": "), continuation(clues, headline)) {
            _ if main.starts_with(['+', '&']) => {}
            (_, Some(rest)) if rest.starts_with(['+', '&']) => forms.push(format!("{main} {rest}")),
            (None, Some(subtitle)) if nth == 0 => forms.extend([main.to_owned(), format!("{main}: {subtitle}")]),
            (Some((before_colon, _)), _) => forms.extend([main.to_owned(), before_colon.to_owned()]),
            _ => forms.push(main.to_owned()),
        }
    }

    // Title case is English. Other languages give a capital to the first word alone.
    let is_foreign = |title: &str| match clues.language {
        Some(language) => language != whatlang::Lang::Eng,
        None => !title.is_ascii() || regex!(r"(?i)^(el|las?|los|les?|il|der|das) ").is_match(title),
    };
    let styled = |title: &String| in_capitals(title, style.or(is_foreign(title).then_some(Capitals::Sentence)));
    forms.iter().take(MOST_OFFERED).map(styled).collect()
}

/// What carries a headline on in other type: after its colon, or after a plus sign beside it.
fn continuation(clues: &Clues, headline: &Headline) -> Option<String> {
    let own = clues.paragraphs[headline.paragraph].upright;
    let follows = |other: &&Headline| {
        let place = clues.paragraphs[other.paragraph].upright;
        let is_beside = place.x > own.x && (place.middle() - own.middle()).abs() < own.height;
        let is_under = (own.middle()..own.bottom() + own.height).contains(&place.y) && own.shared_width(place) > 0.5;
        is_beside && other.text.starts_with(['+', '&']) || is_under && headline.text.ends_with(':')
    };
    clues.headlines.iter().find(follows).map(|other| other.text.clone())
}
