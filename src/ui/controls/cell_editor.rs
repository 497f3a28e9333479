//! The text box for a draft, wherever it is shown, and the list of completions under it.

use super::speech::{self, Spoken};
use super::widgets::{list_row, underlined};
use crate::base::text::capitalise;
use crate::editor::features::objects::offering;
use crate::editor::features::sheet::typing::{Typed, TypingCommand};
use crate::editor::features::spelling;
use crate::editor::{Draft, Mark, Mode, Part};
use crate::offers::Pending;
use crate::offers::complete::Completion;
use crate::ui::input::focus;
use crate::ui::scene::Scene;
use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{
    Context, Event, Frame, Id, ImeEvent, Key, KeyboardShortcut, Margin, Modifiers, Rect, Response, TextEdit, Ui,
};

const COMPLETION_HEIGHT: f32 = 24.0;
const COMPLETIONS_IN_SIGHT: usize = 9;

pub fn show(ui: &mut Ui, scene: &mut Scene, rows: usize, hint: &str) {
    let (work, editor) = (scene.work, scene.editor);
    let Some(draft) = &work.draft else { return };
    let id = focus::cell_editor(draft);
    if scene.has_keys {
        focus::give_to_cell(ui.ctx(), id)
    } else {
        focus::mark_as_cell(ui.ctx(), id)
    }
    place_caret(ui.ctx(), draft);

    let is_at_the_end = draft.is_changed() && draft.caret == draft.text.len();
    let mut lay_out = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut misspelt = spelling::misspelt(editor, draft.column, text.as_str());
        // The word being typed is not wrong yet.
        misspelt.retain(|word| !is_at_the_end || word.end < text.as_str().len());
        ui.painter().layout_job(underlined(ui, text.as_str(), &misspelt, width))
    };
    let mut text = draft.text.clone();
    let output = TextEdit::multiline(&mut text)
        .id(id)
        .frame(Frame::NONE)
        .margin(Margin::ZERO)
        .hint_text(hint.to_owned())
        .desired_rows(rows)
        .desired_width(ui.available_width())
        .return_key(KeyboardShortcut::new(Modifiers::ALT, Key::Enter))
        .lock_focus(true)
        .layouter(&mut lay_out)
        .show(ui);
    let response = output.response.response.clone();
    if speech::is_listening(ui.ctx()) {
        // The letter that replaces a cell reaches the draft only after this frame.
        let is_checked = !draft.text.is_empty() || text.is_empty();
        speak(&response, scene, draft, is_checked);
    }

    let byte_of =
        |range: CCursorRange| text.char_indices().nth(range.primary.index.into()).map_or(text.len(), |(at, _)| at);
    let caret = output.cursor_range.map_or(draft.caret, byte_of);
    let composing = is_composing(ui.ctx()).unwrap_or(draft.composing);
    if text != draft.text || caret != draft.caret || composing != draft.composing {
        scene.run(TypingCommand::Text(Typed { draft: draft.serial, text, caret, composing }));
    }
    if response.clicked() {
        scene.run(TypingCommand::LeaveByArrows(false));
    }
}

fn speak(text_box: &Response, scene: &Scene, draft: &Draft, is_checked: bool) {
    let work = scene.work;
    let field = work.document().schema().field(draft.column);
    let part = match draft.part {
        Part::LinkText => ", text of the link".to_owned(),
        Part::LinkAddress => ", address of the link".to_owned(),
        Part::Value(position) => format!(", value {}", position + 1),
        Part::Whole => String::new(),
    };
    let name = if work.mode == Mode::Form { field.label() } else { &work.names[draft.column] };
    let findings = work.findings(draft.id).iter().filter(|finding| is_checked && finding.column == Some(draft.column));
    let marked = findings.map(|finding| (work.mark_of(draft.id, finding), finding));

    let mut about = format!("{}.", field.obligation.label());
    for (mark, finding) in marked.clone() {
        about += &format!(" {}: {}", capitalise(mark.word()), finding.message);
    }
    match work
        .index()
        .filter(|_| !draft.is_changed())
        .and_then(|index| offering::pending(scene.editor, index, draft.column))
    {
        Some(Pending::Offer(offer)) => about += &format!(" Offered: {}", offer.text),
        Some(Pending::Doubt) => about += " Unconfirmed.",
        None => {}
    }
    text_box.clone().spoken_with(|node| {
        node.set_label(format!("Editing {name}{part}"));
        node.set_description(about);
    });

    // A finding's own message quotes the text, and so would be spoken again at every letter.
    speech::announce(&text_box.ctx, "finding", || {
        let worst = marked.map(|(mark, finding)| (mark, finding.rule.title())).max();
        let worst = worst.filter(|(mark, _)| *mark > Mark::ToDo && draft.is_changed());
        worst.map(|(mark, title)| format!("{}: {title}", capitalise(mark.word()))).unwrap_or_default()
    });
    speech::announce(&text_box.ctx, "completion", || {
        let picked = draft.picked.and_then(|nth| Some((nth + 1, draft.completions.get(nth)?)));
        let all = draft.completions.len();
        picked.map(|(nth, completion)| format!("{}, {nth} of {all}", completion.shown)).unwrap_or_default()
    });
}

/// Moves the box's own caret, once for each time that the editor has moved the draft's.
fn place_caret(ctx: &Context, draft: &Draft) {
    let (id, placed) = (focus::cell_editor(draft), Id::unique("caret placed"));
    let last: Option<(Id, u64)> = ctx.data(|data| data.get_temp(placed));
    if last == Some((id, draft.caret_serial)) {
        return;
    }
    ctx.data_mut(|data| {
        // egui would keep the state of every box that there has been.
        if let Some((last_id, _)) = last {
            data.remove::<TextEditState>(last_id);
        }
        data.insert_temp(placed, (id, draft.caret_serial));
    });

    let caret = CCursor::new(draft.text[..draft.text.floor_char_boundary(draft.caret)].chars().count());
    let start = if draft.selects_all { CCursor::new(0) } else { caret };
    let mut state = TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(start, caret)));
    state.store(ctx, id);
}

/// None if the input method has said nothing in this frame.
fn is_composing(ctx: &Context) -> Option<bool> {
    let of = |event: &Event| match event {
        Event::Ime(ImeEvent::Preedit { text, .. }) => Some(!text.is_empty()),
        Event::Ime(ImeEvent::Commit(_)) => Some(false),
        _ => None,
    };
    ctx.input(|input| input.events.iter().rev().find_map(of))
}

/// The completions, under `anchor` or above it.
pub fn completions(ui: &Ui, scene: &mut Scene, anchor: Rect) {
    let Some(draft) = scene.work.draft.as_ref().filter(|draft| !draft.completions.is_empty() && scene.has_keys) else {
        return;
    };
    let height = draft.completions.len().min(COMPLETIONS_IN_SIGHT) as f32 * COMPLETION_HEIGHT;
    let fits_under = anchor.bottom() + height + 20.0 < ui.ctx().content_rect().bottom();
    let top = if fits_under { anchor.bottom() + 4.0 } else { anchor.top() - height - 14.0 };

    // The list keeps off the object, which the user is reading from.
    let width = draft.completions.iter().map(completion_width).fold(200.0, f32::max).min(560.0);
    let left = anchor.left().min(ui.clip_rect().right() - width - 12.0).max(0.0);

    let area = egui::Area::new(Id::unique("completions")).order(egui::Order::Foreground).fade_in(false);
    area.fixed_pos(egui::pos2(left, top)).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).inner_margin(4).show(ui, |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).animated(false);
            list.show(ui, |ui| completion_rows(ui, scene, draft));
        });
    });
}

/// Roughly. A hint may fill less than half of its row, and a place's parents are no use cut short.
fn completion_width(completion: &Completion) -> f32 {
    let (shown, hint) = (completion.shown.chars().count(), completion.hint.chars().count().min(36));
    let hint_room = if completion.hint.starts_with("http") { 0 } else { hint * 2 };
    (shown + hint).max(hint_room) as f32 * 7.0 + 50.0
}

fn completion_rows(ui: &mut Ui, scene: &mut Scene, draft: &Draft) {
    let is_key = |event: &Event| matches!(event, Event::Key { .. });
    let follows_keys = ui.input(|input| input.events.is_empty() || input.events.iter().any(is_key));
    for (index, completion) in draft.completions.iter().enumerate() {
        let is_picked = draft.picked == Some(index);
        let response = list_row(ui, None, &completion.shown, &completion.hint, is_picked);
        if is_picked && follows_keys && !ui.ui_contains_pointer() {
            response.scroll_to_me(None);
        }
        if response.clicked() {
            scene.run(TypingCommand::TakeCompletion(index));
        }
    }
}
