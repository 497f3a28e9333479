//! A log in Placard's home, which a user can send with the report of a fault.
//!
//! It never holds the text of a cell. So a note gives kinds and counts, and not a message that was shown to the user.
//! Its first line gives its version. Each other line is a time, the number of the process, and a note.

use super::home::Home;
use super::paths;
use std::fmt::Arguments;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Once, OnceLock};
use std::time::Duration;

const FILE: &str = "log/placard.log";
const HEADING: &str = "Placard log, version 1\n";
/// Small enough to attach to a message. A full log becomes `placard.old.log`, in place of the one before.
const MOST_BYTES: u64 = 500_000;
/// No note needs more, and one that ran on could fill the log.
const LONGEST_NOTE: usize = 500;
/// While the disk is stuck, notes beyond these are dropped.
const MOST_WAITING: usize = 1000;
/// The longest that a crash or an exit waits for the disk, or one window for another.
const PATIENCE: Duration = Duration::from_millis(500);
const LOCK_TRIES: u32 = 100;

enum Message {
    Line(String),
    /// Answered once all before it has been written.
    Flush(mpsc::Sender<()>),
}

static WRITER: OnceLock<SyncSender<Message>> = OnceLock::new();

pub fn path(home: &Home) -> PathBuf {
    home.path(FILE)
}

/// What to tell a user after a crash.
pub fn where_to_look(home: &Home) -> String {
    format!("The log, which holds none of your records' text, is {}.", path(home).display())
}

/// Notes and panics are logged from now on.
pub fn start(home: &Home) {
    let (sender, messages) = mpsc::sync_channel(MOST_WAITING);
    if WRITER.set(sender).is_err() {
        return;
    }
    let log = path(home);
    // Without the thread, notes are dropped.
    let _ = std::thread::Builder::new().name("log".into()).spawn(move || {
        for message in messages {
            match message {
                Message::Line(line) => _ = append(&log, &line),
                Message::Flush(done) => _ = done.send(()),
            }
        }
    });
    record_panics(home);
    note(format_args!("started {}", program()));
}

/// Logs panics alone, so that a command that goes well writes nothing.
pub fn record_panics(home: &Home) {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let (log, report) = (path(home), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            // The panic's message is left out, since it can quote a cell.
            let place = panic.location().map_or_else(|| "an unknown place".into(), ToString::to_string);
            flush();
            let _ = append(&log, &line(format_args!("panic at {place} in {}", program())));
            report(panic);
        }));
    });
}

/// Does nothing before [`start`], and never waits.
pub fn note(message: Arguments) {
    if let Some(writer) = WRITER.get() {
        let _ = writer.try_send(Message::Line(line(message)));
    }
}

/// Waits a moment for the notes so far to be written.
pub fn flush() {
    let (done, wait) = mpsc::channel();
    if WRITER.get().is_some_and(|writer| writer.try_send(Message::Flush(done)).is_ok()) {
        let _ = wait.recv_timeout(PATIENCE);
    }
}

fn program() -> String {
    format!("Placard {} on {} {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS, std::env::consts::ARCH)
}

fn line(message: Arguments) -> String {
    let plain = |letter: char| if letter.is_control() { ' ' } else { letter };
    let note: String = message.to_string().chars().take(LONGEST_NOTE).map(plain).collect();
    format!("{:.3} [{}] {note}\n", jiff::Timestamp::now(), std::process::id())
}

/// The file is opened for each line, since another window may have begun a new one.
fn append(log: &Path, line: &str) -> io::Result<()> {
    fs::create_dir_all(paths::parent(log))?;
    let _turn = wait_for_turn(log)?;

    if fs::metadata(log).is_ok_and(|metadata| metadata.len() + line.len() as u64 > MOST_BYTES) {
        fs::rename(log, log.with_extension("old.log"))?;
    }
    let mut file = File::options().append(true).create(true).open(log)?;
    let heading = if file.metadata()?.len() == 0 { HEADING } else { "" };
    file.write_all([heading, line].concat().as_bytes())
}

/// The lock is a file of its own, since on Windows nothing could read a log that was locked.
fn wait_for_turn(log: &Path) -> io::Result<File> {
    let lock = File::options().write(true).create(true).truncate(false).open(log.with_extension("lock"))?;
    for _ in 0..LOCK_TRIES {
        if !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            break;
        }
        std::thread::sleep(PATIENCE / LOCK_TRIES);
    }
    Ok(lock)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_is_one_short_line() {
        let written = line(format_args!("a\nb{}", "c".repeat(5000)));
        assert!(written.contains("] a bc") && written.lines().count() == 1 && written.len() < 2 * LONGEST_NOTE);
    }

    #[test]
    fn two_writers_leave_whole_lines_in_two_files_of_bounded_size() {
        let folder = tempfile::tempdir().unwrap();
        let log = path(&Home::at(folder.path()));
        let line = format!("{}\n", "x".repeat(MOST_BYTES as usize / 20));
        std::thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| (0..50).for_each(|_| append(&log, &line).unwrap()));
            }
        });
        for file in [log.clone(), log.with_extension("old.log")] {
            let text = fs::read_to_string(file).unwrap();
            assert!(text.len() as u64 <= MOST_BYTES);
            assert!(text.strip_prefix(HEADING).unwrap().split_inclusive('\n').all(|written| written == line));
        }
    }
}
