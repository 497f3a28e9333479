//! Runs one decoding job in a process of its own, which can be timed out or cancelled.

use super::words::Hit;
use super::worker::{Job, Reply};
use super::{Details, Framing, Picture};
use crate::base::failure::{Failure, Result, fail};
use crate::base::{limits, paths, programs};
use crate::profile::import::printed::Page;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Asked every few milliseconds while a job runs.
pub type Cancelled<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Clone, Debug)]
pub struct Decoder {
    pub program: PathBuf,
    pub patience: Duration,
}

pub(super) enum Ending {
    Finished(Vec<u8>),
    Failed,
    TimedOut,
    Cancelled,
}

/// Feeds a program its input and collects its output, ending it if it takes too long or is no longer wanted.
pub(super) fn run(
    command: &mut Command,
    input: Vec<u8>,
    patience: Duration,
    cancelled: Cancelled,
) -> io::Result<Ending> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (mut stdin, mut stdout) = child.stdin.take().zip(child.stdout.take()).expect("both were piped");
    let (done, output) = mpsc::channel();
    if !input.is_empty() {
        // A program that stops reading has failed, and its exit status will say so.
        std::thread::spawn(move || stdin.write_all(&input));
    }
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        done.send(stdout.read_to_end(&mut bytes).map(|_| bytes))
    });
    let started = Instant::now();
    let ending = loop {
        match output.recv_timeout(Duration::from_millis(10)) {
            Ok(Ok(bytes)) => return Ok(if child.wait()?.success() { Ending::Finished(bytes) } else { Ending::Failed }),
            Err(RecvTimeoutError::Timeout) if cancelled() => break Ending::Cancelled,
            Err(RecvTimeoutError::Timeout) if started.elapsed() > patience => break Ending::TimedOut,
            Err(RecvTimeoutError::Timeout) => {}
            _ => break Ending::Failed,
        }
    };
    child.kill().and_then(|()| child.wait())?;
    Ok(ending)
}

impl Decoder {
    pub fn this_program() -> Self {
        // This name still works after an upgrade has replaced the program's file.
        let running = Some(PathBuf::from(format!("/proc/{}/exe", std::process::id()))).filter(|path| path.exists());
        Self::at(running.or_else(|| std::env::current_exe().ok()).unwrap_or_else(|| "placard".into()))
    }

    pub fn at(program: impl Into<PathBuf>) -> Self {
        Self { program: program.into(), patience: limits::DECODER_TIME }
    }

    pub(super) fn ask(&self, path: &Path, job: &Job, cancelled: Cancelled) -> Result<(Reply, Vec<u8>)> {
        let mut command = programs::command(&self.program);
        command.arg("internal-decode").arg(serde_json::json!(job).to_string()).arg(paths::absolute(path));
        let ending = run(&mut command, Vec::new(), self.patience, cancelled)
            .map_err(|error| Failure::io("start", &self.program, &error))?;
        let mut bytes = match ending {
            Ending::Finished(bytes) => bytes,
            Ending::Cancelled => fail!("Cancelled."),
            Ending::TimedOut => {
                fail!("Reading this file took more than {} seconds, so it was stopped.", self.patience.as_secs())
            }
            Ending::Failed => Vec::new(),
        };
        let payload = memchr::memchr(b'\n', &bytes).map(|end| bytes.split_off(end + 1)).unwrap_or_default();
        match serde_json::from_slice::<Result<Reply>>(&bytes) {
            Ok(reply) => Ok((reply?, payload)),
            Err(_) => fail!("The file is damaged or needs too much memory: its decoder stopped."),
        }
    }

    /// There is no picture for a sound, or for a video when ffmpeg is not installed.
    pub fn look(&self, path: &Path, framing: Framing, cancelled: Cancelled) -> Result<(Option<Picture>, Details)> {
        let (reply, pixels) = self.ask(path, &Job::Look(framing), cancelled)?;
        Ok((reply.picture.and_then(|[width, height]| Picture::from_raw(width, height, pixels)), reply.details))
    }

    /// The words and rules on each page of a PDF.
    pub fn layout(&self, path: &Path, cancelled: Cancelled) -> Result<Vec<Page>> {
        let (_, pages) = self.ask(path, &Job::Layout, cancelled)?;
        serde_json::from_slice(&pages).map_err(|_| Failure("The PDF is damaged.".into()))
    }

    /// Where a phrase occurs in a PDF's text.
    pub fn find(&self, path: &Path, phrase: &str, cancelled: Cancelled) -> Result<Vec<Hit>> {
        Ok(self.ask(path, &Job::Find { phrase: phrase.chars().take(200).collect() }, cancelled)?.0.hits)
    }
}
