//! The whole state of one window, and all that a feature may do with it: start jobs, ask, tell, and keep its own.

use super::attention::{Attention, Cause};
use super::effect::Effect;
use super::jobs::{Job, Jobs, Landing, Lands, Reads, Task, Waker};
use super::prompt::{self, Wanted};
use super::settings::Settings;
use super::storage::{Timing, Watcher};
use super::workspace::Workspace;
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::log;
use crate::base::progress::Progress;
use crate::document::Document;
use crate::media::Decoder;
use std::any::Any;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;

pub type Asked = prompt::Asked<Command>;
pub type Choice = prompt::Choice<Command>;
pub type FileRequest = prompt::FileRequest<Command>;
pub type Item = prompt::Item<Command>;
pub type List = prompt::List<Command>;
pub type Notification = prompt::Notification<Command>;
pub type Prompt = prompt::Prompt<Command>;
pub type Question = prompt::Question<Command>;

/// Nobody reads further back than this. The oldest goes first.
const MOST_NOTIFICATIONS: usize = 20;

/// How a command stands to the text being typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// The text is committed before the command runs.
    EndsDraft,
    /// It saves or closes, so any finished work that is waiting for a pause is taken into the sheet first as well.
    Concludes,
    KeepsDraft,
    /// The window sends it by itself, so it is no sign that the user has moved on either.
    Passive,
}

/// Something that the editor can be told to do. Each feature implements it for its own enum of commands.
///
/// A draft may be committed between the making of a command and its running, so it names cells by their ids.
pub trait Run: Clone + 'static {
    fn run(self, state: &mut State);

    fn manner(&self, _: &State) -> Manner {
        Manner::EndsDraft
    }
}

/// A plain function is a command that takes no arguments.
impl<F: Fn(&mut State) + Clone + 'static> Run for F {
    fn run(self, state: &mut State) {
        self(state);
    }
}

/// Any feature's command.
#[derive(Clone)]
pub struct Command(Rc<dyn AnyCommand>);

/// [`Run`], in a form that can be kept without knowing the type.
trait AnyCommand {
    fn run_a_copy(&self, state: &mut State);

    fn manner_in(&self, state: &State) -> Manner;
}

impl<T: Run> AnyCommand for T {
    fn run_a_copy(&self, state: &mut State) {
        self.clone().run(state);
    }

    fn manner_in(&self, state: &State) -> Manner {
        self.manner(state)
    }
}

impl<T: Run> From<T> for Command {
    fn from(command: T) -> Self {
        Self(Rc::new(command))
    }
}

impl Command {
    pub(super) fn run(&self, state: &mut State) {
        self.0.run_a_copy(state);
    }

    pub(super) fn manner(&self, state: &State) -> Manner {
        self.0.manner_in(state)
    }
}

/// A command that is waiting its turn.
pub(super) struct Queued {
    pub command: Command,
    pub cause: Cause,
    /// It came straight from the user.
    pub is_a_gesture: bool,
}

/// What every feature is told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// A command has run, or a job has landed.
    Updated,
    /// The profile, the folders and the vocabularies have been read again.
    Rechecked,
    /// A feature forgets here whatever it knew of the sheet.
    SheetClosed,
}

/// A feature's own state.
pub(super) trait Feature: Any {
    fn on(_state: &mut State, _event: Event) {}
}

struct Installed {
    value: Box<dyn Any>,
    on: fn(&mut State, Event),
}

pub struct State {
    pub(super) home: Home,
    pub(super) decoder: Decoder,
    pub(super) timing: Timing,
    pub(super) waker: Waker,
    pub(super) watcher: Watcher,
    pub(super) settings: Settings,
    pub(super) work: Option<Workspace>,
    features: Vec<Installed>,

    /// The last is on top.
    pub(super) prompts: Vec<Asked>,
    pub(super) notifications: Vec<Notification>,
    last_number: u64,
    /// A line for the status bar, until the user next does something.
    pub(super) notice: String,
    pub(super) effects: Vec<Effect>,

    pub(super) jobs: Jobs<State>,
    /// The job whose result is being taken in.
    landing: Option<Job>,
    pub(super) attention: Attention,
    pub(super) backlog: VecDeque<Queued>,
}

/// Reading.
impl State {
    pub fn work(&self) -> Option<&Workspace> {
        self.work.as_ref()
    }

    pub fn document(&self) -> Option<&Document> {
        self.work().map(Workspace::document)
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn prompts(&self) -> &[Asked] {
        &self.prompts
    }

    pub fn notifications(&self) -> &[Notification] {
        &self.notifications
    }

    pub fn notice(&self) -> &str {
        &self.notice
    }

    pub fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.jobs.running()
    }

    /// Whether a job has ended whose result is waiting for a better moment.
    pub fn has_results_waiting(&self) -> bool {
        self.jobs.has_results_waiting()
    }

    /// Whether commands are waiting for background work on the document. Input should wait too.
    pub fn is_held(&self) -> bool {
        self.jobs.hold_the_document()
    }

    /// Whether the user is waiting for what is being done. If not, it must leave the cursor and the keyboard alone.
    pub(super) fn is_awaited(&self) -> bool {
        self.attention.is_awaited()
    }

    /// The most disturbing kind of result that may land now.
    pub(super) fn openness(&self) -> Lands {
        let hands = self.attention.hands;
        if hands.are_pointing || self.is_held() {
            Lands::AtOnce
        } else if hands.are_typing || !self.prompts.is_empty() || self.work().is_some_and(Workspace::is_editing) {
            Lands::WhenPointerRests
        } else {
            Lands::AtPause
        }
    }
}

/// Features and their commands.
impl State {
    pub(super) fn new(home: &Home, decoder: Decoder, timing: Timing, waker: Waker) -> Self {
        let wake = waker.clone();
        Self {
            home: home.clone(),
            watcher: Watcher::new(timing.watch, move || wake()),
            settings: Settings::load(home),
            work: None,
            features: Vec::new(),
            prompts: Vec::new(),
            notifications: Vec::new(),
            last_number: 0,
            notice: String::new(),
            effects: Vec::new(),
            jobs: Jobs::new(waker.clone()),
            landing: None,
            attention: Attention::new(),
            backlog: VecDeque::new(),
            decoder,
            timing,
            waker,
        }
    }

    pub(super) fn install<F: Feature>(&mut self, feature: F) {
        self.features.push(Installed { value: Box::new(feature), on: F::on });
    }

    pub(super) fn feature<F: Feature>(&self) -> &F {
        let mut features = self.features.iter();
        features.find_map(|feature| feature.value.downcast_ref()).expect("features::install lists every feature")
    }

    pub(super) fn feature_mut<F: Feature>(&mut self) -> &mut F {
        let mut features = self.features.iter_mut();
        features.find_map(|feature| feature.value.downcast_mut()).expect("features::install lists every feature")
    }

    pub(super) fn tell_features(&mut self, event: Event) {
        for nth in 0..self.features.len() {
            (self.features[nth].on)(self, event);
        }
    }

    /// Runs a command as soon as this one is over, and before any that the user has given since.
    pub(super) fn run_next(&mut self, command: impl Into<Command>) {
        self.backlog.push_front(Queued { command: command.into(), cause: self.attention.cause, is_a_gesture: false });
    }

    pub(super) fn on_sheet(&mut self, act: impl FnOnce(&mut Workspace)) {
        if let Some(work) = &mut self.work {
            act(work);
        }
    }
}

/// Jobs.
impl State {
    /// Does `work` on another thread, and then `take_in` on this one, when the job's policy allows.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        job: Job,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        take_in: impl FnOnce(&mut Self, T) + 'static,
    ) -> &mut Task {
        self.jobs.spawn(job, self.attention.cause, work, take_in)
    }

    /// Like [`Self::spawn`], for work that can fail. `not_done` is the title of its failure.
    ///
    /// Work is cancelled by failing, so it must pass on the error of [`Progress::advance`].
    pub(super) fn attempt<T: Send + 'static>(
        &mut self,
        job: Job,
        not_done: &'static str,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
        take_in: impl FnOnce(&mut Self, T) + 'static,
    ) -> &mut Task {
        if self.is_awaited() {
            // The user is trying again.
            self.withdraw(not_done);
        }
        let work = |progress: &Progress| (work(progress), progress.is_cancelled());
        self.spawn(job, work, move |state, (result, is_cancelled)| match result {
            Ok(value) => take_in(state, value),
            Err(_) if is_cancelled => state.say(format!("Cancelled. {not_done}.")),
            Err(failure) => {
                log::note(format_args!("Failed: {}", job.name));
                state.tell(not_done, failure.0);
            }
        })
    }

    /// Reads the whole document: at once if it is small, and otherwise as a job, from a snapshot.
    pub(super) fn compute<T: Send + 'static>(
        &mut self,
        job: Job,
        work: impl FnOnce(&Document) -> T + Send + 'static,
        take_in: impl FnOnce(&mut Self, T) + 'static,
    ) {
        let Some(document) = self.document() else { return };
        if document.is_large() {
            let snapshot = document.snapshot();
            self.spawn(job, move |_| work(&snapshot), take_in);
        } else {
            let value = work(document);
            take_in(self, value);
        }
    }

    pub(super) fn land(&mut self, landing: Landing<Self>) {
        self.attention.cause = landing.cause;
        self.landing = Some(landing.job);
        if !(landing.take_in)(self) {
            let text =
                format!("Placard met a fault of its own. Your work is still open. {}", log::where_to_look(&self.home));
            self.tell("That did not work", text);
        }
        self.landing = None;
    }
}

/// Asking and telling.
impl State {
    /// A line in the status bar.
    pub(super) fn say(&mut self, notice: impl Into<String>) {
        self.notice = notice.into();
    }

    /// Opens a dialog. A job's result may do that only if it [is awaited](Self::is_awaited).
    pub(super) fn open(&mut self, prompt: Prompt) {
        debug_assert!(self.is_awaited(), "a dialog would take the keyboard from a user who has moved on");
        self.last_number += 1;
        let gives_way = self.landing.is_some() && matches!(prompt, Prompt::Message { .. } | Prompt::Question(_));
        self.prompts.push(Asked { number: self.last_number, prompt, gives_way });
    }

    /// In a dialog if the user is kept waiting for it, and otherwise as a notification.
    pub(super) fn tell(&mut self, title: impl Into<String>, text: impl Into<String>) {
        if self.may_interrupt() {
            self.open(Prompt::Message { title: title.into(), text: text.into() });
        } else {
            self.notify(title, text, Vec::new());
        }
    }

    /// Like [`Self::tell`]. The answers may be given much later, so they must not hold positions.
    pub(super) fn ask(&mut self, question: Question) {
        if self.may_interrupt() {
            self.open(Prompt::Question(question));
        } else {
            self.notify(question.title, question.text, question.answers);
        }
    }

    pub(super) fn choose_from(&mut self, title: impl Into<String>, items: impl IntoIterator<Item = Item>) {
        let list = List { title: title.into(), items: items.into_iter().collect() };
        let (title, show) = (list.title.clone(), move |state: &mut State| state.open(Prompt::List(list.clone())));
        self.hand_over(title, Choice::new("Choose…", show));
    }

    /// Goes on to something that takes the keyboard: at once if the user is waiting for it, and otherwise when they
    /// press its button.
    pub(super) fn hand_over(&mut self, title: impl Into<String>, choice: Choice) {
        if self.is_awaited() {
            choice.command.run(self);
        } else {
            self.notify(title, "", vec![choice]);
        }
    }

    /// Takes back a notification that is no longer true.
    pub(super) fn withdraw(&mut self, title: &str) {
        self.notifications.retain(|notification| notification.title != title);
    }

    /// Leaves a message at the foot of the window.
    pub(super) fn notify(&mut self, title: impl Into<String>, text: impl Into<String>, choices: Vec<Choice>) {
        self.last_number += 1;
        let new = Notification {
            number: self.last_number,
            title: title.into(),
            text: text.into(),
            choices,
            outlives_the_sheet: self.landing.is_some_and(|job| job.reads == Reads::Files),
        };
        self.notifications.retain(|old| (&old.title, &old.text) != (&new.title, &new.text));
        self.notifications.push(new);
        self.notifications.drain(..self.notifications.len().saturating_sub(MOST_NOTIFICATIONS));
    }

    /// While a job runs that does not hold the document, the user may begin to type at any moment.
    fn may_interrupt(&self) -> bool {
        self.is_awaited() && self.landing.is_none_or(|job| job.reads == Reads::Document)
    }

    pub(super) fn ask_for_files<C: Into<Command>>(
        &mut self,
        title: &'static str,
        wanted: Wanted,
        then: impl Fn(Vec<PathBuf>) -> C + 'static,
    ) {
        let (folder, then) = (self.starting_folder(&wanted), Rc::new(move |paths| then(paths).into()));
        self.open(Prompt::File(FileRequest { title, wanted, folder, then }));
    }

    pub(super) fn ask_for_file<C: Into<Command>>(
        &mut self,
        title: &'static str,
        wanted: Wanted,
        then: impl Fn(PathBuf) -> C + 'static,
    ) {
        self.ask_for_files(title, wanted, move |mut paths| then(paths.swap_remove(0)));
    }

    pub fn starting_folder(&self, wanted: &Wanted) -> PathBuf {
        wanted.starting_folder(self.document().and_then(Document::source))
    }
}
