//! The command palette, the page of keys, and About.

use super::{chooser, close_button};
use crate::ui::App;
use crate::ui::action::Action;
use crate::ui::widgets::{caption, faint};

const IN_THE_GRID: [(&str, &str); 15] = [
    ("Move", "Arrows"),
    ("Select", "Shift+Arrows"),
    ("Jump to the edge of the data", "Ctrl+Arrows"),
    ("First or last column", "Home, End"),
    ("Select the row", "Shift+Space"),
    ("Select the column", "Ctrl+Space"),
    ("Select another row too", "Ctrl+click"),
    ("Replace the cell", "Just type"),
    ("Edit the cell", "F2"),
    ("Commit and move down", "Enter"),
    ("Commit and move right", "Tab"),
    ("New line in a cell", "Alt+Enter"),
    ("Cancel, or leave a panel", "Escape"),
    ("Choose a completion", "Down, Enter"),
    ("Press a finding's nth button", "Ctrl+1 to 9"),
];

impl App {
    pub(in crate::ui) fn ask_command(&mut self) {
        let ctx = self.ctx();
        let possible = Action::ALL.iter().filter(|action| self.can(**action) && **action != Action::Palette);
        let items = possible.map(|action| (action.label().to_owned(), action.keys(&ctx), *action)).collect();
        self.dialog("Command palette", 500.0, chooser(items, Self::perform));
    }

    pub(in crate::ui) fn show_shortcuts(&mut self) {
        let ctx = self.ctx();
        let command = ctx.format_modifiers(egui::Modifiers::COMMAND);
        let basics = IN_THE_GRID.map(|(what, keys)| (what.to_owned(), keys.replace("Ctrl", &command)));
        let commands = Action::ALL
            .iter()
            .map(|action| (action.label().trim_end_matches('…').to_owned(), action.keys(&ctx)))
            .filter(|(_, keys)| !keys.is_empty());
        let lines: Vec<_> = basics.into_iter().chain(commands).collect();
        self.dialog("Keys", 1040.0, move |ui, _| {
            ui.label(faint("Every command, with or without a key, is in the command palette."));
            let across = ((ui.available_width() / 330.0) as usize).max(1);
            ui.columns(across, |columns| {
                for (ui, lines) in columns.iter_mut().zip(lines.chunks(lines.len().div_ceil(across))) {
                    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 17.0);
                    for (what, keys) in lines {
                        ui.horizontal(|ui| {
                            ui.label(egui::RichText::new(what).size(12.5));
                            crate::ui::widgets::at_right(ui, |ui| {
                                ui.add_space(16.0);
                                caption(ui, keys);
                            });
                        });
                    }
                }
            });
            close_button(ui, "Close")
        });
    }

    pub(in crate::ui) fn show_about(&mut self) {
        let text = format!(
            "Version {}, under the MIT licence. Placard works offline and makes no network request.\n\n\
             Subject headings are from the Library of Congress. Places are from GeoNames (CC BY 4.0), and outlines from \
             Natural Earth and the US Census Bureau. Spelling is from SCOWL. The type is Inter and the icons are Phosphor.\n\n\
             Settings, recovery journals and earlier versions are kept in {}",
            env!("CARGO_PKG_VERSION"),
            self.home.path("").display(),
        );
        self.alert("About Placard", &text);
    }
}
