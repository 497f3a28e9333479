//! The parsers of workbooks, documents and pictures.

use super::{OVERWRITE, fuzz, fuzz_by};
use crate::support::{Desk, PROGRAM, Ran};
use crate::{documents, sheets, workbooks};
use placard::media::{Decoder, Framing};
use placard::profile::{Profile, import};
use placard::sheet::workbook;
use std::io::{Cursor, Read};

/// The reader turns a panic into a plain "damaged", which none of these should need.
fn reads(desk: &Desk, name: &str, bytes: &[u8]) -> bool {
    let read = workbook::read(&desk.write(name, bytes));
    read.inspect_err(|failure| assert!(!failure.0.ends_with("it is damaged."))).is_ok()
}

#[test]
fn opendocument() {
    let (desk, seed) = (Desk::new(), sheets::ODS_CONTENT.replace("1000000", "9"));
    fuzz(&[seed.as_bytes()], 400, |bytes| reads(&desk, "b.ods", &sheets::zipped(&[("content.xml", bytes)])));
}

#[test]
fn xlsx() {
    const CELLS: &str = "xl/worksheets/sheet1.xml";
    let desk = Desk::new();
    workbooks::write_extras(&desk, "seed.xlsx");
    let mut archive = zip::ZipArchive::new(Cursor::new(desk.bytes("seed.xlsx"))).unwrap();
    let mut parts = std::collections::BTreeMap::new();
    for index in 0..archive.len() {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        parts.insert(String::from_utf8(file.name_raw().to_vec()).unwrap(), bytes);
    }

    let seed = parts.remove(CELLS).unwrap();
    fuzz(&[&seed], 100, |bytes| {
        let files: Vec<_> = parts.iter().map(|(name, bytes)| (&**name, &**bytes)).chain([(CELLS, bytes)]).collect();
        reads(&desk, "b.xlsx", &sheets::zipped(&files))
    });
}

/// Calamine panics on some of these, and the reader's word for that is allowed.
#[test]
#[ignore = "needs LibreOffice"]
fn xls() {
    let desk = Desk::new();
    workbooks::write_extras(&desk, "seed.xlsx");
    workbooks::convert(&desk, &["seed.xlsx"], "xls", "old");
    fuzz_by(OVERWRITE, &[&desk.bytes("old/seed.xls")], 200, |bytes| {
        workbook::read(&desk.write("b.xls", bytes)).is_ok()
    });
}

#[test]
fn word_profile() {
    let cell = |words: &str| format!("<w:tc><w:p><w:r><w:t>{words}</w:t></w:r></w:p></w:tc>");
    let rows = [["Field", "Obligation"], ["Title", "MUST"], ["Maker", "Required if known"]];
    let rows = rows.map(|row| format!("<w:tr>{}</w:tr>", row.map(cell).concat())).concat();
    let (desk, seed) = (Desk::new(), format!("<w:document><w:body><w:tbl>{rows}</w:tbl></w:body></w:document>"));
    fuzz(&[seed.as_bytes()], 200, |bytes| {
        let file = desk.write("p.docx", sheets::zipped(&[("word/document.xml", bytes)]));
        import::import(&file).map(|draft| Profile::parse(&draft.text(), "the draft").unwrap()).is_ok()
    });
}

#[test]
fn printed_profile() {
    let desk = Desk::new();
    fuzz_by(OVERWRITE, &[&documents::labelled_pdf()], 20, |bytes| {
        let file = desk.write("p.pdf", bytes);
        let draft =
            Decoder::at(PROGRAM).layout(&file, &|| false).and_then(|pages| import::import_printed(&file, &pages));
        draft.map(|draft| Profile::parse(&draft.text(), "the draft").unwrap()).is_ok()
    });
}

#[test]
#[ignore = "needs ImageMagick"]
fn tiff() {
    let desk = Desk::new();
    let seed = |options: &str| {
        let mut convert = desk.command("convert");
        Ran::of(convert.args(["-size", "19x13", "gradient:red-blue"]).args(options.split(' ')).arg("seed.tif")).ok();
        desk.bytes("seed.tif")
    };
    let seeds = [
        "-depth 8 -compress lzw",
        "-depth 16 -compress zip -interlace plane",
        "-colors 4 -type palette -compress rle -define tiff:tile-geometry=16x16",
        "-monochrome -compress group4",
        "-depth 8 -compress jpeg",
    ]
    .map(seed);
    fuzz_by(OVERWRITE, &seeds.each_ref().map(Vec::as_slice), 100, |bytes| {
        let looked = Decoder::at(PROGRAM).look(&desk.write("b.tif", bytes), Framing::page(0, 64), &|| false);
        // That is what is said of a decoder that panicked or ran out of memory.
        looked.inspect_err(|failure| assert!(!failure.0.contains("its decoder stopped"))).is_ok()
    });
}
