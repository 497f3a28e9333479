//! Lets through one command key a frame, holding back whatever follows it.
//!
//! egui hands a frame all of its events at once. A fast typist's `a`, Tab, `b` would otherwise put both letters in one cell.

use egui::{Context, Event, ImeEvent, RawInput, Rect};
use std::collections::VecDeque;

#[derive(Default)]
pub struct Pacing {
    waiting: VecDeque<Event>,
    /// Lets nothing through in the next frame.
    hold: bool,
}

/// Keeps the next frame's input waiting, in order, or lets it through again.
pub fn hold(ctx: &Context, hold: bool) {
    ctx.with_plugin(|pacing: &mut Pacing| pacing.hold = hold);
}

/// Has this frame's events come again in the next.
pub fn put_back(ctx: &Context) {
    let events = ctx.input_mut(|input| std::mem::take(&mut input.events));
    ctx.with_plugin(|pacing: &mut Pacing| {
        events.iter().rev().for_each(|event| pacing.waiting.push_front(event.clone()))
    });
    ctx.request_repaint();
}

/// Takes a click on `rect` out of the input that is waiting. Returns whether there was one.
pub fn take_click(ctx: &Context, rect: Rect) -> bool {
    let is_on_it = |event: &Event| matches!(event, Event::PointerButton { pos, .. } if rect.contains(*pos));
    let take = |pacing: &mut Pacing| {
        let was_pressed = pacing.waiting.iter().any(|event| is_on_it(event) && is_press(event));
        pacing.waiting.retain(|event| !is_on_it(event));
        was_pressed
    };
    ctx.with_plugin(take).unwrap_or(false)
}

pub(super) fn has_presses_waiting(ctx: &Context) -> bool {
    ctx.with_plugin(|pacing: &mut Pacing| pacing.waiting.iter().any(is_press)).unwrap_or(false)
}

/// Whether the user means something by it, as they do not by letting go of a key or moving the pointer.
pub(super) fn is_press(event: &Event) -> bool {
    match event {
        Event::Key { pressed, .. } | Event::PointerButton { pressed, .. } => *pressed,
        Event::Ime(ImeEvent::Commit(text) | ImeEvent::Preedit { text, .. }) => !text.is_empty(),
        Event::Text(_) | Event::Copy | Event::Cut | Event::Paste(_) => true,
        _ => false,
    }
}

/// egui keeps a tooltip open, over anything, until the pointer leaves its control.
pub fn close_tooltip(ctx: &Context) {
    let layers = ctx.memory(|memory| memory.areas().visible_layer_ids());
    if layers.iter().any(|layer| layer.order == egui::Order::Tooltip) {
        ctx.with_plugin(|pacing: &mut Pacing| pacing.waiting.push_front(Event::PointerGone));
    }
}

fn is_command(event: &Event) -> bool {
    match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            let types = key.symbol_or_name().chars().count() == 1
                && !matches!(
                    key,
                    egui::Key::ArrowUp | egui::Key::ArrowDown | egui::Key::ArrowLeft | egui::Key::ArrowRight
                );
            modifiers.command || modifiers.alt || !(types || *key == egui::Key::Space)
        }
        Event::Copy | Event::Cut | Event::Paste(_) => true,
        _ => false,
    }
}

impl egui::Plugin for Pacing {
    fn debug_name(&self) -> &'static str {
        "pacing"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        self.waiting.extend(input.events.drain(..));
        if self.hold {
            return ctx.request_repaint_after_secs(0.01);
        }
        let (mut typed, mut commanded) = (false, false);
        while let Some(event) = self.waiting.front() {
            let (types, commands) = (
                matches!(event, Event::Text(_) | Event::Ime(_)),
                is_command(event) || matches!(event, Event::PointerButton { .. }),
            );
            let moves = matches!(event, Event::PointerMoved(_) | Event::ModifiersChanged(_));
            if commands && (typed || commanded) || commanded && (types || moves) {
                return ctx.request_repaint();
            }
            (typed, commanded) = (typed || types, commanded || commands);
            input.events.extend(self.waiting.pop_front());
        }
    }
}
