//! Decoding objects: pictures, pages, text, sound and derivatives.
//!
//! Decoders run in a second copy of this program (see [`Decoder`]), so that a file which makes one
//! crash, hang or fill memory costs nothing but its own preview.

pub mod cache;
mod colour;
mod decoder;
pub mod derive;
mod details;
mod pdf;
mod pdf_layout;
#[cfg(feature = "gui")]
pub mod player;
mod raster;
pub mod reader;
mod restraint;
pub mod site_copy;
#[cfg(feature = "gui")]
mod sound;
mod svg;
pub mod words;
mod worker;

pub use decoder::{Cancelled, Decoder};
pub use worker::serve;

use crate::base::{disk, limits, paths};
use crate::collection::media_type;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// A rectangle in fractions of the upright page, from its top left.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Region {
    pub const WHOLE: Self = Self { x: 0.0, y: 0.0, width: 1.0, height: 1.0 };

    /// The rectangle with these two opposite corners.
    pub fn between(a: [f32; 2], b: [f32; 2]) -> Self {
        Self { x: a[0].min(b[0]), y: a[1].min(b[1]), width: (a[0] - b[0]).abs(), height: (a[1] - b[1]).abs() }
    }

    pub fn corners(self) -> [[f32; 2]; 2] {
        [[self.x, self.y], [self.x + self.width, self.y + self.height]]
    }

    pub fn right(self) -> f32 {
        self.x + self.width
    }

    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    /// Half way down.
    pub fn middle(self) -> f32 {
        self.y + self.height / 2.0
    }

    /// How much of the narrower one lies above or below the other, up to one.
    pub fn shared_width(self, other: Self) -> f32 {
        (self.right().min(other.right()) - self.x.max(other.x)) / self.width.min(other.width)
    }

    /// A part of this one, given in fractions of it, in fractions of the page.
    pub fn part(self, part: Self) -> Self {
        let [a, b] = part.corners().map(|[x, y]| [self.x + x * self.width, self.y + y * self.height]);
        Self::between(a, b)
    }

    pub fn union(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.corners(), other.corners());
        Self::between([a[0].min(c[0]), a[1].min(c[1])], [b[0].max(d[0]), b[1].max(d[1])])
    }

    pub fn holds_centre_of(self, other: Self) -> bool {
        let (x, y) = (other.x + other.width / 2.0, other.y + other.height / 2.0);
        (self.x..=self.x + self.width).contains(&x) && (self.y..=self.y + self.height).contains(&y)
    }
}

/// What to draw: part of a page, to fit inside so many pixels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Framing {
    pub page: usize,
    pub region: Region,
    pub fit: [u32; 2],
    /// Whether a small picture may be scaled up to fill `fit`.
    pub enlarge: bool,
}

impl Framing {
    pub fn page(page: usize, longest: u32) -> Self {
        Self { page, region: Region::WHOLE, fit: [longest; 2], enlarge: false }
    }

    /// The pixel size of the result, for a page of this size.
    fn size(&self, page: [f64; 2], scalable: bool) -> [u32; 2] {
        let part = [page[0] * f64::from(self.region.width), page[1] * f64::from(self.region.height)];
        let scale = (f64::from(self.fit[0]) / part[0]).min(f64::from(self.fit[1]) / part[1]);
        let scale = if scalable || self.enlarge { scale } else { scale.min(1.0) };
        part.map(|length| ((length * scale).round() as u32).clamp(1, 16_000))
    }
}

/// Upright sRGB pixels with straight alpha.
pub type Picture = image::RgbaImage;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub pages: usize,
    /// Pixels of a picture, or points of a page.
    pub size: [f32; 2],
    pub seconds: Option<f64>,
    /// Loudness over time, from 0 to 255.
    pub waveform: Vec<u8>,
    /// Facts about the file, each written so that it can be used as a value.
    pub facts: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Picture,
    Pdf,
    Svg,
    Sound,
    Video,
    Text,
    Other,
}

impl Kind {
    /// By content where that tells, and otherwise by name.
    pub fn of(path: &Path) -> Self {
        let by_name = || media_type::of_name(&paths::file_name(path));
        Self::of_type(media_type::of_content(path).or_else(by_name).unwrap_or(""))
    }

    fn of_type(media_type: &str) -> Self {
        match media_type {
            "application/pdf" => Self::Pdf,
            "image/svg+xml" => Self::Svg,
            other => match other.split('/').next() {
                Some("image") => Self::Picture,
                Some("audio") => Self::Sound,
                Some("video") => Self::Video,
                Some("text") => Self::Text,
                _ => Self::Other,
            },
        }
    }

    pub fn has_pages(self) -> bool {
        matches!(self, Self::Picture | Self::Pdf | Self::Svg)
    }
}

/// A transcript or other plain text, whatever its encoding.
pub fn plain_text(path: &Path) -> crate::base::failure::Result<String> {
    disk::read(path, limits::PROFILE_BYTES).and_then(crate::sheet::encoding::decode_text)
}

/// `1:05`, or `1:02:05`.
pub fn clock(seconds: f64) -> String {
    match seconds.max(0.0) as u64 {
        whole @ ..3600 => format!("{}:{:02}", whole / 60, whole % 60),
        whole => format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60),
    }
}
