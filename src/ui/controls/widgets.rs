//! Small controls that every panel shares.

use super::speech::Spoken;
use crate::base::text;
use crate::editor::Mark;
use crate::ui::style::theme::{self, Palette, SMALL_SIZE, TEXT_SIZE};
use crate::ui::style::{Painted, icons};
use egui::accesskit::Node;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Button, Color32, FontId, Frame, Galley, Layout, Margin, Rect, Response, RichText, Sense, Stroke, TextEdit,
    Ui, vec2,
};
use std::ops::Range;
use std::sync::Arc;

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::bold(TEXT_SIZE))
}

pub fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).weak()
}

/// Text that is not in the sheet yet.
pub fn offered(ui: &Ui, text: &str) -> RichText {
    RichText::new(text::excerpt(text, 600)).italics().color(Palette::of(ui).offered())
}

pub fn caption(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).font(theme::bold(SMALL_SIZE)).weak());
}

pub fn primary(ui: &mut Ui, text: &str, enabled: bool) -> Response {
    let palette = Palette::of(ui);
    let response = ui.add_enabled(
        enabled,
        Button::new(strong(text).color(palette.on_accent)).fill(palette.accent).stroke(Stroke::NONE),
    );
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(2.0),
            7.0,
            Stroke::new(1.5, palette.accent),
            egui::StrokeKind::Middle,
        );
    }
    response
}

pub fn quiet(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.add(Button::new(text.into()).frame_when_inactive(false))
}

/// A button with only an icon. `name` is its tooltip, and what a screen reader says.
pub fn tool(ui: &mut Ui, icon: &str, name: &str, on: bool) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(4.0, 3.0));
    let response = ui.add(Button::selectable(on, RichText::new(icon).size(16.0)).min_size(vec2(24.0, 24.0)));
    ui.spacing_mut().button_padding = padding;
    // Only a tool that is on is said to be a switch.
    let response = if on { response } else { response.spoken_with(Node::clear_toggled) };
    response.accessible_name(name).on_hover_text(name).spoken_with(Node::clear_description)
}

pub fn tab(ui: &mut Ui, text: &str, on: bool) -> Response {
    let palette = Palette::of(ui);
    let response = quiet(ui, strong(text).color(if on { palette.accent } else { palette.faint }));
    if on {
        ui.painter().hline(
            response.rect.x_range().shrink(6.0),
            response.rect.bottom() + 1.0,
            Stroke::new(2.0, palette.accent),
        );
    }
    response.spoken_with(|node| node.set_role(egui::Role::Tab)).spoken_as_selected(on)
}

pub fn input(ui: &mut Ui, name: &str, text: &mut String, hint: &str) -> Response {
    let edit = TextEdit::singleline(text)
        .hint_text(hint.to_owned())
        .margin(Margin::symmetric(7, 5))
        .desired_width(f32::INFINITY);
    ui.add(edit).accessible_name(name)
}

pub fn labelled_input(ui: &mut Ui, name: &str, text: &mut String, hint: &str) -> Response {
    caption(ui, name);
    input(ui, name, text, hint)
}

/// Gives a dialog's first control the keyboard, unless another has it.
pub fn focus_first(response: &Response) {
    if response.ctx.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(&response.ctx) {
        response.request_focus();
    }
}

/// The same, with its text selected, so that typing replaces it.
pub fn focus_first_selected(response: &Response, text: &str) {
    if response.ctx.memory(|memory| memory.focused().is_none()) {
        select_all(response, text);
    }
    focus_first(response);
}

/// A drop-down list. Returns whether the choice changed.
pub fn choose<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let (options, before): (Vec<_>, _) = (options.into_iter().collect(), value.clone());
    let shown = options.iter().find(|(option, _)| option == value).map_or("", |(_, label)| label);
    let list = egui::ComboBox::from_id_salt(name).selected_text(text::excerpt(shown, 34)).icon(|ui, rect, _, _| {
        ui.painter().text(
            rect.center(),
            egui::Align2::CENTER_CENTER,
            icons::CARET_DOWN,
            theme::text(12.0),
            Palette::of(ui).faint,
        );
    });
    let shown = list.show_ui(ui, |ui| {
        for (option, label) in &options {
            if ui.selectable_value(value, option.clone(), text::excerpt(label, 60)).clicked() {
                ui.close();
            }
        }
    });
    shown.response.accessible_name(name);
    *value != before
}

pub fn at_right<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), add).inner
}

/// A marked sentence that wraps.
pub fn remark(ui: &mut Ui, mark: Mark, text: &str) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        mark.show(ui);
        ui.add(egui::Label::new(text).wrap());
    });
}

pub fn card(ui: &Ui) -> Frame {
    let palette = Palette::of(ui);
    Frame::new()
        .fill(palette.surface)
        .stroke(Stroke::new(1.0, palette.border))
        .corner_radius(6)
        .inner_margin(Margin::symmetric(10, 8))
}

/// Text cut off with an ellipsis after so many lines.
pub fn fitted(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32, lines: usize) -> Arc<Galley> {
    fitted_as(ui, text, egui::TextFormat::simple(font, colour), width, lines)
}

/// The same, for a value that nobody has confirmed.
pub fn fitted_offer(ui: &Ui, text: &str, width: f32, lines: usize) -> Arc<Galley> {
    let plain = egui::TextFormat::simple(theme::text(TEXT_SIZE), Palette::of(ui).offered());
    fitted_as(ui, text, egui::TextFormat { italics: true, ..plain }, width, lines)
}

fn fitted_as(ui: &Ui, text: &str, format: egui::TextFormat, width: f32, lines: usize) -> Arc<Galley> {
    // Laying out the whole of a long cell to show its first words would be wasted.
    let room = (width.max(0.0) / 3.0) as usize * lines + 4;
    let mut job = LayoutJob::simple_format(text::excerpt(text, room).into_owned(), format);
    job.wrap = TextWrapping {
        max_width: width.max(1.0),
        max_rows: lines,
        break_anywhere: lines == 1,
        overflow_character: Some('…'),
    };
    ui.painter().layout_job(job)
}

/// One line of a list, as wide as the list: a mark, some text, and a faint remark at the right.
pub fn list_row(ui: &mut Ui, mark: Option<Mark>, text: &str, aside: &str, selected: bool) -> Response {
    wrapped_row(ui, RowText { mark, text, aside }, 1, selected)
}

#[derive(Clone, Copy)]
pub struct RowText<'a> {
    pub mark: Option<Mark>,
    pub text: &'a str,
    pub aside: &'a str,
}

impl RowText<'_> {
    fn indent(self) -> f32 {
        if self.mark.is_some() { 26.0 } else { 8.0 }
    }

    /// The text and the remark, in a row of this width.
    pub fn lay_out(self, ui: &Ui, width: f32, lines: usize) -> [Arc<Galley>; 2] {
        let palette = Palette::of(ui);
        let aside = fitted(ui, self.aside, theme::text(SMALL_SIZE), palette.faint, width * 0.45, 1);
        let room = width - self.indent() - aside.size().x - 16.0;
        [fitted(ui, self.text, theme::text(TEXT_SIZE), palette.ink, room, lines), aside]
    }
}

pub fn row_height(lines: usize) -> f32 {
    8.0 + lines as f32 * 16.0
}

/// A row of a list with room for so many lines of text.
pub fn wrapped_row(ui: &mut Ui, row: RowText, lines: usize, selected: bool) -> Response {
    let (palette, RowText { mark, text, aside }) = (Palette::of(ui), row);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), row_height(lines)), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("{text} {aside}").trim()));
    let response = response.spoken_as_selected(selected).spoken_with(|node| {
        if let Some(mark) = mark {
            node.set_description(mark.word());
        }
    });
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if !ui.is_rect_visible(rect) {
        return response;
    }
    if selected || response.hovered() || response.has_focus() {
        let outline = if response.has_focus() { Stroke::new(1.0, palette.accent) } else { Stroke::NONE };
        ui.painter().rect(
            rect,
            5.0,
            if selected { palette.tint(palette.accent, 0.17) } else { palette.hover },
            outline,
            egui::StrokeKind::Inside,
        );
    }
    let ([label, aside], left) = (row.lay_out(ui, rect.width(), lines), rect.left() + row.indent());
    mark.into_iter().for_each(|mark| mark.paint(ui.painter(), rect.left_center() + vec2(13.0, 0.0), palette));
    let response = if label.elided { response.on_hover_text(text::excerpt(text, 500)) } else { response };
    for (x, galley) in [(rect.right() - 8.0 - aside.size().x, aside), (left, label)] {
        ui.painter().galley(egui::pos2(x, rect.center().y - galley.size().y / 2.0), galley, palette.ink);
    }
    response
}

/// Fills the space with an icon, a heading, a sentence and any buttons.
pub fn placeholder(ui: &mut Ui, icon: &str, heading: &str, text: &str, buttons: impl FnOnce(&mut Ui)) {
    let area = ui.available_rect_before_wrap();
    let inner =
        Rect::from_center_size(area.center(), vec2((area.width() - 40.0).clamp(50.0, 340.0), area.height().min(190.0)));
    ui.scope_builder(egui::UiBuilder::new().max_rect(inner).layout(Layout::top_down(Align::Center)), |ui| {
        ui.label(faint(icon).size(38.0));
        ui.label(strong(heading).size(14.0));
        ui.label(faint(text));
        ui.add_space(4.0);
        buttons(ui);
    });
}

/// Text laid out with its misspelt words underlined.
pub fn underlined(ui: &Ui, text: &str, misspelt: &[Range<usize>], width: f32) -> LayoutJob {
    let palette = Palette::of(ui);
    let plain = egui::TextFormat::simple(theme::text(TEXT_SIZE), palette.ink);
    let wrong = egui::TextFormat { underline: Stroke::new(1.3, palette.error), ..plain.clone() };
    let (mut job, mut at) = (LayoutJob::default(), 0);
    for word in misspelt {
        job.append(&text[at..word.start], 0.0, plain.clone());
        job.append(&text[word.clone()], 0.0, wrong.clone());
        at = word.end;
    }
    job.append(&text[at..], 0.0, plain);
    job.wrap.max_width = width;
    job
}

/// Selects the whole of a text box, so that typing replaces it.
pub fn select_all(response: &Response, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(&response.ctx, response.id);
}
