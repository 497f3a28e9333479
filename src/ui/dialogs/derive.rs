//! Asks before making the small images and thumbnails.

use super::parts::{Dialog, Reply, buttons};
use crate::editor::Editor;
use crate::editor::features::objects::deriving::DeriveCommand;
use egui::Ui;

#[derive(Default)]
pub struct Derive {
    again: bool,
}

impl Dialog for Derive {
    fn title(&self) -> String {
        "Make small images and thumbnails".into()
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        ui.label(
            "Each picture and PDF in the folder of objects gets a copy in small and one in thumbs, with the names and \
             sizes that CollectionBuilder expects.",
        );
        ui.checkbox(&mut self.again, "Make them again where they already exist");
        buttons(ui, "Make the images", true).then(|| DeriveCommand::SmallImages { again: self.again })
    }
}
