//! Begins a sheet that has no file yet.

use super::parts::{Dialog, FileChooser, ProfileChoice, Reply, SystemDialogs, buttons};
use crate::editor::Editor;
use crate::editor::features::opening::{Destination, OpenCommand};
use crate::profile::{Site, builtin};
use egui::Ui;

pub struct NewSheet {
    profile: ProfileChoice,
}

impl NewSheet {
    pub fn new(system: &SystemDialogs) -> Self {
        Self { profile: ProfileChoice::new(&builtin::generic(Site::Csv), system) }
    }
}

impl Dialog for NewSheet {
    fn title(&self) -> String {
        self.profile.chooser.as_ref().map_or("New sheet".into(), FileChooser::title)
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        if self.profile.show_chooser(ui) {
            return Reply::Stay;
        }
        self.profile.show(ui, editor);
        buttons(ui, "Create", true)
            .then(|| OpenCommand::Leave(Destination::NewSheet { profile: self.profile.name.clone() }))
    }

    fn escape(&mut self) -> Reply {
        if self.profile.chooser.take().is_some() { Reply::Stay } else { Reply::Close }
    }
}
