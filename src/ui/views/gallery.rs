//! The contact sheet: every record's picture, to pick from.

use crate::document::Document;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::{GridPosition, Mark, Mode};
use crate::edits::{objects, records};
use crate::profile::{FileKind, Kin};
use crate::sheet::Row;
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::fitted;
use crate::ui::input::{Stride, focus};
use crate::ui::pictures::thumbnail;
use crate::ui::scene::Scene;
use crate::ui::style::Painted;
use crate::ui::style::theme::{self, Palette};
use crate::view::Line;
use egui::{Id, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};
use std::path::PathBuf;

const TILE: Vec2 = vec2(140.0, 206.0);
const MARGIN: f32 = 8.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) -> Stride {
    let width = ui.available_width() - MARGIN * 2.0;
    let across = (width / TILE.x).max(1.0) as usize;
    let size = vec2(width / across as f32, TILE.y);
    let height = scene.work.view.len().div_ceil(across) as f32 * size.y + MARGIN * 2.0;

    egui::ScrollArea::vertical().id_salt("gallery").auto_shrink(false).animated(false).show_viewport(
        ui,
        |ui, viewport| {
            let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
            let place = |Line(line)| {
                let step = vec2((line % across) as f32, (line / across) as f32);
                Rect::from_min_size(whole.min + Vec2::splat(MARGIN) + step * size, size)
            };
            if let Some(position) = scene.take_reveal() {
                ui.scroll_to_rect_animation(place(position.line), None, egui::style::ScrollAnimation::none());
            }
            let (top, bottom) = ((viewport.top() / size.y) as usize, (viewport.bottom() / size.y) as usize);
            for line in (top * across..(bottom + 1) * across).map(Line) {
                tile(ui, scene, line, place(line).shrink(3.0));
            }
        },
    );
    Stride { page: across * 3, down: across }
}

fn tile(ui: &mut Ui, scene: &mut Scene, line: Line, rect: Rect) {
    let (palette, work, document) = (Palette::of(ui), scene.work, scene.work.document());
    let Some(index) = work.index_at(line) else { return };
    let (row, selected) = (&document.sheet().rows()[index], work.selection.has_line(&work.view, line));
    let (title, mark) = (document.title_of(row), work.mark(row.id, None));

    let has_keys = scene.has_keys && line == work.cursor().line;
    let sense = if has_keys { Sense::click() } else { Sense::CLICK };
    let response = ui
        .interact(rect, Id::unique(("tile", row.id)), sense)
        .spoken_as(Role::Button, format_args!("Row {}, {title}, {}", index + 1, mark.word()))
        .spoken_as_selected(selected);
    if has_keys {
        focus::give_to_cell(ui.ctx(), response.id);
    }
    if selected || response.hovered() {
        let outline = Stroke::new(if line == work.cursor().line { 2.0 } else { f32::from(selected) }, palette.accent);
        let fill = if selected { palette.tint(palette.accent, 0.12) } else { palette.panel };
        ui.painter().rect(rect, 8.0, fill, outline, StrokeKind::Inside);
    }

    let inner = rect.shrink(8.0);
    thumbnail(ui.painter(), scene.loader, picture_of(document, row), inner.with_max_y(inner.bottom() - 36.0), palette);
    let corner = inner.left_bottom() - vec2(0.0, 30.0);
    let mark = if mark > Mark::Note { mark } else { Mark::Fine };
    mark.paint(ui.painter(), corner + vec2(6.0, 8.0), palette);
    let caption = fitted(ui, &title, theme::text(12.0), palette.ink, inner.width() - 17.0, 2);
    ui.painter().galley(corner + vec2(17.0, 0.0), caption, palette.ink);

    if response.clicked() {
        click(ui, scene, line, &response);
    }
}

/// A parent with no picture of its own has its first child's.
fn picture_of(document: &Document, row: &Row) -> Option<PathBuf> {
    let own = objects::picture_of(document, row, FileKind::Thumb);
    if own.is_some() || document.schema().kin(row) != Kin::Parent {
        return own;
    }
    objects::picture_of(document, &document.sheet().rows()[*records::children(document, row).first()?], FileKind::Thumb)
}

fn click(ui: &Ui, scene: &mut Scene, line: Line, response: &Response) {
    let (held, position) = (ui.input(|input| input.modifiers), GridPosition { line, ..scene.work.cursor() });
    if held.command {
        return scene.select(SelectCommand::ToggleLine, position);
    }
    scene.select(if held.shift { SelectCommand::ExtendTo } else { SelectCommand::Cell }, position);
    if response.double_clicked() {
        scene.run(ViewCommand::Show(Mode::Form));
    }
}
