//! Placard's own way to choose a file: a path to type, and the folder's contents to click.

use super::dialog::{Pressed, buttons};
use crate::base::{disk, paths};
use crate::editor::{Mark, Memo, Wanted};
use crate::ui::controls::widgets::{labelled_input, list_row, remark, select_all};
use crate::ui::style::icons;
use egui::Ui;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

/// In the order listed: folders first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    path: PathBuf,
}

pub struct PathBox {
    wanted: Wanted,
    typed: String,
    /// The box has yet to get the keyboard.
    is_new: bool,
    listing: Memo<PathBuf, Vec<Entry>>,
}

impl PathBox {
    pub fn new(wanted: Wanted, folder: &Path) -> Self {
        let folder = folder.display().to_string();
        let typed = format!("{}{MAIN_SEPARATOR}{}", folder.trim_end_matches(MAIN_SEPARATOR), new_name(&wanted));
        Self { wanted, typed, is_new: true, listing: Memo::default() }
    }

    pub fn path(&self) -> PathBuf {
        let in_home = self.typed.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        in_home.unwrap_or_else(|| PathBuf::from(self.typed.trim().trim_matches('"')))
    }

    pub fn show(&mut self, ui: &mut Ui) -> Pressed {
        let input = labelled_input(ui, "Path", &mut self.typed, "");
        self.is_new &= !input.has_focus();
        if self.is_new {
            input.request_focus();
            select_all(&input, &self.typed);
        }
        let path = self.path();
        ui.scope(|ui| self.list(ui, &path));

        let (fault, is_for_saving) = (self.fault(&path), matches!(self.wanted, Wanted::NewFile(_)));
        if is_for_saving && path.is_file() {
            remark(ui, Mark::Warning, "A file of this name is there, and will be replaced.");
            return buttons(ui, "Replace", true);
        }
        remark(ui, Mark::Note, fault.unwrap_or("Type a path, or click your way to it."));
        buttons(ui, if is_for_saving { "Save" } else { "Choose" }, fault.is_none())
    }

    fn list(&mut self, ui: &mut Ui, path: &Path) {
        let folder = if path.is_dir() { path } else { paths::parent(path) };
        let entries = self.listing.get(folder.to_owned(), || entries_of(folder));
        ui.spacing_mut().item_spacing.y = 0.0;
        let scroll = egui::ScrollArea::vertical().id_salt(folder).max_height(264.0).auto_shrink(false);
        scroll.show_rows(ui, 24.0, entries.len(), |ui, rows| {
            for entry in &entries[rows] {
                let name = if entry.path.starts_with(folder) {
                    paths::file_name(&entry.path)
                } else {
                    "Up one folder".to_owned()
                };
                let icon = if entry.is_file { icons::FILE } else { icons::FOLDER };
                if list_row(ui, None, &format!("{icon}  {name}"), "", entry.path == path).clicked() {
                    let chosen =
                        if entry.is_file { entry.path.clone() } else { entry.path.join(new_name(&self.wanted)) };
                    self.typed = chosen.display().to_string();
                }
            }
        });
    }

    fn fault(&self, path: &Path) -> Option<&'static str> {
        match self.wanted {
            Wanted::NewFile(_) if path.is_dir() => Some("That is a folder. Add a name for the file."),
            Wanted::NewFile(_) => (!paths::parent(path).is_dir()).then_some("There is no such folder."),
            _ if !path.exists() => Some("There is no such file or folder."),
            Wanted::Folder => (!path.is_dir()).then_some("That is not a folder."),
            Wanted::File(_) => path.is_dir().then_some("Choose a file in this folder."),
            Wanted::Files | Wanted::Any => None,
        }
    }
}

fn new_name(wanted: &Wanted) -> &str {
    if let Wanted::NewFile(name) = wanted { name } else { "" }
}

/// The folder above comes first.
fn entries_of(folder: &Path) -> Vec<Entry> {
    let visible = disk::entries(folder).into_iter().filter(|path| !paths::file_name(path).starts_with('.'));
    let mut entries: Vec<Entry> = visible.map(|path| Entry { is_file: !path.is_dir(), path }).collect();
    entries.sort();
    if let Some(above) = paths::absolute(folder).parent() {
        entries.insert(0, Entry { is_file: false, path: above.to_owned() });
    }
    entries
}
