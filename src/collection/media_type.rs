//! Media types from file names and from the first bytes of files.

use crate::base::paths;
use std::io::Read;
use std::path::Path;

const BY_EXTENSION: &[(&str, &[&str])] = &[
    ("image/jpeg", &["jpg", "jpeg", "jpe", "jfif"]),
    ("image/png", &["png"]),
    ("image/gif", &["gif"]),
    ("image/tiff", &["tif", "tiff"]),
    ("image/webp", &["webp"]),
    ("image/svg+xml", &["svg"]),
    ("image/heic", &["heic", "heif"]),
    ("image/avif", &["avif"]),
    ("image/jp2", &["jp2", "j2k", "jpf", "jpx"]),
    ("image/bmp", &["bmp"]),
    ("image/jxl", &["jxl"]),
    ("image/vnd.adobe.photoshop", &["psd", "psb"]),
    ("image/vnd.djvu", &["djvu"]),
    ("image/x-raw", &["dng", "cr2", "cr3", "nef", "arw", "orf", "raf", "rw2"]),
    ("application/pdf", &["pdf"]),
    ("audio/mpeg", &["mp3"]),
    ("audio/wav", &["wav"]),
    ("audio/flac", &["flac"]),
    ("audio/mp4", &["m4a"]),
    ("audio/ogg", &["ogg", "oga", "opus"]),
    ("video/mp4", &["mp4", "m4v"]),
    ("video/quicktime", &["mov"]),
    ("video/webm", &["webm"]),
    ("video/matroska", &["mkv"]),
    ("video/x-msvideo", &["avi"]),
    ("text/plain", &["txt"]),
    ("text/markdown", &["md"]),
    ("text/vtt", &["vtt"]),
    ("application/vnd.openxmlformats-officedocument.wordprocessingml.document", &["docx"]),
    ("application/epub+zip", &["epub"]),
];

pub fn of_name(name: &str) -> Option<&'static str> {
    let extension = &name[name.bytes().rposition(|byte| byte == b'.')? + 1..];
    let found = BY_EXTENSION
        .iter()
        .find(|(_, extensions)| extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)));
    found.map(|(media_type, _)| *media_type)
}

pub fn extensions() -> impl Iterator<Item = &'static str> {
    BY_EXTENSION.iter().flat_map(|(_, extensions)| extensions.iter().copied())
}

/// A picture, a PDF, a sound or a film.
pub fn is_media(name: &str) -> bool {
    of_name(name).is_some_and(|media_type| family(media_type).is_some())
}

pub fn is_object(name: &str) -> bool {
    of_name(name).is_some() && !name.eq_ignore_ascii_case("readme.md")
}

/// The CollectionBuilder layout that shows this type.
pub fn family(media_type: &str) -> Option<&'static str> {
    ["image", "audio", "video"]
        .into_iter()
        .find(|family| media_type.starts_with(family))
        .or((media_type == "application/pdf").then_some("pdf"))
}

/// Whether every common browser shows this type as a picture in a page.
pub fn browsers_show(media_type: &str) -> bool {
    matches!(
        media_type,
        "image/jpeg" | "image/png" | "image/gif" | "image/webp" | "image/svg+xml" | "image/avif" | "image/bmp"
    )
}

/// A picture that Placard knows of, and cannot decode.
pub fn is_unread_picture(media_type: &str) -> bool {
    matches!(media_type, "image/jxl" | "image/vnd.adobe.photoshop" | "image/vnd.djvu" | "image/x-raw")
}

/// The registered name of a type that is often written another way.
pub fn registered(media_type: &str) -> &str {
    match media_type {
        "image/jpg" | "image/pjpeg" => "image/jpeg",
        "image/tif" => "image/tiff",
        "image/heif" => "image/heic",
        "image/jpx" => "image/jp2",
        "image/svg" => "image/svg+xml",
        "audio/mp3" => "audio/mpeg",
        "audio/m4a" | "audio/x-m4a" => "audio/mp4",
        "audio/x-wav" | "audio/vnd.wave" | "audio/wave" => "audio/wav",
        "audio/x-flac" => "audio/flac",
        other => other,
    }
}

pub fn of_content(path: &Path) -> Option<&'static str> {
    let mut head = Vec::new();
    std::fs::File::open(path).ok()?.take(1024).read_to_end(&mut head).ok()?;
    of_head(&head, of_name(&paths::file_name(path)))
}

/// By a file's first bytes. Its name settles what those leave open.
pub fn of_head(head: &[u8], by_name: Option<&'static str>) -> Option<&'static str> {
    let holds = |needle: &[u8]| memchr::memmem::find(head, needle).is_some();
    let at = |offset: usize, mark: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    Some(match head[..] {
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        _ if at(0, b"GIF8") => "image/gif",
        // Most cameras' raw files are built as TIFFs are.
        [b'I', b'I', ..] | [b'M', b'M', ..] if by_name == Some("image/x-raw") => return None,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => "image/tiff",
        _ if at(0, b"RIFF") && at(8, b"WEBP") => "image/webp",
        _ if at(0, b"RIFF") && at(8, b"WAVE") => "audio/wav",
        _ if at(0, b"fLaC") => "audio/flac",
        _ if at(0, b"OggS") && !holds(b"theora") => "audio/ogg",
        _ if at(4, b"jP  \r\n") || at(0, b"\xFF\x4F\xFF\x51") => "image/jp2",
        _ if at(0, b"BM") && at(6, &[0; 4]) => "image/bmp",
        _ if at(4, b"ftypavi") || at(4, b"ftypmif1") && holds(b"av1C") => "image/avif",
        _ if at(4, b"ftyphe") || at(4, b"ftypmif1") || at(4, b"ftypmsf1") => "image/heic",
        // The container does not say whether it holds a picture track.
        _ if at(4, b"ftyp") => by_name.filter(|name| name.ends_with("mp4") || name.ends_with("quicktime"))?,
        _ if at(0, b"ID3") && by_name != Some("audio/flac") => "audio/mpeg",
        [0xFF, 0xFB | 0xFA | 0xF3 | 0xF2 | 0xE3, ..] => "audio/mpeg",
        _ if at(0, b"%PDF-") || holds(b"%PDF-") && by_name == Some("application/pdf") => "application/pdf",
        _ if holds(b"<svg") && !holds(b"<html") && head.trim_ascii_start().starts_with(b"<") => "image/svg+xml",
        _ => return None,
    })
}

/// Whether the system would only show this file, never run it. Its name decides which program
/// opens it on some systems and its content on others, so both must be harmless.
pub fn is_safe_to_open(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(512).read_to_end(&mut head));
    let looks_runnable = [&b"#!"[..], b"MZ", b"\x7FELF", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE"]
        .iter()
        .any(|mark| head.starts_with(mark))
        || memchr::memmem::find(&head, b"[Desktop Entry]").is_some();
    read.is_ok()
        && !looks_runnable
        && of_name(&paths::file_name(path)).is_some_and(|media| family(media).is_some() || media.starts_with("text/"))
}
