//! Offers the text reader over a picture that it would help with, and shows its download.

use crate::base::text::file_size;
use crate::editor::features::objects::reading::{self, ReaderCommand};
use crate::media::reader::Source;
use crate::ui::controls::widgets::{at_right, faint, primary, quiet, tool};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use egui::{Frame, Label, Margin, Panel, ProgressBar, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene, is_declined: &mut bool) {
    let palette = Palette::of(ui);
    let frame = Frame::new().fill(palette.tint(palette.accent, 0.1)).inner_margin(Margin::symmetric(10, 8));
    Panel::top("reader").frame(frame).resizable(false).show(ui, |ui| {
        let Some(task) = scene.editor.tasks().find(|task| task.job == reading::INSTALLING) else {
            return offer(ui, scene, is_declined);
        };
        ui.label("Getting the text reader…");
        ui.horizontal(|ui| {
            let bar = ProgressBar::new(task.progress.fraction()).desired_height(7.0).fill(palette.accent);
            ui.add(bar.desired_width(ui.available_width() - 80.0));
            if ui.button("Cancel").clicked() {
                task.progress.cancel();
            }
        });
    });
}

fn offer(ui: &mut Ui, scene: &mut Scene, is_declined: &mut bool) {
    ui.horizontal(|ui| {
        ui.add(Label::new("Placard can read this for its title and names.").truncate());
        *is_declined = at_right(ui, |ui| tool(ui, icons::X, "Not now", false)).clicked();
    });
    ui.horizontal_wrapped(|ui| {
        let source = Source::publisher();
        let get = primary(ui, &format!("Download the reader ({})", file_size(source.bytes())), true);
        if get.on_hover_text(format!("PP-OCRv6, from {}", source.detection.host())).clicked() {
            scene.run(ReaderCommand::get_from_publisher());
        }
        if quiet(ui, faint("From a folder…")).clicked() {
            scene.run(ReaderCommand::AskForFolder);
        }
    });
}
