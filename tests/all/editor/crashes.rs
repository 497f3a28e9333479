//! What the journal keeps, and what happens when it cannot.

use super::User;
use crate::support::{journals, until};
use placard::editor::features::Action;
use placard::editor::features::profiles::choosing::ProfileCommand;
use placard::editor::features::profiles::editing::{self, EditProfileCommand};
use placard::editor::features::sheet::typing::TypingCommand;

const START: &str = "objectid,title\na,Dock\nb,Mill\n";

fn until_journalled(user: &User, text: &str) {
    until("the text in the journal", || journals(&user.desk).contains(text));
}

#[test]
fn text_being_typed_reaches_the_disk_without_another_key() {
    let mut user = User::of(START);
    until_journalled(user.type_in(2, "title", "Qua"), "Qua");
    user.crash(|_| {}).holds(&START.replace("Dock", "Qua")).run(Action::Undo).holds(START);
}

#[test]
fn text_that_was_cancelled_does_not_come_back() {
    let mut user = User::of(START);
    until_journalled(user.enter(3, "title", "Kiln").type_in(2, "title", "Slip"), "Slip");
    user.run(TypingCommand::Cancel);
    user.crash(|_| {}).holds(&START.replace("Mill", "Kiln"));
}

#[test]
fn a_profile_being_edited_comes_back_with_what_could_not_be_applied_yet() {
    let mut user = User::of(START);
    user.run(Action::EditProfile);
    let mut table = editing::edited(&user.editor).unwrap().table.clone();
    table.insert("guidance".into(), "Short and plain".into());
    user.run(EditProfileCommand::Set(table.clone()));
    table.insert("pattern".into(), toml::toml! { regex = "[unclosed" }.into());
    until_journalled(user.run(EditProfileCommand::Set(table.clone())), "[unclosed");

    let user = user.crash(|_| {});
    let draft = editing::edited(&user.editor).unwrap();
    assert_eq!((draft.field().unwrap().guidance.as_str(), &draft.table), ("Short and plain", &table));
    assert!(draft.fault.is_some() && draft.is_modified());
}

#[test]
fn a_profile_that_was_let_go_is_not_offered_back() {
    let mut user = User::of(START);
    user.run(Action::EditProfile)
        .run(EditProfileCommand::AddField)
        .run(EditProfileCommand::Close(None))
        .press("Don't save");
    assert!(editing::edited(&user.crash(|_| {}).editor).is_none());
}

#[test]
fn work_comes_back_under_the_profile_that_was_switched_to() {
    let mut user = User::of(START);
    user.run(ProfileCommand::Use(Some("dublin-core".into()))).enter(2, "title", "Quay");
    assert_eq!(user.crash(|_| {}).document().schema().profile().name, "dublin-core");
}

#[test]
fn a_merge_and_the_steps_before_it_come_back() {
    let mut user = User::of(START);
    user.enter(2, "title", "Quay").outside("objectid,title\nb,Kiln\na,Dock\n").enter(2, "objectid", "c");
    let mut user = user.crash(|_| {});
    user.holds("objectid,title\nc,Kiln\na,Quay\n").run(Action::Undo).run(Action::Undo);
    user.holds(&START.replace("Dock", "Quay"));
}

#[test]
fn a_journal_that_cannot_be_written_says_so_and_resumes() {
    let mut user = User::of(START);
    let obstacle = user.desk.write("home/recovery", "a file where the folder should be");
    user.enter(2, "title", "Quay");
    until("the fault", || user.work().journal_fault().is_some());

    user.enter(3, "title", "Kiln");
    std::fs::remove_file(obstacle).unwrap();
    until("the fault go", || user.work().journal_fault().is_none());
    user.crash(|_| {}).holds("objectid,title\na,Quay\nb,Kiln\n");
}

#[test]
#[cfg(unix)]
fn a_journal_that_cannot_be_synced_says_so_and_is_written_afresh() {
    let mut user = User::of(START);
    until_journalled(user.enter(2, "title", "Quay"), "Quay");
    std::fs::remove_dir_all(user.desk.path("home/recovery")).unwrap();
    let obstacle = user.desk.write("home/recovery", "a file where the folder should be");
    user.enter(3, "title", "Kiln");
    until("the fault", || user.work().journal_fault().is_some());

    std::fs::remove_file(obstacle).unwrap();
    until_journalled(&user, "Kiln");
    user.crash(|_| {}).holds("objectid,title\na,Quay\nb,Kiln\n");
}
