//! Works out expressions, filters and conditions.

use super::Renderer;
use crate::liquid::error::Fallible;
use crate::liquid::filters::{self, Call};
use crate::liquid::number::{Number, leading_integer};
use crate::liquid::syntax::{Condition, Expression, Filter, Joint, Key, Pipeline, Test};
use crate::liquid::value::Value;
use std::cmp::Ordering;

impl Renderer<'_> {
    pub(super) fn evaluate(&self, expression: &Expression) -> Fallible<Value> {
        match expression {
            Expression::Literal(value) => Ok(value.clone()),
            Expression::Empty | Expression::Blank => Ok("".into()),
            Expression::Range(ends) => Ok(Value::Range(self.range_end(&ends[0])?, self.range_end(&ends[1])?)),
            Expression::Path(keys) => self.follow(keys),
        }
    }

    fn range_end(&self, end: &Expression) -> Fallible<i64> {
        match self.evaluate(end)? {
            Value::Text(text) => Ok(leading_integer(&text)),
            Value::Integer(number) => Ok(number),
            value @ (Value::Nil | Value::Float(_)) => Ok(Number::of(&value).float() as i64),
            _ => Err("A range must run from one number to another.".into()),
        }
    }

    /// Whatever is not there is nil.
    fn follow(&self, keys: &[Key]) -> Fallible<Value> {
        let mut found = None;
        for key in keys {
            let (name, is_dotted) = match key {
                Key::Name(name) => (name, true),
                Key::Bracketed(expression) => (&self.evaluate(expression)?, false),
            };
            let next = match (&found, name) {
                (None, Value::Text(name)) => self.variables.get(name).or_else(|| self.host.variable(name)),
                (None, _) => None,
                (Some(value), _) => Value::at(value, name).or_else(|| is_dotted.then(|| built_in(value, name))?),
            };
            found = Some(next.unwrap_or_default());
        }
        Ok(found.unwrap_or_default())
    }

    pub(super) fn pipeline(&mut self, Pipeline { input, filters }: &Pipeline) -> Fallible<Value> {
        filters.iter().try_fold(self.evaluate(input)?, |value, filter| self.filter(value, filter))
    }

    /// An unknown filter passes its input through.
    fn filter(&mut self, input: Value, Filter { name, arguments, named }: &Filter) -> Fallible<Value> {
        let mut arguments = arguments.iter().map(|argument| self.evaluate(argument)).collect::<Fallible<Vec<_>>>()?;
        if !named.is_empty() {
            arguments.push(self.evaluate_named(named)?);
        }

        let call = Call { input: &input, arguments: &arguments, budget: &self.budget };
        let result = self.host.filter(name, &input, &arguments).or_else(|| filters::apply(name, &call));
        let Some(result) = result else { return Ok(input) };
        let value = result.map_err(|cause| format!("In the filter “{name}”: {cause}"))?;
        self.budget.spend(1 + work_of(&input))?;
        self.budget.spend_on(&value)?;
        Ok(value)
    }

    /// Grouping from the right is the same as stopping at the first test that decides.
    pub(super) fn holds(&mut self, Condition { tests, is_negated }: &Condition) -> Fallible<bool> {
        let mut holds = false;
        for (test, joint) in tests {
            holds = self.passes(test)?;
            if *joint == if holds { Joint::Or } else { Joint::And } {
                break;
            }
        }
        Ok(holds != *is_negated)
    }

    fn passes(&mut self, Test { left, comparison }: &Test) -> Fallible<bool> {
        let Some((operator, right)) = comparison else { return Ok(self.evaluate(left)?.is_true()) };
        let is_wanted = match operator.as_str() {
            "==" => return self.are_equal(left, right),
            "!=" | "<>" => return Ok(!self.are_equal(left, right)?),
            "contains" => {
                let whole = self.evaluate(left)?;
                self.budget.spend(work_of(&whole))?;
                return Ok(whole.contains(&self.evaluate(right)?));
            }
            "<" => Ordering::is_lt,
            "<=" => Ordering::is_le,
            ">" => Ordering::is_gt,
            ">=" => Ordering::is_ge,
            _ => return Err(format!("“{operator}” is not a way to compare. Use ==, !=, <, >, <=, >= or contains.")),
        };
        if [left, right].iter().any(|side| matches!(side, Expression::Empty | Expression::Blank)) {
            return Ok(false);
        }
        Ok(self.evaluate(left)?.compare(&self.evaluate(right)?)?.is_some_and(is_wanted))
    }

    pub(super) fn are_equal(&mut self, left: &Expression, right: &Expression) -> Fallible<bool> {
        Ok(match (left, right) {
            // It asks for a method that only Rails gives to Ruby, so in Jekyll nothing equals `blank`.
            (Expression::Blank, _) | (_, Expression::Blank) | (Expression::Empty, Expression::Empty) => false,
            (Expression::Empty, other) | (other, Expression::Empty) => self.evaluate(other)?.is_empty(),
            _ => {
                let left = self.evaluate(left)?;
                self.budget.spend(work_of(&left))?;
                left == self.evaluate(right)?
            }
        })
    }
}

fn built_in(value: &Value, name: &Value) -> Option<Value> {
    match &*name.text() {
        "size" => value.size().map(Value::Integer),
        "first" => value.first(),
        "last" => value.last(),
        _ => None,
    }
}

/// The steps that looking through a value stands for, so that the clock is read soon after a long one.
fn work_of(value: &Value) -> u64 {
    match value {
        Value::Text(text) => text.len() as u64 / 4096,
        Value::List(items) => items.len() as u64 / 64,
        Value::Range(..) => value.size().unwrap_or(0) as u64 / 64,
        _ => 0,
    }
}
