//! An object's words with their places, and how they group into lines and paragraphs.

mod layout;

pub use layout::{Line, Paragraph};

use super::Region;
use crate::base::text::fold;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Word {
    pub text: String,
    pub region: Region,
    /// The size of its type, in fractions of the page's height.
    pub size: f32,
    /// Quarter turns clockwise from upright.
    pub turns: u8,
    /// It may have been misread.
    pub is_doubtful: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Words {
    /// The page's width over its height.
    pub aspect: f32,
    pub words: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hit {
    pub page: usize,
    pub region: Region,
}

/// The quarter turns of text that reads in this direction.
pub(super) fn turns_of([x, y]: [f32; 2]) -> u8 {
    match x.abs() >= y.abs() {
        true if x >= 0.0 => 0,
        true => 2,
        false if y > 0.0 => 1,
        false => 3,
    }
}

impl Words {
    pub fn within(mut self, region: Region) -> Self {
        self.words.retain(|word| region.holds_centre_of(word.region));
        self
    }

    /// In reading order.
    pub fn layout(&self) -> Vec<Paragraph> {
        layout::paragraphs(self)
    }

    /// Each paragraph as running text.
    pub fn paragraphs(&self) -> Vec<String> {
        self.layout().iter().map(Paragraph::text).collect()
    }

    pub fn find(&self, phrase: &str) -> Vec<Region> {
        let (phrase, words): (String, Vec<String>) =
            (fold(phrase), self.words.iter().map(|word| fold(&word.text)).collect());
        let wanted: Vec<&str> = phrase.split_whitespace().collect();
        let starts = (0..(words.len() + 1).saturating_sub(wanted.len())).filter(|_| !wanted.is_empty());
        let matched =
            starts.filter(|start| wanted.iter().zip(&words[*start..]).all(|(wanted, word)| word.contains(wanted)));
        matched
            .filter_map(|start| {
                self.words[start..start + wanted.len()].iter().map(|word| word.region).reduce(Region::union)
            })
            .collect()
    }
}
