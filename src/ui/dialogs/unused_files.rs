//! Chooses which of the files that have no record get one.

use super::parts::{Dialog, Reply, buttons, lines};
use crate::base::paths;
use crate::base::text::count;
use crate::editor::Editor;
use crate::editor::features::objects::adding::AddCommand;
use crate::ui::controls::widgets::faint;
use egui::Ui;
use std::path::PathBuf;

struct File {
    path: PathBuf,
    is_wanted: bool,
}

pub struct UnusedFiles(Vec<File>);

impl UnusedFiles {
    pub fn new(paths: &[PathBuf]) -> Self {
        Self(paths.iter().map(|path| File { path: path.clone(), is_wanted: true }).collect())
    }
}

impl Dialog for UnusedFiles {
    fn title(&self) -> String {
        "Add records for unused files".into()
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        let files = &mut self.0;
        let mut all = files.iter().all(|file| file.is_wanted);
        if ui.checkbox(&mut all, faint("All")).changed() {
            files.iter_mut().for_each(|file| file.is_wanted = all);
        }
        lines(ui, files.len(), 340.0, |ui, nth| {
            let File { path, is_wanted } = &mut files[nth];
            ui.checkbox(is_wanted, paths::file_name(path));
        });

        let wanted = || files.iter().filter(|file| file.is_wanted);
        buttons(ui, &format!("Add {}", count(wanted().count(), "record")), wanted().next().is_some())
            .then(|| AddCommand::RecordsFor(wanted().map(|file| file.path.clone()).collect()))
    }
}
