//! The text reader, and reading objects ahead of need: the current one, and the new records around it.

use crate::base::disk::{self, Stamp};
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::progress::Progress;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Manner, Run};
use crate::editor::{Job, State, Wanted, Workspace};
use crate::media::reader::{self, Models, Reader};
use crate::offers::{self, Clues, Readings};
use crate::view::Line;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// Its result is kept by file. It changes no cell, but the offers that come of it take up room in the form.
pub const READING_AHEAD: Job = Job {
    name: "Reading ahead",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::WhenPointerRests,
};
pub const INSTALLING: Job = Job {
    name: "Text reader",
    is_shown: true,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};
/// Reading ahead gives way to this.
pub(super) const READING_ALL: Job =
    Job { name: "Reading the objects", is_shown: true, lands: Lands::AtPause, ..READING_AHEAD };

/// The time on a record before its object is read, so that paging past costs nothing.
const DWELL: Duration = Duration::from_millis(300);
/// New records this many lines from the current one are read ahead of need.
const LINES_AHEAD: usize = 40;
/// An object that is forgotten is read again from the cache, at once.
const MOST_REMEMBERED: usize = 300;

/// A page of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    pub path: PathBuf,
    pub number: usize,
}

#[derive(Clone, Debug)]
pub enum ReaderCommand {
    Get(Box<reader::Source>),
    AskForFolder,
    Install(PathBuf),
    Remove,
    /// Reads a page before any other, so that its text can be pointed at.
    Read(Page),
}

impl ReaderCommand {
    pub fn get_from_publisher() -> Self {
        Self::Get(Box::new(reader::Source::publisher()))
    }
}

impl Run for ReaderCommand {
    fn run(self, state: &mut State) {
        let ready = |()| "The text reader is ready.";
        match self {
            Self::Get(source) => {
                change_reader(state, move |home, progress| Models::get(&source, home, progress).map(ready))
            }
            Self::AskForFolder => {
                state.ask_for_file(
                    "Choose the folder that holds the text reader's models",
                    Wanted::Folder,
                    Self::Install,
                );
            }
            Self::Install(folder) => change_reader(state, move |home, _| Models::install(&folder, home).map(ready)),
            Self::Remove => change_reader(state, |home, _| Models::remove(home)),
            Self::Read(page) => state.feature_mut::<Reading>().pages.asked = Some(page),
        }
    }

    fn manner(&self, _: &State) -> Manner {
        match self {
            Self::Get(_) | Self::AskForFolder | Self::Install(_) | Self::Remove => Manner::KeepsDraft,
            Self::Read(_) => Manner::Passive,
        }
    }
}

/// A page that has been read. One that could not be has no words.
pub(super) struct PageRead {
    pub page: Page,
    pub stamp: Option<Stamp>,
    pub clues: Arc<Clues>,
}

/// What has been read of the open sheet's objects.
#[derive(Default)]
pub(super) struct Pages {
    pub first: Readings,
    /// Rises whenever `first` changes.
    pub version: u64,
    /// The oldest first.
    order: VecDeque<PathBuf>,
    stamps: foldhash::HashMap<PathBuf, Option<Stamp>>,
    /// The page that the user wants to lift from, and the last such page that was not a first one.
    asked: Option<Page>,
    later: Option<PageRead>,
    under_way: Option<Page>,
}

pub(in crate::editor) struct Reading {
    pub(super) reader: Reader,
    has_models: bool,
    has_own_models: bool,
    pub(super) pages: Pages,
}

impl Reading {
    pub(in crate::editor) fn new(state: &State) -> Self {
        let reader = Reader::new(&state.decoder, &state.home);
        Self {
            has_models: reader.has_models(),
            has_own_models: reader.has_own_models(),
            reader,
            pages: Pages::default(),
        }
    }
}

impl Feature for Reading {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => read_ahead(state),
            Event::Rechecked => forget(state, |path, stamp| disk::stamp(path) != *stamp),
            Event::SheetClosed => state.feature_mut::<Self>().pages = Pages::default(),
        }
    }
}

/// What has been read on a page.
pub fn clues<'a>(state: &'a State, page: &Page) -> Option<&'a Clues> {
    let pages = &state.feature::<Reading>().pages;
    match page.number {
        0 => pages.first.get(&page.path).map(Arc::as_ref),
        _ => pages.later.as_ref().filter(|read| read.page == *page).map(|read| &*read.clues),
    }
}

pub fn is_reading(state: &State, page: &Page) -> bool {
    state.feature::<Reading>().pages.under_way.as_ref() == Some(page)
}

pub fn has_reader(state: &State) -> bool {
    state.feature::<Reading>().has_models
}

/// As opposed to one that came with the program.
pub fn has_own_reader(state: &State) -> bool {
    state.feature::<Reading>().has_own_models
}

/// The objects of the current record and of the new ones around it.
fn objects_in_reach(work: &Workspace) -> impl Iterator<Item = PathBuf> {
    let (document, Line(here)) = (work.document(), work.cursor().line);
    let (after, before) = (here + 1..work.view.len().min(here + LINES_AHEAD), here.saturating_sub(LINES_AHEAD)..here);
    let others =
        after.chain(before.rev()).filter_map(|line| Some(&document.sheet().rows()[work.index_at(Line(line))?]));
    let rows = work.row().into_iter().chain(others.filter(|row| offers::is_new(document, row)));
    rows.filter_map(|row| document.object_of(row))
}

/// Starts on the page that is most wanted, stopping work on any other.
fn read_ahead(state: &mut State) {
    let Reading { pages, reader, .. } = state.feature();
    let work = state.work().filter(|_| state.settings.read_objects && !state.jobs.has(READING_ALL));
    let in_reach = work.into_iter().flat_map(objects_in_reach).map(|path| Page { path, number: 0 });
    let wanted = pages.asked.clone().into_iter().chain(in_reach).find(|page| clues(state, page).is_none());
    if wanted == pages.under_way {
        return;
    }

    let reader = reader.clone();
    state.jobs.cancel(READING_AHEAD);
    state.feature_mut::<Reading>().pages.under_way.clone_from(&wanted);
    let Some(page) = wanted else { return };
    let read = move |progress: &Progress| {
        std::thread::sleep(DWELL);
        if progress.is_cancelled() {
            return None;
        }
        let stamp = disk::stamp(&page.path);
        // Nobody asked for this, so an object that cannot be read only suggests less.
        let words = reader.page(&page.path, page.number, &|| progress.is_cancelled()).unwrap_or_default();
        Some(PageRead { clues: Arc::new(Clues::new(&page.path, words)), page, stamp })
    };
    state.spawn(READING_AHEAD, read, take_page);
}

fn take_page(state: &mut State, read: Option<PageRead>) {
    let pages = &mut state.feature_mut::<Reading>().pages;
    pages.under_way = None;
    let Some(read) = read else { return };
    pages.asked.take_if(|page| *page == read.page);
    if read.page.number > 0 {
        pages.later = Some(read);
        return;
    }
    while pages.order.len() > MOST_REMEMBERED {
        pages.order.pop_front().map(|oldest| pages.first.remove(&oldest));
    }
    remember(state, vec![read]);
}

pub(super) fn remember(state: &mut State, all: Vec<PageRead>) {
    let texts: Vec<_> = all.iter().map(|read| (read.page.path.clone(), Some(read.clues.printed.clone()))).collect();
    state.on_sheet(|work| work.store.note_printed(texts));

    let pages = &mut state.feature_mut::<Reading>().pages;
    for PageRead { page, stamp, clues } in all {
        pages.stamps.insert(page.path.clone(), stamp);
        pages.order.push_back(page.path.clone());
        pages.first.insert(page.path, clues);
    }
    pages.version += 1;
}

fn forget(state: &mut State, is_stale: impl Fn(&PathBuf, &Option<Stamp>) -> bool) {
    let pages = &mut state.feature_mut::<Reading>().pages;
    let stale: Vec<_> =
        pages.stamps.extract_if(|path, stamp| is_stale(path, stamp)).map(|(path, _)| (path, None)).collect();
    pages.first.retain(|path, _| pages.stamps.contains_key(path));
    pages.order.retain(|path| pages.stamps.contains_key(path));
    pages.later.take_if(|read| is_stale(&read.page.path, &read.stamp));
    pages.version += 1;
    state.on_sheet(|work| work.store.note_printed(stale));
}

/// `change` gives its own notice.
fn change_reader(state: &mut State, change: impl FnOnce(&Home, &Progress) -> Result<&'static str> + Send + 'static) {
    if state.jobs.has(INSTALLING) {
        return;
    }
    let home = state.home.clone();
    state.attempt(
        INSTALLING,
        "The text reader is as it was",
        move |progress| change(&home, progress),
        |state, notice| {
            state.say(notice);
            state.jobs.cancel(READING_AHEAD);
            let reading = state.feature_mut::<Reading>();
            reading.has_models = reading.reader.has_models();
            reading.has_own_models = reading.reader.has_own_models();
            reading.pages.under_way = None;
            forget(state, |_, _| true);
        },
    );
}
