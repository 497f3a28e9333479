//! Offers as the user meets them: shown in a cell, taken with one key, or reviewed together.

use super::command::{Choice, OfferCommand, Selecting};
use super::{Advice, Changing, Editor, Mark, Memo, Prompt, Workspace};
use crate::base::text::{count, excerpt};
use crate::document::{Doubt, Place};
use crate::offers::{self, Basis, Offer, Precedent, Taken};
use crate::sheet::{Row, RowId};
use std::cell::RefCell;
use std::rc::Rc;

/// Each record's offers by column, for one state of the sheet and of what has been read.
pub(super) struct Offers {
    precedent: Precedent,
    by_row: RefCell<foldhash::HashMap<RowId, Rc<[Option<Offer>]>>>,
}

pub(super) type OfferMemo = Memo<(u64, u64), Offers>;

/// What awaits the user's word in a cell.
#[derive(Clone, Debug)]
pub enum Pending {
    Offer(Offer),
    /// The cell's own value, for which there is no other.
    Doubt,
}

/// One line of a review.
#[derive(Clone)]
pub struct Proposal {
    pub index: usize,
    pub column: usize,
    pub pending: Pending,
}

impl Editor {
    fn offer_for(&self, work: &Workspace, index: usize, column: usize) -> Option<Offer> {
        let document = work.document();
        let fresh = || Offers { precedent: Precedent::new(document), by_row: Default::default() };
        let offers = self.offers.get((document.revision(), self.reading.version), fresh);
        let mut by_row = offers.by_row.borrow_mut();
        let of_row = by_row.entry(document.sheet().rows()[index].id);
        of_row.or_insert_with(|| offers::of_record(document, index, &self.reading.objects, &offers.precedent).into())
            [column]
            .clone()
    }

    /// Only the current record and the new ones have any, so that a finished sheet stays quiet.
    pub fn pending(&self, index: usize, column: usize) -> Option<Pending> {
        let (work, document) = (self.work()?, self.document()?);
        let row = &document.sheet().rows()[index];
        if !offers::is_open(document, row, column) {
            return None;
        }
        let is_doubted = document.doubt(row, column).is_some();
        let is_shown = is_doubted || work.index() == Some(index) || offers::is_new(document, row);
        let offer = is_shown.then(|| self.offer_for(work, index, column)).flatten();
        offer.map(Pending::Offer).or(is_doubted.then_some(Pending::Doubt))
    }

    pub(super) fn with_offers(&mut self, command: OfferCommand) {
        self.on_sheet(Workspace::commit);
        match command {
            OfferCommand::Take { column, text } => self.take_offer(column, text),
            OfferCommand::Keep { column } => self.on_sheet(|work| work.keep(column)),
            OfferCommand::TakeAll { taken, kept } => self.on_sheet(|work| work.take_all(&taken, &kept)),
        }
    }

    /// With no text, takes what the cell shows: its offer, or else its own unconfirmed value.
    fn take_offer(&mut self, column: usize, text: Option<String>) {
        let Some(index) = self.work().and_then(Workspace::index) else { return };
        match self.pending(index, column) {
            Some(Pending::Offer(offer)) => self.on_sheet(|work| {
                work.apply(offers::take_offer(
                    work.document(),
                    index,
                    column,
                    &offer,
                    text.as_ref().unwrap_or(&offer.text),
                ));
            }),
            Some(Pending::Doubt) => self.on_sheet(|work| work.keep(column)),
            None => {}
        }
    }

    /// Then goes to the record's next field that has an offer, or that must be filled.
    pub(super) fn take_offer_and_move_on(&mut self) {
        let Some(column) = self.work().map(Workspace::column) else { return };
        self.take_offer(column, None);

        let Some((work, index)) = self.work().and_then(|work| Some((work, work.index()?))) else { return };
        let id = work.document().sheet().rows()[index].id;
        let awaits = |column: &usize| {
            let fills_itself = work.document().schema().field(*column).template.is_some();
            self.pending(index, *column).is_some() || work.mark(id, Some(*column)) == Mark::ToDo && !fills_itself
        };
        let (earlier, later) = work.columns.split_at(work.cursor.slot);
        match later.iter().skip(1).chain(earlier).copied().find(awaits) {
            Some(next) => self.carry_out(Selecting::Place(Place::column(next))),
            None => self.notice = "Nothing more is offered for this record.".into(),
        }
    }

    pub(super) fn review_offers(&mut self) {
        self.on_sheet(Workspace::commit);
        let Some(document) = self.document() else { return };
        let mut proposals = Vec::new();
        for (index, _) in document.sheet().records().filter(|(_, row)| offers::is_new(document, row)) {
            let proposal = |column| Some(Proposal { index, column, pending: self.pending(index, column)? });
            proposals.extend((0..document.schema().width()).filter_map(proposal));
        }
        if proposals.is_empty() {
            self.notice = "No new record has anything on offer.".into();
        } else {
            self.ask(Prompt::Offers(proposals));
        }
    }

    pub(super) fn advice_on_offers(&self, work: &Workspace, row: &Row, column: usize) -> Vec<Advice> {
        let document = work.document();
        let offer = |column| work.index().and_then(|index| self.offer_for(work, index, column));
        let mut advice = Vec::from_iter(
            offer(column).map(|offer| advice_on(&offer, column, offers::is_open(document, row, column))),
        );
        // Whoever has just named a place wants to know where it is.
        if let Some(latitude) = document.schema().latitude.filter(|_| document.schema().place() == Some(column)) {
            let located = offer(latitude).filter(|offer| matches!(offer.basis, Basis::Place { .. }));
            advice.extend(located.map(|offer| advice_on(&offer, latitude, true)));
        }

        let doubted = document.doubt(row, column).map(|doubt| {
            let text = match doubt {
                Doubt::Carried => "This was carried from the record above.".to_owned(),
                Doubt::OfEarlierPlace(place) => format!("This was given for {place}."),
            };
            Advice { mark: Mark::Note, text, choices: vec![Choice::new("Keep it", OfferCommand::Keep { column })] }
        });
        advice.extend(doubted);
        advice
    }
}

/// A field that is not open keeps what it has, and gains a term.
fn advice_on(offer: &Offer, column: usize, is_open: bool) -> Advice {
    let choice = |text: &String| match &offer.basis {
        Basis::Place { .. } => Choice::new("Use these coordinates", OfferCommand::Take { column, text: None }),
        _ if is_open => Choice::new(excerpt(text, 60), OfferCommand::Take { column, text: Some(text.clone()) }),
        _ => Choice::new(excerpt(text, 60), Changing::AddValue { column, text: text.clone() }),
    };
    Advice { mark: Mark::Note, text: offer.origin(), choices: offer.values.iter().map(choice).collect() }
}

impl Workspace {
    fn keep(&mut self, column: usize) {
        if let Some(id) = self.row().map(|row| row.id) {
            self.store.confirm(id, column);
        }
    }

    /// Each of `kept` is a row and a column.
    fn take_all(&mut self, taken: &[Taken], kept: &[(usize, usize)]) {
        for (index, column) in kept {
            self.store.confirm(self.document().sheet().rows()[*index].id, *column);
        }
        self.apply(offers::take_offers(self.document(), taken));
        self.notice = Some(format!("Filled {}, and confirmed {}.", count(taken.len(), "field"), kept.len()));
    }
}
