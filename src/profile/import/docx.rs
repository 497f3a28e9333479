//! Reduces a Word file to lines and tables.

use super::page::{Block, MINOR};
use crate::base::failure::{Failure, Result, fail};
use crate::base::limits::PROFILE_BYTES;
use crate::base::text::regex;
use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};
use std::io::{Cursor, Read};

/// Text of this size, in half points, is a heading even without a heading's style.
const HEADING_SIZE: u32 = 28;
/// Word's markup is many times longer than its text.
const MOST_MARKUP: u64 = 10 * PROFILE_BYTES;

fn damaged<Cause>(_: Cause) -> Failure {
    Failure("The Word file is damaged or protected by a password. Open it in Word and save it again.".into())
}

pub fn blocks(bytes: &[u8]) -> Result<Vec<Block>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut part = |name: &str| -> Result<String> {
        let mut text = String::new();
        archive.by_name(name).map_err(damaged)?.take(MOST_MARKUP).read_to_string(&mut text).map_err(damaged)?;
        if text.len() as u64 == MOST_MARKUP {
            fail!("The Word file is too long to be read as a profile.");
        }
        Ok(text)
    };
    // Word on the web gives the main part another name.
    let document = part("word/document.xml").or_else(|failure| part("word/document2.xml").map_err(|_| failure))?;
    let mut reader = Reader::default();
    reader.read(&part("word/styles.xml").unwrap_or_default())?;
    reader.read(&document)?;
    Ok(reader.blocks)
}

/// How some text is set, by its style or by hand.
#[derive(Clone, Copy, Default)]
struct Look {
    level: Option<u8>,
    is_bold: bool,
    is_large: bool,
    /// It is a line of the table of contents.
    is_contents: bool,
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    styles: HashMap<String, Look>,
    /// The style being defined.
    style: String,
    paragraph: Look,
    /// The look of the run being read, while one is.
    run: Option<Look>,
    text: String,
    is_in_text: bool,
    has_plain_letters: bool,
    has_small_letters: bool,
    /// How many tables are open. One within a cell is read as that cell's text.
    depth: usize,
    rows: Vec<Vec<String>>,
}

impl Reader {
    fn read(&mut self, xml: &str) -> Result<()> {
        // A second copy of a drawing, and what tracked changes have taken away.
        const PASSED_OVER: [&str; 5] = ["mc:Fallback", "w:del", "w:moveFrom", "w:pPrChange", "w:rPrChange"];
        let mut events = quick_xml::Reader::from_str(xml);
        events.config_mut().expand_empty_elements = true;
        loop {
            match events.read_event().map_err(damaged)? {
                Event::Eof => return Ok(()),
                Event::Start(tag) if PASSED_OVER.contains(&tag.name().as_ref()) => {
                    events.read_to_end(tag.name()).map_err(damaged)?;
                }
                Event::Start(tag) => self.open(&tag),
                Event::End(tag) => self.close(tag.name().as_ref()),
                Event::Text(text) if self.is_in_text => self.write(&text),
                Event::GeneralRef(name) if self.is_in_text => {
                    self.write(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
                }
                _ => {}
            }
        }
    }

    fn open(&mut self, tag: &BytesStart) {
        let attribute = |name| tag.try_get_attribute(name).ok().flatten().map(|found| found.value.to_string());
        let value = attribute("w:val").unwrap_or_default();
        let styled = self.styles.get(&value).copied().unwrap_or_default();
        let is_defining = !self.style.is_empty();
        match (tag.name().as_ref(), &mut self.run) {
            ("w:style", _) => {
                (self.style, self.paragraph) = (attribute("w:styleId").unwrap_or_default(), Look::default())
            }
            ("w:name", _) if is_defining => self.paragraph = look_of_style(&value),
            ("w:basedOn", _) => self.paragraph.level = self.paragraph.level.or(styled.level),
            ("w:b", None) if is_defining => self.paragraph.is_bold = is_on(&value),
            ("w:p", _) => (self.paragraph, self.run) = (Look::default(), None),
            ("w:pStyle", _) if !is_defining => self.paragraph = styled,
            ("w:outlineLvl", _) => {
                self.paragraph.level =
                    value.parse::<u8>().ok().filter(|level| *level < MINOR - 1).map(|level| level + 1);
            }
            ("w:r", _) => self.run = Some(self.paragraph),
            ("w:rStyle", Some(run)) => run.is_bold |= styled.is_bold,
            ("w:b", Some(run)) => run.is_bold = is_on(&value),
            ("w:sz", Some(run)) => run.is_large = value.parse().is_ok_and(|size: u32| size >= HEADING_SIZE),
            ("w:t", _) => self.is_in_text = true,
            ("w:tab", Some(_)) => self.text.push('\t'),
            ("w:noBreakHyphen", _) => self.text.push('-'),
            ("w:br" | "w:cr", _) => self.end_line(),
            ("w:tbl", _) => self.depth += 1,
            ("w:tr", _) if self.depth == 1 => self.rows.push(Vec::new()),
            _ => {}
        }
    }

    fn close(&mut self, name: &str) {
        match name {
            "w:style" => _ = self.styles.insert(std::mem::take(&mut self.style), self.paragraph),
            "w:t" => self.is_in_text = false,
            "w:r" => self.run = None,
            "w:p" => self.end_line(),
            "w:tc" if self.depth == 1 => {
                let cell = std::mem::take(&mut self.text).replace('\t', " ");
                let lines: Vec<&str> = cell.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
                if let Some(row) = self.rows.last_mut() {
                    row.push(lines.join("\n"));
                }
            }
            "w:tbl" => {
                self.depth = self.depth.saturating_sub(1);
                if self.depth == 0 {
                    self.end_table();
                }
            }
            _ => {}
        }
    }

    fn write(&mut self, text: &str) {
        let look = self.run.unwrap_or_default();
        if self.depth == 0 && text.contains(char::is_alphanumeric) {
            self.has_plain_letters |= !look.is_bold;
            self.has_small_letters |= !look.is_large;
        }
        self.text += &text.replace('\u{a0}', " ");
    }

    fn end_table(&mut self) {
        let rows = std::mem::take(&mut self.rows);
        // A table of one column is only a box around text.
        if rows.iter().all(|row| row.len() < 2) {
            self.blocks
                .extend(rows.iter().flatten().flat_map(|cell| cell.lines()).map(|line| Block::of_line(line, None)));
        } else {
            self.blocks.push(Block::Table(rows));
        }
    }

    fn end_line(&mut self) {
        if self.depth > 0 {
            return self.text.push('\n');
        }
        let text = std::mem::take(&mut self.text);
        let is_large = !std::mem::take(&mut self.has_small_letters);
        let is_bold = !std::mem::take(&mut self.has_plain_letters);
        let level = self.paragraph.level.or(is_large.then_some(MINOR - 1)).or(is_bold.then_some(MINOR));
        let cells: Vec<String> = regex!(r"\s*\t\s*").split(text.trim()).map(str::to_owned).collect();
        match self.blocks.last_mut() {
            _ if text.trim().is_empty() || self.paragraph.is_contents => {}
            // Columns may be lined up with tabs.
            Some(Block::Table(rows)) if cells.len() > 2 => rows.push(cells),
            _ if cells.len() > 2 => self.blocks.push(Block::Table(vec![cells])),
            _ => self.blocks.push(Block::of_line(&cells.join("\t"), level)),
        }
    }
}

fn is_on(value: &str) -> bool {
    !matches!(value, "0" | "false" | "off")
}

/// Word stores the names of its own styles in English, whatever language it shows.
fn look_of_style(name: &str) -> Look {
    let name = name.to_lowercase();
    let level = name.strip_prefix("heading ").and_then(|level| level.parse().ok()).filter(|level| *level < MINOR);
    Look { level: level.or((name == "title").then_some(0)), is_contents: name.starts_with("toc "), ..Look::default() }
}
