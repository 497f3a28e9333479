//! Reads one sheet of an `.xlsx` or `.ods` workbook as the text that a person would have typed.

use super::{ReadOptions, Sheet, write_line};
use crate::failure::{Failure, Result, fail};
use crate::limits;
use crate::text::{listed, regex, thousands};
use calamine::{Data, ExcelDateTime, Reader, Xlsx};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};
use std::path::Path;

pub fn is_workbook(path: &Path) -> bool {
    matches!(crate::disk::extension(path).as_str(), "xlsx" | "xlsm" | "ods")
}

pub struct Worksheet {
    pub name: String,
    rows: Vec<Vec<String>>,
}

impl Worksheet {
    fn put(&mut self, row: usize, column: usize, text: String, budget: &mut usize) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let known = self.rows.get(row).map_or(0, Vec::len);
        let cost = (column + 1).saturating_sub(known) + text.len() / 24;
        if row >= limits::ROWS || column >= limits::COLUMNS || cost > *budget {
            fail!(
                "it has more than {} cells, or more rows or columns than Placard's limits",
                thousands(limits::WORKBOOK_CELLS)
            );
        }
        *budget -= cost;
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        self.rows[row].resize(known.max(column + 1), String::new());
        self.rows[row][column] = text;
        Ok(())
    }

    /// Goes by way of CSV, so that a title above the header is found as in any other file.
    pub fn to_sheet(&self) -> Result<Sheet> {
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        if width.saturating_mul(self.rows.len()) > limits::WORKBOOK_CELLS {
            fail!("The sheet spans more than {} cells, which is Placard's limit.", thousands(limits::WORKBOOK_CELLS));
        }
        let mut bytes = Vec::new();
        for row in &self.rows {
            write_line((0..width).map(|column| row.get(column).map_or("", String::as_str)), b',', &mut bytes);
        }
        Sheet::parse(bytes, &ReadOptions { delimiter: Some(b','), ..ReadOptions::default() })
    }
}

/// The sheets that hold any text, in order.
pub fn read(path: &Path) -> Result<Vec<Worksheet>> {
    let bytes = crate::disk::read(path, limits::SHEET_BYTES)?;
    let parse = || {
        let mut archive = zip::ZipArchive::new(Cursor::new(&bytes))
            .map_err(|_| Failure("it is damaged, protected by a password, or not a workbook".into()))?;
        if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::SHEET_BYTES) * 2) {
            fail!("it unpacks to more than {}", crate::text::file_size(limits::SHEET_BYTES * 2));
        }
        match archive.by_name("content.xml") {
            Ok(content) => read_ods(content),
            Err(_) => read_xlsx(&bytes),
        }
    };
    let outcome = std::panic::catch_unwind(parse).unwrap_or_else(|_| Err(Failure("it is damaged".into())));
    let mut sheets = outcome.map_err(|cause| Failure(format!("Could not read {}: {cause}.", path.display())))?;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    if sheets.is_empty() {
        fail!("{} is empty: none of its sheets holds any text.", path.display());
    }
    Ok(sheets)
}

pub fn choose<'a>(sheets: &'a [Worksheet], name: Option<&str>) -> Result<&'a Worksheet> {
    let names: Vec<_> = sheets.iter().map(|sheet| format!("“{}”", sheet.name)).collect();
    let found = sheets.iter().find(|sheet| name.is_none_or(|name| sheet.name.to_lowercase() == name.to_lowercase()));
    found.ok_or_else(|| {
        Failure(format!("The workbook has no sheet “{}”. It has {}.", name.unwrap_or(""), listed(&names, "and")))
    })
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure(format!("it is damaged ({error})"))
}

fn read_xlsx(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut budget) = (Vec::new(), limits::WORKBOOK_CELLS);
    let shown = |sheet: &&calamine::Sheet| {
        sheet.typ == calamine::SheetType::WorkSheet && sheet.visible == calamine::SheetVisible::Visible
    };
    let names: Vec<String> = book.sheets_metadata().iter().filter(shown).map(|sheet| sheet.name.clone()).collect();
    for name in names {
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut sheet = Worksheet { name, rows: Vec::new() };
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let text = shown_as(cell.get_value().clone().into(), format.map_or("", |format| &format.format_code));
            let (row, column) = cell.get_position();
            sheet.put(row as usize, column as usize, text, &mut budget)?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn shown_as(value: Data, format: &str) -> String {
    match value {
        Data::Empty => String::new(),
        Data::Bool(flag) => if flag { "TRUE" } else { "FALSE" }.into(),
        Data::Int(number) => number_as(number as f64, format),
        Data::Float(number) => number_as(number, format),
        Data::DateTime(moment) => date_as(&moment, format),
        Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").to_owned(),
        other => other.to_string(),
    }
}

/// Keeps the zeros that a format shows, as in `00417`, and never rounds digits away.
fn number_as(number: f64, format: &str) -> String {
    // Excel keeps fifteen digits; the rest is binary noise.
    let plain = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    let literal = format.replace(['"', '\\'], "");
    let places = literal.matches('0').count();
    if number >= 0.0
        && number.fract() == 0.0
        && plain.len() <= places
        && regex!(r"^[A-Za-z_ -]*0[0 -]*$").is_match(&literal)
    {
        let padded = format!("{plain:0>places$}");
        let mut digits = padded.chars();
        return literal.chars().map(|c| if c == '0' { digits.next().unwrap_or(c) } else { c }).collect();
    }
    match format.strip_prefix("0.").filter(|zeros| zeros.bytes().all(|byte| byte == b'0')) {
        Some(zeros) if plain.split_once('.').map_or(0, |(_, decimals)| decimals.len()) < zeros.len() => {
            format!("{number:.*}", zeros.len())
        }
        _ if format.ends_with('%') => format!("{}%", number_as(number * 100.0, "")),
        _ => plain,
    }
}

/// An ISO date, as precise as the cell showed it.
fn date_as(moment: &ExcelDateTime, format: &str) -> String {
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as i64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let format = regex!(r#"\[.*?\]|".*?""#).replace_all(format, "").to_lowercase();
    match (format.contains('y') && !format.contains('d'), format.contains('m')) {
        (true, false) => format!("{year:04}"),
        (true, true) => format!("{year:04}-{month:02}"),
        _ if (hour, minute, second) == (0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        _ => format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"),
    }
}

/// Read here because an OpenDocument cell stores the text it shows, which calamine leaves out.
fn read_ods(content: impl std::io::Read) -> Result<Vec<Worksheet>> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let attribute = |tag: &BytesStart, name: &str| {
        let found = tag.try_get_attribute(name).ok()??;
        Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
    };
    let repeats = |tag: &BytesStart, name: &str| attribute(tag, name).and_then(|n| n.parse().ok()).unwrap_or(1_usize);
    let (mut sheets, mut budget, mut buffer) = (Vec::<Worksheet>::new(), limits::WORKBOOK_CELLS, Vec::new());
    let (mut row, mut column, mut rows, mut columns) = (0_usize, 0_usize, 1, 1);
    let (mut text, mut date, mut number) = (String::new(), None, None);
    let (mut paragraphs, mut in_paragraph, mut in_comment) = (0, false, false);
    loop {
        buffer.clear();
        let reading = in_paragraph && !in_comment;
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(sheets),
            Event::Text(part) if reading => text.push_str(&part),
            Event::GeneralRef(name) if reading => {
                text.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
            }
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table" => {
                    sheets
                        .push(Worksheet { name: attribute(&tag, "table:name").unwrap_or_default(), rows: Vec::new() });
                    row = 0;
                }
                "table:table-row" => (column, rows) = (0, repeats(&tag, "table:number-rows-repeated")),
                "table:table-cell" | "table:covered-table-cell" => {
                    (text, paragraphs, columns) = (String::new(), 0, repeats(&tag, "table:number-columns-repeated"));
                    date = attribute(&tag, "office:date-value");
                    number = attribute(&tag, "office:value");
                }
                "office:annotation" => in_comment = true,
                "text:p" if !in_comment => {
                    text.extend((paragraphs > 0).then_some('\n'));
                    (paragraphs, in_paragraph) = (paragraphs + 1, true);
                }
                "text:s" if reading => text.push_str(&" ".repeat(repeats(&tag, "text:c").min(1000))),
                "text:tab" if reading => text.push('\t'),
                "text:line-break" if reading => text.push('\n'),
                _ => {}
            },
            Event::End(tag) => match tag.name().as_ref() {
                "office:annotation" => in_comment = false,
                "text:p" => in_paragraph = false,
                "table:table-row" => row = row.saturating_add(rows),
                "table:table-cell" | "table:covered-table-cell" => {
                    let value = ods_value(std::mem::take(&mut text), date.take(), number.take());
                    if let Some(sheet) = sheets.last_mut().filter(|_| !value.is_empty()) {
                        for (down, across) in (0..rows).flat_map(|down| (0..columns).map(move |across| (down, across)))
                        {
                            sheet.put(
                                row.saturating_add(down),
                                column.saturating_add(across),
                                value.clone(),
                                &mut budget,
                            )?;
                        }
                    }
                    column = column.saturating_add(columns);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

fn ods_value(shown: String, date: Option<String>, number: Option<String>) -> String {
    if let Some(date) = date {
        let numbers = regex!("[0-9]+").find_iter(&shown).count();
        let parts = numbers + usize::from(shown.contains(char::is_alphabetic));
        let length = match parts {
            1 if date.starts_with(&shown) => 4,
            2 if date.get(..4).is_some_and(|year| shown.contains(year)) => 7,
            _ => return date.trim_end_matches("T00:00:00").to_owned(),
        };
        return date.chars().take(length).collect();
    }
    match number {
        // A rounded or scientific display would lose digits of a coordinate or an ISBN.
        Some(exact)
            if shown.is_empty()
                || shown.contains("E+")
                || exact.contains('.') && !shown.ends_with('%') && shown.parse::<f64>().ok() != exact.parse().ok() =>
        {
            exact
        }
        _ => shown,
    }
}
