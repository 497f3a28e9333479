//! The line at the foot: counts, what just happened, work in progress, and the state of the file.

use crate::text::{count, thousands};
use crate::ui::action::Action;
use crate::ui::theme::Palette;
use crate::ui::widgets::{at_right, faint, quiet};
use crate::ui::{App, icons};
use egui::{RichText, Ui};

pub fn show(ui: &mut Ui, app: &mut App) {
    let palette = Palette::of(ui);
    ui.style_mut().override_font_id = Some(crate::ui::theme::text(12.0));
    (ui.spacing_mut().button_padding.y, ui.spacing_mut().interact_size.y) = (2.0, 20.0);
    ui.horizontal_centered(|ui| {
        if let Some(work) = &app.workspace {
            let tally = work.document.tally();
            let shown =
                if work.view.query.filters() { format!("{} of ", thousands(work.view.len())) } else { String::new() };
            ui.label(faint(format!(
                "{shown}{}, {} complete",
                count(tally.records, "record"),
                thousands(tally.complete)
            )));
            if work.hidden_columns() > 0 {
                let hidden = RichText::new(count(work.hidden_columns(), "hidden column")).color(palette.accent);
                if quiet(ui, hidden).on_hover_text(Action::ShowColumns.label()).clicked() {
                    app.queue.act(Action::ShowColumns);
                }
            }
        }
        at_right(ui, |ui| {
            if let Some(work) = &app.workspace {
                let document = &work.document;
                let state = match (
                    work.is_modified() || app.has_unsaved_profile(),
                    document.source().is_some() && document.workbook.is_none(),
                ) {
                    (false, true) => faint(format!("{}  Saved", icons::CHECK)),
                    (_, true) => RichText::new("Unsaved changes").color(palette.accent),
                    (_, false) => RichText::new("Not saved as CSV yet").color(palette.accent),
                };
                let form = document.workbook.as_ref().map_or_else(
                    || document.sheet().form().describe(),
                    |book| format!("Workbook, sheet “{}”", book.sheet),
                );
                let profile = format!("Profile: {}", crate::text::excerpt(document.schema().profile().title(), 40));
                for (text, action) in
                    [(state, Action::Save), (faint(form), Action::FileForm), (faint(profile), Action::ChooseProfile)]
                {
                    if quiet(ui, text).on_hover_text(action.label()).clicked() {
                        app.queue.act(action);
                    }
                }
            }
            for task in app.tasks.iter().filter(|task| !task.label.is_empty()) {
                let measured = !task.progress.stage().is_empty();
                if measured && ui.button("Cancel").clicked() {
                    task.progress.cancel();
                }
                if measured {
                    ui.add(
                        egui::ProgressBar::new(task.progress.fraction())
                            .desired_width(110.0)
                            .desired_height(7.0)
                            .fill(palette.accent),
                    );
                }
                ui.label(if measured && task.progress.stage() != task.label {
                    format!("{}: {}", task.label, task.progress.stage().to_lowercase())
                } else {
                    task.label.clone()
                });
                ui.ctx().request_repaint_after_secs(0.1);
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add_space(10.0);
                ui.add(egui::Label::new(&app.notice).truncate());
            });
        });
    });
}
