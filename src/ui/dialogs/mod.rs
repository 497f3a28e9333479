//! Dialogs. Each is a closure that keeps its own state and draws itself until it is done.

mod bulk;
mod export;
mod help;
pub mod picker;
mod profiles;
mod sheet_file;
mod small;
mod vocabularies;

use super::App;
use super::widgets::{self, at_right, list_row, primary};
use crate::text::fold;
use egui::{Context, Frame, Id, Key, Modifiers, Ui};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Close,
}

/// What was done with a dialog's buttons in this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pressed {
    Nothing,
    Cancel,
    Confirm,
}

impl Pressed {
    pub fn then(self, confirmed: impl FnOnce()) -> Flow {
        if self == Self::Confirm {
            confirmed();
        }
        if self == Self::Nothing { Flow::Stay } else { Flow::Close }
    }
}

type Body = Box<dyn FnMut(&mut Ui, &mut App) -> Flow>;

pub struct Dialog {
    pub title: String,
    width: f32,
    body: Body,
    frames: usize,
}

/// Enter confirms, unless a button or a list has the keyboard.
fn pressed_enter(ui: &Ui) -> bool {
    let elsewhere = ui.memory(|memory| memory.focused().is_some()) && !ui.ctx().text_edit_focused();
    !elsewhere && ui.is_enabled() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
}

fn footer<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(6.0);
    ui.horizontal(|ui| at_right(ui, add)).inner
}

pub fn buttons(ui: &mut Ui, confirm: &str, enabled: bool) -> Pressed {
    footer(ui, |ui| {
        match (primary(ui, confirm, enabled).clicked() || enabled && pressed_enter(ui), ui.button("Cancel").clicked()) {
            (true, _) => Pressed::Confirm,
            (_, true) => Pressed::Cancel,
            _ => Pressed::Nothing,
        }
    })
}

fn close_button(ui: &mut Ui, label: &str) -> Flow {
    footer(ui, |ui| if primary(ui, label, true).clicked() || pressed_enter(ui) { Flow::Close } else { Flow::Stay })
}

/// A list to pick one item from by typing or pointing. Each item has a text, a remark and a value.
pub fn chooser<T: 'static>(
    mut items: Vec<(String, String, T)>,
    chosen: impl FnOnce(&mut App, T) + 'static,
) -> impl FnMut(&mut Ui, &mut App) -> Flow {
    let (mut typed, mut picked, mut chosen) = (String::new(), 0_usize, Some(chosen));
    move |ui, app| {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (step, enter) =
            (isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp)), pressed(Key::Enter));
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        let search = widgets::input(ui, "Narrow the list", &mut typed, "Type to narrow the list");
        search.request_focus();
        let wanted = fold(&typed);
        let mut shown: Vec<usize> = (0..items.len())
            .filter(|item| wanted.split_whitespace().all(|word| fold(&items[*item].0).contains(word)))
            .collect();
        shown.sort_by_key(|item| {
            (fold(&items[*item].0).trim_end_matches('…') != wanted, !fold(&items[*item].0).starts_with(&wanted))
        });
        picked =
            if search.changed() { 0 } else { picked.saturating_add_signed(step).min(shown.len().saturating_sub(1)) };
        let mut taken = shown.get(picked).copied().filter(|_| enter);
        ui.spacing_mut().item_spacing.y = 1.0;
        egui::ScrollArea::vertical()
            .max_height(items.len().clamp(2, 13) as f32 * 25.0)
            .auto_shrink(false)
            .animated(false)
            .show(ui, |ui| {
                for (nth, item) in shown.iter().enumerate() {
                    let response = list_row(ui, None, &items[*item].0, &items[*item].1, nth == picked);
                    if nth == picked && (step != 0 || search.changed()) {
                        response.scroll_to_me(None);
                    }
                    taken = taken.or(response.clicked().then_some(*item));
                }
                if shown.is_empty() {
                    ui.label(widgets::faint("Nothing matches."));
                }
            });
        let Some((item, chosen)) = taken.and_then(|item| Some((items.remove(item).2, chosen.take()?))) else {
            return Flow::Stay;
        };
        // Afterwards, so that what was chosen finds this dialog gone.
        app.queue.push(|app| chosen(app, item));
        Flow::Close
    }
}

impl App {
    pub(super) fn dialog(&mut self, title: &str, width: f32, body: impl FnMut(&mut Ui, &mut App) -> Flow + 'static) {
        self.dialogs.push(Dialog { title: title.to_owned(), width, body: Box::new(body), frames: 0 });
    }

    pub(super) fn alert(&mut self, title: &str, text: &str) {
        let text = text.to_owned();
        self.dialog(title, 460.0, move |ui, _| {
            egui::ScrollArea::vertical()
                .max_height(380.0)
                .show(ui, |ui| ui.add(egui::Label::new(&text).selectable(true)));
            close_button(ui, "OK")
        });
    }

    /// `answered` gets the index of the answer, and is not called on Cancel. Enter gives the first.
    pub(super) fn ask(
        &mut self,
        title: &str,
        text: &str,
        answers: &'static [&'static str],
        answered: impl FnOnce(&mut App, usize) + 'static,
    ) {
        let (text, mut answered) = (text.to_owned(), Some(answered));
        self.dialog(title, 460.0, move |ui, app| {
            ui.label(&text);
            footer(ui, |ui| {
                let first = (primary(ui, answers[0], true).clicked() || pressed_enter(ui)).then_some(0);
                let cancelled = ui.button("Cancel").clicked();
                let answer = (1..answers.len()).filter(|nth| ui.button(answers[*nth]).clicked()).last().or(first);
                answer
                    .and_then(|answer| Some((answer, answered.take()?)))
                    .into_iter()
                    .for_each(|(answer, answered)| answered(app, answer));
                if cancelled || answer.is_some() { Flow::Close } else { Flow::Stay }
            })
        });
    }

    /// Shows the topmost dialog. Any that it opens go above it.
    pub(super) fn show_dialogs(&mut self, ctx: &Context) {
        let Some(mut dialog) = self.dialogs.pop() else { return };
        let (depth, id) = (self.dialogs.len(), Id::unique(("dialog", &dialog.title)));
        if dialog.frames == 0 {
            ctx.memory_mut(|memory| memory.stop_text_input());
            super::pacing::close_tooltip(ctx);
        }
        let frame = Frame::popup(&ctx.global_style()).inner_margin(20).corner_radius(12);
        // Anchored by its top, a dialog does not jump when its content grows.
        let area = egui::Modal::default_area(id)
            .anchor(egui::Align2::CENTER_TOP, egui::vec2(0.0, (ctx.content_rect().height() - 560.0).max(40.0) / 2.0))
            .fade_in(false);
        let had_popup = egui::Popup::is_any_open(ctx);
        let shown = egui::Modal::new(id)
            .area(area)
            .frame(frame)
            .backdrop_color(egui::Color32::from_black_alpha(70))
            .show(ctx, |ui| {
                ui.set_width(dialog.width.min(ctx.content_rect().width() - 70.0));
                ui.spacing_mut().item_spacing.y = 8.0;
                ui.heading(&dialog.title);
                let room = ctx.content_rect().bottom() - ui.cursor().top() - 36.0;
                egui::ScrollArea::vertical()
                    .max_height(room)
                    .min_scrolled_height(room)
                    .show(ui, |ui| (dialog.body)(ui, self))
                    .inner
            });
        dialog.frames += 1;
        let escaped = !had_popup && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        if shown.inner == Flow::Stay && !escaped {
            self.dialogs.insert(depth, dialog);
        } else {
            ctx.memory_mut(|memory| memory.stop_text_input());
            ctx.request_repaint();
        }
    }

    /// A dialog that has only just opened is still being measured, and cannot take keys yet.
    pub(super) fn is_settling(&self) -> bool {
        self.dialogs.last().is_some_and(|dialog| dialog.frames < 2)
    }
}
