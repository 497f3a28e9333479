//! Stops RDF/XML whose entities would fill the memory. The parser spells each one out as soon as it is declared.

use crate::base::limits::ENTITY_BYTES;
use crate::base::text::thousands;
use memchr::{memchr, memmem};
use std::io::{self, Read};

const OPENING: &[u8] = b"<!ENTITY";

/// Passes XML on, and fails at a declaration that stands for too much.
pub struct Guard<Input> {
    input: Input,
    /// What has been passed on, and may be the start of a declaration.
    pending: Vec<u8>,
    /// How long each entity is, at most, once it is spelt out.
    lengths: foldhash::HashMap<String, usize>,
}

impl<Input> Guard<Input> {
    pub fn new(input: Input) -> Self {
        Self { input, pending: Vec::new(), lengths: Default::default() }
    }

    fn scan(&mut self) -> io::Result<()> {
        let mut rest = &self.pending[..];
        let unfinished = loop {
            let Some(start) = memmem::find(rest, OPENING) else { break rest.len().min(OPENING.len()) };
            rest = &rest[start + OPENING.len()..];
            // As the parser does, take a declaration to run up to the next tag.
            let end = memchr(b'<', rest);
            let declaration = String::from_utf8_lossy(&rest[..end.unwrap_or(rest.len())]);
            let names = declaration.split('&').skip(1).filter_map(|reference| reference.split(';').next());
            let length = declaration.len() + names.filter_map(|name| self.lengths.get(name)).sum::<usize>();
            if length > ENTITY_BYTES {
                let most = thousands(ENTITY_BYTES);
                return Err(io::Error::other(format!(
                    "one of its XML entities stands for more than {most} bytes, which is Placard's limit"
                )));
            } else if end.is_none() {
                break OPENING.len() + rest.len();
            }
            let name = declaration.trim_start().trim_start_matches('%').split_whitespace().next().unwrap_or("");
            let known = self.lengths.entry(name.to_owned()).or_default();
            *known = length.max(*known);
        };
        self.pending.drain(..self.pending.len() - unfinished);
        Ok(())
    }
}

impl<Input: Read> Read for Guard<Input> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        self.pending.extend_from_slice(&buffer[..length]);
        self.scan()?;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads a few bytes at a time, so that declarations are cut at every place.
    fn passes(levels: usize) -> bool {
        let more: String = (0..levels).map(|n| format!("<!ENTITY a{} \"&a{n};&a{n};\">", n + 1)).collect();
        let xml = format!("<!DOCTYPE r [<!ENTITY a0 \"http://example.org/\">{more}]><r/>");
        let mut guard = Guard::new(xml.as_bytes());
        std::iter::repeat_with(|| guard.read(&mut [0; 3])).take(xml.len()).all(|read| read.is_ok())
    }

    #[test]
    fn entities_may_build_on_each_other_but_not_multiply() {
        assert!(passes(3) && !passes(30));
    }
}
