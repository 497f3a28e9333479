//! Offers as the user meets them: shown in a cell, taken with one key, or reviewed together.

use super::reading::Reading;
use crate::base::text::count;
use crate::document::SheetPosition;
use crate::editor::apply::{CHANGING, apply, apply_then};
use crate::editor::features::sheet::navigation;
use crate::editor::state::{Event, Feature, Run};
use crate::editor::{Mark, Memo, Prompt, State, Workspace};
use crate::offers::{self, Offer, Pending, Precedent, Proposal, Taken};
use crate::sheet::{ColumnId, RowId};
use std::cell::RefCell;
use std::rc::Rc;

/// Answers what is offered or unconfirmed. A row that is not named is the current one.
#[derive(Clone, Debug)]
pub enum OfferCommand {
    /// With no text, whatever the cell shows: its offer, or else its own unconfirmed value.
    Take {
        column: ColumnId,
        text: Option<String>,
    },
    Keep(ColumnId),
    /// The answer to a review. Each of `kept` is a row and a column.
    TakeAll {
        taken: Vec<Taken>,
        kept: Vec<(usize, usize)>,
    },
}

impl Run for OfferCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Take { column, text } => take(state, column, text, |_| {}),
            Self::Keep(column) => state.on_sheet(|work| keep(work, column)),
            Self::TakeAll { taken, kept } => take_all(state, taken, &kept),
        }
    }
}

/// Each record's offers by column, for one state of the sheet and of what has been read.
struct Offers {
    precedent: Precedent,
    by_row: RefCell<foldhash::HashMap<RowId, Rc<[Option<Offer>]>>>,
}

/// By the document's revision and the readings' version.
#[derive(Default)]
pub(in crate::editor) struct Offering(Memo<(u64, u64), Offers>);

impl Feature for Offering {
    fn on(state: &mut State, event: Event) {
        if event == Event::SheetClosed {
            *state.feature_mut() = Self::default();
        }
    }
}

pub(in crate::editor) fn offer_for(state: &State, index: usize, column: usize) -> Option<Offer> {
    let (document, pages) = (state.document()?, &state.feature::<Reading>().pages);
    let fresh = || Offers { precedent: Precedent::new(document), by_row: Default::default() };
    let offers = state.feature::<Offering>().0.get((document.revision(), pages.version), fresh);

    let mut by_row = offers.by_row.borrow_mut();
    let of_record = || offers::of_record(document, index, &pages.first, &offers.precedent).into();
    by_row.entry(document.sheet().rows()[index].id).or_insert_with(of_record)[column].clone()
}

/// Only the current record and the new ones have any, so that a finished sheet stays quiet.
pub fn pending(state: &State, index: usize, column: usize) -> Option<Pending> {
    let (work, document) = (state.work()?, state.document()?);
    let row = &document.sheet().rows()[index];
    if !offers::is_open(document, row, column) {
        return None;
    }
    let is_doubted = document.doubt(row, column).is_some();
    let is_shown = is_doubted || work.index() == Some(index) || offers::is_new(document, row);
    let offer = is_shown.then(|| offer_for(state, index, column)).flatten();
    offer.map(Pending::Offer).or(is_doubted.then_some(Pending::Doubt))
}

fn take(state: &mut State, id: ColumnId, text: Option<String>, then: fn(&mut State)) {
    let Some(work) = state.work() else { return };
    let Some((index, column)) = work.index().zip(work.column_of(id)) else { return };
    match pending(state, index, column) {
        Some(Pending::Offer(offer)) => {
            let edit = offers::take_offer(work.document(), index, column, &offer, text.as_ref().unwrap_or(&offer.text));
            return apply_then(state, edit, then);
        }
        Some(Pending::Doubt) => state.on_sheet(|work| keep(work, id)),
        None => {}
    }
    then(state);
}

pub(in crate::editor) fn take_and_move_on(state: &mut State) {
    if let Some(column) = state.work().map(|work| work.column_id(work.column())) {
        take(state, column, None, move_on);
    }
}

/// Goes to the record's next field that has an offer, or that must be filled.
fn move_on(state: &mut State) {
    let Some((work, index)) = state.work().and_then(|work| Some((work, work.index()?))) else { return };
    let id = work.document().sheet().rows()[index].id;
    let awaits = |column: &usize| {
        let fills_itself = work.document().schema().field(*column).template.is_some();
        pending(state, index, *column).is_some() || work.mark(id, Some(*column)) == Mark::ToDo && !fills_itself
    };
    let (earlier, later): (Vec<usize>, Vec<usize>) = work.columns.iter().partition(|column| **column < work.column());
    match later.into_iter().skip(1).chain(earlier).find(awaits) {
        Some(next) => state.on_sheet(|work| navigation::go_to_position(work, SheetPosition::column(next))),
        None => state.say("Nothing more is offered for this record."),
    }
}

pub(super) fn review(state: &mut State) {
    let Some(document) = state.document() else { return };
    let mut proposals = Vec::new();
    for (index, _) in document.sheet().records().filter(|(_, row)| offers::is_new(document, row)) {
        let proposal = |column| Some(Proposal { index, column, pending: pending(state, index, column)? });
        proposals.extend((0..document.schema().width()).filter_map(proposal));
    }
    if proposals.is_empty() {
        state.say("No new record has anything on offer.");
    } else {
        state.open(Prompt::Offers(proposals));
    }
}

fn keep(work: &mut Workspace, column: ColumnId) {
    if let Some((id, column)) = work.row().map(|row| row.id).zip(work.column_of(column)) {
        work.store.confirm(id, column);
    }
}

fn take_all(state: &mut State, taken: Vec<Taken>, kept: &[(usize, usize)]) {
    state.on_sheet(|work| {
        for (index, column) in kept {
            work.store.confirm(work.document().sheet().rows()[*index].id, *column);
        }
    });
    state.say(format!("Filled {}, and confirmed {}.", count(taken.len(), "field"), kept.len()));
    state.compute(CHANGING, move |document| offers::take_offers(document, &taken), apply);
}
