//! Search, facets, sorting, tidying, compound objects and the other views.

use super::Window;
use placard::document::Direction;
use placard::editor::features::{Action, Needs};

const TOWNS: &str = "id,topic,when\nitem 10,Lumber Camps; Café,July 1997\nitem 2,Lumber camps,1997-03\nitem 1,Lumber camps; Stalliings,\nitem 3,Stallings,1899\n";

#[test]
fn search_ignores_case_and_accents_and_an_edited_row_stays() {
    let mut window = Window::of(TOWNS);
    window
        .keys("ctrl+F")
        .enter("CAFE")
        .lists(&[2])
        .keys("Right")
        .enter("Gone")
        .lists(&[2])
        .click("Show all")
        .lists(&[2, 3, 4, 5]);
    window.click("Which field to search").click("when").keys("ctrl+F").enter("3").lists(&[3]);
}

#[test]
fn facets_split_values_and_count_blanks() {
    let mut window = Window::of(TOWNS);
    window
        .keys("Right")
        .command("Browse by this")
        .click("Lumber camps 2")
        .lists(&[3, 4])
        .click("Café 1")
        .lists(&[2, 3, 4]);
    window.keys("Right").command("Browse by this").click("(blank) 1").lists(&[4]);
    Window::sample().click("Has errors").lists(&[3, 4, 6, 7, 8]);
}

#[test]
fn sorting_is_natural_and_leaves_the_file_until_asked() {
    let mut window = Window::of(TOWNS);
    window.command("Sort ascending").lists(&[4, 3, 5, 2]).keys("End").command("Sort descending").lists(&[2, 3, 5, 4]);
    window
        .keys("Left")
        .command("Sort ascending")
        .keys("Left")
        .command("Then sort ascending")
        .lists(&[4, 3, 2, 5])
        .says("Saved")
        .command("Put the file in this order");
    assert_eq!([2, 3, 4].map(|row| window.cell(row, "id")), ["item 1", "item 2", "item 10"]);
}

#[test]
fn near_duplicates_are_merged_and_terms_renamed_added_and_removed() {
    let mut window = Window::of(TOWNS);
    let topics = |window: &Window| [2, 3, 4, 5].map(|row| window.cell(row, "topic")).join("/");
    window
        .keys("Right")
        .command("Merge similar")
        .click("Merge Lumber camps")
        .click("Stallings  (1)")
        .click("Merge 2 groups");
    assert_eq!(topics(&window), "Lumber camps; Café/Lumber camps/Lumber camps; Stallings/Stallings");
    window
        .command("Rename a term")
        .enter("lumber")
        .enter("Camps")
        .keys("shift+Down")
        .command("Add or remove")
        .enter("New");
    window.command("Add or remove").text("Camps").click("Remove from 2 rows");
    assert_eq!(topics(&window), "Café; New/New/Camps; Stallings/Stallings");
}

#[test]
fn every_group_is_merged_with_a_typed_value_and_without_a_dropped_member() {
    let mut window = Window::of("id,v\n1,Camps\n2,Camps\n3,camps\n4,CAMPS\n5,Mill\n6,Mill\n7,mill\n");
    window.keys("Right").command("Merge similar").click("Select all").click("Leave out CAMPS");
    window.fill("New value for Mill", "s").click("Merge 2 groups");
    window.holds("id,v/1,Camps/2,Camps/3,Camps/4,CAMPS/5,Mills/6,Mills/7,Mills");
}

#[test]
fn a_facet_is_found_and_renamed_in_place() {
    let mut window = Window::of(TOWNS);
    window.keys("Right").command("Browse by this").fill("Find a value", "cafe");
    assert!(!window.shows("Lumber camps 2"));
    window.node("Café 1").focus();
    window.settle().keys("F2").text("Bar").keys("Escape");
    assert_eq!(window.cell(2, "topic"), "Lumber Camps; Café");
    window.node("Café 1").focus();
    window.settle().keys("F2").enter("Diner");
    assert_eq!(window.cell(2, "topic"), "Lumber Camps; Diner");
}

#[test]
fn a_transform_asks_about_dates_and_lists_what_it_leaves() {
    let mut window = Window::of("id,when\na,3/4/21\nb,soon\n");
    window.keys("Right").command("Transform col").click("Rewrite dates").click("1900s").click("The day");
    window.click("1 cell left alone").says("Cannot be read as one date").click("Change 1 cell");
    window.holds("id,when/a,1921-04-03/b,soon").keys("ctrl+Z").holds("id,when/a,3/4/21/b,soon");
}

#[test]
fn rows_are_grouped_folded_and_follow_their_parents_new_name() {
    let mut window =
        Window::of("objectid,title,format,date\na,A,image/png,1920\nb,B,image/png,1920\nc,C,image/png,1921\n");
    window.keys("shift+Down").command("Group into").enter("Album").enter("box");
    window.holds("objectid,title,format,date,parentid/box,Album,compound_object,1920,/a,A,image/png,1920,box/b,B,image/png,1920,box/c,C,image/png,1921,");
    window.says("Part: A").click("Hide 2 parts").lists(&[2, 5]).keys("ctrl+Backslash").lists(&[2, 3, 4, 5]);
}

#[test]
fn the_contact_sheet_and_the_overview_lead_to_records() {
    let mut window = Window::sample();
    window
        .command("Thumbnails in")
        .click("Contact sheet")
        .click("Row 4, Slack Water")
        .click("Grid")
        .text("x")
        .keys("Enter");
    assert_eq!(window.cell(4, "objectid"), "x");
    window.click("Completeness").click("format: 2 to check").lists(&[3, 6]);
}

#[test]
fn theme_size_and_layout_are_remembered() {
    let mut window = Window::of(TOWNS);
    window
        .command("Theme: dark")
        .keys("ctrl+Equals ctrl+B End")
        .command("Hide columns")
        .keys("F1")
        .says("Next problem")
        .keys("Escape");
    let window = window.restart(Some("s.csv"));
    assert!(window.harness.ctx.theme() == egui::Theme::Dark && window.harness.ctx.zoom_factor() > 1.05);
    assert!(window.shows("Row 2, topic") && !window.shows("Row 2, when") && !window.shows("Has errors"));
}

#[test]
fn the_panels_can_be_reached_and_left_by_keyboard() {
    let mut window = Window::sample();
    window.keys("F6 F6 F6 Tab Enter").lists(&[3, 4, 6, 7, 8]).keys("Escape").enter("x");
    assert_eq!(window.cell(3, "objectid"), "x");
}

#[test]
fn every_command_in_the_palette_opens_and_cancels_cleanly() {
    let mut window = Window::of("objectid,title,filename\na,A,\nb,B,\n");
    let leaves_the_sheet = [Action::Close, Action::NewProfile, Action::InferProfile];
    for action in
        Action::ALL.iter().filter(|action| action.needs() != Needs::Nothing && !leaves_the_sheet.contains(action))
    {
        window.command(action.label().trim_end_matches('…')).keys("Escape");
    }
    while window.document().next(Direction::Undo).is_some() {
        window.keys("ctrl+Z");
    }
    window.holds("objectid,title,filename/a,A,/b,B,");
}

#[test]
fn families_move_whole_and_are_not_mixed_by_a_slip() {
    let mut window = Window::of("objectid,parentid\na,\na1,a\na2,a\nb,\nb1,b\n");
    window.enter("b").holds("objectid,parentid/b,/a1,a/a2,a/b,/b1,b").go(2, "objectid").enter("a").go(2, "objectid");
    window.keys("ctrl+Backslash alt+shift+Down").holds("objectid,parentid/b,/b1,b/a,/a1,a/a2,a");
    window.keys("alt+shift+Up").holds("objectid,parentid/a,/a1,a/a2,a/b,/b1,b");
    window.go(3, "objectid").keys("alt+shift+Down alt+shift+Down").holds("objectid,parentid/a,/a2,a/a1,a/b,/b1,b");
    window.go(2, "objectid").keys("ctrl+Delete").says("leaves 2 parts without a parent");
}

#[test]
fn a_tooltip_does_not_stay_over_a_dialog() {
    let mut window = Window::of("a,b\n1,2\n");
    window.node("b: optional").hover();
    window.until(|window| window.shows("Right-click to sort"));
    assert!(!window.keys("ctrl+G").shows("Right-click to sort"));
}
