//! Within the folders at the heart of Placard, no part uses another that uses it, however far round.

use super::{crate_paths, module_of, read_paths, sources, tokens};
use crate::support::project;
use std::collections::{BTreeMap, BTreeSet};

const WITHOUT_CIRCLES: [&str; 4] = ["base", "document", "editor", "view"];

/// Each file's text, by its path within `src/`.
type Tree = BTreeMap<String, String>;
/// For each part, such as `editor/storage` or `editor/storage/save`, the parts beside it that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

fn placard() -> Tree {
    let files = sources(&project("src")).into_iter().filter(|file| WITHOUT_CIRCLES.contains(&module_of(file)[0]));
    files.map(|file| (file.clone(), std::fs::read_to_string(project("src").join(file)).unwrap())).collect()
}

/// The path that a folder's `mod.rs` takes a name from, relative to the folder.
fn imported<'a>(tokens: &[&'a str], name: &str) -> Option<Vec<&'a str>> {
    let starts = (1..tokens.len()).filter(|at| tokens[at - 1] == "use");
    starts.flat_map(|mut at| read_paths(tokens, &mut at, &[])).find(|path| path.last() == Some(&name))
}

/// The file that a path leads to, through any re-exports.
fn file_of(tree: &Tree, path: &[&str]) -> Option<String> {
    let depth = (1..=path.len()).rfind(|depth| tree.contains_key(&format!("{}/mod.rs", path[..*depth].join("/"))))?;
    let (folder, Some(name)) = (path[..depth].join("/"), path.get(depth)) else {
        // The folder as a whole.
        return Some(format!("{}/mod.rs", path.join("/")));
    };
    if tree.contains_key(&format!("{folder}/{name}.rs")) {
        return Some(format!("{folder}/{name}.rs"));
    }
    match imported(&tokens(&tree[&format!("{folder}/mod.rs")]), name) {
        Some(source) if !matches!(source[0], "crate" | "super") => file_of(tree, &[&path[..depth], &source].concat()),
        _ => Some(format!("{folder}/mod.rs")),
    }
}

fn uses(tree: &Tree) -> Uses {
    let mut uses = Uses::new();
    let mut note = |user: &str, used: &str| {
        let [user, used] = [user, used].map(|file| file.trim_end_matches(".rs").split('/').collect::<Vec<_>>());
        if let Some(fork) = (0..user.len().min(used.len())).find(|at| user[*at] != used[*at]) {
            uses.entry(user[..=fork].join("/")).or_default().insert(used[..=fork].join("/"));
        }
    };
    for (file, source) in tree {
        for path in crate_paths(&module_of(file), &tokens(source)) {
            // To name a folder that one is in is not to use its `mod.rs`.
            if !module_of(file).starts_with(&path) {
                file_of(tree, &path).inspect(|used| note(file, used));
            }
        }
        // A `mod.rs` counts as using all that is in its folder.
        if let Some(folder) = file.strip_suffix("mod.rs") {
            tree.keys().filter(|other| other.starts_with(folder)).for_each(|other| note(file, other));
        }
    }
    uses
}

/// The parts that are on a circle.
fn circles(tree: &Tree) -> Vec<String> {
    let uses = uses(tree);
    let comes_back = |start: &&String| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![*start]);
        while let Some(part) = next.pop() {
            next.extend(uses.get(part).into_iter().flatten().filter(|used| seen.insert(*used)));
        }
        seen.contains(*start)
    };
    uses.keys().filter(comes_back).cloned().collect()
}

/// The files that hold these tokens in a row.
fn files_with<'a>(tree: &'a Tree, code: &str) -> Vec<&'a str> {
    let wanted = tokens(code);
    let has_it = |source: &str| tokens(source).windows(wanted.len()).any(|run| run == wanted);
    tree.iter().filter(|(_, source)| has_it(source)).map(|(file, _)| file.as_str()).collect()
}

#[test]
fn there_is_no_circle() {
    let tree = placard();
    assert!(uses(&tree)["editor/features"].contains("editor/state"), "re-exports were not followed");
    assert_eq!(circles(&tree), [""; 0], "{:#?}", uses(&tree));
}

/// A method is called with no import, so one that is added from another file could hide a circle.
#[test]
fn a_type_has_its_methods_in_its_own_file() {
    for (file, source) in placard() {
        let tokens = tokens(&source);
        let is_here = |name| tokens.windows(2).any(|pair| matches!(pair[0], "struct" | "enum") && pair[1] == name);
        for run in tokens.windows(3).filter(|run| run[0] == "impl" && run[2] == "{") {
            assert!(is_here(run[1]), "{file} adds methods to {}", run[1]);
        }
    }
}

#[test]
fn a_draft_is_committed_in_one_place_and_an_edit_is_applied_in_one() {
    let tree = placard();
    assert_eq!(files_with(&tree, "draft.commit("), ["editor/mod.rs"]);
    assert_eq!(files_with(&tree, ".draft = None"), ["editor/features/sheet/typing.rs"]);
    assert_eq!(files_with(&tree, ".store.apply("), ["editor/apply.rs"]);
}

#[test]
fn a_circle_is_seen_however_it_is_made() {
    let circles_in = |files: &[(&str, &str)]| {
        circles(&files.iter().map(|(file, source)| (format!("a/{file}"), (*source).to_owned())).collect())
    };
    let root = ("mod.rs", "pub use c::{Sea, Ship}; pub struct Own;");
    assert_eq!(circles_in(&[root, ("b.rs", "use super::Sea;"), ("c.rs", "")]), [""; 0]);
    assert_eq!(circles_in(&[root, ("b.rs", "use super::Ship;"), ("c.rs", "crate::a::b::f()")]), ["a/b", "a/c"]);
    assert_eq!(circles_in(&[root, ("b.rs", "use super::Own;")]), ["a/b", "a/mod"]);

    let through_a_folder =
        [root, ("b/mod.rs", ""), ("b/x.rs", "use crate::a::Sea;"), ("b/y.rs", ""), ("c.rs", "super::b::y")];
    assert_eq!(circles_in(&through_a_folder), ["a/b", "a/c"]);
}
