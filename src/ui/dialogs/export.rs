//! Chooses a format to export to, with a preview of it and what it would leave out.

use super::parts::{Dialog, Reply, buttons};
use crate::base::failure::Result;
use crate::base::text::count;
use crate::editor::features::exporting::{self, ExportChoice, ExportCommand, Forecast};
use crate::editor::{Editor, Mark, Memo};
use crate::export::Format;
use crate::ui::controls::widgets::{caption, card, faint, list_row, remark};
use crate::ui::style::theme::Palette;
use egui::{Label, RichText, ScrollArea, Ui};

const MOST_SHORTFALLS: usize = 100;

pub struct Export {
    choice: ExportChoice,
    surveyed: Option<ExportChoice>,
    forecast: Memo<ExportChoice, Result<Forecast>>,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            choice: ExportChoice { format: Format::Csv, only_shown: true },
            surveyed: None,
            forecast: Memo::default(),
        }
    }
}

impl Dialog for Export {
    fn title(&self) -> String {
        "Export".into()
    }

    fn width(&self) -> f32 {
        900.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let choice = self.choice;
        let forecast = self.forecast.get(choice, || exporting::forecast(work, choice));
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| self.formats(ui));
            ui.vertical(|ui| {
                ui.set_min_height(420.0);
                match &*forecast {
                    Ok(forecast) => {
                        preview(ui, &forecast.preview, work.index().map_or(0, |index| index + 1));
                        remarks(ui, &forecast.remarks, exporting::shortfalls(editor, choice));
                    }
                    Err(failure) => remark(ui, Mark::Error, &failure.0),
                }
            });
        });
        if work.view.query.filters() {
            ui.checkbox(&mut self.choice.only_shown, format!("Only the {} shown", count(work.view.len(), "record")));
        }

        match buttons(ui, "Export…", forecast.is_ok()).then(|| ExportCommand::AskWhere(choice)) {
            Reply::Stay if self.surveyed.replace(self.choice) != Some(self.choice) => {
                Reply::Meanwhile(ExportCommand::Survey(self.choice).into())
            }
            reply => reply,
        }
    }
}

impl Export {
    fn formats(&mut self, ui: &mut Ui) {
        ui.set_width(210.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        for format in Format::ALL {
            if list_row(ui, None, format.label(), "", format == self.choice.format).clicked() {
                self.choice.format = format;
            }
        }
    }
}

fn box_of(name: &str, height: f32) -> ScrollArea {
    ScrollArea::vertical().id_salt(name).max_height(height).min_scrolled_height(height).auto_shrink(false)
}

fn preview(ui: &mut Ui, text: &str, row: usize) {
    caption(ui, &format!("Row {row}, as it will be written"));
    let text = RichText::new(&text[..text.floor_char_boundary(30_000)]).monospace();
    card(ui).fill(Palette::of(ui).panel).show(ui, |ui| {
        box_of("preview", 260.0).show(ui, |ui| ui.add(Label::new(text).selectable(true).wrap()));
    });
}

/// The shortfalls come first, since they matter most and the box is short.
fn remarks(ui: &mut Ui, remarks: &[String], shortfalls: Option<&[String]>) {
    box_of("remarks", 110.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        match shortfalls {
            None => {
                ui.label(faint("Checking every record…"));
            }
            Some([]) => remark(ui, Mark::Fine, "Every record has what this format requires."),
            Some(shortfalls) => {
                for text in shortfalls.iter().take(MOST_SHORTFALLS) {
                    remark(ui, Mark::Error, text);
                }
                if shortfalls.len() > MOST_SHORTFALLS {
                    ui.label(faint(format!("And {} more.", shortfalls.len() - MOST_SHORTFALLS)));
                }
            }
        }
        for text in remarks {
            remark(ui, Mark::Warning, text);
        }
    });
}
