//! The dictionary in use, which fields it is used on, and what a misspelt word may have been meant for.

use crate::base::progress::Progress;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Run};
use crate::editor::{Job, Part, State, Wanted, settings};
use crate::profile::Syntax;
use crate::vocab::Lookup;
use crate::vocab::spelling::{Dictionary, WORD_LIST};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

/// It only adds underlines. Its failure is told at once, since it comes as the user is choosing one.
pub const LOADING: Job = Job {
    name: "Loading the dictionary",
    is_shown: false,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtOnce,
};
/// A long compound word can take a third of a second. The result is kept by word.
const RESPELLING: Job = Job { name: "Finding spellings", ..LOADING };

/// More texts than a screen shows, and few enough to be no burden.
const MOST_REMEMBERED: usize = 2000;
const MOST_MISSPELLINGS: usize = 4;

#[derive(Clone, Debug)]
pub enum SpellingCommand {
    AskForDictionary,
    /// None is the built-in English one.
    Use(Option<PathBuf>),
}

impl Run for SpellingCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::AskForDictionary => {
                let wanted = Wanted::File(&["dic", "aff"]);
                state.ask_for_file("Choose a Hunspell dictionary", wanted, |path| Self::Use(Some(path)));
            }
            Self::Use(path) => {
                state.settings.dictionary = path.as_deref().map(settings::key);
                load_dictionary(state);
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Speller {
    dictionary: Option<Arc<Dictionary>>,
    /// By text, so that an unchanged cell is not checked again at every frame.
    checked: RefCell<foldhash::HashMap<String, Vec<std::ops::Range<usize>>>>,
    suggested: foldhash::HashMap<String, Vec<String>>,
}

impl Feature for Speller {
    fn on(state: &mut State, event: Event) {
        match event {
            Event::Updated => look_for_respellings(state),
            // The collection's word list may have changed.
            Event::Rechecked | Event::SheetClosed => state.feature::<Self>().checked.borrow_mut().clear(),
        }
    }
}

/// Where the misspelt words are in a text of this column.
pub fn misspelt(state: &State, column: usize, text: &str) -> Vec<std::ops::Range<usize>> {
    let (speller, Some(document)) = (state.feature::<Speller>(), state.document()) else { return Vec::new() };
    let bound = document.schema().bound(column);
    let is_prose = bound.base.field.syntax == Syntax::Prose || !bound.known && text.split(' ').nth(5).is_some();
    let Some(dictionary) = speller.dictionary.as_ref().filter(|_| is_prose) else { return Vec::new() };

    let mut checked = speller.checked.borrow_mut();
    if checked.len() > MOST_REMEMBERED {
        checked.clear();
    }
    let check = || {
        let own = document.schema().around.library.get(WORD_LIST);
        dictionary.misspelt(text, |word| own.look_up(word) != Lookup::Unknown)
    };
    checked.entry(text.to_owned()).or_insert_with(check).clone()
}

/// A cell of the current record as it is being typed, and where its first few misspelt words are.
pub(super) fn misspelt_in(state: &State, column: usize) -> (&str, Vec<std::ops::Range<usize>>) {
    let Some((work, row)) = state.work().and_then(|work| Some((work, work.row()?))) else { return Default::default() };
    let draft =
        work.draft.as_ref().filter(|draft| draft.column == column && draft.part == Part::Whole && draft.is_changed());
    let text = draft.map_or(row.cell(column), |draft| &draft.text);

    let mut words = misspelt(state, column, text);
    // The word being typed is not wrong yet.
    words.retain(|word| draft.is_none() || word.end < text.len());
    words.truncate(MOST_MISSPELLINGS);
    (text, words)
}

/// None until they have been worked out.
pub(super) fn suggestions<'a>(state: &'a State, word: &str) -> Option<&'a [String]> {
    state.feature::<Speller>().suggested.get(word).map(Vec::as_slice)
}

pub(super) fn load_dictionary(state: &mut State) {
    let chosen = state.settings.dictionary.clone();
    let load = |_: &Progress| chosen.map_or_else(|| Ok(Dictionary::english()), |path| Dictionary::load(path.as_ref()));
    state.jobs.cancel(LOADING);
    state.spawn(LOADING, load, |state, loaded| match loaded {
        Ok(dictionary) => {
            state.jobs.cancel(RESPELLING);
            *state.feature_mut() = Speller { dictionary: Some(dictionary.into()), ..Speller::default() };
        }
        Err(failure) => {
            state.tell(
                "The dictionary could not be loaded",
                format!("{failure} Spelling is checked in English instead."),
            );
            SpellingCommand::Use(None).run(state);
        }
    });
}

/// Starts on the first misspelt word of the current field that has no suggestions yet.
fn look_for_respellings(state: &mut State) {
    let Some(work) = state.work().filter(|_| !state.jobs.has(RESPELLING)) else { return };
    let columns = work.document().schema().bound(work.column()).columns.iter();
    let mut words = columns.flat_map(|column| {
        let (text, spans) = misspelt_in(state, *column);
        spans.into_iter().map(move |span| &text[span])
    });
    let Some(word) = words.find(|word| suggestions(state, word).is_none()).map(str::to_owned) else { return };

    let dictionary = state.feature::<Speller>().dictionary.clone();
    let suggest = move |_: &Progress| {
        // The word is asked about until it is answered, so even a dictionary that breaks must answer.
        let suggest = AssertUnwindSafe(|| dictionary.iter().flat_map(|known| known.suggest(&word)).collect());
        (catch_unwind(suggest).unwrap_or_default(), word)
    };
    state.spawn(RESPELLING, suggest, |state, (suggestions, word)| {
        state.feature_mut::<Speller>().suggested.insert(word, suggestions);
    });
}
