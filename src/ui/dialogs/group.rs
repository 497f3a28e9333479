//! Asks for the parent of a new compound object.

use super::parts::{Dialog, Reply, buttons};
use crate::base::text::{count, slug};
use crate::editor::features::sheet::rows::GroupRows;
use crate::editor::{Editor, Mark};
use crate::edits::records;
use crate::ui::controls::widgets::{focus_first, labelled_input, remark};
use egui::Ui;

#[derive(Default)]
pub struct Group {
    title: String,
    /// While it is blank, it is made from the title.
    id: String,
}

impl Dialog for Group {
    fn title(&self) -> String {
        "Group into a compound object".into()
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let rows = work.selected_block().rows;
        ui.label(format!(
            "A new parent record goes above the {}, with the values that they share.",
            count(rows.len(), "selected row")
        ));
        focus_first(&labelled_input(ui, "The parent's title", &mut self.title, ""));
        let usual = slug(&self.title, "_");
        labelled_input(ui, "The parent's identifier", &mut self.id, &usual);

        let (id, title) = (if self.id.is_empty() { usual } else { self.id.clone() }, self.title.trim().to_owned());
        let fault = records::group(work.document(), &rows, &id, &title).err();
        if let Some(fault) = fault.as_ref().filter(|_| !self.title.is_empty() || !self.id.is_empty()) {
            remark(ui, Mark::Error, &fault.0);
        }
        buttons(ui, "Group", fault.is_none()).then(|| GroupRows { id, title })
    }
}
