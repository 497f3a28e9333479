//! Web addresses and HTML links.

use super::Finding;
use super::catalogue::{Entry, Section};
use crate::base::text::{quoted, regex};
use crate::profile::{Field, Rule, Severity, Syntax};
use std::borrow::Cow;
use std::ops::Range;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Url,
        severity: Severity::Error,
        title: "Not a web address",
        section: Section::Value,
        example: "`example.org/a`",
    },
    Entry {
        rule: Rule::Link,
        severity: Severity::Error,
        title: "Broken link",
        section: Section::Value,
        example: "`<a href='…'>A<a/>`",
    },
    Entry {
        rule: Rule::LinkStyle,
        severity: Severity::Warning,
        title: "Slip in a link",
        section: Section::Value,
        example: "`target'_blank'`",
    },
];

/// An `<a>` element, read as forgivingly as a person would.
pub struct Link<'a> {
    pub span: Range<usize>,
    pub address: &'a str,
    pub address_span: Range<usize>,
    pub text: &'a str,
    tag: Range<usize>,
    closing: Range<usize>,
}

impl Link<'_> {
    pub fn text_span(&self) -> Range<usize> {
        self.tag.end..self.closing.start
    }
}

pub fn find(cell: &str) -> Vec<Link<'_>> {
    if !cell.contains('<') {
        return Vec::new();
    }
    let tags: Vec<_> = regex!(r"(?i)<a\s[^<>]*>?").find_iter(cell).collect();
    let link = |(index, tag): (usize, &regex::Match)| {
        let limit = tags.get(index + 1).map_or(cell.len(), regex::Match::start);
        let closing = regex!(r"(?i)</a\s*>|<a\s*/?>|</ ?a/?>?|<\\a>").find(&cell[tag.end()..limit]);
        let closing = closing.map_or(limit..limit, |found| tag.end() + found.start()..tag.end() + found.end());
        let href = regex!(r#"(?i)href\s*=?\s*(?:"([^"]*)"|'([^']*)'|["'“”‘’]?([^"'“”‘’\s>]*))"#).captures(tag.as_str());
        let href = href.and_then(|parts| parts.iter().skip(1).flatten().next()).map_or(0..0, |found| found.range());
        let address_span = tag.start() + href.start..tag.start() + href.end;
        let (address, text) = (&cell[address_span.clone()], &cell[tag.end()..closing.start]);
        Link { span: tag.start()..closing.end, address, address_span, text, tag: tag.range(), closing }
    };
    tags.iter().enumerate().map(link).collect()
}

/// A link that opens in a new tab. The text and address stay text, whatever they hold.
pub fn write(address: &str, text: &str, single_quotes: bool) -> String {
    let quote = if single_quotes { '\'' } else { '"' };
    let address = address.replace('"', "%22").replace('\'', "%27").replace('<', "%3C").replace('>', "%3E");
    let text = regex!(r"&(\w+;|#)").replace_all(text, "&amp;$1").replace('<', "&lt;").replace('>', "&gt;");
    format!("<a href={quote}{address}{quote} target={quote}_blank{quote}>{text}</a>")
}

pub fn unescape(html: &str) -> Cow<'_, str> {
    regex!(r"&(#x?[0-9A-Fa-f]+|[a-z]+);").replace_all(html, |entity: &regex::Captures| match &entity[0] {
        "&nbsp;" => " ".to_owned(),
        whole => quick_xml::escape::unescape(whole).map_or_else(|_| whole.to_owned(), Cow::into_owned),
    })
}

pub fn is_url(text: &str) -> bool {
    regex!(r#"^(?i-u:https?|ftp)://([^\s/?#@<>"]+@)?([^\s/?#:@<>".,]+(\.[^\s/?#:@<>".,]+)+\.?|localhost)(:[0-9]+)?([/?#][^\s<>"]*)?$"#).is_match(text)
}

pub fn check_url(text: &str) -> Option<Finding> {
    if is_url(text) {
        return None;
    }
    let schemeless = regex!(r"^(?i:h?t+ps?\s*[:;]?/*|//)").replace(text, "");
    let (with_scheme, encoded) = (format!("https://{schemeless}"), text.replace(' ', "%20"));
    let (cause, suggestion) = match find(text).first() {
        Some(link) => ("is an HTML link. Write only its address.", Some(link.address.to_owned())),
        None if is_url(&encoded) => ("has a space in it, which a web address cannot hold.", Some(encoded)),
        None if is_url(&with_scheme) => ("is not a full web address. It should begin with https://", Some(with_scheme)),
        None => ("is not a web address. Write one like https://example.org/page", None),
    };
    Some(Finding::new(Rule::Url, format!("{} {cause}", quoted(text))).suggest(suggestion))
}

/// Whether a value is or holds the link that its field wants, and whether its links work.
pub fn check(text: &str, field: &Field) -> Option<Finding> {
    let links = find(text);
    if links.is_empty() && (field.syntax == Syntax::Link || field.needs_link) {
        let address = regex!(r"https?://\S*[^\s.,;)]").find(text);
        let linked = address.map(|found| {
            let link = write(found.as_str(), found.as_str(), field.single_quoted_links);
            [&text[..found.start()], &link, &text[found.end()..]].concat()
        });
        let finding = Finding::new(
            Rule::Link,
            "This field needs an HTML link, like <a href=\"https://example.org\">Example</a>.",
        );
        return Some(
            linked.into_iter().fold(finding, |finding, linked| finding.offer("Make the address a link", linked)),
        );
    }
    let slips = links.iter().filter_map(|link| check_one(text, link, field));
    slips.reduce(|worst, next| if next.severity > worst.severity { next } else { worst })
}

/// The first thing wrong with a link, since mending it may mend the rest.
fn check_one(cell: &str, link: &Link, field: &Field) -> Option<Finding> {
    if let Some(finding) = check_tags(cell, link, field) {
        return Some(finding);
    }
    if link.address.trim().is_empty() {
        return check_without_address(cell, link, field);
    }
    check_address(cell, link, field).or_else(|| check_style(cell, link, field))
}

/// A finding whose safe fix rewrites the link's opening tag.
fn mending_tag(cell: &str, link: &Link, finding: Finding, action: &str, mended: &str) -> Finding {
    finding.offer(action, mended).safely().within(cell, link.tag.clone())
}

/// The tag with the equals signs that its attributes lack, if they lack any.
fn with_equals(tag: &str) -> Option<String> {
    let no_equals = regex!(r#"(?i)(\s(?:href|target|rel))\s*(["'])"#);
    no_equals.is_match(tag).then(|| no_equals.replace_all(tag, "$1=$2").into_owned())
}

fn check_tags(cell: &str, link: &Link, field: &Field) -> Option<Finding> {
    let tag = &cell[link.tag.clone()];
    let curly = regex!(r#"=\s*(?:[“”‘’]([^"'“”‘’]*)["'“”‘’]|["']([^"'“”‘’]*)[“”])"#);
    if curly.is_match(tag) {
        let quote = if field.single_quoted_links { "'" } else { "\"" };
        let mended = curly.replace_all(tag, format!("={quote}${{1}}${{2}}{quote}"));
        let finding = Finding::new(Rule::Link, "Curly quotation marks break this link.");
        return Some(mending_tag(cell, link, finding, "Straighten the quotes", &mended));
    }
    if !tag.ends_with('>') {
        return Some(Finding::new(Rule::Link, "The link's opening tag has no closing “>”."));
    }

    let closing = &cell[link.closing.clone()];
    if regex!(r"(?i)^</a\s*>$").is_match(closing) {
        return None;
    }
    let cause = if closing.is_empty() {
        "The link is never closed.".into()
    } else {
        format!("The link closes with {closing}.")
    };
    let finding = Finding::new(Rule::Link, format!("{cause} It should end with </a>.")).offer("Close the link", "</a>");
    Some(finding.safe_if(!closing.is_empty() || field.syntax == Syntax::Link).within(cell, link.closing.clone()))
}

fn check_without_address(cell: &str, link: &Link, field: &Field) -> Option<Finding> {
    // An anchor has a name in place of an address.
    if regex!(r"(?i)\s(name|id)=").is_match(&cell[link.tag.clone()]) {
        return None;
    }
    let as_serious_as = if field.syntax == Syntax::Link || field.needs_link { Rule::Link } else { Rule::LinkStyle };
    Some(Finding::new(Rule::Link, "The link has no address.").graded(as_serious_as.severity()))
}

fn check_address(cell: &str, link: &Link, field: &Field) -> Option<Finding> {
    let tag = &cell[link.tag.clone()];
    if !regex!(r"(?i)href\s*=").is_match(tag) {
        let finding = Finding::new(Rule::Link, "The link's href has no equals sign.");
        return Some(match with_equals(tag) {
            Some(mended) => mending_tag(cell, link, finding, "Add it", &mended),
            None => finding,
        });
    }

    let before = cell[..link.address_span.start].chars().next_back();
    let after = cell[link.address_span.end..].chars().next();
    if matches!(before, Some('"' | '\'')) && (before != after || regex!(r"\s(target|rel)=$").is_match(link.address)) {
        return Some(Finding::new(Rule::Link, "The link's address has an opening quotation mark and no closing one."));
    }

    let relative =
        field.syntax != Syntax::Link && !link.address.starts_with("www.") && !link.address.starts_with("http");
    if relative || link.address.starts_with("mailto:") {
        return None;
    }
    let finding = check_url(link.address.trim())?;
    // Browsers encode a space for themselves.
    let rule = if is_url(&link.address.trim().replace(' ', "%20")) { Rule::LinkStyle } else { Rule::Link };
    Some(Finding { rule, severity: rule.severity(), ..finding }.within(cell, link.address_span.clone()))
}

fn check_style(cell: &str, link: &Link, field: &Field) -> Option<Finding> {
    let tag = &cell[link.tag.clone()];
    let slip = |message: &str| Finding::new(Rule::LinkStyle, message);
    let run_together = regex!(r#"(?i)(=(?:"[^"]*"|'[^']*'))(target|rel|class|title)\b"#);

    if let Some(mended) = with_equals(tag) {
        let finding = slip("An equals sign is missing in the link, as in target=\"_blank\".");
        Some(mending_tag(cell, link, finding, "Add it", &mended))
    } else if run_together.is_match(tag) {
        let finding = slip("A space is missing between two parts of the link.");
        Some(mending_tag(cell, link, finding, "Add it", &run_together.replace_all(tag, "$1 $2")))
    } else if field.single_quoted_links && tag.contains('"') {
        let mended = tag.replace('\'', "%27").replace('"', "'");
        let finding = slip("The profile asks for single quotes in this field's links.");
        Some(mending_tag(cell, link, finding, "Use single quotes", &mended).safe_if(!tag.contains('\'')))
    } else if link.text.trim().is_empty() {
        Some(slip("The link has no text, so nobody can see it."))
    } else if field.new_tab_links && !regex!(r#"(?i)\starget\s*=\s*["']?_blank\b"#).is_match(tag) {
        let quote = if field.single_quoted_links { '\'' } else { '"' };
        let target = format!("target={quote}_blank{quote}");
        let untargeted = regex!(r#"(?i)\s+target\s*=\s*("[^"]*"|'[^']*'|[^\s>]*)"#).replace(tag, "");
        let mended = format!("{} {target}>", untargeted.trim_end_matches('>').trim_end());
        let finding = slip(&format!("The profile asks for {target}, which opens the link in a new tab."));
        Some(finding.offer("Add it", mended).within(cell, link.tag.clone()))
    } else {
        None
    }
}
