//! Choosing files: in the system's dialog, or in Placard's own where the system has none.

use super::dialog::Pressed;
use super::path_box::PathBox;
use crate::base::paths;
use crate::editor::Wanted;
use egui::{Context, Ui};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{self, TryRecvError};
use std::time::{Duration, Instant};

/// With no portal, the system's dialog answers like Cancel, but sooner than any person could.
const TOO_QUICK: Duration = Duration::from_millis(600);

/// Whether the system's file dialogs are worth trying. Once one has failed, none is.
#[derive(Clone)]
pub struct SystemDialogs(Rc<Cell<bool>>);

impl SystemDialogs {
    pub fn new(are_wanted: bool) -> Self {
        Self(Rc::new(Cell::new(are_wanted)))
    }
}

pub enum Chosen {
    NotYet,
    Nothing,
    /// At least one.
    Paths(Vec<PathBuf>),
}

pub struct FileChooser {
    title: &'static str,
    system: SystemDialogs,
    /// While the system's dialog is open. It answers with nothing if it could not be shown.
    answer: Option<mpsc::Receiver<Option<Vec<PathBuf>>>>,
    own: PathBox,
}

impl FileChooser {
    pub fn new(title: &'static str, wanted: Wanted, folder: &Path, system: &SystemDialogs, ctx: &Context) -> Self {
        let is_for_the_system = system.0.get() && !matches!(wanted, Wanted::Any);
        let answer = is_for_the_system.then(|| {
            let (send, answer) = mpsc::channel();
            let (wanted, folder, ctx) = (wanted.clone(), folder.to_owned(), ctx.clone());
            std::thread::spawn(move || {
                // Nobody is listening if the user has stopped waiting.
                let _ = send.send(ask_the_system(title, wanted, &folder));
                ctx.request_repaint();
            });
            answer
        });
        Self { title, system: system.clone(), answer, own: PathBox::new(wanted, folder) }
    }

    pub fn title(&self) -> String {
        if self.answer.is_some() { "Choose in the other window" } else { self.title }.to_owned()
    }

    pub fn show(&mut self, ui: &mut Ui) -> Chosen {
        let Some(answer) = &self.answer else {
            return match self.own.show(ui) {
                Pressed::Nothing => Chosen::NotYet,
                Pressed::Cancel => Chosen::Nothing,
                Pressed::Confirm => Chosen::Paths(vec![paths::absolute(&self.own.path())]),
            };
        };

        ui.label("The system's file dialog is open.");
        match answer.try_recv() {
            Err(TryRecvError::Empty) => Chosen::NotYet,
            Ok(Some(paths)) if paths.is_empty() => Chosen::Nothing,
            Ok(Some(paths)) => Chosen::Paths(paths),
            Ok(None) | Err(TryRecvError::Disconnected) => {
                self.system.0.set(false);
                self.answer = None;
                ui.ctx().request_repaint();
                Chosen::NotYet
            }
        }
    }
}

fn ask_the_system(title: &str, wanted: Wanted, folder: &Path) -> Option<Vec<PathBuf>> {
    let (dialog, started) = (rfd::FileDialog::new().set_title(title).set_directory(folder), Instant::now());
    let paths = match wanted {
        Wanted::File([]) | Wanted::Any => Vec::from_iter(dialog.pick_file()),
        Wanted::File(extensions) => Vec::from_iter(
            dialog.add_filter(extensions.join(", "), extensions).add_filter("Any file", &["*"]).pick_file(),
        ),
        Wanted::Files => dialog.pick_files().unwrap_or_default(),
        Wanted::Folder => Vec::from_iter(dialog.pick_folder()),
        Wanted::NewFile(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
    };
    (!paths.is_empty() || started.elapsed() >= TOO_QUICK).then_some(paths)
}
