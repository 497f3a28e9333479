//! Asks for a new name for the current record's file, and shows what would be renamed.

use super::parts::{Dialog, Reply, buttons, rename_list};
use crate::base::failure::Result;
use crate::base::paths::file_name;
use crate::document::{Edit, Transaction};
use crate::editor::features::files::renaming::RenameAndSave;
use crate::editor::{Editor, Mark, Memo};
use crate::edits::objects;
use crate::ui::controls::widgets::{faint, focus_first, labelled_input, remark};
use egui::Ui;

pub struct FileName {
    present: String,
    name: String,
    plan: Memo<String, Result<Edit>>,
}

impl FileName {
    pub fn new(editor: &Editor) -> Self {
        let record = editor.work().and_then(|work| Some((work.document(), work.row()?)));
        let present =
            record.and_then(|(document, row)| document.object_of(row)).map(|path| file_name(&path)).unwrap_or_default();
        let name = record
            .and_then(|(document, row)| objects::conventional_name(document, row))
            .unwrap_or_else(|| present.clone());
        Self { present, name, plan: Memo::default() }
    }
}

impl Dialog for FileName {
    fn title(&self) -> String {
        "Rename the file".into()
    }

    fn width(&self) -> f32 {
        620.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some((work, row)) = editor.work().and_then(|work| Some((work, work.row()?))) else { return Reply::Close };
        focus_first(&labelled_input(ui, "New name", &mut self.name, ""));
        let plan = self.plan.get(self.name.clone(), || objects::rename_object(work.document(), row, &self.name));

        let is_new = self.name.trim() != self.present;
        match &*plan {
            _ if !is_new => _ = ui.label(faint("That is its name now.")),
            Ok(edit) => {
                rename_list(ui, &edit.renames);
                ui.label(
                    "Every cell that names these files changes with them, and the sheet is saved, with all your \
                     changes, so that the two stay in step. Undo puts both back.",
                );
            }
            Err(failure) => remark(ui, Mark::Error, &failure.0),
        }

        buttons(ui, "Rename and save", is_new && plan.is_ok()).then(|| {
            RenameAndSave::new(
                work.document(),
                Transaction::Edit((*plan).clone().unwrap_or_default()),
                format!("Renamed {} to {}.", self.present, self.name.trim()),
            )
        })
    }
}
