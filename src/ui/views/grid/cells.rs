//! The grid's body: cells, the selection, and the row numbers.

use super::geometry::{Geometry, PADDING, THUMBNAIL_WIDTH};
use crate::base::text;
use crate::editor::features::Action;
use crate::editor::features::objects::offering;
use crate::editor::features::sheet::navigation::{Motion, SelectCommand};
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::{GridPosition, Mark};
use crate::edits::objects;
use crate::offers::Pending;
use crate::profile::FileKind;
use crate::sheet::RowId;
use crate::ui::controls::speech::{self, Spoken};
use crate::ui::controls::widgets::{self, fitted};
use crate::ui::input::{accents, focus};
use crate::ui::pictures::thumbnail;
use crate::ui::scene::Scene;
use crate::ui::style::theme::{self, Palette, SMALL_SIZE, TEXT_SIZE};
use crate::ui::style::{Painted, icons};
use crate::ui::views::as_shown;
use crate::view::{Line, Nesting, Slot};
use egui::{Align2, Id, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

pub fn show(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
    let (palette, body, slots) = (Palette::of(ui), geometry.body(), geometry.visible_slots());
    let quiet = Stroke::new(1.0, palette.line);
    for line in geometry.visible_lines() {
        slots.iter().for_each(|slot| cell(ui, scene, geometry, GridPosition { line, slot: *slot }));
        gutter(ui, scene, geometry, line);
        ui.painter_at(body).hline(
            body.left()..=geometry.right().min(body.right()),
            geometry.top(line + 1) - 0.5,
            quiet,
        );
    }
    let rows = body.top()..=geometry.bottom().min(body.bottom());
    for slot in &slots {
        let right = geometry.cell(GridPosition { line: Line::FIRST, slot: *slot }).right();
        ui.painter_at(geometry.clip(body, *slot)).vline(right - 0.5, rows.clone(), quiet);
    }
    ui.painter().vline(geometry.frozen_edge() - 0.5, rows, Stroke::new(1.0, palette.border));
    let cursor = geometry.cell(scene.work.cursor());
    let outline = Stroke::new(2.0, if scene.has_keys { palette.accent } else { palette.faint });
    ui.painter_at(geometry.clip(body, scene.work.cursor().slot)).rect_stroke(
        cursor.translate(vec2(-0.5, -0.5)).shrink(0.5),
        2.0,
        outline,
        StrokeKind::Inside,
    );
    add_record_button(ui, scene, geometry);
}

fn add_record_button(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
    let body = geometry.body();
    let below = Rect::from_min_size(pos2(body.left() + 6.0, geometry.bottom() + 6.0), vec2(130.0, 24.0));
    let button = egui::Button::new(widgets::faint(format!("{}  Add a record", icons::PLUS))).frame_when_inactive(false);
    if body.contains_rect(below) && ui.put(below, button.sense(Sense::CLICK)).clicked() {
        scene.run(SelectCommand::Move(Motion::Lines(isize::MAX)));
        scene.run(Action::AddRecord);
    }
}

fn cell(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry, position: GridPosition) {
    let (palette, work) = (Palette::of(ui), scene.work);
    let Some(index) = work.index_at(position.line) else { return };
    let (row, column, rect) =
        (&work.document().sheet().rows()[index], work.columns[position.slot], geometry.cell(position));
    let visible = rect.intersect(geometry.clip(geometry.body(), position.slot));
    let (painter, mark) = (ui.painter_at(visible), work.mark(row.id, Some(column)));
    let selected = work.selection.has_cell(&work.view, position) && work.selection.is_several();
    let ground = match mark {
        Mark::Error | Mark::Warning => palette.tint(mark.colour(palette), 0.11),
        _ if position.line == work.cursor().line => palette.tint(palette.accent, 0.05),
        _ => palette.surface,
    };
    painter.rect_filled(rect, 0.0, if selected { ground.lerp_to_gamma(palette.accent, 0.16) } else { ground });
    let nesting = if position.slot == Slot::FIRST { work.view.nesting(position.line) } else { Nesting::Plain };
    let left = rect.left() + PADDING + if nesting == Nesting::Plain { 0.0 } else { 18.0 };
    let typed = work.draft.as_ref().filter(|_| position == work.cursor()).map(|draft| draft.text.as_str());
    let (text, middle) = (
        typed.unwrap_or(row.cell(column)),
        rect.top() + if scene.editor.settings().wrap { 14.0 } else { rect.height() / 2.0 },
    );
    let pending = offering::pending(scene.editor, index, column).filter(|_| typed.is_none());
    let unconfirmed = pending.as_ref().map(|pending| unconfirmed_text(text, pending));
    if !text.is_empty() || unconfirmed.is_some() {
        let room = rect.right() - left - if mark == Mark::Fine { 6.0 } else { 22.0 };
        let lines = if scene.editor.settings().wrap { 3 } else { 1 };
        let galley = match &unconfirmed {
            Some(text) => widgets::fitted_offer(ui, text, room, lines),
            None => fitted(ui, &as_shown(text), theme::text(TEXT_SIZE), palette.ink, room, lines),
        };
        let start = pos2(left, middle - 8.0);
        if work.view.query.finds(work.document(), row, column) {
            let found = Rect::from_min_size(start, galley.size()).expand2(vec2(3.0, 1.0));
            painter.rect_filled(found, 3.0, palette.accent.gamma_multiply(0.22));
        }
        if unconfirmed.is_some() {
            let under = [start + vec2(0.0, galley.size().y + 1.0), start + galley.size() + vec2(0.0, 1.0)];
            painter.extend(egui::Shape::dashed_line(&under, Stroke::new(1.0, palette.offered()), 2.0, 3.0));
        }
        painter.galley(start, galley, palette.ink);
    }
    if mark != Mark::Fine {
        mark.paint(&painter, pos2(rect.right() - 12.0, middle), palette);
    }
    let id = Id::unique(("cell", row.id, work.column_id(column)));
    let is_current = position == work.cursor() && work.draft.is_none();
    let response =
        ui.interact(visible, id, if is_current { Sense::focusable_noninteractive() } else { Sense::hover() });
    response.widget_info(|| {
        let aside = unconfirmed.as_ref().map(|text| format!(". Unconfirmed: {text}")).unwrap_or_default();
        WidgetInfo::labeled(Role::Cell, true, speech::of_cell(work, index, column) + &aside)
    });
    let response = response.spoken_as_selected(position == work.cursor() || selected);
    if mark != Mark::Fine && work.draft.is_none() && response.contains_pointer() {
        let findings = work.findings(row.id).iter().filter(|finding| finding.column == Some(column));
        response.clone().on_hover_ui(|ui| {
            findings.take(5).for_each(|finding| widgets::remark(ui, work.mark_of(row.id, finding), &finding.message))
        });
    }
    let marker = Rect::from_center_size(pos2(rect.left() + 15.0, middle), vec2(20.0, 20.0));
    match nesting {
        Nesting::Parent { children } => fold_button(ui, scene, row.id, children, marker.intersect(visible)),
        Nesting::Child => {
            let arrow = icons::ARROW_ELBOW_DOWN_RIGHT;
            painter.text(marker.center(), Align2::CENTER_CENTER, arrow, theme::text(12.0), palette.faint);
        }
        Nesting::Plain => {}
    }
    if is_current && scene.has_keys {
        focus::give_to_cell(ui.ctx(), id);
        accents::expect_in(&response);
    }
}

fn unconfirmed_text(cell: &str, pending: &Pending) -> String {
    match pending {
        Pending::Offer(offer) if cell.trim().is_empty() => offer.text.clone(),
        Pending::Offer(offer) => format!("{cell} → {}", offer.text),
        Pending::Doubt => cell.to_owned(),
    }
}

fn fold_button(ui: &Ui, scene: &mut Scene, id: RowId, children: usize, rect: Rect) {
    let is_folded = scene.work.view.query.folded.contains(&id);
    let (caret, verb) = if is_folded { (icons::CARET_RIGHT, "Show") } else { (icons::CARET_DOWN, "Hide") };
    ui.painter_at(rect).text(rect.center(), Align2::CENTER_CENTER, caret, theme::text(13.0), Palette::of(ui).ink);

    let name = format!("{verb} {}", text::count(children, "part"));
    if ui
        .interact(rect, Id::unique(("fold", id)), Sense::CLICK)
        .spoken_as(Role::Button, &name)
        .on_hover_text(name)
        .clicked()
    {
        scene.run(ViewCommand::ToggleFold(id));
    }
}

fn gutter(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry, line: Line) {
    let (palette, work) = (Palette::of(ui), scene.work);
    let Some(index) = work.index_at(line) else { return };
    let rect =
        Rect::from_min_size(pos2(geometry.area.left(), geometry.top(line)), vec2(geometry.gutter, geometry.row_height));
    let (painter, selected) = (ui.painter_at(geometry.body()), work.selection.has_line(&work.view, line));
    painter.rect_filled(
        rect,
        0.0,
        if selected { palette.panel.lerp_to_gamma(palette.accent, 0.13) } else { palette.panel },
    );
    let (row, picture) = (
        &work.document().sheet().rows()[index],
        if scene.editor.settings().thumbnails { THUMBNAIL_WIDTH } else { 0.0 },
    );
    let rect = rect.with_max_x(rect.right() - geometry.echoes.iter().map(|echo| echo.width).sum::<f32>());
    let number = pos2(rect.right() - 8.0 - picture, rect.center().y);
    painter.text(
        number,
        Align2::RIGHT_CENTER,
        index + 1,
        theme::text(SMALL_SIZE),
        if selected { palette.accent } else { palette.faint },
    );
    if !row.is_blank() && !work.document().schema().is_unused(row) {
        Some(work.mark(row.id, None)).filter(|mark| *mark != Mark::Note).unwrap_or(Mark::Fine).paint(
            &painter,
            rect.left_center() + vec2(14.0, 0.0),
            palette,
        );
    }
    if scene.editor.settings().thumbnails {
        let path = objects::picture_of(work.document(), row, FileKind::Thumb);
        thumbnail(&painter, scene.loader, path, rect.with_min_x(rect.right() - picture).shrink(4.0), palette);
    }
}
