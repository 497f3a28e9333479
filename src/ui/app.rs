//! One frame: take the input, draw, run the commands, and do what the editor asks of the window.

use super::controls::speech;
use super::dialogs::Dialogs;
use super::input::{HandWatch, Holder, Keys, accents, focus, pacing};
use super::layout::Layout;
use super::pictures::{Loader, SharedContext};
use super::requests::Requests;
use super::scene::Commands;
use super::style::theme;
use crate::base::home::Home;
use crate::base::text;
use crate::document::{Document, Options};
use crate::editor::features::opening::{self, OpenCommand};
use crate::editor::features::window::WindowCommand;
use crate::editor::storage::Timing;
use crate::editor::{Editor, Effect, Theme};
use crate::media::Decoder;
use egui::{Context, ThemePreference, Ui, ViewportCommand};
use std::path::PathBuf;
use std::sync::Arc;

pub struct App {
    editor: Editor,
    layout: Layout,
    dialogs: Dialogs,
    loader: Loader,
    keys: Keys,
    hands: HandWatch,
    /// A job has ended, and waits only for the hands to rest.
    awaits_rest: bool,
    requests: Requests,
    window: SharedContext,
    title: String,
    is_quitting: bool,
}

impl App {
    /// Without `system_dialogs`, files are chosen in Placard's own dialog.
    pub fn new(home: &Home, decoder: Decoder, system_dialogs: bool) -> Self {
        let window = SharedContext::default();
        let shared = window.clone();
        let waker = Arc::new(move || _ = shared.get().inspect(|ctx| ctx.request_repaint()));
        Self {
            loader: Loader::new(&decoder, home, &window),
            editor: Editor::new(home, decoder, Timing::USUAL, waker),
            layout: Layout::default(),
            dialogs: Dialogs::new(system_dialogs),
            keys: Keys::default(),
            hands: HandWatch::default(),
            awaits_rest: false,
            requests: Requests::new(&window),
            title: String::new(),
            is_quitting: false,
            window,
        }
    }

    pub fn start(&mut self, path: Option<PathBuf>, options: Options) {
        self.editor.start(path, options);
    }

    /// Call this before the first frame.
    pub fn attach(&self, ctx: &Context) {
        theme::install(ctx);
        ctx.add_plugin(pacing::Pacing::default());
        ctx.add_plugin(accents::KeepAccent);
        ctx.add_plugin(speech::LastTouches);
        pacing::hold(ctx, self.editor.is_held());
        self.window.get_or_init(|| ctx.clone());
    }

    pub(super) fn window_size(&self) -> [f32; 2] {
        self.editor.settings().window
    }

    pub fn document(&self) -> Option<&Document> {
        self.editor.document()
    }

    /// Whether any background work is still to come back.
    pub fn is_busy(&self) -> bool {
        self.editor.is_busy() || self.loader.is_busy() || self.awaits_rest
    }

    pub fn requests(&self) -> Requests {
        self.requests.clone()
    }

    /// Call this before each frame, and in its place while the window is minimised or covered.
    pub fn answer_desktop(&mut self, ctx: &Context) {
        let is_closed = ctx.input(|input| input.viewport().close_requested());
        let wants_to_quit = (self.requests.take_quit() || is_closed) && !self.is_quitting;
        if wants_to_quit {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.editor.run(OpenCommand::CloseRequested);
            self.take_effects(ctx);
        }

        // Files wait for any dialog to be answered.
        let files = if self.editor.prompts().is_empty() { self.requests.take_files() } else { Vec::new() };
        if (wants_to_quit || !files.is_empty()) && !self.is_quitting {
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
        if !files.is_empty() {
            self.editor.run(OpenCommand::Dropped(files));
        }
    }

    /// The program is ending, whether or not the editor asked. Unsaved work stays in its journal.
    pub(super) fn end(&mut self) {
        if !self.is_quitting && !self.has_work_at_stake() {
            self.editor.run(OpenCommand::CloseRequested);
        }
        self.editor.stop_jobs();
    }

    fn has_work_at_stake(&self) -> bool {
        let has_job_in_hand = self.editor.tasks().any(|task| task.label().is_some());
        opening::has_unsaved_work(&self.editor) || has_job_in_hand || !self.editor.prompts().is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        fit_screen(&ctx);
        self.take_input(&ctx);
        self.take_effects(&ctx);

        let (mut commands, has_keys) = (Commands::default(), self.holder(&ctx) == Holder::Records);
        self.layout.show(ui, &self.editor, &mut self.loader, &mut commands, has_keys);
        if self.editor.is_held() {
            // These speak of a sheet that is about to change, and no input has been let through to cause them.
            commands.0.clear();
        }
        self.dialogs.show(&ctx, &self.editor, &mut self.loader, &mut commands);
        self.loader.end_frame();
        self.note_size(&ctx, &mut commands);

        let has_commands = !commands.0.is_empty();
        for command in commands.0 {
            self.editor.run(command);
        }
        // Last, so that the input which follows meets the sheet that the user has been shown.
        let hands = self.hands.hands(&ctx);
        self.editor.set_hands(hands);
        if self.editor.poll() || has_commands {
            ctx.request_repaint();
        }
        let is_in_a_menu = egui::Popup::is_any_open(&ctx) || ctx.input(|input| input.pointer.any_down());
        self.awaits_rest =
            self.editor.has_results_waiting() && (hands.are_pointing || hands.are_typing) && !is_in_a_menu;
        self.take_effects(&ctx);
        self.follow_settings(&ctx);
        speech::name_window(&ctx, &self.title);
        self.requests.set_work_at_stake(self.has_work_at_stake());
        pacing::hold(&ctx, self.editor.is_held() || self.dialogs.is_being_measured(&self.editor));
    }

    fn holder(&self, ctx: &Context) -> Holder {
        let is_on_a_control = focus::is_on_a_control(ctx);
        if !self.editor.prompts().is_empty() || egui::Popup::is_any_open(ctx) {
            Holder::Cover
        } else if self.layout.profile_has_keys() || is_on_a_control && ctx.text_edit_focused() {
            Holder::OtherWork
        } else if is_on_a_control {
            Holder::Control
        } else {
            Holder::Records
        }
    }

    fn take_input(&mut self, ctx: &Context) {
        if self.hands.watch(ctx) {
            self.editor.note_input();
        }
        self.set_dialog_aside_for_typing(ctx);

        let dropped: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.editor.run(OpenCommand::Dropped(dropped));
        }

        let holder = self.holder(ctx);
        if holder != Holder::Cover && ctx.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.layout.escape();
        }
        self.keys.handle(ctx, &mut self.editor, holder, self.layout.stride());
    }

    fn set_dialog_aside_for_typing(&mut self, ctx: &Context) {
        // Space presses a button.
        let is_a_letter = |event: &egui::Event| matches!(event, egui::Event::Text(text) if text != " ");
        let gives_way = self.editor.prompts().last().is_some_and(|asked| asked.gives_way);
        if gives_way && self.editor.work().is_some() && ctx.input(|input| input.events.iter().any(is_a_letter)) {
            self.editor.run(WindowCommand::SetAside);
            focus::release(ctx);
            // egui keeps the keyboard from what was under a dialog for one more frame.
            pacing::put_back(ctx);
        }
    }

    fn take_effects(&mut self, ctx: &Context) {
        for effect in self.editor.take_effects() {
            match effect {
                Effect::SheetChanged => {
                    self.layout = Layout::default();
                    self.loader.forget_changed();
                    focus::release(ctx);
                }
                Effect::FilesChanged => self.loader.forget_changed(),
                Effect::Quit => {
                    self.is_quitting = true;
                    ctx.send_viewport_cmd(ViewportCommand::Close);
                }
                Effect::Copy(text) => ctx.copy_text(text),
                Effect::AskForClipboard => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
                Effect::Reveal(address) => self.layout.reveal = Some(address),
                Effect::ShowFile(path) => {
                    if open::that_detached(&path).is_err() {
                        self.editor
                            .run(WindowCommand::Say(format!("No program opened it. The file is {}", path.display())));
                    }
                }
                Effect::FitColumns(columns) => self.layout.grid.fit(columns),
                Effect::FocusSearch => ctx.memory_mut(|memory| memory.request_focus(focus::search())),
                Effect::FocusNextPanel => self.layout.focus_next_panel(ctx),
                Effect::FocusProfile => self.layout.profile.take_keys(ctx),
                Effect::FocusFieldName => self.layout.profile.select_name(ctx),
                Effect::Object(control) => {
                    if let Some(command) = self.layout.preview.control(control) {
                        self.editor.run(command);
                    }
                }
            }
        }
    }

    fn note_size(&self, ctx: &Context, commands: &mut Commands) {
        let size: [f32; 2] = (ctx.viewport_rect().size() * ctx.zoom_factor()).round().into();
        if size != self.window_size() && !self.editor.is_held() {
            commands.push(WindowCommand::Resized(size));
        }
    }

    /// The title, the theme and the size of the text follow the state.
    fn follow_settings(&mut self, ctx: &Context) {
        let title = self.editor.work().map_or("Placard".to_owned(), |work| {
            let dot = if opening::has_unsaved_work(&self.editor) { "• " } else { "" };
            format!("{dot}{} – Placard", text::excerpt(&work.document().name(), 200))
        });
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }

        let settings = self.editor.settings();
        ctx.set_theme(match settings.theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        });
        if ctx.zoom_factor() != settings.zoom {
            ctx.set_zoom_factor(settings.zoom);
        }
    }
}

/// On a small screen, the title bar would push the foot of a new window out of sight.
fn fit_screen(ctx: &Context) {
    let screen = ctx.input(|input| input.viewport().monitor_size).filter(|_| ctx.cumulative_frame_nr() == 1);
    if screen.is_some_and(|screen| ctx.viewport_rect().height() + 60.0 > screen.y) {
        ctx.send_viewport_cmd(ViewportCommand::Maximized(true));
    }
}
