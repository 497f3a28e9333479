//! How complete each field is. Clicking a figure shows those records.

use crate::base::text::{count, excerpt, thousands};
use crate::editor::Memo;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::export::report::{Completeness, completeness};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{faint, quiet, strong};
use crate::ui::scene::Scene;
use crate::ui::style::theme::Palette;
use crate::view::Facet;
use egui::{Frame, Response, RichText, Sense, Ui, vec2};

#[derive(Default)]
pub struct Overview {
    fields: Memo<u64, Vec<Completeness>>,
}

impl Overview {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let document = scene.work.document();
        let (fields, tally) = (self.fields.get(document.revision(), || completeness(document)), document.tally());
        egui::ScrollArea::vertical().id_salt("overview").auto_shrink(false).show(ui, |ui| {
            Frame::new().inner_margin(18).show(ui, |ui| {
                ui.heading(format!(
                    "{} of {} have no errors",
                    thousands(tally.complete),
                    count(tally.records, "record")
                ));
                ui.label(faint("Click a bar or a figure to see the records that need work."));
                ui.add_space(8.0);
                let bar_width = (ui.available_width() - 520.0).clamp(60.0, 320.0);
                egui::Grid::new("fields").spacing(vec2(14.0, 3.0)).show(ui, |ui| {
                    for field in fields.iter() {
                        field_row(ui, scene, field, bar_width);
                        ui.end_row();
                    }
                });
            });
        });
    }
}

fn field_row(ui: &mut Ui, scene: &mut Scene, field: &Completeness, bar_width: f32) {
    let (palette, &Completeness { column, obligation, filled, faulty }) = (Palette::of(ui), field);
    let (name, records) = (&scene.work.names[column], scene.work.document().tally().records);
    let column = scene.work.column_id(column);
    let (blank, share) = (records - filled, filled as f32 / records.max(1) as f32);
    let figures = [
        (blank, "blank", palette.ink, Facet::Blank(column)),
        (faulty, "to check", palette.warning, Facet::Faulty(column)),
    ];

    ui.label(strong(excerpt(name, 24)));
    ui.label(faint(obligation.label()).small());
    if bar(ui, bar_width, share).spoken_as(egui::Role::Button, format!("{name}: {filled} filled in")).clicked() {
        let facet = figures.iter().find(|(number, ..)| *number > 0).map(|(.., facet)| facet.clone());
        scene.run(ViewCommand::Only { facet, column });
    }
    ui.label(format!("{:.0}%", (share * 100.0).floor()));

    for (number, words, colour, facet) in figures {
        let text = format!("{} {words}", thousands(number));
        if number == 0 {
            ui.label("");
        } else if quiet(ui, RichText::new(&text).color(colour)).accessible_name(format!("{name}: {text}")).clicked() {
            scene.run(ViewCommand::Only { facet: Some(facet), column });
        }
    }
}

fn bar(ui: &mut Ui, width: f32, share: f32) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 18.0), Sense::CLICK);
    let (palette, track) = (Palette::of(ui), rect.shrink2(vec2(0.0, 5.0)));
    ui.painter().rect_filled(track, 4.0, palette.line);
    ui.painter().rect_filled(track.with_max_x(track.left() + track.width() * share), 4.0, palette.accent);
    response
}
