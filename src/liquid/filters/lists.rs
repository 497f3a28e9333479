//! Filters of lists.

use super::Call;
use crate::liquid::error::Fallible;
use crate::liquid::value::Value;
use foldhash::HashSet;
use std::cmp::Ordering;

/// Lists within lists are flattened, nil is no items, and anything else is one.
pub fn items(call: &Call) -> Fallible<Vec<Value>> {
    let mut items = Vec::new();
    match call.input {
        Value::Nil => {}
        Value::Range(first, last) => {
            call.budget.room_for_items(call.input.size().unwrap_or(0) as usize)?;
            items.extend((*first..=*last).map(Value::Integer));
        }
        other => flatten(other, &mut items),
    }
    Ok(items)
}

fn flatten(value: &Value, items: &mut Vec<Value>) {
    match value {
        Value::List(inner) => inner.iter().for_each(|item| flatten(item, items)),
        other => items.push(other.clone()),
    }
}

/// As Ruby's square brackets: text gives the key itself if it has it, and a number has no properties to ask for.
fn property(item: &Value, key: &Value) -> Fallible<Value> {
    match (item, key) {
        (Value::Text(text), Value::Text(part)) if text.contains(&**part) => Ok(key.clone()),
        (Value::Integer(number), _) => Err(format!("The number {number} has no property {key:?}.")),
        _ => Ok(item.at(key).unwrap_or_default()),
    }
}

/// Each item, after the property that the first argument names, or after itself if there is none.
fn keyed(call: &Call) -> Fallible<Vec<(Value, Value)>> {
    let key = call.argument(0);
    let with_key = |item: Value| Ok((if key.is_nil() { item.clone() } else { property(&item, key)? }, item));
    items(call)?.into_iter().map(with_key).collect()
}

fn keeping(call: &Call, mut is_kept: impl FnMut(&Value) -> bool) -> Fallible<Value> {
    Ok(keyed(call)?.into_iter().filter(|(key, _)| is_kept(key)).map(|(_, item)| item).collect())
}

pub fn join(call: &Call) -> Fallible<Value> {
    let (separator, mut joined) = (call.text_or(0, " "), String::new());
    for (nth, item) in items(call)?.iter().enumerate() {
        joined.push_str(if nth > 0 { &separator } else { "" });
        joined.push_str(&item.text());
        call.budget.room_for(joined.len())?;
    }
    Ok(joined.into())
}

pub fn concat(call: &Call) -> Fallible<Value> {
    let Value::List(more) = call.argument(0) else { return Err("Only a list can be added to a list.".into()) };
    Ok(items(call)?.into_iter().chain(more.iter().cloned()).collect())
}

pub fn map(call: &Call) -> Fallible<Value> {
    items(call)?.iter().map(|item| property(item, call.argument(0))).collect()
}

pub fn compact(call: &Call) -> Fallible<Value> {
    keeping(call, |key| !key.is_nil())
}

pub fn uniq(call: &Call) -> Fallible<Value> {
    let mut seen = HashSet::default();
    keeping(call, |key| match key {
        Value::Object(object) => seen.insert(format!("{:p}", std::sync::Arc::as_ptr(object).cast::<()>())),
        _ => seen.insert(format!("{key:?}")),
    })
}

/// `where`. With no value to match, it keeps the items whose property is true.
pub fn select(call: &Call) -> Fallible<Value> {
    match (call.argument(0), call.argument(1)) {
        (Value::Nil, _) => Ok(Value::from_iter([])),
        (_, Value::Nil) => keeping(call, Value::is_true),
        (_, wanted) => keeping(call, |key| key == wanted),
    }
}

pub fn sort(call: &Call) -> Fallible<Value> {
    let keyed = keyed(call)?;
    let mut keys = keyed.iter().map(|(key, _)| key).filter(|key| !key.is_nil());
    if let Some(first) = keys.next()
        && !keys.all(|key| key.order(first).is_some() || key == first)
    {
        return Err("Only text, or only numbers, can be sorted.".into());
    }
    Ok(sorted(keyed))
}

pub fn sort_natural(call: &Call) -> Fallible<Value> {
    let folded = |key: Value| if key.is_nil() { key } else { key.text().to_ascii_lowercase().into() };
    Ok(sorted(keyed(call)?.into_iter().map(|(key, item)| (folded(key), item)).collect()))
}

/// Nil comes last.
fn sorted(mut keyed: Vec<(Value, Value)>) -> Value {
    keyed.sort_by(|(one, _), (other, _)| match (one, other) {
        (Value::Text(one), Value::Text(other)) => one.cmp(other),
        (Value::Nil, _) | (_, Value::Nil) => one.is_nil().cmp(&other.is_nil()),
        _ => one.float().zip(other.float()).map_or(Ordering::Equal, |(one, other)| one.total_cmp(&other)),
    });
    keyed.into_iter().map(|(_, item)| item).collect()
}

/// Of a list's items, or of the letters of anything else. A negative start counts from the end.
pub fn slice(call: &Call) -> Fallible<Value> {
    let start = call.whole_or(0, 0)?;
    let length = if call.argument(1).is_true() { call.whole_or(1, 1)?.max(0) as usize } else { 1 };
    let skipped = |size: usize| usize::try_from(if start < 0 { start + size as i64 } else { start }).unwrap_or(size);
    if let Value::List(items) = call.input {
        return Ok(items.iter().skip(skipped(items.len())).take(length).cloned().collect());
    }
    let text = call.text();
    Ok(text.chars().skip(skipped(text.chars().count())).take(length).collect::<String>().into())
}
