//! `diff`, `merge` and `combine`.

use crate::support::{Desk, cells, sheet};
use placard::merge::diff::Diff;
use placard::merge::{Identity, Merge};
use placard::sheet::{Sheet, markers};
use proptest::prelude::*;
use serde_json::json;

const BASE: &str =
    "objectid,title,date,note\r\na1,\"Ferry\",1920,\r\na2,Mill fire,1931,\"two\nlines\"\r\na3,Toll book,1899,x\r\n";

fn desk_with(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    files.iter().for_each(|(name, text)| drop(desk.write(name, text)));
    desk
}

#[test]
fn diff_goes_by_record_and_cell_whatever_the_order() {
    let new = "date,objectid,place,title\n1899,a3,,Toll book\n1921,a1,Astoria,Ferry\n1950,a4,,<b>Dam</b>\n";
    let desk = desk_with(&[("old.csv", BASE), ("new.csv", new)]);
    let ran = desk.run(&["diff", "old.csv", "new.csv", "--format", "json"]);
    let change = |kind, id: Option<&str>, field: Option<&str>| json!({"kind": kind, "id": id, "field": field, "old": null, "new": null});
    let expected = [
        change("column-added", None, Some("place")),
        change("column-removed", None, Some("note")),
        json!({"kind": "changed", "id": "a1", "field": "date", "old": "1920", "new": "1921"}),
        change("added", Some("a4"), None),
        change("removed", Some("a2"), None),
    ];
    assert_eq!((ran.status, ran.json()), (1, json!({ "changes": expected })));

    let page = desk.run(&["diff", "old.csv", "new.csv", "--format", "html"]).out;
    assert!(page.contains("<del>1920</del>") && page.contains("&lt;b&gt;Dam") && !page.contains("<b>"), "{page}");
    desk.write(
        "same.csv",
        "title;objectid;date;note\nToll book;a3;1899;x\n\nMill fire;a2;1931;\"two\nlines\"\nFerry;a1;1920;\n",
    );
    assert_eq!(desk.run(&["diff", "old.csv", "same.csv"]).ok().out, "No differences.\n");
}

#[test]
fn only_the_words_that_changed_are_marked() {
    let desk = desk_with(&[
        ("a.csv", "id,note\n1,Two red boats at a pier\n"),
        ("b.csv", "id,note\n1,Six blue boats at a quay\n"),
    ]);
    let page = desk.run(&["diff", "a.csv", "b.csv", "--format", "html"]).out;
    assert!(
        page.contains("<del>Two red</del> boats at a <del>pier</del>") && page.contains("<ins>Six blue</ins>"),
        "{page}"
    );
}

#[test]
fn merge_joins_edits_to_one_row_and_keeps_the_bytes_of_the_others() {
    let (ours, theirs) = (BASE.replace("Toll book", "Toll books"), BASE.replace("1899", "1900") + "a4,Dam,1950,\r\n");
    let desk = desk_with(&[("base", BASE), ("ours", &ours), ("theirs", &theirs)]);
    desk.run(&["merge", "base", "ours", "theirs"]).ok();
    assert_eq!(desk.read("ours"), theirs.replace("Toll book", "Toll books"));
}

#[test]
fn a_conflict_leaves_both_versions_with_everything_else_merged() {
    let ours = BASE.replace("1931", "1932").replace("1920", "1921");
    let theirs = BASE.replace("1931", "1933").replace("Mill fire", "Mill fires");
    let desk = desk_with(&[("base.csv", BASE), ("ours.csv", &ours), ("theirs.csv", &theirs)]);
    let ran = desk.run(&["merge", "base.csv", "ours.csv", "theirs.csv", "--out", "out.csv"]);
    assert!(ran.status == 1 && ran.out.contains("1932") && ran.out.contains("1933"), "{}", ran.out);
    assert_eq!(desk.read("ours.csv"), ours);

    let sides = markers::split(&desk.bytes("out.csv")).unwrap();
    let merged = ours.replace("Mill fire", "Mill fires");
    assert_eq!((&sides.ours[..], &sides.theirs[..]), (merged.as_bytes(), merged.replace("1932", "1933").as_bytes()));
    desk.run(&["merge", "base.csv", "out.csv", "theirs.csv"]).refused("conflict markers");
}

#[test]
fn merge_converts_a_file_that_cannot_hold_the_other_sides_letters() {
    let desk = desk_with(&[("ours.csv", "id,title,note\n1,Café au lait,Łódź\n2,Thé vert,\n")]);
    desk.write("base.csv", b"id,title,note\n1,Caf\xe9 au lait,\n2,Th\xe9 vert,\n");
    desk.write("theirs.csv", b"id,title,note\n1,Caf\xe9 au lait,\n2,Th\xe9 vert,new\n");
    desk.run(&["merge", "base.csv", "ours.csv", "theirs.csv"]).ok();
    assert_eq!(desk.read("ours.csv"), "id,title,note\n1,Café au lait,Łódź\n2,Thé vert,new\n");
}

#[test]
fn combine_goes_by_header_and_identifier() {
    let theirs = "Creator,Object ID,TITLE,Place\nWren,a1,Ferry,\nLund,b1,Ferry,Astoria\n";
    let desk = desk_with(&[("a.csv", "objectid,title,creator\na1,Ferry,\n"), ("b.csv", theirs)]);
    desk.run(&["combine", "a.csv", "b.csv", "--out", "all.csv"]).ok();
    assert_eq!(desk.read("all.csv"), "objectid,title,creator,Place\na1,Ferry,Wren,\nb1,Ferry,Lund,Astoria\n");

    desk.write("c.csv", "objectid,creator\nb1,Hale\n");
    let ran = desk.run(&["combine", "a.csv", "b.csv", "c.csv", "--out", "all.csv"]);
    assert!(ran.status == 1 && ran.out.contains("\"Lund\"") && ran.out.contains("\"Hale\""), "{}", ran.out);
    desk.write("d.csv", "a1,Ferry\na2,Mill\n");
    desk.run(&["combine", "a.csv", "d.csv", "--out", "all.csv"]).refused("none of this sheet's columns");
}

#[test]
fn one_identifier_for_two_things_keeps_both_with_their_objects_and_children() {
    let desk = desk_with(&[
        ("ada/s.csv", "objectid,parentid,title,filename\np1,,Ferry,ferry.jpg\np2,,Mill,scan.jpg\n"),
        ("ada/objects/scan.jpg", "a mill"),
        ("bo/s.csv", "objectid,parentid,title,filename\np1,,Toll book,toll.jpg\nq1,p1,Page one,scan.jpg\n"),
        ("bo/objects/toll.jpg", "a book"),
        ("bo/objects/scan.jpg", "a page"),
    ]);
    assert_eq!(desk.run(&["combine", "ada/s.csv", "bo/s.csv", "--out", "ada/all.csv"]).status, 1);
    assert!(
        desk.read("ada/all.csv")
            .ends_with("p2,,Mill,scan.jpg\np1_2,,Toll book,toll.jpg\nq1,p1_2,Page one,scan_2.jpg\n"),
        "{}",
        desk.read("ada/all.csv")
    );
    let objects = ["scan.jpg", "scan_2.jpg", "toll.jpg"].map(|name| desk.read(&format!("ada/objects/{name}")));
    assert_eq!(objects, ["a mill", "a page", "a book"]);
}

const RECORDS: usize = 8;
const HEADERS: [&str; 6] = ["objectid", "title", "filename", "date", "subject", "note"];

/// One person's work on a copy: cells by record and column, records deleted and added, and a new order.
#[derive(Clone, Debug)]
struct Work {
    edits: Vec<(usize, usize)>,
    deleted: Vec<usize>,
    added: usize,
    is_reversed: bool,
    swaps_columns: bool,
}

fn work() -> impl Strategy<Value = Work> {
    let edits = prop::collection::vec((0..RECORDS, 3..HEADERS.len()), 0..5);
    (edits, prop::collection::vec(0..RECORDS, 0..2), 0..3_usize, any::<[bool; 2]>()).prop_map(
        |(edits, deleted, added, [is_reversed, swaps_columns])| Work {
            edits,
            deleted,
            added,
            is_reversed,
            swaps_columns,
        },
    )
}

fn record(key: &str) -> Vec<String> {
    [
        format!("id_{key}"),
        format!("Title {key}"),
        format!("scan-{key}.jpg"),
        "1920".into(),
        "Boats".into(),
        String::new(),
    ]
    .into()
}

fn copy_after(work: &Work, who: &str) -> Sheet {
    let mut rows: Vec<Vec<String>> = (0..RECORDS).map(|number| record(&number.to_string())).collect();
    work.edits.iter().for_each(|(row, column)| rows[*row][*column] = format!("{who} \"{row}\",\n{column}"));
    rows.retain(|row| work.deleted.iter().all(|gone| row[0] != format!("id_{gone}")));
    rows.extend((0..work.added).map(|number| record(&format!("{who}{number}"))));
    if work.is_reversed {
        rows.reverse();
    }
    rows.insert(0, HEADERS.map(String::from).into());
    if work.swaps_columns {
        rows.iter_mut().for_each(|row| row.swap(1, 4));
    }
    sheet(Sheet::from_rows(rows).to_bytes().unwrap())
}

fn base() -> Sheet {
    copy_after(&Work { edits: Vec::new(), deleted: Vec::new(), added: 0, is_reversed: false, swaps_columns: false }, "")
}

fn cell_of(sheet: &Sheet, record: usize, column: usize) -> Option<&str> {
    let column = sheet.header().cells().position(|header| header == HEADERS[column])?;
    sheet.records().find(|(_, row)| row.cell(0) == format!("id_{record}")).map(|(_, row)| row.cell(column))
}

proptest! {
    #![proptest_config(crate::properties::seeded(300))]

    #[test]
    fn two_peoples_edits_are_all_kept_or_asked_about(ada in work(), bo in work()) {
        let (ours, theirs) = (copy_after(&ada, "ada"), copy_after(&bo, "bo"));
        let merge = Merge::between(&ours, &theirs, Some(&base()), &Identity::default());
        let live = |work: &Work| work.edits.iter().copied().filter(|(row, _)| !work.deleted.contains(row)).collect::<Vec<_>>();
        let clashes = |one: &Work, other: &Work| live(one).iter().any(|edit| live(other).contains(edit) || other.deleted.contains(&edit.0));
        prop_assert_eq!(!merge.conflicts.is_empty(), clashes(&ada, &bo) || clashes(&bo, &ada), "{:?}", merge.conflicts);

        if merge.conflicts.is_empty() {
            let merged = merge.merged();
            let mut deleted = [&ada.deleted[..], &bo.deleted].concat();
            deleted.sort_unstable();
            deleted.dedup();
            prop_assert_eq!(merged.records().count(), RECORDS - deleted.len() + ada.added + bo.added);
            for (row, column) in (0..RECORDS).filter(|row| !deleted.contains(row)).flat_map(|row| (1..HEADERS.len()).map(move |column| (row, column))) {
                let author = if ada.edits.contains(&(row, column)) { &ours } else { &theirs };
                prop_assert_eq!(cell_of(&merged, row, column), cell_of(author, row, column));
            }
        }
    }

    #[test]
    fn reverting_some_differences_leaves_exactly_the_others(ada in work(), picks in any::<[bool; 12]>(), drops_column in any::<bool>()) {
        let mut new = copy_after(&ada, "ada");
        if drops_column {
            new = Sheet::from_rows(cells(&new).into_iter().map(|mut row| { row.remove(3); row }));
        }
        let diff = Diff::new(base(), new.clone(), &Identity::default());
        // A record that returns brings its columns, so the column is always among those chosen.
        let (chosen, left): (Vec<_>, Vec<_>) = diff.differences.iter().enumerate().partition(|(nth, _)| picks[nth % 12] || drops_column && *nth == 0);
        diff.revert(&chosen.into_iter().map(|(_, difference)| *difference).collect::<Vec<_>>()).iter().for_each(|change| new.change(change));

        let after = Diff::new(base(), new, &Identity::default());
        let brief = |diff: &Diff, difference| { let entry = diff.entry(difference); (entry.kind, entry.id, entry.field) };
        prop_assert_eq!(
            after.differences.iter().map(|difference| brief(&after, *difference)).collect::<Vec<_>>(),
            left.into_iter().map(|(_, difference)| brief(&diff, *difference)).collect::<Vec<_>>()
        );
    }
}
