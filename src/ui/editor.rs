//! The text box for a draft, wherever it is shown, and the list of completions under it.

use super::app::Scene;
use super::speller::underlined;
use super::widgets::list_row;
use egui::text::{CCursor, CCursorRange};
use egui::{Event, Frame, Id, ImeEvent, Key, KeyboardShortcut, Margin, Modifiers, Rect, TextEdit, Ui};

pub fn id() -> Id {
    Id::unique("cell editor")
}

/// Returns the box's rectangle.
pub fn show(ui: &mut Ui, scene: &mut Scene, rows: usize, hint: &str) -> Rect {
    let work = &mut *scene.work;
    let Some(draft) = work.draft.as_mut() else { return Rect::NOTHING };
    let ctx = ui.ctx().clone();
    if scene.has_keys && !ctx.memory(|memory| memory.has_focus(id())) {
        ctx.memory_mut(|memory| memory.request_focus(id()));
    }
    if std::mem::take(&mut draft.place_caret) {
        let mut state = egui::text_edit::TextEditState::default();
        let caret = CCursor::new(draft.text[..draft.text.floor_char_boundary(draft.caret)].chars().count());
        let start = if std::mem::take(&mut draft.select) { CCursor::new(0) } else { caret };
        state.cursor.set_char_range(Some(CCursorRange::two(start, caret)));
        state.store(&ctx, id());
    }
    let (document, column, speller) = (&work.document, draft.column, scene.speller);
    let is_typing = draft.is_changed() && draft.caret == draft.text.len();
    let mut lay_out = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut misspelt = speller.misspelt(document, column, text.as_str());
        // The word being typed is not wrong yet.
        misspelt.retain(|word| !is_typing || word.end < text.as_str().len());
        ui.painter().layout_job(underlined(ui, text.as_str(), &misspelt, width))
    };
    let edit = TextEdit::multiline(&mut draft.text)
        .id(id())
        .frame(Frame::NONE)
        .margin(Margin::ZERO)
        .hint_text(hint.to_owned());
    let edit = edit
        .desired_rows(rows)
        .desired_width(ui.available_width())
        .return_key(KeyboardShortcut::new(Modifiers::ALT, Key::Enter));
    let output = edit.lock_focus(true).layouter(&mut lay_out).show(ui);
    let rect = output.response.rect;
    output.response.response.clone().accessible_name(format!("Editing {}", work.names[column]));
    if let Some(range) = output.cursor_range {
        draft.caret = draft.text.char_indices().nth(range.primary.index.into()).map_or(draft.text.len(), |(at, _)| at);
    }
    for event in ctx.input(|input| input.events.clone()) {
        match event {
            Event::Ime(ImeEvent::Preedit { text, .. }) => draft.composing = !text.is_empty(),
            Event::Ime(ImeEvent::Commit(_)) => draft.composing = false,
            _ => {}
        }
    }
    draft.replaces &= !output.response.clicked();
    if work.check_draft() {
        ctx.request_repaint();
    }
    rect
}

/// The completions, under `anchor` or above it.
pub fn offers(ui: &Ui, scene: &mut Scene, anchor: Rect) {
    let Some(draft) = scene.work.draft.as_ref().filter(|draft| !draft.offers.is_empty() && scene.has_keys) else {
        return;
    };
    let (height, screen) = (draft.offers.len().min(9) as f32 * 24.0, ui.ctx().content_rect());
    let top = if anchor.bottom() + height + 20.0 < screen.bottom() {
        anchor.bottom() + 4.0
    } else {
        anchor.top() - height - 14.0
    };
    // The list keeps off the object, which the user is reading from.
    let letters =
        draft.offers.iter().map(|offer| offer.shown.chars().count() + offer.hint.len().min(36)).max().unwrap_or(0);
    let width = (letters as f32 * 7.0 + 50.0).clamp(200.0, 560.0);
    let moved = ui
        .input(|input| input.events.is_empty() || input.events.iter().any(|event| matches!(event, Event::Key { .. })));
    let area = egui::Area::new(id().with("offers"))
        .order(egui::Order::Foreground)
        .fixed_pos(egui::pos2(anchor.left().min(ui.clip_rect().right() - width - 12.0).max(0.0), top))
        .fade_in(false);
    area.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).inner_margin(4).show(ui, |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 0.0;
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).animated(false).show(
                ui,
                |ui| {
                    for (index, offer) in draft.offers.iter().enumerate() {
                        let response = list_row(ui, None, &offer.shown, &offer.hint, draft.picked == Some(index));
                        if draft.picked == Some(index) && moved && !ui.ui_contains_pointer() {
                            response.scroll_to_me(None);
                        }
                        if response.clicked() {
                            scene.queue.edit(move |work| {
                                work.draft.iter_mut().for_each(|draft| draft.accept(index));
                                work.commit();
                            });
                        }
                    }
                },
            );
        });
    });
}
