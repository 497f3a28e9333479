//! Getting, replacing and removing authorities, and what is kept of their records.

use crate::support::{Desk, PROGRAM, Ran, shared};
use crate::vocabularies::{JSON_LINES, TURTLE};
use placard::offers::complete::Completer;
use placard::vocab::{Library, Lookup, Vocabulary};
use std::io::{BufRead, BufReader, Write};
use std::sync::{Arc, Mutex};

fn imported(name: &str, file: &str, text: &str) -> (Desk, Arc<Vocabulary>) {
    let desk = Desk::new();
    desk.write(file, text);
    desk.run(&["vocab", "import", file, "--name", name]).ok();
    let vocabulary = Library::new(&desk.home(), None).get(name);
    (desk, vocabulary)
}

fn look_up(desk: &Desk, name: &str, term: &str) -> Lookup {
    Library::new(&desk.home(), None).get(name).look_up(term)
}

fn variant(heading: &str) -> Lookup {
    Lookup::Variant(vec![heading.into()])
}

/// A server on this computer that gives set replies in turn.
struct Mirror {
    address: String,
    /// In small letters.
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mirror {
    fn giving(replies: Vec<Vec<u8>>) -> Self {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let mirror = Self { address: format!("http://{}/", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = mirror.requests.clone();
        std::thread::spawn(move || {
            for (reply, stream) in replies.into_iter().zip(listener.incoming()) {
                let mut stream = stream.unwrap();
                let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                let request = lines.collect::<Vec<_>>().join("\n").to_lowercase();
                requests.lock().unwrap().push(request);
                // A client that has seen enough hangs up first.
                let _ = stream.write_all(&reply);
            }
        });
        mirror
    }

    fn get(&self, desk: &Desk, arguments: &[&str]) -> Ran {
        Ran::of(desk.command(PROGRAM).env("PLACARD_MIRROR", &self.address).args(["vocab", "get"]).args(arguments))
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn reply(start: &str, length: usize, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("HTTP/1.1 {start}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n");
    [head.as_bytes(), body.as_ref()].concat()
}

fn whole(body: impl AsRef<[u8]>) -> Vec<u8> {
    reply("200 OK", body.as_ref().len(), body)
}

#[test]
fn get_gives_size_and_licence_and_asks_only_for_what_it_has_an_address_for() {
    let (desk, mirror) = (Desk::new(), Mirror::giving(vec![whole(TURTLE)]));
    mirror.get(&desk, &["unesco", "--yes"]).refused("vocab import FILE");
    mirror.get(&desk, &["boats", "--yes"]).refused("lcsh, lcnaf, tgm, aat and tgn");
    assert!(mirror.requests().is_empty());

    let told = mirror.get(&desk, &["aat"]).ok().err;
    assert!(told.contains("about 95 MB, from 127.0.0.1") && told.contains("Attribution"), "{told}");
    assert!(mirror.requests()[0].starts_with("get /aat/explicit.zip "));
    assert_eq!(look_up(&desk, "aat", "Skiffs"), variant("Rowing Boats"));
    assert!(!desk.path("home/downloads/aat").exists());
}

#[test]
fn a_broken_download_is_resumed_or_else_started_again() {
    let (length, kept) = (TURTLE.len(), 100);
    let part = |tag: &str, from: usize| {
        let start = format!("206 Partial\r\nETag: \"{tag}\"\r\nContent-Range: bytes {from}-{}/{length}", length - 1);
        reply(&start, length - from, &TURTLE[from..])
    };
    for replies in [
        vec![part("one", kept)],
        vec![whole(TURTLE)],
        vec![part("two", kept), whole(TURTLE)],
        vec![part("one", kept + 9), whole(TURTLE)],
        vec![reply("416 Nothing\r\nContent-Range: bytes */50", 0, ""), whole(TURTLE)],
    ] {
        let replies = [vec![reply("200 OK\r\nETag: \"one\"", length, &TURTLE[..kept])], replies].concat();
        let (desk, expected, mirror) = (Desk::new(), replies.len(), Mirror::giving(replies));
        mirror.get(&desk, &["tgm", "--yes"]).refused("broke");
        assert_eq!(mirror.get(&desk, &["tgm", "--yes"]).ok().out, "Imported 1 heading and 3 other labels as “tgm”.\n");

        let requests = mirror.requests();
        assert!(requests[1].contains("range: bytes=100-") && requests[1].contains("if-range: \"one\""));
        assert_eq!(requests.len(), expected);
    }
}

#[test]
fn a_download_that_was_whole_when_it_was_stopped_is_not_fetched_again() {
    let nothing_left = reply(&format!("416 Nothing\r\nContent-Range: bytes */{}", TURTLE.len()), 0, "");
    let (desk, mirror) = (Desk::new(), Mirror::giving(vec![nothing_left]));
    desk.write("home/downloads/aat/explicit.zip", TURTLE);
    desk.write("home/downloads/aat/explicit.zip.release", format!("{}aat/explicit.zip\n\"one\"", mirror.address));
    mirror.get(&desk, &["aat", "--yes"]).ok();
    assert_eq!(look_up(&desk, "aat", "Rowing Boats"), Lookup::Known);
}

#[test]
fn a_download_that_is_no_authority_installs_nothing() {
    for (answer, cause) in [(reply("404 Not Found", 0, ""), "404"), (whole("<!DOCTYPE html>\nSign in"), "a web page")] {
        let desk = Desk::new();
        Mirror::giving(vec![answer]).get(&desk, &["tgm", "--yes"]).refused(cause);
        desk.run(&["vocab", "search", "tgm", "sign"]).refused("vocab get tgm");
    }
}

#[test]
fn replacing_a_far_larger_vocabulary_is_confirmed_and_can_be_undone() {
    let many: String = (0..2000).map(|number| format!("Boat {number}\n")).collect();
    let (desk, _) = imported("boats", "many.txt", &many);
    desk.write("few.txt", "Oarlocks of gold\n");
    for (name, old_term) in [("boats", "Boat 7"), ("lcsh", "Lumber camps")] {
        desk.run(&["vocab", "import", "few.txt", "--name", name]).refused("Nothing was replaced");
        assert_eq!(look_up(&desk, name, old_term), Lookup::Known);
        desk.run(&["vocab", "import", "few.txt", "--name", name, "--yes"]).ok();
        assert_eq!(look_up(&desk, name, old_term), Lookup::Unknown);
        assert!(desk.run(&["vocab", "remove", name]).ok().err.contains("is back"));
        assert_eq!(look_up(&desk, name, old_term), Lookup::Known);
    }

    desk.run(&["vocab", "remove", "boats"]).ok();
    desk.run(&["vocab", "remove", "boats"]).refused("No vocabulary has been imported");
    desk.run(&["vocab", "remove", "lcsh"]).refused("comes with Placard");
    desk.run(&["vocab", "remove", "../few"]).refused("cannot name");
}

#[test]
fn json_is_read_however_it_is_laid_out() {
    for json in [
        "[\n{\"@id\": \"urn:1\", \"skos:prefLabel\": [{\"@value\": \"Oars\"}]}\n]",
        "{\n \"@id\": \"urn:all\",\n \"@graph\": [{\"@id\": \"urn:1\", \"prefLabel\": \"Oars\"}]\n}",
        r#"{"id": "urn:s", "hasTopConcept": [{"id": "urn:1", "prefLabel": {"de": "Ruder", "en": "Oars"}}]}"#,
        r#"["Oars"]"#,
    ] {
        assert_eq!(imported("boats", "download", json).1.look_up("Oars"), Lookup::Known, "{json}");
    }
    assert_eq!(imported("boats", "list.txt", "[Untitled]\nOars\n").1.look_up("[Untitled]"), Lookup::Known);
}

#[test]
fn what_is_no_vocabulary_is_refused_by_name() {
    let workbook = crate::sheets::zipped(&[("[Content_Types].xml", b"<Types/>")]);
    for (bytes, cause) in [
        (&b"<html>\n<body>Oars</body></html>"[..], "a web page"),
        (b"%PDF-1.4\nOars", "a PDF"),
        (b"{\\rtf1 Oars}", "word processor"),
        (b"=LDR  00000nz\n=150  $aOars", "MARC"),
        (b"<terms>\n<term>Oars</term></terms>", "not RDF"),
        (b"[\n{\"colour\": \"red\"}\n]", "No terms"),
        (b"[\n{\"@id\": ", "not valid JSON"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "not RDF"),
        (&workbook, "a workbook"),
    ] {
        let desk = Desk::new();
        desk.write("download", bytes);
        desk.run(&["vocab", "import", "download", "--name", "boats"]).refused(cause);
    }
}

#[test]
fn a_bad_line_is_skipped_and_named() {
    let label = |number: u8, text: &str| format!("<urn:{number}> <urn:s#prefLabel> {text} .\n");
    let around = |bad: &str| label(1, "\"Oars\"") + &label(2, bad) + &label(3, "\"Rowing Boats\"");
    for (file, text) in [
        ("v.nt", around("\"Unclosed")),
        ("download", around("\"Bad \\q\"")),
        ("v.ttl", around("no:prefix")),
        ("v.jsonld", format!("{JSON_LINES}\n{{\"@id\": \n{JSON_LINES}\n")),
    ] {
        let desk = Desk::new();
        desk.write(file, text);
        let ran = desk.run(&["vocab", "import", file, "--name", "boats"]).ok();
        assert_eq!(ran.err, "Skipped 1 line that could not be read: line 2.\n", "{file}");
        assert_eq!(look_up(&desk, "boats", "Rowing Boats"), Lookup::Known, "{file}");
    }
}

#[test]
fn a_heading_and_its_variants_have_its_uri() {
    let (desk, boats) = imported("boats", "v.ttl", TURTLE);
    for term in ["Rowing Boats", "rowing boats.", "Skiffs", "Row boats"] {
        assert_eq!(boats.uri(term).as_deref(), Some("urn:1"), "{term}");
    }
    assert_eq!([boats.uri("Rowing Boats--History"), boats.uri("Oars")], [None, None]);
    assert_eq!(Library::new(&desk.home(), None).get("lcsh").uri("Lumber camps"), None);

    let (_desk, table) = imported("boats", "v.csv", "term,uri\nOars,https://example.org/terms#oars\n");
    assert_eq!(table.uri("Oars").as_deref(), Some("https://example.org/terms#oars"));
}

#[test]
fn a_getty_term_passes_without_its_qualifier_but_not_with_another() {
    let terms = r#"@prefix a: <http://vocab.getty.edu/aat/> . @prefix s: <urn:s#> .
        a:1 s:prefLabel "prints (visual works)"; s:altLabel "impressions (prints)" .
        a:2 s:prefLabel "bows (weapons)" . a:3 s:prefLabel "bows (ribbons)" ."#;
    let (_desk, art) = imported("art", "v.ttl", terms);
    assert_eq!(
        ["prints", "prints (visual works)", "prints (fabric)", "impressions", "bows"].map(|term| art.look_up(term)),
        [Lookup::Known, Lookup::Known, Lookup::Unknown, variant("prints (visual works)"), Lookup::Known]
    );
    assert_eq!(
        [art.uri("prints").as_deref(), art.uri("bows").as_deref()],
        [Some("http://vocab.getty.edu/aat/1"), None]
    );
}

const PLACES: &str = r#"@prefix t: <http://vocab.getty.edu/tgn/> . @prefix a: <http://vocab.getty.edu/aat/> . @prefix g: <urn:g#> .
    t:1 g:prefLabel "Salem"; g:placeTypePreferred a:300008347; g:parentString "Essex, Massachusetts, World" .
    t:2 g:prefLabel "Salem"; g:altLabel "Chemeketa"; g:placeTypePreferred a:300008347; g:placeTypeNonPreferred a:300008389;
        g:parentString "Marion, Oregon, World" .
    t:3 g:prefLabel "Lane"; g:placeTypePreferred a:300000771 .
    t:4 g:prefLabel "Newberry"; g:placeTypePreferred a:1 ."#;

#[test]
fn a_place_is_held_to_its_type() {
    let (_desk, places) = imported("tgn", "v.ttl", PLACES);
    for (place, expected) in [
        ("Lane (county)", Lookup::Known),
        ("Salem (city)", Lookup::Known),
        ("Lane (river)", variant("Lane (county)")),
        ("Lane (volcano)", variant("Lane (county)")),
        ("Chemeketa (inhabited place)", variant("Salem (inhabited place)")),
        ("Newberry (volcano)", Lookup::Known),
        ("Newberry (county)", Lookup::Unknown),
    ] {
        assert_eq!(places.look_up(place), expected, "{place}");
    }
    assert_eq!(places.uri("Salem (city)").as_deref(), Some("http://vocab.getty.edu/tgn/2"));
    assert_eq!(places.uri("Salem (inhabited place)"), None);
}

#[test]
fn completion_tells_places_of_one_name_apart() {
    let (desk, _) = imported("tgn", "v.ttl", PLACES);
    assert_eq!(
        desk.run(&["vocab", "search", "tgn", "chem"]).out,
        "Salem\tfor “chemeketa” · inhabited place · Marion, Oregon\n"
    );

    desk.write("placard.toml", "version = 1\nextends = 'oregon-forestry'");
    desk.write("s.csv", "location,title\n,Mill\n");
    let document = desk.open("s.csv");
    for typed in ["sale", "Salem (inh"] {
        let row = &document.sheet().rows()[1];
        let offered = Completer::new(&document, 1, 0).completions(&document, row, 0, typed, typed.len(), false);
        let offered: Vec<String> = offered.iter().map(|one| format!("{}: {}", one.text, one.hint)).collect();
        assert_eq!(
            offered,
            ["Salem (inhabited place): Marion, Oregon", "Salem (inhabited place): Essex, Massachusetts"]
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn each_vocabulary_case_gives_its_right_result() {
    let desk = Desk::new();
    let import = |case: &str, more: &[&str]| {
        let file = shared(&format!("cases/vocabularies/{case}"));
        desk.run(&[&["vocab", "import", file.to_str().unwrap(), "--name"], more].concat())
    };

    import("getty-qualifier/aat-qualified.nt", &["aat"]).ok();
    for term in ["paintings", "paintings (visual works)"] {
        assert_eq!(look_up(&desk, "aat", term), Lookup::Known);
    }

    assert!(import("indented-json-ld/pretty.jsonld", &["mills"]).ok().out.contains("1 heading and 0"));
    assert_eq!(look_up(&desk, "mills", "Tide mills"), Lookup::Known);

    import("json-array/lc-single.skos.json", &["lcsh"]).refused("463,2");
    assert!(import("json-array/lc-single.skos.json", &["lcsh", "--yes"]).ok().out.contains("1 heading and 0"));
    assert_eq!(desk.run(&["vocab", "search", "lcsh", "ti"]).out, "Tide mills\n");
    desk.run(&["vocab", "remove", "lcsh"]).ok();
    assert_eq!(look_up(&desk, "lcsh", "Lumber camps"), Lookup::Known);

    let people = import("one-bad-line/one-bad-line.nt", &["people"]).ok();
    assert!(people.out.contains("2 headings") && people.err.contains("line 2"));
}

#[test]
#[ignore = "needs ../shared"]
fn publishers_samples_are_got_with_their_uris() {
    for (name, file, term, uri) in [
        ("aat", "getty/aat-300026816.nt", "cartes postales", "http://vocab.getty.edu/aat/300026816"),
        ("tgn", "getty/tgn-1028772.derived.nt", "Cawood (inhabited place)", "http://vocab.getty.edu/tgn/1028772"),
        (
            "lcsh",
            "lcsh/sh85009792.madsrdf.rdf",
            "Library authority files",
            "http://id.loc.gov/authorities/subjects/sh85009792",
        ),
    ] {
        let (desk, sample) = (Desk::new(), std::fs::read(shared(&format!("authorities/{file}"))).unwrap());
        let archive = crate::sheets::zipped(&[(file, &sample)]);
        Mirror::giving(vec![whole(archive)]).get(&desk, &[name, "--yes"]).ok();
        assert_eq!(Library::new(&desk.home(), None).get(name).uri(term).as_deref(), Some(uri));
    }
}

#[test]
fn a_headings_uri_is_its_value_uri_in_mods() {
    let triple = "<http://example.org/t1> <http://www.w3.org/2004/02/skos/core#prefLabel> \"Tide mills\"@en .\n";
    let (desk, _) = imported("tgm", "terms.nt", triple);
    let subject = "name = 'subject'\nmax = 'many'\nvocabulary = 'tgm'\nmappings = { dc = 'subject' }";
    desk.write(
        "placard.toml",
        format!("version = 1\n[[field]]\nname = 'title'\nmappings = {{ dc = 'title' }}\n[[field]]\n{subject}"),
    );
    desk.write("s.csv", "title,subject\nMill,Tide mills; Our own term\n");
    let mods = desk.run(&["export", "s.csv", "--to", "mods"]).ok().out;
    assert_eq!(mods.matches("valueURI").count(), 1, "{mods}");
    assert!(mods.contains("authority=\"lctgm\"") && mods.contains("valueURI=\"http://example.org/t1\""), "{mods}");
}
