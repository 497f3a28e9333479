//! What to check in a drafted profile, and each field beside the words that it came from.

use crate::base::text;
use crate::editor::Mark;
use crate::editor::features::profiles::editing::EditProfileCommand;
use crate::editor::features::profiles::{EditedProfile, ProfilePage};
use crate::profile::Field;
use crate::ui::controls::widgets::{caption, card, faint, remark, strong};
use crate::ui::scene::Scene;
use egui::{Label, Ui};

/// The part of the page's width that a field takes; the document's words have the rest.
const FIELD_SHARE: f32 = 0.34;

pub fn show(ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
    ui.label(strong("Review this draft before you save it"));
    ui.label(faint("The sheet is being checked against it now. Nothing is stored until you save."));
    for text in &draft.remarks {
        remark(ui, Mark::Warning, &text::excerpt(text, 400));
    }
    if draft.sources.is_empty() {
        return;
    }

    ui.add_space(8.0);
    caption(ui, "Each field, and what the document says");
    for source in &draft.sources {
        if let Some(position) = draft.profile.position(&source.field) {
            card(ui).show(ui, |ui| beside(ui, scene, &draft.profile.fields[position], &source.words));
        }
    }
}

fn beside(ui: &mut Ui, scene: &mut Scene, field: &Field, words: &[String]) {
    let width = ui.available_width();
    ui.set_width(width);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(width * FIELD_SHARE);
            if ui.link(strong(&field.name)).on_hover_text("Edit this field").clicked() {
                scene.run(EditProfileCommand::TurnTo(ProfilePage::Field(field.name.clone())));
            }
            ui.label(field.obligation.label());
            ui.label(faint(text::capitalise(&field.count_in_words())));
        });
        ui.vertical(|ui| {
            for line in words {
                ui.add(Label::new(line).wrap());
            }
        });
    });
}
