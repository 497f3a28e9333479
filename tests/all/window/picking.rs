//! Selecting scattered rows with Ctrl and a click.

use super::Window;
use egui::{Event, Modifiers};

const SHEET: &str = "a,b,c\n1,x,p\n2,y,q\n3,z,r\n4,w,s\n";

impl Window {
    #[track_caller]
    fn pick(&mut self, label: &str) -> &mut Self {
        self.node(label).click_modifiers(Modifiers::COMMAND);
        self.settle()
    }
}

#[test]
fn edits_touch_the_picked_rows_and_none_between() {
    let mut window = Window::of(SHEET);
    window.click("Row 2, b").pick("Row 4, b").keys("ctrl+D").holds("a,b,c/1,x,p/2,y,q/3,x,r/4,w,s");
    window.text("=").keys("ctrl+Enter").holds("a,b,c/1,=,p/2,y,q/3,=,r/4,w,s");
    window.keys("Delete").holds("a,b,c/1,,p/2,y,q/3,,r/4,w,s");
    window.keys("shift+Space Delete").holds("a,b,c/,,/2,y,q/,,/4,w,s");
    window.keys("ctrl+Delete").says("Deleted 2 rows.").holds("a,b,c/2,y,q/4,w,s");
    window.keys("ctrl+Delete").says("Deleted 1 row.");
}

#[test]
fn a_paste_goes_into_the_picked_rows_or_nowhere() {
    let mut window = Window::of(SHEET);
    window.click("Row 5, b").pick("Row 2, b").event(Event::Paste("A\tB\nC\tD".into()));
    window.holds("a,b,c/1,A,B/2,y,q/3,z,r/4,C,D").event(Event::Paste("=".into()));
    window.holds("a,b,c/1,=,B/2,y,q/3,z,r/4,=,D").event(Event::Paste("E\nF\nG".into()));
    window.says("The 3 rows copied do not fit the 2 rows selected.").holds("a,b,c/1,=,B/2,y,q/3,z,r/4,=,D");
}

#[test]
fn a_second_click_takes_a_row_out_and_moving_lets_go_of_the_rest() {
    let mut window = Window::of(SHEET);
    window.keys("ctrl+shift+Down").pick("Row 3, a").pick("Row 5, c").says("only in the columns already selected");
    window.keys("Delete").holds("a,b,c/,x,p/2,y,q/,z,r/,w,s");
    window.keys("Right Delete").holds("a,b,c/,,p/2,y,q/,z,r/,w,s");
    window.pick("Row 2, b").keys("ctrl+Delete").holds("a,b,c/2,y,q/,z,r/,w,s");
}

#[test]
fn pictures_picked_in_the_contact_sheet_can_be_grouped() {
    let mut window = Window::of("objectid,title\na,Front\nb,Other\nc,Back\n");
    window.command("Contact sheet").pick("Row 4, Back").command("Group").enter("Card");
    assert_eq!([3, 4, 5].map(|row| window.cell(row, "parentid")), ["card", "", "card"]);
}

#[test]
fn the_form_and_the_contact_sheet_change_nothing_that_they_do_not_show() {
    let mut window = Window::of(SHEET);
    window.command("Contact sheet").pick("Row 4,").keys("ctrl+D").holds("a,b,c/1,x,p/2,y,q/3,z,r/4,w,s");
    window.keys("ctrl+E").command("Delete rows").holds("a,b,c/1,x,p/2,y,q/4,w,s");
}

#[test]
fn undo_leaves_the_rows_picked() {
    Window::of(SHEET).pick("Row 4, a").keys("ctrl+D ctrl+Z Delete").holds("a,b,c/,x,p/2,y,q/,z,r/4,w,s");
}

#[test]
fn a_term_for_whole_rows_goes_to_the_subjects_and_never_joins_a_single_value() {
    let mut window = Window::with_profile(
        "version = 1\nfield = [{ name = 'a' }, { name = 'b', max = 5 }, { name = 'c', max = 5, mappings.dc = 'subject' }]",
        "a,b,c\n1,,x\n2,,y\n,,z\n",
    );
    window.pick("Row 4, a").command("Add or remove a term").says("takes one value").enter("3");
    window.keys("shift+Space").command("Add or remove a term").enter("new").holds("a,b,c/1,,x; new/2,,y/3,,z; new");
}

#[test]
fn a_parent_among_the_rows_to_group_is_named_at_once() {
    let mut window = Window::of("objectid,format\na,compound_object\nb,image/png\n");
    window.pick("Row 3, objectid").command("Group").says("Row 2, “a”, is a compound object");
}
