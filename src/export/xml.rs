//! Indented XML in which all text is escaped.

use crate::text::escape_markup;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
pub const XSI: (&str, &str) = ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");

/// An attribute with an empty value is left out.
pub type Attributes<'a> = &'a [(&'a str, &'a str)];

#[derive(Default)]
pub struct Xml {
    pub text: String,
    pub depth: usize,
}

impl Xml {
    pub fn document(root: &str, attributes: Attributes, content: impl FnOnce(&mut Self)) -> String {
        let mut xml = Self { text: DECLARATION.to_owned(), depth: 0 };
        xml.parent(root, attributes, content);
        xml.text
    }

    fn open(&mut self, name: &str, attributes: Attributes) {
        self.text.extend(std::iter::repeat_n("  ", self.depth).chain(["<", name]));
        for (key, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
            self.text.extend([
                " ",
                key,
                "=\"",
                &escape_markup(value).replace('\n', "&#10;").replace('\t', "&#9;"),
                "\"",
            ]);
        }
        self.text.push('>');
    }

    pub fn leaf(&mut self, name: &str, attributes: Attributes, text: &str) {
        self.open(name, attributes);
        self.text.extend([&escape_markup(text), "</", name, ">\n"]);
    }

    pub fn parent(&mut self, name: &str, attributes: Attributes, content: impl FnOnce(&mut Self)) {
        self.open(name, attributes);
        self.text.push('\n');
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.text.extend(std::iter::repeat_n("  ", self.depth).chain(["</", name, ">\n"]));
    }

    /// Nested elements such as `titleInfo/title`, with attributes for the outermost and the innermost.
    pub fn path(&mut self, path: &str, outer: Attributes, inner: Attributes, text: &str) {
        match path.split_once('/') {
            Some((name, rest)) => self.parent(name, outer, |xml| xml.path(rest, &[], inner, text)),
            None => self.leaf(path, &[outer, inner].concat(), text),
        }
    }
}
