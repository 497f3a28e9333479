//! Where each row, column and cell of the grid is on screen.

use super::echoes::Echo;
use crate::editor::GridPosition;
use crate::view::{Line, Slot};
use egui::{Pos2, Rect, Vec2, pos2, vec2};

pub const HEADER_HEIGHT: f32 = 30.0;
pub const PADDING: f32 = 8.0;
pub const NARROWEST: f32 = 44.0;
pub const THUMBNAIL_WIDTH: f32 = 48.0;

/// Where everything is in this frame.
pub struct Geometry {
    pub area: Rect,
    pub offset: Vec2,
    /// Its width takes in the echoes, which are at its right.
    pub gutter: f32,
    pub echoes: Vec<Echo>,
    pub row_height: f32,
    /// Each shown column's left edge from the first one's, and then the last one's right edge.
    pub edges: Vec<f32>,
    pub frozen: usize,
    pub lines: usize,
}

impl Geometry {
    pub fn body(&self) -> Rect {
        self.area.with_min_y(self.area.top() + HEADER_HEIGHT)
    }

    pub fn frozen_edge(&self) -> f32 {
        self.area.left() + self.gutter + self.edges[self.frozen]
    }

    fn is_frozen(&self, slot: Slot) -> bool {
        slot.0 < self.frozen
    }

    /// The right edge of the last column.
    pub fn right(&self) -> f32 {
        self.left(Slot(self.edges.len() - 1))
    }

    /// The lower edge of the last row.
    pub fn bottom(&self) -> f32 {
        self.top(Line(self.lines))
    }

    pub fn left(&self, slot: Slot) -> f32 {
        self.area.left() + self.gutter + self.edges[slot.0] - if self.is_frozen(slot) { 0.0 } else { self.offset.x }
    }

    /// In double precision, since a million rows down single precision is coarser than a pixel.
    pub fn top(&self, Line(line): Line) -> f32 {
        self.body().top() + (line as f64 * f64::from(self.row_height) - f64::from(self.offset.y)).round() as f32
    }

    pub fn cell(&self, position: GridPosition) -> Rect {
        Rect::from_min_size(
            pos2(self.left(position.slot), self.top(position.line)),
            vec2(self.edges[position.slot.0 + 1] - self.edges[position.slot.0], self.row_height),
        )
    }

    /// The part of `within` in which this column may be seen.
    pub fn clip(&self, within: Rect, slot: Slot) -> Rect {
        within.with_min_x(if self.is_frozen(slot) { self.area.left() + self.gutter } else { self.frozen_edge() })
    }

    pub fn visible_lines(&self) -> impl Iterator<Item = Line> + use<> {
        let first = (self.offset.y / self.row_height) as usize;
        (first..(first + (self.body().height() / self.row_height) as usize + 2).min(self.lines)).map(Line)
    }

    pub fn visible_slots(&self) -> Vec<Slot> {
        let is_visible = |slot: &Slot| {
            self.is_frozen(*slot) || self.left(*slot) < self.area.right() && self.left(*slot + 1) > self.frozen_edge()
        };
        (0..self.edges.len() - 1).map(Slot).filter(is_visible).collect()
    }

    pub fn position_at(&self, position: Pos2) -> GridPosition {
        let x = position.x - self.area.left() - self.gutter
            + if position.x < self.frozen_edge() { 0.0 } else { self.offset.x };
        let line = ((position.y - self.body().top() + self.offset.y) / self.row_height) as usize;
        GridPosition {
            line: Line(line.min(self.lines - 1)),
            slot: Slot(self.edges.partition_point(|edge| *edge <= x).clamp(1, self.edges.len() - 1) - 1),
        }
    }

    /// The least scrolling that brings a position into view.
    pub fn revealing(&self, position: GridPosition) -> Vec2 {
        let (cell, body) = (self.cell(position), self.body().with_min_x(self.frozen_edge()));
        let shift = |start: f32, end: f32, from: f32, to: f32| {
            if start < from { start - from } else { (end - to).clamp(0.0, start - from) }
        };
        let across = if self.is_frozen(position.slot) {
            0.0
        } else {
            let least = shift(cell.left(), cell.right() + 24.0, body.left(), body.right());
            // Stopping at a column's edge leaves no half word against the frozen ones.
            let mut whole = (self.frozen..=position.slot.0).map(|slot| self.left(Slot(slot)) - body.left());
            if least > 0.0 { whole.find(|step| *step >= least).unwrap_or(least) } else { least }
        };
        (self.offset + vec2(across, shift(cell.top(), cell.bottom() + 10.0, body.top(), body.bottom()))).max(Vec2::ZERO)
    }
}
