//! Menus, the switch between views, search, and the count of findings.

use crate::base::{paths, text};
use crate::editor::features::opening::{Destination, OpenCommand};
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::features::{self, Action};
use crate::editor::{Editor, Mark, Workspace};
use crate::ui::controls::menus::{self, MENUS};
use crate::ui::controls::speech;
use crate::ui::controls::widgets::{at_right, faint, quiet, tool};
use crate::ui::input::focus;
use crate::ui::scene::Commands;
use crate::ui::style::theme::Palette;
use crate::ui::style::{Painted, icons};
use egui::containers::menu::MenuButton;
use egui::{Button, Key, Margin, TextEdit, Ui};
use std::path::PathBuf;

/// In a narrower window the views have only icons, and then the counts only numbers.
const WIDTH_FOR_VIEW_NAMES: f32 = 1250.0;
const WIDTH_FOR_COUNT_WORDS: f32 = 1100.0;

pub fn show(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        menu_bar(ui, editor, commands);
        let Some(work) = editor.work() else { return };
        ui.add_space(14.0);
        views(ui, editor, commands);
        at_right(ui, |ui| {
            counts(ui, work, commands);
            ui.add_space(10.0);
            search_scope(ui, work, commands);
            search(ui, work, commands);
        });
    });
}

fn menu_bar(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    for (nth, (title, groups)) in MENUS.into_iter().enumerate() {
        let (button, _) = MenuButton::from_button(Button::new(title).frame_when_inactive(false)).ui(ui, |ui| {
            menus::menu(ui, groups, |ui, action| {
                menus::item(ui, editor, action, commands);
                if action == Action::OpenSample && !editor.settings().recent.is_empty() {
                    ui.menu_button("Open recent", |ui| recent(ui, editor, commands));
                }
            });
        });
        if nth == 0 {
            focus::entry_point(&button);
        }
    }
}

fn recent(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    for path in editor.settings().recent.iter().map(PathBuf::from) {
        if ui.button(paths::file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
            commands.push(OpenCommand::Leave(Destination::sheet(path)));
        }
    }
}

fn views(ui: &mut Ui, editor: &Editor, commands: &mut Commands) {
    let views = [
        (icons::TABLE, "Grid", Action::Grid),
        (icons::TEXTBOX, "Form", Action::Form),
        (icons::SQUARES_FOUR, "Contact sheet", Action::Gallery),
        (icons::CHART_BAR_HORIZONTAL, "Completeness", Action::Overview),
    ];
    for (icon, name, action) in views {
        let is_on = features::is_on(editor, action);
        let response = if ui.ctx().content_rect().width() > WIDTH_FOR_VIEW_NAMES {
            ui.add(Button::selectable(is_on, format!("{icon}  {name}"))).accessible_name(action.label())
        } else {
            tool(ui, icon, action.label(), is_on)
        };
        if response.clicked() && !is_on {
            commands.push(action);
        }
    }
}

fn counts(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    let (tally, to_do) = work.document().tally_apart_from_to_do();
    let mut counts = vec![(Mark::ToDo, to_do), (Mark::Warning, tally.warnings), (Mark::Error, tally.errors)];
    counts.retain(|(_, number)| *number > 0);
    if counts.is_empty() {
        counts.push((Mark::Fine, 0));
    }

    speech::announce(ui.ctx(), "counts", || {
        let worst_first: Vec<String> = counts.iter().rev().map(|(mark, number)| in_words(*mark, *number)).collect();
        format!("In the sheet: {}", worst_first.join(", "))
    });

    for (mark, number) in counts {
        let words = in_words(mark, number);
        let shown =
            if ui.ctx().content_rect().width() > WIDTH_FOR_COUNT_WORDS { words.clone() } else { number.to_string() };
        let response = quiet(ui, format!("     {shown}")).accessible_name(words);
        mark.paint(ui.painter(), response.rect.left_center() + egui::vec2(15.0, 0.0), Palette::of(ui));
        if response.clicked() {
            commands.push(Action::Problems);
        }
    }
}

fn in_words(mark: Mark, number: usize) -> String {
    match mark {
        Mark::Fine => "No problems".to_owned(),
        Mark::ToDo => format!("{number} to do"),
        Mark::Note | Mark::Warning | Mark::Error => text::count(number, mark.word()),
    }
}

fn search_scope(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    const NAME: &str = "Which field to search";
    let chosen = work.view.query.searched_column(work.document());
    let (button, _) = MenuButton::from_button(Button::selectable(chosen.is_some(), icons::FUNNEL)).ui(ui, |ui| {
        egui::ScrollArea::vertical().max_height(420.0).min_scrolled_height(420.0).show(ui, |ui| {
            let fields = (0..work.names.len()).filter(|column| work.document().schema().is_first(*column));
            for column in std::iter::once(None).chain(fields.map(Some)) {
                let name = column.map_or("Every field", |column| &work.names[column]);
                if ui.selectable_label(column == chosen, name).clicked() {
                    commands.push(ViewCommand::SearchIn(column.map(|column| work.column_id(column))));
                }
            }
        });
    });
    button.accessible_name(NAME).on_hover_text(NAME);
}

fn search(ui: &mut Ui, work: &Workspace, commands: &mut Commands) {
    let mut words = work.view.query.search.clone();
    let scope = work.view.query.searched_column(work.document()).map_or("every field", |column| &work.names[column]);
    let edit = TextEdit::singleline(&mut words)
        .id(focus::search())
        .prefix(faint(icons::MAGNIFYING_GLASS))
        .hint_text(format!("Search {scope}"))
        .margin(Margin::symmetric(7, 4))
        .desired_width((ui.available_width() - 24.0).clamp(60.0, 200.0));
    let response = ui.add(edit).accessible_name("Search");

    let is_left_by = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
    if is_left_by(Key::Escape) {
        commands.push(ViewCommand::Search(String::new()));
    } else if is_left_by(Key::Enter) {
        commands.push(SelectCommand::Match);
    } else if response.gained_focus() || response.changed() {
        commands.push(ViewCommand::Search(words));
    }
}
