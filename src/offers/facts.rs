//! An object's year, language and type, and values that can be known by their form.

use super::clues::Clues;
use crate::base::paths;
use crate::base::text::{regex, words_in};
use crate::collection::media_type;
use crate::profile::{Field, Syntax, dcmi_types};
use crate::rules::Spec;
use crate::vocab::Lookup;
use whatlang::Lang;

/// The language of fewer words cannot be told from that of the names among them.
const FEWEST_WORDS: usize = 12;
/// A year in a longer paragraph is one that the object speaks of.
const LONGEST_IMPRINT: usize = 16;

pub fn language_of(text: &str) -> Option<Lang> {
    let guess = whatlang::detect(text).filter(|_| words_in(text).count() >= FEWEST_WORDS)?;
    guess.is_reliable().then(|| guess.lang())
}

/// The list's term for the object's language, or else its three-letter code.
pub fn language(clues: &Clues, spec: &Spec) -> Option<String> {
    let language = clues.language?;
    let Some(list) = spec.lists().next() else { return Some(language.code().to_owned()) };
    [language.eng_name(), language.code()].into_iter().find_map(|name| match list.look_up(name) {
        Lookup::Known => Some(name.to_owned()),
        Lookup::Respelt(term) => Some(term),
        Lookup::Variant(terms) => terms.into_iter().next(),
        Lookup::Retired | Lookup::Unknown => None,
    })
}

/// The narrowest type that the file implies.
pub fn kind(clues: &Clues) -> Option<String> {
    let media = media_type::of_name(&paths::file_name(&clues.path))?;
    dcmi_types(media).last().map(|kind| (*kind).to_owned())
}

/// The year of an imprint, a copyright line or a date that stands alone. Of a span of years, the last.
pub fn year(clues: &Clues) -> Option<String> {
    let years = regex!(r"(?:^|[^\d.,$£€#/]|[.,] )((?:1[5-9]|20)\d\d)(?:$|[^\d%,.]|[.,](?:\D|$))");
    let dating = regex!(
        r"(?i)©|copyright|\b(spring|summer|fall|autumn|winter|january|february|march|april|may|june|july|august|september|october|november|december)\b"
    );
    let (name, this_year) = (paths::file_name(&clues.path), jiff::ZonedDateTime::now().year());

    let mut scored = Vec::new();
    for paragraph in &clues.paragraphs {
        for line in &paragraph.lines {
            let text = line.text().replace(['-', '–'], " - ");
            let Some(year) = years.captures_iter(&text).last().map(|found| found[1].to_owned()) else { continue };
            let is_citation = text.contains("et al") || text.contains(&format!("{year})"));
            let is_in_prose = words_in(&paragraph.text()).count() > LONGEST_IMPRINT && !text.contains('©');
            let is_doubtful = line.words.iter().any(|word| word.is_doubtful && word.text.contains(&year));
            if is_citation || is_in_prose || is_doubtful || year.parse().is_ok_and(|year: i16| year > this_year + 1) {
                continue;
            }
            let at_an_edge = !(0.15..0.85).contains(&line.region.y);
            let signs = [dating.is_match(&text), at_an_edge, text.trim() == year, name.contains(&year)];
            scored.push((signs.into_iter().filter(|sign| *sign).count(), year));
        }
    }
    scored.into_iter().max().filter(|(score, _)| *score > 0).map(|(_, year)| year)
}

/// An ISBN, or what fits a pattern that has words of its own, as `(Spring|Fall) [0-9]{4}` has.
pub fn by_form(clues: &Clues, field: &Field) -> Option<String> {
    let mut lines = clues.paragraphs.iter().flat_map(|paragraph| &paragraph.lines).map(|line| line.text());
    if field.syntax == Syntax::Isbn {
        return lines.find_map(|line| Some(regex!(r"ISBN\D{0,6}(\d[\d -]{8,15}[\dX])").captures(&line)?[1].to_owned()));
    }

    let pattern = &field.pattern.as_ref().or(field.convention.as_ref())?.regex.anywhere;
    if !regex!(r"\p{L}{4}").is_match(pattern.as_str()) {
        return None;
    }
    let spaced_dashes = |line: &str| regex!(r"\s*[-–—]\s*").replace_all(line, " - ").into_owned();
    let forms = lines.flat_map(|line| [spaced_dashes(&line), line]);
    forms.filter_map(|line| Some(pattern.find(&line)?.as_str().to_owned())).max_by_key(String::len)
}
