//! Lifting text from an object into a cell.

use super::reading::{self, Page, Reading};
use crate::base::progress::Progress;
use crate::base::text::quoted;
use crate::editor::apply::apply;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::Run;
use crate::editor::{Address, Choice, Item, Job, Prompt, State};
use crate::edits::values;
use crate::media::Region;
use crate::offers;

/// Its text goes to the cell that was current when it began, and replaces nothing typed there since.
const LIFTING: Job = Job {
    name: "Reading the text",
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};

#[derive(Clone, Debug)]
pub enum LiftCommand {
    /// Puts the text within a region in the current field.
    Region {
        page: Page,
        region: Region,
    },
    /// Lifting by keyboard: asks which of a page's paragraphs to lift.
    List(Page),
    Put {
        cell: Address,
        paragraphs: Vec<String>,
    },
}

impl Run for LiftCommand {
    fn run(self, state: &mut State) {
        let Some(current) = state.work().map(|work| work.address_at(work.cursor())) else { return };
        match self {
            Self::Region { page, region } => lift(state, current, page, region),
            Self::List(page) => {
                read(state, page, Region::WHOLE, move |state, paragraphs| list(state, current, paragraphs))
            }
            Self::Put { cell, paragraphs } => put(state, cell, &paragraphs),
        }
    }
}

fn lift(state: &mut State, cell: Address, page: Page, region: Region) {
    let known = reading::clues(state, &page).filter(|_| reading::has_reader(state));
    if let Some(words) = known.map(|clues| clues.words.clone().within(region)).filter(|words| !words.words.is_empty()) {
        return put(state, cell, &words.paragraphs());
    }

    let before = values_at(state, cell);
    read(state, page, region, move |state, paragraphs| {
        if paragraphs.is_empty() {
            state.say("No text was found in the box.");
        } else if values_at(state, cell) == before {
            put(state, cell, &paragraphs);
        } else {
            let text = format!("The box holds {}.", quoted(&paragraphs.join(" ")));
            let choice = Choice::new("Lift it anyway", LiftCommand::Put { cell, paragraphs });
            state.notify("The cell changed while its text was being read", text, vec![choice]);
        }
    });
}

fn values_at(state: &State, cell: Address) -> Option<Vec<String>> {
    let document = state.document()?;
    cell.cell(document).map(|(index, column)| values::of_field(document, index, column))
}

/// Where the text reader would have made the difference, it is offered in place of the fault.
fn read(state: &mut State, page: Page, region: Region, then: impl FnOnce(&mut State, Vec<String>) + 'static) {
    let reader = state.feature::<Reading>().reader.clone();
    let read =
        move |progress: &Progress| match reader.region(&page.path, page.number, region, &|| progress.is_cancelled()) {
            Ok(words) => Ok(Some(words.paragraphs())),
            Err(_) if !reader.has_models() => Ok(None),
            Err(failure) => Err(failure),
        };
    state.attempt(LIFTING, "The text could not be read", read, |state, paragraphs| match paragraphs {
        Some(paragraphs) => then(state, paragraphs),
        None => {
            let offer = Choice::new("Text reader…", |state: &mut State| state.open(Prompt::Reader));
            state.hand_over("Lifting text from a picture needs the text reader", offer);
        }
    });
}

fn list(state: &mut State, cell: Address, paragraphs: Vec<String>) {
    let Some(work) = state.work() else { return };
    let Some((index, column)) = cell.cell(work.document()) else { return };
    let item = |text: String| Item::new(&text, "", LiftCommand::Put { cell, paragraphs: vec![text.clone()] });
    state.choose_from(
        format!("Lift text into {} of row {}", work.names[column], index + 1),
        paragraphs.into_iter().filter(|text| text.len() > 2).map(item),
    );
}

fn put(state: &mut State, cell: Address, paragraphs: &[String]) {
    let Some(work) = state.work() else { return };
    let Some((index, column)) = cell.cell(work.document()) else { return };
    let text = offers::as_lifted(work.document(), column, paragraphs);
    let notice = format!("Lifted {} into {}.", quoted(&text), work.names[column]);
    apply(state, values::add_value(work.document(), index, column, &text));
    state.say(notice);
}
