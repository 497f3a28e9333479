//! Runs a template's nodes.

mod evaluate;
mod loops;
mod variables;

use super::error::{Error, Fallible};
use super::limits::{Budget, DEEPEST, Limits};
use super::syntax::{Branch, Expression, Inclusion, Kind, Node, Pipeline, Template, When};
use super::value::{Map, Value};
use foldhash::HashMap;
use std::sync::Arc;
use variables::Variables;

/// All that a template can reach beyond its own text.
pub trait Host {
    /// A variable that the template has not set.
    fn variable(&self, name: &str) -> Option<Value>;

    /// The name is the template's own, so it may point anywhere. The host decides what can be read.
    fn include(&self, name: &str, is_relative: bool) -> Include;

    /// Asked before the standard filters. Named arguments come last, as one map.
    fn filter(&self, _name: &str, _input: &Value, _arguments: &[Value]) -> Option<Fallible<Value>> {
        None
    }

    /// One of the tags that were named to [`Template::parse`].
    fn tag(&self, name: &str, _markup: &str) -> Fallible<String> {
        Err(format!("There is no tag called “{name}”."))
    }
}

/// The answer to an include.
pub enum Include {
    Found(Arc<Template>),
    /// Why it was not read.
    Refused(String),
    Faulty(Error),
}

pub fn render(template: &Template, host: &dyn Host, limits: Limits) -> Result<String, Error> {
    let mut renderer = Renderer {
        host,
        budget: Budget::new(limits),
        variables: Variables::default(),
        cycles: HashMap::default(),
        loop_ends: HashMap::default(),
        last_changed: None,
        depth: 0,
        out: String::new(),
    };
    renderer.body(template, &template.body).map_err(|fault| fault.placed(template, 0))?;
    Ok(renderer.out)
}

/// What comes after a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Next,
    Break,
    Continue,
}

/// A fault takes the place of the innermost node that it passes through.
enum Fault {
    Unplaced(String),
    Placed(Box<Error>),
}

impl Fault {
    fn placed(self, template: &Template, offset: usize) -> Error {
        match self {
            Self::Unplaced(message) => Error::new(message, template.place(offset)),
            Self::Placed(error) => *error,
        }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::Unplaced(message)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Placed(error.into())
    }
}

type Outcome = Result<Flow, Fault>;

struct Renderer<'a> {
    host: &'a dyn Host,
    budget: Budget,
    variables: Variables,
    /// Each group's next turn.
    cycles: HashMap<String, usize>,
    /// Where each loop stopped, for `offset: continue`.
    loop_ends: HashMap<Arc<str>, i64>,
    last_changed: Option<String>,
    depth: usize,
    /// What is being captured is written here too, and then cut off, so that it counts towards the limit.
    out: String,
}

impl Renderer<'_> {
    fn body(&mut self, template: &Template, body: &[Node]) -> Outcome {
        if self.depth > DEEPEST {
            let cause = format!("Tags and includes are nested more than {DEEPEST} deep. A file may include itself.");
            return Err(cause.into());
        }
        self.budget.spend(1)?;

        self.depth += 1;
        let mut flow = Flow::Next;
        for node in body {
            flow = self.node(template, node).map_err(|fault| fault.placed(template, node.offset))?;
            if flow != Flow::Next {
                break;
            }
        }
        self.depth -= 1;
        Ok(flow)
    }

    fn node(&mut self, template: &Template, node: &Node) -> Outcome {
        self.budget.spend(1)?;
        match &node.kind {
            Kind::Text(text) | Kind::Raw(text) => self.write(text)?,
            Kind::Output(pipeline) => self.output(pipeline)?,
            Kind::Assign(name, pipeline) => self.assign(name, pipeline)?,
            Kind::Capture(name, body) => return self.capture(template, name, body),
            Kind::If(branches) => return self.conditional(template, branches),
            Kind::Case(subject, whens) => return self.case(template, subject, whens),
            Kind::For(repeated) => return self.repeat(template, repeated),
            Kind::TableRow(repeated) => return self.table(template, repeated),
            Kind::Break => return Ok(Flow::Break),
            Kind::Continue => return Ok(Flow::Continue),
            Kind::Cycle { group, values } => self.cycle(group, values)?,
            Kind::Increment(name) => self.count(name, 1)?,
            Kind::Decrement(name) => self.count(name, -1)?,
            Kind::IfChanged(body) => return self.if_changed(template, body),
            Kind::Include(inclusion) => return self.include(template, inclusion, node.offset),
            Kind::Foreign { name, markup } => self.write(&self.host.tag(name, markup)?)?,
            Kind::Fault(message) => return Err(message.clone().into()),
        }
        Ok(Flow::Next)
    }

    fn write(&mut self, text: &str) -> Fallible<()> {
        self.out.push_str(text);
        self.budget.room_for(self.out.len())
    }

    fn write_value(&mut self, value: &Value) -> Fallible<()> {
        self.budget.spend_on(value)?;
        value.write(&mut self.out);
        self.budget.room_for(self.out.len())
    }

    fn output(&mut self, pipeline: &Pipeline) -> Fallible<()> {
        let value = self.pipeline(pipeline)?;
        self.write_value(&value)
    }

    fn assign(&mut self, name: &Arc<str>, pipeline: &Pipeline) -> Fallible<()> {
        let value = self.pipeline(pipeline)?;
        // Without a filter nothing new was made, and a long list need not be measured.
        let bytes = if pipeline.filters.is_empty() { 0 } else { value.bytes() };
        self.variables.assign(name, value, bytes);
        self.budget.room_for(self.variables.bytes())
    }

    fn written_by(&mut self, template: &Template, body: &[Node]) -> Result<(String, Flow), Fault> {
        let start = self.out.len();
        let flow = self.body(template, body)?;
        Ok((self.out.split_off(start), flow))
    }

    fn capture(&mut self, template: &Template, name: &Arc<str>, body: &[Node]) -> Outcome {
        let (text, flow) = self.written_by(template, body)?;
        self.variables.assign(name, text.as_str().into(), text.len());
        self.budget.room_for(self.variables.bytes())?;
        Ok(flow)
    }

    fn if_changed(&mut self, template: &Template, body: &[Node]) -> Outcome {
        let (text, flow) = self.written_by(template, body)?;
        if self.last_changed.as_ref() != Some(&text) {
            self.write(&text)?;
            self.last_changed = Some(text);
        }
        Ok(flow)
    }

    fn conditional(&mut self, template: &Template, branches: &[Branch]) -> Outcome {
        for Branch { offset, condition, body } in branches {
            let holds = condition.as_ref().map_or(Ok(true), |condition| self.holds(condition));
            if holds.map_err(|message| Error::new(message, template.place(*offset)))? {
                return self.body(template, body);
            }
        }
        Ok(Flow::Next)
    }

    /// Every value that matches has its turn, and an `else` looks only at those before it.
    fn case(&mut self, template: &Template, subject: &Expression, whens: &[When]) -> Outcome {
        let mut has_matched = false;
        for When { values, body } in whens {
            let mut turns = usize::from(values.is_none() && !has_matched);
            for value in values.iter().flatten() {
                turns += usize::from(self.are_equal(subject, value)?);
            }
            has_matched |= values.is_some() && turns > 0;
            for _ in 0..turns {
                let flow = self.body(template, body)?;
                if flow != Flow::Next {
                    return Ok(flow);
                }
            }
        }
        Ok(Flow::Next)
    }

    fn cycle(&mut self, group: &Expression, values: &[Expression]) -> Fallible<()> {
        let group = format!("{:.200}", format!("{:?}", self.evaluate(group)?));
        let next = self.cycles.entry(group).or_default();
        let turn = std::mem::replace(next, if *next + 1 < values.len() { *next + 1 } else { 0 });
        let value = values.get(turn).map_or(Ok(Value::Nil), |value| self.evaluate(value))?;
        self.write_value(&value)
    }

    /// A counter is written before it goes up, and after it goes down.
    fn count(&mut self, name: &Arc<str>, step: i64) -> Fallible<()> {
        let before = self.variables.count(name, step);
        self.write_value(&Value::Integer(before.min(before + step)))
    }

    fn include(&mut self, template: &Template, inclusion: &Inclusion, offset: usize) -> Outcome {
        let (name, _) = self.written_by(template, &inclusion.name)?;
        let from_here = |mut error: Error| {
            error.included_from.push(template.place(offset));
            Fault::from(error)
        };
        let included = match self.host.include(&name, inclusion.is_relative) {
            Include::Found(included) => included,
            Include::Refused(cause) => return Err(cause.into()),
            Include::Faulty(error) => return Err(from_here(error)),
        };

        // With no parameters of its own, an include sees those of the one that it is in.
        let mark = self.variables.mark();
        if !inclusion.parameters.is_empty() {
            let parameters = self.evaluate_named(&inclusion.parameters)?;
            self.variables.bind("include".into(), parameters);
        }
        let flow = self.body(&included, &included.body).map_err(|fault| from_here(fault.placed(&included, 0)))?;
        self.variables.unbind_to(mark);
        Ok(flow)
    }

    fn evaluate_named(&self, named: &[(Arc<str>, Expression)]) -> Fallible<Value> {
        let entries = named.iter().map(|(name, value)| Ok((name.clone(), self.evaluate(value)?)));
        entries.collect::<Fallible<Map>>().map(Value::from)
    }
}
