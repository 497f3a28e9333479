//! What a user can do to an open collection, with no window: commands in, and state, prompts and effects out.
//!
//! A front end calls [`Editor::run`] for each [`Command`], and [`Editor::poll`] whenever it is woken. It reads
//! everything else through a shared reference.

mod action;
mod command;
mod comparing;
mod effect;
mod exporting;
mod files;
mod history;
mod memo;
mod news;
mod objects;
mod offering;
mod perform;
mod picking;
mod problems;
mod profile_draft;
mod profiles;
mod prompt;
mod reading;
mod settings;
mod speller;
pub mod storage;
mod suggestions;
mod tasks;
mod transforming;
mod words;
mod workspace;

pub use action::{Action, Needs};
pub use command::*;
pub use comparing::{Baseline, Combining, Comparing, Comparison};
pub use effect::{Effect, ObjectControl};
pub use exporting::Forecast;
pub use memo::Memo;
pub use news::News;
pub use offering::{Pending, Proposal};
pub use problems::{Entry, Listing, choice_for};
pub use profile_draft::ProfileDraft;
pub use profiles::import_profile;
pub use prompt::{Asked, FileRequest, Item, List, Prompt, Question, Wanted};
pub use settings::{Look, Settings, Side, SidePanel};
pub use speller::Speller;
pub use suggestions::Advice;
pub use tasks::{Job, Task, Waker};
pub use transforming::{TransformPreview, TransformRequest};
pub use workspace::{
    Browsing, Counted, Draft, FacetCounts, FieldCounts, LinksAtHand, Mark, Replacement, Workspace, first_part,
    link_parts, with_links_as_text,
};

use crate::base::home::Home;
use crate::document::Document;
use crate::media::Decoder;
use crate::media::reader::Reader;
use std::collections::VecDeque;
use storage::{Timing, Watcher};
use tasks::{Moment, Outcome, Tasks};

/// The whole state of one window.
pub struct Editor {
    home: Home,
    decoder: Decoder,
    reader: Reader,
    has_reader: bool,
    has_own_reader: bool,
    timing: Timing,
    settings: Settings,
    stored_settings: Settings,
    speller: Speller,

    work: Option<Workspace>,
    profile_draft: Option<ProfileDraft>,
    reading: reading::Reading,
    offers: offering::OfferMemo,
    survey: Option<exporting::Survey>,
    transforming: transforming::Transforming,

    /// The last is on top.
    prompts: Vec<Asked>,
    prompts_asked: u64,
    /// A line for the status bar, until the user next does something.
    notice: String,
    effects: Vec<Effect>,

    tasks: Tasks,
    /// Commands that came while the document was held.
    backlog: VecDeque<Command>,
    watcher: Watcher,
    waker: Waker,
}

impl Editor {
    pub fn new(home: &Home, decoder: Decoder, timing: Timing, waker: Waker) -> Self {
        let (settings, wake) = (Settings::load(home), waker.clone());
        let reader = Reader::new(&decoder, home);
        Self {
            home: home.clone(),
            has_reader: reader.has_models(),
            has_own_reader: reader.has_own_models(),
            reader,
            offers: Default::default(),
            stored_settings: settings.clone(),
            speller: Speller::default(),
            work: None,
            profile_draft: None,
            reading: Default::default(),
            survey: None,
            transforming: Default::default(),
            prompts: Vec::new(),
            prompts_asked: 0,
            notice: String::new(),
            effects: Vec::new(),
            tasks: Tasks::new(waker.clone()),
            backlog: VecDeque::new(),
            watcher: Watcher::new(timing.watch, move || wake()),
            decoder,
            timing,
            settings,
            waker,
        }
    }

    pub fn work(&self) -> Option<&Workspace> {
        self.work.as_ref()
    }

    pub fn document(&self) -> Option<&Document> {
        self.work().map(Workspace::document)
    }

    pub fn profile_draft(&self) -> Option<&ProfileDraft> {
        self.profile_draft.as_ref()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn speller(&self) -> &Speller {
        &self.speller
    }

    pub fn prompts(&self) -> &[Asked] {
        &self.prompts
    }

    pub fn notice(&self) -> &str {
        &self.notice
    }

    pub fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.tasks.running()
    }

    /// Whether closing now would lose anything, in the sheet or in the profile.
    pub fn is_modified(&self) -> bool {
        self.work().is_some_and(Workspace::is_modified) || self.has_unsaved_profile()
    }

    /// Whether commands are waiting for background work on the document. Input should wait too.
    pub fn is_held(&self) -> bool {
        self.tasks.hold_the_document()
    }

    /// Whether any work that the user has asked for is still to come back.
    pub fn is_busy(&self) -> bool {
        self.tasks().any(|task| task.job != Job::Reading)
    }

    /// What the front end must do, once each.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        let reveal = self.work.as_mut().and_then(|work| work.reveal.take());
        self.effects.drain(..).chain(reveal.map(Effect::Reveal)).collect()
    }

    /// Carries out a command now, or in its turn if the document is held.
    pub fn run(&mut self, command: impl Into<Command>) {
        self.backlog.push_back(command.into());
        self.work_off_backlog();
    }

    /// Closes the prompt that is on top, and runs its answer.
    pub fn answer(&mut self, command: impl Into<Command>) {
        if let Some(asked) = self.prompts.last() {
            self.run(WindowCommand::Dismiss(asked.number));
        }
        self.run(command);
    }

    /// Takes in finished work and changes on disk. Returns whether there were any.
    pub fn poll(&mut self) -> bool {
        let mut has_changed = self.notice_changes_on_disk();
        while let Some(outcome) = self.tasks.take(self.moment()) {
            self.land(outcome);
            self.settle();
            self.work_off_backlog();
            has_changed = true;
        }
        self.store_settings();
        has_changed
    }

    fn moment(&self) -> Moment {
        Moment {
            is_held: self.is_held(),
            is_asking: !self.prompts.is_empty(),
            is_asking_about_the_file: self.file_in_question().is_some(),
            is_typing: self.work().is_some_and(Workspace::is_typing),
        }
    }

    fn work_off_backlog(&mut self) {
        while !self.is_held()
            && let Some(command) = self.backlog.pop_front()
        {
            if matches!(
                command,
                Command::Do(_)
                    | Command::Select(_)
                    | Command::Type(_)
                    | Command::Change(_)
                    | Command::Problem(_)
                    | Command::Offers(_)
            ) {
                self.notice.clear();
            }
            self.carry_out(command);
            self.settle();
        }
    }

    fn carry_out(&mut self, command: impl Into<Command>) {
        match command.into() {
            Command::Do(action) => self.perform(action),
            Command::Select(selecting) => self.on_sheet(|work| work.go(selecting)),
            Command::Type(typing) => self.on_sheet(|work| work.type_in(typing)),
            Command::Change(Changing::Paste(text)) => self.paste_or_ask(text),
            Command::Change(changing) => self.change(changing),
            Command::View(viewing) => self.on_sheet(|work| work.look(viewing)),
            Command::Problem(command) => self.with_problems(command),
            Command::File(filing) => self.file(filing),
            Command::Compare(comparing) => self.compare(comparing),
            Command::Objects(command) => self.with_objects(command),
            Command::Offers(command) => self.with_offers(command),
            Command::Reader(command) => self.with_reader(command),
            Command::Profile(command) => self.with_profile(command),
            Command::Export(exporting) => self.export(exporting),
            Command::Words(command) => self.with_words(command),
            Command::Preview(request) => self.want_transform(request),
            Command::Window(command) => self.with_window(command),
        }
    }

    fn carry_on(&mut self, then: Then) {
        if let Some(command) = then {
            self.carry_out(*command);
        }
    }

    fn change(&mut self, changing: Changing) {
        let title = if matches!(changing, Changing::Paste(_)) { "Nothing was pasted" } else { "Nothing was changed" };
        if let Some(Err(failure)) = self.work.as_mut().map(|work| work.change(changing)) {
            self.tell(title, failure.0);
        }
    }

    fn with_window(&mut self, command: WindowCommand) {
        match command {
            WindowCommand::Dismiss(number) => self.prompts.retain(|asked| asked.number != number),
            WindowCommand::AskForFile(purpose) => self.ask_for_file(purpose),
            WindowCommand::TakeSuggestion(nth) => self.take_suggestion(nth),
            WindowCommand::Say(notice) => self.notice = notice,
            WindowCommand::Resized(size) => self.settings.window = size,
            WindowCommand::PanelResized(panel, size) => self.settings.side_mut(panel).size = size,
            WindowCommand::CloseRequested if self.is_asking_to_save() => {}
            WindowCommand::CloseRequested => self.leave(Destination::Quit),
        }
    }

    fn land(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Nothing => {}
            Outcome::Notice(notice) => self.notice = notice,
            Outcome::Ask(prompt) => self.ask(prompt),
            Outcome::MadeFiles(outcome) => {
                self.refresh();
                self.land(*outcome);
            }
            Outcome::Opened(arrival) => self.opened(*arrival),
            Outcome::Recovered(arrival) => self.recovered(*arrival),
            Outcome::FoundUnsavedWork(found) => {
                found.into_iter().rev().for_each(|work| self.ask(Prompt::Recovery(work)))
            }
            Outcome::Saved { saved, save } => self.saved(saved, save),
            Outcome::Looked { found, waiting } => self.looked(found, waiting),
            Outcome::Planned(combining) => self.show_combination(combining),
            Outcome::Merged(resolution) => self.merged(resolution),
            Outcome::Reloaded { reloaded, waiting } => self.reloaded(*reloaded, waiting),
            Outcome::Renamed { renamed, making, notice } => self.renamed(renamed, making, notice),
            Outcome::Changed { checked, after } => self.changed(*checked, after),
            Outcome::Refreshed(refreshed) => self.refreshed(*refreshed),
            Outcome::CopiedForSite(copied) => self.use_site_copies(&copied),
            Outcome::Copied(paths) => self.add_records_for(paths),
            Outcome::Attached { to, path } => self.attached(&to, &path),
            Outcome::Lifted { cell, paragraphs } => self.put_lifted(&cell, &paragraphs),
            Outcome::Read(read) => self.take_read(read),
            Outcome::ReadAll { read, unread, purpose } => self.take_all_read(read, unread, purpose),
            Outcome::ReaderChanged(notice) => self.reader_changed(notice),
            Outcome::Drafted(draft) => self.review_draft(&draft),
            Outcome::Surveyed { choice, lacking } => self.survey = Some(exporting::Survey { choice, lacking }),
            Outcome::PlannedTransform(preview) => self.take_transform_preview(*preview),
            Outcome::CountedFindings { subject, change } => self.take_findings_change(&subject, change),
            Outcome::Dictionary(loaded) => self.take_dictionary(loaded),
            Outcome::Respelt(respellings) => self.speller.learn(respellings),
        }
    }

    /// Brings everything that follows from the state up to date, after any change to it.
    fn settle(&mut self) {
        if let Some(work) = &mut self.work {
            work.sync();
            work.journal_typing();
            work.store.note_offer(work.news.iter().any(News::is_an_offer));
            if let Some(notice) = work.notice.take() {
                self.notice = notice;
            }
            if let Some(path) = work.document().source() {
                self.settings.sheets.insert(settings::key(path), work.remembered());
            }
        }
        self.begin_large_edit();
        self.read_ahead();
        self.look_for_respellings();
        self.follow_transform();
    }

    /// One write at a time, so that an older one cannot finish last.
    fn store_settings(&mut self) {
        if self.settings == self.stored_settings || self.tasks.has(&Job::StoringSettings) {
            return;
        }
        self.stored_settings = self.settings.clone();
        let (settings, home) = (self.settings.clone(), self.home.clone());
        self.tasks.spawn(Job::StoringSettings, move |_| match settings.store(&home) {
            Ok(()) => Outcome::Nothing,
            Err(failure) => Outcome::Notice(failure.0),
        });
    }

    fn on_sheet(&mut self, act: impl FnOnce(&mut Workspace)) {
        if let Some(work) = &mut self.work {
            act(work);
        }
    }

    fn ask(&mut self, prompt: Prompt) {
        self.prompts_asked += 1;
        self.prompts.push(Asked { number: self.prompts_asked, prompt });
    }

    fn tell(&mut self, title: impl Into<String>, text: impl Into<String>) {
        self.ask(Prompt::Message { title: title.into(), text: text.into() });
    }

    fn offer(&mut self, title: impl Into<String>, items: impl IntoIterator<Item = Item>) {
        self.ask(Prompt::List(List { title: title.into(), items: items.into_iter().collect() }));
    }
}
