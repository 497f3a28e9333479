//! Lists that go together by position, as roles do with names, stay in step through every bulk change.

use crate::support::{Desk, cells};
use placard::document::{Document, Edit};

const PROFILE: &str = "version = 1
field = [
  { name = 'name', max = 5, sorted = true },
  { name = 'role', max = 5, pairs_with = 'name' },
  { name = 'code', max = 5, identifies = 'name' },
]";

fn desk(sheet: &str) -> Desk {
    let desk = Desk::new();
    desk.write("placard.toml", PROFILE);
    desk.write("s.csv", sheet);
    desk
}

/// The only record after an edit.
fn after(sheet: &str, edit: impl Fn(&Document) -> Edit) -> String {
    let desk = desk(sheet);
    let mut document = desk.open("s.csv");
    document.apply(edit(&document));
    cells(document.sheet())[1].join(",")
}

#[test]
fn renaming_merging_and_removing_terms() {
    const JOINED: &str = "name,role,code\nAda; Bo; Cy,; Chair; Reader,1; 2; 3\n";
    const REPEATED: &str = "name,role,name,role\nAda,Chair,Bo,Reader\n";
    for (sheet, column, old, new, expected) in [
        (JOINED, 0, "Bo", "", "Ada; Cy,; Reader,1; 3"),
        (JOINED, 0, "Bo", "Ada", "Ada; Ada; Cy,; Chair; Reader,1; 2; 3"),
        (JOINED, 1, "Chair", "Host", "Ada; Bo; Cy,; Host; Reader,1; 2; 3"),
        (JOINED, 1, "Chair", "", "Ada; Bo; Cy,; ; Reader,1; 2; 3"),
        (JOINED, 1, "Reader", "", "Ada; Bo; Cy,; Chair,1; 2; 3"),
        (JOINED, 2, "1", "", "Ada; Bo; Cy,; Chair; Reader,; 2; 3"),
        (REPEATED, 0, "Ada", "", "Bo,Reader,,"),
        (REPEATED, 1, "Chair", "", "Ada,,Bo,Reader"),
    ] {
        let renames = [(old.to_owned(), new.to_owned())].into_iter().collect();
        assert_eq!(after(sheet, |document| document.rename_terms(column, &[1], &renames)), expected, "{old} to {new}");
    }
}

#[test]
fn adding_a_term_keeps_the_gaps() {
    let added = after("name,role\nAda; Bo; Cy,; Chair\n", |document| document.add_term(1, &[1], "Reader"));
    assert_eq!(added, "Ada; Bo; Cy,; Chair; Reader");
}

#[test]
fn fix_tidies_only_names_that_have_no_roles() {
    let paired = "name,role\nAda; Ada; Bo,Author; Editor; Reader\nAda; ; Bo,Author; Editor; Reader\n";
    let desk = desk(&format!("{paired}Ada; Ada; Bo,\n"));
    desk.run(&["fix", "s.csv"]).ok();
    assert_eq!(desk.read("s.csv"), format!("{paired}Ada; Bo,\n"));
}

#[test]
fn names_out_of_order_are_not_offered_sorted_without_their_roles() {
    let desk = desk("name,role\nBo; Ada,Chair; Reader\nBo; Ada,\n");
    let document = desk.open("s.csv");
    let disorder = document.findings().filter(|(_, finding)| finding.rule.name() == "name-order");
    assert_eq!(disorder.map(|(_, finding)| finding.suggestions.len()).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn joining_repeated_columns_keeps_a_missing_names_place() {
    let exported = desk("name,role,name,role\n,Chair,Bo,Reader\n").run(&["export", "s.csv", "--to", "csv"]);
    assert_eq!(exported.out.lines().nth(1), Some("; Bo,Chair; Reader"));
}
