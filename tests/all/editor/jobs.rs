//! What becomes of background work when the user moves on, closes the sheet or quits.

use super::{AT_ONCE, SHEET, User};
use crate::support::{Desk, files_in, until};
use placard::document::SheetPosition;
use placard::editor::features::browse::{self, BrowseCommand};
use placard::editor::features::clipboard::ClipboardCommand;
use placard::editor::features::exporting::ExportCommand;
use placard::editor::features::files::renaming::RenameAndSave;
use placard::editor::features::objects::adding::{AddCommand, Vacancy};
use placard::editor::features::opening::OpenCommand;
use placard::editor::features::profiles::choosing::ProfileCommand;
use placard::editor::features::sheet::columns::ColumnCommand;
use placard::editor::features::sheet::navigation::{Motion, SelectCommand};
use placard::editor::features::sheet::typing::TypingCommand;
use placard::editor::features::{Action, advice, problem_list};
use placard::editor::storage::Timing;
use placard::editor::{Command, Effect, Hands};
use placard::edits::objects;
use placard::export::report;
use std::time::Duration;

const START: &str = "objectid,filename,title,note\na,a.png,Dock,\nb,,Mill,\nc,,Pier,\n";
/// Enough for counts and rechecks to be jobs.
const MANY: usize = 2500;

fn with_an_object() -> User {
    let desk = Desk::new();
    desk.write(SHEET, START);
    desk.write("objects/a.png", "a");
    desk.write("new/one.png", "one");
    desk.write("new/two.png", "two");
    User::at(desk, SHEET, AT_ONCE)
}

/// Each title has a stray space, and the subjects are in two columns.
fn with_many_records() -> User {
    let records: String = (0..MANY).map(|nth| format!("r{nth},Title {nth} ,boats,nets,\n")).collect();
    User::of(&format!("objectid,title,subject,subject,note\n{records}"))
}

impl User {
    fn start_adding(&mut self) -> &mut Self {
        self.editor.run(AddCommand::Copy(vec![self.desk.path("new")]));
        self
    }

    fn has_quit(&mut self) -> bool {
        self.editor.take_effects().contains(&Effect::Quit)
    }

    fn current_cell(&self) -> (usize, &str) {
        (self.work().index().unwrap() + 1, &self.work().names[self.work().column()])
    }
}

#[test]
fn new_records_get_the_cursor_only_if_the_user_is_still_waiting() {
    assert_eq!(with_an_object().start_adding().settle().current_cell().0, 5);

    let mut user = with_an_object();
    user.start_adding().editor.run(SelectCommand::Extend(Motion::Lines(1)));
    user.settle().is_told("Added 2 records");
    assert_eq!((user.current_cell(), user.work().selected_block().rows), ((2, "objectid"), vec![1, 2]));
    assert_eq!(user.press("Go to the first").current_cell().0, 5);
}

#[test]
fn a_result_waits_for_the_hands_to_rest() {
    for hands in [Hands { are_pointing: true, ..Hands::default() }, Hands { are_typing: true, ..Hands::default() }] {
        let mut user = with_an_object();
        user.editor.set_hands(hands);
        user.start_adding().settle().holds(START).editor.set_hands(Hands::default());
        assert!(user.settle().text().contains("two.png"));
    }
}

#[test]
fn a_record_that_arrives_inside_the_selection_does_not_join_it() {
    let mut user = User::at(with_an_object().desk, SHEET, Timing { watch: Some(Duration::from_millis(2)), ..AT_ONCE });
    user.run(SelectCommand::Extend(Motion::Lines(1))).desk.write(SHEET, START.replace("b,,", "x,,Kiln,\nb,,"));
    until("the reload", || user.settle().text().contains("Kiln"));
    assert_eq!(user.work().selected_block().rows, [1, 3]);
}

#[test]
fn quitting_takes_back_a_copy_that_is_under_way() {
    let mut user = with_an_object();
    assert!(user.start_adding().run(Action::Quit).has_quit());
    assert_eq!(files_in(&user.desk.path("objects"), ""), [user.desk.path("objects/a.png")]);
    assert_eq!(std::fs::read_dir(user.desk.path("objects")).unwrap().count(), 1);
}

#[test]
fn saving_and_quitting_take_in_a_copy_that_was_waiting_for_a_pause() {
    let waiting = || {
        let mut user = with_an_object();
        user.editor.set_hands(Hands { are_typing: true, ..Hands::default() });
        user.start_adding().type_in(2, "note", "Typed").holds(START);
        user
    };
    let saved = waiting().run(Action::Save).desk.read(SHEET);
    assert!(saved.contains("Typed") && saved.contains("two.png"));

    let mut user = waiting();
    user.run(TypingCommand::Cancel).run(Action::Quit).is_told("Save your changes");
    assert!(!user.has_quit() && user.text().contains("two.png"));
}

#[test]
fn a_reload_that_would_take_away_the_current_cell_waits_to_be_asked_for() {
    let without_the_column = "objectid,filename,maker,title,remarks\na,a.png,,Dock,\nb,,,Mill,\nc,,,Pier,\n";
    for changed in [&START.replace("b,,Mill,\n", ""), without_the_column] {
        let mut user =
            User::at(with_an_object().desk, SHEET, Timing { watch: Some(Duration::from_millis(2)), ..AT_ONCE });
        user.go_to(SheetPosition { row: Some(2), column: Some(3) }).desk.write(SHEET, changed);
        until("the alert", || user.settle().news().contains("no longer has the cell that you are on"));
        user.holds(START).press("Load the changes").holds(changed);
    }
}

#[test]
fn a_file_is_not_said_to_be_attached_to_a_record_that_names_another_by_then() {
    let mut user = with_an_object();
    let to = Vacancy { id: user.document().sheet().rows()[2].id, named: None };
    user.editor.set_hands(Hands { are_typing: true, ..Hands::default() });
    user.run(AddCommand::Attach { to, source: user.desk.path("new/one.png") }).enter(3, "filename", "a.png");
    user.editor.set_hands(Hands::default());
    user.settle().is_told("Row 3 names another file").holds(&START.replace("b,,", "b,a.png,"));
}

#[test]
fn quitting_waits_for_an_export_and_stays_to_tell_of_its_failure() {
    for (path, succeeds) in [("report.json", true), ("objects/a.png/report.json", false)] {
        let mut user = with_an_object();
        user.editor.run(ExportCommand::Report { format: report::Format::Json, path: user.desk.path(path) });
        user.editor.run(Action::Quit);
        assert!(!user.has_quit());

        assert_eq!(user.settle().has_quit(), succeeds);
        assert_eq!(user.desk.path(path).exists(), succeeds);
        assert_eq!(user.editor.notifications().is_empty(), succeeds);
    }
}

#[test]
fn a_second_addition_follows_the_first() {
    let mut user = with_an_object();
    let third = user.desk.write("more/three.png", "three");
    user.start_adding().run(AddCommand::Copy(vec![third]));
    let files: Vec<String> = user.text().lines().skip(4).map(|row| row.split(',').nth(1).unwrap().into()).collect();
    assert_eq!(files, ["one.png", "two.png", "three.png"]);
}

#[test]
fn opening_clears_what_a_killed_placard_left() {
    let desk = with_an_object().desk;
    let leftovers = [".placard-AbCd12.tmp", "objects/.placard-EfGh34.tmp"].map(|name| desk.write(name, "half"));
    let long_ago = std::time::SystemTime::now() - Duration::from_secs(7 * 24 * 3600);
    for leftover in &leftovers {
        std::fs::File::options().write(true).open(leftover).unwrap().set_modified(long_ago).unwrap();
    }
    let _user = User::at(desk, SHEET, AT_ONCE);
    assert!(leftovers.iter().all(|leftover| !leftover.exists()));
}

#[test]
fn a_large_sheet_is_counted_in_the_background() {
    let mut user = with_many_records();
    let has_fix_all = |user: &User| {
        let mut choices = advice::about(&user.editor, 1).into_iter().flat_map(|advice| advice.choices);
        choices.any(|choice| choice.label == "Fix all 2,500")
    };
    user.editor.run(SelectCommand::Move(Motion::Slots(1)));
    assert!(!has_fix_all(&user) && !user.editor.is_held());
    assert!(has_fix_all(user.settle()));

    let commonest = |user: &User| browse::counts(&user.editor).unwrap().fields[0].facets[0].records;
    user.run(BrowseCommand::By(user.work().column_id(2))).run(Action::Problems).editor.run(Action::DeleteRows);
    assert_eq!(commonest(&user), MANY);
    assert_eq!(commonest(user.settle()), MANY - 1);
    assert_eq!(problem_list::listing(&user.editor).unwrap().document.tally().records, MANY - 1);
}

#[test]
fn a_large_sheet_changes_its_columns_and_its_profile_in_the_background() {
    let commands: [Command; 4] = [
        ColumnCommand::Add("maker".into()).into(),
        ColumnCommand::Shift(1).into(),
        ProfileCommand::Use(Some("dublin-core".into())).into(),
        Action::Undo.into(),
    ];
    let mut user = with_many_records();
    for command in commands {
        let revision = user.document().revision();
        user.editor.run(command);
        assert!(user.editor.is_held() && user.document().revision() == revision);
        assert!(user.settle().document().revision() > revision);
    }
    assert_eq!(user.work().names[..3], ["objectid", "maker", "title"]);
    assert_eq!(user.document().schema().profile().name, "dublin-core");
}

#[test]
fn a_click_waits_for_a_commit_that_adds_a_column_to_a_large_sheet() {
    let mut user = with_many_records();
    let note = user.work().address_of(SheetPosition { row: Some(1), column: Some(4) });
    user.go_to(SheetPosition::column(2)).run(Action::Form).write("ropes");
    user.editor.run(SelectCommand::Cell(note));
    assert!(user.editor.is_held());
    assert_eq!(user.settle().current_cell(), (2, "note"));
    assert_eq!(user.text().lines().nth(1), Some("r0,Title 0 ,boats,nets,ropes,"));
}

#[test]
fn a_recheck_that_nobody_asked_for_neither_holds_a_large_sheet_nor_loses_an_edit() {
    let desk = with_many_records().desk;
    let mut user = User::at(desk, SHEET, Timing { watch: Some(Duration::from_millis(2)), ..AT_ONCE });
    user.desk.write("placard.toml", "version = 1\nname = \"own\"\ntitle = \"Own\"\n");
    until("the recheck", || {
        user.editor.poll();
        user.editor.tasks().any(|task| task.job.name == "Checking the sheet again")
    });
    assert!(!user.editor.is_held());

    user.editor.run(ClipboardCommand::Paste("changed".into()));
    assert_eq!(user.settle().document().schema().profile().name, "own");
    assert!(user.text().contains("changed,Title 0"));
}

#[test]
fn the_failure_of_one_addition_is_not_swept_away_by_the_next() {
    let mut user = with_an_object();
    user.editor.run(AddCommand::Copy(vec![user.desk.path("nowhere.png")]));
    user.start_adding().settle().is_told("The objects were not added").is_told("Added 2 records");
}

#[test]
fn a_reload_closes_a_dialog_that_holds_positions() {
    let mut user = User::of("objectid,title\na,Dock \nb,Mill \n");
    user.enter(2, "objectid", "x")
        .run(Action::FixSafe)
        .desk
        .write(SHEET, "objectid,title\nnew,Kiln\na,Dock \nb,Mill \n");
    user.desk.set_read_only(SHEET, true);
    user.run(OpenCommand::CloseRequested).press("Save").is_told("The sheet was not saved").cancel();
    assert!(user.text().contains("Kiln") && user.prompt().is_none());
}

#[test]
fn a_rename_that_waited_is_not_made_on_a_sheet_that_has_moved_on() {
    let mut user = with_an_object();
    let edit = objects::rename_object(user.document(), &user.document().sheet().rows()[1], "dock.png").unwrap();
    let rename = RenameAndSave::new(user.document(), edit, String::new());
    user.run(Action::InsertAbove).run(rename).is_told("The sheet has changed since this was shown");
    assert!(user.desk.path("objects/a.png").exists() && user.desk.read(SHEET) == START);
}
