//! One row: its cells as text, and the bytes it will be saved as.

use super::encoding::Charset;
use super::lexer::{Dialect, LineEnd, Quoting, Token};
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

/// A row's identity, which stays with it wherever it is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct RowId(pub u32);

/// Immutable and cheap to clone: an edit makes a new row, and undo puts the old one back.
#[derive(Clone, Debug)]
pub struct Row {
    pub id: RowId,
    pub ending: LineEnd,
    /// Kept outside `data`, so that a pass over a large sheet need not visit each row's text.
    blank: bool,
    odd: bool,
    spans_lines: bool,
    data: Arc<Data>,
}

#[derive(Debug)]
struct Data {
    source: Arc<Bytes>,
    span: Range<usize>,
    dialect: Dialect,
    /// UTF-8 rather than the sheet's own, if the row holds a letter that the sheet's cannot.
    charset: Charset,
    /// The cells that differ from their bytes, run together.
    decoded: Box<str>,
    /// Where each cell's text lies in the row's bytes followed by `decoded`.
    cells: Box<[Range<u32>]>,
    /// The cells whose quoting can mislead another program.
    oddities: Box<[(usize, Oddity)]>,
    /// Kept only for a row with bad quoting, which might not read the same way twice.
    tokens: Option<Box<[Token]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    StrayQuote,
    QuotedBlank,
}

/// A file's or an edited row's bytes. Held as text where they are text, so that cells need no copy.
#[derive(Debug)]
pub(super) enum Bytes {
    Text(String),
    Encoded(Vec<u8>),
}

impl Bytes {
    pub fn new(bytes: Vec<u8>, charset: Charset) -> Arc<Self> {
        Arc::new(match charset {
            Charset::Legacy(_) | Charset::Mixed(_) => Self::Encoded(bytes),
            _ => String::from_utf8(bytes).map_or_else(|error| Self::Encoded(error.into_bytes()), Self::Text),
        })
    }
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Encoded(bytes) => bytes,
        }
    }
}

/// Where a row's bytes lie and how to read them.
pub(super) struct Source<'a> {
    pub bytes: &'a Arc<Bytes>,
    pub dialect: Dialect,
    pub charset: Charset,
}

impl Row {
    pub(super) fn read(id: RowId, ending: LineEnd, source: &Source, span: Range<usize>, tokens: &[Token]) -> Self {
        let bytes = &source.bytes[..];
        let (mut decoded, mut oddities, mut blank) = (String::new(), Vec::new(), true);
        let mut cells = Vec::with_capacity(tokens.len());
        for (column, token) in tokens.iter().enumerate() {
            let content = token.content(bytes);
            let (start, cell) = match (&**source.bytes, &content) {
                (Bytes::Text(text), Cow::Borrowed(_)) => {
                    let closing_quote = usize::from(content.len() < token.span.len());
                    let start = token.span.end - closing_quote - content.len();
                    (start - span.start, &text[start..start + content.len()])
                }
                _ => {
                    let start = decoded.len();
                    decoded.push_str(&source.charset.decode(&content));
                    (span.len() + start, &decoded[start..])
                }
            };
            cells.push(start as u32..(start + cell.len()) as u32);
            blank = blank && cell.trim_start().is_empty();
            match token.quoting {
                Quoting::Stray | Quoting::Loose => oddities.push((column, Oddity::StrayQuote)),
                Quoting::Quoted if cell.is_empty() => oddities.push((column, Oddity::QuotedBlank)),
                _ => {}
            }
        }
        let spans_lines = memchr::memchr2(b'\n', b'\r', &bytes[span.clone()]).is_some();
        let data = Data {
            source: source.bytes.clone(),
            span,
            dialect: source.dialect,
            charset: source.charset,
            decoded: decoded.into(),
            cells: cells.into(),
            tokens: oddities.iter().any(|(_, oddity)| *oddity == Oddity::StrayQuote).then(|| tokens.into()),
            oddities: oddities.into(),
        };
        Self { id, ending, blank, odd: !data.oddities.is_empty(), spans_lines, data: Arc::new(data) }
    }

    pub(super) fn new(id: RowId, ending: LineEnd, dialect: Dialect, charset: Charset, cells: &[&str]) -> Self {
        let charset = if cells.iter().all(|cell| charset.encode(cell).is_some()) { charset } else { Charset::Utf8 };
        let mut writer = Writer { dialect, charset, bytes: Vec::new(), tokens: Vec::new() };
        for cell in cells {
            writer.write(cell, false);
        }
        writer.finish(id, ending)
    }

    /// The text of a cell; a short row's missing cells are empty.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let Data { source, span, decoded, cells, .. } = &*self.data;
        let Some(cell) = cells.get(column) else { return "" };
        let (start, end) = (cell.start as usize, cell.end as usize);
        match &**source {
            Bytes::Text(text) if end <= span.len() => &text[span.start + start..span.start + end],
            _ => &decoded[start - span.len()..end - span.len()],
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn width(&self) -> usize {
        self.data.cells.len()
    }

    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.trim().is_empty()).count()
    }

    pub fn is_blank(&self) -> bool {
        self.blank
    }

    pub(super) fn spans_lines(&self) -> bool {
        self.spans_lines
    }

    /// Excel's `sep=;` line, which is no part of the sheet.
    pub fn declares_separator(&self) -> bool {
        self.cells().collect::<String>().trim_end_matches([',', ';', '\t']) == "sep="
    }

    pub fn oddities(&self) -> &[(usize, Oddity)] {
        if self.odd { &self.data.oddities } else { &[] }
    }

    pub fn has_stray_quote(&self) -> bool {
        self.odd && self.data.tokens.is_some()
    }

    /// Whether a cell opens with a quotation mark that is not properly closed.
    pub fn is_misquoted(&self, column: usize) -> bool {
        let token = self.data.tokens.as_ref().and_then(|tokens| tokens.get(column));
        token.is_some_and(|token| {
            token.quoting == Quoting::Loose || token.quoting == Quoting::Stray && self.cell(column).starts_with('"')
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.data.source[self.data.span.clone()]
    }

    pub(super) fn charset(&self) -> Charset {
        self.data.charset
    }

    /// This row with one cell rewritten and every other byte as it was.
    pub fn with(&self, column: usize, value: &str) -> Self {
        self.with_all(&[(column, value)])
    }

    pub(super) fn with_all(&self, values: &[(usize, &str)]) -> Self {
        if values.iter().any(|(_, value)| self.data.charset.encode(value).is_none()) {
            return self.recoded(Charset::Utf8).with_all(values);
        }
        let (tokens, source) = (self.tokens(), &self.data.source[..]);
        let width = values.iter().map(|(column, _)| column + 1).fold(tokens.len(), usize::max);
        let mut writer = self.writer(self.data.charset);
        for column in 0..width {
            let token = tokens.get(column);
            match (token, column.checked_sub(1)) {
                (Some(token), Some(before)) => writer.bytes.extend(&source[tokens[before].span.end..token.span.start]),
                _ => writer.separate(),
            }
            match (values.iter().rfind(|(changed, _)| *changed == column), token) {
                (Some((_, value)), _) => writer.put(value, token.is_some_and(|old| old.quoting == Quoting::Quoted)),
                (None, Some(token)) => writer.copy(source, token),
                (None, None) => writer.put("", false),
            }
        }
        writer.finish(self.id, self.ending)
    }

    /// This row with its cells in a new order; `None` is a new, empty cell.
    pub(super) fn rearranged(&self, layout: &[Option<usize>]) -> Self {
        if self.bytes().is_empty() {
            return self.clone();
        }
        let tokens = self.tokens();
        let mut writer = self.writer(self.data.charset);
        for from in layout {
            writer.separate();
            match from.and_then(|from| tokens.get(from)) {
                Some(token) => writer.copy(&self.data.source, token),
                None => writer.put("", false),
            }
        }
        writer.finish(self.id, self.ending)
    }

    /// The same cells in another charset, with good quoting. The caller knows that they fit.
    pub(super) fn recoded(&self, charset: Charset) -> Self {
        self.rewritten(self.data.dialect, charset, self.ending)
    }

    pub(super) fn rewritten(&self, dialect: Dialect, charset: Charset, ending: LineEnd) -> Self {
        let mut writer = Writer { dialect, ..self.writer(charset) };
        for (token, cell) in self.tokens().iter().zip(self.cells()) {
            writer.write(cell, token.quoting == Quoting::Quoted && dialect == self.data.dialect);
        }
        writer.finish(self.id, ending)
    }

    fn tokens(&self) -> Vec<Token> {
        let Data { source, span, dialect, tokens, .. } = &*self.data;
        tokens.as_deref().map(<[Token]>::to_vec).unwrap_or_else(|| {
            let mut tokens = Vec::with_capacity(self.width());
            dialect.row(&source[..span.end], span.start, 0, &mut tokens);
            tokens
        })
    }

    fn writer(&self, charset: Charset) -> Writer {
        let (bytes, tokens) = (Vec::with_capacity(self.data.span.len() + 32), Vec::with_capacity(self.width()));
        Writer { dialect: self.data.dialect, charset, bytes, tokens }
    }
}

struct Writer {
    dialect: Dialect,
    charset: Charset,
    bytes: Vec<u8>,
    tokens: Vec<Token>,
}

impl Writer {
    fn separate(&mut self) {
        if !self.tokens.is_empty() {
            self.bytes.extend(self.dialect.separator());
        }
    }

    fn write(&mut self, cell: &str, keep_quotes: bool) {
        self.separate();
        self.put(cell, keep_quotes);
    }

    fn put(&mut self, cell: &str, keep_quotes: bool) {
        let start = self.bytes.len();
        let content = self.charset.encode(cell).expect("the charset was chosen to fit");
        self.dialect.write(&content, keep_quotes, &mut self.bytes);
        let quoting = if self.bytes.get(start) == Some(&b'"') { Quoting::Quoted } else { Quoting::Bare };
        self.tokens.push(Token { span: start..self.bytes.len(), quoting });
    }

    fn copy(&mut self, source: &[u8], token: &Token) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(&source[token.span.clone()]);
        self.tokens.push(Token { span: start..self.bytes.len(), quoting: token.quoting });
    }

    fn finish(self, id: RowId, ending: LineEnd) -> Row {
        let span = 0..self.bytes.len();
        let source =
            Source { bytes: &Bytes::new(self.bytes, self.charset), dialect: self.dialect, charset: self.charset };
        Row::read(id, ending, &source, span, &self.tokens)
    }
}
