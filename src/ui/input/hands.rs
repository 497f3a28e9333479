//! Watches the keys and the pointer, so that the editor can keep its jobs out of the user's way.

use super::pacing;
use crate::editor::Hands;
use egui::{Context, Event};

/// Seconds. Longer than the gap between two letters, or between stopping the pointer and clicking.
const REST: f64 = 0.5;

/// When each was last used.
#[derive(Default)]
pub struct HandWatch {
    keys: Option<f64>,
    pointer: Option<f64>,
}

impl HandWatch {
    /// Call this before any event is taken out of the frame. Returns whether the user has done anything in it.
    pub fn watch(&mut self, ctx: &Context) -> bool {
        ctx.input(|input| {
            let is_scroll = |event: &Event| matches!(event, Event::MouseWheel { .. });
            let points = |event: &Event| {
                matches!(event, Event::PointerMoved(_) | Event::PointerButton { .. }) || is_scroll(event)
            };
            if input.events.iter().any(points) || input.pointer.any_down() {
                self.pointer = Some(input.time);
            }
            if input.events.iter().any(|event| pacing::is_press(event) && !points(event)) {
                self.keys = Some(input.time);
            }
            input.events.iter().any(|event| pacing::is_press(event) || is_scroll(event))
        })
    }

    pub fn hands(&self, ctx: &Context) -> Hands {
        let now = ctx.input(|input| input.time);
        let is_recent = |used: Option<f64>| used.is_some_and(|used| now - used < REST);
        if is_recent(self.keys) || is_recent(self.pointer) {
            // Whatever is waiting for them to rest needs a frame in which to land.
            ctx.request_repaint_after_secs(REST as f32);
        }
        Hands {
            are_pointing: is_recent(self.pointer) || egui::Popup::is_any_open(ctx),
            are_typing: is_recent(self.keys),
            are_ahead: pacing::has_presses_waiting(ctx),
        }
    }
}
