//! Groups words into lines and paragraphs, and puts those in the order in which a person would read them.

use super::{Word, Words};
use crate::base::text::{self, words_in};
use crate::media::Region;
use crate::vocab::spelling::ENGLISH;

/// These are in sizes of the type: the widest gap between words of a line, and between lines of a paragraph.
const WORD_GAP: f32 = 1.0;
const LINE_GAP: f32 = 0.8;
/// Type that is this much larger is not in the same line, or the same paragraph.
const OTHER_SIZE_IN_LINE: f32 = 1.7;
const OTHER_SIZE: f32 = 1.3;

#[derive(Clone, Debug)]
pub struct Line {
    /// Never empty.
    pub words: Vec<Word>,
    pub region: Region,
    pub size: f32,
    /// Its place as it is seen with the page turned to read it, in fractions of the page's height both ways.
    pub upright: Region,
}

#[derive(Clone, Debug)]
pub struct Paragraph {
    /// Never empty.
    pub lines: Vec<Line>,
    pub region: Region,
    pub upright: Region,
}

impl Line {
    pub fn text(&self) -> String {
        let spaced = self.words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
        // A change of font in a PDF parts a word from its punctuation.
        text::regex!(r" ([.,])( |$)").replace_all(&spaced, "$1$2").into_owned()
    }

    pub fn turns(&self) -> u8 {
        self.words[0].turns
    }
}

impl Paragraph {
    pub fn size(&self) -> f32 {
        self.lines.iter().map(|line| line.size).sum::<f32>() / self.lines.len() as f32
    }

    pub fn turns(&self) -> u8 {
        self.lines[0].turns()
    }

    /// A hyphen at a line's end goes if the next line carries on in lower case, unless it joins two words.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in self.lines.iter().map(Line::text) {
            let is_broken =
                text.strip_suffix(['-', '\u{ad}', '‐']).is_some_and(|rest| rest.ends_with(char::is_alphabetic));
            if is_broken && line.starts_with(char::is_lowercase) && !is_compound(&text, &line) {
                text.pop();
            } else if !is_broken && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(&line);
        }
        text
    }
}

/// `tech-` and `related`, but not `time-` and `table`.
fn is_compound(before: &str, after: &str) -> bool {
    let (first, second) = (words_in(before).next_back().unwrap_or(""), words_in(after).next().unwrap_or(""));
    let is_word = |word: &str| word.len() > 2 && ENGLISH.knows(word);
    is_word(first) && is_word(second) && !ENGLISH.knows(&format!("{first}{second}"))
}

fn upright(word: &Word, aspect: f32) -> Region {
    let turn = |[x, y]: [f32; 2]| (0..word.turns).fold([x * aspect, y], |[x, y], _| [y, -x]);
    let [a, b] = word.region.corners().map(turn);
    Region::between(a, b)
}

fn ratio(a: f32, b: f32) -> f32 {
    a.max(b) / a.min(b)
}

pub fn paragraphs(page: &Words) -> Vec<Paragraph> {
    let words = without_shadows(&page.words);
    let mut by_turns: Vec<Vec<&Word>> =
        (0..4).map(|turns| words.iter().copied().filter(|word| word.turns == turns).collect()).collect();
    // Whichever way most of the page reads comes first.
    by_turns.sort_by_key(|words| std::cmp::Reverse(words.len()));
    by_turns.into_iter().flat_map(|words| in_order(gather(lines(words, page.aspect)))).collect()
}

/// A PDF draws a word twice to give it an outline or a shadow.
fn without_shadows(words: &[Word]) -> Vec<&Word> {
    let mut places = foldhash::HashMap::<&str, Vec<Region>>::default();
    let mut kept = Vec::new();
    for word in words {
        let earlier = places.entry(&word.text).or_default();
        if !earlier.iter().any(|place| place.holds_centre_of(word.region)) {
            earlier.push(word.region);
            kept.push(word);
        }
    }
    kept
}

/// Each word follows the one before it, rather than the line's first, so a line may slant.
fn lines(mut words: Vec<&Word>, aspect: f32) -> Vec<Line> {
    words.sort_by(|a, b| upright(a, aspect).x.total_cmp(&upright(b, aspect).x));
    let mut lines: Vec<Line> = Vec::new();
    for word in words {
        let place = upright(word, aspect);
        let step_from = |line: &Line| {
            let last = line.words.last()?;
            let (end, size) = (upright(last, aspect), last.size.min(word.size));
            let (gap, step) = (place.x - end.right(), (place.middle() - end.middle()).abs());
            let is_near = (-size..size * WORD_GAP).contains(&gap) && step < size * 0.5;
            (is_near && ratio(last.size, word.size) < OTHER_SIZE_IN_LINE).then_some(step)
        };
        let nearest =
            lines.iter_mut().filter_map(|line| Some((step_from(line)?, line))).min_by(|a, b| a.0.total_cmp(&b.0));
        match nearest {
            Some((_, line)) => {
                line.words.push(word.clone());
                line.region = line.region.union(word.region);
                line.upright = line.upright.union(place);
                line.size = line.size.max(word.size);
            }
            None => {
                lines.push(Line { words: vec![word.clone()], region: word.region, size: word.size, upright: place })
            }
        }
    }
    lines
}

fn gather(mut lines: Vec<Line>) -> Vec<Paragraph> {
    lines.sort_by(|a, b| a.upright.middle().total_cmp(&b.upright.middle()));
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    for line in lines {
        match paragraphs
            .iter_mut()
            .rev()
            .find(|paragraph| paragraph.lines.last().is_some_and(|last| follows(last, &line)))
        {
            Some(paragraph) => {
                paragraph.region = paragraph.region.union(line.region);
                paragraph.upright = paragraph.upright.union(line.upright);
                paragraph.lines.push(line);
            }
            None => paragraphs.push(Paragraph { region: line.region, upright: line.upright, lines: vec![line] }),
        }
    }
    paragraphs
}

fn follows(above: &Line, below: &Line) -> bool {
    let size = above.size.min(below.size);
    let step = below.upright.middle() - above.upright.middle();
    let gap = step - (above.size + below.size) / 2.0;
    let is_under = step > size * 0.5 && gap < size * LINE_GAP;
    is_under && above.upright.shared_width(below.upright) > 0.5 && ratio(above.size, below.size) < OTHER_SIZE
}

/// Cuts the page along its widest clear bands, again and again.
fn in_order(paragraphs: Vec<Paragraph>) -> Vec<Paragraph> {
    let (mut ordered, mut waiting) = (Vec::new(), vec![paragraphs]);
    while let Some(mut part) = waiting.pop() {
        let (across, down) = (widest_gap(&mut part, 0).0, widest_gap(&mut part, 1).0);
        if across <= 0.0 && down <= 0.0 {
            ordered.extend(part);
            continue;
        }
        // Columns come first unless the band between rows is plainly wider.
        let split = widest_gap(&mut part, usize::from(across * 1.5 <= down)).1;
        let rest = part.split_off(split);
        waiting.extend([rest, part]);
    }
    ordered
}

/// Sorts along one axis, and finds the widest clear band across it: its width and where it splits them.
fn widest_gap(paragraphs: &mut [Paragraph], axis: usize) -> (f32, usize) {
    paragraphs.sort_by(|a, b| a.upright.corners()[0][axis].total_cmp(&b.upright.corners()[0][axis]));
    let (mut reach, mut widest) = (f32::MAX, (0.0, 0));
    for (index, [start, end]) in paragraphs.iter().map(|paragraph| paragraph.upright.corners()).enumerate() {
        if start[axis] - reach > widest.0 {
            widest = (start[axis] - reach, index);
        }
        reach = if index == 0 { end[axis] } else { reach.max(end[axis]) };
    }
    widest
}
