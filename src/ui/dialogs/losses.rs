//! Lists what a changed file took away, to choose what to bring back.

use super::parts::{Dialog, Reply, buttons};
use crate::base::text::{count, excerpt, quoted};
use crate::editor::Editor;
use crate::editor::features::files::restoring::RestoreCommand;
use crate::merge::{Loss, LossKind};
use crate::ui::controls::widgets::{faint, strong};
use egui::{Label, Ui};

const LOSS_HEIGHT: f32 = 66.0;

pub struct Losses(pub Vec<Loss>);

impl Dialog for Losses {
    fn title(&self) -> String {
        "What the new file took away".into()
    }

    fn width(&self) -> f32 {
        720.0
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        ui.label("Tick what you want back. Everything else in the new file stays as it is.");
        let mut all = self.0.iter().all(|loss| loss.wanted);
        if ui.checkbox(&mut all, faint("All")).changed() {
            self.0.iter_mut().for_each(|loss| loss.wanted = all);
        }

        let scroll = egui::ScrollArea::vertical().max_height(340.0).auto_shrink([false, true]);
        scroll.show_rows(ui, LOSS_HEIGHT, self.0.len(), |ui, rows| {
            for loss in &mut self.0[rows] {
                ui.allocate_ui(egui::vec2(ui.available_width(), LOSS_HEIGHT), |ui| one(ui, loss));
            }
        });

        let wanted = self.0.iter().filter(|loss| loss.wanted).count();
        buttons(ui, &format!("Bring back {}", count(wanted, "change")), wanted > 0)
            .then(|| RestoreCommand::BringBack(self.0.clone()))
    }
}

fn one(ui: &mut Ui, loss: &mut Loss) {
    let (record, field) = (excerpt(&loss.record, 70), excerpt(&loss.field, 30));
    let (name, now) = match loss.kind {
        LossKind::Record => (record.into_owned(), "The record is not in the new file.".to_owned()),
        LossKind::Column => (format!("The column {field}"), "The column is not in the new file.".to_owned()),
        LossKind::Emptied => (format!("{record}, {field}"), "Now blank.".to_owned()),
        LossKind::Reverted => (format!("{record}, {field}"), format!("Now as it was earlier: {}", quoted(&loss.now))),
        LossKind::Overwritten => (format!("{record}, {field}"), format!("Now: {}", quoted(&loss.now))),
    };

    ui.set_min_height(LOSS_HEIGHT);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.checkbox(&mut loss.wanted, strong(name));
    ui.indent("texts", |ui| {
        ui.add(Label::new(if loss.was.is_empty() { "(blank)".into() } else { excerpt(&loss.was, 400) }).truncate());
        ui.add(Label::new(faint(now)).truncate());
    });
}
