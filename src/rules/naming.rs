//! An identifier against the name or title that it is made from.

use super::record::Record;
use super::{Bound, Finding, style};
use crate::base::text::{quoted, regex, slug};
use crate::profile::{Field, Kin, Rule, Severity};

/// Fewer letters than this begin or end too many words to show that one is short for another.
const SHORTEST_PART: usize = 3;

pub fn check(record: &mut Record, bound: &Bound, field: &Field) {
    let Some(source) = field.named_after.as_ref().and_then(|name| record.schema.named(name)) else { return };
    let column = bound.columns[0];
    let (id, name) = (record.text(Some(column)), record.text(Some(source.columns[0])));
    let is_exempt = record.kin == Kin::Parent || source.base.field.is_placeholder(name);
    if id.is_empty() || is_exempt || record.has(column, Severity::Warning) || shares_a_word(id, name) {
        return;
    }
    let message = format!("This should be named after the {}, {}.", source.base.field.name, quoted(name));
    record.report(column, Finding::new(Rule::Agreement, message));
}

/// A word may be shortened, or run together with others.
fn shares_a_word(id: &str, name: &str) -> bool {
    // There are too many ways to write another script in Latin letters.
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) && !regex!(r"\p{Latin}").is_match(name) {
        return true;
    }
    let (id, name) = (slug(id, " "), slug(name, " "));
    let is_telling = |word: &&str| word.len() > 1 && !style::is_minor(word);
    let words: Vec<&str> = name.split(' ').filter(is_telling).collect();
    let holds = |whole: &str, part: &str| {
        whole == part || part.len() >= SHORTEST_PART && (whole.starts_with(part) || whole.ends_with(part))
    };

    let is_shared = |own: &str| {
        words.iter().any(|word| holds(own, word) || holds(word, own) && !style::is_minor(own))
            || own.bytes().eq(name.bytes().filter(|byte| *byte != b' '))
    };
    words.is_empty() || id.split(' ').any(is_shared)
}
