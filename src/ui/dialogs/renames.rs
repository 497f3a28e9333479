//! Shows the files that a change would rename, before any is.

use super::parts::{Dialog, Reply, buttons, rename_list};
use crate::base::text::count;
use crate::document::{Direction, Rename, Transaction};
use crate::editor::Editor;
use crate::editor::features::files::renaming::RenameAndSave;
use egui::Ui;

pub struct Renames {
    transaction: Transaction,
    renames: Vec<Rename>,
    notice: String,
}

impl Renames {
    pub fn new(transaction: &Transaction, renames: &[Rename], notice: &str) -> Self {
        Self { transaction: transaction.clone(), renames: renames.to_vec(), notice: notice.to_owned() }
    }
}

impl Dialog for Renames {
    fn title(&self) -> String {
        format!("Rename {}?", count(self.renames.len(), "file"))
    }

    fn width(&self) -> f32 {
        620.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(document) = editor.document() else { return Reply::Close };
        ui.label(match self.transaction {
            Transaction::Edit(_) => "Under this profile, a record finds its file by name.",
            Transaction::History(Direction::Undo) => "Undoing this gives files their old names back.",
            Transaction::History(Direction::Redo) => "Redoing this gives files their new names again.",
        });
        rename_list(ui, &self.renames);
        ui.label("The sheet is saved at the same moment, with all your changes, so that the two always agree.");
        buttons(ui, "Rename and save", true)
            .then(|| RenameAndSave::new(document, self.transaction.clone(), self.notice.clone()))
    }
}
