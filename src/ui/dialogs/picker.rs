//! Choosing files: in the system's dialog, or in Placard's own where the system has none.

use super::{Flow, Pressed, buttons};
use crate::disk;
use crate::ui::widgets::{self, Mark, list_row};
use crate::ui::workspace::Memo;
use crate::ui::{App, icons};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

/// With no portal, the system's dialog answers like Cancel, but sooner than any person could.
const TOO_QUICK: Duration = Duration::from_millis(600);

#[derive(Clone)]
pub enum Wanted {
    /// With these extensions, or any if there are none.
    File(&'static [&'static str]),
    Files,
    Folder,
    Any,
    /// With this name to begin with.
    NewFile(String),
}

impl Wanted {
    fn fault(&self, path: &Path) -> Option<&'static str> {
        match self {
            Self::NewFile(_) if path.is_dir() => Some("That is a folder. Add a name for the file."),
            Self::NewFile(_) => (!disk::parent(path).is_dir()).then_some("There is no such folder."),
            _ if !path.exists() => Some("There is no such file or folder."),
            Self::Folder => (!path.is_dir()).then_some("That is not a folder."),
            Self::File(_) => path.is_dir().then_some("Choose a file in this folder."),
            _ => None,
        }
    }
}

impl App {
    /// Beside the sheet, except that a site's `_data` is no place for anything but sheets.
    fn starting_folder(&self, wanted: &Wanted) -> PathBuf {
        let beside = self.document().and_then(|document| document.source()).map(disk::parent);
        let Some(beside) = beside.filter(|folder| folder.is_dir()) else {
            return std::env::current_dir().unwrap_or_default();
        };
        let root = disk::parent(beside);
        match wanted {
            _ if !beside.ends_with("_data") => beside.to_owned(),
            Wanted::NewFile(name) if name.ends_with(".csv") => beside.to_owned(),
            Wanted::NewFile(name) if name.ends_with(".md") && root.join("pages").is_dir() => root.join("pages"),
            _ => root.to_owned(),
        }
    }

    pub(in crate::ui) fn pick(
        &mut self,
        title: &'static str,
        wanted: Wanted,
        picked: impl FnOnce(&mut App, PathBuf) + Send + 'static,
    ) {
        self.pick_several(title, wanted, |app, mut paths| picked(app, paths.remove(0)));
    }

    /// `picked` gets at least one path, and is not called on Cancel.
    pub(in crate::ui) fn pick_several(
        &mut self,
        title: &'static str,
        wanted: Wanted,
        picked: impl FnOnce(&mut App, Vec<PathBuf>) + Send + 'static,
    ) {
        if !self.system_dialogs {
            return self.pick_here(title, wanted, picked);
        }
        let (folder, asked) = (self.starting_folder(&wanted), wanted.clone());
        let show = move |_: &_| {
            let (dialog, started) = (rfd::FileDialog::new().set_title(title).set_directory(folder), Instant::now());
            let paths = match asked {
                Wanted::File([]) | Wanted::Any => Vec::from_iter(dialog.pick_file()),
                Wanted::File(extensions) => Vec::from_iter(
                    dialog.add_filter(extensions.join(", "), extensions).add_filter("Any file", &["*"]).pick_file(),
                ),
                Wanted::Files => dialog.pick_files().unwrap_or_default(),
                Wanted::Folder => Vec::from_iter(dialog.pick_folder()),
                Wanted::NewFile(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
            };
            (paths, started.elapsed())
        };
        let title_of_wait = "Choose in the other window";
        self.dialog(title_of_wait, 380.0, |ui, _| {
            ui.label("The system's file dialog is open.");
            Flow::Stay
        });
        self.spawn("", show, move |app, (paths, took)| {
            let was_waiting = app
                .dialogs
                .iter()
                .position(|dialog| dialog.title == title_of_wait)
                .map(|at| app.dialogs.remove(at))
                .is_some();
            if was_waiting && !paths.is_empty() {
                picked(app, paths);
            } else if was_waiting && took < TOO_QUICK {
                app.system_dialogs = false;
                app.pick_here(title, wanted, picked);
            }
        });
    }

    pub(in crate::ui) fn pick_here(
        &mut self,
        title: &str,
        wanted: Wanted,
        picked: impl FnOnce(&mut App, Vec<PathBuf>) + 'static,
    ) {
        let name = if let Wanted::NewFile(name) = &wanted { name.clone() } else { String::new() };
        let mut typed = format!(
            "{}{MAIN_SEPARATOR}{name}",
            self.starting_folder(&wanted).display().to_string().trim_end_matches(MAIN_SEPARATOR)
        );
        let (mut picked, mut listing, mut selects_all) = (Some(picked), Memo::default(), true);
        self.dialog(title, 560.0, move |ui, app| {
            let input = widgets::labelled_input(ui, "Path", &mut typed, "");
            if !input.has_focus() && selects_all {
                input.request_focus();
                widgets::select_all(&input, &typed);
            }
            selects_all &= !input.has_focus();
            let home = typed.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
            let path = home.unwrap_or_else(|| PathBuf::from(typed.trim().trim_matches('"')));
            let folder = if path.is_dir() { path.clone() } else { disk::parent(&path).to_owned() };
            let entries = listing.get(folder.clone(), || {
                let mut entries: Vec<_> = disk::entries(&folder)
                    .into_iter()
                    .filter(|entry| !disk::file_name(entry).starts_with('.'))
                    .map(|entry| (!entry.is_dir(), entry))
                    .collect();
                entries.sort();
                disk::absolute(&folder)
                    .parent()
                    .map(|above| (false, above.to_owned()))
                    .into_iter()
                    .chain(entries)
                    .collect::<Vec<_>>()
            });
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                egui::ScrollArea::vertical().id_salt(&folder).max_height(264.0).auto_shrink(false).show_rows(
                    ui,
                    24.0,
                    entries.len(),
                    |ui, rows| {
                        for (is_file, entry) in &entries[rows] {
                            let shown = if entry.starts_with(&folder) {
                                disk::file_name(entry)
                            } else {
                                "Up one folder".to_owned()
                            };
                            if list_row(
                                ui,
                                None,
                                &format!("{}  {shown}", if *is_file { icons::FILE } else { icons::FOLDER }),
                                "",
                                *entry == path,
                            )
                            .clicked()
                            {
                                typed = if *is_file { entry.clone() } else { entry.join(&name) }.display().to_string();
                            }
                        }
                    },
                );
            });
            let (fault, replaces) = (wanted.fault(&path), matches!(wanted, Wanted::NewFile(_)) && path.is_file());
            widgets::remark(
                ui,
                if replaces { Mark::Warning } else { Mark::Note },
                fault.unwrap_or(if replaces {
                    "A file of this name is there, and will be replaced."
                } else {
                    "Type a path, or click your way to it."
                }),
            );
            let pressed = buttons(
                ui,
                if replaces {
                    "Replace"
                } else if matches!(wanted, Wanted::NewFile(_)) {
                    "Save"
                } else {
                    "Choose"
                },
                fault.is_none(),
            );
            picked.take_if(|_| pressed == Pressed::Confirm).into_iter().for_each(|picked| {
                let path = disk::absolute(&path);
                app.queue.push(|app| picked(app, vec![path]));
            });
            pressed.then(|| {})
        });
    }
}
