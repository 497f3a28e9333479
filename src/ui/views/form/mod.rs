//! One record as a form built from the profile.
//!
//! It shares the grid's cursor and draft: the current field is always being edited, and the rest are drawn to match.
//! Guidance and buttons are in the panel below, since opening them in place would move the fields.

mod input;

use crate::base::text::thousands;
use crate::editor::features::Action;
use crate::editor::features::objects::offering;
use crate::editor::features::sheet::navigation;
use crate::editor::{Mark, Part, first_part, link_parts};
use crate::offers::Pending;
use crate::profile::{Field, Obligation, Syntax};
use crate::rules::Spec;
use crate::sheet::RowId;
use crate::ui::controls::widgets::{at_right, faint, offered, remark, strong, tool};
use crate::ui::input::keys_of;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use crate::view::Slot;
use egui::style::ScrollAnimation;
use egui::{Align, Frame, Label, Layout, Margin, Panel, Ui, vec2};
use input::Input;

const LABEL_WIDTH: f32 = 150.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let Some(index) = scene.work.index() else { return };
    let bar = Panel::top("record bar").frame(Frame::new().inner_margin(Margin::symmetric(14, 0))).exact_size(42.0);
    bar.show(ui, |ui| ui.horizontal_centered(|ui| heading(ui, scene, index)));

    let reveal = scene.take_reveal().is_some();
    egui::ScrollArea::vertical().id_salt("form").auto_shrink(false).animated(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(16, 12)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 10.0;
            for slot in navigation::field_slots(scene.work) {
                let rect = ui
                    .push_id(scene.work.column_id(scene.work.columns[slot]), |ui| {
                        ui.horizontal_top(|ui| field(ui, scene, index, slot))
                    })
                    .response
                    .rect;
                if reveal && navigation::is_current_field(scene.work, slot) {
                    ui.scroll_to_rect_animation(rect.expand2(vec2(0.0, 56.0)), None, ScrollAnimation::none());
                }
            }
        });
    });
}

fn heading(ui: &mut Ui, scene: &mut Scene, index: usize) {
    let (work, document) = (scene.work, scene.work.document());
    for (icon, action) in [(icons::CARET_LEFT, Action::PreviousRecord), (icons::CARET_RIGHT, Action::NextRecord)] {
        if tool(ui, icon, action.label(), false).clicked() {
            scene.run(action);
        }
    }
    ui.label(faint(format!("{} of {} · row {}", work.cursor().line.0 + 1, thousands(work.view.len()), index + 1)));

    at_right(ui, |ui| {
        for (label, action) in [("Add a record", Action::AddRecord), ("Next incomplete", Action::NextIncomplete)] {
            if ui.button(label).on_hover_text(keys_of(action, ui.ctx())).clicked() {
                scene.run(action);
            }
        }
        let title = strong(document.title_of(&document.sheet().rows()[index])).size(14.0);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(title).truncate()));
    });
}

fn field(ui: &mut Ui, scene: &mut Scene, index: usize, slot: Slot) {
    let (work, document) = (scene.work, scene.work.document());
    let (column, row) = (work.columns[slot], &document.sheet().rows()[index]);
    let bound = document.schema().bound(column);
    let (spec, current) = (document.schema().spec(bound, row), navigation::is_current_field(work, slot));
    let mark = bound.columns.iter().map(|column| work.mark(row.id, Some(*column))).max().unwrap_or(Mark::Fine);

    label(ui, &spec.field, current);
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 5.0;
        let is_typed_in = current && work.is_typing();
        let pending = offering::pending(scene.editor, index, column).filter(|_| !is_typed_in);
        boxes(ui, scene, Input { index, slot, column, current, mark, pending: pending.as_ref() }, spec);
        if let Some(Pending::Offer(offer)) = pending.filter(|_| !row.cell(column).trim().is_empty()) {
            ui.label(offered(ui, &format!("{} {}", offer.origin(), offer.text)));
        }
        faults(ui, scene, row.id, &bound.columns);
    });
}

fn label(ui: &mut Ui, field: &Field, is_current: bool) {
    let (palette, is_optional) = (Palette::of(ui), field.obligation == Obligation::Optional);
    ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 0.0), Layout::top_down(Align::Min), |ui| {
        ui.set_width(LABEL_WIDTH);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.add_space(if is_optional { 7.0 } else { 0.0 });
        ui.add(
            Label::new(strong(field.label()).color(if is_current { palette.accent } else { palette.ink })).truncate(),
        );
        if !is_optional {
            ui.label(faint(field.obligation.label()).small());
        }
    });
}

fn boxes(ui: &mut Ui, scene: &mut Scene, input: Input, spec: &Spec) {
    let (document, has_picker) = (scene.work.document(), spec.is_controlled());
    let cell = document.sheet().cell(input.index, input.column);
    match first_part(document, input.index, input.column) {
        Part::LinkText | Part::LinkAddress => {
            let (text, address) = link_parts(cell).unwrap_or_default();
            input.boxed(ui, scene, Part::LinkText, has_picker, |ui, scene| {
                input.text(ui, scene, Part::LinkText, &text, 1, "Text of the link");
            });
            input.boxed(ui, scene, Part::LinkAddress, false, |ui, scene| {
                input.text(ui, scene, Part::LinkAddress, &address, 1, "Address, beginning with https://");
            });
        }
        part @ Part::Value(_) => input.boxed(ui, scene, part, has_picker, |ui, scene| input.chips(ui, scene)),
        Part::Whole => {
            let rows = if spec.field.syntax == Syntax::Prose { 3 } else { 1 };
            input.boxed(ui, scene, Part::Whole, has_picker, |ui, scene| {
                input.text(ui, scene, Part::Whole, cell, rows, "")
            });
        }
    }
}

/// The errors and warnings. They stay whichever field is current, so that nothing moves.
fn faults(ui: &mut Ui, scene: &Scene, id: RowId, columns: &[usize]) {
    for finding in scene.work.findings(id) {
        let mark = scene.work.mark_of(id, finding);
        if mark > Mark::ToDo && finding.column.is_some_and(|column| columns.contains(&column)) {
            remark(ui, mark, &scene.work.document().checker().message(finding));
        }
    }
}
