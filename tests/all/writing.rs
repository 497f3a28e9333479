//! Jobs that write: what they leave when they are cancelled, fail or are killed. And the log.

use crate::support::{Desk, PROGRAM, Ran, until};
use placard::base::failure::Result;
use placard::base::log;
use placard::base::progress::Progress;
use placard::collection::Collection;
use placard::editor::storage::{clear_home_leftovers, clear_leftovers, copy_in, copy_one};
use placard::export::{Export, Format};
use placard::vocab::{Library, TermList};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// No test copies all of it, and on most disks it takes no room.
const HUGE: u64 = 3_000_000_000;
const SHEET: &str = "objectid,title,filename\na,Dock,a.pdf\nb,Mill,b.pdf\n";
const LEFTOVER: &str = ".placard-aB3xY9.tmp";

/// Every file and folder below `folder`, hidden ones too, with the bytes of each small file.
fn tree(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        found.extend(tree(&path));
        let is_small = path.metadata().is_ok_and(|metadata| metadata.len() < 100_000);
        let bytes = if is_small { fs::read(&path).unwrap_or_default() } else { Vec::new() };
        found.insert(path, bytes);
    }
    found
}

fn make_huge(desk: &Desk, name: &str) -> PathBuf {
    File::options().write(true).open(desk.write(name, "%PDF-")).unwrap().set_len(HUGE).unwrap();
    desk.path(name)
}

fn with_two_records() -> Desk {
    let desk = Desk::new();
    desk.write("c/s.csv", SHEET);
    desk.write("c/objects/a.pdf", "a");
    desk.write("c/objects/b.pdf", "b");
    desk
}

/// Cancels a job once it is into a huge file, and holds it to stopping there and leaving the desk as it was.
#[track_caller]
fn assert_cancels_cleanly<T>(desk: &Desk, job: impl FnOnce(&Progress) -> Result<T>) {
    let (before, progress) = (tree(&desk.path("")), Progress::default());
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            until("some bytes", || progress.stage().starts_with("Copying") && progress.fraction() > 0.001);
            progress.cancel();
        });
        job(&progress)
    });
    assert_eq!(outcome.err().unwrap().0, "Cancelled.");
    assert!(progress.fraction() < 1.0);
    assert_eq!(tree(&desk.path("")), before);
}

/// A staging folder as a kill leaves it.
fn leave_staging(desk: &Desk, folder: &str) -> PathBuf {
    for name in ["lock", ".gitignore", "1"] {
        desk.write(&format!("{folder}/{LEFTOVER}/{name}"), "");
    }
    desk.path(&format!("{folder}/{LEFTOVER}"))
}

#[test]
fn adding_or_attaching_stops_within_a_huge_file_and_leaves_nothing() {
    let desk = Desk::new();
    let (sources, objects) = ([desk.write("in/a.pdf", "a"), make_huge(&desk, "in/b.pdf")], desk.path("c/objects"));
    assert_cancels_cleanly(&desk, |progress| copy_in(&sources, &objects, progress));
    assert_cancels_cleanly(&desk, |progress| copy_one(&sources[1], &objects, Some("objects/x/y.pdf"), progress));
}

#[test]
fn comparing_with_a_huge_namesake_can_be_cancelled() {
    let desk = Desk::new();
    let sources = [make_huge(&desk, "in/a.pdf")];
    make_huge(&desk, "objects/a.pdf");
    assert_cancels_cleanly(&desk, |progress| copy_in(&sources, &desk.path("objects"), progress));
}

#[test]
fn an_addition_that_fails_leaves_nothing() {
    let desk = Desk::new();
    let sources = [desk.write("in/a.pdf", "a"), desk.path("in/gone.pdf")];
    let before = tree(&desk.path(""));
    assert!(copy_in(&sources, &desk.path("objects"), &Progress::default()).unwrap_err().0.contains("gone.pdf"));
    assert_eq!(tree(&desk.path("")), before);
}

#[test]
fn an_addition_that_is_not_kept_takes_back_only_what_it_made() {
    let desk = with_two_records();
    let (objects, progress) = (desk.path("c/objects"), Progress::default());
    let sources =
        [("a", "a"), ("b", "other"), ("c", "c")].map(|(name, text)| desk.write(&format!("in/{name}.pdf"), text));
    let before = tree(&desk.path(""));

    let added = copy_in(&sources, &objects, &progress).unwrap();
    assert_eq!(added.paths(), ["a.pdf", "b_2.pdf", "c.pdf"].map(|name| objects.join(name)));
    assert!(added.paths().iter().all(|path| path.is_file()) && progress.fraction() == 1.0);
    std::thread::spawn(|| drop(added)).join().unwrap();
    drop(copy_one(&sources[2], &objects, Some("objects/x/y/c.pdf"), &progress).unwrap());
    assert_eq!(tree(&desk.path("")), before);

    let added = copy_in(&sources, &objects, &progress).unwrap();
    desk.write("c/objects/c.pdf", "the user's own");
    drop(added);
    assert_eq!(desk.read("c/objects/c.pdf"), "the user's own");
}

#[test]
fn namesakes_in_one_addition_are_numbered_unless_they_are_the_same() {
    let desk = Desk::new();
    // These differ only where no sample looks.
    let long = |letter: &str| format!("{}{letter}{}", "x".repeat(10_000), "x".repeat(50_000));
    let files = [("a.jpg", long("1")), ("a.jpg", long("2")), ("A.jpg", long("1")), ("a_2.jpg", long("3"))];
    let write = |(index, (name, text)): (usize, &(&str, String))| desk.write(&format!("{index}/{name}"), text);
    let sources: Vec<PathBuf> = files.iter().enumerate().map(write).collect();

    for _ in 0..2 {
        let paths = copy_in(&sources, &desk.path("objects"), &Progress::default()).unwrap().keep();
        assert_eq!(paths, ["a.jpg", "a_2.jpg", "a.jpg", "a_2_2.jpg"].map(|name| desk.path("objects").join(name)));
        assert_eq!(tree(&desk.path("objects")).len(), 3);
    }
}

#[test]
fn combining_takes_its_objects_back_if_the_sheet_cannot_be_written() {
    let desk = with_two_records();
    desk.write("d/s.csv", "objectid,title,filename\nc,Pier,c.pdf\n");
    desk.write("d/objects/c.pdf", "c");
    desk.set_read_only("c/s.csv", true);
    let before = tree(&desk.path("c"));
    desk.run(&["combine", "c/s.csv", "d/s.csv", "--out", "c/s.csv"]).refused("read-only");
    assert_eq!(tree(&desk.path("c")), before);
}

#[test]
fn a_cancelled_archive_leaves_no_folder_and_an_earlier_one_as_it_was() {
    let desk = with_two_records();
    desk.run(&["export", "c/s.csv", "--to", "dspace-saf", "--out", "earlier"]).ok();
    desk.write("c/s.csv", SHEET.replace("Dock", "Quay"));
    make_huge(&desk, "c/objects/b.pdf");

    let document = desk.open("c/s.csv");
    let export = Export::new(&document, Format::DspaceSaf, &[1, 2]).unwrap();
    for out in ["earlier", "new/archive"] {
        assert_cancels_cleanly(&desk, |progress| export.to_path(&desk.path(out), progress));
    }
}

#[test]
fn a_cancelled_export_in_any_format_replaces_nothing() {
    let desk = with_two_records();
    let (document, progress) = (desk.open("c/s.csv"), Progress::default());
    desk.write("out/file", "earlier");
    desk.write("out/a.xml", "earlier");
    let before = tree(&desk.path("out"));

    progress.cancel();
    for format in Format::ALL {
        let out = desk.path(if format.is_folder() { "out" } else { "out/file" });
        let export = Export::new(&document, format, &[1, 2]).unwrap();
        assert_eq!(export.to_path(&out, &progress).unwrap_err().0, "Cancelled.", "{format:?}");
        assert_eq!(tree(&desk.path("out")), before, "{format:?}");
    }
}

#[test]
fn an_export_that_fails_at_a_later_record_replaces_nothing() {
    let desk = with_two_records();
    desk.write("out/a.xml", "earlier");
    desk.write("out/b.xml/notes.txt", "the user's own");
    desk.write("out/b/notes.txt", "the user's own");
    let before = tree(&desk.path("out"));
    for (format, cause) in [("qdc", "b.xml: it is a folder"), ("dspace-saf", "not from an earlier export")] {
        desk.run(&["export", "c/s.csv", "--to", format, "--out", "out"]).refused(cause);
        assert_eq!(tree(&desk.path("out")), before);
    }
}

#[test]
fn a_killed_export_leaves_only_a_folder_that_git_ignores_and_that_is_cleared_once_it_is_dead() {
    let desk = with_two_records();
    make_huge(&desk, "c/objects/b.pdf");
    let collection = Collection::around(&desk.path("c/s.csv"), None);
    let before = tree(&desk.path("c"));

    let mut command = desk.command(PROGRAM);
    let mut child = command.args(["export", "c/s.csv", "--to", "dspace-saf", "--out", "c/out"]).spawn().unwrap();
    let new = || tree(&desk.path("c")).into_keys().filter(|path| !before.contains_key(path)).collect::<Vec<_>>();
    let is_copying = || new().iter().any(|path| path.metadata().is_ok_and(|metadata| metadata.len() > 1_000_000));
    until("the copy", is_copying);
    clear_leftovers(&collection, &[]);
    let was_spared = is_copying();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(was_spared);

    let left = new();
    assert!(left.iter().all(|path| path.starts_with(&left[0]) && path.extension().is_none_or(|end| end == "tmp")));
    assert_eq!(fs::read_to_string(left[0].join(".gitignore")).unwrap(), "*\n");
    clear_leftovers(&collection, &[]);
    assert_eq!(tree(&desk.path("c")), before);
}

#[test]
fn leftovers_go_from_where_placard_writes_and_nothing_else_does() {
    let desk = with_two_records();
    for name in [".placard-notes.tmp", "objects/.tmp", "objects/.placard-theirs.tmp/notes.txt"] {
        desk.write(&format!("c/{name}"), "the user's own");
    }
    leave_staging(&desk, "c/unrelated");
    let folders = ["c", "c/_data", "c/_vocabularies", "c/objects", "c/objects/maps/small", "exports"];
    folders.iter().for_each(|folder| fs::create_dir_all(desk.path(folder)).unwrap());
    let before = tree(&desk.path(""));

    for folder in folders {
        leave_staging(&desk, folder);
        desk.write(&format!("{folder}/.placard-OLDER1.tmp"), "part of a file");
    }
    clear_leftovers(&Collection::around(&desk.path("c/s.csv"), None), &[desk.path("exports/never-made")]);
    assert_eq!(tree(&desk.path("")), before);
}

#[test]
fn the_folders_below_a_lone_sheet_are_not_searched() {
    let desk = Desk::new();
    desk.write("a.jpg", "");
    let [own, images, other] = [".", "thumbs", "Documents"].map(|folder| leave_staging(&desk, folder));
    clear_leftovers(&Collection::around(&desk.write("s.csv", SHEET), None), &[]);
    assert!(!own.exists() && !images.exists() && other.exists());
}

#[test]
#[cfg(unix)]
fn clearing_follows_no_link() {
    use std::os::unix::fs::symlink;
    let desk = with_two_records();
    let (outside, staging) = (leave_staging(&desk, "outside"), leave_staging(&desk, "c"));
    let before = tree(&desk.path("outside"));
    symlink(&outside, desk.path("c/objects").join(LEFTOVER)).unwrap();
    for link in [desk.path("c/objects/maps"), desk.path("c/_data"), staging.join("2")] {
        symlink(desk.path("outside"), link).unwrap();
    }
    clear_leftovers(&Collection::around(&desk.path("c/s.csv"), None), &[]);
    assert!(!staging.exists());
    assert_eq!(tree(&desk.path("outside")), before);
}

#[test]
fn the_homes_leftovers_go_and_its_work_stays() {
    let desk = Desk::new();
    let mut gone = ["home", "home/versions/1/0a", "home/vocabularies", "home/reader"]
        .map(|folder| leave_staging(&desk, folder))
        .to_vec();
    gone.push(desk.write("home/recovery/sheet-dead.unfinished", "{"));
    let stay = ["recovery/sheet-live.unfinished", "recovery/sheet-a.journal", "downloads/aat/part.zip"];
    let stay = stay.map(|name| desk.write(&format!("home/{name}"), "{"));
    let live = File::open(&stay[0]).unwrap();
    live.lock().unwrap();

    clear_home_leftovers(&desk.home());
    assert!(!gone.iter().any(|path| path.exists()) && stay.iter().all(|path| path.exists()));
}

#[test]
fn commands_clear_leftovers_where_they_write() {
    let desk = with_two_records();
    for (folder, arguments) in [
        ("c", "set c/s.csv --row 2 --field title Quay"),
        ("out", "merge c/s.csv c/s.csv c/s.csv --out out/s.csv"),
        ("out", "export c/s.csv --to json --out out/s.json"),
        ("out", "export c/s.csv --to dspace-saf --out out"),
        ("out", "profile infer c/s.csv --out out/p.toml"),
        ("c/objects/small", "derive c/s.csv"),
    ] {
        let staging = leave_staging(&desk, folder);
        let ran = desk.run(&arguments.split(' ').collect::<Vec<_>>());
        assert!(!staging.exists() && !ran.err.contains("other folder"), "{arguments}: {}", ran.err);
    }
}

#[test]
fn a_term_list_that_cannot_be_read_is_not_replaced() {
    let desk = Desk::new();
    let list = make_huge(&desk, "_vocabularies/boats.txt");
    let library = Library::new(&desk.home(), Some(&desk.path("")));
    assert!(library.add_term(&TermList::of("boats", &[]), "Skiffs").unwrap_err().0.contains("boats.txt"));
    assert_eq!(list.metadata().unwrap().len(), HUGE);
}

/// The log is one for the whole process, so this test runs itself again in a process of its own.
#[test]
fn the_log_has_notes_and_the_place_of_a_panic_but_not_its_message() {
    const IS_CHILD: &str = "PLACARD_TEST_OF_THE_LOG";
    if std::env::var_os(IS_CHILD).is_some() {
        log::note(format_args!("too early"));
        log::start(&placard::base::home::Home::locate());
        log::note(format_args!("opened {} records", 2));
        panic!("a cell's text");
    }

    let desk = Desk::new();
    for _ in 0..2 {
        let mut command = desk.command(std::env::current_exe().unwrap());
        Ran::of(command.arg("writing::the_log_has_notes").env(IS_CHILD, "1"));
    }
    let text = fs::read_to_string(log::path(&desk.home())).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!((lines[0], lines.len()), ("Placard log, version 1", 7), "{text}");
    assert!(lines[1].contains(env!("CARGO_PKG_VERSION")) && lines[1].contains(std::env::consts::OS), "{text}");
    assert!(lines[2].ends_with("] opened 2 records") && lines[3].contains("writing.rs:"), "{text}");
    assert!(!text.contains("cell") && !text.contains("early"), "{text}");
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_command_writes_no_log_unless_it_crashes_and_then_says_where_it_is() {
    let desk = with_two_records();
    let (arguments, log) = (["diff", "c/s.csv", "c/s.csv"], log::path(&desk.home()));
    desk.run(&arguments).ok();
    assert!(!log.exists());

    // No thread can have so large a stack.
    let ran = Ran::of(desk.command(PROGRAM).args(arguments).env("RUST_MIN_STACK", (1_u64 << 60).to_string()));
    assert!(ran.status == 101 && ran.err.contains(log.to_str().unwrap()), "{}", ran.err);
    assert!(fs::read_to_string(log).unwrap().contains("panic at "));
}
