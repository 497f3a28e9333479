//! Makes a collection folder with an empty sheet.

use super::parts::{Chosen, Dialog, FileChooser, ProfileChoice, Reply, SystemDialogs, buttons};
use crate::base::text;
use crate::collection::NewCollection;
use crate::editor::features::opening::OpenCommand;
use crate::editor::{Editor, Mark, Wanted};
use crate::ui::controls::widgets::{focus_first, labelled_input, remark};
use egui::Ui;
use std::path::PathBuf;

pub struct NewCollectionDialog {
    collection: NewCollection,
    /// As typed. While it is blank, the folder is named after the title and goes in `place`.
    folder: String,
    place: PathBuf,
    place_chooser: Option<FileChooser>,
    profile: ProfileChoice,
    fault: Option<String>,
    system: SystemDialogs,
}

impl NewCollectionDialog {
    pub fn new(collection: &NewCollection, profile: &str, fault: Option<String>, system: &SystemDialogs) -> Self {
        Self {
            collection: collection.clone(),
            folder: collection.folder.display().to_string(),
            place: std::env::home_dir().unwrap_or_default(),
            place_chooser: None,
            profile: ProfileChoice::new(profile, system),
            system: system.clone(),
            fault,
        }
    }

    fn usual_folder(&self) -> PathBuf {
        let name = text::slug(&self.collection.title, "-");
        self.place.join(if name.is_empty() { "collection" } else { &name })
    }

    /// Returns whether the place is being chosen.
    fn show_place_chooser(&mut self, ui: &mut Ui) -> bool {
        match self.place_chooser.as_mut().map(|chooser| chooser.show(ui)) {
            None => return false,
            Some(Chosen::NotYet) => return true,
            Some(Chosen::Nothing) => {}
            Some(Chosen::Paths(mut paths)) => {
                self.place = paths.remove(0);
                self.folder.clear();
            }
        }
        self.place_chooser = None;
        ui.ctx().request_repaint();
        true
    }
}

impl Dialog for NewCollectionDialog {
    fn title(&self) -> String {
        self.place_chooser
            .as_ref()
            .or(self.profile.chooser.as_ref())
            .map_or("New collection".into(), FileChooser::title)
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        if self.show_place_chooser(ui) || self.profile.show_chooser(ui) {
            return Reply::Stay;
        }

        focus_first(&labelled_input(ui, "Title", &mut self.collection.title, "Harbour Photographs"));
        let usual = self.usual_folder();
        labelled_input(ui, "Folder", &mut self.folder, &usual.display().to_string());
        if ui.button("Choose where it goes…").clicked() {
            let title = "Choose where the collection goes";
            self.place_chooser = Some(FileChooser::new(title, Wanted::Folder, &self.place, &self.system, ui.ctx()));
        }
        ui.columns(2, |halves| {
            labelled_input(
                &mut halves[0],
                "Site address (can wait)",
                &mut self.collection.url,
                "https://name.github.io",
            );
            labelled_input(&mut halves[1], "baseurl (can wait)", &mut self.collection.baseurl, "/harbour");
        });
        self.profile.show(ui, editor);
        if let Some(fault) = &self.fault {
            remark(ui, Mark::Error, fault);
        }

        buttons(ui, "Create", !self.collection.title.trim().is_empty()).then(|| {
            let folder = if self.folder.trim().is_empty() { usual } else { self.folder.trim().into() };
            OpenCommand::NewCollection {
                collection: NewCollection { folder, ..self.collection.clone() },
                profile: self.profile.name.clone(),
            }
        })
    }

    fn escape(&mut self) -> Reply {
        if self.place_chooser.take().or(self.profile.chooser.take()).is_some() { Reply::Stay } else { Reply::Close }
    }
}
