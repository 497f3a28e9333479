//! Personal names and their order.

use super::catalogue::{Entry, Section};
use super::{Finding, Items};
use crate::base::text::{capitalise, fold, quoted, regex, words_in};
use crate::profile::{Field, Rule, Severity, Syntax};
use crate::vocab::spelling::ENGLISH;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Name,
        severity: Severity::Warning,
        title: "Name in the wrong form",
        section: Section::Value,
        example: "`Ada Wren` for `Wren, Ada`",
    },
    Entry {
        rule: Rule::NameOrder,
        severity: Severity::Warning,
        title: "Names out of order",
        section: Section::Value,
        example: "`Al Wren; Zed Abel` where names go by surname",
    },
];

pub const PARTICLES: [&str; 24] = [
    "al", "bin", "bint", "da", "das", "de", "dei", "del", "della", "den", "der", "di", "dos", "du", "el", "ibn", "la",
    "le", "ten", "ter", "van", "von", "y", "zu",
];

/// Words that mark the name of an organisation.
const BODIES: &str = "administration agency archive archives associates association board books bros brothers bureau \
    center centre church club co collective college commission committee company corp corporation council department \
    dept division foundation gallery group inc institute lab laboratory library llc ltd ministry museum office \
    organisation organization press program project publishers publishing railroad railway school service society son \
    sons studio studios survey team university workshop";

/// More words than this make a phrase and not a person's name.
const MOST_WORDS: usize = 4;

pub fn is_body(name: &str) -> bool {
    words_in(name).any(|word| BODIES.split(' ').any(|body| body.eq_ignore_ascii_case(word)))
}

pub fn without_suffix(name: &str) -> &str {
    regex!(r",? (Jr|Sr|II|III|IV|Ph\.?D|Inc|Ltd)\.?$").find(name).map_or(name, |suffix| &name[..suffix.start()])
}

/// Given names and surname, with particles such as `van` kept with the surname.
fn parts(name: &str) -> Option<(&str, &str)> {
    let name = without_suffix(name);
    let (mut given, _) = name.rsplit_once(' ')?;
    while let Some((rest, _)) =
        given.rsplit_once(' ').filter(|(_, last)| PARTICLES.contains(&last.to_lowercase().as_str()))
    {
        given = rest;
    }
    Some((given, name[given.len()..].trim()))
}

/// `Ada Wren Jr.` as `Wren, Ada, Jr.`. None for one name alone.
pub fn inverted(name: &str) -> Option<String> {
    let ((given, surname), suffix) = (parts(name)?, name[without_suffix(name).len()..].trim_start_matches([',', ' ']));
    Some(if suffix.is_empty() { format!("{surname}, {given}") } else { format!("{surname}, {given}, {suffix}") })
}

pub fn check_name(name: &str, is_inverted: bool) -> Option<Finding> {
    if let Some(finding) = check_all_capitals(name) {
        return Some(finding);
    }
    let (order, suggestion) = match without_suffix(name).split_once(',') {
        Some((last, first)) if !is_inverted => (
            "First Last",
            Some(format!("{} {last}{}", first.trim(), &name[without_suffix(name).len()..]))
                .filter(|_| !first.contains(',')),
        ),
        None if is_inverted => ("Last, First", Some(inverted(name)?)),
        _ => return None,
    };
    Some(Finding::new(Rule::Name, format!("{} should be written as {order}.", quoted(name))).suggest(suggestion))
}

/// One word alone may be an acronym, and initials are capitals anyway.
fn check_all_capitals(name: &str) -> Option<Finding> {
    let is_shouted = !name.contains(char::is_lowercase) && name.contains(' ') && regex!(r"\p{Lu}{2}").is_match(name);
    is_shouted.then(|| {
        let mended = regex!(r"\p{L}+").replace_all(name, |word: &regex::Captures| match &word[0] {
            suffix @ ("II" | "III" | "IV") => suffix.to_owned(),
            word => capitalise(&word.to_lowercase()),
        });
        Finding::new(Rule::Capitals, format!("{} should not be all in capitals.", quoted(name))).suggest([mended])
    })
}

/// A given name and a surname at the least, and nothing but names.
fn is_full_name(name: &str) -> bool {
    let words = || name.split(' ').filter(|word| !PARTICLES.contains(&word.to_lowercase().as_str()));
    (2..=MOST_WORDS).contains(&words().count())
        && words().all(|word| word.starts_with(char::is_uppercase))
        && !without_suffix(name).ends_with('.')
}

/// The people in a value that names several.
fn people_in<'a>(value: &'a str, field: &Field) -> Option<Vec<&'a str>> {
    let split = |mark: &regex::Regex| mark.split(value).map(str::trim).collect::<Vec<_>>();
    let joined = split(regex!(r",? (?:and|&|&amp;) "));
    let listed = split(regex!(r",? (?:and|&|&amp;) |,"));
    if listed.len() < 2 || is_body(value) {
        return None;
    }

    let is_inverted_name = |name: &&str| name.contains(", ") && name.starts_with(char::is_alphabetic);
    if field.syntax == Syntax::InvertedName && joined.len() > 1 && joined.iter().all(is_inverted_name) {
        return Some(joined);
    }
    // `García López, Ana María` is one person wherever surnames may come first, but no surname holds an initial.
    let may_be_inverted = field.syntax == Syntax::InvertedName
        || field.syntax != Syntax::Name && field.examples.iter().all(|example| example.contains(','));
    if may_be_inverted && joined.len() == 1 && listed.len() == 2 && !regex!(r" \p{Lu}\. ").is_match(listed[0]) {
        return None;
    }
    // A field that also takes bodies has names such as `Pacific Power and Light Works`.
    let is_person = |name: &&str| {
        is_full_name(name)
            && (field.syntax != Syntax::Text || !words_in(name).take(1).any(|word| ENGLISH.is_common(word)))
    };
    listed.iter().all(is_person).then_some(listed)
}

pub fn holds_names(field: &Field) -> bool {
    match field.syntax {
        Syntax::Name | Syntax::InvertedName => true,
        Syntax::Text => matches!(field.dublin_core(), Some("creator" | "contributor")),
        _ => false,
    }
}

/// Two names run together in one value of a field that holds names.
pub fn check_several(value: &str, field: &Field) -> Option<Finding> {
    if !(value.contains([',', '&']) || value.contains(" and ")) {
        return None;
    }
    let people = people_in(value, field)?;
    let cause = format!("{} seems to name {} people", quoted(value), people.len());
    if !field.repeats() {
        return Some(
            Finding::new(Rule::Count, format!("{cause}, and this field takes one.")).graded(Severity::Warning),
        );
    }

    let in_form = |name: &&str| {
        let turned = (field.syntax == Syntax::InvertedName && !name.contains(',')).then(|| inverted(name));
        turned.flatten().unwrap_or_else(|| (*name).to_owned())
    };
    let list = Items::split("", Some(field.separator())).join(&people.iter().map(in_form).collect::<Vec<_>>());
    let message = format!("{cause}, who count as one. Separate them with “{}”.", field.separator());
    Some(Finding::new(Rule::Name, message).suggest([list]).harmless_if(field.syntax == Syntax::Text))
}

/// `Wren, Ada` where commas separate names, which makes two people of one.
pub fn check_parted(items: &Items, field: &Field) -> Option<Finding> {
    if field.syntax != Syntax::Name || items.separator != Some(",") {
        return None;
    }
    let values: Vec<&str> = items.clone().values().collect();
    let is_surname =
        |value: &str| value.split(' ').rev().skip(1).all(|word| PARTICLES.contains(&&*word.to_lowercase()));
    let mut names = Vec::new();
    for pair in values.chunks(2) {
        match pair {
            [surname, given] if is_surname(surname) => names.push(format!("{given} {surname}")),
            _ => return None,
        }
    }
    let message = format!(
        "A comma separates people here, so {} counts as two. Write a name as First Last.",
        quoted(&values.get(..2)?.join(", "))
    );
    Some(Finding::new(Rule::Name, message).suggest([Items::split("", Some(field.separator())).join(&names)]))
}

pub fn check_order(items: &Items, syntax: Syntax) -> Option<Finding> {
    let mut values: Vec<&str> = items.clone().values().collect();
    // A surname may or may not begin with its particle, so either order passes.
    let by_surname =
        |value: &&str| fold(parts(value).filter(|_| syntax == Syntax::Name).map_or(value, |(_, surname)| surname));
    let by_last_word = |value: &&str| fold(without_suffix(value).rsplit(' ').next().unwrap_or(value));
    if values.iter().map(by_surname).is_sorted()
        || syntax == Syntax::Name && values.iter().map(by_last_word).is_sorted()
    {
        return None;
    }
    values.sort_by_key(by_surname);
    let by = if syntax == Syntax::Name { " by last name" } else { "" };
    Some(
        Finding::new(Rule::NameOrder, format!("These should be in alphabetical order{by}."))
            .suggest([items.join(&values)]),
    )
}
