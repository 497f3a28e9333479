//! Finds where each cell begins and ends, forgiving bad quoting but never hiding it.

use crate::base::byte_scan::{self, EightBytes};
use crate::base::limits;
use std::borrow::Cow;
use std::ops::Range;

/// How far to look for the end of a quoted cell that holds unescaped quotes.
const LOOSE_REACH: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub delimiter: u8,
    /// Every delimiter is followed by a space that belongs to no cell.
    pub spaced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Lf => b"\n",
            Self::CrLf => b"\r\n",
            Self::Cr => b"\r",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    Quoted,
    /// Not quoted, yet it holds a quote: `5" x 7"`.
    Stray,
    /// Quoted, with quotes inside that were not doubled, or with spaces before the first.
    Loose,
}

/// Which quote may close a cell whose inner quotes are not doubled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Closing {
    Strict,
    First,
    /// Only one that follows an even number of inner quotes, as in `"say "hi", ok"`.
    Balanced,
    /// As strict, but the opening quote may follow spaces, as in `1, "a, b"`.
    Indented,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub span: Range<usize>,
    pub quoting: Quoting,
}

impl Token {
    #[inline]
    pub fn content<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let raw = &bytes[self.span.clone()];
        if matches!(self.quoting, Quoting::Bare | Quoting::Stray) {
            return raw.into();
        }
        let mut rest = &raw[..raw.len() - 1].trim_ascii_start()[1..];
        if memchr::memchr(b'"', rest).is_none() {
            return rest.into();
        }
        let mut content = Vec::with_capacity(rest.len());
        while let Some(at) = memchr::memchr(b'"', rest) {
            content.extend_from_slice(&rest[..=at]);
            rest = &rest[at + 1 + usize::from(rest.get(at + 1) == Some(&b'"'))..];
        }
        content.extend_from_slice(rest);
        content.into()
    }
}

pub struct Line {
    /// The row's bytes without its ending.
    pub span: Range<usize>,
    pub ending: Option<LineEnd>,
}

impl Line {
    pub fn next(&self) -> usize {
        self.span.end + self.ending.map_or(0, |ending| ending.bytes().len())
    }
}

impl Dialect {
    /// Reads the row at `start` into `tokens`. Bad quoting is read in the way that gives `width` cells.
    pub fn row(self, bytes: &[u8], start: usize, width: usize, tokens: &mut Vec<Token>) -> Line {
        let line = self.read(bytes, start, Closing::Strict, tokens);
        if tokens.iter().any(|token| token.quoting == Quoting::Stray && bytes[token.span.start] == b'"') {
            let mut loose = Vec::new();
            for closing in [Closing::First, Closing::Balanced] {
                let other = self.read(bytes, start, closing, &mut loose);
                if loose.len() == width && (tokens.len() != width || other.span == line.span) {
                    *tokens = loose;
                    return other;
                }
            }
        }
        if tokens.len() > width && tokens.iter().any(|token| token.quoting == Quoting::Stray) {
            let mut indented = Vec::new();
            let other = self.read(bytes, start, Closing::Indented, &mut indented);
            if indented.len() == width && other.span == line.span {
                *tokens = indented;
            }
        }
        line
    }

    fn read(self, bytes: &[u8], start: usize, closing: Closing, tokens: &mut Vec<Token>) -> Line {
        tokens.clear();
        let mut at = start;
        loop {
            let token = self.cell(bytes, at, closing);
            at = token.span.end;
            tokens.push(token);
            let ending = match bytes.get(at) {
                None => None,
                Some(b'\n') => Some(LineEnd::Lf),
                Some(b'\r') if bytes.get(at + 1) == Some(&b'\n') => Some(LineEnd::CrLf),
                Some(b'\r') => Some(LineEnd::Cr),
                // Past the limit the caller refuses the file, so the rest need not be read.
                Some(_) if tokens.len() > limits::COLUMNS => None,
                Some(_) => {
                    at += 1 + usize::from(self.spaced && bytes.get(at + 1) == Some(&b' '));
                    continue;
                }
            };
            return Line { span: start..at, ending };
        }
    }

    fn cell(self, bytes: &[u8], start: usize, closing: Closing) -> Token {
        if closing == Closing::Indented && bytes.get(start) == Some(&b' ') {
            let quote = (start..bytes.len()).find(|at| bytes[*at] != b' ').filter(|at| bytes[*at] == b'"');
            if let Some(end) = quote.and_then(|quote| self.strict_close(bytes, quote)) {
                return Token { span: start..end, quoting: Quoting::Loose };
            }
        }
        if bytes.get(start) == Some(&b'"') {
            if let Some(end) = self.strict_close(bytes, start) {
                return Token { span: start..end, quoting: Quoting::Quoted };
            }
            let reach = if matches!(closing, Closing::Strict | Closing::Indented) {
                start + 1
            } else {
                bytes.len().min(start + LOOSE_REACH)
            };
            let ends = memchr::memchr_iter(b'"', &bytes[start + 1..reach]).map(|at| start + at + 2);
            let step = if closing == Closing::Balanced { 2 } else { 1 };
            if let Some(end) = ends.step_by(step).find(|end| self.ends_cell(bytes, *end)) {
                return Token { span: start..end, quoting: Quoting::Loose };
            }
        }
        let rest = &bytes[start..];
        let length = self.plain_length(rest);
        if rest.get(length) != Some(&b'"') {
            return Token { span: start..start + length, quoting: Quoting::Bare };
        }
        let length = memchr::memchr3(self.delimiter, b'\n', b'\r', rest).unwrap_or(rest.len());
        Token { span: start..start + length, quoting: Quoting::Stray }
    }

    /// How many bytes come before a delimiter, a quote or a line end.
    fn plain_length(self, bytes: &[u8]) -> usize {
        let is_special = |eight: EightBytes| {
            eight.equal(self.delimiter) | eight.equal(b'"') | eight.equal(b'\n') | eight.equal(b'\r')
        };
        byte_scan::position(bytes, is_special).unwrap_or(bytes.len())
    }

    fn strict_close(self, bytes: &[u8], start: usize) -> Option<usize> {
        let mut at = start + 1;
        loop {
            at += memchr::memchr(b'"', &bytes[at..])? + 1;
            if bytes.get(at) != Some(&b'"') {
                return self.ends_cell(bytes, at).then_some(at);
            }
            at += 1;
        }
    }

    fn ends_cell(self, bytes: &[u8], at: usize) -> bool {
        bytes.get(at).is_none_or(|byte| [self.delimiter, b'\n', b'\r'].contains(byte))
    }

    /// Appends a cell. An empty one is never quoted, because CollectionBuilder takes `""` for a value.
    pub fn write(self, content: &[u8], keep_quotes: bool, out: &mut Vec<u8>) {
        let misleading = self.spaced && content.starts_with(b" ") || content.starts_with(super::encoding::UTF8_BOM);
        if content.is_empty() || !(keep_quotes || misleading || self.plain_length(content) < content.len()) {
            return out.extend_from_slice(content);
        }
        out.push(b'"');
        let mut from = 0;
        for quote in memchr::memchr_iter(b'"', content) {
            // The next part begins with the same quote, which doubles it.
            out.extend_from_slice(&content[from..=quote]);
            from = quote;
        }
        out.extend_from_slice(&content[from..]);
        out.push(b'"');
    }

    pub fn separator(self) -> impl Iterator<Item = u8> {
        std::iter::once(self.delimiter).chain(self.spaced.then_some(b' '))
    }
}
