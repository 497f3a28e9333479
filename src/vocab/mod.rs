//! Term lists and authorities: look-up, completion and import.

mod authority;
pub mod gazetteer;
pub mod import;
pub mod installing;
mod library;
mod list;
mod member;
pub mod outlines;
mod place_types;
mod publishers;
pub mod spelling;

pub use authority::{Authority, PlaceStyle};
pub use library::{Entry, Library, TermAdded, check_name, shipped_names};
pub use list::{TermList, canonical_address};
pub use publishers::{Offer, can_get, published};

use crate::base::text;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub text: String,
    /// What a code or an address stands for, or the variant that led here.
    pub label: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    Known,
    /// The same term in another case or spelling, so replacing it cannot change the meaning.
    Respelt(String),
    /// Another name for these terms, or a retired heading that they replace.
    Variant(Vec<String>),
    /// A retired heading with no known replacement.
    Retired,
    Unknown,
}

pub enum Vocabulary {
    List(TermList),
    Authority(Authority),
    /// The gazetteer.
    Places,
    /// Named by a profile, but not on this computer.
    Missing {
        name: String,
        cause: Option<String>,
    },
}

impl Vocabulary {
    pub fn name(&self) -> &str {
        match self {
            Self::List(list) => &list.name,
            Self::Authority(authority) => &authority.name,
            Self::Places => "places",
            Self::Missing { name, .. } => name,
        }
    }

    /// Completes "is not in …".
    pub fn title(&self) -> String {
        match self {
            Self::List(list) => list.title.clone(),
            Self::Places => "the gazetteer of towns, states and countries".into(),
            _ => library::authority_title(self.name()),
        }
    }

    pub fn list(&self) -> Option<&TermList> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    pub fn look_up(&self, text: &str) -> Lookup {
        match self {
            Self::List(list) => list.look_up(text),
            Self::Authority(authority) => authority.look_up(text),
            Self::Places if gazetteer::knows(text) => Lookup::Known,
            Self::Places | Self::Missing { .. } => Lookup::Unknown,
        }
    }

    /// Whether [`Self::look_up`] would know it, without working out what else a list might mean.
    pub fn has(&self, text: &str) -> bool {
        self.list().map_or_else(|| self.look_up(text) == Lookup::Known, |list| list.get(text).is_some())
    }

    /// The URI of a heading, or of a variant's heading. None for a list, for an index that has no URIs, and for a
    /// term that could mean several things.
    pub fn uri(&self, term: &str) -> Option<String> {
        if let Self::Authority(authority) = self { authority.uri(term) } else { None }
    }

    fn labels(&self) -> usize {
        match self {
            Self::List(list) => list.terms.len(),
            Self::Authority(authority) => authority.labels(),
            Self::Places => gazetteer::size(),
            Self::Missing { .. } => 0,
        }
    }

    /// The best terms for what has been typed so far, whatever its case and accents, allowing one slip.
    pub fn complete(&self, typed: &str, most: usize) -> Vec<Term> {
        match self {
            Self::List(list) => list.complete(typed, most),
            Self::Authority(authority) => authority.complete(typed, most, PlaceStyle::default()),
            Self::Places => gazetteer::complete(typed, most),
            Self::Missing { .. } => Vec::new(),
        }
    }
}

/// How well folded `candidate` continues folded `typed`; lower is better.
pub fn match_rank(typed: &str, candidate: &str) -> Option<u8> {
    if candidate.starts_with(typed) {
        return Some(u8::from(candidate.len() > typed.len()));
    }
    let begins_word = |(at, _): (usize, &str)| !candidate[..at].ends_with(char::is_alphanumeric);
    if candidate.contains(typed) && candidate.match_indices(typed).any(begins_word) {
        return Some(2);
    }
    let length = typed.chars().count();
    // One slip cannot displace both of the first two letters from the first three places.
    if length < 4 || !typed.chars().take(2).any(|letter| candidate.chars().take(3).any(|other| other == letter)) {
        return None;
    }
    let start = |length| &candidate[..candidate.char_indices().nth(length).map_or(candidate.len(), |(at, _)| at)];
    (length - 1..=length + 1).any(|length| text::slips(typed, start(length), 1).is_some()).then_some(3)
}
