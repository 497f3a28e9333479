//! Findings as users read them: folded, worst first.

use crate::support::{Desk, written};
use placard::problems::{self, Rank};

const CONFIG: &str = "metadata: items\n";

/// A site of the GH template, with a picture called `a.svg`.
fn site(sheet: &str) -> Desk {
    let desk = Desk::new();
    desk.write("_config.yml", CONFIG);
    desk.write("_layouts/item.html", "");
    desk.write("objects/a.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>");
    desk.write("_data/items.csv", sheet);
    desk
}

fn with_profile(profile: &str, sheet: &str) -> Desk {
    let desk = Desk::new();
    desk.write("placard.toml", format!("version = 1\n{profile}"));
    desk.write("s.csv", sheet);
    desk
}

fn summary(desk: &Desk, arguments: &[&str]) -> String {
    desk.run(&[&["check", "--format", "summary"], arguments].concat()).out
}

fn verdict(desk: &Desk, arguments: &[&str]) -> String {
    summary(desk, arguments).lines().last().unwrap().to_owned()
}

/// Each problem's rank, rule and number of findings.
fn ranked(desk: &Desk) -> Vec<(Rank, &'static str, usize)> {
    let problems = problems::list(&desk.open("s.csv"));
    problems.iter().map(|problem| (problem.kind.rank, problem.kind.rule.name(), problem.members.len())).collect()
}

const FIELDS: &str = "field = [
    { name = 'objectid', role = 'id', obligation = 'required', unique = true },
    { name = 'parentid', role = 'parent' },
    { name = 'code', obligation = 'required', unique = true },
    { name = 'latitude', syntax = 'latitude' },
    { name = 'longitude', syntax = 'longitude' },
]";
const HEADER: &str = "objectid,parentid,code,latitude,longitude";

#[test]
fn an_error_breaks_the_site_only_where_there_is_one_and_it_reads_the_cell() {
    for (rows, rule, rank) in [
        ("a,,1,,\na,,2,,", "unique", Rank::BreaksSite),
        ("a,,1,,\nb,,1,,", "unique", Rank::Error),
        (",,1,,", "required", Rank::BreaksSite),
        ("a,,,,", "required", Rank::Error),
        ("a,z,1,,", "parent", Rank::BreaksSite),
        ("a,,1,north,7", "coordinate", Rank::BreaksSite),
    ] {
        for (site, rank) in [("site = 'csv'", rank), ("", Rank::Error)] {
            let (found_rank, found_rule, _) =
                ranked(&with_profile(&format!("{site}\n{FIELDS}"), &format!("{HEADER}\n{rows}\n")))[0];
            assert_eq!((found_rank, found_rule), (rank, rule), "{site}: {rows}");
        }
    }
}

#[test]
fn what_a_strict_profile_raises_to_an_error_does_not_thereby_break_the_site() {
    let profile = format!("site = 'csv'\nrules = {{ edge-space = 'error', unknown-column = 'error' }}\n{FIELDS}");
    let desk = with_profile(&profile, &format!("{HEADER},extra\na ,,1 ,,,x\n"));
    assert_eq!(
        ranked(&desk),
        [(Rank::BreaksSite, "edge-space", 1), (Rank::Error, "unknown-column", 1), (Rank::Error, "edge-space", 1)]
    );
}

#[test]
fn a_missing_column_breaks_the_site_if_the_site_needs_it() {
    let rank = |sheet| ranked(&with_profile(&format!("site = 'csv'\n{FIELDS}"), sheet))[0];
    assert_eq!(rank("code,latitude\n1,\n"), (Rank::BreaksSite, "missing-column", 1));
    assert_eq!(rank("objectid,latitude\na,\n"), (Rank::Error, "missing-column", 1));
}

#[test]
fn the_built_in_profiles_tell_the_sites_needs_from_their_own() {
    let desk = Desk::new();
    desk.write("s.csv", "objectid,filename,title,format\n,a.png,A,image/png\nb,b.png,B,\nc,c.png,,image/png\n");
    assert!(verdict(&desk, &["s.csv"]).contains("2 errors break the site and 1 error breaks the profile"));

    for (id, breaks_site) in [("Ada Wren", true), ("ada.wren", false)] {
        desk.write("s.csv", format!("objectid,title\n{id},A\n"));
        let summary = summary(&desk, &["s.csv", "--profile", "hci-capstone"]);
        let (of_site, _) = summary.split_once("BREAKS THE PROFILE").unwrap();
        assert_eq!(of_site.contains(id), breaks_site, "{summary}");
    }
}

const LANGUAGES: &str = "site = 'csv'\nfield = [
    { name = 'objectid', role = 'id' },
    { name = 'parentid', role = 'parent' },
    { name = 'language', vocabulary = 'iso-639-2', max = 5 },
    { name = 'title' },
]";

#[test]
fn the_summary_folds_like_findings_and_leads_with_the_worst() {
    let rows = "a,English,A \nb,English,B\nc,English,C\nd,eng ,D\ne/f,English,E\n";
    let desk = with_profile(LANGUAGES, &format!("objectid,language,title\n{rows}"));
    let summary = summary(&desk, &["s.csv"]);

    let mut rest = summary.as_str();
    for words in [
        "BREAKS THE SITE (1 error)",
        "row 6: “e/f”",
        "Fix: use “e_f”.",
        "BREAKS THE PROFILE (4 errors)",
        "language: Not in the list (4)",
        "rows 2–4 and 6: “English”",
        "language, title: Space at the edge (2)",
        "Fix: “placard fix” mends these.",
        "Not ready to publish: 1 error breaks the site and 4 errors break the profile.",
    ] {
        rest = rest.split_once(words).unwrap_or_else(|| panic!("“{words}” is not next in:\n{summary}")).1;
    }
    assert_eq!(summary.matches("“English”").count(), 1);

    let piped = desk.run(&["check", "s.csv"]);
    assert_eq!((piped.status, piped.out.matches("“English”").count()), (1, 4));
    assert_eq!(piped.out, desk.run(&["check", "s.csv", "--format", "text"]).out);
}

#[test]
fn a_flood_stays_short_and_the_page_keeps_every_finding() {
    let rows: String = (0..300).map(|number| format!("a{number},tongue {number},T\n")).collect();
    let desk = with_profile(LANGUAGES, &format!("objectid,language,title\n{rows}"));
    let summary = summary(&desk, &["s.csv"]);
    assert!(summary.lines().count() < 15 && summary.contains("and 296 more, in rows 6–301"), "{summary}");

    let page = desk.run(&["check", "s.csv", "--format", "html"]).out;
    assert_eq!((page.matches("<details>").count(), page.matches("class=\"value\">tongue").count()), (1, 300));
    assert!(page.find("Not ready to publish").unwrap() < page.find("<details>").unwrap());
}

#[test]
fn an_annotation_names_its_row_and_field() {
    let desk = with_profile(LANGUAGES, "objectid,language\na,English\n");
    assert!(desk.run(&["check", "s.csv", "--format", "github"]).out.contains("::Row 2, language: “English”"));
}

#[test]
fn the_verdict_says_what_was_not_checked() {
    let desk = site("objectid,filename,title,format\na,a.svg,A,image/svg+xml\n");
    assert_eq!(verdict(&desk, &["."]), "Ready to publish.");
    assert_eq!(
        verdict(&desk, &[".", "--no-files"]),
        "Ready to publish, as far as was checked. Not checked: the files (skipped)."
    );

    let desk = Desk::new();
    desk.write(
        "s.csv",
        "objectid,filename,title,format\na,a.png,A,image/png\nb,https://example.org/b.png,B,image/png\n",
    );
    assert!(verdict(&desk, &["s.csv"]).ends_with(
        "Not checked: the files (no folder of objects); the site's settings (no site folder); 1 web address (not visited)."
    ));

    let desk = with_profile(
        "field = [{ name = 'a', vocabulary = 'boats' }, { name = 'b', vocabulary = 'boats' }]",
        "a,b\nx,y\n",
    );
    let line = verdict(&desk, &["s.csv"]);
    assert!(line.ends_with("(not imported).") && line.matches("boats").count() == 1, "{line}");
}

#[test]
fn a_sheet_with_no_profile_or_no_records_is_not_called_ready() {
    let desk = Desk::new();
    desk.write("s.csv", "colour,size\nred,2\n");
    assert!(verdict(&desk, &["s.csv"]).starts_with("No errors in the file's structure. Not checked: the values"));
    assert!(verdict(&site("objectid,filename,title,format\n"), &["."]).contains("there are no records"));
}

#[test]
fn mending_takes_every_suggestion_in_a_cell_and_keeps_families_together() {
    let desk = with_profile(LANGUAGES, "objectid,parentid,language\nA,,English; Spanish\nb,A,Italian\n");
    let mut store = desk.store("s.csv");
    for (rule, needs_review) in [("vocabulary", true), ("identifier-case", false)] {
        let problems = problems::list(store.document());
        let problem = problems.iter().find(|problem| problem.kind.rule.name() == rule).unwrap();
        let mending = problems::mend(store.document(), &problem.kind).unwrap();
        assert_eq!(mending.caution.is_some(), needs_review);
        store.apply(mending.edit);
    }
    assert_eq!(written(store.document()), "objectid,parentid,language\na,,eng; spa\nb,a,ita\n");
}

#[test]
fn a_mending_that_would_make_a_new_error_is_shown_first() {
    for (other, is_shown) in [("a", true), ("b", false)] {
        let document = with_profile(FIELDS, &format!("{HEADER}\na\u{200b},,1,,\n{other},,2,,\n")).open("s.csv");
        let problems = problems::list(&document);
        let problem = problems.iter().find(|problem| problem.kind.rule.name() == "invisible").unwrap();
        assert_eq!(problems::mend(&document, &problem.kind).unwrap().caution.is_some(), is_shown, "{other}");
    }
}

#[test]
fn a_sheet_that_the_site_does_not_read_is_not_ready() {
    let sheet = "objectid,filename,title,format\na,a.svg,A,image/svg+xml\n";
    let desk = site(sheet);
    desk.write("_data/new.csv", sheet);
    assert_eq!(verdict(&desk, &["_data/new.csv"]), "Not ready to publish: the site reads another sheet.");
}

#[test]
fn what_visitors_would_find_broken_is_not_called_ready() {
    let desk = site("objectid,filename,title,format\na,https://example.org/a.tif,A,image/tiff\n");
    let line = verdict(&desk, &["."]);
    assert!(line.starts_with("No errors, but read 1 warning about the site first."), "{line}");

    let desk = site("objectid,filename,title,format,latitude,longitude\na,a.svg,A,image/svg+xml,44.5,\n");
    assert_eq!(verdict(&desk, &["."]), "Not ready to publish: 1 error breaks the site.");
}
