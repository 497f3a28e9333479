//! The box that one field of the form is typed in: plain text, the parts of a link, or a chip for each value.

use crate::base::text;
use crate::editor::features::objects::offering::OfferCommand;
use crate::editor::features::sheet::cells::CellCommand;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::features::sheet::typing::TypingCommand;
use crate::editor::features::{Action, spelling};
use crate::editor::{GridPosition, Mark, Part};
use crate::edits::values;
use crate::offers::Pending;
use crate::ui::controls::cell_editor;
use crate::ui::controls::speech::{self, Spoken};
use crate::ui::controls::widgets::{self, faint, underlined};
use crate::ui::input::{focus, keys_of};
use crate::ui::scene::Scene;
use crate::ui::style::theme::{self, Palette};
use crate::ui::style::{Painted, icons};
use crate::ui::views::as_shown;
use crate::view::Slot;
use egui::{Align, Frame, Margin, Rect, Sense, Stroke, Ui, vec2};

const MOST_OFFERED_LINES: usize = 6;
/// With less room than this beside the chips, the next value is typed on a line of its own.
const ROOM_TO_TYPE: f32 = 110.0;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub index: usize,
    pub slot: Slot,
    pub column: usize,
    /// The cursor is in this field.
    pub current: bool,
    pub mark: Mark,
    pub pending: Option<&'a Pending>,
}

impl Input<'_> {
    fn is_editing(self, scene: &Scene, part: Part) -> bool {
        self.current && scene.work.draft.as_ref().is_some_and(|draft| draft.part == part)
    }

    fn begin(self, ui: &Ui, scene: &mut Scene, part: Option<Part>) {
        focus::release(ui.ctx());
        scene.select(SelectCommand::Cell, GridPosition { slot: self.slot, ..scene.work.cursor() });
        if let Some(part) = part {
            scene.run(TypingCommand::Begin(part));
        }
    }

    /// The outline of an input. Clicking anywhere in it begins on `part`.
    pub fn boxed(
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
        let margin = Margin { left: 8, right: if has_picker { 54 } else { 30 }, top: 6, bottom: 6 };
        let shown = ui.scope_builder(egui::UiBuilder::new().sense(Sense::CLICK), |ui| {
            Frame::new().corner_radius(6).inner_margin(margin).show(ui, |ui| {
                ui.set_width(ui.available_width());
                self.ghost(ui, scene, part);
                content(ui, scene);
            })
        });
        let (rect, response) = (shown.response.rect, shown.response.on_hover_cursor(egui::CursorIcon::Text));
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Group, true, speech::of_cell(scene.work, self.index, self.column))
        });
        if self.pending.is_some() && !active {
            let Rect { min, max } = rect.shrink(0.5);
            let corners = [min, egui::pos2(max.x, min.y), max, egui::pos2(min.x, max.y), min];
            ui.painter().extend(egui::Shape::dashed_line(&corners, Stroke::new(1.0, palette.offered()), 4.0, 3.0));
        } else {
            let outline = Stroke::new(if active { 2.0 } else { 1.0 }, colour);
            ui.painter().rect_stroke(rect, 6.0, outline, egui::StrokeKind::Inside);
        }
        if response.clicked() && !self.is_editing(scene, part) {
            self.begin(ui, scene, Some(part).filter(|part| *part == Part::LinkAddress));
        }
        let corner = Rect::from_center_size(rect.right_top() + vec2(-16.0, 14.0), vec2(24.0, 24.0));
        if has_picker {
            let picker = &mut ui.new_child(egui::UiBuilder::new().max_rect(corner));
            if widgets::tool(picker, icons::CARET_DOWN, &format!("Pick {}", scene.work.names[self.column]), false)
                .clicked()
            {
                self.begin(ui, scene, None);
                scene.run(Action::Pick);
            }
        }
        let beside = corner.translate(vec2(if has_picker { -24.0 } else { 0.0 }, 0.0));
        if self.mark == Mark::ToDo && self.pending.is_none() {
            self.mark.paint(ui.painter(), beside.center(), palette);
            let name = format!("{} is still to do", scene.work.names[self.column]);
            ui.interact(beside, response.id.with("to do"), Sense::hover()).spoken_as(egui::Role::Image, name);
        }
        self.take_button(ui, scene, beside);
        if active {
            cell_editor::completions(ui, scene, rect);
        }
    }

    /// The offer, drawn where the field's text would be.
    fn ghost(self, ui: &mut Ui, scene: &Scene, part: Part) {
        let Some(Pending::Offer(offer)) = self.pending else { return };
        if scene.work.document().sheet().cell(self.index, self.column).trim().is_empty() && part != Part::LinkAddress {
            let galley = widgets::fitted_offer(ui, &offer.text, ui.available_width() - 4.0, MOST_OFFERED_LINES);
            let corner = ui.cursor().min + vec2(3.0, if matches!(part, Part::Value(_)) { 2.0 } else { 0.0 });
            ui.set_min_height(galley.size().y);
            ui.painter().galley(corner, galley, Palette::of(ui).ink);
        }
    }

    fn take_button(self, ui: &mut Ui, scene: &mut Scene, rect: Rect) {
        let verb = match self.pending {
            Some(Pending::Offer(offer)) => format!("Take {}", text::quoted(&offer.text)),
            Some(Pending::Doubt) => "Keep the unconfirmed value".to_owned(),
            None => return,
        };
        let name = format!("{verb} for {} ({})", scene.work.names[self.column], keys_of(Action::TakeOffer, ui.ctx()));
        if widgets::tool(&mut ui.new_child(egui::UiBuilder::new().max_rect(rect)), icons::CHECK, &name, false).clicked()
        {
            self.begin(ui, scene, None);
            scene.run(OfferCommand::Take { column: scene.work.column_id(self.column), text: None });
        }
    }

    pub fn text(self, ui: &mut Ui, scene: &mut Scene, part: Part, text: &str, rows: usize, hint: &str) {
        let hint = if self.pending.is_some() { "" } else { hint };
        // A text box is otherwise taller than the same text at rest.
        ui.spacing_mut().interact_size.y = 0.0;
        if self.is_editing(scene, part) {
            cell_editor::show(ui, scene, rows, hint);
            return;
        }
        let text = &text[..text.floor_char_boundary(4000)];
        let misspelt = spelling::misspelt(scene.editor, self.column, text);
        let top = ui.cursor().top();
        if text.is_empty() {
            ui.label(faint(hint))
        } else {
            ui.label(underlined(ui, text, &misspelt, ui.available_width()))
        };
        ui.expand_to_include_y(top + rows as f32 * ui.text_style_height(&egui::TextStyle::Body));
    }

    pub fn chips(self, ui: &mut Ui, scene: &mut Scene) {
        let (palette, values) = (Palette::of(ui), values::of_field(scene.work.document(), self.index, self.column));
        let id = scene.work.document().sheet().rows()[self.index].id;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
            for position in 0..=values.len() {
                let left = ui.available_size_before_wrap().x;
                let room = vec2(if left < ROOM_TO_TYPE { ui.max_rect().width() } else { left - 1.0 }, 20.0);
                if self.is_editing(scene, Part::Value(position)) {
                    let hint = if values.is_empty() || position < values.len() { "" } else { "Add another" };
                    let size = if position < values.len() { room.min(vec2(240.0, room.y)) } else { room };
                    ui.allocate_ui_with_layout(size, egui::Layout::top_down(Align::Min), |ui| {
                        ui.set_min_size(size);
                        ui.add_space(2.0);
                        cell_editor::show(ui, scene, 1, hint);
                    });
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
                } else {
                    // The room to type is kept while the field is not current, so that nothing moves when it is.
                    ui.allocate_exact_size(room, Sense::hover());
                }
            }
        });
    }

    fn chip(self, ui: &mut Ui, scene: &mut Scene, values: &[String], position: usize, fill: egui::Color32) {
        let (palette, value) = (Palette::of(ui), &values[position]);
        let galley = widgets::fitted(
            ui,
            &as_shown(if value.is_empty() { "(none)" } else { value }),
            theme::text(12.5),
            palette.ink,
            ui.available_width() - 40.0,
            1,
        );
        // A gap among roles is there for its name, and goes only when that does.
        let stays = value.is_empty() && scene.work.document().schema().bound(self.column).dependants.is_empty();
        let (rect, response) =
            ui.allocate_exact_size(vec2(galley.size().x + if stays { 18.0 } else { 30.0 }, 20.0), Sense::CLICK);
        ui.painter().rect_filled(rect, 10.0, fill);
        ui.painter().galley(rect.left_center() + vec2(9.0, -galley.size().y / 2.0), galley, palette.ink);

        let response = response.spoken_as(egui::Role::Button, format!("Edit {value}"));
        if response.clicked() {
            self.begin(ui, scene, Some(Part::Value(position)));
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
            scene.run(CellCommand::RemoveValue {
                column: scene.work.column_id(self.column),
                position,
                value: value.to_owned(),
            });
        }
    }
}
