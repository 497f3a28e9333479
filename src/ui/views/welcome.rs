//! What the window shows with nothing open.

use crate::base::paths;
use crate::editor::Editor;
use crate::editor::features::Action;
use crate::editor::features::opening::{self, Destination, OpenCommand};
use crate::ui::controls::widgets::{self, faint};
use crate::ui::scene::Commands;
use crate::ui::style::icons;
use crate::ui::style::theme::{self, Palette};
use egui::{Align2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, UiBuilder, vec2};
use std::path::PathBuf;

const WIDTH: f32 = 620.0;

pub fn show(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    let area = ui.available_rect_before_wrap();
    let opening = opening::under_way(editor);
    if let Some(label) = opening.and_then(|task| task.label()) {
        return widgets::placeholder(ui, icons::HOURGLASS, &label, "", |_| {});
    }
    let height = 330.0 + editor.settings().recent.len() as f32 * 26.0;
    let column = Rect::from_center_size(area.center(), vec2(WIDTH, height.min(area.height() - 24.0)));
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(column.with_max_y(area.bottom())));
    ui.label(RichText::new("Placard").font(theme::bold(32.0)));
    ui.label(
        faint("Describe a collection with each object beside its record, and every field checked as you type.")
            .size(14.0),
    );
    ui.add_space(18.0);
    let choices = [
        (icons::FOLDER_OPEN, "Open a collection", "A CollectionBuilder folder", Action::OpenFolder),
        (icons::TABLE, "Open a sheet", "CSV, Excel or OpenDocument", Action::Open),
        (icons::FOLDER_PLUS, "New collection", "An empty sheet, from a profile", Action::NewCollection),
        (icons::IMAGES, "Try the sample", "Eight posters, with a few faults to find", Action::OpenSample),
    ];
    for pair in choices.chunks(2) {
        ui.horizontal(|ui| {
            for (icon, title, text, action) in pair {
                if choice(ui, icon, title, text) {
                    commands.push(*action);
                }
            }
        });
        ui.add_space(2.0);
    }
    ui.horizontal(|ui| {
        let drop = "You can also drop a sheet or a folder on this window, or";
        ui.label(faint(if super::takes_drops() { drop } else { "To open a sheet or a folder, you can also" }));
        if ui.link("type its path").clicked() {
            commands.push(Action::OpenByPath);
        }
    });
    if !editor.settings().recent.is_empty() {
        recent(ui, editor, commands);
    }
}

fn recent(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    ui.add_space(14.0);
    widgets::caption(ui, "Recent");
    ui.spacing_mut().item_spacing.y = 2.0;
    for path in editor.settings().recent.iter().map(PathBuf::from) {
        let folder = paths::parent(&path);
        let folder = if folder.ends_with("_data") { paths::parent(folder) } else { folder };
        if widgets::list_row(ui, None, &paths::file_name(&path), &paths::file_name(folder), false)
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            commands.push(OpenCommand::Leave(Destination::sheet(path)));
        }
    }
}

fn choice(ui: &mut Ui, icon: &str, title: &str, text: &str) -> bool {
    let (palette, (rect, response)) =
        (Palette::of(ui), ui.allocate_exact_size(vec2((WIDTH - 8.0) / 2.0, 68.0), Sense::click()));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, title));
    let outline = if response.hovered() || response.has_focus() { palette.accent } else { palette.border };
    let painter = ui.painter();
    painter.rect(rect, 9.0, palette.panel, Stroke::new(1.0, outline), StrokeKind::Inside);
    painter.text(rect.left_center() + vec2(30.0, 0.0), Align2::CENTER_CENTER, icon, theme::text(26.0), palette.accent);
    painter.text(rect.left_center() + vec2(58.0, -1.0), Align2::LEFT_BOTTOM, title, theme::bold(14.0), palette.ink);
    painter.text(rect.left_center() + vec2(58.0, 2.0), Align2::LEFT_TOP, text, theme::text(12.5), palette.faint);
    response.clicked()
}
