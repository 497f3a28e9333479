//! The bar above the grid, where a long cell can be read and edited whole.

use crate::ui::action::Action;
use crate::ui::app::Scene;
use crate::ui::draft::Part;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::Spoken;
use crate::ui::widgets::{self, fitted};
use crate::ui::{editor, icons, speller};
use egui::{Frame, Margin, Panel, Sense, Ui, UiBuilder, vec2};

const NAME_WIDTH: f32 = 150.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let palette = Palette::of(ui);
    let frame = Frame::new().fill(palette.surface).inner_margin(Margin::symmetric(10, 7));
    Panel::top("cell bar").frame(frame).resizable(true).default_size(50.0).size_range(32.0..=260.0).show(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let (work, column) = (&*scene.work, scene.work.column());
        let Some(index) = work.index() else { return };
        ui.painter().galley(
            rect.min,
            fitted(ui, &work.names[column], theme::bold(12.5), palette.ink, NAME_WIDTH - 12.0, 1),
            palette.ink,
        );
        let (rows, columns) = (work.selected_line_count(), work.slots().count());
        let place = if rows * columns > 1 {
            format!("{} × {columns} selected", crate::text::thousands(rows))
        } else {
            format!("Row {}", index + 1)
        };
        ui.painter_at(rect).text(
            rect.min + vec2(0.0, 18.0),
            egui::Align2::LEFT_TOP,
            place,
            theme::text(theme::SMALL_SIZE),
            palette.faint,
        );
        let mut area = rect.with_min_x(rect.left() + NAME_WIDTH);
        if work.document.schema().bound(column).base.is_controlled() {
            area.max.x -= 30.0;
            let ui = &mut ui
                .new_child(UiBuilder::new().max_rect(rect.with_min_x(rect.right() - 24.0).translate(vec2(0.0, -3.0))));
            if widgets::tool(ui, icons::LIST_BULLETS, Action::Pick.label(), false).clicked() {
                scene.queue.act(Action::Pick);
            }
        }
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(area));
        egui::ScrollArea::vertical().id_salt("bar").auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            if scene.work.draft.as_ref().is_some_and(|draft| draft.in_bar) {
                editor::show(ui, scene, 2, "");
                return editor::offers(ui, scene, area);
            }
            let text =
                scene.work.draft.as_ref().map_or(scene.work.document.sheet().cell(index, column), |draft| &draft.text);
            let text = &text[..text.floor_char_boundary(20_000)];
            let misspelt = if scene.work.draft.is_some() {
                Vec::new()
            } else {
                scene.speller.misspelt(&scene.work.document, column, text)
            };
            let galley = ui.painter().layout_job(speller::underlined(ui, text, &misspelt, ui.available_width()));
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), galley.size().y.max(area.height())), Sense::CLICK);
            let response = response
                .spoken_as(egui::Role::Button, "Edit the cell in the bar")
                .on_hover_cursor(egui::CursorIcon::Text);
            if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
                let caret = text
                    .char_indices()
                    .nth(galley.cursor_from_pos(pointer - rect.min).index.into())
                    .map_or(text.len(), |(at, _)| at);
                scene.queue.edit(move |work| {
                    work.begin(Part::Whole, None);
                    work.draft.iter_mut().for_each(|draft| (draft.in_bar, draft.caret) = (true, caret));
                });
            }
            ui.painter().galley(rect.min, galley, palette.ink);
        });
    });
}
