//! The text of an object: a PDF's own, with whatever PP-OCRv6 reads in the picture, or Tesseract where that is absent.

mod detect;
mod models;
mod patches;
mod recognise;
mod scene_text;
mod scraps;
mod strip;
mod tesseract;

pub use models::{Models, Source};
pub(super) use scene_text::{PAGE_PIXELS, read as read_picture};

use super::words::{Word, Words};
use super::worker::Job;
use super::{Cancelled, Decoder, Kind, Region};
use crate::base::failure::{Doing, Result, fail};
use crate::base::home::Home;
use crate::base::{disk, limits, paths};
use sha2::{Digest, Sha256};
use std::io::Read;
use std::path::Path;

/// The version is in the folder's name; anything in a cache may be deleted.
const CACHE: &str = "cache/text-1";
const MOST_CACHED_FILES: usize = 20_000;
const MOST_CACHED_BYTES: u64 = 200_000_000;
/// A page with fewer words of its own than this may be a scan with a stamp on it.
const STAMP_WORDS: usize = 25;

const NO_READER: &str = "This object has no text of its own, and reading it from the picture needs the text reader. \
    Get it under Collection ▸ Text reader, or with “placard reader get”.";

#[derive(Clone)]
pub struct Reader {
    decoder: Decoder,
    home: Home,
}

impl Reader {
    pub fn new(decoder: &Decoder, home: &Home) -> Self {
        Self { decoder: decoder.clone(), home: home.clone() }
    }

    pub fn has_models(&self) -> bool {
        Models::installed(&self.home).is_some()
    }

    pub fn has_own_models(&self) -> bool {
        Models::own(&self.home).is_some()
    }

    /// A whole page. It is read once for each content, wherever the file is and whatever it is called.
    pub fn page(&self, path: &Path, page: usize, cancelled: Cancelled) -> Result<Words> {
        let cached = self.cache_file(path, page)?;
        if let Some(words) = std::fs::read(&cached).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
            return Ok(words);
        }

        let words = self.read(path, page, Region::WHOLE, cancelled)?;
        if let Ok(folder) = self.home.folder(CACHE) {
            // A cache that cannot be written only costs time. A torn file fails to parse and is made again.
            let _ = std::fs::write(&cached, serde_json::json!(words).to_string());
            if paths::file_name(&cached).starts_with("00") {
                disk::trim_folder(&folder, MOST_CACHED_FILES, MOST_CACHED_BYTES);
            }
        }
        Ok(words)
    }

    /// The words in a box. Where the page's reading has none, the box is looked at more closely.
    pub fn region(&self, path: &Path, page: usize, region: Region, cancelled: Cancelled) -> Result<Words> {
        if region == Region::WHOLE {
            return self.page(path, page, cancelled);
        }
        // Tesseract reads a box far better than it reads a page.
        let known =
            if self.has_models() { self.page(path, page, cancelled)? } else { self.own(path, page, cancelled)? };
        let inside = known.within(region);
        if inside.words.is_empty() { self.read(path, page, region, cancelled) } else { Ok(inside) }
    }

    fn own(&self, path: &Path, page: usize, cancelled: Cancelled) -> Result<Words> {
        match Kind::of(path) {
            Kind::Pdf => Ok(self.decoder.ask(path, &Job::Words { page }, cancelled)?.0.words),
            kind if kind.has_pages() => Ok(Words::default()),
            _ => fail!("Text can be read from a PDF or an image, and {} is neither.", paths::file_name(path)),
        }
    }

    fn read(&self, path: &Path, page: usize, region: Region, cancelled: Cancelled) -> Result<Words> {
        let mut own = self.own(path, page, cancelled)?.within(region);
        let has_text = own.words.len() >= STAMP_WORDS;
        match Models::installed(&self.home) {
            // A logo title is on a first page, and a long document would take hours.
            Some(_) if has_text && page > 0 => Ok(own),
            Some(models) => {
                let patient = Decoder { patience: limits::READER_TIME, ..self.decoder.clone() };
                Ok(patient.ask(path, &Job::Read { models, page, region }, cancelled)?.0.words)
            }
            None if has_text => Ok(own),
            None => match tesseract::read(&self.decoder, path, page, region, cancelled)? {
                Some(mut seen) => {
                    if region == Region::WHOLE && seen.words.len() < STAMP_WORDS {
                        scraps::doubt_non_words(&mut seen.words);
                    }
                    let is_new = |word: &Word| !own.words.iter().any(|other| other.region.holds_centre_of(word.region));
                    let new: Vec<Word> = seen.words.into_iter().filter(is_new).collect();
                    own.words.extend(new);
                    Ok(Words { aspect: seen.aspect, ..own })
                }
                None if own.words.is_empty() => fail!("{NO_READER}"),
                None => Ok(own),
            },
        }
    }

    fn cache_file(&self, path: &Path, page: usize) -> Result<std::path::PathBuf> {
        if !Kind::of(path).has_pages() {
            fail!("Text can be read from a PDF or an image, and {} is neither.", paths::file_name(path));
        }
        let (mut file, mut hash, mut buffer) =
            (std::fs::File::open(path).doing("read", path)?, Sha256::new(), vec![0; 1 << 20]);
        while let length @ 1.. = file.read(&mut buffer).doing("read", path)? {
            hash.update(&buffer[..length]);
        }
        let by = if self.has_models() { "models" } else { "plain" };
        Ok(self.home.path(CACHE).join(format!("{}-{page}-{by}.json", crate::net::hex(&hash.finalize()[..16]))))
    }
}
