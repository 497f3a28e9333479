//! Bringing in what reading a file left out.

use super::User;
use crate::workbooks::{EXTRAS_AS_READ, EXTRAS_SALVAGED, write_extras};
use placard::editor::features::Action;
use placard::editor::features::sheet::columns::ColumnCommand;

const FILL: &str = "Fill the merged cells";
const KEEP: &str = "Keep the addresses in a new column";

fn with_workbook() -> User {
    let mut user = User::of("a,b\n");
    write_extras(&user.desk, "book.xlsx");
    user.open("book.xlsx");
    user
}

#[test]
fn each_offer_is_one_step_and_is_made_again_if_undone() {
    let mut user = with_workbook();
    user.holds(EXTRAS_AS_READ).is_told("B2:B4").press(KEEP).press(FILL).holds(EXTRAS_SALVAGED);
    assert!(!user.news().contains("merged"));

    user.run(Action::Undo).run(Action::Undo).holds(EXTRAS_AS_READ).is_told("B2:B4").is_told("C2 and C3");
    assert!(!user.run(Action::Redo).news().contains("C2 and C3"));
    user.press(FILL).holds(EXTRAS_SALVAGED);
}

#[test]
fn an_offer_follows_moved_columns_and_spares_what_was_typed() {
    let mut user = with_workbook();
    let [to, column] = [0, 1].map(|column| user.work().column_id(column));
    user.enter(3, "creator", "Pike").run(ColumnCommand::Move { column, to }).press(FILL);
    let creators: Vec<&str> = (1..5).map(|row| user.document().sheet().cell(row, 0)).collect();
    assert_eq!(creators, ["Oake", "Pike", "Oake", ""]);
}

#[test]
fn swallowed_rows_are_split_in_one_step_and_stay_split() {
    let start = "a,b,c\n\"Heron,1,x\nPier,\"\",y\nFog,10\",z\nGull,\",w\nTern,\",v\n";
    let split = "a,b,c\n\"Heron,1,x\nPier,,y\nFog,10\",z\nGull,\",w\nTern,\",v\n";
    let mut user = User::of(start);
    user.is_told("Row 2 has an open quotation mark").press("Split the rows again").holds(split);
    assert_eq!(user.document().sheet().rows().len(), 6);
    assert_eq!(crate::support::written(user.run(Action::Undo).document()), start);

    user.run(Action::Redo).run(Action::Save).discard().open(super::SHEET).holds(split);
    assert_eq!((user.document().sheet().rows().len(), user.news()), (6, String::new()));
}
