//! YAML, read as Jekyll reads it.

use crate::base::disk;
use crate::base::yaml::{self, Error};
use crate::collection::DataFaultKind;
use std::path::Path;
use yaml_rust2::Yaml;

const MOST_BYTES: u64 = 1_000_000;

/// A file's settings, as far as they can be read.
pub struct Settings {
    pub keys: Yaml,
    /// What Jekyll, or Placard, stops at.
    pub fault: Option<DataFaultKind>,
}

pub fn read(path: &Path) -> Settings {
    let text = disk::read(path, MOST_BYTES).and_then(crate::sheet::encoding::decode_text).unwrap_or_default();
    let fault = match yaml::load(&text) {
        Ok(keys) => return Settings { keys, fault: None },
        // Jekyll lets a later key replace an earlier one.
        Err(Error::Invalid(error)) if error.info().contains("duplicated key") => None,
        Err(Error::Invalid(error)) => {
            Some(DataFaultKind::Unreadable(format!("line {}: {}", error.marker().line(), error.info())))
        }
        Err(Error::BeyondLimit(cause)) => Some(DataFaultKind::BeyondLimit(cause)),
    };
    Settings { keys: by_lines(&text), fault }
}

/// The top-level keys that can each be read alone, with the indented lines under them.
fn by_lines(text: &str) -> Yaml {
    let mut blocks: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !line.contains('*') && !line.starts_with('#')) {
        match blocks.last_mut() {
            Some(block) if line.is_empty() || line.starts_with([' ', '\t', '-']) => *block += &format!("\n{line}"),
            _ => blocks.push(line.to_owned()),
        }
    }
    let keys_in = |text: &str| yaml::load(text).ok()?.into_hash();
    let maps = blocks.iter().filter_map(|block| keys_in(block).or_else(|| keys_in(block.lines().next()?)));
    Yaml::Hash(maps.flatten().collect())
}

pub fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.trim().to_owned()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}

pub fn list(value: &Yaml) -> Vec<String> {
    match value {
        Yaml::Array(items) => items.iter().filter_map(scalar).collect(),
        other => scalar(other).into_iter().collect(),
    }
}
