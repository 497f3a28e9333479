//! One JSON object a record, header to cell, both exactly as in the file.

use super::crosswalk::Crosswalk;
use super::format::{Definition, Exporter, Written};
use crate::document::Document;
use serde::Serializer;

pub const FORMAT: Definition = Definition {
    name: Some("json"),
    label: "JSON",
    extension: Some("json"),
    is_crosswalk: false,
    exporter: |document| Box::new(Json::new(document)),
};

struct Json {
    /// The columns that are written, each with its key.
    columns: Vec<(usize, String)>,
}

impl Json {
    fn new(document: &Document) -> Self {
        let sheet = document.sheet();
        let names = sheet.column_names();
        Self { columns: sheet.used_columns().into_iter().map(|column| (column, names[column].clone())).collect() }
    }
}

impl Exporter for Json {
    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        let row = crosswalk.row(index);
        let mut line = b"\n".to_vec();
        serde_json::Serializer::new(&mut line)
            .collect_map(self.columns.iter().map(|(column, name)| (name, row.cell(*column))))
            .expect("text can always be written to memory");
        Ok(String::from_utf8(line).expect("JSON is UTF-8"))
    }

    fn opening(&self) -> String {
        "[".to_owned()
    }

    fn separator(&self) -> &'static str {
        ","
    }

    fn closing(&self) -> &'static str {
        "\n]\n"
    }

    fn preview(&self, record: String) -> String {
        super::csv::unfolded(&format!("{}{record}{}", self.opening(), self.closing()))
    }

    fn can_lack(&self) -> bool {
        false
    }
}
