//! What the window remembers, in `settings.json`.

use crate::base::home::Home;
use crate::base::{disk, paths};
use crate::document::Options;
use crate::sheet::{Charset, ReadOptions};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;
const FILE_NAME: &str = "settings.json";
const MOST_RECENT: usize = 8;
const ZOOM: std::ops::RangeInclusive<f32> = 0.7..=2.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub theme: Theme,
    pub zoom: f32,
    pub window: [f32; 2],
    pub browse: Side,
    pub preview: Side,
    pub details: Side,
    pub thumbnails: bool,
    pub wrap: bool,
    /// Read each object's text, to suggest values and point out misspelt names.
    pub read_objects: bool,
    pub dictionary: Option<String>,
    pub recent: Vec<String>,
    /// The folders last exported to, where a kill may have left something to clear away.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exported_to: Vec<String>,
    pub sheets: BTreeMap<String, Remembered>,
    /// A later release's keys, kept for it.
    #[serde(flatten)]
    other: serde_json::Map<String, serde_json::Value>,
}

/// The panels that fold and can be resized.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SidePanel {
    Browse,
    Preview,
    Details,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Side {
    pub open: bool,
    pub size: f32,
}

/// Choices made for one sheet. Columns go by name, since they move.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Remembered {
    pub objects: Option<String>,
    pub profile: Option<String>,
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    pub widths: BTreeMap<String, f32>,
    pub hidden: BTreeSet<String>,
    pub frozen: Option<usize>,
    pub facets: Option<Vec<String>>,
    /// For a workbook, the CSV file that it was last saved as.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved_as: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        let side = |size| Side { open: true, size };
        Self {
            version: VERSION,
            theme: Theme::default(),
            zoom: 1.0,
            window: [1366.0, 768.0],
            browse: side(190.0),
            preview: side(420.0),
            details: side(200.0),
            thumbnails: false,
            wrap: false,
            read_objects: true,
            dictionary: None,
            recent: Vec::new(),
            exported_to: Vec::new(),
            sheets: BTreeMap::new(),
            other: Default::default(),
        }
    }
}

pub fn key(path: &Path) -> String {
    paths::absolute(path).to_string_lossy().into_owned()
}

fn put_first(recent: &mut Vec<String>, path: &Path) {
    recent.retain(|other| *other != key(path));
    recent.insert(0, key(path));
    recent.truncate(MOST_RECENT);
}

impl Remembered {
    /// With the choices that the document was opened by, or has been given since.
    pub fn with_options(self, options: &Options) -> Self {
        let whole = |name: &String| {
            let is_file = name.contains('.') && Path::new(name).is_file();
            if is_file { key(name.as_ref()) } else { name.clone() }
        };
        Self {
            objects: options.objects.as_deref().map(key),
            profile: options.profile.as_ref().map(whole),
            encoding: options.read.charset.map(|charset| charset.name()),
            delimiter: options.read.delimiter,
            ..self
        }
    }
}

impl Settings {
    /// Settings that cannot be read are set aside, not overwritten.
    pub fn load(home: &Home) -> Self {
        let path = home.path(FILE_NAME);
        let Ok(bytes) = std::fs::read(&path) else { return Self::default() };
        let read = serde_json::from_slice::<Self>(&bytes)
            .inspect_err(|_| _ = std::fs::rename(&path, path.with_extension("unreadable")));
        let settings = read.unwrap_or_default();
        Self {
            zoom: settings.zoom.clamp(*ZOOM.start(), *ZOOM.end()),
            window: settings.window.map(|length| length.clamp(500.0, 8000.0)),
            ..settings
        }
    }

    pub fn store(&self, home: &Home) -> crate::base::failure::Result<()> {
        disk::write(&home.folder("")?.join(FILE_NAME), format!("{:#}\n", serde_json::json!(self)).as_bytes())
    }

    pub fn zoom_by(&mut self, step: f32) {
        self.zoom = (self.zoom + step).clamp(*ZOOM.start(), *ZOOM.end());
    }

    pub fn side(&self, panel: SidePanel) -> Side {
        match panel {
            SidePanel::Browse => self.browse,
            SidePanel::Preview => self.preview,
            SidePanel::Details => self.details,
        }
    }

    pub fn side_mut(&mut self, panel: SidePanel) -> &mut Side {
        match panel {
            SidePanel::Browse => &mut self.browse,
            SidePanel::Preview => &mut self.preview,
            SidePanel::Details => &mut self.details,
        }
    }

    pub fn note_opened(&mut self, path: &Path) {
        put_first(&mut self.recent, path);
    }

    pub fn note_exported_to(&mut self, folder: &Path) {
        put_first(&mut self.exported_to, folder);
    }

    /// What was asked for now, or else what was chosen last time.
    pub fn options_for(&self, path: &Path, asked: Options) -> Options {
        let before = self.sheets.get(&key(path)).cloned().unwrap_or_default();
        let still_there = |name: &String| {
            crate::profile::builtin::source(name).is_some()
                || name == crate::profile::builtin::STRUCTURE
                || Path::new(name).is_file()
        };
        // A file that has since become UTF-8 must not be read in the old code page.
        let is_utf8 = || disk::read(path, 50_000_000).is_ok_and(|bytes| std::str::from_utf8(&bytes).is_ok());
        let charset = before
            .encoding
            .and_then(|name| Charset::named(&name).ok())
            .filter(|charset| charset.is_guess() && !is_utf8());
        Options {
            read: ReadOptions {
                charset: asked.read.charset.or(charset),
                delimiter: asked.read.delimiter.or(before.delimiter),
                ..asked.read
            },
            profile: asked.profile.or(before.profile.filter(still_there)),
            objects: asked.objects.or(before.objects.map(PathBuf::from)),
            skip_files: false,
        }
    }
}
