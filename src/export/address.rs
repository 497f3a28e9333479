//! Web addresses in the strict form that receivers' schemas ask for.

use crate::collection::media_type;
use crate::rules::links;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

const UNSAFE_IN_ADDRESS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
pub const UNSAFE_IN_PATH: &AsciiSet = &UNSAFE_IN_ADDRESS.add(b'#').add(b'?');
pub const UNSAFE_IN_ID: &AsciiSet = &UNSAFE_IN_PATH.add(b'&').add(b'/').add(b'%');

/// More spaces than this make a sentence that begins with an address.
const MOST_SPACES: usize = 4;

/// A well-formed address, if the text is one.
pub fn address(text: &str) -> Option<String> {
    let after = |start: &str| text.split_at_checked(start.len()).filter(|(own, _)| own.eq_ignore_ascii_case(start));
    // An address that leaves out its scheme takes the site's, which is served over https.
    let starts = [("https://", "https://"), ("http://", "http://"), ("//", "https://")];
    let (scheme, rest) = starts.into_iter().find_map(|(written, scheme)| Some((scheme, after(written)?.1)))?;
    let spaces = memchr::memchr_iter(b' ', text.as_bytes()).count();
    if spaces > MOST_SPACES || spaces > 0 && text.contains(". ") {
        return None;
    }

    let mut address = String::with_capacity(scheme.len() + rest.len());
    address.push_str(scheme);
    address.extend(utf8_percent_encode(rest, UNSAFE_IN_ADDRESS));
    if memchr::memchr2(b'%', b'#', address.as_bytes()).is_some() {
        address = without_stray_marks(&address);
    }
    links::is_url(&address).then_some(address)
}

/// Encodes each `%` that begins no code, and each `#` but the first.
fn without_stray_marks(address: &str) -> String {
    let (mut mended, mut in_fragment) = (String::with_capacity(address.len()), false);
    let begins_code =
        |at: usize| address.as_bytes().get(at + 1..at + 3).is_some_and(|two| two.iter().all(u8::is_ascii_hexdigit));
    for (at, letter) in address.char_indices() {
        match letter {
            '%' if !begins_code(at) => mended.push_str("%25"),
            '#' if in_fragment => mended.push_str("%23"),
            _ => mended.push(letter),
        }
        in_fragment |= letter == '#';
    }
    mended
}

/// The media type that the end of an address implies.
pub fn type_at(address: &str) -> Option<&'static str> {
    let end = memchr::memchr2(b'?', b'#', address.as_bytes()).unwrap_or(address.len());
    media_type::of_name(&address[..end])
}
