//! The plain viewers: a file's details, a transcript and a video's still.

use super::canvas::{self, View};
use crate::editor::features::Action;
use crate::editor::features::sheet::cells::CellCommand;
use crate::ui::controls::widgets::{self, faint, placeholder};
use crate::ui::pictures::Loaded;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use egui::{Frame, Panel, Ui};
use std::path::Path;

pub fn details(ui: &mut Ui, scene: &mut Scene, loaded: &Loaded) {
    let column = scene.work.column();
    egui::ScrollArea::vertical().id_salt("details").auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(12).show(ui, |ui| {
            ui.label(faint(format!("Click a value to use it in {}.", scene.work.names[column])));
            ui.spacing_mut().item_spacing.y = 2.0;
            for (name, value) in &loaded.details.facts {
                if widgets::list_row(ui, None, value, name, false).clicked() {
                    scene.run(CellCommand::AddValue { column: scene.work.column_id(column), text: value.clone() });
                }
            }
        });
    });
}

pub fn transcript(ui: &mut Ui, text: &str) {
    const SHOWN: usize = 200_000;
    Frame::new().fill(Palette::of(ui).surface).inner_margin(14).show(ui, |ui| {
        egui::ScrollArea::vertical().id_salt("transcript").auto_shrink(false).show(ui, |ui| {
            ui.add(egui::Label::new(&text[..text.floor_char_boundary(SHOWN)]).selectable(true).wrap());
            if text.len() > SHOWN {
                ui.label(faint("The text goes on. Open it in another program to read the rest."));
            }
        });
    });
}

pub fn video(ui: &mut Ui, scene: &mut Scene, view: &mut View, path: &Path, loaded: &Loaded) {
    let length =
        loaded.details.seconds.map_or("Video".to_owned(), |seconds| format!("Video, {}", crate::media::clock(seconds)));
    let button = |ui: &mut Ui, scene: &mut Scene| {
        if ui.button(format!("{}  Play in the system's player", icons::PLAY)).clicked() {
            scene.run(Action::OpenExternally);
        }
    };
    if loaded.texture.is_none() {
        return placeholder(
            ui,
            icons::FILM_STRIP,
            &length,
            "A still frame is shown here if the program ffmpeg is installed and can read the file.",
            |ui| button(ui, scene),
        );
    }
    Panel::bottom("video").exact_size(40.0).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            ui.label(length);
            widgets::at_right(ui, |ui| button(ui, scene));
        });
    });
    canvas::show(ui, scene, view, path, loaded, false);
}
