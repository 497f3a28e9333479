//! Files and the sheet that names them agree, whatever happens around a rename.

use super::{AT_ONCE, SHEET, User};
use crate::support::{Desk, files_in};
use placard::editor::Prompt;
use placard::editor::features::Action;
use placard::editor::features::files::renaming::RenameAndSave;
use placard::editor::features::objects::adding::AddCommand;
use placard::edits::objects;

const START: &str = "objectid,filename,title\na,old.jpg,Dock\nb,other.jpg,Mill\n";

impl User {
    /// Renames a record's file, as the dialog does once it has shown the names.
    pub fn rename(&mut self, row: usize, name: &str) -> &mut Self {
        let edit = objects::rename_object(self.document(), &self.document().sheet().rows()[row - 1], name).unwrap();
        self.run(RenameAndSave::new(self.document(), edit, String::new()))
    }

    #[track_caller]
    fn has_files(&mut self, expected: &[&str]) -> &mut Self {
        let files = files_in(&self.desk.path("objects"), "");
        assert_eq!(files.iter().map(|path| path.file_name().unwrap()).collect::<Vec<_>>(), expected);
        self
    }
}

fn with_photographs() -> User {
    let desk = Desk::new();
    desk.write(SHEET, START);
    desk.write("objects/old.jpg", "dock");
    desk.write("objects/other.jpg", "mill");
    User::at(desk, SHEET, AT_ONCE)
}

fn adding_a_thesis() -> User {
    let desk = Desk::new();
    desk.write("placard.toml", "version = 1\nextends = 'etd'");
    desk.write(SHEET, "document identifier,document title\n");
    let thesis = desk.write("objects/wren.pdf", "%PDF-1.4");
    let mut user = User::at(desk, SHEET, AT_ONCE);
    user.run(AddCommand::RecordsFor(vec![thesis]));
    user
}

#[test]
fn records_that_need_a_rename_are_not_added_until_it_has_been_seen() {
    let mut user = adding_a_thesis();
    assert!(matches!(user.prompt(), Some(Prompt::Renames { renames, .. }) if renames[0].to.ends_with("D10000001.pdf")));
    user.has_files(&["wren.pdf"]).cancel().has_files(&["wren.pdf"]).holds("document identifier,document title\n");
}

#[test]
fn a_rename_is_saved_with_its_record_and_its_old_name_is_on_record() {
    let mut user = adding_a_thesis();
    user.confirm_renames().enter(2, "document title", "Unsaved").discard().has_files(&["D10000001.pdf"]);
    assert_eq!(user.desk.read(SHEET), "document identifier,document title\nD10000001,\n");
    let log = &files_in(&user.desk.path("home/renames/1"), "json")[0];
    assert!(std::fs::read_to_string(log).unwrap().contains("wren.pdf"));
}

#[test]
fn a_file_that_has_lost_its_record_is_not_given_to_the_next() {
    let mut user = adding_a_thesis();
    user.confirm_renames().run(Action::DeleteRows).run(Action::AddRecord);
    user.run(AddCommand::RecordsFor(vec![user.desk.path("objects/D10000001.pdf")]));
    user.holds("document identifier,document title\nD10000002,\nD10000001,\n").has_files(&["D10000001.pdf"]);
}

#[test]
fn undo_and_redo_of_a_rename_are_shown_first_and_saved() {
    let mut user = with_photographs();
    user.rename(2, "new.jpg").run(Action::Undo).cancel().has_files(&["new.jpg", "other.jpg"]);
    user.run(Action::Undo).confirm_renames().has_files(&["old.jpg", "other.jpg"]);
    assert_eq!(user.desk.read(SHEET), START);
    user.run(Action::Redo).confirm_renames().has_files(&["new.jpg", "other.jpg"]);
    assert_eq!(user.desk.read(SHEET), START.replace("old", "new"));
}

#[test]
fn nothing_is_renamed_where_the_sheet_cannot_be_saved() {
    let mut user = with_photographs();
    user.desk.set_read_only(SHEET, true);
    user.rename(2, "new.jpg").is_told("read-only").cancel().has_files(&["old.jpg", "other.jpg"]).holds(START);

    user.desk.set_read_only(SHEET, false);
    user.desk.write(SHEET, START.replace("Mill", "Kiln"));
    user.rename(2, "new.jpg").is_told("Nothing was renamed").has_files(&["old.jpg", "other.jpg"]).holds(START);
}

#[test]
fn a_kill_between_the_rename_and_the_save_gives_the_old_name_back() {
    for (is_saved, name) in [(false, "old.jpg"), (true, "new.jpg")] {
        let mut user = with_photographs();
        user.rename(2, "new.jpg");
        let mut user = user.crash(|desk| {
            let log = &files_in(&desk.path("home/renames/1"), "json")[0];
            std::fs::rename(log, log.with_extension("intent")).unwrap();
            if !is_saved {
                desk.write(SHEET, START);
            }
        });
        user.has_files(&[name, "other.jpg"]).holds(&START.replace("old.jpg", name));
    }
}

#[test]
fn a_copy_from_before_a_rename_is_led_to_the_new_name() {
    let (mut user, renamed) = (with_photographs(), START.replace("old", "new"));
    user.rename(2, "new.jpg").outside(START).holds(&renamed).is_told("given their new names in 1 cell");
    user.discard().open(SHEET).press("Use the new names").holds(&renamed);
}

#[test]
fn an_earlier_version_from_before_a_rename_is_led_to_the_new_name() {
    let mut user = with_photographs();
    user.enter(3, "title", "Kiln").rename(2, "new.jpg").run(Action::Versions);
    let Some(Prompt::List(versions)) = user.prompt() else { panic!("no version was kept") };
    user.answer(versions.items[0].command.clone()).holds(&START.replace("old", "new"));
}
