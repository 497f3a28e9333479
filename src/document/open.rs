//! Opens a sheet, and chooses its profile.

use super::history::History;
use super::{Document, Remark, Salvage};
use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::{disk, limits, paths};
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

/// The workbook that a sheet was read from.
#[derive(Clone, Debug)]
pub struct Workbook {
    pub sheet: String,
    pub sheets: Vec<String>,
    /// What did not arrive as its user saw it.
    remarks: Vec<Remark>,
}

pub struct Opened {
    pub sheet: Sheet,
    pub workbook: Option<Workbook>,
    /// Of the file's bytes, if the sheet can be saved back to that file.
    pub digest: Option<u64>,
}

/// Tells whether a file has changed. It may differ between releases, so nothing stored may depend on it.
pub fn digest(bytes: &[u8]) -> u64 {
    use std::hash::BuildHasher;
    foldhash::quality::FixedState::with_seed(0).hash_one(bytes)
}

impl Opened {
    pub fn unsaved(sheet: Sheet) -> Self {
        Self { sheet, workbook: None, digest: None }
    }

    /// What whoever opens the file should be told about how it was read.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut remarks: Vec<Remark> = self.sheet.remarks().into_iter().map(Remark::plain).collect();
        remarks.extend(Remark::on_swallowed_rows(&self.sheet));
        remarks.extend(self.workbook.iter().flat_map(|book| book.remarks.clone()));
        remarks
    }
}

pub fn read_sheet(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let named = |failure: Failure| Failure(format!("{}: {failure}", path.display()));
    if workbook::is_workbook(path) {
        let sheets = workbook::read(path)?;
        let chosen = workbook::choose(&sheets, options.worksheet.as_deref())?;
        let mut sheet = chosen.to_sheet().map_err(named)?;
        let mut remarks = Remark::on_workbook(&chosen.extras, &sheet);
        remarks.retain(|remark| !salvage_if_asked(remark, options, &mut sheet));

        let sheets = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        let workbook = Workbook { sheet: chosen.name.clone(), sheets, remarks };
        return Ok(Opened { sheet, workbook: Some(workbook), digest: None });
    }
    let bytes = disk::read(path, limits::SHEET_BYTES)?;
    let digest = Some(digest(&bytes));
    let sheet = Sheet::parse(bytes, options).map_err(named)?;
    Ok(Opened { sheet, workbook: None, digest })
}

/// Returns whether the options asked for it.
fn salvage_if_asked(remark: &Remark, options: &ReadOptions, sheet: &mut Sheet) -> bool {
    let salvage = match &remark.salvage {
        Some(salvage @ Salvage::FillMerged(_)) if options.fill_merged => salvage,
        Some(salvage @ Salvage::KeepAddresses(_)) if options.keep_links => salvage,
        _ => return false,
    };
    for change in salvage.edit(sheet).map(|edit| edit.changes).unwrap_or_default() {
        sheet.change(&change);
    }
    true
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

/// A sheet's findings, after its profile and its folder were read again.
pub struct Refreshed {
    checker: Checker,
    profile_read: Result<()>,
}

/// Where a document came from, and what was asked for in opening it.
#[derive(Clone)]
pub(super) struct Origin {
    /// The file that was opened, which may be a workbook. None for a sheet that was never saved.
    pub source: Option<PathBuf>,
    pub options: Options,
    home: Home,
    printed: Arc<PrintedTexts>,
}

impl Origin {
    fn new(source: Option<&Path>, options: Options, home: &Home) -> Self {
        Self { source: source.map(paths::absolute), options, home: home.clone(), printed: Arc::default() }
    }

    fn collection(&self) -> Collection {
        let objects = self.options.objects.as_deref();
        match &self.source {
            Some(path) => Collection::around(path, objects),
            None => Collection::nowhere(objects),
        }
    }

    fn profile_for(&self, sheet: &Sheet) -> Result<Arc<Profile>> {
        ProfileChoice::of(sheet, &self.collection(), &self.options).load().map(Arc::new)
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

impl Document {
    pub fn open(path: &Path, options: Options, home: &Home) -> Result<Self> {
        Self::new(read_sheet(path, &options.read)?, Some(path), options, home)
    }

    pub fn new(opened: Opened, source: Option<&Path>, options: Options, home: &Home) -> Result<Self> {
        let origin = Origin::new(source, options, home);
        let around = origin.surroundings(origin.profile_for(&opened.sheet)?);
        Ok(Self::assemble(opened, origin, around))
    }

    /// Like [`Self::new`], but a faulty profile is returned beside the document rather than keeping the user from it.
    pub fn despite_profile(
        opened: Opened,
        source: Option<&Path>,
        options: Options,
        home: &Home,
    ) -> Result<(Self, Option<Failure>)> {
        let origin = Origin::new(source, options, home);
        let (profile, fault) = match origin.profile_for(&opened.sheet) {
            Ok(profile) => (profile, None),
            Err(fault) => (Arc::new(Profile::find(builtin::STRUCTURE)?), Some(fault)),
        };
        let around = origin.surroundings(profile);
        Ok((Self::assemble(opened, origin, around), fault))
    }

    fn assemble(opened: Opened, origin: Origin, around: Surroundings) -> Self {
        let checker = Checker::new(&opened.sheet, around);
        Self {
            tally: checker.tally(),
            history: History::default(),
            revision: 0,
            fresh: Default::default(),
            unconfirmed: Default::default(),
            sheet: opened.sheet,
            workbook: opened.workbook,
            checker,
            origin,
        }
    }

    /// Makes a copy, with no history, for another thread to read.
    pub fn copier(&self) -> impl FnOnce() -> Self + Send + use<> {
        let (sheet, origin, around) = (self.sheet.clone(), self.origin.clone(), self.schema().around.clone());
        move || Self::assemble(Opened::unsaved(sheet), origin, around)
    }

    pub fn profile_choice(&self) -> ProfileChoice {
        ProfileChoice::of(&self.sheet, self.schema().collection(), self.options())
    }

    /// Reads the profile, the folder and the vocabularies again. A faulty profile leaves the old one in use.
    pub fn refresh(&mut self) -> Result<()> {
        self.take_refreshed(self.refresher()())
    }

    /// The work of [`Self::refresh`], for any thread to do. The document must not change until it takes the result.
    pub fn refresher(&self) -> impl FnOnce() -> Refreshed + Send + use<> {
        let (sheet, origin, old) = (self.sheet.clone(), self.origin.clone(), self.schema().around.profile.clone());
        move || {
            let read = origin.profile_for(&sheet);
            let around = origin.surroundings(read.clone().unwrap_or(old));
            Refreshed { checker: Checker::new(&sheet, around), profile_read: read.map(drop) }
        }
    }

    pub fn take_refreshed(&mut self, refreshed: Refreshed) -> Result<()> {
        self.take_checker(refreshed.checker);
        refreshed.profile_read
    }

    pub fn set_profile(&mut self, profile: Option<String>) -> Result<()> {
        let before = std::mem::replace(&mut self.origin.options.profile, profile);
        self.refresh().inspect_err(|_| self.origin.options.profile = before)
    }

    /// Takes effect at the next refresh.
    pub fn set_objects(&mut self, folder: PathBuf) {
        self.origin.options.objects = Some(folder);
    }

    /// Checks the sheet against a profile that is still being written.
    pub fn try_profile(&mut self, profile: Profile) {
        self.check_in(Surroundings { profile: Arc::new(profile), ..self.schema().around.clone() });
    }

    /// Takes account of the sheet having been written to `path`, which may be a new place.
    pub fn note_written(&mut self, path: &Path) {
        self.set_saved(true);

        // A choice made for the old form of the file may be wrong for the new one.
        let (form, read) = (self.sheet.form(), &mut self.origin.options.read);
        read.charset = read.charset.and(Some(form.charset));
        read.delimiter = read.delimiter.and(Some(form.dialect.delimiter));

        if self.source() != Some(path) {
            self.move_to(path);
        }
    }

    /// The profile and the objects that were found from the old place must still be found from the new.
    fn move_to(&mut self, path: &Path) {
        let (old, new) = (self.schema().around.collection.clone(), Collection::around(path, None));
        if let ProfileChoice::File(profile) = self.profile_choice()
            && new.root != old.root
        {
            self.origin.options.profile = Some(profile.display().to_string());
        }
        if new.objects().is_none() && self.origin.options.objects.is_none() {
            self.origin.options.objects = old.objects().map(Path::to_owned);
        }

        self.origin.source = Some(path.to_owned());
        self.workbook = None;
        // The work is saved; a faulty profile in the new folder only leaves the old one in use.
        let _ = self.refresh();
    }

    fn check_in(&mut self, around: Surroundings) {
        self.take_checker(Checker::new(&self.sheet, around));
    }

    fn take_checker(&mut self, checker: Checker) {
        let old = std::mem::replace(&mut self.checker, checker);
        self.changed();
        // A small sheet's vocabularies are let go at once, so that their files can be replaced.
        if self.is_large() {
            std::thread::spawn(move || drop(old));
        }
    }
}
