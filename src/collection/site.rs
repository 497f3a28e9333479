//! What it takes longer to learn about a site's folder. Each thing is read once, when it is first wanted.

use super::data_files::{self, DataFault};
use super::listing::{files_under, loose_name};
use super::templates::Templates;
use super::{Collection, config, locate, media_type};
use crate::base::{disk, paths};
use foldhash::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Folders that hold copies or other people's files.
const NOT_THE_USERS: [&str; 3] = ["_site", "node_modules", "vendor"];

#[derive(Default)]
pub(super) struct Survey {
    templates: OnceLock<Templates>,
    data_faults: OnceLock<Vec<DataFault>>,
    standing: OnceLock<Standing>,
    objects_by_name: OnceLock<HashMap<String, PathBuf>>,
}

/// Whether the sheet that is open is the one that the site reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is, or the folder does not say.
    Read,
    /// It is, but it is the template's sample, and this sheet lies unread beside it.
    Sample {
        own: String,
    },
    /// The site reads this file instead.
    Other(String),
    Remote,
    /// The configuration names no sheet that exists. With the name that it should give, if that can be told.
    Misnamed(Option<String>),
}

impl Collection {
    fn templates(&self) -> &Templates {
        let read = || if self.is_site { Templates::read(&self.root) } else { Templates::default() };
        self.survey.templates.get_or_init(read)
    }

    /// Whether the site's settings or templates name a column exactly so.
    pub fn names_column(&self, header: &str) -> bool {
        let pages = &self.config.pages;
        pages.shown_columns().any(|name| name == header)
            || pages.exported.iter().any(|name| name == header)
            || self.makes_pages_by(header)
            || self.templates().names.contains(header)
    }

    pub fn makes_pages_by(&self, header: &str) -> bool {
        self.config.page_sets.iter().any(|set| set.mentions.iter().any(|name| name == header))
    }

    pub fn layout_shows_children(&self, layout: &str) -> bool {
        self.templates().parent_layouts.iter().any(|name| name == layout)
    }

    pub fn data_faults(&self) -> &[DataFault] {
        let read = || if self.is_site { data_files::faults(&self.root, self.sheet.as_deref()) } else { Vec::new() };
        self.survey.data_faults.get_or_init(read)
    }

    /// Whether only the visitor's browser parses the sheet. Jekyll parses whatever is in `_data`, too.
    pub fn is_parsed_in_browser(&self) -> bool {
        self.config.is_sheets && !self.sheet.as_deref().is_some_and(|sheet| paths::parent(sheet).ends_with("_data"))
    }

    /// The name by which Jekyll knows the sheet that is open.
    pub fn data_key(&self) -> Option<String> {
        self.sheet.as_deref().filter(|sheet| paths::parent(sheet).ends_with("_data")).map(config::data_key)
    }

    pub fn standing(&self) -> &Standing {
        self.survey.standing.get_or_init(|| self.find_standing())
    }

    fn find_standing(&self) -> Standing {
        let (Some(key), Some(sheet)) = (self.config.metadata.as_deref(), self.sheet.as_deref()) else {
            return Standing::Read;
        };
        if self.config.remote_sheet().is_some() {
            return Standing::Remote;
        }
        let Some(named) = locate::named_sheet(&self.root, key) else {
            let is_other_data =
                ["json", "yml", "yaml"].iter().any(|ending| self.root.join(format!("_data/{key}.{ending}")).is_file());
            let right_key = || locate::intended_sheet(&self.root, key).map(|sheet| config::data_key(&sheet));
            return if is_other_data { Standing::Read } else { Standing::Misnamed(right_key()) };
        };
        let has_own_pages = self.config.page_sets.iter().any(|set| Some(&set.data) == self.data_key().as_ref());
        if !disk::same_file(&named, sheet) && !has_own_pages {
            return Standing::Other(paths::file_name(&named));
        }
        match locate::own_sheets(&self.root).first() {
            Some(own) if locate::is_sample(sheet) => Standing::Sample { own: paths::file_name(own) },
            _ => Standing::Read,
        }
    }

    /// A file of this name, wherever it lies in the site's folder.
    pub fn elsewhere(&self, name: &str) -> Option<&Path> {
        let search = || {
            let files =
                if self.is_site { files_under(&self.root, |name| !NOT_THE_USERS.contains(&name)) } else { Vec::new() };
            let named = files.into_iter().rev().map(|path| (loose_name(&paths::file_name(&path)), path));
            named.filter(|(name, _)| media_type::is_object(name)).collect()
        };
        self.survey.objects_by_name.get_or_init(search).get(&loose_name(name)).map(PathBuf::as_path)
    }

    /// Why the site will not have this file, although its folder does.
    pub fn withholds(&self, path: &Path) -> Option<config::Withheld> {
        self.config.publishing.withholds(&self.path_in_site(path).filter(|_| self.is_site)?)
    }

    pub fn path_in_site(&self, path: &Path) -> Option<String> {
        path.strip_prefix(self.folder()?).ok().map(super::slashed)
    }
}
