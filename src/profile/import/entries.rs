//! Finds what a document says about each field, whichever way it is laid out.

use super::page::Block;
use super::topics::{Topic, topic};
use super::{tables, wording};
use crate::text::{regex, squash};
use foldhash::HashMap;

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub name: String,
    pub label: String,
    pub said: Vec<(Topic, String)>,
    /// The document gives it an obligation or a count.
    pub is_field: bool,
    /// It is a row of a table of fields that gives no obligations or counts.
    pub is_listed: bool,
    /// Its heading's level, and which heading that stands under.
    pub place: Option<(u8, Option<usize>)>,
}

impl Entry {
    /// From a heading such as `3. Title - required, 1 value` or `Subjects (subject)`.
    pub fn headed(heading: &str) -> Self {
        let heading = regex!(r"^\d+(\.\d+)*[.)]?\s+|^(?i:element|field)( \d+)?:\s+").replace(heading, "");
        // In `Year (journal) - required`, the brackets belong to the name.
        let after_brackets = regex!(r"\)\s*[-–—:,]\s").find(&heading).map(|mark| heading.split_at(mark.start() + 1));
        let qualified = after_brackets.filter(|(name, rest)| {
            wording::is_summary(rest)
                && regex!(r"^[^(]+\([^()]*[^a-z_0-9()][^()]*\)$").is_match(name)
                && wording::obligation(name).is_none()
                && wording::count(name, false).is_none()
        });
        let (name, rest) = regex!(r"\s?[-–—]\s|\s*[(\[—]|[:,](\s|$)|\t")
            .find(&heading)
            .map_or((&*heading, ""), |mark| heading.split_at(mark.start()));
        let (name, rest) = qualified.unwrap_or((name, rest));
        let mut entry = Self { name: name.trim().trim_end_matches(['*', '.']).to_owned(), ..Self::default() };
        entry.label = entry.name.clone();
        let aside = regex!(r"^\s*\(([a-z][a-z_0-9]*)\)").captures(rest).map(|parts| parts[1].to_owned());
        if let Some(name) = aside.filter(|word| {
            wording::obligation(word).is_none()
                && wording::count(word, false).is_none()
                && !regex!("^(custom|local|visuali[sz]ation|hidden|auto)$").is_match(word)
        }) {
            entry.name = name;
        }
        // After "Guidelines:", such a sentence is about the field above.
        let rest = if topic(&entry.name).is_none() { wording::without_subject(rest) } else { rest };
        // The rules come first, and any sentence after them is guidance.
        let goes_on = |end: &regex::Match| {
            let next = rest[end.start() + 1..].trim_start().split('.').next().unwrap_or("");
            let is_count = next.split(' ').count() <= 4 && !next.contains(':') && wording::count(next, false).is_some();
            end.as_str().starts_with('.') && is_count
        };
        let end = regex!(r"[)\]]\s*[:.–—-]\s|\.\s+\p{Lu}").find_iter(rest).find(|end| !goes_on(end));
        let (summary, guidance) = end.map_or((rest, ""), |end| {
            (&rest[..=end.start()], rest[end.start() + 1..].trim_start_matches([':', '.', '-', '–', '—', ' ']))
        });
        entry.say(Topic::Summary, summary);
        entry.say(Topic::Guidance, guidance);
        entry
    }

    pub fn say(&mut self, topic: Topic, text: &str) {
        let text = text.trim();
        // "Use" may head an obligation or a paragraph.
        let opening: String = text.chars().take(30).collect();
        let topic = match topic {
            Topic::Obligation if text.len() > 60 && wording::obligation(&opening).is_none() => Topic::Guidance,
            Topic::Values if text.len() < 25 && wording::count(text, true).is_some() => Topic::Count,
            // A key to the document's codes: `M = Mandatory; O = Optional`.
            Topic::Obligation if text.matches(" = ").count() > 1 => Topic::Guidance,
            Topic::Vocabulary if regex!(r"^dc(t|terms)?:\w+$").is_match(text) => Topic::Mapping,
            Topic::Values => Topic::Vocabulary,
            other => other,
        };
        self.is_field |= match topic {
            Topic::Obligation => wording::obligation(text).is_some(),
            Topic::Count => wording::count(text, true).is_some(),
            Topic::Repeatable => wording::repeatable(text).is_some(),
            Topic::Summary => wording::is_summary(text),
            _ => false,
        };
        match topic {
            _ if text.is_empty() => {}
            Topic::Name => self.name = text.lines().next().unwrap_or("").trim_end_matches('*').trim().to_owned(),
            Topic::Summary if !wording::is_summary(text) => {
                self.said.push((Topic::Guidance, text.trim_start_matches([':', '-', ' ']).to_owned()))
            }
            _ => self.said.push((topic, text.to_owned())),
        }
    }

    pub fn has(&self, topic: Topic) -> bool {
        self.said.iter().any(|(other, _)| *other == topic)
    }

    pub fn is_about_same(&self, other: &Self) -> bool {
        let names = |entry: &Self| if entry.is_field { squash(&entry.name) } else { squash(&entry.label) };
        squash(&self.name) == squash(&other.name)
            || !(self.is_field && other.is_field)
                && [squash(&self.label), names(self)].contains(&squash(&other.label))
                && !other.label.is_empty()
    }

    /// "Latitude and Longitude" under one heading are two columns.
    fn apart(self) -> Vec<Self> {
        let Some(names) = regex!(r"(?i)^(latitude)\s*(?:and|&|/|,)\s*(longitude)$").captures(&self.name) else {
            return vec![self];
        };
        let said: Vec<_> =
            self.said.iter().filter(|(topic, _)| !matches!(topic, Topic::Example | Topic::Label)).cloned().collect();
        [1, 2]
            .map(|at| Self {
                name: names[at].to_owned(),
                label: names[at].to_owned(),
                said: said.clone(),
                ..self.clone()
            })
            .into()
    }

    pub fn looks_like_field(&self) -> bool {
        self.has(Topic::Mapping) || self.has(Topic::Mods) || self.has(Topic::Example) && self.has(Topic::Vocabulary)
    }
}

pub fn find(blocks: &[Block]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = vec![Entry::default()];
    let (mut last_topic, mut section) = (Topic::Guidance, None);
    let (mut outline, mut times) = (Vec::<(u8, usize)>::new(), HashMap::<&str, usize>::default());
    for block in blocks {
        if let Block::Heading(text, _) = block {
            *times.entry(text).or_default() += 1;
        }
    }
    for (index, block) in blocks.iter().enumerate() {
        let place = if let Block::Heading(_, level) = block {
            outline.retain(|(above, _)| above < level);
            let parent = outline.last().map(|(_, at)| *at);
            outline.push((*level, index));
            Some((*level, parent))
        } else {
            None
        };
        let current = entries.len() - 1;
        let next_is_rule = || matches!(blocks.get(index + 1), Some(Block::Line(next)) if keyed(next).is_some_and(|(topic, _)| is_rule(topic) && entries[current].has(topic) || entries[current].name.is_empty() && is_rule(topic)));
        match block {
            Block::Table(rows) => {
                let corner = |rows: &[Vec<String>]| rows.first().and_then(|row| row.first()).cloned();
                let has_twin =
                    matches!(blocks.get(index + 1), Some(Block::Table(next)) if corner(next) == corner(rows));
                tables::read(rows, has_twin, &mut entries)
            }
            // A heading such as "Usage" that comes back under field after field is a part of each.
            Block::Heading(text, level)
                if times[&text[..]] > 2
                    && keyed(text).is_none()
                    && entries[current].place.is_some_and(|(own, _)| own < *level) =>
            {
                last_topic = topic(text).filter(|topic| *topic != Topic::Name).unwrap_or(Topic::Guidance);
            }
            Block::Heading(text, _) | Block::Line(text) => {
                match keyed(text).or_else(|| bare_key(text, &entries[current])) {
                    Some((Topic::Name, name))
                        if entries[current].is_field || entries[current].name.is_empty() || place.is_some() =>
                    {
                        entries.push(Entry::headed(name))
                    }
                    Some((topic, value))
                        if is_rule(topic)
                            || !(is_summary_line(text) || topic == Topic::Guidance && Entry::headed(text).is_field) =>
                    {
                        entries[current].say(topic, value);
                        let opens_list =
                            value.ends_with(':') && matches!(topic, Topic::Vocabulary | Topic::Terms | Topic::Values);
                        last_topic = if value.is_empty() || opens_list { topic } else { Topic::Guidance };
                    }
                    _ if place.is_some() || is_summary_line(text) || text.len() < 80 && next_is_rule() => {
                        let heading = regex!(r"(?i)^(\w+)( \S+){0,3} (fields|elements|metadata|properties)$")
                            .captures(text)
                            .and_then(|words| wording::obligation(&words[1]).map(|_| words[1].to_owned()));
                        section = if heading.is_some() || regex!(r"(?i)(fields|elements)$").is_match(text) {
                            heading
                        } else {
                            section
                        };
                        let mut entry = Entry { place, ..Entry::headed(text) };
                        // Under "Required fields", a field that says nothing else is required.
                        entry.said.extend(section.clone().map(|word| (Topic::Summary, word)));
                        entries.push(entry);
                        last_topic = Topic::Guidance;
                    }
                    _ if !entries[current].is_field
                        && wording::is_summary(wording::without_subject(text))
                        && (!entries[current].has(Topic::Guidance) || text.split(' ').count() <= 5) =>
                    {
                        let text = wording::without_subject(text);
                        let (summary, guidance) =
                            text.split_once(". ").filter(|(_, rest)| !wording::is_summary(rest)).unwrap_or((text, ""));
                        entries[current].say(Topic::Summary, summary);
                        entries[current].say(Topic::Guidance, guidance);
                    }
                    _ if matches!(last_topic, Topic::Terms | Topic::Vocabulary)
                        && text.len() > 80
                        && text.ends_with('.') =>
                    {
                        entries[current].say(Topic::Guidance, text)
                    }
                    _ => entries[current].say(last_topic, text),
                }
            }
        }
    }
    for entry in entries.iter_mut().filter(|entry| entry.has(Topic::Obligation)) {
        // An obligation line outranks a remark in the heading.
        entry.said.retain(|(topic, text)| *topic != Topic::Summary || wording::count(text, false).is_some());
    }
    entries.retain(|entry| !squash(&entry.name).is_empty() && entry.name.split(' ').count() <= 7);
    admit_siblings(&mut entries);
    if !entries.iter().any(|entry| entry.is_field) {
        entries.iter_mut().for_each(|entry| entry.is_field = entry.is_listed);
    }
    entries.into_iter().flat_map(Entry::apart).collect()
}

/// Many pages mark only the required fields. Among headings that are mostly fields, one with an example is a field too.
fn admit_siblings(entries: &mut [Entry]) {
    let is_likely = |entry: &Entry| entry.is_field || entry.has(Topic::Example) && entry.name.split(' ').count() <= 4;
    let mut families = HashMap::<_, (usize, usize)>::default();
    for entry in entries.iter() {
        let (likely, all) = families.entry(entry.place).or_default();
        (*likely, *all) = (*likely + usize::from(is_likely(entry)), *all + 1);
    }
    let known: Vec<Entry> = entries.iter().filter(|entry| entry.is_field).cloned().collect();
    for entry in entries.iter_mut().filter(|entry| entry.place.is_some() && is_likely(entry)) {
        let (likely, all) = families[&entry.place];
        entry.is_field |= likely >= 3 && likely * 3 >= all * 2 && !known.iter().any(|field| field.is_about_same(entry));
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
