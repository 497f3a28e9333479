//! Markup that is well formed. Each function returns None for any that is not.

use super::keyword;
use crate::liquid::limits::DEEPEST;
use crate::liquid::syntax::{Expression, Filter, Joint, Key, LoopHead, Pipeline, Test};
use crate::liquid::tokens::{is_space, is_word};
use crate::liquid::value::Value;

/// Each comes before any that it begins with.
const OPERATORS: [&str; 7] = ["==", "!=", "<>", "<=", ">=", "<", ">"];

pub fn pipeline(markup: &str) -> Option<Pipeline> {
    let mut reader = Reader::of(markup);
    let (input, mut filters) = (reader.expression()?, Vec::new());
    while reader.take("|") {
        filters.push(reader.filter()?);
    }
    reader.is_done().then_some(Pipeline { input, filters })
}

pub fn tests(markup: &str) -> Option<Vec<(Test, Joint)>> {
    let (mut reader, mut tests) = (Reader::of(markup), Vec::new());
    loop {
        let test = reader.test()?;
        if reader.is_done() {
            tests.push((test, Joint::End));
            return Some(tests);
        }
        match reader.name()? {
            "and" => tests.push((test, Joint::And)),
            "or" => tests.push((test, Joint::Or)),
            _ => return None,
        }
    }
}

pub fn loop_head(markup: &str) -> Option<LoopHead> {
    let mut reader = Reader::of(markup);
    let variable = reader.name()?;
    let (collection, as_written) = reader.take_word("in").then(|| reader.expression_as_written())??;
    let mut head = LoopHead::new(variable, collection, as_written, reader.take_word("reversed"));
    while !reader.is_done() {
        let option = reader.label()?;
        let (value, as_written) = reader.expression_as_written()?;
        head.set(option, value, as_written);
    }
    Some(head)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    /// It never starts with space.
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn of(markup: &'a str) -> Self {
        Self { rest: markup.trim_start_matches(is_space), depth: 0 }
    }

    fn is_done(self) -> bool {
        self.rest.is_empty()
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(is_space);
        taken
    }

    fn take(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign) && !self.advance(sign.len()).is_empty()
    }

    /// Moves on only if `read` finds what it wants.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.attempt(|ahead| ahead.name().filter(|name| *name == word)).is_some()
    }

    /// A name and its colon.
    fn label(&mut self) -> Option<&'a str> {
        self.attempt(|ahead| ahead.name().filter(|_| ahead.take(":")))
    }

    fn name(&mut self) -> Option<&'a str> {
        self.rest.chars().next().filter(|first| is_word(*first) && !first.is_ascii_digit())?;
        let after = self.rest.trim_start_matches(|letter| is_word(letter) || letter == '-');
        Some(self.advance(self.rest.len() - after.strip_prefix('?').unwrap_or(after).len()))
    }

    fn filter(&mut self) -> Option<Filter> {
        let mut filter = Filter { name: self.name()?.into(), arguments: Vec::new(), named: Vec::new() };
        let mut has_more = self.take(":");
        while has_more {
            match self.label() {
                Some(label) => filter.named.push((label.into(), self.expression()?)),
                None => filter.arguments.push(self.expression()?),
            }
            has_more = self.take(",");
        }
        Some(filter)
    }

    fn test(&mut self) -> Option<Test> {
        let left = self.expression()?;
        let operator = OPERATORS.into_iter().find(|operator| self.take(operator));
        let comparison = match operator.or_else(|| self.take_word("contains").then_some("contains")) {
            Some(operator) => Some((operator.into(), self.expression()?)),
            None => None,
        };
        Some(Test { left, comparison })
    }

    fn expression_as_written(&mut self) -> Option<(Expression, &'a str)> {
        let before = self.rest;
        Some((self.expression()?, before[..before.len() - self.rest.len()].trim_end()))
    }

    fn expression(&mut self) -> Option<Expression> {
        self.depth += 1;
        let expression = match self.rest.chars().next().filter(|_| self.depth < DEEPEST)? {
            quote @ ('"' | '\'') => {
                let quoted = self.advance(self.rest[1..].find(quote)? + 2);
                Expression::Literal(quoted[1..quoted.len() - 1].into())
            }
            '-' | '0'..='9' => Expression::Literal(self.number()?),
            '(' => self.range()?,
            _ => self.path()?,
        };
        self.depth -= 1;
        Some(expression)
    }

    fn number(&mut self) -> Option<Value> {
        let is_digit = |letter: char| letter.is_ascii_digit();
        let after = self.rest.strip_prefix('-').unwrap_or(self.rest).trim_start_matches(is_digit);
        let fraction = after.strip_prefix('.').filter(|fraction| fraction.starts_with(is_digit));
        let after = fraction.map_or(after, |fraction| fraction.trim_start_matches(is_digit));
        let number = self.advance(self.rest.len() - after.len());
        number.parse().map(Value::Integer).or_else(|_| number.parse().map(Value::Float)).ok()
    }

    fn range(&mut self) -> Option<Expression> {
        let first = self.take("(").then(|| self.expression())??;
        let last = self.take("..").then(|| self.expression())??;
        self.take(")").then(|| Expression::Range([first, last].into()))
    }

    fn path(&mut self) -> Option<Expression> {
        let (name, mut keys) = (self.name(), Vec::new());
        keys.extend(name.map(|name| Key::Name(name.into())));
        loop {
            if self.take("[") {
                keys.push(Key::Bracketed(self.expression()?));
                self.take("]").then_some(())?;
            } else if !keys.is_empty() && !self.rest.starts_with("..") && self.take(".") {
                keys.push(Key::Name(self.name()?.into()));
            } else {
                break;
            }
        }
        let keyword = name.filter(|_| keys.len() == 1).and_then(keyword);
        keyword.or_else(|| (!keys.is_empty()).then_some(Expression::Path(keys)))
    }
}
