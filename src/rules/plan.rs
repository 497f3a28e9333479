//! Which fields each stage of checking concerns. It is worked out once, so that no record need ask every field.

use super::schema::Bound;
use crate::profile::{Field, Syntax};

/// Each list of fields holds indexes into the schema's, and only those of fields that have a column.
#[derive(Default)]
pub struct Plan {
    pub placed: Vec<usize>,
    /// Held against other fields of the same record.
    pub related: Vec<usize>,
    /// Held against other records, or against the name that they are made from.
    pub compared: Vec<usize>,
    /// The columns whose values are terms that ought to be spelt alike.
    pub term_columns: Vec<usize>,
}

impl Plan {
    pub fn new(fields: &[Bound], id: Option<usize>) -> Self {
        let mut plan = Self::default();
        for (index, bound) in fields.iter().enumerate().filter(|(_, bound)| !bound.columns.is_empty()) {
            let in_any_case = |test: fn(&Field) -> bool| bound.specs().any(|spec| test(&spec.field));
            plan.placed.push(index);
            if in_any_case(is_related) {
                plan.related.push(index);
            }
            if in_any_case(is_compared) || id == Some(bound.columns[0]) {
                plan.compared.push(index);
            }
            if holds_terms(bound) {
                plan.term_columns.extend(&bound.columns);
            }
        }
        plan
    }
}

fn is_related(field: &Field) -> bool {
    field.pairs_with.is_some()
        || field.must_follow_template
        || !field.agrees.is_empty()
        || field.mentions.is_some()
        || field.excludes.is_some()
}

fn is_compared(field: &Field) -> bool {
    field.unique || field.identifies.is_some() || field.named_after.is_some()
}

fn holds_terms(bound: &Bound) -> bool {
    let field = &bound.base.field;
    let named = matches!(field.syntax, Syntax::Name | Syntax::InvertedName | Syntax::Place | Syntax::TownAndState);
    (named || field.repeats() && field.syntax == Syntax::Text) && !bound.base.is_closed()
}
