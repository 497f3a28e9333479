//! Liquid's parser and interpreter.

use super::{Dice, fuzz_by, splice};
use crate::liquid::Site;
use placard::liquid::Limits;

const SEEDS: [&[u8]; 6] = [
    b"{% assign a = 'b;a;;c' | split: ';' | sort | uniq %}{{ a | join: ', ' | truncate: 5, '.' | slice: -2, 9 }}{{ a[-1].size }}",
    b"{% for i in (1..4) reversed limit: 3 offset: 1 %}{{ forloop.rindex }}{% cycle 'g': 1, 2 %}{% break %}{% else %}{% endfor %}",
    b"{%- if a == 1 or b contains 'x' and 2 >= 1.5 -%} a {% elsif c %}{% else %}{% raw %}{{{% endraw %}{% endif %}",
    b"{% case 1 %}{% when 1, 2 or 3 %}{% capture c %}{% include {{ 'in' }} x=\"a\" y=2 %}{% endcapture %}{% endcase %}{{ c }}",
    b"{{ 7 | minus: 9 | abs | times: 1.5 | divided_by: 2 | modulo: 3 | round: 1 }}{{ '2020-01-02 03:04' | date: '%-d %b' }}",
    b"{% tablerow i in (1..3) cols: 2 offset: 1 %}{% increment n %}{{ '<a>&' | replace: 'a', 'b' | escape_once }}{% endtablerow %}",
];
const WORDS: [&str; 18] = [
    "{{",
    "}}",
    "{%",
    "%}",
    "|",
    "[",
    "]",
    "(",
    "..",
    ":",
    "-",
    "é",
    "nil",
    "empty",
    " 0",
    " 9223372036854775807",
    " -9223372036854775808",
    " 99999999999999999999.5",
];

fn put_a_word(bytes: &mut Vec<u8>, other: &[u8], dice: &mut Dice) {
    if dice.below(3) == 0 {
        return splice(bytes, other, dice);
    }
    let at = dice.below(bytes.len() + 1);
    let end = (at + dice.below(3)).min(bytes.len());
    bytes.splice(at..end, WORDS[dice.below(WORDS.len())].bytes());
}

#[test]
fn a_template_renders_within_its_limits_or_fails_at_a_place_in_it() {
    let limits = Limits { steps: 2_000, bytes: 20_000, ..Limits::default() };
    let site = Site { limits, ..Site::with_files(&[("in", "{{ include.x }}")]) };
    fuzz_by(put_a_word, &SEEDS, 20_000, |bytes| {
        let source = String::from_utf8_lossy(bytes);
        let result = site.render(&source);
        match &result {
            Ok(text) => assert!(text.len() <= limits.bytes),
            Err(error) => {
                let line = source.split('\n').nth(error.place.line - 1).unwrap();
                assert!(error.place.column <= line.chars().count() + 1);
            }
        }
        result.is_ok()
    });
}
