//! TIFF, read a row at a time.
//!
//! The `tiff` crate reads the directories. Its own decoding refuses much that archives hold (palettes, Group 3, either
//! fill order, odd depths) and takes a whole strip at once, which may be the whole master.

mod codecs;
mod colours;
mod directory;
mod samples;

use super::shrink::Shrinker;
use super::{Stored, View, damaged};
use crate::base::disk;
use crate::base::failure::{Doing, Result, fail};
use crate::base::text::count;
use crate::media::{Details, Framing, details};
use codecs::{Chunk, Codec, Shape};
use colours::{Colours, Model};
use directory::{Directories, Tags, tag};
use image::metadata::Orientation;
use samples::Packing;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

const MOST_SAMPLES: usize = 64;
/// The reader of Exif copies the whole file.
const MOST_BYTES_FOR_EXIF: u64 = 100_000_000;

pub fn read(path: &Path, framing: &Framing, details: &mut Details) -> Result<Stored> {
    let open = || File::open(path).doing("read", path);
    let mut directories = Directories::open(open()?)?;
    let pages = directories.pages()?;
    let Some(page) = pages.get(framing.page) else { fail!("The image has only {}.", count(pages.len(), "page")) };
    details.pages = pages.len();

    let mut tags = directories.tags(page.whole)?;
    let orientation = tags.number(tag::ORIENTATION).and_then(|number| Orientation::from_exif(number as u8));
    let view = View::new(page.whole.size, orientation.unwrap_or(Orientation::NoTransforms), framing)?;
    let profile = tags.bytes(tag::COLOUR_PROFILE);
    add_facts(path, &mut tags, details);

    let level = page.level(view.scale());
    let layout = Layout::of(&mut directories.tags(level)?, level.size.map(|length| length as usize))?;
    let (is_cmyk, has_alpha) = (layout.colours.is_cmyk(), layout.colours.has_alpha());
    let mut shrinker = view.shrinker(layout.size, has_alpha);
    let (file, height) = (open()?, layout.chunk_size[1]);
    for band in shrinker.rows.start / height..shrinker.rows.end.div_ceil(height) {
        layout.read_band(&file, band, &mut shrinker)?;
    }
    Ok(Stored { reduced: shrinker.finish(), view, is_cmyk, has_alpha, profile })
}

fn add_facts(path: &Path, tags: &mut Tags, details: &mut Details) {
    if details.pages > 1 {
        details.add("Pages", details.pages.to_string());
    }
    details::add_exif(&disk::read(path, MOST_BYTES_FOR_EXIF).unwrap_or_default(), details);
    let named = [
        ("Description", tag::DESCRIPTION),
        ("Creator", tag::ARTIST),
        ("Rights", tag::COPYRIGHT),
        ("Camera", tag::CAMERA),
    ];
    for (name, tag) in named {
        details.add(name, String::from_utf8_lossy(&tags.bytes(tag).unwrap_or_default()));
    }
    details::add_xmp(&tags.bytes(tag::XMP).unwrap_or_default(), details);
}

/// How one picture's pixels lie in the file. A strip is a tile as wide as the picture.
struct Layout {
    size: [usize; 2],
    chunk_size: [usize; 2],
    offsets: Vec<u64>,
    lengths: Vec<u64>,
    samples: usize,
    /// One, or as many as the samples if each has its own chunks.
    planes: usize,
    /// How many pixels across and down share their colour.
    subsampling: [usize; 2],
    is_bit_reversed: bool,
    codec: Codec,
    packing: Packing,
    colours: Colours,
}

/// A chunk that is being read, and where its samples go in a row of the picture.
struct OpenChunk<'a> {
    rows: Box<dyn Read + 'a>,
    left: usize,
    plane: usize,
}

impl Layout {
    fn of(tags: &mut Tags, size: [usize; 2]) -> Result<Self> {
        let mut number = |tag| tags.number(tag).map(|number| number as usize);
        let samples = number(tag::SAMPLES).unwrap_or(1);
        let planes = if number(tag::PLANAR) == Some(2) { samples } else { 1 };
        let is_bit_reversed = number(tag::FILL_ORDER) == Some(2);
        let (chunk_size, offsets, lengths) = match number(tag::TILE_WIDTH).zip(number(tag::TILE_HEIGHT)) {
            Some(tile) => (tile.into(), tag::TILE_OFFSETS, tag::TILE_BYTES),
            None => {
                let rows = number(tag::ROWS_PER_STRIP).filter(|rows| (1..size[1]).contains(rows)).unwrap_or(size[1]);
                ([size[0], rows], tag::STRIP_OFFSETS, tag::STRIP_BYTES)
            }
        };
        let is_sane = |axis: usize| (1..=size[axis].max(4096) * 2).contains(&chunk_size[axis]);
        if !(1..=MOST_SAMPLES).contains(&samples) || !is_sane(0) || !is_sane(1) {
            return Err(damaged("its layout is impossible"));
        }

        let packing = Packing::of(tags)?;
        let mut colours = Colours::of(tags, samples, packing.largest())?;
        let is_ycbcr = matches!(colours.model, Model::YCbCr);
        let codec = Codec::of(tags, is_ycbcr && planes == 1)?;
        let mut subsampling = [1, 1];
        if is_ycbcr && codec.converts_colour() && planes == 1 {
            colours.model = Model::Rgb;
        } else if is_ycbcr {
            let stated = tags.numbers(tag::SUBSAMPLING);
            subsampling = [0, 1].map(|axis| stated.get(axis).map_or(2, |factor| (*factor).clamp(1, 4) as usize));
        }
        if subsampling != [1, 1] && (planes > 1 || packing.bits != 8) || codec.converts_colour() && packing.bits != 8 {
            return Err(damaged("its colours are stored in a rare way"));
        }
        let is_bit_reversed = is_bit_reversed && !matches!(codec, Codec::Jpeg { .. });
        let (offsets, lengths) = (tags.numbers(offsets), tags.numbers(lengths));
        Ok(Self {
            size,
            chunk_size,
            offsets,
            lengths,
            samples,
            planes,
            subsampling,
            is_bit_reversed,
            codec,
            packing,
            colours,
        })
    }

    fn open_chunk<'a>(&self, file: &'a File, index: usize, shape: Shape) -> Result<Box<dyn Read + 'a>> {
        let Some((start, length)) = self.offsets.get(index).zip(self.lengths.get(index)) else {
            return Err(damaged("a part of it is missing"));
        };
        let chunk = Chunk { file, bytes: *start..start.saturating_add(*length), is_bit_reversed: self.is_bit_reversed };
        let rows = self.codec.open(chunk, shape)?;
        if self.subsampling == [1, 1] {
            return Ok(rows);
        }
        Ok(Box::new(Cursor::new(codecs::spread_chroma(rows, self.subsampling, shape)?)))
    }

    /// Reads one strip, or one row of tiles, as far as the shrinker wants it.
    fn read_band(&self, file: &File, band: usize, shrinker: &mut Shrinker) -> Result<()> {
        let [width, height] = self.chunk_size;
        let (across, down) = (self.size[0].div_ceil(width), self.size[1].div_ceil(height));
        let (top, columns) = (band * height, shrinker.columns.clone());
        let shape = Shape { width, rows: height.min(self.size[1] - top), samples: self.samples / self.planes };
        let mut chunks = Vec::new();
        for plane in 0..self.planes {
            for tile in columns.start / width..columns.end.div_ceil(width) {
                let rows = self.open_chunk(file, (plane * down + band) * across + tile, shape)?;
                chunks.push(OpenChunk { rows, left: tile * width, plane });
            }
        }

        let mut packed = vec![0; self.packing.row_bytes(width * shape.samples)];
        let mut unpacked = vec![0; width * shape.samples];
        let mut row = vec![0; across * width * self.samples];
        for y in top..shrinker.rows.end.min(top + shape.rows) {
            let is_wanted = y >= shrinker.rows.start;
            for chunk in &mut chunks {
                chunk
                    .rows
                    .read_exact(&mut packed)
                    .map_err(|_| damaged(format!("it breaks off at row {y} of {}", self.size[1])))?;
                let place = &mut row[chunk.left * self.samples..][..width * self.samples];
                if is_wanted && self.planes == 1 {
                    self.packing.unpack(&mut packed, shape.samples, place);
                } else if is_wanted {
                    self.packing.unpack(&mut packed, 1, &mut unpacked);
                    let slots = place[chunk.plane..].iter_mut().step_by(self.samples);
                    slots.zip(&unpacked).for_each(|(slot, sample)| *slot = *sample);
                }
            }
            if is_wanted {
                let pixels = row[columns.start * self.samples..columns.end * self.samples].chunks_exact(self.samples);
                shrinker.push(&pixels.map(|samples| self.colours.pixel(samples)).collect::<Vec<_>>());
            }
        }
        Ok(())
    }
}
