//! Gets, copies or removes the text reader.

use super::parts::{Dialog, Reply, footer};
use crate::base::text::file_size;
use crate::editor::features::objects::reading::{self, ReaderCommand};
use crate::editor::{Editor, Mark};
use crate::media::reader::Source;
use crate::ui::controls::widgets::{faint, primary, remark};
use egui::Ui;

pub struct Reader;

impl Dialog for Reader {
    fn title(&self) -> String {
        "Text reader".into()
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let source = Source::publisher();
        ui.label("It reads the words in photographs and scans, so that Placard can offer titles and names, and check yours. It works on this computer, and your objects go nowhere.");
        ui.label(faint(format!(
            "PP-OCRv6 by PaddlePaddle, under the Apache 2.0 licence, from {}.",
            source.detection.host()
        )));
        if reading::has_reader(editor) {
            remark(
                ui,
                Mark::Fine,
                if reading::has_own_reader(editor) { "It is installed." } else { "It came with Placard." },
            );
        }

        footer(ui, |ui| {
            let mut reply = Reply::Stay;
            if reading::has_reader(editor) {
                if reading::has_own_reader(editor) && ui.button("Remove it").clicked() {
                    reply = Reply::answer(ReaderCommand::Remove);
                }
            } else {
                if primary(ui, &format!("Download ({})", file_size(source.bytes())), true).clicked() {
                    reply = Reply::answer(ReaderCommand::get_from_publisher());
                }
                if ui.button("Copy from a folder…").clicked() {
                    reply = Reply::answer(ReaderCommand::AskForFolder);
                }
            }
            if ui.button("Close").clicked() { Reply::Close } else { reply }
        })
    }
}
