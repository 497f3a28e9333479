//! What a document says about one field, or under one heading that may turn out to be a field.

use super::topics::{Topic, topic};
use super::wording;
use crate::base::text::{regex, squash};

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub name: String,
    pub label: String,
    /// The heading or cell that names it, whole.
    pub heading: String,
    /// What the document says of it, word for word.
    pub quotes: Vec<(Topic, String)>,
    pub said: Vec<(Topic, String)>,
    /// The document gives it an obligation or a count.
    pub is_field: bool,
    /// It is a row of a table of fields that gives no obligations or counts.
    pub is_listed: bool,
    /// A table of keys and values describes it.
    pub has_keys: bool,
    /// It only explains how the other entries are laid out.
    pub is_legend: bool,
    /// The heading above it announces fields.
    pub is_under_fields: bool,
    /// Its heading's level, and which heading that stands under.
    pub place: Option<(u8, Option<usize>)>,
}

impl Entry {
    /// From a cell that holds a name and perhaps a remark on it.
    pub fn named(text: &str) -> Self {
        let text = text.lines().next().unwrap_or("");
        let entry = Self::headed(text);
        let is_qualified = !entry.is_field && regex!(r"^[^(]+\(\p{Lu}[^()]*\)$").is_match(text);
        if is_qualified {
            Self { name: text.to_owned(), label: text.to_owned(), heading: text.to_owned(), ..Self::default() }
        } else {
            entry
        }
    }

    /// From a heading such as `3. Title - required, 1 value` or `Subjects (subject)`.
    pub fn headed(heading: &str) -> Self {
        let heading = regex!(r"^\d+(\.\d+)*([a-z]?[.)])?\s+|^(?i:element|field)( \d+)?:\s+").replace(heading, "");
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
        entry.heading = heading.to_string();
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

    /// Like [`Self::say`], and keeps the words with their key for the review.
    pub fn hear(&mut self, key: &str, topic: Topic, text: &str) {
        if topic != Topic::Name && !text.is_empty() {
            let key = key.trim_end_matches(':');
            self.quotes.push((topic, if key.is_empty() { text.to_owned() } else { format!("{key}: {text}") }));
        }
        self.say(topic, text);
    }

    pub fn say(&mut self, topic: Topic, text: &str) {
        let text = text.trim();
        if topic == Topic::Obligation {
            self.is_legend |= wording::lists_obligations(text);
            let (rules, guidance) = wording::rules_and_guidance(text);
            if wording::is_summary(rules)
                && guidance.split(' ').count() > 1
                && wording::count(guidance, false).is_none_or(|_| guidance.len() > 30)
            {
                self.say(topic, rules);
                return self.say(Topic::Guidance, guidance);
            }
        }

        // "Use" may head an obligation or a paragraph.
        let opening: String = text.chars().take(30).collect();
        let topic = match topic {
            Topic::Obligation if text.len() > 60 && wording::obligation(&opening).is_none() => Topic::Guidance,
            Topic::Obligation if text.split(' ').count() > 4 && wording::obligation(text).is_none() => Topic::Guidance,
            Topic::Obligation if regex!(r"(?i)recommended (best )?practice").is_match(text) => Topic::Guidance,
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
            Topic::Name => {
                self.name = text.split(['\n', '[']).next().unwrap_or("").trim_end_matches('*').trim().to_owned()
            }
            Topic::Summary if !wording::is_summary(text) => {
                self.said.push((Topic::Guidance, text.trim_start_matches([':', '-', ' ']).to_owned()))
            }
            _ => self.said.push((topic, text.to_owned())),
        }
    }

    pub fn has(&self, topic: Topic) -> bool {
        self.said.iter().any(|(other, _)| *other == topic)
    }

    pub fn gives_obligation(&self) -> bool {
        self.said.iter().any(|(topic, text)| match topic {
            Topic::Obligation | Topic::Summary => wording::obligation(text).is_some(),
            Topic::Count => wording::count(text, true).is_some_and(|count| count.least.is_some()),
            _ => false,
        })
    }

    pub fn is_about_same(&self, other: &Self) -> bool {
        let names = |entry: &Self| if entry.is_field { squash(&entry.name) } else { squash(&entry.label) };
        squash(&self.name) == squash(&other.name)
            || !(self.is_field && other.is_field)
                && [squash(&self.label), names(self)].contains(&squash(&other.label))
                && !other.label.is_empty()
    }

    /// "Latitude and Longitude" under one heading are two columns.
    pub fn apart(self) -> Vec<Self> {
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
