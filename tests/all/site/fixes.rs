//! A safe fix keeps the meaning, and whatever works today.

use super::{SHEET, Site};
use placard::collection::Resolved;
use placard::document::Document;
use placard::problems::fixes;
use placard::profile::Severity;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeSet;

fn fixed(site: Site) -> String {
    site.0.run(&["fix", "."]).ok();
    site.0.read(SHEET)
}

#[test]
fn a_header_is_renamed_only_if_nothing_relies_on_it() {
    let header = |site: Site| fixed(site).lines().next().unwrap().to_owned();
    let site = || Site::csv("objectid,title,Date\na,Kite,1912\n");
    assert_eq!(
        header(site().with("_includes/a.html", r#"<th>Date</th>{{ x | default: "Date" }}"#)),
        "objectid,title,date"
    );
    for (file, text) in [
        ("_includes/item/a.html", "{{ page.Date }}"),
        ("_layouts/years.html", "{% assign all = items | map: 'Date' %}"),
        ("pages/years.md", "---\ncloud-fields: place;Date\n---\n"),
        ("_data/theme.yml", "metadata-export-fields: \"title,Date\""),
        ("_data/config-table.csv", "field\nDate\n"),
    ] {
        assert_eq!(header(site().with(file, text)), "objectid,title,Date", "{file}");
    }
    assert_eq!(header(Site::csv("Object ID,title\na,Kite\n")), "Object ID,title");
    assert_eq!(header(Site::csv("objectid,title,ParentID\na,Kite,none\n")), "objectid,title,ParentID");
}

#[test]
fn text_that_may_mean_something_is_left() {
    for title in
        ["Cafe\u{cc}\u{81}", "\u{c3}\u{8d}ndice", "x\u{9d}", "Mar\u{c3}\u{ad}\u{e9}a", "\u{f0}\u{178}\u{2dc}\u{8d}"]
    {
        let sheet = format!("objectid,title\na,{title}\n");
        assert_eq!(fixed(Site::csv(&sheet)), sheet);
    }
    let sheet = "objectid,title,subject,photo\na\u{200b},Kite,Caf&Eacute;; &frac12;,red\u{a0}kite.jpg\n";
    assert_eq!(fixed(Site::csv(sheet)), sheet);
    assert!(fixed(Site::csv("objectid,title,subject\na,Kite,B&Bs;; Inns;\n")).ends_with("B&Bs; Inns\n"));
}

const FILES: [&str; 5] = ["a.png", " b.png", "c\u{a0}d.png", "re\u{301}e.png", "E  f.png"];

fn header(name: &'static str) -> impl Strategy<Value = String> {
    select(vec![name.to_owned(), name.to_owned(), name.to_uppercase(), format!("{name} "), name.replace('t', "t_")])
}

fn cell(values: &'static [&'static str]) -> impl Strategy<Value = String> {
    let edges = || select(&["", "", "", "", " ", "\u{a0}", "\u{200b}", ";"][..]);
    (edges(), select(values), edges()).prop_map(|(before, value, after)| format!("{before}{value}{after}"))
}

fn row() -> impl Strategy<Value = String> {
    const NAMED: [&str; 8] =
        ["a.png", "A.png", " b.png", "b.png", "c\u{a0}d.png", "c d.png", "r\u{e9}e.png", "E  f.png"];
    let kinds = cell(&["image/png", "Image/PNG", "compound_object", ""]);
    [
        cell(&["k1", "k2", "K3", "k4"]),
        cell(&["", "", "k1", "K2"]),
        cell(&["Kite", ""]),
        cell(&NAMED),
        kinds,
        cell(&["a;a", "b"]),
    ]
    .prop_map(|cells| cells.join(","))
}

/// The file that each record's cell names letter for letter.
fn files_found(document: &Document) -> Vec<Resolved> {
    let schema = document.schema();
    let (column, kind) = schema.files[0];
    document.sheet().records().map(|(_, row)| schema.collection().resolve(row.cell(column), kind, false)).collect()
}

fn places_in_error(document: &Document) -> BTreeSet<(Option<usize>, Option<usize>)> {
    let errors = document.findings().filter(|(_, finding)| finding.severity == Severity::Error);
    errors.map(|(row, finding)| (row, finding.column)).collect()
}

proptest! {
    #![proptest_config(crate::properties::seeded(150))]

    #[test]
    fn fix_keeps_files_and_named_headers_and_adds_no_error(
        headers in [header("objectid"), header("parentid"), header("title"), header("filename"), header("format"), header("subject")],
        rows in prop::collection::vec(row(), 1..5),
        named in prop::array::uniform3(0..6_usize),
    ) {
        let named = named.map(|column| headers[column].clone());
        let mut site = Site::gh(&format!("{}\n{}\n", headers.join(","), rows.join("\n")))
            .with("_data/config-table.csv", format!("field\n{}\n", named[0]))
            .with("_data/theme.yml", format!("subjects-fields: \"{}\"", named[1].trim()))
            .with("_includes/a.html", format!("{{{{ item['{}'] }}}}", named[2]));
        for name in FILES {
            site = site.with(&format!("objects/{name}"), "");
        }
        let mut document = site.document();
        let (files, errors) = (files_found(&document), places_in_error(&document));

        document.apply(&fixes::safe_fixes(&document, |_| true).edit);

        for (before, after) in files.iter().zip(files_found(&document)) {
            prop_assert!(!matches!(before, Resolved::Found(_)) || *before == after, "{before:?} became {after:?}");
        }
        prop_assert!(places_in_error(&document).is_subset(&errors));
        for name in [&named[0], named[1].trim(), &named[2]] {
            let is_there = document.sheet().header().cells().any(|header| header == name);
            prop_assert!(is_there || headers.iter().all(|header| header != name), "{name:?} is gone");
        }
    }
}
