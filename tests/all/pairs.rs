//! Lists that go together by position, as roles do with names, stay in step through every bulk change.

use crate::support::{Desk, cells};
use placard::document::{Document, Edit};
use placard::edits::{terms, values};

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
    document.apply(&edit(&document));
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
        assert_eq!(
            after(sheet, |document| terms::rename_terms(document, column, &[1], &renames)),
            expected,
            "{old} to {new}"
        );
    }
}

#[test]
fn adding_a_term_keeps_the_gaps() {
    let added = after("name,role\nAda; Bo; Cy,; Chair\n", |document| terms::add_term(document, 1, &[1], "Reader"));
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

#[test]
fn two_names_in_one_cell_do_not_take_the_role_of_the_next() {
    const CROWDED: &str = "name,role,name,role\nAda; Bo,Chair,Cy,Reader\n";
    let desk = desk(CROWDED);
    assert!(desk.run(&["check", "s.csv"]).out.contains("“Bo” has no role"));
    assert_eq!(desk.run(&["export", "s.csv", "--to", "csv"]).out, "name,role\nAda; Bo; Cy,Chair; ; Reader\n");
    let edited = after(CROWDED, |document| values::replace_value(document, 1, 0, 2, vec!["Di".into()]));
    assert_eq!(edited, "Ada,Chair,Bo,,Di,Reader");
    let renames = [("Cy".to_owned(), "Di".to_owned())].into_iter().collect();
    assert_eq!(
        after(CROWDED, |document| terms::rename_terms(document, 0, &[1], &renames)),
        "Ada,Chair,Bo; Di,; Reader"
    );
}

#[test]
fn one_more_name_gets_a_column_and_moves_the_roles_along() {
    const REPEATED: &str = "name,role,name,role,code\nAda,Chair,Bo,Reader,1; 2\n";
    let split = |position| {
        after(REPEATED, |document| values::replace_value(document, 1, 0, position, vec!["Cy".into(), "Di".into()]))
    };
    assert_eq!(split(0), "Cy,Chair,Di,,Bo,Reader,1; ; 2");
    assert_eq!(split(1), "Ada,Chair,Cy,Reader,Di,1; 2");
    assert_eq!(after(REPEATED, |document| terms::add_term(document, 0, &[1], "Cy")), "Ada,Chair,Bo,Reader,Cy,1; 2");
}

#[test]
fn however_the_columns_lie_changing_one_name_leaves_the_others_their_roles() {
    let mut dice = crate::fuzz::Dice(7);
    for _ in 0..150 {
        let mut header = vec!["name", "role"];
        header.extend((0..dice.below(5)).map(|_| ["name", "role", "code"][dice.below(3)]));
        let cell =
            |column: usize| (0..dice.below(3)).map(|nth| format!("v{column}{nth}")).collect::<Vec<_>>().join("; ");
        let sheet = format!("{}\n{}\n", header.join(","), (0..header.len()).map(cell).collect::<Vec<_>>().join(","));
        let desk = desk(&sheet);
        let mut document = desk.open("s.csv");
        let pairs = |document: &Document| {
            let roles = values::of_field(document, 1, 1).into_iter().chain(std::iter::repeat(String::new()));
            values::of_field(document, 1, 0)
                .into_iter()
                .zip(roles)
                .filter(|(name, _)| name.starts_with('v'))
                .collect::<Vec<_>>()
        };
        let (mut expected, names) = (pairs(&document), values::of_field(&document, 1, 0));
        let position = dice.below(names.len() + 1);
        expected.retain(|(name, _)| Some(name) != names.get(position));
        document.apply(&values::replace_value(&document, 1, 0, position, vec!["new".into(); dice.below(3)]));
        assert_eq!(pairs(&document), expected, "{sheet}at {position}: {:?}", cells(document.sheet()));
    }
}
