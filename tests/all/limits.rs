//! Files of extreme shapes, which get a result or a refusal that names the limit.

use crate::support::{Desk, shared};
use std::io::Write;

fn ods(rows: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<document><table name='A'>{rows}").unwrap();
    archive.finish().unwrap().into_inner()
}

fn block(rows: usize, columns: usize, text: &str) -> String {
    let cell = format!("<table-cell number-columns-repeated='{columns}'><p>{text}</p></table-cell>");
    format!("<table-row number-rows-repeated='{rows}'>{cell}</table-row>")
}

#[test]
fn a_cell_of_many_faulty_values_lists_a_few_and_hides_no_error() {
    let desk = Desk::new();
    desk.write(
        "p.toml",
        "version = 1\nname = 'p'\n[[field]]\nname = 'kind'\nmax = 'many'\nterms = ['Map', 'Letter']\n",
    );
    desk.write("s.csv", format!("id,kind\n1,{}Globe\n", "map; ".repeat(20_000)));
    let ran = desk.run(&["check", "s.csv", "--profile", "p.toml"]);
    assert!(ran.status == 1 && ran.out.contains("Globe") && ran.out.contains("19,991 more like this"), "{}", ran.err);
}

#[test]
fn one_wide_row_among_many_narrow_ones_is_named() {
    let desk = Desk::new();
    let sheet = |rows: usize| format!("objectid,title\n{}{}\n", "a,b\n".repeat(rows), ["c"; 15_000].join(","));
    desk.write("many.csv", sheet(40_000));
    desk.run(&["check", "many.csv"]).refused("Row 40002 has 15,000 cells");
    desk.write("few.csv", sheet(3));
    desk.run(&["export", "few.csv", "--to", "csv"]).ok();
}

#[test]
fn too_many_rows_are_refused_before_any_is_read() {
    // Reading would stop at the second row, and blame its columns.
    let desk = Desk::new();
    desk.write("s.csv", format!("objectid,title\n{}{}", ",".repeat(20_000), "\n".repeat(10_000_000)));
    desk.run(&["check", "s.csv"]).refused("more than 10,000,000 rows");
}

#[test]
fn repeated_cells_are_refused_by_their_sum_and_read_in_their_places() {
    let (desk, end) = (Desk::new(), "</table></document>");
    desk.write("sum.ods", ods(&(block(1000, 1000, "x").repeat(101) + end)));
    desk.run(&["check", "sum.ods"]).refused("100,000,000 cells");
    desk.write("few.ods", ods(&[&block(1, 1, "objectid"), &block(2, 2, "x"), &block(1, 1, "y"), end].concat()));
    assert_eq!(desk.run(&["export", "few.ods", "--to", "csv"]).ok().out, "objectid,\nx,x\nx,x\ny,\n");
}

#[test]
fn a_far_value_in_a_workbook_is_named() {
    let desk = Desk::new();
    let far = "<table-row><table-cell number-columns-repeated='16000'/><table-cell><p>x</p></table-cell></table-row>";
    desk.write("far.ods", ods(&[&block(5000, 2, "a"), far, "</table></document>"].concat()));
    desk.run(&["check", "far.ods"]).refused("The value in WQK5001");
}

#[test]
fn a_workbook_that_is_cut_short_or_deeply_nested_is_refused() {
    let desk = Desk::new();
    desk.write("cut.ods", ods(&block(1, 1, "id")));
    desk.run(&["check", "cut.ods"]).refused("damaged (it is cut short)");
    desk.write("deep.ods", ods(&"<span>".repeat(2000)));
    desk.run(&["check", "deep.ods"]).refused("1,000 levels");
}

#[test]
#[ignore = "needs ../shared"]
fn the_workbooks_that_stand_for_gigabytes() {
    let desk = Desk::new();
    desk.copy(&shared("cases/limits/repeated-cells"), ".");
    desk.run(&["check", "repeat.ods"]).refused("Placard's limits");
    desk.run(&["check", "cut-off.ods"]).refused("damaged");
    let sheets = placard::sheet::workbook::read(&desk.path("far-cell.xlsx")).unwrap();
    assert!(sheets[0].to_sheet().unwrap().to_bytes().unwrap().len() < 2_000_000);
}

#[test]
fn yaml_past_a_limit_is_named_and_its_simple_keys_are_still_read() {
    let aliases: String =
        (0..19).map(|n| format!("a{}: &a{} [{}]\n", n + 1, n + 1, format!("*a{n},").repeat(9))).collect();
    let cases = [
        (format!("deep:\n{}", "- ".repeat(200_000)), "nested more than 100 levels"),
        (format!("deep: {}", "[".repeat(200_000)), "nested more than 100 levels"),
        (format!("a0: &a0 x\n{aliases}"), "aliases stand for more than 1,000,000 values"),
    ];
    for (text, cause) in cases {
        let desk = Desk::with_sample();
        desk.write("sample/_config.yml", desk.read("sample/_config.yml") + &text);
        desk.write("sample/_data/more.yml", text);
        let ran = desk.run(&["check", "sample", "--no-files"]);
        assert_eq!(ran.out.matches(cause).count(), 2, "{}{}", ran.out, ran.err);
    }
}

#[test]
fn deep_profiles_and_vocabularies_are_refused() {
    let desk = Desk::new();
    desk.write("s.csv", "id\n1\n");
    desk.write("p.toml", format!("version = 1\na = {}", "[".repeat(50_000)));
    desk.run(&["check", "s.csv", "--profile", "p.toml"]).refused("nested more than 80 levels");
    desk.write("v.json", "[".repeat(50_000));
    desk.run(&["vocab", "import", "v.json", "--name", "v"]).refused("recursion limit");

    let entities: String = (0..20).map(|n| format!("<!ENTITY a{} \"&a{n};&a{n};\">", n + 1)).collect();
    let root = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'/>";
    desk.write("v.rdf", format!("<?xml version='1.0'?><!DOCTYPE r [<!ENTITY a0 \"x\">{entities}]>{root}"));
    desk.run(&["vocab", "import", "v.rdf", "--name", "v"]).refused("4,000 bytes");
}

#[test]
fn a_pdf_without_pages_is_called_damaged() {
    let desk = Desk::new();
    let start = "%PDF-1.4\n1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n2 0 obj\n<</Type/Pages/Kids[3 0 R]/Count 1>>\nendobj\n";
    desk.write("half.pdf", start);
    desk.run(&["text", "half.pdf"]).refused("cut short");
    desk.run(&["profile", "import", "half.pdf"]).refused("cut short");
    desk.write("hollow.pdf", format!("{start}trailer\n<</Root 1 0 R>>\n%%EOF\n"));
    desk.run(&["text", "hollow.pdf"]).refused("damaged");
}
