//! Files in which git left conflict markers.

use crate::support::{Desk, Ran};
use placard::document::{Direction, Edit};
use placard::problems::fixes;
use placard::rules::Remedy;
use placard::sheet::Change;
use placard::sheet::encoding::to_utf16;
use placard::sheet::markers::{Sides, split};

const IN_ROWS: &str = "objectid,title\na,Dock \n<<<<<<< HEAD\nb,Mill\n=======\nb,Mills\n>>>>>>> main\nc,\n";
const ROUND_HEADER: &str = "<<<<<<< HEAD\nobjectid,title\na,Dock \n=======\nobjectid,title,x\na,Dock,1\n>>>>>>> main\n";
const IN_CELL: &str = "objectid,title\na,\"One\n<<<<<<< HEAD\ntwo\n=======\n2\n>>>>>>> main\nthree \"\n";

fn sides(ours: &str, theirs: &str, base: Option<&str>) -> Option<Sides> {
    Some(Sides { ours: ours.into(), theirs: theirs.into(), base: base.map(Into::into) })
}

#[track_caller]
fn splits(file: &str, ours: &str, theirs: &str, base: Option<&str>) {
    assert_eq!(split(file.as_bytes()), sides(ours, theirs, base));

    let windows = |text: &str| text.replace('\n', "\r\n");
    let expected = sides(&windows(ours), &windows(theirs), base.map(windows).as_deref());
    assert_eq!(split(windows(file).as_bytes()), expected, "with CRLF");

    let marked = |text: &str| format!("\u{feff}{text}");
    let expected = sides(&marked(ours), &marked(theirs), base.map(marked).as_deref());
    assert_eq!(split(marked(file).as_bytes()), expected, "with a BOM");

    let wide = |text: &str| to_utf16(marked(text).as_bytes(), false);
    let expected = Sides { ours: wide(ours), theirs: wide(theirs), base: base.map(wide) };
    assert_eq!(split(&wide(file)), Some(expected), "in UTF-16");
}

#[test]
fn every_conflict_goes_to_its_side() {
    let file = "id\n<<<<<<< HEAD\na\n=======\nb\n>>>>>>> x\nc\n<<<<<<< HEAD\n=======\nd\n>>>>>>> x";
    splits(file, "id\na\nc\n", "id\nb\nc\nd\n", None);
    splits(ROUND_HEADER, "objectid,title\na,Dock \n", "objectid,title,x\na,Dock,1\n", None);
    splits(IN_CELL, "objectid,title\na,\"One\ntwo\nthree \"\n", "objectid,title\na,\"One\n2\nthree \"\n", None);
}

#[test]
fn there_is_a_base_only_if_every_conflict_has_one() {
    let hunk = "<<<<<<< HEAD\na\n||||||| 1f2e3d4\no\n=======\nb\n>>>>>>> x\n";
    splits(&format!("id\n{hunk}c\n{hunk}"), "id\na\nc\na\n", "id\nb\nc\nb\n", Some("id\no\nc\no\n"));
    splits(&format!("id\n{hunk}<<<<<<< HEAD\nc\n=======\n>>>>>>> x\n"), "id\na\nc\n", "id\nb\n", None);
}

#[test]
fn each_side_keeps_its_own_byte_order_mark() {
    let file = "<<<<<<< HEAD\n\u{feff}id\n=======\nid,x\n>>>>>>> x\n";
    assert_eq!(split(file.as_bytes()), sides("\u{feff}id\n", "id,x\n", None));
    assert_eq!(split(format!("\u{feff}{file}").as_bytes()), sides("\u{feff}id\n", "\u{feff}id,x\n", None));
}

#[test]
fn markers_may_be_long_unlabelled_or_padded_by_a_spreadsheet() {
    splits("id\n<<<<<<<<<\na\n=======\n=========\nb\n>>>>>>>>>\n", "id\na\n=======\n", "id\nb\n", None);
    splits("id,x\n<<<<<<< HEAD,\na,1\n=======,\nb,2\n>>>>>>> x,\n", "id,x\na,1\n", "id,x\nb,2\n", None);
}

#[test]
fn a_cell_inside_a_conflict_keeps_its_own_row_of_equals_signs() {
    let (ours, theirs) = ("a,\"Notes\n=======\nold\"\n", "a,\"Notes\n=======\nnew\"\n");
    let file = format!("id,x\n<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> x\n");
    splits(&file, &format!("id,x\n{ours}"), &format!("id,x\n{theirs}"), None);
}

#[test]
fn less_than_a_whole_set_of_markers_is_text() {
    for file in [
        "",
        "id,x\na,\"Notes\n=======\ntext\"\n",
        "id\n<<<<<<< HEAD\na\n=======\nb\n",
        "id\n<<<<<<< HEAD\na\n>>>>>>> x\n",
        "id\n>>>>>>> x\n=======\n<<<<<<< HEAD\n",
        "id\n<<<<<< HEAD\n======\n>>>>>> x\n",
        "id,x\na,<<<<<<< HEAD\nb,=======\nc,>>>>>>> x\n",
    ] {
        assert_eq!(split(file.as_bytes()), None, "{file}");
    }
    splits("<<<<<<< a\n<<<<<<< HEAD\na\n=======\nb\n>>>>>>> x\n", "<<<<<<< a\na\n", "<<<<<<< a\nb\n", None);
}

#[test]
fn check_gives_one_error_and_nothing_rewrites_or_exports_the_file() {
    let windows = format!("\u{feff}{}", IN_ROWS.replace('\n', "\r\n"));
    for file in [IN_ROWS, ROUND_HEADER, IN_CELL, &windows] {
        let desk = Desk::new();
        desk.write("s.csv", file);

        let ran = desk.run(&["check", "s.csv", "--format", "json"]);
        let findings = ran.json()["findings"].as_array().unwrap().clone();
        assert_eq!((ran.status, findings.len(), ran.err.as_str()), (1, 1, ""), "{}", ran.out);
        assert_eq!([&findings[0]["rule"], &findings[0]["severity"]], ["unfinished-merge", "error"]);

        desk.run(&["fix", "s.csv"]).refused("merge unfinished");
        desk.run(&["export", "s.csv", "--to", "json"]).refused("merge unfinished");
        assert_eq!(desk.read("s.csv"), file);
    }
}

#[test]
fn other_findings_come_back_when_the_markers_go() {
    let desk = Desk::new();
    desk.write("s.csv", IN_ROWS);
    let mut document = desk.open("s.csv");
    let remedies = |document: &placard::document::Document| -> Vec<_> {
        document.findings().map(|(_, finding)| finding.remedy.clone()).collect()
    };
    assert_eq!(remedies(&document), [Some(Remedy::FinishMerge)]);
    assert!(fixes::safe_fixes(&document, |_| true).is_empty());

    document.apply(&Edit::new("", [Change::RemoveRows(vec![2, 4, 5, 6])]));
    assert!(!remedies(&document).contains(&Some(Remedy::FinishMerge)));
    assert_eq!(fixes::safe_fixes(&document, |_| true).cells[0].after, "Dock");

    document.undo_or_redo(Direction::Undo);
    assert_eq!(remedies(&document), [Some(Remedy::FinishMerge)]);
}

#[test]
fn a_profile_can_say_that_the_markers_are_text() {
    let desk = Desk::new();
    desk.write("placard.toml", "version = 1\nrules = { unfinished-merge = 'off' }");
    desk.write("s.csv", IN_CELL);
    let rules: Vec<_> = desk.open("s.csv").findings().map(|(_, finding)| finding.rule.name()).collect();
    assert_eq!(rules, ["edge-space"]);
}

#[test]
#[ignore = "needs git"]
fn what_git_marks_comes_apart_into_what_it_was_given() {
    let file = |first: &str, last: &str| format!("id,x\na,{first}\nb,\nc,\nd,\ne,\nf,\"One\n{last}\nthree\"\n");
    let (base, ours, theirs) = (file("old", "two"), file("mine", "2"), file("yours", "II"));
    let desk = Desk::new();
    for (name, text) in [("base", &base), ("ours", &ours), ("theirs", &theirs)] {
        desk.write(name, text);
    }

    for (style, base) in [("--no-diff3", None), ("--diff3", Some(&*base)), ("--zdiff3", Some(&*base))] {
        let marked = Ran::of(desk.command("git").args(["merge-file", "-p", style, "ours", "base", "theirs"]));
        assert_eq!(split(marked.out.as_bytes()), sides(&ours, &theirs, base), "{style}: {}", marked.err);
    }
}
