//! The line at the foot: counts, what just happened, work in progress, and the state of the file.

use crate::base::text::{count, excerpt, thousands};
use crate::editor::features::{Action, opening};
use crate::editor::{Editor, Task, Workspace};
use crate::ui::controls::speech;
use crate::ui::controls::widgets::{at_right, faint, quiet};
use crate::ui::input::pacing;
use crate::ui::scene::Commands;
use crate::ui::style::icons;
use crate::ui::style::theme::{self, Palette};
use egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

pub fn show(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    ui.style_mut().override_font_id = Some(theme::text(12.0));
    ui.spacing_mut().button_padding.y = 2.0;
    ui.spacing_mut().interact_size.y = 20.0;

    speech::announce(ui.ctx(), "notice", || editor.notice().to_owned());
    ui.horizontal_centered(|ui| {
        if let Some(work) = editor.work() {
            counts(ui, work, commands);
        }
        at_right(ui, |ui| {
            if let Some(work) = editor.work() {
                file(ui, work, opening::has_unsaved_work(editor), commands);
            }
            for task in editor.tasks() {
                progress(ui, task, editor.is_held());
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add_space(10.0);
                ui.add(Label::new(editor.notice()).truncate());
            });
        });
    });
}

fn counts(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    let (tally, _) = work.document().tally_apart_from_to_do();
    let shown = if work.view.query.filters() { format!("{} of ", thousands(work.view.len())) } else { String::new() };
    ui.label(faint(format!("{shown}{}, {} complete", count(tally.records, "record"), thousands(tally.complete))));

    if work.hidden_columns() > 0 {
        let hidden = RichText::new(count(work.hidden_columns(), "hidden column")).color(Palette::of(ui).accent);
        if quiet(ui, hidden).on_hover_text(Action::ShowColumns.label()).clicked() {
            commands.push(Action::ShowColumns);
        }
    }
}

fn file(ui: &mut Ui, work: &Workspace, is_modified: bool, commands: &mut Commands) {
    let (document, accent) = (work.document(), Palette::of(ui).accent);
    let state = if !work.has_file() {
        RichText::new("Not saved as CSV yet").color(accent)
    } else if is_modified {
        RichText::new("Unsaved changes").color(accent)
    } else {
        faint(format!("{}  Saved", icons::CHECK))
    };
    speech::announce(ui.ctx(), "file", || state.text().to_owned());
    let form = match &document.workbook {
        Some(book) => format!("Workbook, sheet “{}”", book.sheet),
        None => document.sheet().form().describe(),
    };
    let profile = format!("Profile: {}", excerpt(document.schema().profile().title(), 40));

    for (text, action) in
        [(state, Action::Save), (faint(form), Action::FileForm), (faint(profile), Action::ChooseProfile)]
    {
        if quiet(ui, text).on_hover_text(action.label()).clicked() {
            commands.push(action);
        }
    }
}

fn progress(ui: &mut Ui, task: &Task, is_held: bool) {
    let Some(mut label) = task.label() else { return };
    let stage = task.progress.stage();
    if !stage.is_empty() {
        let cancel = ui.button("Cancel");
        // While the document is held, no click reaches any control in the usual way.
        if cancel.clicked() || is_held && pacing::take_click(ui.ctx(), cancel.rect) {
            task.progress.cancel();
        }
        ui.add(
            ProgressBar::new(task.progress.fraction())
                .desired_width(110.0)
                .desired_height(7.0)
                .fill(Palette::of(ui).accent),
        );
        if stage != label {
            label += &format!(": {}", stage.to_lowercase());
        }
    }
    ui.label(label);
    ui.ctx().request_repaint_after_secs(0.1);
}
