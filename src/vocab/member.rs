//! How an authority's index stores one label.
//!
//! A member is a folded label, a zero byte, and what the label is: a heading (with what it takes to restore its
//! spelling), a variant, or retired. From version 2, what is known of its concept may follow, after more zero bytes.

use crate::base::text::{capitalise, fold};

const SPELT_OUT: u8 = b'=';
const CAPITALS: u8 = b'^';
const VARIANT: u8 = b'>';
const RETIRED: u8 = b'x';

/// What is known of the thing that a heading names. Any of it may be empty.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Concept {
    pub uri: String,
    /// Getty's numbers for them, with spaces between and the preferred one first.
    pub place_types: String,
    /// The places that hold this one, nearest first.
    pub parents: String,
}

/// A member that has been read.
pub(super) struct Label {
    pub key: String,
    pub meaning: Meaning<String>,
    pub concept: Concept,
}

impl Label {
    pub fn is_heading(&self) -> bool {
        matches!(self.meaning, Meaning::Heading(_))
    }

    /// The heading that this is, or leads to.
    pub fn heading(&self) -> Option<&str> {
        match &self.meaning {
            Meaning::Heading(text) | Meaning::VariantOf(text) => Some(text),
            Meaning::Retired => None,
        }
    }

    /// The same, with a place's type in brackets.
    pub fn typed_heading(&self) -> Option<String> {
        Some(format!("{} ({})", self.heading()?, super::place_types::first_name(&self.concept.place_types)?))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Meaning<Text> {
    Heading(Text),
    VariantOf(Text),
    Retired,
}

/// Folded, with single spaces, and `--` for any dash before a subdivision.
pub(super) fn key(label: &str) -> String {
    let folded = fold(label).replace('—', "--").replace(" – ", "--");
    let words: Vec<_> =
        folded.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace(" --", "--").replace("-- ", "--")
}

pub(super) fn member(label: &str, meaning: &Meaning<&str>, concept: &Concept) -> Vec<u8> {
    let key = key(label);
    let mut member = [key.as_bytes(), &[0]].concat();
    match meaning {
        Meaning::Heading(text) if **text == capitalise(&key) => {}
        // Counting from the end lets headings with the same last words share bytes.
        Meaning::Heading(text) if text.len() < 256 && text.to_ascii_lowercase() == key => {
            member.push(CAPITALS);
            let capitals = text
                .bytes()
                .enumerate()
                .filter(|(at, byte)| byte.is_ascii_uppercase() != (*at == 0 && byte.is_ascii_alphabetic()));
            member.extend(capitals.map(|(at, _)| (text.len() - at) as u8));
        }
        Meaning::Heading(text) => member.extend([SPELT_OUT].iter().chain(text.as_bytes())),
        Meaning::VariantOf(text) => member.extend([VARIANT].iter().chain(text.as_bytes())),
        Meaning::Retired => member.push(RETIRED),
    }

    if *concept != Concept::default() {
        // What many concepts have in common comes last, where the set stores it once.
        let (scheme, number) = concept.uri.split_at(concept.uri.rfind(['/', '#']).map_or(0, |at| at + 1));
        for part in [number, scheme, &concept.place_types, &concept.parents] {
            member.push(0);
            member.extend(part.as_bytes());
        }
    }
    member
}

pub(super) fn read_member(member: &[u8]) -> Label {
    let mut parts = member.split(|byte| *byte == 0);
    let [key, rest, number, scheme, place_types, parents] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let meaning = match rest {
        [SPELT_OUT, label @ ..] => Meaning::Heading(text(label)),
        [VARIANT, label @ ..] => Meaning::VariantOf(text(label)),
        [RETIRED] => Meaning::Retired,
        [CAPITALS, places @ ..] => {
            let is_capital = |at: usize| places.contains(&((key.len() - at) as u8)) != (at == 0);
            let letters =
                key.iter().enumerate().map(|(at, byte)| if is_capital(at) { byte.to_ascii_uppercase() } else { *byte });
            Meaning::Heading(text(&letters.collect::<Vec<_>>()))
        }
        _ => Meaning::Heading(capitalise(&text(key))),
    };
    let concept = Concept { uri: text(scheme) + &text(number), place_types: text(place_types), parents: text(parents) };
    Label { key: text(key), meaning, concept }
}
