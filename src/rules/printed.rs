//! A cell against the text of its object: a word that is nearly what is printed there was probably mistyped.

use super::Finding;
use super::catalogue::{Entry, Section};
use super::record::Record;
use crate::base::sync::lock;
use crate::base::text::{capitalise, fold, quoted, slips, words_in};
use crate::media::Region;
use crate::media::words::Words;
use crate::profile::{Field, Rule, Severity, Syntax};
use crate::vocab::spelling::ENGLISH;
use foldhash::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::ObjectText,
    severity: Severity::Warning,
    title: "Nearly what the object says",
    section: Section::Site,
    example: "`Caloway` where the object prints `Calloway`. Only for objects that have been read",
}];

/// A shorter word is one slip from too many others.
const SHORTEST: usize = 4;
/// How many of a cell's words on each side of a near miss are looked for on the object.
const CONTEXT: usize = 2;

struct PrintedWord {
    text: String,
    folded: String,
    is_doubtful: bool,
    region: Region,
}

/// An object's words in reading order.
pub struct PrintedText {
    words: Vec<PrintedWord>,
    present: HashSet<String>,
}

/// By object. Whoever changes it must have the records concerned checked again.
#[derive(Default)]
pub struct PrintedTexts(Mutex<HashMap<PathBuf, Arc<PrintedText>>>);

impl PrintedTexts {
    pub fn get(&self, object: &Path) -> Option<Arc<PrintedText>> {
        lock(&self.0).get(object).cloned()
    }

    pub fn set(&self, object: PathBuf, text: Option<Arc<PrintedText>>) {
        let mut texts = lock(&self.0);
        match text {
            Some(text) => texts.insert(object, text),
            None => texts.remove(&object),
        };
    }

    fn is_empty(&self) -> bool {
        lock(&self.0).is_empty()
    }
}

impl PrintedText {
    pub fn new(page: &Words) -> Self {
        let mut words = Vec::new();
        for word in page.layout().iter().flat_map(|paragraph| &paragraph.lines).flat_map(|line| &line.words) {
            words.extend(words_in(&word.text).map(|text| PrintedWord {
                text: text.to_owned(),
                folded: fold(text),
                is_doubtful: word.is_doubtful,
                region: word.region,
            }));
        }
        Self { present: words.iter().map(|word| word.folded.clone()).collect(), words }
    }

    /// Where the object prints what the `nth` word of a value nearly is.
    fn near_miss(&self, typed: &[String], nth: usize, needed: usize) -> Option<&PrintedWord> {
        let word = &typed[nth];
        let could_be_meant = |printed: &PrintedWord| {
            !printed.is_doubtful && slips(word, &printed.folded, 1) == Some(1) && !is_misreading(word, &printed.folded)
        };
        let is_in_place = |at: &usize| could_be_meant(&self.words[*at]) && self.agreement(typed, nth, *at) >= needed;
        (0..self.words.len()).find(is_in_place).map(|at| &self.words[at])
    }

    /// How many of the words round a typed one are also round a printed one. Names may be in either order.
    fn agreement(&self, typed: &[String], nth: usize, at: usize) -> usize {
        let near = &self.words[at.saturating_sub(CONTEXT)..(at + CONTEXT + 1).min(self.words.len())];
        let around = (nth.saturating_sub(CONTEXT)..(nth + CONTEXT + 1).min(typed.len())).filter(|other| *other != nth);
        around.filter(|other| typed[*other].len() > 1 && near.iter().any(|word| word.folded == typed[*other])).count()
    }

    /// Where the object prints the word that a finding of this rule suggests for a cell.
    pub fn place_of(&self, cell: &str, finding: &Finding) -> Option<Region> {
        let typed: Vec<String> = words_in(cell).map(fold).collect();
        let nth = typed.iter().position(|word| *word == fold(&finding.part))?;
        let meant = fold(&finding.suggestions.first()?.shown);
        let places = (0..self.words.len()).filter(|at| self.words[*at].folded == meant);
        places.max_by_key(|at| self.agreement(&typed, nth, *at)).map(|at| self.words[at].region)
    }
}

/// Whether the difference is the reader's more likely than the typist's: a look-alike, or a letter lost at an edge.
fn is_misreading(typed: &str, printed: &str) -> bool {
    let shapes = |word: &str| word.replace(['l', '1'], "i").replace('0', "o");
    let is_only_a_word_as_typed = ENGLISH.is_common(typed) && !ENGLISH.knows(printed);
    shapes(typed) == shapes(printed)
        || typed.ends_with(printed)
        || is_only_a_word_as_typed
        || [typed.strip_suffix('s') == Some(printed), printed.strip_suffix('s') == Some(typed)].contains(&true)
        || printed.contains(|c: char| c.is_ascii_digit())
}

/// How many neighbours must agree before a word counts as copied from the object. None if the field never is.
fn agreement_needed(field: &Field, is_title: bool) -> Option<usize> {
    let is_name = matches!(field.syntax, Syntax::Name | Syntax::InvertedName);
    match field.dublin_core() {
        _ if is_title || is_name => Some(1),
        Some("creator" | "contributor" | "publisher" | "alternative") => Some(1),
        // A description is often in the cataloguer's own words, which may be near the object's by chance.
        Some("description" | "abstract") => Some(2 * CONTEXT - 1),
        _ => None,
    }
}

pub fn check(record: &mut Record) {
    let (schema, row) = (record.schema, record.row);
    if schema.around.printed.is_empty() {
        return;
    }
    let Some(printed) = schema.object_of(row).and_then(|object| schema.around.printed.get(&object)) else { return };

    for column in 0..schema.width() {
        let Some(needed) = agreement_needed(schema.field(column), Some(column) == schema.title) else { continue };
        let cell = row.cell(column);
        for value in schema.items(schema.bound(column), cell).values() {
            for finding in near_misses(&printed, cell, value, needed) {
                record.report(column, finding);
            }
        }
    }
}

/// `value` is a slice of `cell`.
fn near_misses(printed: &PrintedText, cell: &str, value: &str, needed: usize) -> Vec<Finding> {
    let typed: Vec<String> = words_in(value).map(fold).collect();
    let mut found = Vec::new();
    for (nth, word) in words_in(value).enumerate() {
        if word.chars().count() < SHORTEST || printed.present.contains(&typed[nth]) {
            continue;
        }
        // A word alone has no neighbours to vouch for it, so it must be long.
        let needed = if typed.len() == 1 && needed == 1 && word.chars().count() >= 2 * SHORTEST { 0 } else { needed };
        let Some(meant) = printed.near_miss(&typed, nth, needed) else { continue };

        let (meant, start) = (in_the_case_of(word, &meant.text), word.as_ptr() as usize - cell.as_ptr() as usize);
        let message = format!("The object has {} where this has {}.", quoted(&meant), quoted(word));
        found.push(Finding::new(Rule::ObjectText, message).suggest([meant]).within(cell, start..start + word.len()));
    }
    found
}

fn in_the_case_of(typed: &str, printed: &str) -> String {
    let is_shouted = |word: &str| !word.contains(char::is_lowercase);
    match typed.starts_with(char::is_uppercase) {
        _ if is_shouted(typed) => printed.to_uppercase(),
        true if is_shouted(printed) => capitalise(&printed.to_lowercase()),
        true => capitalise(printed),
        false => printed.to_lowercase(),
    }
}
