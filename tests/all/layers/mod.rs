//! The order of the folders in `src/`: each uses only those before it.

mod circles;

use crate::support::project;
use regex::Regex;
use std::path::Path;

/// Lowest first. The two fronts are side by side, except that `cli` starts the window.
const FOLDERS: [&str; 20] = [
    "liquid",
    "base",
    "net",
    "sheet",
    "vocab",
    "profile",
    "collection",
    "media",
    "rules",
    "document",
    "edits",
    "view",
    "problems",
    "merge",
    "offers",
    "transform",
    "export",
    "editor",
    "ui",
    "cli",
];
/// The same, within the window.
const WINDOW_PARTS: [&str; 13] = [
    "style",
    "input",
    "pictures",
    "scene",
    "controls",
    "dialogs",
    "panels",
    "preview",
    "profile_editor",
    "views",
    "layout",
    "requests",
    "app",
];
const STARTS_WINDOW: [&str; 2] = ["ui", "run"];
const WINDOW_CRATES: [&str; 3] = ["egui", "eframe", "rfd"];

/// A file's names and punctuation, without its comments, its literals and its unit tests.
fn tokens(source: &str) -> Vec<&str> {
    static TOKEN: std::sync::LazyLock<Regex> = std::sync::LazyLock::new(|| {
        let comment = r"//[^\n]*|/\*.*?\*/";
        let raw_text = r###"b?r##".*?"##|b?r#".*?"#|b?r"[^"]*""###;
        let text = r#"b?"(?:\\.|[^"\\])*"|b?'(?:\\.[^']*|[^'\\])'"#;
        Regex::new(&format!(r"(?s){comment}|{raw_text}|{text}|(\w+|::|\S)")).unwrap()
    });
    let code = source.split("#[cfg(test)]").next().unwrap();
    TOKEN.captures_iter(code).filter_map(|found| Some(found.get(1)?.as_str())).collect()
}

/// Every path that the tokens at `at` spell out after `stem`, with `{a, b}` groups opened. Moves `at` past them.
fn read_paths<'a>(tokens: &[&'a str], at: &mut usize, stem: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut path = stem.to_vec();
    while tokens[*at] != "{" {
        path.push(tokens[*at]);
        *at += 1;
        if tokens.get(*at) != Some(&"::") {
            return vec![path];
        }
        *at += 1;
    }

    let mut paths = Vec::new();
    *at += 1;
    while tokens[*at] != "}" {
        match tokens[*at] {
            "," => *at += 1,
            "as" => *at += 2,
            _ => paths.extend(read_paths(tokens, at, &path)),
        }
    }
    *at += 1;
    paths
}

/// The paths into this crate that a module's tokens hold, each from the crate's root.
fn crate_paths<'a>(module: &[&'a str], tokens: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut paths = Vec::new();
    let mut at = 0;
    while at + 1 < tokens.len() {
        if !matches!(tokens[at], "crate" | "super" | "placard") || tokens[at + 1] != "::" {
            at += 1;
            continue;
        }
        for written in read_paths(tokens, &mut at, &[]) {
            let mut path = module.to_vec();
            for part in written {
                match part {
                    "crate" | "placard" => path.clear(),
                    "super" => _ = path.pop(),
                    "self" => {}
                    name => path.push(name),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// Whatever is not one of the parts belongs to the window as a whole, and comes last.
fn rank_in_window(path: &[&str]) -> usize {
    WINDOW_PARTS.iter().position(|part| Some(part) == path.get(1)).unwrap_or(WINDOW_PARTS.len())
}

fn module_of(file: &str) -> Vec<&str> {
    file.trim_end_matches(".rs").split('/').filter(|part| *part != "mod").collect()
}

/// What a file does that the order forbids. `file` is its path within `src/`.
fn faults(file: &str, source: &str) -> Vec<String> {
    let module = module_of(file);
    let rank = |name: &str| FOLDERS.iter().position(|folder| *folder == name);
    // A file outside the folders has no rank, and so lies beneath them all.
    let own = if file == "main.rs" { rank("cli") } else { rank(module[0]) };
    if own.is_none() && file.contains('/') {
        return vec![format!("{file} is in a folder that has no place in the order")];
    }

    let tokens = tokens(source);
    let mut faults = Vec::new();
    for path in crate_paths(&module, &tokens) {
        let used = path.first().copied().unwrap_or("*");
        let reaches_into_window = used == "ui" && module[0] != "ui" && path != STARTS_WINDOW;
        // A glob at the root would bring in every folder unseen.
        if rank(used) > own || reaches_into_window || used == "*" {
            faults.push(format!("{file} uses {used}"));
        } else if used == "ui" && module[0] == "ui" && rank_in_window(&path) > rank_in_window(&module) {
            faults.push(format!("{file} uses {}", path[1]));
        }
    }
    for name in WINDOW_CRATES {
        if module[0] != "ui" && tokens.contains(&name) {
            faults.push(format!("{file} uses {name}"));
        }
    }
    faults
}

/// The Rust files under a folder, each as its path from there.
fn sources(folder: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(sources(&entry.path()).iter().map(|file| format!("{name}/{file}")));
        } else if name.ends_with(".rs") {
            files.push(name);
        }
    }
    files
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let files = sources(&project("src"));
    assert!(files.iter().any(|file| file == "profile/import/mod.rs"), "the search missed nested folders");

    let mut found = Vec::new();
    for file in files {
        found.extend(faults(&file, &std::fs::read_to_string(project("src").join(&file)).unwrap()));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_forbidden_use_is_seen_however_it_is_written() {
    for (file, source, used) in [
        ("profile/a.rs", "let targets = crate::export::targets();", "export"),
        ("profile/a.rs", "use crate::{disk as d, sheet::{self, Row},\n rules::Finding,};", "rules"),
        ("profile/a.rs", "use super::super::rules;", "rules"),
        ("profile/mod.rs", "use super::{sheet, media};", "media"),
        ("profile/import/a.rs", "use super::{super::super::document, page};", "document"),
        ("profile/a.rs", "use crate::*;", "*"),
        ("sheet/a.rs", r##"f('"', "//\"", r#"""#, crate::vocab::A, '\'');"##, "vocab"),
        ("disk.rs", "use crate::sheet::Sheet;", "sheet"),
        ("base/disk.rs", "use crate::net::Download;", "net"),
        ("document/a.rs", "use crate::merge::Merge;", "merge"),
        ("editor/a.rs", "use crate::ui::App;", "ui"),
        ("ui/a.rs", "crate::cli::main()", "cli"),
        ("cli/a.rs", "use crate::ui::App;", "ui"),
        ("ui/views/a.rs", "use crate::ui::App;", "App"),
        ("ui/scene.rs", "use super::views::Grid;", "views"),
        ("editor/a.rs", "fn key(key: egui::Key) {}", "egui"),
        ("cli/a.rs", "use rfd as dialogs;", "rfd"),
    ] {
        assert_eq!(faults(file, source), [format!("{file} uses {used}")], "{source}");
    }
    assert_eq!(faults("extras/a.rs", ""), ["extras/a.rs is in a folder that has no place in the order"]);
}

#[test]
fn what_only_looks_forbidden_passes() {
    for (file, source) in [
        ("profile/import/a.rs", "use super::super::rules; pub(super) use crate::{text::rules, vocab};"),
        ("editor/mod.rs", "//! No egui, and no crate::ui.\nconst A: &str = \"crate::cli\";"),
        ("cli/mod.rs", "crate::ui::run(path)"),
        ("ui/a/b.rs", "pub(in crate::ui) fn f<'a>(ui: &'a egui::Ui) { crate::lock::<u8>(a) }"),
    ] {
        assert_eq!(faults(file, source), [""; 0], "{source}");
    }
}
