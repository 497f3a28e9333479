//! What a screen reader is given.

use super::Window;
use egui::Role;
use egui::accesskit::{Live, Node};
use egui_kittest::kittest::{NodeT, Queryable};

impl Window {
    fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.harness.query_all_by(|_| true).map(|node| node.accesskit_node().data())
    }

    fn focused(&self) -> egui_kittest::Node<'_> {
        self.harness.get_by(|node| node.is_focused())
    }

    #[track_caller]
    fn is_on(&mut self, words: &str) -> &mut Self {
        let node = self.focused().accesskit_node().data();
        let heard = format!("{}. {}", node.label().unwrap_or(""), node.description().unwrap_or(""));
        assert!(heard.contains(words), "{heard}");
        self
    }

    fn announced(&self) -> Vec<String> {
        let live = self.nodes().filter(|node| node.live() == Some(Live::Polite));
        let mut words: Vec<String> = live.filter_map(Node::value).map(String::from).collect();
        words.sort();
        words
    }

    #[track_caller]
    fn announces(&mut self, words: &str) -> &mut Self {
        assert!(self.announced().iter().any(|said| said.contains(words)), "{:?}", self.announced());
        self
    }
}

#[test]
fn the_focus_follows_the_cursor_in_the_grid_and_the_contact_sheet() {
    let mut window = Window::sample();
    window.is_on("Row 2, objectid: capstone_2024_ines_okafor").keys("Right Down").is_on("Row 3, title: Who Waters");
    window.go(3, "format").is_on("Row 3, format: image/jpg. Error: “image/jpg” is not");
    let cell = window.focused().accesskit_node().data();
    assert_eq!((cell.role(), cell.is_selected(), cell.toggled()), (Role::Cell, Some(true), None));
    window.command("Contact sheet").keys("Right").is_on("Row 4, Slack Water");
}

#[test]
fn each_field_of_the_form_takes_the_focus_with_its_name_and_problem() {
    let mut window = Window::sample();
    window.go(3, "date").keys("ctrl+E").is_on("Editing Date. Required.").says("Row 3, date: 2024");
    let date = window.focused().accesskit_node().id();
    window.keys("Tab").is_on("Editing Format").is_on("Error: “image/jpg” is not");
    assert_ne!(window.focused().accesskit_node().id(), date);
}

#[test]
fn a_finding_is_announced_once_while_typing_and_then_the_count_and_the_save() {
    let mut window = Window::sample();
    window.go(2, "date").harness.event(egui::Event::Text("s".into()));
    window.harness.step();
    assert!(!window.announced().concat().contains("blank"));
    let said = window.text("oo").announces("Error: ").announced();
    assert_eq!(window.text("n").announced(), said);
    window.keys("Enter").announces("6 errors").keys("ctrl+S").announces("Saved");
}

#[test]
fn dialogs_are_named_and_the_picked_line_is_announced() {
    let mut window = Window::sample();
    window.keys("ctrl+P").text("save").keys("Down").announces("Save as…, 2 of");
    assert!(window.nodes().any(|node| node.role() == Role::Dialog && node.label() == Some("Command palette")));
    window.keys("Escape ctrl+shift+F").is_on("Fix everything safe");
    window.keys("Escape").go(2, "format").keys("alt+Down").announces("application/pdf, ");
}

#[test]
fn every_button_has_a_name_and_no_icon_is_spoken() {
    let mut window = Window::sample();
    for command in [
        "Grid",
        "Show problems",
        "Record form",
        "Contact sheet",
        "Completeness",
        "Edit the profile",
        "Open by typing",
        "",
    ] {
        if command.is_empty() {
            window.keys("Escape").click("View")
        } else {
            window.command(command)
        };
        for node in window.nodes() {
            let words = [node.label(), node.value(), node.description()].into_iter().flatten().collect::<String>();
            assert!(!words.contains(|letter| ('\u{e000}'..='\u{f8ff}').contains(&letter)), "{command}: {words}");
            let is_named = node.label().is_some_and(|label| !label.is_empty()) || !node.labelled_by().is_empty();
            assert!(is_named || !matches!(node.role(), Role::Button | Role::Link), "{command}: {node:?}");
        }
    }
}
