//! Finds what a document says about each field, whichever way it is laid out.

use super::entries::Entry;
use super::page::Block;
use super::settle::settle;
use super::topics::{Topic, topic};
use super::{tables, wording};
use crate::base::text::regex;
use foldhash::HashMap;

/// A line longer than this, in bytes, is a sentence rather than a name or a term.
const SHORT_LINE: usize = 80;
/// Two fields may share a name by mistake, but a heading that comes more often than this is a part of each field.
const MOST_NAMESAKES: usize = 2;

pub fn find(blocks: &[Block]) -> Vec<Entry> {
    let mut reader = Reader::new(blocks);
    for (index, block) in blocks.iter().enumerate() {
        let next = blocks.get(index + 1);
        match block {
            Block::Table(rows) => reader.table(rows, next),
            Block::Heading(text, level) => reader.heading(text, *level, index, next),
            Block::Line(text) => reader.line(text, None, next),
        }
    }
    settle(reader.entries)
}

/// Goes through a document from the top, giving each block to the entry that it belongs to.
struct Reader<'a> {
    /// Never empty. The last is the one being read.
    entries: Vec<Entry>,
    /// What a line with no key of its own goes on about.
    last_topic: Topic,
    /// The obligation in a heading such as "Required fields", while its fields last.
    section: Option<String>,
    /// The level and index of each heading above the block being read.
    headings_above: Vec<(u8, usize)>,
    /// The whole document.
    blocks: &'a [Block],
    /// How often each heading comes in the whole document.
    times: HashMap<&'a str, usize>,
}

impl<'a> Reader<'a> {
    fn new(blocks: &'a [Block]) -> Self {
        let mut times = HashMap::<&str, usize>::default();
        for block in blocks {
            if let Block::Heading(text, _) = block {
                *times.entry(text).or_default() += 1;
            }
        }
        let entries = vec![Entry::default()];
        Self { entries, last_topic: Topic::Guidance, section: None, headings_above: Vec::new(), blocks, times }
    }

    fn current(&self) -> &Entry {
        &self.entries[self.entries.len() - 1]
    }

    fn say(&mut self, topic: Topic, text: &str) {
        let current = self.entries.len() - 1;
        self.entries[current].say(topic, text);
    }

    fn hear(&mut self, key: &str, topic: Topic, text: &str) {
        let current = self.entries.len() - 1;
        self.entries[current].hear(key, topic, text);
    }

    fn table(&mut self, rows: &[Vec<String>], next: Option<&Block>) {
        let corner = |rows: &[Vec<String>]| rows.first().and_then(|row| row.first()).cloned();
        let has_twin = matches!(next, Some(Block::Table(next)) if corner(next) == corner(rows));
        tables::read(rows, has_twin, &mut self.entries);
    }

    fn heading(&mut self, text: &str, level: u8, index: usize, next: Option<&Block>) {
        self.headings_above.retain(|(above, _)| *above < level);
        let parent = self.headings_above.last().map(|(_, at)| *at);
        self.headings_above.push((level, index));

        // A heading such as "Usage" that comes back under field after field is a part of each.
        let is_under_current = self.current().place.is_some_and(|(own, _)| own < level);
        if self.times[text] > MOST_NAMESAKES && keyed(text).is_none() && is_under_current {
            self.last_topic = topic(text).filter(|topic| *topic != Topic::Name).unwrap_or(Topic::Guidance);
        } else {
            self.line(text, Some((level, parent)), next);
        }
    }

    /// `place` is given for a heading.
    fn line(&mut self, text: &str, place: Option<(u8, Option<usize>)>, next: Option<&Block>) {
        let current = self.current();
        if let Some((topic, value)) = keyed(text).or_else(|| bare_key(text, current)) {
            if topic == Topic::Name && (current.is_field || current.name.is_empty() || place.is_some()) {
                return self.entries.push(Entry::headed(value));
            }
            if topic == Topic::Label && current.is_field && current.has(Topic::Label) {
                self.entries.push(Entry::named(value));
                return self.say(topic, value);
            }
            // In `Description: required`, what looks like a key is the name of a field.
            let names_field = || is_summary_line(text) || topic == Topic::Guidance && Entry::headed(text).is_field;
            if is_rule(topic) || !names_field() {
                return self.keyed_line(text[..text.len() - value.len()].trim_end(), topic, value);
            }
        }

        if place.is_some() || is_summary_line(text) || text.len() < SHORT_LINE && self.is_rule_of_new_field(next) {
            self.begin_entry(Entry { place, ..Entry::headed(text) }, text);
        } else {
            self.plain_line(text);
        }
    }

    /// Whether a block gives a rule that cannot be the current entry's, so that the line before it is a name.
    fn is_rule_of_new_field(&self, block: Option<&Block>) -> bool {
        let Some(Block::Line(line)) = block else { return false };
        let Some((topic, _)) = keyed(line) else { return false };
        is_rule(topic) && (self.current().has(topic) || self.current().name.is_empty())
    }

    fn keyed_line(&mut self, key: &str, topic: Topic, value: &str) {
        self.hear(key, topic, value);
        let opens_list = value.ends_with(':') && matches!(topic, Topic::Vocabulary | Topic::Terms | Topic::Values);
        self.last_topic = if value.is_empty() || opens_list { topic } else { Topic::Guidance };
    }

    fn begin_entry(&mut self, mut entry: Entry, heading: &str) {
        let words = regex!(r"(?i)^(\w+)( \S+){0,3} (fields|elements|metadata|properties)$").captures(heading);
        if let Some(words) = words.filter(|words| wording::obligation(&words[1]).is_some()) {
            self.section = Some(words[1].to_owned());
        } else if regex!(r"(?i)(fields|elements)$").is_match(heading) {
            self.section = None;
        }

        // Under "Required fields", a field that says nothing else is required.
        if let Some(word) = &self.section {
            entry.said.push((Topic::Summary, word.clone()));
        }
        if let Some(Block::Heading(parent, _)) = entry.place.and_then(|(_, parent)| self.blocks.get(parent?)) {
            entry.is_under_fields = regex!(r"(?i)\b(fields|elements|properties)$").is_match(parent);
        }
        self.entries.push(entry);
        self.last_topic = Topic::Guidance;
    }

    /// A line with no key: the entry's rules in a few words, or more of what came before.
    fn plain_line(&mut self, text: &str) {
        let (current, rules) = (self.current(), wording::without_subject(text));
        // Once guidance has begun, only a very short line can still be the rules.
        let may_be_rules = !current.is_field && (!current.has(Topic::Guidance) || text.split(' ').count() <= 5);
        let is_sentence = text.len() > SHORT_LINE && text.ends_with('.');

        if may_be_rules && wording::is_summary(rules) && !wording::lists_obligations(rules) {
            let (summary, guidance) = wording::rules_and_guidance(rules);
            self.hear("", Topic::Summary, summary);
            self.say(Topic::Guidance, guidance);
        } else if is_sentence && matches!(self.last_topic, Topic::Terms | Topic::Vocabulary) {
            self.say(Topic::Guidance, text);
        } else {
            self.hear("", self.last_topic, text);
        }
    }
}

fn is_rule(topic: Topic) -> bool {
    matches!(topic, Topic::Obligation | Topic::Count | Topic::Values | Topic::Repeatable | Topic::Mapping)
}

/// A line such as `Title (required, not repeatable): what the item is called`.
fn is_summary_line(text: &str) -> bool {
    let entry = Entry::headed(text);
    entry.is_field
        && entry.name.split(' ').count() <= 4
        && !wording::is_summary(&entry.name)
        && topic(&entry.name).is_none_or(|topic| !is_rule(topic))
}

fn keyed(line: &str) -> Option<(Topic, &str)> {
    let (key, value) = line.split_at(regex!(r"\t|:(\s|$)|\?\s| [-–—] ").find(line)?.start());
    // In `Required - staff fill it in later`, the first word is the rule itself.
    if wording::is_summary(key)
        && regex!(r"^ [-–—] (\S+ ){4}").is_match(value)
        && !regex!(r"(?i)^\W+(yes|no)\b").is_match(value)
    {
        return None;
    }
    // In `Title (not repeatable): …` the aside belongs to a field's name.
    let key = key.split('(').next().unwrap_or(key);
    Some((
        topic(key).filter(|_| key.split(' ').count() <= 5)?,
        value.trim_start_matches(|c: char| c.is_whitespace() || ":?-–—".contains(c)),
    ))
}

/// A key alone on its line, as in a definition list, with its value to follow.
fn bare_key(line: &str, current: &Entry) -> Option<(Topic, &'static str)> {
    // `Description`, `Format` and `Notes` are as likely to be the next field.
    let is_plain_key = regex!(r"(?i)^(obligation|cardinality|repeatab\w+|definition|examples?|(input |content )?guidelines|(dc |dublin core )?mapping|controlled vocabulary|required\?|mandatory\?)\??$").is_match(line);
    Some((topic(line).filter(|_| is_plain_key && !current.name.is_empty())?, ""))
}
