//! A parsed template.

use super::error::Place;
use super::value::Value;
use std::sync::Arc;

pub struct Template {
    pub(super) file: String,
    pub(super) source: String,
    pub(super) body: Body,
}

impl Template {
    pub(super) fn place(&self, offset: usize) -> Place {
        Place::of(&self.file, &self.source, offset)
    }
}

pub type Body = Vec<Node>;

pub struct Node {
    /// Where it starts in the source, in bytes.
    pub offset: usize,
    pub kind: Kind,
}

pub enum Kind {
    Text(String),
    Raw(String),
    Output(Pipeline),
    Assign(Arc<str>, Pipeline),
    Capture(Arc<str>, Body),
    /// The first branch that holds is rendered. `unless` is an `if` with its first condition negated.
    If(Vec<Branch>),
    Case(Expression, Vec<When>),
    For(Box<Loop>),
    TableRow(Box<Loop>),
    Break,
    Continue,
    Cycle {
        group: Expression,
        values: Vec<Expression>,
    },
    Increment(Arc<str>),
    Decrement(Arc<str>),
    IfChanged(Body),
    Include(Box<Inclusion>),
    /// A tag that the host renders.
    Foreign {
        name: String,
        markup: String,
    },
    /// A fault that stops the rendering only if it is reached.
    Fault(String),
}

pub struct Branch {
    pub offset: usize,
    /// None for `else`.
    pub condition: Option<Condition>,
    pub body: Body,
}

pub struct When {
    /// None for `else`.
    pub values: Option<Vec<Expression>>,
    pub body: Body,
}

pub struct Loop {
    pub head: LoopHead,
    pub body: Body,
    pub otherwise: Body,
}

pub struct LoopHead {
    pub variable: Arc<str>,
    pub collection: Expression,
    /// The variable and the collection as written, by which `offset: continue` finds an earlier loop.
    pub name: Arc<str>,
    pub is_reversed: bool,
    pub limit: Option<Expression>,
    pub offset: Option<Offset>,
    pub columns: Option<Expression>,
}

pub enum Offset {
    Continue,
    At(Expression),
}

/// Jekyll's `include`, which is not Liquid's own.
pub struct Inclusion {
    pub is_relative: bool,
    /// The file's name, which may be made with `{{ }}`.
    pub name: Body,
    pub parameters: Vec<(Arc<str>, Expression)>,
}

/// A value and the filters that it goes through.
pub struct Pipeline {
    pub input: Expression,
    pub filters: Vec<Filter>,
}

pub struct Filter {
    pub name: String,
    pub arguments: Vec<Expression>,
    pub named: Vec<(Arc<str>, Expression)>,
}

pub enum Expression {
    Literal(Value),
    Empty,
    Blank,
    Range(Box<[Expression; 2]>),
    /// The first key is the variable's name.
    Path(Vec<Key>),
}

pub enum Key {
    /// After a dot, where `size`, `first` and `last` have a meaning of their own.
    Name(Value),
    Bracketed(Expression),
}

/// Comparisons, each with the word that joins it to the rest. They group from the right.
pub struct Condition {
    pub tests: Vec<(Test, Joint)>,
    pub is_negated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    And,
    Or,
    End,
}

pub struct Test {
    pub left: Expression,
    /// The operator is kept as written, since an unknown one is a fault only if it is reached.
    pub comparison: Option<(String, Expression)>,
}
