//! Builds nodes from tokens, matching each block with its end.

use super::error::{Error, Fallible, Place};
use super::limits::DEEPEST;
use super::markup;
use super::syntax::{Body, Branch, Inclusion, Kind, Loop, Node, Template, When};
use super::tokens::{Token, Tokens, is_space};

type Result<T> = std::result::Result<T, Error>;

impl Template {
    /// `host_tags` are the further tags that the [`Host`](super::Host) will render. Any other is an error.
    pub fn parse(file: &str, source: &str, host_tags: &[&str]) -> Result<Self> {
        Self::parse_from(file, source, 0, host_tags)
    }

    /// Starts at a later byte, as after front matter, and still counts lines from the top.
    pub fn parse_from(file: &str, source: &str, start: usize, host_tags: &[&str]) -> Result<Self> {
        let mut parser = Parser { file, source, host_tags, tokens: Tokens::new(source, start), depth: 0 };
        match parser.body()? {
            (body, None) => Ok(Self { file: file.into(), source: source.into(), body }),
            (_, Some(stray)) => Err(parser.stray(stray, None)),
        }
    }
}

#[derive(Clone, Copy)]
struct Tag<'a> {
    offset: usize,
    name: &'a str,
    markup: &'a str,
}

/// One stretch of a block, and the tag that began it.
struct Part<'a> {
    tag: Tag<'a>,
    body: Body,
}

struct Parser<'a> {
    file: &'a str,
    source: &'a str,
    host_tags: &'a [&'a str],
    tokens: Tokens<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::new(message, Place::of(self.file, self.source, offset))
    }

    fn at<T>(&self, tag: Tag, result: Fallible<T>) -> Result<T> {
        result.map_err(|message| self.error(tag.offset, message))
    }

    fn stray(&self, Tag { offset, name, .. }: Tag, open: Option<Tag>) -> Error {
        let belongs_to_a_block = name.starts_with("end") || matches!(name, "else" | "elsif" | "when");
        let message = match open {
            _ if !belongs_to_a_block => format!("There is no tag called “{name}”."),
            Some(open) => {
                let line = Place::of(self.file, self.source, open.offset).line;
                format!("“{name}” does not belong to the “{0}” on line {line}, which ends with “end{0}”.", open.name)
            }
            None => format!("This “{name}” belongs to no tag before it."),
        };
        self.error(offset, message)
    }

    /// Reads to the end, or to a tag that begins nothing, which is for the block around to judge.
    fn body(&mut self) -> Result<(Body, Option<Tag<'a>>)> {
        let mut body = Vec::new();
        loop {
            let offset = self.tokens.offset();
            let kind = match self.tokens.read().map_err(|message| self.error(offset, message))? {
                None => return Ok((body, None)),
                Some(Token::Text(text)) => Kind::Text(text.into()),
                Some(Token::Output(markup)) => Kind::Output(markup::pipeline(markup)),
                Some(Token::Tag { name, markup }) => match self.tag(Tag { offset, name, markup })? {
                    Some(kind) => kind,
                    None => return Ok((body, Some(Tag { offset, name, markup }))),
                },
            };
            body.push(Node { offset, kind });
        }
    }

    fn tag(&mut self, tag: Tag<'a>) -> Result<Option<Kind>> {
        Ok(Some(match tag.name {
            "if" | "unless" => self.conditional(tag)?,
            "case" => self.case(tag)?,
            "for" => Kind::For(self.repetition(tag, &["else"])?),
            "tablerow" => Kind::TableRow(self.repetition(tag, &[])?),
            "capture" => {
                let name = tag.markup.split(is_space).next().unwrap_or("").trim_matches(['"', '\'']);
                self.at(tag, if name.is_empty() { Err("A capture needs a variable's name.".into()) } else { Ok(()) })?;
                Kind::Capture(name.into(), self.only_body(tag)?)
            }
            "ifchanged" => Kind::IfChanged(self.only_body(tag)?),
            "comment" => self.only_body(tag).map(|_| Kind::Text(String::new()))?,
            "raw" => {
                let text = self.tokens.read_raw().filter(|_| tag.markup.is_empty());
                Kind::Raw(text.ok_or_else(|| self.never_closed(tag))?.into())
            }
            "include" | "include_relative" => include(tag),
            name if self.host_tags.contains(&name) => Kind::Foreign { name: name.into(), markup: tag.markup.into() },
            _ => return self.at(tag, lone_tag(tag)),
        }))
    }

    fn never_closed(&self, tag: Tag) -> Error {
        self.error(tag.offset, format!("This “{0}” is never closed with “end{0}”.", tag.name))
    }

    /// Reads a block to its end. It has one part, and another after each divider.
    fn parts(&mut self, open: Tag<'a>, dividers: &[&str]) -> Result<Vec<Part<'a>>> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.error(open.offset, format!("Tags are nested more than {DEEPEST} deep.")));
        }

        let (mut parts, mut tag) = (Vec::new(), open);
        loop {
            let (body, next) = self.body()?;
            parts.push(Part { tag, body });
            tag = next.ok_or_else(|| self.never_closed(open))?;
            if tag.name.strip_prefix("end") == Some(open.name) {
                self.depth -= 1;
                return Ok(parts);
            }
            // A comment lets unknown tags pass, though the blocks within it must still be closed.
            if !dividers.contains(&tag.name) && open.name != "comment" {
                return Err(self.stray(tag, Some(open)));
            }
        }
    }

    fn only_body(&mut self, open: Tag<'a>) -> Result<Body> {
        Ok(self.parts(open, &[])?.swap_remove(0).body)
    }

    /// Like `parts`, for a block that writes not even its spaces if it has nothing else to write.
    fn quiet_parts(&mut self, open: Tag<'a>, dividers: &[&str]) -> Result<Vec<Part<'a>>> {
        let mut parts = self.parts(open, dividers)?;
        if parts.iter().all(|part| is_blank(&part.body)) {
            for part in &mut parts {
                part.body.retain(|node| !matches!(node.kind, Kind::Text(_)));
            }
        }
        Ok(parts)
    }

    fn conditional(&mut self, open: Tag<'a>) -> Result<Kind> {
        let mut branches = Vec::new();
        for Part { tag, body } in self.quiet_parts(open, &["elsif", "else"])? {
            let condition = (tag.name != "else").then(|| markup::condition(tag.markup, tag.name == "unless"));
            branches.push(Branch { offset: tag.offset, condition: self.at(tag, condition.transpose())?, body });
        }
        Ok(Kind::If(branches))
    }

    fn case(&mut self, open: Tag<'a>) -> Result<Kind> {
        let needs_value = |tag: Tag| format!("This “{}” needs a value.", tag.name);
        let subject = self.at(open, markup::first_expression(open.markup).ok_or_else(|| needs_value(open)))?;
        let mut whens = Vec::new();
        for Part { tag, body } in self.quiet_parts(open, &["when", "else"])?.into_iter().skip(1) {
            let values = match tag.name {
                "when" => markup::when_values(tag.markup).map(Some).ok_or_else(|| needs_value(tag)),
                _ if tag.markup.is_empty() => Ok(None),
                _ => Err("In a “case”, an “else” takes no condition.".into()),
            };
            whens.push(When { values: self.at(tag, values)?, body });
        }
        Ok(Kind::Case(subject, whens))
    }

    fn repetition(&mut self, open: Tag<'a>, dividers: &[&str]) -> Result<Box<Loop>> {
        let head = self.at(open, markup::loop_head(open.markup))?;
        let mut bodies = self.quiet_parts(open, dividers)?.into_iter().map(|part| part.body);
        Ok(Loop { head, body: bodies.next().unwrap_or_default(), otherwise: bodies.next().unwrap_or_default() }.into())
    }
}

/// Jekyll reads the markup only when it comes to it, so a faulty include that is never reached stops nothing.
fn include(tag: Tag) -> Kind {
    inclusion(tag).map_or_else(Kind::Fault, |inclusion| Kind::Include(inclusion.into()))
}

fn inclusion(tag: Tag) -> Fallible<Inclusion> {
    let (name, parameters) = markup::inclusion(tag.markup)?;
    let (mut tokens, mut nodes) = (Tokens::new(name, 0), Vec::new());
    while let Some(token) = tokens.read()? {
        let kind = match token {
            Token::Text(text) => Kind::Text(text.into()),
            Token::Output(markup) => Kind::Output(markup::pipeline(markup)),
            Token::Tag { .. } => return Err("The name of an include cannot hold a tag.".into()),
        };
        nodes.push(Node { offset: tag.offset, kind });
    }
    Ok(Inclusion { is_relative: tag.name != "include", name: nodes, parameters })
}

/// None for a name that is not known here.
fn lone_tag(Tag { name, markup, .. }: Tag) -> Fallible<Option<Kind>> {
    Ok(Some(match name {
        "assign" => {
            let (name, value) = markup::assignment(markup).ok_or("This is written as {% assign name = value %}.")?;
            Kind::Assign(name.into(), markup::pipeline(value))
        }
        "cycle" => {
            let (group, values) = markup::cycle(markup).ok_or("A cycle needs values to go through.")?;
            Kind::Cycle { group, values }
        }
        "increment" => Kind::Increment(markup.into()),
        "decrement" => Kind::Decrement(markup.into()),
        "break" => Kind::Break,
        "continue" => Kind::Continue,
        _ => return Ok(None),
    }))
}

fn is_blank(body: &[Node]) -> bool {
    body.iter().all(|node| match &node.kind {
        Kind::Text(text) => text.chars().all(is_space),
        Kind::Raw(text) => text.is_empty(),
        Kind::Assign(..) | Kind::Capture(..) => true,
        Kind::If(branches) => branches.iter().all(|branch| is_blank(&branch.body)),
        Kind::Case(_, whens) => whens.iter().all(|when| is_blank(&when.body)),
        Kind::For(repeated) => is_blank(&repeated.body) && is_blank(&repeated.otherwise),
        Kind::IfChanged(body) => is_blank(body),
        _ => false,
    })
}
