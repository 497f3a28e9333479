//! Drafts one field from everything that a document says about it.
//!
//! Where the document says two things, the first is taken and the other is reported.

use super::entries::Entry;
use super::topics::Topic;
use super::values;
use super::wording::{self, Count};
use crate::base::text::{excerpt, quoted, regex};
use crate::profile::{Field, Max, Obligation, Syntax, dublin_core};

/// More would crowd the field's guidance.
const MOST_EXAMPLES: usize = 5;
/// The review shows this many of the document's lines for a field, each of at most so many letters.
const MOST_QUOTES: usize = 5;
const LONGEST_QUOTE: usize = 140;

/// A field, and what had to be guessed or left out in drafting it.
pub struct Drafted {
    pub field: Field,
    pub remarks: Vec<String>,
}

/// The entries that are about one field.
struct Said<'a>(&'a [&'a Entry]);

impl<'a> Said<'a> {
    /// In the document's order.
    fn all(&self) -> impl Iterator<Item = (Topic, &'a str)> + use<'a> {
        let said = self.0.iter().flat_map(|entry| &entry.said);
        said.filter(|(_, text)| !text.is_empty()).map(|(topic, text)| (*topic, text.as_str()))
    }

    fn on(&self, topic: Topic) -> impl Iterator<Item = &'a str> + use<'a> {
        self.all().filter(move |(other, _)| *other == topic).map(|(_, text)| text)
    }

    /// Like [`Self::on`], without "none", "n/a" and the like.
    fn something_on(&self, topic: Topic) -> impl Iterator<Item = &'a str> + use<'a> {
        self.on(topic).filter(|text| !wording::is_nothing(text))
    }
}

/// A count, with the words that it was read from.
struct StatedCount<'a> {
    words: &'a str,
    count: Count,
}

/// `about` is every entry that speaks of the same field as `entry`.
pub fn field_from(entry: &Entry, about: &[&Entry]) -> Drafted {
    let said = Said(about);
    let mut field = Field::named(&entry.name);
    let label = said.something_on(Topic::Label).next().unwrap_or(&entry.label);
    field.label = if label == field.name { String::new() } else { label.to_owned() };
    field.guidance = as_sentences(said.on(Topic::Guidance));
    field.examples = examples(&said);
    field.default = default_value(&said).to_owned();

    let counts = stated_counts(&said);
    let mut remarks = Vec::new();
    remarks.extend(read_obligation(&mut field, &said, &counts));
    remarks.extend(read_max(&mut field, &counts));
    if field.repeats() {
        field.separator = separator(&said);
    }
    remarks.extend(read_dublin_core(&mut field, &said));
    remarks.extend(read_mods(&mut field, &said));

    let scheme: Vec<&str> = said.something_on(Topic::Vocabulary).collect();
    let terms: Vec<&str> = said.on(Topic::Terms).collect();
    remarks.extend(read_values(&mut field, &scheme.join("\n"), &terms.join("\n")));
    Drafted { field, remarks }
}

/// The words that a field was drafted from: its name as the document has it, its rules, and the start of the rest.
pub fn words_behind(about: &[&Entry]) -> Vec<String> {
    let mut quotes: Vec<&(Topic, String)> = about.iter().flat_map(|entry| &entry.quotes).collect();
    quotes.sort_by_key(|(topic, _)| match topic {
        Topic::Obligation | Topic::Summary => 0,
        Topic::Count | Topic::Repeatable => 1,
        Topic::Mapping => 2,
        _ => 3,
    });
    let heading = about.iter().find(|entry| entry.is_field).map(|entry| &entry.heading);
    let lines = heading.into_iter().chain(quotes.into_iter().map(|(_, text)| text)).filter(|text| !text.is_empty());
    lines.take(MOST_QUOTES).map(|text| excerpt(&text.replace(['\n', '\t'], " "), LONGEST_QUOTE).into_owned()).collect()
}

fn examples(said: &Said) -> Vec<String> {
    said.on(Topic::Example)
        .flat_map(str::lines)
        .map(|line| regex!(r#"^["“]([^"“”]*)["”]$"#).replace(line.trim(), "$1").into_owned())
        .filter(|line| !wording::is_nothing(line) && !line.ends_with(':'))
        .take(MOST_EXAMPLES)
        .collect()
}

fn default_value<'a>(said: &Said<'a>) -> &'a str {
    said.on(Topic::Default).find(|text| !regex!(r"(?i)^\W*(n/?a|none|blank)?\W*$").is_match(text)).unwrap_or("")
}

fn stated_counts<'a>(said: &Said<'a>) -> Vec<StatedCount<'a>> {
    let mut counts = Vec::new();
    for (topic, words) in said.all() {
        let count = match topic {
            Topic::Count => wording::count(words, true),
            Topic::Repeatable => wording::repeatable(words),
            Topic::Summary | Topic::Obligation => wording::count(words, false),
            _ => None,
        };
        if let Some(count) = count {
            counts.push(StatedCount { words, count });
        }
    }
    counts
}

/// Returns a remark if the document gives no obligation, or contradicts itself.
fn read_obligation(field: &mut Field, said: &Said, counts: &[StatedCount]) -> Option<String> {
    let mut obligations = Vec::new();
    for words in said.on(Topic::Obligation).chain(said.on(Topic::Summary)) {
        if let Some(obligation) = wording::obligation(words) {
            obligations.push((words, obligation));
        }
    }
    // A range such as `1..n` implies one.
    for stated in counts {
        if let Some(least) = stated.count.least {
            obligations.push((stated.words, if least > 0 { Obligation::Required } else { Obligation::Optional }));
        }
    }

    let Some(&(first, obligation)) = obligations.first() else {
        let unread = said.on(Topic::Obligation).next();
        let source = unread.map(|words| format!(" from {}", quoted(words))).unwrap_or_default();
        return Some(format!("no obligation could be read{source}, so the draft says optional."));
    };
    field.obligation = obligation;

    let is_required = obligation == Obligation::Required;
    let (rival, _) = obligations.iter().find(|(_, other)| (*other == Obligation::Required) != is_required)?;
    let (first, rival) = (quoted(first), quoted(rival));
    Some(format!("the document says both {first} and {rival}. It was drafted as {}.", obligation.word()))
}

/// Returns a remark if the document gives no count, or contradicts itself.
fn read_max(field: &mut Field, counts: &[StatedCount]) -> Option<String> {
    let hinted = wording::count_in_guidance(&field.guidance);
    let Some(first) = counts.first() else {
        field.max = hinted.unwrap_or_default();
        return hinted.is_none().then(|| "the document gives no count, so the draft allows one value.".to_owned());
    };

    // "Repeatable: yes" and "Maximum: 3" add to each other.
    let limit = counts.iter().find(|stated| stated.count.max.0.is_some_and(|most| most > 1));
    let best = if first.count.max == Max(None) { limit.unwrap_or(first) } else { first };
    field.max = best.count.max;

    let taken = quoted(best.words);
    if let Some(rival) = counts.iter().find(|stated| (stated.count.max == Max(Some(1))) == field.repeats()) {
        let rival = quoted(rival.words);
        return Some(format!(
            "the document says both {taken} and {rival}. It was drafted with {}.",
            field.count_in_words()
        ));
    }
    (hinted.is_some() && !field.repeats())
        .then(|| format!("its count is {taken}, but its guidance speaks of several values. It was drafted with one."))
}

/// None for the semicolon, which a profile need not name.
fn separator(said: &Said) -> Option<String> {
    let topics = [Topic::Separator, Topic::Count, Topic::Repeatable, Topic::Guidance];
    let prose: Vec<&str> = topics.into_iter().flat_map(|topic| said.on(topic)).collect();
    let bare = said.on(Topic::Separator).find(|mark| mark.chars().count() <= 2);
    let mark = bare.or_else(|| wording::separator(&prose.join(" ")))?;
    (mark != ";").then(|| mark.to_owned())
}

/// Returns a remark if the mapping is not a term. Where the document gives none, the field's name may be one.
fn read_dublin_core(field: &mut Field, said: &Said) -> Option<String> {
    let term = match said.on(Topic::Mapping).next() {
        Some(_) => said.on(Topic::Mapping).find_map(wording::dublin_core_term),
        None => dublin_core::term(&field.name),
    };
    if let Some(term) = term {
        field.mappings.dc = Some(term.to_owned());
        return None;
    }
    let mapping = said.something_on(Topic::Mapping).next()?;
    Some(format!("the mapping {} is not a Dublin Core term, so it was left out.", quoted(mapping)))
}

/// Returns a remark if the mapping is not a place that Placard writes.
fn read_mods(field: &mut Field, said: &Said) -> Option<String> {
    let mapping = said.something_on(Topic::Mods).next()?;
    if let Some(target) = wording::mods_target(mapping) {
        field.mappings.mods = Some(target.to_owned());
        return None;
    }
    Some(format!("the MODS mapping {} was not recognised, so it was left out.", quoted(mapping)))
}

/// Returns a remark if the scheme was unknown or had to be guessed at.
fn read_values(field: &mut Field, scheme: &str, terms: &str) -> Option<String> {
    let named = scheme.replace('\n', " ");
    values::recognise_scheme(field, &named);
    values::recognise_phrases(field);
    field.terms = values::terms(terms);
    if !field.terms.is_empty() {
        field.vocabulary.clear();
    } else if regex!(r"^[\w-]*#{2,9}$").is_match(scheme) {
        field.generate = Some(named);
    } else if field.vocabulary.is_empty() && field.syntax == Syntax::Text && !wording::is_nothing(&named) {
        field.terms = values::terms_in_place_of_scheme(scheme);
        return Some(match field.terms.len() {
            0 => format!("the vocabulary {} was not recognised. Add its terms in the profile editor.", quoted(&named)),
            terms => format!("{} was read as a closed list of {terms} terms.", quoted(&named)),
        });
    }
    None
}

/// Cells and bullets run together, with the full stops that they did not need apart.
fn as_sentences<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for part in parts {
        let needs_stop = text.ends_with(char::is_lowercase) && part.starts_with(char::is_uppercase);
        text += if needs_stop { ". " } else { " " };
        text += part;
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
