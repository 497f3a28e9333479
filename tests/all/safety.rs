//! Saving, recovery, earlier versions and merging.

use crate::support::{Desk, Ran, project};
use placard::document::{Document, Edit, OnDisk, Options, Recoverable, SaveError, versions};
use placard::sheet::Change;

const START: &str = "objectid,title,date\na,Dock,1920\nb,Mill,1921\nc,Pier,1922\n";

fn edited(desk: &Desk) -> Document {
    desk.write("s.csv", START);
    let mut document = desk.open("s.csv");
    document.apply(Edit::cells("typing", [(1, 1, "Quay".into())]));
    document
}

fn text(document: &Document) -> String {
    String::from_utf8(document.sheet().to_bytes().unwrap()).unwrap()
}

/// The journals of documents that have been dropped.
pub fn unsaved_work(desk: &Desk) -> Vec<Recoverable> {
    // A process that another test is just starting holds a copy of each open file, and with it the lock.
    for journal in std::fs::read_dir(desk.path("home/recovery")).into_iter().flatten().flatten() {
        let file = std::fs::File::open(journal.path()).unwrap();
        file.lock().and_then(|()| file.unlock()).unwrap();
    }
    Recoverable::list(&desk.home())
}

#[test]
fn an_open_documents_journal_is_not_offered_and_a_closed_ones_is_gone() {
    let desk = Desk::new();
    let mut document = edited(&desk);
    assert!(Recoverable::list(&desk.home()).is_empty());
    document.close();
    assert_eq!(std::fs::read_dir(desk.path("home/recovery")).unwrap().count(), 0);
}

#[test]
fn a_torn_journal_gives_back_its_whole_entries_and_carries_on() {
    let desk = Desk::new();
    edited(&desk).apply(Edit::cells("typing", [(2, 1, "Torn".into())]));
    let journal = &crate::support::files_in(&desk.path("home/recovery"), "journal")[0];
    let bytes = std::fs::read(journal).unwrap();
    std::fs::write(journal, &bytes[..bytes.len() - 9]).unwrap();
    unsaved_work(&desk)[0].restore(&desk.home()).unwrap().apply(Edit::cells("typing", [(3, 1, "Jetty".into())]));
    assert_eq!(
        text(&unsaved_work(&desk)[0].restore(&desk.home()).unwrap()),
        START.replace("Dock", "Quay").replace("Pier", "Jetty")
    );
}

#[test]
fn a_sheet_that_was_never_saved_is_recovered() {
    let desk = Desk::new();
    let mut document =
        Document::untitled(Options { profile: Some("etd".into()), journal: true, ..Options::default() }, &desk.home())
            .unwrap();
    document.apply(document.insert_records(1, 1));
    drop(document);
    let mut restored = unsaved_work(&desk)[0].restore(&desk.home()).unwrap();
    assert_eq!((restored.sheet().cell(1, 0), restored.schema().profile().name.as_str()), ("D10000001", "etd"));
    assert!(matches!(restored.save(), Err(SaveError::NeedsName)));
}

#[test]
fn version_1_of_each_stored_format_still_opens() {
    let desk = Desk::new();
    desk.copy(&project("tests/stored/1"), "home");
    assert_eq!(text(&unsaved_work(&desk)[0].restore(&desk.home()).unwrap()), "title,objectid\nMill,b\nQuay,a\n");
    assert_eq!(desk.run(&["vocab", "search", "boats", "skif"]).ok().out, "Rowing Boats\tfor “skiffs”\n");
}

/// The merged sheet and the number of conflicts, with each settled the same way.
fn merged(mine: &[Change], theirs: &str, keep_mine: bool) -> (String, usize) {
    let desk = Desk::new();
    let mut document = edited(&desk);
    document.apply(Edit::new("", mine.to_vec()));
    desk.write("s.csv", theirs);
    assert!(matches!(document.save(), Err(SaveError::ChangedOnDisk)));
    let OnDisk::Changed(changed) = document.on_disk() else { panic!("the change was not noticed") };
    let mut merge = document.merge_with(&changed);
    merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = keep_mine);
    document.adopt(*changed, &merge);
    document.save().unwrap();
    (desk.read("s.csv"), merge.conflicts.len())
}

#[test]
fn separate_changes_merge_by_record_and_cell() {
    let mine = [Change::InsertRows { at: 4, rows: vec![vec!["d".into(), "Mine".into()]] }, Change::RemoveRows(vec![2])];
    let theirs = "objectid,note,title,date\r\nz,,New,\r\nc,x,Pier,1922\r\nb,,Mill,1921\r\na,,Dock,1999\r\n";
    assert_eq!(
        merged(&mine, theirs, true),
        ("objectid,note,title,date\r\nz,,New,\r\nc,x,Pier,1922\r\nd,,Mine,\r\na,,Quay,1999\r\n".into(), 0)
    );
}

#[test]
fn real_conflicts_are_the_users_to_settle() {
    let (same_cell, deleted) = (START.replace("Dock", "Wharf"), START.replace("a,Dock,1920\n", ""));
    assert_eq!(merged(&[], &same_cell, true), (START.replace("Dock", "Quay"), 1));
    assert_eq!(merged(&[], &same_cell, false), (same_cell, 1));
    assert_eq!(merged(&[], &deleted, true), (START.replace("Dock", "Quay"), 1));
    assert_eq!(merged(&[], &deleted, false), (deleted, 1));
    let edited_there = START.replace("Mill", "Sawmill");
    assert_eq!(merged(&[Change::RemoveRows(vec![2])], &edited_there, false), (edited_there.replace("Dock", "Quay"), 1));
}

#[test]
fn a_read_only_file_or_a_vanished_folder_leaves_the_work_open() {
    let desk = Desk::new();
    let mut document = edited(&desk);
    let mut permissions = std::fs::metadata(desk.path("s.csv")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("s.csv"), permissions).unwrap();
    assert!(document.save().unwrap_err().to_string().contains("read-only"));
    assert!(document.save_as(&desk.path("gone/s.csv")).unwrap_err().to_string().contains("folder no longer exists"));
    assert!(document.is_modified() && desk.read("s.csv") == START);
    document.save_as(&desk.path("other.csv")).unwrap();
    assert!(desk.read("other.csv").contains("Quay") && !document.is_modified());
}

#[test]
#[cfg(unix)]
#[ignore = "needs sh"]
fn a_write_that_fails_part_way_leaves_the_original_whole() {
    let (desk, large) = (Desk::new(), format!("{START}{}", "d,Filler,1923\n".repeat(2000)));
    desk.write("s.csv", &large);
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" set s.csv --row 2 --field title Quay";
    Ran::of(desk.command("sh").args(["-c", script, crate::support::PROGRAM])).refused("Could not save");
    assert_eq!(desk.read("s.csv"), large);
    assert_eq!(crate::support::files_in(&desk.path(""), ""), [desk.path("s.csv")]);
}

#[test]
#[cfg(unix)]
fn saving_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::new();
    std::fs::set_permissions(desk.write("real/s.csv", START), std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/s.csv", desk.path("link.csv")).unwrap();
    desk.run(&["set", "link.csv", "--row", "2", "--field", "title", "Quay"]).ok();
    assert!(desk.path("link.csv").is_symlink() && desk.read("real/s.csv").contains("Quay"));
    assert_eq!(std::fs::metadata(desk.path("real/s.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_last_ten_versions_can_be_restored_and_that_undone() {
    let desk = Desk::new();
    let mut document = edited(&desk);
    for year in 1900..1913 {
        document.apply(Edit::cells("typing", [(1, 2, year.to_string())]));
        document.save().unwrap();
    }
    let kept = versions::list(&desk.home(), &desk.path("s.csv"));
    assert_eq!(kept.len(), 10);
    document.apply(kept[1].restore().unwrap());
    assert_eq!(document.sheet().cell(1, 2), "1910");
    document.undo().unwrap();
    assert_eq!(text(&document), desk.read("s.csv"));
}
