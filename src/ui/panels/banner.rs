//! Strips above the records: news about the file, and the filters and sorting in force.

use crate::document::view::Facet;
use crate::ui::action::Action;
use crate::ui::app::Scene;
use crate::ui::icons;
use crate::ui::theme::Palette;
use crate::ui::widgets::{self, Mark, at_right, faint, quiet};
use egui::{Frame, Margin, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (palette, work) = (Palette::of(ui), &mut *scene.work);
    let strip = |colour| Frame::new().fill(palette.tint(colour, 0.1)).inner_margin(Margin::symmetric(10, 4));
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
    let journal = work
        .document
        .journal_fault()
        .map(|fault| format!("{fault} Save often: unsaved work cannot be recovered after a crash."));
    if !work.remarks.is_empty() || journal.is_some() {
        strip(palette.warning).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(ui.available_width() - 34.0);
                    ui.spacing_mut().item_spacing.y = 3.0;
                    ui.add_space(4.0);
                    work.remarks.iter().chain(&journal).for_each(|remark| widgets::remark(ui, Mark::Warning, remark));
                });
                if journal.is_none() && widgets::tool(ui, icons::X, "Dismiss", false).clicked() {
                    work.remarks.clear();
                }
            });
        });
    }
    let query = &work.view.query;
    if query.filters() || !query.sort.is_empty() {
        let name = |column: &usize| crate::text::excerpt(&work.names[*column], 24);
        let describe = |facet: &Facet| match facet {
            Facet::Term(column, term) => format!("{}: {}", name(column), crate::text::excerpt(term, 28)),
            Facet::Blank(column) => format!("{} is blank", name(column)),
            Facet::Faulty(column) => format!("{} has problems", name(column)),
            Facet::Has(severity) => format!("has {}s", severity.name()),
        };
        let search = (!query.search.trim().is_empty()).then(|| crate::text::quoted(query.search.trim()));
        let filters: Vec<String> = search.into_iter().chain(query.facets.iter().map(describe)).collect();
        let order: Vec<String> = query
            .sort
            .iter()
            .map(|sort| {
                format!("{} {}", name(&sort.column), if sort.descending { icons::ARROW_DOWN } else { icons::ARROW_UP })
            })
            .collect();
        strip(palette.accent).show(ui, |ui| {
            ui.horizontal(|ui| {
                at_right(ui, |ui| {
                    for (label, action) in [("File order", Action::Unsort), ("Show all", Action::ClearFilters)]
                        .into_iter()
                        .filter(|(_, action)| work.can(*action))
                    {
                        if quiet(ui, egui::RichText::new(label).color(palette.accent)).clicked() {
                            scene.queue.act(action);
                        }
                    }
                    let parts = [
                        (!filters.is_empty()).then(|| format!("Filter: {}", filters.join(" · "))),
                        (!order.is_empty()).then(|| format!("Sorted by {}", order.join(", then "))),
                    ];
                    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                        ui.label(faint(icons::FUNNEL));
                        ui.add(
                            egui::Label::new(parts.into_iter().flatten().collect::<Vec<_>>().join(".  ")).truncate(),
                        );
                    });
                });
            });
        });
    }
    ui.spacing_mut().item_spacing.y = gap;
}
