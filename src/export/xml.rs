//! Indented XML in which all text is escaped.

use crate::base::text::{escape_markup, push_escaped};

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
pub const XSI: (&str, &str) = ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");

/// An attribute with an empty value is left out.
pub type Attributes<'a> = &'a [(&'a str, &'a str)];

/// Room for a usual record, so that its text is seldom moved as it grows.
const USUAL_BYTES: usize = 8192;

pub struct Xml {
    pub text: String,
    depth: usize,
}

impl Xml {
    /// A part of a document, so many elements deep.
    pub fn at_depth(depth: usize) -> Self {
        Self { text: String::with_capacity(USUAL_BYTES), depth }
    }

    pub fn document(root: &str, attributes: Attributes, content: impl FnOnce(&mut Self)) -> String {
        let mut xml = Self::at_depth(0);
        xml.text.push_str(DECLARATION);
        xml.parent(root, attributes, content);
        xml.text
    }

    fn indent(&mut self) {
        for _ in 0..self.depth {
            self.text.push_str("  ");
        }
    }

    fn open(&mut self, name: &str, attributes: &[Attributes]) {
        self.indent();
        self.text.push('<');
        self.text.push_str(name);
        for (key, value) in attributes.iter().copied().flatten().filter(|(_, value)| !value.is_empty()) {
            self.text.push(' ');
            self.text.push_str(key);
            self.text.push_str("=\"");
            // A parser would turn these two into spaces.
            match memchr::memchr2(b'\n', b'\t', value.as_bytes()) {
                Some(_) => self.text.push_str(&escape_markup(value).replace('\n', "&#10;").replace('\t', "&#9;")),
                None => push_escaped(&mut self.text, value),
            }
            self.text.push('"');
        }
        self.text.push('>');
    }

    fn close(&mut self, name: &str) {
        self.text.push_str("</");
        self.text.push_str(name);
        self.text.push_str(">\n");
    }

    pub fn leaf(&mut self, name: &str, attributes: Attributes, text: &str) {
        self.leaf_with(name, &[attributes], text);
    }

    fn leaf_with(&mut self, name: &str, attributes: &[Attributes], text: &str) {
        self.open(name, attributes);
        push_escaped(&mut self.text, text);
        self.close(name);
    }

    pub fn parent(&mut self, name: &str, attributes: Attributes, content: impl FnOnce(&mut Self)) {
        self.open(name, &[attributes]);
        self.text.push('\n');
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.indent();
        self.close(name);
    }

    /// Nested elements such as `titleInfo/title`, with attributes for the outermost and the innermost.
    pub fn path(&mut self, path: &str, outer: Attributes, inner: Attributes, text: &str) {
        match path.bytes().position(|byte| byte == b'/') {
            Some(end) => self.parent(&path[..end], outer, |xml| xml.path(&path[end + 1..], &[], inner, text)),
            None => self.leaf_with(path, &[outer, inner], text),
        }
    }
}
