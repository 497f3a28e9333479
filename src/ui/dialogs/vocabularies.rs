//! The installed vocabularies, importing another, and the spelling dictionary.

use super::picker::Wanted;
use super::{Flow, close_button};
use crate::text::{count, thousands};
use crate::ui::App;
use crate::ui::widgets::{self, Mark, caption, faint, list_row};
use crate::vocab::{self, Library};
use std::path::PathBuf;

impl App {
    /// `wanted` is the name to import under, if a profile has asked for one.
    pub(in crate::ui) fn ask_vocabularies(&mut self, wanted: &str) {
        let folder = self.document().and_then(|document| document.schema().collection().folder());
        let (entries, mut name) = (Library::new(&self.home, folder).entries(), wanted.to_owned());
        self.dialog("Vocabularies and spelling", 640.0, move |ui, app| {
            egui::ScrollArea::vertical().max_height(240.0).auto_shrink([false, true]).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for entry in &entries {
                    let state = if entry.labels > 0 { format!("{}, {}", thousands(entry.labels), entry.source) } else { entry.source.to_owned() };
                    let mark = if entry.labels > 0 { Mark::Fine } else { Mark::Note };
                    if list_row(ui, Some(mark), &format!("{}:  {}", entry.name, entry.title), &state, entry.name == name).clicked() {
                        name.clone_from(&entry.name);
                    }
                }
            });
            caption(ui, "Import");
            ui.label(faint("Download a vocabulary from its publisher as N-Triples, Turtle, RDF/XML or JSON-LD, zipped or not. A plain list or a CSV file works too."));
            let mut flow = Flow::Stay;
            ui.horizontal(|ui| {
                widgets::at_right(ui, |ui| {
                    if ui.add_enabled(vocab::check_name(name.trim()).is_ok(), egui::Button::new("Choose the file…")).clicked() {
                        let name = name.trim().to_owned();
                        app.pick("Choose the vocabulary's file", Wanted::File(&[]), move |app, path| app.import_vocabulary(path, name));
                        flow = Flow::Close;
                    }
                    widgets::input(ui, "Vocabulary name", &mut name, "The name that profiles use, such as aat or local-subjects");
                });
            });
            caption(ui, "Spelling");
            ui.horizontal(|ui| {
                ui.label(app.settings.dictionary.as_ref().map_or("English (United States)".to_owned(), |path| crate::disk::file_name(path.as_ref())));
                if ui.button("Load a Hunspell dictionary…").clicked() {
                    app.pick("Choose a Hunspell dictionary", Wanted::File(&["dic", "aff"]), |app, path| {
                        app.settings.dictionary = Some(crate::ui::settings::key(&path));
                        app.load_dictionary();
                    });
                }
                if app.settings.dictionary.is_some() && ui.button("Use English").clicked() {
                    app.settings.dictionary = None;
                    app.load_dictionary();
                }
            });
            if close_button(ui, "Close") == Flow::Close { Flow::Close } else { flow }
        });
    }

    fn import_vocabulary(&mut self, source: PathBuf, name: String) {
        let (target, label) = (Library::new(&self.home, None).import_target(&name), format!("Importing {name}"));
        let import = move |progress: &crate::progress::Progress| {
            (target.and_then(|target| vocab::import::import(&source, &target, progress)), progress.is_cancelled())
        };
        self.spawn(label, import, move |app, outcome| match outcome {
            (Ok(imported), _) => {
                app.refresh();
                app.notice = format!("Imported {} as “{name}”.", count(imported.headings, "heading"));
            }
            (_, true) => app.notice = "The import was cancelled.".into(),
            (Err(failure), _) => app.alert("The vocabulary was not imported", &failure.0),
        });
    }
}
