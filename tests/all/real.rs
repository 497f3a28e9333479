//! Real collections, sheets, profiles and schemas, with outside programs as the judges.

use crate::support::{Desk, Ran, cells, files_in, project, shared, sheet};
use placard::profile::{Profile, builtin, import::import};
use placard::vocab::{Library, Lookup};
use std::path::PathBuf;

const COLLECTIONS: [&str; 5] = ["hci-capstone", "oregon-forestry", "oral-history", "artist-books", "etd"];

fn collection(name: &str) -> String {
    shared(&format!("collections/{name}{}", if name == "etd" { "/entry-form.csv" } else { "" })).display().to_string()
}

#[test]
#[ignore = "needs ../shared and Python"]
fn findings_match_the_expected_ones_with_the_profile_chosen_automatically() {
    for name in COLLECTIONS {
        let desk = Desk::new();
        let ran = desk.run(&["check", &collection(name), "--format", "json"]);
        assert_eq!(ran.json()["profile"], name);
        let report = std::fs::File::open(desk.write("report.json", ran.out)).unwrap();
        Ran::of(
            desk.command("python3")
                .arg(shared("tools/compare-findings"))
                .arg(shared(&format!("collections/{name}/expected.csv")))
                .stdin(report),
        )
        .ok();
    }
}

#[test]
#[ignore = "needs ../shared"]
fn set_changes_one_cell_of_every_real_sheet() {
    for path in files_in(&shared("sheets"), ".csv") {
        let desk = Desk::new();
        let before = std::fs::read(desk.copy(&path, "s.csv")).unwrap();
        let read = sheet(&before);
        let row = read.records().nth(read.records().count() / 2).unwrap().0;
        desk.run(&[
            "set",
            "s.csv",
            "--profile",
            "structure",
            "--row",
            &(row + 1).to_string(),
            "--field",
            &read.column_names()[2],
            "@@@",
        ])
        .ok();
        let (after, mut expected) = (desk.bytes("s.csv"), cells(&read));
        let at = after.windows(3).position(|mark| mark == b"@@@").unwrap();
        let (head, tail) = (&after[..at], &after[at + 3..]);
        assert!(before.starts_with(head) && before.ends_with(tail), "{}", path.display());
        let old = std::mem::replace(&mut expected[row][2], "@@@".into());
        assert_eq!(
            String::from_utf8_lossy(&before[at..before.len() - tail.len()]).replace("\"\"", "\""),
            old,
            "{}",
            path.display()
        );
        assert!(cells(&sheet(&after)) == expected, "{}", path.display());
    }
}

#[test]
#[ignore = "needs ../shared and Ruby"]
fn awkward_sheets_give_their_records_and_after_fix_ruby_agrees() {
    let script = "puts JSON.generate(CSV.read('s.csv', headers: true, encoding: 'utf-8').map(&:to_h).reject { |row| row.values.all?(&:nil?) }.map { |row| row.transform_values(&:to_s) })";
    for path in files_in(&shared("awkward"), ".csv") {
        let (desk, expected) = (
            Desk::new(),
            serde_json::from_slice::<serde_json::Value>(&std::fs::read(path.with_extension("json")).unwrap()).unwrap(),
        );
        desk.copy(&path, "s.csv");
        assert_eq!(desk.run(&["export", "s.csv", "--to", "json"]).ok().json(), expected);
        desk.run(&["fix", "s.csv"]).ok();
        if !path.ends_with("title-above-header.csv") {
            assert_eq!(
                Ran::of(desk.command("ruby").args(["-rcsv", "-rjson", "-e", script])).ok().json(),
                desk.run(&["export", "s.csv", "--to", "json"]).json()
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared and xmllint"]
fn xml_exports_are_valid_and_the_same_each_time() {
    let hostile = Desk::new();
    let odd = "\"<a href=\"\"https://x.org/a b%z#c#d[\"\">]]></a> \u{1}\u{ffff}&\"";
    let headers: Vec<String> = ["oregon-forestry", "etd"]
        .into_iter()
        .flat_map(|name| builtin::get(name).unwrap().fields)
        .map(|field| field.name)
        .collect();
    let sheet = hostile.write(
        "s.csv",
        format!(
            "{}\n{}\n{}\n",
            headers.join(","),
            vec![odd; headers.len()].join(","),
            vec!["https://x.org/%z#[a]#b"; headers.len()].join(",")
        ),
    );
    let sources = COLLECTIONS
        .map(|name| (collection(name), name))
        .into_iter()
        .chain(["oregon-forestry", "etd"].map(|name| (sheet.display().to_string(), name)));
    for (source, profile) in sources {
        let formats = [
            ("oai-dc", "oai_dc/oai_dc.xsd"),
            ("qdc", "qdc/qualifieddc.xsd"),
            ("mods", "mods/mods-3-8.xsd"),
            ("etdms", "etdms/etdms-1.0.xsd"),
        ];
        for (format, schema) in
            formats.into_iter().filter(|(format, _)| *format != "etdms" || source == collection("etd"))
        {
            let desk = Desk::new();
            let written = |out: &str| -> Vec<PathBuf> {
                desk.run(&["export", &source, "--profile", profile, "--to", format, "--out", out]).ok();
                if format == "mods" { vec![desk.path(out)] } else { files_in(&desk.path(out), ".xml") }
            };
            let (first, second) = (written("a"), written("b"));
            assert!(
                first
                    .iter()
                    .map(|file| std::fs::read(file).unwrap())
                    .eq(second.iter().map(|file| std::fs::read(file).unwrap()))
            );
            let mut xmllint = desk.command("xmllint");
            Ran::of(
                xmllint
                    .env("XML_CATALOG_FILES", shared("schemas/catalog.xml"))
                    .args(["--nonet", "--noout", "--schema"])
                    .arg(shared(&format!("schemas/{schema}")))
                    .args(first),
            )
            .ok();
        }
    }
}

#[test]
#[ignore = "needs ../shared and Python's PyLD"]
fn an_independent_parser_reads_the_dpla_output_offline() {
    let script = "import json; from pyld import jsonld; print(jsonld.to_rdf(json.load(open('d.json')), {'format': 'application/n-quads', 'documentLoader': None}))";
    let desk = Desk::new();
    desk.run(&["export", &collection("hci-capstone"), "--to", "dpla", "--out", "d.json"]).ok();
    let statements = Ran::of(desk.command("python3").args(["-c", script])).ok().out;
    let rights = "http://rightsstatements.org/vocab/InC/1.0/";
    assert_eq!(statements.matches(&format!("<http://www.europeana.eu/schemas/edm/rights> <{rights}>")).count(), 24);
    assert!(std::fs::read_to_string(shared("schemas/dpla/accepted-rights-uris.txt")).unwrap().contains(rights));
    desk.run(&["export", &collection("etd"), "--to", "dpla", "--out", "d.json"]);
    assert!(
        Ran::of(desk.command("python3").args(["-c", script]))
            .ok()
            .out
            .contains("<http://purl.org/dc/terms/publisher> \"Example University\"")
    );
}

#[test]
#[ignore = "needs ../shared"]
fn written_profiles_import_with_the_right_obligations_and_counts() {
    let answers = std::fs::read_to_string(project("tests/answers/profile-pages.txt")).unwrap();
    let (mut right, mut all) = (0, 0);
    for (page, lines) in answers.split("\n[").skip(1).filter_map(|section| section.split_once("]\n")) {
        let profile = Profile::parse(&import(&shared(page)).unwrap().text(), page).unwrap();
        assert!(profile.fields.iter().all(|field| !field.name.contains("Profile")), "{page}: its title became a field");
        for answer in lines.trim().split([';', '\n']).map(|answer| answer.split_whitespace().collect::<Vec<_>>()) {
            let field = profile.field_for(answer[0]).map(|index| &profile.fields[index]);
            right +=
                usize::from(field.is_some_and(|field| {
                    field.obligation.word() == answer[1] && field.max.0 == answer[2].parse().ok()
                }));
            all += 1;
        }
    }
    println!("{right} of {all} fields are right");
    assert!(all > 150 && right * 10 >= all * 9);
}

#[test]
#[ignore = "needs ../shared and Python's dctap"]
fn real_dctap_imports_and_dcmis_reader_takes_ours() {
    for path in files_in(&shared("dctap"), ".csv") {
        match import(&path) {
            Ok(draft) => assert!(!Profile::parse(&draft.text(), "").unwrap().fields.is_empty()),
            Err(failure) => assert!(path.ends_with("noPropertyID.csv") && failure.0.contains("no propertyID")),
        }
    }
    for name in builtin::names() {
        let desk = Desk::new();
        desk.run(&["profile", "export", name, "--to", "dctap", "--out", "t.csv"]).ok();
        let read = Ran::of(desk.command("dctap").args(["read", "--json", "t.csv"])).ok().json();
        assert_eq!(
            read["shapes"][0]["statement_templates"].as_array().unwrap().len(),
            builtin::get(name).unwrap().fields.len()
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn publishers_downloads_import_past_their_traps() {
    let variant = |heading: &str| Lookup::Variant(vec![heading.into()]);
    let cases = [
        ("lcsh/subjects-7.skosrdf.jsonld", "Object-oriented programming languages", Lookup::Unknown),
        ("lcsh/subjects-7.skosrdf.jsonld", "Computer games industry", Lookup::Retired),
        ("lcsh/subjects-older.both.ndjson", "Amplifiers (Electronics)", Lookup::Unknown),
        ("lcsh/sh85009792.madsrdf.rdf", "Library authority files", variant("Authority files (Information retrieval)")),
        ("lcsh/sh87003768-deprecated.madsrdf.rdf", "Ganesa (Hindu deity)", Lookup::Retired),
        ("lcnaf/names-200.madsrdf.nt", "Wessels, Elsie Maria", variant("Wessels, Elria")),
        ("getty/aat-300026816.nt", "cartes postales", variant("postcards")),
        ("getty/aat-300444999.ttl", "Post-Colonialism", variant("Post-Colonial")),
        ("getty/tgn-1028772.derived.nt", "Cawood (inhabited place)", Lookup::Known),
        ("fast/FASTTopical-sample.nt", "Regency architecture", variant("Architecture, Regency")),
        ("unesco/unesco-roh.rdf", "sociology of mass-media", Lookup::Known),
    ];
    for (file, label, expected) in cases {
        let (desk, name) = (Desk::new(), if file.contains("tgn") { "tgn" } else { "mine" });
        desk.run(&["vocab", "import", shared(&format!("authorities/{file}")).to_str().unwrap(), "--name", name]).ok();
        assert_eq!(Library::new(&desk.home(), None).get(name).look_up(label), expected, "{file}");
    }
}

#[test]
#[ignore = "needs ../shared and Tesseract"]
fn the_advisers_are_read_from_the_foot_of_real_posters() {
    for name in ["waleed_zuberi.pdf", "aniket_dwivedi.pdf", "shreya_bedi.jpg"] {
        let poster = shared(&format!("collections/hci-capstone/objects/capstone_poster_2024_{name}"));
        let text = Desk::new().run(&["text", poster.to_str().unwrap(), "--region", "0,0.93,1,0.07"]).ok().out;
        assert!(text.contains("Colin Gray, Kayce Reed-Buechlein, Michael Stallings"), "{text}");
    }
}

#[test]
#[ignore = "needs ../shared and tesseract"]
fn a_box_that_clips_a_word_lifts_it_whole() {
    let poster = shared("collections/hci-capstone/objects/capstone_poster_2024_aniket_dwivedi.pdf");
    let text = Desk::new().run(&["text", poster.to_str().unwrap(), "--region", "0.23,0.12,0.245,0.17"]).ok().out;
    assert!(text.contains("identifies issues early"), "{text}");
}

#[test]
#[ignore = "needs ../shared"]
fn derivatives_match_the_collections_own_in_size_and_look() {
    let (desk, original) = (Desk::new(), shared("collections/hci-capstone"));
    desk.copy(&original, "c");
    assert!(desk.run(&["derive", "c", "--force"]).ok().out.contains("Made 48 images"));
    let stand_ins = std::fs::read_to_string(original.join("stand-ins.txt")).unwrap();
    let theirs =
        ["small", "thumbs"].into_iter().flat_map(|folder| files_in(&original.join("objects").join(folder), ".jpg"));
    let real: Vec<_> = theirs
        .filter(|path| !stand_ins.contains(path.file_name().unwrap().to_str().unwrap().rsplit_once('_').unwrap().0))
        .collect();
    assert_eq!(real.len(), 40);
    for path in real {
        let [theirs, ours] = [&path, &desk.path("c").join(path.strip_prefix(&original).unwrap())]
            .map(|path| image::open(path).unwrap().into_rgb8());
        assert!(
            theirs.width().abs_diff(ours.width()) <= 1 && theirs.height().abs_diff(ours.height()) <= 1,
            "{}",
            path.display()
        );
        let [theirs, ours] = [theirs, ours].map(|picture| image::imageops::thumbnail(&picture, 40, 60));
        let difference =
            theirs.iter().zip(ours.iter()).map(|(a, b)| usize::from(a.abs_diff(*b))).sum::<usize>() / theirs.len();
        assert!(difference < 8, "{} differs by {difference} levels", path.display());
    }
}

#[test]
#[cfg(feature = "gui")]
#[ignore = "needs ffmpeg"]
fn each_kind_of_sound_and_a_video_is_surveyed() {
    use placard::media::{Decoder, Framing};
    for name in ["a.mp3", "a.flac", "a.m4a", "a.ogg", "a.mp4", "a.webm"] {
        let (desk, is_video) = (Desk::new(), name.ends_with('4') || name.ends_with("webm"));
        Ran::of(desk.command("ffmpeg").args([
            "-f",
            "lavfi",
            "-i",
            if is_video { "testsrc=d=2:s=64x48" } else { "sine=d=2" },
            name,
        ]))
        .ok();
        let (frame, details) =
            Decoder::at(crate::support::PROGRAM).look(&desk.path(name), Framing::page(0, 64), &|| false).unwrap();
        assert!(
            (details.seconds.unwrap() - 2.0).abs() < 0.2
                && frame.is_some() == is_video
                && details.waveform.is_empty() == is_video,
            "{name}"
        );
    }
}
