//! The list of problems and its buttons.

use super::Window;
use egui_kittest::kittest::Queryable;

const PROFILE: &str = "version = 1\nfield = [
    { name = 'title', obligation = 'required' },
    { name = 'language', vocabulary = 'iso-639-2' },
]";

fn problems_of(rows: &str) -> Window {
    let mut window = Window::with_profile(PROFILE, &format!("title,language\n{rows}"));
    window.keys("ctrl+M");
    window
}

#[test]
fn an_entry_is_fixed_in_one_step() {
    let mut window = problems_of("A ,eng\nB,spa \nC ,eng\n");
    window.says("Ready to publish, with 3 warnings").click("Fix all 3").holds("title,language/A,eng/B,spa/C,eng");
    window.says("Ready to publish.").keys("ctrl+Z").holds("title,language/A ,eng/B,spa /C ,eng");
}

#[test]
fn one_guess_is_taken_at_once_and_several_are_shown_first() {
    problems_of("A,English\nB,English\n").click("Use eng").holds("title,language/A,eng/B,eng");

    let mut window = problems_of("A,English\nB,Spanish\n");
    window.says("Not ready to publish: 2 errors").click("Review 2…").holds("title,language/A,English/B,Spanish");
    window.click("Change 2 cells").holds("title,language/A,eng/B,spa").keys("ctrl+Z");
    window.click("language: Not in the list (2)").click("Use spa").holds("title,language/A,English/B,spa");
}

#[test]
fn rows_behind_a_filter_are_shown_before_they_change() {
    let mut window = problems_of("Quay ,eng\nB ,eng\n");
    window.keys("ctrl+F").enter("quay").click("Fix all 2").says("the filter hides");
    window.click("Change 2 cells").holds("title,language/Quay,eng/B,eng");
}

#[test]
fn an_entry_with_no_fix_leads_to_its_cell() {
    problems_of("A,eng\n,eng\n").click("Go to row 3").enter("B").holds("title,language/A,eng/B,eng");
}

#[test]
fn a_record_just_begun_is_no_problem_but_is_not_ready() {
    let mut window = problems_of("A,eng\n");
    window.keys("Right").enter("eng").keys("ctrl+Enter").go(3, "language").enter("spa");
    window.says("Not ready to publish: 1 required field is still to fill in.");
    assert!(!window.shows("Go to row"));
}

#[test]
fn the_samples_problems_are_in_sight_with_long_ones_wrapped() {
    let mut window = Window::sample();
    window.keys("ctrl+M");
    let rows = window.harness.query_all_by_label_contains(" row ").map(|row| row.rect());
    let heights: Vec<f32> =
        rows.filter(|row| row.width() > 300.0 && row.bottom() < 741.0).map(|row| row.height()).collect();
    assert!(heights.len() >= 6 && heights.contains(&24.0) && heights.contains(&40.0), "{heights:?}");
}

#[test]
fn a_long_entry_scrolls_to_its_last_row() {
    let mut window = problems_of(&"A ,eng\n".repeat(500));
    window.click("(500)");
    assert!(window.shows("row 3") && !window.shows("row 501"));
    window.node("(500)").hover();
    let (unit, phase) = (egui::MouseWheelUnit::Point, egui::TouchPhase::Move);
    let wheel = egui::Event::MouseWheel {
        unit,
        phase,
        source: egui::MouseWheelSource::Wheel,
        delta: egui::vec2(0.0, -50_000.0),
        modifiers: Default::default(),
    };
    window.event(wheel).until(|window| window.shows("row 501"));
    assert!(!window.shows("row 3"));
}
