//! Liquid's standard filters, as far as the version that Jekyll uses has them.

mod dates;
mod lists;
mod text;

use super::error::Fallible;
use super::limits::Budget;
use super::number::{self, Number};
use super::value::Value;
use std::borrow::Cow;

/// What a filter is given.
pub struct Call<'a> {
    pub input: &'a Value,
    pub arguments: &'a [Value],
    pub budget: &'a Budget,
}

impl Call<'_> {
    fn text(&self) -> Cow<'_, str> {
        self.input.text()
    }

    fn argument(&self, nth: usize) -> &Value {
        self.arguments.get(nth).unwrap_or(&Value::Nil)
    }

    fn text_or(&self, nth: usize, default: &'static str) -> Cow<'_, str> {
        self.arguments.get(nth).map_or(default.into(), Value::text)
    }

    fn whole_or(&self, nth: usize, default: i64) -> Fallible<i64> {
        self.arguments.get(nth).map_or(Ok(default), number::whole)
    }

    fn number(&self) -> Number {
        Number::of(self.input)
    }

    fn operand(&self) -> Number {
        Number::of(self.argument(0))
    }
}

type Run = fn(&Call) -> Fallible<Value>;

/// None if there is no such filter.
pub fn apply(name: &str, call: &Call) -> Option<Fallible<Value>> {
    let (least, most, run) = find(name)?;
    let given = call.arguments.len();
    if (least..=most).contains(&given) {
        return Some(run(call));
    }
    let wanted = if least == most { most.to_string() } else { format!("from {least} to {most}") };
    Some(Err(format!("The number of arguments must be {wanted}, and is {given}.")))
}

/// The fewest arguments that it takes, the most, and the filter.
fn find(name: &str) -> Option<(usize, usize, Run)> {
    Some(match name {
        "default" => (0, 2, default),
        "size" => (0, 0, |call| Ok(Value::Integer(call.input.size().unwrap_or(0)))),
        "slice" => (1, 2, lists::slice),
        "date" => (1, 1, dates::date),

        "append" => (1, 1, |call| Ok([call.text(), call.text_or(0, "")].concat().into())),
        "prepend" => (1, 1, |call| Ok([call.text_or(0, ""), call.text()].concat().into())),
        "upcase" => (0, 0, |call| Ok(call.text().to_uppercase().into())),
        "downcase" => (0, 0, |call| Ok(call.text().to_lowercase().into())),
        "capitalize" => (0, 0, text::capitalize),
        "strip" => (0, 0, |call| Ok(call.text().trim_matches(text::is_stripped).into())),
        "lstrip" => (0, 0, |call| Ok(call.text().trim_start_matches(text::is_stripped).into())),
        "rstrip" => (0, 0, |call| Ok(call.text().trim_end_matches(text::is_stripped).into())),
        "strip_newlines" => (0, 0, |call| Ok(call.text().replace("\r\n", "").replace('\n', "").into())),
        "newline_to_br" => (0, 0, |call| Ok(call.text().replace("\r\n", "\n").replace('\n', "<br />\n").into())),
        "strip_html" => (0, 0, text::strip_html),
        "escape" | "h" => (0, 0, text::escape),
        "escape_once" => (0, 0, text::escape_once),
        "url_encode" => (0, 0, text::url_encode),
        "url_decode" => (0, 0, text::url_decode),
        "replace" => (1, 2, |call| text::replace(call, usize::MAX)),
        "replace_first" => (1, 2, |call| text::replace(call, 1)),
        "remove" => (1, 1, |call| text::replace(call, usize::MAX)),
        "remove_first" => (1, 1, |call| text::replace(call, 1)),
        "truncate" => (0, 2, text::truncate),
        "truncatewords" => (0, 2, text::truncate_words),
        "split" => (1, 1, text::split),

        "first" => (0, 0, |call| Ok(call.input.first().unwrap_or_default())),
        "last" => (0, 0, |call| Ok(call.input.last().unwrap_or_default())),
        "join" => (0, 1, lists::join),
        "reverse" => (0, 0, |call| Ok(lists::items(call)?.into_iter().rev().collect())),
        "concat" => (1, 1, lists::concat),
        "map" => (1, 1, lists::map),
        "compact" => (0, 1, lists::compact),
        "uniq" => (0, 1, lists::uniq),
        "where" => (1, 2, lists::select),
        "sort" => (0, 1, lists::sort),
        "sort_natural" => (0, 1, lists::sort_natural),

        "plus" => (1, 1, |call| Ok(call.number().plus(call.operand()).into())),
        "minus" => (1, 1, |call| Ok(call.number().minus(call.operand()).into())),
        "times" => (1, 1, |call| Ok(call.number().times(call.operand()).into())),
        "divided_by" => (1, 1, |call| Ok(call.number().divided_by(call.operand())?.into())),
        "modulo" => (1, 1, |call| Ok(call.number().modulo(call.operand())?.into())),
        "round" => (0, 1, |call| Ok(call.number().round(call.operand().float() as i64).into())),
        "ceil" => (0, 0, |call| Ok(call.number().made_whole(f64::ceil).into())),
        "floor" => (0, 0, |call| Ok(call.number().made_whole(f64::floor).into())),
        "abs" => (0, 0, |call| Ok(call.number().abs().into())),
        "at_least" => (1, 1, |call| Ok(operand_if(call, f64::gt))),
        "at_most" => (1, 1, |call| Ok(operand_if(call, f64::lt))),
        _ => return None,
    })
}

fn default(call: &Call) -> Fallible<Value> {
    let allows_false = call.argument(1).at(&"allow_false".into()).is_some_and(|allows| allows.is_true());
    let is_missing = call.input.is_empty() || if allows_false { call.input.is_nil() } else { !call.input.is_true() };
    Ok(if is_missing { call.arguments.first().cloned().unwrap_or("".into()) } else { call.input.clone() })
}

fn operand_if(call: &Call, is_beyond: fn(&f64, &f64) -> bool) -> Value {
    if is_beyond(&call.operand().float(), &call.number().float()) { call.operand() } else { call.number() }.into()
}
