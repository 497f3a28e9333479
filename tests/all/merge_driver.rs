//! `placard merge` as git's driver: whatever goes wrong, the other side's work is in the file.

use crate::support::{Desk, PROGRAM, Ran, project};
use placard::sheet::encoding::to_utf16;
use placard::sheet::markers;
use std::path::{Path, PathBuf};

const BASE: &str =
    "objectid,title,date,note\r\na1,\"Ferry\",1920,\r\na2,Mill fire,1931,\"two\nlines\"\r\na3,Toll book,1899,x\r\n";
const SHEET: &str = "repo/_data/s.csv";

/// The run, and what it left in our file.
fn merge(files: [&[u8]; 3], options: &[&str]) -> (Ran, Vec<u8>) {
    let (desk, names) = (Desk::new(), [".merge_file_o", ".merge_file_a", ".merge_file_b"]);
    for (name, bytes) in names.iter().zip(files) {
        desk.write(name, bytes);
    }
    desk.write("bad.toml", "[[field");
    (desk.run(&[&["merge"], &names[..], options].concat()), desk.bytes(names[1]))
}

#[test]
fn a_bad_profile_gives_a_merge_by_line_and_the_reason() {
    let (ours, theirs) = (BASE.replace("1920", "1921"), BASE.replace("1899", "1900"));
    for [option, value] in [["--profile", "bad.toml"], ["--profile", "no-such"]] {
        let (ran, merged) = merge([BASE, &ours, &theirs].map(str::as_bytes), &[option, value]);
        let said = ran.ok().err;
        assert!(said.contains(value) && said.contains("by line"), "{said}");
        assert_eq!(merged, ours.replace("1899", "1900").as_bytes());
    }
}

#[test]
fn a_side_that_is_no_sheet_is_kept_between_markers() {
    let edited = BASE.replace("1899", "1900");
    let too_wide = BASE.replace("1899", &",".repeat(20_000));
    let marked = BASE.replace("a3,Toll book,1899,x", "<<<<<<< HEAD\r\na3,b\r\n=======\r\na3,c\r\n>>>>>>> bo");
    let unreadable: [&[u8]; 6] =
        [b"", b"<html>\n", b"PK\x03\x04\0\0\n", b"\xFF\xFEa\0b\0\n", too_wide.as_bytes(), marked.as_bytes()];
    for bad in unreadable {
        for (ours, theirs, side) in [(edited.as_bytes(), bad, "Their side"), (bad, edited.as_bytes(), "Our side")] {
            let (ran, merged) = merge([BASE.as_bytes(), ours, theirs], &[]);
            assert!(ran.status == 1 && ran.err.contains(side), "{}", ran.err);
            let sides = markers::split(&merged).unwrap();
            assert_eq!((&sides.ours[..], &sides.theirs[..]), (ours, theirs));
        }
    }
}

#[test]
fn a_blank_base_gives_markers_in_the_files_own_encoding() {
    let [ours, theirs] = ["1900", "1901"].map(|year| to_utf16(format!("\u{feff}id,date\n1,{year}\n").as_bytes(), true));
    let (ran, merged) = merge([b"\n", &ours, &theirs], &[]);
    let sides = markers::split(&merged).unwrap();
    assert_eq!((ran.status, sides.ours, sides.theirs), (1, ours, theirs));
}

#[test]
fn a_mistyped_name_changes_nothing() {
    let desk = Desk::new();
    desk.write("ours.csv", BASE);
    desk.run(&["merge", "ours.csv", "ours.csv", "thiers.csv"]).refused("no such file");
    assert_eq!(desk.read("ours.csv"), BASE);
}

/// A repository that is set up with the manual's own lines.
struct Repository {
    desk: Desk,
    search_path: std::ffi::OsString,
}

impl Repository {
    fn new(base: &[u8], has_placard: bool) -> Self {
        let manual = std::fs::read_to_string(project("docs/teamwork.md")).unwrap();
        let line_with = |words: &str| manual.lines().find(|line| line.contains(words)).unwrap();
        let program = Path::new(PROGRAM);
        let mut folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
        folders.retain(|folder| !folder.join(program.file_name().unwrap()).exists());
        folders.extend(program.parent().filter(|_| has_placard).map(Path::to_owned));

        let repository = Self { desk: Desk::new(), search_path: std::env::join_paths(folders).unwrap() };
        repository.desk.write("repo/.gitattributes", format!("{}\n* -text\n", line_with("merge=placard")));
        repository.run("git init -qb main && git config user.name A && git config user.email a@example.org").ok();
        repository.run(line_with("merge.placard.driver")).ok();
        repository.commit(base);
        repository
    }

    fn run(&self, line: &str) -> Ran {
        let mut shell = self.desk.command("sh");
        Ran::of(shell.current_dir(self.desk.path("repo")).env("PATH", &self.search_path).args(["-c", line]))
    }

    fn commit(&self, bytes: &[u8]) {
        self.desk.write(SHEET, bytes);
        self.run("git add . && git commit -qm edit").ok();
    }

    fn branch(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.run(&format!("git switch -qc {name} main")).ok();
        self.commit(bytes.as_ref());
    }
}

#[test]
#[ignore = "needs git"]
fn git_merges_through_the_driver_as_the_manual_sets_it_up() {
    let repository = Repository::new(BASE.as_bytes(), true);
    repository.branch("bo", BASE.replace("1899", "1900"));
    repository.branch("cy", BASE.replace("1899", "1901"));
    repository.branch("ada", BASE.replace(",x", ",y"));

    repository.run("git merge --no-edit bo").ok();
    assert_eq!(repository.desk.read(SHEET), BASE.replace("1899,x", "1900,y"));
    assert_eq!(repository.run("git merge --no-edit cy").status, 1);
    let merged = repository.desk.read(SHEET);
    assert!(merged.contains("1900,y\r\n=======\r\na3,Toll book,1901,y") && merged.matches("=======").count() == 1);
}

#[test]
#[ignore = "needs git"]
fn git_shows_a_side_that_placard_cannot_read() {
    let repository = Repository::new(BASE.as_bytes(), true);
    repository.branch("bo", BASE.replace("1899", &format!("1900{}", ",".repeat(20_000))));
    repository.branch("ada", BASE.replace("1899", "1901"));

    assert_eq!(repository.run("git merge --no-edit bo").status, 1);
    let merged = repository.desk.read(SHEET);
    assert!(["<<<<<<< ours", "1900", "1901"].iter().all(|part| merged.contains(part)));
}

#[test]
#[ignore = "needs git"]
fn without_placard_git_merges_by_line() {
    let repository = Repository::new(BASE.as_bytes(), false);
    repository.branch("bo", BASE.replace("1899", "1900"));
    repository.branch("cy", BASE.replace("1899", "1901"));
    repository.branch("ada", BASE.replace("1920", "1921"));

    repository.run("git merge --no-edit bo").ok();
    assert_eq!(repository.desk.read(SHEET), BASE.replace("1920", "1921").replace("1899", "1900"));
    assert_eq!(repository.run("git merge --no-edit cy").status, 1);
    assert!(repository.desk.read(SHEET).contains("1900,x\r\n=======\r\na3,Toll book,1901,x"));
}

#[test]
#[ignore = "needs git"]
fn without_placard_utf16_leaves_no_merge_to_commit() {
    let wide = |text: &str| to_utf16(text.as_bytes(), false);
    let repository = Repository::new(&wide(BASE), false);
    repository.branch("bo", wide(&BASE.replace("1899", "1900")));
    repository.branch("ada", wide(&BASE.replace("1920", "1921")));

    assert_ne!(repository.run("git merge --no-edit bo").status, 0);
    assert!(!repository.desk.path("repo/.git/MERGE_HEAD").exists());
}
