//! Find and replace, with every change shown before it is made.

use super::parts::{Dialog, Reply, buttons, difference, filter_note, lines};
use crate::base::failure::Result;
use crate::base::text::{count, thousands};
use crate::editor::features::sheet::bulk::{self, BulkCommand, Replacement, Scope};
use crate::editor::{Editor, Mark, Memo, Workspace};
use crate::edits::blocks::Search;
use crate::sheet::Change;
use crate::ui::controls::widgets::{choose, focus_first_selected, labelled_input, remark, strong};
use egui::{Context, Id, Ui};

/// Where the search waits, however the dialog was closed, until it is next opened.
fn last_search() -> Id {
    Id::unique("last replacement")
}

pub struct Replace {
    search: Search,
    scope: Scope,
    plan: Memo<(Search, Scope), Result<Replacement>>,
}

impl Replace {
    pub fn new(editor: &Editor, ctx: &Context) -> Self {
        let scope = if editor.work().is_some_and(|work| work.selection.is_several()) {
            Scope::Selection
        } else {
            Scope::Everything
        };
        let search = ctx.data(|data| data.get_temp(last_search())).unwrap_or_default();
        Self { search, scope, plan: Memo::default() }
    }

    fn options(&mut self, ui: &mut Ui, work: &Workspace) {
        let scopes = [
            (Scope::Selection, "In the selection".to_owned()),
            (Scope::Column, format!("In {}", work.names[work.column()])),
            (Scope::Everything, format!("In every column{}", if work.hidden_columns() > 0 { " shown" } else { "" })),
        ];
        choose(ui, "Where to look", &mut self.scope, scopes);
        ui.checkbox(&mut self.search.match_case, "Match case");
        ui.checkbox(&mut self.search.whole_cell, "Whole cell");
        ui.checkbox(&mut self.search.is_pattern, "Regular expression");
    }
}

impl Dialog for Replace {
    fn title(&self) -> String {
        "Find and replace".into()
    }

    fn width(&self) -> f32 {
        700.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let hint = if self.search.is_pattern { "$1 is the first bracketed part" } else { "" };
        ui.columns(2, |halves| {
            let find = labelled_input(&mut halves[0], "Find", &mut self.search.find, "");
            focus_first_selected(&find, &self.search.find);
            labelled_input(&mut halves[1], "Replace with", &mut self.search.replacement, hint);
        });
        ui.horizontal(|ui| self.options(ui, work));
        filter_note(ui, work);
        ui.data_mut(|data| data.insert_temp(last_search(), self.search.clone()));

        let plan =
            self.plan.get((self.search.clone(), self.scope), || bulk::replacement(work, &self.search, self.scope));
        match &*plan {
            Ok(replacement) => preview(ui, work, replacement),
            Err(failure) => remark(ui, Mark::Error, &failure.0),
        }
        buttons(ui, "Replace all", matches!(&*plan, Ok(Replacement { matches: 1.., .. })))
            .then(|| BulkCommand::Replace { search: self.search.clone(), scope: self.scope })
    }
}

fn preview(ui: &mut Ui, work: &Workspace, Replacement { edit, matches, cells }: &Replacement) {
    let matches = if *matches == 1 { "1 match".into() } else { format!("{} matches", thousands(*matches)) };
    ui.label(strong(format!("{matches} in {}", count(*cells, "cell"))));

    let [Change::Set(changed)] = &edit.changes[..] else { return };
    lines(ui, changed.len(), 216.0, |ui, nth| {
        let (row, column, after) = &changed[nth];
        difference(
            ui,
            &format!("Row {}, {}", row + 1, work.names[*column]),
            work.document().sheet().cell(*row, *column),
            after,
        );
    });
}
