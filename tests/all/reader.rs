//! Getting the text reader, and reading real posters with it. Every download is from a server of the test's own.

use crate::support::{Desk, files_in, shared};
use placard::base::progress::Progress;
use placard::media::reader::{Models, Source};
use placard::net::{Download, hex};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;

/// The folder `models` of the Python package `rapidocr`, which `.ci/run` installs.
fn models() -> PathBuf {
    std::env::var_os("READER_MODELS").expect("this test needs READER_MODELS to name the models' folder").into()
}

pub fn with_reader() -> Desk {
    let desk = Desk::new();
    desk.run(&["reader", "install", models().to_str().unwrap()]).ok();
    desk
}

/// Answers each request with `reply`, and then hangs up unless it is to stall.
fn serve(reply: Vec<u8>, stalls: bool) -> String {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/file", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut open = Vec::new();
        for mut stream in listener.incoming().map(Result::unwrap) {
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            // A client that has seen enough hangs up first.
            let _ = stream.write_all(&reply);
            open.extend(stalls.then_some(stream));
        }
    });
    address
}

fn reply(length: usize, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n").as_bytes(), body].concat()
}

fn published(body: &[u8]) -> Download {
    Download {
        address: serve(reply(body.len(), body), false),
        bytes: body.len() as u64,
        sha256: hex(&Sha256::digest(body)),
    }
}

fn all_three(file: &Download) -> Source {
    Source { detection: file.clone(), recognition: file.clone(), characters: file.clone() }
}

#[test]
fn a_download_that_goes_wrong_names_its_cause_and_leaves_nothing() {
    let (desk, good) = (Desk::new(), published(b"no model"));
    let sending = |reply: Vec<u8>| Download { address: serve(reply, false), ..good.clone() };
    for (file, cause) in [
        (sending(reply(8, b"tampered")), "checksum"),
        (sending(reply(20, b"no model, and more..")), "checksum"),
        (sending(reply(8, b"no m")), "broke"),
        (sending(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n".to_vec()), "404"),
        (good.clone(), "not one of its models"),
    ] {
        let failure = Models::get(&all_three(&file), &desk.home(), &Progress::default()).unwrap_err();
        assert!(failure.0.contains(cause), "{failure}");
        assert_eq!(std::fs::read_dir(desk.path("home/reader")).unwrap().count(), 0);
    }
}

#[test]
fn a_stalled_download_can_be_cancelled() {
    let (desk, progress) = (Desk::new(), Progress::default());
    let stalled = Download { address: serve(reply(8, b"no m"), true), ..published(b"no model") };
    std::thread::scope(|scope| {
        let getting = scope.spawn(|| Models::get(&all_three(&stalled), &desk.home(), &progress));
        crate::support::until("some progress", || progress.fraction() > 0.0);
        progress.cancel();
        assert!(getting.join().unwrap().is_err() && Models::installed(&desk.home()).is_none());
    });
}

#[test]
fn a_folder_without_the_models_is_refused() {
    let desk = Desk::new();
    desk.write("models/det.onnx", "x");
    desk.run(&["reader", "install", "models"]).refused("both");
    desk.write("models/rec.onnx", "x");
    desk.run(&["reader", "install", "models"]).refused("not one of its models");
    assert!(desk.run(&["reader", "remove"]).ok().err.contains("was not installed"));
}

#[test]
#[ignore = "needs ../shared and the reader's models"]
fn the_publishers_layout_is_downloaded_and_reads_a_sideways_box() {
    let read = |name: &str| std::fs::read(models().join(format!("PP-OCRv6_{name}_small.onnx"))).unwrap();
    // The publisher lists the characters in a file of their own, so the model's own list is moved to one.
    let mut recognition = read("rec");
    let key = memchr::memmem::rfind(&recognition, b"character\x12").unwrap();
    recognition[key] = b'_';
    let (size, list) = recognition[key + 10..].split_at(3);
    let size = size.iter().rev().fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
    let items = std::str::from_utf8(&list[..size]).unwrap().lines().map(|item| format!("  - {}\n", Value::from(item)));
    let characters = format!("PostProcess:\n  character_dict:\n{}", items.collect::<String>());

    let (desk, progress) = (Desk::new(), Progress::default());
    let [detection, recognition, characters] = [&read("det"), &recognition, characters.as_bytes()].map(published);
    Models::get(&Source { detection, recognition, characters }, &desk.home(), &progress).unwrap();
    assert_eq!(progress.fraction(), 1.0);

    let poster = shared("covers/objects/scan_01.jpg");
    assert_eq!(desk.run(&["text", poster.to_str().unwrap(), "--region", "0,0.05,0.095,0.6"]).ok().out, "Isle Royale\n");
    assert!(desk.run(&["reader", "remove"]).ok().err.contains("removed") && Models::installed(&desk.home()).is_none());
}

/// Each record's file and title, and the titles that are offered once that is blanked.
fn titles(desk: &Desk, sheet: &str) -> Vec<(String, String, Vec<String>)> {
    let records = desk.run(&["export", sheet, "--to", "json"]).ok().json();
    let records = records.as_array().unwrap();
    for row in 0..records.len() {
        desk.run(&["set", sheet, "--row", &(row + 2).to_string(), "--field", "title", ""]).ok();
    }
    let offers = desk.run(&["suggest", sheet, "--format", "json"]).ok().json();
    let of_record = |(nth, record): (usize, &Value)| {
        let offer =
            offers.as_array().unwrap().iter().find(|offer| offer["row"] == nth + 2 && offer["field"] == "title");
        let values = offer.map(|offer| serde_json::from_value(offer["values"].clone()).unwrap()).unwrap_or_default();
        (record["filename"].as_str().unwrap().to_owned(), record["title"].as_str().unwrap().to_owned(), values)
    };
    records.iter().enumerate().map(of_record).collect()
}

#[test]
#[ignore = "needs ../shared and the reader's models"]
fn photographed_covers_give_their_titles() {
    let desk = with_reader();
    desk.copy(&shared("covers"), "c");
    let all = titles(&desk, "c/titles.csv");
    assert_eq!(all.len(), 6);
    for (nth, (file, title, offers)) in all.into_iter().enumerate() {
        let text = desk.run(&["text", &format!("c/objects/{file}")]).ok().out;
        assert!(text.to_lowercase().contains(&title.to_lowercase()), "{title}: {text}");
        assert!(nth > 1 || offers[0] == title, "{title}: {offers:?}");
    }
}

#[test]
#[ignore = "needs ../shared and the reader's models"]
fn real_posters_are_proofread_and_give_their_titles() {
    let desk = with_reader();
    desk.copy(&shared("collections/hci-capstone"), "c");
    let report = desk.run(&["check", "c", "--read-objects", "--format", "json"]).json();
    let found = report["findings"].as_array().unwrap().iter().filter(|finding| finding["rule"] == "object-text");
    let found: Vec<String> = found.map(|finding| finding["message"].to_string()).collect();
    let number = |words: &str| found.iter().filter(|message| message.contains(words)).count();
    let (adviser, title) = (number("“Stallings”"), number("“Scent”"));
    assert!(adviser >= 14 && title == 1 && found.len() - adviser - title <= 8, "{found:#?}");

    let stand_ins = std::fs::read_to_string(desk.path("c/stand-ins.txt")).unwrap();
    let mut real = titles(&desk, "c");
    real.retain(|(file, ..)| !stand_ins.contains(file));
    let total = real.len();
    real.retain(|(_, title, offers)| !offers.iter().any(|offer| offer.eq_ignore_ascii_case(title)));
    assert!(total == 20 && real.len() <= 4, "missed: {real:#?}");
}

#[test]
#[ignore = "needs the reader's models and ImageMagick"]
fn text_is_read_at_any_turn_and_light_on_dark() {
    let desk = with_reader();
    let font = crate::support::project("assets/fonts/Inter-Regular.ttf");
    for turn in ["90", "180", "270", "8"] {
        let mut draw = desk.command("convert");
        draw.args(["-size", "700x300", "xc:navy", "-fill", "white", "-font"]).arg(&font);
        draw.args(["-pointsize", "60", "-annotate", "+60+170", "Canción del Puerto", "-background", "navy"]);
        crate::support::Ran::of(draw.args(["-rotate", turn, &format!("{turn}.png")])).ok();
    }
    for file in files_in(&desk.path(""), ".png") {
        let text = desk.run(&["text", file.to_str().unwrap()]).ok().out;
        assert!(text == "Canción del Puerto\n", "{}: {text}", file.display());
    }
}
