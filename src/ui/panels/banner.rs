//! Strips above the records: news about the file, and the filters and sorting in force.

use crate::base::text::{excerpt, quoted};
use crate::editor::{Action, Mark, News, Viewing, Workspace};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{at_right, faint, quiet, remark, tool};
use crate::ui::scene::Scene;
use crate::ui::style::theme::Palette;
use crate::ui::style::{Painted, icons};
use crate::view::{Facet, Sort};
use egui::accesskit::Live;
use egui::{Align, Button, Frame, Label, Layout, Margin, RichText, TextWrapMode, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (palette, work) = (Palette::of(ui), scene.work);
    let strip = |colour| Frame::new().fill(palette.tint(colour, 0.1)).inner_margin(Margin::symmetric(10, 4));
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);

    if let Some(fault) = work.journal_fault() {
        let text = format!("{fault} Until that is mended, unsaved work would be lost in a crash, so save often.");
        strip(palette.error).inner_margin(Margin::symmetric(10, 8)).show(ui, |ui| {
            ui.set_width(ui.available_width());
            remark(ui, Mark::Error, &text);
        });
    }
    if !work.news.is_empty() {
        strip(palette.warning).show(ui, |ui| ui.horizontal_top(|ui| all_news(ui, scene)));
    }
    if work.view.query.filters() || !work.view.query.sort.is_empty() {
        strip(palette.accent).show(ui, |ui| ui.horizontal(|ui| at_right(ui, |ui| query(ui, scene))));
    }
    ui.spacing_mut().item_spacing.y = gap;
}

fn all_news(ui: &mut Ui, scene: &mut Scene) {
    ui.vertical(|ui| {
        ui.set_width(ui.available_width() - 34.0);
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.add_space(4.0);
        for news in &scene.work.news {
            ui.horizontal_top(|ui| one_piece(ui, scene, news));
        }
    });
    if tool(ui, icons::X, "Dismiss", false).clicked() {
        scene.run(Viewing::DismissNews);
    }
}

fn one_piece(ui: &mut Ui, scene: &mut Scene, news: &News) {
    ui.spacing_mut().item_spacing.x = 6.0;
    Mark::Warning.show(ui);
    ui.vertical(|ui| {
        ui.add(Label::new(news.text()).wrap()).spoken_with(|node| node.set_live(Live::Polite));
        let choices = news.choices();
        if choices.is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            for choice in choices {
                let label = RichText::new(choice.label).color(Palette::of(ui).accent);
                if ui.add(Button::new(label).wrap_mode(TextWrapMode::Extend)).clicked() {
                    scene.run(choice.command);
                }
            }
        });
    });
}

fn query(ui: &mut Ui, scene: &mut Scene) {
    for (label, action) in [("File order", Action::Unsort), ("Show all", Action::ClearFilters)] {
        if scene.work.can(action) && quiet(ui, RichText::new(label).color(Palette::of(ui).accent)).clicked() {
            scene.run(action);
        }
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.label(faint(icons::FUNNEL));
        ui.add(Label::new(query_in_words(scene.work)).truncate());
    });
}

fn query_in_words(work: &Workspace) -> String {
    let (query, name) = (&work.view.query, |column: usize| excerpt(&work.names[column], 24));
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
