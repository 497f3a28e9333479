//! `Ada Wren` to `Wren, Ada`, and back.

use super::plan::{Planner, Rewritten};
use crate::base::text::regex;
use crate::profile::Field;
use crate::rules::{PARTICLES, inverted, is_body, without_suffix};

/// More words than this, apart from particles, make a phrase and not a person's name.
const MOST_WORDS: usize = 4;
const SEVERAL: &str = "May be more than one person";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameOrder {
    SurnameFirst,
    SurnameLast,
}

pub(super) fn plan(planner: &mut Planner, order: NameOrder) {
    planner.each_value(|name, field| turned(name, field, order));
}

fn words_of(name: &str) -> usize {
    name.split_whitespace().filter(|word| !PARTICLES.contains(&word.to_lowercase().as_str())).count()
}

fn turned(whole: &str, field: &Field, order: NameOrder) -> Rewritten {
    let name = without_suffix(whole);
    let suffix = &whole[name.len()..];
    if name.contains(',') == (order == NameOrder::SurnameFirst) || !name.contains([' ', ',']) {
        return Ok(whole.to_owned());
    }

    if is_body(whole) {
        return Err("Looks like an organisation");
    }
    if regex!(r"(?i)[&;|/]|\band\b|\bet al\b").is_match(name) {
        return Err(SEVERAL);
    }
    let has_a_title = regex!(r"^(Dr|Mr|Mrs|Ms|Miss|Prof|Rev|Sir|The)\b").is_match(name);
    if has_a_title || words_of(name) > MOST_WORDS || regex!(r"[^\p{L}\p{M} .,'’ʻ-]").is_match(name) {
        return Err("Has more in it than a name");
    }

    match name.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [_] if field.repeats() && field.separator().trim() == "," => Err("A comma separates people in this field"),
        [_] => {
            let name = inverted(name).ok_or("Has no given name")?;
            let suffix = suffix.trim_start_matches([',', ' ']);
            Ok(if suffix.is_empty() { name } else { format!("{name}, {suffix}") })
        }
        [surname, given] if surname.is_empty() || given.is_empty() => Err("A part of the name is missing"),
        [surname, given] if words_of(surname) == 1 || words_of(given) == 1 => Ok(format!("{given} {surname}{suffix}")),
        _ => Err(SEVERAL),
    }
}
