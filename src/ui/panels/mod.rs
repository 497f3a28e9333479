//! The bars and panels around the grid.

pub mod banner;
pub mod browse;
pub mod field;
pub mod findings;
mod problems;
pub mod status_bar;
pub mod top_bar;

use super::action::Action;
use super::app::{Queue, Scene};
use super::icons;
use super::widgets::{self, at_right, tab};
use super::workspace::{Memo, Mode};
use crate::document::Document;
use crate::document::view::Query;
use crate::sheet::Row;
use egui::{Context, Id, Ui};

/// What the panels have worked out, each kept until the document or the query changes.
#[derive(Default)]
pub struct Memos {
    /// The revision that the facets were counted at, and when there was last any input.
    facets_wait: (u64, f64),
    pub completeness: Memo<u64, Vec<crate::export::report::Completeness>>,
    problems: Memo<u64, Vec<problems::Group>>,
    open_groups: foldhash::HashSet<problems::GroupKey>,
    facets: Memo<(u64, Query, Vec<usize>), browse::Counts>,
    /// The facet lists that show all of their terms.
    whole_facets: foldhash::HashSet<usize>,
    alike: Memo<(u64, u64, Vec<crate::rules::Finding>), Vec<usize>>,
}

pub fn title_of(document: &Document, row: &Row) -> String {
    let schema = document.schema();
    let texts = [schema.title, schema.id, Some(0)].map(|column| schema.text(row, column));
    crate::text::excerpt(texts.into_iter().find(|text| !text.is_empty()).unwrap_or("New record"), 200).into_owned()
}

pub fn menu_item(ui: &mut Ui, action: Action, label: &str, ticked: Option<bool>, enabled: bool, queue: &mut Queue) {
    let tick = if ticked == Some(true) { icons::CHECK } else { "" };
    let button = egui::Button::new(label).shortcut_text(format!("{tick}  {}", action.keys(ui.ctx())).trim().to_owned());
    if ui.add_enabled(enabled, button).accessible_name(label).clicked() {
        queue.act(action);
        ui.close();
    }
}

pub fn menu(ui: &mut Ui, groups: &[&[Action]], mut item: impl FnMut(&mut Ui, Action)) {
    ui.set_min_width(250.0);
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().button_padding.x) = (1.0, 8.0);
    egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 70.0).min_scrolled_height(600.0).show(
        ui,
        |ui| {
            for (nth, group) in groups.iter().enumerate() {
                if nth > 0 {
                    ui.separator();
                }
                group.iter().for_each(|action| item(ui, *action));
            }
        },
    );
}

pub fn context_menu(ui: &mut Ui, groups: &[&[Action]], scene: &mut Scene) {
    menu(ui, groups, |ui, action| menu_item(ui, action, action.label(), None, scene.work.can(action), scene.queue));
}

/// Marks a control as the place where F6 enters its panel.
pub fn entry_point(response: &egui::Response) {
    response.ctx.data_mut(|data| data.get_temp_mut_or_default::<Vec<Id>>(Id::unique("entry points")).push(response.id));
}

pub fn forget_entry_points(ctx: &Context) {
    ctx.data_mut(|data| data.remove::<Vec<Id>>(Id::unique("entry points")));
}

/// Moves the keyboard to the next panel, and after the last one back to the records.
pub fn focus_next(ctx: &Context) {
    let points: Vec<Id> = ctx.data(|data| data.get_temp(Id::unique("entry points"))).unwrap_or_default();
    ctx.memory_mut(|memory| {
        let here = points.iter().position(|point| memory.has_focus(*point));
        match points.get(here.map_or(0, |here| here + 1)) {
            Some(next) => memory.request_focus(*next),
            None => memory.stop_text_input(),
        }
    });
}

/// The panel under the grid.
pub fn details(ui: &mut Ui, scene: &mut Scene) {
    let (tally, _) = scene.work.document.tally_apart_from_to_do();
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let problems = format!("Problems ({})", crate::text::thousands(tally.errors + tally.warnings));
        for (label, shows_problems) in
            [("Field", false), (problems.as_str(), true)].into_iter().skip(usize::from(scene.work.mode != Mode::Grid))
        {
            let response = tab(ui, label, scene.work.shows_problems == shows_problems);
            if shows_problems {
                entry_point(&response);
            }
            if response.clicked() {
                scene.work.shows_problems = shows_problems;
            }
        }
        at_right(ui, |ui| {
            for (icon, action) in [(icons::ARROW_DOWN, Action::NextProblem), (icons::ARROW_UP, Action::PreviousProblem)]
            {
                if widgets::tool(ui, icon, &format!("{} ({})", action.label(), action.keys(ui.ctx())), false).clicked()
                {
                    scene.queue.act(action);
                }
            }
            if widgets::quiet(ui, format!("{}  {}", icons::MAGIC_WAND, Action::FixSafe.label()))
                .accessible_name("Fix everything safe")
                .clicked()
            {
                scene.queue.act(Action::FixSafe);
            }
        });
    });
    if scene.work.shows_problems { problems::show(ui, scene) } else { field::show(ui, scene) }
}

pub fn nothing_shown(ui: &mut Ui, scene: &mut Scene) {
    let (icon, heading, text, actions): (_, _, _, &[Action]) = match scene.work.view.query.filters() {
        true => (icons::MAGNIFYING_GLASS, "No record matches", "", &[Action::ClearFilters]),
        false => (
            icons::TABLE,
            "No records yet",
            "Drop pictures or PDFs here, and each gets a record with its file's details filled in.",
            &[Action::AddObjects, Action::AddRecord],
        ),
    };
    widgets::placeholder(ui, icon, heading, text, |ui| {
        actions.iter().filter(|action| ui.button(action.label()).clicked()).for_each(|action| scene.queue.act(*action))
    });
}
