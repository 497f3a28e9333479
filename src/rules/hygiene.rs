//! Damage that no profile wants: stray spaces, invisible and garbled characters, spreadsheet errors.

use super::Finding;
use super::catalogue::{Entry, Section};
use crate::base::byte_scan::EightBytes;
use crate::base::text::{quoted, regex};
use crate::profile::{Rule, Severity};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::EdgeSpace,
        severity: Severity::Warning,
        title: "Space at the edge",
        section: Section::Hygiene,
        example: "A space or line break at the start or end",
    },
    Entry {
        rule: Rule::DoubleSpace,
        severity: Severity::Warning,
        title: "Doubled space",
        section: Section::Hygiene,
        example: "Two spaces between words",
    },
    Entry {
        rule: Rule::Invisible,
        severity: Severity::Warning,
        title: "Invisible character",
        section: Section::Hygiene,
        example: "A zero-width or no-break space",
    },
    Entry {
        rule: Rule::Mojibake,
        severity: Severity::Warning,
        title: "Garbled letters",
        section: Section::Hygiene,
        example: "`cafÃ©`, or a control character where a curly quote or a dash was",
    },
    Entry {
        rule: Rule::Decomposed,
        severity: Severity::Warning,
        title: "Accent stored apart",
        section: Section::Hygiene,
        example: "`é` stored as `e` and a separate accent",
    },
    Entry {
        rule: Rule::SpreadsheetDamage,
        severity: Severity::Warning,
        title: "Damaged by a spreadsheet",
        section: Section::Hygiene,
        example: "`#N/A`, or `7/1/51`",
    },
];

/// What one pass over a cell's bytes shows, which clears most cells of every rule here.
struct Scan {
    /// It has something other than printable ASCII.
    unusual: bool,
    doubled: bool,
}

impl Scan {
    fn of(cell: &str) -> Self {
        let (mut unusual, mut doubled, mut space_before) = (0, 0, 0);
        EightBytes::of(cell.as_bytes()).for_each(|eight| {
            let spaces = eight.equal(b' ');
            unusual |= eight.below(b' ') | eight.at_least(0x7f);
            doubled |= spaces & (spaces << 8 | space_before);
            space_before = spaces >> 56;
        });
        Self { unusual: unusual != 0, doubled: doubled != 0 }
    }
}

/// Reports each kind of damage, and returns the text that other rules should judge.
/// `literal` text names a file, where a doubled space or a loose accent may be the file's own.
pub fn clean<'a>(cell: &'a str, literal: bool, found: &mut Vec<Finding>) -> Cow<'a, str> {
    let Scan { unusual, doubled } = Scan::of(cell);
    if !unusual && !doubled && !cell.starts_with(' ') && !cell.ends_with(' ') {
        return cell.into();
    }

    let mut text = Cow::from(cell);
    let mut mend = |rule, message: String, action, mended: String, text: &mut Cow<str>| {
        let is_safe = rule != Rule::Invisible || !may_be_garbled(text);
        let finding = Finding::new(rule, message).offer(action, mended.clone());
        found.push(finding.safe_if(is_safe).harmless_if(is_safe && rule != Rule::Decomposed));
        *text = mended.into();
    };
    let garbled = unusual.then(|| mojibake(cell)).flatten();
    if unusual && garbled.is_none() {
        if let Some((name, mended)) = without_invisibles(&text) {
            mend(
                Rule::Invisible,
                format!("The text holds {name}, which cannot be seen."),
                "Remove it",
                mended,
                &mut text,
            );
        }
        let is_mark = |c: char| matches!(c, '\u{300}'..='\u{36f}' | '\u{1161}'..='\u{1175}' | '\u{3099}' | '\u{309a}');
        if !literal && text.contains(is_mark) && text.nfc().count() < text.chars().count() {
            let message = "An accent is stored apart from its letter, so searches will miss the word.";
            mend(Rule::Decomposed, message.into(), "Join them", text.nfc().collect(), &mut text);
        }
    }
    let trimmed = if garbled.is_some() { text.trim_ascii() } else { text.trim() };
    if trimmed.len() < text.len() {
        let at_start = !text.starts_with(trimmed);
        let edge = if at_start { text.chars().next() } else { text.chars().next_back() };
        let what = if matches!(edge, Some('\n' | '\r')) { "line break" } else { "space" };
        let message = match trimmed {
            "" => format!("The cell looks blank but holds a {what}."),
            _ => format!("There is a stray {what} at the {}.", if at_start { "start" } else { "end" }),
        };
        mend(Rule::EdgeSpace, message, "Trim", trimmed.to_owned(), &mut text);
    }
    // Spaces at the start or end of a line are indentation or Markdown.
    let run = regex!(r"(\S) {2,}(\S)");
    if doubled && !literal && run.is_match(&text) {
        let mended = run.replace_all(&run.replace_all(&text, "$1 $2"), "$1 $2").into_owned();
        let before =
            run.find(&text).map_or("", |found| &text[..found.start() + text[found.start()..].find(' ').unwrap_or(0)]);
        let message =
            format!("There are two spaces after {}.", quoted(before.rsplit(char::is_whitespace).next().unwrap_or("")));
        mend(Rule::DoubleSpace, message, "Use one space", mended, &mut text);
    }
    found.extend(garbled);
    text
}

/// Whether an invisible character stands where the second half of a garbled letter would.
fn may_be_garbled(text: &str) -> bool {
    regex!(r"[\u{80}-\u{9f}]|[\u{c2}-\u{df}][\u{a0}\u{ad}]|[\u{e0}-\u{f4}][^\x00-\x7f]{0,2}\u{ad}[^\x00-\x7f]")
        .is_match(text)
}

fn without_invisibles(text: &str) -> Option<(&'static str, String)> {
    // Joiners and direction marks are part of Persian, Indic and emoji text.
    let needs_marks =
        text.contains(|c: char| ('\u{590}'..'\u{1e00}').contains(&c) || c > '\u{25ff}' && c != '\u{feff}');
    let (mut name, mut mended) = (None, String::with_capacity(text.len()));
    for (at, letter) in text.char_indices() {
        let (what, instead) = match letter {
            // French puts a no-break space inside guillemets and before tall punctuation.
            '\u{a0}' if !text[at + 2..].starts_with([':', ';', '!', '?', '»', '%']) && !mended.ends_with('«') => {
                ("a no-break space", " ")
            }
            '\u{200b}' | '\u{2060}' | '\u{feff}' if !needs_marks || letter == '\u{feff}' => ("a zero-width space", ""),
            '\u{ad}' => ("a soft hyphen", ""),
            '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' if !needs_marks => {
                ("a formatting mark", "")
            }
            '\u{b}' | '\u{c}' | '\u{2028}' | '\u{2029}' => ("an unusual line break", "\n"),
            _ if letter.is_control() && !matches!(letter, '\t' | '\n' | '\r') => ("a control character", ""),
            _ => {
                mended.push(letter);
                continue;
            }
        };
        name = name.or(Some(what));
        mended.push_str(instead);
    }
    Some((name?, mended))
}

/// UTF-8 that was once read as a Windows or Mac code page.
fn mojibake(text: &str) -> Option<Finding> {
    if text.contains('\u{fffd}') {
        return Some(Finding::new(
            Rule::Mojibake,
            "A letter was lost when the file was converted, and “\u{fffd}” stands in its place.",
        ));
    }
    // Read as Latin-1, Windows punctuation becomes control characters, and dropping them would join words and years.
    let is_control = |letter: char| ('\u{80}'..'\u{a0}').contains(&letter);
    let as_windows = |letter: char| match is_control(letter) {
        true => encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[letter as u8]).0.into_owned(),
        false => letter.to_string(),
    };
    if let Some(control) = text.chars().find(|letter| is_control(*letter) && !as_windows(*letter).contains(*letter)) {
        let restored: String = text.chars().map(as_windows).collect();
        let message = format!("The text holds a control character that was probably {}.", quoted(&as_windows(control)));
        return mojibake(&restored)
            .or_else(|| Some(Finding::new(Rule::Mojibake, message).offer("Repair the letters", restored)));
    }
    let begins_letter = |letter: char| matches!(letter, '\u{c2}'..='\u{f4}' | '√' | '‚' | '¬');
    if !text.contains(begins_letter) {
        return None;
    }
    let mut first = None;
    let mended = regex!(r"[^\x00-\x7f]{2,}").replace_all(text, |run: &regex::Captures| {
        let repaired = repair(&run[0]).map(|once| repair(&once).unwrap_or(once));
        first = first.take().or_else(|| Some((run[0].to_owned(), repaired.clone()?)));
        repaired.unwrap_or_else(|| run[0].to_owned())
    });
    let (garbled, meant) = first?;
    let message = format!("{} looks like a garbled {}.", quoted(&garbled), quoted(&meant));
    Some(Finding::new(Rule::Mojibake, message).offer("Repair the letters", mended).about(&garbled))
}

fn repair(run: &str) -> Option<String> {
    let read_as = |encoding: &'static encoding_rs::Encoding| {
        let (bytes, _, lossy) = encoding.encode(run);
        String::from_utf8(bytes.into_owned()).ok().filter(|_| !lossy)
    };
    // One foreign letter is more likely an accent beside a quotation mark; a run of them is no accident.
    let likely = |meant: &String| {
        let is_common = |c| matches!(c, '\u{a0}'..='\u{17f}' | '\u{2010}'..='\u{2122}' | '\u{1f300}'..='\u{1faff}');
        let is_accent = |c| matches!(c, '\u{300}'..='\u{303}' | '\u{308}' | '\u{30a}' | '\u{30c}' | '\u{327}');
        meant.chars().count() > 1
            || run.contains(char::is_control)
            || meant.chars().all(|c| is_common(c) || is_accent(c))
    };
    let mac = || read_as(encoding_rs::MACINTOSH).filter(|_| run.starts_with(['√', '‚', '¬']));
    read_as(encoding_rs::WINDOWS_1252).or_else(mac).filter(likely)
}

/// What a spreadsheet leaves when a formula fails or it takes text for a date or a number.
pub fn spreadsheet_damage(text: &str, is_dated: bool) -> Option<Finding> {
    if text.len() > 20 || !text.starts_with(|c: char| c.is_ascii_digit() || c == '#' || c == 'E') {
        return None;
    }
    let finding = |cause: &str| Finding::new(Rule::SpreadsheetDamage, format!("{} {cause}", quoted(text)));
    if regex!(r"^(#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|ERROR!|SPILL!|#{3,})|Err:\d{3})$").is_match(text) {
        Some(finding("is a spreadsheet's error message. Enter the real value."))
    } else if regex!(r"^\d\.\d+E\+\d\d$").is_match(text) {
        Some(finding("is a long number that a spreadsheet shortened. Its last digits are lost; enter it again."))
    } else if let Some((day, month)) = day_and_month(text).filter(|_| !is_dated) {
        let cause =
            format!("looks like a spreadsheet's reading of something else, such as {month}-{day} or {day}/{month}.");
        Some(finding(&cause).suggest([
            format!("{month}-{day}"),
            format!("{day}/{month}"),
            format!("{month}/{day}"),
            format!("{day}-{month}"),
        ]))
    } else if regex!(r"^\d\d?/\d\d?/\d\d$|^\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(-\d\d)?$")
        .is_match(text)
    {
        let cause = "looks like a date that a spreadsheet rewrote, and its century is lost. Write it as YYYY-MM-DD.";
        Some(finding(cause).suggest(super::dates::readings(text)))
    } else {
        None
    }
}

/// The two numbers of `4-Feb`.
fn day_and_month(text: &str) -> Option<(u8, usize)> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (day, month) = text.split_once('-')?;
    Some((day.parse().ok()?, MONTHS.iter().position(|name| *name == month)? + 1))
}
