//! The bar above the grid, where a long cell can be read and edited whole.

use crate::base::text;
use crate::editor::features::sheet::typing::TypingCommand;
use crate::editor::features::{Action, spelling};
use crate::ui::controls::cell_editor;
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{self, fitted, underlined};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::ui::style::theme::{self, Palette};
use egui::{Align2, CursorIcon, Frame, Margin, Panel, Rect, Role, Sense, Ui, UiBuilder, vec2};

const NAME_WIDTH: f32 = 150.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let work = scene.work;
    let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(Margin::symmetric(10, 7));
    Panel::top("cell bar").frame(frame).resizable(true).default_size(50.0).size_range(32.0..=260.0).show(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let Some(index) = work.index() else { return };
        name(ui, scene, index, rect);

        let mut area = rect.with_min_x(rect.left() + NAME_WIDTH);
        if work.document().schema().bound(work.column()).base.is_controlled() {
            area.max.x -= 30.0;
            let corner = rect.with_min_x(rect.right() - 24.0).translate(vec2(0.0, -3.0));
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(corner));
            if widgets::tool(ui, icons::LIST_BULLETS, Action::Pick.label(), false).clicked() {
                scene.run(Action::Pick);
            }
        }

        let ui = &mut ui.new_child(UiBuilder::new().max_rect(area));
        egui::ScrollArea::vertical().id_salt("bar").auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            if work.draft.as_ref().is_some_and(|draft| draft.in_bar) {
                cell_editor::show(ui, scene, 2, "");
                cell_editor::completions(ui, scene, area);
            } else {
                text(ui, scene, index, area.height());
            }
        });
    });
}

fn name(ui: &Ui, scene: &Scene, index: usize, rect: Rect) {
    let (palette, work) = (Palette::of(ui), scene.work);
    let name = fitted(ui, &work.names[work.column()], theme::bold(12.5), palette.ink, NAME_WIDTH - 12.0, 1);
    ui.painter().galley(rect.min, name, palette.ink);

    let (rows, columns) = (work.selection.line_count(&work.view), work.selection.slots().count());
    let place = if rows * columns > 1 {
        format!("{} × {columns} selected", text::thousands(rows))
    } else {
        format!("Row {}", index + 1)
    };
    ui.painter_at(rect).text(
        rect.min + vec2(0.0, 18.0),
        Align2::LEFT_TOP,
        place,
        theme::text(theme::SMALL_SIZE),
        palette.faint,
    );
}

/// The cell's text. A click begins editing it here, at that letter.
fn text(ui: &mut Ui, scene: &mut Scene, index: usize, least_height: f32) {
    let (work, column) = (scene.work, scene.work.column());
    let text = work.draft.as_ref().map_or(work.document().sheet().cell(index, column), |draft| &draft.text);
    let text = &text[..text.floor_char_boundary(20_000)];
    let misspelt = if work.draft.is_some() { Vec::new() } else { spelling::misspelt(scene.editor, column, text) };
    let galley = ui.painter().layout_job(underlined(ui, text, &misspelt, ui.available_width()));

    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), galley.size().y.max(least_height)), Sense::CLICK);
    let response = response.spoken_as(Role::Button, "Edit the cell in the bar").on_hover_cursor(CursorIcon::Text);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let letter = galley.cursor_from_pos(pointer - rect.min).index.into();
        scene
            .run(TypingCommand::BeginInBar { caret: text.char_indices().nth(letter).map_or(text.len(), |(at, _)| at) });
    }
    ui.painter().galley(rect.min, galley, Palette::of(ui).ink);
}
