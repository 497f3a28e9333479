//! Where Placard keeps its own files, always outside any collection.

use super::failure::{Doing, Result};
use super::paths;
use etcetera::BaseStrategy;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Home {
    data: PathBuf,
}

impl Home {
    /// `PLACARD_HOME`, or else the system's folder for application data.
    pub fn locate() -> Self {
        let chosen = std::env::var_os("PLACARD_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let system = || etcetera::base_strategy::choose_native_strategy().ok().map(|dirs| dirs.data_dir());
        Self::at(&chosen.unwrap_or_else(|| system().unwrap_or_else(std::env::temp_dir).join("placard")))
    }

    pub fn at(folder: &Path) -> Self {
        Self { data: paths::absolute(folder) }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.data.join(name)
    }

    /// A folder inside the home, made if it is missing.
    pub fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.path(name);
        std::fs::create_dir_all(&folder).doing("create", &folder)?;
        Ok(folder)
    }
}
