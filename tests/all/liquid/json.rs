//! Values from JSON. `serde_json`'s own would lose the order of keys.

use placard::liquid::{Map, Value};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

#[derive(Deserialize)]
#[serde(untagged)]
enum Json {
    Nil,
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    List(Vec<Json>),
    Map(Variables),
}

#[derive(Default)]
pub struct Variables(pub Map);

impl From<Json> for Value {
    fn from(json: Json) -> Self {
        match json {
            Json::Nil => Self::Nil,
            Json::Bool(value) => Self::Bool(value),
            Json::Integer(value) => Self::Integer(value),
            Json::Float(value) => Self::Float(value),
            Json::Text(text) => text.into(),
            Json::List(items) => items.into_iter().map(Self::from).collect(),
            Json::Map(Variables(map)) => map.into(),
        }
    }
}

impl<'de> Deserialize<'de> for Variables {
    fn deserialize<Source: Deserializer<'de>>(source: Source) -> Result<Self, Source::Error> {
        source.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Variables {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("a map")
    }

    fn visit_map<Entries: MapAccess<'de>>(mut self, mut entries: Entries) -> Result<Self, Entries::Error> {
        while let Some((key, value)) = entries.next_entry::<String, Json>()? {
            self.0.insert(key.into(), value.into());
        }
        Ok(self)
    }
}
