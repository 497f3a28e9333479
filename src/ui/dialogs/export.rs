//! Exporting records, with a preview first, and saving a report.

use super::picker::Wanted;
use super::{Flow, buttons, chooser};
use crate::disk;
use crate::document::Document;
use crate::export::{self, Export, Format, report};
use crate::failure::Result;
use crate::progress::Progress;
use crate::text::count;
use crate::ui::App;
use crate::ui::widgets::{self, Mark, caption, faint, list_row};
use crate::ui::workspace::Memo;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The current record as it will be written, and remarks on the whole.
type Forecast = Result<(String, Vec<String>)>;

fn stem(document: &Document) -> String {
    Path::new(&document.name()).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl App {
    pub(in crate::ui) fn ask_export(&mut self) {
        let (mut format, mut only_shown, mut forecast) = (Format::Csv, true, Memo::default());
        let mut surveying: Option<Arc<Progress>> = None;
        self.dialog("Export", 900.0, move |ui, app| {
            let Some(work) = app.workspace.as_ref() else { return Flow::Close };
            let rows =
                || if only_shown { work.view.passing(&work.document) } else { work.document.sheet().body().collect() };
            let mut survey = None;
            let known = forecast.get((format, only_shown), || {
                let (rows, lacking) = (rows(), Arc::<OnceLock<Vec<String>>>::default());
                let forecast: Forecast = Export::for_preview(&work.document, format, &rows).map(|export| {
                    (work.index().map(|index| export.preview(index)).unwrap_or_default(), export.remarks())
                });
                survey = Some((work.document.copier(), rows, lacking.clone()));
                (forecast, lacking)
            });
            let (chosen, filters, shown_rows) = (format, work.view.query.filters(), work.view.len());
            let current = work.index().map_or(0, |index| index + 1);
            let mut confirmed_rows = None;
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(210.0);
                    ui.spacing_mut().item_spacing.y = 2.0;
                    Format::ALL
                        .into_iter()
                        .filter(|other| list_row(ui, None, other.label(), "", *other == chosen).clicked())
                        .last()
                        .into_iter()
                        .for_each(|other| format = other);
                });
                ui.vertical(|ui| forecast_of(ui, &known.0, known.1.get(), current));
            });
            let mut wants_shown = only_shown;
            if filters {
                ui.checkbox(&mut wants_shown, format!("Only the {} shown", count(shown_rows, "record")));
            }
            let flow = buttons(ui, "Export…", known.0.is_ok()).then(|| confirmed_rows = Some(rows()));
            only_shown = wants_shown;
            if let Some((copy, rows, lacking)) = survey {
                let find = move |progress: &Progress| {
                    lacking.set(
                        Export::for_preview(&copy(), chosen, &rows)
                            .map(|export| export.lacking(progress))
                            .unwrap_or_default(),
                    )
                };
                surveying.replace(app.spawn("", find, |_, _| {})).inspect(|earlier| earlier.cancel());
            }
            confirmed_rows.into_iter().for_each(|rows| app.choose_target(chosen, rows));
            flow
        });
    }

    fn choose_target(&mut self, format: Format, rows: Vec<usize>) {
        let Some(name) = self.document().map(stem) else { return };
        let label = crate::text::slug(format.label().split(['(', ' ']).next().unwrap_or(""), "-");
        let wanted = format.extension().map_or(Wanted::Folder, |extension| {
            Wanted::NewFile(format!("{name}-{label}.{extension}").replace(&format!("-{extension}."), "-export."))
        });
        self.pick(
            if format.is_folder() { "Choose where to put the folder of files" } else { "Export as" },
            wanted,
            move |app, path| match format.is_folder() {
                true => app.export_to_folder(
                    format,
                    rows,
                    path.join(crate::text::slug(&format!("{name} {}", format.label()), "-")),
                ),
                false => app.export(format, rows, path),
            },
        );
    }

    /// Each format has a folder of its own, since they all give a record's file the same name.
    fn export_to_folder(&mut self, format: Format, rows: Vec<usize>, folder: PathBuf) {
        if disk::entries(&folder).is_empty() {
            return self.export(format, rows, folder);
        }
        let text =
            format!("{} has files in it. Those named after these records will be replaced.", disk::file_name(&folder));
        self.ask("Replace the earlier export?", &text, &["Replace"], move |app, _| app.export(format, rows, folder));
    }

    fn export(&mut self, format: Format, rows: Vec<usize>, path: PathBuf) {
        let Some(copy) = self.document().map(Document::copier) else { return };
        let name = disk::file_name(&path);
        self.spawn(
            "Exporting",
            move |progress| Export::new(&copy(), format, &rows)?.to_path(&path, progress),
            move |app, outcome| match outcome {
                Ok(exported) if exported.lacking.is_empty() => {
                    app.notice = format!("Exported {} to {name}.", count(exported.records, "record"))
                }
                Ok(exported) => {
                    let left_out: Vec<&str> = exported.lacking.iter().take(200).map(String::as_str).collect();
                    app.alert(
                        &format!(
                            "Exported {}, and left out {}",
                            count(exported.records, "record"),
                            exported.lacking.len()
                        ),
                        &left_out.join("\n"),
                    );
                }
                Err(failure) => app.alert("Nothing was exported", &failure.0),
            },
        );
    }

    pub(in crate::ui) fn ask_report(&mut self) {
        let formats = [
            ("Web page, with completeness", "html", report::Format::Html),
            ("Spreadsheet", "csv", report::Format::Csv),
            ("Plain text", "txt", report::Format::Text),
            ("JSON", "json", report::Format::Json),
            ("GitHub annotations", "log", report::Format::Github),
        ];
        let items = formats
            .map(|(label, extension, format)| (label.to_owned(), format!(".{extension}"), (extension, format)))
            .into();
        self.dialog(
            "Save a report of the findings",
            420.0,
            chooser(items, |app, (extension, format)| {
                let Some(name) = app.document().map(|document| format!("{}-report.{extension}", stem(document))) else {
                    return;
                };
                app.pick("Save the report as", Wanted::NewFile(name), move |app, path| {
                    let Some(document) = app.document() else { return };
                    match export::protect(document, &path).and_then(|()| {
                        disk::write_with(&path, |out| report::write(document, format, &document.name(), out))
                    }) {
                        Ok(()) => app.notice = format!("Saved the report as {}.", disk::file_name(&path)),
                        Err(failure) => app.alert("The report was not saved", &failure.0),
                    }
                });
            }),
        );
    }
}

fn forecast_of(ui: &mut egui::Ui, forecast: &Forecast, lacking: Option<&Vec<String>>, row: usize) {
    ui.set_min_height(420.0);
    let (preview, remarks) = match forecast {
        Ok(forecast) => forecast,
        Err(failure) => return widgets::remark(ui, Mark::Error, &failure.0),
    };
    caption(ui, &format!("Row {row}, as it will be written"));
    widgets::card(ui).fill(crate::ui::theme::Palette::of(ui).panel).show(ui, |ui| {
        egui::ScrollArea::vertical()
            .id_salt("preview")
            .max_height(260.0)
            .min_scrolled_height(260.0)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.add(
                    egui::Label::new(egui::RichText::new(&preview[..preview.floor_char_boundary(30_000)]).monospace())
                        .selectable(true)
                        .wrap(),
                );
            });
    });
    egui::ScrollArea::vertical()
        .id_salt("remarks")
        .max_height(110.0)
        .min_scrolled_height(110.0)
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            remarks.iter().for_each(|remark| widgets::remark(ui, Mark::Warning, remark));
            match lacking {
                None => {
                    ui.label(faint("Checking every record…"));
                }
                Some(lacking) if lacking.is_empty() => {
                    widgets::remark(ui, Mark::Fine, "Every record has what this format requires.")
                }
                Some(lacking) => {
                    lacking.iter().take(100).for_each(|record| widgets::remark(ui, Mark::Error, record));
                    if lacking.len() > 100 {
                        ui.label(faint(format!("And {} more.", lacking.len() - 100)));
                    }
                }
            }
        });
}
