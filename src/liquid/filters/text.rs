//! Filters of text.

use super::Call;
use crate::liquid::error::Fallible;
use crate::liquid::tokens::is_space;
use crate::liquid::value::Value;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use regex::Regex;
use std::sync::LazyLock;

/// Spaces are left, to become plus signs.
const IN_A_QUERY: &AsciiSet = &NON_ALPHANUMERIC.remove(b' ').remove(b'_').remove(b'.').remove(b'-').remove(b'~');

pub fn is_stripped(letter: char) -> bool {
    is_space(letter) || letter == '\0'
}

pub fn capitalize(call: &Call) -> Fallible<Value> {
    let text = call.text();
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    Ok((first.to_uppercase() + &rest.to_lowercase()).into())
}

pub fn strip_html(call: &Call) -> Fallible<Value> {
    static UNSEEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("(?s)<!--.*?-->|<style.*?</style>|<script.*?</script>").expect("it is valid"));
    static TAG: LazyLock<Regex> = LazyLock::new(|| Regex::new("<[^>]*>").expect("it is valid"));
    Ok(TAG.replace_all(&UNSEEN.replace_all(&call.text(), ""), "").as_ref().into())
}

/// Nil stays nil, which a later `default` or `if` can tell from empty text.
fn unless_nil(call: &Call, change: impl FnOnce(&str) -> Fallible<String>) -> Fallible<Value> {
    if call.input.is_nil() { Ok(Value::Nil) } else { change(&call.text()).map(Value::from) }
}

fn escaped(text: &str, keeps_entities: bool) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, letter) in text.char_indices() {
        match letter {
            '&' if keeps_entities && is_entity(&text[at + 1..]) => out.push('&'),
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            _ => out.push(letter),
        }
    }
    out
}

fn is_entity(after_ampersand: &str) -> bool {
    let (name, is_in_name): (_, fn(char) -> bool) = match after_ampersand.strip_prefix('#') {
        Some(digits) => (digits, |letter| letter.is_ascii_digit()),
        None => (after_ampersand, |letter| letter.is_ascii_alphabetic()),
    };
    name.starts_with(is_in_name) && name.trim_start_matches(is_in_name).starts_with(';')
}

pub fn escape(call: &Call) -> Fallible<Value> {
    unless_nil(call, |text| Ok(escaped(text, false)))
}

pub fn escape_once(call: &Call) -> Fallible<Value> {
    Ok(escaped(&call.text(), true).into())
}

pub fn url_encode(call: &Call) -> Fallible<Value> {
    unless_nil(call, |text| Ok(utf8_percent_encode(text, IN_A_QUERY).to_string().replace(' ', "+")))
}

pub fn url_decode(call: &Call) -> Fallible<Value> {
    unless_nil(call, |text| match percent_decode_str(&text.replace('+', " ")).decode_utf8() {
        Ok(decoded) => Ok(decoded.into_owned()),
        Err(_) => Err("The address does not decode to UTF-8 text.".into()),
    })
}

pub fn replace(call: &Call, most: usize) -> Fallible<Value> {
    let (text, old) = (call.text(), call.text_or(0, ""));
    let (new, matches) = (replacement(&call.text_or(1, ""), &old, call)?, text.matches(&*old).take(most).count());
    call.budget.room_for(matches.saturating_mul(new.len()))?;
    Ok(text.replacen(&*old, &new, most).into())
}

/// Ruby reads backslashes in a replacement: two are one, `\0` is what was found, and other digits are nothing.
fn replacement(written: &str, found: &str, call: &Call) -> Fallible<String> {
    let (mut out, mut letters) = (String::new(), written.chars().peekable());
    while let Some(letter) = letters.next() {
        match letters.next_if(|next| letter == '\\' && matches!(next, '\\' | '&' | '0'..='9')) {
            None | Some('\\') => out.push(letter),
            Some('0' | '&') => out.push_str(found),
            Some(_) => {}
        }
        call.budget.room_for(out.len())?;
    }
    Ok(out)
}

/// The ending counts towards the length.
pub fn truncate(call: &Call) -> Fallible<Value> {
    unless_nil(call, |text| {
        let (length, ending) = (call.whole_or(0, 50)?, call.text_or(1, "..."));
        if text.chars().count() as i64 <= length {
            return Ok(text.into());
        }
        let kept = (length.max(0) as usize).saturating_sub(ending.chars().count());
        Ok(text.chars().take(kept).chain(ending.chars()).collect())
    })
}

pub fn truncate_words(call: &Call) -> Fallible<Value> {
    unless_nil(call, |text| {
        let (most, mut words) = (call.whole_or(0, 15)?.max(1) as usize, words(text));
        let kept: Vec<&str> = words.by_ref().take(most).collect();
        Ok(if words.next().is_some() { kept.join(" ") + &call.text_or(1, "...") } else { text.into() })
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// Blanks at the end are dropped. A space stands for any run of space, and no separator gives the letters.
pub fn split(call: &Call) -> Fallible<Value> {
    let (text, separator) = (call.text(), call.text_or(0, ""));
    let parts: Box<dyn Iterator<Item = &str>> = match &*separator {
        " " => Box::new(words(&text)),
        "" => Box::new(text.split_inclusive(|_| true)),
        separator => Box::new(text.split(separator)),
    };
    let mut kept = Vec::new();
    for part in parts {
        kept.push(part);
        call.budget.room_for_items(kept.len())?;
    }
    kept.truncate(kept.iter().rposition(|part| !part.is_empty()).map_or(0, |last| last + 1));
    Ok(kept.into_iter().map(Value::from).collect())
}
