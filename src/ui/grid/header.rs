//! The row of column names: select, resize, move, and a menu.

use super::{Geometry, HEADER_HEIGHT, NARROWEST, PADDING};
use crate::profile::Obligation;
use crate::ui::action::{Action, COLUMN_MENU};
use crate::ui::app::Scene;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::Spoken;
use crate::ui::widgets::{Mark, fitted};
use crate::ui::workspace::Spot;
use crate::ui::{icons, panels};
use egui::{Align2, CursorIcon, Id, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

pub fn show(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
    let (palette, strip) = (Palette::of(ui), geometry.area.with_max_y(geometry.area.top() + HEADER_HEIGHT));
    ui.painter().rect_filled(strip, 0.0, palette.panel);
    if ui
        .interact(strip.with_max_x(strip.left() + geometry.gutter), Id::unique("corner"), Sense::CLICK)
        .spoken_as(egui::Role::Button, "Select every cell")
        .clicked()
    {
        scene.queue.act(Action::SelectAll);
    }
    let slots = geometry.visible_slots();
    let rect_of = |slot| Rect::from_x_y_ranges(geometry.cell(Spot { line: 0, slot }).x_range(), strip.y_range());
    slots.iter().for_each(|slot| name(ui, scene, geometry, *slot, rect_of(*slot), geometry.clip(strip, *slot)));
    for slot in slots {
        let (rect, column) = (rect_of(slot), scene.work.columns[slot]);
        let grip =
            Rect::from_center_size(rect.right_center(), vec2(9.0, HEADER_HEIGHT)).intersect(geometry.clip(strip, slot));
        let response = ui
            .interact(grip, Id::unique(("grip", column)), Sense::CLICK | Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeColumn);
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Splitter, true, format!("Width of {}", scene.work.names[column]))
        });
        if response.double_clicked() {
            scene.work.grid.fit(&[column]);
        } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            scene
                .work
                .layout
                .widths
                .insert(scene.work.names[column].clone(), (pointer.x - rect.left()).clamp(NARROWEST, 2000.0).round());
        }
    }
    ui.painter().hline(strip.x_range(), strip.bottom() - 0.5, Stroke::new(1.0, palette.border));
}

fn name(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry, slot: usize, rect: Rect, clip: Rect) {
    let (palette, work, painter) = (Palette::of(ui), &*scene.work, ui.painter_at(clip));
    let (column, selected) = (work.columns[slot], work.slots().contains(&slot));
    let field = work.document.schema().field(column);
    if selected {
        painter.rect_filled(rect, 0.0, palette.panel.lerp_to_gamma(palette.accent, 0.13));
    }
    let findings = work.document.checker().of_sheet.iter().filter(|finding| finding.column == Some(column));
    let mark = findings.map(|finding| Mark::from(finding.severity)).max().filter(|mark| *mark > Mark::Note);
    let sort = work.view.query.sort.iter().find(|sort| sort.column == column);
    let is_required = field.obligation == Obligation::Required;
    let reserved = [mark.is_some(), sort.is_some()].iter().filter(|shown| **shown).count() as f32 * 16.0
        + if is_required { 10.0 } else { 0.0 };
    let title = if work.names[column].trim().is_empty() { "(no name)" } else { &work.names[column] };
    let galley = fitted(ui, title, theme::bold(12.5), palette.ink, rect.width() - PADDING * 2.0 - reserved, 1);
    let start = pos2(rect.left() + PADDING, rect.center().y - galley.size().y / 2.0);
    if is_required {
        painter.text(
            start + vec2(galley.size().x + 3.0, 0.0),
            Align2::LEFT_TOP,
            "*",
            theme::bold(13.0),
            palette.accent,
        );
    }
    painter.galley(start, galley, palette.ink);
    let end = rect.right_center() - vec2(12.0, 0.0);
    sort.inspect(|sort| {
        painter.text(
            end,
            Align2::CENTER_CENTER,
            if sort.descending { icons::ARROW_DOWN } else { icons::ARROW_UP },
            theme::text(13.0),
            palette.accent,
        );
    });
    mark.inspect(|mark| mark.paint(&painter, end - vec2(if sort.is_some() { 16.0 } else { 0.0 }, 0.0), palette));
    painter.vline(rect.right() - 0.5, rect.y_range(), Stroke::new(1.0, palette.border));

    let follows_hidden = column > slot.checked_sub(1).map_or(0, |before| work.columns[before] + 1);
    let ends_in_hidden = slot + 1 == work.columns.len() && column + 1 < work.names.len();
    for (_, edge) in [(follows_hidden, rect.left() + 1.0), (ends_in_hidden, rect.right() - 2.0)]
        .into_iter()
        .filter(|(hidden, _)| *hidden)
    {
        painter.vline(edge, rect.y_range(), Stroke::new(3.0, palette.accent));
    }

    let response = ui.interact(rect.intersect(clip), Id::unique(("header", column)), Sense::CLICK | Sense::DRAG);
    let about = format!("{title}: {}, {}", field.obligation.label().to_lowercase(), field.count_in_words());
    response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, &about));
    let (extend, last) = (ui.input(|input| input.modifiers.shift), geometry.lines - 1);
    if response.clicked() || response.secondary_clicked() && !(selected && work.lines().count() > last) {
        scene.queue.edit(move |work| {
            work.select(Spot { line: 0, slot: if extend { work.cursor.slot } else { slot } }, Spot { line: last, slot })
        });
    }
    drag(ui, scene, geometry, slot, &response);
    if response.double_clicked() {
        scene.queue.act(Action::RenameColumn);
    }
    response
        .on_hover_text(format!("{about}.\nRight-click to sort, hide or move it."))
        .context_menu(|ui| panels::context_menu(ui, COLUMN_MENU, scene));
}

/// Dragging across names selects their columns; dragging a column that is already selected moves it.
fn drag(ui: &Ui, scene: &mut Scene, geometry: &Geometry, slot: usize, response: &egui::Response) {
    let (work, last) = (&mut *scene.work, geometry.lines - 1);
    if response.drag_started() {
        work.grid.moves_column = work.slots() == (slot..=slot) && work.lines() == (0..=last);
    }
    let Some(pointer) = response.interact_pointer_pos() else { return };
    let target = geometry.spot_at(pointer).slot;
    let (place, from, to) = (geometry.cell(Spot { line: 0, slot: target }), work.columns[slot], work.columns[target]);
    match (work.grid.moves_column, response.dragged()) {
        (false, true) => {
            scene.queue.edit(move |work| work.select(Spot { line: 0, slot }, Spot { line: last, slot: target }))
        }
        (true, true) if target != slot => {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Foreground, response.id)).vline(
                if target < slot { place.left() } else { place.right() },
                geometry.area.y_range(),
                Stroke::new(2.0, Palette::of(ui).accent),
            );
        }
        (true, false) if target != slot && response.drag_stopped() => {
            scene.queue.edit(move |work| work.move_column(from, to))
        }
        _ => {}
    }
}
