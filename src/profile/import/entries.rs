//! Finds what a document says about each field, whichever way it is laid out.

use super::page::Block;
use super::wording;
use crate::text::{regex, squash};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Name,
    Label,
    Obligation,
    Count,
    /// A count given as yes or no.
    Repeatable,
    /// Words beside the field's name, such as "required, 1 or more".
    Summary,
    /// "Values", which may head their number or their vocabulary.
    Values,
    Separator,
    Mapping,
    Mods,
    Default,
    Vocabulary,
    Terms,
    Example,
    Guidance,
}

/// What a column heading or the key of a line is about.
fn topic(key: &str) -> Option<Topic> {
    let key = crate::text::fold(key);
    let key = key.trim_matches(|c: char| !c.is_alphanumeric());
    let tests = [
        (regex!(r"^(required|mandatory) .*\b(elements|fields)$"), None),
        (regex!(r"definition|guid(ance|eline)|instruction|how to|best practice"), Some(Topic::Guidance)),
        (regex!(r"example|^e\.g|^sample"), Some(Topic::Example)),
        (
            regex!(
                r"obligation|^(is |field )?(required|mandatory)\b|^(requirements?|requirement level|optionality|status|necessity|use|usage|m/o|req)$"
            ),
            Some(Topic::Obligation),
        ),
        (
            regex!(r"repeat|^multi(ple|-?valued?)( values?| entries)?( allowed)?$|^allows? multiple|^r/nr$"),
            Some(Topic::Repeatable),
        ),
        (regex!(r"cardinality|occur|multiplicity|^(number of values|count|max(imum)?( values)?)$"), Some(Topic::Count)),
        (regex!(r"^values$"), Some(Topic::Values)),
        (regex!(r"separator|delimiter"), Some(Topic::Separator)),
        (regex!(r"^default( values?)?$"), Some(Topic::Default)),
        (regex!(r"^(maps? to )?mods( mapping| element| path| equivalent)?$"), Some(Topic::Mods)),
        (regex!(r"mapping|maps? to|mapped|dublin ?core|^(q?dc|dcmi|dcterms)\b|crosswalk|^uri$"), Some(Topic::Mapping)),
        (
            regex!(r"^(terms|term list|(allowed|permitted|possible|accepted|valid) (values|terms)|options|choices)$"),
            Some(Topic::Terms),
        ),
        (
            regex!(r"vocab|authorit|schem[ae]|syntax|encoding|^(format|data ?type|expected value.*|standard)$"),
            Some(Topic::Vocabulary),
        ),
        (regex!(r"label|display name|front.?end name|public name"), Some(Topic::Label)),
        (
            regex!(
                r"^((metadata|csv|spreadsheet|local|our) )?(element|field|property|column|attribute|term)s?( (name|header|heading|title))?$|^(name|header)$"
            ),
            Some(Topic::Name),
        ),
        (
            regex!(r"^(description|.*\bnotes?|comments?|formatting|purpose|rules?|details|content)$"),
            Some(Topic::Guidance),
        ),
    ];
    tests.into_iter().find(|(test, _)| key.len() < 70 && test.is_match(key)).and_then(|(_, topic)| topic)
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub name: String,
    pub label: String,
    pub said: Vec<(Topic, String)>,
    /// The document gives it an obligation or a count.
    pub is_field: bool,
}

impl Entry {
    /// From a heading such as `3. Title - required, 1 value` or `Subjects (subject)`.
    fn headed(heading: &str) -> Self {
        let heading = regex!(r"^\d+(\.\d+)*[.)]?\s+|^(?i:element|field)( \d+)?:\s+").replace(heading, "");
        let (name, rest) = regex!(r"\s[-–—]\s|\s*[(\[—]|[:,](\s|$)|\t")
            .find(&heading)
            .map_or((&*heading, ""), |mark| heading.split_at(mark.start()));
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
        // The rules come first, and any sentence after them is guidance.
        let (summary, guidance) = regex!(r"[)\]]\s*[:.–—-]\s|\.\s+\p{Lu}").find(rest).map_or((rest, ""), |end| {
            (&rest[..=end.start()], rest[end.start() + 1..].trim_start_matches([':', '.', '-', '–', '—', ' ']))
        });
        entry.say(Topic::Summary, summary);
        entry.say(Topic::Guidance, guidance);
        entry
    }

    fn say(&mut self, topic: Topic, text: &str) {
        let text = text.trim();
        // "Use" may head an obligation or a paragraph.
        let opening: String = text.chars().take(30).collect();
        let topic = match topic {
            Topic::Obligation if text.len() > 60 && wording::obligation(&opening).is_none() => Topic::Guidance,
            Topic::Values if text.len() < 25 && wording::count(text, true).is_some() => Topic::Count,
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

    fn has(&self, topic: Topic) -> bool {
        self.said.iter().any(|(other, _)| *other == topic)
    }

    pub fn is_about_same(&self, other: &Self) -> bool {
        let names = |entry: &Self| if entry.is_field { squash(&entry.name) } else { squash(&entry.label) };
        squash(&self.name) == squash(&other.name)
            || !(self.is_field && other.is_field)
                && [squash(&self.label), names(self)].contains(&squash(&other.label))
                && !other.label.is_empty()
    }

    pub fn looks_like_field(&self) -> bool {
        self.has(Topic::Mapping) || self.has(Topic::Mods) || self.has(Topic::Example) && self.has(Topic::Vocabulary)
    }
}

pub fn find(blocks: &[Block]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = vec![Entry::default()];
    let (mut last_topic, mut section) = (Topic::Guidance, None);
    for (index, block) in blocks.iter().enumerate() {
        let current = entries.len() - 1;
        let next_is_rule = || matches!(blocks.get(index + 1), Some(Block::Line(next)) if keyed(next).is_some_and(|(topic, _)| is_rule(topic) && entries[current].has(topic) || entries[current].name.is_empty() && is_rule(topic)));
        match block {
            Block::Table(rows) => read_table(rows, &mut entries),
            Block::Heading(text) | Block::Line(text) => match keyed(text).or_else(|| bare_key(text, &entries[current]))
            {
                Some((Topic::Name, name))
                    if entries[current].is_field
                        || entries[current].name.is_empty()
                        || matches!(block, Block::Heading(_)) =>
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
                _ if matches!(block, Block::Heading(_))
                    || is_summary_line(text)
                    || text.len() < 80 && next_is_rule() =>
                {
                    let heading = regex!(r"(?i)^(\w+)( \S+){0,3} (fields|elements|metadata|properties)$")
                        .captures(text)
                        .and_then(|words| wording::obligation(&words[1]).map(|_| words[1].to_owned()));
                    section = if heading.is_some() || regex!(r"(?i)(fields|elements)$").is_match(text) {
                        heading
                    } else {
                        section
                    };
                    let mut entry = Entry::headed(text);
                    // Under "Required fields", a field that says nothing else is required.
                    entry.said.extend(section.clone().map(|word| (Topic::Summary, word)));
                    entries.push(entry);
                    last_topic = Topic::Guidance;
                }
                _ if !entries[current].is_field
                    && wording::is_summary(text)
                    && !entries[current].has(Topic::Guidance) =>
                {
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
            },
        }
    }
    for entry in entries.iter_mut().filter(|entry| entry.has(Topic::Obligation)) {
        // An obligation line outranks a remark in the heading.
        entry.said.retain(|(topic, text)| *topic != Topic::Summary || wording::count(text, false).is_some());
    }
    entries.retain(|entry| !squash(&entry.name).is_empty() && entry.name.split(' ').count() <= 7);
    entries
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

fn read_table(rows: &[Vec<String>], entries: &mut Vec<Entry>) {
    let cell = |row: &[String], column: usize| row.get(column).cloned().unwrap_or_default();
    // A key to the document's own terms: `M`, `Mandatory if applicable`, and what each means.
    let is_code = |text: &String| wording::obligation(text).is_some() && (text.len() <= 3 || wording::is_summary(text));
    let codes = rows.iter().filter(|row| row.first().is_some_and(is_code)).count();
    if codes >= 2 && codes * 2 >= rows.len() {
        return;
    }
    let is_header = |row: &Vec<String>| {
        let topics: Vec<Topic> = row.iter().filter_map(|cell| topic(cell)).collect();
        topics.len() >= 2
            && topics
                .iter()
                .any(|topic| matches!(topic, Topic::Obligation | Topic::Count | Topic::Values | Topic::Repeatable))
            && (row.len() > 2
                || row.get(1).is_some_and(|second| !wording::is_summary(second))
                || topics[0] == Topic::Name)
    };
    let keys_down_the_side = rows
        .iter()
        .filter(|row| {
            topic(&cell(row, 0))
                .is_some_and(|topic| matches!(topic, Topic::Obligation | Topic::Count | Topic::Repeatable))
        })
        .count();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    if keys_down_the_side > 0 && width <= 2 {
        for row in rows
            .iter()
            .filter(|row| row.get(1).is_none_or(|value| !regex!("(?i)^(element|value|details?)$").is_match(value)))
        {
            let current = entries.len() - 1;
            match (topic(&cell(row, 0)), cell(row, 1)) {
                (Some(Topic::Name), name) if entries[current].is_field => entries.push(Entry::headed(&name)),
                (Some(topic), value) => entries[current].say(topic, &value),
                (None, value) if value.is_empty() && !cell(row, 0).is_empty() => {
                    entries.push(Entry::headed(&cell(row, 0)))
                }
                _ => {}
            }
        }
        return;
    }
    let turned: Vec<Vec<String>>;
    let rows = match rows.iter().take(6).position(is_header) {
        None if keys_down_the_side > 0 => {
            turned = (0..width).map(|column| rows.iter().map(|row| cell(row, column)).collect()).collect();
            &turned[..]
        }
        found => &rows[found.unwrap_or(0)..],
    };
    let (mut topics, body): (Vec<Option<Topic>>, _) = match rows.split_first() {
        Some((header, body)) if is_header(header) => (header.iter().map(|cell| topic(cell)).collect(), body),
        _ => (guess_columns(rows), rows),
    };
    if !topics.is_empty() && !topics.contains(&Some(Topic::Name)) {
        let column = topics.iter().position(|topic| *topic == Some(Topic::Label)).unwrap_or(0);
        topics[column] = Some(Topic::Name);
    }
    let name_column = topics.iter().position(|topic| *topic == Some(Topic::Name));
    for row in body.iter().filter(|row| {
        !topics.is_empty()
            && row.iter().filter(|cell| !cell.is_empty()).count() > 1
            && (body.len() == rows.len() || **row != rows[0])
    }) {
        let mut entry = Entry::default();
        for (column, (topic, text)) in topics.iter().zip(row).enumerate() {
            topic
                .filter(|topic| *topic != Topic::Name || Some(column) == name_column)
                .into_iter()
                .for_each(|topic| entry.say(topic, text));
        }
        entries.push(Entry { is_field: true, label: entry.name.clone(), ..entry });
    }
    entries.push(Entry::default());
}

/// For a table with no header, or one in unknown words: the column of obligations gives it away.
fn guess_columns(rows: &[Vec<String>]) -> Vec<Option<Topic>> {
    let width = rows.first().map_or(0, Vec::len);
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let mostly =
        |column, test: &dyn Fn(&str) -> bool| cells(column).filter(|cell| test(cell)).count() * 3 >= rows.len() * 2;
    let Some(obligations) = (1..width).find(|column| {
        mostly(*column, &|cell| {
            cell.len() < 40 && cell.len() > 3 && wording::is_summary(cell) && wording::obligation(cell).is_some()
        })
    }) else {
        return Vec::new();
    };
    let longest = (obligations + 1..width).max_by_key(|column| cells(*column).map(String::len).sum::<usize>());
    let topic = |column| match column {
        0 => Some(Topic::Name),
        _ if column == obligations => Some(Topic::Obligation),
        _ if mostly(column, &|cell| cell.len() < 25 && wording::count(cell, true).is_some()) => Some(Topic::Count),
        1 => Some(Topic::Label),
        _ => (Some(column) == longest).then_some(Topic::Guidance),
    };
    (0..width).map(topic).collect()
}
