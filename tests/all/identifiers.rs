//! The identifiers that `generate` gives to new records.

use crate::support::Desk;
use placard::document::{Direction, Document};
use placard::edits::records;

/// A sheet whose `id` field has these keys.
fn open(keys: &str, sheet: &str) -> (Desk, Document) {
    let desk = Desk::new();
    let others = "[[field]]\nname = 'title'\n[[field]]\nname = 'box'\ngenerate = 'b#'";
    desk.write("placard.toml", format!("version = 1\n[[field]]\nname = 'id'\nrole = 'id'\n{keys}\n{others}"));
    desk.write("s.csv", sheet);
    let document = desk.open("s.csv");
    (desk, document)
}

/// The identifiers of three new records, which must be the same whether they are added together or one by one.
#[track_caller]
fn next_three(keys: &str, existing: &[&str]) -> String {
    let rows: String = existing.iter().map(|id| format!("{id},A\n")).collect();
    let (_desk, mut document) = open(keys, &format!("id,title\n{rows}"));
    let end = existing.len() + 1;
    let added = |document: &Document| [0, 1, 2].map(|nth| document.sheet().cell(end + nth, 0).to_owned()).join(" ");

    document.apply(&records::insert_records(&document, end, 3));
    let together = added(&document);
    document.undo_or_redo(Direction::Undo);
    for nth in 0..3 {
        document.apply(&records::insert_records(&document, end + nth, 1));
    }
    assert_eq!(added(&document), together);
    together
}

#[test]
fn numbers_start_at_one() {
    assert_eq!(next_three("generate = 'img_##'", &[]), "img_01 img_02 img_03");
    assert_eq!(next_three("generate = '#'", &["cover", "+7", "7a"]), "1 2 3");
}

#[test]
fn numbers_grow_past_the_width_of_the_form() {
    assert_eq!(next_three("generate = 'img_##'", &["img_98"]), "img_99 img_100 img_101");
    assert_eq!(next_three("generate = 'img_##'", &["img_100", "img_99"]), "img_101 img_102 img_103");
}

#[test]
fn an_identifier_counts_whatever_its_padding_or_case() {
    assert_eq!(next_three("generate = 'img_###'", &["img_7"]), "img_008 img_009 img_010");
    assert_eq!(next_three("generate = 'img_##'", &["img_0007"]), "img_08 img_09 img_10");
    assert_eq!(next_three("generate = 'É##x'", &["É01x", " é02X "]), "É03x É04x É05x");
}

#[test]
fn digits_round_the_number_are_no_part_of_it() {
    assert_eq!(next_three("generate = '2024##'", &["202498", "202399"]), "202499 2024100 2024101");
    assert_eq!(next_three("generate = '1#1'", &["1", "11", "141"]), "151 161 171");
}

#[test]
fn a_mistyped_number_is_avoided_but_not_followed() {
    let keys = "generate = 'n##'\npattern = { regex = 'n[0-9]{2}', description = 'n and two digits' }";
    assert_eq!(next_three(keys, &["n04", "n505"]), "n05 n06 n07");
    assert_eq!(next_three(keys, &["n98", "n100"]), "n99 n101 n102");
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let huge = format!("n{}", u128::MAX);
    assert_eq!(next_three("generate = 'n#'", &[&huge]), "n1 n2 n3");
    assert!(next_three("generate = 'n#'", &[&format!("n{}", u64::MAX)]).starts_with("n18446744073709551616 "));
}

#[test]
fn a_copy_gets_its_own_number_in_every_generated_field() {
    let (_desk, mut document) = open("generate = 'n#'", "id,title,box\nn8,A,b1\nn9,B,b2\n");
    document.apply(&records::duplicate(&document, &[1, 2]));
    assert_eq!(crate::support::cells(document.sheet())[3..], [["n10", "A", "b3"], ["n11", "B", "b4"]]);
}

#[test]
fn a_generated_identifier_is_never_carried() {
    assert_eq!(next_three("generate = 'n#'\ncarry = true", &["n1"]), "n2 n3 n4");
}

#[test]
fn a_template_that_would_repeat_an_identifier_adds_a_number() {
    assert_eq!(next_three("template = 'kite'", &["Kite", "kite_3"]), "kite_2 kite_4 kite_5");
}

#[test]
fn a_numbered_identifier_goes_on_following_its_template_until_it_is_typed_over() {
    let (_desk, mut document) = open("template = '{title|slug}'", "id,title\nkite,Kite\n");
    document.apply(&records::insert_records(&document, 2, 1));
    let mut type_in = |column, text| {
        document.apply(&records::type_in(&document, 2, column, text));
        document.sheet().cell(2, 0).to_owned()
    };
    assert_eq!(type_in(1, "Kite"), "kite_2");
    assert_eq!(type_in(1, "Gull"), "gull");
    assert_eq!(type_in(0, "gull_7"), "gull_7");
    assert_eq!(type_in(1, "Kite"), "gull_7");
}

#[test]
fn people_in_different_fields_are_numbered_in_one_series() {
    let desk = Desk::new();
    let fields = "{ name = 'author' }, { name = 'a', generate = 'P#', identifies = 'author' }, \
        { name = 'editor' }, { name = 'e', generate = 'P#', identifies = 'editor' }";
    desk.write("placard.toml", format!("version = 1\nfield = [{fields}]"));
    desk.write("s.csv", "author,a,editor,e\nAda,P1,Bo,P2\n");
    let mut document = desk.open("s.csv");
    document.apply(&records::insert_records(&document, 2, 1));
    document.apply(&records::type_in(&document, 2, 0, "Cy"));
    assert_eq!(document.sheet().cell(2, 1), "P3");
}
