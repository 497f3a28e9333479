//! Which bytes stand for which letters.

use crate::base::failure::{Result, fail};
use crate::base::text::{self, regex};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    /// Held as UTF-8 while open, since commas and quotes are two bytes wide in the file.
    Utf16 {
        big_endian: bool,
    },
    Legacy(&'static Encoding),
    /// UTF-8 with some cells pasted in from a code page.
    Mixed(&'static Encoding),
}

impl Charset {
    pub fn named(name: &str) -> Result<Self> {
        if let Some(Ok(Self::Legacy(stray))) = name.strip_prefix("utf-8+").map(Self::named) {
            return Ok(Self::Mixed(stray));
        }
        let label = match text::squash(name).as_str() {
            "macroman" => "macintosh",
            "utf8sig" | "utf8bom" => "utf-8",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "latin1" | "ansi" => "windows-1252",
            _ => name,
        };
        Ok(match Encoding::for_label(label.as_bytes()) {
            Some(found) if found == UTF_8 => Self::Utf8,
            Some(found) if found == UTF_16LE || found == UTF_16BE => Self::Utf16 { big_endian: found == UTF_16BE },
            Some(found) if found.is_ascii_compatible() => Self::Legacy(found),
            _ => fail!("“{name}” is not an encoding that Placard reads. Try utf-8, utf-16, windows-1252 or macintosh."),
        })
    }

    /// The name that [`Self::named`] takes.
    pub fn name(self) -> String {
        match self {
            Self::Utf8 => "utf-8".into(),
            Self::Utf16 { big_endian } => if big_endian { "utf-16be" } else { "utf-16le" }.into(),
            Self::Legacy(encoding) => encoding.name().to_lowercase(),
            Self::Mixed(encoding) => format!("utf-8+{}", encoding.name().to_lowercase()),
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::Utf8 => "UTF-8".into(),
            Self::Utf16 { .. } => "UTF-16".into(),
            Self::Legacy(encoding) if encoding == MACINTOSH => "Mac Roman".into(),
            Self::Legacy(encoding) => text::capitalise(encoding.name()),
            Self::Mixed(encoding) => format!("UTF-8 mixed with {}", Self::Legacy(encoding).label()),
        }
    }

    /// Whether the file itself leaves room for doubt about this reading.
    pub fn is_guess(self) -> bool {
        matches!(self, Self::Legacy(_) | Self::Mixed(_))
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match (self, std::str::from_utf8(bytes)) {
            (Self::Legacy(encoding), _) => encoding.decode_without_bom_handling(bytes).0,
            (_, Ok(text)) => text.into(),
            (Self::Mixed(stray), _) if stray.is_single_byte() => bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), stray.decode_without_bom_handling(chunk.invalid()).0])
                .collect::<String>()
                .into(),
            (Self::Mixed(stray), _) => stray.decode_without_bom_handling(bytes).0,
            _ => String::from_utf8_lossy(bytes),
        }
    }

    /// The bytes for `text`, unless they would read back as something else.
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let Self::Legacy(encoding) = self else { return Some(text.as_bytes().into()) };
        Some(encoding.encode(text).0).filter(|bytes| self.decode(bytes) == text)
    }
}

/// A file's bytes in a form where commas, quotes and line ends are single ASCII bytes.
pub struct Decoded {
    pub bytes: Vec<u8>,
    /// Where the text begins, after any byte-order mark.
    pub start: usize,
    pub charset: Charset,
}

pub fn prepare(bytes: Vec<u8>, chosen: Option<Charset>) -> Result<Decoded> {
    // UTF-16 that starts with a null character has the same first bytes.
    let marked_utf32 = bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF");
    let charset = match (chosen, Encoding::for_bom(&bytes)) {
        _ if marked_utf32 && !matches!(chosen, Some(Charset::Utf16 { .. })) => {
            fail!("The file is in UTF-32, which Placard does not read. Save it again as UTF-8 CSV.")
        }
        (None | Some(Charset::Utf16 { .. }), Some((marked, _))) if marked != UTF_8 => {
            Charset::Utf16 { big_endian: marked == UTF_16BE }
        }
        (Some(chosen), _) => chosen,
        (None, _) => detect(&bytes),
    };
    let bytes = match charset {
        Charset::Utf16 { big_endian } => {
            let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
            match encoding.decode_without_bom_handling_and_without_replacement(&bytes) {
                Some(text) => text.into_owned().into_bytes(),
                None => fail!("The file is not whole UTF-16: it is cut short or in another encoding."),
            }
        }
        _ => bytes,
    };
    if chosen == Some(Charset::Utf8)
        && let Err(error) = std::str::from_utf8(&bytes)
    {
        let line = memchr::memchr_iter(b'\n', &bytes[..error.valid_up_to()]).count() + 1;
        fail!("Line {line} is not UTF-8. Choose another encoding, such as windows-1252, or let Placard detect it.");
    }
    let start = if bytes.starts_with(UTF8_BOM) { UTF8_BOM.len() } else { 0 };
    Ok(Decoded { bytes, start, charset })
}

/// Any small text file, such as a term list or a profile page, whatever its encoding.
pub fn decode_text(bytes: Vec<u8>) -> Result<String> {
    let decoded = prepare(bytes, None)?;
    Ok(decoded.charset.decode(&decoded.bytes[decoded.start..]).into_owned())
}

pub fn to_utf16(utf8: &[u8], big_endian: bool) -> Vec<u8> {
    let unit = |unit: u16| if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() };
    String::from_utf8_lossy(utf8).encode_utf16().flat_map(unit).collect()
}

fn detect(bytes: &[u8]) -> Charset {
    let head = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > head.len() / 8 && even.max(odd) > even.min(odd) * 8 + 1 {
        return Charset::Utf16 { big_endian: even > odd };
    }
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        return Charset::Utf8;
    }
    let (mut sound, mut broken, mut sample) = (0, 0, Vec::new());
    for word in bytes.split(|byte| b" ,;\t\r\n\"".contains(byte)).filter(|word| !word.is_ascii()) {
        if std::str::from_utf8(word).is_ok() {
            sound += 1;
            continue;
        }
        broken += 1;
        if sample.len() < 200_000 {
            sample.extend(word.iter().take(1000).chain(b" "));
        }
    }
    let legacy = guess_code_page(&sample);
    // Latin code pages hardly ever form UTF-8 by accident; the others do now and then.
    let mixed = if legacy == WINDOWS_1252 || legacy == MACINTOSH { sound > 0 } else { sound * 3 > broken };
    if mixed { Charset::Mixed(legacy) } else { Charset::Legacy(legacy) }
}

fn guess_code_page(sample: &[u8]) -> &'static Encoding {
    let western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    let (windows, mac) = (oddness(&western), oddness(&MACINTOSH.decode_without_bom_handling(sample).0));
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    // These are how Turkish, Czech and Romanian look when read as Western.
    let is_doubtful = regex!(r"[ðþýÐÞÝ]|ø[áí]|È\p{Ll}|\p{L}[ìù]\p{L}|[ºª]\p{L}").is_match(&western);
    // A handful of accents is too little for statistics, and nearly always Western.
    if windows == 0 && !is_doubtful && high < 40 {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let mostly_ascii = high * 2 < sample.len();
    // No Western word is all accents, as a short Russian one looks to be.
    let is_all_accents = |word: &[u8]| word.len() > 3 && word.iter().all(|byte| *byte >= 0xC0);
    if guess == WINDOWS_1252 && sample.split(|byte| *byte == b' ').any(is_all_accents) {
        return encoding_rs::WINDOWS_1251;
    }
    // Czech “řá” and “ří”, which no Western language has as “øá” and “øí”.
    if guess == WINDOWS_1252 && regex!("ø[áí]").is_match(&western) {
        return encoding_rs::WINDOWS_1250;
    }
    if mac * 3 < windows && (mostly_ascii || guess == WINDOWS_1252) { MACINTOSH } else { guess }
}

/// Counts what Western text does not do: capitals or symbols inside words, and long runs of accents.
fn oddness(text: &str) -> usize {
    let letters: Vec<char> = format!(" {text} ").chars().collect();
    let odd = |trio: &&[char]| {
        let (before, letter, after) = (trio[0], trio[1], trio[2]);
        let inside = before.is_alphabetic() && after.is_alphabetic();
        let touching = before.is_alphabetic() || after.is_alphabetic();
        !letter.is_ascii()
            && (letter.is_control()
                || letter.is_uppercase() && before.is_lowercase()
                || !letter.is_alphabetic() && inside && !"’–—…·\u{a0}\u{ad}".contains(letter)
                || touching && "‡†ˆ˜‰ƒ¤¦¨¬¯¸¼½¾‚‹›".contains(letter)
                // The dashes of Mac Roman.
                || !touching && "ÐÑ".contains(letter)
                || trio.iter().all(|c| !c.is_ascii()))
    };
    letters.windows(3).filter(odd).count()
}
