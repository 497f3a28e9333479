//! Which keys perform which action, and how they are written.

use crate::editor::features::Action::{self, *};
use egui::os::OperatingSystem;
use egui::{Context, Key, KeyboardShortcut, ModifierNames, Modifiers};

const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
/// Cmd on a Mac.
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
/// Only for a Mac. Elsewhere it may be AltGr, which types.
const CMD_OPTION: Modifiers = CTRL.plus(ALT);
const ALT_SHIFT: Modifiers = ALT.plus(SHIFT);

type Shortcut = (Action, Modifiers, Key);

const SHORTCUTS: &[Shortcut] = &[
    (NewCollection, CTRL, Key::N),
    (Open, CTRL, Key::O),
    (OpenFolder, CTRL_SHIFT, Key::O),
    (Save, CTRL, Key::S),
    (SaveAs, CTRL_SHIFT, Key::S),
    (Export, CTRL_SHIFT, Key::E),
    (Close, CTRL, Key::W),
    (Quit, CTRL, Key::Q),
    (Undo, CTRL, Key::Z),
    (Redo, CTRL_SHIFT, Key::Z),
    (FillDown, CTRL, Key::D),
    (Pick, ALT, Key::ArrowDown),
    (TakeOffer, CTRL, Key::T),
    (ReviewOffers, CTRL_SHIFT, Key::T),
    (InsertLink, CTRL, Key::K),
    (Find, CTRL, Key::F),
    (Replace, CTRL, Key::H),
    (GoToRow, CTRL, Key::G),
    (GoToField, CTRL, Key::J),
    (AddRecord, CTRL, Key::Enter),
    (InsertAbove, CTRL_SHIFT, Key::Enter),
    (Duplicate, CTRL_SHIFT, Key::D),
    (DeleteRows, CTRL, Key::Delete),
    (MoveUp, ALT_SHIFT, Key::ArrowUp),
    (MoveDown, ALT_SHIFT, Key::ArrowDown),
    (Fold, CTRL, Key::Backslash),
    (PreviousRecord, CTRL, Key::PageUp),
    (NextRecord, CTRL, Key::PageDown),
    (NextIncomplete, CTRL, Key::I),
    (MoveLeft, ALT_SHIFT, Key::ArrowLeft),
    (MoveRight, ALT_SHIFT, Key::ArrowRight),
    (NextProblem, NONE, Key::F8),
    (PreviousProblem, SHIFT, Key::F8),
    (Fix, CTRL, Key::Period),
    (FixAlike, CTRL, Key::Comma),
    (FixSafe, CTRL_SHIFT, Key::F),
    (Problems, CTRL, Key::M),
    (RenameFile, CTRL, Key::R),
    (Form, CTRL, Key::E),
    (ToggleBrowse, CTRL, Key::B),
    (NextPanel, NONE, Key::F6),
    (Larger, CTRL, Key::Equals),
    (Smaller, CTRL, Key::Minus),
    (NormalSize, CTRL, Key::Num0),
    (FullView, NONE, Key::F11),
    (ZoomIn, CTRL, Key::CloseBracket),
    (ZoomOut, CTRL, Key::OpenBracket),
    (PreviousPage, ALT, Key::PageUp),
    (NextPage, ALT, Key::PageDown),
    (NextFile, NONE, Key::F7),
    (SearchObject, NONE, Key::F3),
    (Lift, CTRL, Key::L),
    (LiftPage, CTRL_SHIFT, Key::L),
    (Play, NONE, Key::F9),
    (SkipBack, NONE, Key::F4),
    (Palette, CTRL, Key::P),
    (Shortcuts, NONE, Key::F1),
];

/// In place of those above that macOS keeps for itself, or whose key a Mac laptop lacks.
const ON_A_MAC: &[Shortcut] = &[
    (Replace, CMD_OPTION, Key::F),
    (FixAlike, CMD_OPTION, Key::Period),
    (Problems, CTRL_SHIFT, Key::M),
    (FullView, CTRL, Key::Y),
    (DeleteRows, CTRL, Key::Backspace),
    (PreviousRecord, CMD_OPTION, Key::ArrowUp),
    (NextRecord, CMD_OPTION, Key::ArrowDown),
    (PreviousPage, CMD_OPTION, Key::ArrowLeft),
    (NextPage, CMD_OPTION, Key::ArrowRight),
];

/// These work too, where the key has no other use, and are not shown.
const ALIASES: &[Shortcut] = &[(Redo, CTRL, Key::Y), (Larger, CTRL, Key::Plus)];

/// These are shown, but mean something else in a text box, so the grid takes them itself.
const OF_THE_GRID: &[Shortcut] = &[
    (Cut, CTRL, Key::X),
    (Copy, CTRL, Key::C),
    (Paste, CTRL, Key::V),
    (SelectAll, CTRL, Key::A),
    (Clear, NONE, Key::Delete),
];

const SYMBOLS: [(&str, &str); 7] = [
    ("Period", "."),
    ("Comma", ","),
    ("Equals", "="),
    ("Minus", "-"),
    ("OpenBracket", "["),
    ("CloseBracket", "]"),
    ("Backslash", "\\"),
];

fn table(system: OperatingSystem) -> impl Iterator<Item = &'static Shortcut> {
    let own = if system.is_mac() { ON_A_MAC } else { &[] };
    let is_kept = move |(action, ..): &&Shortcut| own.iter().all(|(other, ..)| other != action);
    own.iter().chain(SHORTCUTS.iter().filter(is_kept))
}

pub fn action_for(key: Key, held: Modifiers, system: OperatingSystem) -> Option<Action> {
    let is_it = |(_, modifiers, other): &&Shortcut| *other == key && held.matches_exact(*modifiers);
    table(system).chain(ALIASES).find(is_it).map(|(action, ..)| *action)
}

/// What is held with Space to select columns. Cmd+Space is Spotlight's.
pub fn selects_columns(system: OperatingSystem) -> Modifiers {
    if system.is_mac() { CTRL_SHIFT } else { CTRL }
}

/// The keys that the menus show for an action.
pub fn shortcut_of(action: Action, system: OperatingSystem) -> Option<KeyboardShortcut> {
    let found = table(system).chain(OF_THE_GRID).find(|(other, ..)| *other == action);
    found.map(|(_, modifiers, key)| KeyboardShortcut::new(*modifiers, *key))
}

/// In words, since a screen reader makes little of a Mac's signs.
pub fn written(shortcut: KeyboardShortcut, system: OperatingSystem) -> String {
    let keys = shortcut.format(&ModifierNames::NAMES, system.is_mac());
    let keys = if system.is_mac() { keys.replace("Backspace", "Delete") } else { keys };
    SYMBOLS.iter().fold(keys, |keys, (name, symbol)| keys.replace(name, symbol))
}

/// Words that name Ctrl or Alt, with the names that this keyboard has for them.
pub fn with_key_names(words: &str, ctx: &Context) -> String {
    if ctx.os().is_mac() { words.replace("Ctrl", "Cmd").replace("Alt", "Option") } else { words.to_owned() }
}

/// Empty for an action that has none.
pub fn keys_of(action: Action, ctx: &Context) -> String {
    shortcut_of(action, ctx.os()).map(|shortcut| written(shortcut, ctx.os())).unwrap_or_default()
}

/// An action's name with its keys, for a button that has only an icon.
pub fn named_with_keys(action: Action, ctx: &Context) -> String {
    let keys = keys_of(action, ctx);
    if keys.is_empty() { action.label().to_owned() } else { format!("{} ({keys})", action.label()) }
}
