//! A workbook in which every cell is text, with the profile's obligations and closed lists built in.

use super::crosswalk::Crosswalk;
use super::csv::Csv;
use super::format::{Definition, Exporter, Written};
use crate::base::failure::{Failure, Result, fail};
use crate::base::progress::Progress;
use crate::document::Document;
use crate::profile::{Obligation, Syntax};
use crate::rules::Schema;
use crate::sheet::Sheet;
use rust_xlsxwriter::{
    Color, DataValidation, DataValidationErrorStyle, Format, Formula, Workbook, Worksheet, XlsxError,
};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const LONGEST_CELL: usize = 32_767;
const LAST_ROW: u32 = 1_048_575;
const LISTS: &str = "Lists";
/// Often enough that Cancel seems to work at once.
const CANCEL_CHECKS: Duration = Duration::from_millis(20);

pub const FORMAT: Definition = Definition {
    name: Some("xlsx"),
    label: "Excel workbook",
    extension: Some("xlsx"),
    is_crosswalk: false,
    exporter: |document| Box::new(Xlsx { shown_as: Csv::new(document) }),
};

struct Xlsx {
    /// A workbook cannot be previewed as text.
    shown_as: Csv,
}

impl Exporter for Xlsx {
    fn check_cells(&self, document: &Document, rows: &[usize]) -> Result<()> {
        check_lengths(document.sheet(), rows)
    }

    fn binary(&self, document: &Document, rows: &[usize], progress: &Progress) -> Result<Option<Vec<u8>>> {
        let book = build(document.sheet(), document.schema(), rows, progress).map_err(does_not_fit)?;
        progress.advance(0)?;
        pack(book, progress).map(Some)
    }

    fn record(&self, crosswalk: &Crosswalk, index: usize) -> Written {
        self.shown_as.record(crosswalk, index)
    }

    fn preview(&self, record: String) -> String {
        self.shown_as.preview(record)
    }

    fn can_lack(&self) -> bool {
        false
    }
}

pub fn workbook(sheet: &Sheet, schema: &Schema, rows: &[usize]) -> Result<Vec<u8>> {
    check_lengths(sheet, rows)?;
    build(sheet, schema, rows, &Progress::default()).and_then(|mut book| book.save_to_buffer()).map_err(does_not_fit)
}

fn check_lengths(sheet: &Sheet, rows: &[usize]) -> Result<()> {
    for (row, column) in rows.iter().flat_map(|row| (0..sheet.width()).map(move |column| (*row, column))) {
        if sheet.cell(row, column).len() > LONGEST_CELL && sheet.cell(row, column).encode_utf16().count() > LONGEST_CELL
        {
            fail!(
                "Row {} has more text in “{}” than the 32,767 characters that a workbook's cell holds.",
                row + 1,
                sheet.header().cell(column)
            );
        }
    }
    Ok(())
}

fn does_not_fit(error: XlsxError) -> Failure {
    Failure(format!("The sheet does not fit in a workbook: {error}"))
}

/// Packing cannot be interrupted. It touches no file, so a cancelled job leaves it to end on a thread of its own.
fn pack(mut book: Workbook, progress: &Progress) -> Result<Vec<u8>> {
    let (done, packed) = mpsc::channel();
    std::thread::spawn(move || _ = done.send(book.save_to_buffer().map_err(does_not_fit)));
    loop {
        match packed.recv_timeout(CANCEL_CHECKS) {
            Ok(bytes) => return bytes,
            Err(RecvTimeoutError::Timeout) => progress.advance(0)?,
            Err(RecvTimeoutError::Disconnected) => fail!("The workbook could not be made, through a fault in Placard."),
        }
    }
}

/// Stops short if the job is cancelled.
fn build(sheet: &Sheet, schema: &Schema, rows: &[usize], progress: &Progress) -> Result<Workbook, XlsxError> {
    progress.begin("Exporting", sheet.width() as u64);
    let text = Format::new().set_num_format("@");
    let (mut records, mut lists, mut lists_used) = (Worksheet::new(), Worksheet::new(), 0);
    records.set_name("Records")?.set_freeze_panes(1, 1)?;
    lists.set_name(LISTS)?.set_hidden(true);
    let under_names = sheet.header_index() + 1..sheet.body().start;
    for column in (0..sheet.width()).take_while(|_| progress.advance(1).is_ok()) {
        let (spec, at) = (&schema.bound(column).base, column as u16);
        let mut heading = text.clone();
        if spec.field.obligation == Obligation::Required {
            heading = heading.set_bold();
        }
        if spec.field.repeats() {
            heading = heading.set_italic().set_font_color(Color::Blue);
        }
        records.set_column_format(at, &text)?.set_column_width(at, 24)?;
        records.write_string_with_format(0, at, sheet.header().cell(column), &heading)?;
        for (line, row) in (1..)
            .zip(under_names.clone().chain(rows.iter().copied()))
            .filter(|(_, row)| !sheet.cell(*row, column).is_empty())
        {
            records.write_string_with_format(line, at, sheet.cell(row, column), &text)?;
        }
        // An authority is too large for a drop-down, and a list of only the other choices would mislead.
        let is_listed =
            spec.lists().count() == spec.vocabularies().len() && spec.lists().any(|list| !list.terms.is_empty());
        if !spec.is_closed() || !is_listed || spec.field.syntax == Syntax::Link {
            continue;
        }
        // A list written into the rule itself could hold only 255 characters, and no commas.
        let listed = spec.lists().flat_map(|list| &list.terms).map(|term| &term.text);
        let terms: Vec<&String> = spec.field.accept.iter().chain(&spec.field.placeholders).chain(listed).collect();
        for (line, term) in (0..).zip(&terms) {
            lists.write_string_with_format(line, lists_used, *term, &text)?;
        }
        let letter = rust_xlsxwriter::utility::column_number_to_name(lists_used);
        let range = Formula::new(format!("={LISTS}!${letter}$1:${letter}${}", terms.len()));
        let rule = DataValidation::new().allow_list_formula(range).set_error_style(DataValidationErrorStyle::Warning);
        records.add_data_validation(
            1 + under_names.len() as u32,
            at,
            LAST_ROW,
            at,
            &rule.show_error_message(!spec.field.repeats()),
        )?;
        lists_used += 1;
    }
    let mut book = Workbook::new();
    // A fixed date keeps the output the same from run to run.
    let created = rust_xlsxwriter::ExcelDateTime::from_ymd(2000, 1, 1)?;
    book.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&created));
    book.push_worksheet(records);
    if lists_used > 0 {
        book.push_worksheet(lists);
    }
    Ok(book)
}
