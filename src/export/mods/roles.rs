//! The MARC relator that a field's name or a written role stands for.

use crate::base::text::{squash, words_in};

/// A role in the Library of Congress's list.
#[derive(Clone, Copy, PartialEq)]
pub struct Relator {
    pub code: &'static str,
    pub term: &'static str,
}

/// Each code, its term, and other words for it.
const RELATORS: [(&str, &str, &[&str]); 20] = [
    ("arc", "architect", &[]),
    ("art", "artist", &[]),
    ("aut", "author", &[]),
    ("cmp", "composer", &[]),
    ("ctg", "cartographer", &[]),
    ("dgc", "degree committee member", &["committeemember"]),
    ("dgs", "degree supervisor", &["supervisor"]),
    ("dnr", "donor", &[]),
    ("dsr", "designer", &[]),
    ("edt", "editor", &[]),
    ("ill", "illustrator", &[]),
    ("ive", "interviewee", &[]),
    ("ivr", "interviewer", &[]),
    ("nrt", "narrator", &[]),
    ("pht", "photographer", &[]),
    ("prt", "printer", &[]),
    ("tch", "teacher", &["instructor"]),
    ("ths", "thesis advisor", &["advisor", "adviser"]),
    ("trc", "transcriber", &[]),
    ("trl", "translator", &[]),
];

/// A longer phrase, such as "assistant to the editor", may not mean its last word.
const MOST_WORDS: usize = 2;

/// Reads `Interviewer`, `faculty_advisers` and `Photographer name` alike.
pub fn relator(phrase: &str) -> Option<Relator> {
    let phrase = phrase.to_lowercase().replace("(s)", "").replace('_', " ");
    let words: Vec<&str> = words_in(&phrase).filter(|word| !matches!(*word, "name" | "names")).collect();
    let last = words.last().filter(|_| words.len() <= MOST_WORDS).map(|word| (*word).to_owned());

    [words.concat()].into_iter().chain(last).find_map(|wanted| {
        let wanted = wanted.strip_suffix('s').unwrap_or(&wanted);
        let found = RELATORS.iter().find(|(_, term, others)| others.contains(&wanted) || squash(term) == wanted);
        found.map(|&(code, term, _)| Relator { code, term })
    })
}
