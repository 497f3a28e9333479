//! Asks for a new spelling of one term of the current column.

use super::parts::{Dialog, Reply, buttons, filter_note};
use crate::base::text::{count, quoted};
use crate::editor::Editor;
use crate::editor::features::sheet::bulk::BulkCommand;
use crate::ui::controls::widgets::{focus_first_selected, labelled_input};
use egui::Ui;

pub struct RenameTerm {
    term: String,
    new: String,
    records: usize,
}

impl RenameTerm {
    pub fn new(term: &str, records: usize) -> Self {
        Self { term: term.to_owned(), new: term.to_owned(), records }
    }
}

impl Dialog for RenameTerm {
    fn title(&self) -> String {
        format!("Rename {}", quoted(&self.term))
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        focus_first_selected(&labelled_input(ui, "New term", &mut self.new, ""), &self.new);
        filter_note(ui, work);
        buttons(
            ui,
            &format!("Rename in {}", count(self.records, "record")),
            !self.new.trim().is_empty() && self.new != self.term,
        )
        .then(|| BulkCommand::RenameTerms {
            column: work.column_id(work.column()),
            renames: vec![(self.term.clone(), self.new.clone())],
        })
    }
}
