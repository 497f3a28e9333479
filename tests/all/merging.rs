//! Following records from one version of a sheet to another: merges, and what a replaced file took away.

use crate::support::{Desk, cells, files_in, shared, sheet};
use placard::document::{Document, Edit, Options};
use placard::merge::{self, Identity, Loss, LossKind, Merge, losses};
use placard::sheet::{Change, Sheet};

const TITLE: usize = 1;
const NOTE: usize = 2;

/// A sheet written on one line, with `/` between its rows.
fn table(text: &str) -> Sheet {
    sheet(text.replace('/', "\n") + "\n")
}

fn text(sheet: &Sheet) -> String {
    cells(sheet).iter().map(|row| row.join(",")).collect::<Vec<_>>().join("/")
}

/// Rows of identifier, title and note, alike in everything else.
fn boilerplate(rows: &str) -> String {
    let rows: Vec<String> = rows.split('/').map(|row| format!("{row},E. Vane,1948,Image,eng,No copyright")).collect();
    format!("objectid,title,note,creator,date,type,language,rights/{}", rows.join("/"))
}

const PHOTOS: &str = "p01,Tram depot,/p02,Flooded lane,/p03,Brass band,/p04,Cattle market,";

fn changed(sheet: &Sheet, changes: &[Change]) -> Sheet {
    let mut sheet = sheet.clone();
    changes.iter().for_each(|change| sheet.change(change));
    sheet
}

fn insert(at: usize, row: &str) -> Change {
    Change::InsertRows { at, rows: vec![row.split(',').map(String::from).collect()] }
}

fn merge(base: &str, mine: &[Change], theirs: &str) -> Merge {
    let base = table(base);
    Merge::new(&base, &changed(&base, mine), &table(theirs), &Identity::default())
}

fn answered(merge: &Merge, keep_mine: bool) -> Sheet {
    let mut merge = merge.clone();
    merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = keep_mine);
    merge.merged()
}

fn open(text: &str) -> Document {
    let desk = Desk::new();
    Document::open(&desk.write("s.csv", text.replace('/', "\n")), Options::default(), &desk.home()).unwrap()
}

fn apply(document: &mut Document, changes: impl IntoIterator<Item = Change>) {
    document.apply(&Edit::new("", changes));
}

#[track_caller]
fn assert_unasked(merge: &Merge, expected: &str) {
    assert!(merge.conflicts.is_empty(), "{:#?}", merge.conflicts);
    assert_eq!(text(&merge.merged()), expected);
}

#[track_caller]
fn assert_one_question(merge: &Merge, if_mine: &str, if_theirs: &str) {
    assert_eq!(merge.conflicts.len(), 1, "{:#?}", merge.conflicts);
    assert_eq!(text(&answered(merge, true)), if_mine);
    assert_eq!(text(&answered(merge, false)), if_theirs);
}

mod records {
    use super::*;

    /// I write a note on Flooded lane, and the file changes.
    fn noted(theirs: &str) -> Merge {
        merge(&boilerplate(PHOTOS), &[Change::cell(2, NOTE, "Mine")], &boilerplate(theirs))
    }

    #[test]
    fn boilerplate_does_not_make_an_added_record_the_deleted_one() {
        let theirs = "p01,Tram depot,/p03,Brass band,/p04,Cattle market,/p05,Gasworks,";
        let kept = theirs.replace("/p03", "/p02,Flooded lane,Mine/p03");
        assert_one_question(&noted(theirs), &boilerplate(&kept), &boilerplate(theirs));

        let conflict = &noted(theirs).conflicts[0];
        assert_eq!(conflict.record, "Flooded lane (p02)");
        assert_eq!(conflict.mine, "Keep the record, with your note “Mine”");
    }

    #[test]
    fn a_renumbered_record_is_followed_by_its_title_and_asked_about() {
        let theirs = "p01,Flooded lane,/p02,Brass band,/p03,Cattle market,";
        assert_one_question(&noted(theirs), &boilerplate(&theirs.replace("lane,", "lane,Mine")), &boilerplate(theirs));
        assert!(noted(theirs).conflicts[0].mine.contains("Flooded lane (p01)"));
    }

    #[test]
    fn no_answer_puts_my_text_on_the_record_that_took_over_an_identifier() {
        for theirs in
            ["p01,Tram depot,/p02,Brass band,/p03,Cattle market,", &PHOTOS.replace("Flooded lane", "Gasworks")]
        {
            let kept = theirs.replace("/p02", "/p02,Flooded lane,Mine/p02");
            assert_one_question(&noted(theirs), &boilerplate(&kept), &boilerplate(theirs));
        }
    }

    #[test]
    fn a_file_named_after_the_identifier_does_not_vouch_for_it() {
        let base = "id,title,note,file/p01,Tram depot,,p01.jpg/p02,Brass band,,p02.jpg/p03,Flooded lane,,p03.jpg";
        let theirs = base.replace("Flooded lane", "Gasworks");
        let kept = theirs.replace("/p03", "/p03,Flooded lane,Mine,p03.jpg/p03");
        assert_one_question(&merge(base, &[Change::cell(3, NOTE, "Mine")], &theirs), &kept, &theirs);
    }

    #[test]
    fn a_new_title_needs_no_question_if_it_is_a_correction_or_the_file_is_the_same() {
        let corrected = PHOTOS.replace("Flooded lane", "The flooded lanes");
        assert_unasked(&noted(&corrected), &boilerplate(&corrected.replace("lanes,", "lanes,Mine")));

        let base = "id,title,note,file/p01,Tram depot,,scan7.jpg/p02,Brass band,,scan4.jpg";
        let theirs = base.replace("Brass band", "Musicians");
        assert_unasked(&merge(base, &[Change::cell(2, NOTE, "Mine")], &theirs), &theirs.replace("ans,", "ans,Mine"));
    }

    #[test]
    fn rare_values_vouch_for_a_record_with_a_new_title() {
        let base = "id,title,note,creator,place/a,Depot,,Vane,Leeds/b,Lane,,Orr,Selby/c,Band,,Pike,Hull";
        let theirs = base.replace("Lane", "Flood");
        assert_unasked(&merge(base, &[Change::cell(2, NOTE, "Mine")], &theirs), &theirs.replace("od,", "od,Mine"));
    }

    #[test]
    fn with_no_identifiers_records_are_known_by_their_titles() {
        let base = "type,title,note/Image,Tram depot,/Image,Flooded lane,/Image,Brass band,";
        let mine = [Change::cell(2, NOTE, "Mine")];
        assert_unasked(
            &merge(base, &mine, "type,title,note/Text,Flooded lane,/Image,Gasworks,/Image,Tram depot,"),
            "type,title,note/Text,Flooded lane,Mine/Image,Gasworks,/Image,Tram depot,",
        );

        let replaced = base.replace("Flooded lane", "Gasworks");
        let kept = replaced.replace("/Image,Gas", "/Image,Flooded lane,Mine/Image,Gas");
        assert_one_question(&merge(base, &mine, &replaced), &kept, &replaced);
    }

    #[test]
    fn with_no_familiar_headers_records_are_known_by_their_rare_values() {
        let base = "box,caption,note/1,Tram depot,/1,Flooded lane,/1,Brass band,";
        assert_unasked(
            &merge(base, &[Change::cell(2, NOTE, "Mine")], "box,caption,note/1,Brass band,/2,Flooded lane,"),
            "box,caption,note/1,Brass band,/2,Flooded lane,Mine",
        );
    }

    #[test]
    fn records_that_share_an_identifier_are_told_apart() {
        let base = boilerplate("p01,Tram depot,/p01,Flooded lane,/p01,Brass band,");
        let mine = [Change::cell(2, NOTE, "Mine")];
        assert_unasked(
            &merge(&base, &mine, &boilerplate("p01,Flooded lane,/p01,Brass band,Theirs/p01,Tram depot,")),
            &boilerplate("p01,Flooded lane,Mine/p01,Brass band,Theirs/p01,Tram depot,"),
        );

        let deleted = boilerplate("p01,Tram depot,/p01,Brass band,");
        assert_one_question(&merge(&base, &mine, &deleted), &base.replace("lane,", "lane,Mine"), &deleted);
    }

    #[test]
    fn what_they_wrote_does_not_land_on_a_record_that_i_pasted_over_it() {
        let mine = [Change::Set(vec![(2, 0, "p09".into()), (2, TITLE, "Gasworks".into())])];
        let theirs = PHOTOS.replace("lane,", "lane,Theirs");
        assert_one_question(
            &merge(&boilerplate(PHOTOS), &mine, &boilerplate(&theirs)),
            &boilerplate(&PHOTOS.replace("p02,Flooded lane", "p09,Gasworks")),
            &boilerplate(&theirs.replace("/p02", "/p09,Gasworks,/p02")),
        );
    }

    #[test]
    fn records_keep_their_row_ids_and_the_first_change_gives_the_file_exactly() {
        let base = table(&boilerplate(PHOTOS));
        let mine = changed(&base, &[Change::cell(2, NOTE, "Mine"), insert(5, "p05,Gasworks")]);
        let file = "\"objectid\";title;note\r\np03;Brass band;\r\np02;Flooded lane;";
        let merge = Merge::new(&base, &mine, &sheet(file), &Identity::default());

        let changes = merge.changes();
        assert!(matches!(changes[0], Change::Reload(_)));
        assert_eq!(changed(&mine, &changes[..1]).to_bytes().unwrap(), file.as_bytes());

        let merged = changed(&mine, &changes);
        assert_eq!(text(&merged), "objectid,title,note/p03,Brass band,/p05,Gasworks,/p02,Flooded lane,Mine");
        let id = |sheet: &Sheet, row: usize| sheet.rows()[row].id;
        assert_eq!([1, 2, 3].map(|row| id(&merged, row)), [3, 5, 2].map(|row| id(&mine, row)));
    }
}

mod both_sides {
    use super::*;

    const START: &str = "id,title,note/a,Depot,/b,Lane,wet/c,Band,";

    #[test]
    fn my_edit_follows_rows_and_columns_that_moved_or_were_renamed() {
        let mine = [Change::cell(2, NOTE, "Mine")];
        assert_unasked(
            &merge(START, &mine, "remark,title,id/,Band,c/,Depot,a/wet,Lane,b"),
            "remark,title,id/,Band,c/,Depot,a/Mine,Lane,b",
        );
    }

    #[test]
    fn their_edit_follows_rows_and_columns_that_i_moved() {
        let mine = [Change::OrderRows(vec![3, 2, 1]), Change::Columns(vec![Some(2), Some(0), Some(1)])];
        assert_unasked(
            &merge(START, &mine, &START.replace("Depot,", "Depot,Theirs")),
            "note,id,title/,c,Band/wet,b,Lane/Theirs,a,Depot",
        );
    }

    #[test]
    fn one_cell_is_asked_about_only_if_the_two_differ() {
        let (mine, theirs) = (START.replace("wet", "Mine"), START.replace("wet", "Theirs"));
        assert_one_question(&merge(START, &[Change::cell(2, NOTE, "Mine")], &theirs), &mine, &theirs);
        assert_eq!(merge(START, &[Change::cell(2, NOTE, "Mine")], &mine).changes().len(), 1);
    }

    #[test]
    fn a_record_deleted_by_one_and_edited_by_the_other_is_asked_about() {
        let (edited, deleted) = (START.replace("wet", "dry"), START.replace("/b,Lane,wet", ""));
        assert_one_question(&merge(START, &[Change::RemoveRows(vec![2])], &edited), &deleted, &edited);
        assert_one_question(&merge(START, &[Change::cell(2, NOTE, "dry")], &deleted), &edited, &deleted);
    }

    #[test]
    fn a_column_deleted_by_one_and_edited_by_the_other_is_asked_about() {
        let (edited, deleted) = (START.replace("wet", "dry"), "id,title/a,Depot/b,Lane/c,Band");
        assert_one_question(&merge(START, &[Change::Columns(vec![Some(0), Some(1)])], &edited), deleted, &edited);
        assert_one_question(&merge(START, &[Change::cell(2, NOTE, "dry")], deleted), &edited, deleted);
    }

    #[test]
    fn my_deletion_spares_the_record_that_took_over_the_identifier() {
        let theirs = START.replace("Lane,wet", "Gasworks,");
        let merge = merge(START, &[Change::RemoveRows(vec![2])], &theirs);
        assert_eq!((merge.conflicts.len(), text(&merge.merged())), (1, theirs));
    }

    #[test]
    fn a_record_that_both_added_is_kept_once() {
        let theirs = format!("{START}/d,Gasworks,");
        assert_unasked(&merge(START, &[insert(4, "d,Gasworks,Mine")], &theirs), &format!("{theirs}Mine"));
    }

    #[test]
    fn two_records_added_under_one_identifier_are_asked_about() {
        for title in ["Canal", "Gasworks chimney", ""] {
            let theirs = format!("{START}/d,{title},");
            let both = format!("{START}/d,Gasworks,Mine/d,{title},");
            assert_one_question(&merge(START, &[insert(4, "d,Gasworks,Mine")], &theirs), &both, &theirs);
        }
    }

    #[test]
    fn one_shared_year_does_not_make_two_additions_one() {
        let base = "title,date,note/Depot,1901,/Lane,1902,/Band,1903,";
        let merge = merge(base, &[insert(4, ",1950,Mine")], &format!("{base}/Canal,1950,"));
        assert_unasked(&merge, &format!("{base}/,1950,Mine/Canal,1950,"));
    }

    #[test]
    fn the_sides_of_a_git_conflict_are_merged_cell_by_cell() {
        let side = |title| table(&boilerplate(&PHOTOS.replace("Flooded lane", title)));
        let (ours, theirs) = (side("Flood (ours)"), side("Flood (theirs)"));
        for base in [None, Some(&side("Flooded lane"))] {
            let merge = Merge::between(&ours, &theirs, base, &Identity::default());
            assert_one_question(&merge, &text(&ours), &text(&theirs));
            assert_eq!(merge.conflicts[0].field, "title");
        }
    }

    #[test]
    fn a_git_conflict_over_a_new_column_needs_no_question() {
        let wider = "id,title,note,x/a,Depot,,1/b,Lane,wet,1/c,Band,,1";
        assert_unasked(&Merge::between(&table(START), &table(wider), None, &Identity::default()), wider);
        assert_unasked(&Merge::between(&table(wider), &table(START), None, &Identity::default()), wider);
    }

    #[test]
    fn a_git_conflict_with_a_base_keeps_the_bytes_of_each_sides_rows() {
        let ours = table(&START.replace("Depot,", "\"Depot\",Ours"));
        let theirs = table(&START.replace("Band,", "Band,\"Theirs\""));
        let merged = Merge::between(&ours, &theirs, Some(&table(START)), &Identity::default()).merged();
        assert_eq!(merged.to_bytes().unwrap(), b"id,title,note\na,\"Depot\",Ours\nb,Lane,wet\nc,Band,\"Theirs\"\n");
    }
}

mod taken_away {
    use super::*;

    const STALE: &str = "id,title,note/a,Depot,/b,Lane,wet/c,Band,";
    const SAVED: &str = "id,place,title,note/a,Leeds,Depot,trams/b,,Lane,flooded/d,Hull,Gasworks,tall/c,,Band,";

    /// Replaces the document's file, with [`STALE`] as its one older version.
    fn replace(document: &mut Document, file: &str) -> Vec<Loss> {
        let before = document.sheet().clone();
        apply(document, Merge::new(&before, &before, &table(file), &merge::identity(document)).changes());
        losses(&before, document.sheet(), &[table(STALE)], &merge::identity(document))
    }

    /// A document whose file went from `saved` to `now`, and what that took away.
    struct Overwritten {
        document: Document,
        losses: Vec<Loss>,
    }

    impl Overwritten {
        /// Once while the document was open, and once while it was closed.
        fn both_ways(saved: &str, now: &str) -> [Self; 2] {
            let (mut watched, reopened) = (open(saved), open(now));
            [
                Self { losses: replace(&mut watched, now), document: watched },
                Self { losses: merge::losses_since(&reopened, &table(saved), &[table(STALE)]), document: reopened },
            ]
        }

        fn bring_back(&mut self) -> String {
            let changes = merge::bring_back(&self.document, &self.losses).changes;
            apply(&mut self.document, changes);
            text(self.document.sheet())
        }

        fn still_lost(&self) -> Vec<LossKind> {
            merge::still_lost(&self.document, &self.losses).iter().map(|loss| loss.kind).collect()
        }
    }

    #[test]
    fn a_stale_copys_losses_are_listed_and_come_back_once() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            let line = |loss: &Loss| format!("{:?}: {}, {}: {}", loss.kind, loss.record, loss.field, loss.was);
            let expected = [
                "Column: Every record, place: Text in 2 records",
                "Emptied: Depot (a), note: trams",
                "Reverted: Lane (b), note: flooded",
                "Record: Gasworks (d), The whole record: d, Hull, Gasworks, tall",
            ];
            assert_eq!(case.losses.iter().map(line).collect::<Vec<_>>(), expected);
            assert_eq!(case.still_lost().len(), expected.len());

            assert_eq!(case.bring_back(), SAVED);
            assert_eq!(case.still_lost(), []);
            assert_eq!(merge::bring_back(&case.document, &case.losses).changes, []);
        }
    }

    #[test]
    fn a_colleagues_edit_is_listed_but_not_undone_unless_wanted() {
        let edited = STALE.replace("wet", "damp").replace("Band,", "Band,new");
        for mut case in Overwritten::both_ways(STALE, &edited) {
            assert_eq!(case.still_lost(), [LossKind::Overwritten]);
            assert_eq!(case.bring_back(), edited);
            case.losses[0].wanted = true;
            assert_eq!(case.bring_back(), edited.replace("damp", "wet"));
        }
    }

    #[test]
    fn a_record_comes_back_without_a_column_that_is_not_wanted() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            case.losses[0].wanted = false;
            assert_eq!(case.bring_back(), "id,title,note/a,Depot,trams/b,Lane,flooded/d,Gasworks,tall/c,Band,");
            assert_eq!(case.still_lost(), [LossKind::Column]);
            case.losses[0].wanted = true;
            assert_eq!(case.bring_back(), SAVED);
        }
    }

    #[test]
    fn a_cell_that_was_typed_over_is_left_alone() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            apply(&mut case.document, [Change::cell(1, NOTE, "buses")]);
            assert_eq!(case.still_lost(), [LossKind::Column, LossKind::Reverted, LossKind::Record]);
            assert_eq!(case.bring_back(), SAVED.replace("trams", "buses"));
        }
    }

    #[test]
    fn losses_follow_rows_that_were_sorted_and_a_column_that_was_renamed() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            apply(&mut case.document, [Change::OrderRows(vec![3, 2, 1]), Change::cell(0, NOTE, "remark")]);
            let expected = "id,place,title,remark/c,,Band,/b,,Lane,flooded/d,Hull,Gasworks,tall/a,Leeds,Depot,trams";
            assert_eq!(case.bring_back(), expected);
        }
    }

    #[test]
    fn a_row_added_later_is_not_the_lost_record_though_it_has_its_identifier() {
        for (lost, added) in [("d,Gasworks,tall", "d,,"), ("d,Gasworks,tall", "d,Canal,"), ("d,,tall", "d,,")] {
            for mut case in Overwritten::both_ways(&format!("{STALE}/{lost}"), STALE) {
                apply(&mut case.document, [insert(4, added), insert(5, "e,Quarry,")]);
                assert_eq!(case.still_lost(), [LossKind::Record]);
                assert_eq!(case.bring_back(), format!("{STALE}/{lost}/{added}/e,Quarry,"));
                assert_eq!(case.still_lost(), []);
            }
        }
    }

    #[test]
    fn a_record_that_a_later_file_has_in_part_is_filled_in_and_not_doubled() {
        let saved = format!("{STALE}/d,Gasworks,tall");
        for mut case in Overwritten::both_ways(&saved, STALE) {
            replace(&mut case.document, &saved.replace("tall", ""));
            assert_eq!(case.still_lost(), [LossKind::Record]);
            assert_eq!(case.bring_back(), saved);
        }
    }

    #[test]
    fn nothing_is_lost_once_the_saved_file_is_put_back() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            replace(&mut case.document, SAVED);
            assert_eq!(case.still_lost(), []);
        }
    }

    #[test]
    fn the_losses_of_two_replacements_come_back_together() {
        for mut case in Overwritten::both_ways(SAVED, STALE) {
            let more = replace(&mut case.document, "id,title,note/b,Lane,/c,Band,");
            case.losses = [merge::still_lost(&case.document, &case.losses), more].concat();
            assert_eq!(case.bring_back(), SAVED);
        }
    }

    #[test]
    fn lost_text_goes_back_to_its_own_record_after_a_renumbering() {
        let saved = boilerplate(&PHOTOS.replace("lane,", "lane,Mine"));
        let renumbered = "p01,Flooded lane,/p02,Brass band,/p03,Cattle market,";
        for mut case in Overwritten::both_ways(&saved, &boilerplate(renumbered)) {
            let expected = format!("p01,Tram depot,/{}", renumbered.replace("lane,", "lane,Mine"));
            assert_eq!(case.bring_back(), boilerplate(&expected));
        }
    }
}

/// Two people edit a sheet of boilerplate at random. Every note names the object that it was written for, as does
/// every title, so a note on the wrong record shows.
mod at_random {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const FILE: usize = 3;
    const DATE: usize = 6;
    const RECORDS: usize = 6;
    /// Each person writes mostly in a column of their own, where neither can overwrite the other.
    const NOTES: [usize; 2] = [NOTE, 4];

    #[derive(Clone, Copy, Debug)]
    enum Act {
        Write,
        WriteInOthersColumn,
        ChangeBoilerplate,
        Add,
        Delete,
        /// Deletes a record, and adds another under its identifier.
        Replace,
        Move,
        Renumber,
    }

    /// Which columns there are to know a record by, apart from its title.
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Style {
        TitleOnly,
        Numbered,
        FilesNamedAfterNumbers,
        FilesWithOwnNames,
    }

    /// An act, and the number that picks its row.
    #[derive(Clone, Copy, Debug)]
    struct Deed {
        act: Act,
        pick: usize,
    }

    fn deeds() -> impl Strategy<Value = Vec<Deed>> {
        use Act::*;
        let acts =
            vec![Write, Write, Write, WriteInOthersColumn, ChangeBoilerplate, Add, Replace, Delete, Move, Renumber];
        vec((proptest::sample::select(acts), 0..60_usize).prop_map(|(act, pick)| Deed { act, pick }), 0..7)
    }

    impl Style {
        fn any() -> impl Strategy<Value = Self> {
            use Style::*;
            proptest::sample::select(vec![TitleOnly, Numbered, FilesNamedAfterNumbers, FilesWithOwnNames])
        }

        fn record(self, object: usize, number: usize) -> Vec<String> {
            let id = if self == Self::TitleOnly { String::new() } else { format!("p{number:02}") };
            let file = match self {
                Self::TitleOnly | Self::Numbered => String::new(),
                Self::FilesNamedAfterNumbers => format!("{id}.jpg"),
                Self::FilesWithOwnNames => format!("scan{object}.jpg"),
            };
            [&id, &format!("View {object}"), "", &file, "", "E. Vane", "1948", "No copyright"].map(String::from).into()
        }

        fn start(self) -> Sheet {
            let header = ["objectid", "title", "note", "filename", "remark", "creator", "date", "rights"];
            let records = (1..=RECORDS).map(|object| self.record(object, object));
            Sheet::from_rows([header.map(String::from).into()].into_iter().chain(records))
        }

        fn renumber(self, sheet: &Sheet) -> Change {
            let mut cells = Vec::new();
            for row in sheet.body() {
                let record = self.record(0, row);
                cells.push((row, 0, record[0].clone()));
                cells.extend((self == Self::FilesNamedAfterNumbers).then(|| (row, FILE, record[FILE].clone())));
            }
            Change::Set(cells)
        }

        fn changes(self, sheet: &Sheet, person: usize, turn: usize, Deed { act, pick }: Deed) -> Vec<Change> {
            let body = sheet.body();
            let row = body.start + pick % body.len();
            let note = format!("{} by {person} in turn {turn}", sheet.cell(row, TITLE));
            let number = |row| sheet.cell(row, 0).trim_start_matches('p').parse().unwrap_or(0);
            let add =
                |number| Change::InsertRows { at: row + 1, rows: vec![self.record(100 * (person + 1) + turn, number)] };

            match act {
                Act::Write => vec![Change::cell(row, NOTES[person], note)],
                Act::WriteInOthersColumn => vec![Change::cell(row, NOTES[1 - person], note)],
                Act::ChangeBoilerplate => vec![Change::cell(row, DATE, (1950 + pick % 3).to_string())],
                Act::Add => vec![add(body.map(number).max().unwrap_or(0) + 1)],
                Act::Delete if body.len() == 1 => Vec::new(),
                Act::Delete => vec![Change::RemoveRows(vec![row])],
                Act::Replace => vec![add(number(row)), Change::RemoveRows(vec![row])],
                Act::Move => vec![Change::OrderRows(body.filter(|other| *other != row).chain([row]).collect())],
                Act::Renumber => vec![self.renumber(sheet)],
            }
        }

        fn edited(self, start: &Sheet, person: usize, deeds: &[Deed]) -> Sheet {
            let mut sheet = start.clone();
            for (turn, deed) in deeds.iter().enumerate() {
                sheet = changed(&sheet, &self.changes(&sheet, person, turn, *deed));
            }
            sheet
        }
    }

    fn titles(sheet: &Sheet) -> Vec<&str> {
        sheet.records().map(|(_, row)| row.cell(TITLE)).collect()
    }

    /// Each note, with the title of the record that has it.
    fn notes(sheet: &Sheet) -> Vec<(&str, &str)> {
        let all = sheet.records().flat_map(|(_, row)| NOTES.map(|column| (row.cell(TITLE), row.cell(column))));
        all.filter(|(_, note)| !note.is_empty()).collect()
    }

    fn is_for(note: &str, title: &str) -> bool {
        note.starts_with(&format!("{title} by"))
    }

    /// Holds what must be true of a merge, whatever the answers were.
    fn assert_sound(merge: &Merge, base: &Sheet, sides: [&Sheet; 2]) {
        let merged = merge.merged();
        let story = format!("{}\n{}\n{}\n{:#?}", text(sides[0]), text(sides[1]), text(&merged), merge.conflicts);
        let is_asked = |title: &str| {
            let mut wordings = merge.conflicts.iter().flat_map(|asked| [&asked.record, &asked.mine, &asked.theirs]);
            wordings.any(|wording| wording == title || wording.contains(&format!("{title} (")))
        };

        for (title, note) in notes(&merged) {
            assert!(is_for(note, title), "“{note}” landed on {title}\n{story}");
        }
        for (title, note) in sides.into_iter().flat_map(notes) {
            assert!(notes(&merged).contains(&(title, note)) || is_asked(title), "“{note}” was dropped\n{story}");
        }
        for title in sides.into_iter().chain([base]).flat_map(titles).filter(|title| !is_asked(title)) {
            let is_deleted = titles(base).contains(&title) && sides.iter().any(|side| !titles(side).contains(&title));
            let times = titles(&merged).into_iter().filter(|other| *other == title).count();
            assert_eq!(times, usize::from(!is_deleted), "{title}\n{story}");
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_edit_lands_on_another_record_or_is_dropped_unasked(
            style in Style::any(), my_deeds in deeds(), their_deeds in deeds(), answers in any::<[bool; 8]>(),
        ) {
            let (base, identity) = (style.start(), Identity::default());
            let mine = style.edited(&base, 0, &my_deeds);
            let theirs = table(&text(&style.edited(&base, 1, &their_deeds)));

            let with_unsaved_work = Merge::new(&base, &mine, &theirs, &identity);
            prop_assert_eq!(text(&changed(&mine, &with_unsaved_work.changes())), text(&with_unsaved_work.merged()));
            for mut merge in [with_unsaved_work, Merge::between(&table(&text(&mine)), &theirs, Some(&base), &identity)] {
                assert_sound(&merge, &base, [&mine, &theirs]);
                merge.conflicts.iter_mut().zip(answers).for_each(|(conflict, answer)| conflict.keep_mine = answer);
                assert_sound(&merge, &base, [&mine, &theirs]);
            }
        }

        #[test]
        fn all_that_an_overwritten_save_held_comes_back_to_its_own_record(
            style in Style::any(), my_deeds in deeds(), their_deeds in deeds(),
        ) {
            let base = style.start();
            let saved = style.edited(&base, 0, &my_deeds);
            let mut document = open(&text(&style.edited(&base, 1, &their_deeds)));
            let mut lost = merge::losses_since(&document, &saved, &[base]);
            lost.iter_mut().for_each(|loss| loss.wanted = true);

            let changes = merge::bring_back(&document, &lost).changes;
            apply(&mut document, changes);
            let now = document.sheet();
            prop_assert!(notes(now).iter().all(|(title, note)| is_for(note, title)), "{}", text(now));
            prop_assert!(notes(&saved).iter().all(|note| notes(now).contains(note)), "{}", text(now));
            prop_assert!(titles(&saved).iter().all(|title| titles(now).contains(title)), "{}", text(now));
            prop_assert_eq!(merge::still_lost(&document, &lost).len(), 0);
        }
    }
}

mod real {
    use super::*;
    use std::path::PathBuf;

    const COLLECTION_SHEETS: [&str; 5] = [
        "artist-books/_data/final_metadata_test.csv",
        "etd/entry-form.csv",
        "hci-capstone/_data/hcidepot.csv",
        "oral-history/_data/voices-of-pawpaws-and-persimmons-metadata.csv",
        "oregon-forestry/_data/group-two-final-metadata.csv",
    ];
    /// Each trial is a whole merge, so only a few records of each sheet are tried.
    const RECORDS_TRIED: usize = 3;
    /// Longer sheets are cut short, for the same reason.
    const MOST_ROWS: usize = 300;
    /// A new identifier, file or title is rightly asked about in some sheets, as is a row with exact copies.
    const MOST_ASKED_PERCENT: usize = 4;

    fn read(path: &str) -> Sheet {
        sheet(std::fs::read(shared(path)).unwrap())
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn the_known_cases_are_asked_about_and_leave_my_text_on_its_record() {
        let case = |name: &str| read(&format!("cases/disk/edit-lands-on-another-record/{name}.csv"));
        let base = case("base");
        let mine = changed(&base, &[Change::cell(2, NOTE, "Mine")]);
        for name in ["deleted-and-added", "renumbered"] {
            let merge = Merge::new(&base, &mine, &case(name), &Identity::default());
            let merged = merge.merged();
            let noted = merged.records().filter(|(_, row)| row.cell(NOTE) == "Mine").map(|(_, row)| row.cell(TITLE));
            assert_eq!((merge.conflicts.len(), noted.collect()), (1, vec!["Mill fire"]), "{name}");
        }
    }

    /// A real sheet, in which I have written each record's row number into a new column.
    struct Trial {
        base: Sheet,
        mine: Sheet,
        identity: Identity,
    }

    impl Trial {
        fn of(path: &std::path::Path) -> Self {
            let desk = Desk::new();
            let document = Document::open(&desk.copy(path, "s.csv"), Options::default(), &desk.home()).unwrap();
            let surplus = (MOST_ROWS..document.sheet().rows().len()).collect();
            let base = changed(document.sheet(), &[Change::RemoveRows(surplus)]);

            let numbers = base.records().map(|(row, _)| (row, base.width(), row.to_string()));
            let header = (base.header_index(), base.width(), "my column".to_owned());
            let mine = changed(&base, &[Change::Set(numbers.chain([header]).collect())]);
            Self { base, mine, identity: merge::identity(&document) }
        }

        /// Whether an outside change raises a question. If it does not, it must simply be added to my work.
        fn asks(&self, change: Change) -> bool {
            let change = [change];
            let theirs = sheet(changed(&self.base, &change).to_bytes().unwrap());
            let merge = Merge::new(&self.base, &self.mine, &theirs, &self.identity);
            if merge.conflicts.is_empty() {
                assert!(cells(&merge.merged()) == cells(&changed(&self.mine, &change)), "{change:?}");
            }
            !merge.conflicts.is_empty()
        }

        fn sorting(&self) -> Change {
            let mut order: Vec<usize> = self.base.body().collect();
            order.sort_by_key(|row| std::cmp::Reverse(self.base.cell(*row, 1)));
            Change::OrderRows(order)
        }

        /// A record that differs from its neighbour only in its first cells.
        fn addition(&self, row: usize) -> Change {
            let mut cells: Vec<String> = self.base.rows()[row].cells().map(String::from).collect();
            cells.iter_mut().take(3).for_each(|cell| cell.push_str(" 2"));
            Change::InsertRows { at: row, rows: vec![cells] }
        }

        /// Whether deleting a record raises more than the one question about my text in it.
        fn asks_about_others(&self, deleted: usize) -> bool {
            let theirs = changed(&self.base, &[Change::RemoveRows(vec![deleted])]);
            Merge::new(&self.base, &self.mine, &theirs, &self.identity).conflicts.len() > 1
        }

        fn rows(&self) -> Vec<usize> {
            let rows: Vec<usize> = self.base.records().map(|(row, _)| row).collect();
            rows.iter().copied().step_by(rows.len().div_ceil(RECORDS_TRIED)).collect()
        }
    }

    fn paths() -> Vec<PathBuf> {
        let collections = COLLECTION_SHEETS.map(|name| shared(&format!("collections/{name}")));
        files_in(&shared("sheets"), ".csv").into_iter().chain(collections).collect()
    }

    /// How many trials of one kind raised a question.
    #[derive(Debug, Default)]
    struct Rate {
        asked: usize,
        tried: usize,
    }

    impl Rate {
        fn note(&mut self, asked: bool) {
            self.asked += usize::from(asked);
            self.tried += 1;
        }
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn ordinary_outside_edits_seldom_raise_a_question() {
        let (mut deleted, mut rewritten) = (Rate::default(), Rate::default());
        for path in paths() {
            let trial = Trial::of(&path);
            assert!(!trial.asks(trial.sorting()), "{}", path.display());

            for row in trial.rows() {
                assert!(!trial.asks(trial.addition(row)), "{}", path.display());
                deleted.note(trial.asks_about_others(row));
                for column in (0..trial.base.width()).filter(|column| !trial.base.cell(row, *column).is_empty()) {
                    rewritten.note(trial.asks(Change::cell(row, column, "Quite other words")));
                }
            }
        }

        println!("a record deleted: {deleted:?}, a cell rewritten: {rewritten:?}");
        for rate in [deleted, rewritten] {
            assert!(rate.asked * 100 <= rate.tried * MOST_ASKED_PERCENT, "{rate:?}");
        }
    }
}
