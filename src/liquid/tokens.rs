//! Cuts a source into text, outputs and tags.

use super::error::Fallible;

#[derive(Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Text(&'a str),
    Output(&'a str),
    Tag { name: &'a str, markup: &'a str },
}

pub struct Tokens<'a> {
    source: &'a str,
    at: usize,
    /// The last tag ended with a dash, which takes the space after it.
    trims_next: bool,
}

/// Ruby's idea of space, which leaves out the non-breaking kinds.
pub fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t'..='\r')
}

pub fn is_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

impl<'a> Tokens<'a> {
    /// Offsets count from the start of `source`, though reading starts `at` a later place.
    pub fn new(source: &'a str, at: usize) -> Self {
        Self { source, at, trims_next: false }
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn read(&mut self) -> Fallible<Option<Token<'a>>> {
        let rest = &self.source[self.at..];
        if rest.is_empty() {
            return Ok(None);
        }
        let opens = |at: &usize| rest[at + 1..].starts_with(['{', '%']);
        match rest.match_indices('{').map(|(at, _)| at).find(opens).unwrap_or(rest.len()) {
            0 if rest.starts_with("{{") => self.output(rest).map(Some),
            0 => self.tag(rest).map(Some),
            length => Ok(Some(self.text(rest, length))),
        }
    }

    /// All before the next `endraw`, which is passed over.
    pub fn read_raw(&mut self) -> Option<&'a str> {
        let rest = &self.source[self.at..];
        let is_end = |at: &usize| {
            let inside = rest[at + 2..].strip_prefix('-').unwrap_or(&rest[at + 2..]);
            inside.trim_start_matches(is_space).strip_prefix("endraw").is_some_and(|after| !after.starts_with(is_word))
        };
        let length = rest.match_indices("{%").map(|(at, _)| at).find(is_end)?;
        self.at += length;
        self.tag(&rest[length..]).ok()?;
        Some(&rest[..length])
    }

    fn text(&mut self, rest: &'a str, length: usize) -> Token<'a> {
        let (mut text, after) = rest.split_at(length);
        self.at += length;
        if std::mem::take(&mut self.trims_next) {
            text = text.trim_start_matches(is_space);
        }
        if after.get(2..3) == Some("-") {
            text = text.trim_end_matches(is_space);
        }
        Token::Text(text)
    }

    /// The first closing brace ends it, even within quotes.
    fn output(&mut self, rest: &'a str) -> Fallible<Token<'a>> {
        let end = rest.find('}').filter(|end| rest[*end..].starts_with("}}"));
        Ok(Token::Output(self.inside(rest, end.ok_or("This {{ is not closed with }}.")?)))
    }

    fn tag(&mut self, rest: &'a str) -> Fallible<Token<'a>> {
        let end = rest[2..].find("%}").ok_or("This {% is not closed with %}.")? + 2;
        let inside = self.inside(rest, end);
        let markup = inside.trim_start_matches(is_word);
        match &inside[..inside.len() - markup.len()] {
            "" => Err("This tag has no name.".into()),
            name => Ok(Token::Tag { name, markup: markup.trim_start_matches(is_space) }),
        }
    }

    fn inside(&mut self, rest: &'a str, end: usize) -> &'a str {
        let inside = &rest[2..end];
        self.at += end + 2;
        self.trims_next = inside.ends_with('-');
        let inside = inside.strip_prefix('-').unwrap_or(inside);
        inside.strip_suffix('-').unwrap_or(inside).trim_matches(is_space)
    }
}
