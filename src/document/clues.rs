//! What an object's own text suggests for its record. These are offered in the window, and never inserted.

use super::Document;
use super::tidy::terms_of;
use crate::media::words::Words;
use crate::profile::Syntax;
use crate::sheet::Row;
use crate::text::{fold, slips};
use foldhash::HashSet;

const MOST_OFFERS: usize = 8;

/// An object's text, ready to be searched.
#[derive(Default)]
pub struct Clues {
    title: Option<String>,
    /// As printed and folded, in reading order.
    words: Vec<(String, String)>,
    folded: HashSet<String>,
    /// Words that may have been misread, which are no reason to doubt a cell.
    doubtful: HashSet<String>,
    /// The folded words with a space on each side of each.
    running: String,
}

/// A word of a cell that the object spells a little differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NearMiss {
    pub column: usize,
    pub typed: String,
    pub printed: String,
}

fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn spaced(text: &str) -> String {
    format!(" {} ", words_in(&fold(text)).collect::<Vec<_>>().join(" "))
}

impl Clues {
    pub fn new(words: &Words) -> Self {
        let text = words.paragraphs().join(" ");
        let printed: Vec<_> = words_in(&text).map(|word| (word.to_owned(), fold(word))).collect();
        Self {
            title: words.largest(),
            folded: printed.iter().map(|(_, folded)| folded.clone()).collect(),
            doubtful: words
                .words
                .iter()
                .filter(|word| word.is_doubtful)
                .flat_map(|word| words_in(&word.text))
                .map(fold)
                .collect(),
            running: spaced(&text),
            words: printed,
        }
    }

    /// Values that the field lacks and the object shows: its largest text, listed terms, and names used in other records.
    pub fn offers(&self, document: &Document, row: &Row, column: usize) -> Vec<String> {
        let schema = document.schema();
        let (spec, present) =
            (schema.spec(schema.bound(column), row), terms_of(schema, column, row).map(fold).collect::<Vec<_>>());
        if !present.is_empty() && !spec.field.repeats() || spec.field.file.is_some() || Some(column) == schema.layout {
            return Vec::new();
        }
        if Some(column) == schema.title {
            return self.title.iter().filter(|_| present.is_empty()).cloned().collect();
        }
        let is_name = |syntax| matches!(syntax, Syntax::Name | Syntax::InvertedName);
        let nearby: Vec<usize> = document.sheet().body().rev().take(2000).collect();
        let kindred = (0..schema.width()).filter(|other| {
            *other == column && !spec.is_closed() && spec.field.repeats()
                || is_name(spec.field.syntax) && schema.field(*other).syntax == spec.field.syntax
        });
        let used = kindred.flat_map(|other| document.term_counts(other, &nearby)).map(|(term, _)| term);
        // Codes such as `eng` or `art` are not what an object prints.
        let listed = spec
            .lists()
            .filter(|list| list.terms.len() < 400)
            .flat_map(|list| &list.terms)
            .map(|term| term.text.as_str());
        let occurs = |term: &&str| {
            let plain = term.split(" (").next().unwrap_or(term);
            let turned = plain
                .split_once(", ")
                .filter(|_| spec.field.syntax == Syntax::InvertedName)
                .map(|(last, first)| format!("{first} {last}"));
            plain.len() > 3 && self.running.contains(&spaced(turned.as_deref().unwrap_or(plain)))
        };
        // A person already named in the record is not offered in a second role.
        let named = (0..schema.width())
            .filter(|other| is_name(schema.field(*other).syntax))
            .flat_map(|other| terms_of(schema, other, row));
        let mut seen: HashSet<String> = present.into_iter().chain(named.map(fold)).collect();
        listed
            .chain(used)
            .filter(occurs)
            .filter(|term| seen.insert(fold(term)))
            .take(MOST_OFFERS)
            .map(str::to_owned)
            .collect()
    }

    /// A word counts as misspelt only if the object has it one slip away, beside the same neighbour.
    pub fn near_misses(&self, document: &Document, row: &Row) -> Vec<NearMiss> {
        let schema = document.schema();
        let transcribed = |column: &usize| {
            matches!(schema.field(*column).syntax, Syntax::Name | Syntax::InvertedName) || Some(*column) == schema.title
        };
        let mut misses = Vec::new();
        for (column, value) in (0..schema.width()).filter(transcribed).flat_map(|column| {
            schema.items(schema.bound(column), row.cell(column)).values().map(move |value| (column, value))
        }) {
            let typed: Vec<(&str, String)> = words_in(value).map(|word| (word, fold(word))).collect();
            for (word, folded) in
                typed.iter().filter(|(_, folded)| folded.chars().count() >= 5 && !self.folded.contains(folded))
            {
                let has_neighbour = |at: usize| {
                    self.words[at.saturating_sub(1)..(at + 2).min(self.words.len())]
                        .iter()
                        .any(|(_, near)| near != folded && typed.iter().any(|(_, own)| own == near))
                };
                let is_plural =
                    |other: &str| other.strip_suffix('s') == Some(folded) || folded.strip_suffix('s') == Some(other);
                let close = |at: &usize| {
                    slips(folded, &self.words[*at].1, 1).is_some()
                        && !is_plural(&self.words[*at].1)
                        && !self.doubtful.contains(&self.words[*at].1)
                        && has_neighbour(*at)
                };
                if let Some((printed, _)) = (0..self.words.len()).find(close).map(|at| &self.words[at]) {
                    let shouted = *printed == printed.to_uppercase() && *word != word.to_uppercase();
                    let printed =
                        if shouted { crate::text::capitalise(&printed.to_lowercase()) } else { printed.clone() };
                    misses.push(NearMiss { column, typed: (*word).to_owned(), printed });
                }
            }
        }
        misses
    }
}
