//! The window's state, and the order in which a frame is put together.

use super::action::Action;
use super::dialogs::Dialog;
use super::preview::Preview;
use super::profile_editor::ProfileEditor;
use super::settings::{Look, Settings, Side};
use super::speller::Speller;
use super::tasks::{Task, Waker};
use super::theme::{self, Palette};
use super::watcher::Watcher;
use super::workspace::{Mode, Workspace};
use super::{form, gallery, grid, keys, overview, pacing, panels, welcome};
use crate::document::Document;
use crate::home::Home;
use crate::media::Decoder;
use egui::{CentralPanel, Context, Frame, Margin, Panel, Ui, ViewportCommand};

/// What panels want done once the frame has been drawn.
#[derive(Default)]
pub struct Queue(Vec<Command>);

pub type Command = Box<dyn FnOnce(&mut App)>;

impl Queue {
    pub fn push(&mut self, command: impl FnOnce(&mut App) + 'static) {
        self.0.push(Box::new(command));
    }

    pub fn act(&mut self, action: Action) {
        self.push(move |app| app.perform(action));
    }

    pub fn edit(&mut self, command: impl FnOnce(&mut Workspace) + 'static) {
        self.push(|app| app.workspace.as_mut().map_or((), command));
    }
}

/// What a panel is given to draw from.
pub struct Scene<'a> {
    pub work: &'a mut Workspace,
    pub settings: &'a mut Settings,
    pub preview: &'a mut Preview,
    pub speller: &'a Speller,
    pub queue: &'a mut Queue,
    /// No dialog, menu or other control has the keyboard.
    pub has_keys: bool,
}

pub struct App {
    pub(super) home: Home,
    pub(super) decoder: Decoder,
    pub(super) settings: Settings,
    stored_settings: Settings,
    pub(super) workspace: Option<Workspace>,
    /// The workspace, while its document is away having a large edit made.
    pub(super) waiting: Option<Workspace>,
    pub(super) profile_editor: Option<ProfileEditor>,
    pub(super) preview: Preview,
    pub(super) speller: Speller,
    pub(super) dialogs: Vec<Dialog>,
    pub(super) tasks: Vec<Task>,
    pub(super) queue: Queue,
    pub(super) watcher: Watcher,
    pub(super) waker: Waker,
    pub(super) system_dialogs: bool,
    pub(super) may_quit: bool,
    /// The last key was Shift or Ctrl with Space, whose text may arrive after the modifier is let go.
    pub(super) space_selects: bool,
    /// A line for the status bar, until the next edit or action.
    pub(super) notice: String,
    title: String,
}

impl App {
    /// Without `system_dialogs`, files are chosen in Placard's own dialog.
    pub fn new(home: &Home, decoder: Decoder, system_dialogs: bool) -> Self {
        let (settings, waker) = (Settings::load(home), Waker::default());
        Self {
            preview: Preview::new(decoder.clone(), home.clone(), waker.clone()),
            watcher: Watcher::new(waker.clone()),
            stored_settings: settings.clone(),
            home: home.clone(),
            workspace: None,
            waiting: None,
            profile_editor: None,
            speller: Speller::default(),
            dialogs: Vec::new(),
            tasks: Vec::new(),
            queue: Queue::default(),
            may_quit: false,
            space_selects: false,
            notice: String::new(),
            title: String::new(),
            decoder,
            settings,
            waker,
            system_dialogs,
        }
    }

    /// Call this before the first frame.
    pub fn attach(&self, ctx: &Context) {
        theme::install(ctx);
        ctx.add_plugin(pacing::Pacing::default());
        self.waker.0.get_or_init(|| ctx.clone());
    }

    pub fn document(&self) -> Option<&Document> {
        self.workspace.as_ref().map(|work| &work.document)
    }

    /// Whether any background work is still to come back.
    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty() || self.preview.loader.is_busy()
    }

    pub(super) fn ctx(&self) -> Context {
        self.waker.0.get().cloned().unwrap_or_default()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        fit_screen(&ctx);
        self.finish_tasks();
        if self.show_large_edit(ui) {
            return;
        }
        self.workspace.iter_mut().for_each(Workspace::sync);
        self.take_system_events(&ctx);
        let covered = !self.dialogs.is_empty() || egui::Popup::is_any_open(&ctx);
        // Nothing may be typed into a sheet that is about to be replaced.
        let opening = self.tasks.iter().any(|task| task.label.starts_with(super::files::OPENING));
        let has_keys = !covered && !opening && self.workspace.as_ref().is_none_or(|work| work.has_keyboard(&ctx));
        if !covered && !opening {
            keys::handle(self, &ctx, has_keys);
        }
        self.workspace.iter_mut().for_each(Workspace::sync);
        let has_keys =
            has_keys && self.dialogs.is_empty() && self.workspace.as_ref().is_none_or(|work| work.has_keyboard(&ctx));
        ui.add_enabled_ui(!opening || self.workspace.is_none(), |ui| self.lay_out(ui, has_keys));
        self.show_dialogs(&ctx);
        for command in std::mem::take(&mut self.queue.0) {
            command(self);
            ctx.request_repaint();
        }
        self.workspace.iter_mut().for_each(Workspace::sync);
        if let Some(notice) = self.workspace.as_mut().and_then(|work| work.notice.take()) {
            self.notice = notice;
            ctx.request_repaint();
        }
        self.preview.loader.end_frame();
        self.keep_up_appearances(&ctx);
        self.begin_large_edit();
        // Keys typed while a sheet opens are meant for it.
        self.hold_input(self.is_settling() || opening && self.workspace.is_none());
    }

    fn lay_out(&mut self, ui: &mut Ui, has_keys: bool) {
        let palette = Palette::of(ui);
        panels::forget_entry_points(ui.ctx());
        let bar = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(8, 0));
        Panel::top("menus").frame(bar).exact_size(38.0).show(ui, |ui| panels::top_bar::show(ui, self));
        Panel::bottom("status").frame(bar).exact_size(27.0).show(ui, |ui| panels::status_bar::show(ui, self));
        let Self { workspace: Some(work), settings, preview, speller, queue, profile_editor, .. } = self else {
            CentralPanel::no_frame().frame(Frame::new().fill(palette.surface)).show(ui, |ui| welcome::show(ui, self));
            return;
        };
        let scene = &mut Scene { work, settings, preview, speller, queue, has_keys };
        let (plain, padded) =
            (Frame::new().fill(palette.panel), Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(8, 6)));
        if scene.preview.fills_window {
            CentralPanel::no_frame().frame(plain).show(ui, |ui| super::preview::show(ui, scene));
            return;
        }
        let width = ui.available_width();
        if let Some(editor) = profile_editor {
            Panel::right("profile")
                .frame(padded)
                .default_size(600.0)
                .size_range(480.0..=(width - 300.0).max(480.0))
                .show(ui, |ui| editor.show(ui, scene));
        } else {
            let panel = Panel::right("preview").frame(plain).size_range(300.0..=(width * 0.6).max(300.0));
            scene.settings.preview = side(ui, panel, scene.settings.preview, 0, |ui| super::preview::show(ui, scene));
            if ui.available_width() > 660.0 {
                let panel = Panel::left("browse").frame(padded).size_range(150.0..=340.0);
                scene.settings.browse = side(ui, panel, scene.settings.browse, 0, |ui| panels::browse::show(ui, scene));
            }
        }
        if scene.work.mode == Mode::Grid || scene.work.shows_problems {
            let panel =
                Panel::bottom("details").frame(padded).size_range(110.0..=(ui.available_height() * 0.7).max(110.0));
            scene.settings.details = side(ui, panel, scene.settings.details, 1, |ui| panels::details(ui, scene));
        }
        // A side panel may have taken the keyboard in this very frame.
        scene.has_keys &= scene.work.has_keyboard(ui.ctx());
        CentralPanel::no_frame().frame(Frame::new().fill(palette.surface)).show(ui, |ui| {
            panels::banner::show(ui, scene);
            match scene.work.mode {
                _ if scene.work.view.is_empty() => panels::nothing_shown(ui, scene),
                Mode::Grid => grid::show(ui, scene),
                Mode::Form => form::show(ui, scene),
                Mode::Gallery => gallery::show(ui, scene),
                Mode::Overview => overview::show(ui, scene),
            }
        });
    }

    /// The title, the theme and the stored settings follow the state.
    fn keep_up_appearances(&mut self, ctx: &Context) {
        let title = self.workspace.as_ref().map_or("Placard".to_owned(), |work| {
            format!(
                "{}{} – Placard",
                if work.is_modified() { "• " } else { "" },
                crate::text::excerpt(&work.document.name(), 200)
            )
        });
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
        ctx.set_theme(match self.settings.theme {
            Look::System => egui::ThemePreference::System,
            Look::Light => egui::ThemePreference::Light,
            Look::Dark => egui::ThemePreference::Dark,
        });
        if ctx.zoom_factor() != self.settings.zoom {
            ctx.set_zoom_factor(self.settings.zoom);
        }
        if let Some((work, path)) = self.workspace.as_ref().and_then(|work| Some((work, work.document.source()?))) {
            self.settings.sheets.insert(super::settings::key(path), work.remembered());
        }
        if self.settings != self.stored_settings && !ctx.input(|input| input.pointer.any_down()) || self.may_quit {
            self.settings.window = (ctx.viewport_rect().size() * ctx.zoom_factor()).into();
            self.stored_settings = self.settings.clone();
            if let Err(failure) = self.settings.store(&self.home) {
                self.notice = failure.0;
            }
        }
    }
}

/// A panel that folds, and whose size along `axis` is remembered.
fn side(ui: &mut Ui, panel: Panel, side: Side, axis: usize, add: impl FnOnce(&mut Ui)) -> Side {
    if !side.open {
        return side;
    }
    let shown = panel.resizable(true).default_size(side.size).show(ui, |ui| {
        // Content that does not fit is cut off, rather than pushing the panel wider.
        let (rect, _) = ui.allocate_exact_size(ui.available_size(), egui::Sense::hover());
        add(&mut ui.new_child(egui::UiBuilder::new().max_rect(rect)));
    });
    Side { size: shown.response.rect.size()[axis].round(), ..side }
}

/// On a small screen, the title bar would push the foot of a new window out of sight.
fn fit_screen(ctx: &Context) {
    let screen = ctx.input(|input| input.viewport().monitor_size).filter(|_| ctx.cumulative_frame_nr() == 1);
    if screen.is_some_and(|screen| ctx.viewport_rect().height() + 60.0 > screen.y) {
        ctx.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
    }
}
