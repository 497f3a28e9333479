//! Lists the suggestions for one problem before any is taken.

use super::parts::{Dialog, Reply, buttons, difference, lines};
use crate::base::text::count;
use crate::editor::features::sheet::bulk::BulkCommand;
use crate::editor::{Editor, Mark};
use crate::problems::Mending;
use crate::ui::controls::widgets::remark;
use egui::Ui;

pub struct MendingDialog(pub Mending);

impl Dialog for MendingDialog {
    fn title(&self) -> String {
        self.0.title.clone()
    }

    fn width(&self) -> f32 {
        820.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let Mending { cells, caution, .. } = &self.0;
        if let Some(caution) = caution {
            ui.label(format!("{caution} To take only some, cancel and click the problem to see its rows."));
        }
        if work.view.query.filters() {
            remark(ui, Mark::Note, "These cells will change even where the filter hides them.");
        }
        lines(ui, cells.len(), 380.0, |ui, nth| {
            let cell = &cells[nth];
            difference(ui, &format!("Row {}, {}", cell.row, cell.field), &cell.before, &cell.after);
        });

        buttons(ui, &format!("Change {}", count(cells.len(), "cell")), true).then(|| BulkCommand::mend(self.0.clone()))
    }
}
