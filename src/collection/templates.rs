//! What a site's layouts, includes and pages ask of the sheet.

use super::listing::files_under;
use crate::base::text::regex;
use crate::base::{disk, paths};
use foldhash::HashSet;
use std::path::Path;

const FOLDERS: [&str; 5] = ["_layouts", "_includes", "pages", "assets/data", "assets/js"];
const EXTENSIONS: [&str; 8] = ["html", "md", "markdown", "liquid", "js", "json", "csv", "xml"];
/// Anything larger is a library, not a template.
const MOST_BYTES: u64 = 200_000;
/// How far a layout's includes, and theirs, are followed.
const DEEPEST_INCLUDE: usize = 3;

#[derive(Debug, Default)]
pub struct Templates {
    /// Every word that a template uses as it would a column's name.
    pub names: HashSet<String>,
    /// The item layouts that show a record's children.
    pub parent_layouts: Vec<String>,
}

fn text_of(path: &Path) -> String {
    String::from_utf8_lossy(&disk::read(path, MOST_BYTES).unwrap_or_default()).into_owned()
}

impl Templates {
    pub fn read(root: &Path) -> Self {
        let mut templates = Self::default();
        let nested = FOLDERS.iter().flat_map(|folder| files_under(&root.join(folder), |_| true));
        for path in nested.chain(disk::entries(root)) {
            if EXTENSIONS.contains(&paths::extension(&path).as_str()) {
                templates.note_names(&text_of(&path));
            }
        }
        for layout in disk::entries(&root.join("_layouts/item")) {
            if shows_children(root, &text_of(&layout), DEEPEST_INCLUDE) {
                templates.parent_layouts.extend(layout.file_stem().map(|stem| stem.to_string_lossy().into_owned()));
            }
        }
        templates
    }

    fn note_names(&mut self, text: &str) {
        let mut note = |list: &str| {
            self.names.insert(list.to_owned());
            self.names.extend(list.split([';', ',']).map(|name| name.trim().to_owned()));
        };
        for tag in regex!(r"(?s)\{\{.*?\}\}|\{%.*?%\}").find_iter(text) {
            // Words to show when there is no value name nothing.
            let tag = regex!(r#"default:\s*("[^"]*"|'[^']*')"#).replace_all(tag.as_str(), "");
            regex!(r"\.([\w-]+)").captures_iter(&tag).for_each(|found| note(&found[1]));
            for quotation in [regex!(r#""([^"]*)""#), regex!(r"'([^']*)'")] {
                quotation.captures_iter(&tag).for_each(|found| note(&found[1]));
            }
        }
        for setting in regex!(r#"(?m)^[\w-]*fields?:[ \t]*["']?([^"'\r\n#]+)"#).captures_iter(text) {
            note(&setting[1]);
        }
    }
}

fn shows_children(root: &Path, layout: &str, depth: usize) -> bool {
    let included = |name: &str| {
        !name.contains("..") && shows_children(root, &text_of(&root.join("_includes").join(name)), depth - 1)
    };
    layout.contains("parentid")
        || regex!(r"(?m)^layout:\s*item/(compound_object|multiple)\s*$").is_match(layout)
        || depth > 0 && regex!(r"\{%-?\s*include\s+(\w[\w./-]*)").captures_iter(layout).any(|found| included(&found[1]))
}
