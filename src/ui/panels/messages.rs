//! Strips under the records: alerts about the file, and what jobs have to say. There they push no record aside.

use crate::base::text::excerpt;
use crate::editor::features::alerts;
use crate::editor::features::window::WindowCommand;
use crate::editor::{Choice, Command, Editor, Mark, Notification, Workspace};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{remark, strong, tool};
use crate::ui::input::focus;
use crate::ui::scene::Commands;
use crate::ui::style::theme::Palette;
use crate::ui::style::{Painted, icons};
use egui::accesskit::Live;
use egui::{Align, Button, Frame, Label, Layout, Margin, Panel, RichText, TextWrapMode, Ui, vec2};

/// Letters of a notification's text. The rest is behind a button.
const MOST_SHOWN: usize = 240;
const DISMISS_WIDTH: f32 = 34.0;
const LINE_HEIGHT: f32 = 22.0;

/// One thing said, with its buttons.
struct Message {
    mark: Mark,
    title: String,
    text: String,
    choices: Vec<Choice>,
}

pub fn show(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    if let Some(fault) = editor.work().and_then(Workspace::journal_fault) {
        let text = format!("{fault} Until that is mended, unsaved work would be lost in a crash, so save often.");
        strip(ui, "journal", Mark::Error, |ui| remark(ui, Mark::Error, &text));
    }
    if let Some(work) = editor.work().filter(|work| !work.alerts.is_empty()) {
        strip(ui, "alerts", Mark::Warning, |ui| all_alerts(ui, work, commands));
    }
    for notification in editor.notifications() {
        let message = Message::of(notification);
        strip(ui, notification.number, message.mark, |ui| one_notification(ui, notification, message, commands));
    }
}

fn strip(ui: &mut Ui, id: impl std::hash::Hash + std::fmt::Debug, mark: Mark, add: impl FnOnce(&mut Ui)) {
    let palette = Palette::of(ui);
    let colour = if mark == Mark::Note { palette.accent } else { mark.colour(palette) };
    let frame = Frame::new().fill(palette.tint(colour, 0.1)).inner_margin(Margin::symmetric(10, 4));
    Panel::bottom(egui::Id::unique(("message", id))).frame(frame).resizable(false).show(ui, add);
}

fn all_alerts(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    let is_dismissed = with_dismiss_button(ui, "Dismiss", |ui| {
        for alert in &work.alerts {
            let message = Message {
                mark: Mark::Warning,
                title: String::new(),
                text: alert.text(),
                choices: alerts::choices(alert),
            };
            commands.0.extend(message.show(ui));
        }
    });
    if is_dismissed {
        commands.push(WindowCommand::DismissAlerts);
    }
}

fn one_notification(ui: &mut Ui, notification: &Notification, message: Message, commands: &mut Commands) {
    let mut chosen = None;
    let is_dismissed = with_dismiss_button(ui, "Dismiss this message", |ui| chosen = message.show(ui));
    if is_dismissed || chosen.is_some() {
        focus::release(ui.ctx());
        commands.push(WindowCommand::Dismiss(notification.number));
        commands.0.extend(chosen);
    }
}

/// Returns whether the button was pressed.
fn with_dismiss_button(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui)) -> bool {
    let row = ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - DISMISS_WIDTH);
            ui.spacing_mut().item_spacing.y = 4.0;
            ui.add_space(2.0);
            add(ui);
        });
        tool(ui, icons::X, name, false)
    });
    focus::entry_point(&row.inner);
    row.inner.clicked()
}

impl Message {
    fn of(Notification { title, text, choices, .. }: &Notification) -> Self {
        let (mut choices, whole) = (choices.clone(), text.split_whitespace().collect::<Vec<_>>().join(" "));
        let shown = excerpt(&whole, MOST_SHOWN).into_owned();
        if shown != whole {
            choices.push(Choice::new("Read it all…", WindowCommand::Read { title: title.clone(), text: text.clone() }));
        }
        // One that only offers the next step has nothing to explain.
        Self {
            mark: if text.is_empty() { Mark::Note } else { Mark::Warning },
            title: title.clone(),
            text: shown,
            choices,
        }
    }

    /// Returns the command of the button that was pressed, if one was.
    fn show(self, ui: &mut Ui) -> Option<Command> {
        let mut chosen = None;
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.spacing_mut().interact_size.y = LINE_HEIGHT;
            ui.allocate_ui_with_layout(vec2(16.0, LINE_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
                self.mark.show(ui)
            });
            // All in one run, so that a short message costs the records only one line.
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().button_padding.y = 2.0;
                for text in [strong(self.title), RichText::new(self.text)].into_iter().filter(|text| !text.is_empty()) {
                    ui.add(Label::new(text).wrap()).spoken_with(|node| node.set_live(Live::Polite));
                }
                chosen = buttons(ui, self.choices);
            });
        });
        chosen
    }
}

fn buttons(ui: &mut Ui, choices: Vec<Choice>) -> Option<Command> {
    let mut chosen = None;
    for choice in choices {
        let label = RichText::new(choice.label).color(Palette::of(ui).accent);
        if ui.add(Button::new(label).wrap_mode(TextWrapMode::Extend)).clicked() {
            chosen = Some(choice.command);
        }
    }
    chosen
}
