//! What a CollectionBuilder folder says about itself.

mod pages;
mod publishing;
pub(super) mod yaml;

pub use pages::{Pages, page_settings};
pub use publishing::{Publishing, Withheld};

use crate::base::{disk, text};
use crate::profile::Site;
use std::path::{Path, PathBuf};
use yaml::scalar;
use yaml_rust2::Yaml;

pub const FILE_NAME: &str = "_config.yml";

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub title: String,
    pub description: String,
    pub organization: String,
    pub url: String,
    pub baseurl: String,
    /// The key that names the sheet; absent if the folder has no configuration.
    pub metadata: Option<String>,
    /// The Sheets template, whose pages fetch and parse the sheet in the visitor's browser.
    pub is_sheets: bool,
    /// Why `_config.yml` could not be read.
    pub fault: Option<super::DataFaultKind>,
    /// Which template the folder's layouts show it to be.
    pub site: Option<Site>,
    pub custom_layouts: Vec<String>,
    pub page_sets: Vec<PageSet>,
    pub pages: Pages,
    pub publishing: Publishing,
}

/// An entry of `page_gen`: item pages made from one data file.
#[derive(Clone, Debug)]
pub struct PageSet {
    pub data: String,
    /// The columns that name and choose the pages. Without one of them, there are none.
    pub needs: Vec<String>,
    /// Those, and any other column that the entry mentions.
    pub mentions: Vec<String>,
}

impl PageSet {
    fn read(entry: &Yaml, usual_data: &str) -> Self {
        let mut needs: Vec<String> = ["name", "filter"].iter().filter_map(|key| scalar(&entry[*key])).collect();
        needs.dedup();
        let condition = scalar(&entry["filter_condition"]).unwrap_or_default();
        let tested = text::regex!(r#"\[\s*["']([^"']+)["']\s*\]"#).captures_iter(&condition);
        let others = tested.map(|found| found[1].to_owned()).chain(scalar(&entry["display_template"]));
        Self {
            data: scalar(&entry["data"]).unwrap_or_else(|| usual_data.to_owned()),
            mentions: needs.iter().cloned().chain(others).collect(),
            needs,
        }
    }
}

impl Config {
    pub fn read(root: &Path) -> Self {
        let path = root.join(FILE_NAME);
        if !path.is_file() {
            return Self::default();
        }
        let yaml::Settings { keys, fault } = yaml::read(&path);
        let text = |key: &str| scalar(&keys[key]).unwrap_or_default();
        let (by_name, by_address) = (scalar(&keys["metadata"]), scalar(&keys["metadata-csv"]));

        let layouts = root.join("_layouts/item");
        let stem = |path: &PathBuf| Some(path.file_stem()?.to_str()?.to_owned());
        let gh = root.join("_layouts/item.html").is_file().then_some(Site::Gh);
        let page_sets = keys["page_gen"].as_vec().into_iter().flatten();
        Self {
            title: text("title"),
            description: text("description"),
            organization: text("organization-name"),
            url: text("url"),
            baseurl: text("baseurl"),
            is_sheets: by_name.is_none() && by_address.is_some(),
            metadata: by_name.or(by_address),
            fault,
            site: layouts.is_dir().then_some(Site::Csv).or(gh),
            custom_layouts: disk::entries(&layouts).iter().filter_map(stem).collect(),
            page_sets: page_sets.map(|entry| PageSet::read(entry, &text("metadata"))).collect(),
            pages: Pages::read(root),
            publishing: Publishing::new(&yaml::list(&keys["include"]), &yaml::list(&keys["exclude"])),
        }
    }

    /// The site's address with no closing slash, if the configuration gives one.
    pub fn address(&self) -> Option<String> {
        let joined = format!("{}/{}", self.url.trim_end_matches('/'), self.baseurl.trim_matches('/'));
        self.url.contains("://").then(|| joined.trim_end_matches('/').to_owned())
    }

    /// The address of the sheet, if the site reads one from the web.
    pub fn remote_sheet(&self) -> Option<&str> {
        self.metadata.as_deref().filter(|key| super::is_remote(key))
    }

    /// The line of `_config.yml` that names the sheet.
    pub fn metadata_line(&self) -> String {
        let key = if self.is_sheets { "metadata-csv" } else { "metadata" };
        format!("{key}: {}", self.metadata.as_deref().unwrap_or(""))
    }
}

/// The files that [`Config::read`] reads.
pub fn files(root: &Path) -> Vec<PathBuf> {
    [vec![root.join(FILE_NAME)], pages::files(root)].concat()
}

/// The name by which Jekyll knows a data file.
pub fn data_key(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let kept: String =
        stem.chars().filter(|c| c.is_ascii_alphanumeric() || c.is_whitespace() || "_-".contains(*c)).collect();
    kept.split_whitespace().collect::<Vec<_>>().join("_")
}
