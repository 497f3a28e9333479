//! Walks the XML inside a workbook.

use super::damaged;
use crate::base::failure::{Result, fail};
use crate::base::limits;
use crate::base::text::thousands;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Read};

/// One step of a walk. Elements go by their names without any prefix.
pub enum Node<'a> {
    Start(&'a str, Tag<'a>),
    Text(&'a str),
    End(&'a str),
}

/// An element's opening tag.
pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// An attribute, by its name without any prefix.
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
        Some(unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

pub fn walk(source: impl Read, mut visit: impl FnMut(Node) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(source));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0_usize);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        match event {
            _ if depth > limits::XML_LEVELS => {
                fail!("it is nested more than {} levels deep, which is Placard's limit", thousands(limits::XML_LEVELS))
            }
            Event::Eof if depth > 0 => return Err(damaged("it is cut short")),
            Event::Eof => return Ok(()),
            Event::Start(tag) => visit(Node::Start(tag.local_name().as_ref(), Tag(&tag)))?,
            Event::End(tag) => visit(Node::End(tag.local_name().as_ref()))?,
            Event::Text(text) => visit(Node::Text(&text))?,
            Event::GeneralRef(name) => visit(Node::Text(&unescape(&format!("&{};", &*name)).map_err(damaged)?))?,
            _ => {}
        }
    }
}
