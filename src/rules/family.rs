//! Compound objects: parents and their children.

use super::catalogue::{Entry, Section};
use super::index::{ANSWERS, ASKS, hash};
use super::record::Record;
use super::{Finding, Schema, site};
use crate::base::text::{self, quoted};
use crate::profile::{Kin, Rule, Severity, Site};
use crate::sheet::Row;

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::Parent,
    severity: Severity::Error,
    title: "Parent and child",
    section: Section::Across,
    example: "A `parentid` that names no record",
}];

pub fn family_topic(id: &str) -> u64 {
    hash(("family", text::lowered(id)))
}

/// A parent whose page shows nothing of its children but their small images and titles.
fn is_gallery(schema: &Schema, row: &Row) -> bool {
    schema.profile().site == Some(Site::Csv) && schema.text(row, schema.layout) == "multiple"
}

/// A record answers to its own identifier, and asks for its parent's.
pub fn state_facts(schema: &Schema, row: &Row, mut state: impl FnMut(u64, u64)) {
    if schema.parent.is_none() {
        return;
    }
    let (id, parent) = (schema.text(row, schema.id), schema.text(row, schema.parent));
    if !id.is_empty() {
        state(family_topic(id), hash((id, parent.is_empty(), is_gallery(schema, row))) | 1);
    }
    if !parent.is_empty() {
        state(family_topic(parent), ASKS);
    }
}

pub fn check(record: &mut Record) {
    match record.schema.parent {
        _ if record.schema.id.is_none() => {}
        Some(column) if record.kin == Kin::Child => check_child(record, column),
        _ => check_parent(record),
    }
}

fn finding(message: String) -> Finding {
    Finding::new(Rule::Parent, message)
}

fn check_child(record: &mut Record, parent_column: usize) {
    let schema = record.schema;
    let (id, parent, own) = (record.text(schema.id), record.text(schema.parent), record.row.id);
    let holders = record
        .index
        .about(family_topic(parent), ANSWERS)
        .filter(|fact| fact.row != own)
        .take(50)
        .map(|fact| record.other(fact.row));
    let fault = match holders.max_by_key(|other| schema.text(other, schema.id) == parent) {
        _ if parent == id => finding("A record cannot be its own parent.".into()),
        None => finding(format!(
            "No record has the identifier {}, so this one will not appear on the site.",
            quoted(parent)
        )),
        Some(other) if schema.text(other, schema.id) != parent => {
            let spelling = schema.text(other, schema.id);
            finding(format!("The parent's identifier is spelt {}.", quoted(spelling))).suggest([spelling]).safely()
        }
        Some(other) if schema.kin(other) == Kin::Child => {
            finding("Its parent is itself a child; there can be only one level.".into()).see(other.id)
        }
        Some(other) if is_gallery(schema, other) && record.text(schema.layout) != "image" => {
            return site::want_small_image(
                record,
                "Its parent's page shows the small image, so this one will have no picture.",
            );
        }
        Some(_) => return,
    };
    record.report(parent_column, fault);
}

fn check_parent(record: &mut Record) {
    let schema = record.schema;
    let (id, own) = (record.text(schema.id), record.row.id);
    let kind_column = if schema.profile().site == Some(Site::Csv) {
        schema.layout.or(schema.format)
    } else {
        schema.format.or(schema.layout)
    };
    let Some(column) = kind_column.filter(|_| !id.is_empty()) else { return };
    let topic = schema
        .parent
        .filter(|_| record.may_share_any())
        .map(|_| family_topic(id))
        .filter(|topic| record.may_share(*topic));
    let child = topic.and_then(|topic| record.index.about(topic, ASKS..=ASKS).find(|fact| fact.row != own));
    let declared = matches!(record.text(Some(column)), "compound_object" | "multiple");
    let fault = match child {
        Some(child) if !declared && !schema.collection().layout_shows_children(record.text(Some(column))) => {
            let message = "Other records name this one as their parent, but they will be shown only if it is compound_object or multiple.";
            finding(message.into()).see(child.row).suggest(["compound_object", "multiple"])
        }
        None if declared && schema.profile().site == Some(Site::Gh) => {
            let message = "This is a compound object, but no record names it as its parent, so its page will not load.";
            return record.report(column, finding(message.into()));
        }
        None if declared => finding("This is a compound object, but no record names it as its parent.".into()),
        _ => return,
    };
    record.report(column, fault.graded(Severity::Warning));
}
