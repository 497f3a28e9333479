//! Reads an OpenDocument workbook, whose cells store the text that they show.

use super::dates::Moment;
use super::xml::{self, Node, Tag};
use super::{Area, Budget, Cell, Shown, Worksheet, numbers};
use crate::base::failure::Result;

/// No cell has a longer run of spaces, and a damaged count must not fill the memory.
const MOST_SPACES: usize = 1000;

pub fn read(content: impl std::io::Read, budget: &mut Budget) -> Result<Vec<Worksheet>> {
    let mut book = Book::default();
    xml::walk(content, |node| {
        match node {
            Node::Start(name, tag) => book.start(name, &tag),
            Node::Text(text) => book.write(text),
            Node::End(name) => book.end(name, budget)?,
        }
        Ok(())
    })?;
    book.tables.into_iter().map(|table| table.finish(budget)).collect()
}

/// A workbook, part-way through being read.
#[derive(Default)]
struct Book {
    /// The sheets in view that have ended, and what their repeats will cost.
    tables: Vec<Table>,
    owed: usize,
    /// The style last begun, and those that hide a sheet.
    style: String,
    hiding_styles: foldhash::HashSet<String>,
    table: Table,
    cell: Option<Content>,
    /// How deep the walk is within a comment or a drawing, whose text is not the cell's.
    aside: usize,
}

/// The sheet being read.
#[derive(Default)]
struct Table {
    sheet: Worksheet,
    is_hidden: bool,
    at: Cell,
    /// How many rows the present one stands for.
    rows: usize,
    columns_declared: usize,
    /// These wait for the end of the sheet, since they may refer to any of its cells.
    link_formulas: Vec<(Cell, String)>,
    /// These wait for the end of the workbook, so that a few bytes that stand for too many cells are refused before any is made.
    repeats: Vec<Repeat>,
    /// What all the repeats will cost.
    owed: usize,
}

/// A cell that stands for a block of like ones.
struct Repeat {
    area: Area,
    shown: Shown,
    addresses: Vec<String>,
    link_formula: Option<String>,
}

/// The cell being read.
#[derive(Default)]
struct Content {
    /// How many columns it stands for.
    columns: usize,
    text: String,
    paragraphs: usize,
    in_paragraph: bool,
    date: Option<String>,
    number: Option<f64>,
    /// What a cell with no paragraph holds, if that is text, a truth or a time.
    other: Option<String>,
    formula: Option<String>,
    addresses: Vec<String>,
}

fn is_aside(element: &str) -> bool {
    matches!(element, "annotation" | "frame" | "custom-shape" | "shapes")
}

impl Book {
    fn start(&mut self, element: &str, tag: &Tag) {
        let times = |attribute| tag.number(attribute).unwrap_or(1);
        let is_hidden = || tag.get("visibility").is_some_and(|visibility| visibility != "visible");
        let table = &mut self.table;
        match (element, &mut self.cell) {
            _ if is_aside(element) => {
                table.sheet.extras.comments.extend((element == "annotation").then_some(table.at));
                self.aside += 1;
            }
            _ if self.aside > 0 => {}

            ("style", _) => self.style = tag.get("name").unwrap_or_default(),
            ("table-properties", _) if tag.get("display").as_deref() == Some("false") => {
                self.hiding_styles.insert(self.style.clone());
            }
            ("table", _) => {
                let is_hidden = tag.get("style-name").is_some_and(|style| self.hiding_styles.contains(&style));
                let sheet = Worksheet::named(tag.get("name").unwrap_or_default());
                *table = Table { sheet, is_hidden, ..Table::default() };
            }
            ("table-column", _) => {
                let first = table.columns_declared;
                table.columns_declared = first.saturating_add(times("number-columns-repeated"));
                table.sheet.extras.hidden_columns.extend(is_hidden().then_some(first..table.columns_declared));
            }
            ("table-row", _) => {
                (table.at.column, table.rows) = (0, times("number-rows-repeated"));
                let rows = table.at.row..table.at.row.saturating_add(table.rows);
                table.sheet.extras.hidden_rows.extend(is_hidden().then_some(rows));
            }
            ("table-cell" | "covered-table-cell", cell) => {
                let last = Cell {
                    row: table.at.row.saturating_add(times("number-rows-spanned")).saturating_sub(1),
                    column: table.at.column.saturating_add(times("number-columns-spanned")).saturating_sub(1),
                };
                table.sheet.extras.merged.extend((last != table.at).then_some(Area { first: table.at, last }));
                *cell = Some(Content::of(tag));
            }

            ("p", Some(cell)) => {
                cell.text.extend((cell.paragraphs > 0).then_some('\n'));
                (cell.paragraphs, cell.in_paragraph) = (cell.paragraphs + 1, true);
            }
            ("a", Some(cell)) => cell.addresses.extend(tag.get("href")),
            ("s", _) => self.write(&" ".repeat(times("c").min(MOST_SPACES))),
            ("tab", _) => self.write("\t"),
            ("line-break", _) => self.write("\n"),
            _ => {}
        }
    }

    fn write(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|cell| cell.in_paragraph && self.aside == 0) {
            cell.text.push_str(text);
        }
    }

    fn end(&mut self, element: &str, budget: &mut Budget) -> Result<()> {
        match (element, &mut self.cell) {
            _ if is_aside(element) => self.aside = self.aside.saturating_sub(1),
            _ if self.aside > 0 => {}
            ("p", Some(cell)) => cell.in_paragraph = false,
            ("table-cell" | "covered-table-cell", Some(cell)) => {
                self.table.add(cell, budget)?;
                self.cell = None;
            }
            ("table-row", _) => self.table.at.row = self.table.at.row.saturating_add(self.table.rows),
            ("table", _) => {
                let table = std::mem::take(&mut self.table);
                if !table.is_hidden {
                    self.owed = self.owed.saturating_add(table.owed);
                    budget.allow(Cell::default(), self.owed)?;
                    self.tables.push(table);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl Table {
    fn add(&mut self, cell: &Content, budget: &mut Budget) -> Result<()> {
        let first = self.at;
        self.at.column = first.column.saturating_add(cell.columns);
        let Some(shown) = cell.shown().filter(|_| cell.columns > 0) else {
            let lacks_result = cell.formula.is_some() && cell.paragraphs == 0 && cell.other.is_none();
            self.sheet.extras.without_result.extend(lacks_result.then_some(first));
            return Ok(());
        };

        if self.rows == 0 {
            return Ok(());
        }
        let last = Cell { row: first.row.saturating_add(self.rows - 1), column: self.at.column.saturating_sub(1) };
        let link_formula = cell.formula.clone().filter(|formula| formula.contains("HYPERLINK"));
        let repeat = Repeat { area: Area { first, last }, shown, addresses: cell.addresses.clone(), link_formula };
        if first == last {
            return self.fill(&repeat, budget);
        }

        let texts = repeat.addresses.iter().chain(&repeat.link_formula).map(String::as_str);
        let each: usize = texts.chain([repeat.shown.text()]).map(|text| Budget::cost(1, text)).sum();
        self.owed = self.owed.saturating_add(each.saturating_mul(cell.columns).saturating_mul(self.rows));
        // The empty cells to the left of a block take room as well.
        budget.allow(last, self.owed.max(self.rows.saturating_mul(self.at.column)))?;
        self.repeats.push(repeat);
        Ok(())
    }

    fn finish(mut self, budget: &mut Budget) -> Result<Worksheet> {
        for repeat in std::mem::take(&mut self.repeats) {
            self.fill(&repeat, budget)?;
        }
        self.link_formulas.sort();
        for (at, formula) in self.link_formulas {
            self.sheet.link_by_formula(at, &formula, budget)?;
        }
        // Remarks name the first few.
        self.sheet.extras.in_full.sort();
        self.sheet.extras.rounded.sort();
        Ok(self.sheet)
    }

    /// Puts a cell in each place that it stands for.
    fn fill(&mut self, repeat: &Repeat, budget: &mut Budget) -> Result<()> {
        let Area { first, last } = repeat.area;
        for row in first.row..=last.row {
            for column in first.column..=last.column {
                let at = Cell { row, column };
                self.sheet.put(at, repeat.shown.clone(), budget)?;
                for address in &repeat.addresses {
                    self.sheet.link(at, address, budget)?;
                }
                if let Some(formula) = &repeat.link_formula {
                    budget.spend(at, 1, formula)?;
                    self.link_formulas.push((at, formula.clone()));
                }
            }
        }
        Ok(())
    }
}

impl Content {
    fn of(tag: &Tag) -> Self {
        let truth = || tag.get("boolean-value").map(|truth| truth.to_uppercase());
        Self {
            columns: tag.number("number-columns-repeated").unwrap_or(1),
            date: tag.get("date-value"),
            number: tag.get("value").and_then(|number| number.parse().ok()),
            other: tag.get("string-value").or_else(truth).or_else(|| tag.get("time-value")),
            formula: tag.get("formula"),
            ..Self::default()
        }
    }

    /// None for an empty cell.
    fn shown(&self) -> Option<Shown> {
        if let Some(number) = self.number {
            return Some(numbers::reconcile(&self.text, number));
        }
        let iso = self.date.as_deref().and_then(Moment::parse).and_then(|moment| {
            // A column that is too narrow shows only these marks.
            Some(moment.iso(moment.precision_in(self.text.trim_matches('#'))?))
        });
        let texts = [iso.as_ref(), Some(&self.text), self.date.as_ref(), self.other.as_ref()];
        texts.into_iter().flatten().find(|text| !text.is_empty()).cloned().map(Shown::Faithful)
    }
}
