//! Several rows for one property are alternatives: a value is right if any one of them admits it.

use super::{Statement, read_types};
use crate::base::text::{listed, quoted, squash};
use crate::profile::{Expression, Field, Pattern, Syntax};

/// An IRI need not be a web address: `urn:isbn:…` and `info:doi/…` are IRIs too.
const ANY_IRI: &str = r"[A-Za-z][A-Za-z0-9+.-]*:\S+";
const ANY_IRI_IN_WORDS: &str = "an address such as https://example.org/page or urn:isbn:9780000000002";

pub fn is_any_iri(pattern: &Pattern) -> bool {
    pattern.regex.anywhere.as_str() == ANY_IRI
}

/// Loosens a field that holds the constraints of all its rows at once. Returns a remark if any had to go.
pub fn admit_each(field: &mut Field, rows: &[&Statement]) -> Option<String> {
    let syntax_of = |row: &Statement| read_types(row, &mut |_| {}).0;
    let open: Vec<Syntax> =
        rows.iter().filter(|row| !row.contains_key("valueConstraint")).map(|row| syntax_of(row)).collect();
    let is_constrained = field.pattern.is_some() || !field.terms.is_empty();
    let mut remark = None;

    if open.iter().any(|syntax| *syntax != Syntax::Url) && open.len() < rows.len() {
        if open.contains(&Syntax::Text) {
            (field.syntax, field.least, field.greatest, field.characters) = (Syntax::Text, None, None, None);
        }
        (field.pattern, field.terms) = (None, Vec::new());
        remark = Some(format!(
            "{}: one of its rows sets no constraint, so those of the others are not checked.",
            quoted(&field.name)
        ));
    } else if field.syntax == Syntax::Url || is_constrained && !open.is_empty() {
        field.syntax = Syntax::Text;
        if !is_constrained || !open.is_empty() {
            widen(field, ANY_IRI, ANY_IRI_IN_WORDS);
        }
    }

    if field.pattern.is_some() && !field.terms.is_empty() {
        let terms = std::mem::take(&mut field.terms);
        let escaped: Vec<String> = terms.iter().map(|term| regex::escape(term)).collect();
        widen(field, &escaped.join("|"), &listed(&terms, "or"));
    } else if field.least.or(field.greatest).is_some() {
        field.accept = std::mem::take(&mut field.terms);
    }

    let least_of = |row: &&Statement| match squash(row.get("valueDataType")?.rsplit([':', '#']).next()?).as_str() {
        "positiveinteger" => Some(1_u8),
        "nonnegativeinteger" => Some(0),
        _ => None,
    };
    // None is the least of all, so one row without a floor leaves the field without one.
    if let Some(floor) = rows.iter().map(least_of).min().flatten().map(f64::from) {
        field.least = Some(field.least.map_or(floor, |least| least.max(floor)));
    }
    remark
}

fn widen(field: &mut Field, source: &str, description: &str) {
    let (source, description) = match &field.pattern {
        Some(earlier) => {
            (format!("{}|{source}", earlier.regex.anywhere), format!("{}, or {description}", earlier.description))
        }
        None => (source.to_owned(), description.to_owned()),
    };
    field.pattern = Expression::try_from(source).ok().map(|regex| Pattern { regex, description });
}
