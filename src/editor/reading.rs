//! Reads objects in the background: the current one, the new records after it, or all of them when asked.

use super::command::{Page, ReaderCommand};
use super::tasks::{Job, Outcome};
use super::{Editor, Prompt, Workspace};
use crate::base::disk::{self, Stamp};
use crate::base::text::count;
use crate::media::reader::{Models, Source};
use crate::offers::{self, Clues, Readings};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The time on a record before its object is read, so that paging past costs nothing.
const DWELL: Duration = Duration::from_millis(300);
/// New records this many lines from the current one are read ahead of need.
const LINES_AHEAD: usize = 40;
/// An object that is forgotten is read again from the cache, at once.
const MOST_REMEMBERED: usize = 300;

/// A page that has been read. One that could not be has no words.
pub(super) struct Read {
    page: Page,
    stamp: Option<Stamp>,
    clues: Arc<Clues>,
}

/// Why many objects are being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Proofreading,
    Reviewing,
}

#[derive(Default)]
pub(super) struct Reading {
    /// First pages.
    pub objects: Readings,
    /// The oldest first.
    order: VecDeque<PathBuf>,
    stamps: foldhash::HashMap<PathBuf, Option<Stamp>>,
    /// The page that the user wants to lift from, and the last such page that was not a first one.
    pub asked: Option<Page>,
    later_page: Option<Read>,
    under_way: Option<Page>,
    /// Rises whenever `objects` changes.
    pub version: u64,
}

impl Reading {
    fn clues_of(&self, page: &Page) -> Option<&Arc<Clues>> {
        match page.number {
            0 => self.objects.get(&page.path),
            _ => self.later_page.as_ref().filter(|read| read.page == *page).map(|read| &read.clues),
        }
    }
}

fn first_page(path: PathBuf) -> Page {
    Page { path, number: 0 }
}

impl Workspace {
    /// The objects of the current record and of the new ones after it.
    fn objects_in_reach(&self) -> impl Iterator<Item = PathBuf> {
        let document = self.document();
        let lines = self.cursor.line + 1..self.view.len().min(self.cursor.line + LINES_AHEAD);
        let before = self.cursor.line.saturating_sub(LINES_AHEAD)..self.cursor.line;
        let others = lines.chain(before.rev()).filter_map(|line| Some(&document.sheet().rows()[self.index_at(line)?]));
        self.row()
            .into_iter()
            .chain(others.filter(|row| offers::is_new(document, row)))
            .filter_map(|row| document.object_of(row))
    }
}

impl Editor {
    /// What has been read on a page.
    pub fn clues(&self, page: &Page) -> Option<&Clues> {
        self.reading.clues_of(page).map(Arc::as_ref)
    }

    pub fn is_reading(&self, page: &Page) -> bool {
        self.reading.under_way.as_ref() == Some(page)
    }

    pub fn has_reader(&self) -> bool {
        self.has_reader
    }

    /// As opposed to one that came with the program.
    pub fn has_own_reader(&self) -> bool {
        self.has_own_reader
    }

    /// Starts on the page that is most wanted, stopping work on any other.
    pub(super) fn read_ahead(&mut self) {
        let work = self.work().filter(|_| self.settings.read_objects && !self.tasks.has(&Job::ReadingAll));
        let in_reach = work.into_iter().flat_map(Workspace::objects_in_reach).map(first_page);
        let wanted =
            self.reading.asked.clone().into_iter().chain(in_reach).find(|page| self.reading.clues_of(page).is_none());
        if wanted == self.reading.under_way {
            return;
        }
        self.tasks.cancel(&Job::Reading);
        self.reading.under_way.clone_from(&wanted);

        let (Some(page), reader) = (wanted, self.reader.clone()) else { return };
        self.tasks.spawn(Job::Reading, move |progress| {
            std::thread::sleep(DWELL);
            if progress.is_cancelled() {
                return Outcome::Nothing;
            }
            let stamp = disk::stamp(&page.path);
            // Nobody asked for this, so an object that cannot be read only suggests less.
            let words = reader.page(&page.path, page.number, &|| progress.is_cancelled()).unwrap_or_default();
            Outcome::Read(Read { clues: Arc::new(Clues::new(&page.path, words)), page, stamp })
        });
    }

    pub(super) fn take_read(&mut self, read: Read) {
        self.reading.under_way = None;
        self.reading.asked.take_if(|page| *page == read.page);
        if read.page.number > 0 {
            self.reading.later_page = Some(read);
            return;
        }
        while self.reading.order.len() > MOST_REMEMBERED {
            self.reading.order.pop_front().map(|oldest| self.reading.objects.remove(&oldest));
        }
        self.remember(vec![read]);
    }

    fn remember(&mut self, all: Vec<Read>) {
        let texts: Vec<_> = all.iter().map(|read| (read.page.path.clone(), Some(read.clues.printed.clone()))).collect();
        self.on_sheet(|work| work.store.note_printed(texts));
        for Read { page, stamp, clues } in all {
            self.reading.stamps.insert(page.path.clone(), stamp);
            self.reading.order.push_back(page.path.clone());
            self.reading.objects.insert(page.path, clues);
        }
        self.reading.version += 1;
    }

    pub(super) fn forget_changed_objects(&mut self) {
        self.forget_objects(|path, stamp| disk::stamp(path) != *stamp);
    }

    fn forget_objects(&mut self, is_stale: impl Fn(&PathBuf, &Option<Stamp>) -> bool) {
        let reading = &mut self.reading;
        let stale: Vec<PathBuf> =
            reading.stamps.extract_if(|path, stamp| is_stale(path, stamp)).map(|(path, _)| path).collect();
        reading.objects.retain(|path, _| reading.stamps.contains_key(path));
        reading.order.retain(|path| reading.stamps.contains_key(path));
        reading.later_page.take_if(|read| is_stale(&read.page.path, &read.stamp));
        reading.version += 1;
        self.on_sheet(|work| work.store.note_printed(stale.into_iter().map(|path| (path, None)).collect()));
    }

    pub(super) fn read_all(&mut self, purpose: Purpose) {
        let Some(document) = self.document().filter(|_| !self.tasks.has(&Job::ReadingAll)) else { return };
        let rows = document
            .sheet()
            .records()
            .filter(|(_, row)| purpose == Purpose::Proofreading || offers::is_new(document, row));
        let mut paths: Vec<PathBuf> = rows.filter_map(|(_, row)| document.object_of(row)).collect();
        paths.sort();
        paths.dedup();
        paths.retain(|path| self.reading.objects.get(path).is_none_or(|clues| clues.words.words.is_empty()));

        let reader = self.reader.clone();
        self.tasks.spawn(Job::ReadingAll, move |progress| {
            progress.begin("Reading the objects", paths.len() as u64);
            let (mut read, mut unread) = (Vec::new(), 0);
            for path in paths {
                let stamp = disk::stamp(&path);
                let (clues, fault) = Clues::read(&reader, &path, &|| progress.is_cancelled());
                if progress.advance(1).is_err() {
                    return Outcome::ReadAll { read, unread, purpose: None };
                }
                unread += usize::from(fault.is_some());
                read.push(Read { page: first_page(path), stamp, clues: Arc::new(clues) });
            }
            Outcome::ReadAll { read, unread, purpose: Some(purpose) }
        });
    }

    /// With no purpose, the reading was cancelled.
    pub(super) fn take_all_read(&mut self, read: Vec<Read>, unread: usize, purpose: Option<Purpose>) {
        let number = read.len();
        self.remember(read);
        match purpose {
            None => self.notice = format!("Stopped after {}.", count(number, "object")),
            Some(Purpose::Proofreading) => {
                self.on_sheet(Workspace::commit);
                self.ask(Prompt::Misprints { unread });
            }
            Some(Purpose::Reviewing) => self.review_offers(),
        }
    }

    pub(super) fn with_reader(&mut self, command: ReaderCommand) {
        if self.tasks.has(&Job::InstallingReader) {
            return;
        }
        let home = self.home.clone();
        self.tasks.spawn(Job::InstallingReader, move |progress| {
            let ready = |()| "The text reader is ready.";
            let done = match &command {
                ReaderCommand::Get(source) => Models::get(source, &home, progress).map(ready),
                ReaderCommand::Install(folder) => Models::install(folder, &home).map(ready),
                ReaderCommand::Remove => Models::remove(&home),
            };
            match done {
                Ok(notice) => Outcome::ReaderChanged(notice),
                Err(_) if progress.is_cancelled() => Outcome::Notice("The download was cancelled.".into()),
                Err(failure) => Outcome::message("The text reader is as it was", failure.0),
            }
        });
    }

    pub(super) fn reader_changed(&mut self, notice: &str) {
        self.has_reader = self.reader.has_models();
        self.has_own_reader = self.reader.has_own_models();
        self.notice = notice.into();
        self.tasks.cancel(&Job::Reading);
        self.reading.under_way = None;
        self.forget_objects(|_, _| true);
    }
}

impl ReaderCommand {
    pub fn get_from_publisher() -> Self {
        Self::Get(Box::new(Source::publisher()))
    }
}
