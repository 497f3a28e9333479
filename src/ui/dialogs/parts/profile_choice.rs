//! Choosing the profile of something new: a built-in one, or a file.

use super::file_chooser::{Chosen, FileChooser, SystemDialogs};
use crate::base::paths;
use crate::editor::{Editor, Wanted};
use crate::profile::builtin;
use crate::ui::controls::widgets::{caption, choose, faint};
use egui::Ui;

pub struct ProfileChoice {
    /// A built-in name, or a path.
    pub name: String,
    /// While it is open, it takes the place of the whole dialog.
    pub chooser: Option<FileChooser>,
    system: SystemDialogs,
}

impl ProfileChoice {
    pub fn new(name: &str, system: &SystemDialogs) -> Self {
        Self { name: name.to_owned(), chooser: None, system: system.clone() }
    }

    /// Returns whether a file is being chosen.
    pub fn show_chooser(&mut self, ui: &mut Ui) -> bool {
        match self.chooser.as_mut().map(|chooser| chooser.show(ui)) {
            None => return false,
            Some(Chosen::NotYet) => return true,
            Some(Chosen::Nothing) => {}
            Some(Chosen::Paths(paths)) => self.name = paths[0].display().to_string(),
        }
        self.chooser = None;
        ui.ctx().request_repaint();
        true
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &Editor) {
        let outlines = builtin::outlines();
        let mut options: Vec<_> =
            outlines.iter().map(|outline| (outline.name.to_owned(), outline.title.clone())).collect();
        if builtin::source(&self.name).is_none() {
            options.push((self.name.clone(), paths::file_name(self.name.as_ref())));
        }

        caption(ui, "Profile");
        ui.horizontal(|ui| {
            choose(ui, "Profile", &mut self.name, options);
            if ui.button("From a file…").clicked() {
                let wanted = Wanted::File(&["toml"]);
                let folder = editor.starting_folder(&wanted);
                self.chooser = Some(FileChooser::new("Choose a profile", wanted, &folder, &self.system, ui.ctx()));
            }
        });
        if let Some(outline) = outlines.iter().find(|outline| outline.name == self.name) {
            ui.label(faint(&outline.description));
        }
    }
}
