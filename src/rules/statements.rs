//! Whether the text of a link to a rights statement or licence names the one that it leads to.

use super::Finding;
use super::links::{self, Link};
use crate::base::text::{escape_markup, quoted, regex, squash};
use crate::profile::Rule;
use crate::vocab::{Lookup, Term, TermList};

/// Text that names no statement, such as “Terms of use”, passes.
pub fn check(cell: &str, link: &Link, list: &TermList) -> Option<Finding> {
    let target = list.get(link.address.trim()).filter(|term| !term.label.is_empty())?;
    let text = links::unescape(link.text.trim());
    let is_wrong = match list.get(&text) {
        Some(named) => named != target,
        None if target.text.contains("creativecommons.org") => names_another_licence(&text, &target.label),
        None => names_another_term(&text, target, list),
    };
    is_wrong.then(|| {
        let message = format!("The link's text says {}, but it leads to {}.", quoted(&text), quoted(&target.label));
        let finding = Finding::new(Rule::Link, message).offer("Name what it leads to", escape_markup(&target.label));
        finding.within(cell, link.text_span())
    })
}

fn names_another_term(text: &str, target: &Term, list: &TermList) -> bool {
    if let Lookup::Variant(named) = list.look_up(text) {
        return !named.contains(&target.text);
    }
    let text = squash(text);
    squash(&target.label) != text && list.terms.iter().any(|term| !text.is_empty() && squash(&term.label) == text)
}

/// Licences are named in many ways, so their conditions are compared and not their words.
fn names_another_licence(text: &str, label: &str) -> bool {
    let (said, meant) = (conditions(text), conditions(label));
    if !said.contains(&true) {
        let is_free = |name| regex!(r"(?i)public domain|zero").is_match(name);
        return is_free(text) && !is_free(label);
    }
    let version = |name| regex!(r"[1-4]\.[015]\b").find(name).map(|found| found.as_str());
    said != meant || version(text).is_some_and(|said| Some(said) != version(label))
}

fn conditions(name: &str) -> [bool; 6] {
    let signs = [
        regex!(r"\bBY\b|(?i:attribution|cc[ -]by\b|\bby-(nc|nd|sa)\b)"),
        regex!(r"(?i)\bnc\b|non[ -]?commercial"),
        regex!(r"(?i)\bnd\b|no[ -]?deriv"),
        regex!(r"(?i)\bsa\b|share[ -]?alike"),
        regex!(r"(?i)\bcc ?0|\bzero\b|dedication"),
        regex!(r"(?i)\bpdm\b|domain mark"),
    ];
    signs.map(|sign| sign.is_match(name))
}
