//! What is written inside a tag. Like Jekyll, this tries the strict grammar, and then makes what it can of the rest.

mod include;
mod lax;
mod strict;

pub use include::inclusion;
pub use lax::{assignment, cycle, first_expression, when_values};

use super::error::Fallible;
use super::syntax::{Condition, Expression, LoopHead, Offset, Pipeline};
use super::value::Value;

pub fn pipeline(markup: &str) -> Pipeline {
    strict::pipeline(markup).unwrap_or_else(|| lax::pipeline(markup))
}

pub fn condition(markup: &str, is_negated: bool) -> Fallible<Condition> {
    let tests = strict::tests(markup).or_else(|| lax::tests(markup));
    Ok(Condition { tests: tests.ok_or("This needs a condition, as in {% if page.title %}.")?, is_negated })
}

pub fn loop_head(markup: &str) -> Fallible<LoopHead> {
    let head = strict::loop_head(markup).or_else(|| lax::loop_head(markup));
    Ok(head.ok_or("A loop is written as in {% for item in items %}.")?)
}

fn keyword(word: &str) -> Option<Expression> {
    Some(match word {
        "" | "nil" | "null" => Expression::Literal(Value::Nil),
        "true" | "false" => Expression::Literal(Value::Bool(word == "true")),
        "empty" => Expression::Empty,
        "blank" => Expression::Blank,
        _ => return None,
    })
}

impl LoopHead {
    fn new(variable: &str, collection: Expression, as_written: &str, is_reversed: bool) -> Self {
        let name = format!("{variable}-{as_written}").into();
        Self { variable: variable.into(), collection, name, is_reversed, limit: None, offset: None, columns: None }
    }

    fn set(&mut self, option: &str, value: Expression, as_written: &str) {
        match option {
            "limit" => self.limit = Some(value),
            "offset" if as_written == "continue" => self.offset = Some(Offset::Continue),
            "offset" => self.offset = Some(Offset::At(value)),
            "cols" => self.columns = Some(value),
            _ => {}
        }
    }
}
