//! Keeps rendered pages on disk, so that an object seen before appears at once.

use super::{Cancelled, Decoder, Details, Framing, Picture, Region};
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::{disk, text};
use std::path::Path;

/// The version is in the folder's name; anything in a cache may be deleted.
const FOLDER: &str = "cache/pages-1";
const MOST_FILES: usize = 4000;
const MOST_BYTES: u64 = 500_000_000;

/// Like [`Decoder::look`]. The file holds a line of JSON and then a JPEG that Placard itself wrote.
pub fn look(
    decoder: &Decoder,
    home: &Home,
    path: &Path,
    framing: Framing,
    cancelled: Cancelled,
) -> Result<(Option<Picture>, Details)> {
    let Some(folder) = home.folder(FOLDER).ok().filter(|_| framing.region == Region::WHOLE) else {
        return decoder.look(path, framing, cancelled);
    };
    let key = text::stable_hash(format!("{path:?} {:?} {framing:?}", disk::stamp(path)).as_bytes());
    let file = folder.join(format!("{key:016x}"));
    if let Some(kept) = read(&file) {
        return Ok(kept);
    }
    let (picture, details) = decoder.look(path, framing, cancelled)?;
    if let Some(jpeg) = picture
        .as_ref()
        .filter(|picture| picture.pixels().all(|pixel| pixel.0[3] == 255))
        .and_then(|picture| super::derive::jpeg(picture, 92).ok())
    {
        // A cache that cannot be written only costs time. A torn file fails to decode and is made again.
        let _ = std::fs::write(&file, [format!("{}\n", serde_json::json!(details)).into_bytes(), jpeg].concat());
        if key.is_multiple_of(16) {
            disk::trim_folder(&folder, MOST_FILES, MOST_BYTES);
        }
    }
    Ok((picture, details))
}

fn read(file: &Path) -> Option<(Option<Picture>, Details)> {
    let bytes = std::fs::read(file).ok().filter(|bytes| bytes.ends_with(b"\xFF\xD9"))?;
    let (details, jpeg) = bytes.split_at(memchr::memchr(b'\n', &bytes)? + 1);
    let image = libjpeg_turbo_rs::decompress_to(jpeg, libjpeg_turbo_rs::PixelFormat::Rgba).ok()?;
    Some((
        Some(Picture::from_raw(image.width as u32, image.height as u32, image.data)?),
        serde_json::from_slice(details).ok()?,
    ))
}
