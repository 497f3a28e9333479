//! Quitting and opening at the desktop's request, as from a taskbar, the Dock or Finder.

use super::Window;
use crate::support::Desk;
use egui::{RawInput, ViewportCommand, ViewportEvent, ViewportId};

impl Window {
    /// What the window asks of the desktop on being closed while no frames are drawn.
    fn close_minimised(&mut self) -> Vec<ViewportCommand> {
        let (ctx, mut input) = (self.harness.ctx.clone(), RawInput::default());
        input.viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        let mut output = ctx.run_logic(&input, |ctx| self.harness.state_mut().answer_desktop(ctx));
        output.viewport_commands.remove(&ViewportId::ROOT).unwrap_or_default()
    }
}

#[test]
fn closing_a_minimised_window_brings_it_back_to_ask() {
    let mut window = Window::of("a\n1\n");
    let asked = window.enter("2").close_minimised();
    assert!(asked.contains(&ViewportCommand::CancelClose) && asked.contains(&ViewportCommand::Minimized(false)));
    assert!(!asked.contains(&ViewportCommand::Close));
    window.settle().click("Cancel").holds("a/2").keys("ctrl+S");
    assert!(window.close_minimised().contains(&ViewportCommand::Close));
}

#[test]
fn quit_is_allowed_at_once_only_with_nothing_to_lose() {
    let mut window = Window::of("a\n1\n");
    let requests = window.harness.state().requests();
    assert!(requests.quit());

    window.text("2");
    assert!(!requests.quit());
    window.settle();
    assert!(!requests.quit());
    window.settle().click("Cancel").holds("a/2");
    assert!(!window.shows("Cancel"), "it asked twice");

    assert!(!requests.quit());
    window.settle().click("Save");
    assert_eq!(window.desk.read("s.csv"), "a\n2\n");
    assert!(window.harness.state().document().is_none());
}

#[test]
fn a_sheet_from_the_desktop_waits_for_dialogs_and_unsaved_work() {
    let mut window = Window::on(Desk::new(), None);
    let requests = window.harness.state().requests();
    requests.open(vec![window.desk.write("one.csv", "a\n1\n")]);
    window.settle().holds("a/1").enter("2").keys("ctrl+G");

    requests.open(vec![window.desk.write("two.csv", "b\n3\n")]);
    window.settle().keys("Escape").holds("a/2").click("Save").holds("b/3");
    assert_eq!(window.desk.read("one.csv"), "a\n2\n");
}
