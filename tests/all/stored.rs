//! What released versions stored still opens. `tests/stored/1` holds version 1 of each format, as a release wrote it.
//!
//! `tests/stored/ef46925` holds two homes and their collections, as the window of that commit left them when it was
//! killed. Only two things are changed: `DESK` stands for the folder that they lay in, and the reader's files are empty.

use crate::support::{Desk, files_in, project, written};
use placard::document::Direction;
use placard::editor::storage::{Store, Target, Versions, finish_interrupted_renames};
use placard::editor::{Settings, Theme};
use placard::media::reader::Models;
use std::path::Path;

fn home_of(release: &str) -> Desk {
    let desk = Desk::new();
    desk.copy(&project(&format!("tests/stored/{release}")), "home");
    desk
}

#[test]
fn a_journal_of_version_1() {
    assert_eq!(written(home_of("1").restore().unwrap().document()), "title,objectid\nMill,b\nQuay,a\n");
}

#[test]
fn an_imported_vocabulary_of_version_1() {
    assert_eq!(home_of("1").run(&["vocab", "search", "boats", "skif"]).ok().out, "Rowing Boats\tfor “skiffs”\n");
}

#[test]
fn an_imported_vocabulary_has_uris_from_version_2() {
    for (release, uri) in [("1", None), ("2", Some("urn:1"))] {
        let desk = home_of(release);
        assert_eq!(placard::vocab::Library::new(&desk.home(), None).get("boats").uri("Skiffs").as_deref(), uri);
    }
}

#[test]
fn settings_of_version_1_are_read_whole_and_written_back_the_same() {
    let desk = home_of("1");
    let stored = || serde_json::from_str::<serde_json::Value>(&desk.read("home/settings.json")).unwrap();
    let (before, settings) = (stored(), Settings::load(&desk.home()));
    assert!(
        settings.theme == Theme::Dark && settings.wrap && settings.sheets[&settings.recent[0]].hidden.contains("date")
    );
    settings.store(&desk.home()).unwrap();
    assert_eq!(stored(), before);
}

#[test]
fn earlier_versions_of_version_1() {
    let desk = home_of("1");
    let versions = versions_for(&desk, &desk.write("s.csv", "objectid\n")).list();
    let titles: Vec<String> = versions.iter().map(|version| version.read().unwrap().cell(1, 1).to_owned()).collect();
    assert_eq!(titles, ["Quay", "Dock"]);
}

/// Their folder is named by the FNV-1a hash of the sheet's path, which is not where it was when they were kept.
fn versions_for(desk: &Desk, sheet: &Path) -> Versions {
    let sheet = sheet.canonicalize().unwrap();
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    let key = sheet.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step);
    let kept = std::fs::read_dir(desk.path("home/versions/1")).unwrap().next().unwrap().unwrap().path();
    std::fs::rename(kept, desk.path(&format!("home/versions/1/{key:016x}"))).unwrap();
    Versions::of(&desk.home(), &sheet)
}

#[test]
fn profiles_of_version_1_mean_what_they_did() {
    let desk = home_of("1");
    for profile in files_in(&desk.path("home/profiles"), "toml") {
        let shown = desk.run(&["profile", "show", profile.to_str().unwrap(), "--format", "json"]).ok().json();
        let then: serde_json::Value =
            serde_json::from_slice(&std::fs::read(profile.with_extension("json")).unwrap()).unwrap();
        assert_within(&then, &shown);
    }
}

/// A later release may add keys.
fn assert_within(then: &serde_json::Value, now: &serde_json::Value) {
    match (then, now) {
        (serde_json::Value::Object(keys), _) => keys.iter().for_each(|(key, value)| assert_within(value, &now[key])),
        (serde_json::Value::Array(then), serde_json::Value::Array(now)) if then.len() == now.len() => {
            then.iter().zip(now).for_each(|(then, now)| assert_within(then, now));
        }
        _ => assert_eq!(then, now),
    }
}

/// The sheet of `killed-while-typing`, as it was in the window.
const TYPED: &str = "objectid,title,filename\na,Quay,dock.txt\nb,Kiln,b.txt\nc,Wharf,c.txt\n";

/// A desk as ef46925 left it, with its own paths in place of `DESK`.
fn killed_while(doing: &str) -> Desk {
    let desk = Desk::new();
    desk.copy(&project(&format!("tests/stored/ef46925/killed-while-{doing}")), ".");

    let stored_path = regex::Regex::new(r#""DESK/([^"]*)""#).unwrap();
    let own_path = |found: &regex::Captures| {
        serde_json::to_string(&placard::base::paths::absolute(&desk.path(&found[1]))).unwrap()
    };
    for folder in ["home", "home/recovery", "home/renames/1"] {
        for file in std::fs::read_dir(desk.path(folder)).into_iter().flatten().flatten() {
            if let Ok(text) = std::fs::read_to_string(file.path()) {
                std::fs::write(file.path(), &*stored_path.replace_all(&text, &own_path)).unwrap();
            }
        }
    }
    desk
}

#[test]
fn a_journal_of_version_2_with_every_kind_of_entry() {
    let desk = killed_while("typing");
    let journal = crate::support::journals(&desk);
    for kind in ["do", "undo", "redo", "saved", "reloaded", "chose", "typing", "profile"] {
        assert!(journal.lines().any(|line| line.trim_start_matches('{').starts_with(&format!("\"{kind}\""))), "{kind}");
    }

    let (mut store, profile) = Store::recover(&desk.unsaved_work()[0], &desk.home()).unwrap();
    assert_eq!(written(store.document()), TYPED);
    assert_eq!(store.document().schema().profile().name, "dublin-core");
    assert!(profile.unwrap().text.contains("label = \"Caption\""));

    // The typing, then the reload, and then the edit before it.
    for titles in [["Kiln", "Jetty"], ["Kiln", "Pier"], ["Mill", "Pier"]] {
        assert!(store.apply(Direction::Undo));
        assert_eq!([2, 3].map(|row| store.document().sheet().cell(row, 1)), titles);
    }
}

/// As one has after the hash's crate is upgraded, or on another kind of processor.
fn with_stale_digest() -> Desk {
    let desk = killed_while("typing");
    let journal = &files_in(&desk.path("home/recovery"), "journal")[0];
    let text = std::fs::read_to_string(journal).unwrap();
    let stale = regex::Regex::new(r#""digest":\d+"#).unwrap().replace(&text, r#""digest":1"#);
    assert_ne!(stale, text);
    std::fs::write(journal, &*stale).unwrap();
    desk
}

#[test]
fn a_journal_with_a_stale_digest_is_recovered_whole_and_can_be_saved() {
    let desk = with_stale_digest();
    desk.restore().unwrap().save(&Target::Own).unwrap();
    assert_eq!(desk.read("c/s.csv"), TYPED);
}

#[test]
fn a_stale_digest_does_not_hide_a_change_to_the_file() {
    let desk = with_stale_digest();
    desk.write("c/s.csv", desk.read("c/s.csv").replace("Quay", "Slip"));
    let mut store = desk.restore().unwrap();
    assert_eq!(written(store.document()), TYPED);
    assert!(store.save(&Target::Own).is_err() && desk.read("c/s.csv").contains("Slip"));
}

#[test]
fn a_finished_rename_of_version_1_leads_an_old_sheet_to_the_new_name() {
    let desk = killed_while("typing");
    let old = crate::support::sheet("objectid,title,filename\na,Dock,a.txt\n");
    assert_eq!(desk.store("c/s.csv").rename_log().follow(&old, None), [(1, 2, "dock.txt".to_owned())]);
}

#[test]
fn an_intent_of_version_1_is_undone_unless_its_sheet_was_saved() {
    for (was_saved, name) in [(false, "e.txt"), (true, "weir.txt")] {
        let desk = killed_while("renaming");
        if was_saved {
            desk.write("d/s.csv", desk.read("d/s.csv").replace("e.txt", "weir.txt"));
        }
        assert_eq!(finish_interrupted_renames(&desk.home()), []);
        assert_eq!(files_in(&desk.path("d/objects"), ""), [desk.path("d/objects").join(name)]);
    }
}

#[test]
fn each_kind_of_earlier_version_and_the_last_save() {
    let desk = killed_while("typing");
    let versions = versions_for(&desk, &desk.path("c/s.csv")).list();
    let firsts: Vec<String> = versions.iter().map(|version| version.read().unwrap().cell(1, 1).to_owned()).collect();
    assert_eq!(firsts, ["Quay", "Dock", "Dock"]);
    assert!(versions[0].was_overwritten() && !versions[1].was_overwritten());

    let desk = killed_while("renaming");
    let versions = versions_for(&desk, &desk.path("d/s.csv"));
    desk.write("d/s.csv", "objectid,title\ne,Replaced\n");
    desk.run(&["set", "d/s.csv", "--row", "2", "--field", "title", "Sluice"]).ok();
    let last_save = versions.list().into_iter().find(|version| version.was_overwritten()).unwrap();
    assert_eq!(last_save.read().unwrap().cell(1, 1), "Weir");
}

#[test]
fn the_settings_vocabulary_and_reader_of_ef46925() {
    let desk = killed_while("typing");
    let stored = || serde_json::from_str::<serde_json::Value>(&desk.read("home/settings.json")).unwrap();
    let (before, settings) = (stored(), Settings::load(&desk.home()));
    assert_eq!(settings.sheets[&settings.recent[0]].profile.as_deref(), Some("dublin-core"));
    settings.store(&desk.home()).unwrap();
    assert_within(&before, &stored());

    assert!(desk.bytes("home/vocabularies/boats.fst").starts_with(b"placard-vocabulary 2\n"));
    let boats = placard::vocab::Library::new(&desk.home(), None).get("boats");
    assert_eq!(boats.uri("Rowing boats").as_deref(), Some("urn:boats:1"));
    assert!(desk.run(&["vocab", "search", "boats", "skif"]).ok().out.starts_with("Rowing boats"));

    assert!(Models::own(&desk.home()).is_some());
    desk.run(&["reader", "remove"]).ok();
    assert!(Models::own(&desk.home()).is_none());
}
