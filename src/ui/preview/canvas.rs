//! A page that can be zoomed, moved and turned, and from which text can be lifted.

use super::outlines::{Click, Outlines};
use super::wheel::Wheel;
use crate::base::paths;
use crate::editor::features::objects::lifting::LiftCommand;
use crate::editor::features::objects::reading::Page;
use crate::media::words::Hit;
use crate::media::{Framing, Kind, Region};
use crate::ui::pictures::{Ask, Loaded, Loader, Outcome, Request, Urgency};
use crate::ui::scene::Scene;
use crate::ui::style::theme::Palette;
use egui::{
    Color32, CursorIcon, Mesh, Pos2, Rect, Response, Sense, Stroke, StrokeKind, TextureHandle, Ui, Vec2, pos2, vec2,
};
use std::path::Path;

const DEEPEST: f32 = 40.0;
/// Between a fitted page and the edge of the panel.
const MARGIN: f32 = 12.0;
/// Seconds that the view must rest before its visible part is rendered again.
const REST: f64 = 0.12;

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
    /// The zoom follows the panel's width, from page to page and file to file.
    pub fits_width: bool,
    wheel: Wheel,
    /// The point of the page at the middle of the panel, in fractions.
    centre: Pos2,
    /// Quarter turns clockwise.
    pub turns: usize,
    pub lifting: bool,
    pub search: Option<Search>,
    box_start: Option<Pos2>,
    click: Option<Click>,
    /// The visible part, and since when it has been.
    resting: Option<(Framing, f64)>,
    sharp_part: Option<(Framing, Outcome)>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            page: 0,
            zoom: 1.0,
            fits_width: false,
            wheel: Wheel::default(),
            centre: pos2(0.5, 0.5),
            turns: 0,
            lifting: false,
            search: None,
            box_start: None,
            click: None,
            resting: None,
            sharp_part: None,
        }
    }
}

impl View {
    /// A fresh view for another file. The lifting tool stays in hand, and so does fitting to the width.
    pub fn keeping(old: &Self) -> Self {
        Self { lifting: old.lifting, fits_width: old.fits_width, centre: pos2(0.5, 0.0), ..Self::default() }
    }

    pub fn toggle_fit_to_width(&mut self) {
        self.fits_width ^= true;
        self.zoom = 1.0;
        self.go_to_end(-1.0);
    }

    /// Shows the top of another page.
    pub fn turn_to(&mut self, page: usize) {
        if std::mem::replace(&mut self.page, page) != page {
            self.go_to_end(-1.0);
        }
    }

    /// The wheel goes on turning pages while one is still being rendered.
    pub fn skim(&mut self, ui: &Ui, pages: usize) {
        if !self.fits_width && self.zoom == 1.0 && ui.rect_contains_pointer(ui.max_rect()) {
            let step = self.wheel.page_step(ui, self.page > 0, self.page + 1 < pages);
            self.turn_to(self.page.saturating_add_signed(step));
        }
    }

    /// To the page's top for -1, or its foot for 1. Placing the page takes back the overshoot.
    fn go_to_end(&mut self, end: f32) {
        self.centre += turned(vec2(0.0, end), 4 - self.turns);
    }

    /// Zooms about a point of the page, or else about the middle of the panel.
    pub fn zoom_by(&mut self, factor: f32, about: Option<Pos2>) {
        self.fits_width &= factor == 1.0;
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
pub struct Placement {
    /// The panel.
    pub area: Rect,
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
        self.area.center() + turned((point - self.centre) * self.size, self.turns)
    }

    fn to_page(self, point: Pos2) -> Pos2 {
        self.centre + turned(point - self.area.center(), 4 - self.turns) / self.size
    }

    pub fn rect(self, region: Region) -> Rect {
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
    let room = turned(area.shrink(MARGIN).size(), view.turns).abs();
    let whole = shape * (room / shape).min_elem();
    if view.fits_width {
        view.zoom = turned(room / whole, view.turns).x.abs().clamp(1.0, DEEPEST);
    }
    let size = whole * view.zoom;
    // The page cannot be dragged out of sight.
    let slack = ((Vec2::splat(1.0) - room / size) / 2.0).max(Vec2::ZERO);
    view.centre = view.centre.clamp(pos2(0.5, 0.5) - slack, pos2(0.5, 0.5) + slack);
    Placement { area, centre: view.centre, size, turns: view.turns }
}

/// `is_final` is false for a stand-in, which is only shown.
pub fn show(ui: &mut Ui, scene: &mut Scene, view: &mut View, path: &Path, loaded: &Loaded, is_final: bool) {
    let Some(texture) = &loaded.texture else { return };
    let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Picture of {}", paths::file_name(path)))
    });
    let before = place(view, area, texture.size_vec2());
    let page = view.page;
    let scrolls = loaded.details.pages > 1 || view.fits_width;
    follow_pointer(ui, view, &response, before, is_final, scrolls);
    if scrolls && response.hovered() {
        scroll(ui, view, before, loaded.details.pages);
    }
    let is_turning = view.page != page;
    if is_turning {
        ui.ctx().request_repaint();
    }

    // The picture in hand is of the page that is being left, so that stays as it was.
    let placement = if is_turning { before } else { place(view, area, texture.size_vec2()) };
    let painter = ui.painter_at(area);
    painter.add(ui.visuals().popup_shadow.as_shape(placement.rect(Region::WHOLE).intersect(area.expand(30.0)), 0));
    placement.paint(&painter, texture, Region::WHOLE);
    if !is_final || is_turning {
        return;
    }

    sharpen(ui, view, scene.loader, path, loaded, placement);
    mark_hits(ui, view, scene.loader, path, placement);
    let page = Page { path: path.to_owned(), number: view.page };
    let is_lifting = view.lifting || response.hovered() && ui.input(|input| input.modifiers.shift);
    Outlines { page: page.clone(), placement, response: &response, is_lifting }.show(ui, scene, &mut view.click);
    if let Some(region) = lifting_box(ui, view, &response, placement) {
        scene.run(LiftCommand::Region { page, region });
    }
}

/// The wheel moves down the page, and from its end on to the next.
fn scroll(ui: &Ui, view: &mut View, placement: Placement, pages: usize) {
    let (page, room) = (placement.rect(Region::WHOLE), placement.area.shrink(MARGIN - 1.0));
    let can_go_back = view.page > 0 && page.top() >= room.top();
    let can_go_on = view.page + 1 < pages && page.bottom() <= room.bottom();

    match view.wheel.page_step(ui, can_go_back, can_go_on) {
        0 => view.centre -= turned(view.wheel.travel(ui), 4 - view.turns) / placement.size,
        step => {
            view.page = view.page.saturating_add_signed(step);
            view.go_to_end(-step as f32);
        }
    }
}

/// Where the wheel `scrolls`, it zooms only with Ctrl.
fn follow_pointer(ui: &Ui, view: &mut View, response: &Response, placement: Placement, can_lift: bool, scrolls: bool) {
    let lifts = can_lift && (view.lifting || view.box_start.is_some() || ui.input(|input| input.modifiers.shift));
    if let Some(pointer) = response.hover_pos() {
        let factor = match response.double_clicked() {
            true if view.zoom > 1.0 => 0.0,
            true => 3.0,
            false if scrolls => ui.input(|input| input.zoom_delta()),
            false => ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp()),
        };
        view.zoom_by(factor, Some(placement.to_page(pointer)));

        let hand = if view.zoom > 1.0 { CursorIcon::Grab } else { CursorIcon::Default };
        ui.ctx().set_cursor_icon(if lifts { CursorIcon::Crosshair } else { hand });
    }

    if response.drag_started_by(egui::PointerButton::Primary) && lifts {
        view.box_start = ui.input(|input| input.pointer.press_origin()).map(|origin| placement.to_page(origin));
    } else if view.box_start.is_none() {
        view.centre -= turned(response.drag_delta(), 4 - view.turns) / placement.size;
    }
}

/// Paints the box that is being drawn, and gives its region once it is let go.
fn lifting_box(ui: &Ui, view: &mut View, response: &Response, placement: Placement) -> Option<Region> {
    let rect = Rect::from_two_pos(placement.to_screen(view.box_start?), ui.input(|input| input.pointer.latest_pos())?);
    let accent = Palette::of(ui).accent;
    ui.painter_at(placement.area).rect(
        rect,
        2.0,
        accent.gamma_multiply(0.18),
        Stroke::new(1.5, accent),
        StrokeKind::Middle,
    );
    if response.dragged() {
        return None;
    }
    view.box_start = None;
    Some(placement.region(rect)).filter(|region| rect.size().min_elem() > 3.0 && region.width.min(region.height) > 0.0)
}

/// Renders the visible part again at the screen's own resolution, once the view has come to rest.
fn sharpen(ui: &Ui, view: &mut View, loader: &mut Loader, path: &Path, loaded: &Loaded, placement: Placement) {
    let now = ui.input(|input| input.time);
    let have = loaded.texture.as_ref().map_or(0.0, |texture| texture.size_vec2().x);
    let has_more = loaded.kind != Kind::Picture || loaded.details.size[0] > have;
    if !has_more || placement.size.x * ui.pixels_per_point() < have * 1.05 {
        return view.sharp_part = None;
    }
    let region = placement.region(placement.area);
    let pixels = (vec2(region.width, region.height) * placement.size * ui.pixels_per_point())
        .min(Vec2::splat(ui.input(|input| input.max_texture_side) as f32));
    let framing =
        Framing { page: view.page, region, fit: [pixels.x.round() as u32, pixels.y.round() as u32], enlarge: false };
    let since = view.resting.filter(|(before, _)| *before == framing).map_or(now, |(_, since)| since);
    view.resting = Some((framing, since));
    if now < since + REST {
        ui.ctx().request_repaint_after_secs(REST as f32);
    } else if let Some(outcome) = loader.get(Request { path: path.to_owned(), ask: Ask::Look(framing) }, Urgency::Shown)
    {
        view.sharp_part = Some((framing, outcome));
    }
    if let Some((framing, outcome)) = &view.sharp_part
        && let Ok(Loaded { texture: Some(texture), .. }) = &**outcome
        && framing.page == view.page
    {
        placement.paint(&ui.painter_at(placement.area), texture, framing.region);
    }
}

fn mark_hits(ui: &Ui, view: &mut View, loader: &mut Loader, path: &Path, placement: Placement) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(placement.area));
    let Some(search) = &mut view.search else { return };
    let request = (search.phrase.trim().len() > 1)
        .then(|| Request { path: path.to_owned(), ask: Ask::Find(search.phrase.trim().to_owned()) });
    let outcome = request.and_then(|request| loader.get(request, Urgency::Shown));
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
