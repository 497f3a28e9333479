//! Which actions each menu has, and how a menu is drawn.

use super::speech::Spoken;
use crate::document::Direction;
use crate::editor::Editor;
use crate::editor::features;
use crate::editor::features::Action::{self, *};
use crate::ui::input::keys_of;
use crate::ui::scene::{Commands, Scene};
use crate::ui::style::icons;
use egui::Ui;

/// Each menu's groups of actions.
pub const MENUS: [(&str, &[&[Action]]); 7] = [
    (
        "File",
        &[
            &[NewCollection, NewSheet, Open, OpenFolder, OpenByPath, OpenSample],
            &[Save, SaveAs, Versions, FileForm],
            &[SeeChanges, Combine],
            &[Export, Report],
            &[Close, Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[Cut, Copy, Paste, Clear, FillDown, SelectAll],
            &[Pick, TakeOffer, InsertLink],
            &[Find, Replace, GoToRow, GoToField],
            &[Transform, Tidy, RenameTerm, AddOrRemoveTerm],
        ],
    ),
    (
        "Sheet",
        &[
            &[AddRecord, InsertAbove, Duplicate, DeleteRows, MoveUp, MoveDown, Group],
            &[AddColumn, RenameColumn, DeleteColumns, HideColumns, ShowColumns, Freeze, Unfreeze, FitColumns],
            &[SortUp, SortDown, Unsort, KeepOrder],
        ],
    ),
    (
        "View",
        &[
            &[Grid, Form, Gallery, Overview, FullView],
            &[ToggleBrowse, TogglePreview, ToggleDetails],
            &[Thumbnails, Wrap, ReadObjects],
            &[Larger, Smaller, NormalSize],
            &[ThemeSystem, ThemeLight, ThemeDark],
        ],
    ),
    (
        "Collection",
        &[
            &[NextProblem, PreviousProblem, NextIncomplete, Problems, FixSafe],
            &[AddObjects, AddFolder, AddUnused, RenameFile, Derive, CopyForSite, ChooseObjects],
            &[ReviewOffers, Proofread],
            &[Vocabularies, Reader],
        ],
    ),
    (
        "Profile",
        &[
            &[ChooseProfile, EditProfile, AddMissingColumns],
            &[ImportProfile, InferProfile, NewProfile],
            &[PublishProfile],
        ],
    ),
    ("Help", &[&[Palette, Shortcuts], &[Log, About]]),
];

pub const CELL_MENU: &[&[Action]] = &[
    &[Cut, Copy, Paste, Clear, FillDown],
    &[Pick, AddOrRemoveTerm, RenameTerm],
    &[AddRecord, InsertAbove, Duplicate, DeleteRows, MoveUp, MoveDown, Group],
];
pub const COLUMN_MENU: &[&[Action]] = &[
    &[SortUp, SortDown, ThenUp, ThenDown, Unsort],
    &[Facet, Transform, Tidy],
    &[AddColumn, RenameColumn, MoveLeft, MoveRight, DeleteColumns],
    &[FitColumns, Freeze, Unfreeze, HideColumns, ShowColumns],
];

pub fn menu(ui: &mut Ui, groups: &[&[Action]], mut item: impl FnMut(&mut Ui, Action)) {
    ui.set_min_width(250.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 8.0;
    let height = ui.ctx().content_rect().height() - 70.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(600.0).show(ui, |ui| {
        for (nth, group) in groups.iter().enumerate() {
            if nth > 0 {
                ui.separator();
            }
            for action in *group {
                item(ui, *action);
            }
        }
    });
}

pub fn item(ui: &mut Ui, editor: &Editor, action: Action, commands: &mut Commands) {
    let (label, tick) = (label_of(editor, action), if features::is_on(editor, action) { icons::CHECK } else { "" });
    let keys = keys_of(action, ui.ctx());
    let aside = format!("{tick}  {keys}");
    let button = egui::Button::new(&label).shortcut_text(aside.trim());
    let response = ui.add_enabled(features::can(editor, action), button).accessible_name(&label).spoken_with(|node| {
        node.set_description(keys);
        if !tick.is_empty() {
            node.set_toggled(true.into());
        }
    });
    if response.clicked() {
        commands.push(action);
        ui.close();
    }
}

/// Undo and Redo say what they would take back or do again.
fn label_of(editor: &Editor, action: Action) -> String {
    let direction = match action {
        Undo => Some(Direction::Undo),
        Redo => Some(Direction::Redo),
        _ => None,
    };
    match direction.and_then(|direction| editor.document()?.next(direction)) {
        Some(done) => format!("{} {}", action.label(), done.label),
        None => action.label().to_owned(),
    }
}

pub fn context_menu(ui: &mut Ui, groups: &[&[Action]], scene: &mut Scene) {
    menu(ui, groups, |ui, action| item(ui, scene.editor, action, scene.commands));
}
