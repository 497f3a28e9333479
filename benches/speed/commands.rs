//! The commands, as whole processes.

use crate::sheets::{REAL, REAL_SCHEMA, SITE};
use crate::{Bench, PROGRAM, milliseconds, report};
use placard::base::home::Home;
use placard::sheet::{Change, Sheet};
use placard::vocab::Library;
use std::io::Write;
use std::process::Stdio;

/// Seconds and peak megabytes of the middle one of `runs`, by GNU time.
fn measure(bench: &Bench, what: &str, runs: usize, command: &[&str]) -> (f64, f64) {
    let run = |_| {
        let mut timed = bench.command("/usr/bin/time");
        timed
            .args(["--quiet", "--format=%M", "--output=peak"])
            .args(command)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        // Status 1 is a checker's word for "found errors".
        let time = milliseconds(|| assert!(matches!(timed.status().unwrap().code(), Some(0 | 1)), "{what} failed"));
        let kilobytes: f64 = std::fs::read_to_string(bench.path("peak")).unwrap().trim().parse().unwrap();
        (time / 1000.0, kilobytes * 1024.0 / 1e6)
    };
    let mut all: Vec<_> = (0..runs).map(run).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, megabytes) = all[runs / 2];
    println!("{what}: {seconds:.3} s, {megabytes:.0} MB");
    (seconds, megabytes)
}

pub fn check(bench: &Bench) {
    let check = |sheet| {
        measure(
            bench,
            &format!("check {sheet}"),
            5,
            &[PROGRAM, "check", "--no-files", "--profile", "hci-capstone", sheet],
        )
    };
    let (small, large) = (check("10000/large.csv"), check("100000/large.csv"));
    let frictionless = |sheet, schema| {
        let command = ["frictionless", "validate", sheet, "--schema", schema, "--limit-errors", "1000000", "--json"];
        measure(bench, "Frictionless", 1, &command)
    };
    let baseline = frictionless("100000/large.csv", "100000/large.schema.json");
    let file = bench.path("100000/large.csv").metadata().unwrap().len() as f64 / 1e6;
    println!("  {:.1} times as fast; memory {:.1} times the file", baseline.0 / large.0, large.1 / file);
    println!(
        "  ten times the rows: {:.1} times the time, {:.1} times the memory",
        large.0 / small.0,
        large.1 / small.1
    );

    let real = measure(bench, "check the real sheet", 5, &[PROGRAM, "check", "--no-files", REAL]);
    println!("  {:.1} times as fast", frictionless(REAL, REAL_SCHEMA).0 / real.0);
}

/// Each side has changed one record in a hundred, and one has reversed their order.
pub fn diff_and_merge(bench: &Bench) {
    const BASE: &str = "100000/large.csv";
    let base = Sheet::parse(std::fs::read(bench.path(BASE)).unwrap(), &Default::default()).unwrap();
    for (name, field) in [("ours.csv", "description"), ("theirs.csv", "date")] {
        let (mut side, column) = (base.clone(), base.header().cells().position(|header| header == field).unwrap());
        side.change(&Change::Set(
            base.body().step_by(100).map(|row| (row, column, format!("Changed {row}"))).collect(),
        ));
        if field == "date" {
            side.change(&Change::OrderRows(base.body().rev().collect()));
        }
        std::fs::write(bench.path(name), side.to_bytes().unwrap()).unwrap();
    }
    drop(base);

    let check = measure(bench, "check", 3, &[PROGRAM, "check", "--no-files", BASE]).0;
    let diff = measure(bench, "diff", 3, &[PROGRAM, "diff", BASE, "theirs.csv"]).0;
    let merge =
        measure(bench, "merge", 3, &[PROGRAM, "merge", BASE, "ours.csv", "theirs.csv", "--out", "merged.csv"]).0;
    println!("  {:.1} and {:.1} times as long as check", diff / check, merge / check);
}

pub fn export(bench: &Bench) {
    let check = measure(bench, "check", 3, &[PROGRAM, "check", "--no-files", SITE]).0;
    let export = |format: &str, runs, destination: &[&str]| {
        let command = [&[PROGRAM, "export", SITE, "--to", format], destination].concat();
        println!("  {:.1} times as long", measure(bench, &format!("export {format}"), runs, &command).0 / check);
    };
    for format in ["csv", "json", "mods", "dpla", "dspace", "xlsx"] {
        export(format, 3, &[]);
    }
    for format in ["oai-dc", "qdc", "etdms"] {
        export(format, 1, &["--out", format]);
    }
    measure(bench, "copying one of those folders", 1, &["cp", "-r", "oai-dc", "copy"]);
}

pub fn derive(bench: &Bench) {
    std::fs::create_dir_all(bench.path("real/objects")).unwrap();
    std::fs::copy(bench.path("posters/_data/hcidepot.csv"), bench.path("real/sheet.csv")).unwrap();
    for poster in bench.posters() {
        std::fs::copy(&poster, bench.path("real/objects").join(poster.file_name().unwrap())).unwrap();
    }
    let ours = measure(bench, "derive", 3, &[PROGRAM, "derive", "--force", "real/sheet.csv"]);
    let both = r#"vipsthumbnail "$0" -s 800x800 -o "$PWD/%s_sm.jpg" && vipsthumbnail "$0" -s 450x -o "$PWD/%s_th.jpg""#;
    let script = format!("ls real/objects/*.* | xargs -P 2 -n 1 sh -c '{both}'");
    println!("  {:.1} times as fast", measure(bench, "vipsthumbnail", 3, &["sh", "-c", &script]).0 / ours.0);
}

/// 20,000 by 15,000 pixels, as scanners and archives write them.
pub fn master(bench: &Bench) {
    let poster = bench.posters().into_iter().find(|poster| poster.extension().is_some_and(|ending| ending == "jpg"));
    let preview =
        r#"{"Look":{"page":0,"region":{"x":0,"y":0,"width":1,"height":1},"fit":[2048,2048],"enlarge":false}}"#;
    let file = "master.tif";
    for (what, options) in
        [("uncompressed", ""), ("LZW", "[compression=lzw]"), ("a tiled pyramid", "[tile,pyramid,compression=jpeg]")]
    {
        let mut enlarge = bench.command("vipsthumbnail");
        let target = format!("{}{options}", bench.path(file).display());
        crate::succeed(enlarge.arg(poster.as_ref().unwrap()).args(["-s", "20000x15000!", "-o", &target]));
        measure(
            bench,
            &format!("preview of a 300-megapixel TIFF, {what}"),
            1,
            &[PROGRAM, "internal-decode", preview, file],
        );
    }
}

pub fn reading(bench: &Bench) {
    // Whatever the window has read must be read again.
    let _ = std::fs::remove_dir_all(bench.path("home/cache"));
    let (mut times, mut peak) = (Vec::new(), 0.0_f64);
    for poster in bench.posters() {
        let (seconds, megabytes) = measure(bench, "  a poster", 1, &[PROGRAM, "text", poster.to_str().unwrap()]);
        times.push(seconds * 1000.0);
        peak = peak.max(megabytes);
    }
    report(&format!("reading a poster, in at most {peak:.0} MB"), times);

    let foot = |poster: &std::path::PathBuf| {
        milliseconds(|| {
            crate::succeed(bench.command(PROGRAM).arg("text").arg(poster).args(["--region", "0,0.9,1,0.1"]))
        })
    };
    report("a box on a poster already read", bench.posters().iter().map(foot));
}

pub fn vocabulary(bench: &Bench) {
    let library = Library::new(&Home::at(&bench.path("home")), None);
    let phrases =
        ["forests and forestry", "persimon", "human-computer interaction", "Éducation", "wrold war", "qqqqqqqq"];
    let typed = phrases.iter().flat_map(|phrase| (1..=phrase.len()).filter_map(|end| phrase.get(..end)));
    report("completion over LCSH", typed.map(|typed| milliseconds(|| library.get("lcsh").complete(typed, 12))));

    let mut file = std::io::BufWriter::new(std::fs::File::create(bench.path("names.nt")).unwrap());
    for number in 0..2_500_000_u64 {
        let letters = number.wrapping_mul(0x9E37_79B9_7F4A_7C15).to_le_bytes().map(|byte| char::from(b'a' + byte % 26));
        let (name, year) = (String::from_iter(letters), 1800 + number % 200);
        let about = format!("<http://example.org/n{number}> <http://www.w3.org/2004/02/skos/core#");
        writeln!(file, "{about}prefLabel> \"M{name}, Ada, {year}-\"@en .\n{about}altLabel> \"Ada M{name}\"@en .")
            .unwrap();
    }
    file.flush().unwrap();
    measure(bench, "import of five million labels", 1, &[PROGRAM, "vocab", "import", "names.nt", "--name", "names"]);
    assert!(bench.path("home/vocabularies").exists());
}
