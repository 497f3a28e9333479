//! The parsers of text.

use super::fuzz;
use crate::support::{Desk, cells, project};
use crate::{profiles, vocabularies};
use placard::document::Edit;
use placard::editor::storage::{Recoverable, Store};
use placard::profile::import::import;
use placard::profile::{Profile, builtin};
use placard::sheet::{Change, ReadOptions, Sheet, Snapshot, markers, parse_block};
use placard::vocab::spelling::Dictionary;
use placard::vocab::{Library, TermList};

#[test]
fn sheet_and_clipboard() {
    let seeds: [&[u8]; 5] = [
        b"a,b,c\r\n1,\"x\"\"\ny\",3\r\n4,5\",6",
        b"T;;\n\nobjectid;b;c\n\xE9;\"\";\"q\"z\n",
        b"\xFF\xFEa\0\t\0b\0\n\0x\0\t\0y\0",
        b"a, b, c\n1, \"2\", 3\n",
        b"a,b\ndc:x,dc:y\n\x82\xA0\x82\xA2\x82\xA4,2\n",
    ];
    fuzz(&seeds, 3000, |bytes| {
        assert!(!parse_block(&String::from_utf8_lossy(bytes)).is_empty());
        let Ok(mut sheet) = Sheet::parse(bytes.to_vec(), &ReadOptions::default()) else { return false };
        assert_eq!(sheet.to_bytes().unwrap(), bytes);
        let last = sheet.rows().len() - 1;
        for change in [
            Change::cell(last, 1, ",\"x"),
            Change::Columns(vec![Some(1), None, Some(0)]),
            Change::MakePlain { delimiter: b',' },
        ] {
            sheet.plan(&change).map(|step| sheet.apply(step));
            match sheet.to_bytes() {
                Ok(saved) => assert_eq!(cells(&Snapshot::of(&sheet).read(saved).unwrap()), cells(&sheet)),
                // Some encodings have letters that can be read but not written. Converting must then save them.
                Err(_) => assert!(!matches!(change, Change::MakePlain { .. })),
            }
        }
        true
    });
}

#[test]
fn cell_values() {
    let library = std::sync::Arc::new(Library::new(&Desk::new().home(), None));
    let fields: Vec<_> = ["oregon-forestry", "artist-books", "etd"]
        .into_iter()
        .flat_map(|name| builtin::get(name).unwrap().fields)
        .collect();
    let extra = ["<a href1-a.org>A</a>", "7/1/51", "5 June 1951", "45° 30' 2\" N", "cafÃ©  x", "a; b, c;"];
    let seeds: Vec<&[u8]> =
        fields.iter().flat_map(|field| &field.examples).map(String::as_bytes).chain(extra.map(str::as_bytes)).collect();
    fuzz(&seeds, 300, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        let found: Vec<_> =
            fields.iter().flat_map(|field| placard::rules::check_alone(field, &text, &library)).collect();
        assert!(
            found.iter().filter(|finding| finding.safe).all(|finding| finding.suggestions[0].cell != text),
            "a safe fix changes nothing"
        );
        !found.is_empty()
    });
}

#[test]
fn profile_text() {
    let own = b"version = 1\n[[field]]\nname = \"a\"\ntemplate = \"x{a|words 2|stem}\"\nrest.max = 2\n[[field.when]]\nfield = \"a\"\nthen.words = [1, 2]\n";
    fuzz(&[own], 1500, |bytes| {
        Profile::parse(&String::from_utf8_lossy(bytes), "p").is_ok_and(|profile| {
            profile.fields.iter().flat_map(|field| &field.template).all(|template| template.fill(|_| "é.x y").is_some())
        })
    });
}

fn drafts(seeds: &[&[u8]], name: &str) {
    let desk = Desk::new();
    fuzz(seeds, 200, |bytes| {
        import(&desk.write(name, bytes)).map(|draft| Profile::parse(&draft.text(), "the draft").unwrap()).is_ok()
    });
}

#[test]
fn written_profile() {
    drafts(&profiles::PAGES.map(|(_, page)| page.as_bytes()), "p.md");
}

#[test]
fn dctap() {
    drafts(&[profiles::DCTAP.as_bytes()], "p.csv");
}

#[test]
fn journal() {
    let (desk, seed) = (Desk::new(), std::fs::read(project("tests/stored/1/recovery/sheet.journal")).unwrap());
    fuzz(&[&seed], 200, |bytes| {
        desk.write("home/recovery/s.journal", bytes);
        let restored = Recoverable::list(&desk.home()).first().and_then(|work| Store::recover(work, &desk.home()).ok());
        restored.map(|(mut store, _)| (store.apply(Edit::cells("", [(0, 0, "x".into())])), store.close())).is_some()
    });
}

#[test]
fn dictionary_and_term_list() {
    let desk = Desk::new();
    let words = desk.write("d.dic", "2\nsagen/GeTt\né\n");
    fuzz(
        &[vocabularies::AFFIXES.as_bytes(), b"# Title\neng\tEnglish\ten|x\nhttps://creativecommons.org/a/1.0/\n"],
        400,
        |bytes| {
            let text = String::from_utf8_lossy(bytes);
            assert!(TermList::parse("t", &text).complete("éngl", 3).len() <= 3);
            desk.write("d.aff", bytes);
            Dictionary::load(&words).is_ok_and(|dictionary| {
                for word in dictionary.misspelt(&text, |_| false) {
                    assert!(dictionary.suggest(&text[word]).len() <= 3);
                }
                dictionary.knows("gesagt")
            })
        },
    );
}

#[test]
fn vocabulary_download() {
    let desk = Desk::new();
    fuzz(&[vocabularies::TURTLE, vocabularies::JSON_LINES, vocabularies::TABLE].map(str::as_bytes), 90, |bytes| {
        let imported =
            placard::vocab::import::import(&desk.write("v.csv", bytes), &desk.path("v.fst"), &Default::default());
        imported.is_ok()
            && !placard::vocab::Authority::open("v", &desk.path("v.fst"))
                .unwrap()
                .complete("", 5, Default::default())
                .is_empty()
    });
}

#[test]
fn dates() {
    use placard::rules::{dates, edtf};
    let seeds = ["1951-07-01/1952-XX", "[1667,1668..1672]", "Y-17E7", "2001-21~", "c. 5 June 1951", "7/1/51", "1950s"];
    fuzz(&seeds.map(str::as_bytes), 2000, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        assert!(dates::readings(&text).iter().chain(&dates::earliest(&text)).all(|date| !date.is_empty()));
        let is_edtf = edtf::read(&text).is_some();
        assert_eq!(edtf::check(&text).is_none(), is_edtf);
        is_edtf
    });
}

#[test]
fn conflict_markers() {
    let seed = b"a,b\n<<<<<<< HEAD\n1,\"x\ny\"\n||||||| base\n1,w\n=======\n1,z\n>>>>>>> main\n2,\n";
    fuzz(&[seed], 2000, |bytes| {
        let Some(sides) = markers::split(bytes) else { return false };
        assert!(sides.ours.len() < bytes.len() && sides.theirs.len() < bytes.len());
        true
    });
}

#[test]
fn site_settings() {
    let desk = Desk::new();
    desk.write("_data/s.csv", "objectid,title,filename\na,A,a.jpg\n");
    let config = "url: https://a.org\nbaseurl: /b\nmetadata: s\nexclude: [\"*.jpg\", objects/]\ninclude:\n  - _a\n\
                  page_gen:\n  - data: s\n    name: objectid\nfeatured-image: /objects/a.jpg\n";
    fuzz(&[config.as_bytes(), b"field,display_name,browse_link\ntitle,It's,TRUE\n"], 100, |bytes| {
        for file in ["_config.yml", "_data/theme.yml", "_data/config-metadata.csv"] {
            desk.write(file, bytes);
        }
        let document = desk.open("_data/s.csv");
        assert_eq!(document.tally().records, 1);
        document.schema().collection().config.fault.is_none()
    });
}
