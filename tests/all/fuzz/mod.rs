//! Feeds each parser that Placard has written seeded mutations of good input.
//!
//! A run is short. `FUZZ_SECONDS=600 cargo test fuzz::` keeps each going for ten minutes.

use crate::support::{Desk, cells, project};
use crate::{profiles, sheets, vocabularies};
use placard::document::Edit;
use placard::editor::storage::Recoverable;
use placard::profile::{Profile, builtin, import::import};
use placard::sheet::{Change, ReadOptions, Sheet, Snapshot, parse_block, workbook};
use placard::vocab::{Library, TermList, spelling::Dictionary};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

const PIECES: [&str; 34] = [
    "\"",
    "'",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " ",
    "|",
    "<",
    ">",
    "/",
    "=",
    "&",
    "é",
    "漢",
    "İ",
    "”",
    "\u{301}",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "{",
    "}",
    "(",
    ")",
    "0",
    "99999999999999999999",
    "-",
    ".",
    ":",
    "<a href=",
    "</a>",
    "٣",
];

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// `accepts` checks what must hold, and says whether the parser took the input.
fn fuzz(seeds: &[&[u8]], runs: usize, mut accepts: impl FnMut(&[u8]) -> bool) {
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (mut dice, started, mut accepted, mut run) = (Dice(1 + seconds), Instant::now(), 0, 0);
    while run < runs || started.elapsed().as_secs() < seconds {
        let mut bytes = seeds[run % seeds.len()].to_vec();
        for _ in 0..=dice.below(6) {
            let start = dice.below(bytes.len() + 1);
            let end = (start + dice.below(3) * dice.below(6)).min(bytes.len());
            let other = seeds[dice.below(seeds.len())];
            let new = match dice.below(8) {
                0 => vec![dice.below(256) as u8],
                1 => other.iter().skip(dice.below(other.len())).take(dice.below(30)).copied().collect(),
                2 => Vec::new(),
                _ => PIECES[dice.below(PIECES.len())].into(),
            };
            bytes.splice(start..end, new);
        }
        accepted += usize::from(
            catch_unwind(AssertUnwindSafe(|| accepts(&bytes)))
                .unwrap_or_else(|_| panic!("failed on b\"{}\"", bytes.escape_ascii())),
        );
        run += 1;
    }
    println!("{run} inputs, {accepted} accepted");
    assert!(accepted > 0, "every input was refused, so little was tried");
}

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
fn opendocument() {
    let desk = Desk::new();
    let read = |bytes: &[u8]| workbook::read(&desk.write("b.ods", sheets::zipped(&[("content.xml", bytes)])));
    // The reader turns a panic into a plain "damaged", which none of these should need.
    fuzz(&[sheets::ODS_CONTENT.replace("1000000", "9").as_bytes()], 400, |bytes| {
        read(bytes).inspect_err(|failure| assert!(!failure.0.ends_with("it is damaged."))).is_ok()
    });
}

#[test]
fn journal() {
    let (desk, seed) = (Desk::new(), std::fs::read(project("tests/stored/1/recovery/sheet.journal")).unwrap());
    fuzz(&[&seed], 200, |bytes| {
        desk.write("home/recovery/s.journal", bytes);
        let restored = Recoverable::list(&desk.home()).first().and_then(|work| work.restore(&desk.home()).ok());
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
