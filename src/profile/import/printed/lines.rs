//! Words in lines, and what is usual for a document's lines.

use super::{Page, Piece, Word};
use crate::base::text::regex;
use std::collections::BTreeMap;

/// Words whose middles are nearer than this, in ems, are on one line.
const SAME_LINE: f32 = 0.35;
/// Words that begin within this many points of each other are aligned.
const ALIGNED: f32 = 0.3;
/// A space between words, in ems.
const SPACE: f32 = 0.3;
/// Bold strokes are about half as thick again as plain ones.
const BOLD: f32 = 1.25;
/// More than this, in points, beyond the usual distance between lines parts two paragraphs or rows.
const EXTRA_LEADING: f32 = 1.2;
/// However short a document's lines are, its right margin is no further left than this part of the page.
const LEAST_MEASURE: f32 = 0.8;

/// Words side by side, from the left. Never empty.
#[derive(Clone)]
pub struct Line {
    pub words: Vec<Word>,
    pub page: usize,
}

/// From where to where something reaches across the page.
#[derive(Clone, Copy)]
pub struct Span {
    pub left: f32,
    pub right: f32,
}

impl Span {
    pub fn width(self) -> f32 {
        self.right - self.left
    }
}

impl Line {
    pub fn text(&self) -> String {
        self.words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn middle(&self) -> f32 {
        self.words[0].middle
    }

    /// That of its first word, bullets aside.
    pub fn size(&self) -> f32 {
        self.words.iter().find(|word| word.text.contains(char::is_alphanumeric)).unwrap_or(&self.words[0]).size
    }

    pub fn span(&self) -> Span {
        Span { left: self.words[0].left, right: self.words[self.words.len() - 1].right }
    }

    /// The stretches of text between gaps of at least `ems`, or before a column that begins after one of the `gutters`.
    /// A bullet or a number stays with what it marks.
    pub fn runs(&self, ems: f32, gutters: &[Span]) -> Vec<Span> {
        let (mut runs, mut follows_marker) = (Vec::<Span>::new(), false);
        for word in &self.words {
            let opens_column = gutters.iter().any(|gutter| (gutter.right - word.left).abs() < ALIGNED);
            match runs.last_mut() {
                Some(run) if follows_marker || word.left - run.right < ems * word.size && !opens_column => {
                    run.right = run.right.max(word.right);
                    follows_marker = false;
                }
                _ => {
                    runs.push(Span { left: word.left, right: word.right });
                    follows_marker =
                        regex!(r"^([•·▪◦‣●○■o]|\(?(\d+[a-z]?|[a-z#])[.)]|\d+(\.\d+)+\.?)$").is_match(&word.text);
                }
            }
        }
        runs
    }

    /// The room that the line would need to take the first word of the next as well.
    fn width_with_first_of(&self, next: &Self) -> f32 {
        let word = &next.words[0];
        self.span().width() + SPACE * word.size + word.right - word.left
    }

    fn has_bullet(&self) -> bool {
        without_bullet(&self.words[0].text).is_empty()
    }
}

pub fn from_words(mut words: Vec<Word>, page: usize) -> Vec<Line> {
    words.sort_by(|a, b| a.middle.total_cmp(&b.middle));
    let mut lines = Vec::<Line>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if word.middle - line.middle() < SAME_LINE * word.size => line.words.push(word),
            _ => lines.push(Line { words: vec![word], page }),
        }
    }
    for line in &mut lines {
        line.words.sort_by(|a, b| a.left.total_cmp(&b.left));
    }
    lines
}

pub fn without_bullet(text: &str) -> &str {
    text.trim_start_matches(['•', '·', '▪', '◦', '‣', '●', '○', '■', ' '])
}

/// Puts back together text that was broken to fit.
pub fn rejoin(text: String, more: &str) -> String {
    let joiner = if regex!(r"\w[-/]$").is_match(&text) { "" } else { " " };
    text + joiner + more
}

/// A narrow column cuts a long word anywhere, and leaves an end that is no word.
fn is_broken_word(above: &Line, below: &Line) -> bool {
    let (start, end) = (above.text(), &below.words[0].text);
    let is_column_name = regex!(r"^[a-z]+_[a-z_]*$").is_match(&start) && regex!(r"^[a-z_]+$").is_match(&below.text());
    let is_stub = regex!(r"^([b-z]|ed|ded|ry|le|ble|nt|ion|ity),?$").is_match(end);
    is_column_name || is_stub && regex!(r"^\p{L}{7,}$").is_match(&start)
}

/// A cell's text, with only those line breaks that its width did not force.
pub fn cell_text(lines: &[Line], width: f32) -> String {
    let mut text = lines.first().map(|line| without_bullet(&line.text()).to_owned()).unwrap_or_default();
    for pair in lines.windows(2) {
        if is_broken_word(&pair[0], &pair[1]) {
            text += &pair[1].text();
        } else if pair[0].width_with_first_of(&pair[1]) > width && !pair[1].has_bullet() {
            text = rejoin(text, &pair[1].text());
        } else {
            text = text + "\n" + without_bullet(&pair[1].text());
        }
    }
    text
}

/// How a document's ordinary text is set.
pub struct Style {
    pub size: f32,
    /// Every size in which it sets a word, rounded.
    pub sizes: Vec<f32>,
    weight: f32,
    /// From one line of a paragraph to the next, in ems.
    leading: f32,
    right_margin: f32,
}

/// The value that this part of the values are below.
fn quantile(values: impl Iterator<Item = f32>, part: f32) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get((values.len() as f32 * part) as usize).copied()
}

impl Style {
    pub(super) fn of(pages: &[Page], pieces: &[Vec<Piece>]) -> Self {
        let words = || pages.iter().flat_map(|page| &page.words);
        let free: Vec<&Line> = pieces.iter().flatten().filter_map(Piece::line).collect();
        let steps = free.windows(2).map(|pair| (pair[1].middle() - pair[0].middle()) / pair[1].size());
        let sizes: BTreeMap<i32, f32> = words().map(|word| (word.size.round() as i32, word.size.round())).collect();
        let least_margin = pages.first().map_or(0.0, |page| page.width * LEAST_MEASURE);
        Self {
            size: quantile(words().map(|word| word.size), 0.5).unwrap_or(1.0),
            sizes: sizes.into_values().collect(),
            weight: quantile(words().map(|word| word.weight), 0.4).unwrap_or(1.0),
            // The closest lines that are at all common are those within a paragraph.
            leading: quantile(steps.filter(|step| (1.0..1.6).contains(step)), 0.3).unwrap_or(1.2),
            right_margin: quantile(free.iter().map(|line| line.span().right), 0.95).unwrap_or(0.0).max(least_margin),
        }
    }

    pub fn is_bold(&self, line: &Line) -> bool {
        let mut lettered = line.words.iter().filter(|word| word.text.contains(char::is_alphabetic)).peekable();
        lettered.peek().is_some() && lettered.all(|word| word.weight > self.weight * BOLD)
    }

    /// Whether no more than the usual space lies between two lines.
    pub fn are_close(&self, above: &Line, below: &Line) -> bool {
        above.page == below.page && below.middle() - above.middle() <= self.leading * below.size() + EXTRA_LEADING
    }

    /// Whether the lower line goes on with the paragraph of the upper.
    pub fn runs_on(&self, above: &Line, below: &Line) -> bool {
        let is_full = above.span().left + above.width_with_first_of(below) > self.right_margin - above.size();
        let is_cut_by_page = above.page != below.page && below.text().starts_with(char::is_lowercase);
        let is_outdented =
            below.span().left < above.span().left - above.size() && below.text().starts_with(char::is_uppercase);
        is_full
            && !is_outdented
            && (self.are_close(above, below) || is_cut_by_page)
            && (above.size() - below.size()).abs() < 1.0
            && !below.has_bullet()
            && !regex!(r"^\p{Lu}[\w ]{2,25}:(\s|$)").is_match(&below.text())
    }
}
