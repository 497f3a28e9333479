//! Work done off the drawing thread. Each kind states its policy as a [`Job`], beside the feature that starts it.

use super::attention::Cause;
use crate::base::log;
use crate::base::progress::Progress;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

/// Asks the window for a frame, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// A kind of background work, and its policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Job {
    /// Tells kinds apart. The status bar and the log show it.
    pub name: &'static str,
    pub is_shown: bool,
    pub reads: Reads,
    pub on_leaving: OnLeaving,
    pub lands: Lands,
}

/// What a job works from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// Nothing of the open sheet, so it outlives the sheet.
    Files,
    /// A copy of the sheet as it was. The user works on meanwhile.
    Snapshot,
    /// The document, which is held: commands and input wait, in order, until the job has landed.
    Document,
}

/// What becomes of a job when its sheet is closed, or Placard is. The user can cancel any that reports progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnLeaving {
    /// It is told to stop, and forgotten. For work that writes nothing of the user's.
    Abandon,
    /// It is told to stop, and Placard does not exit until it has cleared away what it began.
    RollBack,
    /// It runs to its end, and Placard does not exit before.
    Finish,
}

/// When a job's result is taken in. The sheet may have been edited by then, so a result names its cells by address,
/// or is checked against the revision that it was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lands {
    /// It moves nothing on screen, or else the document is held for it.
    AtOnce,
    /// It changes no cell, but may move what the user is pointing at.
    WhenPointerRests,
    /// It may change the sheet or leave a notification, so it waits until no cell is being edited, no prompt is open, and the
    /// user's hands are at rest.
    AtPause,
}

impl Job {
    /// Work that the user waits for, during which the document cannot change.
    pub const fn holding(name: &'static str) -> Self {
        Self { name, is_shown: true, reads: Reads::Document, on_leaving: OnLeaving::Finish, lands: Lands::AtOnce }
    }

    fn ends_with_the_sheet(self) -> bool {
        self.reads != Reads::Files && self.on_leaving != OnLeaving::Finish
    }
}

/// One run of a job.
pub struct Task {
    pub job: Job,
    /// What it is working on, such as a file's name.
    pub subject: String,
    pub progress: Arc<Progress>,
}

impl Task {
    /// None for work that the user need not know of.
    pub fn label(&self) -> Option<String> {
        self.job.is_shown.then(|| format!("{} {}", self.job.name, self.subject).trim_end().to_owned())
    }
}

/// A job's result, ready to be taken into `Target`.
pub struct Landing<Target> {
    pub job: Job,
    pub cause: Cause,
    /// Returns false if the job panicked, and so has no result.
    pub take_in: Box<dyn FnOnce(&mut Target) -> bool>,
}

type Work = Box<dyn FnOnce(&Progress) + Send>;

struct Started<Target> {
    task: Task,
    /// None once the result is no longer wanted.
    landing: Option<Landing<Target>>,
    thread: JoinHandle<()>,
    has_ended: Arc<AtomicBool>,
    /// As of the last collection, so that a job is never seen to end without its result being seen too.
    is_running: bool,
}

/// The work that has been started and whose result has not been taken.
pub struct Jobs<Target> {
    started: Vec<Started<Target>>,
    waker: Waker,
}

impl<Target> Jobs<Target> {
    pub fn new(waker: Waker) -> Self {
        Self { started: Vec::new(), waker }
    }

    pub fn spawn<T: Send + 'static>(
        &mut self,
        job: Job,
        cause: Cause,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        take_in: impl FnOnce(&mut Target, T) + 'static,
    ) -> &mut Task {
        let (send, result) = mpsc::channel();
        // A result that nobody wants is dropped on the job's thread, which is how its files are rolled back.
        let work = Box::new(move |progress: &Progress| drop(send.send(work(progress))));
        let take_in =
            Box::new(move |target: &mut Target| result.try_recv().map(|value| take_in(target, value)).is_ok());
        self.start(work, Landing { job, cause: cause.delayed(), take_in })
    }

    fn start(&mut self, work: Work, landing: Landing<Target>) -> &mut Task {
        let task = Task { job: landing.job, subject: String::new(), progress: Arc::default() };
        let has_ended = Arc::<AtomicBool>::default();

        let (job, progress, ended, wake) = (task.job, task.progress.clone(), has_ended.clone(), self.waker.clone());
        let thread = std::thread::spawn(move || {
            // A panic leaves no result, which is how the landing learns of it.
            let _ = catch_unwind(AssertUnwindSafe(|| run(job, work, &progress)));
            ended.store(true, Ordering::Release);
            wake();
        });
        &mut self.started.push_mut(Started { task, landing: Some(landing), thread, has_ended, is_running: true }).task
    }

    /// The tasks whose threads are still at work, even if only to roll back.
    pub fn running(&self) -> impl Iterator<Item = &Task> {
        self.started.iter().filter(|started| started.is_running).map(|started| &started.task)
    }

    /// The tasks whose results are still to land.
    pub fn pending(&self) -> impl Iterator<Item = &Task> {
        self.started.iter().filter(|started| started.landing.is_some()).map(|started| &started.task)
    }

    pub fn has(&self, job: Job) -> bool {
        self.pending().any(|task| task.job == job)
    }

    pub fn has_results_waiting(&self) -> bool {
        self.started.iter().any(|started| !started.is_running)
    }

    pub fn hold_the_document(&self) -> bool {
        self.pending().any(|task| task.job.reads == Reads::Document)
    }

    /// Notes which threads have ended. Returns whether any had been rolling back.
    pub fn collect(&mut self) -> bool {
        for started in &mut self.started {
            started.is_running = !started.has_ended.load(Ordering::Acquire);
        }
        self.started.extract_if(.., |started| !started.is_running && started.landing.is_none()).count() > 0
    }

    /// The oldest result that may land, where `openness` is the most disturbing kind that may.
    pub fn take(&mut self, openness: Lands) -> Option<Landing<Target>> {
        let is_held = self.hold_the_document();
        let may_land = |job: Job| if is_held { job.reads == Reads::Document } else { job.lands <= openness };
        self.take_first(may_land)
    }

    /// The oldest result that closing the sheet would throw away.
    pub fn take_for_the_sheet(&mut self) -> Option<Landing<Target>> {
        self.take_first(|job| job.ends_with_the_sheet() && job.lands == Lands::AtPause)
    }

    fn take_first(&mut self, is_wanted: impl Fn(Job) -> bool) -> Option<Landing<Target>> {
        let ready = self.started.iter().position(|started| !started.is_running && is_wanted(started.task.job))?;
        self.started.remove(ready).landing
    }

    /// Stops jobs of this kind, and forgets whatever they found.
    pub fn cancel(&mut self, job: Job) {
        self.cancel_if(|other| other == job);
    }

    pub fn leave_the_sheet(&mut self) {
        self.cancel_if(Job::ends_with_the_sheet);
    }

    pub fn leave_everything(&mut self) {
        self.cancel_if(|job| job.on_leaving != OnLeaving::Finish);
    }

    /// Returns once no job is writing.
    pub fn stop_all(&mut self) {
        self.leave_everything();
        for started in self.started.drain(..) {
            // The thread catches its own panics.
            let _ = started.thread.join();
        }
    }

    fn cancel_if(&mut self, is_unwanted: impl Fn(Job) -> bool) {
        self.started.retain_mut(|started| {
            if !is_unwanted(started.task.job) {
                return true;
            }
            started.task.progress.cancel();
            started.landing = None;
            started.is_running && started.task.job.on_leaving != OnLeaving::Abandon
        });
    }
}

impl<Target> Drop for Jobs<Target> {
    fn drop(&mut self) {
        self.stop_all();
    }
}

/// The drawing thread uses the shared pool of threads, and must not queue there behind a job.
fn run(job: Job, work: Work, progress: &Progress) {
    if job.is_shown {
        log::note(format_args!("Started: {}", job.name));
    }
    // Work that the user has not asked for leaves a core free for their keystrokes.
    let threads = rayon::current_num_threads().saturating_sub(usize::from(!job.is_shown)).max(1);
    match rayon::ThreadPoolBuilder::new().num_threads(threads).start_handler(|_| yield_to_drawing()).build() {
        Ok(pool) => pool.install(|| work(progress)),
        Err(_) => work(progress),
    }
}

/// With every core busy, Linux can leave the drawing thread waiting for several frames. Only there is a thread's
/// niceness its own, and not the whole process's.
fn yield_to_drawing() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}

#[cfg(test)]
mod tests {
    use super::*;

    const COPYING: Job = Job {
        name: "Copying",
        is_shown: true,
        reads: Reads::Snapshot,
        on_leaving: OnLeaving::RollBack,
        lands: Lands::AtPause,
    };

    fn jobs() -> (Jobs<Vec<u8>>, mpsc::Receiver<()>) {
        let (wake, woken) = mpsc::channel();
        (Jobs::new(Arc::new(move || _ = wake.send(()))), woken)
    }

    #[test]
    fn a_result_waits_for_its_kind_of_moment() {
        let ((mut jobs, woken), mut landed) = (jobs(), Vec::new());
        jobs.spawn(COPYING, Cause::NOBODY, |_| 7, Vec::push);
        woken.recv().unwrap();
        jobs.collect();

        assert!(jobs.take(Lands::WhenPointerRests).is_none());
        assert!((jobs.take(Lands::AtPause).unwrap().take_in)(&mut landed));
        assert_eq!(landed, [7]);
    }

    #[test]
    fn exit_waits_for_a_job_to_roll_back_or_to_finish() {
        let ((mut jobs, _woken), (say, said)) = (jobs(), mpsc::channel());
        let (rolled_back, (finish, may_finish)) = (say.clone(), mpsc::channel());
        let roll_back = move |progress: &Progress| {
            while !progress.is_cancelled() {
                std::thread::yield_now();
            }
            rolled_back.send("rolled back").unwrap();
            finish.send(()).unwrap();
        };
        let export = move |progress: &Progress| {
            may_finish.recv().unwrap();
            say.send(if progress.is_cancelled() { "cut short" } else { "finished" }).unwrap();
        };
        jobs.spawn(COPYING, Cause::NOBODY, roll_back, |_, _| {});
        jobs.spawn(Job { on_leaving: OnLeaving::Finish, ..COPYING }, Cause::NOBODY, export, |_, _| {});

        drop(jobs);
        assert_eq!(Vec::from_iter(said.try_iter()), ["rolled back", "finished"]);
    }
}
