//! YAML, read as Jekyll reads it.

use crate::base::{disk, text};
use std::path::Path;
use yaml_rust2::{Yaml, YamlLoader};

const MOST_BYTES: u64 = 1_000_000;
/// Aliases can multiply a small file into gigabytes.
const MOST_ALIASES: usize = 20;

/// A file's settings, as far as they can be read.
pub struct Settings {
    pub keys: Yaml,
    /// What Jekyll will stop at.
    pub fault: Option<String>,
}

pub fn read(path: &Path) -> Settings {
    let text = disk::read(path, MOST_BYTES).and_then(crate::sheet::encoding::decode_text).unwrap_or_default();
    if text::regex!(r"[\s\[,]\*\w").find_iter(&text).count() > MOST_ALIASES {
        return Settings { keys: by_lines(&text), fault: None };
    }
    match YamlLoader::load_from_str(&text) {
        Ok(documents) => Settings { keys: documents.into_iter().next().unwrap_or(Yaml::Null), fault: None },
        // Jekyll lets a later key replace an earlier one.
        Err(error) if error.info().contains("duplicated key") => Settings { keys: by_lines(&text), fault: None },
        Err(error) => {
            let fault = format!("line {}: {}", error.marker().line(), error.info());
            Settings { keys: by_lines(&text), fault: Some(fault) }
        }
    }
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
    let keys_in = |text: &str| YamlLoader::load_from_str(text).ok()?.into_iter().next()?.into_hash();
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
