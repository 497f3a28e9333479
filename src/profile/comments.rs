//! Changes a TOML table's values without losing the comments around and inside them.

use toml_edit::{Array, InlineTable, Item, RawString, Table, Value};

pub fn set(table: &mut Table, key: &str, new: &Value) {
    match (table.get_mut(key), new) {
        (Some(Item::Value(old)), _) => {
            let mut new = match (&*old, new) {
                (Value::Array(old), Value::Array(new)) => with_comments_of(old, new).into(),
                _ => new.clone(),
            };
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (Some(Item::Table(old)), Value::InlineTable(new)) if !new.is_empty() => set_all(old, new),
        (Some(Item::ArrayOfTables(old)), Value::Array(new))
            if !new.is_empty() && new.iter().all(Value::is_inline_table) =>
        {
            while old.len() > new.len() {
                old.remove(old.len() - 1);
            }
            old.extend(std::iter::repeat_n(Table::new(), new.len() - old.len()));
            old.iter_mut().zip(new.iter().filter_map(Value::as_inline_table)).for_each(|(old, new)| set_all(old, new));
        }
        _ => {
            let mut new = new.clone();
            new.decor_mut().clear();
            table.insert(key, Item::Value(new));
        }
    }
}

fn set_all(table: &mut Table, new: &InlineTable) {
    new.iter().for_each(|(key, value)| set(table, key, value));
    let gone: Vec<String> = table.iter().map(|(key, _)| key.to_owned()).filter(|key| !new.contains_key(key)).collect();
    gone.iter().for_each(|key| remove(table, key));
}

/// The new list, one item a line, with each comment of the old one between the same neighbours.
fn with_comments_of(old: &Array, new: &Array) -> Array {
    let text = |raw: Option<&RawString>| raw.and_then(RawString::as_str).unwrap_or("").trim_end().to_owned();
    let leading = old.iter().map(|value| text(value.decor().prefix())).chain([text(Some(old.trailing()))]);
    let trailing = std::iter::once(String::new()).chain(old.iter().map(|value| text(value.decor().suffix())));
    let mut gaps: Vec<String> = trailing.zip(leading).map(|(after, before)| after + &before).collect();
    if gaps.iter().all(String::is_empty) {
        return new.clone();
    }
    let bare = |list: &Array| list.iter().map(|value| value.clone().decorated("", "").to_string()).collect::<Vec<_>>();
    let (was, now) = (bare(old), bare(new));
    let same_end = was.iter().rev().zip(now.iter().rev()).take_while(|(was, now)| was == now).count();
    let at = old.len().min(new.len()) - same_end;
    let merged: String = gaps.drain(at..=at + old.len().saturating_sub(new.len())).collect();
    gaps.splice(at..at, std::iter::once(merged).chain(vec![String::new(); new.len().saturating_sub(old.len())]));
    let mut list = Array::new();
    new.iter()
        .zip(&gaps)
        .for_each(|(value, gap)| list.push_formatted(value.clone().decorated(format!("{gap}\n    "), "")));
    list.set_trailing(format!("{}\n", gaps[new.len()]));
    list.set_trailing_comma(!new.is_empty());
    list
}

/// A comment above a removed key moves down to the next one, or up to the last.
pub fn remove(table: &mut Table, key: &str) {
    let comment = table
        .key(key)
        .and_then(|key| key.leaf_decor().prefix()?.as_str())
        .filter(|text| text.contains('#'))
        .map(str::to_owned);
    let values = || table.iter().filter(|(_, item)| item.is_value()).map(|(name, _)| name.to_owned());
    let neighbour =
        values().skip_while(|name| name != key).nth(1).or_else(|| values().filter(|name| name != key).last());
    table.remove(key);
    if let Some((comment, mut next)) = comment.zip(neighbour.and_then(|name| table.key_mut(&name))) {
        let own = next.leaf_decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or("").to_owned();
        next.leaf_decor_mut().set_prefix(comment + &own);
    }
}
