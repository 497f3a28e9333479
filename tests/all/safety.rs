//! Saving, the journal and earlier versions, beneath the editor.

use crate::support::{Desk, written};
use placard::document::{Direction, Edit, Options};
use placard::editor::storage::{Recoverable, SaveError, Store, Target, Versions};
use placard::edits::records;
use placard::profile::Profile;

const START: &str = "objectid,title,date\na,Dock,1920\nb,Mill,1921\nc,Pier,1922\n";

fn set(store: &mut Store, row: usize, column: usize, text: &str) {
    store.apply(Edit::cells("typing", [(row, column, text.into())]));
}

fn edited(desk: &Desk) -> Store {
    desk.write("s.csv", START);
    let mut store = desk.store("s.csv");
    set(&mut store, 1, 1, "Quay");
    store
}

#[test]
fn an_open_documents_journal_is_not_offered_and_a_closed_ones_is_gone() {
    let desk = Desk::new();
    let store = edited(&desk);
    crate::support::until("the journal", || crate::support::journals(&desk).contains("Quay"));
    assert!(Recoverable::list(&desk.home()).is_empty());
    store.close();
    assert_eq!(std::fs::read_dir(desk.path("home/recovery")).unwrap().count(), 0);
}

#[test]
fn a_torn_journal_gives_back_its_whole_entries_and_carries_on() {
    let desk = Desk::new();
    set(&mut edited(&desk), 2, 1, "Torn");
    let journal = &crate::support::files_in(&desk.path("home/recovery"), "journal")[0];
    let bytes = std::fs::read(journal).unwrap();
    std::fs::write(journal, &bytes[..bytes.len() - 9]).unwrap();

    set(&mut desk.restore().unwrap(), 3, 1, "Jetty");
    assert_eq!(written(desk.restore().unwrap().document()), START.replace("Dock", "Quay").replace("Pier", "Jetty"));
}

#[test]
fn a_sheet_that_was_never_saved_is_recovered() {
    let desk = Desk::new();
    let options = Options { profile: Some("etd".into()), ..Options::default() };
    let mut store = Store::untitled(&Profile::find("etd").unwrap(), options, &desk.home()).unwrap().journalled();
    store.apply(records::insert_records(store.document(), 1, 1));
    drop(store);

    let mut restored = desk.restore().unwrap();
    let document = restored.document();
    assert_eq!((document.sheet().cell(1, 0), document.schema().profile().name.as_str()), ("D10000001", "etd"));
    assert!(matches!(restored.save(&Target::Own), Err(SaveError::NeedsName)));
}

#[test]
fn a_save_does_not_overwrite_changes_that_have_not_been_seen() {
    let desk = Desk::new();
    let mut store = edited(&desk);
    desk.write("s.csv", START.replace("Mill", "Kiln"));
    assert!(matches!(store.save(&Target::Own), Err(SaveError::ChangedOnDisk)));
    assert!(matches!(store.save(&Target::Other(desk.path("s.csv"))), Err(SaveError::ChangedOnDisk)));
    assert!(desk.read("s.csv").contains("Kiln"));
}

#[test]
fn a_read_only_file_or_a_vanished_folder_leaves_the_work_open() {
    let desk = Desk::new();
    let mut store = edited(&desk);
    desk.set_read_only("s.csv", true);
    assert!(store.save(&Target::Own).unwrap_err().to_string().contains("read-only"));
    let elsewhere = |name| Target::Other(desk.path(name));
    assert!(store.save(&elsewhere("gone/s.csv")).unwrap_err().to_string().contains("folder no longer exists"));
    assert!(store.is_modified() && desk.read("s.csv") == START);
    store.save(&elsewhere("other.csv")).unwrap();
    assert!(desk.read("other.csv").contains("Quay") && !store.is_modified());
}

#[test]
#[cfg(unix)]
#[ignore = "needs sh"]
fn a_write_that_fails_part_way_leaves_the_original_whole() {
    let (desk, large) = (Desk::new(), format!("{START}{}", "d,Filler,1923\n".repeat(2000)));
    desk.write("s.csv", &large);
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" set s.csv --row 2 --field title Quay";
    crate::support::Ran::of(desk.command("sh").args(["-c", script, crate::support::PROGRAM])).refused("Could not save");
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
fn the_last_ten_saves_and_the_original_can_be_restored_and_that_undone() {
    let desk = Desk::new();
    let mut store = edited(&desk);
    for year in 1900..1913 {
        set(&mut store, 1, 2, &year.to_string());
        store.save(&Target::Own).unwrap();
    }
    let kept = Versions::of(&desk.home(), &desk.path("s.csv")).list();
    assert_eq!(kept.len(), 11);
    assert_eq!(kept[10].read().unwrap().to_bytes().unwrap(), START.as_bytes());

    store.apply(Edit::new("", [kept[1].restoration().unwrap()]));
    assert_eq!(store.document().sheet().cell(1, 2), "1910");
    store.apply(Direction::Undo);
    assert_eq!(written(store.document()), desk.read("s.csv"));
}
