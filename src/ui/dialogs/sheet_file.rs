//! Dialogs about the sheet's file: which one, how it is read, earlier versions, recovery and conflicts.

use super::picker::Wanted;
use super::{Flow, Pressed, buttons, chooser, footer};
use crate::collection::NewCollection;
use crate::disk;
use crate::document::merge::Merge;
use crate::document::{Document, Options, Recoverable, versions};
use crate::profile::{Profile, builtin};
use crate::sheet::{Charset, ReadOptions};
use crate::text::{count, excerpt, file_size};
use crate::ui::App;
use crate::ui::widgets::{self, Mark, caption, faint, focus_first, labelled_input, strong};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

const ENCODINGS: [&str; 14] = [
    "utf-8",
    "utf-16",
    "windows-1252",
    "macintosh",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1257",
    "x-mac-cyrillic",
    "shift_jis",
    "gbk",
    "big5",
    "euc-kr",
];

impl App {
    pub(in crate::ui) fn ask_which_sheet(&mut self, sheets: Vec<PathBuf>) {
        let items = sheets
            .into_iter()
            .map(|path| (disk::file_name(&path), disk::file_name(disk::parent(&path)), path))
            .collect();
        self.dialog("Which sheet?", 480.0, chooser(items, |app, path| app.open(path, Options::default())));
    }

    fn reopen(&mut self, read: ReadOptions) {
        let Some((path, options)) =
            self.document().and_then(|document| Some((document.source()?.to_owned(), document.options().clone())))
        else {
            return;
        };
        self.leaving(move |app| app.open(path, Options { read, ..options }));
    }

    pub(in crate::ui) fn ask_worksheet(&mut self) {
        let Some(book) = self.document().and_then(|document| document.workbook.clone()) else { return };
        let items = book
            .sheets
            .iter()
            .map(|name| (name.clone(), if *name == book.sheet { "open now" } else { "" }.to_owned(), name.clone()))
            .collect();
        let open = move |app: &mut App, name| {
            if name != book.sheet {
                app.reopen(ReadOptions { worksheet: Some(name), ..ReadOptions::default() });
            }
        };
        self.dialog("Which sheet of the workbook?", 420.0, chooser(items, open));
    }

    pub(in crate::ui) fn ask_file_form(&mut self) {
        let Some(document) = self.document() else { return };
        if document.workbook.is_some() {
            return self.ask_worksheet();
        }
        let form = *document.sheet().form();
        let (mut charset, mut delimiter) = (form.charset, form.dialect.delimiter);
        self.dialog("Encoding and separator", 500.0, move |ui, app| {
            ui.label(format!("The file was read as {}. Saving keeps it that way. If letters or columns look wrong, open it again with another choice.", form.describe()));
            ui.horizontal(|ui| {
                let others = ENCODINGS.iter().filter_map(|name| Charset::named(name).ok()).filter(|other| other.label() != form.charset.label());
                widgets::choose(ui, "Encoding", &mut charset, [form.charset].into_iter().chain(others).map(|charset| (charset, charset.label())));
                widgets::choose(ui, "Separator", &mut delimiter, [(b',', "Comma"), (b';', "Semicolon"), (b'\t', "Tab")].map(|(byte, name)| (byte, name.to_owned())));
            });
            if ui.button("Convert the file to plain UTF-8").clicked() {
                app.workspace.iter_mut().for_each(|work| { work.change(|work| work.document.make_plain()); });
                return Flow::Close;
            }
            let differs = (charset, delimiter) != (form.charset, form.dialect.delimiter);
            buttons(ui, "Open again", differs).then(|| app.reopen(ReadOptions { charset: Some(charset), delimiter: Some(delimiter), worksheet: None }))
        });
    }

    pub(in crate::ui) fn ask_version(&mut self) {
        let kept =
            self.document().and_then(Document::source).map(|path| versions::list(&self.home, path)).unwrap_or_default();
        if kept.is_empty() {
            return self.alert(
                "No earlier versions yet",
                "Each time you save, Placard keeps the version that it replaces. The last ten can be restored here.",
            );
        }
        let items = kept
            .into_iter()
            .map(|version| {
                (format!("As it was until {}", widgets::when(version.replaced)), file_size(version.bytes), version)
            })
            .collect();
        self.dialog(
            "Restore an earlier version",
            480.0,
            chooser(items, |app, version: versions::Version| match version.restore() {
                Ok(edit) => {
                    app.workspace.iter_mut().for_each(|work| {
                        work.apply(edit.clone());
                    });
                    app.notice = "The earlier version is open. Save to keep it, or undo to go back.".into();
                }
                Err(failure) => app.alert("That version could not be restored", &failure.0),
            }),
        );
    }

    pub(in crate::ui) fn ask_recovery(&mut self, work: Recoverable) {
        let name = work.source.as_deref().map_or("a sheet that was never saved".to_owned(), disk::file_name);
        let text = format!(
            "Placard closed before {} to {name} could be saved. The last was on {}.",
            count(work.edits, "change"),
            widgets::when(work.when)
        );
        self.dialog("Get back your unsaved work?", 480.0, move |ui, app| {
            ui.label(&text);
            work.source.iter().for_each(|path| {
                ui.label(faint(path.display().to_string()).small());
            });
            // An Enter meant for the sheet that was asked for must not swap in another.
            let other = app.document().filter(|open| open.source() != work.source.as_deref()).map(Document::name);
            if let Some(other) = &other {
                ui.label(format!("Restoring opens that sheet in place of {other}."));
            }
            footer(ui, |ui| {
                let (restore, later, discard) = (
                    widgets::primary(ui, "Restore", true).clicked() || other.is_none() && super::pressed_enter(ui),
                    ui.button("Ask me next time").clicked(),
                    ui.button("Discard it").clicked(),
                );
                if restore {
                    let work = work.clone();
                    app.queue.push(|app| app.recover(work));
                } else if discard {
                    work.discard();
                }
                if restore || later || discard { Flow::Close } else { Flow::Stay }
            })
        });
    }

    fn recover(&mut self, work: Recoverable) {
        // The sheet that was asked for at the start must not arrive afterwards and take its place.
        self.tasks.retain(|task| !task.label.starts_with(crate::ui::files::OPENING));
        self.dialogs.retain(|dialog| !dialog.title.starts_with("Get back"));
        self.leaving(move |app| match work.restore(&app.home) {
            Ok(document) => {
                app.adopt(document, Vec::new());
                app.notice = "Your unsaved work is back. Save it when you are ready.".into();
                app.reconcile(None);
            }
            Err(failure) => app.alert("The work could not be restored", &failure.0),
        });
    }

    /// Runs `settled` at once if there are no conflicts, and otherwise once the user has chosen.
    pub(in crate::ui) fn settle_conflicts(&mut self, merge: Merge, settled: impl FnOnce(&mut App, Merge) + 'static) {
        if merge.conflicts.is_empty() {
            return settled(self, merge);
        }
        let mut waiting = Some((merge, settled));
        self.dialog("The file has changed on disk", 700.0, move |ui, app| {
            let Some((merge, _)) = &mut waiting else { return Flow::Close };
            ui.label("Something else changed the file while you had unsaved work. Placard can merge the two, but you both changed these. Choose which to keep.");
            ui.horizontal(|ui| {
                for (label, mine) in [("All mine", true), ("All from the file", false)] {
                    if ui.button(label).clicked() {
                        merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = mine);
                    }
                }
            });
            egui::ScrollArea::vertical().max_height(340.0).auto_shrink([false, true]).show_rows(ui, 84.0, merge.conflicts.len(), |ui, rows| {
                for conflict in &mut merge.conflicts[rows] {
                    ui.spacing_mut().item_spacing.y = 2.0;
                    ui.label(strong(format!("{}, {}", excerpt(&conflict.record, 50), excerpt(&conflict.field, 30))));
                    let shown = |text: &str| if text.is_empty() { "(blank)".to_owned() } else { excerpt(text, 300).into_owned() };
                    ui.radio_value(&mut conflict.keep_mine, true, format!("Mine: {}", shown(&conflict.mine)));
                    ui.radio_value(&mut conflict.keep_mine, false, format!("The file's: {}", shown(&conflict.theirs)));
                    ui.add_space(10.0);
                }
            });
            buttons(ui, "Merge", true).then(|| waiting.take().into_iter().for_each(|(merge, settled)| settled(app, merge)))
        });
    }

    /// A new collection folder, or else a new sheet that has no file yet.
    pub(in crate::ui) fn ask_new(&mut self, collection: bool) {
        let (mut new, mut folder, mut fault) = (NewCollection::default(), String::new(), String::new());
        let mut profile = builtin::generic(crate::profile::Site::Csv);
        // The system's file dialog answers on another thread.
        let picked = Arc::<Mutex<(Option<PathBuf>, Option<PathBuf>)>>::default();
        let mut place = std::env::home_dir().unwrap_or_default();
        self.dialog(if collection { "New collection" } else { "New sheet" }, 520.0, move |ui, app| {
            let (picked_place, picked_profile) = std::mem::take(&mut *crate::lock(&picked));
            picked_place.into_iter().for_each(|path| (place, folder) = (path, String::new()));
            picked_profile.into_iter().for_each(|path| profile = path.display().to_string());
            let usual = place.join(
                Some(crate::text::slug(&new.title, "-")).filter(|name| !name.is_empty()).unwrap_or("collection".into()),
            );
            if collection {
                focus_first(&labelled_input(ui, "Title", &mut new.title, "Harbour Photographs"));
                labelled_input(ui, "Folder", &mut folder, &usual.display().to_string());
                if ui.button("Choose where it goes…").clicked() {
                    let picked = picked.clone();
                    app.pick("Choose where the collection goes", Wanted::Folder, move |_, path| {
                        crate::lock(&picked).0 = Some(path)
                    });
                }
                ui.columns(2, |halves| {
                    labelled_input(&mut halves[0], "Site address (can wait)", &mut new.url, "https://name.github.io");
                    labelled_input(&mut halves[1], "baseurl (can wait)", &mut new.baseurl, "/harbour");
                });
            }
            caption(ui, "Profile");
            ui.horizontal(|ui| {
                let own =
                    builtin::source(&profile).is_none().then(|| (profile.clone(), disk::file_name(profile.as_ref())));
                widgets::choose(
                    ui,
                    "Profile",
                    &mut profile,
                    builtin::outlines()
                        .iter()
                        .map(|outline| (outline.name.to_owned(), outline.title.clone()))
                        .chain(own),
                );
                if ui.button("From a file…").clicked() {
                    let picked = picked.clone();
                    app.pick("Choose a profile", Wanted::File(&["toml"]), move |_, path| {
                        crate::lock(&picked).1 = Some(path)
                    });
                }
            });
            builtin::outlines().iter().filter(|outline| outline.name == profile).for_each(|outline| {
                ui.label(faint(&outline.description));
            });
            if !fault.is_empty() {
                widgets::remark(ui, Mark::Error, &fault);
            }
            let pressed = buttons(ui, "Create", !collection || !new.title.trim().is_empty());
            if pressed != Pressed::Confirm {
                return pressed.then(|| {});
            }
            new.folder = if folder.trim().is_empty() { usual } else { folder.trim().into() };
            let (target, options) =
                (new.folder.clone(), Options { profile: Some(profile.clone()), journal: true, ..Options::default() });
            let made = match collection {
                true => Profile::find(&profile)
                    .and_then(|profile| new.create(&profile))
                    .map(|()| app.leaving(|app| app.open(target, Options::default()))),
                false => Document::untitled(options, &app.home)
                    .map(|document| app.leaving(|app| app.adopt(document, Vec::new()))),
            };
            fault = made.err().map(|failure| failure.0).unwrap_or_default();
            if fault.is_empty() { Flow::Close } else { Flow::Stay }
        });
    }
}
