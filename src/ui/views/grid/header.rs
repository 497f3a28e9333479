//! The row of column names: select, resize, move, and a menu.

use super::geometry::{Geometry, HEADER_HEIGHT, NARROWEST, PADDING};
use super::widths::Widths;
use crate::editor::features::Action;
use crate::editor::features::sheet::columns::ColumnCommand;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::{GridPosition, Mark, Workspace};
use crate::profile::Obligation;
use crate::sheet::ColumnId;
use crate::ui::controls::menus::{COLUMN_MENU, context_menu};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::fitted;
use crate::ui::scene::Scene;
use crate::ui::style::theme::{self, Palette};
use crate::ui::style::{Painted, icons};
use crate::view::{Line, Slot};
use egui::{Align2, CursorIcon, Id, LayerId, Order, Rect, Response, Role, Sense, Stroke, Ui, pos2, vec2};

const WIDEST: f32 = 2000.0;
const SIGN_WIDTH: f32 = 16.0;

/// One column's place in the header.
#[derive(Clone, Copy)]
struct Heading {
    slot: Slot,
    column: usize,
    rect: Rect,
    /// The part of the header in which it may be seen.
    clip: Rect,
}

#[derive(Default)]
pub struct Header {
    /// The drag began on the one selected column, and so moves it rather than selecting others.
    moves_column: bool,
}

impl Header {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, geometry: &Geometry, widths: &mut Widths) {
        let (palette, strip) = (Palette::of(ui), geometry.area.with_max_y(geometry.area.top() + HEADER_HEIGHT));
        ui.painter().rect_filled(strip, 0.0, palette.panel);
        let corner = ui.interact(strip.with_max_x(strip.left() + geometry.gutter), Id::unique("corner"), Sense::CLICK);
        if corner.spoken_as(Role::Button, "Select every cell").clicked() {
            scene.run(Action::SelectAll);
        }

        let heading = |slot| Heading {
            slot,
            column: scene.work.columns[slot],
            rect: Rect::from_x_y_ranges(
                geometry.cell(GridPosition { line: Line::FIRST, slot }).x_range(),
                strip.y_range(),
            ),
            clip: geometry.clip(strip, slot),
        };
        let headings: Vec<Heading> = geometry.visible_slots().into_iter().map(heading).collect();
        for heading in &headings {
            heading.paint(ui, scene.work);
            self.respond(ui, scene, geometry, *heading);
        }
        // The grips lie over the edges of the names.
        for heading in headings {
            heading.grip(ui, scene, widths);
        }
        ui.painter().hline(strip.x_range(), strip.bottom() - 0.5, Stroke::new(1.0, palette.border));
    }

    fn respond(&mut self, ui: &Ui, scene: &mut Scene, geometry: &Geometry, heading: Heading) {
        let (work, Heading { slot, column, rect, clip }) = (scene.work, heading);
        let field = work.document().schema().field(column);
        let about =
            format!("{}: {}, {}", heading.title(work), field.obligation.label().to_lowercase(), field.count_in_words());
        let response = ui.interact(
            rect.intersect(clip),
            Id::unique(("header", work.column_id(column))),
            Sense::CLICK | Sense::DRAG,
        );
        let response = response.spoken_as(Role::ColumnHeader, &about);

        let is_selected = work.selection.slots().contains(slot) && work.selection.lines().count() == geometry.lines;
        if response.clicked() || response.secondary_clicked() && !is_selected {
            scene.run(whole_columns(
                work,
                if ui.input(|input| input.modifiers.shift) { work.cursor().slot } else { slot },
                slot,
            ));
        }
        if response.drag_started() {
            self.moves_column = is_selected && work.selection.slots().count() == 1;
        }
        self.drag(ui, scene, geometry, slot, &response);
        if response.double_clicked() {
            scene.run(Action::RenameColumn);
        }
        let response = response.on_hover_text(format!("{about}.\nRight-click to sort, hide or move it."));
        response.context_menu(|ui| context_menu(ui, COLUMN_MENU, scene));
    }

    fn drag(&self, ui: &Ui, scene: &mut Scene, geometry: &Geometry, slot: Slot, response: &Response) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let target = geometry.position_at(pointer).slot;
        let moves = self.moves_column && target != slot;

        if response.dragged() && !self.moves_column {
            scene.run(whole_columns(scene.work, slot, target));
        } else if response.dragged() && moves {
            let place = geometry.cell(GridPosition { line: Line::FIRST, slot: target });
            let edge = if target < slot { place.left() } else { place.right() };
            let painter = ui.ctx().layer_painter(LayerId::new(Order::Foreground, response.id));
            painter.vline(edge, geometry.area.y_range(), Stroke::new(2.0, Palette::of(ui).accent));
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        } else if response.drag_stopped() && moves {
            scene.run(ColumnCommand::Move { column: id_at(scene.work, slot), to: id_at(scene.work, target) });
        }
    }
}

fn id_at(work: &Workspace, slot: Slot) -> ColumnId {
    work.column_id(work.columns[slot])
}

fn whole_columns(work: &Workspace, from: Slot, to: Slot) -> SelectCommand {
    SelectCommand::Columns { from: id_at(work, from), to: id_at(work, to) }
}

impl Heading {
    fn title(self, work: &Workspace) -> &str {
        if work.names[self.column].trim().is_empty() { "(no name)" } else { &work.names[self.column] }
    }

    fn paint(self, ui: &Ui, work: &Workspace) {
        let (palette, painter, rect) = (Palette::of(ui), ui.painter_at(self.clip), self.rect);
        if work.selection.slots().contains(self.slot) {
            painter.rect_filled(rect, 0.0, palette.panel.lerp_to_gamma(palette.accent, 0.13));
        }

        let is_required = work.document().schema().field(self.column).obligation == Obligation::Required;
        let room = rect.width() - PADDING * 2.0 - self.paint_signs(ui, work) - if is_required { 10.0 } else { 0.0 };
        let galley = fitted(ui, self.title(work), theme::bold(12.5), palette.ink, room, 1);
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
        painter.vline(rect.right() - 0.5, rect.y_range(), Stroke::new(1.0, palette.border));

        let hidden = Stroke::new(3.0, palette.accent);
        if self.column > self.slot.0.checked_sub(1).map_or(0, |before| work.columns[Slot(before)] + 1) {
            painter.vline(rect.left() + 1.0, rect.y_range(), hidden);
        }
        if self.slot == work.columns.slots().last && self.column + 1 < work.names.len() {
            painter.vline(rect.right() - 2.0, rect.y_range(), hidden);
        }
    }

    /// The arrow of a sort and the mark of a finding. Returns the width that they take.
    fn paint_signs(self, ui: &Ui, work: &Workspace) -> f32 {
        let (palette, painter) = (Palette::of(ui), ui.painter_at(self.clip));
        let (end, mut taken) = (self.rect.right_center() - vec2(12.0, 0.0), 0.0);
        if let Some(sort) = work.view.query.sort.iter().find(|sort| sort.column == work.column_id(self.column)) {
            let arrow = if sort.descending { icons::ARROW_DOWN } else { icons::ARROW_UP };
            painter.text(end, Align2::CENTER_CENTER, arrow, theme::text(13.0), palette.accent);
            taken += SIGN_WIDTH;
        }

        let findings = work.document().checker().of_sheet.iter().filter(|finding| finding.column == Some(self.column));
        if let Some(mark) = findings.map(|finding| Mark::from(finding.severity)).max().filter(|mark| *mark > Mark::Note)
        {
            mark.paint(&painter, end - vec2(taken, 0.0), palette);
            taken += SIGN_WIDTH;
        }
        taken
    }

    fn grip(self, ui: &Ui, scene: &mut Scene, widths: &mut Widths) {
        let Self { column, rect, clip, .. } = self;
        let grip = Rect::from_center_size(rect.right_center(), vec2(9.0, HEADER_HEIGHT)).intersect(clip);
        let response = ui
            .interact(grip, Id::unique(("grip", scene.work.column_id(column))), Sense::CLICK | Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeColumn)
            .spoken_as(Role::Splitter, format_args!("Width of {}", scene.work.names[column]));

        if response.double_clicked() {
            widths.to_fit = vec![scene.work.column_id(column)];
            ui.ctx().request_repaint();
        } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            scene.run(ViewCommand::ColumnWidth {
                column: scene.work.column_id(column),
                width: (pointer.x - rect.left()).clamp(NARROWEST, WIDEST).round(),
            });
        }
    }
}
