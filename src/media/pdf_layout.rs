//! A whole PDF as words and rules at their places, from which its tables and headings can be worked out.

use super::pdf::{self, Drawn};
use crate::base::failure::{Result, fail};
use crate::base::limits;
use crate::profile::import::printed::{Page, Rule, Word};
use hayro::hayro_syntax::Pdf;
use hayro::kurbo::{BezPath, PathEl, PathSeg, Rect, Shape};

/// A filled shape no thicker than this, in points, is a rule. A thicker one is shading.
const THICKEST_RULE: f64 = 3.2;
/// A page with more rules than this holds a drawing.
const MOST_RULES: usize = 20_000;

pub fn pages(pdf: &Pdf) -> Result<Vec<Page>> {
    if pdf.pages().len() > limits::PROFILE_PAGES {
        fail!("The PDF has more than {} pages. Save just those that describe the fields.", limits::PROFILE_PAGES);
    }
    let page = |page: &hayro::hayro_syntax::page::Page| {
        let (width, height) = page.render_dimensions();
        let drawing = pdf::interpret(page, true);
        let rules = if drawing.rules.len() > MOST_RULES { &[][..] } else { &drawing.rules };
        let (across, down): (Vec<&Rect>, Vec<&Rect>) = rules.iter().partition(|rule| rule.width() > rule.height());
        let rule = |at: f64, from: f64, to: f64| Rule { at: at as f32, from: from as f32, to: to as f32 };
        Page {
            width,
            height,
            words: drawing.words.iter().filter(|word| word.turns == 0).filter_map(word).collect(),
            across: across.iter().map(|line| rule(line.center().y, line.x0, line.x1)).collect(),
            down: down.iter().map(|line| rule(line.center().x, line.y0, line.y1)).collect(),
        }
    };
    Ok(pdf.pages().iter().map(page).collect())
}

fn word(drawn: &Drawn) -> Option<Word> {
    let visible: String =
        drawn.spelling().chars().filter(|letter| !matches!(letter, '\u{200b}' | '\u{feff}')).collect();
    // A lone sign from a symbol font is nearly always a bullet.
    let is_bullet = visible.chars().count() == 1 && !visible.chars().all(pdf::is_legible);
    let text =
        if is_bullet { "•".to_owned() } else { visible.chars().filter(|letter| pdf::is_legible(*letter)).collect() };
    (!text.is_empty() && drawn.size > 0.0).then(|| Word {
        text,
        left: drawn.rect.x0 as f32,
        right: drawn.rect.x1 as f32,
        middle: drawn.rect.center().y as f32,
        size: drawn.size as f32,
        weight: if drawn.ink.edge > 0.0 { (drawn.ink.area / drawn.ink.edge) as f32 } else { 0.0 },
    })
}

/// The level and upright lines in a path that is already placed on the page.
pub(super) fn rules_in(path: &BezPath, is_stroked: bool) -> Vec<Rect> {
    let boxes: Vec<Rect> = if is_stroked {
        path.segments().filter(|segment| matches!(segment, PathSeg::Line(_))).map(|line| line.bounding_box()).collect()
    } else {
        let shapes = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        shapes.filter(|shape| matches!(shape[0], PathEl::MoveTo(_))).map(|shape| shape.bounding_box()).collect()
    };
    let is_rule = |found: &Rect| {
        found.is_finite() && found.size().min_side() <= THICKEST_RULE && found.size().max_side() > THICKEST_RULE
    };
    boxes.into_iter().filter(is_rule).collect()
}
