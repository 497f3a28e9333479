//! What to offer for the value being typed: terms of its vocabulary, and values already in the column.

use crate::base::text::{count, fold};
use crate::document::Document;
use crate::edits::terms::{self, terms_in};
use crate::profile::Syntax;
use crate::rules::{Spec, links};
use crate::sheet::Row;
use crate::vocab::{PlaceStyle, Term, Vocabulary, gazetteer, match_rank};

const MOST_COMPLETIONS: usize = 8;
/// A picker lists a whole vocabulary only if it is this short.
const MOST_TO_PICK_FROM: usize = 600;
/// Only this many rows around the cell are read for values, so that the first keystroke is quick in any sheet.
const NEARBY_ROWS: usize = 750;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub shown: String,
    pub hint: String,
    /// The text being typed with this value in place.
    pub text: String,
    /// The list is closed, and what has been typed can mean nothing else in it.
    pub is_meant: bool,
}

/// Made when typing starts in a cell, and asked at each keystroke.
#[derive(Default)]
pub struct Completer {
    /// Folded, as written, and how often.
    used: Vec<(String, String, usize)>,
}

impl Completer {
    pub fn new(document: &Document, index: usize, column: usize) -> Self {
        let (schema, body) = (document.schema(), document.sheet().body());
        let field = schema.field(column);
        let is_own = field.unique
            || field.file.is_some()
            || field.syntax == Syntax::Prose
            || Some(column) == schema.id
            || Some(column) == schema.title;
        let source = if Some(column) == schema.parent { schema.id } else { Some(column).filter(|_| !is_own) };
        let rows: Vec<usize> = (index.saturating_sub(NEARBY_ROWS).max(body.start)..body.end.min(index + NEARBY_ROWS))
            .filter(|row| *row != index)
            .collect();
        let used = source.map(|source| terms::term_counts(document, source, &rows)).unwrap_or_default();
        let searched = |term: &str| fold(links::find(term).first().map_or(term, |link| link.text));
        Self {
            used: used
                .into_iter()
                .filter(|(term, _)| term.len() < 400)
                .take(1500)
                .map(|(term, times)| (searched(term), term.to_owned(), times))
                .collect(),
        }
    }

    /// Offers for the value at byte `caret`. With `everything`, the whole list, whatever has been typed.
    pub fn completions(
        &self,
        document: &Document,
        row: &Row,
        column: usize,
        text: &str,
        caret: usize,
        everything: bool,
    ) -> Vec<Completion> {
        let schema = document.schema();
        let items: Vec<_> = terms_in(schema, column, text).collect();
        let position = items
            .iter()
            .rposition(|(span, value)| {
                span.start <= caret
                    || value.is_empty() && text[..caret.min(text.len())].trim_end().len() + 1 >= span.start
            })
            .unwrap_or(0);
        let (span, typed) = items[position].clone();
        let (spec, search) =
            (schema.spec(schema.bound(column), row).for_value(position), if everything { "" } else { typed });
        if search.is_empty() && !everything || search.len() > 200 {
            return Vec::new();
        }
        let most = if everything { MOST_TO_PICK_FROM } else { MOST_COMPLETIONS };
        let folded = fold(search);
        let in_list = |term: &str| {
            spec.lists().any(|list| list.get(links::find(term).first().map_or(term, |link| link.address)).is_some())
        };
        let ranked = self.used.iter().filter_map(|(key, term, times)| Some((match_rank(&folded, key)?, term, times)));
        let mut used: Vec<_> = ranked.filter(|(_, term, _)| !spec.is_closed() || in_list(term)).collect();
        used.sort_by_key(|(rank, ..)| *rank);
        let from_column = used
            .into_iter()
            .take(most)
            .map(|(rank, term, times)| (rank, Term { text: term.clone(), label: count(*times, "use") }));
        let (close, distant): (Vec<_>, Vec<_>) = from_column.partition(|(rank, _)| *rank < 2 && !spec.is_closed());
        let words = spec
            .field
            .placeholders
            .iter()
            .chain(&spec.field.accept)
            .filter(|word| match_rank(&folded, &fold(word)).is_some());
        let terms = close
            .into_iter()
            .map(|(_, term)| term)
            .chain(words.map(|word| Term { text: word.clone(), label: String::new() }));
        let controlled = controlled(spec, search, most);
        let terms = terms.chain(controlled.iter().cloned()).chain(distant.into_iter().map(|(_, term)| term));
        let mut completions: Vec<Completion> = Vec::new();
        for term in terms {
            let elsewhere =
                items.iter().enumerate().any(|(other, (_, value))| other != position && *value == term.text);
            let gap =
                if position > 0 && span.is_empty() && !text[..span.start].ends_with([' ', '|']) { " " } else { "" };
            let whole = [&text[..span.start], gap, &term.text, &text[span.end..]].concat();
            let is_address = term.text.starts_with("http")
                && in_list(&term.text)
                && !term.label.ends_with(" uses")
                && !term.label.ends_with(" use");
            // Places of one name are each shown, so that the user can see that theirs is among them.
            let has_parents = !in_list(&term.text) && term.label.contains(", ") && controlled.contains(&term);
            let is_namesake = has_parents && completions.iter().all(|other| other.hint != term.label);
            let is_new = is_namesake || completions.iter().all(|other| other.text != whole);
            let (shown, hint) = match links::find(&term.text).first() {
                Some(link) => (link.text.to_owned(), link.address.to_owned()),
                None if is_address => (term.label, term.text.clone()),
                None => (term.text.clone(), term.label),
            };
            if completions.len() < most && !elsewhere && is_new {
                completions.push(Completion { shown, hint, text: whole, is_meant: false });
            }
        }
        let is_allowed = in_list(typed) || completions.iter().any(|completion| completion.text == text);
        if spec.is_closed() && !everything && !is_allowed {
            mark_the_one_meant(&mut completions, &folded);
        }
        // Nothing is gained by offering only what has been typed.
        if !everything && completions.iter().all(|completion| completion.text == text) {
            Vec::new()
        } else {
            completions
        }
    }
}

/// The only term that is the typed text but for its capitals, or else the only one with a word that begins so.
/// A term that is merely a slip away is never assumed.
fn mark_the_one_meant(completions: &mut [Completion], folded: &str) {
    const SAME: u8 = 0;
    const BEGINS_A_WORD: u8 = 2;
    for worst in [SAME, BEGINS_A_WORD] {
        let fits = |name: &str| match_rank(folded, &fold(name)).is_some_and(|rank| rank <= worst);
        let mut matches = completions.iter_mut().filter(|completion| fits(&completion.shown) || fits(&completion.hint));
        if let Some(first) = matches.next() {
            first.is_meant = matches.next().is_none();
            return;
        }
    }
}

/// Terms of the field's vocabularies, in the form that the field wants.
fn controlled(spec: &Spec, typed: &str, most: usize) -> Vec<Term> {
    let field = &spec.field;
    let vocabularies = spec.completing();
    let searchable = vocabularies.iter().filter(|vocabulary| vocabulary.list().is_some() || typed.len() > 1);
    let style = PlaceStyle { with_type: field.place_types, within: field.within.as_deref() };
    let terms = searchable.flat_map(|vocabulary| match &**vocabulary {
        Vocabulary::List(list) if typed.is_empty() && list.terms.len() <= most => list.terms.clone(),
        Vocabulary::Authority(authority) => authority.complete(typed, most, style),
        _ => vocabulary.complete(typed, most),
    });
    let in_form = |term: Term| match field.syntax {
        Syntax::Link => Term { text: links::write(&term.text, &term.label, field.single_quoted_links), ..term },
        _ => term,
    };
    let is_place =
        matches!(field.syntax, Syntax::Place | Syntax::TownAndState) && field.pattern.is_none() && !field.place_types;
    terms.map(in_form).chain(if is_place { gazetteer::complete(typed, 4) } else { Vec::new() }).collect()
}
