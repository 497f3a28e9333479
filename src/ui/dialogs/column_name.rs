//! Asks for the name of a new column, or a new name for the current one.

use super::parts::{Dialog, Reply, buttons};
use crate::editor::features::sheet::columns::ColumnCommand;
use crate::editor::{Editor, Mark};
use crate::ui::controls::widgets::{faint, focus_first_selected, labelled_input, remark};
use egui::Ui;

pub struct ColumnName {
    is_new: bool,
    name: String,
}

impl ColumnName {
    pub fn new(is_new: bool, editor: &Editor) -> Self {
        let present =
            editor.work().filter(|_| !is_new).map(|work| work.document().sheet().header().cell(work.column()));
        Self { is_new, name: present.unwrap_or_default().to_owned() }
    }
}

impl Dialog for ColumnName {
    fn title(&self) -> String {
        if self.is_new { "Add a column" } else { "Rename the column" }.into()
    }

    fn width(&self) -> f32 {
        380.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        focus_first_selected(&labelled_input(ui, "Column name", &mut self.name, ""), &self.name);
        let (column, name) = (work.column(), self.name.trim().to_owned());
        if self.is_new {
            ui.label(faint(format!("It goes to the right of {}.", work.names[column])));
        }

        let mut others =
            work.document().sheet().header().cells().enumerate().filter(|(at, _)| self.is_new || *at != column);
        if !name.is_empty() && others.any(|(_, other)| other.trim().eq_ignore_ascii_case(&name)) {
            remark(ui, Mark::Warning, "Another column has this name.");
        }
        buttons(ui, if self.is_new { "Add" } else { "Rename" }, !name.is_empty()).then(|| {
            if self.is_new {
                ColumnCommand::Add(name)
            } else {
                ColumnCommand::Rename { column: work.column_id(column), name }
            }
        })
    }
}
