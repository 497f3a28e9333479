//! Running heads, footers and page numbers.

use super::{Page, Piece};
use crate::base::text::regex;
use crate::profile::import::topics::topic;
use foldhash::HashMap;

/// The part of a page, at its top and at its foot, in which they stand.
const MARGIN: f32 = 0.13;
/// They may be this many lines deep.
const MOST_LINES: usize = 3;

/// Takes away each outermost line that comes back, but for its figures, on a third of the pages or more.
pub(super) fn remove_running_heads(pieces: &mut [Vec<Piece>], pages: &[Page]) {
    for is_top in [true, false].repeat(MOST_LINES) {
        let outermost = |(pieces, page): (&Vec<Piece>, &Page)| {
            let line = if is_top { pieces.first() } else { pieces.last() }?.line()?;
            let from_edge = if is_top { line.middle() } else { page.height - line.middle() };
            // A table's header, or a rule that ends each field's page, comes back too.
            let is_content =
                line.words.iter().filter(|word| topic(&word.text).is_some()).count() * 2 >= line.words.len();
            let text = regex!(r"\d+").replace_all(&line.text(), "0").into_owned();
            (from_edge < page.height * MARGIN && !is_content).then_some((text, from_edge.round() as i32))
        };
        let found: Vec<_> = pieces.iter().zip(pages).map(outermost).collect();
        let mut times = HashMap::<_, usize>::default();
        for line in found.iter().flatten() {
            *times.entry(line).or_default() += 1;
        }

        for (pieces, line) in pieces.iter_mut().zip(&found) {
            let Some(line) = line else { continue };
            let is_page_number = regex!(r"(?i)^\W*(page )?0( of 0)?\W*$").is_match(&line.0);
            if is_page_number || times[line] >= (pages.len() / 3).max(2) {
                pieces.remove(if is_top { 0 } else { pieces.len() - 1 });
            }
        }
    }
}
