//! Where a document came from, and how its profile and its folder are found from there.

use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::paths;
use crate::collection::Collection;
use crate::profile::{self, Profile, builtin};
use crate::rules::{Checker, PrintedTexts, Schema, Surroundings};
use crate::sheet::{ReadOptions, Sheet, workbook};
use crate::vocab::Library;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub read: ReadOptions,
    /// A built-in name or a file. Without one, the collection and then the headers decide.
    pub profile: Option<String>,
    pub objects: Option<PathBuf>,
    pub skip_files: bool,
}

/// Where a document's profile comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProfileChoice {
    BuiltIn(String),
    File(PathBuf),
}

impl ProfileChoice {
    pub(super) fn of(sheet: &Sheet, collection: &Collection, options: &Options) -> Self {
        let own = collection.folder().map(|root| root.join(profile::FILE_NAME)).filter(|path| path.is_file());
        match (&options.profile, own) {
            (Some(name), _) if Path::new(name).is_file() && builtin::source(name).is_none() => Self::File(name.into()),
            (Some(name), _) => Self::BuiltIn(name.clone()),
            (None, Some(path)) => Self::File(path),
            (None, None) => {
                Self::BuiltIn(builtin::choose(&sheet.header().cells().collect::<Vec<_>>(), collection.config.site))
            }
        }
    }

    pub(super) fn load(&self) -> Result<Profile> {
        match self {
            Self::BuiltIn(name) => Profile::find(name),
            Self::File(path) => Profile::load(path),
        }
    }
}

/// A sheet's findings, after its profile and its folder were read again.
pub struct Refreshed {
    pub(super) checker: Checker,
    pub(super) profile_read: Result<()>,
}

/// Where a document came from, and what was asked for in opening it.
#[derive(Clone)]
pub(super) struct Origin {
    /// The file that was opened, which may be a workbook. None for a sheet that was never saved.
    pub source: Option<PathBuf>,
    pub options: Options,
    /// A profile that is still being written, which is used in place of the chosen one.
    pub trial: Option<Arc<Profile>>,
    home: Home,
    printed: Arc<PrintedTexts>,
}

impl Origin {
    pub fn new(source: Option<&Path>, options: Options, home: &Home) -> Self {
        Self { source: source.map(paths::absolute), options, trial: None, home: home.clone(), printed: Arc::default() }
    }

    fn collection(&self) -> Collection {
        let objects = self.options.objects.as_deref();
        match &self.source {
            Some(path) => Collection::around(path, objects),
            None => Collection::nowhere(objects),
        }
    }

    pub fn profile_for(&self, sheet: &Sheet) -> Result<Arc<Profile>> {
        match &self.trial {
            Some(profile) => Ok(profile.clone()),
            None => ProfileChoice::of(sheet, &self.collection(), &self.options).load().map(Arc::new),
        }
    }

    /// Takes account of the sheet having been saved at another place, from which its profile and its objects must
    /// still be found.
    pub fn move_to(&mut self, path: &Path, sheet: &Sheet, old: &Collection) {
        let new = Collection::around(path, None);
        if let ProfileChoice::File(profile) = ProfileChoice::of(sheet, old, &self.options)
            && new.root != old.root
        {
            self.options.profile = Some(profile.display().to_string());
        }
        if new.objects().is_none() && self.options.objects.is_none() {
            self.options.objects = old.objects().map(Path::to_owned);
        }
        self.source = Some(path.to_owned());
    }

    /// Reads the folder afresh.
    pub fn surroundings(&self, profile: Arc<Profile>) -> Surroundings {
        let (collection, source) = (self.collection(), self.source.as_deref());
        Surroundings {
            profile,
            library: Arc::new(Library::new(&self.home, collection.folder())),
            collection: Arc::new(collection),
            printed: self.printed.clone(),
            check_files: !self.options.skip_files,
            tab_separated: source.is_some_and(|path| paths::extension(path) == "tsv"),
            from_workbook: source.is_some_and(workbook::is_workbook),
        }
    }
}

/// A sheet's profile bound to its columns, for work that needs no findings.
pub fn schema_of(sheet: &Sheet, source: &Path, options: Options, home: &Home) -> Result<Schema> {
    let origin = Origin::new(Some(source), options, home);
    Ok(Schema::new(sheet, origin.surroundings(origin.profile_for(sheet)?)))
}
