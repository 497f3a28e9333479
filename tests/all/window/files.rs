//! Opening, saving, closing, recovering, exporting, and profiles and vocabularies in the window.

use super::Window;
use crate::support::Desk;

const SMALL: &str = "objectid,title\na,Dock\nb,Mill\n";

#[test]
fn the_welcome_screen_opens_the_sample_and_remembers_it() {
    let mut window = Window::on(Desk::new(), None);
    window
        .click("Try the sample")
        .says("8 records")
        .says("Picture of capstone_poster_2024_ines_okafor.pdf")
        .keys("ctrl+W")
        .click("posters.csv")
        .says("8 records");
}

#[test]
fn closing_asks_and_saves_the_cell_still_being_typed() {
    let mut window = Window::of(SMALL);
    window
        .text("typed")
        .keys("ctrl+W")
        .says("Save your changes")
        .click("Cancel")
        .keys("ctrl+W")
        .click("Save")
        .says("Open a collection");
    assert_eq!(window.desk.read("s.csv"), SMALL.replace("a,", "typed,"));
}

#[test]
fn work_is_offered_back_after_a_crash_and_merged_with_a_changed_file() {
    let mut window = Window::of(SMALL);
    window.keys("Right").enter("Quay").desk.write("s.csv", SMALL.replace("Mill", "Sawmill"));
    window
        .restart(None)
        .says("Get back your unsaved work?")
        .click("Restore")
        .holds("objectid,title/a,Quay/b,Sawmill")
        .says("Unsaved changes");
}

#[test]
fn a_changed_file_is_reloaded_or_its_conflicts_are_asked_about() {
    let mut window = Window::of(SMALL);
    window.desk.write("s.csv", SMALL.replace("Mill", "Sawmill"));
    window
        .until(|window| window.shows("reloaded"))
        .keys("Right")
        .enter("Quay")
        .desk
        .write("s.csv", SMALL.replace("Dock", "Wharf!"));
    window
        .until(|window| window.shows("those changes are not here yet"))
        .settle()
        .click("Merge them…")
        .until(|window| window.shows("Mine: Quay"))
        .settle()
        .enter("meant for a cell")
        .click("The file's: Wharf!")
        .click("Merge")
        .holds("objectid,title/a,Wharf!/b,Mill");
}

#[test]
fn the_cursor_stays_on_its_record_and_field_when_the_file_changes() {
    let mut window = Window::of(SMALL);
    window.keys("Right").enter("Quay").desk.write("s.csv", "objectid,date,title\nz,1,New\na,2,Dock\nb,3,Mill\n");
    window.until(|window| window.shows("merged")).settle().enter("Kiln");
    window.holds("objectid,date,title/z,1,New/a,2,Quay/b,3,Kiln");
}

#[test]
fn a_failed_save_offers_another_place_and_an_earlier_version_comes_back() {
    let desk = Desk::new();
    desk.write("gone/s.csv", SMALL);
    let mut window = Window::on(desk, Some("gone/s.csv"));
    std::fs::remove_dir_all(window.enter("x").desk.path("gone")).unwrap();
    window.keys("ctrl+S").says("folder no longer exists").click("Save as…").path("t.csv").enter("y").keys("ctrl+S");
    assert_eq!(window.desk.read("t.csv"), "objectid,title\nx,Dock\ny,Mill\n");
    window.command("Earlier versions").keys("Enter").holds("objectid,title/x,Dock/b,Mill");
}

#[test]
fn an_old_encoding_is_shown_can_be_changed_and_offers_conversion() {
    let mut window = Window::of(b"a,b\ncaf\xE9,1\n");
    window.click("Windows-1252, comma").click("Encoding").click("Mac Roman").click("Open again").holds("a,b/cafÈ,1");
    window.keys("Right").enter("漢").keys("ctrl+S").says("cannot store").click("Convert and save");
    assert_eq!(window.desk.read("s.csv"), "a,b\ncafÈ,漢\n");
}

#[test]
fn a_workbook_is_saved_as_csv() {
    let desk = Desk::new();
    desk.write("s.csv", SMALL);
    desk.run(&["export", "s.csv", "--to", "xlsx", "--out", "b.xlsx"]).ok();
    let (before, mut window) = (desk.bytes("b.xlsx"), Window::on(desk, Some("b.xlsx")));
    window.enter("x").keys("ctrl+S").path("new.csv");
    assert!(window.desk.bytes("b.xlsx") == before && window.desk.read("new.csv") == SMALL.replace("a,", "x,"));
}

#[test]
fn a_lone_sheets_folder_of_objects_is_chosen_and_remembered() {
    let mut window = Window::of("objectid,filename\na,a.png\nb,https://example.org/b.png\nc,bad.png\nd,c.png\n");
    window.desk.copy(&crate::support::project("assets/icon.png"), "far/away/a.png");
    window.desk.write("far/away/bad.png", "\u{89}PNG");
    window.says("Where are the objects?").click("Choose the folder of objects…").path("far/away");
    let mut window = window.restart(Some("s.csv"));
    window
        .says("Picture of a.png")
        .keys("Down")
        .says("does not fetch it")
        .keys("Down")
        .says("This cannot be shown")
        .keys("Down")
        .says("File not found");
}

#[test]
fn an_export_is_previewed_with_what_it_leaves_out() {
    let mut window = Window::of(crate::exports::THESES);
    window.command("Switch profile").enter("Theses").keys("ctrl+shift+E").click("DPLA JSON-LD");
    assert!(!window.says("sourceResource").shows("@context"));
    window
        .says("Harbour University")
        .says("no mapping to DPLA JSON-LD: creator identifier")
        .says("Row 3 (D10000002) is left out")
        .click("Export…")
        .path("d.json")
        .keys("Enter");
    window.command("Save a report").keys("Enter").path("r.html");
    assert!(window.desk.read("d.json").contains("Wren, Ada") && window.desk.read("r.html").contains("Completeness"));
}

#[test]
fn the_export_dialog_says_what_a_receiver_would_miss_and_writes_an_archive() {
    let mut window = Window::of("title,creator,date\nQuay,Wren,2001\n");
    window.keys("ctrl+shift+E").says("no objectid column");
    assert!(!window.shows("Every record has"));
    window.click("DSpace Simple Archive").says("Every record has").click("Export…").path("home");
    assert!(window.desk.read("home/s-dspace-simple-archive/row-2/dublin_core.xml").contains(">Quay<"));
}

#[test]
fn a_vocabulary_is_imported_and_used_at_once() {
    let desk = Desk::new();
    desk.write("placard.toml", "version = 1\nfield = [{ name = 'topic', vocabulary = 'boats' }]");
    desk.write("v.ttl", crate::vocabularies::TURTLE);
    desk.write("s.csv", "topic\nSkiffs\n");
    Window::on(desk, Some("s.csv"))
        .click("Import it…")
        .click("Choose the file…")
        .path("v.ttl")
        .click("Use Rowing Boats")
        .holds("topic/Rowing Boats");
}

#[test]
fn a_far_smaller_vocabulary_is_confirmed_and_then_removed() {
    let desk = Desk::new();
    desk.write("v.ttl", crate::vocabularies::TURTLE);
    desk.write("s.csv", "topic\nSkiffs\n");
    let mut window = Window::on(desk, Some("s.csv"));
    window.command("Vocabularies and spelling").fill("Vocabulary name", "lcsh").click("Choose the file…").path("v.ttl");
    window.says("would take the place of the 463,2").click("Replace").says("Imported 1 heading");
    window.command("Vocabularies and spelling").click("Remove…").keys("Enter").says("comes with Placard is back");
}

#[test]
fn the_profile_is_edited_tried_saved_and_reloaded() {
    let mut window = Window::sample();
    window
        .go(2, "prototype_link")
        .command("Edit the profile")
        .fill("Try a value", "example.org")
        .says("should begin with https://");
    window
        .click("Obligation")
        .click("Required")
        .says("12 errors")
        .click("Add a field")
        .click("Move the field up")
        .click("Save the profile");
    let saved = window.desk.read("sample/placard.toml");
    assert!(
        saved.starts_with("# A collection's own profile.")
            && saved.contains("name = \"prototype_link\"\nobligation = \"required\""),
        "{saved}"
    );
    window.click("Close the profile editor").command("missing columns").cell(2, "field1");
    window.desk.write("sample/placard.toml", "version = 1\ntitle = 'Changed'");
    window
        .until(|window| window.shows("Profile: Changed"))
        .desk
        .write("sample/placard.toml", "version = 1\ntitel = 'x'");
    window.until(|window| window.shows("line 2")).says("Profile: Changed");
}

#[test]
fn a_large_sheet_follows_its_changed_profile_in_the_background() {
    let desk = Desk::new();
    desk.write("placard.toml", "version = 1\nfield = [{ name = 'year' }]");
    desk.write("s.csv", format!("year\n{}soon\n", "1951\n".repeat(3000)));
    let mut window = Window::on(desk, Some("s.csv"));
    window.desk.write("placard.toml", "version = 1\nfield = [{ name = 'year', syntax = 'date' }]");
    window.until(|window| window.shows("1 error")).enter("later").says("2 errors");
}

#[test]
fn a_written_profile_is_reviewed_before_it_is_kept_and_then_published() {
    let mut window = Window::of("Title\nDock\n");
    window.desk.write("page.md", crate::profiles::PAGES[0].1);
    window.command("Import a written").path("page.md").says("Review this draft");
    assert!(!window.desk.path("placard.toml").exists());
    window.click("Save the profile").command("Publish the profile").enter("as CSV").path("form.csv");
    assert_eq!(window.desk.read("form.csv"), "Title,Maker,Topic\n");
}

#[test]
fn the_review_of_a_pdf_shows_the_words_behind_a_field_and_a_poor_draft_says_so() {
    let mut window = Window::of("Title\nDock\n");
    window.desk.write("map.pdf", crate::documents::labelled_pdf());
    window.command("Import a written").path("map.pdf").says("Obligation: Required if known");

    let mut window = Window::of("Title\nDock\n");
    window.desk.write("codes.md", crate::documents::UNKNOWN_CODES);
    window.command("Import a written").path("codes.md").says("This draft may be far");
}

#[test]
fn a_folder_export_has_its_own_folder_and_asks_before_replacing() {
    let mut window = Window::of(crate::exports::THESES);
    window.command("Switch profile").enter("Theses");
    for is_again in [false, true] {
        window.keys("ctrl+shift+E").click("Qualified Dublin Core").click("Export…").path("home");
        assert_eq!(window.shows("Replace the earlier export?"), is_again);
    }
    assert!(window.desk.read("home/s-qualified-dublin-core/D10000001.xml").contains("Wren, Ada"));
}

#[test]
fn saving_takes_in_the_profile_being_edited() {
    let mut window = Window::sample();
    window.command("Edit the profile").click("Add a field").says("Unsaved changes").keys("ctrl+S");
    assert!(window.desk.read("sample/placard.toml").contains("field1") && !window.shows("Unsaved changes"));
}

#[test]
fn a_save_that_a_stale_copy_replaces_comes_back_with_one_click() {
    let mut window = Window::of(SMALL);
    window.keys("Right").enter("Quay").keys("ctrl+S").desk.write("s.csv", SMALL);
    window.until(|window| window.shows("took away “Quay” from title")).settle().click("See what changed…");
    window.says("Now as it was earlier: “Dock”").click("Cancel").click("Bring it back");
    window.holds("objectid,title/a,Quay/b,Mill").says("Unsaved changes");
}

#[test]
fn a_rename_that_new_records_need_is_shown_first() {
    let mut window = Window::of(crate::exports::THESES);
    window.desk.write("objects/wren.pdf", "%PDF-1.4");
    window.command("Switch profile").enter("Theses").command("unused files").click("Add 1 record");
    assert!(window.says("wren.pdf  →  D10000004.pdf").desk.path("objects/wren.pdf").exists());
    window.click("Rename and save");
    assert!(window.desk.path("objects/D10000004.pdf").exists() && window.desk.read("s.csv").contains("D10000004"));
}

#[test]
fn typing_after_adding_a_field_names_the_field() {
    let mut window = Window::with_profile("version = 1\nfield = [{ name = 'objectid' }, { name = 'title' }]", SMALL);
    window.command("Edit the profile").click("Add a field").text("maker").click("Save the profile");
    assert!(window.desk.read("placard.toml").contains("maker"));
    window.holds("objectid,title/a,Dock/b,Mill");
}

#[test]
fn no_key_reaches_the_sheet_until_the_user_goes_back_to_it() {
    for view in ["Grid", "Record form"] {
        let mut window = Window::of(SMALL);
        window.enter("x").command(view).command("Edit the profile");
        for button in ["Add a field", "Remove the field", "The whole profile"] {
            window.click(button).keys("Enter").enter("stray").keys("Delete ctrl+D ctrl+Z ctrl+Delete ctrl+Enter");
            window.event(egui::Event::Paste("stray".into())).holds("objectid,title/x,Dock/b,Mill");
        }
        window.keys("Escape").enter("y");
        assert!(window.cell(3, "objectid").ends_with('y'), "{view}");
    }
}

#[test]
fn no_key_changes_the_sheet_from_the_search_box_or_from_behind_the_object() {
    let mut window = Window::of(SMALL);
    window.keys("Down ctrl+F ctrl+D ctrl+Enter ctrl+shift+D Escape F11").text("x");
    window.keys("Delete ctrl+D ctrl+Delete ctrl+Enter Escape").holds("objectid,title/a,Dock/b,Mill");
}

#[test]
fn a_profile_being_edited_is_offered_back_after_a_crash() {
    let mut window = Window::of(SMALL);
    window.command("Edit the profile").click("Add a field").text("maker");
    window
        .restart(None)
        .says("changes to the profile")
        .click("Restore")
        .click("Save the profile")
        .says("Saved the profile");
}
