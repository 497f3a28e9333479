//! The command line. Results go to standard output, and everything else to standard error.

mod arguments;
mod comparing;
#[cfg(windows)]
mod console;
mod merging;
mod objects;
mod profiles;
mod reader;
mod reading;
mod sheets;
mod vocabularies;

use crate::base::failure::{Failure, Result, fail};
use crate::base::home::Home;
use crate::base::log;
use crate::base::progress::Progress;
use crate::collection::{self, Located};
use crate::document::{self, Document, Opened, Options, Salvage};
use crate::editor::storage::Store;
use arguments::{Arguments, Command, Target};
use clap::{CommandFactory, Parser};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// How a command that could run came out.
#[derive(Clone, Copy)]
enum Outcome {
    Fine,
    FoundErrors,
}

impl Outcome {
    fn errors_if(found: bool) -> Self {
        if found { Self::FoundErrors } else { Self::Fine }
    }
}

pub fn main() -> ExitCode {
    #[cfg(windows)]
    console::attach();
    let arguments = Arguments::parse();
    #[cfg(all(windows, feature = "gui"))]
    let is_window = matches!(arguments.command, None | Some(Command::Demo));
    match run_logged(arguments, &Home::locate()) {
        Ok(outcome) => ExitCode::from(outcome as u8),
        Err(failure) => {
            tell(&format!("placard: {failure}"));
            #[cfg(all(windows, feature = "gui"))]
            if is_window {
                console::show_if_absent(&failure.0);
            }
            ExitCode::from(2)
        }
    }
}

/// Logs the place of any panic, and after a crash says where the log is.
fn run_logged(arguments: Arguments, home: &Home) -> Result<Outcome> {
    // A decoder's crash is a damaged object, which the Placard that started it reports.
    if matches!(arguments.command, Some(Command::InternalDecode { .. })) {
        return run(arguments, home);
    }
    log::record_panics(home);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(arguments, home)));
    log::flush();
    outcome.unwrap_or_else(|panic| {
        tell(&format!("placard: Placard stopped unexpectedly. {}", log::where_to_look(home)));
        std::panic::resume_unwind(panic)
    })
}

fn run(arguments: Arguments, home: &Home) -> Result<Outcome> {
    let done = |outcome: Result<()>| outcome.map(|()| Outcome::Fine);
    match arguments.command {
        None => done(window(arguments.path, arguments.reading.options()?, home)),
        Some(Command::Demo) => done(window(Some(collection::sample(home)?), Options::default(), home)),
        Some(Command::Check { target, no_files, read_objects, format }) => {
            let mut document = target.open(no_files, home)?;
            if read_objects {
                reading::proofread(&mut document, home);
            }
            sheets::check(document, format)
        }
        Some(Command::Suggest { target, row, format }) => done(reading::suggest(target, row, format, home)),
        Some(Command::Fix { target, diff }) => done(sheets::fix(target, diff, home)),
        Some(Command::Set { target, row, field, value }) => done(sheets::set(target, row, &field, value, home)),
        Some(Command::Export { target, to, out, etdms_version, search }) => {
            let to = if to == crate::export::Format::Etdms && etdms_version == "1.1" {
                crate::export::Format::Etdms11
            } else {
                to
            };
            sheets::export(target, to, out.as_deref(), search, home)
        }
        Some(Command::Diff { old, new, format, reading }) => comparing::diff(&old, &new, &reading, format, home),
        Some(Command::Merge { base, ours, theirs, out, reading }) => {
            merging::merge([&base, &ours, &theirs], out.as_deref(), &reading, home)
        }
        Some(Command::Combine { sheets, out, reading }) => comparing::combine(&sheets, &out, &reading, home),
        Some(Command::Derive { target, force, jpeg_copies: false }) => objects::derive(target, force, home),
        Some(Command::Derive { target, force, jpeg_copies: true }) => objects::derive_with_copies(target, force, home),
        Some(Command::Text { file, page, region }) => {
            done(objects::text(&file, page.map(|page| page.get() - 1), region, home))
        }
        Some(Command::Profile(command)) => done(profiles::run(command, home)),
        Some(Command::Vocab(command)) => done(vocabularies::run(command, home)),
        Some(Command::Reader(command)) => done(reader::run(command, home)),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "placard", &mut script);
            done(print(|out| out.write_all(&script)))
        }
        Some(Command::InternalDecode { job, path }) => done(crate::media::serve(&job, &path)),
    }
}

#[cfg(feature = "gui")]
fn window(path: Option<PathBuf>, options: Options, home: &Home) -> Result<()> {
    if let Some(path) = path.as_ref().filter(|path| !path.exists()) {
        let commands = Arguments::command();
        let hint = crate::base::text::did_you_mean(
            &path.to_string_lossy(),
            commands.get_subcommands().map(clap::Command::get_name),
        );
        fail!("There is no file or folder called {}.{hint}", path.display());
    }
    crate::ui::run(path, options, home)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<PathBuf>, _: Options, _: &Home) -> Result<()> {
    fail!("This Placard was built without its window. “placard --help” lists the commands.")
}

/// A closed standard error is no reason to stop.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Says where a save kept a change that it came too late to notice.
fn tell_of_displaced(kept: Option<PathBuf>) {
    if let Some(kept) = kept {
        tell(&format!(
            "placard: Something else wrote the file just as it was being saved. What that wrote is kept as {}.",
            kept.display()
        ));
    }
}

/// A reader that stops early, as `head` does, is not a failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::within_or_io("write", Path::new("the output"), &error))
        }
        _ => Ok(()),
    }
}

/// Shows a job's progress on a terminal while it runs.
fn with_progress<T: Send>(job: impl FnOnce(&Progress) -> T + Send) -> T {
    let progress = Progress::default();
    if !io::stderr().is_terminal() {
        return job(&progress);
    }
    std::thread::scope(|scope| {
        let running = scope.spawn(|| job(&progress));
        while !running.is_finished() {
            let _ = write!(io::stderr(), "\r{:<28}{:>3.0}%", progress.stage(), progress.fraction() * 100.0);
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        let _ = write!(io::stderr(), "\r{:32}\r", "");
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

impl Target {
    fn read(self) -> Result<(Opened, PathBuf, Options)> {
        let path = match collection::locate(&self.path)? {
            Located::Sheet(path) => path,
            Located::Choice(sheets) => {
                let listed: Vec<String> = sheets.iter().map(|sheet| format!("\n  {}", sheet.display())).collect();
                fail!(
                    "{}Name one of the sheets in {}:{}",
                    collection::wrong_key(&self.path),
                    self.path.display(),
                    listed.concat()
                );
            }
        };
        let options = self.reading.options()?;
        let opened = document::read_sheet(&path, &options.read)?;
        if let Some(book) = opened.workbook.as_ref().filter(|book| book.sheets.len() > 1) {
            tell(&format!("placard: Read the sheet “{}”. The workbook has: {}.", book.sheet, book.sheets.join(", ")));
        }
        for remark in opened.remarks() {
            let cure = match remark.salvage {
                Some(Salvage::FillMerged(_)) => " --fill-merged gives it to every record under them.",
                Some(Salvage::KeepAddresses(_)) => " --keep-links puts those in a column of their own.",
                Some(Salvage::SplitRows) => " Placard's window can split them again.",
                None => "",
            };
            tell(&format!("placard: {}{cure}", remark.text));
        }
        Ok((opened, path, options))
    }

    fn open(self, skip_files: bool, home: &Home) -> Result<Document> {
        let (opened, path, options) = self.read()?;
        Document::new(opened, Some(&path), Options { skip_files, ..options }, home)
    }

    fn open_to_change(self, skip_files: bool, home: &Home) -> Result<Store> {
        let (opened, path, options) = self.read()?;
        Store::of(opened, Some(&path), Options { skip_files, ..options }, home)
    }
}
