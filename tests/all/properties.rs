//! What must hold for any sheet and any edits. Each test is seeded, so it is the same every run.

use crate::support::{Desk, cells};
use placard::document::{Direction, Document, Edit};
use placard::editor::storage::Target;
use placard::merge::{Identity, Merge};
use placard::problems::fixes;
use placard::rules::{Checker, Tally};
use placard::sheet::{Change, ReadOptions, Sheet};
use placard::view::{Line, View};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn text() -> impl Strategy<Value = String> {
    vec(select(&["a", "é", "漢", " ", ",", ";", "\t", "\"", "\n", "\r\n", "=", "0"][..]), 0..5)
        .prop_map(|parts| parts.concat())
}

fn written(text: &str, delimiter: char, quoted: bool) -> String {
    if quoted || text.contains([delimiter, '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

const PROFILE: &str = r#"version = 1
site = "gh"
group = [{ field = "objectid", key = '^(.)_', leader = '_i$', leader_name = "interview", agree = ["name"] }]
field = [
  { name = "objectid", obligation = "required" }, { name = "parentid" }, { name = "format" }, { name = "subject", max = 3 },
  { name = "name", syntax = "name" }, { name = "person", identifies = "name" },
  { name = "latitude", syntax = "latitude" }, { name = "longitude", syntax = "longitude" },
]"#;
const START: &str = "objectid,parentid,format,subject,name,person,latitude,longitude\r\na_i,,compound_object,Ships,Ada,1,44,-123\r\n\"a_t\",a_i,,ships; Docks,Bo,1,44,-123\r\nb_t,,,\"\",Ada,2,44,-122\nc,,,Ships,,,44,-121\r\nd,,,5\" x,,,44,123";
const VALUES: [&[&str]; 8] = [
    &["a_i", "a_t", "b_i", "A_i", ""],
    &["a_i", "b_t", "A_i", ""],
    &["compound_object", "image/png", ""],
    &["Ships", "ships", "SHIPS; docks", "Docks;", ""],
    &["Ada", "ada", "Bo", ""],
    &["1", "2", ""],
    &["44", "-44", ""],
    &["123", "-123", ""],
];

/// A change that suits the sheet as it is, from three numbers.
fn change(sheet: &Sheet, (kind, a, b): (u8, usize, usize)) -> Change {
    let (body, width) = (sheet.body(), sheet.width());
    let (row, column) = (body.start + a % body.len().max(1), b % width);
    let value = |column: usize, pick: usize| VALUES[column % 8][pick % VALUES[column % 8].len()].to_owned();
    match kind {
        0 => Change::InsertRows {
            at: row.min(body.end),
            rows: vec![(0..width).map(|column| value(column, b >> column)).collect()],
        },
        1 => Change::RemoveRows(vec![row]),
        2 => Change::OrderRows(body.rev().collect()),
        3 if a.is_multiple_of(4) => {
            Change::Columns((0..width).filter(|other| *other != column).map(Some).chain([None, Some(column)]).collect())
        }
        4 if a.is_multiple_of(4) => Change::MakePlain { delimiter: b',' },
        _ => Change::cell(row, column, value(column, a / 7)),
    }
}

fn edits(most: usize) -> impl Strategy<Value = Vec<(u8, usize, usize)>> {
    vec((0..14_u8, 0..1000_usize, 0..1000_usize), 1..most)
}

fn start() -> Desk {
    let desk = Desk::new();
    desk.write("placard.toml", PROFILE);
    desk.write("s.csv", START);
    desk
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn setting_a_cell_changes_only_its_bytes(
        rows in vec(vec((text(), any::<bool>()), 3), 1..5), delimiter in select(&[',', ';', '\t'][..]), ending in select(&["\n", "\r\n", "\r"][..]),
        (mark, last, row, column) in (select(&["", "\u{feff}"][..]), any::<bool>(), 0..5_usize, 0..3_usize), value in text(),
    ) {
        let file = |rows: &[Vec<(String, bool)>]| {
            let line = |row: &Vec<(String, bool)>| row.iter().map(|(text, quoted)| written(text, delimiter, *quoted)).collect::<Vec<_>>().join(&delimiter.to_string());
            let lines: Vec<String> = [["objectid", "b", "c"].join(&delimiter.to_string())].into_iter().chain(rows.iter().map(line)).collect();
            format!("{mark}{}{}", lines.join(ending), if last { ending } else { "" }).into_bytes()
        };
        let (row, mut after) = (row % rows.len(), rows.clone());
        prop_assume!(rows[row][column].0 != value);
        let was_quoted = written(&rows[row][column].0, delimiter, rows[row][column].1).starts_with('"');
        after[row][column] = (value.clone(), was_quoted && !value.is_empty());
        let mut sheet = crate::support::sheet(file(&rows));
        prop_assert_eq!(&cells(&sheet)[1..], rows.iter().map(|row| row.iter().map(|(text, _)| text.clone()).collect::<Vec<_>>()).collect::<Vec<_>>());
        let step = sheet.plan(&Change::cell(row + 1, column, value)).unwrap();
        sheet.apply(step);
        prop_assert_eq!(sheet.to_bytes().unwrap(), file(&after));
    }

    #[test]
    fn any_bytes_that_open_are_saved_unchanged(bytes in vec(select(&b"ab ,,;\t\"\"\r\n\n\xE9\xC3\xA9"[..]), 0..60)) {
        match Sheet::parse(bytes.clone(), &ReadOptions::default()) {
            Ok(sheet) => prop_assert_eq!(sheet.to_bytes().unwrap(), bytes),
            Err(failure) => prop_assert!(failure.0.contains("empty")),
        }
    }

    #[test]
    fn merging_with_an_unchanged_file_gives_my_sheet(steps in edits(8)) {
        let (base, mut mine) = (crate::support::sheet(START), crate::support::sheet(START));
        for step in steps {
            mine.plan(&change(&mine, step)).map(|step| mine.apply(step));
        }
        let (merge, mut merged) = (Merge::new(&base, &mine, &base, &Identity::default()), mine.clone());
        for change in merge.changes() {
            merged.plan(&change).map(|step| merged.apply(step));
        }
        prop_assert!(merge.conflicts.is_empty());
        prop_assert_eq!(cells(&merged), cells(&mine));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn incremental_findings_equal_a_full_check_and_undo_restores_the_bytes(steps in edits(25)) {
        let desk = start();
        let mut document = desk.open("s.csv");
        let agrees = |document: &Document| {
            let full = Checker::new(document.sheet(), document.schema().around.clone());
            assert_eq!(document.findings().collect::<Vec<_>>(), full.all(document.sheet()).collect::<Vec<_>>());
            assert_eq!(document.checker().children(), full.children());
            for (_, finding) in document.findings().filter(|(_, finding)| !finding.suggestions.is_empty()) {
                assert_eq!(fixes::count_like(document, finding, |_| true), fixes::fix_all_like(document, finding, 0, |_| true).len());
            }

            let mut counted = Tally::default();
            document.findings().for_each(|(_, finding)| counted.count(finding));
            let records = document.sheet().records().count();
            assert_eq!(document.tally(), Tally { records, complete: full.tally().complete, ..counted });
        };
        for step in steps {
            document.apply(&Edit::new("", [change(document.sheet(), step)]));
            agrees(&document);
        }
        let edited = document.sheet().to_bytes();
        while document.undo_or_redo(Direction::Undo) {
            agrees(&document);
        }
        prop_assert_eq!(document.sheet().to_bytes().unwrap(), START.as_bytes());
        prop_assert!(!document.is_modified());
        while document.undo_or_redo(Direction::Redo) {}
        prop_assert_eq!(document.sheet().to_bytes(), edited);
    }

    #[test]
    fn a_view_that_follows_edits_nests_children_as_a_new_one_does(steps in edits(25)) {
        let desk = start();
        let (mut document, mut following) = (desk.open("s.csv"), View::default());
        let lines = |view: &View| (0..view.len()).map(|line| (view.id(Line(line)), view.nesting(Line(line)))).collect::<Vec<_>>();
        for step in steps {
            document.apply(&Edit::new("", [change(document.sheet(), step)]));
            let mut new = View::default();
            new.update(&document);
            following.update(&document);
            prop_assert_eq!(lines(&following), lines(&new));
        }
    }

    #[test]
    fn the_journal_gives_back_any_unsaved_work(steps in edits(15)) {
        let desk = start();
        let mut store = desk.store("s.csv");
        for step in steps {
            match step.0 {
                13 => _ = store.save(&Target::Own).unwrap(),
                12 => _ = store.apply(Direction::Undo),
                _ => _ = store.apply(Edit::new("", [change(store.document().sheet(), step)])),
            }
        }
        let expected = store.document().sheet().to_bytes().unwrap();
        drop(store);
        let restored = desk.restore().map(|store| store.document().sheet().to_bytes().unwrap());
        prop_assert_eq!(restored.unwrap_or_else(|| desk.bytes("s.csv")), expected);
    }
}
