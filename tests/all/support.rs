//! A scratch folder with its own Placard home, and ways to run Placard in it.

use placard::base::home::Home;
use placard::document::{Document, Options};
use placard::editor::storage::{Recoverable, Store};
use placard::sheet::{ReadOptions, Sheet};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_placard");
pub const SAMPLE_SHEET: &str = "sample/_data/posters.csv";

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn shared(path: &str) -> PathBuf {
    let path = project("../shared").join(path);
    assert!(path.exists(), "this test needs {}", path.display());
    path
}

pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.is_file() && path.to_str().unwrap().ends_with(extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "no {extension} files in {}", folder.display());
    paths
}

/// Holds a committed file to `actual`. With `UPDATE_SNAPSHOTS` set, rewrites the file instead.
#[track_caller]
pub fn assert_snapshot(path: &str, actual: &str) {
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(project(path), actual).unwrap();
    }
    let committed = std::fs::read_to_string(project(path)).unwrap_or_default();
    let advice = "If the change is meant, run the test again with UPDATE_SNAPSHOTS=1.";
    for (index, (committed, actual)) in committed.lines().zip(actual.lines()).enumerate() {
        assert_eq!(committed, actual, "{path} differs at line {}. {advice}", index + 1);
    }
    assert!(committed == actual, "{path} differs at its end. {advice}");
}

/// Waits for another thread or process.
#[track_caller]
pub fn until(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    panic!("never saw {what}");
}

pub fn sheet(bytes: impl AsRef<[u8]>) -> Sheet {
    Sheet::parse(bytes.as_ref().to_vec(), &ReadOptions::default()).unwrap()
}

/// The sheet as its file would hold it.
pub fn written(document: &Document) -> String {
    String::from_utf8(document.sheet().to_bytes().unwrap()).unwrap()
}

/// All that the journals on a desk hold at this moment, whoever has them open.
pub fn journals(desk: &Desk) -> String {
    let files = std::fs::read_dir(desk.path("home/recovery")).into_iter().flatten().flatten();
    let journals =
        files.map(|file| file.path()).filter(|path| path.extension().is_some_and(|ending| ending == "journal"));
    let read = |path| {
        // SAFETY: A journal only grows. On Windows its lock stops plain reading, but not mapping.
        let bytes = unsafe { memmap2::Mmap::map(&std::fs::File::open(path).ok()?) }.ok()?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    };
    journals.filter_map(read).collect()
}

pub fn cells(sheet: &Sheet) -> Vec<Vec<String>> {
    sheet.rows().iter().map(|row| (0..sheet.width()).map(|column| row.cell(column).to_owned()).collect()).collect()
}

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?} could not be started: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn refused(self, cause: &str) {
        assert!(self.status == 2 && self.err.contains(cause), "status {}: {}", self.status, self.err);
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_sample() -> Self {
        let desk = Self::new();
        desk.copy(&project("assets/sample"), "sample");
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn home(&self) -> Home {
        Home::at(&self.path("home"))
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// The copy is writable, whatever the original was.
    pub fn copy(&self, from: &Path, name: &str) -> PathBuf {
        if from.is_file() {
            return self.write(name, std::fs::read(from).unwrap());
        }
        for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
            self.copy(&entry.path(), &format!("{name}/{}", entry.file_name().to_str().unwrap()));
        }
        self.path(name)
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("PLACARD_HOME", self.path("home"));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.command(PROGRAM).args(arguments))
    }

    pub fn open(&self, name: &str) -> Document {
        Document::open(&self.path(name), Options::default(), &self.home()).unwrap()
    }

    /// With a journal, as the window opens it.
    pub fn store(&self, name: &str) -> Store {
        Store::open(&self.path(name), Options::default(), &self.home()).unwrap().journalled()
    }

    /// The journals of stores that have been dropped.
    pub fn unsaved_work(&self) -> Vec<Recoverable> {
        // A process that another test is just starting holds a copy of each open file, and with it the lock.
        #[cfg(unix)]
        for journal in std::fs::read_dir(self.path("home/recovery")).into_iter().flatten().flatten() {
            let file = std::fs::File::open(journal.path()).unwrap();
            file.lock().and_then(|()| file.unlock()).unwrap();
        }
        Recoverable::list(&self.home())
    }

    /// The newest unsaved work, if there is any.
    pub fn restore(&self) -> Option<Store> {
        self.unsaved_work().first().map(|work| Store::recover(work, &self.home()).unwrap().0)
    }

    /// Until the file is dropped, others may read it and do nothing else.
    #[cfg(windows)]
    pub fn hold_like_excel(&self, name: &str) -> std::fs::File {
        use std::os::windows::fs::OpenOptionsExt;
        const SHARE_READ: u32 = 1;
        std::fs::File::options().read(true).write(true).share_mode(SHARE_READ).open(self.path(name)).unwrap()
    }

    pub fn set_read_only(&self, name: &str, is_read_only: bool) {
        let mut permissions = std::fs::metadata(self.path(name)).unwrap().permissions();
        permissions.set_readonly(is_read_only);
        std::fs::set_permissions(self.path(name), permissions).unwrap();
    }
}
