//! The page of keys.

use super::parts::{Dialog, Reply, close_button};
use crate::editor::Editor;
use crate::editor::features::Action;
use crate::ui::controls::widgets::{at_right, caption, faint};
use crate::ui::input::{keys_of, selects_columns, with_key_names, written};
use egui::{Context, Key, KeyboardShortcut, RichText, Ui};

const COLUMN_WIDTH: f32 = 330.0;

fn in_the_grid(ctx: &Context) -> [Line; 15] {
    let select_columns = written(KeyboardShortcut::new(selects_columns(ctx.os()), Key::Space), ctx.os());
    let lines = [
        ("Move", "Arrows"),
        ("Select", "Shift+Arrows"),
        ("Jump to the edge of the data", "Ctrl+Arrows"),
        ("First or last column", "Home, End"),
        ("Select the row", "Shift+Space"),
        ("Select the column", select_columns.as_str()),
        ("Select another row too", "Ctrl+click"),
        ("Replace the cell", "Just type"),
        ("Edit the cell", "F2"),
        ("Commit and move down", "Enter"),
        ("Commit and move right", "Tab"),
        ("New line in a cell", "Alt+Enter"),
        ("Cancel, or leave a panel", "Escape"),
        ("Choose a completion", "Down, Enter"),
        ("Take a suggestion by its number", "Ctrl+1 to 9"),
    ];
    lines.map(|(what, keys)| Line { what, keys: with_key_names(keys, ctx) })
}

struct Line {
    what: &'static str,
    keys: String,
}

pub struct Shortcuts(Vec<Line>);

impl Shortcuts {
    pub fn new(ctx: &Context) -> Self {
        let actions = Action::ALL
            .iter()
            .map(|action| Line { what: action.label().trim_end_matches('…'), keys: keys_of(*action, ctx) });
        Self(in_the_grid(ctx).into_iter().chain(actions.filter(|line| !line.keys.is_empty())).collect())
    }
}

impl Dialog for Shortcuts {
    fn title(&self) -> String {
        "Keys".into()
    }

    fn width(&self) -> f32 {
        1040.0
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        ui.label(faint("Every command, with or without a key, is in the command palette."));
        let across = ((ui.available_width() / COLUMN_WIDTH) as usize).max(1);
        ui.columns(across, |columns| {
            for (ui, lines) in columns.iter_mut().zip(self.0.chunks(self.0.len().div_ceil(across))) {
                column(ui, lines);
            }
        });
        close_button(ui, "Close")
    }
}

fn column(ui: &mut Ui, lines: &[Line]) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 17.0;
    for line in lines {
        ui.horizontal(|ui| {
            ui.label(RichText::new(line.what).size(12.5));
            at_right(ui, |ui| {
                ui.add_space(16.0);
                caption(ui, &line.keys);
            });
        });
    }
}
