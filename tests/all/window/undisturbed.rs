//! Nothing that the user did not ask for takes the keyboard, ends a draft, or moves what they are about to click.

use super::Window;
use crate::support::Desk;
use egui::{Event, Key, Modifiers};

const NOTES: &str = "objectid,filename,title,description\na,a.jpg,One,First words\nb,b.jpg,Two,Second words\n";

impl Window {
    fn on_notes() -> Self {
        let desk = Desk::new();
        desk.write("s.csv", NOTES);
        desk.write("objects/a.jpg", "a");
        Self::on(desk, Some("s.csv"))
    }

    /// Long enough for the watcher to see a change, and for the editor to believe it.
    fn wait_for_the_watcher(&mut self) -> &mut Self {
        for _ in 0..20 {
            std::thread::sleep(std::time::Duration::from_millis(100));
            self.harness.step();
        }
        self.settle()
    }
}

#[test]
fn a_cell_opened_with_f2_keeps_its_text_when_the_disk_changes() {
    let changes: [fn(&Desk); 2] =
        [|desk| _ = desk.write("objects/new.jpg", "new"), |desk| _ = desk.write("s.csv", NOTES.replace("Two", "Deux"))];
    for change in changes {
        let mut window = Window::on_notes();
        change(&window.keys("End F2").desk);
        window.wait_for_the_watcher().enter(", more");
        assert_eq!(window.cell(2, "description"), "First words, more");
    }
}

#[test]
fn the_caret_stays_where_it_was_put_in_the_form() {
    let mut window = Window::on_notes();
    window.keys("End ctrl+E Home").desk.write("s.csv", NOTES.replace("Two", "Deux"));
    window.wait_for_the_watcher().text("My ").keys("Tab");
    assert_eq!(window.cell(2, "description"), "My First words");
    window.until(|window| window.cell(3, "title") == "Deux");
}

#[test]
fn a_click_reaches_its_field_though_the_commit_adds_a_column() {
    let mut window = Window::of("subject,subject,title,note\nfirst,second,One,\n");
    window.keys("ctrl+E").text("third").click("Row 2, note").text("NOTE").keys("Tab");
    window.holds("subject,subject,subject,title,note/first,second,third,One,NOTE");
}

#[test]
fn a_facet_outlasts_the_column_that_the_commit_takes_away() {
    for button in ["Stop browsing by", "(blank)"] {
        let mut window = Window::of("objectid,title\na,One,stray\nb,Two\n");
        window.keys("End").command("Browse by this column").keys("F2 ctrl+A Backspace");
        window.click(button).holds("objectid,title/a,One/b,Two").lists(&[2, 3]);
    }
}

#[test]
fn pasting_a_blank_over_a_stray_cell_adds_nothing() {
    let mut window = Window::of("objectid,title\na,One,stray\nb,Two\n");
    window.keys("End").event(Event::Paste("\n".into())).holds("objectid,title/a,One/b,Two");
    assert!(!window.shows("Added"));
}

#[test]
fn news_of_the_file_does_not_move_the_records() {
    let mut window = Window::on_notes();
    let before = window.node("Row 3, title").rect();
    window.desk.write("s.csv", NOTES.replace("One", "Un"));
    window.until(|window| window.shows("It has been reloaded")).settle();
    assert_eq!(window.node("Row 3, title").rect(), before);
}

#[test]
fn a_record_added_above_the_screen_does_not_move_those_on_it() {
    let records: String = (0..200).map(|number| format!("r{number},Title {number}\n")).collect();
    let mut window = Window::of(format!("objectid,title\n{records}"));
    let before = window.go(100, "title").keys("ArrowUp ArrowUp").node("title: Title 95").rect();
    window.desk.write("s.csv", format!("objectid,title\nnew,New\n{records}"));
    window.until(|window| window.cell(2, "title") == "New").settle();
    assert_eq!(window.node("title: Title 95").rect(), before);
}

#[test]
fn a_conflict_waits_to_be_asked_for() {
    let mut window = Window::on_notes();
    window.keys("End").enter("Mine").desk.write("s.csv", NOTES.replace("First words", "Theirs"));
    window.until(|window| window.shows("those changes are not here yet")).enter("Next");
    assert_eq!(window.cell(3, "description"), "Next");
}

#[test]
fn a_save_that_fails_does_not_swallow_what_was_typed_ahead() {
    let mut window = Window::on_notes();
    window.keys("End").enter("Mine").desk.set_read_only("s.csv", true);
    let key = |key, modifiers| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let ahead = [key(Key::S, Modifiers::COMMAND), Event::Text("Next".into()), key(Key::Enter, Modifiers::NONE)];
    window.harness.input_mut().events.extend(ahead);
    window.settle().settle().says("The sheet was not saved");
    assert_eq!(window.cell(3, "description"), "Next");
}

#[test]
fn the_dialog_of_a_failed_save_gives_way_to_typing() {
    let mut window = Window::on_notes();
    window.keys("End").enter("Mine").desk.set_read_only("s.csv", true);
    window.keys("ctrl+S").says("Cancel").enter("Next").desk.set_read_only("s.csv", false);
    assert_eq!(window.cell(3, "description"), "Next");

    window.keys("F6 Enter");
    assert!(window.desk.read("s.csv").contains("Next") && !window.shows("The sheet was not saved"));
}

#[test]
fn saving_leaves_the_caret_where_it_was_in_the_form() {
    let mut window = Window::on_notes();
    window.keys("End ctrl+E Home ctrl+S").text("My ").keys("Tab");
    assert_eq!(window.cell(2, "description"), "My First words");
}
