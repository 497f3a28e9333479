//! The contact sheet: every record's picture, to pick from.

use super::app::Scene;
use super::theme::{self, Palette};
use super::widgets::{Mark, fitted};
use super::workspace::{Mode, Spot};
use super::{panels, preview};
use crate::profile::FileKind;
use egui::{Rect, Sense, Stroke, StrokeKind, Ui, vec2};

const TILE: egui::Vec2 = vec2(140.0, 206.0);

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let across = ((ui.available_width() - 16.0) / TILE.x).max(1.0) as usize;
    let size = vec2((ui.available_width() - 16.0) / across as f32, TILE.y);
    (scene.work.gallery_columns, scene.work.page_lines) = (across, across * 3);
    egui::ScrollArea::vertical().id_salt("gallery").auto_shrink(false).animated(false).show_viewport(
        ui,
        |ui, viewport| {
            let (_, whole) = ui.allocate_space(vec2(
                ui.available_width(),
                scene.work.view.len().div_ceil(across) as f32 * size.y + 16.0,
            ));
            let place = |line: usize| {
                Rect::from_min_size(
                    whole.min + vec2(8.0, 8.0) + vec2((line % across) as f32, (line / across) as f32) * size,
                    size,
                )
            };
            if let Some(spot) = scene.work.reveal.take() {
                ui.scroll_to_rect_animation(place(spot.line), None, egui::style::ScrollAnimation::none());
            }
            let lines =
                (viewport.top() / size.y) as usize * across..((viewport.bottom() / size.y) as usize + 1) * across;
            lines.for_each(|line| tile(ui, scene, line, place(line).shrink(3.0)));
        },
    );
}

fn tile(ui: &mut Ui, scene: &mut Scene, line: usize, rect: Rect) {
    let (palette, work) = (Palette::of(ui), &*scene.work);
    let Some(index) = work.index_at(line) else { return };
    let (row, selected) = (&work.document.sheet().rows()[index], work.is_selected(line));
    let (title, mark) = (panels::title_of(&work.document, row), work.mark(row.id, None));
    let response = ui.interact(rect, egui::Id::unique(("tile", row.id)), Sense::CLICK);
    response.widget_info(|| {
        egui::WidgetInfo::selected(
            egui::Role::Button,
            true,
            selected,
            format!("Row {}, {title}, {}", index + 1, mark.word()),
        )
    });
    if selected || response.hovered() {
        let outline = Stroke::new(if line == work.cursor.line { 2.0 } else { f32::from(selected) }, palette.accent);
        ui.painter().rect(
            rect,
            8.0,
            if selected { palette.tint(palette.accent, 0.12) } else { palette.panel },
            outline,
            StrokeKind::Inside,
        );
    }
    let inner = rect.shrink(8.0);
    let first_child = || {
        work.document
            .children(row)
            .first()
            .and_then(|child| work.document.picture_of(&work.document.sheet().rows()[*child], FileKind::Thumb))
    };
    let is_parent = work.document.schema().kin(row) == crate::profile::Kin::Parent;
    let path = work.document.picture_of(row, FileKind::Thumb).or_else(|| is_parent.then(first_child).flatten());
    preview::thumbnail(ui.painter(), scene.preview, path, inner.with_max_y(inner.bottom() - 36.0), palette);
    let corner = inner.left_bottom() - vec2(0.0, 30.0);
    if mark > Mark::Note { mark } else { Mark::Fine }.paint(ui.painter(), corner + vec2(6.0, 8.0), palette);
    ui.painter().galley(
        corner + vec2(17.0, 0.0),
        fitted(ui, &title, theme::text(12.0), palette.ink, inner.width() - 17.0, 2),
        palette.ink,
    );
    let (held, opens) = (ui.input(|input| input.modifiers), response.double_clicked());
    if response.clicked() && held.command {
        scene.queue.edit(move |work| work.toggle_line(line));
    } else if response.clicked() {
        scene.queue.edit(move |work| {
            work.move_to(Spot { line, ..work.cursor }, held.shift);
            work.show_as(if opens { Mode::Form } else { Mode::Gallery });
        });
    }
}
