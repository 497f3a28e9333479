//! JPEG, PNG, TIFF, GIF and WebP: decode, cut out, shrink, convert to sRGB, and stand upright.

use super::{Details, Framing, Picture, Region, colour, details};
use crate::failure::{Failure, Result, fail};
use crate::limits;
use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder};
use libjpeg_turbo_rs::{PixelFormat, ScalingFactor};

/// Pixels as they lie in the file, perhaps already reduced.
struct Stored {
    pixels: Picture,
    /// The four channels are inks, inverted as in a JPEG.
    is_cmyk: bool,
    has_alpha: bool,
    profile: Option<Vec<u8>>,
    orientation: Orientation,
    upright_size: [f64; 2],
    /// The part of `pixels` that is picture: reducing a JPEG rounds its size up.
    extent: [f64; 2],
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure(format!("The image is damaged, or of a kind that Placard cannot read ({error})."))
}

fn upright_size(width: u32, height: u32, orientation: Orientation) -> Result<[f64; 2]> {
    let pixels = u64::from(width) * u64::from(height);
    if pixels > limits::PIXELS {
        fail!(
            "The image has {} megapixels, and Placard's limit is {}.",
            pixels / 1_000_000,
            limits::PIXELS / 1_000_000
        );
    } else if pixels == 0 {
        return Err(damaged("it has no pixels"));
    }
    Ok(if is_sideways(orientation) { [height, width] } else { [width, height] }.map(f64::from))
}

fn is_sideways(orientation: Orientation) -> bool {
    orientation.to_exif() >= 5
}

fn read_jpeg(bytes: &[u8], framing: &Framing) -> Result<Stored> {
    let unlimited = libjpeg_turbo_rs::DecodeLimits { max_pixels: u64::MAX, ..Default::default() };
    let mut decoder = libjpeg_turbo_rs::Decoder::new_with_limits(bytes, unlimited).map_err(damaged)?;
    let orientation = decoder.exif_orientation().and_then(Orientation::from_exif).unwrap_or(Orientation::NoTransforms);
    let (width, height, is_cmyk) =
        (decoder.header().width, decoder.header().height, decoder.header().components.len() == 4);
    let upright_size = upright_size(width.into(), height.into(), orientation)?;
    // Decoding at a half, a quarter or an eighth is several times quicker than shrinking afterwards.
    let needed = f64::from(framing.size(upright_size, false)[0]) / (upright_size[0] * f64::from(framing.region.width));
    let divisor = [8, 4, 2].into_iter().find(|divisor| needed * f64::from(*divisor) <= 1.0).unwrap_or(1);
    decoder.set_scale(ScalingFactor::try_new(1, divisor).map_err(damaged)?);
    decoder.set_output_format(if is_cmyk { PixelFormat::Cmyk } else { PixelFormat::Rgba });
    let image = decoder.decode_image().map_err(damaged)?;
    let reduced = if image.width == usize::from(width) { 1.0 } else { f64::from(divisor) };
    let pixels = Picture::from_raw(image.width as u32, image.height as u32, image.data)
        .ok_or_else(|| damaged("its depth is unusual"))?;
    let extent = [width, height].map(|length| f64::from(length) / reduced);
    Ok(Stored { pixels, is_cmyk, has_alpha: false, profile: image.icc_profile, orientation, upright_size, extent })
}

fn read_other(bytes: &[u8]) -> Result<Stored> {
    let mut reader = image::ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().map_err(damaged)?;
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let ((width, height), orientation) =
        (decoder.dimensions(), decoder.orientation().unwrap_or(Orientation::NoTransforms));
    let upright_size = upright_size(width, height, orientation)?;
    let (profile, has_alpha) = (decoder.icc_profile().ok().flatten(), decoder.color_type().has_alpha());
    let pixels = DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgba8();
    Ok(Stored {
        pixels,
        is_cmyk: false,
        has_alpha,
        profile,
        orientation,
        upright_size,
        extent: [width, height].map(f64::from),
    })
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

pub fn render(bytes: &[u8], framing: &Framing) -> Result<(Picture, Details)> {
    if framing.page > 0 {
        fail!("An image has only one page.");
    }
    let stored = if bytes.starts_with(b"\xFF\xD8") { read_jpeg(bytes, framing)? } else { read_other(bytes)? };
    let mut size = framing.size(stored.upright_size, false);
    if is_sideways(stored.orientation) {
        size.reverse();
    }
    let (Region { x, y, width, height }, [across, down]) =
        (as_stored(framing.region, stored.orientation), stored.extent);
    let crop = [f64::from(x) * across, f64::from(y) * down, f64::from(width) * across, f64::from(height) * down];
    let mut picture = resize(&stored.pixels, crop, size, stored.has_alpha)?;
    colour::to_srgb(&mut picture, stored.profile.as_deref(), stored.is_cmyk);
    let mut picture = DynamicImage::ImageRgba8(picture);
    picture.apply_orientation(stored.orientation);
    let [width, height] = stored.upright_size;
    let mut details = Details { pages: 1, size: [width as f32, height as f32], ..Details::default() };
    details.add("Dimensions", format!("{width} x {height} pixels"));
    details::add_exif(bytes, &mut details);
    details::add_xmp(bytes, &mut details);
    Ok((picture.into_rgba8(), details))
}
