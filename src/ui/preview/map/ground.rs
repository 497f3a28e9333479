//! What lies under the records: outlines, lines of latitude and longitude, and towns.

use super::viewport::{Viewport, WORLD, as_degrees, as_point};
use crate::base::text::thousands;
use crate::editor::Memo;
use crate::ui::controls::speech::Spoken;
use crate::ui::style::theme::{self, Palette, SMALL_SIZE};
use crate::vocab::gazetteer::{Landmark, Landmarks};
use crate::vocab::outlines::OUTLINES;
use egui::{Align2, Context, Id, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2};
use std::sync::{Once, OnceLock};

/// The largest towns in view that are tried for a label, and how many may get one.
const TOWNS_TRIED: usize = 300;
const MOST_LABELS: usize = 22;
/// Points on screen. Two towns closer than this would seem to have each other's names.
const TOWN_GAP: f32 = 26.0;
/// With fewer towns than this in view, the nearest outside it are named at the edge.
const FEWEST_TOWNS: usize = 3;
/// Degrees between lines. The first that leaves `LINE_GAP` points between them is used.
const LINE_STEPS: [f32; 10] = [0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0];
const LINE_GAP: f32 = 110.0;

/// None until they have been read, on another thread.
pub fn landmarks(ctx: &Context) -> Option<&'static Landmarks> {
    static READ: OnceLock<Landmarks> = OnceLock::new();
    static BEGUN: Once = Once::new();
    BEGUN.call_once(|| drop(std::thread::spawn(|| READ.set(Landmarks::read()).is_ok())));
    if READ.get().is_none() {
        ctx.request_repaint_after_secs(0.1);
    }
    READ.get()
}

pub fn distance(from: Pos2, town: Landmark) -> String {
    match as_point(from).kilometres_to(town.point) {
        near if near < 10.0 => format!("{near:.1} km"),
        far => format!("{} km", thousands(far.round() as usize)),
    }
}

#[derive(Default)]
pub struct Ground {
    towns: Memo<Viewport, Vec<Landmark>>,
}

impl Ground {
    /// No name is written over any of `taken`.
    pub fn show(&self, ui: &Ui, viewport: Viewport, taken: Vec<Rect>) {
        lines(ui, viewport);
        outlines(ui, viewport);
        if let Some(landmarks) = landmarks(ui.ctx()) {
            label(ui, viewport, &self.towns.get(viewport, || towns_for(landmarks, viewport)), taken);
        }
    }
}

fn towns_for(landmarks: &Landmarks, viewport: Viewport) -> Vec<Landmark> {
    let bounds = viewport.bounds();
    let mut towns: Vec<_> = landmarks.between(as_point(bounds.min), as_point(bounds.max)).take(TOWNS_TRIED).collect();
    if towns.len() < FEWEST_TOWNS {
        let nearest = landmarks.nearest(as_point(viewport.middle), FEWEST_TOWNS);
        towns.extend(nearest.into_iter().filter(|town| !bounds.contains(as_degrees(town.point))));
    }
    towns
}

fn lines(ui: &Ui, viewport: Viewport) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(viewport.area));
    let step = LINE_STEPS.into_iter().find(|step| step * viewport.scale >= LINE_GAP).unwrap_or(60.0);
    let multiples = |from: f32, to: f32| {
        ((from / step).ceil() as i32..=(to / step).floor() as i32).map(move |nth| nth as f32 * step)
    };
    let name = |corner: Pos2, degrees: f32| {
        let text = format!("{}°", (degrees * 100.0).round() / 100.0);
        painter.text(corner + vec2(3.0, 2.0), Align2::LEFT_TOP, text, theme::text(10.0), palette.faint);
    };

    let bounds = viewport.bounds().intersect(WORLD);
    let shown = Rect::from_two_pos(viewport.on_screen(bounds.min), viewport.on_screen(bounds.max));
    let stroke = Stroke::new(1.0, palette.line);
    painter.rect_filled(viewport.area, 0.0, palette.stage);
    painter.rect_filled(shown, 0.0, palette.panel);
    for east in multiples(bounds.min.x, bounds.max.x) {
        let x = viewport.on_screen(pos2(east, 0.0)).x;
        painter.vline(x, shown.y_range(), stroke);
        name(pos2(x, shown.top()), east);
    }
    for north in multiples(bounds.min.y, bounds.max.y) {
        let y = viewport.on_screen(pos2(0.0, north)).y;
        painter.hline(shown.x_range(), y, stroke);
        if y > shown.top() + 14.0 {
            name(pos2(shown.left(), y), north);
        }
    }
}

fn outlines(ui: &Ui, viewport: Viewport) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(viewport.area));
    let at = |degrees: [f32; 2]| viewport.on_screen(degrees.into());
    for outline in OUTLINES.iter() {
        let extent = Rect::from_two_pos(at(outline.least), at(outline.greatest));
        if extent.intersects(viewport.area) && extent.size().max_elem() > 2.0 {
            let mut line: Vec<Pos2> = outline.points.iter().copied().map(at).collect();
            line.dedup_by(|a, b| a.distance_sq(*b) < 2.0);
            painter.add(Shape::line(line, Stroke::new(1.0, palette.tint(palette.faint, 0.55))));
        }
    }
}

/// A town in view is named beside its dot. One outside has an arrow at the edge, and its distance from the middle.
fn label(ui: &Ui, viewport: Viewport, towns: &[Landmark], mut taken: Vec<Rect>) {
    let (palette, painter, area) = (Palette::of(ui), ui.painter_at(viewport.area), viewport.area);
    let room = area.shrink2(vec2(6.0, 18.0));
    let mut labelled: Vec<Pos2> = Vec::new();
    for (nth, town) in towns.iter().enumerate() {
        let spot = viewport.on_screen(as_degrees(town.point));
        let (is_in_view, away) = (area.contains(spot), spot - area.center());
        let (anchor, text) = if is_in_view {
            (spot, town.name.to_owned())
        } else {
            let edge = area.center() + away * ((area.size() / 2.0 - vec2(24.0, 52.0)) / away.abs()).min_elem();
            (edge, format!("{}, {}", town.name, distance(viewport.middle, *town)))
        };

        if labelled.iter().any(|other| other.distance(anchor) < TOWN_GAP) {
            continue;
        }

        let galley = painter.layout_no_wrap(text.clone(), theme::text(SMALL_SIZE), palette.ink);
        let sides = [(Align2::LEFT_CENTER, 10.0), (Align2::RIGHT_CENTER, -10.0)];
        let mut places = sides.into_iter().map(|(side, gap)| side.anchor_size(anchor + vec2(gap, 0.0), galley.size()));
        let is_free = |place: &Rect| room.contains_rect(*place) && !taken.iter().any(|other| other.intersects(*place));
        let Some(place) = places.find(is_free) else { continue };

        let stroke = Stroke::new(1.2, palette.faint);
        if is_in_view {
            painter.rect_filled(Rect::from_center_size(anchor, vec2(3.0, 3.0)), 0.0, palette.ink);
        } else {
            painter.arrow(anchor - away.normalized() * 5.0, away.normalized() * 14.0, stroke);
        }
        painter.galley(place.min, galley, palette.ink);
        ui.interact(place, Id::unique(("town", nth)), Sense::hover()).spoken_as(Role::Label, text);

        taken.push(place.expand2(vec2(14.0, 8.0)));
        labelled.push(anchor);
        if labelled.len() == MOST_LABELS {
            break;
        }
    }
}
