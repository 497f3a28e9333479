//! The compressions of a TIFF's strips and tiles. Each gives a reader of raw rows.

use super::directory::{Tags, tag};
use crate::base::failure::{Result, fail};
use crate::media::raster::{damaged, jpeg};
use libjpeg_turbo_rs::PixelFormat;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

pub enum Codec {
    Plain,
    Lzw,
    Deflate,
    PackBits,
    Fax { encoding: hayro_ccitt::EncodingMode, has_line_ends: bool },
    Jpeg { tables: Vec<u8>, is_ycbcr: bool },
    WebP,
}

/// A strip or a tile.
pub struct Chunk<'a> {
    pub file: &'a File,
    pub bytes: Range<u64>,
    /// Each byte has its first bit lowest, as fax machines write them.
    pub is_bit_reversed: bool,
}

/// The size of a chunk once it is decoded.
#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub rows: usize,
    pub samples: usize,
}

impl Read for Chunk<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Several chunks are read by turns from the one file.
        self.file.seek(SeekFrom::Start(self.bytes.start))?;
        let length = self.file.take(self.bytes.end - self.bytes.start).read(buffer)?;
        self.bytes.start += length as u64;
        if self.is_bit_reversed {
            buffer[..length].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(length)
    }
}

impl Codec {
    pub fn of(tags: &mut Tags, is_ycbcr: bool) -> Result<Self> {
        use hayro_ccitt::EncodingMode::{Group3_1D, Group3_2D, Group4};
        let unread = |name: &str| {
            fail!(
                "This TIFF is compressed with {name}, which Placard does not read. Save it with LZW, ZIP or no compression."
            )
        };
        Ok(match tags.number(tag::COMPRESSION).unwrap_or(1) {
            1 => Self::Plain,
            2 => Self::Fax { encoding: Group3_1D, has_line_ends: false },
            3 => {
                let is_two_dimensional = tags.number(tag::GROUP_3_OPTIONS).unwrap_or(0) & 1 == 1;
                Self::Fax { encoding: if is_two_dimensional { Group3_2D } else { Group3_1D }, has_line_ends: true }
            }
            4 => Self::Fax { encoding: Group4, has_line_ends: false },
            5 => Self::Lzw,
            7 => Self::Jpeg { tables: tags.bytes(tag::JPEG_TABLES).unwrap_or_default(), is_ycbcr },
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            50001 => Self::WebP,
            6 => return unread("the obsolete kind of JPEG"),
            34661 => return unread("JBIG"),
            33003 | 33005 | 34712 => return unread("JPEG 2000"),
            34925 => return unread("LZMA"),
            50000 => return unread("Zstandard"),
            other => return unread(&format!("method {other}")),
        })
    }

    /// Whether it gives RGB, whatever the picture was stored as.
    pub fn converts_colour(&self) -> bool {
        matches!(self, Self::Jpeg { .. } | Self::WebP)
    }

    pub fn open<'a>(&self, mut chunk: Chunk<'a>, shape: Shape) -> Result<Box<dyn Read + 'a>> {
        let mut whole = || {
            let mut bytes = Vec::new();
            chunk.read_to_end(&mut bytes).map_err(damaged).map(|_| bytes)
        };
        Ok(match self {
            Self::Fax { encoding, has_line_ends } => {
                Box::new(Cursor::new(fax(&whole()?, *encoding, *has_line_ends, shape)?))
            }
            Self::Jpeg { tables, is_ycbcr } => Box::new(Cursor::new(from_jpeg(tables, &whole()?, *is_ycbcr, shape)?)),
            Self::WebP => {
                let picture = image::load_from_memory(&whole()?).map_err(damaged)?;
                let samples =
                    if shape.samples == 4 { picture.into_rgba8().into_raw() } else { picture.into_rgb8().into_raw() };
                Box::new(Cursor::new(samples))
            }
            Self::Plain => Box::new(BufReader::new(chunk)),
            Self::Deflate => Box::new(flate2::read::ZlibDecoder::new(chunk)),
            Self::PackBits => Box::new(PackBits { packed: BufReader::new(chunk), run: Cursor::default() }),
            Self::Lzw => {
                let decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
                Box::new(Lzw { packed: BufReader::new(chunk), decoder })
            }
        })
    }
}

struct Lzw<R> {
    packed: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let input = self.packed.fill_buf()?;
            let is_exhausted = input.is_empty();
            let step = self.decoder.decode_bytes(input, buffer);
            self.packed.consume(step.consumed_in);
            match step.status {
                _ if step.consumed_out > 0 => return Ok(step.consumed_out),
                Err(error) => return Err(io::Error::other(error)),
                Ok(weezl::LzwStatus::Done) => return Ok(0),
                Ok(weezl::LzwStatus::NoProgress) if is_exhausted || step.consumed_in == 0 => return Ok(0),
                Ok(_) => {}
            }
        }
    }
}

struct PackBits<R> {
    packed: R,
    run: Cursor<Vec<u8>>,
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.run.fill_buf()?.is_empty() {
            let mut byte = [0];
            self.packed.read_exact(&mut byte)?;
            self.run.set_position(0);
            let run = self.run.get_mut();
            run.clear();
            match usize::from(byte[0]) {
                128 => {}
                literal @ ..128 => {
                    run.resize(literal + 1, 0);
                    self.packed.read_exact(run)?;
                }
                repeat => {
                    self.packed.read_exact(&mut byte)?;
                    run.resize(257 - repeat, byte[0]);
                }
            }
        }
        self.run.read(buffer)
    }
}

/// Rows of one bit a pixel, set where the fax is black.
struct FaxRows {
    width: usize,
    bits: Vec<u8>,
}

impl hayro_ccitt::Decoder for FaxRows {
    fn push_row(&mut self, changes: &[u32]) {
        let start = self.bits.len();
        self.bits.resize(start + self.width.div_ceil(8), 0);
        for run in changes.chunks(2) {
            for pixel in run[0] as usize..run.get(1).map_or(self.width, |end| *end as usize) {
                self.bits[start + pixel / 8] |= 0x80 >> (pixel % 8);
            }
        }
    }
}

fn fax(bytes: &[u8], encoding: hayro_ccitt::EncodingMode, has_line_ends: bool, shape: Shape) -> Result<Vec<u8>> {
    let settings = hayro_ccitt::DecodeSettings {
        columns: shape.width as u32,
        rows: shape.rows as u32,
        end_of_block: true,
        end_of_line: has_line_ends,
        rows_are_byte_aligned: !has_line_ends && encoding == hayro_ccitt::EncodingMode::Group3_1D,
        encoding,
        strict: false,
    };
    let mut rows = FaxRows { width: shape.width, bits: Vec::new() };
    let outcome = hayro_ccitt::decode(bytes, &mut rows, &mut hayro_ccitt::DecoderContext::new(settings));
    // Whatever follows the last row does not matter.
    if rows.bits.len() < shape.width.div_ceil(8) * shape.rows {
        outcome.map_err(damaged)?;
    }
    Ok(rows.bits)
}

fn from_jpeg(tables: &[u8], bytes: &[u8], is_ycbcr: bool, shape: Shape) -> Result<Vec<u8>> {
    // The TIFF says how the colours are coded, and Adobe's marker is the way to tell a JPEG decoder.
    let transform = [u8::from(is_ycbcr)];
    let start = [b"\xFF\xD8\xFF\xEE\0\x0EAdobe\0\x64\0\0\0\0".as_slice(), &transform].concat();
    let tables = tables.get(2..tables.len().saturating_sub(2)).unwrap_or_default();
    let whole = [&start, tables, bytes.get(2..).unwrap_or_default()].concat();

    let mut decoder = jpeg::decoder(&whole)?;
    decoder.set_output_format(match shape.samples {
        1 => PixelFormat::Grayscale,
        3 => PixelFormat::Rgb,
        4 => PixelFormat::Cmyk,
        other => return Err(damaged(format!("it is a JPEG of {other} channels"))),
    });
    let image = decoder.decode_image().map_err(damaged)?;
    if image.width < shape.width {
        return Err(damaged("a part of it is narrower than it should be"));
    }
    let rows = image.data.chunks_exact(image.width * shape.samples);
    Ok(rows.flat_map(|row| &row[..shape.width * shape.samples]).copied().collect())
}

/// Gives each pixel its own colour, where blocks of pixels share one.
pub fn spread_chroma(mut blocks: impl Read, [across, down]: [usize; 2], shape: Shape) -> Result<Vec<u8>> {
    let (mut pixels, mut block) = (vec![0; shape.width * shape.rows * 3], vec![0; across * down + 2]);
    for top in (0..shape.rows).step_by(down) {
        for left in (0..shape.width).step_by(across) {
            blocks.read_exact(&mut block).map_err(damaged)?;
            let (lightness, chroma) = block.split_at(across * down);
            for (index, lightness) in lightness.iter().enumerate() {
                let (x, y) = (left + index % across, top + index / across);
                if x < shape.width && y < shape.rows {
                    pixels[(y * shape.width + x) * 3..][..3].copy_from_slice(&[*lightness, chroma[0], chroma[1]]);
                }
            }
        }
    }
    Ok(pixels)
}
