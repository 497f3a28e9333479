//! Comparing and phrasing text as people do.

use super::byte_scan::{self, EightBytes};
use std::borrow::Cow;
use unicode_normalization::char::decompose_compatible;

/// Lower case without accents, for comparisons that ignore both.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    let mut rest = text;
    while !rest.is_empty() {
        let (plain, other) = rest.split_at(encoding_rs::Encoding::ascii_valid_up_to(rest.as_bytes()));
        folded.push_str(plain);
        let mut letters = other.chars();
        letters
            .next()
            .into_iter()
            .for_each(|letter| decompose_compatible(letter, |part| fold_letter(part, &mut folded)));
        rest = letters.as_str();
    }
    folded.make_ascii_lowercase();
    folded
}

fn fold_letter(letter: char, folded: &mut String) {
    for letter in letter.to_lowercase() {
        match letter {
            // Only these marks are accents; the vowel signs of Indic scripts must stay.
            '\u{300}'..='\u{36f}' | '\u{fe20}'..='\u{fe2f}' => {}
            '‘' | '’' => folded.push('\''),
            '“' | '”' => folded.push('"'),
            'ß' | 'æ' | 'œ' | 'ø' | 'đ' | 'ł' | 'ı' => {
                folded.push_str(deunicode::deunicode_char(letter).unwrap_or(""))
            }
            _ => folded.push(letter),
        }
    }
}

/// As `str::to_lowercase`, without a copy of text that is in lower case already.
pub fn lowered(text: &str) -> Cow<'_, str> {
    let may_change = |eight: EightBytes| (eight.at_least(b'A') & eight.below(b'Z' + 1)) | eight.at_least(0x80);
    if byte_scan::position(text.as_bytes(), may_change).is_some() { text.to_lowercase().into() } else { text.into() }
}

/// As `str::trim`, and quicker where there is nothing to trim.
#[inline]
pub fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

/// Folded letters and digits only, so that `Place of publication` equals `placeofpublication`.
pub fn squash(text: &str) -> String {
    let mut folded = fold(text);
    folded.retain(char::is_alphanumeric);
    folded
}

/// The runs of letters and digits in a text.
pub fn words_in(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Lower-case ASCII words joined by `joiner`, for identifiers and file names.
pub fn slug(text: &str, joiner: &str) -> String {
    let (mut slug, mut is_new_word) = (String::with_capacity(text.len()), false);
    for byte in deunicode::deunicode_with_tofu_cow(text, " ").bytes().filter(|byte| *byte != b'\'') {
        if !byte.is_ascii_alphanumeric() {
            is_new_word = !slug.is_empty();
            continue;
        }
        if std::mem::take(&mut is_new_word) {
            slug.push_str(joiner);
        }
        slug.push(byte.to_ascii_lowercase().into());
    }
    slug
}

pub fn capitalise(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// The number of typing slips between two texts, if it is at most `most`.
pub fn slips(a: &str, b: &str, most: usize) -> Option<usize> {
    if a.len().abs_diff(b.len()) > most * 3 || a.len() > 400 || a.chars().count().abs_diff(b.chars().count()) > most {
        return None;
    }
    // Each letter that only one of the two has takes a slip of its own.
    let [ours, theirs] =
        [a, b].map(|text| text.chars().fold(0_u64, |letters, letter| letters | 1 << (letter as u32 % 64)));
    if (ours & !theirs).count_ones().max((theirs & !ours).count_ones()) as usize > most {
        return None;
    }
    if most == 1 && a.is_ascii() && b.is_ascii() {
        // One slip leaves at most two letters between a common start and a common end.
        let start = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
        let end = a[start..].bytes().rev().zip(b[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
        if a.len().max(b.len()) - start - end > 2 {
            return None;
        }
    }
    Some(strsim::osa_distance(a, b)).filter(|distance| *distance <= most)
}

/// How many slips a text of this length may hold and still be recognised.
pub fn tolerance(text: &str) -> usize {
    match text.chars().count() {
        0..=3 => 0,
        4..=8 => 1,
        _ => 2,
    }
}

/// The candidate that `wanted` is most likely a misspelling of.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = fold(wanted);
    let most = tolerance(&wanted);
    let scored = candidates.into_iter().filter_map(|other| Some((slips(&wanted, &fold(other), most)?, other)));
    scored.min().map(|(_, best)| best)
}

/// " Did you mean …?" when one of the candidates is close.
pub fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(wanted, candidates).map(|near| format!(" Did you mean “{near}”?")).unwrap_or_default()
}

/// At most `most` characters on one line, with control characters made visible.
pub fn excerpt(text: &str, most: usize) -> Cow<'_, str> {
    // Every control character is, or begins with, one of these bytes.
    let may_be_control = |eight: EightBytes| eight.below(b' ') | eight.equal(0x7f) | eight.equal(0xc2);
    let has_control = byte_scan::position(text.as_bytes(), may_be_control).is_some() && text.contains(char::is_control);
    if text.len() <= most && !has_control {
        return text.into();
    }
    let mut letters = text.chars().filter(|c| *c != '\r').map(|c| match c {
        '\n' => '↵',
        '\t' => '→',
        c if c.is_control() => '□',
        c => c,
    });
    let mut shown: String = letters.by_ref().take(most).collect();
    shown.extend(letters.next().map(|_| '…'));
    shown.into()
}

/// A user's value as it appears inside a message.
pub fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 70))
}

/// `1 record`, `1,200 records`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

pub fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// A moment in local time, to the second.
pub fn when(time: std::time::SystemTime) -> String {
    let local = jiff::ZonedDateTime::try_from(time);
    local.map(|local| local.strftime("%-d %B %Y, %H:%M:%S").to_string()).unwrap_or_default()
}

pub fn file_size(bytes: u64) -> String {
    match bytes {
        0..1000 => format!("{bytes} bytes"),
        1000..1_000_000 => format!("{} kB", bytes / 1000),
        1_000_000..1_000_000_000 => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    }
}

/// `a, b or c`.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// A sort key that ignores case and accents, and puts `item 2` before `item 10`.
pub fn natural_key(text: &str) -> Vec<u8> {
    let mut key = Vec::with_capacity(text.len() + 4);
    for run in fold(text).as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let zeros = run.iter().take_while(|byte| **byte == b'0').count();
        if run[0].is_ascii_digit() {
            key.extend([b'0', (run.len() - zeros).min(255) as u8]);
        }
        key.extend_from_slice(&run[zeros..]);
    }
    key
}

/// A hash that is the same in every release, for naming stored files.
pub fn stable_hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3))
}

/// Text made safe for XML and HTML, in content or in an attribute.
pub fn escape_markup(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    push_escaped(&mut safe, text);
    safe
}

pub fn push_escaped(safe: &mut String, text: &str) {
    // Every letter that is replaced below is, or begins with, one of these bytes.
    let is_special =
        |eight: EightBytes| b"&<>\"'\xef".iter().fold(eight.below(b' '), |any, byte| any | eight.equal(*byte));
    if byte_scan::position(text.as_bytes(), is_special).is_none() {
        return safe.push_str(text);
    }
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            '\r' => safe.push_str("&#13;"),
            '\t' | '\n' => safe.push(letter),
            // XML 1.0 has no way to write these, so each shows as its control picture.
            '\0'..='\u{1f}' => safe.extend(char::from_u32(0x2400 + letter as u32)),
            '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ => safe.push(letter),
        }
    }
}

/// A regular expression written in the source, compiled on first use.
macro_rules! regex {
    ($pattern:expr) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a pattern in the source is valid"));
        &*COMPILED
    }};
}
pub(crate) use regex;

/// Every text that one swapped, extra, missing or wrong letter could have turned into `word`.
pub fn one_slip_from(word: &str, alphabet: &str) -> Vec<String> {
    let splits: Vec<_> =
        word.char_indices().map(|(at, letter)| (&word[..at], letter, &word[at + letter.len_utf8()..])).collect();
    let mut others = Vec::new();
    for (before, letter, after) in &splits {
        others.extend(after.chars().next().map(|next| format!("{before}{next}{letter}{}", &after[next.len_utf8()..])));
        others.push(format!("{before}{letter}{letter}{after}"));
    }
    others.extend(splits.iter().map(|(before, _, after)| format!("{before}{after}")));
    for (before, letter, after) in splits.iter().rev() {
        others.extend(
            alphabet.chars().flat_map(|new| [format!("{before}{letter}{new}{after}"), format!("{before}{new}{after}")]),
        );
    }
    others.extend(alphabet.chars().map(|new| format!("{new}{word}")));
    others
}

/// The runs of words that only the old text has, and those that only the new has.
pub fn changed_words(old: &str, new: &str) -> [Vec<std::ops::Range<usize>>; 2] {
    // Past this, the rest of a long text is marked whole.
    const PATIENCE: std::time::Duration = std::time::Duration::from_millis(50);
    let words = [old, new].map(|text| regex!(r"(?s)\w+|.").find_iter(text).collect::<Vec<_>>());
    let [old_words, new_words] = [0, 1].map(|side| words[side].iter().map(regex::Match::as_str).collect::<Vec<_>>());
    let deadline = Some(std::time::Instant::now() + PATIENCE);

    let mut changed: [Vec<std::ops::Range<usize>>; 2] = Default::default();
    for step in similar::capture_diff_slices_deadline(similar::Algorithm::Myers, &old_words, &new_words, deadline) {
        for (side, run) in [step.old_range(), step.new_range()].into_iter().enumerate() {
            if step.tag() == similar::DiffTag::Equal || run.is_empty() {
                continue;
            }
            let span = words[side][run.start].start()..words[side][run.end - 1].end();
            match changed[side].last_mut() {
                // The space between two changed words is part of the change.
                Some(last) if &[old, new][side][last.end..span.start] == " " => last.end = span.end,
                _ => changed[side].push(span),
            }
        }
    }
    changed
}
