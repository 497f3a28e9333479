//! Work done off the drawing thread.

use super::App;
use crate::progress::Progress;
use std::sync::{Arc, OnceLock, mpsc};

/// What to do next on the drawing thread, which may first pass through another.
pub type Finish = Box<dyn FnOnce(&mut App) + Send>;

/// Asks for a frame from any thread, once there is a window to draw it.
#[derive(Clone, Default)]
pub struct Waker(pub Arc<OnceLock<egui::Context>>);

impl Waker {
    pub fn wake(&self) {
        self.0.get().into_iter().for_each(egui::Context::request_repaint);
    }
}

pub struct Task {
    /// Shown with the progress; empty for work that the user need not know of.
    pub label: String,
    pub progress: Arc<Progress>,
    finished: mpsc::Receiver<Finish>,
}

impl App {
    /// Runs `work` on its own thread, and then `finish` on the drawing thread.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        label: impl Into<String>,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        finish: impl FnOnce(&mut App, T) + Send + 'static,
    ) -> Arc<Progress> {
        let (progress, (send, finished)) = (Arc::new(Progress::default()), mpsc::channel::<Finish>());
        let (shared, waker) = (progress.clone(), self.waker.clone());
        std::thread::spawn(move || {
            let finish: Finish = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&shared))) {
                Ok(outcome) => Box::new(move |app| finish(app, outcome)),
                Err(_) => Box::new(|app| {
                    app.alert("That did not work", "Placard met a fault of its own. Your sheet has not been changed.")
                }),
            };
            // Nobody is listening if the window has closed.
            let _ = send.send(finish);
            waker.wake();
        });
        self.tasks.push(Task { label: label.into(), progress: progress.clone(), finished });
        progress
    }

    pub(super) fn finish_tasks(&mut self) {
        let mut done = Vec::new();
        self.tasks.retain(|task| task.finished.try_recv().map(|finish| done.push(finish)).is_err());
        done.into_iter().for_each(|finish| finish(self));
    }
}
