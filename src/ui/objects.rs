//! Adding objects, making their small images, renaming their files, and lifting their text.

use super::App;
use super::dialogs::picker::Wanted;
use super::dialogs::{Flow, buttons, chooser};
use super::widgets::{self, Mark, faint};
use super::workspace::Workspace;
use crate::disk;
use crate::document::objects::copy_in;
use crate::document::{Edit, tidy};
use crate::media::{Region, derive};
use crate::profile::Syntax;
use crate::sheet::RowId;
use crate::text::{count, quoted, regex};
use std::path::PathBuf;

impl Workspace {
    /// Adds to a field that holds several values or prose, and replaces any other.
    pub fn add_value(&mut self, index: usize, column: usize, text: &str) {
        self.change(|work| {
            let (document, field) = (&work.document, work.document.schema().field(column));
            let present = document.sheet().cell(index, column).trim_end();
            let edit = match field.syntax {
                Syntax::Prose if !present.is_empty() => document.type_in(index, column, &format!("{present} {text}")),
                _ if field.repeats() => {
                    let mut values = document.values(index, column);
                    let new: Vec<String> = tidy::terms_in(document.schema(), column, text)
                        .values()
                        .map(str::to_owned)
                        .filter(|value| !values.contains(value))
                        .collect();
                    values.extend(new);
                    document.set_values(index, column, &values)
                }
                _ => document.type_in(index, column, text),
            };
            Edit { label: "text from the object".into(), ..edit }
        });
    }
}

/// Printed names as a list: `Advisors: A, B and C` becomes `A; B; C`.
fn as_names(paragraphs: &[String], separator: &str) -> String {
    let text = paragraphs.join(", ");
    let text =
        regex!(r"(?i)^[^,:]*:|^(by|with)\b|\b(capstone |faculty |thesis |associate )?(advis[eo]rs?|instructors?)\b\W*")
            .replace_all(&text, "");
    let names = regex!(r"\s*(?:[,;|•·&]|\band\b)\s*").split(&text).map(str::trim).filter(|name| !name.is_empty());
    names.collect::<Vec<_>>().join(&format!("{separator} "))
}

impl App {
    pub(super) fn lift(&mut self, path: PathBuf, page: usize, region: Region) {
        let Some((id, column)) =
            self.workspace.as_ref().and_then(|work| Some((work.row()?.id, work.names[work.column()].clone())))
        else {
            return;
        };
        let (decoder, source) =
            (self.decoder.clone(), self.document().and_then(|document| document.source().map(PathBuf::from)));
        let read =
            move |progress: &crate::progress::Progress| decoder.words(&path, page, region, &|| progress.is_cancelled());
        self.spawn("Reading the text", read, move |app, words| match words.map(|words| words.paragraphs()) {
            _ if app.document().and_then(|document| document.source()) != source.as_deref() => {}
            Ok(paragraphs) if paragraphs.is_empty() => app.notice = "No text was found in the box.".into(),
            Ok(paragraphs) => app.put_lifted(id, &column, &paragraphs),
            Err(failure) => app.alert("The text could not be read", &failure.0),
        });
    }

    /// The cell is named afresh, since the user may have moved on while the text was read.
    fn put_lifted(&mut self, id: RowId, column: &str, paragraphs: &[String]) {
        let Some(work) = self.workspace.as_mut() else { return };
        let Some((index, column)) =
            work.document.checker().position(id).zip(work.names.iter().position(|name| name == column))
        else {
            return;
        };
        let field = work.document.schema().field(column);
        let text = if field.syntax == Syntax::Name && field.repeats() {
            as_names(paragraphs, field.separator())
        } else {
            paragraphs.join(" ")
        };
        self.notice = format!("Lifted {} into {}.", quoted(&text), work.names[column]);
        work.add_value(index, column, &text);
    }

    /// Lifting by keyboard: the page's paragraphs as a list.
    pub(super) fn ask_lift(&mut self) {
        let target = self.workspace.as_ref().and_then(|work| Some((work.row()?.id, work.names[work.column()].clone())));
        let Some(((id, column), path)) = target.zip(self.preview.path.clone()) else {
            return self.notice = "This record has no file to read.".into();
        };
        let (decoder, page) = (self.decoder.clone(), self.preview.view.page);
        self.spawn(
            "Reading the text",
            move |_| decoder.words(&path, page, Region::WHOLE, &|| false),
            move |app, words| match words {
                Ok(words) => {
                    let items = words
                        .paragraphs()
                        .into_iter()
                        .filter(|text| text.len() > 2)
                        .map(|text| (text.clone(), String::new(), text))
                        .collect();
                    app.dialog(
                        &format!("Lift text into {column}"),
                        640.0,
                        chooser(items, move |app, text| app.put_lifted(id, &column, &[text])),
                    );
                }
                Err(failure) => app.alert("The text could not be read", &failure.0),
            },
        );
    }

    pub(super) fn ask_objects(&mut self, folder: bool) {
        self.pick_several("Add objects", if folder { Wanted::Folder } else { Wanted::Files }, Self::add_objects);
    }

    pub(super) fn add_objects(&mut self, sources: Vec<PathBuf>) {
        let Some(schema) = self.document().map(|document| document.schema()) else { return };
        if schema.files.is_empty() && schema.profile().object.is_none() {
            return self.alert(
                "The sheet has no column for files",
                "Add a column called filename, or choose a profile that has one, and then add the objects again.",
            );
        }
        let Some(folder) = schema.collection().objects_or_default() else {
            return self.alert(
                "Save the sheet first",
                "Objects are copied into a folder beside the sheet, so it needs a place on disk.",
            );
        };
        self.spawn(
            "Copying objects",
            move |progress| copy_in(&sources, &folder, progress),
            |app, copied| match copied {
                Ok(paths) => app.add_records_for(paths),
                Err(failure) => app.alert("The objects were not added", &failure.0),
            },
        );
    }

    fn add_records_for(&mut self, mut paths: Vec<PathBuf>) {
        self.refresh();
        let Some(work) = self.workspace.as_mut() else { return };
        let (unused, offered, first) =
            (work.document.checker().unused_files(), paths.len(), work.document.sheet().rows().len());
        let mut seen = foldhash::HashSet::default();
        paths.retain(|path| {
            (unused.contains(path) || !crate::collection::media_type::is_object(&disk::file_name(path)))
                && seen.insert(path.clone())
        });
        let others =
            if paths.len() < offered { format!(" {} already had one.", offered - paths.len()) } else { String::new() };
        self.notice = format!("Added {}.{others}", count(paths.len(), "record"));
        match work.document.apply_with_files(work.document.add_objects(&paths)) {
            Ok(true) => work.go_to_new_record(first, true),
            Ok(false) => {}
            Err(failure) => self.alert("The objects were not added", &failure.0),
        }
    }

    pub(super) fn ask_unused(&mut self) {
        let Some(document) = self.document() else { return };
        let mut files: Vec<(PathBuf, bool)> =
            document.checker().unused_files().into_iter().map(|path| (path, true)).collect();
        if files.is_empty() {
            return self.notice = "Every file in the folder of objects has a record.".into();
        }
        self.dialog("Add records for unused files", 480.0, move |ui, app| {
            let mut all = files.iter().all(|(_, wanted)| *wanted);
            if ui.checkbox(&mut all, faint("All")).changed() {
                files.iter_mut().for_each(|(_, wanted)| *wanted = all);
            }
            egui::ScrollArea::vertical().max_height(340.0).auto_shrink([false, true]).show_rows(
                ui,
                24.0,
                files.len(),
                |ui, rows| {
                    files[rows].iter_mut().for_each(|(path, wanted)| {
                        ui.checkbox(wanted, disk::file_name(path));
                    });
                },
            );
            let chosen: Vec<PathBuf> =
                files.iter().filter(|(_, wanted)| *wanted).map(|(path, _)| path.clone()).collect();
            buttons(ui, &format!("Add {}", count(chosen.len(), "record")), !chosen.is_empty())
                .then(|| app.add_records_for(chosen))
        });
    }

    pub(super) fn ask_objects_folder(&mut self) {
        self.pick("Choose the folder of objects", Wanted::Folder, |app, folder| {
            // A faulty profile is reported by the refresh.
            app.workspace.iter_mut().for_each(|work| _ = work.document.set_objects(Some(folder.clone())));
            app.refresh();
        });
    }

    pub(super) fn ask_derive(&mut self) {
        let mut force = false;
        self.dialog("Make small images and thumbnails", 440.0, move |ui, app| {
            ui.label("Each picture and PDF in the folder of objects gets a copy in small and one in thumbs, with the names and sizes that CollectionBuilder expects.");
            ui.checkbox(&mut force, "Make them again where they already exist");
            buttons(ui, "Make the images", true).then(|| app.derive(force))
        });
    }

    fn derive(&mut self, force: bool) {
        let Some(document) = self.document() else { return };
        let (collection, named, decoder) =
            (document.schema().around.collection.clone(), document.named_objects(), self.decoder.clone());
        self.spawn(
            "Making small images",
            move |progress| derive::derive(&collection, &named, force, &decoder, progress),
            |app, derived| {
                app.refresh();
                match derived {
                    Ok(derived) if derived.failed.is_empty() => app.notice = derived.summary(),
                    Ok(derived) => {
                        let causes: String = derived
                            .failed
                            .iter()
                            .take(12)
                            .map(|(name, failure)| format!("\n\n{name}: {failure}"))
                            .collect();
                        app.alert("Some images were not made", &(derived.summary() + &causes));
                    }
                    Err(failure) => app.alert("The images were not made", &failure.0),
                }
            },
        );
    }

    pub(super) fn ask_file_name(&mut self) {
        let Some((document, row)) =
            self.workspace.as_ref().and_then(|work| Some((&work.document, work.row()?.clone())))
        else {
            return;
        };
        let Some(object) = document.object_of(&row) else {
            return self.notice = "This record has no file on this computer to rename.".into();
        };
        let mut name = document.conventional_name(&row).unwrap_or_else(|| disk::file_name(&object));
        let mut plan = super::workspace::Memo::default();
        self.dialog("Rename the file", 540.0, move |ui, app| {
            let Some(work) = app.workspace.as_mut() else { return Flow::Close };
            widgets::focus_first(&widgets::labelled_input(ui, "New name", &mut name, ""));
            let planned = plan.get(name.clone(), || work.document.rename_object(&row, &name));
            match &*planned {
                _ if name == disk::file_name(&object) => { ui.label(faint("That is its name now.")); },
                Ok(edit) => {
                    edit.renames.iter().for_each(|(from, to)| { ui.label(faint(format!("{}  →  {}", disk::file_name(from), disk::file_name(to)))); });
                    ui.label("Every cell that names these files changes with them, and the sheet is saved so that the two stay in step. Undo puts both back.");
                }
                Err(failure) => widgets::remark(ui, Mark::Error, &failure.0),
            }
            buttons(ui, "Rename and save", planned.is_ok() && name != disk::file_name(&object)).then(|| {
                match planned.as_ref().clone().and_then(|edit| app.workspace.as_mut().map_or(Ok(false), |work| work.document.apply_with_files(edit))) {
                    Ok(_) => app.save(|_| {}),
                    Err(failure) => app.alert("Nothing was renamed", &failure.0),
                }
            })
        });
    }
}
