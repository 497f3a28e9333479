//! Values that a blank field might take, from its object and its relatives. They are shown, and never written unasked.
//!
//! No offer is better than a wrong one, so each kind has a bar that most of an object's text does not clear.

mod clues;
pub mod complete;
mod description;
mod facts;
mod file_name;
mod keywords;
mod kin;
mod labels;
mod object;
mod people;
mod titles;

pub use clues::Clues;

use crate::base::text::fold;
use crate::document::{Document, Edit};
use crate::edits::{records, terms, values};
use crate::profile::{Severity, Syntax};
use crate::rules::{check_alone, in_capitals};
use crate::sheet::{Change, Row};
use labels::Labels;
use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

/// The terms and names in use are taken from this many of the last rows.
const RECENT_ROWS: usize = 500;
/// A masthead is looked for on this many other objects.
const MOST_COMPARED: usize = 50;

/// The objects that have been read.
pub type Readings = std::collections::BTreeMap<PathBuf, Arc<Clues>>;

/// Where an offer comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Basis {
    Object,
    File,
    Parent,
    Group,
    Above,
    Template,
    /// `pair` is both coordinates, since one is never taken without the other.
    Place {
        name: String,
        pair: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub basis: Basis,
    /// The best first. Never empty.
    pub values: Vec<String>,
    /// What taking it writes: the best value, or all of them where they are terms of a list.
    pub text: String,
}

impl Offer {
    fn of(basis: Basis, values: impl IntoIterator<Item = String>) -> Option<Self> {
        let mut seen = foldhash::HashSet::default();
        let values: Vec<String> =
            values.into_iter().filter(|value| !value.is_empty() && seen.insert(fold(value))).collect();
        Some(Self { text: values.first()?.clone(), basis, values })
    }

    /// Introduces the values.
    pub fn origin(&self) -> String {
        match &self.basis {
            Basis::Object => "Seen on the object:".into(),
            Basis::File => "From the file:".into(),
            Basis::Parent => "From the parent:".into(),
            Basis::Group => "From the record that this goes with:".into(),
            Basis::Above => "From the record above:".into(),
            Basis::Template => "From the other fields:".into(),
            Basis::Place { name, pair } => format!("{name} is at {pair}."),
        }
    }
}

/// What the sheet as a whole lends to offers. It is good for one revision, and works out each part when first asked.
pub struct Precedent {
    labels: OnceCell<Labels>,
    /// By column.
    used: Vec<OnceCell<Vec<String>>>,
}

impl Precedent {
    pub fn new(document: &Document) -> Self {
        Self { labels: OnceCell::new(), used: vec![OnceCell::new(); document.schema().width()] }
    }

    fn used(&self, document: &Document, column: usize) -> &[String] {
        self.used[column].get_or_init(|| {
            let rows: Vec<usize> = document.sheet().body().rev().take(RECENT_ROWS).collect();
            terms::term_counts(document, column, &rows)
                .into_iter()
                .take(RECENT_ROWS)
                .map(|(term, _)| term.to_owned())
                .collect()
        })
    }
}

/// Whether a record is still to be described: begun since opening, or without a title.
pub fn is_new(document: &Document, row: &Row) -> bool {
    let is_untitled = document.schema().title.is_some_and(|title| row.cell(title).trim().is_empty());
    !row.is_blank() && (document.is_fresh(row.id) || is_untitled && !document.schema().is_unused(row))
}

/// Whether a field is blank, or holds what nobody has confirmed.
pub fn is_open(document: &Document, row: &Row, column: usize) -> bool {
    let columns = &document.schema().bound(column).columns;
    columns.iter().all(|column| row.cell(*column).trim().is_empty()) || document.doubt(row, column).is_some()
}

/// For each column of a record. A field that is filled is offered only further terms.
pub fn of_record(document: &Document, index: usize, readings: &Readings, precedent: &Precedent) -> Vec<Option<Offer>> {
    let (schema, row) = (document.schema(), &document.sheet().rows()[index]);
    let own = document.object_of(row).and_then(|path| readings.get(&path));
    let object = own.map(|clues| {
        let others = readings.values().filter(|other| other.path != clues.path && other.running != clues.running);
        let others: Vec<&Clues> = others.take(MOST_COMPARED).map(Arc::as_ref).collect();
        object::Object::new(document, row, clues, &others, precedent)
    });

    let offer = |column: usize| {
        let field = schema.field(column);
        let is_fixed = field.file.is_some() || [schema.id, schema.parent, schema.layout].contains(&Some(column));
        let made = field
            .template
            .as_ref()
            .filter(|_| is_open(document, row, column))
            .and_then(|template| schema.fill(template, row));
        if !schema.is_first(column) || row.is_blank() {
            return None;
        } else if is_fixed || made.as_ref().is_some_and(|text| !text.is_empty()) {
            return Offer::of(Basis::Template, made);
        }
        if !is_open(document, row, column) {
            return object.as_ref()?.further_terms(column);
        }
        // Relatives must agree, whereas the record above is only a guess.
        let (guess, related): (Vec<_>, Vec<_>) =
            kin::offer_from_kin(document, index, column).into_iter().partition(|offer| offer.basis == Basis::Above);
        let mut offers =
            related.into_iter().chain(object.as_ref().and_then(|object| object.offer(column))).chain(guess);
        offers
            .find(|offer| is_allowed(document, row, column, &offer.text))
            .filter(|offer| offer.text != row.cell(column))
    };
    (0..schema.width()).map(offer).collect()
}

fn is_allowed(document: &Document, row: &Row, column: usize, text: &str) -> bool {
    let spec = document.schema().spec(document.schema().bound(column), row);
    let findings = check_alone(&spec.field, text, &document.schema().around.library);
    findings.iter().all(|finding| finding.severity < Severity::Error)
}

/// Writes an offer's text, or one of its values, with whatever follows from it.
pub fn take_offer(document: &Document, index: usize, column: usize, offer: &Offer, text: &str) -> Edit {
    let bound = document.schema().bound(column);
    let edit = match &offer.basis {
        Basis::Place { pair, .. } => records::type_in(document, index, column, pair),
        _ if bound.columns.len() > 1 => {
            let values: Vec<String> = document.schema().items(bound, text).values().map(str::to_owned).collect();
            values::set_values(document, index, column, &values)
        }
        _ => records::type_in(document, index, column, text),
    };
    edit.labelled("taking an offer")
}

/// Several offers as one edit. Each builds on those before it, so that an identifier follows from name and year.
pub fn take_offers(document: &Document, taken: &[Taken]) -> Edit {
    let (mut copy, mut changes) = (document.snapshot(), Vec::<Change>::new());
    copy.mark_fresh(taken.iter().map(|taken| document.sheet().rows()[taken.index].id));
    for Taken { index, field, offer, text } in taken {
        let Some(column) = copy.schema().column(field) else { continue };
        let edit = take_offer(&copy, *index, column, offer, text);
        copy.apply(&edit);
        for change in edit.changes {
            match (changes.last_mut(), change) {
                (Some(Change::Set(earlier)), Change::Set(cells)) => earlier.extend(cells),
                (_, change) => changes.push(change),
            }
        }
    }
    Edit::new("taking offers", changes)
}

/// Text that the user has pointed at on the object, as the field wants it. Each string is a paragraph.
pub fn as_lifted(document: &Document, column: usize, paragraphs: &[String]) -> String {
    let (schema, field) = (document.schema(), document.schema().field(column));
    if matches!(field.syntax, Syntax::Name | Syntax::InvertedName) && field.repeats() {
        let names = people::lifted(paragraphs, field);
        if !names.is_empty() {
            return schema.items(schema.bound(column), "").join(&names);
        }
    }
    let text = paragraphs.join(" ");
    if Some(column) == schema.title { in_capitals(&text, field.capitals) } else { text }
}

/// An offer that the user has accepted, in the form that they chose.
#[derive(Clone, Debug)]
pub struct Taken {
    pub index: usize,
    /// By name, since taking an earlier offer may add columns.
    pub field: String,
    pub offer: Offer,
    pub text: String,
}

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
