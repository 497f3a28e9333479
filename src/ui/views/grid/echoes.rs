//! The title and the identifier, repeated beside the row numbers when their own columns are too far along to be seen.

use super::geometry::{Geometry, HEADER_HEIGHT, PADDING};
use crate::editor::Workspace;
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::fitted;
use crate::ui::style::theme::{self, Palette, TEXT_SIZE};
use egui::{Id, Rect, Role, Sense, Ui, pos2, vec2};

#[derive(Clone, Copy)]
pub struct Echo {
    pub column: usize,
    pub width: f32,
}

pub fn show(ui: &Ui, work: &Workspace, geometry: &Geometry) {
    let faint = Palette::of(ui).faint;
    let write = |text: &str, font, rect: Rect, clip: Rect| {
        let galley = fitted(ui, text, font, faint, rect.width() - PADDING, 1);
        ui.painter_at(clip).galley(rect.left_center() + vec2(2.0, -galley.size().y / 2.0), galley, faint);
    };

    let mut left = geometry.area.left() + geometry.gutter;
    for &Echo { column, width } in geometry.echoes.iter().rev() {
        left -= width;
        let heading = Rect::from_min_size(pos2(left, geometry.area.top()), vec2(width, HEADER_HEIGHT));
        write(&work.names[column], theme::bold(12.5), heading, heading);
        let name = format!("{}, repeated from further along", work.names[column]);
        ui.interact(heading, Id::unique(("echo", column)), Sense::hover())
            .spoken_as(Role::Label, &name)
            .on_hover_text(name);

        for line in geometry.visible_lines() {
            let Some(index) = work.index_at(line) else { continue };
            let rect = Rect::from_min_size(pos2(left, geometry.top(line)), vec2(width, geometry.row_height));
            write(work.document().sheet().cell(index, column), theme::text(TEXT_SIZE), rect, geometry.body());
        }
    }
}
