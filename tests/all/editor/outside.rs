//! Something else writes the sheet's file.

use super::{AT_ONCE, SHEET, User};
use crate::support::{Desk, shared};
use placard::document::SheetPosition;
use placard::editor::features::Action;
use placard::editor::features::clipboard::ClipboardCommand;
use placard::editor::features::files::outside::ReloadCommand;
use placard::editor::features::files::saving::{AfterSaving, SaveCommand};
use placard::editor::features::sheet::columns::ColumnCommand;
use placard::editor::features::sheet::navigation::SelectCommand;
use placard::editor::features::window::WindowCommand;
use placard::editor::storage::{Target, Timing};
use std::time::Duration;

const START: &str = "objectid,title,note\na,Dock,\nb,Mill,\nc,Pier,\n";

fn noted(title: &str, note: &str) -> String {
    START.replace(&format!("{title},"), &format!("{title},{note}"))
}

#[test]
fn a_save_that_a_stale_copy_replaces_is_named_kept_and_brought_back() {
    let mut user = User::of(START);
    user.enter(3, "note", "Burnt").run(Action::Save).outside(&noted("Pier", "Theirs"));
    user.is_told("took away “Burnt” from note in");
    assert!(user.versions().contains("Burnt"));

    user.press("Bring it back").holds(&noted("Pier", "Theirs").replace("Mill,", "Mill,Burnt"));
    assert_eq!(user.news(), "");
    user.run(Action::Undo).run(Action::Undo).holds(&noted("Mill", "Burnt"));
}

#[test]
fn a_save_that_is_replaced_while_the_sheet_is_closed_is_offered_back_on_opening() {
    let mut user = User::of(START);
    user.enter(3, "note", "Burnt").run(Action::Save).run(Action::Close).desk.write(SHEET, START);
    user.open(SHEET).is_told("took away “Burnt”").press("Bring it back").holds(&noted("Mill", "Burnt"));
    assert!(user.versions().contains("Burnt"));
}

#[test]
fn closing_stops_at_an_offer_and_one_that_is_left_open_is_made_again() {
    let mut user = User::of(START);
    user.enter(3, "note", "Burnt").run(Action::Save).type_in(2, "note", "Typing").desk.write(SHEET, START);
    user.run(Action::Close).press("Save").is_told("took away “Burnt”");
    assert_eq!(user.desk.read(SHEET), noted("Dock", "Typing"));

    user.run(Action::Close).open(SHEET).is_told("took away “Burnt”").enter(4, "note", "Unsaved");
    let mut user = user.crash(|_| {});
    assert_eq!(user.is_told("took away “Burnt”").run(WindowCommand::DismissAlerts).discard().open(SHEET).news(), "");
}

#[test]
fn undoing_a_reload_withdraws_its_offer() {
    let mut user = User::of(START);
    assert!(!user.enter(3, "note", "Burnt").run(Action::Save).outside(START).run(Action::Undo).news().contains("took"));
}

#[test]
fn saved_records_and_columns_come_back_too() {
    let mut user = User::of(START);
    user.run(ColumnCommand::Add("maker".into())).enter(2, "maker", "Ada");
    user.go_to(SheetPosition::row(3)).run(Action::AddRecord).enter(5, "title", "Kiln").run(Action::Save);
    let saved = user.text();
    user.outside(START).is_told("took away 1 record and 1 column").press("Bring it back").holds(&saved);
}

#[test]
fn many_later_saves_do_not_push_out_the_one_that_was_overwritten() {
    let mut user = User::of(START);
    user.enter(3, "note", "Burnt").run(Action::Save).outside(START);
    for year in 1900..1915 {
        user.enter(2, "note", &year.to_string()).run(Action::Save);
    }
    assert!(user.versions().contains("Burnt"));
}

#[test]
fn separate_changes_merge_by_record_and_cell_on_saving() {
    let mut user = User::of("objectid,title,date\na,Dock,1920\nb,Mill,1921\nc,Pier,1922\n");
    user.enter(2, "title", "Quay").go_to(SheetPosition::row(2)).run(Action::DeleteRows).run(Action::AddRecord);
    user.enter(4, "objectid", "d").enter(4, "title", "Mine");
    user.desk.write(SHEET, "objectid,note,title,date\r\nz,,New,\r\nc,x,Pier,1922\r\nb,,Mill,1921\r\na,,Dock,1999\r\n");
    let merged = "objectid,note,title,date\r\nz,,New,\r\nc,x,Pier,1922\r\nd,,Mine,\r\na,,Quay,1999\r\n";
    assert_eq!(user.run(Action::Save).desk.read(SHEET), merged);
}

#[test]
fn real_conflicts_are_the_users_to_settle() {
    let (mine, same_cell, deleted) = (noted("Dock", "Mine"), noted("Dock", "Theirs"), START.replace("a,Dock,\n", ""));
    for (theirs, keep_mine, expected) in [
        (&same_cell, true, &mine),
        (&same_cell, false, &same_cell),
        (&deleted, true, &mine),
        (&deleted, false, &deleted),
    ] {
        let mut user = User::of(START);
        user.enter(2, "note", "Mine").desk.write(SHEET, theirs);
        assert_eq!(user.run(Action::Save).resolve(keep_mine), 1);
        assert_eq!(user.is_told("merged with yours").desk.read(SHEET), *expected);
        assert!(!user.news().contains("took away"));
    }
}

#[test]
fn a_merge_that_is_put_off_is_not_saved_over() {
    let mut user = User::of(START);
    user.enter(2, "note", "Mine").outside(&noted("Dock", "Theirs")).cancel().is_told("not here yet");
    user.run(Action::Save).cancel();
    assert_eq!(user.desk.read(SHEET), noted("Dock", "Theirs"));
}

#[test]
fn after_a_merge_each_undo_takes_back_one_step() {
    let mut user = User::of(START);
    user.enter(2, "note", "One").enter(3, "note", "Two").outside(&noted("Pier", "Theirs"));
    user.run(Action::Undo).holds("objectid,title,note\na,Dock,One\nb,Mill,Two\nc,Pier,\n").is_told("You have undone");
    user.run(Action::Undo).holds(&noted("Dock", "One"));
    user.run(Action::Redo).run(Action::Redo).holds("objectid,title,note\na,Dock,One\nb,Mill,Two\nc,Pier,Theirs\n");
}

#[test]
fn a_file_that_stops_within_a_row_is_not_taken_in() {
    for end in ["b,Mi", "b,Mill", "b"] {
        let mut user = User::of(START);
        user.enter(4, "note", "Mine").outside(&format!("objectid,title,note\na,Dock,\n{end}"));
        assert!(user.prompt().is_none(), "{end}");
        user.is_told("as if it were still being written").holds(&noted("Pier", "Mine"));
        user.outside(&noted("Dock", "Theirs")).holds(&noted("Pier", "Mine").replace("Dock,", "Dock,Theirs"));
    }
}

#[test]
fn a_file_that_is_still_growing_is_waited_for() {
    let desk = Desk::new();
    desk.write(SHEET, START);
    let mut user = User::at(desk, SHEET, Timing { stable_if_short: Duration::from_secs(25), ..AT_ONCE });
    user.enter(4, "note", "Mine");
    for beginning in ["", "objectid,title,note\na,Dock,Theirs\n"] {
        user.desk.write(SHEET, beginning);
        user.editor.run(ReloadCommand::CheckDisk);
        std::thread::sleep(Duration::from_millis(100));
        user.desk.write(SHEET, noted("Dock", "Theirs"));
        assert!(user.settle().prompt().is_none());
        user.holds(&noted("Pier", "Mine").replace("Dock,", "Dock,Theirs"));
    }
}

const MARKED: &str =
    "objectid,title,note\na,Dock,\n<<<<<<< HEAD\nb,Mill,Ours\n=======\nb,Mill,Theirs\n>>>>>>> other\nc,Pier,\n";

#[test]
fn conflict_markers_that_replace_the_sheet_are_resolved_by_cell() {
    let mut user = User::of(START);
    assert_eq!(user.enter(2, "note", "Mine").outside(MARKED).resolve(false), 1);
    user.is_told("Save to finish it").press("Save now");
    assert_eq!(user.desk.read(SHEET), noted("Mill", "Theirs").replace("Dock,", "Dock,Mine"));
    assert!(user.versions().contains("<<<<<<< HEAD"));
}

#[test]
fn a_sheet_that_is_opened_with_conflict_markers_offers_to_resolve_them() {
    let mut user = User::of(MARKED);
    assert_eq!(user.press("Finish the merge…").resolve(true), 1);
    assert_eq!(user.run(Action::Save).desk.read(SHEET), noted("Mill", "Ours"));
}

#[test]
fn a_deleted_file_is_unsaved_work_until_it_is_written_again() {
    let mut user = User::of(START);
    std::fs::remove_file(user.desk.path(SHEET)).unwrap();
    user.run(ReloadCommand::CheckDisk)
        .is_told("no longer on disk")
        .run(Action::Close)
        .is_told("Save your changes")
        .cancel();
    assert_eq!((user.run(Action::Save).news(), user.desk.read(SHEET)), (String::new(), START.to_owned()));
}

#[test]
fn a_workbook_mentions_the_newer_csv_that_was_saved_from_it() {
    let mut user = User::of(START);
    user.desk.run(&["export", SHEET, "--to", "xlsx", "--out", "book.xlsx"]).ok();
    assert_eq!(user.open("book.xlsx").news(), "");

    let save = SaveCommand::To(Target::Other(user.desk.path("other name.csv")), AfterSaving::Stay);
    user.enter(2, "note", "Mine").run(save).open("book.xlsx").is_told("other name.csv was saved after");
    user.press("Open other name.csv").holds(&noted("Dock", "Mine"));
}

#[test]
fn a_large_edit_and_its_undo_are_made_in_the_background_and_in_order() {
    let start = format!("a,b,c,d\n{}", "1,2,3,4\n".repeat(4000));
    let mut user = User::of(&start);
    user.run(Action::SelectAll).editor.run(Action::Clear);
    assert!(user.editor.is_held() && user.text() == start);
    assert!(!user.settle().text().contains('1'));

    user.editor.run(Action::Undo);
    assert!(user.editor.is_held());
    user.editor.run(SelectCommand::GoTo(user.work().address_of(SheetPosition::row(1))));
    user.editor.run(ClipboardCommand::Paste("x".into()));
    assert_eq!(user.run(Action::Save).desk.read(SHEET), start.replacen('1', "x", 1));
}

#[test]
#[ignore = "needs ../shared"]
fn the_reported_cases_come_out_right() {
    let case = |name: &str| std::fs::read_to_string(shared(&format!("cases/disk/{name}.csv"))).unwrap();
    let base = case("edit-lands-on-another-record/base");
    for (name, keep_mine) in
        [("renumbered", true), ("renumbered", false), ("deleted-and-added", true), ("deleted-and-added", false)]
    {
        let mut user = User::of(&base);
        user.enter(3, "description", "Smoke").outside(&case(&format!("edit-lands-on-another-record/{name}")));
        user.resolve(keep_mine);
        assert!(user.text().lines().all(|row| !row.contains("Smoke") || row.contains("Mill fire")));
        assert!(user.text().contains("Smoke") || !keep_mine);
    }

    let mut user = User::of(&base);
    assert_eq!(user.outside(&case("git-conflict/conflict")).resolve(true), 1);
    user.holds(&base.replace("Mill fire", "Mill fire (ours)"));

    // One side has only added a column, so there is nothing to ask.
    let mut user = User::of(&base);
    assert!(user.outside(&case("git-conflict/conflict-whole")).prompt().is_none());
    user.holds(&base.replace('\n', ",x\n"));

    let (stale, mut user) = (case("saved-work-overwritten/base"), User::of(&case("saved-work-overwritten/base")));
    let saved = user.enter(3, "description", "Smoke").run(Action::Save).text();
    user.outside(&stale).press("Bring it back").holds(&saved);
}

#[test]
fn a_save_from_another_window_takes_nothing_away() {
    let mut user = User::of(START);
    user.enter(2, "note", "First").run(Action::Save);
    for text in ["Second", "Third"] {
        user.desk.run(&["set", SHEET, "--row", "3", "--field", "note", text]).ok();
    }
    user.desk.run(&["set", SHEET, "--row", "4", "--field", "note", "Fourth"]).ok();
    user.run(ReloadCommand::CheckDisk).is_told("It has been reloaded");
    assert!(!user.news().contains("took away"), "{}", user.news());

    // The other window's save is still the last, so a stale copy is seen to take it away.
    user.run(Action::Close).desk.write(SHEET, noted("Dock", "First"));
    user.open(SHEET).is_told("took away the text of 2 cells");
}
