//! Reading, adding and changing the links in a cell.

use super::typing;
use crate::editor::apply::apply;
use crate::editor::state::{Manner, Run};
use crate::editor::{Part, State, Workspace};
use crate::edits::records;
use crate::profile::Syntax;
use crate::rules::links;
use std::borrow::Cow;

/// Changes one of the links at hand, or else adds one to what is being typed or to the end of the cell.
#[derive(Clone, Debug)]
pub struct InsertLink {
    pub link: LinkParts,
    /// Which of the links at hand it takes the place of.
    pub replacing: Option<usize>,
}

/// A link as the user reads it, with no markup.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinkParts {
    pub address: String,
    pub text: String,
}

/// The links in the current cell, or in what is being typed there.
#[derive(Default)]
pub struct LinksAtHand {
    pub links: Vec<LinkParts>,
    /// The one that the user most likely wants to change.
    pub current: Option<usize>,
    /// The field could hold another.
    pub has_room: bool,
}

/// A cell as a visitor to the site would read it, with `sign` before the text of each link.
pub fn with_links_as_text<'a>(cell: &'a str, sign: &str) -> Cow<'a, str> {
    let found = links::find(cell);
    if found.is_empty() {
        return cell.into();
    }
    let (mut read, mut at) = (String::new(), 0);
    for link in found {
        let text = if link.text.trim().is_empty() { link.address } else { link.text };
        read.extend([&cell[at..link.span.start], sign, &links::unescape(text)]);
        at = link.span.end;
    }
    (read + &cell[at..]).into()
}

pub fn links_at_hand(work: &Workspace) -> LinksAtHand {
    let (source, field) = (text_at_hand(work), work.document().schema().field(work.column()));
    let is_only_a_link = matches!(field.syntax, Syntax::Link | Syntax::Url) && !field.repeats();
    let (found, whole) = (links::find(&source), source.trim());

    if found.is_empty() {
        // Half a link is completed, rather than followed by another.
        let half = match whole.to_owned() {
            address if links::is_url(whole) => LinkParts { address, text: String::new() },
            text if is_only_a_link && !whole.is_empty() => LinkParts { address: String::new(), text },
            _ => return LinksAtHand::default(),
        };
        return LinksAtHand { links: vec![half], current: Some(0), has_room: !is_only_a_link };
    }

    let current = match &work.draft {
        Some(draft) if !is_only_a_link && found[0].span.len() < whole.len() => {
            found.iter().position(|link| link.span.start < draft.caret && draft.caret < link.span.end)
        }
        _ => Some(0),
    };
    let parts = |link: &links::Link| LinkParts {
        address: link.address.to_owned(),
        // Text that only repeats the address goes on doing so when that is changed.
        text: if link.text == link.address { String::new() } else { links::unescape(link.text).into_owned() },
    };
    LinksAtHand { links: found.iter().map(parts).collect(), current, has_room: !is_only_a_link }
}

fn text_at_hand(work: &Workspace) -> Cow<'_, str> {
    let Some(index) = work.index() else { return "".into() };
    match &work.draft {
        Some(draft) if !draft.is_in_a_link() => draft.text.as_str().into(),
        Some(draft) if draft.is_changed() => draft.link(work.document(), index).into(),
        _ => work.document().sheet().cell(index, work.column()).into(),
    }
}

impl Run for InsertLink {
    fn run(self, state: &mut State) {
        let Some(work) = state.work.as_mut().filter(|work| work.shows_cells()) else { return };
        let (schema, column) = (work.document().schema(), work.column());
        let (field, source) = (schema.field(column), text_at_hand(work));
        let LinkParts { address, text } = &self.link;
        let mut written = match field.syntax {
            Syntax::Url => address.clone(),
            _ => links::write(address, if text.is_empty() { address } else { text }, field.single_quoted_links),
        };

        // The form's link boxes hold only one.
        let is_in_a_link = work.draft.as_ref().is_some_and(|draft| draft.is_in_a_link());
        if self.replacing.is_some() || is_in_a_link {
            let whole = with_link_changed(&source, self.replacing.unwrap_or(0), &written);
            if work.draft.is_some() && !is_in_a_link {
                return typing::rewrite(work, |draft| draft.set_text(whole));
            }
            let Some(index) = work.index() else { return };
            typing::discard(work);
            let edit = records::type_in(work.document(), index, column, &whole);
            return apply(state, edit.labelled("a link"));
        }

        if work.draft.is_none() {
            if !source.is_empty() {
                let separator = schema.items(schema.bound(column), &source).separator.unwrap_or("");
                written = format!("{separator} {written}");
            }
            typing::begin(work, Part::Whole);
        }
        typing::rewrite(work, |draft| draft.insert(&written));
    }

    fn manner(&self, _: &State) -> Manner {
        Manner::KeepsDraft
    }
}

/// Gives the nth link the address and text of `written`. A sound link keeps its other attributes, and a broken one is
/// written afresh. Text with no such link is replaced whole.
fn with_link_changed(source: &str, nth: usize, written: &str) -> String {
    let Some(old) = links::find(source).into_iter().nth(nth) else { return written.to_owned() };
    let tag = &source[old.span.start..old.text_span().start];
    let has_sound_tag = tag.contains("href=") && tag.ends_with('>') && !tag.contains(['“', '”', '‘', '’']);
    let is_sound = has_sound_tag && !old.address.is_empty() && source[old.span.clone()].ends_with("</a>");

    let mut changed = source.to_owned();
    match links::find(written).first() {
        Some(new) if is_sound => {
            if links::unescape(new.text) != links::unescape(old.text) {
                changed.replace_range(old.text_span(), new.text);
            }
            changed.replace_range(old.address_span, new.address);
        }
        _ => changed.replace_range(old.span, written),
    }
    changed
}
