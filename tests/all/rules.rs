//! Each rule, with a case that passes and a case that fails, its messages, and its line in the manual.

use crate::support::{Desk, assert_snapshot, project};
use placard::document::Document;
use placard::edits::objects;
use placard::profile::{Rule, Severity};
use placard::rules::catalogue;

/// A rule, the keys of a field called `x`, a value that passes, one that fails, and the first suggestion.
#[rustfmt::skip]
const VALUES: &[(&str, &str, &str, &str, &str)] = &[
    ("required", "obligation = 'required'\nplaceholders = ['none']", "none", " ", "none"),
    ("recommended", "obligation = 'recommended'", "a", "", ""),
    ("if-available", "obligation = 'if-available'", "a", "", ""),
    ("count", "max = 2", "a; b", "a; b; c", ""),
    ("count", "terms = ['a', 'b']", "a", "a; b", "a"),
    ("prescribed-word", "placeholders = ['none']", "none", "N/A", "none"),
    ("pattern", "pattern = { regex = 'D[0-9]{2}', description = 'D and two digits' }", "D12", "d12", "D12"),
    ("convention", "convention = { regex = '[a-z_]+', description = 'small letters' }", "a_b", "a b", "a_b"),
    ("date", "syntax = 'date'", "2016-02-29", "2015-02-29", ""),
    ("date", "syntax = 'date'\ndates = ['month']", "2016-06", "June 2016", "2016-06"),
    ("date", "syntax = 'date'\ndates = ['range', 'uncertain']", "circa 1890", "1880-1890", "1880/1890"),
    ("number", "syntax = 'integer'\ngreatest = 10", "10", "11", ""),
    ("url", "syntax = 'url'", "https://example.org/a?b=c", "example.org/a", "https://example.org/a"),
    ("insecure-url", "file = 'name'", "https://example.org/a.jpg", "http://example.org/a.jpg", "https://example.org/a.jpg"),
    ("link", "syntax = 'link'", "<a href='https://a.org'>A</a>", "<a href=”https://a.org”>A</a>", "<a href=\"https://a.org\">A</a>"),
    ("link", "syntax = 'link'", "<a href=https://a.org>A</a>", "<a href='https://a.org'>A<a/>", "<a href='https://a.org'>A</a>"),
    ("link-style", "", "a < b", "<a href='https://a.org' target'_blank'>A</a>", "<a href='https://a.org' target='_blank'>A</a>"),
    ("coordinate", "syntax = 'latitude'", "-45.5", "45515232", "45.515232"),
    ("coordinate", "syntax = 'longitude'", "120", "122° 30' W", "-122.50000"),
    ("isbn", "syntax = 'isbn'", "0-8044-2957-X", "978-0-306-40615-8", ""),
    ("dimensions", "syntax = 'dimensions'", "5.5” x .5\"", "5 x 7 in", "5\" x 7\""),
    ("name", "syntax = 'inverted-name'", "Wren, Ada", "Ada van Wren", "van Wren, Ada"),
    ("name", "syntax = 'inverted-name'", "Wren, Ada, Jr.", "Ada Wren Jr.", "Wren, Ada, Jr."),
    ("name", "syntax = 'name'", "Ada Wren, Jr.", "Wren, Ada, Jr.", "Ada Wren, Jr."),
    ("name-order", "syntax = 'name'\nmax = 2\nsorted = true", "Zed Abel; Al Wren", "Al Wren; Zed Abel", "Zed Abel; Al Wren"),
    ("capitals", "capitals = 'title'", "iPhone Use of the Give-a-crit App", "Night bus", "Night Bus"),
    ("capitals", "capitals = 'lower'", "Zerkall Ingres paper", "Linen thread", "linen thread"),
    ("sentences", "sentences = [1, 1]", "Dr. A. Wren of St. Paul saw the U.S. Navy", "One. Two.", ""),
    ("length", "words = [1, 2]", "a_b", "a b c", ""),
    ("place", "syntax = 'place'", "Anchor Bay, California", "Pheonix, Arizona", "Phoenix, Arizona"),
    ("place", "syntax = 'town-and-state'", "Roma, Italy", "Salem, OR", "Salem, Oregon"),
    ("vocabulary", "vocabulary = 'iso-639-2'", "deu", "English", "eng"),
    ("vocabulary", "vocabulary = 'rights-statements'", "https://rightsstatements.org/page/InC/1.0/?language=en", "In Copyright", "http://rightsstatements.org/vocab/InC/1.0/"),
    ("term-spelling", "max = 2\nterms = ['Ships', 'Docks']", "Docks;Ships", "Docks;ships", "Docks;Ships"),
    ("authority", "vocabulary = 'lcsh'", "forests and forestry—Oregon--History", "Persimon", "Persimmon"),
    ("discouraged", "discouraged = { jpg = 'image' }", "image", "jpg", "image"),
    ("template", "template = '{id}.jpg'\nmust_follow_template = true", "r1.jpg", "r2.jpg", "r1.jpg"),
    ("agreement", "agrees = [{ field = 'id', part = '_(.+)' }]", "a_r1", "a_r2", "a_r1"),
    ("mention", "mentions = '{id}'", "About R1", "About nobody", ""),
    ("pairing", "max = 3\npairs_with = 'id'", "a", "a; b", ""),
    ("edge-space", "", "a b", "a b\n", "a b"),
    ("double-space", "", "a\n  b", "a  b   c", "a b c"),
    ("invisible", "", "می\u{200c}خواهم « a\u{a0}»", "a\u{200b}b\u{a0}c", "ab c"),
    ("mojibake", "", "SÃO “café”", "cafÃ© donâ€™t", "café don’t"),
    ("mojibake", "", "1914–1918", "O\u{92}Brien 1914\u{96}1918\u{85}", "O’Brien 1914–1918…"),
    ("mojibake", "", "don’t", "donâ\u{80}\u{99}t", "don’t"),
    ("pattern", "pattern = { regex = '[^\\n]+', description = 'one line' }", "a b", "One.\n\nTwo.", "One. Two."),
    ("pattern", "pattern = { regex = '[^.]+', description = 'no stops' }", "a b", "Intro...1 Method...7", ""),
    ("count", "max = 2", "https://a.org/i;id=1;https://doi.org/10.1002/3.0.CO;2-0", "https://a.org;b;c", ""),
    ("decomposed", "", "é", "e\u{301}", "é"),
    ("empty-item", "max = 'many'", "a &amp; b; c", "a; ; b; ", "a; b"),
    ("repeated-item", "max = 'many'", "a; b", "a; b; a", "a; b"),
    ("separator", "max = 'many'", "Lincoln, Abraham", "paper, ink", "paper; ink"),
    ("spreadsheet-damage", "", "#1 fan", "#N/A", ""),
    ("spreadsheet-damage", "syntax = 'date'", "1951", "7/1/51", "1951-07-01"),
];

const CSV: &str = "extends = 'collectionbuilder-csv'";
const GH: &str = "extends = 'collectionbuilder-gh'";
const GROUP: &str = "field = [{ name = 'id' }, { name = 'x' }]\ngroup = [{ field = 'id', key = '^.', leader = 'i$', leader_name = 'interview', agree = ['x'] }]";
const PEOPLE: &str = "field = [{ name = 'who' }, { name = 'id', identifies = 'who' }]";

/// A rule, a profile, a sheet that passes and one that fails. The collection has `objects/a.png`.
#[rustfmt::skip]
const SHEETS: &[(&str, &str, &[u8], &[u8])] = &[
    ("unfinished-merge", CSV, b"objectid\n\"a\n=======\nb\"", b"objectid\n<<<<<<< HEAD\na\n=======\nb\n>>>>>>> main"),
    ("encoding", CSV, b"objectid\ncaf\xC3\xA9", b"objectid\ncaf\xE9"),
    ("byte-order-mark", CSV, b"objectid\na", b"\xEF\xBB\xBFobjectid\na"),
    ("delimiter", CSV, b"objectid,title\na,b", b"objectid;title\na;b"),
    ("line-ends", CSV, b"objectid\r\n\"a\nb\"\r\n", b"objectid\r\na\nb\r\n"),
    ("stray-quote", CSV, b"objectid,title\na,\"5\"\"\"", b"objectid,title\na,5\""),
    ("swallowed-rows", CSV, b"objectid,title,size\na,\"b,\nc\",4", b"objectid,title,size\na,\"b,4\nc,d,5\""),
    ("quoted-blank", CSV, b"objectid,parentid\na,", b"objectid,parentid\na,\"\""),
    ("title-row", CSV, b"objectid,title\na,b", b"Boats,\nobjectid,title\na,b"),
    ("row-length", CSV, b"objectid,title\na,b,", b"objectid,title\na,b,c"),
    ("blank-header", CSV, b"objectid,\na,", b"objectid,\na,b"),
    ("repeated-header", CSV, b"objectid,subject\na,b", b"objectid,subject,subject\na,b,c"),
    ("header-spelling", CSV, b"objectid,My Notes\na,b", b"ObjectID\na"),
    ("reserved-header", CSV, b"objectid,link\na,b", b"objectid,url\na,b"),
    ("missing-column", CSV, b"objectid,title\na,b", b"title\nb"),
    ("unknown-column", CSV, b"objectid,title\na,b", b"objectid,colour\na,b"),
    ("unused-row", "extends = 'etd'", b"document identifier,rights\nD10000001,x", b"document identifier,rights\nD10000001,"),
    ("unique", CSV, b"objectid\na\nb", b"objectid\na\nA"),
    ("authority-missing", "field = [{ name = 'x', vocabulary = 'aat' }]", b"y\na", b"x\na"),
    ("identity", PEOPLE, b"who,id\nAda,1\nAda,1", b"who,id\nAda,1\nBo,1"),
    ("parent", GH, b"objectid,parentid,format\nb,a,\na,,multiple", b"objectid,parentid,format\nb,z,"),
    ("group", GROUP, b"id,x\nai,1\nat,1", b"id,x\nai,1\nat,2"),
    ("group", GROUP, b"id,x\nai,1", b"id,x\nat,1"),
    ("file-missing", GH, b"objectid,filename\na,a.png", b"objectid,filename\na,A.png"),
    ("file-missing", CSV, b"objectid,object_location\na,objects/a.png", b"objectid,object_location\na,a.png"),
    ("file-missing", CSV, b"objectid,object_location\na,", b"objectid,object_location\na,/objects/../_config.yml"),
    ("file-format", GH, b"objectid,filename,format\na,a.png,image/png", b"objectid,filename,format\na,a.png,image/jpeg"),
    ("derivative-missing", CSV, b"objectid,image_small\na,/objects/a.png", b"objectid,image_small\na,/objects/small/a_sm.jpg"),
    ("unpublished", GH, b"objectid,filename\na,a.png", b"objectid,filename\na,_data/s.csv"),
    ("local-address", GH, b"objectid,filename\na,a.png", b"objectid,filename\na,http://localhost:4000/objects/a.png"),
    ("sharing-page", CSV, b"objectid,image_small\na,https://a.org/a", b"objectid,image_small\na,https://github.com/a/b/blob/main/a.png"),
    ("unshowable", CSV, b"objectid,image_small\na,https://a.org/a.png", b"objectid,image_small\na,https://a.org/a.tif"),
    ("file-damaged", GH, b"objectid,filename\na,a.png", b"objectid,filename\na,assets/empty.png"),
    ("unused-file", GH, b"objectid,filename,photo\na,,a.png", b"objectid,filename\na,"),
    ("identifier", CSV, b"objectid\na-1_b", b"objectid\na/b"),
    ("identifier-case", CSV, b"objectid\na", b"objectid\nA"),
    ("layout", CSV, b"objectid,display_template\na,record", b"objectid,display_template\na,jpg"),
    ("site-value", GH, b"objectid,filename\na,a.png", b"objectid,filename\na,\"a\"\".png\""),
    ("site-value", CSV, b"objectid,object_location\na,https://a.org/a?b.png", b"objectid,object_location\na,/objects/no#1.png"),
    ("site-value", CSV, b"objectid,latitude,longitude\na,0.5,-77.03", b"objectid,latitude,longitude\na,0.5,-077.03"),
    ("site-value", CSV, b"objectid,parentid,display_template,image_small\na,,compound_object,\nb,a,,", b"objectid,parentid,display_template,image_small\na,,multiple,\nb,a,,"),
    ("identifier", CSV, b"objectid\na-b", b"objectid\na--b"),
    ("identifier", CSV, b"objectid\na_", b"objectid\na-"),
    ("spelling-variant", CSV, b"objectid,subject\na,C++\nb,C#", b"objectid,subject\na,Log camps\nb,log-camps"),
    ("coordinate-place", CSV, b"objectid,location,latitude,longitude\na,\"Salem, Oregon\",44.9,-123", b"objectid,location,latitude,longitude\na,\"Salem, Oregon\",42.5,-70.9"),
    ("coordinate-sign", CSV, b"objectid,latitude,longitude\na,44,-123\nb,44,123", b"objectid,latitude,longitude\na,44,-123\nb,45,-122\nc,43,-124\nd,44,123"),
];

fn site(profile: &str, sheet: &[u8], config: &str) -> (Desk, Document) {
    let desk = Desk::new();
    desk.write("placard.toml", format!("version = 1\n{profile}"));
    desk.write("_config.yml", config);
    desk.copy(&project("assets/icon.png"), "objects/a.png");
    desk.write("assets/empty.png", "");
    desk.write("_data/s.csv", sheet);
    let document = desk.open("_data/s.csv");
    (desk, document)
}

/// A sheet whose one record has this value in a field with these keys.
fn with_value(keys: &str, value: &str) -> (Desk, Document) {
    let sheet = format!("id,x\nr1,\"{}\"\n", value.replace('"', "\"\""));
    site(&format!("[[field]]\nname = 'id'\n[[field]]\nname = 'x'\n{keys}"), sheet.as_bytes(), "metadata: s")
}

fn breaks(document: &Document, rule: &str) -> bool {
    document.findings().any(|(_, finding)| finding.rule.name() == rule)
}

#[test]
fn each_rule_for_a_value_passes_fails_once_and_suggests() {
    for (rule, keys, passing, failing, suggestion) in VALUES {
        let (_desk, mut document) = with_value(keys, passing);
        let of_row = |document: &Document| {
            document.findings().filter(|(row, _)| row.is_some()).map(|(_, finding)| finding.clone()).collect::<Vec<_>>()
        };
        assert_eq!(of_row(&document), [], "{rule}: {passing}");
        document.apply(&placard::document::Edit::cells("", [(1, 1, (*failing).to_owned())]));
        let found = of_row(&document);
        assert_eq!(found.iter().map(|finding| finding.rule.name()).collect::<Vec<_>>(), [*rule], "{failing}");
        assert_eq!(found[0].suggestions.first().map_or("", |first| &first.cell), *suggestion, "{rule}");
    }
}

#[test]
fn each_rule_for_a_sheet_passes_and_fails() {
    for (rule, profile, passing, failing) in SHEETS {
        assert!(!breaks(&site(profile, passing, "metadata: s").1, rule), "{rule}: {}", passing.escape_ascii());
        assert!(breaks(&site(profile, failing, "metadata: s").1, rule), "{rule}: {}", failing.escape_ascii());
    }
}

#[test]
fn a_metadata_key_that_names_no_sheet_is_an_error() {
    assert!(!breaks(&site(CSV, b"objectid\na", "metadata: s").1, "site-config"));
    let ran = site(CSV, b"objectid,title\na,b", "metadata: s.csv").0.run(&["check", "."]);
    assert!(ran.status == 1 && ran.out.contains("Write “metadata: s”"), "{}", ran.out);
}

#[test]
fn a_file_name_with_a_leading_slash_must_hold_the_baseurl() {
    let misses = |cell: &str| {
        let sheet = format!("objectid,filename\na,{cell}");
        breaks(&site(GH, sheet.as_bytes(), "metadata: s\nbaseurl: /b").1, "file-missing")
    };
    assert_eq!(["/objects/a.png", "/b/objects/a.png", "objects/a.png"].map(misses), [true, false, false]);
}

#[test]
fn fix_drops_a_coordinates_leading_zeros() {
    let (desk, _) = site(CSV, b"objectid,title,latitude,longitude\na,A,00.50,-077.03", "metadata: s");
    desk.run(&["fix", "."]);
    assert!(desk.read("_data/s.csv").ends_with("a,A,0.50,-77.03"), "{}", desk.read("_data/s.csv"));
}

#[test]
fn a_lone_sheet_gets_one_note_about_its_objects() {
    let desk = Desk::new();
    desk.write("s.csv", "objectid,filename,title,format\na,a.png,A,image/png\nb,b.png,B,image/png\n");
    assert_eq!(desk.open("s.csv").findings().map(|(_, finding)| finding.rule).collect::<Vec<_>>(), [Rule::NoObjects]);
    desk.copy(&project("assets/icon.png"), "a.png");
    assert_eq!(desk.open("s.csv").findings().map(|(_, finding)| finding.rule).collect::<Vec<_>>(), [Rule::FileMissing]);
}

#[test]
fn a_profile_or_a_field_can_raise_lower_or_turn_off_a_rule() {
    let profile = "rules = { edge-space = 'error' }\nfield = [{ name = 'a' }, { name = 'b', rules = { edge-space = 'note' } }, { name = 'c', rules = { edge-space = 'off' } }]";
    let (_desk, document) = site(profile, b"a,b,c\nx ,x ,x ", "metadata: s");
    assert_eq!(
        document.findings().map(|(_, finding)| finding.severity).collect::<Vec<_>>(),
        [Severity::Error, Severity::Note]
    );
}

/// The input, and what the user is told about it under one rule. Empty if the rule is not broken.
fn told(document: &Document, rule: Rule, input: &str) -> String {
    let mut text = String::new();
    for (_, finding) in document.findings().filter(|(_, finding)| finding.rule == rule) {
        text += &format!("  {}: {}\n", finding.severity.name(), document.checker().message(finding));
        for (nth, suggestion) in finding.suggestions.iter().enumerate() {
            let kind = if finding.safe && nth == 0 { "safe fix" } else { "suggestion" };
            text += &format!("    {kind}: {:?}\n", suggestion.shown);
        }
        if let Some(remedy) = &finding.remedy {
            text += &format!("    remedy: {remedy:?}\n");
        }
    }
    if text.is_empty() { text } else { format!("{input}\n{text}") }
}

#[test]
fn every_rule_has_a_snapshot_of_its_messages() {
    let (_desk, misnamed) = site(CSV, b"objectid\na", "metadata: s.csv");
    let desk = Desk::new();
    desk.write("s.csv", "objectid,filename\na,a.png\n");
    let alone = desk.open("s.csv");

    desk.copy(&project("assets/icon.png"), "proof/a.png");
    let mut proofread = Document::open(
        &desk.write("proof/s.csv", "objectid,filename,title\na,a.png,Nihgt Bus\n"),
        Default::default(),
        &desk.home(),
    )
    .unwrap();
    let printed = placard::rules::PrintedText::new(&crate::offers::page(&[(20, 20, "NIGHT BUS")]));
    proofread.note_printed([(objects::named_objects(&proofread).remove(0), Some(printed.into()))]);

    let mut snapshot = String::new();
    for &rule in Rule::ALL {
        let mut messages = match rule {
            Rule::SiteConfig => told(&misnamed, rule, "metadata: s.csv"),
            Rule::NoObjects => told(&alone, rule, "a sheet alone in its folder"),
            Rule::ObjectText => told(&proofread, rule, "Nihgt Bus, on a poster that says NIGHT BUS"),
            _ => String::new(),
        };
        for (_, keys, _, failing, _) in VALUES.iter().filter(|case| case.0 == rule.name()) {
            messages += &told(&with_value(keys, failing).1, rule, &format!("{failing:?}"));
        }
        for (_, profile, _, failing) in SHEETS.iter().filter(|case| case.0 == rule.name()) {
            messages += &told(&site(profile, failing, "metadata: s").1, rule, &failing.escape_ascii().to_string());
        }
        assert!(!messages.is_empty(), "{} has no failing case in VALUES or SHEETS, and so no snapshot", rule.name());
        snapshot += &format!("# {}: {}\n{messages}\n", rule.name(), rule.title());
    }
    assert_snapshot("tests/snapshots/rule-messages.txt", &snapshot);
}

#[test]
fn the_manual_is_written_from_the_rules() {
    let manual = std::fs::read_to_string(project("docs/rules.md")).unwrap();
    let (introduction, _) = manual.split_once("-->\n").expect("a comment marks where the tables begin");
    let mut entries = catalogue::entries().to_vec();
    entries.sort_by_key(|entry| entry.section);

    let mut page = format!("{introduction}-->\n");
    for section in entries.chunk_by(|a, b| a.section == b.section) {
        page += &format!("\n## {}\n\n| Rule | Default | Example |\n|---|---|---|\n", section[0].section.heading());
        for entry in section {
            page += &format!("| `{}` | {} | {} |\n", entry.rule.name(), entry.severity.name(), entry.example);
        }
    }
    assert_snapshot("docs/rules.md", &page);
}

#[test]
fn the_likeliest_value_is_suggested_first() {
    let desk = Desk::new();
    let fields = "[[field]]\nname = 'sent'\nterms = ['Yes', 'No']\n[[field]]\nname = 'topic'\nmax = 3\n[[field]]\nname = 'scan'\nfile = 'name'";
    desk.write("placard.toml", format!("version = 1\n{fields}"));
    desk.write("objects/pc007.txt", "");
    desk.write("s.csv", "sent,topic,scan\nN,Bridges,pc07.txt\nYes,bridges,\n");
    let report = desk.run(&["check", "s.csv", "--format", "json"]).json();
    let firsts = report["findings"].as_array().unwrap().iter().filter_map(|finding| finding["suggestions"][0].as_str());
    assert_eq!(firsts.collect::<Vec<_>>(), ["No", "pc007.txt", "Bridges"]);
}

/// Cells are scanned several bytes at a time, so each place in such a group is tried.
#[test]
fn damage_is_found_at_any_place_in_a_cell() {
    let library = std::sync::Arc::new(placard::vocab::Library::new(&Desk::new().home(), None));
    let field = placard::profile::Field::named("title");
    let rules = |cell: &str| -> Vec<&str> {
        placard::rules::check_alone(&field, cell, &library).iter().map(|finding| finding.rule.name()).collect()
    };
    let cases: [(&str, &[&str]); 7] = [
        ("  ", &["double-space"]),
        ("\u{1f}", &["invisible"]),
        ("\u{7f}", &["invisible"]),
        ("\u{200b}", &["invisible"]),
        (" ! ", &[]),
        ("~", &[]),
        ("à é", &[]),
    ];
    for (before, after) in (1..20).flat_map(|before| (1..10).map(move |after| (before, after))) {
        for (inside, expected) in cases {
            let cell = format!("{}{inside}{}", "a".repeat(before), "z".repeat(after));
            assert_eq!(rules(&cell), expected, "{cell:?}");
        }
    }
}
