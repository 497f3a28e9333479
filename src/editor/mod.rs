//! What a user can do to an open collection, with no window: commands in, and state, prompts and effects out.
//!
//! A front end calls [`Editor::run`] for each [`Command`], and [`Editor::poll`] whenever it is woken. It reads
//! everything else from the [`State`]. Each module uses only those above it here.

mod address;
mod attention;
mod effect;
mod memo;
mod settings;
pub mod storage;

mod alert;
mod draft;
mod jobs;
mod prompt;

mod workspace;

mod state;

mod apply;

pub mod features;

pub use address::Address;
pub use alert::Alert;
pub use attention::Hands;
pub use draft::{Draft, Part, first_part, link_parts};
pub use effect::{Effect, ObjectControl};
pub use jobs::{Job, Task, Waker};
pub use memo::Memo;
pub use prompt::Wanted;
pub use settings::{Settings, Side, SidePanel, Theme};
pub use state::{Asked, Choice, Command, FileRequest, Item, List, Notification, Prompt, Question, State};
pub use workspace::{GridPosition, Mark, Mode, Workspace};

use crate::base::home::Home;
use crate::document::Options;
use crate::media::Decoder;
use attention::Cause;
use features::files::outside;
use features::opening;
use features::window::{self, WindowCommand};
use state::{Event, Manner, Queued};
use std::path::PathBuf;
use storage::Timing;

/// Runs commands and lands jobs, one at a time. It gives only read access to its state, so nothing else changes it.
pub struct Editor {
    state: State,
}

impl std::ops::Deref for Editor {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Editor {
    pub fn new(home: &Home, decoder: Decoder, timing: Timing, waker: Waker) -> Self {
        let mut state = State::new(home, decoder, timing, waker);
        features::install(&mut state);
        Self { state }
    }

    /// Opens `path`, if there is one, and offers back any work that an earlier run left unsaved.
    pub fn start(&mut self, path: Option<PathBuf>, options: Options) {
        self.run(move |state: &mut State| opening::start(state, path.clone(), options.clone()));
    }

    /// Carries out a command now, or in its turn if the document is held.
    pub fn run(&mut self, command: impl Into<Command>) {
        let command = command.into();
        let is_a_gesture = command.manner(&self.state) != Manner::Passive;
        if is_a_gesture {
            self.note_input();
        }
        self.state.backlog.push_back(Queued { command, cause: self.state.attention.user(), is_a_gesture });
        self.work_off_backlog();
    }

    /// Closes the prompt that is on top, and runs its answer.
    pub fn answer(&mut self, command: impl Into<Command>) {
        if let Some(asked) = self.prompts().last() {
            self.run(WindowCommand::Dismiss(asked.number));
        }
        self.run(command);
    }

    /// The user has pressed a key or a button, or scrolled, and so is not waiting for any job begun before.
    pub fn note_input(&mut self) {
        self.state.attention.note_input();
    }

    pub fn set_hands(&mut self, hands: Hands) {
        self.state.attention.hands = hands;
    }

    /// Takes in finished work and changes on disk, as far as that disturbs nothing. Returns whether there were any.
    pub fn poll(&mut self) -> bool {
        self.state.attention.cause = Cause::NOBODY;
        let mut has_changed = self.state.jobs.collect() | outside::notice_changes(&mut self.state);
        if has_changed {
            self.update();
        }
        while let Some(landing) = self.state.jobs.take(self.state.openness()) {
            self.state.land(landing);
            self.update();
            self.work_off_backlog();
            has_changed = true;
        }
        window::store_settings(&mut self.state);
        has_changed
    }

    /// Whether any work that the user has asked for is still to come back.
    pub fn is_busy(&self) -> bool {
        self.tasks().any(|task| task.job != features::objects::reading::READING_AHEAD)
    }

    /// What the front end must do, once each.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        let reveal = self.state.work.as_mut().and_then(|work| work.reveal.take());
        self.state.effects.drain(..).chain(reveal.map(Effect::Reveal)).collect()
    }

    /// Waits for every job that writes to finish or roll back. Call it if the program may end without dropping this.
    pub fn stop_jobs(&mut self) {
        self.state.jobs.stop_all();
    }

    fn work_off_backlog(&mut self) {
        while !self.is_held()
            && let Some(mut queued) = self.state.backlog.pop_front()
        {
            self.state.attention.cause = queued.cause;
            if std::mem::take(&mut queued.is_a_gesture) {
                self.state.notice.clear();
            }
            if self.make_way_for(queued.command.manner(&self.state)) {
                queued.command.run(&mut self.state);
            } else {
                // The command names its cells by id, so it can wait.
                self.state.backlog.push_front(queued);
            }
            self.update();
        }
    }

    /// Does what must come before a command. Returns false if there may be more, or if that has become a job.
    fn make_way_for(&mut self, manner: Manner) -> bool {
        match manner {
            Manner::KeepsDraft | Manner::Passive => {}
            Manner::EndsDraft => self.commit_draft(),
            Manner::Concludes => {
                // An untouched field of the form keeps its caret through a save.
                if self.work().is_some_and(Workspace::is_editing) {
                    self.commit_draft();
                }
                if !self.is_held()
                    && self.prompts().is_empty()
                    && let Some(landing) = self.state.jobs.take_for_the_sheet()
                {
                    self.state.land(landing);
                    return false;
                }
            }
        }
        !self.is_held()
    }

    /// The only place where a draft is committed. A few of the user's own commands use its text and discard it.
    fn commit_draft(&mut self) {
        let Some(work) = &mut self.state.work else { return };
        let Some(commit) = work.draft.take().and_then(|draft| draft.commit(work.document())) else { return };
        apply::apply(&mut self.state, commit.edit);
        if let Some(notice) = commit.notice {
            self.state.say(notice);
        }
    }

    /// Brings everything that follows from the state up to date, after any change to it.
    fn update(&mut self) {
        self.state.attention.cause = Cause::NOBODY;
        if let Some(work) = &mut self.state.work {
            work.sync();
            work.store.note_typing(work.draft.as_ref().and_then(Draft::pending));
        }
        self.state.tell_features(Event::Updated);
    }
}
