//! The markup of Jekyll's `include`: a file's name, and then `name=value` for each parameter.

use super::lax;
use crate::liquid::error::Fallible;
use crate::liquid::syntax::Expression;
use crate::liquid::tokens::{is_space, is_word};
use std::sync::Arc;

const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];

type Parameter = (Arc<str>, Expression);

/// The name's source, and the parameters.
pub fn inclusion(markup: &str) -> Fallible<(&str, Vec<Parameter>)> {
    // A name that is made with `{{ }}` may have spaces within the braces.
    let made_until = markup.rfind("}}").filter(|_| markup.contains("{{")).unwrap_or(0);
    let (name, mut rest) =
        markup.split_at(markup[made_until..].find(is_space).map_or(markup.len(), |at| made_until + at));
    if name.is_empty() {
        return Err("An include needs the name of a file.".into());
    }

    let mut parameters = Vec::new();
    loop {
        rest = rest.trim_start_matches(is_space);
        if rest.is_empty() {
            return Ok((name, parameters));
        }
        let (parameter, after) = parameter(rest).ok_or_else(|| fault(rest))?;
        parameters.push(parameter);
        rest = after;
    }
}

fn parameter(text: &str) -> Option<(Parameter, &str)> {
    let (name, rest) = text.split_once('=')?;
    let (name, rest) = (name.trim_end_matches(is_space), rest.trim_start_matches(is_space));
    let (value, rest) = match rest.chars().next()? {
        quote @ ('"' | '\'') => quoted(&rest[1..], quote)?,
        _ => {
            let after = rest.trim_start_matches(|letter| is_word(letter) || matches!(letter, '.' | '-'));
            (lax::expression(&rest[..rest.len() - after.len()]), after)
        }
    };
    let is_name = !name.is_empty() && name.chars().all(|letter| is_word(letter) || letter == '-');
    (is_name && (rest.is_empty() || rest.starts_with(is_space))).then(|| ((name.into(), value), rest))
}

/// Unlike anywhere else in Liquid, a backslash here keeps a quote from ending the text.
fn quoted(text: &str, quote: char) -> Option<(Expression, &str)> {
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        if letter == quote {
            let value = text[..at].replace(&format!("\\{quote}"), &quote.to_string());
            return Some((Expression::Literal(value.into()), &text[at + 1..]));
        } else if letter == '\\' {
            letters.next();
        }
    }
    None
}

fn fault(rest: &str) -> String {
    let advice = match rest.contains(CURLY_QUOTES) {
        true => "It has curly quotes, and needs straight ones: \"",
        false => "Each is written as name=\"value\", with spaces between them.",
    };
    format!("This include's parameters cannot be read, from: {rest:.40}. {advice}")
}
