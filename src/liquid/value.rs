//! A template's values, which are compared and written out as Ruby's are.

use super::error::Fallible;
use super::number;
use indexmap::IndexMap;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;
use std::sync::Arc;

/// Keeps the order in which its keys were given.
pub type Map = IndexMap<Arc<str>, Value, foldhash::fast::RandomState>;

/// Something whose properties are worked out when they are asked for.
pub trait Object: Send + Sync {
    fn get(&self, key: &str) -> Value;
}

/// Cheap to clone.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Nil,
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Map(Arc<Map>),
    /// Both ends are included.
    Range(i64, i64),
    Object(Arc<dyn Object>),
}

impl Value {
    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    /// Zero and empty text are true.
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }

    /// Whether it could hold something, and does not. Nil is not empty.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::List(items) => items.is_empty(),
            Self::Map(map) => map.is_empty(),
            _ => false,
        }
    }

    /// What a filter that wants text is given.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Nil => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            _ => format!("{self:?}").into(),
        }
    }

    /// As `{{ }}` does: a list's items follow one another with nothing between.
    pub(super) fn write(&self, out: &mut String) {
        match self {
            Self::List(items) => items.iter().for_each(|item| item.write(out)),
            _ => out.push_str(&self.text()),
        }
    }

    /// What square brackets give. A negative index counts from the end.
    pub(super) fn at(&self, key: &Self) -> Option<Self> {
        match (self, key) {
            (Self::Map(map), Self::Text(key)) => map.get(key).cloned(),
            (Self::Object(object), Self::Text(key)) => Some(object.get(key)),
            (Self::List(items), Self::Integer(index)) => {
                let index = if *index < 0 { index + items.len() as i64 } else { *index };
                items.get(usize::try_from(index).ok()?).cloned()
            }
            _ => None,
        }
    }

    pub(super) fn size(&self) -> Option<i64> {
        Some(match self {
            Self::Text(text) => text.chars().count() as i64,
            Self::List(items) => items.len() as i64,
            Self::Map(map) => map.len() as i64,
            Self::Range(first, last) => last.saturating_sub(*first).saturating_add(1).max(0),
            // Ruby gives the bytes that a number takes.
            Self::Integer(_) => 8,
            _ => return None,
        })
    }

    pub(super) fn first(&self) -> Option<Self> {
        match self {
            Self::List(items) => items.first().cloned(),
            Self::Map(map) => map.first().map(pair),
            Self::Range(first, _) => Some(Self::Integer(*first)),
            _ => None,
        }
    }

    pub(super) fn last(&self) -> Option<Self> {
        match self {
            Self::List(items) => items.last().cloned(),
            Self::Range(_, last) => Some(Self::Integer(*last)),
            _ => None,
        }
    }

    pub(super) fn contains(&self, wanted: &Self) -> bool {
        match (self, wanted) {
            _ if !wanted.is_true() => false,
            (Self::Text(text), _) => text.contains(&*wanted.text()),
            (Self::List(items), _) => items.contains(wanted),
            (Self::Map(map), Self::Text(key)) => map.contains_key(key),
            (Self::Range(first, last), Self::Integer(number)) => (first..=last).contains(&number),
            _ => false,
        }
    }

    /// None for values that have no order between them.
    pub(super) fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Text(one), Self::Text(other)) => Some(one.cmp(other)),
            (Self::Integer(one), Self::Integer(other)) => Some(one.cmp(other)),
            _ => self.float()?.partial_cmp(&other.float()?),
        }
    }

    /// For `<` and its like, which are false of most things but stop Jekyll if given text and a number.
    pub(super) fn compare(&self, other: &Self) -> Fallible<Option<Ordering>> {
        match (self, other) {
            (Self::Text(text), number) | (number, Self::Text(text)) if number.float().is_some() => {
                let text: String = text.chars().take(40).collect();
                Err(format!("The text “{text}” cannot be compared with the number {number:?}."))
            }
            _ => Ok(self.order(other)),
        }
    }

    pub(super) fn float(&self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(*number as f64),
            Self::Float(number) => Some(*number),
            _ => None,
        }
    }

    /// About the memory that a template may have taken to make it. Maps come only from the host.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::List(items) => items.iter().map(|item| size_of::<Self>() + item.bytes()).sum(),
            _ => 0,
        }
    }
}

/// A map's entry, as a loop sees it.
pub fn pair((key, value): (&Arc<str>, &Value)) -> Value {
    Value::List([Value::Text(key.clone()), value.clone()].into())
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) => true,
            (Self::Bool(one), Self::Bool(other)) => one == other,
            (Self::List(one), Self::List(other)) => one == other,
            (Self::Map(one), Self::Map(other)) => Arc::ptr_eq(one, other) || one == other,
            (Self::Range(first, last), Self::Range(from, to)) => (first, last) == (from, to),
            (Self::Object(one), Self::Object(other)) => Arc::ptr_eq(one, other),
            _ => self.order(other) == Some(Ordering::Equal),
        }
    }
}

/// Ruby's `inspect`, which is what a page shows of a map.
impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Nil => out.write_str("nil"),
            Self::Bool(value) => write!(out, "{value}"),
            Self::Integer(value) => write!(out, "{value}"),
            Self::Float(value) => out.write_str(&number::float_text(*value)),
            Self::Text(text) => write_quoted(text, out),
            Self::List(items) => write!(out, "{items:?}"),
            Self::Map(map) => {
                out.write_char('{')?;
                for (nth, (key, value)) in map.iter().enumerate() {
                    out.write_str(if nth > 0 { ", " } else { "" })?;
                    write_quoted(key, out)?;
                    write!(out, "=>{value:?}")?;
                }
                out.write_char('}')
            }
            Self::Range(first, last) => write!(out, "{first}..{last}"),
            Self::Object(_) => Ok(()),
        }
    }
}

fn write_quoted(text: &str, out: &mut std::fmt::Formatter) -> std::fmt::Result {
    out.write_char('"')?;
    for letter in text.chars() {
        match letter {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", letter.escape_default())?,
            _ => out.write_char(letter)?,
        }
    }
    out.write_char('"')
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Map> for Value {
    fn from(map: Map) -> Self {
        Self::Map(map.into())
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<Items: IntoIterator<Item = Value>>(items: Items) -> Self {
        Self::List(items.into_iter().collect())
    }
}
