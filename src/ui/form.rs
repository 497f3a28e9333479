//! One record as a form built from the profile.
//!
//! It shares the grid's cursor and draft: the current field is always being edited, and the rest are drawn to match.

use super::action::Action;
use super::app::Scene;
use super::draft::{self, Part};
use super::theme::{self, Palette};
use super::widgets::{self, Mark, at_right, faint, strong};
use super::workspace::{Spot, Workspace};
use super::{editor, icons, panels, speller};
use crate::profile::{Obligation, Syntax};
use crate::ui::widgets::Spoken;
use egui::{Align, Frame, Margin, Panel, Rect, Sense, Stroke, Ui, vec2};

const LABEL_WIDTH: f32 = 150.0;

/// The slot of each field's first shown column. Repeated columns are one field.
fn field_slots(work: &Workspace) -> Vec<usize> {
    let is_first = |slot: &usize| {
        work.document.schema().bound(work.columns[*slot]).columns.iter().find(|column| work.columns.contains(column))
            == Some(&work.columns[*slot])
    };
    (0..work.columns.len()).filter(is_first).collect()
}

fn is_current(work: &Workspace, slot: usize) -> bool {
    work.document.schema().bound(work.columns[slot]).columns.contains(&work.column())
}

/// Goes to the next field or the one before.
pub fn step(work: &mut Workspace, forward: bool) {
    work.commit();
    let slots = field_slots(work);
    let here = slots.iter().position(|slot| is_current(work, *slot)).unwrap_or(0);
    let slot = slots[if forward { (here + 1).min(slots.len() - 1) } else { here.saturating_sub(1) }];
    work.move_to(Spot { slot, ..work.cursor }, false);
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let Some(index) = scene.work.index() else { return };
    let frame = Frame::new().inner_margin(Margin::symmetric(14, 0));
    Panel::top("record bar")
        .frame(frame)
        .exact_size(42.0)
        .show(ui, |ui| ui.horizontal_centered(|ui| heading(ui, scene, index)));
    let reveal = scene.work.reveal.take().is_some();
    egui::ScrollArea::vertical().id_salt("form").auto_shrink(false).animated(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(16, 12)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 10.0;
            for slot in field_slots(scene.work) {
                let rect = ui.push_id(slot, |ui| ui.horizontal_top(|ui| field(ui, scene, index, slot))).response.rect;
                if reveal && is_current(scene.work, slot) {
                    ui.scroll_to_rect_animation(
                        rect.expand2(vec2(0.0, 56.0)),
                        None,
                        egui::style::ScrollAnimation::none(),
                    );
                }
            }
        });
    });
}

fn heading(ui: &mut Ui, scene: &mut Scene, index: usize) {
    let mut button = |ui: &mut Ui, icon, action: Action| {
        if widgets::tool(ui, icon, action.label(), false).clicked() {
            scene.queue.act(action);
        }
    };
    button(ui, icons::CARET_LEFT, Action::PreviousRecord);
    button(ui, icons::CARET_RIGHT, Action::NextRecord);
    let work = &*scene.work;
    ui.label(faint(format!(
        "{} of {} · row {}",
        work.cursor.line + 1,
        crate::text::thousands(work.view.len()),
        index + 1
    )));
    at_right(ui, |ui| {
        for (label, action) in [("Add a record", Action::AddRecord), ("Next incomplete", Action::NextIncomplete)] {
            if ui.button(label).on_hover_text(action.keys(ui.ctx())).clicked() {
                scene.queue.act(action);
            }
        }
        let title = panels::title_of(&work.document, &work.document.sheet().rows()[index]);
        ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(strong(title).size(14.0)).truncate())
        });
    });
}

fn field(ui: &mut Ui, scene: &mut Scene, index: usize, slot: usize) {
    let (palette, work) = (Palette::of(ui), &*scene.work);
    let (column, row, schema) = (work.columns[slot], &work.document.sheet().rows()[index], work.document.schema());
    let (bound, current) = (schema.bound(column), is_current(work, slot));
    let spec = schema.spec(bound, row);
    let (field, columns, is_controlled) = (spec.field.clone(), bound.columns.clone(), spec.is_controlled());
    let mark = columns.iter().map(|column| work.mark(row.id, Some(*column))).max().unwrap_or(Mark::Fine);
    let part = draft::first_part(&work.document, index, column);
    ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 0.0), egui::Layout::top_down(Align::Min), |ui| {
        ui.set_width(LABEL_WIDTH);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.add_space(if field.obligation == Obligation::Optional { 7.0 } else { 0.0 });
        ui.add(
            egui::Label::new(strong(field.label()).color(if current { palette.accent } else { palette.ink }))
                .truncate(),
        );
        if field.obligation != Obligation::Optional {
            ui.label(faint(field.obligation.label()).small());
        }
    });
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 5.0;
        let input = Input { index, slot, column, current, mark };
        match part {
            Part::LinkText | Part::LinkAddress => {
                let (text, address) =
                    draft::link_parts(scene.work.document.sheet().cell(index, column)).unwrap_or_default();
                input.boxed(ui, scene, Part::LinkText, is_controlled, |ui, scene| {
                    input.text(ui, scene, Part::LinkText, &text, 1, "Text of the link")
                });
                input.boxed(ui, scene, Part::LinkAddress, false, |ui, scene| {
                    input.text(ui, scene, Part::LinkAddress, &address, 1, "Address, beginning with https://")
                });
            }
            Part::Value(_) => input.boxed(ui, scene, part, is_controlled, |ui, scene| input.chips(ui, scene)),
            Part::Whole => {
                let (text, rows) = (
                    scene.work.document.sheet().cell(index, column).to_owned(),
                    if field.syntax == Syntax::Prose { 3 } else { 1 },
                );
                input.boxed(ui, scene, part, is_controlled, |ui, scene| input.text(ui, scene, part, &text, rows, ""));
            }
        }
        if current {
            panels::findings::show_for(ui, scene, &columns);
            panels::field::guidance(ui, &field);
            if field.syntax == Syntax::Prose
                && widgets::quiet(ui, faint(format!("{}  Insert a link", icons::LINK))).clicked()
            {
                scene.queue.act(Action::InsertLink);
            }
        } else {
            let id = scene.work.document.sheet().rows()[index].id;
            let findings =
                scene.work.findings(id).iter().filter(|finding| finding.column.is_some_and(|at| columns.contains(&at)));
            let findings = findings
                .map(|finding| (scene.work.mark_of(id, finding), finding))
                .filter(|(mark, _)| *mark > Mark::ToDo);
            findings
                .for_each(|(mark, finding)| widgets::remark(ui, mark, &scene.work.document.checker().message(finding)));
        }
    });
}

#[derive(Clone, Copy)]
struct Input {
    index: usize,
    slot: usize,
    column: usize,
    current: bool,
    mark: Mark,
}

impl Input {
    fn is_editing(self, scene: &Scene, part: Part) -> bool {
        self.current && scene.work.draft.as_ref().is_some_and(|draft| draft.part == part)
    }

    fn begin(self, scene: &mut Scene, part: Option<Part>) {
        scene.queue.push(move |app| {
            app.ctx().memory_mut(|memory| memory.stop_text_input());
            let Some(work) = app.workspace.as_mut() else { return };
            work.move_to(Spot { slot: self.slot, ..work.cursor }, false);
            part.into_iter().for_each(|part| work.begin(part, None));
        });
    }

    /// The outline of an input. Clicking anywhere in it begins on `part`.
    fn boxed(
        self,
        ui: &mut Ui,
        scene: &mut Scene,
        part: Part,
        has_picker: bool,
        content: impl FnOnce(&mut Ui, &mut Scene),
    ) {
        let palette = Palette::of(ui);
        let active = self.is_editing(scene, part) || self.current && matches!(part, Part::Value(_));
        let colour = if self.mark > Mark::ToDo {
            self.mark.colour(palette)
        } else if active {
            palette.accent
        } else {
            palette.border
        };
        let margin = Margin { left: 8, right: 30, top: 6, bottom: 6 };
        let shown = ui.scope_builder(egui::UiBuilder::new().sense(Sense::CLICK), |ui| {
            Frame::new().corner_radius(6).inner_margin(margin).show(ui, |ui| {
                ui.set_width(ui.available_width());
                content(ui, scene);
            })
        });
        let (rect, response) = (shown.response.rect, shown.response.on_hover_cursor(egui::CursorIcon::Text));
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Group, true, scene.work.spoken(self.index, self.column))
        });
        ui.painter().rect_stroke(
            rect,
            6.0,
            Stroke::new(if active { 2.0 } else { 1.0 }, colour),
            egui::StrokeKind::Inside,
        );
        if response.clicked() && !self.is_editing(scene, part) {
            self.begin(scene, Some(part).filter(|part| *part == Part::LinkAddress));
        }
        let corner = Rect::from_center_size(rect.right_top() + vec2(-16.0, 14.0), vec2(24.0, 24.0));
        if has_picker {
            let picker = &mut ui.new_child(egui::UiBuilder::new().max_rect(corner));
            if widgets::tool(picker, icons::CARET_DOWN, &format!("Pick {}", scene.work.names[self.column]), false)
                .clicked()
            {
                self.begin(scene, None);
                scene.queue.act(Action::Pick);
            }
        } else if self.mark == Mark::ToDo {
            self.mark.paint(ui.painter(), corner.center(), palette);
        }
        if active {
            editor::offers(ui, scene, rect);
        }
    }

    fn text(self, ui: &mut Ui, scene: &mut Scene, part: Part, text: &str, rows: usize, hint: &str) {
        if self.is_editing(scene, part) {
            editor::show(ui, scene, rows, hint);
            return;
        }
        let text = &text[..text.floor_char_boundary(4000)];
        let misspelt = scene.speller.misspelt(&scene.work.document, self.column, text);
        let top = ui.cursor().top();
        if text.is_empty() {
            ui.label(faint(hint))
        } else {
            ui.label(speller::underlined(ui, text, &misspelt, ui.available_width()))
        };
        ui.expand_to_include_y(top + rows as f32 * ui.text_style_height(&egui::TextStyle::Body));
    }

    fn chips(self, ui: &mut Ui, scene: &mut Scene) {
        let (palette, values) = (Palette::of(ui), scene.work.document.values(self.index, self.column));
        let id = scene.work.document.sheet().rows()[self.index].id;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
            for position in 0..=values.len() {
                if self.is_editing(scene, Part::Value(position)) {
                    let width = if ui.available_size_before_wrap().x < 150.0 {
                        ui.available_width()
                    } else {
                        ui.available_size_before_wrap().x
                    };
                    let hint = if values.is_empty() || position < values.len() { "" } else { "Add another" };
                    ui.allocate_ui_with_layout(
                        vec2(if position < values.len() { width.min(240.0) } else { width }, 18.0),
                        egui::Layout::top_down(Align::Min),
                        |ui| editor::show(ui, scene, 1, hint),
                    );
                } else if let Some(value) = values.get(position) {
                    let findings =
                        scene.work.findings(id).iter().filter(|finding| {
                            finding.part == *value && finding.severity > crate::profile::Severity::Note
                        });
                    let colour = findings
                        .map(|finding| Mark::from(finding.severity))
                        .max()
                        .map_or(palette.accent, |mark| mark.colour(palette));
                    self.chip(ui, scene, &values, position, palette.tint(colour, 0.15));
                } else if values.is_empty() {
                    ui.label("");
                }
            }
        });
    }

    fn chip(self, ui: &mut Ui, scene: &mut Scene, values: &[String], position: usize, fill: egui::Color32) {
        let (palette, value) = (Palette::of(ui), &values[position]);
        let galley = widgets::fitted(
            ui,
            if value.is_empty() { "(none)" } else { value },
            theme::text(12.5),
            palette.ink,
            ui.available_width() - 40.0,
            1,
        );
        // A gap among roles is there for its name, and goes only when that does.
        let stays = value.is_empty() && scene.work.document.schema().bound(self.column).dependants.is_empty();
        let (rect, response) =
            ui.allocate_exact_size(vec2(galley.size().x + if stays { 18.0 } else { 30.0 }, 20.0), Sense::CLICK);
        ui.painter().rect_filled(rect, 10.0, fill);
        ui.painter().galley(rect.left_center() + vec2(9.0, -galley.size().y / 2.0), galley, palette.ink);

        let response = response.spoken_as(egui::Role::Button, format!("Edit {value}"));
        if response.clicked() {
            self.begin(scene, Some(Part::Value(position)));
        }
        if !stays {
            self.cross(ui, scene, &response, value, position);
        }
    }

    /// The end of a chip, which removes its value.
    fn cross(self, ui: &mut Ui, scene: &mut Scene, chip: &egui::Response, value: &str, position: usize) {
        let (palette, cross) = (Palette::of(ui), chip.rect.with_min_x(chip.rect.right() - 20.0));
        let remove = ui
            .interact(cross, chip.id.with("remove"), Sense::CLICK)
            .spoken_as(egui::Role::Button, format!("Remove {value}"));
        ui.painter().text(
            cross.center() - vec2(1.0, 0.0),
            egui::Align2::CENTER_CENTER,
            icons::X,
            theme::text(11.0),
            if remove.hovered() { palette.error } else { palette.faint },
        );
        if remove.clicked() {
            let value = value.to_owned();
            scene.queue.edit(move |work| {
                work.change(|work| {
                    let values = work.document.values(self.index, self.column);
                    let at = Some(position)
                        .filter(|at| values.get(*at) == Some(&value))
                        .or_else(|| values.iter().position(|other| *other == value));
                    at.map(|at| work.document.replace_value(self.index, self.column, at, Vec::new()))
                        .unwrap_or_default()
                });
                // What is typed next fills the gap that a role leaves.
                if work.document.values(self.index, self.column).get(position).is_some_and(String::is_empty) {
                    work.move_to(Spot { slot: self.slot, ..work.cursor }, false);
                    work.begin(Part::Value(position), None);
                }
            });
        }
    }
}
