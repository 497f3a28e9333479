//! Work done off the drawing thread, and what comes back from it.

use super::command::{CellAddress, ExportChoice, Resolution, Save};
use super::news::News;
use super::prompt::Prompt;
use super::reading::{Purpose, Read};
use super::storage::{OnDisk, ProfileWork, Reloaded, Renamed, SaveError, Saved, Store};
use crate::base::failure::{Failure, Result};
use crate::base::progress::Progress;
use crate::document::{Checked, Move};
use crate::vocab::spelling::Dictionary;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

/// Asks the window for a frame, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// The kinds of background work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Job {
    Opening(String),
    Saving,
    /// Looking at the file because the user, or a save, is waiting to know.
    Checking,
    Merging,
    Comparing,
    Renaming,
    Changing,
    /// Checking the sheet again, because its profile or its folder has changed.
    Refreshing,

    /// Looking at the file because it has changed.
    Watching,
    Copying,
    Deriving,
    Lifting,
    /// Reading an object that nobody is waiting for.
    Reading,
    ReadingAll,
    Drafting,
    Surveying,

    Exporting,
    InstallingReader,
    Importing(String),
    ImportingProfile,
    LoadingDictionary,
    Respelling,
    PlanningTransform,
    CountingFindings,
    FindingUnsavedWork,
    StoringSettings,
}

impl Job {
    /// None for work that the user need not know of.
    pub fn label(&self) -> Option<String> {
        Some(match self {
            Self::Opening(name) => format!("Opening {name}"),
            Self::Saving => "Saving".into(),
            Self::Checking => "Looking at the file".into(),
            Self::Merging => "Taking in the file's changes".into(),
            Self::Comparing => "Comparing".into(),
            Self::Renaming => "Renaming".into(),
            Self::Changing => "Changing the sheet".into(),
            Self::Refreshing => "Checking the sheet again".into(),
            Self::Copying => "Copying objects".into(),
            Self::Deriving => "Making small images".into(),
            Self::Lifting => "Reading the text".into(),
            Self::ReadingAll => "Reading the objects".into(),
            Self::InstallingReader => "Text reader".into(),
            Self::Drafting => "Drafting a profile".into(),
            Self::Exporting => "Exporting".into(),
            Self::Importing(name) => format!("Importing {name}"),
            Self::ImportingProfile => "Reading the profile".into(),
            Self::Watching
            | Self::Reading
            | Self::Surveying
            | Self::LoadingDictionary
            | Self::Respelling
            | Self::PlanningTransform
            | Self::CountingFindings
            | Self::FindingUnsavedWork
            | Self::StoringSettings => return None,
        })
    }

    /// Whether it works on a copy of the document, which must not change meanwhile. Commands wait for it, in order.
    pub fn holds_the_document(&self) -> bool {
        use Job::*;
        matches!(self, Opening(_) | Saving | Checking | Merging | Comparing | Renaming | Changing | Refreshing)
    }

    /// Whether its outcome means nothing once the sheet has been closed.
    fn is_for_the_sheet(&self) -> bool {
        use Job::*;
        matches!(self, Watching | Copying | Deriving | Lifting | Reading | ReadingAll | Drafting | Surveying)
    }

    /// Nothing changes the sheet under a prompt, and no reload comes under a cell that is being typed in.
    fn may_land(&self, moment: Moment) -> bool {
        match self {
            _ if self.holds_the_document() => true,
            _ if moment.is_held => false,
            Self::Watching => (!moment.is_asking || moment.is_asking_about_the_file) && !moment.is_typing,
            Self::ReadingAll => !moment.is_asking && !moment.is_typing,
            Self::Copying | Self::Lifting | Self::Drafting | Self::ImportingProfile => !moment.is_asking,
            _ => true,
        }
    }
}

/// What the editor is in the middle of.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub is_held: bool,
    pub is_asking: bool,
    pub is_asking_about_the_file: bool,
    pub is_typing: bool,
}

/// A sheet that has been read and is ready to be shown.
pub(super) struct Arrival {
    pub store: Store,
    pub news: Vec<News>,
    pub profile: Option<ProfileWork>,
}

/// What a job comes back with.
pub(super) enum Outcome {
    Nothing,
    Notice(String),
    Ask(Prompt),
    /// Files have been made, so the folders must be read again before the outcome is told.
    MadeFiles(Box<Outcome>),
    CopiedForSite(crate::media::site_copy::Copied),

    Opened(Box<Arrival>),
    Recovered(Box<Arrival>),
    FoundUnsavedWork(Vec<super::storage::Recoverable>),
    Saved {
        saved: Result<Saved, SaveError>,
        save: Save,
    },
    Looked {
        found: OnDisk,
        waiting: Option<Save>,
    },
    Merged(Box<Resolution>),
    Planned(Box<super::Combining>),
    Reloaded {
        reloaded: Box<Reloaded>,
        waiting: Option<Save>,
    },
    Renamed {
        renamed: Result<Box<Renamed>, SaveError>,
        making: Move,
        notice: String,
    },
    Changed {
        checked: Box<Checked>,
        after: After,
    },
    Refreshed(Box<crate::document::Refreshed>),

    Copied(Vec<PathBuf>),
    Attached {
        to: super::Vacancy,
        path: PathBuf,
    },
    Lifted {
        cell: CellAddress,
        paragraphs: Vec<String>,
    },
    Read(Read),
    ReadAll {
        read: Vec<Read>,
        unread: usize,
        purpose: Option<Purpose>,
    },
    ReaderChanged(&'static str),
    Drafted(Box<crate::profile::Draft>),
    Surveyed {
        choice: ExportChoice,
        lacking: Vec<String>,
    },
    PlannedTransform(Box<super::TransformPreview>),
    CountedFindings {
        subject: Box<super::transforming::Subject>,
        change: crate::transform::FindingsChange,
    },
    Dictionary(Result<Box<Dictionary>>),
    Respelt(super::speller::Respellings),
}

/// What follows a change that was made in the background.
pub(super) enum After {
    Nothing,
    Crossed(super::history::Crossing),
    Notice(&'static str),
    News(News),
}

impl Outcome {
    pub fn message(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self::Ask(Prompt::Message { title: title.into(), text: text.into() })
    }

    /// The outcome of work that can fail. `title` says what did not happen.
    pub fn unless_failed(title: &str, work: impl FnOnce() -> Result<Self>) -> Self {
        work().unwrap_or_else(|Failure(cause)| Self::message(title, cause))
    }
}

pub struct Task {
    pub job: Job,
    pub progress: Arc<Progress>,
    coming: mpsc::Receiver<Outcome>,
    /// Once it has come, and until it may land.
    outcome: Option<Outcome>,
}

/// The work that has been started and whose outcome has not been taken.
pub(super) struct Tasks {
    all: Vec<Task>,
    waker: Waker,
}

impl Tasks {
    pub fn new(waker: Waker) -> Self {
        Self { all: Vec::new(), waker }
    }

    pub fn spawn(&mut self, job: Job, work: impl FnOnce(&Progress) -> Outcome + Send + 'static) {
        let (progress, (send, coming)) = (Arc::new(Progress::default()), mpsc::channel());
        let (shared, wake) = (progress.clone(), self.waker.clone());
        std::thread::spawn(move || {
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&shared)));
            let apology =
                |_| Outcome::message("That did not work", "Placard met a fault of its own. Your work is still open.");
            // Nobody is listening if the job was dropped.
            let _ = send.send(outcome.unwrap_or_else(apology));
            wake();
        });
        self.all.push(Task { job, progress, coming, outcome: None });
    }

    /// The tasks whose threads are still at work.
    pub fn running(&self) -> impl Iterator<Item = &Task> {
        self.all.iter().filter(|task| task.outcome.is_none())
    }

    pub fn has(&self, job: &Job) -> bool {
        self.all.iter().any(|task| task.job == *job)
    }

    pub fn hold_the_document(&self) -> bool {
        self.all.iter().any(|task| task.job.holds_the_document())
    }

    /// The oldest outcome that may land now.
    pub fn take(&mut self, moment: Moment) -> Option<Outcome> {
        for task in self.all.iter_mut().filter(|task| task.outcome.is_none()) {
            task.outcome = task.coming.try_recv().ok();
        }
        let ready = self.all.iter().position(|task| task.outcome.is_some() && task.job.may_land(moment))?;
        self.all.remove(ready).outcome
    }

    /// Stops jobs of this kind, and forgets whatever they found.
    pub fn cancel(&mut self, job: &Job) {
        self.cancel_if(|other| other == job);
    }

    pub fn cancel_for_the_sheet(&mut self) {
        self.cancel_if(Job::is_for_the_sheet);
    }

    pub fn cancel_all(&mut self) {
        self.cancel_if(|_| true);
    }

    fn cancel_if(&mut self, is_unwanted: impl Fn(&Job) -> bool) {
        for task in self.all.extract_if(.., |task| is_unwanted(&task.job)) {
            task.progress.cancel();
        }
    }
}
