//! The rules for one value of a field, in the order in which they are tried.

use super::catalogue::{Entry, Section};
use super::{Finding, Items, Spec, dates, edtf, links, names, numbers, places, statements, style, terms};
use crate::base::text::{self, quoted};
use crate::profile::{Avoid, Field, Pattern, Rule, Severity, Syntax};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Pattern,
        severity: Severity::Error,
        title: "Wrong form",
        section: Section::Value,
        example: "`d12` where the profile wants D and two digits",
    },
    Entry {
        rule: Rule::Convention,
        severity: Severity::Warning,
        title: "Breaks a convention",
        section: Section::Value,
        example: "The same, for a form that the profile only prefers",
    },
];

/// `keep` applies the profile's say on a rule. A value gets its first error, or else its first finding.
pub fn check(value: &str, spec: &Spec, is_parent: bool, keep: &dyn Fn(Finding) -> Option<Finding>) -> Option<Finding> {
    let field = &spec.field;
    if field.accept.iter().chain(&field.placeholders).any(|word| word == value) {
        return None;
    }
    if let Some(finding) = terms::check_discouraged(value, field).or_else(|| terms::check_placeholder(value, field)) {
        return keep(finding);
    }
    let remote = field.file.is_some() && crate::collection::is_remote(value);
    let checks: [&dyn Fn() -> Option<Finding>; 8] = [
        &|| several(value, spec),
        &|| syntax(value, spec),
        &|| mismatch(Rule::Pattern, field.pattern.as_ref().filter(|_| !remote)?, value, field),
        &|| mismatch(Rule::Convention, field.convention.as_ref().filter(|_| !remote && !is_parent)?, value, field),
        &|| unwanted(value, field.avoid.as_ref()?),
        &|| style::check_capitals(value, field.capitals?),
        &|| style::check_length(value, field),
        &|| spec.is_controlled().then(|| vocabulary(value, spec)).flatten(),
    ];
    let mut first: Option<Finding> = None;
    for check in checks {
        let Some(finding) = check().and_then(keep) else { continue };
        if finding.severity == Severity::Error {
            return Some(finding);
        }
        first = first.filter(|first| first.severity >= finding.severity).or(Some(finding));
    }
    first
}

/// Several values where there should be one.
fn several(value: &str, spec: &Spec) -> Option<Finding> {
    let field = &spec.field;
    let names_one = matches!(field.syntax, Syntax::Name | Syntax::InvertedName | Syntax::Place | Syntax::TownAndState);
    if !field.repeats() && (names_one || field.no_lists) {
        let parts: Vec<&str> = Items::split(value, Some(";")).values().collect();
        if parts.len() > 1 {
            let message = format!("This field takes one value, and has {}.", parts.len());
            return Some(Finding::new(Rule::Count, message).graded(Severity::Warning).suggest(parts));
        }
    }
    if spec.holds_names { names::check_several(value, field) } else { None }
}

fn unwanted(value: &str, avoid: &Avoid) -> Option<Finding> {
    let searched = avoid.except.as_ref().map_or(value.into(), |except| except.anywhere.replace_all(value, ""));
    let message = || format!("This should not have {}.", avoid.description);
    avoid.regex.anywhere.is_match(&searched).then(|| Finding::new(Rule::Convention, message()))
}

fn syntax(value: &str, spec: &Spec) -> Option<Finding> {
    let field = &spec.field;
    match field.syntax {
        Syntax::Date => dates::check(value, field.date_forms()),
        Syntax::Edtf => edtf::check(value),
        Syntax::Number | Syntax::Integer => numbers::check_number(value, field),
        // A statement's name in place of its address is better answered by the list.
        Syntax::Url => links::check_url(value).filter(|_| !spec.is_closed()),
        Syntax::Link => as_link(value, spec).or_else(|| links::check(value, field)),
        Syntax::Latitude | Syntax::Longitude => numbers::check_coordinate(value, field.syntax),
        Syntax::Isbn => numbers::check_isbn(value),
        Syntax::Dimensions => numbers::check_dimensions(value, field.units),
        Syntax::Name | Syntax::InvertedName => names::check_name(value, field.syntax == Syntax::InvertedName),
        Syntax::Place | Syntax::TownAndState => places::check(value, field),
        Syntax::Text | Syntax::Prose => links::check(value, field),
    }
}

/// A listed term, or its name, typed without the link that the field wants.
fn as_link(value: &str, spec: &Spec) -> Option<Finding> {
    let term = spec.lists().find_map(|list| match list.look_up(value) {
        crate::vocab::Lookup::Variant(terms) => list.get(terms.first()?),
        _ => list.get(value),
    })?;
    let link = links::write(&term.text, &term.label, spec.field.single_quoted_links);
    Some(Finding::new(Rule::Link, "This field needs an HTML link.").offer(&format!("Link to {}", term.label), link))
}

fn vocabulary(value: &str, spec: &Spec) -> Option<Finding> {
    if spec.field.syntax != Syntax::Link {
        return terms::check(value, spec);
    }
    let link = links::find(value).into_iter().next()?;
    match terms::check(link.address.trim(), spec) {
        Some(finding) => Some(finding.within(value, link.address_span)),
        None => spec.lists().find_map(|list| statements::check(value, &link, list)),
    }
}

fn mismatch(rule: Rule, pattern: &Pattern, value: &str, field: &Field) -> Option<Finding> {
    let fits = |text: &str| pattern.regex.whole.is_match(text);
    if fits(value) {
        return None;
    }
    let example = field.examples.iter().find(|example| fits(example) && !example.contains('<'));
    let example = example.map(|example| format!(", like {}", quoted(example))).unwrap_or_default();
    let stem = value
        .rsplit_once('.')
        .filter(|_| crate::collection::media_type::of_name(value).is_some())
        .map_or(value, |(stem, _)| stem);
    let tries = [
        stem.to_owned(),
        value.to_lowercase(),
        value.to_uppercase(),
        value.split_whitespace().collect::<Vec<_>>().join(" "),
        value.replace(['–', '—'], "-"),
    ];
    // Where words may stand apart, running them together would only spoil the text.
    let identifiers = [value.replace(' ', "_"), text::slug(stem, "_")];
    let identifiers = identifiers
        .into_iter()
        .filter(|other| field.syntax != Syntax::Prose && !(other.contains('_') && fits(&other.replace('_', " "))));
    // Retyping a file's name would only lose the file.
    let suggestion = tries.into_iter().chain(identifiers).find(|other| fits(other) && field.file.is_none());
    let shown = if value.len() > 100 || value.contains('<') { "This".to_owned() } else { quoted(value) };
    Some(Finding::new(rule, format!("{shown} should be {}{example}.", pattern.description)).suggest(suggestion))
}
