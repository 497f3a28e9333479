//! What differs between systems: names, files in use, the places of a packaged text reader, and sound devices.

use crate::support::{Desk, PROGRAM, Ran, project};
use placard::base::failure::Failure;
use placard::base::file_names::{check, portable};
use placard::base::paths::without_prefix;
use placard::collection::NewCollection;
use placard::profile::Profile;
use placard::vocab::{Library, Lookup};
use std::path::Path;

const SHEET: &str = "objectid,title\na,Dock\n";

fn names_in(desk: &Desk, folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(desk.path(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn each_forbidden_name_has_a_cause_and_a_stand_in() {
    for (name, cause, stand_in) in [
        ("CON", "keeps “CON”", "_CON"),
        ("aux.jpg", "keeps “aux”", "_aux.jpg"),
        ("Nul .tar.gz", "keeps “Nul”", "_Nul .tar.gz"),
        ("com².pdf", "keeps “com²”", "_com².pdf"),
        ("lpt1.", "at the end", "_lpt1"),
        ("dock.jpg ", "at the end", "dock.jpg"),
        ("...", "at the end", "_"),
        (r#"<a>:"b"|?*\.jpg"#, "allows none of", "_a___b_____.jpg"),
        ("two\nlines.jpg", "line break", "two_lines.jpg"),
    ] {
        assert!(check(name).unwrap_err().0.contains(cause), "{name}");
        assert_eq!((portable(name).as_str(), check(stand_in)), (stand_in, Ok(())));
    }
    for name in ["console.jpg", "aux_sm.jpg", "com10.pdf", "a.con", ".gitignore", "Inês & co (2).jpg"] {
        assert_eq!((portable(name).as_str(), check(name)), (name, Ok(())));
    }
}

#[test]
fn no_command_makes_a_forbidden_name() {
    let desk = Desk::new();
    desk.write("s.csv", SHEET);
    for name in ["aux.csv", "what?.csv", "ab:c.csv", "out.csv.", "CON"] {
        for command in [
            &["export", "s.csv", "--to", "csv"][..],
            &["export", "s.csv", "--to", "oai-dc"],
            &["profile", "infer", "s.csv"],
            &["combine", "s.csv", "s.csv"],
            &["merge", "s.csv", "s.csv", "s.csv"],
        ] {
            desk.run(&[command, &["--out", name]].concat()).refused("cannot be a file's name");
        }
    }
    desk.run(&["export", "s.csv", "--to", "oai-dc", "--out", "new/prn/xml"]).refused("keeps “prn”");
    desk.run(&["vocab", "import", "s.csv", "--name", "Aux"]).refused("Windows keeps it");
    assert_eq!(names_in(&desk, "").into_iter().filter(|name| name != "home").collect::<Vec<_>>(), ["s.csv"]);
}

#[test]
fn no_export_leaves_two_names_that_differ_only_in_capitals() {
    let desk = Desk::new();
    desk.write("s.csv", SHEET);
    desk.write("out/Table.csv", "earlier");
    desk.write("out/A.xml", "earlier");
    // Where the disk ignores capitals, the earlier file is replaced like any other.
    let ignores_case = desk.path("S.CSV").exists();
    for (format, out) in [("csv", "out/table.csv"), ("oai-dc", "out"), ("oai-dc", "OUT")] {
        let ran = desk.run(&["export", "s.csv", "--to", format, "--out", out]);
        if ignores_case { drop(ran.ok()) } else { ran.refused("cannot tell from") }
    }
    assert_eq!(names_in(&desk, "out").len(), 2);
}

#[test]
fn a_new_collection_has_no_forbidden_name() {
    let (desk, profile) = (Desk::new(), Profile::find("dublin-core").unwrap());
    let named = |folder| NewCollection { folder: desk.path(folder), title: "Con".into(), ..NewCollection::default() };
    assert!(named("sites/what?").create(&profile).unwrap_err().0.contains("cannot be a file's name"));
    assert!(names_in(&desk, "").is_empty());
    named("site").create(&profile).unwrap();
    assert_eq!(names_in(&desk, "site/_data"), ["metadata.csv"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_has_a_forbidden_name_can_be_saved_but_hands_it_on_to_nothing() {
    let desk = Desk::new();
    desk.write("aux.csv", "objectid,filename,title\na,what?.png,Dock\n");
    desk.copy(&project("assets/icon.png"), "objects/what?.png");
    desk.run(&["set", "aux.csv", "--row", "2", "--field", "title", "Quay"]).ok();

    assert!(desk.run(&["derive", "aux.csv"]).err.contains("“what?_sm.jpg” cannot be a file's name"));
    assert!(!desk.path("objects/small").exists());
    desk.run(&["export", "aux.csv", "--to", "dspace-saf", "--out", "saf"]).ok();
    assert_eq!(desk.read("saf/a/contents"), "what_.png\n");
}

#[test]
fn a_cell_with_backslashes_is_offered_forward_ones() {
    let desk = Desk::new();
    desk.write("s.csv", "objectid,title,object_location\na,Dock,\\objects\\box\\dock.png\n");
    desk.copy(&project("assets/icon.png"), "objects/box/dock.png");
    let report = desk.run(&["check", "s.csv", "--profile", "collectionbuilder-csv", "--format", "json"]).json();
    let finding = report["findings"].as_array().unwrap().iter().find(|found| found["field"] == "object_location");
    assert_eq!(finding.unwrap()["suggestions"][0], "/objects/box/dock.png", "{report}");
}

#[test]
fn a_message_says_that_a_file_is_in_use_and_shows_its_path_plainly() {
    let busy = |path| Failure::io("save", Path::new(path), &std::io::ErrorKind::ResourceBusy.into()).0;
    assert_eq!(
        busy(r"\\?\C:\Posters\s.csv"),
        r"Could not save C:\Posters\s.csv: it is open in another program, such as Excel. Close it there, and try again."
    );
    assert!(!busy("dock.jpg").contains("Excel"));
    assert_eq!(without_prefix(r"\\?\UNC\library\share\s.csv"), r"\\library\share\s.csv");
    assert_eq!(without_prefix(r"\\?\Volume{1}\s.csv"), r"\\?\Volume{1}\s.csv");
}

#[test]
#[cfg(windows)]
fn each_command_says_that_a_sheet_is_open_in_excel_and_changes_nothing() {
    let (desk, untidy) = (Desk::new(), SHEET.replace("Dock", "Dock "));
    let sheet = desk.write("s.csv", &untidy);
    desk.write("out.csv", "earlier");
    let excel = ["s.csv", "out.csv"].map(|name| desk.hold_like_excel(name));
    let set = ["set", "s.csv", "--row", "2", "--field", "title", "Quay"];
    for command in [&set[..], &["fix", "s.csv"], &["export", "s.csv", "--to", "csv", "--out", "out.csv"]] {
        desk.run(command).refused("open in another program, such as Excel");
    }
    assert_eq!((desk.read("s.csv"), desk.read("out.csv")), (untidy, "earlier".into()));
    assert!(placard::editor::storage::Versions::of(&desk.home(), &sheet).list().is_empty());
    assert!(!names_in(&desk, "").iter().any(|name| name.ends_with(".tmp")));

    drop(excel);
    desk.run(&set).ok();
}

#[test]
fn a_vocabulary_in_use_can_be_imported_again_and_removed() {
    let desk = Desk::new();
    let import = |terms: &str| {
        desk.write("list.txt", terms);
        desk.run(&["vocab", "import", "list.txt", "--name", "boats", "--yes"]).ok();
        Library::new(&desk.home(), None).get("boats")
    };
    let first = import("Oars\n");
    let large = import(&(0..1000).map(|number| format!("Hull {number}\n")).collect::<String>());
    let small = import("Sails\n");
    assert!(desk.run(&["vocab", "remove", "boats"]).ok().err.contains("is back"));
    assert_eq!(desk.run(&["vocab", "search", "boats", "Hull 999"]).out.lines().next(), Some("Hull 999"));
    desk.run(&["vocab", "remove", "boats"]).ok();
    for (vocabulary, term) in [(first, "Oars"), (large, "Hull 7"), (small, "Sails")] {
        assert_eq!(vocabulary.look_up(term), Lookup::Known);
    }

    assert!(!desk.run(&["vocab", "list"]).ok().out.contains("boats"));
    assert_eq!(names_in(&desk, "home/vocabularies"), [""; 0]);
}

#[test]
fn a_packaged_reader_is_found_and_only_the_users_own_is_removed() {
    // A link to the program needs the same disk. A copy could still be open in a process that is just starting.
    let packages = tempfile::tempdir_in(Path::new(PROGRAM).parent().unwrap()).unwrap();
    for (folder, reader) in [
        ("Placard", "Placard/reader"),
        ("Placard.app/Contents/MacOS", "Placard.app/Contents/Resources/reader"),
        ("usr/bin", "usr/share/placard/reader"),
    ] {
        let (desk, folder, reader) = (Desk::new(), packages.path().join(folder), packages.path().join(reader));
        let program = folder.join(Path::new(PROGRAM).file_name().unwrap());
        std::fs::create_dir_all(&folder).and_then(|()| std::fs::hard_link(PROGRAM, &program)).unwrap();
        let run = |arguments: &[&str]| Ran::of(desk.command(&program).args(arguments));
        assert!(run(&["reader", "remove"]).ok().err.contains("was not installed"));

        std::fs::create_dir_all(&reader).unwrap();
        for name in ["detection.onnx", "recognition.onnx"] {
            std::fs::write(reader.join(name), "not a model").unwrap();
            desk.write(&format!("home/reader/1/{name}"), "not a model");
        }
        assert!(run(&["reader", "remove"]).ok().err.contains("came with Placard is back"));
        run(&["reader", "remove"]).refused("came with Placard");
        run(&["text", project("assets/icon.png").to_str().unwrap()]).refused("is not one of its models");
    }
}

#[test]
#[cfg(feature = "gui")]
fn sound_is_stretched_to_a_devices_rate() {
    let play = |step| {
        let mut resampler = placard::media::player::Resampler::default();
        let mut ramp = (0..5_u8).map(|sample| [f32::from(sample), -f32::from(sample)]);
        let frames = std::iter::from_fn(|| resampler.next(step, || ramp.next()));
        frames.inspect(|[left, right]| assert_eq!(*left, -right)).map(|[left, _]| left).collect::<Vec<_>>()
    };
    assert_eq!(play(1.0), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(play(0.75), [0.0, 0.75, 1.5, 2.25, 3.0, 3.75]);
    assert_eq!(play(2.0), [0.0, 2.0]);
}
