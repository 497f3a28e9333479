//! How complete each field is. Clicking a figure shows those records.

use super::app::Scene;
use super::theme::Palette;
use super::widgets::{self, faint, strong};
use super::workspace::Mode;
use crate::document::Place;
use crate::document::view::{Facet, Query};
use crate::export::report::{Completeness, completeness};
use crate::text::{count, thousands};
use crate::ui::widgets::Spoken;
use egui::{Frame, Sense, Ui, vec2};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (palette, work) = (Palette::of(ui), &mut *scene.work);
    let fields = work.memos.completeness.get(work.document.revision(), || completeness(&work.document));
    let tally = work.document.tally();
    egui::ScrollArea::vertical().id_salt("overview").auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(18).show(ui, |ui| {
            ui.heading(format!("{} of {} have no errors", thousands(tally.complete), count(tally.records, "record")));
            ui.label(faint("Click a bar or a figure to see the records that need work."));
            ui.add_space(8.0);
            let bar_width = (ui.available_width() - 520.0).clamp(60.0, 320.0);
            egui::Grid::new("fields").spacing(vec2(14.0, 3.0)).show(ui, |ui| {
                for &Completeness { column, obligation, filled, faulty } in fields.iter() {
                    let (name, blank, mut facet) = (&work.names[column], tally.records - filled, None);
                    ui.label(strong(crate::text::excerpt(name, 24)));
                    ui.label(faint(obligation.label()).small());
                    let (rect, bar) = ui.allocate_exact_size(vec2(bar_width, 18.0), Sense::CLICK);
                    let (track, share) = (rect.shrink2(vec2(0.0, 5.0)), filled as f32 / tally.records.max(1) as f32);
                    ui.painter().rect_filled(track, 4.0, palette.line);
                    ui.painter().rect_filled(
                        track.with_max_x(track.left() + track.width() * share),
                        4.0,
                        palette.accent,
                    );
                    if bar.spoken_as(egui::Role::Button, format!("{name}: {filled} filled in")).clicked() {
                        facet = Some(
                            (blank > 0)
                                .then_some(Facet::Blank(column))
                                .or((faulty > 0).then_some(Facet::Faulty(column))),
                        );
                    }
                    ui.label(format!("{:.0}%", (share * 100.0).floor()));
                    for (number, words, colour, wanted) in [
                        (blank, "blank", palette.ink, Facet::Blank(column)),
                        (faulty, "to check", palette.warning, Facet::Faulty(column)),
                    ] {
                        let text = format!("{} {words}", thousands(number));
                        if number == 0 {
                            ui.label("");
                        } else if widgets::quiet(ui, egui::RichText::new(&text).color(colour))
                            .accessible_name(format!("{name}: {text}"))
                            .clicked()
                        {
                            facet = Some(Some(wanted));
                        }
                    }
                    if let Some(facet) = facet {
                        scene.queue.edit(move |work| {
                            work.view.query = Query { facets: facet.into_iter().collect(), ..Query::default() };
                            work.show_as(Mode::Grid);
                            work.go_to(Place { row: None, column: Some(column) });
                        });
                    }
                    ui.end_row();
                }
            });
        });
    });
}
