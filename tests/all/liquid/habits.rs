//! What Jekyll makes of templates as people write them.

use super::Site;
use std::io::Write;
use std::process::{Command, Stdio};

/// Each is a template and its result, or None if it stops the build.
const HABITS: &[(&str, Option<&str>)] = &[
    ("{{ nothing.at.all }}|{{ 'a' | no_such_filter: 1 }}", Some("|a")),
    ("{% if 0 and '' %}true{% endif %}", Some("true")),
    ("{% if false and false or true %}left{% else %}right{% endif %}", Some("right")),
    ("{% if '' == blank %}blank{% endif %}{% if '' == empty %}empty{% endif %}", Some("empty")),
    ("{% if 1==1 %}close{% endif %}", Some("close")),
    ("{% if true && false %}first only{% endif %}", Some("first only")),
    ("{% if 1 = 1 %}{% endif %}", None),
    ("{% if true or 1 = 1 %}not reached{% endif %}", Some("not reached")),
    ("{% if '1912' > 1900 %}{% endif %}", None),
    ("{% if nothing > 1900 %}later{% endif %}", Some("")),
    ("{% if 'ab' contains 'a' or 'x' %}yes{% endif %}", Some("yes")),
    ("{{ '1912-04' | plus: 1 }} {{ 'c. 1912' | plus: 0 }} {{ '1.50' | times: 2 }}", Some("1913 0 3.0")),
    ("{{ 7 | divided_by: 2 }} {{ 7 | divided_by: 2.0 }} {{ 0.1 | plus: 0.2 }}", Some("3 3.5 0.3")),
    ("{{ 1 | modulo: 0 }}", None),
    ("{{ ';a;;b;;' | split: ';' | join: '/' }}", Some("/a//b")),
    ("{{ '' | split: ';' | size }} {{ ' a  b ' | split: ' ' | size }}", Some("0 2")),
    ("{{ 'a;b' | split: ';' | append: '' }}", Some(r#"["a", "b"]"#)),
    ("{{ 'b;a;B' | split: ';' | sort | join: '' }}", Some("Bab")),
    ("{{ 'a' | | upcase }}{{ 'b' | upcase | }}{{ 'c' upcase }}", Some("ABc")),
    ("{{ 'a-b' | replace: '-' ' ' }}|{{ 'a-b' | replace, '-', '+' }}", Some("ab|a+b")),
    (r#"{{ 'a"b' | replace: '"', '\"' }} {{ 'a/b' | replace: '/', '\\' }}"#, Some(r#"a\"b a\b"#)),
    ("{{ 'a' | append }}", None),
    ("{{ 'Éé ü' | downcase | capitalize | truncate: 3, '…' }}", Some("Éé…")),
    ("{{ '\u{a0}a ' | strip | size }}", Some("2")),
    ("{{ 'a b&c/é~*' | url_encode }}", Some("a+b%26c%2F%C3%A9~%2A")),
    ("{{ '1912-04-15' | date: '%-d %B %Y, %A' }}", Some("15 April 1912, Monday")),
    ("{{ '2020-01-02 03:04:05 -0700' | date: '%F %H:%M %z' }}", Some("2020-01-02 03:04 -0700")),
    (
        "{{ '1912' | date: '%Y' }} {{ 'unknown' | date: '%Y' }} {{ 'May 1912' | date: '%F' }}",
        Some("1970 unknown 1912-05-01"),
    ),
    ("{% for i in (1..3) %}{% assign last = i %}{% endfor %}{{ last }}{{ i }}", Some("3")),
    ("{% for i in (1..5) limit:2, offset:1 %}{{ i }}{% endfor %}", Some("23")),
    ("{% for i in 'a;b' | split: ';' %}[{{ i }}]{% endfor %}", Some("[a;b]")),
    ("a{% if true %}\n  {% assign b = 1 %}\n{% endif %}c", Some("ac")),
    ("a \n{%- assign b = 1 -%}\n c", Some("ac")),
    ("{% comment %}{% unknown %}{% endcomment %}", Some("")),
    ("{% comment %}{% if a %}{% endcomment %}", None),
    ("{% if false %}{% unknown %}{% endif %}", None),
    ("{{ '}' }}", None),
];

#[test]
fn each_habit_gives_its_result() {
    for (source, wanted) in HABITS {
        assert_eq!(Site::default().render(source).ok().as_deref(), *wanted, "{source}");
    }
}

#[test]
#[ignore = "needs Jekyll"]
fn jekylls_own_liquid_gives_the_same_results() {
    let script = "Liquid::Template.error_mode = :warn
        puts JSON.parse(STDIN.read).map { |source| Liquid::Template.parse(source).render! rescue nil }.to_json";
    let mut ruby = Command::new("ruby");
    ruby.args(["-Eutf-8", "-rjson", "-rliquid", "-e", script]).env("TZ", "UTC");
    let mut ruby = ruby.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("this test needs Ruby");
    let sources: Vec<&str> = HABITS.iter().map(|(source, _)| *source).collect();
    ruby.stdin.take().unwrap().write_all(&serde_json::to_vec(&sources).unwrap()).unwrap();

    let results: Vec<Option<String>> = serde_json::from_slice(&ruby.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(results.len(), HABITS.len());
    for ((source, wanted), result) in HABITS.iter().zip(results) {
        assert_eq!(result.as_deref(), *wanted, "{source}");
    }
}

#[test]
fn an_include_has_parameters_and_what_it_assigns_lasts() {
    let site = Site::with_files(&[("a.html", "{{ include.x }} {{ include.y }}{% assign z = 3 %}")]);
    let page = r#"{% assign two = 2 %}{% include a.html x="say \"one\"" y = two %} {{ z }}{{ include.x }}"#;
    assert_eq!(site.render(page).unwrap(), r#"say "one" 2 3"#);
}

#[test]
fn an_include_with_no_parameters_sees_those_of_the_one_around() {
    let site =
        Site::with_files(&[("outer", "{% include inner %}{% include inner y=1 %}"), ("inner", "[{{ include.x }}]")]);
    assert_eq!(site.render("{% include outer x='a' %}").unwrap(), "[a][]");
}

#[test]
fn the_name_of_an_include_can_be_made_or_relative() {
    let site = Site::with_files(&[("item/video.html", "{{ include.n }}"), ("./near.md", "near")]);
    let page = "{% include item/{{ 'Video' | downcase }}.html n=1 %} {% include_relative near.md %}";
    assert_eq!(site.render(page).unwrap(), "1 near");
}

#[test]
fn the_host_adds_tags_and_filters() {
    assert_eq!(Site::default().render("{% shout a b %} {{ 'c' | shout }}").unwrap(), "A B C");
}
