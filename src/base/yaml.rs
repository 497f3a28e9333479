//! Loads YAML within limits. The loader alone recurses at each level, and copies whatever an alias names.

use super::limits;
use super::text::thousands;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::{ScanError, Yaml, YamlLoader};

/// Text of this length takes as much memory as one more value.
const BYTES_A_VALUE: usize = 64;

#[derive(Debug)]
pub enum Error {
    Invalid(ScanError),
    /// It may be good YAML. This says what it has too much of.
    BeyondLimit(String),
}

/// The first document.
pub fn load(text: &str) -> Result<Yaml, Error> {
    measure(text)?;
    Ok(YamlLoader::load_from_str(text).map_err(Error::Invalid)?.into_iter().next().unwrap_or(Yaml::Null))
}

/// How large a value is, with its aliases spelt out.
#[derive(Clone, Copy, Default)]
struct Size {
    values: usize,
    levels: usize,
}

/// A list or a map whose end is still to come.
struct Open {
    anchor: usize,
    size: Size,
}

fn too_deep() -> Error {
    Error::BeyondLimit(format!("it is nested more than {} levels deep", limits::YAML_LEVELS))
}

fn measure(text: &str) -> Result<(), Error> {
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<Open> = Vec::new();
    let mut anchored = foldhash::HashMap::<usize, Size>::default();
    let mut copied = 0;
    loop {
        let event = match parser.next_token() {
            Ok((event, _)) => event,
            // The scanner reads ahead through brackets, and so meets a limit of its own first.
            Err(error) if error.info().contains("recursion limit") => return Err(too_deep()),
            Err(error) => return Err(Error::Invalid(error)),
        };
        let (anchor, size) = match event {
            Event::StreamEnd => return Ok(()),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open { anchor, size: Size { values: 1, levels: 1 } });
                (0, Size::default())
            }
            Event::SequenceEnd | Event::MappingEnd => open.pop().map(|it| (it.anchor, it.size)).unwrap_or_default(),
            Event::Scalar(text, _, anchor, _) => (anchor, Size { values: 1 + text.len() / BYTES_A_VALUE, levels: 0 }),
            Event::Alias(anchor) => {
                let size = anchored.get(&anchor).copied().unwrap_or_default();
                copied += size.values;
                (0, size)
            }
            _ => continue,
        };

        // Anchors are numbered from one, and the loader keeps a copy of each.
        if anchor > 0 {
            anchored.insert(anchor, size);
            copied += size.values;
        }
        if open.len() + size.levels > limits::YAML_LEVELS {
            return Err(too_deep());
        } else if copied > limits::YAML_COPIES {
            let most = thousands(limits::YAML_COPIES);
            return Err(Error::BeyondLimit(format!("its aliases stand for more than {most} values")));
        }
        if let Some(Open { size: parent, .. }) = open.last_mut() {
            *parent = Size { values: parent.values + size.values, levels: parent.levels.max(size.levels + 1) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_refused(text: &str, cause: &str) -> bool {
        matches!(load(text), Err(Error::BeyondLimit(said)) if said.contains(cause))
    }

    #[test]
    fn nesting_is_read_up_to_the_limit() {
        assert!(load(&"- ".repeat(limits::YAML_LEVELS)).is_ok());
        assert!(is_refused(&"- ".repeat(limits::YAML_LEVELS + 1), "levels"));
        assert!(is_refused(&"? ".repeat(100_000), "levels"));
    }

    #[test]
    fn levels_that_aliases_add_are_counted() {
        let chain: String = (0..200).map(|n| format!("a{}: &a{} [*a{n}]\n", n + 1, n + 1)).collect();
        assert!(is_refused(&format!("a0: &a0 x\n{chain}"), "levels"));
    }

    #[test]
    fn aliases_are_weighed_and_not_counted() {
        assert!(load(&format!("a: &a x\nb: [{}]", "*a, ".repeat(500))).is_ok());
        assert!(is_refused(&format!("a: &a {}\nb: [{}]", "x".repeat(64_000), "*a, ".repeat(2000)), "aliases"));
    }
}
