//! Finds a shortcut's digit or mark on keyboards that have it elsewhere than the American one.
//!
//! egui names a key by what it types. If it has no name for that, as with Cyrillic letters and dead keys, it takes the
//! name of the American key in the same place.

use egui::{Key, Modifiers};

/// One way to read a press.
#[derive(Clone, Copy)]
pub struct Press {
    pub key: Key,
    pub held: Modifiers,
}

pub fn digit(key: Key) -> Option<usize> {
    key.name().parse().ok()
}

/// The press as it came, and then what else the user may have meant. `place` is the American key in its place.
pub fn readings(press: Press, place: Option<Key>) -> impl Iterator<Item = Press> {
    std::iter::once(press).chain(other_reading(press, place))
}

fn other_reading(Press { key, held }: Press, place: Option<Key>) -> Option<Press> {
    if !held.command {
        return None;
    }
    if held.shift {
        return may_need_shift(key, place).then_some(Press { key, held: Modifiers { shift: false, ..held } });
    }
    // AZERTY has its digits and its full stop above other marks, and Shift is seldom added to a shortcut.
    match (key, place?) {
        (Key::Semicolon, Key::Comma) => Some(Press { key: Key::Period, held }),
        (_, place) => digit(place).map(|_| Press { key: place, held }),
    }
}

fn may_need_shift(key: Key, place: Option<Key>) -> bool {
    match key {
        // In their American places, these stand for < and >.
        Key::Period | Key::Comma => place != Some(key),
        Key::Plus | Key::Minus | Key::Equals | Key::OpenBracket | Key::CloseBracket | Key::Backslash => true,
        _ => digit(key).is_some(),
    }
}
