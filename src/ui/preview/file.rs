//! Loads one of a record's files, and shows it in the viewer for its kind.

use super::shown::Tab;
use super::subject::subject_of;
use super::{Preview, canvas, sound, viewers};
use crate::base::paths;
use crate::base::text::quoted;
use crate::collection::{Resolved, media_type};
use crate::editor::features::Action;
use crate::editor::features::objects::adding::{AddCommand, Vacancy};
use crate::edits::objects::{self, Attachment};
use crate::media::Kind;
use crate::profile::FileKind;
use crate::ui::controls::widgets::{faint, placeholder};
use crate::ui::pictures::{Loaded, Outcome, Request, Urgency};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::view::Line;
use egui::Ui;
use std::path::Path;

impl Preview {
    pub(super) fn show_file(&mut self, ui: &mut Ui, scene: &mut Scene, file: &Attachment) {
        let Some(path) = self.shown.path.clone() else { return not_here(ui, scene, file) };
        let longest = canvas::sharp_size(ui);
        let sharp = scene.loader.get(Request::page(&path, self.view.page, longest), Urgency::Shown);
        self.look_ahead(scene, &path, longest);

        match sharp.as_deref() {
            Some(Ok(loaded)) => self.show_loaded(ui, scene, &path, loaded),
            Some(Err(failure)) => placeholder(ui, icons::IMAGE_BROKEN, "This cannot be shown", &failure.0, |ui| {
                button(ui, scene, Action::OpenExternally);
            }),
            None => match self.stand_in(scene, file, &path, longest).as_deref() {
                Some(Ok(loaded @ Loaded { texture: Some(_), .. })) if self.shown.tab != Tab::Details => {
                    canvas::show(ui, scene, &mut self.view, &path, loaded, false);
                }
                _ => {
                    self.view.skim(ui, self.shown.pages);
                    ui.centered_and_justified(|ui| ui.label(faint("Loading…")));
                }
            },
        }
    }

    fn show_loaded(&mut self, ui: &mut Ui, scene: &mut Scene, path: &Path, loaded: &Loaded) {
        self.shown.kind = Some(loaded.kind);
        self.shown.pages = loaded.details.pages;
        match loaded.kind {
            _ if self.shown.tab == Tab::Details => viewers::details(ui, scene, loaded),
            Kind::Sound => sound::show(ui, scene, &mut self.player, path, &loaded.details),
            Kind::Text => viewers::transcript(ui, &loaded.text),
            Kind::Video => viewers::video(ui, scene, &mut self.view, path, loaded),
            _ => canvas::show(ui, scene, &mut self.view, path, loaded, true),
        }
    }

    /// Any picture of this page that is already here, or else the record's small image.
    fn stand_in(&self, scene: &mut Scene, file: &Attachment, path: &Path, longest: u32) -> Option<Outcome> {
        if let Some(known) = scene.loader.best_of(path, self.view.page) {
            return Some(known);
        }
        let (document, row) = (scene.work.document(), scene.work.row()?);
        let is_the_object = file.kind <= FileKind::Path && document.object_of(row).as_deref() == Some(path);
        let small = objects::picture_of(document, row, FileKind::Small)
            .filter(|small| small != path && is_the_object && self.view.page == 0)?;
        scene.loader.get(Request::page(&small, 0, longest), Urgency::StandIn)
    }

    /// Renders the records on either side and the next page, so that they are on screen within a frame of being reached.
    fn look_ahead(&self, scene: &mut Scene, path: &Path, longest: u32) {
        let (work, document) = (scene.work, scene.work.document());
        for step in [1, -1, 2] {
            let index = work.cursor().line.0.checked_add_signed(step).and_then(|line| work.index_at(Line(line)));
            let object = index.and_then(|index| document.object_of(&document.sheet().rows()[index]));
            if let Some(object) = object.filter(|object| is_still(object)) {
                scene.loader.get(Request::page(&object, 0, longest), Urgency::Ahead);
            }
        }
        if self.view.page + 1 < self.shown.pages {
            scene.loader.get(Request::page(path, self.view.page + 1, longest), Urgency::Ahead);
        }
    }
}

fn is_still(path: &Path) -> bool {
    media_type::of_name(&paths::file_name(path))
        .is_some_and(|media| !media.starts_with("audio") && !media.starts_with("video"))
}

fn button(ui: &mut Ui, scene: &mut Scene, action: Action) {
    if ui.button(action.label()).clicked() {
        scene.run(action);
    }
}

pub fn attach_button(ui: &mut Ui, scene: &mut Scene, missing: Option<&Attachment>) {
    if ui.button("Attach a file…").clicked()
        && let Some(row) = scene.work.row()
    {
        let id = subject_of(scene.work.document(), row).owner;
        let vacancy = Vacancy { id, named: missing.map(|file| file.cell.clone()) };
        scene.run(AddCommand::AskForAttachment(vacancy));
    }
}

fn not_here(ui: &mut Ui, scene: &mut Scene, file: &Attachment) {
    let name = quoted(&file.cell);
    let has_folder = scene.work.document().schema().collection().objects().is_some();
    let (icon, heading, text) = match &file.resolved {
        Resolved::Remote => {
            let text = format!("{name} is a web address. Placard works offline and does not fetch it.");
            return placeholder(ui, icons::GLOBE, "On the web", &text, |_| {});
        }
        _ if !has_folder => (
            icons::FOLDER_OPEN,
            "Where are the objects?",
            "No folder of objects was found beside this sheet.".to_owned(),
        ),
        Resolved::Missing { nearest: Some(near) } => {
            (icons::FILE_DASHED, "File not found", format!("There is no {name}. The nearest name is {}.", quoted(near)))
        }
        _ => (icons::FILE_DASHED, "File not found", format!("There is no {name} in the collection.")),
    };
    placeholder(ui, icon, heading, &text, |ui| {
        if has_folder {
            attach_button(ui, scene, Some(file));
        }
        button(ui, scene, Action::ChooseObjects);
    });
}
