//! Markup read as loose pieces, where whatever makes no sense is passed over. Real sites rely on this.

use super::keyword;
use crate::liquid::limits::DEEPEST;
use crate::liquid::number::{is_digits, leading_integer};
use crate::liquid::syntax::{Expression, Filter, Joint, Key, LoopHead, Pipeline, Test};
use crate::liquid::tokens::{is_space, is_word};
use crate::liquid::value::Value;

/// The length of the quoted text at the start, if there is one and it is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    Some(text[1..].find(quote)? + 2)
}

/// The piece at the very start, and what follows. A piece is quoted, or runs to a space, a comma or a bar.
fn piece(text: &str) -> Option<(&str, &str)> {
    if let Some(length) = quoted_length(text) {
        return Some(text.split_at(length));
    }
    let mut length = 0;
    while let Some(letter) = text[length..].chars().next() {
        length += match quoted_length(&text[length..]) {
            Some(quoted) => quoted,
            None if is_space(letter) || matches!(letter, ',' | '|' | '"' | '\'') => break,
            None => letter.len_utf8(),
        };
    }
    (length > 0).then(|| text.split_at(length))
}

/// The first piece anywhere, and what follows.
fn next_piece(text: &str) -> Option<(&str, &str)> {
    text.char_indices().find_map(|(at, _)| piece(&text[at..]))
}

fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || next_piece(text).inspect(|(_, rest)| text = rest).map(|(piece, _)| piece))
}

fn trimmed(text: &str) -> &str {
    text.trim_start_matches(is_space)
}

fn word(text: &str) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(|letter| is_word(letter) || letter == '-').len())
}

/// `name: piece` at the very start, and what follows.
fn labelled(text: &str) -> Option<(&str, &str, &str)> {
    let (label, rest) = word(text);
    let (value, rest) = piece(trimmed(trimmed(rest).strip_prefix(':')?))?;
    (!label.is_empty()).then_some((label, value, rest))
}

pub fn first_expression(markup: &str) -> Option<Expression> {
    next_piece(markup).map(|(piece, _)| expression(piece))
}

pub fn expression(piece: &str) -> Expression {
    nested_expression(piece, 0)
}

fn nested_expression(piece: &str, depth: usize) -> Expression {
    let piece = if depth < DEEPEST { piece.trim_matches(is_space) } else { "" };
    let within = |open, close| piece.strip_prefix(open)?.strip_suffix(close);
    let (whole, fraction) = piece.split_once('.').unwrap_or((piece, ""));

    if let Some(keyword) = keyword(piece) {
        keyword
    } else if let Some(text) = within('"', '"').or(within('\'', '\'')) {
        Expression::Literal(text.into())
    } else if let Some((first, last)) = within('(', ')').and_then(|ends| ends.rsplit_once("..")) {
        Expression::Range([first, last].map(|end| nested_expression(end, depth + 1)).into())
    } else if is_digits(whole.strip_prefix('-').unwrap_or(whole)) && fraction.split('.').all(is_digits_or_nothing) {
        let fraction = fraction.split('.').next().unwrap_or("");
        let float = format!("{whole}.{fraction}0").parse().ok().filter(|_| piece.contains('.'));
        Expression::Literal(float.map_or(Value::Integer(leading_integer(whole)), Value::Float))
    } else {
        Expression::Path(keys(piece, depth))
    }
}

fn is_digits_or_nothing(text: &str) -> bool {
    text.is_empty() || is_digits(text)
}

fn keys(mut text: &str, depth: usize) -> Vec<Key> {
    let mut keys = Vec::new();
    while let Some(first) = text.chars().next() {
        let (name, after) = word(text);
        if let Some((inside, rest)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            keys.push(Key::Bracketed(nested_expression(inside, depth + 1)));
            text = rest;
        } else if name.is_empty() {
            text = &text[first.len_utf8()..];
        } else {
            let rest = after.strip_prefix('?').unwrap_or(after);
            keys.push(Key::Name(text[..text.len() - rest.len()].into()));
            text = rest;
        }
    }
    keys
}

pub fn pipeline(markup: &str) -> Pipeline {
    let (input, rest) = next_piece(markup).unwrap_or_default();
    let mut rest = rest.split_once('|').map_or("", |(_, filters)| filters);
    let mut filters = Vec::new();
    while let Some(first) = rest.chars().next() {
        // A filter runs to a bar, or to a quote that is never closed.
        let mut after = rest;
        while let Some((_, next)) = piece(after.trim_start_matches(|letter| is_space(letter) || letter == ',')) {
            after = next;
        }
        let length = rest.len() - after.len();
        filters.extend(filter(&rest[..length]));
        rest = &rest[length.max(first.len_utf8())..];
    }
    Pipeline { input: expression(input), filters }
}

fn filter(text: &str) -> Option<Filter> {
    let name = text.split(|letter| !is_word(letter)).find(|name| !name.is_empty())?;
    let mut filter = Filter { name: name.into(), arguments: Vec::new(), named: Vec::new() };
    let mut rest = text;
    while let Some((_, after)) = rest.split_once([':', ',']) {
        rest = trimmed(after);
        if let Some((label, value, after)) = labelled(rest) {
            filter.named.push((label.into(), expression(value)));
            rest = after;
        } else if let Some((value, after)) = piece(rest) {
            filter.arguments.push(expression(value));
            rest = after;
        }
    }
    Some(filter)
}

pub fn tests(markup: &str) -> Option<Vec<(Test, Joint)>> {
    let pieces: Vec<&str> = pieces(markup).collect();
    let is_joint = |piece: &&str| matches!(*piece, "and" | "or");
    let joints = pieces.iter().copied().filter(is_joint).map(|word| if word == "or" { Joint::Or } else { Joint::And });
    let tests = pieces.split(is_joint).map(test);
    tests.zip(joints.chain([Joint::End])).map(|(test, joint)| Some((test?, joint))).collect()
}

fn test(pieces: &[&str]) -> Option<Test> {
    let is_operator = |letter: char| letter.is_ascii_lowercase() || "=!<>_".contains(letter);
    let comparison = pieces.get(1).filter(|second| second.starts_with(is_operator)).map(|second| {
        let (operator, attached) = second.split_at(second.len() - second.trim_start_matches(is_operator).len());
        let right = if attached.is_empty() { pieces.get(2).copied().unwrap_or("") } else { attached };
        (operator.to_owned(), expression(right))
    });
    Some(Test { left: expression(pieces.first()?), comparison })
}

pub fn loop_head(markup: &str) -> Option<LoopHead> {
    let (variable, rest) = word(markup);
    let rest = trimmed(rest.strip_prefix(is_space)?).strip_prefix("in")?.strip_prefix(is_space)?;
    let (collection, mut rest) = piece(trimmed(rest))?;
    let mut head = LoopHead::new(variable, expression(collection), collection, trimmed(rest).starts_with("reversed"));
    while let Some(first) = rest.chars().next() {
        if let Some((option, value, after)) = labelled(rest) {
            head.set(option, expression(value), value);
            rest = after;
        } else {
            rest = &rest[word(rest).0.len().max(first.len_utf8())..];
        }
    }
    Some(head)
}

/// The variable's name, and the markup of its value.
pub fn assignment(markup: &str) -> Option<(&str, &str)> {
    let is_in_name = |letter: char| is_word(letter) || "-.[]()".contains(letter);
    let (before, value) = markup.split_once('=')?;
    let name = before.trim_end_matches(is_space).rsplit(|letter| !is_in_name(letter)).next()?;
    (!name.is_empty()).then_some((name, value))
}

pub fn when_values(markup: &str) -> Option<Vec<Expression>> {
    let (first, mut rest) = next_piece(markup)?;
    let mut values = vec![expression(first)];
    let after_joint = |text| trimmed(text).strip_prefix(',').or(trimmed(text).strip_prefix("or "));
    while let Some((value, after)) = after_joint(rest).and_then(next_piece) {
        values.push(expression(value));
        rest = after;
    }
    Some(values)
}

/// The group, and the values. Cycles with no group share one if they have the same values.
pub fn cycle(markup: &str) -> Option<(Expression, Vec<Expression>)> {
    let (first, rest) = piece(markup)?;
    let named = trimmed(rest).strip_prefix(':').map(|rest| (first, rest));
    let (group, list) = match named.or(first.strip_suffix(':').map(|name| (name, rest))) {
        Some((name, list)) => (Some(expression(name)), list),
        None => (None, markup),
    };
    let values: Vec<&str> = list.split(',').filter_map(next_piece).map(|(piece, _)| piece).collect();
    let group = group.unwrap_or_else(|| Expression::Literal(format!("{values:?}").into()));
    Some((group, values.into_iter().map(expression).collect()))
}
