//! Selecting in the grid's body with the pointer.

use super::geometry::Geometry;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::features::sheet::typing::TypingCommand;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::{GridPosition, Part};
use crate::ui::input::focus;
use crate::ui::scene::Scene;
use crate::view::Slot;
use egui::{Response, Ui};

/// What a drag that began in the body is selecting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Drag {
    Cells,
    Rows,
}

#[derive(Default)]
pub struct Pointer {
    dragging: Option<Drag>,
}

impl Pointer {
    pub fn follow(&mut self, ui: &Ui, scene: &mut Scene, geometry: &Geometry, body: &Response) {
        let (pointer, held) = ui.input(|input| (input.pointer.clone(), input.modifiers));
        let Some(point) = pointer.interact_pos() else { return };
        let (position, in_gutter) = (geometry.position_at(point), point.x < geometry.area.left() + geometry.gutter);
        let on_a_row = body.hovered() && point.y < geometry.bottom();

        // A right click inside the selection is about the selection.
        let starts = on_a_row
            && (pointer.primary_pressed()
                || pointer.secondary_pressed() && !scene.work.selection.has_cell(&scene.work.view, position));
        if starts {
            focus::release(ui.ctx());
            self.start(scene, position, in_gutter, held);
        } else if !pointer.primary_down() {
            self.dragging = None;
        } else if self.dragging == Some(Drag::Rows) {
            let (from, to) = (scene.work.address_at(scene.work.cursor()), scene.work.address_at(position));
            scene.run(SelectCommand::Rows { from, to });
            if !geometry.body().y_range().contains(point.y) {
                scene.run(ViewCommand::ScrollTo(scene.work.address_at(GridPosition { slot: Slot::FIRST, ..position })));
            }
        } else if self.dragging == Some(Drag::Cells) && body.dragged() && pointer.is_decidedly_dragging() {
            scene.select(SelectCommand::ExtendTo, position);
        }

        if body.double_clicked() && on_a_row && !in_gutter && !held.command {
            scene.run(TypingCommand::Begin(Part::Whole));
        }
    }

    fn start(&mut self, scene: &mut Scene, position: GridPosition, in_gutter: bool, held: egui::Modifiers) {
        self.dragging = (!held.command).then_some(if in_gutter { Drag::Rows } else { Drag::Cells });
        let cell = scene.work.address_at(position);
        let from = if held.shift { scene.work.address_at(scene.work.cursor()) } else { cell };
        scene.run(match self.dragging {
            None if in_gutter => SelectCommand::ToggleRow(cell),
            None => SelectCommand::ToggleCell(cell),
            Some(Drag::Rows) => SelectCommand::Rows { from, to: cell },
            Some(Drag::Cells) if held.shift => SelectCommand::ExtendTo(cell),
            Some(Drag::Cells) => SelectCommand::Cell(cell),
        });
    }
}
