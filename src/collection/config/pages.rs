//! The `config-*.csv` files and `theme.yml`, which say what each page of the site shows.

use super::yaml;
use crate::base::disk;
use crate::sheet::{ReadOptions, Sheet};
use std::path::{Path, PathBuf};

const PAGES: [&str; 5] = ["metadata", "browse", "map", "search", "table"];
/// The keys of `theme.yml` that name columns to make clouds of terms from.
const CLOUDS: [&str; 2] = ["subjects-fields", "locations-fields"];
/// The flags of `config-*.csv` that turn each term of a column into a link or a button.
const BROWSING_FLAGS: [&str; 2] = ["browse_link", "btn"];

/// The columns that one file names.
#[derive(Clone, Debug)]
pub struct Shown {
    pub file: String,
    pub columns: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Pages {
    pub featured_image: String,
    pub shown: Vec<Shown>,
    /// Columns that go into the site's downloads, if the sheet has them.
    pub exported: Vec<String>,
    /// Columns that the site splits into terms and browses by.
    pub browsed: Vec<String>,
    /// The files in which a flag is written `TRUE`, which the site takes for false.
    pub shouted_flags: Vec<String>,
    /// What the item page calls each field.
    pub item_labels: Vec<String>,
}

/// One of the `config-*.csv` files whose first column names fields.
pub fn page_settings(root: &Path, name: &str) -> Option<Sheet> {
    let bytes = disk::read(&root.join("_data").join(name), 1_000_000).ok()?;
    let read = Sheet::parse(bytes, &ReadOptions::default()).ok()?;
    // The header is the first row, although one below may look more like a header: `objectid,Identifier`.
    let sheet = Sheet::from_rows(read.rows().iter().map(|row| row.cells().collect::<Vec<_>>()));
    (sheet.header().cell(0) == "field").then_some(sheet)
}

pub(super) fn files(root: &Path) -> Vec<PathBuf> {
    let names = PAGES.iter().map(|page| format!("config-{page}.csv")).chain(["theme.yml".to_owned()]);
    names.map(|name| root.join("_data").join(name)).collect()
}

impl Pages {
    pub(super) fn read(root: &Path) -> Self {
        let mut pages = Self::default();
        for page in PAGES {
            let name = format!("config-{page}.csv");
            if let Some(sheet) = page_settings(root, &name) {
                pages.note_page(name, &sheet);
            }
        }
        pages.note_theme(&yaml::read(&root.join("_data/theme.yml")).keys);
        pages
    }

    fn note_page(&mut self, file: String, sheet: &Sheet) {
        let (mut columns, mut shouts) = (Vec::new(), false);
        for (_, row) in sheet.records().filter(|(_, row)| !row.cell(0).is_empty()) {
            columns.push(row.cell(0).to_owned());
            for (setting, value) in sheet.header().cells().zip(row.cells()) {
                shouts |= setting.ends_with("_link") && matches!(value, "TRUE" | "True");
                if BROWSING_FLAGS.contains(&setting) && value == "true" {
                    self.browsed.push(row.cell(0).to_owned());
                }
                if setting == "display_name" && file == "config-metadata.csv" {
                    self.item_labels.push(value.to_owned());
                }
            }
        }
        if shouts {
            self.shouted_flags.push(file.clone());
        }
        self.shown.push(Shown { file, columns });
    }

    fn note_theme(&mut self, theme: &yaml_rust2::Yaml) {
        self.featured_image = yaml::scalar(&theme["featured-image"]).unwrap_or_default();
        let mut in_clouds = Vec::new();
        for (key, value) in theme.as_hash().into_iter().flatten() {
            let Some(key) = key.as_str().filter(|key| key.ends_with("-fields") || key.ends_with("-field")) else {
                continue;
            };
            let names = yaml::list(value).join(";");
            let names = names.split([';', ',']).map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned);
            if CLOUDS.contains(&key) { in_clouds.extend(names) } else { self.exported.extend(names) }
        }
        self.browsed.extend(in_clouds.iter().cloned());
        self.shown.push(Shown { file: "theme.yml".into(), columns: in_clouds });
    }

    pub fn shown_columns(&self) -> impl Iterator<Item = &str> {
        self.shown.iter().flat_map(|shown| &shown.columns).map(String::as_str)
    }
}
