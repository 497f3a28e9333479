//! Every fault has its cause and its place, and no template can run away.

use super::Site;
use placard::liquid::{Limits, Template};
use std::time::Duration;

#[track_caller]
fn fails(site: &Site, source: &str, place: (&str, usize, usize), words: &str) {
    let error = site.render(source).unwrap_err();
    assert_eq!((error.place.file.as_str(), error.place.line, error.place.column), place, "{error}");
    assert!(error.message.contains(words), "{error}");
}

#[test]
fn a_fault_is_placed_at_its_own_tag() {
    let site = Site::default();
    fails(&site, "a\né {{ b }", ("page", 2, 3), "not closed");
    fails(&site, "\n{% if a %}\n", ("page", 2, 1), "never closed with “endif”");
    fails(&site, "{% if a %}\n{% endfor %}", ("page", 2, 1), "the “if” on line 1");
    fails(&site, "{% if a %}\n {% elseif b %}{% endif %}", ("page", 2, 2), "no tag called “elseif”");
    fails(&site, "{% if a %}\n{% elsif '1' > 0 %}{% endif %}", ("page", 2, 1), "cannot be compared");
    fails(&site, "{% for a in (1..2) %}\n{{ a | divided_by: 0 }}{% endfor %}", ("page", 2, 1), "divided_by");
    fails(&site, "\n\n{% include gone.html %}", ("page", 3, 1), "no gone.html");
}

#[test]
fn lines_count_from_the_top_of_the_file() {
    let error = Template::parse_from("about.md", "---\na: '{{'\n---\n{% end %}", 16, &[]).err().unwrap();
    assert_eq!(error.to_string(), "about.md, line 4: This “end” belongs to no tag before it.");
}

#[test]
fn a_fault_in_an_include_names_the_way_there() {
    for inner in ["\n{% if %}{% endif %}", "\n{{ 1 | modulo: 0 }}"] {
        let site = Site::with_files(&[("outer", "\n\n{% include inner %}"), ("inner", inner)]);
        let error = site.render("{% include outer %}").unwrap_err();
        let places = [&error.place].into_iter().chain(&error.included_from);
        let way: Vec<_> = places.map(|place| (place.file.as_str(), place.line)).collect();
        assert_eq!(way, [("inner", 2), ("outer", 3), ("page", 1)]);
    }
}

#[test]
fn curly_quotes_in_an_include_are_named_if_it_is_reached() {
    let site = Site::with_files(&[("a.html", "")]);
    fails(&site, "{% include a.html id=“one” %}", ("page", 1, 1), "curly quotes");
    assert_eq!(site.render("{% if false %}{% include a.html id=“one” %}{% endif %}").unwrap(), "");
}

#[test]
fn nesting_is_capped() {
    let site = Site::with_files(&[("self", "{% for a in (1..1) %}{% include self %}{% endfor %}")]);
    assert!(site.render("{% include self %}").unwrap_err().message.contains("include itself"));
    assert!(site.render(&"{% if a %}".repeat(10_000)).unwrap_err().message.contains("100 deep"));
    for (open, close) in [("a[", "]"), ("(1..", ")"), ("(", "..1)")] {
        let source = format!("{{{{ {}1{} }}}}", open.repeat(10_000), close.repeat(10_000));
        assert!(site.render(&source).map_or(true, |text| text.len() < 10));
    }
}

#[test]
fn work_is_capped() {
    let site = Site { limits: Limits { steps: 10_000, ..Limits::default() }, ..Site::default() };
    fails(&site, "{% for a in (1..9000000000000000000) %}{% endfor %}", ("page", 1, 1), "10000 steps");

    let site = Site { limits: Limits { time: Duration::ZERO, ..Limits::default() }, ..Site::default() };
    fails(&site, "a", ("page", 1, 1), "0 seconds");
}

#[test]
fn memory_is_capped() {
    let site = Site { limits: Limits { bytes: 10_000, ..Limits::default() }, ..Site::default() };
    let doubling = |step| format!("{{% assign a = 'xx' %}}{{% for i in (1..99) %}}{step}{{% endfor %}}");
    let sources = [
        "{% for i in (1..99999) %}text{% endfor %}".into(),
        "{{ (1..9000000000000) | join }}".into(),
        doubling("{% assign a = a | append: a %}"),
        doubling("{% assign a = a | replace: 'x', a %}"),
        doubling("{% assign a = a | split: '' | join: a %}"),
        doubling("{% assign a = a | reverse %}{% assign a = a | concat: a %}"),
        doubling("{% capture a %}{{ a }}{{ a }}{% endcapture %}"),
    ];
    for source in sources {
        assert!(site.render(&source).unwrap_err().message.contains("10000 bytes"), "{source}");
    }
}
