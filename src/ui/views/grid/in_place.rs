//! The box over the cell that is being typed in. It stays on screen even if its cell is scrolled away.

use super::geometry::{Geometry, PADDING};
use crate::editor::Mark;
use crate::ui::controls::cell_editor;
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{fitted, underlined};
use crate::ui::scene::Scene;
use crate::ui::style::Painted;
use crate::ui::style::theme::{self, Palette};
use egui::scroll_area::ScrollBarVisibility;
use egui::{Frame, Margin, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, pos2, vec2};

const WIDEST: f32 = 460.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
    let (palette, work) = (Palette::of(ui), scene.work);
    let Some(draft) = work.draft.as_ref().filter(|draft| !draft.in_bar) else { return };
    let (rect, mark) =
        (place(ui, &draft.text, geometry.cell(work.cursor()), geometry), work.mark(draft.id, Some(draft.column)));
    let colour = if mark > Mark::ToDo { mark.colour(palette) } else { palette.accent };

    ui.interact(rect, egui::Id::unique("cell editor margin"), Sense::CLICK | Sense::DRAG)
        .spoken_as(Role::Group, "Cell being edited");
    ui.painter().add(ui.visuals().popup_shadow.as_shape(rect, 3));
    ui.painter().rect(rect, 3.0, palette.surface, Stroke::new(2.0, colour), StrokeKind::Middle);
    ui.scope_builder(UiBuilder::new().max_rect(rect), |ui| {
        Frame::new().inner_margin(Margin::symmetric(PADDING as i8, 5)).show(ui, |ui| {
            let scroll =
                ScrollArea::vertical().id_salt("in place").scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
            scroll.min_scrolled_height(0.0).show(ui, |ui| cell_editor::show(ui, scene, 1, ""));
        });
    });
    cell_editor::completions(ui, scene, rect);
}

/// The box grows with its text, from the size of its cell.
fn place(ui: &Ui, text: &str, cell: Rect, geometry: &Geometry) -> Rect {
    let body = geometry.body();
    let text_width = fitted(ui, text, theme::text(theme::TEXT_SIZE), Palette::of(ui).ink, WIDEST, 1).size().x;
    let width = (text_width + 40.0).min(WIDEST).max(cell.width()).min(body.width() - geometry.gutter);

    let job = underlined(ui, &text[..text.floor_char_boundary(4000)], &[], width - PADDING * 2.0);
    let height = (ui.painter().layout_job(job).size().y + 11.0).min(body.height() * 0.7).max(cell.height());
    let corner = cell.min.min(body.max - vec2(width, height)).max(pos2(body.left() + geometry.gutter, body.top()));
    Rect::from_min_size(corner, vec2(width, height))
}
