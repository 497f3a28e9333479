//! Notices when a draft is unlikely to be the profile that its document describes.

use super::entries::Entry;
use super::page::Block;
use super::topics::{Topic, topic};
use crate::base::text::{count, regex};

/// A document speaks of each field's obligation a few times at most: in a summary, its entry and its guidance.
const MOST_MENTIONS_PER_FIELD: usize = 4;
/// Fewer mentions than this may all be in its introduction.
const FEW_MENTIONS: usize = 10;
/// A text of more words than this that yields one or two fields is about much else.
const LONG_DOCUMENT: usize = 1000;

/// Why the draft should not be trusted. `fields` holds the entries about each field; `unread` counts likely fields left out.
pub fn cause(blocks: &[Block], fields: &[Vec<&Entry>], unread: usize) -> Option<String> {
    let text: String = blocks.iter().map(Block::text).collect::<Vec<_>>().join("\n");
    let mentions = regex!(r"(?i)\b(required|mandatory|optional)\b").find_iter(&text).count();
    let most = |test: &dyn Fn(&[&Entry]) -> bool| fields.iter().filter(|about| test(about)).count() * 2 > fields.len();
    let has_obligation = |about: &[&Entry]| about.iter().any(|entry| entry.gives_obligation());
    let found = count(fields.len(), "field");

    if fields.len() > 2 && most(&|about| topic(&about[0].name).is_some()) {
        Some("most of the names that it found look like a table's headings".into())
    } else if most(&|about| !has_obligation(about) && about.iter().any(|entry| entry.has(Topic::Obligation))) {
        Some("most of the obligations are in words or codes that it does not know".into())
    } else if unread > fields.len() {
        Some(format!("it found {found}, and passed over {unread} more headings that may be fields"))
    } else if mentions > FEW_MENTIONS.max(fields.len() * MOST_MENTIONS_PER_FIELD) {
        Some(format!("it found only {found}, though the document speaks of obligations {mentions} times"))
    } else if fields.len() <= 2 && text.split_whitespace().count() > LONG_DOCUMENT {
        Some(format!("it found only {found} in a long document"))
    } else if mentions >= fields.len() && !fields.iter().any(|about| has_obligation(about)) {
        Some("the document speaks of obligations, but none could be tied to a field".into())
    } else {
        None
    }
}
