//! The selection: a rectangle from the cursor, and any other rows picked in the same columns.

use crate::sheet::RowId;
use crate::view::{Line, Slot, Span, View};

/// A place in the grid: a line of the view, and a slot among the columns shown. It holds only until the next command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GridPosition {
    pub line: Line,
    pub slot: Slot,
}

impl GridPosition {
    pub fn within(self, last: Self) -> Self {
        Self { line: self.line.min(last.line), slot: self.slot.min(last.slot) }
    }
}

/// The workspace moves it with its records and columns whenever they move.
#[derive(Clone, Default)]
pub struct Selection {
    pub cursor: GridPosition,
    /// The corner opposite the cursor.
    pub reach: GridPosition,
    /// It was made as rows, so it takes in their hidden cells too.
    pub as_rows: bool,
    /// Rows selected besides those from the cursor to `reach`.
    pub picked: foldhash::HashSet<RowId>,
}

impl Selection {
    pub fn only(position: GridPosition) -> Self {
        Self { cursor: position, reach: position, ..Self::default() }
    }

    pub fn is_several(&self) -> bool {
        self.cursor != self.reach || !self.picked.is_empty()
    }

    /// The lines of the rectangle alone.
    pub fn lines(&self) -> Span<Line> {
        Span::between(self.cursor.line, self.reach.line)
    }

    pub fn slots(&self) -> Span<Slot> {
        Span::between(self.cursor.slot, self.reach.slot)
    }

    /// The picked lines that lie outside the rectangle, in no order.
    fn other_lines(&self, view: &View) -> impl Iterator<Item = Line> {
        let picked = self.picked.iter().filter_map(|id| view.line(*id));
        picked.filter(|line| !self.lines().contains(*line))
    }

    pub fn all_lines(&self, view: &View) -> Vec<Line> {
        let mut lines: Vec<Line> = self.lines().into_iter().chain(self.other_lines(view)).collect();
        lines.sort_unstable();
        lines
    }

    /// Asked in every frame, so it lists nothing.
    pub fn line_count(&self, view: &View) -> usize {
        self.lines().count() + self.other_lines(view).count()
    }

    pub fn has_line(&self, view: &View, line: Line) -> bool {
        self.lines().contains(line) || view.id(line).is_some_and(|id| self.picked.contains(&id))
    }

    pub fn has_cell(&self, view: &View, position: GridPosition) -> bool {
        self.has_line(view, position.line) && self.slots().contains(position.slot)
    }

    /// Adds a row, or takes it out unless it is the only one.
    pub fn toggle_line(&mut self, view: &View, line: Line) {
        let mut lines = self.all_lines(view);
        match lines.binary_search(&line) {
            Ok(at) if lines.len() > 1 => drop(lines.remove(at)),
            Ok(_) => {}
            Err(at) => lines.insert(at, line),
        }

        let nearest = lines.iter().copied().min_by_key(|other| other.0.abs_diff(line.0)).unwrap_or(line);
        (self.cursor.line, self.reach.line) = (nearest, nearest);
        self.picked = lines.into_iter().filter(|line| *line != nearest).filter_map(|line| view.id(line)).collect();
    }

    pub fn widen_to_rows(&mut self, last_slot: Slot) {
        (self.cursor.slot, self.reach.slot, self.as_rows) = (Slot::FIRST, last_slot, true);
    }
}
