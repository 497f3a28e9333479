//! What the desktop asks of a running Placard other than through its window: to open files, or to quit.

use super::pictures::SharedContext;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct State {
    files: Vec<PathBuf>,
    wants_to_quit: bool,
    has_work_at_stake: bool,
}

/// Clones share their state. Requests may come before there is a window.
#[derive(Clone)]
pub struct Requests {
    state: Arc<Mutex<State>>,
    window: SharedContext,
}

impl Requests {
    pub(super) fn new(window: &SharedContext) -> Self {
        Self { state: Arc::default(), window: window.clone() }
    }

    pub fn open(&self, files: Vec<PathBuf>) {
        self.state().files = files;
        self.wake();
    }

    /// Whether the program may be ended at once. If not, it asks the user what it must, and then ends itself.
    pub fn quit(&self) -> bool {
        if !self.state().has_work_at_stake {
            return true;
        }
        self.state().wants_to_quit = true;
        self.wake();
        false
    }

    pub(super) fn set_work_at_stake(&self, is_at_stake: bool) {
        self.state().has_work_at_stake = is_at_stake;
    }

    pub(super) fn take_files(&self) -> Vec<PathBuf> {
        std::mem::take(&mut self.state().files)
    }

    pub(super) fn take_quit(&self) -> bool {
        std::mem::take(&mut self.state().wants_to_quit)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake(&self) {
        if let Some(ctx) = self.window.get() {
            ctx.request_repaint();
        }
    }
}
