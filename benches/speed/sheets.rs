//! The large sheets that are not the generator's own.

use crate::Bench;
use serde_json::json;
use std::path::Path;

pub const REAL: &str = "real.csv";
pub const REAL_SCHEMA: &str = "real.schema.json";
/// The generated sheet, in a site with the address and the names that every export needs.
pub const SITE: &str = "site";

/// A real catalogue of 9,809 libraries, repeated to 100,000 rows with fresh identifiers.
pub fn write_real(bench: &Bench, shared: &Path) {
    let mut reader = csv::Reader::from_path(shared.join("sheets/pulibrary.csv")).unwrap();
    let headers = reader.headers().unwrap().clone();
    let records: Vec<_> = reader.records().map(Result::unwrap).collect();

    let mut writer = csv::Writer::from_path(bench.path(REAL)).unwrap();
    writer.write_record(&headers).unwrap();
    for (number, record) in records.iter().cycle().take(100_000).enumerate() {
        let id = format!("rec{number}");
        let cells = headers.iter().zip(record).map(|(header, cell)| if header == "objectid" { &id } else { cell });
        writer.write_record(cells).unwrap();
    }

    // The part of the CollectionBuilder profile that a Table Schema can say.
    let constraints = |name: &str| match name {
        "objectid" => json!({"required": true, "unique": true, "pattern": "[a-z0-9_-]+"}),
        "title" => json!({"required": true}),
        "object_location" | "image_small" | "image_thumb" => json!({"pattern": "(https?:/)?/.+"}),
        _ => json!({}),
    };
    let field = |name| json!({"name": name, "type": "string", "constraints": constraints(name)});
    let schema = json!({"fields": headers.iter().map(field).collect::<Vec<_>>()});
    std::fs::write(bench.path(REAL_SCHEMA), schema.to_string()).unwrap();
}

pub fn write_site(bench: &Bench) {
    let site = bench.path(SITE);
    let config =
        "url: https://example.org\nbaseurl: /hcidepot\ntitle: Posters\norganization-name: A library\nmetadata: large\n";
    std::fs::create_dir_all(site.join("_data")).unwrap();
    std::fs::write(site.join("_config.yml"), config).unwrap();
    std::fs::hard_link(bench.path("100000/large.csv"), site.join("_data/large.csv")).unwrap();
}
