//! Strips at the foot of the window, where they push no record aside: alerts about the file, and what jobs say.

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
/// Beyond these, the messages scroll.
const MOST_OF_THE_HEIGHT: f32 = 0.6;
const TALLEST: f32 = 220.0;
const DISMISS_WIDTH: f32 = 34.0;
const LINE_HEIGHT: f32 = 22.0;

/// One thing said, with its buttons.
struct Message {
    mark: Mark,
    title: String,
    text: String,
    choices: Vec<Choice>,
}

/// At the foot of `ui`, if there is anything to say.
pub fn show(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    let fault = editor.work().and_then(Workspace::journal_fault);
    let alerted = editor.work().filter(|work| !work.alerts.is_empty());
    let before_the_alerts = older_than_the_alerts(ui, editor.notifications(), alerted.is_some());
    if fault.is_none() && alerted.is_none() && editor.notifications().is_empty() {
        return;
    }

    let room = (ui.available_height() * MOST_OF_THE_HEIGHT).min(TALLEST);
    let panel = Panel::bottom("messages").frame(Frame::NONE).resizable(false).show_separator_line(false);
    panel.show(ui, |ui| {
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            // The newest is on top, so that those already there stay where they are.
            let (earlier, later) = editor.notifications().split_at(before_the_alerts);
            later.iter().rev().for_each(|notification| one_notification(ui, notification, commands));
            if let Some(work) = alerted {
                ui.push_id("alerts", |ui| strip(ui, Mark::Warning, |ui| all_alerts(ui, work, commands)));
            }
            earlier.iter().rev().for_each(|notification| one_notification(ui, notification, commands));
            if let Some(fault) = fault {
                let text =
                    format!("{fault} Until that is mended, unsaved work would be lost in a crash, so save often.");
                strip(ui, Mark::Error, |ui| remark(ui, Mark::Error, &text));
            }
        });
    });
}

/// How many of the notifications were there already when the alerts came.
fn older_than_the_alerts(ui: &Ui, notifications: &[Notification], has_alerts: bool) -> usize {
    let id = egui::Id::unique("last notification before the alerts");
    if !has_alerts {
        ui.data_mut(|data| data.insert_temp(id, notifications.last().map_or(0, |last| last.number)));
    }
    let last: u64 = ui.data(|data| data.get_temp(id)).unwrap_or(0);
    notifications.partition_point(|notification| notification.number <= last)
}

fn strip(ui: &mut Ui, mark: Mark, add: impl FnOnce(&mut Ui)) {
    let palette = Palette::of(ui);
    let colour = if mark == Mark::Note { palette.accent } else { mark.colour(palette) };
    Frame::new().fill(palette.tint(colour, 0.12)).corner_radius(6).inner_margin(Margin::symmetric(9, 3)).show(
        ui,
        |ui| {
            ui.set_width(ui.available_width());
            add(ui);
        },
    );
}

fn all_alerts(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    let has_buttons = work.alerts.iter().any(|alert| !alerts::choices(alert).is_empty());
    let is_dismissed = with_dismiss_button(ui, "Dismiss", has_buttons, |ui| {
        for alert in &work.alerts {
            let message = Message {
                mark: Mark::Warning,
                title: String::new(),
                text: alert.text(),
                choices: alerts::choices(alert),
            };
            if let Some(command) = message.show(ui) {
                focus::release(ui.ctx());
                commands.push(command);
            }
        }
    });
    if is_dismissed {
        commands.push(WindowCommand::DismissAlerts);
    }
}

fn one_notification(ui: &mut Ui, notification: &Notification, commands: &mut Commands) {
    let (message, mut chosen, mut is_dismissed) = (Message::of(notification), None, false);
    ui.push_id(notification.number, |ui| {
        strip(ui, message.mark, |ui| {
            let has_buttons = !message.choices.is_empty();
            is_dismissed = with_dismiss_button(ui, "Dismiss this message", has_buttons, |ui| chosen = message.show(ui));
        });
    });
    if is_dismissed || chosen.is_some() {
        focus::release(ui.ctx());
        commands.push(WindowCommand::Dismiss(notification.number));
        commands.0.extend(chosen);
    }
}

/// Returns whether it was pressed. F6 stops at it only where the message has no buttons of its own.
fn with_dismiss_button(ui: &mut Ui, name: &str, has_buttons: bool, add: impl FnOnce(&mut Ui)) -> bool {
    let row = ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - DISMISS_WIDTH);
            ui.spacing_mut().item_spacing.y = 4.0;
            ui.add_space(2.0);
            add(ui);
        });
        tool(ui, icons::X, name, false)
    });
    if !has_buttons {
        focus::first_entry_point(&row.inner);
    }
    row.inner.clicked()
}

impl Message {
    fn of(Notification { title, text, choices, .. }: &Notification) -> Self {
        let (mut choices, lines) = (choices.clone(), Vec::from_iter(text.lines().filter(|line| !line.is_empty())));
        let mut shown = lines.join(" ");
        if shown.chars().count() > MOST_SHOWN {
            shown = excerpt(lines[0], MOST_SHOWN).into_owned();
            choices.push(Choice::new("Read it all…", WindowCommand::Read { title: title.clone(), text: text.clone() }));
        }
        let runs_on = !text.is_empty() && !title.ends_with('?');
        let title = if runs_on { format!("{title}.") } else { title.clone() };
        // One that only offers the next step has nothing to explain.
        Self { mark: if text.is_empty() { Mark::Note } else { Mark::Warning }, title, text: shown, choices }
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
    for (nth, choice) in choices.into_iter().enumerate() {
        let label = RichText::new(choice.label).color(Palette::of(ui).accent);
        let button = ui.add(Button::new(label).wrap_mode(TextWrapMode::Extend));
        if nth == 0 {
            focus::first_entry_point(&button);
        }
        if button.clicked() {
            chosen = Some(choice.command);
        }
    }
    chosen
}
