//! The command line as the contract gives it.

use crate::support::{Desk, SAMPLE_SHEET};
use serde_json::json;

#[test]
fn check_reports_in_the_agreed_json_and_exits_1() {
    let ran = Desk::with_sample().run(&["check", "sample", "--format", "json"]);
    let report = ran.json();
    assert_eq!((ran.status, &report["profile"], &report["records"]), (1, &json!("harbour-posters"), &json!(8)));
    let first =
        ["row", "field", "severity", "rule", "value", "suggestions"].map(|key| report["findings"][0][key].clone());
    assert_eq!(
        first,
        [json!(3), json!("format"), json!("error"), json!("vocabulary"), json!("image/jpg"), json!(["image/jpeg"])]
    );
}

#[test]
fn no_files_skips_what_needs_the_objects() {
    let desk = Desk::with_sample();
    std::fs::remove_file(desk.path("sample/objects/capstone_poster_2023_ada_wren.pdf")).unwrap();
    assert_eq!(desk.run(&["check", "sample"]).out.matches("[file-missing]").count(), 1);
    assert_eq!(desk.run(&["check", "sample", "--no-files"]).out.matches("[file-missing]").count(), 0);
}

#[test]
fn the_profile_is_chosen_by_the_headers() {
    let desk = Desk::new();
    for (headers, profile) in [
        ("objectid,filename,title,format", "collectionbuilder-gh"),
        ("objectid,title,object_location", "collectionbuilder-csv"),
        ("dc.title[en_US],dc.date.issued,dc.contributor.author,id", "dublin-core"),
        ("colour,size", "structure"),
    ] {
        desk.write("s.csv", headers);
        assert_eq!(desk.run(&["check", "s.csv", "--format", "json"]).json()["profile"], profile);
    }
    for profile in placard::profile::builtin::names() {
        desk.run(&["profile", "export", profile, "--to", "csv", "--out", "s.csv"]).ok();
        assert_eq!(desk.run(&["check", "s.csv", "--format", "json"]).json()["profile"], profile);
    }
}

#[test]
fn fix_makes_only_safe_changes_and_then_none() {
    let desk = Desk::with_sample();
    let before = desk.read(SAMPLE_SHEET);
    assert!(desk.run(&["fix", "sample", "--diff"]).ok().out.contains("+ \"image/jpeg\""));
    assert_eq!(desk.read(SAMPLE_SHEET), before);
    let expected = before
        .replace("image/jpg", "image/jpeg")
        .replace("Again ,", "Again,")
        .replace("service design", "Service Design");
    for says in ["Fixed 4 cells", "Nothing can be fixed"] {
        assert!(desk.run(&["fix", "sample"]).ok().err.contains(says));
        assert_eq!(desk.read(SAMPLE_SHEET), expected);
    }
}

#[test]
fn fix_converts_the_file_but_leaves_a_title() {
    let desk = Desk::new();
    desk.write("s.csv", b"Boats;;\r\nObjectID;parentid;title\r\na;\"\";caf\xE9, 5\"\n");
    desk.run(&["fix", "s.csv"]).ok();
    assert_eq!(desk.read("s.csv"), "Boats,,\r\nobjectid,parentid,title\r\na,,\"café, 5\"\"\"\r\n");
}

#[test]
fn set_takes_repeated_headers_and_explains_refusals() {
    let desk = Desk::new();
    desk.write("s.csv", b"id,topic,topic\n1,caf\xE9,b\n");
    desk.run(&["set", "s.csv", "--row", "2", "--field", "topic (2)", "-5"]).ok();
    desk.run(&["set", "s.csv", "--row", "1", "--field", "id", "x"]).refused("rows 2 to 2");
    desk.run(&["set", "s.csv", "--row", "2", "--field", "topik", "x"]).refused("Did you mean “topic”");
    desk.run(&["set", "s.csv", "--row", "2", "--field", "id", "漢"]).refused("cannot store");
    assert_eq!(desk.bytes("s.csv"), b"id,topic,topic\n1,caf\xE9,-5\n");
    assert_eq!(
        desk.run(&["export", "s.csv", "--to", "json", "--encoding", "macintosh"]).json(),
        json!([{"id": "1", "topic": "cafÈ", "topic (2)": "-5"}])
    );
}

#[test]
fn a_folder_with_no_configuration_lists_its_sheets() {
    let desk = Desk::new();
    desk.write("f/one.csv", "a\n1");
    desk.run(&["check", "f"]).refused("one.csv");
    desk.run(&["check", "nowhere"]).refused("no such file");
}

#[test]
fn reports_keep_the_users_text_as_text() {
    let desk = Desk::new();
    desk.write("s.csv", "objectid,title,<i>\n\"=x<script>\n::error::y\",t,\n");
    let report = |format| desk.run(&["check", "s.csv", "--format", format]).out;
    let page = report("html");
    assert!(
        !page.contains("<script>") && !page.contains("<i>") && page.contains("&lt;script&gt;") && page.contains("100%")
    );
    assert!(report("csv").contains("\"'=x<script>"));
    assert!(
        report("github").lines().all(|line| !line.starts_with("::error::"))
            && report("github").contains("::error file=s.csv,line=2,")
    );
}

#[test]
#[cfg(all(target_os = "linux", feature = "gui"))]
fn with_no_display_the_window_says_so_and_exits_2() {
    let desk = Desk::new();
    crate::support::Ran::of(
        desk.command(crate::support::PROGRAM).arg("demo").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"),
    )
    .refused("no display");
    assert!(desk.run(&["check", "home/sample"]).out.contains("8 records"));
}

#[test]
fn completions_name_the_commands() {
    assert!(Desk::new().run(&["completions", "bash"]).ok().out.contains("derive"));
}

#[test]
fn a_guessed_code_page_is_shown_by_its_words_and_set_says_when_the_guess_is_wrong() {
    let desk = Desk::new();
    desk.write("s.csv", b"id,title\n1,Pe\xF1a\n");
    assert!(desk.run(&["check", "s.csv"]).err.contains("read as Windows-1252, giving “Peña”"));
    let set = desk.run(&["set", "s.csv", "--encoding", "windows-1250", "--row", "2", "--field", "title", "Plzeň"]);
    assert!(set.ok().err.contains("Open it with --encoding windows-1250"));
}
