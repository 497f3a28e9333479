//! Where each bar, panel and view goes in the window. It holds their state, which is only how they look.

use super::input::{Stride, focus};
use super::panels::{Browse, Details, messages, query_bar, status_bar, top_bar};
use super::pictures::Loader;
use super::preview::Preview;
use super::profile_editor::ProfileEditor;
use super::scene::{Commands, Scene};
use super::style::theme::Palette;
use super::views::{Grid, Overview, form, gallery, nothing_shown, welcome};
use crate::editor::features::profiles::editing;
use crate::editor::features::window::WindowCommand;
use crate::editor::{Address, Editor, Mode, SidePanel};
use egui::{CentralPanel, Context, Frame, Margin, Panel, Rect, Ui};

/// In a narrower space, the records need the room more than the browse panel does.
const ROOM_FOR_BROWSING: f32 = 660.0;

#[derive(Default)]
pub struct Layout {
    pub reveal: Option<Address>,
    pub grid: Grid,
    overview: Overview,
    /// Of the view that was last drawn.
    stride: Option<Stride>,

    browse: Browse,
    details: Details,
    pub preview: Preview,
    pub profile: ProfileEditor,
}

impl Layout {
    pub fn stride(&self) -> Stride {
        self.stride.unwrap_or(Stride { page: 10, down: 1 })
    }

    pub fn profile_has_keys(&self) -> bool {
        self.profile.has_keys
    }

    /// Escape puts down any tool, and leaves any panel.
    pub fn escape(&mut self) {
        self.preview.stop_lifting();
        self.profile.has_keys = false;
    }

    pub fn focus_next_panel(&mut self, ctx: &Context) {
        self.profile.has_keys &= focus::to_next_panel(ctx);
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &Editor, loader: &mut Loader, commands: &mut Commands, has_keys: bool) {
        let palette = Palette::of(ui);
        focus::forget_entry_points(ui.ctx());
        let bar = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(8, 0));
        Panel::top("menus").frame(bar).exact_size(38.0).show(ui, |ui| top_bar::show(ui, editor, commands));
        Panel::bottom("status").frame(bar).exact_size(27.0).show(ui, |ui| status_bar::show(ui, editor, commands));

        let middle = CentralPanel::no_frame().frame(Frame::new().fill(palette.surface));
        let Some(work) = editor.work() else {
            middle.show(ui, |ui| {
                messages::show(ui, editor, commands);
                welcome::show(ui, editor, commands);
            });
            return;
        };

        let mut reveal = self.reveal;
        let scene = &mut Scene { editor, work, loader, commands, has_keys, reveal: &mut reveal };
        if work.object_fills_window {
            middle.show(ui, |ui| {
                messages::show(ui, editor, scene.commands);
                self.preview.show(ui, scene);
            });
            return;
        }
        self.show_panels(ui, scene);
        // A panel may have taken the keyboard in this very frame.
        scene.has_keys &= !focus::is_on_a_control(ui.ctx()) && !self.profile.has_keys;
        middle.show(ui, |ui| self.show_records(ui, scene));
        self.reveal = reveal;
    }

    fn show_panels(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (plain, width) = (Frame::new().fill(Palette::of(ui).panel), ui.available_width());
        let padded = plain.inner_margin(Margin::symmetric(8, 6));

        if let Some(draft) = editing::edited(scene.editor) {
            let panel = Panel::right("profile").frame(padded).default_size(600.0);
            panel.size_range(480.0..=(width - 300.0).max(480.0)).show(ui, |ui| self.profile.show(ui, scene, draft));
        } else {
            self.profile = ProfileEditor::default();
            let panel = Panel::right("preview").frame(plain).size_range(300.0..=(width * 0.6).max(300.0));
            side(ui, scene, panel, SidePanel::Preview, |ui, scene| self.preview.show(ui, scene));
            if ui.available_width() > ROOM_FOR_BROWSING {
                let panel = Panel::left("browse").frame(padded).size_range(150.0..=340.0);
                side(ui, scene, panel, SidePanel::Browse, |ui, scene| self.browse.show(ui, scene));
            }
        }

        let heights = 110.0..=(ui.available_height() * 0.7).max(110.0);
        let details = scene.editor.settings().side(SidePanel::Details);
        if scene.work.shows_problems && details.open {
            // A list needs more room than one field does.
            let panel = Panel::bottom("problems").frame(padded).size_range(heights);
            let height = details.size.max((ui.available_height() * 0.5).round());
            show_panel(ui, panel, height, |ui| self.show_details(ui, scene));
        } else if scene.work.shows_cells() {
            let panel = Panel::bottom("details").frame(padded).size_range(heights);
            side(ui, scene, panel, SidePanel::Details, |ui, scene| self.show_details(ui, scene));
        }
    }

    /// Messages take their room from this panel where there is one, so that they cover no record.
    fn show_details(&mut self, ui: &mut Ui, scene: &mut Scene) {
        messages::show(ui, scene.editor, scene.commands);
        self.details.show(ui, scene);
    }

    fn show_records(&mut self, ui: &mut Ui, scene: &mut Scene) {
        if ui.rect_contains_pointer(ui.max_rect()) && ui.input(|input| input.pointer.any_pressed()) {
            self.profile.has_keys = false;
        }
        let has_details =
            scene.editor.settings().details.open && (scene.work.shows_problems || scene.work.shows_cells());
        if !has_details {
            messages::show(ui, scene.editor, scene.commands);
        }
        query_bar::show(ui, scene);
        self.stride = None;
        match scene.work.mode {
            _ if scene.work.view.is_empty() => nothing_shown::show(ui, scene),
            Mode::Grid => self.stride = Some(self.grid.show(ui, scene)),
            Mode::Form => form::show(ui, scene),
            Mode::Gallery => self.stride = Some(gallery::show(ui, scene)),
            Mode::Overview => self.overview.show(ui, scene),
        }
    }
}

/// A panel that folds, and whose size is remembered.
fn side(ui: &mut Ui, scene: &mut Scene, panel: Panel, which: SidePanel, add: impl FnOnce(&mut Ui, &mut Scene)) {
    let side = scene.editor.settings().side(which);
    if !side.open {
        return;
    }
    let rect = show_panel(ui, panel, side.size, |ui| add(ui, scene));
    let size = if which == SidePanel::Details { rect.height() } else { rect.width() }.round();
    if size != side.size && !ui.input(|input| input.pointer.any_down()) {
        scene.run(WindowCommand::PanelResized(which, size));
    }
}

fn show_panel(ui: &mut Ui, panel: Panel, first_size: f32, add: impl FnOnce(&mut Ui)) -> Rect {
    let shown = panel.resizable(true).default_size(first_size).show(ui, |ui| {
        // Content that does not fit is cut off, rather than pushing the panel wider.
        let (rect, _) = ui.allocate_exact_size(ui.available_size(), egui::Sense::hover());
        add(&mut ui.new_child(egui::UiBuilder::new().max_rect(rect)));
    });
    shown.response.rect
}
