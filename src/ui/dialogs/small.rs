//! Dialogs that ask for a word or two.

use super::{Flow, buttons, chooser};
use crate::document::{Edit, Place};
use crate::rules::links;
use crate::ui::App;
use crate::ui::widgets::{self, Mark, faint, focus_first, labelled_input};
use crate::ui::workspace::Workspace;

impl App {
    /// A dialog about the open sheet, which closes if there is none.
    pub(super) fn sheet_dialog(
        &mut self,
        title: &str,
        width: f32,
        mut body: impl FnMut(&mut egui::Ui, &mut Workspace, &mut String) -> Flow + 'static,
    ) {
        self.dialog(title, width, move |ui, app| {
            app.workspace.as_mut().map_or(Flow::Close, |work| body(ui, work, &mut app.notice))
        });
    }

    pub(in crate::ui) fn ask_row(&mut self) {
        let mut typed = String::new();
        self.sheet_dialog("Go to row", 300.0, move |ui, work, _| {
            let body = work.document.sheet().body();
            focus_first(&labelled_input(ui, "Row number", &mut typed, &format!("{} to {}", body.start + 1, body.end)));
            let row = typed
                .trim()
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|row| body.contains(row));
            buttons(ui, "Go", row.is_some()).then(|| work.go_to(Place { row, column: None }))
        });
    }

    pub(in crate::ui) fn ask_field(&mut self) {
        let Some(work) = &self.workspace else { return };
        let items = work.names.iter().enumerate().map(|(column, name)| {
            (name.clone(), work.document.schema().field(column).obligation.label().to_owned(), column)
        });
        let go = |app: &mut App, column| {
            app.workspace.iter_mut().for_each(|work| work.go_to(Place { row: None, column: Some(column) }))
        };
        self.dialog("Go to field", 420.0, chooser(items.collect(), go));
    }

    pub(in crate::ui) fn ask_column_name(&mut self, is_new: bool) {
        let Some(work) = &self.workspace else { return };
        let column = work.column();
        let mut name = if is_new { String::new() } else { work.document.sheet().header().cell(column).to_owned() };
        self.sheet_dialog(if is_new { "Add a column" } else { "Rename the column" }, 380.0, move |ui, work, _| {
            let input = labelled_input(ui, "Column name", &mut name, "");
            if ui.memory(|memory| memory.focused().is_none()) {
                widgets::select_all(&input, &name);
            }
            focus_first(&input);
            if is_new {
                ui.label(faint(format!("It goes to the right of {}.", work.names[column])));
            }
            let clashes =
                |(at, other): (usize, &str)| (is_new || at != column) && other.trim().eq_ignore_ascii_case(name.trim());
            if !name.trim().is_empty() && work.document.sheet().header().cells().enumerate().any(clashes) {
                widgets::remark(ui, Mark::Warning, "Another column has this name.");
            }
            buttons(ui, if is_new { "Add" } else { "Rename" }, !name.trim().is_empty()).then(|| {
                let name = name.trim().to_owned();
                work.change(|work| match is_new {
                    true => work.document.insert_columns(column + 1, &[name]),
                    false => Edit::cells("renaming a column", [(work.document.sheet().header_index(), column, name)]),
                });
                work.go_to(Place { row: None, column: Some(column + usize::from(is_new)) });
            })
        });
    }

    pub(in crate::ui) fn ask_group(&mut self) {
        if let Some(Err(failure)) = self.workspace.as_ref().map(|work| work.document.can_group(&work.selection().rows))
        {
            return self.alert("These rows cannot be grouped", &failure.0);
        }
        let (mut id, mut title) = (String::new(), String::new());
        self.sheet_dialog("Group into a compound object", 440.0, move |ui, work, _| {
            let rows = work.selection().rows;
            ui.label(format!(
                "A new parent record goes above the {}, with the values that they share.",
                crate::text::count(rows.len(), "selected row")
            ));
            focus_first(&labelled_input(ui, "The parent's title", &mut title, ""));
            let usual = crate::text::slug(&title, "_");
            labelled_input(ui, "The parent's identifier", &mut id, &usual);
            let edit = work.document.group(&rows, if id.is_empty() { &usual } else { &id }, title.trim());
            edit.as_ref()
                .err()
                .filter(|_| !title.is_empty() || !id.is_empty())
                .into_iter()
                .for_each(|failure| widgets::remark(ui, Mark::Error, &failure.0));
            buttons(ui, "Group", edit.is_ok()).then(|| {
                edit.into_iter().for_each(|edit| {
                    work.apply(edit);
                });
                work.go_to(Place { row: rows.iter().min().copied(), column: None });
            })
        });
    }

    pub(in crate::ui) fn ask_link(&mut self) {
        let (mut address, mut text) = (String::new(), String::new());
        self.sheet_dialog("Insert a link", 460.0, move |ui, work, _| {
            focus_first(&labelled_input(ui, "Address", &mut address, "https://"));
            labelled_input(ui, "Text to show", &mut text, "The address itself");
            buttons(ui, "Insert", links::is_url(address.trim())).then(|| {
                let single_quotes = work.document.schema().field(work.column()).single_quoted_links;
                let link =
                    links::write(address.trim(), if text.is_empty() { address.trim() } else { &text }, single_quotes);
                work.insert_link(&link);
            })
        });
    }
}
