//! Joins scattered facts about concepts into headings, variants and replacements.
//!
//! A label may hang on its concept or on a node that the concept links to, and a retired concept
//! points at its successor. Each hop is one pass over facts sorted by subject.

use super::Imported;
use super::lines::Skipped;
use super::sorter::Sorter;
use crate::base::progress::Progress;
use crate::vocab::member::{Concept, Meaning, key, member};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

const LONGEST_LABEL: usize = 2000;
const MOST_FACTS_A_SUBJECT: usize = 100_000;

// The kinds of fact. Labels sort best first: a heading is the first label of its concept.
const CHOSEN: u8 = b'0';
const UNTAGGED: u8 = b'1';
const ENGLISH: u8 = b'2';
const FOREIGN: u8 = b'3';
const VARIANT: u8 = b'4';
const FORM: u8 = b'5';
const FOREIGN_FORM: u8 = b'6';
const PARENTS: u8 = b'P';
const REPLACED_BY: u8 = b'R';
const SEE_ALSO: u8 = b'S';
const PLACE_TYPE: u8 = b'T';
const OTHER_PLACE_TYPE: u8 = b'U';
const DEPRECATED: u8 = b'X';
const CHOSEN_BY: u8 = b'c';
const PREFERRED_BY: u8 = b'p';
const VARIANT_OF: u8 = b'v';

pub enum Object<'a> {
    Node(&'a str),
    Text { text: &'a str, language: &'a str },
}

pub struct Facts {
    scratch: PathBuf,
    sorter: Sorter,
    /// Finished members, for sources that need no joining.
    members: Sorter,
    imported: Imported,
    /// How many headings each of a publisher's schemes has here.
    schemes: BTreeMap<String, u64>,
}

fn put(sorter: &mut Sorter, subject: &str, kind: u8, value: &str) -> io::Result<()> {
    if value.len() > LONGEST_LABEL || subject.len() > LONGEST_LABEL || subject.contains('\0') {
        return Ok(());
    }
    sorter.push(&[subject.as_bytes(), &[0, kind], value.as_bytes()])
}

/// These publishers' files also label concepts of their other schemes, which are not wanted.
fn scheme(subject: &str) -> Option<&str> {
    let mixed =
        ["://id.loc.gov/", "://vocab.getty.edu/", "://id.worldcat.org/"].iter().any(|host| subject.contains(host));
    subject.rsplit_once('/').map(|(scheme, _)| scheme).filter(|_| mixed)
}

fn tidy(label: &str) -> String {
    let words = label.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").nfc().collect()
}

/// The address, if it means something outside its file.
pub fn lasting_uri(address: &str) -> String {
    let is_absolute = ["http://", "https://", "urn:", "info:"].iter().any(|start| address.starts_with(start));
    let is_whole = !address.contains(|c: char| c.is_whitespace() || c.is_control());
    if is_absolute && is_whole { address.to_owned() } else { String::new() }
}

fn describe(subject: &str, facts: &[(u8, String)]) -> Concept {
    let mut place_types: Vec<&str> = Vec::new();
    for (kind, number) in facts {
        if matches!(*kind, PLACE_TYPE | OTHER_PLACE_TYPE) && !place_types.contains(&number.as_str()) {
            place_types.push(number);
        }
    }
    let parents = facts.iter().find(|(kind, _)| *kind == PARENTS).map_or("", |(_, parents)| parents);
    Concept {
        uri: lasting_uri(subject),
        place_types: tidy(&place_types.join(" ")),
        parents: tidy(parents.trim_end_matches(", World")),
    }
}

impl Facts {
    pub fn new(scratch: &Path) -> Self {
        let (sorter, members) = (Sorter::new(scratch), Sorter::new(scratch));
        Self { scratch: scratch.to_owned(), sorter, members, imported: Imported::default(), schemes: BTreeMap::new() }
    }

    pub fn skipped(&mut self) -> &mut Skipped {
        &mut self.imported.skipped
    }

    pub fn term<'a>(
        &mut self,
        heading: &str,
        variants: impl Iterator<Item = &'a str>,
        concept: &Concept,
    ) -> io::Result<()> {
        let heading = tidy(heading);
        self.add(&heading, &Meaning::Heading(&heading), concept)?;
        let variants = variants.filter(|variant| !heading.is_empty() && key(variant) != key(&heading));
        variants.into_iter().try_for_each(|variant| self.add(variant, &Meaning::VariantOf(&heading), concept))
    }

    fn add(&mut self, label: &str, meaning: &Meaning<&str>, concept: &Concept) -> io::Result<()> {
        let member = member(label, meaning, concept);
        if member[0] == 0 || label.len() > LONGEST_LABEL {
            return Ok(());
        }
        *if matches!(meaning, Meaning::Heading(_)) {
            &mut self.imported.headings
        } else {
            &mut self.imported.variants
        } += 1;
        self.members.push(&[&member])
    }

    /// Takes one RDF statement. Blank nodes begin with `_:`; only a predicate's local name matters.
    pub fn statement(&mut self, subject: &str, predicate: &str, object: Object) -> io::Result<()> {
        let name = predicate.rsplit(['#', '/', ':']).next().unwrap_or(predicate);
        match object {
            Object::Text { text, language } => {
                let english = language == "en" || language.starts_with("en-");
                let kind = match name {
                    "prefLabel" | "authoritativeLabel" if subject.starts_with("_:") => return Ok(()),
                    "prefLabel" | "authoritativeLabel" if language.is_empty() => UNTAGGED,
                    "prefLabel" | "authoritativeLabel" if english => ENGLISH,
                    "prefLabel" | "authoritativeLabel" => FOREIGN,
                    "altLabel" | "hiddenLabel" => VARIANT,
                    "literalForm" | "variantLabel" | "deprecatedLabel" if english || language.is_empty() => FORM,
                    "literalForm" | "variantLabel" => FOREIGN_FORM,
                    "parentString" if subject.contains("/tgn/") => PARENTS,
                    "deprecated" if text == "true" => DEPRECATED,
                    _ => return Ok(()),
                };
                if kind <= FOREIGN {
                    self.count_scheme(subject);
                }
                put(&mut self.sorter, subject, kind, text)
            }
            Object::Node(node) => match name {
                "prefLabelGVP" => put(&mut self.sorter, node, CHOSEN_BY, subject),
                "prefLabel" => {
                    self.count_scheme(subject);
                    put(&mut self.sorter, node, PREFERRED_BY, subject)
                }
                "altLabel" | "hasVariant" | "hasEarlierEstablishedForm" => {
                    put(&mut self.sorter, node, VARIANT_OF, subject)
                }
                "placeTypePreferred" | "placeTypeNonPreferred" | "placeType" => {
                    let kind = if name == "placeTypePreferred" { PLACE_TYPE } else { OTHER_PLACE_TYPE };
                    put(&mut self.sorter, subject, kind, node.rsplit(['/', ':']).next().unwrap_or(node))
                }
                "isReplacedBy" | "useInstead" => put(&mut self.sorter, subject, REPLACED_BY, node),
                "seeAlso" if scheme(node).is_some() && scheme(node) == scheme(subject) => {
                    put(&mut self.sorter, subject, SEE_ALSO, node)
                }
                "type" if node.ends_with("DeprecatedAuthority") || node.ends_with("ObsoleteSubject") => {
                    put(&mut self.sorter, subject, DEPRECATED, "")
                }
                _ => Ok(()),
            },
        }
    }

    fn count_scheme(&mut self, subject: &str) {
        let Some(scheme) = scheme(subject) else { return };
        if let Some(count) = self.schemes.get_mut(scheme) {
            *count += 1;
        } else if self.schemes.len() < 1000 {
            self.schemes.insert(scheme.to_owned(), 1);
        }
    }

    pub fn join(mut self, progress: &Progress) -> io::Result<(Sorter, Imported)> {
        let facts = std::mem::replace(&mut self.sorter, Sorter::new(&self.scratch));
        let mut concepts = Sorter::new(&self.scratch);
        by_subject(facts, "Finding labels", progress, |subject, facts| attach_labels(subject, facts, &mut concepts))?;
        let main = self.schemes.iter().max_by_key(|(_, count)| **count).map(|(scheme, _)| scheme.clone());
        let (mut successors, mut any_replaced) = (Sorter::new(&self.scratch), false);
        by_subject(concepts, "Choosing headings", progress, |subject, facts| {
            let of_kind =
                |wanted: u8| facts.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, value)| value.as_str());
            let labels: Vec<&str> =
                facts.iter().filter(|(kind, _)| *kind <= FOREIGN_FORM).map(|(_, text)| text.as_str()).collect();
            let foreign = main.is_some() && scheme(subject).is_some_and(|scheme| Some(scheme) != main.as_deref());
            if labels.is_empty() || subject.starts_with("_:") {
                return Ok(());
            }
            let named = facts[0].0 <= FOREIGN;
            if named && of_kind(REPLACED_BY).chain(of_kind(DEPRECATED)).next().is_none() {
                put(&mut successors, subject, CHOSEN, labels[0])?;
                if foreign {
                    return Ok(());
                }
                return self.term(labels[0], labels[1..].iter().copied(), &describe(subject, facts));
            }
            // A Getty term that nothing links to is a loose label, not a retired concept.
            for label in labels.iter().filter(|_| !foreign && !subject.contains("/term/")) {
                self.add(label, &Meaning::Retired, &Concept::default())?;
                for successor in of_kind(REPLACED_BY).chain(of_kind(SEE_ALSO).filter(|_| !named)) {
                    any_replaced = true;
                    put(&mut successors, successor, VARIANT, label)?;
                }
            }
            Ok(())
        })?;
        if any_replaced {
            by_subject(successors, "Following replacements", progress, |subject, facts| match facts {
                [(CHOSEN, heading), retired @ ..] => retired.iter().try_for_each(|(_, label)| {
                    self.members.push(&[&member(label, &Meaning::VariantOf(&tidy(heading)), &describe(subject, &[]))])
                }),
                _ => Ok(()),
            })?;
        }
        Ok((self.members, self.imported))
    }
}

/// Moves a label node's text to the concepts that link to it, and passes a concept's own facts on.
fn attach_labels(subject: &str, facts: &[(u8, String)], concepts: &mut Sorter) -> io::Result<()> {
    let (own, links) = facts.split_at(facts.partition_point(|(kind, _)| *kind < CHOSEN_BY));
    for (link, concept) in links {
        for (form, text) in own.iter().filter(|(kind, _)| matches!(*kind, FORM | FOREIGN_FORM)) {
            let kind = match (*link, *form) {
                (CHOSEN_BY, _) => CHOSEN,
                (PREFERRED_BY, FORM) => ENGLISH,
                (PREFERRED_BY, _) => FOREIGN,
                _ => VARIANT,
            };
            put(concepts, concept, kind, text)?;
        }
    }
    let is_label_node = !links.is_empty() && own.first().is_some_and(|(kind, _)| *kind >= FORM);
    own.iter().filter(|_| !is_label_node).try_for_each(|(kind, value)| put(concepts, subject, *kind, value))
}

fn by_subject(
    sorter: Sorter,
    stage: &'static str,
    progress: &Progress,
    mut visit: impl FnMut(&str, &[(u8, String)]) -> io::Result<()>,
) -> io::Result<()> {
    progress.begin(stage, sorter.count);
    let (mut current, mut facts) = (String::new(), Vec::new());
    sorter.drain(|record| {
        progress.advance(1).map_err(io::Error::other)?;
        let split = memchr::memchr(0, record).expect("`put` wrote a zero after the subject");
        if record[..split] != *current.as_bytes() {
            visit(&current, &facts)?;
            facts.clear();
            current = String::from_utf8_lossy(&record[..split]).into_owned();
        }
        if facts.len() < MOST_FACTS_A_SUBJECT {
            facts.push((record[split + 1], String::from_utf8_lossy(&record[split + 2..]).into_owned()));
        }
        Ok(())
    })?;
    visit(&current, &facts)
}
