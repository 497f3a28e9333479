//! A short list held in memory. One term a line; a label and `|`-separated variants may follow, after tabs.

use super::{Lookup, Term, match_rank};
use crate::base::text::{self, fold, regex};
use foldhash::HashMap;

#[derive(Default)]
pub struct TermList {
    pub name: String,
    pub title: String,
    pub terms: Vec<Term>,
    /// For each term, its folded text, label and variants.
    spellings: Vec<Vec<String>>,
    exact: HashMap<String, usize>,
    folded: HashMap<String, usize>,
    variants: HashMap<String, Vec<usize>>,
    source: String,
}

impl TermList {
    pub fn parse(name: &str, source: &str) -> Self {
        let title = source.lines().next().and_then(|line| line.strip_prefix("# ")).unwrap_or("the list").to_owned();
        let mut list = Self { name: name.to_owned(), title, source: source.to_owned(), ..Self::default() };
        for line in source.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("# ")) {
            let mut parts = line.split('\t').map(str::trim);
            let mut next = || parts.next().unwrap_or("");
            list.add(next(), next(), next());
        }
        list
    }

    pub fn of(name: &str, terms: &[String]) -> Self {
        Self::parse(name, &terms.join("\n"))
    }

    fn add(&mut self, text: &str, label: &str, variants: &str) {
        let index = self.terms.len();
        let mut spellings = vec![key(text)];
        for other in variants.split('|').chain([label]).filter(|other| !other.is_empty()).map(key) {
            if !spellings.contains(&other) {
                self.variants.entry(other.clone()).or_default().push(index);
                spellings.push(other);
            }
        }
        self.exact.insert(canonical_address(text).unwrap_or_else(|| text.to_owned()), index);
        self.folded.entry(key(text)).or_insert(index);
        self.spellings.push(spellings);
        self.terms.push(Term { text: text.to_owned(), label: label.to_owned() });
    }

    /// The list's file with one more term.
    pub fn source_with(&self, term: &str) -> String {
        format!("{}\n{}\n", self.source.trim_end(), term.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// The term that `text` is, in any accepted form of its address.
    pub fn get(&self, text: &str) -> Option<&Term> {
        let by_address = || {
            let address = canonical_address(text)?;
            // A licence ported to a country has the address of the licence and one more part.
            let unported = regex!(r"^(http://creativecommons\.org/licenses/[a-z-]+/[123]\.[05]/)[a-z]{2,8}/$");
            self.exact.get(&address).or_else(|| self.exact.get(&unported.captures(&address)?[1]))
        };
        self.exact.get(text).or_else(by_address).map(|index| &self.terms[*index])
    }

    pub fn look_up(&self, text: &str) -> Lookup {
        if self.get(text).is_some() {
            return Lookup::Known;
        }
        let key = key(text);
        let term = |index: &usize| self.terms[*index].text.clone();
        match (self.folded.get(&key), self.variants.get(&key)) {
            (Some(index), _) => Lookup::Respelt(term(index)),
            (None, Some(indexes)) => Lookup::Variant(indexes.iter().map(term).collect()),
            (None, None) => Lookup::Unknown,
        }
    }

    /// The term that `text` is most likely a misspelling of.
    pub fn nearest(&self, text: &str) -> Option<&str> {
        let key = key(text);
        let most = text::tolerance(&key);
        let distance =
            |spellings: &Vec<String>| spellings.iter().filter_map(|other| text::slips(&key, other, most)).min();
        let scored =
            self.spellings.iter().zip(&self.terms).filter_map(|(spellings, term)| Some((distance(spellings)?, term)));
        scored.min_by_key(|(distance, _)| *distance).map(|(_, term)| term.text.as_str())
    }

    /// The one term that begins with `text`, as `No` does with `N`.
    pub fn cut_short(&self, text: &str) -> Option<&str> {
        let key = key(text);
        let mut fitting = self
            .spellings
            .iter()
            .zip(&self.terms)
            .filter(|(spellings, _)| spellings.first().is_some_and(|own| own.starts_with(&key)));
        fitting.next().filter(|_| fitting.next().is_none()).map(|(_, term)| term.text.as_str())
    }

    pub fn complete(&self, typed: &str, most: usize) -> Vec<Term> {
        let typed = key(typed);
        let rank = |spellings: &Vec<String>| spellings.iter().filter_map(|other| match_rank(&typed, other)).min();
        // Among equals, an unlabelled term with more variants is the better known: `image/jpeg` before `image/jls`.
        let ranked = self.spellings.iter().enumerate().filter_map(|(index, spellings)| {
            Some((
                rank(spellings)?,
                std::cmp::Reverse(if self.terms[index].label.is_empty() { spellings.len() } else { 0 }),
                index,
            ))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        ranked.into_iter().take(most).map(|(.., index)| self.terms[index].clone()).collect()
    }
}

fn key(text: &str) -> String {
    super::member::key(&canonical_address(text).unwrap_or_else(|| fold(text)))
}

/// The form of a rights or licence address that its publisher, and DPLA, treat as its identity.
pub fn canonical_address(text: &str) -> Option<String> {
    let rest = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"))?;
    let (host, rest) = rest.strip_prefix("www.").unwrap_or(rest).split_once('/')?;
    if !matches!(host, "rightsstatements.org" | "creativecommons.org") || rest.contains(char::is_whitespace) {
        return None;
    }
    let is_page = |part: &&str| part.is_empty() || part.starts_with("deed") || part.starts_with("legalcode");
    let parts = rest.split(['?', '#']).next()?.split('/').filter(|part| !is_page(part));
    let path: Vec<&str> = parts.map(|part| if part == "page" { "vocab" } else { part }).collect();
    Some(["http://", host, "/", &path.join("/"), "/"].concat())
}
