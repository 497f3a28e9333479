//! Shortcuts on a Mac, and on keyboards other than the American one.

use super::Window;
use egui::os::OperatingSystem::{self, Mac, Nix, Windows};
use egui::{Event, ImeEvent, Key, KeyboardShortcut, Modifiers};
use placard::editor::features::Action;
use placard::ui::shortcut_of;

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
const CTRL_ALT: Modifiers = CTRL.plus(Modifiers::ALT);

fn table(system: OperatingSystem) -> Vec<(Action, KeyboardShortcut)> {
    Action::ALL.iter().filter_map(|action| Some((*action, shortcut_of(*action, system)?))).collect()
}

fn on_a_mac(mut window: Window) -> Window {
    window.harness.ctx.set_os(Mac);
    window.settle();
    window
}

fn two_misspelt_languages() -> Window {
    let profile = "version = 1\nfield = [{ name = 'language', vocabulary = 'iso-639-2' }]";
    Window::with_profile(profile, "language,n\nEnglish,1\nEnglish,2\n")
}

const UNCHANGED: &str = "language,n/English,1/English,2";
const ONE_FIXED: &str = "language,n/eng,1/English,2";
const BOTH_FIXED: &str = "language,n/eng,1/eng,2";

impl Window {
    /// `place` is the American key in the same place.
    fn press(&mut self, modifiers: Modifiers, key: Key, place: Key) -> &mut Self {
        for pressed in [true, false] {
            self.harness.event(Event::Key { key, physical_key: Some(place), pressed, repeat: false, modifiers });
        }
        self.settle()
    }
}

#[test]
fn every_system_has_keys_for_the_same_actions_and_none_twice() {
    for system in [Nix, Windows, Mac] {
        let table = table(system);
        assert_eq!(table.len(), self::table(Nix).len());
        for (action, keys) in &table {
            let users: Vec<_> = table.iter().filter(|(_, other)| other == keys).map(|(action, _)| action).collect();
            assert_eq!(users, [action], "{system:?}");
        }
    }
}

#[test]
fn no_mac_key_is_the_systems() {
    use Key::*;
    let reserved: [(Modifiers, &[Key]); 4] = [
        (Modifiers::NONE, &[F11]),
        (CTRL, &[Q, H, M, Space, Comma, Tab, Backtick, F5]),
        (CTRL_SHIFT, &[Q, Tab, Backtick, Slash, Num3, Num4, Num5]),
        (CTRL_ALT, &[H, M, D, W, Space, Escape, Num8, Equals, Minus, F5]),
    ];
    let is_reserved = |keys: &KeyboardShortcut| {
        reserved.iter().any(|(held, all)| *held == keys.modifiers && all.contains(&keys.logical_key))
    };
    let taken: Vec<Action> =
        table(Mac).iter().filter(|(_, keys)| is_reserved(keys)).map(|(action, _)| *action).collect();
    assert_eq!(taken, [Action::Quit]);
}

#[test]
fn no_key_is_one_that_altgr_or_option_types_with() {
    let types = |key: Key| !matches!(key, Key::PageUp | Key::PageDown) && !format!("{key:?}").starts_with("Arrow");
    for system in [Nix, Windows, Mac] {
        for (action, keys) in table(system).iter().filter(|(_, keys)| keys.modifiers.alt && types(keys.logical_key)) {
            assert!(system == Mac && keys.modifiers.command, "{action:?} on {system:?}");
        }
    }
}

#[test]
fn a_mac_obeys_its_own_keys() {
    let mut window = on_a_mac(two_misspelt_languages());
    window.keys("ctrl+Comma ctrl+H ctrl+M").holds(UNCHANGED);
    assert!(window.harness.state().document().is_some() && !window.shows("Replace") && !window.shows("to publish"));
    window.keys("ctrl+alt+Period").holds(BOTH_FIXED).keys("ctrl+shift+M").says("Ready to publish");
    window.keys("ctrl+alt+F").says("Replace").keys("Escape");
    window.press(Modifiers::MAC_CMD | CTRL | Modifiers::CTRL, Key::Z, Key::Z).holds(BOTH_FIXED);
    window.keys("ctrl+alt+Down ctrl+Backspace").holds("language,n/eng,1");
    window.keys("ctrl+Z ctrl+shift+Space Backspace").holds("language,n/,1/,2");
}

#[test]
fn a_mac_is_shown_its_own_keys() {
    let mut window = on_a_mac(Window::of("a\n1\n"));
    window.keys("F1").says("Option+Cmd+F").says("Shift+Cmd+Space").says("Option+Enter").says("Cmd+Delete");
    assert!(!window.shows("Ctrl") && !window.shows("Alt+"));
    window.keys("Escape ctrl+P").text("problems").says("Shift+Cmd+M");
}

#[test]
fn on_a_mac_a_cell_can_begin_with_a_dead_key() {
    let mut window = on_a_mac(Window::of("a\n1\n"));
    assert!(window.harness.output().platform_output.ime.is_some());

    window.harness.event(Event::Ime(ImeEvent::Preedit { text: "´".into(), active_range_chars: None }));
    window.harness.step();
    assert!(!window.harness.output().platform_output.ime.unwrap().should_interrupt_composition);
    window.event(Event::Ime(ImeEvent::Commit("É".into()))).enter("cole").holds("a/École");
}

#[test]
fn marks_and_digits_are_found_on_other_layouts() {
    use Key::*;
    for (what, held, key, place, expected) in [
        ("French full stop", CTRL_SHIFT, Period, Comma, ONE_FIXED),
        ("French full stop, without its Shift", CTRL, Semicolon, Comma, ONE_FIXED),
        ("French comma", CTRL, Comma, M, BOTH_FIXED),
        ("French 1", CTRL_SHIFT, Num1, Num1, ONE_FIXED),
        ("Russian comma", CTRL_SHIFT, Comma, Slash, BOTH_FIXED),
        ("Dvorak full stop", CTRL, Period, E, ONE_FIXED),
        ("Dvorak semicolon, where Z would be", CTRL, Semicolon, Z, UNCHANGED),
        ("German semicolon", CTRL_SHIFT, Semicolon, Comma, UNCHANGED),
        ("American <", CTRL_SHIFT, Comma, Comma, UNCHANGED),
        ("AltGr as Ctrl and Alt", CTRL_ALT, Num1, Num1, UNCHANGED),
    ] {
        println!("{what}");
        two_misspelt_languages().press(held, key, place).holds(expected);
    }
}

#[test]
fn the_french_row_of_digits_needs_no_shift_but_keeps_its_minus() {
    let mut window = two_misspelt_languages();
    window.press(CTRL, Key::Quote, Key::Num4).says("no such suggestion");
    assert!(window.press(CTRL, Key::Minus, Key::Num6).harness.ctx.zoom_factor() < 1.0);
    assert_eq!(window.press(CTRL_SHIFT, Key::Num0, Key::Num0).harness.ctx.zoom_factor(), 1.0);
}
