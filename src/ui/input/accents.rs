//! Lets a cell's first letter be an accented one on a Mac.
//!
//! There a dead key works only through the input method, which egui turns on only for a text box.

use egui::output::IMEOutput;
use egui::{Context, Event, FullOutput, IMEPurpose, ImeEvent, Response};

/// Turns the input method on for a cell that is not being typed in yet.
pub fn expect_in(cell: &Response) {
    if cell.ctx.os().is_mac() {
        let (rect, purpose) = (cell.rect, IMEPurpose::Normal);
        let ime = IMEOutput { purpose, rect, cursor_rect: rect, should_interrupt_composition: false };
        cell.ctx.output_mut(|output| output.ime = Some(ime));
    }
}

/// The accent opens the cell's text box, and that change of focus would otherwise make egui drop it.
pub struct KeepAccent;

impl egui::Plugin for KeepAccent {
    fn debug_name(&self) -> &'static str {
        "keep accent"
    }

    fn output_hook(&mut self, ctx: &Context, output: &mut FullOutput) {
        let is_begun = |event: &Event| matches!(event, Event::Ime(ImeEvent::Preedit { text, .. }) if !text.is_empty());
        if let Some(ime) = &mut output.platform_output.ime {
            ime.should_interrupt_composition &= !ctx.input(|input| input.events.iter().any(is_begun));
        }
    }
}
