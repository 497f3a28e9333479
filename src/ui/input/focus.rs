//! Which control has the keyboard.

use crate::editor::Draft;
use egui::{Context, Id, Response};

/// Each draft has a box of its own, so that a screen reader notices a move from one field to the next.
pub fn cell_editor(draft: &Draft) -> Id {
    Id::unique(("cell editor", draft.serial))
}

pub fn search() -> Id {
    Id::unique("search")
}

fn current_cell() -> Id {
    Id::unique("current cell")
}

fn entry_points() -> Id {
    Id::unique("entry points")
}

/// Moving the focus from cell to cell is what makes a screen reader speak each one. `cell` may be its text box.
pub fn give_to_cell(ctx: &Context, cell: Id) {
    mark_as_cell(ctx, cell);
    if !ctx.memory(|memory| memory.has_focus(cell)) {
        ctx.memory_mut(|memory| memory.request_focus(cell));
    }
}

/// Whether any control has the keyboard other than the current cell.
pub fn is_on_a_control(ctx: &Context) -> bool {
    let cell = ctx.data(|data| data.get_temp(current_cell()));
    ctx.memory(|memory| memory.focused()).is_some_and(|focused| Some(focused) != cell)
}

/// Counts a text box as the current cell, should a click give it the keyboard.
pub fn mark_as_cell(ctx: &Context, cell: Id) {
    ctx.data_mut(|data| data.insert_temp(current_cell(), cell));
}

pub fn release(ctx: &Context) {
    ctx.memory_mut(|memory| memory.stop_text_input());
}

/// Marks a control as the place where F6 enters its panel.
pub fn entry_point(response: &Response) {
    response.ctx.data_mut(|data| data.get_temp_mut_or_default::<Vec<Id>>(entry_points()).push(response.id));
}

/// Like [`entry_point`], for a control that F6 reaches before any panel.
pub fn first_entry_point(response: &Response) {
    response.ctx.data_mut(|data| data.get_temp_mut_or_default::<Vec<Id>>(entry_points()).insert(0, response.id));
}

pub fn forget_entry_points(ctx: &Context) {
    ctx.data_mut(|data| data.remove::<Vec<Id>>(entry_points()));
}

/// Moves the keyboard to the next panel. After the last one it lets go, and returns false.
pub fn to_next_panel(ctx: &Context) -> bool {
    let points: Vec<Id> = ctx.data(|data| data.get_temp(entry_points())).unwrap_or_default();
    let here = points.iter().position(|point| ctx.memory(|memory| memory.has_focus(*point)));
    let next = points.get(here.map_or(0, |here| here + 1));
    match next {
        Some(next) => ctx.memory_mut(|memory| memory.request_focus(*next)),
        None => release(ctx),
    }
    next.is_some()
}
