//! An edit of very many cells is made off the drawing thread, while the window says so and holds back input.

use super::theme::Palette;
use super::{App, pacing};
use crate::document::{Document, Edit, Options};
use crate::sheet::Change;
use egui::{CentralPanel, Frame, Ui};

const LARGE: usize = 15_000;

/// The number of cells, for an edit that is large and moves no row, column or file.
pub fn cells_in(edit: &Edit) -> Option<usize> {
    match &edit.changes[..] {
        [Change::Set(cells)] if cells.len() >= LARGE && edit.renames.is_empty() => Some(cells.len()),
        _ => None,
    }
}

impl App {
    pub(super) fn begin_large_edit(&mut self) {
        let Some((edit, work)) = self.workspace.as_mut().and_then(|work| Some((work.large_edit.take()?, work))) else {
            return;
        };
        // Other tasks and dialogs expect to find the sheet in its place.
        let alone = self.tasks.is_empty() && self.dialogs.is_empty();
        let Some(stand_in) = Document::untitled(Options::default(), &self.home).ok().filter(|_| alone) else {
            work.document.apply(edit);
            return;
        };
        let mut document = std::mem::replace(&mut work.document, stand_in);
        self.waiting = self.workspace.take();
        let label = format!("Changing {}", crate::text::count(cells_in(&edit).unwrap_or(0), "cell"));
        let apply = move |_: &_| {
            document.apply(edit);
            document
        };
        self.spawn(label, apply, |app, document| {
            app.workspace = app.waiting.take().map(|mut work| {
                work.document = document;
                work
            })
        });
    }

    /// Returns whether an edit is under way, in which case nothing else may be drawn.
    pub(super) fn show_large_edit(&mut self, ui: &mut Ui) -> bool {
        if self.waiting.is_none() {
            return false;
        }
        let Some(task) = self.tasks.first() else {
            // The edit failed and took the document with it, but the journal has all the work before it.
            self.waiting = None;
            self.start(None, Options::default());
            return false;
        };
        if ui.input(|input| input.viewport().close_requested()) {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::CancelClose);
        }
        CentralPanel::no_frame().frame(Frame::new().fill(Palette::of(ui).surface)).show(ui, |ui| {
            ui.vertical_centered(|ui| {
                ui.add_space(ui.available_height() * 0.45);
                ui.spinner();
                ui.label(format!("{}…", task.label));
            });
        });
        true
    }

    pub(super) fn hold_input(&self, hold: bool) {
        self.ctx().with_plugin(|pacing: &mut pacing::Pacing| pacing.hold = hold || self.waiting.is_some());
    }
}
