//! Recovers headings, paragraphs and tables from pages that hold only words and rules at places, as a PDF's do.
//!
//! Lengths are in points, from the top left of the page.

mod columns;
mod grid;
mod lines;
mod margins;

use super::page::{Block, MINOR};
use crate::base::text::regex;
use lines::{Line, Style};
use serde::{Deserialize, Serialize};

/// Type this much larger than the body's is a heading.
const HEADING_SIZE: f32 = 1.12;
/// A longer line is a sentence, however it is set.
const MOST_WORDS_IN_HEADING: usize = 14;

/// One page, as it was drawn.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Page {
    pub width: f32,
    pub height: f32,
    pub words: Vec<Word>,
    /// Horizontal rules.
    pub across: Vec<Rule>,
    /// Vertical rules.
    pub down: Vec<Rule>,
}

/// An upright word.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub right: f32,
    /// Halfway down the word.
    pub middle: f32,
    pub size: f32,
    /// How thick its strokes are for its size. Only the ratio between two words means anything.
    pub weight: f32,
}

/// A straight line that runs `from` one place `to` another, `at` some distance from the page's edge.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rule {
    pub at: f32,
    pub from: f32,
    pub to: f32,
}

/// What a page holds, before its free lines are understood.
enum Piece {
    Line(Line),
    Grid(grid::Grid),
}

pub(super) fn blocks(pages: &[Page]) -> Vec<Block> {
    let mut by_page: Vec<Vec<Piece>> =
        pages.iter().enumerate().map(|(number, page)| grid::pieces(page, number)).collect();
    margins::remove_running_heads(&mut by_page, pages);
    let style = Style::of(pages, &by_page);

    let (mut blocks, mut free) = (Vec::new(), Vec::new());
    for piece in grid::join_across_pages(by_page) {
        match piece {
            Piece::Line(line) if is_in_contents(&line) => {}
            Piece::Line(line) => free.push(line),
            Piece::Grid(grid) => {
                read_free_lines(&std::mem::take(&mut free), &style, &mut blocks);
                blocks.push(Block::Table(grid.into_rows()));
            }
        }
    }
    read_free_lines(&free, &style, &mut blocks);
    blocks
}

/// A table of contents leads the eye to a page number with dots.
fn is_in_contents(line: &Line) -> bool {
    regex!(r"(\. ?){6,}\s*\d+$").is_match(&line.text())
}

fn read_free_lines(mut lines: &[Line], style: &Style, blocks: &mut Vec<Block>) {
    while let Some(first) = lines.first() {
        if let Some(table) = columns::table_at_start(lines, style) {
            blocks.push(match &table.rows[..] {
                [only] => Block::Line(only.join("\t").replace('\n', " ")),
                _ => Block::Table(table.rows),
            });
            lines = &lines[table.lines..];
            continue;
        }

        let length = 1 + lines.windows(2).take_while(|pair| style.runs_on(&pair[0], &pair[1])).count();
        let (paragraph, rest) = lines.split_at(length);
        let text = paragraph.iter().map(Line::text).reduce(|text, more| lines::rejoin(text, &more)).unwrap_or_default();
        let is_short = text.split(' ').count() <= MOST_WORDS_IN_HEADING;
        let level = heading_level(first, style).filter(|_| is_short);
        blocks.push(Block::of_line(lines::without_bullet(&text), level));
        lines = rest;
    }
}

fn heading_level(line: &Line, style: &Style) -> Option<u8> {
    if line.size() >= style.size * HEADING_SIZE {
        let larger = style.sizes.iter().filter(|size| **size > line.size().round()).count();
        return Some((larger + 1).min(usize::from(MINOR) - 1) as u8);
    }
    style.is_bold(line).then_some(MINOR)
}

impl Piece {
    fn line(&self) -> Option<&Line> {
        match self {
            Self::Line(line) => Some(line),
            Self::Grid(_) => None,
        }
    }
}
