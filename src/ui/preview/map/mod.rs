//! The record's point among the others, on a map that needs no network. A click or a drag places it.

mod ground;
mod viewport;

use crate::document::{Document, SheetPosition};
use crate::editor::Memo;
use crate::editor::features::sheet::cells::CellCommand;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::sheet::{Row, RowId};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::fitted;
use crate::ui::scene::Scene;
use crate::ui::style::theme::{self, Palette};
use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, pos2, vec2};
use viewport::{Viewport, WORLD, as_point};

const MOST_POINTS: usize = 5000;
const PIN_RADIUS: f32 = 7.0;
/// How near the pointer must be to take hold of the pin, and to go to another record.
const PIN_REACH: f32 = 10.0;
const DOT_REACH: f32 = 6.0;
const CAPTION_HEIGHT: f32 = 26.0;

/// A record that has coordinates.
struct Dot {
    index: usize,
    degrees: Pos2,
}

#[derive(Default)]
pub struct Map {
    dots: Memo<u64, Vec<Dot>>,
    ground: ground::Ground,
    nearest_town: Memo<Pos2, String>,
    /// What was last drawn.
    viewport: Option<Viewport>,
    /// The user has moved the map or placed a record, so it no longer fits itself to the records.
    is_held: bool,
    /// The record and the point that the map has been brought to.
    followed: Option<(RowId, Pos2)>,
    is_dragging_pin: bool,
}

fn degrees_of(document: &Document, row: &Row) -> Option<Pos2> {
    let schema = document.schema();
    let degrees = |column| schema.text(row, column).parse().ok();
    Some(pos2(degrees(schema.longitude)?, degrees(schema.latitude)?)).filter(|degrees| WORLD.contains(*degrees))
}

fn dots_of(document: &Document) -> Vec<Dot> {
    let dot = |(index, row)| Some(Dot { index, degrees: degrees_of(document, row)? });
    document.sheet().records().filter_map(dot).take(MOST_POINTS).collect()
}

impl Map {
    /// About the record's pin, if that is in view.
    pub fn zoom_by(&mut self, factor: f32) {
        let Some(viewport) = &mut self.viewport else { return };
        let pin = self.followed.map(|(_, degrees)| viewport.on_screen(degrees));
        viewport.zoom_by(factor, pin.filter(|pin| viewport.area.contains(*pin)).unwrap_or(viewport.area.center()));
        self.is_held = true;
    }

    pub fn fit(&mut self) {
        self.is_held = false;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (palette, document) = (Palette::of(ui), scene.work.document());
        let Some(row) = scene.work.row() else { return };
        let (dots, own) = (self.dots.get(document.revision(), || dots_of(document)), degrees_of(document, row));
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);

        let mut viewport = self.viewport_for(area, &dots, own.map(|own| (row.id, own)));
        let dragged_to = self.follow_pointer(ui, &response, &mut viewport, own);
        self.viewport = Some(viewport);

        let (own, painter) = (dragged_to.or(own), ui.painter_at(area));
        let pin = own.map(|own| viewport.on_screen(own));
        let strip = area.with_min_y(area.bottom() - CAPTION_HEIGHT);
        let pin_rect = pin.map(|pin| Rect::from_center_size(pin, Vec2::splat(PIN_RADIUS * 1.4)));
        self.ground.show(ui, viewport, pin_rect.into_iter().chain([strip]).collect());
        for dot in dots.iter() {
            painter.circle_filled(viewport.on_screen(dot.degrees), 3.5, palette.accent.gamma_multiply(0.55));
        }
        if let Some(pin) = pin {
            painter.circle(pin, PIN_RADIUS, palette.accent, Stroke::new(2.0, palette.surface));
        }

        let caption = self.caption(ui, own, dragged_to.map(|_| viewport.decimals()));
        let galley = fitted(ui, &caption, theme::text(12.0), palette.ink, strip.width() - 20.0, 1);
        painter.rect_filled(strip, 0.0, palette.surface);
        painter.galley(strip.left_center() + vec2(10.0, -galley.size().y / 2.0), galley, palette.ink);

        let response = response.spoken_as(Role::Image, format!("Map: {caption}"));
        let placed = match dragged_to {
            Some(degrees) => response.drag_stopped().then_some(degrees),
            None => point_at(scene, &response, viewport, &dots, pin),
        };
        if let Some(degrees) = placed {
            self.is_held = true;
            scene.run(CellCommand::Locate { point: as_point(degrees), decimals: viewport.decimals() });
        }
    }

    /// Fits every record, until the user takes over. Then it moves only to bring the current record's pin into view.
    fn viewport_for(&mut self, area: Rect, dots: &[Dot], own: Option<(RowId, Pos2)>) -> Viewport {
        let is_another = std::mem::replace(&mut self.followed, own) != own;
        let own = own.map(|(_, degrees)| degrees);
        if let Some(held) = self.viewport.filter(|_| self.is_held) {
            let viewport = Viewport { area, ..held };
            let out_of_sight = own.filter(|own| is_another && !viewport.bounds().contains(*own));
            return Viewport { middle: out_of_sight.unwrap_or(viewport.middle), ..viewport };
        }

        let all: Vec<Pos2> = dots.iter().map(|dot| dot.degrees).chain(own).collect();
        Viewport::around(if all.is_empty() { WORLD } else { Rect::from_points(&all).expand(1.0) }, area)
    }

    /// Zooms and pans. Returns where the pin has been dragged to, if it has.
    fn follow_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        viewport: &mut Viewport,
        own: Option<Pos2>,
    ) -> Option<Pos2> {
        if response.drag_started() {
            let grip = ui.input(|input| input.pointer.press_origin()).zip(own);
            self.is_dragging_pin = response.drag_started_by(PointerButton::Primary)
                && grip.is_some_and(|(origin, own)| viewport.on_screen(own).distance(origin) < PIN_REACH);
        }
        if self.is_dragging_pin && (response.dragged() || response.drag_stopped()) {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            // Letting go outside the map leaves the pin where it was.
            let pointer = response.interact_pointer_pos().filter(|pointer| viewport.area.contains(*pointer))?;
            return Some(WORLD.clamp(viewport.degrees_at(pointer)));
        }

        let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            viewport.zoom_by(zoom, pointer);
            self.is_held = true;
        }
        if response.dragged() {
            viewport.pan(response.drag_delta());
            self.is_held = true;
        }
        None
    }

    /// A pin that is being dragged has only so many `decimals`.
    fn caption(&self, ui: &Ui, own: Option<Pos2>, decimals: Option<usize>) -> String {
        let Some(own) = own else { return "This record has no coordinates.".to_owned() };
        let pair = match decimals {
            Some(decimals) => format!("{:.decimals$}, {:.decimals$}", own.y, own.x),
            None => format!("{}, {}", own.y, own.x),
        };
        let Some(landmarks) = ground::landmarks(ui.ctx()) else { return pair };
        let describe = || {
            let nearest = landmarks.nearest(as_point(own), 1);
            nearest.iter().map(|town| format!(" · {} from {}", ground::distance(own, *town), town.name)).collect()
        };
        pair + &self.nearest_town.get(own, describe)
    }
}

/// A click on another record goes to it. Returns the degrees of a click anywhere else but the pin.
fn point_at(
    scene: &mut Scene,
    response: &Response,
    viewport: Viewport,
    dots: &[Dot],
    pin: Option<Pos2>,
) -> Option<Pos2> {
    let pointer = response.interact_pointer_pos().or(response.hover_pos())?;
    let degrees = viewport.degrees_at(pointer);
    if pin.is_some_and(|pin| pin.distance(pointer) < PIN_REACH) {
        response.ctx.set_cursor_icon(CursorIcon::Grab);
        return None;
    }
    if let Some(dot) = dots.iter().find(|dot| viewport.on_screen(dot.degrees).distance(pointer) < DOT_REACH) {
        let document = scene.work.document();
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        if response.clone().on_hover_text_at_pointer(document.title_of(&document.sheet().rows()[dot.index])).clicked() {
            scene.run(SelectCommand::GoTo(scene.work.address_of(SheetPosition::row(dot.index))));
        }
        return None;
    }
    if !WORLD.contains(degrees) || pointer.y > viewport.area.bottom() - CAPTION_HEIGHT {
        return None;
    }
    response.ctx.set_cursor_icon(CursorIcon::Crosshair);
    // The first half of a double click may have gone to a record, which the second must not then move.
    (response.clicked() && !response.double_clicked()).then_some(degrees)
}
