//! From the path a user gives to the sheet that they mean.

use super::config::{self, Config};
use crate::base::failure::{Doing, Result, fail};
use crate::base::{disk, paths, text};
use std::io::Read;
use std::path::{Path, PathBuf};

pub enum Located {
    Sheet(PathBuf),
    /// A folder that names no one sheet.
    Choice(Vec<PathBuf>),
}

pub fn is_sheet(path: &Path) -> bool {
    matches!(paths::extension(path).as_str(), "csv" | "tsv") || crate::sheet::workbook::is_workbook(path)
}

fn sheets_in(folder: &Path) -> Vec<PathBuf> {
    let is_content = |path: &PathBuf| {
        let name = paths::file_name(path);
        is_sheet(path) && path.is_file() && !name.starts_with(['.', '~']) && !name.starts_with("config-")
    };
    disk::entries(folder).into_iter().filter(is_content).collect()
}

/// The sheets that the templates come with.
pub(super) fn is_sample(sheet: &Path) -> bool {
    text::regex!(r"^demo[-_.]|^(metadata-)?template\.").is_match(&paths::file_name(sheet))
}

/// The sheets of records in `_data` that did not come with the template.
pub(super) fn own_sheets(root: &Path) -> Vec<PathBuf> {
    let has_records = |path: &PathBuf| {
        let mut start = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(2000).read_to_end(&mut start));
        read.is_ok() && String::from_utf8_lossy(&start).to_lowercase().contains("objectid")
    };
    sheets_in(&root.join("_data")).into_iter().filter(|sheet| !is_sample(sheet)).filter(has_records).collect()
}

/// The folder of the site that a sheet belongs to, or else its own.
pub(super) fn root_of(sheet: &Path) -> &Path {
    let beside = paths::parent(sheet);
    let is_site = |folder: &Path| folder.join(config::FILE_NAME).is_file();
    if let Some(above) =
        beside.parent().filter(|above| beside.ends_with("_data") || beside.ends_with("assets") && is_site(above))
    {
        return above;
    }
    // CollectionBuilder-Sheets may keep its sheet anywhere in the site.
    let names_it = |folder: &&Path| {
        let named = Config::read(folder).metadata.and_then(|key| named_sheet(folder, &key));
        named.is_some_and(|named| disk::same_file(&named, sheet))
    };
    beside.ancestors().skip(1).take(3).find(names_it).unwrap_or(beside)
}

/// The file that the site reads its items from.
pub(super) fn named_sheet(root: &Path, key: &str) -> Option<PathBuf> {
    let is_data =
        |path: &PathBuf| matches!(paths::extension(path).as_str(), "csv" | "tsv") && config::data_key(path) == key;
    // CollectionBuilder-Sheets gives a path in place of a name.
    let by_path =
        || Some(root.join(key.strip_prefix('/')?)).filter(|path| path.is_file() && disk::is_within(path, root));
    disk::entries(&root.join("_data")).into_iter().find(is_data).or_else(by_path)
}

/// The sheet that a wrong `metadata:` key was most likely meant to name.
pub(super) fn intended_sheet(root: &Path, key: &str) -> Option<PathBuf> {
    let sheets = sheets_in(&root.join("_data"));
    let keys: Vec<String> = sheets.iter().map(|sheet| config::data_key(sheet)).collect();
    let wanted = config::data_key(Path::new(&format!("{}.csv", key.trim_end_matches(".csv"))));
    let near = text::nearest(&wanted, keys.iter().map(String::as_str));
    let own: Vec<_> = sheets.iter().filter(|sheet| !is_sample(sheet)).collect();
    let only = if let [only] = own[..] { Some(only) } else { sheets.first().filter(|_| sheets.len() == 1) };
    sheets.iter().zip(&keys).find(|(_, key)| Some(key.as_str()) == near).map(|(sheet, _)| sheet).or(only).cloned()
}

pub fn locate(path: &Path) -> Result<Located> {
    let is_config = paths::file_name(path) == config::FILE_NAME;
    if !std::fs::metadata(path).doing("read", path)?.is_dir() && !is_config {
        return Ok(Located::Sheet(path.to_owned()));
    }
    let folder = if is_config { paths::parent(path) } else { path };
    if let Some(key) = Config::read(folder).metadata
        && let Some(sheet) = named_sheet(folder, &key).or_else(|| intended_sheet(folder, &key))
    {
        return Ok(Located::Sheet(sheet));
    }
    let sheets = [sheets_in(folder), sheets_in(&folder.join("_data"))].concat();
    if sheets.is_empty() {
        fail!("{}There is no sheet (.csv, .tsv, .xlsx, .xls or .ods) in {}.", wrong_key(folder), folder.display());
    }
    Ok(Located::Choice(sheets))
}

/// A sentence to begin a message with, if the folder's configuration names a sheet that is not in it.
pub fn wrong_key(folder: &Path) -> String {
    let config = Config::read(folder);
    match &config.metadata {
        Some(_) if config.remote_sheet().is_some() => {
            "This site reads its records from the web, as from a Google Sheet. Download that as CSV, and check the file. ".into()
        }
        Some(_) => format!("_config.yml says “{}”, but there is no such sheet. ", config.metadata_line()),
        None => String::new(),
    }
}
