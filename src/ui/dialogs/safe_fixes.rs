//! Lists every safe fix before any is made.

use super::parts::{Dialog, Reply, buttons, difference, filter_note, lines};
use crate::base::text::count;
use crate::editor::features::sheet::bulk::BulkCommand;
use crate::editor::{Editor, Mark};
use crate::problems::fixes::SafeFixes;
use crate::ui::controls::widgets::remark;
use egui::Ui;

pub struct SafeFixesDialog(pub SafeFixes);

impl Dialog for SafeFixesDialog {
    fn title(&self) -> String {
        "Fix everything safe".into()
    }

    fn width(&self) -> f32 {
        820.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let SafeFixes { edit, converts, cells } = &self.0;
        ui.label("None of these can change what a record means. They are made as one step, which you can undo.");
        filter_note(ui, work);
        if *converts {
            let form = work.document().sheet().form().describe();
            remark(ui, Mark::Fine, &format!("The file ({form}) becomes plain UTF-8 that CollectionBuilder reads."));
        }
        lines(ui, cells.len(), 380.0, |ui, nth| {
            let cell = &cells[nth];
            difference(ui, &format!("Row {}, {}", cell.row, cell.field), &cell.before, &cell.after);
        });

        let what = if cells.is_empty() { "the file".to_owned() } else { count(cells.len(), "cell") };
        buttons(ui, &format!("Fix {what}"), true)
            .then(|| BulkCommand::Reviewed { edit: edit.clone(), notice: format!("Fixed {what}.") })
    }
}
