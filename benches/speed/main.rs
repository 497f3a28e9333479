//! Measures Placard beside its baselines in one run. `docs/performance.md` says what it needs.
//!
//! `cargo bench -- frames derive` runs only those parts.

mod commands;
mod desktop;
mod frames;
mod sheets;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const PROGRAM: &str = env!("CARGO_BIN_EXE_placard");

/// A scratch folder with the large sheets and a copy of the real poster collection.
struct Bench(tempfile::TempDir);

impl Bench {
    fn new() -> Self {
        let (bench, shared) =
            (Self(tempfile::tempdir().unwrap()), Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared"));
        for rows in ["10000", "100000"] {
            succeed(bench.command("python3").arg(shared.join("tools/large-sheet")).args([rows, rows]));
        }
        sheets::write_real(&bench, &shared);
        sheets::write_site(&bench);
        succeed(
            bench
                .command("cp")
                .args(["-r", "--no-preserve=mode"])
                .arg(shared.join("collections/hci-capstone"))
                .arg("posters"),
        );
        bench
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PLACARD_HOME", self.path("home"));
        command
    }

    /// The real posters; the collection's other four are small stand-ins.
    fn posters(&self) -> Vec<PathBuf> {
        let files = std::fs::read_dir(self.path("posters/objects")).unwrap().map(|entry| entry.unwrap().path());
        let mut posters: Vec<_> = files.filter(|path| path.to_string_lossy().contains("capstone_poster")).collect();
        posters.sort_by_key(|path| std::cmp::Reverse(path.metadata().unwrap().len()));
        posters.truncate(20);
        posters.sort();
        posters
    }
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} could not start: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _kept_until_timed = std::hint::black_box(work());
    start.elapsed().as_secs_f64() * 1000.0
}

fn report(what: &str, times: impl IntoIterator<Item = f64>) {
    let mut times: Vec<f64> = times.into_iter().collect();
    times.sort_by(f64::total_cmp);
    let at = |share: f64| times[(times.len() as f64 * share).ceil() as usize - 1];
    println!(
        "{what}: median {:.2} ms, 99th percentile {:.2} ms, worst {:.2} ms, of {}",
        at(0.5),
        at(0.99),
        at(1.0),
        times.len()
    );
}

fn reading(bench: &Bench) {
    let models = std::env::var("READER_MODELS").expect("READER_MODELS names the folder of the reader's models");
    succeed(bench.command(PROGRAM).args(["reader", "install", &models]));
    frames::typing_while_reading(bench);
    commands::reading(bench);
}

type Part = (&'static str, fn(&Bench));

fn main() {
    let parts: &[Part] = &[
        ("check", commands::check),
        ("merge", commands::diff_and_merge),
        ("export", commands::export),
        ("derive", commands::derive),
        ("master", commands::master),
        ("vocabulary", commands::vocabulary),
        ("bulk", frames::bulk),
        ("frames", frames::typing_and_scrolling),
        ("posters", frames::next_poster),
        ("reading", reading),
        ("desktop", desktop::start_idle_and_paging),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let bench = Bench::new();
    for (_, part) in parts.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name)) {
        part(&bench);
    }
}
