//! What a CollectionBuilder folder says about itself.

use crate::disk;
use crate::profile::Site;
use crate::sheet::{ReadOptions, Sheet};
use std::path::Path;
use yaml_rust2::{Yaml, YamlLoader};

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
    /// Why `_config.yml` could not be read.
    pub fault: Option<String>,
    /// Which template the folder's layouts show it to be.
    pub site: Option<Site>,
    pub custom_layouts: Vec<String>,
    pub featured_image: String,
    /// Each `config-*.csv` with the columns that it names.
    pub shown_fields: Vec<(String, Vec<String>)>,
    /// The files in which a flag is written `TRUE`, which the site takes for false.
    pub shouted_flags: Vec<String>,
}

fn yaml(path: &Path) -> Result<Yaml, String> {
    let text =
        disk::read(path, 1_000_000).and_then(crate::sheet::encoding::decode_text).map_err(|failure| failure.0)?;
    // Aliases can multiply a small file into gigabytes.
    if crate::text::regex!(r"[\s\[,]\*\w").find_iter(&text).count() > 20 {
        return Err("it uses more aliases than Placard follows".into());
    }
    let documents =
        YamlLoader::load_from_str(&text).map_err(|error| format!("line {}: {}", error.marker().line(), error.info()));
    match documents {
        Ok(documents) => Ok(documents.into_iter().next().unwrap_or(Yaml::Null)),
        // Jekyll lets a later key replace an earlier one.
        Err(cause) if cause.contains("duplicated key") => Ok(by_lines(&text)),
        Err(cause) => Err(cause),
    }
}

/// The top-level keys that can each be read from their own line.
fn by_lines(text: &str) -> Yaml {
    let lines = text.lines().filter(|line| !line.starts_with(char::is_whitespace) && !line.contains('*'));
    let maps = lines.filter_map(|line| YamlLoader::load_from_str(line).ok()?.into_iter().next()?.into_hash());
    Yaml::Hash(maps.flatten().collect())
}

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.trim().to_owned()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}

impl Config {
    pub fn read(root: &Path) -> Self {
        let path = root.join(FILE_NAME);
        if !path.is_file() {
            return Self::default();
        }
        let (settings, fault) = match yaml(&path) {
            Ok(settings) => (settings, None),
            Err(cause) => {
                (by_lines(&String::from_utf8_lossy(&disk::read(&path, 1_000_000).unwrap_or_default())), Some(cause))
            }
        };
        let text = |key: &str| scalar(&settings[key]).unwrap_or_default();
        let layouts = root.join("_layouts/item");
        let stem = |path: &std::path::PathBuf| Some(path.file_stem()?.to_str()?.to_owned());
        let gh = root.join("_layouts/item.html").is_file().then_some(Site::Gh);
        let mut config = Self {
            title: text("title"),
            description: text("description"),
            organization: text("organization-name"),
            url: text("url"),
            baseurl: text("baseurl"),
            metadata: scalar(&settings["metadata"]).or_else(|| scalar(&settings["metadata-csv"])),
            fault,
            site: layouts.is_dir().then_some(Site::Csv).or(gh),
            custom_layouts: disk::entries(&layouts).iter().filter_map(stem).collect(),
            featured_image: yaml(&root.join("_data/theme.yml"))
                .ok()
                .and_then(|theme| scalar(&theme["featured-image"]))
                .unwrap_or_default(),
            ..Self::default()
        };
        for page in ["metadata", "browse", "map", "search", "table"] {
            let name = format!("config-{page}.csv");
            let Some(sheet) = page_settings(root, &name) else { continue };
            let fields = sheet.records().map(|(_, row)| row.cell(0).to_owned()).filter(|field| !field.is_empty());
            config.shown_fields.push((name.clone(), fields.collect()));
            let flags = sheet.header().cells().enumerate().filter(|(_, name)| name.ends_with("_link"));
            if flags
                .into_iter()
                .any(|(column, _)| sheet.records().any(|(_, row)| matches!(row.cell(column), "TRUE" | "True")))
            {
                config.shouted_flags.push(name);
            }
        }
        config
    }

    /// The site's address with no closing slash, if the configuration gives one.
    pub fn address(&self) -> Option<String> {
        let joined = format!("{}/{}", self.url.trim_end_matches('/'), self.baseurl.trim_matches('/'));
        self.url.contains("://").then(|| joined.trim_end_matches('/').to_owned())
    }
}

/// One of the `config-*.csv` files whose first column names fields.
pub fn page_settings(root: &Path, name: &str) -> Option<Sheet> {
    let bytes = disk::read(&root.join("_data").join(name), 1_000_000).ok()?;
    Sheet::parse(bytes, &ReadOptions::default()).ok().filter(|sheet| sheet.header().cell(0) == "field")
}

/// The name by which Jekyll knows a data file.
pub fn data_key(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let kept: String =
        stem.chars().filter(|c| c.is_ascii_alphanumeric() || c.is_whitespace() || "_-".contains(*c)).collect();
    kept.split_whitespace().collect::<Vec<_>>().join("_")
}
