//! Asks which row to go to.

use super::parts::{Dialog, Reply, buttons};
use crate::document::SheetPosition;
use crate::editor::Editor;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::ui::controls::widgets::{focus_first, labelled_input};
use egui::Ui;

#[derive(Default)]
pub struct GoToRow {
    typed: String,
}

impl Dialog for GoToRow {
    fn title(&self) -> String {
        "Go to row".into()
    }

    fn width(&self) -> f32 {
        300.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let body = work.document().sheet().body();
        focus_first(&labelled_input(ui, "Row number", &mut self.typed, &format!("{} to {}", body.start + 1, body.end)));
        let number = self.typed.trim().parse::<usize>().ok();
        let row = number.and_then(|number| number.checked_sub(1)).filter(|row| body.contains(row));
        buttons(ui, "Go", row.is_some())
            .then(|| SelectCommand::GoTo(work.address_of(SheetPosition { row, column: None })))
    }
}
