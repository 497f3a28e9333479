//! What one object has to say, whatever the profile. It is worked out once, off the drawing thread.

use super::{facts, file_name, keywords, titles};
use crate::base::failure::Failure;
use crate::base::text::{fold, words_in};
use crate::media::reader::Reader;
use crate::media::words::{Paragraph, Words};
use crate::media::{Cancelled, Kind};
use crate::rules::PrintedText;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Clues {
    pub path: PathBuf,
    pub words: Words,
    pub paragraphs: Vec<Paragraph>,
    pub printed: Arc<PrintedText>,

    /// The size of the type that most of the words are in.
    pub(super) body_size: f32,
    /// The likeliest first.
    pub(super) headlines: Vec<titles::Headline>,
    pub(super) phrases: Vec<keywords::Phrase>,
    pub(super) language: Option<whatlang::Lang>,
    pub(super) title_in_name: Option<String>,
    /// The whole text, as [`spaced`] gives it.
    pub(super) running: String,
}

/// Folded words with a space on each side of each, so that a search finds only whole ones.
pub(super) fn spaced(text: &str) -> String {
    format!(" {} ", words_in(&fold(text)).collect::<Vec<_>>().join(" "))
}

impl Clues {
    /// From an object's first page, with the reason if it has text that could not be read.
    pub fn read(reader: &Reader, path: &Path, cancelled: Cancelled) -> (Self, Option<Failure>) {
        let words = if Kind::of(path).has_pages() { reader.page(path, 0, cancelled) } else { Ok(Words::default()) };
        let fault = words.as_ref().err().cloned();
        (Self::new(path, words.unwrap_or_default()), fault)
    }

    /// An object with no words, such as a recording, still has a name and a kind.
    pub fn new(path: &Path, words: Words) -> Self {
        let paragraphs = words.layout();
        let texts: Vec<String> = paragraphs.iter().map(Paragraph::text).collect();
        let mut sizes: Vec<f32> = words.words.iter().map(|word| word.size).collect();
        sizes.sort_by(f32::total_cmp);
        let body_size = sizes.get(sizes.len() / 2).copied().unwrap_or(0.0);

        Self {
            path: path.to_owned(),
            printed: Arc::new(PrintedText::new(&words)),
            headlines: titles::headlines(&paragraphs, body_size, sizes.len()),
            phrases: keywords::phrases(&paragraphs, body_size),
            language: facts::language_of(&texts.join("\n")),
            title_in_name: file_name::title_in(path),
            running: spaced(&texts.join(" ")),
            body_size,
            paragraphs,
            words,
        }
    }

    pub(super) fn times_printed(&self, phrase: &str) -> usize {
        self.running.matches(&spaced(phrase)).count()
    }
}
