//! How marks look. Each has its own shape, so colour is never the only sign.

use super::theme::Palette;
use crate::editor::Mark;
use crate::profile::Severity;
use egui::{Color32, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, vec2};

pub trait Painted: Copy {
    fn colour(self, palette: &Palette) -> Color32;
    fn paint(self, painter: &Painter, centre: Pos2, palette: &Palette);
    /// Takes the room of a letter in a line of text.
    fn show(self, ui: &mut Ui);
}

impl Painted for Mark {
    fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Fine => palette.good,
            Self::ToDo => palette.accent,
            Self::Note => palette.severity(Severity::Note),
            Self::Warning => palette.severity(Severity::Warning),
            Self::Error => palette.severity(Severity::Error),
        }
    }

    fn paint(self, painter: &Painter, centre: Pos2, palette: &Palette) {
        let (colour, at) = (self.colour(palette), |x: f32, y: f32| centre + vec2(x, y));
        let (cut, line) = (Stroke::new(1.3, palette.surface), Stroke::new(1.4, colour));
        painter.extend(match self {
            Self::Fine => vec![Shape::line(vec![at(-4.0, 0.0), at(-1.3, 3.0), at(4.0, -3.2)], line)],
            Self::Note => vec![Shape::circle_stroke(centre, 2.8, Stroke::new(1.1, colour))],
            Self::ToDo => vec![Shape::rect_stroke(
                Rect::from_center_size(centre, vec2(9.0, 9.0)),
                2.0,
                line,
                egui::StrokeKind::Middle,
            )],
            Self::Warning => vec![
                Shape::convex_polygon(vec![at(0.0, -5.8), at(6.3, 5.0), at(-6.3, 5.0)], colour, Stroke::NONE),
                Shape::line_segment([at(0.0, -1.8), at(0.0, 1.5)], cut),
                Shape::circle_filled(at(0.0, 3.2), 0.75, palette.surface),
            ],
            Self::Error => vec![
                Shape::circle_filled(centre, 5.8, colour),
                Shape::line_segment([at(-2.3, -2.3), at(2.3, 2.3)], cut),
                Shape::line_segment([at(-2.3, 2.3), at(2.3, -2.3)], cut),
            ],
        });
    }

    fn show(self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(vec2(14.0, 16.0), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, self.word()));
        self.paint(ui.painter(), rect.center(), Palette::of(ui));
    }
}
