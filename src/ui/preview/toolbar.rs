//! The controls under the object.

use super::Tab;
use crate::media::Kind;
use crate::ui::action::Action;
use crate::ui::app::Scene;
use crate::ui::icons;
use crate::ui::widgets::{at_right, faint, tool};
use egui::{Key, Ui};

fn button(ui: &mut Ui, scene: &mut Scene, icon: &str, action: Action, on: bool) {
    let keys = action.keys(ui.ctx());
    let name = if keys.is_empty() { action.label().to_owned() } else { format!("{} ({keys})", action.label()) };
    if tool(ui, icon, &name, on).clicked() {
        scene.queue.act(action);
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    ui.spacing_mut().item_spacing.x = 2.0;
    if scene.preview.view.search.is_some() {
        return search(ui, scene);
    }
    let (kind, pages, page) = (scene.preview.kind, scene.preview.pages, scene.preview.view.page);
    let is_page =
        kind.is_none_or(Kind::has_pages) && scene.preview.path.is_some() && matches!(scene.preview.tab, Tab::File(_));
    if is_page {
        button(ui, scene, icons::MAGNIFYING_GLASS_MINUS, Action::ZoomOut, false);
        button(ui, scene, icons::MAGNIFYING_GLASS_PLUS, Action::ZoomIn, false);
        button(ui, scene, icons::FRAME_CORNERS, Action::Fit, false);
        button(ui, scene, icons::ARROW_CLOCKWISE, Action::Rotate, false);
    }
    if is_page && pages > 1 {
        button(ui, scene, icons::CARET_LEFT, Action::PreviousPage, false);
        ui.label(faint(format!("{} / {pages}", page + 1)).small());
        button(ui, scene, icons::CARET_RIGHT, Action::NextPage, false);
    }
    at_right(ui, |ui| {
        let full = scene.preview.fills_window;
        button(ui, scene, if full { icons::ARROWS_IN } else { icons::ARROWS_OUT }, Action::FullView, full);
        if scene.preview.path.is_some() {
            button(ui, scene, icons::ARROW_SQUARE_OUT, Action::OpenExternally, false);
        }
        if is_page && kind == Some(Kind::Pdf) {
            button(ui, scene, icons::FILE_MAGNIFYING_GLASS, Action::SearchObject, false);
        }
        if is_page {
            let label = if ui.available_width() > 95.0 {
                format!("{}  Lift text", icons::SELECTION)
            } else {
                icons::SELECTION.to_owned()
            };
            let hint = format!(
                "Drag a box round text to put it in the current field ({}, or hold Shift)",
                Action::Lift.keys(ui.ctx())
            );
            if ui
                .add(egui::Button::selectable(scene.preview.view.lifting, label))
                .accessible_name("Lift text")
                .on_hover_text(hint)
                .clicked()
            {
                scene.queue.act(Action::Lift);
            }
        }
    });
}

fn search(ui: &mut Ui, scene: &mut Scene) {
    let Some(search) = &mut scene.preview.view.search else { return };
    let found = search.hits.as_ref().map(Vec::len);
    let close = at_right(ui, |ui| {
        let close = tool(ui, icons::X, "Close the search", false).clicked();
        let next = tool(ui, icons::ARROW_DOWN, "Next match", false).clicked();
        if tool(ui, icons::ARROW_UP, "Previous match", false).clicked() {
            search.current += found.unwrap_or(1).saturating_sub(1);
        }
        ui.label(
            faint(match found {
                Some(0) => " Not in its text ".to_owned(),
                Some(all) => format!(" {} of {all} ", search.current % all + 1),
                None => String::new(),
            })
            .small(),
        );
        let response = ui
            .add(
                egui::TextEdit::singleline(&mut search.phrase)
                    .id(egui::Id::unique("object search"))
                    .hint_text("Search in the PDF")
                    .margin(egui::Margin::symmetric(7, 4))
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Search in the PDF");
        let pressed = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
        search.current = if response.changed() { 0 } else { search.current + usize::from(next || pressed(Key::Enter)) };
        if std::mem::take(&mut search.wants_focus) || pressed(Key::Enter) {
            response.request_focus();
        }
        close || pressed(Key::Escape)
    });
    if close {
        scene.preview.view.search = None;
    }
}
