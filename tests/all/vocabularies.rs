//! Importing, looking up and completing terms.

use crate::support::Desk;
use placard::base::progress::Progress;
use placard::offers::complete::Completer;
use placard::vocab::import::import;
use placard::vocab::spelling::Dictionary;
use placard::vocab::{Library, Lookup};

pub const TURTLE: &str = r#"@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
<urn:1> s:prefLabel "Barques"@fr, "Rowing Boats"@en; s:altLabel "Skiffs"@en .
<urn:2> s:prefLabel "Row boats"; <http://purl.org/dc/terms/isReplacedBy> <urn:1> ."#;
pub const JSON_LINES: &str = r#"{"@id": "/a/1", "@graph": [{"@id": "urn:/a/9", "skos:prefLabel": "Neighbour"}, {"@id": "urn:/a/1", "skos:prefLabel": {"@language": "en", "@value": "Rowing Boats"}, "skos:altLabel": ["Skiffs"]}]}"#;
pub const TABLE: &str = "id;term;variants\n1;Rowing Boats;Skiffs|Dories\n";

fn gzipped(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut packer, text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn each_format_leads_a_variant_to_its_heading() {
    let xml = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:m="http://www.loc.gov/mads/rdf/v1#"><m:Topic rdf:about="1">
        <m:authoritativeLabel>Rowing Boats</m:authoritativeLabel><m:hasVariant><m:Topic><m:variantLabel>Skiffs</m:variantLabel></m:Topic></m:hasVariant></m:Topic></rdf:RDF>"#;
    let links = b"<urn:1> <urn:xl#prefLabel> <urn:t1> .\n<urn:1> <urn:xl#altLabel> <urn:t2> .\n";
    let forms = b"<urn:t1> <urn:xl#literalForm> \"Rowing Boats\"@en .\n<urn:t2> <urn:xl#literalForm> \"Skiffs\"@en .\n";
    let hops = crate::sheets::zipped(&[("a.nt", links), ("README.txt", b"Neighbour"), ("b.nt", forms)]);
    for (name, bytes) in [
        ("v.ttl.gz", gzipped(TURTLE)),
        ("v.jsonld", JSON_LINES.into()),
        ("v.rdf", xml.into()),
        ("v.zip", hops),
        ("v.csv", TABLE.into()),
    ] {
        let desk = Desk::new();
        desk.write(name, bytes);
        desk.run(&["vocab", "import", name, "--name", "boats"]).ok();
        let boats = Library::new(&desk.home(), None).get("boats");
        let expected = [Lookup::Known, Lookup::Variant(vec!["Rowing Boats".into()]), Lookup::Unknown];
        assert_eq!(["rowing boats", "Skiffs", "Neighbour"].map(|term| boats.look_up(term)), expected, "{name}");
        assert!(!name.contains("ttl") || boats.look_up("Row boats") == expected[1]);
    }
}

#[test]
fn a_failed_or_cancelled_import_keeps_the_old_index() {
    let desk = Desk::new();
    desk.write("list.txt", "Oars, wooden\nSails\n");
    desk.run(&["vocab", "import", "list.txt", "--name", "boats"]).ok();
    desk.write("bad.nt", "<urn:1> broken");
    desk.run(&["vocab", "import", "bad.nt", "--name", "boats"]).refused("not valid N-Triples");
    desk.run(&["vocab", "import", "list.txt", "--name", "../x"]).refused("cannot name a vocabulary");
    let progress = Progress::default();
    progress.cancel();
    assert_eq!(
        import(&desk.write("v.ttl", TURTLE), &desk.path("home/vocabularies/boats.fst"), &progress).unwrap_err().0,
        "Cancelled."
    );
    assert_eq!(desk.run(&["vocab", "search", "boats", "oar"]).out, "Oars, wooden\n");
}

#[test]
fn all_of_lcsh_is_shipped_and_forgives_case_accents_and_a_slip() {
    let desk = Desk::new();
    assert!(desk.run(&["vocab", "list"]).out.contains("463,2"));
    for (typed, heading) in [
        ("LUMBER CAM", "Lumber camps"),
        ("lumbre camps", "Lumber camps"),
        ("papier-mache", "Papier-mâché"),
        ("actionscript (comp", "ActionScript (Computer program language)"),
    ] {
        assert_eq!(desk.run(&["vocab", "search", "lcsh", typed]).out.lines().next(), Some(heading));
    }
}

#[test]
fn completion_offers_each_value_in_the_fields_own_form() {
    let desk = Desk::new();
    desk.write(
        "placard.toml",
        "version = 1\nextends = 'oregon-forestry'\nfield = [{ name = 'language', max = 2, vocabulary = 'iso-639-2' }]",
    );
    desk.write("s.csv", "language,rights,creator,format\n,,,\n,,Édith Varga,\n");
    let document = desk.open("s.csv");
    let first = |column, text: &str| {
        Completer::new(&document, 1, column)
            .completions(&document, &document.sheet().rows()[1], column, text, text.len(), false)
            .remove(0)
            .text
    };
    assert_eq!(first(0, "spa; English"), "spa; eng");
    assert_eq!(
        first(1, "In Copyright"),
        "<a href=\"http://rightsstatements.org/vocab/InC/1.0/\" target=\"_blank\">In Copyright</a>"
    );
    assert_eq!(first(2, "edtih"), "Édith Varga");
    assert_eq!(first(3, "image/j"), "image/jpeg");
}

pub const AFFIXES: &str = "SET UTF-8\nFLAG long\nPFX Ge Y 1\nPFX Ge 0 ge .\nSFX Tt Y 1\nSFX Tt en t [^x]en\n";

#[test]
fn spelling_knows_affixes_and_passes_over_names() {
    let (english, text) = (
        Dictionary::english(),
        "Her favortie pre-unlocked doors, by Okafor at NASA, need assesment at https://exmple.org.",
    );
    assert_eq!(
        english
            .misspelt(text, |_| false)
            .into_iter()
            .map(|word| english.suggest(&text[word]).remove(0))
            .collect::<Vec<_>>(),
        ["favorite", "assessment"]
    );
    assert!(english.misspelt("The seal reads 光 or 光明日 or свет in red.", |_| false).is_empty());
    let desk = Desk::new();
    desk.write("de.aff", AFFIXES);
    let german = Dictionary::load(&desk.write("de.dic", "1\nsagen/GeTt\n")).unwrap();
    assert_eq!(["gesagt", "sagt", "sagte"].map(|word| german.knows(word)), [true, true, false]);
}

#[test]
fn spelling_follows_compounds_and_the_dictionarys_own_encoding() {
    let desk = Desk::new();
    desk.write("de.aff", b"SET ISO8859-1\nTRY t\xFCr\nCOMPOUNDFLAG Z\n");
    let german = Dictionary::load(&desk.write("de.dic", b"3\nhaus/Z\nt\xFCr/Z\nund\n")).unwrap();
    assert_eq!(
        ["haustür", "Haustür", "hausund", "1920", ""].map(|word| german.knows(word)),
        [true, true, false, false, false]
    );
    assert_eq!(german.suggest("Haustrü"), ["Haustür"]);
}

#[test]
fn a_faulty_dictionary_is_refused_with_the_cause() {
    let desk = Desk::new();
    for (rules, words, cause) in
        [(AFFIXES, "0\n", "holds no words"), ("SET UTF-8\nSFX A Y many\n", "1\nword\n", "line 2")]
    {
        desk.write("d.aff", rules);
        let refusal = Dictionary::load(&desk.write("d.dic", words)).err().unwrap().0;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn the_outlines_pass_through_known_places() {
    // The Four Corners monument, Cape Agulhas and Land's End.
    for [east, north] in [[-109.05, 37.0], [20.0, -34.82], [-5.7, 50.07]] {
        let mut points = placard::vocab::outlines::OUTLINES.iter().flat_map(|outline| &outline.points);
        assert!(points.any(|[x, y]| (x - east).hypot(y - north) < 0.15), "{north}, {east}");
    }
}
