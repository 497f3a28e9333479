//! The window. It draws what the editor holds, and hands back commands.
//!
//! Each module uses only those above it here.

mod style;

mod input;
mod pictures;

mod scene;

mod controls;

mod dialogs;
mod panels;
mod preview;
mod profile_editor;
mod views;

mod layout;

mod requests;

mod app;
#[cfg(target_os = "macos")]
mod macos;

pub use app::App;
pub use input::shortcut_of;
pub use requests::Requests;

use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::{log, text};
use crate::document::Options;
use crate::media::Decoder;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

/// Until this is set, a panic can only be a graphics library that failed to load.
static WINDOW_IS_OPEN: AtomicBool = AtomicBool::new(false);

pub fn run(path: Option<PathBuf>, options: Options, home: &Home) -> Result<()> {
    log::start(home);
    let no_window = |cause: &str| {
        Failure(format!(
            "The window could not be opened: {cause}.\nThe commands need no window; “placard --help” lists them."
        ))
    };
    let has = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !has("DISPLAY") && !has("WAYLAND_DISPLAY") && !has("WAYLAND_SOCKET")
    {
        return Err(no_window("there is no display"));
    }
    let mut app = App::new(home, Decoder::this_program(), true);
    app.start(path, options);
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default().with_title("Placard").with_app_id("placard").with_icon(icon);
    let viewport =
        viewport.with_inner_size(app.window_size()).with_min_inner_size([860.0, 520.0]).with_drag_and_drop(true);
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if WINDOW_IS_OPEN.load(Ordering::Relaxed) {
            report_panic(panic);
        }
    }));
    let open = || {
        #[cfg(target_os = "macos")]
        let requests = app.requests();
        let create = |creation: &eframe::CreationContext| {
            WINDOW_IS_OPEN.store(true, Ordering::Relaxed);
            app.attach(&creation.egui_ctx);
            Ok(Box::new(app) as Box<dyn eframe::App>)
        };
        let options = eframe::NativeOptions { viewport, ..Default::default() };
        cfg_select! {
            target_os = "macos" => macos::run(options, Box::new(create), requests),
            _ => eframe::run_native("Placard", options, Box::new(create)),
        }
    };
    let cause = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(open)) {
        Ok(Ok(())) if WINDOW_IS_OPEN.load(Ordering::Relaxed) => return Ok(()),
        Err(_) | Ok(Err(_)) if WINDOW_IS_OPEN.load(Ordering::Relaxed) => {
            return Err(Failure(format!(
                "The window closed unexpectedly. Start Placard again to get back any unsaved work.\n{}",
                log::where_to_look(home)
            )));
        }
        // On a Mac, eframe keeps the cause to itself.
        Ok(Ok(())) => "OpenGL did not start".to_owned(),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => panic.downcast_ref::<String>().cloned().unwrap_or_default(),
    };
    // The libraries' messages begin with a place in their own source, and may end in a dump of their settings.
    let cause = text::regex!(r"(os error )?(at )?\S+\.rs:\d+:? ?|: \w+ \{.*")
        .replace_all(cause.lines().next().unwrap_or(""), "")
        .into_owned();
    let advice = if cfg!(target_os = "linux") {
        "; Placard needs libGL, libEGL, libxkbcommon-x11, libXcursor, libXi and libXrandr"
    } else {
        ""
    };
    Err(no_window(&format!(
        "the display or a graphics library is not available ({}){advice}",
        text::excerpt(cause.trim_end_matches('.'), 200)
    )))
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        self.answer_desktop(ctx);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.end();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
