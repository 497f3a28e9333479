//! What there is to say about the current cell, with its buttons, and what the profile says of its field.

use super::widgets::faint;
use crate::base::text::excerpt;
use crate::editor::features::advice::Advice;
use crate::editor::{features, link_parts};
use crate::profile::{Field, Syntax, describe};
use crate::ui::input::written;
use crate::ui::scene::Scene;
use crate::ui::style::Painted;
use crate::ui::style::theme::Palette;
use egui::{Button, Key, KeyboardShortcut, Modifiers, RichText, TextWrapMode, Ui};

/// A field in several columns has advice for each, and its buttons have no keys.
pub fn show(ui: &mut Ui, scene: &mut Scene, columns: &[usize]) {
    let numbers = (1..).take_while(|_| columns.len() == 1);
    let mut keys = numbers.map_while(|number: usize| Key::from_name(&number.to_string()));
    for column in columns {
        for advice in features::advice::about(scene.editor, *column) {
            ui.horizontal_wrapped(|ui| line(ui, scene, advice, &mut keys));
        }
    }
}

fn line(ui: &mut Ui, scene: &mut Scene, advice: Advice, keys: &mut impl Iterator<Item = Key>) {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.x = 6.0;
    spacing.button_padding.y = 2.0;
    spacing.interact_size.y = if advice.choices.is_empty() { 16.0 } else { 22.0 };

    advice.mark.show(ui);
    ui.label(advice.text);
    for choice in advice.choices {
        let label = RichText::new(choice.label).color(Palette::of(ui).accent);
        let mut response = ui.add(Button::new(label).wrap_mode(TextWrapMode::Extend));
        if let Some(key) = keys.next() {
            response = response.on_hover_text(written(KeyboardShortcut::new(Modifiers::COMMAND, key), ui.ctx().os()));
        }
        if response.clicked() {
            scene.run(choice.command);
        }
    }
}

pub fn guidance(ui: &mut Ui, field: &Field) {
    let rules = describe::rules(field);
    if !field.guidance.is_empty() {
        ui.label(&field.guidance);
    } else if !rules.is_empty() {
        ui.label(format!("{}.", rules.join(". ")));
    }

    let plain = |example: &String| match link_parts(example).filter(|_| field.syntax == Syntax::Link) {
        Some((text, address)) => format!("{text}, linked to {address}"),
        None => example.clone(),
    };
    let examples: Vec<_> = field.examples.iter().map(|example| excerpt(&plain(example), 220).to_string()).collect();
    if !examples.is_empty() {
        ui.label(faint(format!("For example:  {}", examples.join("   ·   "))));
    }
}
