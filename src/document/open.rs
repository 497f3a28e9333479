//! Opens a sheet, and chooses its profile.

use super::Document;
use super::history::History;
use super::journal::Journal;
use super::save::Stored;
use crate::collection::Collection;
use crate::failure::{Failure, Result};
use crate::home::Home;
use crate::profile::{self, Profile, builtin};
use crate::rules::{Checker, Surroundings};
use crate::sheet::{ReadOptions, Sheet, workbook};
use crate::vocab::Library;
use crate::{disk, limits};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub read: ReadOptions,
    /// A built-in name or a file. Without one, the collection and then the headers decide.
    pub profile: Option<String>,
    pub objects: Option<PathBuf>,
    pub skip_files: bool,
    /// Keep a recovery journal.
    pub journal: bool,
}

#[derive(Clone, Debug)]
pub struct Workbook {
    pub sheet: String,
    pub sheets: Vec<String>,
}

pub struct Opened {
    pub sheet: Sheet,
    pub workbook: Option<Workbook>,
    pub(super) stored: Option<Stored>,
}

impl Opened {
    pub fn remarks(&self) -> Vec<String> {
        let choice = self
            .workbook
            .iter()
            .filter(|book| book.sheets.len() > 1)
            .map(|book| format!("Read the sheet “{}”. The workbook has: {}.", book.sheet, book.sheets.join(", ")));
        choice.chain(self.sheet.remarks()).collect()
    }
}

pub fn read_sheet(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let named = |failure: Failure| Failure(format!("{}: {failure}", path.display()));
    if workbook::is_workbook(path) {
        let sheets = workbook::read(path)?;
        let chosen = workbook::choose(&sheets, options.worksheet.as_deref())?;
        let workbook =
            Workbook { sheet: chosen.name.clone(), sheets: sheets.iter().map(|sheet| sheet.name.clone()).collect() };
        return Ok(Opened { sheet: chosen.to_sheet().map_err(named)?, workbook: Some(workbook), stored: None });
    }
    let bytes = disk::read(path, limits::SHEET_BYTES)?;
    let digest = super::save::digest(&bytes);
    let sheet = Sheet::parse(bytes, options).map_err(named)?;
    Ok(Opened { stored: Some(Stored { digest, base: sheet.clone() }), sheet, workbook: None })
}

/// Where a document's profile comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProfileChoice {
    BuiltIn(String),
    File(PathBuf),
}

impl ProfileChoice {
    fn of(sheet: &Sheet, collection: &Collection, options: &Options) -> Self {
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

    fn load(&self) -> Result<Profile> {
        match self {
            Self::BuiltIn(name) => Profile::find(name),
            Self::File(path) => Profile::load(path),
        }
    }
}

/// Reads the folder afresh. Without a `profile`, chooses and reads that too.
fn surroundings(
    sheet: &Sheet,
    source: Option<&Path>,
    options: &Options,
    home: &Home,
    profile: Option<Arc<Profile>>,
) -> Result<Surroundings> {
    let objects = options.objects.as_deref();
    let collection = source.map_or_else(|| Collection::nowhere(objects), |path| Collection::around(path, objects));
    Ok(Surroundings {
        profile: profile.map_or_else(|| ProfileChoice::of(sheet, &collection, options).load().map(Arc::new), Ok)?,
        library: Arc::new(Library::new(home, collection.folder())),
        collection: Arc::new(collection),
        check_files: !options.skip_files,
        tab_separated: source.is_some_and(|path| disk::extension(path) == "tsv"),
        from_workbook: source.is_some_and(workbook::is_workbook),
    })
}

impl Document {
    pub fn open(path: &Path, options: Options, home: &Home) -> Result<Self> {
        Self::new(read_sheet(path, &options.read)?, Some(path), options, home)
    }

    /// An empty sheet with a profile's columns, which has no file yet.
    pub fn untitled(options: Options, home: &Home) -> Result<Self> {
        let profile = Profile::find(options.profile.as_deref().unwrap_or(builtin::STRUCTURE))?;
        let sheet = Sheet::from_rows([profile.fields.iter().map(|field| &field.name).collect::<Vec<_>>()]);
        Self::unsaved(sheet, options, home)
    }

    pub fn unsaved(sheet: Sheet, options: Options, home: &Home) -> Result<Self> {
        Self::new(Opened { sheet, workbook: None, stored: None }, None, options, home)
    }

    pub fn new(opened: Opened, source: Option<&Path>, options: Options, home: &Home) -> Result<Self> {
        let around = surroundings(&opened.sheet, source, &options, home, None)?;
        Ok(Self::assemble(opened, source, options, home, around))
    }

    /// Like [`Self::new`], but a faulty profile is returned beside the document rather than keeping the user from it.
    pub fn despite_profile(
        opened: Opened,
        source: Option<&Path>,
        options: Options,
        home: &Home,
    ) -> Result<(Self, Option<Failure>)> {
        let read = |profile| surroundings(&opened.sheet, source, &options, home, profile);
        let (around, fault) = match read(None) {
            Ok(around) => (around, None),
            Err(fault) => (read(builtin::get(builtin::STRUCTURE).map(Arc::new))?, Some(fault)),
        };
        Ok((Self::assemble(opened, source, options, home, around), fault))
    }

    fn assemble(opened: Opened, source: Option<&Path>, options: Options, home: &Home, around: Surroundings) -> Self {
        let Opened { sheet, workbook, stored } = opened;
        let checker = Checker::new(&sheet, around);
        Self {
            tally: checker.tally(&sheet),
            journal: Journal::default(),
            history: History::default(),
            home: home.clone(),
            source: source.map(disk::absolute),
            revision: 0,
            fresh: Default::default(),
            sheet,
            checker,
            options,
            stored,
            workbook,
        }
    }

    /// Makes a copy, with no history or journal, for another thread to read.
    pub fn copier(&self) -> impl FnOnce() -> Self + Send + use<> {
        let (sheet, around, source, home) =
            (self.sheet.clone(), self.schema().around.clone(), self.source.clone(), self.home.clone());
        move || {
            Self::assemble(
                Opened { sheet, workbook: None, stored: None },
                source.as_deref(),
                Options::default(),
                &home,
                around,
            )
        }
    }

    pub fn profile_choice(&self) -> ProfileChoice {
        ProfileChoice::of(&self.sheet, self.schema().collection(), &self.options)
    }

    /// Reads the profile, the folder and the vocabularies again. A faulty profile leaves the old one in use.
    pub fn refresh(&mut self) -> Result<()> {
        let read = |profile| surroundings(&self.sheet, self.source(), &self.options, &self.home, profile);
        let (around, outcome) = match read(None) {
            Ok(around) => (around, Ok(())),
            Err(failure) => (read(Some(self.schema().around.profile.clone()))?, Err(failure)),
        };
        self.check_in(around);
        outcome
    }

    pub fn set_profile(&mut self, profile: Option<String>) -> Result<()> {
        let before = std::mem::replace(&mut self.options.profile, profile);
        self.refresh().inspect_err(|_| self.options.profile = before)
    }

    pub fn set_objects(&mut self, folder: Option<PathBuf>) -> Result<()> {
        self.options.objects = folder;
        self.refresh()
    }

    /// Checks the sheet against a profile that is still being written.
    pub fn try_profile(&mut self, profile: Profile) {
        self.check_in(Surroundings { profile: Arc::new(profile), ..self.schema().around.clone() });
    }

    pub(super) fn check_in(&mut self, around: Surroundings) {
        self.checker = Checker::new(&self.sheet, around);
        self.changed();
    }
}
