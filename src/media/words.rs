//! An object's words with their places, and the order in which a person would read them.

use super::{Cancelled, Decoder, Kind, Region, ocr};
use crate::failure::{Result, fail};
use crate::text::fold;
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Word {
    pub text: String,
    pub region: Region,
    /// Tesseract may have misread it.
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

impl Decoder {
    /// The words in a region: a PDF's own text if it has any there, and otherwise what Tesseract reads.
    pub fn words(&self, path: &Path, page: usize, region: Region, cancelled: Cancelled) -> Result<Words> {
        let kind = Kind::of(path);
        if !kind.has_pages() {
            fail!("Text can be read from a PDF or an image, and {} is neither.", crate::disk::file_name(path));
        }
        if kind == Kind::Pdf {
            let mut embedded = self.embedded_words(path, page, cancelled)?;
            embedded.words.retain(|word| region.holds_centre_of(word.region));
            if !embedded.words.is_empty() {
                return Ok(embedded);
            }
        }
        ocr::read(self, path, page, region, cancelled)
    }
}

fn usual_height(words: &[&Word]) -> f32 {
    let mut heights: Vec<f32> = words.iter().map(|word| word.region.height).collect();
    heights.sort_by(f32::total_cmp);
    heights.get(heights.len() / 2).copied().unwrap_or(0.0)
}

/// Sorts the words along one axis, and finds the widest clear band across it: its width and where it splits them.
fn widest_gap(words: &mut [&Word], axis: usize) -> (f32, usize) {
    words.sort_by(|a, b| a.region.corners()[0][axis].total_cmp(&b.region.corners()[0][axis]));
    let (mut reach, mut widest) = (f32::MAX, (0.0, 0));
    for (index, [start, end]) in words.iter().map(|word| word.region.corners()).enumerate() {
        if start[axis] - reach > widest.0 {
            widest = (start[axis] - reach, index);
        }
        reach = if index == 0 { end[axis] } else { reach.max(end[axis]) };
    }
    widest
}

/// Joins lines into running text. A hyphen at a line's end goes if the next line carries on in lower case.
fn join<'a>(lines: impl Iterator<Item = &'a Vec<&'a Word>>) -> String {
    let mut text = String::new();
    for (position, word) in lines.flat_map(|line| line.iter().enumerate()) {
        let hyphenated = position == 0
            && text.strip_suffix(['-', '\u{ad}', '‐']).is_some_and(|rest| rest.ends_with(char::is_alphabetic));
        if hyphenated && word.text.starts_with(char::is_lowercase) {
            text.pop();
        } else if !hyphenated && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&word.text);
    }
    text
}

impl Words {
    /// Blocks of lines, found by cutting the page along its widest clear bands.
    fn blocks(&self) -> Vec<Vec<Vec<&Word>>> {
        let (mut blocks, mut waiting) = (Vec::new(), vec![self.words.iter().collect::<Vec<_>>()]);
        while let Some(mut words) = waiting.pop() {
            let height = usual_height(&words);
            let across = widest_gap(&mut words, 0).0 * self.aspect;
            let down = widest_gap(&mut words, 1).0;
            // Columns come first unless the band between rows is plainly wider.
            let axis =
                if across > height * 1.3 && across * 1.5 > down { Some(0) } else { (down > height * 0.9).then_some(1) };
            if let Some(axis) = axis {
                let split = widest_gap(&mut words, axis).1;
                let rest = words.split_off(split);
                waiting.extend([rest, words]);
                continue;
            }
            let middle = |word: &Word| word.region.y + word.region.height / 2.0;
            words.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
            let same_line = |a: &&Word, b: &&Word| middle(b) - middle(a) < a.region.height.max(b.region.height) * 0.5;
            let mut lines: Vec<Vec<&Word>> = words.chunk_by(same_line).map(<[_]>::to_vec).collect();
            lines.iter_mut().for_each(|line| line.sort_by(|a, b| a.region.x.total_cmp(&b.region.x)));
            blocks.extend((!lines.is_empty()).then_some(lines));
        }
        blocks
    }

    /// Each block as running text, in reading order.
    pub fn paragraphs(&self) -> Vec<String> {
        self.blocks().iter().map(|lines| join(lines.iter())).collect()
    }

    /// The lines set in the largest type, which are usually the title.
    pub fn largest(&self) -> Option<String> {
        let blocks = self.blocks();
        let size = |line: &Vec<&Word>| {
            let letters = line.iter().flat_map(|word| word.text.chars()).filter(|c| c.is_alphabetic()).count();
            if letters < 3 { 0.0 } else { line.iter().map(|word| word.region.height).sum::<f32>() / line.len() as f32 }
        };
        let tallest = |lines: &Vec<Vec<&Word>>| lines.iter().map(size).fold(0.0, f32::max);
        let block = blocks.iter().rev().max_by(|a, b| tallest(a).total_cmp(&tallest(b)))?;
        let threshold = tallest(block) * 0.75;
        Some(join(block.iter().filter(|line| size(line) > threshold)))
            .filter(|title| threshold > 0.0 && !title.is_empty())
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
