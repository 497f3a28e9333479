//! What stands in for the records when the sheet has none, or the filter lets none through.

use crate::editor::features::Action;
use crate::ui::controls::widgets::placeholder;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    if scene.work.view.query.filters() {
        placeholder(ui, icons::MAGNIFYING_GLASS, "No record matches", "", |ui| {
            buttons(ui, scene, &[Action::ClearFilters])
        });
    } else {
        let how = if super::takes_drops() { "Drop pictures or PDFs here" } else { "Add pictures or PDFs" };
        let text = &format!("{how}, and each gets a record with its file's details filled in.");
        placeholder(ui, icons::TABLE, "No records yet", text, |ui| {
            buttons(ui, scene, &[Action::AddObjects, Action::AddRecord])
        });
    }
}

fn buttons(ui: &mut Ui, scene: &mut Scene, actions: &[Action]) {
    for action in actions {
        if ui.button(action.label()).clicked() {
            scene.run(*action);
        }
    }
}
