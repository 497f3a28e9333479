//! The text that an object prints beside a label, as in `Advisors: A and B`.

use super::clues::Clues;
use crate::media::words::Line;
use crate::rules::Schema;
use regex::Regex;

/// A label may have this many words before it in its line, as `Faculty advisor` has.
const LEADING_WORDS: usize = 2;
const MOST_LINES_UNDER: usize = 6;

/// Every label that the profile gives, for telling `Instructor` from `Associate instructor`.
pub struct Labels {
    /// The longest comes first, so that it wins.
    columns: Vec<usize>,
    pattern: Option<Regex>,
}

/// What a label introduces.
pub struct Labelled {
    pub column: usize,
    /// The rest of the label's line, or what stands before a label that ends its line.
    pub beside: String,
    /// The lines under it, as far as the next label.
    pub under: Vec<String>,
}

impl Labels {
    /// A field's own name is a label too.
    pub fn of(schema: &Schema) -> Self {
        let mut labels: Vec<(String, usize)> = Vec::new();
        for column in (0..schema.width()).filter(|column| schema.is_first(*column)) {
            let field = schema.field(column);
            let own = field.label().replace('_', " ");
            for label in field.printed_labels.iter().chain([&own]).filter(|label| !label.trim().is_empty()) {
                labels.push((label.trim().trim_end_matches('s').to_owned(), column));
            }
        }
        labels.sort_by_key(|(label, _)| std::cmp::Reverse(label.len()));

        let groups: Vec<String> = labels.iter().map(|(label, _)| format!("({})", regex::escape(label))).collect();
        let pattern = Regex::new(&format!(r"(?i)\b(?:{})s?\b(?: of \w+)?\s*:?", groups.join("|"))).ok();
        Self { columns: labels.into_iter().map(|(_, column)| column).collect(), pattern }
    }

    pub fn find(&self, clues: &Clues) -> Vec<Labelled> {
        let lines: Vec<&Line> = clues.paragraphs.iter().flat_map(|paragraph| &paragraph.lines).collect();
        let texts: Vec<String> = lines.iter().map(|line| line.text()).collect();
        let mut per_line: Vec<Vec<Labelled>> = texts.iter().map(|text| self.in_line(text)).collect();

        for nth in 0..lines.len() {
            if per_line[nth].is_empty() {
                continue;
            }
            let column = per_line[nth].last().map(|labelled| labelled.column);
            let is_same_field = |line: &usize| per_line[*line].iter().all(|other| Some(other.column) == column);
            let under = std::iter::successors(next_under(&lines, nth), |line| next_under(&lines, *line));
            let under =
                under.take(MOST_LINES_UNDER).take_while(is_same_field).map(|line| texts[line].clone()).collect();
            if let Some(last) = per_line[nth].last_mut() {
                last.under = under;
            }
        }
        per_line.into_iter().flatten().collect()
    }

    fn in_line(&self, line: &str) -> Vec<Labelled> {
        let Some(pattern) = &self.pattern else { return Vec::new() };
        let mut found: Vec<Labelled> = Vec::new();
        let mut last_end = 0;
        for label in pattern.captures_iter(line) {
            let (whole, nth) = (label.get_match(), label.iter().skip(1).position(|group| group.is_some()));
            let Some(&column) = nth.and_then(|nth| self.columns.get(nth)) else { continue };
            let (before, after) = (&line[..whole.start()], &line[whole.end()..]);

            if after.trim().is_empty() && before.trim_end().ends_with(',') {
                found.push(Labelled { column, beside: before[last_end..].to_owned(), under: Vec::new() });
            } else if whole.as_str().ends_with(':') || before.split_whitespace().count() <= LEADING_WORDS {
                if let Some(earlier) = found.last_mut() {
                    earlier.beside = line[last_end..whole.start()].to_owned();
                }
                found.push(Labelled { column, beside: after.to_owned(), under: Vec::new() });
                last_end = whole.end();
            }
        }
        found
    }
}

/// The line close under this one, whatever the size of its type.
fn next_under(lines: &[&Line], nth: usize) -> Option<usize> {
    let own = lines[nth];
    let is_under = |other: &usize| {
        let (line, reach) = (lines[*other], 3.0 * own.size.max(lines[*other].size));
        let step = line.upright.middle() - own.upright.middle();
        line.turns() == own.turns()
            && (own.size / 2.0..reach).contains(&step)
            && own.upright.shared_width(line.upright) > 0.4
    };
    (0..lines.len()).filter(is_under).min_by(|a, b| lines[*a].upright.y.total_cmp(&lines[*b].upright.y))
}
