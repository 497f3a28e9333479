//! Menus, the switch between views, search, and the count of findings.

use super::{entry_point, menu, menu_item};
use crate::document::Options;
use crate::ui::action::{Action, MENUS};
use crate::ui::theme::Palette;
use crate::ui::widgets::{self, Mark, at_right, faint};
use crate::ui::{App, icons};
use egui::{Id, Margin, TextEdit, Ui};

pub fn search_id() -> Id {
    Id::unique("search")
}

pub fn show(ui: &mut Ui, app: &mut App) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        for (title, groups) in MENUS {
            let (response, _) =
                egui::containers::menu::MenuButton::from_button(egui::Button::new(title).frame_when_inactive(false))
                    .ui(ui, |ui| {
                        menu(ui, groups, |ui, action| item(ui, app, action));
                    });
            if title == "File" {
                entry_point(&response);
            }
        }
        if app.workspace.is_none() {
            return;
        }
        ui.add_space(14.0);
        let views = [
            (icons::TABLE, Action::Grid),
            (icons::TEXTBOX, Action::Form),
            (icons::SQUARES_FOUR, Action::Gallery),
            (icons::CHART_BAR_HORIZONTAL, Action::Overview),
        ];
        for (icon, action) in views {
            let on = app.is_on(action) == Some(true);
            let response = match ui.ctx().content_rect().width() > 1250.0 {
                true => ui
                    .add(egui::Button::selectable(on, format!("{icon}  {}", action.label().replace("Record f", "F"))))
                    .accessible_name(action.label()),
                false => widgets::tool(ui, icon, action.label(), on),
            };
            if response.clicked() && !on {
                app.queue.act(action);
            }
        }
        at_right(ui, |ui| {
            counts(ui, app);
            ui.add_space(10.0);
            search(ui, app);
        });
    });
}

fn item(ui: &mut Ui, app: &mut App, action: Action) {
    let last = app.document().and_then(|document| match action {
        Action::Undo => document.undo_label(),
        Action::Redo => document.redo_label(),
        _ => None,
    });
    let label = last.map_or_else(|| action.label().to_owned(), |last| format!("{} {last}", action.label()));
    let (ticked, enabled) = (app.is_on(action), app.can(action));
    menu_item(ui, action, &label, ticked, enabled, &mut app.queue);
    if action == Action::OpenSample && !app.settings.recent.is_empty() {
        ui.menu_button("Open recent", |ui| {
            for path in app.settings.recent.iter().map(std::path::PathBuf::from) {
                if ui.button(crate::disk::file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
                    app.queue.push(|app| app.leaving(|app| app.open(path, Options::default())));
                }
            }
        });
    }
}

fn counts(ui: &mut Ui, app: &mut App) {
    let Some((tally, to_do)) = app.document().map(|document| document.tally_apart_from_to_do()) else { return };
    let mut counts = vec![(Mark::ToDo, to_do), (Mark::Warning, tally.warnings), (Mark::Error, tally.errors)];
    counts.retain(|(_, number)| *number > 0);
    for (mark, number) in if counts.is_empty() { vec![(Mark::Fine, 0)] } else { counts } {
        let words = match mark {
            Mark::Fine => "No problems".to_owned(),
            Mark::ToDo => format!("{number} to do"),
            _ => crate::text::count(number, mark.word()),
        };
        let shown = if ui.ctx().content_rect().width() > 1100.0 { words.clone() } else { number.to_string() };
        let response = widgets::quiet(ui, format!("     {shown}")).accessible_name(words);
        mark.paint(ui.painter(), response.rect.left_center() + egui::vec2(15.0, 0.0), Palette::of(ui));
        if response.clicked() {
            app.queue.act(Action::Problems);
        }
    }
}

fn search(ui: &mut Ui, app: &mut App) {
    let Some(work) = app.workspace.as_mut() else { return };
    let (schema, query) = (work.document.schema(), &mut work.view.query);
    let scope = query.search_column.map_or("every field", |column| &work.names[column]).to_owned();
    let button = egui::Button::selectable(query.search_column.is_some(), icons::FUNNEL);
    let (response, _) = egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
        egui::ScrollArea::vertical().max_height(420.0).min_scrolled_height(420.0).show(ui, |ui| {
            ui.selectable_value(&mut query.search_column, None, "Every field");
            let fields = (0..work.names.len()).filter(|column| schema.is_first(*column));
            fields.for_each(|column| {
                ui.selectable_value(&mut query.search_column, Some(column), &work.names[column]);
            });
        });
    });
    response.accessible_name("Which field to search").on_hover_text("Which field to search");
    let edit = TextEdit::singleline(&mut query.search)
        .id(search_id())
        .prefix(faint(icons::MAGNIFYING_GLASS))
        .hint_text(format!("Search {scope}"));
    let response = ui
        .add(edit.margin(Margin::symmetric(7, 4)).desired_width((ui.available_width() - 24.0).clamp(60.0, 200.0)))
        .accessible_name("Search");
    if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        query.search.clear();
    }
    if response.gained_focus() || response.changed() {
        work.commit();
    }
    // The view must be in step before the panels after this one are drawn.
    work.sync();
    if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        let is_found =
            |column: &usize| work.row().is_some_and(|row| work.view.query.finds(&work.document, row, *column));
        if let Some(slot) = work.columns.iter().position(is_found) {
            work.move_to(crate::ui::workspace::Spot { slot, ..work.cursor }, false);
        }
    }
}
