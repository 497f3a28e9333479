//! A question with a few set answers.

use super::parts::{Dialog, Reply, footer, pressed_enter};
use crate::editor::{Editor, Question};
use crate::ui::controls::widgets::primary;
use egui::Ui;

pub struct Asking(pub Question);

impl Dialog for Asking {
    fn title(&self) -> String {
        self.0.title.clone()
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        ui.label(&self.0.text);
        footer(ui, |ui| {
            let (mut answers, mut reply) = (self.0.answers.iter().cloned(), Reply::Stay);
            if let Some(first) = answers.next()
                && (primary(ui, &first.label, true).clicked() || pressed_enter(ui))
            {
                reply = Reply::Answer(first.command);
            }
            if ui.button("Cancel").clicked() {
                reply = Reply::Close;
            }
            for answer in answers {
                if ui.button(answer.label).clicked() {
                    reply = Reply::Answer(answer.command);
                }
            }
            reply
        })
    }
}
