//! What the menus and keys do to the object.

use super::Preview;
use super::shown::Tab;
use crate::base::paths;
use crate::editor::features::objects::lifting::LiftCommand;
use crate::editor::features::objects::reading::Page;
use crate::editor::features::window::WindowCommand;
use crate::editor::{Command, ObjectControl};
use crate::media::Kind;
use std::path::Path;

const ZOOM_STEP: f32 = 1.5;
const SECONDS_SKIPPED: f64 = 5.0;

fn say(notice: impl Into<String>) -> Option<Command> {
    Some(WindowCommand::Say(notice.into()).into())
}

impl Preview {
    pub fn stop_lifting(&mut self) {
        self.view.lifting = false;
    }

    /// Returns whatever the editor has to do about it.
    pub fn control(&mut self, control: ObjectControl) -> Option<Command> {
        let Self { view, shown, player, map, .. } = self;
        match control {
            ObjectControl::ZoomIn if shown.tab == Tab::Map => map.zoom_by(ZOOM_STEP),
            ObjectControl::ZoomOut if shown.tab == Tab::Map => map.zoom_by(1.0 / ZOOM_STEP),
            ObjectControl::Fit if shown.tab == Tab::Map => map.fit(),
            ObjectControl::ZoomIn => view.zoom_by(ZOOM_STEP, None),
            ObjectControl::ZoomOut => view.zoom_by(1.0 / ZOOM_STEP, None),
            ObjectControl::Fit => view.zoom_by(0.0, None),
            ObjectControl::FitWidth => view.toggle_fit_to_width(),
            ObjectControl::Rotate => view.turns = (view.turns + 1) % 4,
            ObjectControl::PreviousPage => view.turn_to(view.page.saturating_sub(1)),
            ObjectControl::NextPage => view.turn_to((view.page + 1).min(shown.pages.saturating_sub(1))),
            ObjectControl::NextFile => {
                shown.tab = match shown.tab {
                    Tab::File(nth) if nth + 1 < shown.files => Tab::File(nth + 1),
                    Tab::File(_) => Tab::Details,
                    Tab::Map | Tab::Details => Tab::File(0),
                };
            }
            ObjectControl::Search if shown.kind == Some(Kind::Pdf) => {
                view.search.get_or_insert_default().wants_focus = true
            }
            ObjectControl::Search => return say("Only a PDF can be searched."),
            ObjectControl::Lift if shown.kind.is_some_and(Kind::has_pages) => view.lifting ^= true,
            ObjectControl::Lift => return say("Text can be lifted from a picture or a PDF."),
            ObjectControl::ListText => {
                let Some(path) = shown.path.clone() else { return say("This record has no file to read.") };
                return Some(LiftCommand::List(Page { path, number: view.page }).into());
            }
            ObjectControl::Play | ObjectControl::SkipBack if player.path.is_none() => {
                return say("There is no sound to play.");
            }
            ObjectControl::Play => player.toggle(),
            ObjectControl::SkipBack => player.skip(-SECONDS_SKIPPED),
            ObjectControl::OpenExternally => {
                return say(shown
                    .path
                    .as_deref()
                    .map_or("This record has no file on this computer.".into(), open_externally));
            }
        }
        None
    }
}

/// Hands a file to the system only if both its name and its content say that it is a picture, a PDF, a sound, a film or text.
fn open_externally(path: &Path) -> String {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if !crate::collection::media_type::is_safe_to_open(&real) {
        return "Placard opens only pictures, PDFs, sounds, films and plain text in other programs.".into();
    }
    open::that_detached(paths::absolute(path)).map_or_else(
        |error| format!("No program could be started for this file ({error})."),
        |()| "Opened in another program.".into(),
    )
}
