//! Leaving one sheet and arriving at another.

use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::{disk, paths};
use crate::collection::{self, Located, NewCollection};
use crate::document::{Options, read_sheet};
use crate::editor::command::{Destination, Filing, ObjectCommand, ProfileCommand, then};
use crate::editor::storage::{Recoverable, Store, finish_interrupted_renames, overwritten_save, unanswered_offer};
use crate::editor::tasks::{Arrival, Job, Outcome};
use crate::editor::{Editor, Effect, Item, News, Prompt, Question, Settings, Workspace, settings};
use crate::profile::{Profile, Site, Syntax, builtin};
use crate::sheet::ReadOptions;
use std::path::{Path, PathBuf};

impl Editor {
    /// Opens `path`, if there is one, and offers back any work that an earlier run left unsaved.
    pub fn start(&mut self, path: Option<PathBuf>, options: Options) {
        // Before the window is up, and before any sheet is checked against its files.
        for failure in finish_interrupted_renames(&self.home) {
            self.tell("A file could not be given its old name back", failure.0);
        }
        if let Some(path) = path {
            self.open(path, options);
        }
        let home = self.home.clone();
        self.tasks.spawn(Job::FindingUnsavedWork, move |_| Outcome::FoundUnsavedWork(Recoverable::list(&home)));
        self.load_dictionary();
    }

    /// Each answer that saves comes back here, so nothing is left behind however long that takes.
    pub(in crate::editor) fn leave(&mut self, destination: Destination) {
        self.on_sheet(Workspace::commit);
        if self.has_unsaved_profile() {
            return self.carry_out(ProfileCommand::Close(then(Filing::Leave(destination))));
        }
        match self.work().filter(|work| work.is_modified()).map(|work| work.document().name()) {
            Some(name) => self.ask(Prompt::Question(Question::SaveChanges { name, destination })),
            None => self.go(destination),
        }
    }

    pub(in crate::editor) fn is_asking_to_save(&self) -> bool {
        self.prompts.iter().any(|asked| {
            matches!(asked.prompt, Prompt::Question(Question::SaveChanges { .. } | Question::SaveProfileChanges(_)))
        })
    }

    /// What is open stays open, with its work, if the destination cannot be reached.
    pub(super) fn go(&mut self, destination: Destination) {
        match destination {
            Destination::Welcome => self.close(),
            Destination::Quit => self.quit(),
            Destination::Sheet { path, options } => self.open(path, options),
            Destination::NewSheet { profile } => self.begin_sheet(profile),
            Destination::Recovered(work) => self.recover(work),
        }
    }

    fn close(&mut self) {
        if let Some(work) = self.work.take() {
            work.store.close();
        }
        self.profile_draft = None;
        self.reading = Default::default();
        self.offers = Default::default();
        self.speller.forget();
        self.tasks.cancel_for_the_sheet();
        // Any other prompt is about the sheet that has gone.
        self.prompts.retain(|asked| matches!(asked.prompt, Prompt::Recovery(_) | Prompt::Message { .. }));
        self.effects.push(Effect::SheetChanged);
    }

    fn quit(&mut self) {
        self.close();
        let is_behind = self.settings != self.stored_settings || self.tasks.has(&Job::StoringSettings);
        self.tasks.cancel_all();
        if is_behind {
            // There is no window left to say it in, and the user's files do not depend on it.
            let _ = self.settings.store(&self.home);
        }
        self.effects.push(Effect::Quit);
    }

    fn open(&mut self, path: PathBuf, asked: Options) {
        let (home, settings) = (self.home.clone(), self.settings.clone());
        self.tasks.spawn(Job::Opening(paths::file_name(&path)), move |_| {
            Outcome::unless_failed("This could not be opened", || match collection::locate(&path)? {
                Located::Sheet(path) => read(&path, asked, &settings, &home),
                Located::Choice(sheets) if sheets.len() == 1 => read(&sheets[0], asked, &settings, &home),
                Located::Choice(sheets) => Ok(Outcome::Ask(which_sheet(sheets))),
            })
        });
    }

    pub(in crate::editor) fn opened(&mut self, arrival: Arrival) {
        let document = arrival.store.document();
        let has_choice = document.workbook.as_ref().is_some_and(|book| book.sheets.len() > 1);
        let asks_which = has_choice && document.options().read.worksheet.is_none();
        self.arrive(arrival);
        if asks_which {
            self.ask_how_to_read();
        }
    }

    pub(in crate::editor) fn arrive(&mut self, Arrival { store, news, profile }: Arrival) {
        self.close();
        let document = store.document();
        let layout = document.source().and_then(|path| self.settings.sheets.get(&settings::key(path))).cloned();
        if let Some(path) = document.source() {
            self.settings.note_opened(path);
        }
        self.watcher.watch_sheet(document);
        self.watcher.watch_surroundings(document);

        let fields = &document.schema().profile().fields;
        if fields.iter().any(|field| matches!(field.syntax, Syntax::Place | Syntax::TownAndState)) {
            std::thread::spawn(crate::vocab::gazetteer::warm);
        }
        let wake = self.waker.clone();
        store.on_journal_fault(move || wake());
        self.work = Some(Workspace::new(store, layout.unwrap_or_default(), news));
        if let Some(work) = profile {
            self.resume_profile(work);
        }
    }

    fn begin_sheet(&mut self, profile: String) {
        let options = Options { profile: Some(profile.clone()), ..Options::default() };
        match Profile::find(&profile).and_then(|profile| Store::untitled(&profile, options, &self.home)) {
            Ok(store) => self.arrive(Arrival { store: store.journalled(), news: Vec::new(), profile: None }),
            Err(failure) => self.tell("The sheet could not be made", failure.0),
        }
    }

    fn recover(&mut self, work: Recoverable) {
        let (home, name) = (self.home.clone(), work.source.as_deref().map_or("Untitled".into(), paths::file_name));
        self.prompts.retain(|asked| !matches!(asked.prompt, Prompt::Recovery(_)));
        self.tasks.spawn(Job::Opening(name), move |_| {
            Outcome::unless_failed("The work could not be restored", || {
                let (store, profile) = work.restore(&home)?;
                let news = Vec::from_iter(
                    Some(unanswered_offer(&store)).filter(|losses| !losses.is_empty()).map(News::TookAway),
                );
                Ok(Outcome::Recovered(Arrival { store, news, profile }.into()))
            })
        });
    }

    pub(in crate::editor) fn recovered(&mut self, arrival: Arrival) {
        self.arrive(arrival);
        self.notice = "Your unsaved work is back. Save it when you are ready.".into();
        self.look_at_disk(None);
    }

    pub(in crate::editor) fn open_sample(&mut self) {
        match collection::sample(&self.home) {
            Ok(folder) => self.leave(Destination::sheet(folder)),
            Err(failure) => self.tell("The sample could not be opened", failure.0),
        }
    }

    pub(in crate::editor) fn ask_for_new_collection(&mut self) {
        let profile = builtin::generic(Site::Csv);
        self.ask(Prompt::NewCollection { collection: NewCollection::default(), profile, fault: None });
    }

    pub(super) fn create_collection(&mut self, collection: NewCollection, profile: String) {
        match Profile::find(&profile).and_then(|found| collection.create(&found)) {
            Ok(()) => self.leave(Destination::sheet(collection.folder)),
            Err(failure) => self.ask(Prompt::NewCollection { collection, profile, fault: Some(failure.0) }),
        }
    }

    /// For a workbook, which of its sheets; for any other file, its encoding and separator.
    pub(in crate::editor) fn ask_how_to_read(&mut self) {
        let Some(book) = self.document().and_then(|document| document.workbook.clone()) else {
            return self.ask(Prompt::FileForm);
        };
        let item = |name: &String| {
            let read = ReadOptions { worksheet: Some(name.clone()), ..ReadOptions::default() };
            Item::new(name, if *name == book.sheet { "open now" } else { "" }, Filing::Reopen(read))
        };
        self.offer("Which sheet of the workbook?", book.sheets.iter().map(item));
    }

    pub(super) fn reopen(&mut self, read: ReadOptions) {
        let Some(document) = self.document() else { return };
        let is_open = document.workbook.as_ref().is_some_and(|book| Some(&book.sheet) == read.worksheet.as_ref());
        if let Some(path) = document.source().filter(|_| !is_open) {
            let options = Options { read, ..document.options().clone() };
            self.leave(Destination::Sheet { path: path.to_owned(), options });
        }
    }

    pub(super) fn take_dropped(&mut self, paths: Vec<PathBuf>) {
        let Some(first) = paths.first().filter(|_| self.prompts.is_empty()) else { return };
        let holds_objects =
            || disk::entries(first).iter().any(|path| collection::media_type::is_media(&paths::file_name(path)));
        let is_collection = first.is_dir() && (first.join(collection::config::FILE_NAME).exists() || !holds_objects());

        if self.work.is_none() || collection::is_sheet(first) || is_collection {
            self.leave(Destination::sheet(first.clone()));
        } else if paths::extension(first) == "toml" {
            self.carry_out(ProfileCommand::Use(Some(settings::key(first))));
        } else {
            self.carry_out(ObjectCommand::Add(paths));
        }
    }
}

fn which_sheet(sheets: Vec<PathBuf>) -> Prompt {
    let item = |path: PathBuf| {
        let (name, folder) = (paths::file_name(&path), paths::file_name(paths::parent(&path)));
        Item::new(name, folder, Filing::Abandon(Destination::sheet(path)))
    };
    Prompt::List(crate::editor::List { title: "Which sheet?".into(), items: sheets.into_iter().map(item).collect() })
}

fn read(path: &Path, asked: Options, settings: &Settings, home: &Home) -> Result<Outcome> {
    let options = settings.options_for(path, asked);
    let opened = read_sheet(path, &options.read)?;
    let mut news: Vec<News> = opened.remarks().into_iter().map(News::Reading).collect();
    let (store, fault) = Store::despite_profile(opened, Some(path), options, home)?;
    news.extend(fault.map(|cause| News::FaultyProfile { cause, is_first: true }));

    let document = store.document();
    if document.workbook.is_some() {
        news.extend(newer_csv(path, settings));
    }
    if document.checker().unfinished_merge().is_some() {
        news.push(News::UnfinishedMerge);
    } else {
        news.extend(Some(overwritten_save(&store)).filter(|losses| !losses.is_empty()).map(News::TookAway));
    }
    let old_names = store.rename_log().follow(document.sheet(), None).len();
    news.extend((old_names > 0).then_some(News::OldFileNames(old_names)));
    Ok(Outcome::Opened(Arrival { store: store.journalled(), news, profile: None }.into()))
}

/// The file that the workbook was last saved as, or else one of the same name beside it.
fn newer_csv(workbook: &Path, settings: &Settings) -> Option<News> {
    let saved_as = settings.sheets.get(&settings::key(workbook)).and_then(|sheet| sheet.saved_as.as_ref());
    let (_, written) = disk::stamp(workbook)?;
    saved_as.map(PathBuf::from).into_iter().chain([workbook.with_extension("csv")]).find_map(|path| {
        let (_, saved) = disk::stamp(&path)?;
        (saved >= written).then_some(News::NewerCsv { path, saved })
    })
}
