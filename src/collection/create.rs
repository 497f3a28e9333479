//! Lays out a new collection, empty or the sample.

use crate::base::failure::{Doing, Result, fail};
use crate::base::home::Home;
use crate::base::{disk, file_names, text};
use crate::profile::{self, Profile, builtin};
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};

static SAMPLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/sample");

/// A writable copy of the sample. Files already there are kept, since they may hold the user's edits.
pub fn sample(home: &Home) -> Result<PathBuf> {
    fn unpack(folder: &Dir, target: &Path) -> Result<()> {
        std::fs::create_dir_all(target.join(folder.path())).doing("create", target)?;
        for file in folder.files().filter(|file| !target.join(file.path()).exists()) {
            disk::write(&target.join(file.path()), file.contents())?;
        }
        folder.dirs().try_for_each(|inner| unpack(inner, target))
    }
    let target = home.folder("sample")?;
    unpack(&SAMPLE, &target)?;
    Ok(target)
}

#[derive(Clone, Debug, Default)]
pub struct NewCollection {
    pub folder: PathBuf,
    pub title: String,
    pub url: String,
    pub baseurl: String,
}

impl NewCollection {
    pub fn create(&self, profile: &Profile) -> Result<()> {
        let is_usable =
            |name: &String| !name.is_empty() && !name.starts_with("config-") && file_names::check(name).is_ok();
        let name = Some(text::slug(&self.title, "-")).filter(is_usable).unwrap_or_else(|| "metadata".into());
        let mut header = Vec::new();
        crate::sheet::write_line(profile.fields.iter().map(|field| &field.name), b',', &mut header);
        // A JSON string is a YAML string too, whatever it holds.
        let text = |value: &str| serde_json::Value::from(value).to_string();
        let baseurl = format!("/{}", self.baseurl.trim().trim_matches('/'));
        let config = format!(
            "title: {}\nurl: {}\nbaseurl: {}\nmetadata: {}\n",
            text(self.title.trim()),
            text(self.url.trim().trim_end_matches('/')),
            text(baseurl.trim_end_matches('/')),
            text(&name),
        );
        let own_profile = match builtin::source(&profile.name) {
            Some(source) if source == profile.source => profile.extending(),
            _ => profile.source.clone(),
        };
        let files = [
            (format!("_data/{name}.csv"), header),
            (super::config::FILE_NAME.into(), config.into_bytes()),
            (profile::FILE_NAME.into(), own_profile.into_bytes()),
        ];
        if profile.fields.is_empty() {
            fail!("The profile has no fields, so the sheet would have no columns.");
        }
        if let Some((taken, _)) = files.iter().find(|(name, _)| self.folder.join(name).symlink_metadata().is_ok()) {
            fail!("{} already has a {taken}. Choose an empty folder, or open that one.", self.folder.display());
        }
        let folders = ["_data", "objects"].map(|name| self.folder.join(name));
        for path in files.iter().map(|(name, _)| self.folder.join(name)).chain(folders.clone()) {
            file_names::check_new(&path)?;
        }
        folders.iter().try_for_each(|folder| disk::create_folder(folder))?;
        files.iter().try_for_each(|(name, bytes)| disk::write(&self.folder.join(name), bytes))
    }
}
