//! Adds a term to the selected rows, or removes one from them.

use super::parts::{Dialog, Reply, buttons, lines};
use crate::base::text::count;
use crate::editor::features::sheet::bulk::{self, BulkCommand};
use crate::editor::{Editor, Mark, Memo, Workspace};
use crate::edits::terms;
use crate::ui::controls::widgets::{choose, focus_first, labelled_input, list_row, remark};
use egui::{Button, Ui};

#[derive(Default)]
pub struct AddOrRemoveTerm {
    rows: Vec<usize>,
    column: usize,
    term: String,
    /// A column's terms in those rows, each with how many have it.
    present: Memo<usize, Vec<(String, usize)>>,
    /// How many of the rows can be given a term in a column.
    lacking: Memo<(usize, String), usize>,
}

impl AddOrRemoveTerm {
    pub fn new(editor: &Editor) -> Self {
        let Some(work) = editor.work() else { return Self::default() };
        Self { rows: work.selected_block().rows, column: bulk::likely_term_column(work), ..Self::default() }
    }

    fn field(&mut self, ui: &mut Ui, work: &Workspace) {
        let schema = work.document().schema();
        ui.horizontal(|ui| {
            ui.label(format!("For the {}, in", count(self.rows.len(), "selected row")));
            let firsts = (0..work.names.len()).filter(|column| schema.is_first(*column));
            choose(ui, "Which field", &mut self.column, firsts.map(|first| (first, work.names[first].clone())));
        });
        if schema.bound(self.column).takes_one_value() {
            remark(ui, Mark::Note, "This field takes one value, so a term is added only where it is blank.");
        }
    }

    /// Returns how many of the rows have the term that is chosen.
    fn terms(&mut self, ui: &mut Ui, work: &Workspace) -> usize {
        let counts = self.present.get(self.column, || {
            let counts = terms::term_counts(work.document(), self.column, &self.rows);
            counts.into_iter().map(|(term, rows)| (term.to_owned(), rows)).collect()
        });
        lines(ui, counts.len(), 168.0, |ui, nth| {
            let (term, rows) = &counts[nth];
            if list_row(ui, None, term, &count(*rows, "row"), *term == self.term).clicked() {
                self.term.clone_from(term);
            }
        });
        counts.iter().find(|(term, _)| term == self.term.trim()).map_or(0, |(_, rows)| *rows)
    }
}

impl Dialog for AddOrRemoveTerm {
    fn title(&self) -> String {
        "Add or remove a term".into()
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        self.field(ui, work);
        focus_first(&labelled_input(ui, "Term", &mut self.term, "Type one, or pick one below"));
        let having = self.terms(ui, work);

        let (column, term) = (self.column, self.term.trim().to_owned());
        if ui.add_enabled(having > 0, Button::new(format!("Remove from {}", count(having, "row")))).clicked() {
            return Reply::answer(BulkCommand::RemoveTerm { column: work.column_id(column), term });
        }
        let lacking = *self
            .lacking
            .get((column, term.clone()), || terms::rows_to_add_to(work.document(), column, &self.rows, &term).len());
        buttons(ui, &format!("Add to {}", count(lacking, "row")), !term.is_empty() && lacking > 0)
            .then(|| BulkCommand::AddTerm { column: work.column_id(column), term })
    }
}
