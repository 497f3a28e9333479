//! Asks for a file or a folder.

use super::parts::{Chosen, Dialog, FileChooser, Reply, SystemDialogs};
use crate::editor::{Editor, FileRequest};
use egui::{Context, Ui};

pub struct FileDialog {
    chooser: FileChooser,
    request: FileRequest,
}

impl FileDialog {
    pub fn new(request: &FileRequest, system: &SystemDialogs, ctx: &Context) -> Self {
        let chooser = FileChooser::new(request.title, request.wanted.clone(), &request.folder, system, ctx);
        Self { chooser, request: request.clone() }
    }
}

impl Dialog for FileDialog {
    fn title(&self) -> String {
        self.chooser.title()
    }

    fn width(&self) -> f32 {
        560.0
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        match self.chooser.show(ui) {
            Chosen::NotYet => Reply::Stay,
            Chosen::Nothing => Reply::Close,
            Chosen::Paths(paths) => self.request.answer(paths).map_or(Reply::Close, Reply::Answer),
        }
    }
}
