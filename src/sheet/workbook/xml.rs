//! Walks the XML inside a workbook.

use super::damaged;
use crate::base::failure::Result;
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
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) => visit(Node::Start(tag.local_name().as_ref(), Tag(&tag)))?,
            Event::End(tag) => visit(Node::End(tag.local_name().as_ref()))?,
            Event::Text(text) => visit(Node::Text(&text))?,
            Event::GeneralRef(name) => visit(Node::Text(&unescape(&format!("&{};", &*name)).map_err(damaged)?))?,
            _ => {}
        }
    }
}
