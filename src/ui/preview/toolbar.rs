//! The controls under the object.

use super::canvas::{Search, View};
use super::shown::{Shown, Tab};
use crate::editor::features::Action;
use crate::editor::features::objects::reading::{self, Page};
use crate::media::Kind;
use crate::ui::controls::widgets::{at_right, faint, tool};
use crate::ui::input::{keys_of, named_with_keys};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use egui::{Key, Ui};

fn button(ui: &mut Ui, scene: &mut Scene, icon: &str, action: Action, on: bool) {
    if tool(ui, icon, &named_with_keys(action, ui.ctx()), on).clicked() {
        scene.run(action);
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene, shown: &Shown, view: &mut View) {
    ui.spacing_mut().item_spacing.x = 2.0;
    if let Some(open) = &mut view.search {
        if search(ui, open) {
            view.search = None;
        }
        return;
    }
    let (kind, pages, page) = (shown.kind, shown.pages, view.page);
    let is_page = kind.is_none_or(Kind::has_pages) && shown.path.is_some() && matches!(shown.tab, Tab::File(_));
    if is_page || shown.tab == Tab::Map {
        button(ui, scene, icons::MAGNIFYING_GLASS_MINUS, Action::ZoomOut, false);
        button(ui, scene, icons::MAGNIFYING_GLASS_PLUS, Action::ZoomIn, false);
        button(ui, scene, icons::FRAME_CORNERS, Action::Fit, false);
    }
    if shown.tab == Tab::Map {
        ui.label(faint("  Click to place this record, or drag its pin").small());
    }
    if is_page {
        button(ui, scene, icons::ARROWS_HORIZONTAL, Action::FitWidth, view.fits_width);
        button(ui, scene, icons::ARROW_CLOCKWISE, Action::Rotate, false);
    }
    if is_page && pages > 1 {
        button(ui, scene, icons::CARET_LEFT, Action::PreviousPage, false);
        ui.label(faint(format!("{} / {pages}", page + 1)).small());
        button(ui, scene, icons::CARET_RIGHT, Action::NextPage, false);
    }
    if shown.path.clone().is_some_and(|path| is_page && reading::is_reading(scene.editor, &Page { path, number: page }))
    {
        let icon = ui.label(faint(format!("  {}", icons::HOURGLASS)));
        icon.accessible_name("Reading the object").on_hover_text("Reading the object…");
    }
    at_right(ui, |ui| {
        let full = scene.work.object_fills_window;
        button(ui, scene, if full { icons::ARROWS_IN } else { icons::ARROWS_OUT }, Action::FullView, full);
        if shown.path.is_some() && shown.tab != Tab::Map {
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
                "Click on text, or drag a box round it, to put it in the current field ({}, or hold Shift)",
                keys_of(Action::Lift, ui.ctx())
            );
            if ui
                .add(egui::Button::selectable(view.lifting, label))
                .accessible_name("Lift text")
                .on_hover_text(hint)
                .clicked()
            {
                scene.run(Action::Lift);
            }
        }
    });
}

/// Returns whether the search was closed.
fn search(ui: &mut Ui, search: &mut Search) -> bool {
    let found = search.hits.as_ref().map(Vec::len);
    at_right(ui, |ui| {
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
    })
}
