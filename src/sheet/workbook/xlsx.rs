//! Reads an `.xlsx` workbook: its cells through calamine, and what calamine leaves out from the XML itself.

use super::dates::Calendar;
use super::excel::Format;
use super::xml::{self, Node, Tag};
use super::{Area, Budget, Cell, Worksheet, damaged};
use crate::base::failure::Result;
use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use foldhash::HashMap;
use std::io::Cursor;

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;
type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], archive: &mut Archive, budget: &mut Budget) -> Result<Vec<Worksheet>> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let contents = Contents::of(archive)?;
    let calendar = Calendar { from_1904: book.has_1904_epoch(), by_libreoffice: contents.by_libreoffice };

    let mut sheets = Vec::new();
    for about in book.sheets_metadata().to_vec() {
        if about.typ != SheetType::WorkSheet || about.visible != SheetVisible::Visible {
            continue;
        }
        let mut sheet = Worksheet::named(about.name);
        read_cells(&mut book, &mut sheet, calendar, budget)?;
        if let Some(part) = contents.parts.get(&sheet.name) {
            let formulas = read_extras(archive, part, &mut sheet, budget)?;
            if formulas.make_links {
                read_link_formulas(&mut book, &mut sheet, budget)?;
            }
            sheet.extras.without_result = formulas.without_result(contents.asks_to_recalculate);
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn read_cells(book: &mut Book, sheet: &mut Worksheet, calendar: Calendar, budget: &mut Budget) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    let mut formats = HashMap::default();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let format = formats.entry(style).or_insert_with(|| {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            format.map_or(Format::General, |it| Format::new(it.format_id.unwrap_or(0), Some(&it.format_code)))
        });
        sheet.put(cell.get_position().into(), format.show(&cell.get_value().clone().into(), calendar), budget)?;
    }
    Ok(())
}

/// Calamine spells out a formula that was filled down, which the XML has only once.
fn read_link_formulas(book: &mut Book, sheet: &mut Worksheet, budget: &mut Budget) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        sheet.link_by_formula(cell.pos.into(), cell.formula.as_deref().unwrap_or(""), budget)?;
    }
    Ok(())
}

fn read_extras(archive: &mut Archive, part: &str, sheet: &mut Worksheet, budget: &mut Budget) -> Result<Formulas> {
    let relations = relations_of(archive, part)?;
    let (mut formulas, mut at, mut next) = (Formulas::default(), Cell::default(), Cell::default());
    walk_part(archive, part, |node| {
        let area = |tag: &Tag| Area::named(&tag.get("ref")?);
        match &node {
            Node::Start("row", tag) => {
                next.row = tag.number("r").map_or(next.row, |number| number.saturating_sub(1));
                sheet.extras.hidden_rows.extend(tag.is_set("hidden").then_some(next.row..next.row + 1));
            }
            Node::End("row") => next = Cell { row: next.row + 1, column: 0 },
            Node::Start("c", tag) => {
                at = tag.get("r").and_then(|name| Cell::named(&name)).unwrap_or(next);
                next.column = at.column + 1;
            }
            Node::Start("col", tag) if tag.is_set("hidden") => {
                let columns = tag.number("min").zip(tag.number("max"));
                sheet.extras.hidden_columns.extend(columns.map(|(first, last)| first.saturating_sub(1)..last));
            }
            Node::Start("mergeCell", tag) => sheet.extras.merged.extend(area(tag)),
            Node::Start("hyperlink", tag) => {
                if let Some((area, relation)) = area(tag).zip(tag.get("id").and_then(|id| relations.get(&id))) {
                    let fragment = tag.get("location").map(|place| format!("#{place}")).unwrap_or_default();
                    sheet.link_area(area, &format!("{}{fragment}", relation.target), budget)?;
                }
            }
            _ => {}
        }
        formulas.note(&node, at);
        Ok(())
    })?;

    for relation in relations.values().filter(|relation| relation.kind.ends_with("/comments")) {
        walk_part(archive, &relation.part_from(part), |node| {
            if let Node::Start("comment", tag) = node {
                sheet.extras.comments.extend(tag.get("ref").and_then(|name| Cell::named(&name)));
            }
            Ok(())
        })?;
    }
    Ok(formulas)
}

/// What a walk through a sheet finds out about its formulas.
#[derive(Default)]
struct Formulas {
    make_links: bool,
    blank: Vec<Cell>,
    zero: Vec<Cell>,
    any_has_result: bool,

    /// The rest is about the cell being walked.
    is_formula: bool,
    is_text: bool,
    in_value: bool,
    value: Option<String>,
}

impl Formulas {
    fn note(&mut self, node: &Node, at: Cell) {
        match node {
            Node::Start("c", tag) => {
                (self.is_formula, self.value) = (false, None);
                self.is_text = tag.get("t").as_deref() == Some("str");
            }
            Node::Start("f", _) => self.is_formula = true,
            Node::Start("v" | "is", _) if self.is_formula => (self.in_value, self.value) = (true, Some(String::new())),
            Node::Text(text) if self.in_value => self.value.get_or_insert_default().push_str(text),
            Node::Text(text) if self.is_formula => self.make_links |= text.to_uppercase().contains("HYPERLINK"),
            Node::End("v" | "is") => self.in_value = false,
            Node::End("c") if self.is_formula => match self.value.as_deref() {
                None => self.blank.push(at),
                Some("") if self.is_text => {}
                Some("") => self.blank.push(at),
                Some("0") => self.zero.push(at),
                Some(_) => self.any_has_result = true,
            },
            _ => {}
        }
    }

    /// Some programs that cannot calculate store 0 for every formula, and ask for a recalculation on opening.
    fn without_result(mut self, asks_to_recalculate: bool) -> Vec<Cell> {
        if asks_to_recalculate && !self.any_has_result {
            self.blank.append(&mut self.zero);
            self.blank.sort();
        }
        self.blank
    }
}

/// What a workbook says of itself.
#[derive(Default)]
struct Contents {
    /// Where in the archive each sheet is, by its name.
    parts: HashMap<String, String>,
    by_libreoffice: bool,
    asks_to_recalculate: bool,
}

impl Contents {
    fn of(archive: &mut Archive) -> Result<Self> {
        let main = relations_of(archive, "")?.into_values().find(|relation| relation.kind.ends_with("/officeDocument"));
        let main = main.map_or("xl/workbook.xml".into(), |relation| relation.part_from(""));
        let relations = relations_of(archive, &main)?;

        let mut contents = Self::default();
        walk_part(archive, &main, |node| {
            match node {
                Node::Start("sheet", tag) => {
                    let part = tag.get("id").and_then(|id| Some(relations.get(&id)?.part_from(&main)));
                    contents.parts.extend(tag.get("name").zip(part));
                }
                Node::Start("fileVersion", tag) => {
                    contents.by_libreoffice = tag.get("appName").as_deref() == Some("Calc");
                }
                Node::Start("calcPr", tag) => contents.asks_to_recalculate = tag.is_set("fullCalcOnLoad"),
                _ => {}
            }
            Ok(())
        })?;
        Ok(contents)
    }
}

/// Something that a part of the archive refers to: another part, or an address outside.
struct Relation {
    kind: String,
    target: String,
}

impl Relation {
    /// The target's name in the archive, given that of the part that refers to it.
    fn part_from(&self, source: &str) -> String {
        let mut path: Vec<&str> = source.split('/').collect();
        path.pop();
        for step in self.target.split('/') {
            match step {
                "" => path.clear(),
                "." => {}
                ".." => _ = path.pop(),
                name => path.push(name),
            }
        }
        path.join("/")
    }
}

/// By their ids.
fn relations_of(archive: &mut Archive, part: &str) -> Result<HashMap<String, Relation>> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut relations = HashMap::default();
    walk_part(archive, &format!("{folder}_rels/{name}.rels"), |node| {
        if let Node::Start("Relationship", tag) = node {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|name| tag.get(name).unwrap_or_default());
            relations.insert(id, Relation { kind, target });
        }
        Ok(())
    })?;
    Ok(relations)
}

/// A part that is absent has nothing to say.
fn walk_part(archive: &mut Archive, part: &str, visit: impl FnMut(Node) -> Result<()>) -> Result<()> {
    archive.by_name(part).map_or(Ok(()), |content| xml::walk(content, visit))
}
