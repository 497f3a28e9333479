//! Cells that hold several values: splitting them, and slips in how they are separated.

use super::catalogue::{Entry, Section};
use super::{Finding, Spec};
use crate::base::text::{self, quoted, regex};
use crate::profile::{Field, Rule, Severity, Syntax};
use crate::vocab::Lookup;
use std::ops::Range;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::EmptyItem,
        severity: Severity::Warning,
        title: "Empty item in a list",
        section: Section::Hygiene,
        example: "`a; ; b;`",
    },
    Entry {
        rule: Rule::RepeatedItem,
        severity: Severity::Warning,
        title: "Repeated item in a list",
        section: Section::Hygiene,
        example: "`a; b; a`",
    },
    Entry {
        rule: Rule::Separator,
        severity: Severity::Warning,
        title: "Wrong separator",
        section: Section::Hygiene,
        example: "`paper, ink` where values are separated by `;`",
    },
];

/// A cell shows this early how it is spaced. Each of its values may ask, so the rest is not searched.
const STYLE_BYTES: usize = 4096;

/// The values of a cell, trimmed, each with where it lies. Empty ones are included.
#[derive(Clone)]
pub struct Items<'a> {
    cell: &'a str,
    pub separator: Option<&'a str>,
    at: Option<usize>,
}

impl<'a> Items<'a> {
    pub fn split(cell: &'a str, separator: Option<&'a str>) -> Self {
        Self { cell, separator, at: Some(0) }
    }

    pub fn of(field: &'a Field, cell: &'a str) -> Self {
        let other =
            field.other_separator.as_deref().filter(|other| cell.contains(other) && !cell.contains(field.separator()));
        Self::split(cell, field.repeats().then(|| other.unwrap_or(field.separator())))
    }

    pub fn values(self) -> impl Iterator<Item = &'a str> {
        self.map(|(_, value)| value).filter(|value| !value.is_empty())
    }

    /// Joins values in the style of this cell.
    pub fn join(&self, values: &[impl AsRef<str>]) -> String {
        let separator = self.separator.unwrap_or(";");
        let start = &self.cell[..self.cell.floor_char_boundary(STYLE_BYTES)];
        let tight = separator == "||" || start.contains(separator) && !start.contains(&format!("{separator} "));
        let joiner = if tight || separator.ends_with(' ') { separator.to_owned() } else { format!("{separator} ") };
        values.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(&joiner)
    }

    /// The `;` of `&amp;`, one inside a tag or an address, and the comma before `Jr.` separate nothing.
    fn separates(&self, start: usize, at: usize) -> bool {
        let before = &self.cell[start..at];
        if self.separator == Some(",") {
            return !regex!(r"^, ?(Jr|Sr|II|III|IV|Ph\.?D)\.?\s*(,|$)").is_match(&self.cell[at..]);
        }
        let in_address =
            || regex!(r"://\S+$").is_match(before) && regex!(r"^;(\w+=|2-[0-9X#](\s|;|$))").is_match(&self.cell[at..]);
        if self.cell.as_bytes().get(at + 1) != Some(&b' ') && before.contains('/') && in_address() {
            return false;
        }
        memchr::memchr2(b'&', b'<', before.as_bytes()).is_none()
            || !regex!(r"<[A-Za-z][^>]*$").is_match(before) && !ends_in_entity(before)
    }
}

/// `&Eacute` and `&#201`, but not the `&Bs` of `B&Bs`.
fn ends_in_entity(text: &str) -> bool {
    let Some(found) = regex!(r"&#?[0-9A-Za-z]{2,31}$|&#[0-9]$").find(text) else { return false };
    let entity = format!("{};", found.as_str());
    // A Markdown parser knows every one of HTML's names, and leaves other text as it is.
    let texts = pulldown_cmark::Parser::new(&entity).filter_map(|event| match event {
        pulldown_cmark::Event::Text(text) => Some(text.into_string()),
        _ => None,
    });
    texts.collect::<String>() != entity
}

impl<'a> Iterator for Items<'a> {
    type Item = (Range<usize>, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.at?;
        let next_separator = |separator: &str| {
            let rest = &self.cell.as_bytes()[start..];
            let candidates = memchr::memchr_iter(*separator.as_bytes().first()?, rest).map(|at| start + at);
            candidates.take(1000).find(|at| self.cell[*at..].starts_with(separator) && self.separates(start, *at))
        };
        let end = self.separator.and_then(next_separator);
        self.at = end.zip(self.separator).map(|(end, separator)| end + separator.len());
        let raw = &self.cell[start..end.unwrap_or(self.cell.len())];
        let value = text::trimmed(raw);
        let from = if value.len() == raw.len() { start } else { start + raw.len() - raw.trim_start().len() };
        Some((from..from + value.len(), value))
    }
}

/// Empty and repeated values. Where values pair with another field's by position, both have a meaning.
pub fn tidiness(items: &Items, paired: bool) -> Option<Finding> {
    if paired || items.clone().nth(1).is_none() {
        return None;
    }
    let all: Vec<&str> = items.clone().map(|(_, value)| value).collect();
    let mut kept: Vec<&str> = all.iter().copied().filter(|value| !value.is_empty()).collect();
    if kept.len() < all.len() {
        let message =
            format!("The list has an empty item: a “{}” with nothing after it.", items.separator.unwrap_or(";"));
        let finding = Finding::new(Rule::EmptyItem, message).offer("Remove the empty item", items.join(&kept));
        return Some(finding.safely().harmless_if(true));
    }
    let earlier = |at: usize| all[at.saturating_sub(200)..at].iter().find(|other| other.eq_ignore_ascii_case(all[at]));
    let (again, first) = (1..all.len()).find_map(|at| Some((at, earlier(at)?)))?;
    kept.remove(again);
    let finding = Finding::new(Rule::RepeatedItem, format!("{} is in the list twice.", quoted(all[again])));
    Some(
        finding
            .offer("Remove the repeat", items.join(&kept))
            .about(all[again])
            .safe_if(*first == all[again])
            .harmless_if(true),
    )
}

/// Several values run together with some other mark between them.
pub fn wrong_separator(spec: &Spec, items: &Items, value: &str) -> Option<Finding> {
    let (separator, field) = (items.separator?, &spec.field);
    let mark = ["|", ";", "\n", ","]
        .into_iter()
        .find(|mark| value.as_bytes().contains(&mark.as_bytes()[0]) && !separator.contains(mark))?;
    let parts: Vec<&str> = Items::split(value, Some(mark)).values().collect();
    let known = |term: &str| spec.vocabularies().iter().any(|vocabulary| vocabulary.look_up(term) != Lookup::Unknown);
    if parts.len() < 2 || known(value) || field.syntax == Syntax::Prose || separator == "||" {
        return None;
    }
    let is_term =
        |part: &&str| part.split(' ').count() <= 4 && !part.contains(|c: char| c.is_ascii_digit() || "()<".contains(c));
    let all_lower = parts.iter().all(|part| part.starts_with(char::is_lowercase));
    let listed = match mark {
        _ if spec.is_closed() => parts.iter().all(|part| known(part)),
        "," if field.syntax == Syntax::Name => {
            parts.iter().all(|part| part.split(' ').count() > 1 && !part.ends_with('.'))
        }
        // Names and places have commas of their own, and so may a term in a cell that is otherwise well separated.
        "," => {
            field.syntax == Syntax::Text
                && value.len() == items.cell.len()
                && parts.iter().all(is_term)
                && (all_lower || parts.len() > 2)
        }
        _ => parts.iter().all(|part| part.len() < 80),
    };
    let name = |mark: &str| match mark {
        "," => "commas".to_owned(),
        ";" => "semicolons".to_owned(),
        "\n" => "line breaks".to_owned(),
        other => quoted(other),
    };
    let message =
        format!("These values are separated by {}, so they count as one. Use {}.", name(mark), name(separator));
    let severity = if spec.is_closed() { Rule::Vocabulary } else { Rule::Separator }.severity();
    listed.then(|| Finding::new(Rule::Separator, message).graded(severity).suggest([items.join(&parts)]))
}
