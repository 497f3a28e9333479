//! Edits a profile beside the sheet, which is checked against each change at once.

mod controls;
mod field_page;
mod settings_page;

use super::app::Scene;
use super::theme::Palette;
use super::widgets::{self, Mark, at_right, faint, list_row, strong};
use super::workspace::Workspace;
use super::{App, icons, panels};
use crate::document::{Place, ProfileChoice};
use crate::failure::{Failure, Result};
use crate::profile::{self, Field, Profile, ProfileText};
use egui::{Frame, Margin, Panel, Ui};
use toml::Table;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Page {
    Review,
    Settings,
    Field(String),
}

pub struct ProfileEditor {
    text: ProfileText,
    /// The last reading of `text` that had no fault.
    profile: Profile,
    /// The text as it is on disk; none for a draft.
    saved: Option<String>,
    remarks: Vec<String>,
    page: Page,
    /// What the page's controls show, which may be unfinished.
    table: Table,
    fault: Option<String>,
    trial: String,
}

impl ProfileEditor {
    pub fn new(source: &str, remarks: Vec<String>, is_new: bool, work: &mut Workspace) -> Result<Self> {
        let (text, profile) = (ProfileText::parse(source)?, Profile::parse(source, "The draft")?);
        work.document.try_profile(profile.clone());
        let current = profile
            .field_for(work.document.sheet().header().cell(work.column()))
            .map(|field| Page::Field(profile.fields[field].name.clone()));
        let page = if remarks.is_empty() { current.unwrap_or(Page::Settings) } else { Page::Review };
        let mut editor = Self {
            saved: (!is_new).then(|| text.to_string()),
            text,
            profile,
            remarks,
            page: Page::Review,
            table: Table::new(),
            fault: None,
            trial: String::new(),
        };
        editor.turn_to(page);
        Ok(editor)
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    pub fn is_modified(&self) -> bool {
        self.saved.as_ref() != Some(&self.text.to_string())
    }

    fn field(&self) -> Option<&Field> {
        self.profile.fields.iter().find(|field| matches!(&self.page, Page::Field(name) if *name == field.name))
    }

    fn turn_to(&mut self, page: Page) {
        (self.page, self.fault, self.trial) = (page, None, String::new());
        let settings = || Table::try_from(Profile { fields: Vec::new(), ..self.profile.clone() }).unwrap_or_default();
        self.table = self.field().map_or_else(settings, Field::to_table);
    }

    /// Keeps a change to the text only if the profile still reads.
    fn change(&mut self, scene: &mut Scene, change: impl FnOnce(&mut ProfileText, &Profile) -> Result<()>) -> bool {
        let mut text = self.text.clone();
        let read = change(&mut text, &self.profile).and_then(|()| Profile::parse(&text.to_string(), ""));
        // A line number means nothing to someone who cannot see the file.
        self.fault = read
            .as_ref()
            .err()
            .map(|failure| crate::text::regex!(r"^(, line \d+)?: ").replace(&failure.0, "").into_owned());
        let Ok(profile) = read else { return false };
        (self.text, self.profile) = (text, profile.clone());
        scene.queue.edit(|work| {
            work.commit();
            work.document.try_profile(profile);
        });
        true
    }

    fn take_table(&mut self, scene: &mut Scene) {
        let table = controls::finished(&self.table);
        let Some(before) = self.field().cloned() else {
            let after = table.try_into::<Profile>().map_err(|error| Failure(error.message().to_owned()));
            self.change(scene, |text, before| after.map(|after| text.set_settings(before, &after)));
            return;
        };
        let after = Field::from_table(table);
        let name = after.as_ref().map(|field| field.name.clone()).unwrap_or_default();
        let set = |text: &mut ProfileText, profile: &Profile| {
            let order = profile
                .order
                .iter()
                .map(|other| if *other == before.name { name.clone() } else { other.clone() })
                .collect();
            text.set_settings(profile, &Profile { order, ..profile.clone() });
            after.map(|after| text.set_field(&before, &after))
        };
        if self.change(scene, set) {
            self.page = Page::Field(name);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let margin = |x, y| Frame::new().inner_margin(Margin::symmetric(x, y));
        Panel::top("profile heading").frame(margin(4, 0)).exact_size(34.0).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(strong(format!("Profile: {}", crate::text::excerpt(self.profile.title(), 30))).size(14.0));
                at_right(ui, |ui| {
                    if widgets::primary(ui, "Save the profile", self.is_modified()).clicked() {
                        scene.queue.push(|app| app.save_profile(|_| {}));
                    }
                    let close = ui.button("Close").accessible_name("Close the profile editor");
                    panels::entry_point(&close);
                    if close.clicked() {
                        scene.queue.push(|app| app.close_profile_editor(|_| {}));
                    }
                });
            });
        });
        Panel::left("profile fields")
            .frame(Frame::new().inner_margin(Margin { right: 8, top: 6, ..Margin::ZERO }))
            .resizable(false)
            .exact_size(180.0)
            .show(ui, |ui| self.list(ui, scene));
        if let Some(fault) = &self.fault {
            let frame = margin(10, 6).fill(Palette::of(ui).tint(Palette::of(ui).error, 0.1));
            Panel::bottom("profile fault")
                .frame(frame)
                .resizable(false)
                .show(ui, |ui| widgets::remark(ui, Mark::Error, &format!("Not applied yet. {fault}")));
        }
        egui::CentralPanel::no_frame().show(ui, |ui| {
            let position = self.field().and_then(|field| self.profile.position(&field.name));
            egui::ScrollArea::vertical()
                .id_salt(("profile page", position))
                .auto_shrink(false)
                .show(ui, |ui| margin(12, 8).show(ui, |ui| self.show_page(ui, scene)));
        });
    }

    fn show_page(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let before = self.table.clone();
        match self.field().cloned() {
            Some(field) => field_page::show(ui, self, &field, &scene.work.document.schema().around.library),
            None if self.page == Page::Settings => settings_page::show(ui, &mut self.table, &self.profile),
            None => {
                ui.label(strong("Review this draft before you save it"));
                ui.label(faint("The sheet is being checked against it now. Nothing is stored until you save."));
                self.remarks.iter().for_each(|remark| widgets::remark(ui, Mark::Warning, remark));
            }
        }
        if self.table != before {
            self.take_table(scene);
        }
    }

    fn list(&mut self, ui: &mut Ui, scene: &mut Scene) {
        Panel::bottom("field tools")
            .frame(Frame::new())
            .exact_size(32.0)
            .show(ui, |ui| ui.horizontal_centered(|ui| self.tools(ui, scene)));
        ui.spacing_mut().item_spacing.y = 0.0;
        let review =
            (!self.remarks.is_empty()).then(|| (Page::Review, "To review".to_owned(), self.remarks.len().to_string()));
        let mark = |field: &Field| if field.obligation == profile::Obligation::Required { "*" } else { "" }.to_owned();
        let fields =
            self.profile.fields.iter().map(|field| (Page::Field(field.name.clone()), field.name.clone(), mark(field)));
        let pages: Vec<_> = review
            .into_iter()
            .chain([(Page::Settings, "The whole profile".to_owned(), icons::GEAR.to_owned())])
            .chain(fields)
            .collect();
        egui::ScrollArea::vertical().id_salt("profile list").auto_shrink(false).show(ui, |ui| {
            for (page, label, aside) in pages {
                if list_row(ui, None, &label, &aside, page == self.page).clicked() {
                    self.turn_to(page);
                    let column = scene.work.document.schema().column(&label);
                    scene.queue.edit(move |work| work.go_to(Place { row: None, column }));
                }
            }
        });
    }

    fn tools(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.spacing_mut().item_spacing.x = 2.0;
        if widgets::quiet(ui, format!("{} Field", icons::PLUS)).accessible_name("Add a field").clicked() {
            // A column that the profile lacks is the likeliest next field.
            let unknown = scene
                .work
                .document
                .sheet()
                .header()
                .cells()
                .map(|header| header.trim().to_owned())
                .filter(|header| !header.is_empty());
            let name = unknown
                .chain((1..).map(|number| format!("field{number}")))
                .find(|name| self.profile.field_for(name).is_none())
                .unwrap_or_default();
            let add = |text: &mut ProfileText, profile: &Profile| {
                text.set_settings(
                    profile,
                    &Profile {
                        without: profile.without.iter().filter(|other| **other != name).cloned().collect(),
                        ..profile.clone()
                    },
                );
                text.set_field(&Field::named(&name), &Field::named(&name));
                Ok(())
            };
            if self.change(scene, add) {
                self.turn_to(Page::Field(name));
            }
        }
        let Some((name, position)) =
            self.field().and_then(|field| Some((field.name.clone(), self.profile.position(&field.name)?)))
        else {
            return;
        };
        for (icon, label, other) in [
            (icons::ARROW_UP, "Move the field up", position.checked_sub(1)),
            (icons::ARROW_DOWN, "Move the field down", Some(position + 1)),
        ] {
            let other = other.filter(|other| *other < self.profile.fields.len());
            if let (true, Some(other)) =
                (ui.add_enabled_ui(other.is_some(), |ui| widgets::tool(ui, icon, label, false).clicked()).inner, other)
            {
                let mut order: Vec<String> = self.profile.fields.iter().map(|field| field.name.clone()).collect();
                order.swap(position, other);
                self.change(scene, |text, profile| {
                    text.set_settings(profile, &Profile { order, ..profile.clone() });
                    Ok(())
                });
            }
        }
        let remove = |text: &mut ProfileText, profile: &Profile| {
            text.remove_field(profile, &name);
            Ok(())
        };
        if widgets::tool(ui, icons::TRASH, "Remove the field", false).clicked() && self.change(scene, remove) {
            self.turn_to(Page::Settings);
        }
    }
}

impl App {
    pub(super) fn has_unsaved_profile(&self) -> bool {
        self.profile_editor.as_ref().is_some_and(ProfileEditor::is_modified)
    }

    /// Runs `then` once the editor, if it is open, has been saved or let go.
    pub(super) fn close_profile_editor(&mut self, then: impl FnOnce(&mut App) + Send + 'static) {
        let close = |app: &mut App| {
            if app.profile_editor.take().is_some() {
                app.refresh();
            }
            then(app);
        };
        if !self.has_unsaved_profile() {
            return close(self);
        }
        self.ask(
            "Save your changes to the profile?",
            "If you do not, they will be lost.",
            &["Save", "Don't save"],
            |app, answer| match answer {
                0 => app.save_profile(close),
                _ => close(app),
            },
        );
    }

    pub(super) fn save_profile(&mut self, then: impl FnOnce(&mut App) + Send + 'static) {
        let Some((document, editor)) = self.document().zip(self.profile_editor.as_ref()) else { return };
        let Some(root) = document.schema().collection().folder() else {
            return self.ask(
                "Save the sheet first",
                "The profile is kept beside the sheet, as placard.toml.",
                &["Save the sheet…"],
                |app, _| app.save_as(|app| app.save_profile(then)),
            );
        };
        let own = root.join(profile::FILE_NAME);
        // A profile that was chosen from another file is saved back to it; a new one becomes the collection's own.
        let path = if let (ProfileChoice::File(path), Some(_)) = (document.profile_choice(), &editor.saved) {
            path
        } else {
            own.clone()
        };
        if path == own && !crate::disk::is_within(&own, root) {
            return self.alert(
                "The profile was not saved",
                "placard.toml is a link that leads outside the collection, so Placard will not write there.",
            );
        }
        let on_disk =
            std::fs::read_to_string(&path).ok().and_then(|text| Some(ProfileText::parse(&text).ok()?.to_string()));
        let replaces_other = path.exists() && (on_disk.is_none() || on_disk != editor.saved);
        let write = move |app: &mut App| {
            let Some((work, editor)) = app.workspace.as_mut().zip(app.profile_editor.as_mut()) else { return };
            let text = editor.text.to_string();
            match crate::disk::write(&path, text.as_bytes())
                .and_then(|()| work.document.set_profile((path != own).then(|| super::settings::key(&path))))
            {
                Ok(()) => {
                    editor.saved = Some(text);
                    app.refresh();
                    app.notice = format!("Saved the profile as {}.", crate::disk::file_name(&path));
                    then(app);
                }
                Err(failure) => app.alert("The profile was not saved", &failure.0),
            }
        };
        if replaces_other {
            self.ask(
                "Replace the profile on disk?",
                "The file holds a different profile from the one that you began with. Saving replaces it.",
                &["Replace"],
                |app, _| write(app),
            );
        } else {
            write(self);
        }
    }
}
