//! Reduces Markdown or HTML to lines and tables.

use super::wording;
use crate::base::text::regex;
use html5gum::Token;
use pulldown_cmark::{Event, Options, Parser};

pub const MINOR: u8 = 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// With its level, 1 to 6; a defined term or a line wholly in bold has [`MINOR`].
    Heading(String, u8),
    Line(String),
    Table(Vec<Vec<String>>),
}

impl Block {
    /// `level` is that of the heading which the line looks like.
    pub fn of_line(line: &str, level: Option<u8>) -> Self {
        // A bold "Required" is a rule, not the next field.
        let is_rule =
            wording::is_summary(line) && !regex!("(?i)(fields|elements|metadata|properties):?$").is_match(line);
        match level.filter(|level| *level < MINOR || !is_rule) {
            Some(level) => Self::Heading(line.to_owned(), level),
            None => Self::Line(line.to_owned()),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Heading(text, _) | Self::Line(text) => text.clone(),
            Self::Table(rows) => rows.concat().join(" "),
        }
    }
}

pub fn blocks(text: &str, is_html: bool) -> Vec<Block> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let body = regex!(r"(?s)\A---\n.*?\n---\s*\n|\{%.*?%\}").replace_all(&text, "");
    if is_html || regex!(r"(?i)\A\s*<(!doctype|html)").is_match(&body) {
        return from_html(&body, false);
    }
    // Indentation in these pages is for looks, and would otherwise make code blocks of tables and lists.
    let flush = regex!(r"(?m)^[ \t]+").replace_all(&body, "");
    // A tab among a table's bars is only padding.
    let flush = regex!(r"(?m)^.*\|.*\|.*$").replace_all(&flush, |row: &regex::Captures| row[0].replace('\t', " "));
    let events = Parser::new_ext(&flush, Options::ENABLE_TABLES | Options::ENABLE_DEFINITION_LIST)
        .map(|event| if event == Event::SoftBreak { Event::HardBreak } else { event });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    from_html(&html, true)
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    text: String,
    /// The letters of `text` that are not in bold.
    plain_letters: usize,
    bold: usize,
    heading: Option<u8>,
    in_row: bool,
    in_cell: bool,
    rows: Vec<Vec<String>>,
    keep_tabs: bool,
}

impl Reader {
    fn take(&mut self) -> String {
        self.plain_letters = 0;
        let text = std::mem::take(&mut self.text);
        let tidy = |line: &str| regex!(r"[ \u{a0}]+").replace_all(line, " ").trim_matches(' ').to_owned();
        text.lines().map(tidy).filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
    }

    fn end_cell(&mut self) {
        if std::mem::take(&mut self.in_cell) {
            let cell = self.take().trim().to_owned();
            self.rows.last_mut().into_iter().for_each(|row| row.push(cell.clone()));
        }
    }

    fn end_table(&mut self) {
        self.end_cell();
        if !self.rows.is_empty() {
            self.blocks.push(Block::Table(std::mem::take(&mut self.rows)));
        }
    }

    fn end_line(&mut self) {
        if self.in_cell {
            return self.text.push('\n');
        }
        let level = self.heading.or((self.plain_letters == 0).then_some(MINOR));
        let line = self.take();
        // Tables that lost their markup survive as tabs or bars.
        let cells: Vec<&str> = if line.starts_with('|') {
            line.trim_matches('|').split('|').collect()
        } else {
            line.split('\t').collect()
        };
        let is_row = cells.len() > if line.starts_with('|') { 1 } else { 3 };
        match self.blocks.last_mut() {
            _ if line.is_empty() => {}
            Some(Block::Table(rows)) if is_row && rows.len() < 10_000 => {
                rows.push(cells.iter().map(|cell| cell.trim().to_owned()).collect())
            }
            _ if is_row => {
                self.blocks.push(Block::Table(vec![cells.iter().map(|cell| cell.trim().to_owned()).collect()]))
            }
            _ => {
                let line = line
                    .trim_start_matches(|c: char| {
                        c.is_whitespace() || "•·▪◦‣".contains(c) || ('\u{e000}'..='\u{f8ff}').contains(&c)
                    })
                    .trim_end();
                self.blocks.push(Block::of_line(line, level));
            }
        }
    }

    fn tag(&mut self, name: &[u8], opens: bool) {
        match name {
            b"table" => {
                self.end_line();
                self.end_table();
            }
            b"tr" | b"td" | b"th" => {
                self.end_cell();
                self.rows.extend((opens && (name == b"tr" || !self.in_row || self.rows.is_empty())).then(Vec::new));
                self.in_row = opens || name != b"tr";
                self.in_cell = opens && name != b"tr";
                self.text.clear();
            }
            b"b" | b"strong" => self.bold = if opens { self.bold + 1 } else { self.bold.saturating_sub(1) },
            [b'h', b'1'..=b'6']
            | b"dt"
            | b"summary"
            | b"caption"
            | b"dd"
            | b"p"
            | b"li"
            | b"div"
            | b"dl"
            | b"ul"
            | b"ol"
            | b"section"
            | b"pre" => {
                self.end_line();
                self.heading = match name {
                    [b'h', level] if opens => Some(level - b'0'),
                    b"dt" | b"summary" | b"caption" if opens => Some(MINOR),
                    _ => None,
                };
            }
            // A row of bars may hold line breaks of its own.
            b"br" if self.text.trim_start().starts_with('|') && !self.text.trim_end().ends_with('|') => {
                self.text.push(' ')
            }
            b"br" => self.end_line(),
            _ => {}
        }
    }
}

fn from_html(html: &str, keep_tabs: bool) -> Vec<Block> {
    let html =
        regex!(r"(?is)<script.*?</script>|<style.*?</style>|<nav.*?</nav>|<title.*?</title>").replace_all(html, "");
    let mut reader = Reader { keep_tabs, ..Reader::default() };
    for token in html5gum::Tokenizer::new(&*html).flatten() {
        match token {
            Token::StartTag(tag) => reader.tag(&tag.name, true),
            Token::EndTag(tag) => reader.tag(&tag.name, false),
            Token::String(text) => {
                let text = String::from_utf8_lossy(&text);
                reader.plain_letters +=
                    if reader.bold == 0 { text.chars().filter(|c| c.is_alphanumeric()).count() } else { 0 };
                let spaces: &[char] = if reader.keep_tabs && !reader.in_cell { &['\n'] } else { &['\n', '\t'] };
                reader.text.push_str(&text.replace(spaces, " "));
            }
            _ => {}
        }
    }
    reader.end_table();
    reader.end_line();
    reader.blocks
}
