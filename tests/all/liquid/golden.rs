//! The Golden Liquid suite, which describes a newer Liquid than Jekyll's.

use super::Site;
use super::json::Variables;
use crate::support::shared;
use serde::Deserialize;

/// The suite's tags for what came after Liquid 4, which is the one that GitHub Pages runs.
const NEWER: [&str; 16] = [
    "echo tag",
    "liquid tag",
    "render tag",
    "doc tag",
    "# tag",
    "reject filter",
    "has filter",
    "find filter",
    "find_index filter",
    "sum filter",
    "replace_last filter",
    "remove_last filter",
    "base64_encode filter",
    "base64_decode filter",
    "base64_url_safe_encode filter",
    "base64_url_safe_decode filter",
];

#[derive(Deserialize)]
struct Suite {
    tests: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Case {
    name: String,
    template: String,
    data: Variables,
    tags: Vec<String>,
    invalid: bool,
    result: Option<String>,
    results: Vec<String>,
}

impl Case {
    fn has_tag(&self, wanted: &[&str]) -> bool {
        self.tags.iter().any(|tag| wanted.contains(&tag.as_str()))
    }

    fn passes(&self) -> bool {
        match (Site { variables: self.data.0.clone(), ..Site::default() }).render(&self.template) {
            Ok(text) => self.result.iter().chain(&self.results).any(|wanted| *wanted == text),
            Err(_) => self.invalid,
        }
    }

    fn why_it_does_not_apply(&self) -> Option<&'static str> {
        if self.has_tag(&NEWER) {
            Some("Jekyll's Liquid has no such tag or filter")
        } else if self.has_tag(&["include tag"]) {
            Some("Jekyll has an include of its own")
        } else if self.passes() {
            None
        } else if self.invalid && self.has_tag(&["strict", "strict2"]) {
            Some("Jekyll only warns of faulty markup, and makes what it can of it")
        } else if self.name.starts_with("blank and empty") && self.name.ends_with("is equal to blank") {
            Some("without Rails, nothing equals blank")
        } else if self.name == "tags, comment, commented tags are not parsed" {
            Some("Jekyll's Liquid parses the blocks within a comment")
        } else {
            None
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_case_that_applies_to_jekyll_passes() {
    let suite: Suite = serde_json::from_slice(&std::fs::read(shared("liquid/golden_liquid.json")).unwrap()).unwrap();
    let (applying, others): (Vec<_>, Vec<_>) =
        suite.tests.iter().partition(|case| case.why_it_does_not_apply().is_none());
    for case in others {
        println!("{}: {}", case.name, case.why_it_does_not_apply().unwrap());
    }

    let failing: Vec<&str> = applying.iter().filter(|case| !case.passes()).map(|case| case.name.as_str()).collect();
    assert_eq!(failing, [""; 0]);
    assert!(applying.len() >= 820, "only {} cases were run", applying.len());
}
