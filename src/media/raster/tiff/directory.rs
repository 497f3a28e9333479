//! What a TIFF's directories say: its pages, and how each picture is laid out.

use crate::base::failure::Result;
use crate::media::raster::damaged;
use std::collections::VecDeque;
use std::fs::File;
use std::io::BufReader;
use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::{ByteOrder, IfdPointer, Tag};

/// More directories than this are a loop, not a book.
const MOST_DIRECTORIES: usize = 20_000;
/// Bits of `NewSubfileType`.
const REDUCED: u64 = 1;
const MASK: u64 = 4;

/// The numbers of the tags that are read.
pub mod tag {
    pub const SUBFILE_TYPE: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const PHOTOMETRIC: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const DESCRIPTION: u16 = 270;
    pub const CAMERA: u16 = 272;
    pub const STRIP_OFFSETS: u16 = 273;
    pub const ORIENTATION: u16 = 274;
    pub const SAMPLES: u16 = 277;
    pub const ROWS_PER_STRIP: u16 = 278;
    pub const STRIP_BYTES: u16 = 279;
    pub const PLANAR: u16 = 284;
    pub const GROUP_3_OPTIONS: u16 = 292;
    pub const ARTIST: u16 = 315;
    pub const PREDICTOR: u16 = 317;
    pub const COLOUR_MAP: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const TILE_OFFSETS: u16 = 324;
    pub const TILE_BYTES: u16 = 325;
    pub const SUBDIRECTORIES: u16 = 330;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    pub const SUBSAMPLING: u16 = 530;
    pub const XMP: u16 = 700;
    pub const COPYRIGHT: u16 = 33432;
    pub const COLOUR_PROFILE: u16 = 34675;
}

/// One picture in the file.
#[derive(Clone, Copy)]
pub struct Level {
    pointer: IfdPointer,
    pub size: [u32; 2],
    is_tiled: bool,
}

impl Level {
    fn is_smaller_copy_of(&self, other: &Self) -> bool {
        let [across, down] = [0, 1].map(|axis| f64::from(self.size[axis]) / f64::from(other.size[axis]));
        across < 0.75 && (across / down - 1.0).abs() < 0.02
    }
}

/// A page, with any smaller copies of it that a pyramid holds.
pub struct Page {
    pub whole: Level,
    smaller: Vec<Level>,
}

impl Page {
    /// The smallest copy that is at least this fraction of the whole's width.
    pub fn level(&self, scale: f64) -> Level {
        let is_enough = |level: &&Level| f64::from(level.size[0]) >= f64::from(self.whole.size[0]) * scale;
        *self.smaller.iter().filter(is_enough).min_by_key(|level| level.size[0]).unwrap_or(&self.whole)
    }
}

pub struct Directories {
    decoder: Decoder<BufReader<File>>,
}

/// The tags of one directory.
pub struct Tags<'a> {
    decoder: &'a mut Decoder<BufReader<File>>,
    directory: tiff::Directory,
}

impl Directories {
    pub fn open(file: File) -> Result<Self> {
        Ok(Self { decoder: Decoder::new(BufReader::new(file)).map_err(damaged)? })
    }

    pub fn tags(&mut self, level: Level) -> Result<Tags<'_>> {
        self.tags_at(level.pointer)
    }

    fn tags_at(&mut self, pointer: IfdPointer) -> Result<Tags<'_>> {
        let directory = self.decoder.read_directory(pointer).map_err(damaged)?;
        Ok(Tags { decoder: &mut self.decoder, directory })
    }

    /// Never empty. A directory that cannot be read ends the list, and the pages before it stand.
    pub fn pages(&mut self) -> Result<Vec<Page>> {
        let mut waiting: VecDeque<IfdPointer> = self.decoder.ifd_pointer().into_iter().collect();
        let (mut pages, mut first, mut seen) = (Vec::<Page>::new(), None, foldhash::HashSet::default());
        while let Some(pointer) = waiting.pop_front().filter(|_| seen.len() < MOST_DIRECTORIES) {
            if !seen.insert(pointer.0) {
                continue;
            }
            let Ok(mut tags) = self.tags_at(pointer) else { break };
            waiting.extend(tags.directory.next());
            let children = tags.value(tag::SUBDIRECTORIES).and_then(|value| value.into_ifd_vec().ok());
            children.into_iter().flatten().rev().for_each(|child| waiting.push_front(child));

            let size = [tag::WIDTH, tag::HEIGHT].map(|tag| tags.number(tag).unwrap_or(0) as u32);
            let level = Level { pointer, size, is_tiled: tags.number(tag::TILE_WIDTH).is_some() };
            let kind = tags.number(tag::SUBFILE_TYPE).unwrap_or(0);
            first = first.or(Some(level));
            match pages.last_mut() {
                _ if kind & MASK != 0 || size.contains(&0) => {}
                // Not every maker of pyramids marks the smaller copies.
                Some(page) if level.is_smaller_copy_of(&page.whole) && (kind & REDUCED != 0 || page.whole.is_tiled) => {
                    page.smaller.push(level)
                }
                _ if kind & REDUCED != 0 => {}
                _ => pages.push(Page { whole: level, smaller: Vec::new() }),
            }
        }
        if pages.is_empty() {
            pages.push(Page { whole: first.ok_or_else(|| damaged("it holds no picture"))?, smaller: Vec::new() });
        }
        Ok(pages)
    }
}

impl Tags<'_> {
    fn value(&mut self, tag: u16) -> Option<Value> {
        self.decoder.read_directory_tags(&self.directory).find_tag(Tag::from_u16_exhaustive(tag)).ok()?
    }

    pub fn is_big_endian(&self) -> bool {
        self.decoder.byte_order() == ByteOrder::BigEndian
    }

    pub fn numbers(&mut self, tag: u16) -> Vec<u64> {
        match self.value(tag) {
            Some(Value::List(values)) => values.into_iter().filter_map(|value| value.into_u64().ok()).collect(),
            other => other.and_then(|value| value.into_u64().ok()).into_iter().collect(),
        }
    }

    pub fn number(&mut self, tag: u16) -> Option<u64> {
        self.numbers(tag).first().copied()
    }

    pub fn bytes(&mut self, tag: u16) -> Option<Vec<u8>> {
        match self.value(tag)? {
            Value::Ascii(text) => Some(text.into_bytes()),
            other => other.into_u8_vec().ok(),
        }
    }
}
