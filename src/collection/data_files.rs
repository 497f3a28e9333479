//! The other files in `_data`. Jekyll parses every one, and stops at the first that it cannot.

use super::config::yaml;
use super::listing::files_under;
use crate::base::{disk, paths};
use crate::sheet::{Charset, ReadOptions, Sheet};
use std::path::Path;

/// Larger files are taken on trust, so that they do not slow the check of another sheet.
const MOST_BYTES: u64 = 20_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataFault {
    /// From the site's folder.
    pub file: String,
    pub kind: DataFaultKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataFaultKind {
    /// Jekyll stops, for this reason.
    Unreadable(String),
    /// Placard stops, for this reason, though Jekyll may not.
    BeyondLimit(String),
    /// A `config-*.csv` whose first column is hidden by a byte-order mark.
    ByteOrderMark,
    /// A `config-*.csv` that is read as one column.
    Semicolons,
}

/// Leaves out `own`, the sheet that is being checked.
pub fn faults(root: &Path, own: Option<&Path>) -> Vec<DataFault> {
    let mut faults = Vec::new();
    for path in files_under(&root.join("_data"), |_| true) {
        if own.is_some_and(|own| disk::same_file(own, &path)) {
            continue;
        }
        let kind = match path.extension().and_then(|extension| extension.to_str()) {
            Some("csv") => table_fault(&path, b','),
            Some("tsv") => table_fault(&path, b'\t'),
            Some("json") if is_json(&path) => None,
            // Jekyll reads JSON as YAML, which allows more.
            Some("yml" | "yaml" | "json") => yaml::read(&path).fault,
            _ => None,
        };
        let file = super::slashed(path.strip_prefix(root).unwrap_or(&path));
        faults.extend(kind.map(|kind| DataFault { file, kind }));
    }
    faults
}

fn is_json(path: &Path) -> bool {
    disk::read(path, MOST_BYTES).is_ok_and(|bytes| serde_json::from_slice::<serde::de::IgnoredAny>(&bytes).is_ok())
}

fn table_fault(path: &Path, delimiter: u8) -> Option<DataFaultKind> {
    let bytes = disk::read(path, MOST_BYTES).ok()?;
    let is_quote_after_mark = bytes.starts_with(b"\xEF\xBB\xBF\"");
    let sheet = Sheet::parse(bytes, &ReadOptions { delimiter: Some(delimiter), ..ReadOptions::default() }).ok()?;
    let unreadable = |cause: String| Some(DataFaultKind::Unreadable(cause));
    let is_settings = paths::file_name(path).starts_with("config-");

    if sheet.form().charset != Charset::Utf8 {
        unreadable(format!("it is in {} rather than UTF-8", sheet.form().charset.label()))
    } else if let Some(index) = sheet.rows().iter().position(|row| row.has_stray_quote()) {
        unreadable(format!("row {} has a stray quotation mark", index + 1))
    } else if sheet.has_mixed_line_ends() {
        unreadable("it mixes two kinds of line end".into())
    } else if is_settings && sheet.form().bom {
        Some(DataFaultKind::ByteOrderMark)
    } else if is_quote_after_mark {
        unreadable("it begins with a byte-order mark (BOM) and a quotation mark".into())
    } else {
        (is_settings && sheet.header().cell(0).contains(';')).then_some(DataFaultKind::Semicolons)
    }
}
