//! The grid. Only the cells in view are drawn, so its cost does not depend on the size of the sheet.
//!
//! It is painted directly: selection, frozen columns and the editor all need exact cell geometry.

mod bar;
mod cells;
mod echoes;
mod geometry;
mod header;
mod in_place;
mod pointer;
mod widths;

use crate::editor::Workspace;
use crate::sheet::{ColumnId, RowId};
use crate::ui::controls::menus::{CELL_MENU, context_menu};
use crate::ui::controls::speech::Spoken;
use crate::ui::input::Stride;
use crate::ui::scene::Scene;
use crate::view::Line;
use egui::{Id, Role, Sense, Ui, UiBuilder, Vec2, vec2};
use geometry::{Geometry, HEADER_HEIGHT, THUMBNAIL_WIDTH};

/// Frozen columns always leave this much for the rest.
const LEAST_UNFROZEN: f32 = 160.0;

/// The record at the top of the screen in the last frame, and its line then.
#[derive(Clone, Copy)]
struct Anchor {
    row: RowId,
    line: Line,
}

#[derive(Default)]
pub struct Grid {
    offset: Vec2,
    anchor: Option<Anchor>,
    widths: widths::Widths,
    header: header::Header,
    pointer: pointer::Pointer,
}

impl Grid {
    pub fn fit(&mut self, columns: Vec<ColumnId>) {
        self.widths.to_fit = columns;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) -> Stride {
        bar::show(ui, scene);
        let mut geometry = self.measure(ui, scene);
        let bars = geometry.body().with_min_x(geometry.area.left() + geometry.gutter);
        let mut scroll =
            egui::ScrollArea::both().id_salt("grid").auto_shrink(false).animated(false).scroll_bar_rect(bars);
        if let Some(position) = scene.take_reveal() {
            scroll = scroll.scroll_offset(geometry.revealing(position.within(scene.work.last_position())));
        } else if let Some(lines) = self.lines_come_above(scene.work) {
            scroll = scroll.vertical_scroll_offset(self.offset.y + lines * geometry.row_height);
        }

        // A handle with no track behind it would look like a line struck through the last row.
        let style = &mut ui.spacing_mut().scroll;
        style.dormant_background_opacity = 1.0;
        style.active_background_opacity = 1.0;
        style.floating_width = 7.0;

        let size = vec2(
            geometry.gutter + geometry.edges[geometry.edges.len() - 1] + 24.0,
            HEADER_HEIGHT + geometry.lines as f32 * geometry.row_height + 44.0,
        );
        scroll.show_viewport(ui, |ui, viewport| {
            self.offset = viewport.min.to_vec2().min(size - geometry.area.size()).max(Vec2::ZERO).round();
            geometry.offset = self.offset;
            ui.allocate_space(size);
            self.paint(&mut ui.new_child(UiBuilder::new().max_rect(geometry.area)), scene, &geometry);
        });

        let top = geometry.visible_lines().next();
        self.anchor = top.and_then(|line| Some(Anchor { row: scene.work.view.id(line)?, line }));

        let lines_in_sight = (geometry.body().height() / geometry.row_height) as usize;
        Stride { page: lines_in_sight.saturating_sub(1).max(1), down: 1 }
    }

    /// Records that a job adds or takes away above the screen must not move those on it.
    fn lines_come_above(&self, work: &Workspace) -> Option<f32> {
        let anchor = self.anchor?;
        let now = work.view.line(anchor.row)?;
        (now != anchor.line).then_some(now.0 as f32 - anchor.line.0 as f32)
    }

    fn paint(&mut self, ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
        let body = ui
            .interact(geometry.body(), Id::unique("grid body"), Sense::CLICK | Sense::DRAG)
            .spoken_as(Role::Grid, "Records");
        self.pointer.follow(ui, scene, geometry, &body);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(geometry.area).accessibility_parent(body.id));
        cells::show(ui, scene, geometry);
        self.header.show(ui, scene, geometry, &mut self.widths);
        echoes::show(ui, scene.work, geometry);
        in_place::show(ui, scene, geometry);
        body.context_menu(|ui| context_menu(ui, CELL_MENU, scene));
    }

    fn measure(&mut self, ui: &Ui, scene: &mut Scene) -> Geometry {
        let (work, settings) = (scene.work, scene.editor.settings());
        let area = ui.available_rect_before_wrap();
        let digits = work.document().sheet().rows().len().to_string().len().max(2) as f32;
        let numbers = 34.0 + digits * 8.0 + if settings.thumbnails { THUMBNAIL_WIDTH } else { 0.0 };
        let widths::Measured { edges, echoes } = self.widths.measure(ui, scene, area.width() - numbers);
        let gutter = numbers + echoes.iter().map(|echo| echo.width).sum::<f32>();

        let mut asked_for = edges.iter().take(work.layout.frozen.unwrap_or(1) + 1);
        let frozen = asked_for.rposition(|edge| gutter + edge < area.width() - LEAST_UNFROZEN).unwrap_or(0);
        let row_height = if settings.wrap || settings.thumbnails { 62.0 } else { 27.0 };
        Geometry { area, offset: self.offset, gutter, echoes, row_height, edges, frozen, lines: work.view.len() }
    }
}
