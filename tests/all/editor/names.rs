//! Saves and renames that the system stands in the way of, and names that some system would.

use super::{AT_ONCE, SHEET, User};
use crate::support::Desk;
use placard::base::progress::Progress;
use placard::editor::Prompt;
use placard::editor::features::Action;
use placard::editor::features::files::saving::{AfterSaving, SaveCommand};
use placard::editor::storage::{Target, copy_in};
use placard::edits::objects;

const START: &str = "objectid,filename,title\na,dock.jpg,Dock\nb,mill.jpg,Mill\n";

fn with_photographs() -> User {
    let desk = Desk::new();
    desk.write(SHEET, START);
    desk.write("objects/dock.jpg", "dock");
    desk.write("objects/mill.jpg", "mill");
    User::at(desk, SHEET, AT_ONCE)
}

#[test]
fn a_failed_save_or_rename_can_be_tried_again() {
    let mut user = with_photographs();
    user.desk.set_read_only(SHEET, true);
    user.enter(2, "title", "Quay").run(Action::Save).is_told("read-only").press("Try again").is_told("read-only");
    user.desk.set_read_only(SHEET, false);
    assert!(user.press("Try again").prompt().is_none() && user.desk.read(SHEET).contains("Quay"));

    user.desk.set_read_only(SHEET, true);
    user.rename(2, "quay.jpg").is_told("Nothing was renamed");
    user.desk.set_read_only(SHEET, false);
    assert_eq!(user.press("Try again").desk.read("objects/quay.jpg"), "dock");
}

#[test]
#[cfg(windows)]
fn trying_again_after_excel_has_closed_keeps_what_excel_saved() {
    let mut user = with_photographs();
    let excel = user.desk.hold_like_excel(SHEET);
    user.enter(2, "title", "Quay").run(Action::Save).is_told("such as Excel");
    drop(excel);
    user.desk.write(SHEET, START.replace("Mill", "Kiln"));
    assert_eq!(user.press("Try again").desk.read(SHEET), START.replace("Mill", "Kiln").replace("Dock", "Quay"));
}

#[test]
fn a_forbidden_name_is_refused_with_no_offer_to_try_again() {
    let mut user = with_photographs();
    user.run(SaveCommand::To(Target::Other(user.desk.path("prn.csv")), AfterSaving::Stay)).is_told("“prn”");
    let Some(Prompt::Question(question)) = user.prompt() else { panic!("nothing was asked") };
    assert_eq!(question.answers.clone().iter().map(|choice| choice.label.as_str()).collect::<Vec<_>>(), ["Save as…"]);

    for name in ["aux.jpg", "dock.jpg.", "dock?.jpg"] {
        let refusal = objects::rename_object(user.document(), &user.document().sheet().rows()[1], name).err();
        assert!(refusal.unwrap().0.contains("cannot be a file's name"));
    }
}

#[test]
fn a_file_may_change_its_own_capitals_but_not_take_anothers_name() {
    let mut user = with_photographs();
    user.rename(2, "MILL.jpg").is_told("cannot tell from").cancel().holds(START);
    user.rename(2, "DOCK.jpg").holds(&START.replace("dock.jpg", "DOCK.jpg"));
    assert!(objects::named_objects(user.document())[0].ends_with("DOCK.jpg"));
}

#[test]
fn an_added_object_gets_a_name_that_every_system_can_hold() {
    let desk = Desk::new();
    desk.write("objects/dock.jpg", "dock");
    let mut cases = vec![("DOCK.jpg", "dock", "dock.jpg"), ("Dock.jpg", "another", "Dock_2.jpg")];
    if cfg!(unix) {
        cases.extend([("aux.jpg", "x", "_aux.jpg"), (r"a\b?.jpg", "y", "a_b_.jpg")]);
    }
    for (name, bytes, expected) in cases {
        let source = desk.write(&format!("{bytes}/{name}"), bytes);
        let copies = copy_in(&[source], &desk.path("objects"), &Progress::default()).unwrap().keep();
        assert_eq!(copies, [desk.path("objects").join(expected)]);
        assert_eq!(desk.read(&format!("objects/{expected}")), bytes);
    }
}
