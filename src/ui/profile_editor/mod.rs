//! Edits a profile beside the sheet, which is checked against each change at once.

mod controls;
mod field_page;
mod review_page;
mod settings_page;

use super::controls::widgets::{at_right, list_row, primary, quiet, remark, strong, tool};
use super::input::focus;
use super::scene::Scene;
use super::style::icons;
use super::style::theme::Palette;
use crate::base::text;
use crate::editor::Mark;
use crate::editor::features::profiles::editing::EditProfileCommand;
use crate::editor::features::profiles::{EditedProfile, ProfilePage};
use crate::profile::Obligation;
use egui::{CentralPanel, Context, Frame, Margin, Panel, ScrollArea, Ui};
use field_page::FieldPage;

#[derive(Default)]
pub struct ProfileEditor {
    /// The user is working here, so keys must not reach the sheet even while no box has them.
    pub has_keys: bool,
    field_page: FieldPage,
}

impl ProfileEditor {
    pub fn take_keys(&mut self, ctx: &Context) {
        self.has_keys = true;
        if !focus::is_on_a_control(ctx) {
            focus::release(ctx);
        }
    }

    pub fn select_name(&mut self, ctx: &Context) {
        self.take_keys(ctx);
        self.field_page = FieldPage { selects_name: true, ..FieldPage::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
        let is_pressed = ui.rect_contains_pointer(ui.max_rect()) && ui.input(|input| input.pointer.any_pressed());
        let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
        if is_pressed || focused.is_some_and(|control| ui.max_rect().contains(control.rect.center())) {
            self.take_keys(ui.ctx());
        }

        let margin = |x, y| Frame::new().inner_margin(Margin::symmetric(x, y));
        Panel::top("profile heading")
            .frame(margin(4, 0))
            .exact_size(34.0)
            .show(ui, |ui| ui.horizontal(|ui| heading(ui, scene, draft)));
        let frame = Frame::new().inner_margin(Margin { right: 8, top: 6, ..Margin::ZERO });
        Panel::left("profile fields")
            .frame(frame)
            .resizable(false)
            .exact_size(180.0)
            .show(ui, |ui| self.list(ui, scene, draft));
        if let Some(fault) = &draft.fault {
            let palette = Palette::of(ui);
            let panel = Panel::bottom("profile fault").frame(margin(10, 6).fill(palette.tint(palette.error, 0.1)));
            panel.resizable(false).show(ui, |ui| remark(ui, Mark::Error, &format!("Not applied yet. {fault}")));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let scroll = ScrollArea::vertical().id_salt(("profile page", draft.position())).auto_shrink(false);
            scroll.show(ui, |ui| margin(12, 8).show(ui, |ui| self.page(ui, scene, draft)));
        });
    }

    fn page(&mut self, ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
        let mut table = draft.table.clone();
        match draft.field() {
            Some(field) => {
                self.field_page.show(ui, &mut table, draft, field, &scene.work.document().schema().around.library)
            }
            None if draft.page == ProfilePage::Review => review_page::show(ui, scene, draft),
            None => settings_page::show(ui, &mut table, &draft.profile),
        }
        if table != draft.table {
            scene.run(EditProfileCommand::Set(table));
        }
    }

    fn list(&mut self, ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
        Panel::bottom("field tools").frame(Frame::new()).exact_size(32.0).show(ui, |ui| {
            ui.horizontal_centered(|ui| tools(ui, scene, draft));
        });

        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt("profile list").auto_shrink(false).show(ui, |ui| {
            let mut entry = |page: ProfilePage, label: &str, aside: &str| {
                let response = list_row(ui, None, label, aside, page == draft.page);
                if page == draft.page && self.field_page.selects_name {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    self.field_page = FieldPage::default();
                    scene.run(EditProfileCommand::TurnTo(page));
                }
            };
            if !draft.remarks.is_empty() {
                entry(ProfilePage::Review, "To review", &draft.remarks.len().to_string());
            }
            entry(ProfilePage::Settings, "The whole profile", icons::GEAR);
            for field in &draft.profile.fields {
                let star = if field.obligation == Obligation::Required { "*" } else { "" };
                entry(ProfilePage::Field(field.name.clone()), &field.name, star);
            }
        });
    }
}

fn heading(ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
    ui.label(strong(format!("Profile: {}", text::excerpt(draft.profile.title(), 30))).size(14.0));
    at_right(ui, |ui| {
        if primary(ui, "Save the profile", draft.is_modified()).clicked() {
            scene.run(EditProfileCommand::Save(None));
        }
        let close = ui.button("Close").accessible_name("Close the profile editor");
        focus::entry_point(&close);
        if close.clicked() {
            scene.run(EditProfileCommand::Close(None));
        }
    });
}

fn tools(ui: &mut Ui, scene: &mut Scene, draft: &EditedProfile) {
    ui.spacing_mut().item_spacing.x = 2.0;
    if quiet(ui, format!("{} Field", icons::PLUS)).accessible_name("Add a field").clicked() {
        scene.run(EditProfileCommand::AddField);
    }
    if draft.field().is_none() {
        return;
    }

    for (icon, label, step) in
        [(icons::ARROW_UP, "Move the field up", -1), (icons::ARROW_DOWN, "Move the field down", 1)]
    {
        if ui.add_enabled_ui(draft.place_after(step).is_some(), |ui| tool(ui, icon, label, false)).inner.clicked() {
            scene.run(EditProfileCommand::MoveField(step));
        }
    }
    if tool(ui, icons::TRASH, "Remove the field", false).clicked() {
        scene.run(EditProfileCommand::RemoveField);
    }
}
