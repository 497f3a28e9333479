//! What is offered for blank fields, and what is found by proofreading, on invented pages.

use crate::support::Desk;
use placard::document::{Document, Doubt, Options};
use placard::edits::{objects, records};
use placard::media::Region;
use placard::media::words::{Word, Words};
use placard::offers::{self, Clues, Precedent, Readings};
use placard::problems::misprints;
use std::sync::Arc;

const BODY: &str = "the riders that we met were all waiting at the stop in the dark and most of them";

/// Each line is its size and its top in thousandths of the page, and its text.
pub fn page(lines: &[(u16, u16, &str)]) -> Words {
    let mut words = Vec::new();
    for (size, top, text) in lines {
        let (size, mut x) = (f32::from(*size) / 1000.0, 0.05);
        for text in text.split(' ') {
            let region = Region { x, y: f32::from(*top) / 1000.0, width: size * 0.4 * text.len() as f32, height: size };
            words.push(Word { text: text.into(), region, size, turns: 0, is_doubtful: false });
            x += region.width + size * 0.3;
        }
    }
    Words { aspect: 1.0, words }
}

/// The same on a page that is full of small print.
fn poster(lines: &[(u16, u16, &str)]) -> Words {
    let body = (0..6).map(|nth| (8, 600 + nth * 10, BODY));
    page(&lines.iter().copied().chain(body).collect::<Vec<_>>())
}

struct Collection {
    document: Document,
    readings: Readings,
    _desk: Desk,
}

impl Collection {
    fn new(profile: &str, sheet: &str, objects: Vec<(&str, Words)>) -> Self {
        let desk = Desk::new();
        objects.iter().for_each(|(name, _)| _ = desk.write(&format!("objects/{name}"), "x"));
        let options = Options { profile: Some(profile.into()), ..Options::default() };
        let mut document = Document::open(&desk.write("s.csv", sheet), options, &desk.home()).unwrap();

        let mut readings = Readings::new();
        for (path, (_, words)) in objects::named_objects(&document).into_iter().zip(objects) {
            readings.insert(path.clone(), Arc::new(Clues::new(&path, words)));
        }
        document.note_printed(readings.iter().map(|(path, clues)| (path.clone(), Some(clues.printed.clone()))));
        Self { document, readings, _desk: desk }
    }

    fn column(&self, field: &str) -> usize {
        self.document.sheet().column_names().iter().position(|name| name == field).unwrap()
    }

    fn offered(&self, row: usize, field: &str) -> Vec<String> {
        let mut offers = offers::of_record(&self.document, row - 1, &self.readings, &Precedent::new(&self.document));
        offers.swap_remove(self.column(field)).map(|offer| offer.values).unwrap_or_default()
    }

    fn set(&mut self, row: usize, field: &str, text: &str) {
        self.document.apply(&records::type_in(&self.document, row - 1, self.column(field), text));
    }

    fn add_records(&mut self, number: usize) {
        self.document.apply(&records::insert_records(&self.document, self.document.sheet().rows().len(), number));
    }

    fn cell(&self, row: usize, field: &str) -> &str {
        self.document.sheet().cell(row - 1, self.column(field))
    }

    fn doubt(&self, row: usize, field: &str) -> Option<&Doubt> {
        self.document.doubt(&self.document.sheet().rows()[row - 1], self.column(field))
    }
}

fn offered(profile: &str, field: &str, name: &str, words: Words) -> Vec<String> {
    Collection::new(profile, &format!("filename,{field}\n{name},\n"), vec![(name, words)]).offered(2, field)
}

fn on_a_poster(field: &str, lines: &[(u16, u16, &str)]) -> Vec<String> {
    let sheet = "filename,title,creator,description,date,term,capstone_advisors,associate_instructors,project_theme\na.pdf,,,,,,,,\n";
    Collection::new("hci-capstone", sheet, vec![("a.pdf", poster(lines))]).offered(2, field)
}

#[test]
fn a_title_is_joined_and_styled_and_figures_and_headings_are_passed_over() {
    for (lines, expected) in [
        (&[(30, 20, "WAITING FOR THE"), (30, 55, "NIGHT BUS IN VR")][..], &["Waiting for the Night Bus in VR"][..]),
        (&[(60, 150, "81%"), (50, 300, "10 cts."), (20, 20, "Night bus")], &["Night Bus"]),
        (&[(30, 20, "Introduction"), (25, 90, "Night Bus")], &["Night Bus"]),
        (&[(30, 20, "Night Bus: getting home")], &["Night Bus: Getting Home", "Night Bus"]),
        (&[(30, 20, "imetable")], &["Timetable"]),
        (&[(30, 20, "Department of"), (30, 300, "ada@example.org"), (30, 400, "il")], &[]),
        (&[], &[]),
    ] {
        assert_eq!(on_a_poster("title", lines), expected);
    }
    let cover = page(&[(40, 500, "LA ÚLTIMA NOCHE")]);
    assert_eq!(offered("collectionbuilder-gh", "title", "1.jpg", cover), ["La última noche"]);
}

#[test]
fn a_masthead_is_no_title() {
    let cover = |title| page(&[(70, 20, "The Weekly Story"), (25, 800, title)]);
    let objects = vec![("1.jpg", cover("Low Tide")), ("2.jpg", cover("The Ferry")), ("3.jpg", cover("Salt"))];
    let covers = Collection::new("collectionbuilder-gh", "filename,title\n1.jpg,\n2.jpg,\n3.jpg,\n", objects);
    assert_eq!([2, 3, 4].map(|row| covers.offered(row, "title")), [["Low Tide"], ["The Ferry"], ["Salt"]]);
}

#[test]
fn only_a_meaningful_file_name_gives_a_title() {
    for (name, expected) in [
        ("boats_at_low_tide.jpg", &["Boats at low tide"][..]),
        ("HarborLights-1912_final.jpg", &["Harbor Lights 1912"]),
        ("lighthouse.jpg", &["Lighthouse"]),
        ("IMG_2019.jpg", &[]),
        ("scan_03.jpg", &[]),
        ("harbor_001.jpg", &[]),
        ("poster_2024_ada_wren.jpg", &[]),
        ("xq7-bkz-pl.jpg", &[]),
    ] {
        assert_eq!(offered("collectionbuilder-gh", "title", name, Words::default()), expected, "{name}");
    }
}

#[test]
fn names_go_to_the_field_whose_label_is_beside_them() {
    let foot = [
        (8, 900, "Mei Lindqvist mlindq@example.edu"),
        (8, 940, "Faculty advisors: Dr. Ruth Calloway and Dev Marchetti"),
        (8, 950, "Associate instructors: Noor Haddad, School of Design"),
    ];
    let fields = ["creator", "capstone_advisors", "associate_instructors"];
    assert_eq!(
        fields.map(|field| on_a_poster(field, &foot)),
        [["Mei Lindqvist"], ["Ruth Calloway; Dev Marchetti"], ["Noor Haddad"]]
    );

    assert_eq!(on_a_poster("capstone_advisors", &[(6, 900, "ADVISOR"), (9, 910, "RUTH CALLOWAY")]), ["Ruth Calloway"]);
    assert_eq!(on_a_poster("capstone_advisors", &[(8, 900, "Ruth Calloway, Advisor")]), ["Ruth Calloway"]);
    assert_eq!(on_a_poster("creator", &[(12, 100, "by Inês Okafor")]), ["Inês Okafor"]);
    assert!(on_a_poster("creator", &[(12, 100, "by asking the riders"), (12, 200, "Night Bus")]).is_empty());

    let sheet = "document identifier,creator name\nD1,\n";
    let thesis = Collection::new("etd", sheet, vec![("D1.pdf", page(&[(12, 300, "by"), (12, 320, "Ada van Wren")]))]);
    assert_eq!(thesis.offered(2, "creator name"), ["van Wren, Ada"]);
}

#[test]
fn the_description_year_and_terms_come_from_the_text() {
    let lines = [
        (30, 20, "Night Bus"),
        (12, 60, "A virtual reality timetable for shift workers."),
        (8, 400, "Fares rose in 1998 (Wren, 2001)"),
        (8, 950, "Capstone, Fall 2023–Spring 2024"),
    ];
    assert_eq!(on_a_poster("description", &lines), ["A virtual reality timetable for shift workers."]);
    assert_eq!(on_a_poster("date", &lines), ["2024"]);
    assert_eq!(on_a_poster("term", &lines), ["Fall 2023 - Spring 2024"]);
    assert_eq!(on_a_poster("project_theme", &lines), ["Virtual Reality (VR)"]);
    assert!(on_a_poster("date", &lines[..3]).is_empty() && on_a_poster("description", &lines[..1]).is_empty());

    assert_eq!(offered("collectionbuilder-gh", "subject", "1.jpg", poster(&lines)), ["Virtual reality"]);
    assert_eq!(offered("collectionbuilder-gh", "language", "1.jpg", poster(&lines)), ["eng"]);
    let german = page(&[(
        8,
        10,
        "Die Fahrgäste warten nachts an der Haltestelle und wissen nicht, wann der nächste Bus kommen wird",
    )]);
    assert_eq!(offered("collectionbuilder-gh", "language", "1.jpg", german), ["ger"]);
    assert_eq!(offered("oregon-forestry", "type", "1.mp3", Words::default()), ["Sound"]);
}

#[test]
fn a_generic_profile_fills_type_and_completes_subjects_without_judging_them() {
    let mut photos = Collection::new("collectionbuilder-gh", "objectid,title,format,type,subject\n", Vec::new());
    photos.add_records(1);
    [("objectid", "a"), ("format", "image/png"), ("subject", "our own word")]
        .into_iter()
        .for_each(|(field, text)| photos.set(2, field, text));
    assert_eq!(photos.cell(2, "type"), "Image;StillImage");

    let (document, column) = (&photos.document, photos.column("subject"));
    assert!(document.findings().all(|(_, finding)| finding.column != Some(column)));
    let completer = placard::offers::complete::Completer::new(document, 1, column);
    assert_eq!(
        completer.completions(document, &document.sheet().rows()[1], column, "lighthouse k", 12, false)[0].text,
        "Lighthouse keepers"
    );
}

#[test]
fn a_carried_value_is_marked_and_typing_flows_into_no_other_record() {
    let mut posters = Collection::new("hci-capstone", "objectid,filename,title,date\na,a.pdf,A,2023\n", Vec::new());
    posters.add_records(2);
    assert_eq!((posters.cell(4, "date"), posters.doubt(4, "date")), ("2023", Some(&Doubt::Carried)));

    posters.set(3, "date", "2024");
    assert_eq!((posters.doubt(3, "date"), posters.cell(4, "date")), (None, "2023"));
    posters.document.confirm(posters.document.sheet().rows()[3].id, 3);
    assert_eq!(posters.doubt(4, "date"), None);
}

#[test]
fn an_interview_takes_nothing_of_another_persons_and_its_transcript_is_offered_its_own() {
    let sheet = "objectid,title,date,latitude,longitude\nAda_interview,Ada,2023-09-18,38.7,-85.3\n";
    let mut voices = Collection::new("oral-history", sheet, Vec::new());
    voices.add_records(2);
    voices.set(3, "objectid", "Mei_interview");
    voices.set(4, "objectid", "Ada_transcript");
    for field in ["date", "latitude", "longitude"] {
        assert!(voices.cell(3, field).is_empty() && voices.offered(3, field).is_empty(), "{field}");
        assert_eq!(voices.offered(4, field), [voices.cell(2, field)]);
    }
}

#[test]
fn a_changed_place_is_offered_its_coordinates_and_a_child_its_parents_values() {
    let sheet = "objectid,parentid,title,creator,location,latitude,longitude\na,,A,Wren,\"Salem, Oregon\",44.9,-123.0\nb,a,,,,,\n";
    let mut photos = Collection::new("collectionbuilder-gh", sheet, Vec::new());
    assert_eq!((photos.offered(3, "creator"), photos.offered(3, "title")), (vec!["Wren".to_owned()], Vec::new()));
    assert!(photos.offered(2, "latitude").is_empty());

    photos.set(2, "location", "Astoria, Oregon");
    assert_eq!((photos.offered(2, "latitude"), photos.cell(2, "latitude")), (vec!["46.188".to_owned()], "44.9"));
    photos.set(2, "location", "Salem, Oregon");
    assert_eq!(photos.doubt(2, "latitude"), None);
}

#[test]
fn proofreading_finds_slips_and_not_the_readers_own() {
    let slips = |title: &str, creator: &str, printed: &str| {
        let sheet = format!("filename,title,creator\na.pdf,{title},{creator}\n");
        let posters = Collection::new("hci-capstone", &sheet, vec![("a.pdf", page(&[(20, 20, printed)]))]);
        misprints::list(&posters.document).into_iter().map(|misprint| misprint.respelling.printed).collect::<Vec<_>>()
    };
    assert_eq!(slips("Scene of the Sea", "", "SCENT OF THE SEA"), ["Scent of the Sea"]);
    assert_eq!(slips("", "Ada Wren;Ruth A. Caloway", "Ruth Calloway"), ["Ruth A. Calloway"]);
    for (title, printed) in [
        ("Night Bus", "Night Bus Light Bus"),
        ("Night Bus", "Light rail"),
        ("Night Bus", "Nlght Bus"),
        ("Night Bus", "ight Bus"),
        ("Night Rider", "Night Riders"),
    ] {
        assert!(slips(title, "", printed).is_empty(), "{printed}");
    }
}

#[test]
fn suggest_prints_offers_for_blank_fields_and_writes_nothing() {
    let desk = Desk::new();
    desk.copy(&crate::support::project("assets/sample/objects/capstone_poster_2024_ines_okafor.pdf"), "objects/a.pdf");
    let sheet = "objectid,filename,title,format\na,a.pdf,,application/pdf\nb,a.pdf,Own,application/pdf\n";
    desk.write("s.csv", sheet);
    let suggested = desk.run(&["suggest", "s.csv", "--format", "json"]).ok().json();
    assert_eq!(suggested, serde_json::json!([{"row": 2, "field": "title", "values": ["Night Bus"]}]));
    assert_eq!(desk.run(&["suggest", "s.csv", "--row", "3", "--format", "json"]).json(), serde_json::json!([]));
    desk.run(&["suggest", "s.csv", "--row", "9"]).refused("not a record");
    assert_eq!(desk.read("s.csv"), sheet);
}
