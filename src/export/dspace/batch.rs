//! DSpace's batch metadata CSV, which adds items or changes those that it has.

use super::{COLLECTION, Columns, ID, SEPARATOR, Value, add_once, has_title, malformed_target, registry, to_register};
use crate::base::text::{excerpt, regex};
use crate::document::Document;
use crate::export::crosswalk::{Crosswalk, Linked};
use crate::export::csv::line;
use crate::export::format::{Definition, Exporter, Written};
use crate::profile::Field;
use rayon::prelude::*;
use std::borrow::Cow;

/// In the `id` column, this asks for a new item.
const NEW: &str = "+";
/// Where an `id` goes that is not one of DSpace's.
const LOCAL_ID: &str = "dc.identifier.other";

pub const FORMAT: Definition = Definition {
    name: Some("dspace"),
    label: "DSpace batch CSV",
    extension: Some("csv"),
    is_crosswalk: true,
    exporter: |document| Box::new(Batch::new(document)),
};

struct Batch {
    columns: Columns,
    /// The columns that are written.
    names: Vec<String>,
    /// The sheet changes items that DSpace has. No column may be added to it, since a blank cell erases a field.
    is_update: bool,
    has_local_ids: bool,
    /// The profile's handle for new items.
    collection: String,
}

fn is_uuid(id: &str) -> bool {
    id.len() == 36 && regex!("^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$").is_match(id)
}

fn is_local(id: &str) -> bool {
    !id.is_empty() && id != NEW && !is_uuid(id)
}

impl Batch {
    fn new(document: &Document) -> Self {
        let (schema, columns) = (document.schema(), Columns::of(document, |_| true));
        let id_column = columns.named(ID);
        let ids = || document.sheet().records().map(|(_, row)| schema.text(row, id_column));
        let is_update = ids().any(is_uuid);
        let has_local_ids = !is_update && ids().any(is_local);

        // DSpace takes the first column for the id, whatever it is called.
        let mut names = vec![ID.to_owned()];
        if !is_update {
            names.push(COLLECTION.to_owned());
        }
        if has_local_ids {
            names.push(LOCAL_ID.to_owned());
        }
        for name in if is_update { columns.names() } else { columns.names_for_new_items(schema) } {
            add_once(&mut names, name);
        }

        let collection = schema.profile().export.dspace_collection.clone().unwrap_or_default();
        Self { columns, names, is_update, has_local_ids, collection }
    }

    fn lacks(&self, id: &str, values: &[Value]) -> Vec<&'static str> {
        let has_collection = values.iter().any(|value| value.name == COLLECTION);
        let has_column = self.names.iter().any(|name| name == COLLECTION);

        let mut lacks = Vec::new();
        if self.is_update && !is_uuid(id) && id != NEW {
            return vec!["an id that is the item's UUID, or + for a new item"];
        }
        if !is_uuid(id) && !has_title(values) {
            lacks.push("a title");
        }
        if self.is_update && id == NEW && !has_column {
            lacks.push("a collection column for a new item");
        } else if self.is_update && has_column && !has_collection {
            lacks.push("the handle of the item's collection");
        }
        if values.iter().any(|value| value.text.contains('|') && value.text.contains(SEPARATOR)) {
            lacks.push("values without “||” in them");
        }
        lacks
    }

    /// DSpace takes whatever follows `::` for an authority's key.
    fn cut_values(&self, crosswalk: &Crosswalk, index: usize) -> Vec<String> {
        let (schema, row) = (crosswalk.schema(), crosswalk.row(index));
        let is_cut = |value: &&str| value.contains("::") && Linked::read(value).is_none();

        let mut remarks = Vec::new();
        for column in self.columns.all.iter().filter(|column| row.cell(column.index).contains("::")) {
            let cell = row.cell(column.index);
            let value = match column.is_own {
                true => cell.split(SEPARATOR).find(is_cut),
                false => schema.items(schema.bound(column.index), cell).values().find(is_cut),
            };
            if let Some((kept, _)) = value.and_then(|value| value.split_once("::")) {
                remarks.push(format!(
                    "{}, {}: DSpace cuts a value at “::”, and would keep only “{}”. Reword it, or use the Simple Archive Format.",
                    crosswalk.name(index),
                    column.header,
                    excerpt(kept.trim(), 60)
                ));
            }
        }
        remarks.dedup();
        remarks
    }
}

impl Exporter for Batch {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        let record = crosswalk.record(index);
        let id = crosswalk.schema().text(record.row, self.columns.named(ID));
        let mut values =
            if is_uuid(id) { self.columns.values(&record) } else { self.columns.values_of_new_item(&record) };

        values.retain(|value| value.name != ID);
        values.push(Value { name: ID, text: if is_uuid(id) { id } else { NEW } });
        if is_local(id) {
            add_once(&mut values, Value { name: LOCAL_ID, text: id });
        }
        // The profile's collection would move an item that DSpace already has.
        if !is_uuid(id) && !self.collection.is_empty() && values.iter().all(|value| value.name != COLLECTION) {
            values.push(Value { name: COLLECTION, text: &self.collection });
        }

        let lacks = self.lacks(id, &values);
        if !lacks.is_empty() {
            return Err(lacks);
        }
        let cell = |name: &String| {
            let mut texts = values.iter().filter(|value| value.name == name).map(|value| value.text);
            let mut cell = Cow::from(texts.next().unwrap_or(""));
            texts.for_each(|text| cell.to_mut().extend([SEPARATOR, text]));
            cell
        };
        Ok(line(self.names.iter().map(cell)))
    }

    fn opening(&self) -> String {
        line(&self.names)
    }

    fn preview(&self, record: String) -> String {
        self.opening() + &record
    }

    fn maps(&self, field: &Field) -> bool {
        registry::target(field).is_some()
    }

    fn unknown_target<'a>(&self, field: &'a Field) -> Option<&'a str> {
        malformed_target(field)
    }

    fn passes_on(&self, name: &str) -> bool {
        self.columns.own(name.trim()).is_some()
    }

    fn remark(&self) -> Option<&'static str> {
        self.has_local_ids.then_some(
            "The id column does not hold DSpace's UUIDs, so each record is a new item, with its id in dc.identifier.other.",
        )
    }

    fn warnings(&self, crosswalk: &Crosswalk, rows: &[usize]) -> Vec<String> {
        let mut warnings = Vec::from_iter(to_register(&self.names));

        let handles = self.columns.named(COLLECTION);
        let is_homeless = |index: &usize| crosswalk.schema().text(crosswalk.row(*index), handles).is_empty();
        if !self.is_update && self.collection.is_empty() && rows.iter().any(is_homeless) {
            let advice = "The collection column is blank. Fill in its handle, or set dspace_collection in the profile.";
            warnings.push(advice.to_owned());
        }

        warnings.par_extend(rows.par_iter().flat_map_iter(|index| self.cut_values(crosswalk, *index)));
        warnings
    }
}
