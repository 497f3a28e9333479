//! Reading many objects at once: all of them to proofread the sheet, or the new ones to review their offers.

use super::offering;
use super::reading::{self, Page, PageRead, READING_ALL, Reading};
use crate::base::disk;
use crate::base::progress::Progress;
use crate::base::text::count;
use crate::editor::{Choice, Prompt, State};
use crate::media::reader::Reader;
use crate::offers::{self, Clues};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::editor) enum Purpose {
    Proofreading,
    Reviewing,
}

/// What was read, even if that was cut short.
#[derive(Default)]
struct AllRead {
    pages: Vec<PageRead>,
    unread: usize,
    was_cancelled: bool,
}

pub(in crate::editor) fn read_all(state: &mut State, purpose: Purpose) {
    let Some(document) = state.document().filter(|_| !state.jobs.has(READING_ALL)) else { return };
    let Reading { reader, pages, .. } = state.feature();
    let rows =
        document.sheet().records().filter(|(_, row)| purpose == Purpose::Proofreading || offers::is_new(document, row));
    let mut paths: Vec<PathBuf> = rows.filter_map(|(_, row)| document.object_of(row)).collect();
    paths.sort();
    paths.dedup();
    paths.retain(|path| pages.first.get(path).is_none_or(|clues| clues.words.words.is_empty()));

    let reader = reader.clone();
    state.spawn(
        READING_ALL,
        move |progress| read_each(&reader, paths, progress),
        move |state, all| {
            let (number, unread) = (all.pages.len(), all.unread);
            reading::remember(state, all.pages);
            let next = match purpose {
                _ if all.was_cancelled => return state.say(format!("Stopped after {}.", count(number, "object"))),
                Purpose::Proofreading => Choice::new("See the proofreading…", move |state: &mut State| {
                    state.open(Prompt::Misprints { unread })
                }),
                Purpose::Reviewing => Choice::new("Review the offers…", offering::review),
            };
            state.hand_over("The objects have been read", next);
        },
    );
}

fn read_each(reader: &Reader, paths: Vec<PathBuf>, progress: &Progress) -> AllRead {
    progress.begin(READING_ALL.name, paths.len() as u64);
    let mut all = AllRead::default();
    for path in paths {
        let stamp = disk::stamp(&path);
        let (clues, fault) = Clues::read(reader, &path, &|| progress.is_cancelled());
        if progress.advance(1).is_err() {
            return AllRead { was_cancelled: true, ..all };
        }
        all.unread += usize::from(fault.is_some());
        all.pages.push(PageRead { page: Page { path, number: 0 }, stamp, clues: Arc::new(clues) });
    }
    all
}
