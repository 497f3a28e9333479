//! The grid. Only the cells in view are drawn, so its cost does not depend on the size of the sheet.
//!
//! It is painted directly: selection, frozen columns and the editor all need exact cell geometry.

mod bar;
mod cells;
mod header;

use super::action::CELL_MENU;
use super::app::Scene;
use super::draft::Part;
use super::theme::{self, Palette};
use super::workspace::{Spot, Workspace};
use super::{editor, panels};
use crate::ui::widgets::Spoken;
use egui::{Frame, Id, Margin, Modifiers, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, UiBuilder, Vec2, pos2, vec2};
use std::ops::Range;

const HEADER_HEIGHT: f32 = 30.0;
const PADDING: f32 = 8.0;
const NARROWEST: f32 = 44.0;
const THUMBNAIL_WIDTH: f32 = 48.0;

#[derive(Default)]
pub struct State {
    offset: Vec2,
    /// Widths worked out from the text, for columns that the user has not sized.
    natural: foldhash::HashMap<String, f32>,
    to_fit: Vec<usize>,
    /// What a drag that began in the body is selecting.
    dragging: Option<Drag>,
    /// The drag in the header began on the one selected column, and so moves it rather than selecting others.
    moves_column: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Drag {
    Cells,
    Rows,
}

impl State {
    pub fn fit(&mut self, columns: &[usize]) {
        self.to_fit = columns.to_vec();
    }
}

/// Where everything is in this frame.
struct Geometry {
    area: Rect,
    offset: Vec2,
    gutter: f32,
    row_height: f32,
    /// Each shown column's left edge from the first one's, and then the last one's right edge.
    edges: Vec<f32>,
    frozen: usize,
    lines: usize,
}

impl Geometry {
    fn body(&self) -> Rect {
        self.area.with_min_y(self.area.top() + HEADER_HEIGHT)
    }

    fn frozen_edge(&self) -> f32 {
        self.area.left() + self.gutter + self.edges[self.frozen]
    }

    fn left(&self, slot: usize) -> f32 {
        self.area.left() + self.gutter + self.edges[slot] - if slot < self.frozen { 0.0 } else { self.offset.x }
    }

    /// In double precision, since a million rows down single precision is coarser than a pixel.
    fn top(&self, line: usize) -> f32 {
        self.body().top() + (line as f64 * f64::from(self.row_height) - f64::from(self.offset.y)).round() as f32
    }

    fn cell(&self, spot: Spot) -> Rect {
        Rect::from_min_size(
            pos2(self.left(spot.slot), self.top(spot.line)),
            vec2(self.edges[spot.slot + 1] - self.edges[spot.slot], self.row_height),
        )
    }

    /// The part of `within` in which this column may be seen.
    fn clip(&self, within: Rect, slot: usize) -> Rect {
        within.with_min_x(if slot < self.frozen { self.area.left() + self.gutter } else { self.frozen_edge() })
    }

    fn visible_lines(&self) -> Range<usize> {
        let first = (self.offset.y / self.row_height) as usize;
        first.min(self.lines)..(first + (self.body().height() / self.row_height) as usize + 2).min(self.lines)
    }

    fn visible_slots(&self) -> Vec<usize> {
        let is_visible = |slot: &usize| {
            *slot < self.frozen || self.left(*slot) < self.area.right() && self.left(*slot + 1) > self.frozen_edge()
        };
        (0..self.edges.len() - 1).filter(is_visible).collect()
    }

    fn spot_at(&self, position: Pos2) -> Spot {
        let x = position.x - self.area.left() - self.gutter
            + if position.x < self.frozen_edge() { 0.0 } else { self.offset.x };
        let line = ((position.y - self.body().top() + self.offset.y) / self.row_height) as usize;
        Spot {
            line: line.min(self.lines - 1),
            slot: self.edges.partition_point(|edge| *edge <= x).clamp(1, self.edges.len() - 1) - 1,
        }
    }

    /// The least scrolling that brings a spot into view.
    fn revealing(&self, spot: Spot) -> Vec2 {
        let (cell, body) = (self.cell(spot), self.body().with_min_x(self.frozen_edge()));
        let shift = |start: f32, end: f32, from: f32, to: f32| {
            if start < from { start - from } else { (end - to).clamp(0.0, start - from) }
        };
        let across = if spot.slot < self.frozen {
            0.0
        } else {
            let least = shift(cell.left(), cell.right() + 24.0, body.left(), body.right());
            // Stopping at a column's edge leaves no half word against the frozen ones.
            let mut whole = (self.frozen..=spot.slot).map(|slot| self.left(slot) - body.left());
            if least > 0.0 { whole.find(|step| *step >= least).unwrap_or(least) } else { least }
        };
        (self.offset + vec2(across, shift(cell.top(), cell.bottom() + 10.0, body.top(), body.bottom()))).max(Vec2::ZERO)
    }
}

/// Wide enough for the header and most of the first rows, up to `widest`.
fn natural_width(ui: &Ui, work: &Workspace, column: usize, rows: usize, widest: f32) -> f32 {
    let measure = |text: &str, font| super::widgets::fitted(ui, text, font, egui::Color32::WHITE, widest, 1).size().x;
    let sheet = work.document.sheet();
    let mut texts: Vec<&str> = sheet.body().take(rows).map(|row| sheet.cell(row, column)).collect();
    texts.sort_unstable_by_key(|text| std::cmp::Reverse(text.len()));
    let cells = texts.iter().take(5).map(|text| measure(text, theme::text(theme::TEXT_SIZE)) + 18.0);
    (cells.fold(measure(&work.names[column], theme::bold(12.5)) + 30.0, f32::max) + PADDING * 2.0)
        .clamp(84.0, widest)
        .round()
}

fn measure(ui: &Ui, scene: &mut Scene) -> Geometry {
    let (work, area) = (&mut *scene.work, ui.available_rect_before_wrap());
    for column in std::mem::take(&mut work.grid.to_fit).into_iter().filter(|column| *column < work.names.len()) {
        let width = natural_width(ui, work, column, 5000, 640.0);
        work.layout.widths.insert(work.names[column].clone(), width);
    }
    let mut edges = vec![0.0];
    for column in work.columns.clone() {
        let name = &work.names[column].clone();
        let width = work.layout.widths.get(name).or(work.grid.natural.get(name)).copied().unwrap_or_else(|| {
            let width =
                if work.document.tally().records < 2 { 170.0 } else { natural_width(ui, work, column, 60, 230.0) };
            *work.grid.natural.entry(name.clone()).or_insert(width)
        });
        edges.push(edges[edges.len() - 1] + width.max(NARROWEST));
    }
    let digits = work.document.sheet().rows().len().to_string().len().max(2) as f32;
    let gutter = 34.0 + digits * 8.0 + if scene.settings.thumbnails { THUMBNAIL_WIDTH } else { 0.0 };
    // Frozen columns always leave room for the rest.
    let frozen = edges
        .iter()
        .take(work.layout.frozen.unwrap_or(1) + 1)
        .rposition(|edge| gutter + edge < area.width() - 160.0)
        .unwrap_or(0);
    let row_height = if scene.settings.wrap || scene.settings.thumbnails { 62.0 } else { 27.0 };
    Geometry { area, offset: work.grid.offset, gutter, row_height, edges, frozen, lines: work.view.len() }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    bar::show(ui, scene);
    let mut geometry = measure(ui, scene);
    scene.work.page_lines = ((geometry.body().height() / geometry.row_height) as usize).saturating_sub(1).max(1);
    let mut scroll = egui::ScrollArea::both().id_salt("grid").auto_shrink(false).animated(false);
    let last = Spot { line: geometry.lines - 1, slot: geometry.edges.len() - 2 };
    if let Some(spot) = scene.work.reveal.take() {
        scroll = scroll
            .scroll_offset(geometry.revealing(Spot { line: spot.line.min(last.line), slot: spot.slot.min(last.slot) }));
    }
    // A handle with no track behind it would look like a line struck through the last row.
    let style = &mut ui.spacing_mut().scroll;
    (style.dormant_background_opacity, style.active_background_opacity, style.floating_width) = (1.0, 1.0, 7.0);
    let bars = geometry.body().with_min_x(geometry.area.left() + geometry.gutter);
    scroll.scroll_bar_rect(bars).show_viewport(ui, |ui, viewport| {
        let size = vec2(
            geometry.gutter + geometry.edges[last.slot + 1] + 24.0,
            HEADER_HEIGHT + geometry.lines as f32 * geometry.row_height + 44.0,
        );
        geometry.offset = viewport.min.to_vec2().min(size - geometry.area.size()).max(Vec2::ZERO).round();
        scene.work.grid.offset = geometry.offset;
        ui.allocate_space(size);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(geometry.area));
        let body = ui
            .interact(geometry.body(), Id::unique("grid body"), Sense::CLICK | Sense::DRAG)
            .spoken_as(egui::Role::Grid, "Records");
        point(ui, scene, &geometry, &body);
        cells::show(ui, scene, &geometry);
        header::show(ui, scene, &geometry);
        edit_in_place(ui, scene, &geometry);
        body.context_menu(|ui| panels::context_menu(ui, CELL_MENU, scene));
    });
}

fn point(ui: &Ui, scene: &mut Scene, geometry: &Geometry, body: &egui::Response) {
    let (pressed, secondary, down, Modifiers { shift: extend, command: toggles, .. }) = ui.input(|input| {
        (
            input.pointer.primary_pressed(),
            input.pointer.secondary_pressed(),
            input.pointer.primary_down(),
            input.modifiers,
        )
    });
    let Some(position) = ui.input(|input| input.pointer.interact_pos()) else { return };
    let spot = geometry.spot_at(position);
    let on_a_row = body.hovered() && position.y < geometry.top(geometry.lines);
    let selected = scene.work.is_selected(spot.line) && scene.work.slots().contains(&spot.slot);
    let in_gutter = position.x < geometry.area.left() + geometry.gutter;
    if toggles && on_a_row && pressed {
        ui.memory_mut(|memory| memory.stop_text_input());
        return scene
            .queue
            .edit(move |work| if in_gutter { work.toggle_row(spot.line) } else { work.toggle_cell(spot) });
    }
    let state = &mut scene.work.grid;
    let starts = on_a_row && (pressed || secondary && !selected);
    state.dragging =
        if starts { Some(if in_gutter { Drag::Rows } else { Drag::Cells }) } else { state.dragging.filter(|_| down) };
    if starts {
        ui.memory_mut(|memory| memory.stop_text_input());
    }
    // The selection changes after this frame is drawn, since committing a draft may change the sheet.
    match state.dragging {
        Some(Drag::Rows) if starts && !extend => scene.queue.edit(move |work| work.select_rows(spot.line, spot.line)),
        Some(Drag::Rows) => scene.queue.edit(move |work| work.select_rows(work.cursor.line, spot.line)),
        Some(Drag::Cells) if starts || body.dragged() && ui.input(|input| input.pointer.is_decidedly_dragging()) => {
            scene.queue.edit(move |work| work.move_to(spot, extend || !starts));
        }
        _ => {}
    }
    if state.dragging == Some(Drag::Rows) && !geometry.body().y_range().contains(position.y) {
        scene.queue.edit(move |work| work.reveal = Some(Spot { slot: 0, ..spot }));
    }
    if body.double_clicked() && on_a_row && !in_gutter && !toggles {
        scene.queue.edit(|work| work.begin(Part::Whole, None));
    }
}

/// The editor stays on screen even if its cell is scrolled away.
fn edit_in_place(ui: &mut Ui, scene: &mut Scene, geometry: &Geometry) {
    let Some(draft) = scene.work.draft.as_ref().filter(|draft| !draft.in_bar) else { return };
    let (palette, cell, body) = (Palette::of(ui), geometry.cell(scene.work.cursor), geometry.body());
    let text_width =
        super::widgets::fitted(ui, &draft.text, theme::text(theme::TEXT_SIZE), palette.ink, 460.0, 1).size().x;
    let width = (text_width + 40.0).min(460.0).max(cell.width()).min(body.width() - geometry.gutter);
    let job =
        super::speller::underlined(ui, &draft.text[..draft.text.floor_char_boundary(4000)], &[], width - PADDING * 2.0);
    let height = (ui.painter().layout_job(job).size().y + 11.0).min(body.height() * 0.7).max(cell.height());
    let corner = cell.min.min(body.max - vec2(width, height)).max(pos2(body.left() + geometry.gutter, body.top()));
    let (rect, mark) =
        (Rect::from_min_size(corner, vec2(width, height)), scene.work.mark(draft.id, Some(draft.column)));
    let colour = if mark > super::widgets::Mark::ToDo { mark.colour(palette) } else { palette.accent };
    ui.interact(rect, editor::id().with("margin"), Sense::CLICK | Sense::DRAG)
        .spoken_as(egui::Role::Group, "Cell being edited");
    ui.painter().add(ui.visuals().popup_shadow.as_shape(rect, 3));
    ui.painter().rect(rect, 3.0, palette.surface, Stroke::new(2.0, colour), StrokeKind::Middle);
    ui.scope_builder(UiBuilder::new().max_rect(rect), |ui| {
        Frame::new().inner_margin(Margin::symmetric(PADDING as i8, 5)).show(ui, |ui| {
            egui::ScrollArea::vertical()
                .id_salt("in place")
                .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
                .min_scrolled_height(0.0)
                .show(ui, |ui| editor::show(ui, scene, 1, ""));
        });
    });
    editor::offers(ui, scene, rect);
}
