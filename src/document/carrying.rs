//! What a new record takes from the record above it.

use crate::rules::Schema;
use crate::sheet::{Row, Sheet};

pub fn record_above<'a>(sheet: &'a Sheet, schema: &Schema, index: usize) -> Option<&'a Row> {
    let above = &sheet.rows()[sheet.body().start..index];
    above.iter().rfind(|row| !row.is_blank() && !schema.is_unused(row))
}

/// What a group must agree in is that group's own, so it is not carried to the next.
pub fn carries(schema: &Schema, column: usize) -> bool {
    let (field, groups) = (schema.field(column), &schema.profile().groups);
    field.carry && !groups.iter().any(|group| group.shared_fields().any(|name| *name == field.name))
}
