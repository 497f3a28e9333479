//! A page that can be zoomed, moved and turned, and from which text can be lifted with a box.

use super::loader::{Ask, Loaded, Outcome, Request, Urgency};
use crate::media::words::Hit;
use crate::media::{Framing, Kind, Region};
use crate::ui::app::Scene;
use crate::ui::theme::Palette;
use egui::{Color32, CursorIcon, Mesh, Pos2, Rect, Sense, Stroke, StrokeKind, TextureHandle, Ui, Vec2, pos2, vec2};
use std::path::Path;

const DEEPEST: f32 = 40.0;
/// Seconds that the view must rest before its visible part is rendered again.
const SETTLE: f64 = 0.12;

#[derive(Default)]
pub struct Search {
    pub phrase: String,
    pub wants_focus: bool,
    pub current: usize,
    /// The phrase and hit that the view last moved to.
    shown: Option<(String, usize)>,
    pub hits: Option<Vec<Hit>>,
}

pub struct View {
    pub page: usize,
    /// One is the whole page.
    pub zoom: f32,
    /// The point of the page at the middle of the panel, in fractions.
    centre: Pos2,
    /// Quarter turns clockwise.
    pub turns: usize,
    pub lifting: bool,
    pub search: Option<Search>,
    box_start: Option<Pos2>,
    /// The visible part, and since when it has been.
    resting: Option<(Framing, f64)>,
    sharp_part: Option<(Framing, Outcome)>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            page: 0,
            zoom: 1.0,
            centre: pos2(0.5, 0.5),
            turns: 0,
            lifting: false,
            search: None,
            box_start: None,
            resting: None,
            sharp_part: None,
        }
    }
}

impl View {
    /// A fresh view for another file. The lifting tool stays in hand.
    pub fn keeping(old: &Self) -> Self {
        Self { lifting: old.lifting, ..Self::default() }
    }

    /// Zooms about a point of the page, or else about the middle of the panel.
    pub fn zoom_by(&mut self, factor: f32, about: Option<Pos2>) {
        let (zoom, about) = ((self.zoom * factor).clamp(1.0, DEEPEST), about.unwrap_or(self.centre));
        (self.centre, self.zoom) = (about + (self.centre - about) * self.zoom / zoom, zoom);
    }
}

/// The pixels along a page's longer side that make it sharp in this panel, in steps so that resizing rarely renders again.
pub fn sharp_size(ui: &Ui) -> u32 {
    let pixels = ui.available_size().max_elem() * ui.pixels_per_point();
    ((pixels as u32).div_ceil(128) * 128).clamp(256, (ui.input(|input| input.max_texture_side) as u32).min(4096))
}

/// Between fractions of the page and the screen.
#[derive(Clone, Copy)]
struct Placement {
    middle: Pos2,
    centre: Pos2,
    /// The page's size on screen before it is turned.
    size: Vec2,
    turns: usize,
}

fn turned(vector: Vec2, turns: usize) -> Vec2 {
    (0..turns % 4).fold(vector, |vector, _| vec2(-vector.y, vector.x))
}

impl Placement {
    fn to_screen(self, point: Pos2) -> Pos2 {
        self.middle + turned((point - self.centre) * self.size, self.turns)
    }

    fn to_page(self, point: Pos2) -> Pos2 {
        self.centre + turned(point - self.middle, 4 - self.turns) / self.size
    }

    fn rect(self, region: Region) -> Rect {
        let [a, b] = region.corners().map(|corner| self.to_screen(corner.into()));
        Rect::from_two_pos(a, b)
    }

    fn region(self, rect: Rect) -> Region {
        let [a, b] = [rect.min, rect.max].map(|corner| self.to_page(corner).clamp(Pos2::ZERO, pos2(1.0, 1.0)).into());
        Region::between(a, b)
    }

    fn paint(self, painter: &egui::Painter, texture: &TextureHandle, region: Region) {
        let mut mesh = Mesh::with_texture(texture.id());
        for uv in [pos2(0.0, 0.0), pos2(1.0, 0.0), pos2(1.0, 1.0), pos2(0.0, 1.0)] {
            let pos = self.to_screen(pos2(region.x + uv.x * region.width, region.y + uv.y * region.height));
            mesh.vertices.push(egui::epaint::Vertex { pos, uv, color: Color32::WHITE });
        }
        mesh.indices.extend([0, 1, 2, 0, 2, 3]);
        // Paper under the picture shows its transparent parts as the site will.
        painter.rect_filled(self.rect(region).shrink(0.5), 0.0, Color32::WHITE);
        painter.add(mesh);
    }
}

fn place(view: &mut View, area: Rect, shape: Vec2) -> Placement {
    let room = turned(area.shrink(12.0).size(), view.turns).abs();
    let size = shape * (room / shape).min_elem() * view.zoom;
    // The page cannot be dragged out of sight.
    let slack = ((Vec2::splat(1.0) - room / size) / 2.0).max(Vec2::ZERO);
    view.centre = view.centre.clamp(pos2(0.5, 0.5) - slack, pos2(0.5, 0.5) + slack);
    Placement { middle: area.center(), centre: view.centre, size, turns: view.turns }
}

/// `is_final` is false for a stand-in, which is only shown.
pub fn show(ui: &mut Ui, scene: &mut Scene, path: &Path, loaded: &Loaded, is_final: bool) {
    let Some(texture) = &loaded.texture else { return };
    let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Picture of {}", crate::disk::file_name(path)))
    });
    let (palette, painter, shape) = (Palette::of(ui), ui.painter_at(area), texture.size_vec2());
    let view = &mut scene.preview.view;
    let before = place(view, area, shape);
    let (pointer, shift) = ui.input(|input| (input.pointer.latest_pos(), input.modifiers.shift));
    let lifts = is_final && (view.lifting || shift || view.box_start.is_some());
    if let Some(pointer) = response.hover_pos() {
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        view.zoom_by(
            if !response.double_clicked() {
                factor
            } else if view.zoom > 1.0 {
                0.0
            } else {
                3.0
            },
            Some(before.to_page(pointer)),
        );
        ui.ctx().set_cursor_icon(if lifts {
            CursorIcon::Crosshair
        } else if view.zoom > 1.0 {
            CursorIcon::Grab
        } else {
            CursorIcon::Default
        });
    }
    if response.drag_started_by(egui::PointerButton::Primary) && lifts {
        view.box_start = ui.input(|input| input.pointer.press_origin()).map(|origin| before.to_page(origin));
    } else if view.box_start.is_none() {
        view.centre -= turned(response.drag_delta(), 4 - view.turns) / before.size;
    }
    let placement = place(view, area, shape);
    painter.add(ui.visuals().popup_shadow.as_shape(placement.rect(Region::WHOLE).intersect(area.expand(30.0)), 0));
    placement.paint(&painter, texture, Region::WHOLE);
    if !is_final {
        return;
    }
    sharpen(ui, scene, &painter, path, loaded, placement, area);
    mark_hits(scene, &painter, path, placement, palette);
    let view = &mut scene.preview.view;
    if let Some((start, pointer)) = view.box_start.zip(pointer) {
        let rect = Rect::from_two_pos(placement.to_screen(start), pointer);
        painter.rect(
            rect,
            2.0,
            palette.accent.gamma_multiply(0.18),
            Stroke::new(1.5, palette.accent),
            StrokeKind::Middle,
        );
        if !response.dragged() {
            let (path, page, region) = (path.to_owned(), view.page, placement.region(rect));
            view.box_start = None;
            if rect.size().min_elem() > 3.0 && region.width.min(region.height) > 0.0 {
                scene.queue.push(move |app| app.lift(path, page, region));
            }
        }
    }
}

/// Renders the visible part again at the screen's own resolution, once the view has come to rest.
fn sharpen(
    ui: &Ui,
    scene: &mut Scene,
    painter: &egui::Painter,
    path: &Path,
    loaded: &Loaded,
    placement: Placement,
    area: Rect,
) {
    let (view, now) = (&mut scene.preview.view, ui.input(|input| input.time));
    let have = loaded.texture.as_ref().map_or(0.0, |texture| texture.size_vec2().x);
    let has_more = loaded.kind != Kind::Picture || loaded.details.size[0] > have;
    if !has_more || placement.size.x * ui.pixels_per_point() < have * 1.05 {
        return view.sharp_part = None;
    }
    let region = placement.region(area);
    let pixels = (vec2(region.width, region.height) * placement.size * ui.pixels_per_point())
        .min(Vec2::splat(ui.input(|input| input.max_texture_side) as f32));
    let framing =
        Framing { page: view.page, region, fit: [pixels.x.round() as u32, pixels.y.round() as u32], enlarge: false };
    let since = view.resting.filter(|(before, _)| *before == framing).map_or(now, |(_, since)| since);
    view.resting = Some((framing, since));
    if now < since + SETTLE {
        ui.ctx().request_repaint_after_secs(SETTLE as f32);
    } else if let Some(outcome) =
        scene.preview.loader.get(Request { path: path.to_owned(), ask: Ask::Look(framing) }, Urgency::Shown)
    {
        view.sharp_part = Some((framing, outcome));
    }
    if let Some((framing, Ok(Loaded { texture: Some(texture), .. }))) = view
        .sharp_part
        .as_ref()
        .filter(|(framing, _)| framing.page == view.page)
        .map(|(framing, outcome)| (framing, &**outcome))
    {
        placement.paint(painter, texture, framing.region);
    }
}

fn mark_hits(scene: &mut Scene, painter: &egui::Painter, path: &Path, placement: Placement, palette: &Palette) {
    let view = &mut scene.preview.view;
    let Some(search) = &mut view.search else { return };
    let request = (search.phrase.trim().len() > 1)
        .then(|| Request { path: path.to_owned(), ask: Ask::Find(search.phrase.trim().to_owned()) });
    let outcome = request.and_then(|request| scene.preview.loader.get(request, Urgency::Shown));
    let hits = outcome.map(|outcome| outcome.as_ref().as_ref().map(|loaded| loaded.hits.clone()).unwrap_or_default());
    if std::mem::replace(&mut search.hits, hits) != search.hits {
        painter.ctx().request_repaint();
    }
    let Some(hits) = search.hits.as_ref().filter(|hits| !hits.is_empty()) else { return };
    search.current %= hits.len();
    if search.shown.replace((search.phrase.clone(), search.current)) != search.shown {
        let Hit { page, region } = hits[search.current];
        (view.page, view.centre) = (page, pos2(region.x + region.width / 2.0, region.y + region.height / 2.0));
        painter.ctx().request_repaint();
    }
    for (nth, hit) in hits.iter().enumerate().filter(|(_, hit)| hit.page == view.page) {
        let outline = if nth == search.current { Stroke::new(1.5, palette.error) } else { Stroke::NONE };
        painter.rect(
            placement.rect(hit.region).expand(1.5),
            2.0,
            Color32::from_rgba_unmultiplied(255, 200, 0, 90),
            outline,
            StrokeKind::Outside,
        );
    }
}
