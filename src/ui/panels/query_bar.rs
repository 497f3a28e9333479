//! The strip above the records that names the filters and the sorting in force.

use crate::base::text::{excerpt, quoted};
use crate::editor::Workspace;
use crate::editor::features::{self, Action};
use crate::ui::controls::widgets::{at_right, faint, quiet};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use crate::view::{Facet, Sort};
use egui::{Align, Frame, Label, Layout, Margin, RichText, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (palette, asked) = (Palette::of(ui), &scene.work.view.query);
    if !asked.filters() && asked.sort.is_empty() {
        return;
    }
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
    let strip = Frame::new().fill(palette.tint(palette.accent, 0.1)).inner_margin(Margin::symmetric(10, 4));
    strip.show(ui, |ui| ui.horizontal(|ui| at_right(ui, |ui| query(ui, scene))));
    ui.spacing_mut().item_spacing.y = gap;
}

fn query(ui: &mut Ui, scene: &mut Scene) {
    for (label, action) in [("File order", Action::Unsort), ("Show all", Action::ClearFilters)] {
        if features::can(scene.editor, action)
            && quiet(ui, RichText::new(label).color(Palette::of(ui).accent)).clicked()
        {
            scene.run(action);
        }
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.label(faint(icons::FUNNEL));
        ui.add(Label::new(query_in_words(scene.work)).truncate());
    });
}

fn query_in_words(work: &Workspace) -> String {
    let query = &work.view.query;
    let name = |id| excerpt(work.column_of(id).map_or("", |column| &work.names[column]), 24);
    let filter = |facet: &Facet| match facet {
        Facet::Term(column, term) => format!("{}: {}", name(*column), excerpt(term, 28)),
        Facet::Blank(column) => format!("{} is blank", name(*column)),
        Facet::Faulty(column) => format!("{} has problems", name(*column)),
        Facet::Has(severity) => format!("has {}s", severity.name()),
    };
    let order = |sort: &Sort| format!("{}{}", name(sort.column), if sort.descending { ", descending" } else { "" });

    let mut parts = Vec::new();
    if query.filters() {
        let search = Some(query.search.trim()).filter(|words| !words.is_empty()).map(quoted);
        let filters: Vec<String> = search.into_iter().chain(query.facets.iter().map(filter)).collect();
        parts.push(format!("Filter: {}", filters.join(" · ")));
    }
    if !query.sort.is_empty() {
        parts.push(format!("Sorted by {}", query.sort.iter().map(order).collect::<Vec<_>>().join(", then ")));
    }
    parts.join(".  ")
}
