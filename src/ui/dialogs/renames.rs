//! Shows the files that a change would rename, before any is.

use super::parts::{Dialog, Reply, buttons, rename_list};
use crate::base::text::count;
use crate::document::{Direction, Move, Rename};
use crate::editor::{Editor, Filing};
use egui::Ui;

pub struct Renames {
    making: Move,
    renames: Vec<Rename>,
    notice: String,
}

impl Renames {
    pub fn new(making: &Move, renames: &[Rename], notice: &str) -> Self {
        Self { making: making.clone(), renames: renames.to_vec(), notice: notice.to_owned() }
    }
}

impl Dialog for Renames {
    fn title(&self) -> String {
        format!("Rename {}?", count(self.renames.len(), "file"))
    }

    fn width(&self) -> f32 {
        620.0
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        ui.label(match self.making {
            Move::Apply(_) => "Under this profile, a record finds its file by name.",
            Move::Cross(Direction::Undo) => "Undoing this gives files their old names back.",
            Move::Cross(Direction::Redo) => "Redoing this gives files their new names again.",
        });
        rename_list(ui, &self.renames);
        ui.label("The sheet is saved at the same moment, with all your changes, so that the two always agree.");
        buttons(ui, "Rename and save", true)
            .then(|| Filing::RenameAndSave { making: self.making.clone(), notice: self.notice.clone() })
    }
}
