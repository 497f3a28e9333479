//! Asks which side to keep, wherever a merge cannot keep both.

use super::parts::{Dialog, Reply, buttons};
use crate::base::text::excerpt;
use crate::editor::Editor;
use crate::editor::features::files::outside::ReloadCommand;
use crate::editor::storage::{Merging, Resolution};
use crate::merge::Conflict;
use crate::ui::controls::widgets::strong;
use egui::{Event, Key, RadioButton, TextWrapMode, Ui};

const CONFLICT_HEIGHT: f32 = 84.0;

pub struct Conflicts(pub Box<Resolution>);

/// What the two sides are called.
struct Wording {
    title: &'static str,
    text: &'static str,
    mine: &'static str,
    theirs: &'static str,
    all_theirs: &'static str,
}

const CHANGED_FILE: Wording = Wording {
    title: "The file has changed on disk",
    text: "Something else changed the file while you had unsaved work. Placard can merge the two, except here. \
        Choose which to keep.",
    mine: "Mine",
    theirs: "The file's",
    all_theirs: "All from the file",
};

const GIT_MERGE: Wording = Wording {
    title: "Finish the git merge",
    text: "Git left two versions of some rows in the file. Placard can merge them, except here. Choose which to keep.",
    mine: "Mine",
    theirs: "Theirs",
    all_theirs: "All theirs",
};

impl Conflicts {
    fn wording(&self) -> &'static Wording {
        match self.0.of {
            Merging::ChangedFile(_) => &CHANGED_FILE,
            Merging::MarkersOnDisk(_) | Merging::MarkersInSheet => &GIT_MERGE,
        }
    }
}

impl Dialog for Conflicts {
    fn title(&self) -> String {
        self.wording().title.into()
    }

    fn width(&self) -> f32 {
        760.0
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        let (wording, conflicts) = (self.wording(), &mut self.0.merge.conflicts);
        ui.label(wording.text);
        ui.horizontal(|ui| {
            for (label, keep_mine) in [("All mine", true), (wording.all_theirs, false)] {
                if ui.button(label).clicked() {
                    conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = keep_mine);
                }
            }
        });

        let scroll = egui::ScrollArea::vertical().max_height(340.0).auto_shrink([false, true]);
        scroll.show_rows(ui, CONFLICT_HEIGHT, conflicts.len(), |ui, rows| {
            for conflict in &mut conflicts[rows] {
                choose_side(ui, conflict, wording);
            }
        });
        let has_focus = ui.memory(|memory| memory.focused().is_some());
        // This can open in place of a save, so an Enter that was meant for a cell must not answer it.
        ui.input_mut(|input| {
            input.events.retain(|event| has_focus || !matches!(event, Event::Key { key: Key::Enter, .. }))
        });
        buttons(ui, "Merge", true).then(|| ReloadCommand::Resolve(self.0.clone()))
    }
}

fn choose_side(ui: &mut Ui, conflict: &mut Conflict, wording: &Wording) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.style_mut().wrap_mode = Some(TextWrapMode::Wrap);
    ui.label(strong(format!("{}, {}", excerpt(&conflict.record, 70), excerpt(&conflict.field, 40))));
    for (side, text, is_mine) in [(wording.mine, &conflict.mine, true), (wording.theirs, &conflict.theirs, false)] {
        let text = if text.is_empty() { "(blank)".into() } else { excerpt(text, 300) };
        if ui.add(RadioButton::new(conflict.keep_mine == is_mine, format!("{side}: {text}"))).clicked() {
            conflict.keep_mine = is_mine;
        }
    }
    ui.add_space(10.0);
}
