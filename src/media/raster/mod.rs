//! Pictures of every format: decode, cut out, shrink, convert to sRGB, and stand upright.

mod heif;
mod jpeg;
mod jpeg2000;
mod shrink;
mod tiff;

use super::{Details, Framing, Picture, Region, colour, details};
use crate::base::failure::{Failure, Result, fail};
use crate::base::{limits, paths};
use crate::collection::media_type;
use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder};
use shrink::{Reduced, Shrinker};
use std::path::Path;

/// Pixels as they lie in the file, perhaps already reduced.
struct Stored {
    reduced: Reduced,
    view: View,
    /// The four channels are inks, inverted as in a JPEG.
    is_cmyk: bool,
    has_alpha: bool,
    profile: Option<Vec<u8>>,
}

/// What was asked for, turned to the way that the picture lies in its file.
#[derive(Clone, Copy)]
struct View {
    orientation: Orientation,
    stored_size: [u32; 2],
    region: Region,
    wanted_size: [u32; 2],
}

impl View {
    fn new(stored_size: [u32; 2], orientation: Orientation, framing: &Framing) -> Result<Self> {
        let pixels = u64::from(stored_size[0]) * u64::from(stored_size[1]);
        if pixels > limits::PIXELS {
            fail!(
                "The image has {} megapixels, and Placard's limit is {}.",
                pixels / 1_000_000,
                limits::PIXELS / 1_000_000
            );
        } else if pixels == 0 {
            return Err(damaged("it has no pixels"));
        }
        let wanted_size = turned(framing.size(turned(stored_size, orientation).map(f64::from), false), orientation);
        Ok(Self { orientation, stored_size, region: as_stored(framing.region, orientation), wanted_size })
    }

    /// How many pixels are wanted across each stored one.
    fn scale(&self) -> f64 {
        f64::from(self.wanted_size[0]) / (f64::from(self.stored_size[0]) * f64::from(self.region.width))
    }

    /// For the picture at this size, which may be less than its full one.
    fn shrinker(&self, size: [usize; 2], has_alpha: bool) -> Shrinker {
        Shrinker::new(size, self.region, self.wanted_size[0], has_alpha)
    }
}

fn turned([width, height]: [u32; 2], orientation: Orientation) -> [u32; 2] {
    let is_sideways = orientation.to_exif() >= 5;
    if is_sideways { [height, width] } else { [width, height] }
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure(format!("The image is damaged, or of a kind that Placard cannot read ({error})."))
}

/// PNG, GIF, WebP and BMP.
fn read_other(bytes: &[u8], framing: &Framing) -> Result<Stored> {
    let mut reader = image::ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().map_err(damaged)?;
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    let view = View::new([width, height], decoder.orientation().unwrap_or(Orientation::NoTransforms), framing)?;
    let (profile, has_alpha) = (decoder.icc_profile().ok().flatten(), decoder.color_type().has_alpha());
    let whole = DynamicImage::from_decoder(decoder).map_err(damaged)?;

    let mut shrinker = view.shrinker([width as usize, height as usize], has_alpha);
    let (left, width) = (shrinker.columns.start as u32, shrinker.columns.len() as u32);
    for y in shrinker.rows.clone() {
        shrinker.push(whole.crop_imm(left, y as u32, width, 1).into_rgba8().as_chunks().0);
    }
    Ok(Stored { reduced: shrinker.finish(), view, is_cmyk: false, has_alpha, profile })
}

/// Where a region of the upright picture lies in the stored one.
fn as_stored(region: Region, orientation: Orientation) -> Region {
    let [a, b] = region.corners().map(|[x, y]| match orientation.to_exif() {
        2 => [1.0 - x, y],
        3 => [1.0 - x, 1.0 - y],
        4 => [x, 1.0 - y],
        5 => [y, x],
        6 => [y, 1.0 - x],
        7 => [1.0 - y, 1.0 - x],
        8 => [1.0 - y, x],
        _ => [x, y],
    });
    Region::between(a, b)
}

pub fn resize(pixels: &Picture, crop: [f64; 4], [width, height]: [u32; 2], has_alpha: bool) -> Result<Picture> {
    let source = ImageRef::new(pixels.width(), pixels.height(), pixels.as_raw(), PixelType::U8x4).map_err(damaged)?;
    let mut target = Image::new(width, height, PixelType::U8x4);
    let (right, bottom) = (f64::from(pixels.width()), f64::from(pixels.height()));
    let (x, y) = (crop[0].clamp(0.0, right - 0.01), crop[1].clamp(0.0, bottom - 0.01));
    let options = ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::Lanczos3)).use_alpha(has_alpha);
    let options = options.crop(x, y, crop[2].min(right - x), crop[3].min(bottom - y));
    Resizer::new().resize(&source, &mut target, &options).map_err(damaged)?;
    Ok(Picture::from_raw(width, height, target.into_vec()).expect("the buffer was made at this size"))
}

pub fn render_file(path: &Path, framing: &Framing) -> Result<(Picture, Details)> {
    let name = paths::file_name(path);
    match media_type::of_content(path) {
        Some("image/tiff") => {
            let mut details = Details::default();
            finish(tiff::read(path, framing, &mut details)?, details)
        }
        Some("image/heic") => render(&heif::to_jpeg(path, "heic")?, framing),
        Some("image/avif") => render(&heif::to_jpeg(path, "avif")?, framing),
        None if media_type::of_name(&name).is_some_and(media_type::is_unread_picture) => {
            let format = paths::extension(path).to_uppercase();
            fail!("Placard does not read {format} pictures. Export it as a TIFF or a JPEG.")
        }
        _ => render(&super::worker::contents(path)?, framing),
    }
}

pub fn render(bytes: &[u8], framing: &Framing) -> Result<(Picture, Details)> {
    if framing.page > 0 {
        fail!("The image has only one page.");
    }
    let stored = match media_type::of_head(bytes, None) {
        Some("image/jpeg") => jpeg::read(bytes, framing)?,
        Some("image/jp2") => jpeg2000::read(bytes, framing)?,
        _ => read_other(bytes, framing)?,
    };
    let mut details = Details { pages: 1, ..Details::default() };
    details::add_exif(bytes, &mut details);
    details::add_xmp(bytes, &mut details);
    finish(stored, details)
}

fn finish(stored: Stored, mut details: Details) -> Result<(Picture, Details)> {
    let Stored { reduced, view, is_cmyk, has_alpha, profile } = stored;
    let mut picture = resize(&reduced.pixels, reduced.crop, view.wanted_size, has_alpha)?;
    colour::to_srgb(&mut picture, profile.as_deref(), is_cmyk);
    let mut picture = DynamicImage::ImageRgba8(picture);
    picture.apply_orientation(view.orientation);

    let [width, height] = turned(view.stored_size, view.orientation);
    details.size = [width as f32, height as f32];
    details.facts.insert(0, ("Dimensions".into(), format!("{width} x {height} pixels")));
    Ok((picture.into_rgba8(), details))
}
