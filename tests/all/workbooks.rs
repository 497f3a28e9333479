//! A workbook's cells arrive as their user saw them, and whatever cannot is said.

use crate::sheets::zipped;
use crate::support::{Desk, Ran, cells, shared, sheet};
use rust_xlsxwriter::{Format, Formula, Note, Url, Workbook};

/// A number, its format, and the text that Placard reads.
type Case = (f64, &'static str, &'static str);

/// These arrive just as a spreadsheet shows them.
const AS_SHOWN: &[Case] = &[
    (7.0, "\"1998.\"000", "1998.007"),
    (42.0, "\"P.\"0000", "P.0042"),
    (1998.01, "0000.000", "1998.010"),
    (417.0, "00000", "00417"),
    (12.0, "\"MS \"0000", "MS 0012"),
    (12.0, "\\B\\-000", "B-012"),
    (1_998_007.0, "0000\\.000", "1998.007"),
    (21_340_001.0, "00000\\-0000", "02134-0001"),
    (21_340_001.0, "00000-0000", "02134-0001"),
    (2_085_550_100.0, "(000) 000-0000", "(208) 555-0100"),
    (9_780_306_406_157.0, "000-0-000-00000-0", "978-0-306-40615-7"),
    (9_780_306_406_157.0, "0", "9780306406157"),
    (1920.0, "General", "1920"),
    (1920.0, "\"c. \"0", "c. 1920"),
    (1920.0, "0\"s\"", "1920s"),
    (12.5, "General\" cm\"", "12.5 cm"),
    (12.5, "0.0\" cm\"", "12.5 cm"),
    (-116.9, "0.000", "-116.900"),
    (0.0, "0.00", "0.00"),
    (0.5, "#.00", ".50"),
    (1_234_567.0, "#,##0", "1,234,567"),
    (0.07, "0%", "7%"),
    (0.125, "0.00%", "12.50%"),
    (1234.5, "\"$\"#,##0.00", "$1,234.50"),
    (1234.5, "[$£-809]#,##0.00", "£1,234.50"),
    (33.333, "\"$\"0.00", "$33.33"),
    (-5.0, "0;(0)", "(5)"),
    (-5.0, "0.0;[Red]-0.0", "-5.0"),
    (0.0, "0;-0;\"none\"", "none"),
    (5.0, "[<10]\"A\"0;\"B\"0", "A5"),
    (8.5, "# ?/?", "8 1/2"),
    (45_293.0, "d\\-mmm", "2-Jan"),
    (45_293.0, "m/d", "1/2"),
    (45_293.0, "mmmm", "January"),
    (-4595.0, "d mmmm", "1 June"),
    (-4595.0, "\"circa \"yyyy", "circa 1887"),
    (18_264.0, "yyyy\"s\"", "1950s"),
    (-4595.0, "yyyy\\-mm\\-dd", "1887-06-01"),
    (-45_000.0, "yyyy\\-mm\\-dd", "1776-10-15"),
    (61.0, "yyyy\\-mm\\-dd", "1900-03-01"),
    (18_810.0, "yyyy\\-mm", "1951-07"),
    (18_810.0, "yyyy", "1951"),
    (0.604_166_666_666_667, "h:mm", "14:30"),
    (0.604_166_666_666_667, "h:mm AM/PM", "2:30 PM"),
    (0.002_372_685_185_185, "mm:ss", "03:25"),
    (1.5, "[h]:mm:ss", "36:00:00"),
];

/// A date with a year becomes an ISO one, and a bare number keeps all its digits.
const REWRITTEN: &[Case] = &[
    (18_810.0, "m/d/yy", "1951-07-01"),
    (18_810.0, "mmm\\-yy", "1951-07"),
    (18_810.0, "mm/yyyy", "1951-07"),
    (18_810.0, "d\\-mmm\\-yy", "1951-07-01"),
    (18_810.0, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "1951-07-01"),
    (18_810.0, "yyyymmdd", "1951-07-01"),
    (-4595.0, "mmmm yyyy", "1887-06"),
    (-4595.0, "dd/mm/yyyy;@", "1887-06-01"),
    (18_810.75, "m/d/yyyy", "1951-07-01"),
    (18_810.75, "m/d/yyyy h:mm", "1951-07-01T18:00"),
    (-4594.25, "m/d/yyyy h:mm:ss", "1887-06-01T18:00:00"),
    (46.732_41, "0.00", "46.73241"),
    (9_780_306_406_157.0, "0.00E+00", "9780306406157"),
    (9_780_306_406_157.0, "General", "9780306406157"),
    (0.1 + 0.2, "General", "0.3"),
    (5.0, ";;;", "5"),
];

fn write_cases(desk: &Desk, name: &str, cases: &[Case]) {
    let mut book = Workbook::new();
    let page = book.add_worksheet();
    page.set_column_width(1, 40).unwrap().write_row(0, 0, ["format", "value"]).unwrap();
    for (row, (number, code, _)) in (1..).zip(cases) {
        page.write(row, 0, *code).unwrap();
        page.write_with_format(row, 1, *number, &Format::new().set_num_format(*code)).unwrap();
    }
    book.save(desk.path(name)).unwrap();
}

fn export(desk: &Desk, name: &str, flags: &[&str]) -> Ran {
    let mut ran = desk.run(&[&["export", name, "--to", "csv"], flags].concat()).ok();
    // These tests are about reading the workbook, not about what a site would make of it.
    ran.err = ran.err.split_inclusive('\n').filter(|line| !line.contains("no objectid column")).collect();
    ran
}

/// The second column, without its header.
fn values(csv: &str) -> Vec<String> {
    cells(&sheet(csv)).into_iter().skip(1).map(|row| row[1].clone()).collect()
}

/// A line for each case that was read otherwise.
fn misread(cases: &[Case], source: &str, csv: &str) -> String {
    let read = values(csv);
    assert_eq!(read.len(), cases.len(), "{source}");
    let wrong = cases.iter().zip(read).filter(|(case, text)| case.2 != text);
    wrong.map(|(case, text)| format!("{source}: {case:?} gave {text:?}\n")).collect()
}

#[test]
fn number_formats_are_applied() {
    let (desk, cases) = (Desk::new(), [AS_SHOWN, REWRITTEN].concat());
    write_cases(&desk, "b.xlsx", &cases);
    let faults = misread(&cases, "b.xlsx", &export(&desk, "b.xlsx", &[]).out);
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn digits_that_a_format_hides_are_spoken_of() {
    let desk = Desk::new();
    write_cases(&desk, "b.xlsx", &[(46.732, "0.00", ""), (0.126, "0%", ""), (1.5, "0.00", ""), (9e9, "yyyy", "")]);
    let said = export(&desk, "b.xlsx", &[]).err;
    for words in ["more digits than it shows (B2)", "shows rounded (B3)", "does not know (B5)"] {
        assert!(said.contains(words), "{said}");
    }
}

/// A workbook of one column of dates and then `more_rows`, whose `workbook.xml` begins with `settings`.
fn by_hand(settings: &str, serials: &[i32], more_rows: &str) -> Vec<u8> {
    let row = |serial: &i32| format!(r#"<row><c><v>1</v></c><c s="1"><v>{serial}</v></c></row>"#);
    let header = r#"<row><c t="str"><v>id</v></c><c t="str"><v>date</v></c></row>"#;
    let rows: String = serials.iter().map(row).collect();
    let page = format!("<worksheet><sheetData>{header}{rows}{more_rows}</sheetData></worksheet>");
    let book = format!(r#"<workbook>{settings}<sheets><sheet name="A" r:id="a"/></sheets></workbook>"#);
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "/xl/worksheets/a.xml").as_bytes()),
        ("xl/styles.xml", br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#),
        ("xl/worksheets/a.xml", page.as_bytes()),
    ])
}

#[test]
fn days_are_counted_as_the_workbook_counts_them() {
    let desk = Desk::new();
    let read = |settings, serials: &[i32]| {
        desk.write("b.xlsx", by_hand(settings, serials, ""));
        values(&export(&desk, "b.xlsx", &[]).out)
    };
    assert_eq!(read("", &[1, 59, 60, 61]), ["1900-01-01", "1900-02-28", "1900-02-29", "1900-03-01"]);
    assert_eq!(read(r#"<fileVersion appName="Calc"/>"#, &[1, 2, 60]), ["1899-12-31", "1900-01-01", "1900-02-28"]);
    assert_eq!(read(r#"<workbookPr date1904="1"/>"#, &[0, 17_348, -6057]), ["1904-01-01", "1951-07-01", "1887-06-01"]);
}

#[test]
fn a_formula_with_no_stored_result_is_named() {
    let desk = Desk::new();
    let rows =
        r#"<row><c><f>1+1</f></c><c><f>1+1</f><v/></c><c t="str"><f>""</f><v/></c><c><f>0</f><v>0</v></c></row>"#;
    desk.write("b.xlsx", by_hand("", &[100], rows));
    assert!(export(&desk, "b.xlsx", &[]).err.contains("no stored result (A3 and B3)"));
    desk.write("b.xlsx", by_hand(r#"<calcPr fullCalcOnLoad="1"/>"#, &[100], rows));
    assert!(export(&desk, "b.xlsx", &[]).err.contains("no stored result (A3, B3 and D3)"));

    let page = r#"<table:table><table:table-row><table:table-cell><text:p>id</text:p></table:table-cell>
        <table:table-cell table:formula="of:=1+1"/></table:table-row></table:table>"#;
    desk.write("b.ods", zipped(&[("content.xml", page.as_bytes())]));
    assert!(export(&desk, "b.ods", &[]).err.contains("no stored result (B1)"));
}

/// A workbook with one of everything that a sheet of text cannot hold.
pub fn write_extras(desk: &Desk, name: &str) {
    let mut book = Workbook::new();
    let page = book.add_worksheet();
    page.write_row(0, 0, ["id", "creator", "source", "note"]).unwrap();
    page.write_column(1, 0, ["a1", "a2", "a3", "a4"]).unwrap();
    page.merge_range(1, 1, 3, 1, "Oake", &Format::new()).unwrap();

    page.write(1, 2, Url::new("https://example.org/a?b=1&c=2#top").set_text("Finding aid")).unwrap();
    page.write(2, 2, Formula::new(r#"HYPERLINK("https://example.org/"&A3,"Record")"#).set_result("Record")).unwrap();
    page.write(3, 2, Url::new("https://example.org/seen")).unwrap();
    page.write(4, 2, Formula::new(r#"HYPERLINK(LOWER(A5),"Scan")"#).set_result("Scan")).unwrap();

    page.write(1, 3, true).unwrap().write(2, 3, Formula::new("1/0").set_result("#DIV/0!")).unwrap();
    page.write_with_format(3, 3, "12", &Format::new().set_num_format("\"MS \"@")).unwrap();
    page.insert_note(1, 0, &Note::new("Ask Nell")).unwrap();
    page.set_row_hidden(4).unwrap().set_column_hidden(3).unwrap().set_column_hidden(9).unwrap();
    book.add_worksheet().set_hidden(true).write(0, 0, "lists").unwrap();
    book.save(desk.path(name)).unwrap();
}

pub const EXTRAS_AS_READ: &str = "id,creator,source,note
a1,Oake,Finding aid,TRUE
a2,,Record,#DIV/0!
a3,,https://example.org/seen,MS 12
a4,,Scan,
";

pub const EXTRAS_SALVAGED: &str = "id,creator,source,source_link,note
a1,Oake,Finding aid,https://example.org/a?b=1&c=2#top,TRUE
a2,Oake,Record,https://example.org/a2,#DIV/0!
a3,Oake,https://example.org/seen,,MS 12
a4,,Scan,,
";

#[track_caller]
fn assert_extras(desk: &Desk, name: &str) {
    let plain = export(desk, name, &[]);
    assert_eq!(plain.out.replace('\r', ""), EXTRAS_AS_READ, "{name}");
    let remarks = [
        "merged cells (B2:B4)",
        "links (C2 and C3)",
        "links made by a formula (C5)",
        "comments (A2)",
        "hides row 5 and column D",
    ];
    assert_eq!(plain.err.lines().count(), remarks.len(), "{name}: {}", plain.err);
    assert!(plain.err.lines().zip(remarks).all(|(line, words)| line.contains(words)), "{name}: {}", plain.err);

    let salvaged = export(desk, name, &["--fill-merged", "--keep-links"]);
    assert_eq!(salvaged.out.replace('\r', ""), EXTRAS_SALVAGED, "{name}");
    assert!(!salvaged.err.contains("merged"), "{name}: {}", salvaged.err);
}

#[test]
fn what_text_cannot_hold_is_said_and_can_be_brought_in() {
    let desk = Desk::new();
    write_extras(&desk, "b.xlsx");
    assert_extras(&desk, "b.xlsx");
}

#[test]
fn a_file_that_is_only_named_xls_is_read_as_text_or_refused() {
    let desk = Desk::new();
    desk.write("text.xls", "id\ttitle\na1\tPier\n");
    assert_eq!(values(&export(&desk, "text.xls", &[]).out), ["Pier"]);
    desk.write("page.xls", "<html><table>");
    desk.run(&["check", "page.xls"]).refused("web page");
    desk.write("cut.xls", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1");
    desk.run(&["check", "cut.xls"]).refused("damaged");
}

/// Has LibreOffice save each file as `format`, in `folder`.
pub fn convert(desk: &Desk, names: &[&str], format: &str, folder: &str) {
    let settings = format!("-env:UserInstallation=file://{}", desk.path("office").display());
    let arguments = [&settings, "--headless", "--convert-to", format, "--outdir", folder];
    Ran::of(desk.command("soffice").env("LC_ALL", "en_US.UTF-8").args(arguments).args(names)).ok();
}

#[test]
#[ignore = "needs LibreOffice"]
fn workbooks_saved_by_libreoffice_read_as_its_own_csv() {
    const CSV_AS_SHOWN: &str = "csv:Text - txt - csv (StarCalc):44,34,76";
    let desk = Desk::new();
    write_cases(&desk, "shown.xlsx", AS_SHOWN);
    write_cases(&desk, "rewritten.xlsx", REWRITTEN);
    write_extras(&desk, "extras.xlsx");
    // Programs count these days differently, so only LibreOffice's own reading of its own file can judge them.
    let early = [-150_000.0, -115_859.0, -115_858.0, -1.0, 1.0, 30.0, 59.0].map(|day| (day, "yyyy\\-mm\\-dd", ""));
    write_cases(&desk, "early.xlsx", &early);

    let mut faults = String::new();
    for kind in ["xlsx", "xls", "ods"] {
        let saved = |name: &str| format!("{kind}/{name}.{kind}");
        convert(&desk, &["shown.xlsx", "rewritten.xlsx", "extras.xlsx", "early.xlsx"], kind, kind);
        convert(&desk, &[&saved("shown"), &saved("early")], CSV_AS_SHOWN, kind);

        for name in ["shown", "early"] {
            let theirs = values(&desk.read(&format!("{kind}/{name}.csv")));
            let ours = values(&export(&desk, &saved(name), &[]).out);
            assert_eq!(ours.len(), theirs.len());
            for (ours, theirs) in ours.iter().zip(&theirs).filter(|(ours, theirs)| ours != theirs) {
                faults += &format!("{}: {ours:?}, but LibreOffice has {theirs:?}\n", saved(name));
            }
        }
        faults += &misread(REWRITTEN, kind, &export(&desk, &saved("rewritten"), &[]).out);
    }
    assert!(faults.is_empty(), "{faults}");

    for kind in ["xlsx", "xls", "ods"] {
        assert_extras(&desk, &format!("{kind}/extras.{kind}"));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_shared_cases_give_their_right_results() {
    let desk = Desk::new();
    desk.copy(&shared("cases/sheets"), "cases");
    let third_column = |name: &str, flags: &[&str]| -> Vec<String> {
        let csv = export(&desk, &format!("cases/{name}"), flags).out;
        cells(&sheet(csv)).into_iter().skip(1).map(|row| row[2].clone()).collect()
    };
    let check = |name: &str| desk.run(&["check", &format!("cases/{name}")]);

    assert_eq!(third_column("ods-month-padded/items.ods", &[]), ["1951-07"]);
    assert_eq!(third_column("xlsx-date-before-1900/items.xlsx", &[]), ["1887-06-01", "1931-04-02"]);
    assert_eq!(third_column("xlsx-number-format/items.xlsx", &[]), ["1998.007", "P.0042", "1998.010"]);
    assert_eq!(third_column("xlsx-range-became-date/items.xlsx", &[]), ["2-Jan"]);
    assert!(check("xlsx-range-became-date/items.xlsx").out.contains("spreadsheet-damage"));

    assert!(check("workbook-merged-cells/items.xlsx").err.contains("merged cells (C2:C4)"));
    let creators = third_column("workbook-merged-cells/items.xlsx", &["--fill-merged"]);
    assert!(!creators[0].is_empty() && creators == [creators[0].as_str(); 3]);

    assert!(check("workbook-hyperlink/items.xlsx").err.contains("links (C2 and C3)"));
    let kept = export(&desk, "cases/workbook-hyperlink/items.xlsx", &["--keep-links"]).out;
    assert!(kept.matches("https://").count() == 2 && kept.contains("Catalogue record,https://example.org/cat/7"));

    let swallowed = check("open-quote-swallows-rows/export.txt");
    assert!(swallowed.status == 1 && swallowed.out.contains("swallowed 2 rows"), "{}", swallowed.out);
    assert!(check("spaced-repeated-header/sheet.csv").out.contains("stray space, and without it repeats “date”"));
}
