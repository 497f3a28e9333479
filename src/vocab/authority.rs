//! A large vocabulary, searched where it lies without being loaded.
//!
//! The file is [`MAGIC`] and then an `fst` set, whose members are as [`super::member`] writes them.

use super::member::{Label, Meaning, key, read_member};
use super::{Lookup, Term, place_types};
use crate::base::failure::{Doing, Failure, Result, fail};
use crate::base::text;
use fst::{IntoStreamer, Streamer};
use std::path::Path;

/// Ends in the format's version.
pub(super) const MAGIC: &[u8] = b"placard-vocabulary 2\n";
/// Has no URIs, and nothing about places.
const FIRST_MAGIC: &[u8] = b"placard-vocabulary 1\n";

/// More than there are places of any one name.
const MOST_NAMESAKES: usize = 5000;
/// Completion chooses from this many labels, so that it keeps up with typing.
const MOST_CANDIDATES: usize = 600;

enum Bytes {
    Shipped(&'static [u8]),
    Mapped(memmap2::Mmap),
}

impl Bytes {
    fn whole(&self) -> &[u8] {
        match self {
            Self::Shipped(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        &self.whole()[MAGIC.len()..]
    }
}

pub struct Authority {
    pub name: String,
    set: fst::Set<Bytes>,
    /// Its terms may be written without their qualifiers.
    is_getty: bool,
    /// Its terms may be written with a type of place.
    has_places: bool,
}

impl Authority {
    pub(super) fn shipped(name: &str, bytes: &'static [u8]) -> Result<Self> {
        Self::new(name, Bytes::Shipped(bytes))
    }

    pub fn open(name: &str, path: &Path) -> Result<Self> {
        let file = std::fs::File::open(path).doing("read", path)?;
        // SAFETY: Placard replaces these files by renaming, and never writes to one in place.
        let map = unsafe { memmap2::Mmap::map(&file) }.doing("read", path)?;
        Self::new(name, Bytes::Mapped(map))
    }

    fn new(name: &str, bytes: Bytes) -> Result<Self> {
        if ![MAGIC, FIRST_MAGIC].iter().any(|magic| bytes.whole().starts_with(magic)) {
            fail!("its index is damaged or was made by a newer Placard");
        }
        let set = fst::Set::new(bytes).map_err(|_| Failure("its index is damaged".into()))?;
        // A damaged index could otherwise panic in the middle of a search.
        if matches!(set.as_fst().as_inner(), Bytes::Mapped(_)) && set.as_fst().verify().is_err() {
            fail!("its index is damaged");
        }

        let mut authority = Self { name: name.to_owned(), set, is_getty: false, has_places: false };
        let sample = authority.starting_with(b"", 20);
        let comes_from = |source: &str| sample.iter().any(|label| label.concept.uri.contains(source));
        authority.has_places = name == "tgn" || comes_from("://vocab.getty.edu/tgn/");
        authority.is_getty = name == "aat" || comes_from("://vocab.getty.edu/");
        Ok(authority)
    }

    pub fn is_shipped(&self) -> bool {
        matches!(self.set.as_fst().as_inner(), Bytes::Shipped(_))
    }

    /// Whether a heading is written exactly so, capitals included.
    pub fn spells(&self, text: &str) -> bool {
        self.meanings(&key(text)).iter().any(|meaning| matches!(meaning, Meaning::Heading(heading) if heading == text))
    }

    /// Headings and variants together.
    pub fn labels(&self) -> usize {
        self.set.len()
    }

    fn starting_with(&self, prefix: &[u8], most: usize) -> Vec<Label> {
        let mut stream = self.set.range().ge(prefix).into_stream();
        let mut found = Vec::new();
        while let Some(member) = stream.next().filter(|member| member.starts_with(prefix) && found.len() < most) {
            found.push(read_member(member));
        }
        found
    }

    fn has_prefix(&self, prefix: &[u8]) -> bool {
        let fst = self.set.as_fst();
        prefix
            .iter()
            .try_fold(fst.root(), |node, byte| Some(fst.node(node.transition_addr(node.find_input(*byte)?))))
            .is_some()
    }

    fn keyed(&self, key: &str) -> Vec<Label> {
        let prefix = [key.as_bytes(), &[0]].concat();
        if self.has_prefix(&prefix) { self.starting_with(&prefix, MOST_NAMESAKES) } else { Vec::new() }
    }

    fn meanings(&self, key: &str) -> Vec<Meaning<String>> {
        self.keyed(key).into_iter().map(|label| label.meaning).collect()
    }

    /// The labels that `key` may be a way of writing.
    fn matching(&self, key: &str) -> Vec<Label> {
        let mut labels = self.keyed(key);
        if labels.is_empty() {
            // Catalogues end a heading with a full stop that is no part of it.
            labels = self.keyed(key.trim_end_matches('.'));
        }
        if self.is_getty && !labels.iter().any(Label::is_heading) {
            let qualified = self.starting_with(format!("{} (", key.trim_end_matches('.')).as_bytes(), MOST_NAMESAKES);
            labels.extend(qualified.into_iter().filter(|label| label.key.ends_with(')')));
        }
        labels
    }

    /// Getty shows a place's type after its name, as in “Salem (inhabited place)”.
    fn places_named(&self, key: &str) -> Option<Namesakes> {
        let (name, written) = key.trim_end_matches('.').strip_suffix(')')?.rsplit_once(" (")?;
        let labels = if self.has_places { self.keyed(name) } else { Vec::new() };
        let (of_the_type, others) =
            labels.into_iter().partition(|label| place_types::allows(&label.concept.place_types, written));
        Some(Namesakes { of_the_type, others })
    }

    pub fn look_up(&self, text: &str) -> Lookup {
        let key = key(text);
        let labels = self.matching(&key);
        if !labels.is_empty() {
            return verdict(&labels, |label| label.heading().map(str::to_owned));
        }

        let Namesakes { of_the_type, others } = self.places_named(&key).unwrap_or_default();
        if !of_the_type.is_empty() {
            let written = text.rfind(" (").map_or("", |at| &text[at..]);
            return verdict(&of_the_type, |label| Some(format!("{}{written}", label.heading()?)));
        }
        let retyped = distinct(others.iter().filter_map(Label::typed_heading));
        if !retyped.is_empty() {
            return Lookup::Variant(retyped);
        }

        let is_subdivided = key.match_indices("--").any(|(at, _)| self.keyed(&key[..at]).iter().any(Label::is_heading));
        if is_subdivided { Lookup::Known } else { Lookup::Unknown }
    }

    /// None if the text could mean several concepts, since a wrong URI is worse than none.
    pub fn uri(&self, text: &str) -> Option<String> {
        let key = key(text);
        let mut labels = self.matching(&key);
        if labels.is_empty() {
            labels = self.places_named(&key)?.of_the_type;
        }
        if labels.iter().any(Label::is_heading) {
            labels.retain(Label::is_heading);
        }
        // Headings may differ only in their accents or capitals.
        if labels.iter().any(|label| label.heading() == Some(text)) {
            labels.retain(|label| label.heading() == Some(text));
        }

        let current = labels.into_iter().filter(|label| label.heading().is_some());
        let [uri] = distinct(current.map(|label| label.concept.uri)).try_into().ok()?;
        Some(uri).filter(|uri| !uri.is_empty())
    }

    /// The heading that is this phrase or its plural, as the authority spells it.
    pub fn heading(&self, phrase: &str) -> Option<String> {
        let key = key(phrase);
        let ies = key.strip_suffix('y').map(|stem| format!("{stem}ies"));
        let forms = [Some(format!("{key}s")), ies, Some(key)].into_iter().flatten();
        forms.flat_map(|form| self.meanings(&form)).find_map(|meaning| match meaning {
            Meaning::Heading(text) => Some(text),
            Meaning::VariantOf(_) | Meaning::Retired => None,
        })
    }

    /// A heading one slip away from `text`, or its plural.
    pub fn nearest(&self, text: &str) -> Option<String> {
        let key = key(text);
        let plurals = [format!("{key}s"), format!("{key}es")];
        let slips = if key.len() > 5 { one_slip_from(&key) } else { Vec::new() };
        plurals.into_iter().chain(slips).flat_map(|other| self.meanings(&other)).find_map(|meaning| match meaning {
            Meaning::Heading(text) | Meaning::VariantOf(text) => Some(text),
            Meaning::Retired => None,
        })
    }

    pub fn complete(&self, typed: &str, most: usize, style: PlaceStyle) -> Vec<Term> {
        let mut found = self.candidates(&key(typed));
        let is_elsewhere = |label: &Label| {
            let parents = &label.concept.parents;
            style.within.is_some_and(|region| !parents.is_empty() && !parents.split(", ").any(|one| one == region))
        };
        found.sort_by_cached_key(|label| (is_elsewhere(label), label.key.len(), !label.is_heading()));

        let mut offered: Vec<&Label> = Vec::new();
        for label in found.iter().filter(|label| label.heading().is_some()) {
            let is_same = |other: &&Label| {
                other.heading() == label.heading()
                    && other.concept.parents == label.concept.parents
                    && other.concept.place_types == label.concept.place_types
            };
            if offered.len() < most && !offered.iter().any(is_same) {
                offered.push(label);
            }
        }
        offered.into_iter().map(|label| offer(label, style)).collect()
    }

    fn candidates(&self, key: &str) -> Vec<Label> {
        let mut found = self.starting_with(key.as_bytes(), MOST_CANDIDATES);
        if found.is_empty()
            && self.has_places
            && let Some((name, begun)) = key.rsplit_once(" (")
        {
            found = self.keyed(name);
            found.retain(|label| {
                place_types::first_name(&label.concept.place_types)
                    .is_some_and(|kind| kind.starts_with(begun.trim_end_matches(')')))
            });
        } else if found.is_empty() && key.len() >= 4 {
            let prefixes = one_slip_from(key).into_iter().filter(|prefix| self.has_prefix(prefix.as_bytes()));
            found = prefixes.take(20).flat_map(|prefix| self.starting_with(prefix.as_bytes(), 40)).collect();
        }
        found
    }
}

/// How a field wants its places.
#[derive(Clone, Copy, Default)]
pub struct PlaceStyle<'a> {
    /// As in “Salem (inhabited place)”.
    pub with_type: bool,
    /// Places in this region come first.
    pub within: Option<&'a str>,
}

/// The places of one name, by whether they are of the type that was written after it.
#[derive(Default)]
struct Namesakes {
    of_the_type: Vec<Label>,
    others: Vec<Label>,
}

/// `preferred` writes the heading that a variant leads to.
fn verdict(labels: &[Label], preferred: impl Fn(&Label) -> Option<String>) -> Lookup {
    if labels.iter().any(Label::is_heading) {
        return Lookup::Known;
    }
    let terms = distinct(labels.iter().filter_map(preferred));
    if terms.is_empty() { Lookup::Retired } else { Lookup::Variant(terms) }
}

fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    texts.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// A heading, labelled with what tells it from its like.
fn offer(label: &Label, style: PlaceStyle) -> Term {
    let variant = if label.is_heading() { String::new() } else { format!("for “{}”", label.key) };
    let kind = place_types::first_name(&label.concept.place_types).filter(|_| !style.with_type);
    let mut hints = vec![&*variant, kind.unwrap_or(""), &label.concept.parents];
    hints.retain(|hint| !hint.is_empty());

    let typed = label.typed_heading().filter(|_| style.with_type);
    Term { text: typed.unwrap_or_else(|| label.heading().unwrap_or("").to_owned()), label: hints.join(" · ") }
}

fn one_slip_from(key: &str) -> Vec<String> {
    if key.len() > 100 { Vec::new() } else { text::one_slip_from(key, "abcdefghijklmnopqrstuvwxyz ") }
}
